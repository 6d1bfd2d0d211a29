//! Real spectra and printed lists.

use std::path::{Path, PathBuf};

use pairs_engine::{Medium, Sample};
use pairs_spectrum::{Manifest, ReadOptions, SampleOptions, read, read_bands};

use crate::{bands::bands_of, synthetic::near};

fn in_workspace(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// Each row's file name, groups and sample.
fn samples(manifest: &str) -> impl Iterator<Item = (String, Vec<String>, Sample)> {
    Manifest::open(&in_workspace(manifest)).unwrap().map(Result::unwrap).map(|row| {
        let spectra = read(&std::fs::read(&row.path).unwrap(), &ReadOptions::default()).unwrap();
        let sample = spectra[0].to_sample(&row.options(&SampleOptions::default()).unwrap());
        let sample = sample.unwrap_or_else(|error| panic!("{}: {error}", row.file));
        (row.file, row.groups.unwrap(), sample)
    })
}

#[test]
#[ignore = "needs ../shared"]
fn every_library_spectrum_gives_peaks() {
    let mut count = 0;
    for (file, _, sample) in samples("target/corpus/train.csv").chain(samples("target/corpus/check.csv")) {
        assert!(!sample.peaks.is_empty(), "{file}");
        count += 1;
    }
    assert_eq!(count, 12_132);
}

#[test]
#[ignore = "needs ../shared"]
fn modern_spectra_have_no_peaks_from_carbon_dioxide_or_a_diamond() {
    let mut count = 0;
    for (file, groups, sample) in samples("../shared/modern/spectra.csv") {
        assert!(near(&sample, 2350, 30).iter().all(|peak| peak.intensity.get() < 3), "{file}");
        if groups.iter().any(|group| group == "NITRILE") {
            assert!(!near(&sample, 2245, 20).is_empty(), "{file}");
        } else if sample.medium == Some(Medium::Atr) {
            assert!(near(&sample, 2150, 150).iter().all(|peak| peak.intensity.get() < 3), "{file}");
        }
        count += 1;
    }
    assert_eq!(count, 59);
}

/// The list with nothing in the brackets after its first band but the letters for intensity and width.
fn without_assignments(text: &str) -> String {
    const LETTERS: &[&str] = &["vs", "s", "S", "m", "w", "vw", "b", "br", "bm", "bw", "br m"];
    let first_band = text.as_bytes().windows(3).position(|three| three.iter().all(u8::is_ascii_digit)).unwrap();
    let mut pieces = text[first_band..].split('(');
    let mut bare = format!("{}{}", &text[..first_band], pieces.next().unwrap());
    for (inside, after) in pieces.map(|piece| piece.split_once(')').unwrap()) {
        let letters: Vec<&str> = inside.split(',').map(str::trim).filter(|part| LETTERS.contains(part)).collect();
        bare += &format!("{} {after}", letters.join(" "));
    }
    bare
}

#[test]
#[ignore = "needs ../shared"]
fn every_printed_list_reads_the_same_without_its_assignments() {
    let rows = Manifest::open(&in_workspace("../shared/modern/bands.csv")).unwrap();
    let texts: Vec<String> = rows.map(|row| row.unwrap().bands.unwrap()).collect();
    assert_eq!(texts.len(), 270);
    for text in &texts {
        assert_eq!(read_bands(text).unwrap().warnings, [""; 0], "{text}");
        assert_eq!(read_bands(text), read_bands(&without_assignments(text)), "{text}");
        // Every number of three digits or more is a band, but a wide range makes one of two.
        let numbers = text.split(|c: char| !c.is_ascii_digit()).filter(|digits| digits.len() >= 3).count();
        assert!(numbers - bands_of(text).len() <= text.matches('–').count().min(1), "{text}");
    }
}
