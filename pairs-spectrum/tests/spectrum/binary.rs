//! OPUS, SPA, SP and SPC.

use pairs_engine::Medium;
use pairs_spectrum::{MAX_FILE_BYTES, ReadOptions, read};

use crate::{
    files::{binaries, opus, put, sp, spa, spc},
    support::{all, assert_refused, is_known_curve, one},
};

#[test]
fn every_layout_gives_the_curve() {
    for (index, file) in binaries().into_iter().enumerate() {
        assert!(all(file).iter().all(is_known_curve), "file {index}");
    }
}

#[test]
fn a_file_cut_anywhere_is_refused() {
    for (index, file) in binaries().into_iter().enumerate() {
        for length in (0..file.len()).rev().step_by(13) {
            assert!(read(&file[..length], &ReadOptions::default()).is_err(), "file {index} cut to {length}");
        }
    }
}

#[test]
fn several_spectra_are_all_given_and_named() {
    let titles = |file| all(file).into_iter().map(|spectrum| spectrum.title.unwrap()).collect::<Vec<_>>();
    assert_eq!(titles(spc(0x4D, 4, 2)), ["subfile 1", "subfile 2"]);
    assert_eq!(titles(spa(17, 2)), ["café (spectrum 1)", "café (spectrum 2)"]);
}

#[test]
fn the_accessory_gives_the_medium() {
    assert_eq!(one(opus(0x100F)).medium, Some(Medium::Atr));
}

#[test]
fn other_measurements_are_named() {
    assert_refused(opus(0x040B), "not-infrared", "single-beam");
    assert_refused(opus(0x0807), "not-infrared", "interferogram");
    assert_refused(opus(0x2_100F), "not-infrared", "derivative");
    assert_refused(spa(31, 1), "not-infrared", "Raman");
    assert_refused(sp("m/z"), "not-infrared", "mass spectrum");
    assert_refused(b"%PDF-1.7", "unknown-format", "PDF");
    assert_refused(b"\x7FELF\x02\x01\x01\0\0\x03", "unknown-format", "binary");
}

#[test]
fn an_opus_value_beyond_its_stated_extremes_is_damage() {
    let mut file = opus(0x100F);
    let at = file.len() - 400;
    put(&mut file, at, 50f32.to_le_bytes());
    assert_refused(file, "damaged-file", "parameters say");
}

#[test]
fn sizes_are_checked_before_anything_is_allocated() {
    let mut file = spc(0x4B, 0, 2);
    put(&mut file, 4, u32::MAX.to_le_bytes());
    assert_refused(file, "damaged-file", "needs 17179869180 bytes");
    assert_refused(vec![0; MAX_FILE_BYTES + 1], "too-large", "64 MiB");
}
