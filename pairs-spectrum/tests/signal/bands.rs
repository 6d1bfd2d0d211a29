//! The many ways that a band list is printed.

use pairs_engine::{InputKind, Medium, Peak};
use pairs_spectrum::{Data, read_bands};

use crate::synthetic::prepared;

pub(crate) fn bands_of(text: &str) -> Vec<Peak> {
    match read_bands(text).unwrap_or_else(|error| panic!("{text}: {error}")).data {
        Data::Bands(bands) => bands,
        other => panic!("{other:?}"),
    }
}

/// Each band as `position:intensity:width`, without the parts that were not given.
fn spelt(text: &str) -> String {
    let spell = |peak: &Peak| {
        let intensity = (!peak.intensity_assumed).then(|| peak.intensity.to_string());
        let width = (!peak.width_assumed).then(|| peak.width.to_string());
        [Some(peak.position.to_string()), intensity, width].into_iter().flatten().collect::<Vec<_>>().join(":")
    };
    bands_of(text).iter().map(spell).collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_all_read(texts: &[&str], expected: &str) {
    let read = |text: &str| (spelt(text), read_bands(text).unwrap().warnings);
    let wrong: Vec<_> =
        texts.iter().map(|text| (text, read(text))).filter(|(_, got)| *got != (expected.into(), vec![])).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_list_gives_a_selection_of_bands_and_its_medium() {
    let text = "IR (neat) 3350 (br), 2925s, 1,715 (s, C=O), 1583-1483 cm-1";
    assert_all_read(&[text], "3350:broad 2925:9 1715:9 1583 1483");
    let sample = prepared(&read_bands(text).unwrap());
    assert_eq!((sample.kind, sample.medium), (InputKind::BandList, Some(Medium::Neat)));
}

#[test]
fn numbers_and_separators() {
    let texts = [
        "3350,1715,750",
        "3,350,1,715,750",
        "3 350, 1 715, 750",
        "3.350; 1.715; 750",
        "3350,2; 1714,85; 750,0",
        "3350.2 1714.85 750.",
        "3350\r\n1715\r\n750\r\n",
        "\u{feff}- 3350\n- 1715\n- 750",
        "3350 - 1715 - 750",
        "3350cm-1, 1715 cm⁻¹ and 750 cm -1.",
        "νmax/cm–1 3350，1715，750",
        "[3350, 1715, 750]",
        "IR (KBr) (3350, 1715, 750)",
        "2.985, 5.831, 13.33 µm",
        "IR (neat) λmax 2.985, 5.831, 13.33",
        "IR λmax 3350, 1715, 750",
        "IR: OH (3350), C=O (1715), 750",
        "IR (4000-400 cm-1, 32 scans): 3350, 1715, 750",
        "FT-IR 4000-400 cm-1, 298 K: 3350, 1715, 750",
        r"IR (\ce{CH2Cl2}) $\tilde{\nu}_{\max}$ = 3350, 1\,715, 750~cm$^{-1}$ \cite{ref2019}",
        r"\textbf{IR}: \SIlist{3350;1715;750}{\per\centi\metre}",
        r"\SI{3350}{\cm^{-1}}, 1{,}715, \num{750}\,cm\textsuperscript{-1}",
        "<b>IR</b> &nu;<sub>max</sub> 3350, 1715, 750&nbsp;cm<sup>&minus;1</sup>",
    ];
    assert_all_read(&texts, "3350 1715 750");
}

#[test]
fn letters_and_words() {
    let texts = [
        "3350 (br s), 1715 (vs), 1690 (sh), 750 (vw)",
        "3350bs 1715vs 1690sh 750vw",
        "3350 (s, br); 1715 (v. s.); 1690 (shoulder); 750 (v w)",
        "3350 (O-H, strong, broad), 1715 (very strong C=O), 1690, 750 (very weak)",
        "3350 br. s, 1715 VS, 1690 sh, 750 vw cm-1",
        "3350, s, br; 1715, vs; 1690, sh; 750, vw",
        "a strong broad band at 3350, a very strong one at 1715, 1690 and very weak 750",
        "3350\tbrs\tO-H\n1715\tvs\tC=O\n1690\t\t\n750\tvw\tC-Cl",
    ];
    assert_all_read(&texts, "3350:9:broad 1715:10 1690 750:2");
    assert_all_read(&["1600 (m-s), 1500wm, 1400 (sharp, m)"], "1600:7 1500:5 1400:6:sharp");
}

#[test]
fn assignments_are_ignored() {
    let texts = [
        "2560 (SH), 1350 (S = O), 820 (1,4-disubstituted), 600 (Br)",
        "2560 (S-H), 1350 (ν s SO2), 820 (m-substituted), 600 (C-Br)",
        "2560 S-H, 1350 SO2, 820 1,4-disubstituted ring, 600 13C-Br",
        "ν(S–H) 2560, νs(SO2) 1350, γ(C6H4) 820, ν(C–Br) 600",
        "2560 (B-H), 1350 (2 × CH3), 820 (δ(C-H), ring), 600 [S-S]",
    ];
    assert_all_read(&texts, "2560 1350 820 600");
}

#[test]
fn ranges() {
    let texts = ["3400-3000", "3000 – 3400", "3400 to 3000", "3400~3000", "3250--3150 (br)", r"\SIrange{3400}{3000}{}"];
    assert_all_read(&texts, "3200:broad");
    assert_all_read(&["1735-1715 (s)", "1735-15s"], "1735:9 1715:9");
}

#[test]
fn media() {
    let media = [
        ("IR (film, NaCl) 1715", Some(Medium::Neat)),
        ("IR (cast from CHCl₃) 1715", Some(Medium::Neat)),
        ("ATR-FTIR (neat) 1715", Some(Medium::Atr)),
        ("IR (Nujol, KBr plates) 1715", Some(Medium::Oil)),
        ("νmax (CCl4) 1715", Some(Medium::Ccl4)),
        ("1715 cm-1 (KBr)", Some(Medium::Kbr)),
        ("IR (KBr压片) 1715", Some(Medium::Kbr)),
        ("IR (CsI) 1715", Some(Medium::Kbr)),
        ("colourless liquid; IR (CH2Cl2) 1715", None),
        ("1715, 1650 (diamond), 750", None),
    ];
    for (text, medium) in media {
        assert_eq!(read_bands(text).unwrap().medium, medium, "{text}");
    }
}

#[test]
fn what_is_left_out_is_named() {
    let cases = [
        ("IR 3350, 1715; 1H NMR (400 MHz) δ 7.26; MS 312", "`NMR`"),
        ("3350, 1715. HRMS m/z 312.1", "`HRMS`"),
        ("MS 312, 284; νmax 3350, 1715", "before `νmax`"),
        ("IR (KBr) 3350, 1715; IR (CCl4) 3600, 1730", "`IR`"),
        ("3350, 1715 (1690 w)", "`1690`"),
        ("3350, 1715; m.p. 215-217", "`mp`"),
        ("3350, 1715; [α]D25 +215", "`αD`"),
        ("3350, 1715; δC 205.3", "`δC`"),
        ("3350, 1715. FABMS 284", "`FABMS`"),
        ("3350, 1715. Lit. 1712", "`Lit`"),
        ("IR was run on a Nicolet 380. IR (KBr): 3350, 1715", "before `IR`"),
        ("IR data for 1203 (KBr): 3350, 1715", "`1203`"),
        ("3350, 29, 1715", "`29`"),
        ("compound 305: 3350, 1715", "`305`"),
    ];
    for (text, named) in cases {
        assert_eq!(spelt(text), "3350 1715", "{text}");
        assert!(read_bands(text).unwrap().warnings.concat().contains(named), "{text}");
    }
}

#[test]
fn refusals_name_the_cause() {
    let long = "1715, ".repeat(20_000);
    let curve: String = (1000..1200).map(|position| format!("{position} 94.7; ")).collect();
    let cases = [
        ("", "no band"),
        ("IR (KBr)", "no band"),
        ("13C NMR 207.1, 128.4", "no band"),
        ("3350, 17151600", "`17151600`"),
        ("3350, 2925.1715, 750", "`2925.1715`"),
        ("3350 (br, 1715 (s)", "`(br, 1715 (s)` is never closed"),
        ("3350, l715", "`l715`"),
        ("3350, 16OO", "`16OO`"),
        ("Raman 3050, 1600", "`Raman`"),
        (&curve, "points of a curve"),
        (&long, "limit"),
    ];
    for (text, cause) in cases {
        let error = read_bands(text).unwrap_err();
        assert!(error.code() == "bad-band-list" && error.to_string().contains(cause), "{error}");
    }
}
