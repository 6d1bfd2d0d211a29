//! Curves in text, as instruments export it and people save it.

use pairs_spectrum::{ReadOptions, Spectrum, XUnit, YUnit, read};

use crate::{
    files::csv,
    support::{absorbance, all, assert_refused, curve, is_known_curve, one, positions, rows, warns},
};

fn comma(value: f64) -> String {
    value.to_string().replace('.', ",")
}

fn across(name: &str, values: Vec<f64>, separator: &str) -> String {
    values.iter().fold(name.to_owned(), |line, value| format!("{line}{separator}{value}")) + "\n"
}

/// The known curve in many forms.
pub(crate) fn samples() -> Vec<String> {
    let indexed =
        |from: usize| csv().lines().zip(from..).map(|(line, index)| format!("{index},{line}\n")).collect::<String>();
    let (csv, tabs) = (csv(), rows(|x, y| format!("{x}\t{y}\r\n")));
    vec![
        format!("\u{FEFF}Sample 7, Friday, 16 February\ncm-1,A\n{csv}Total,401\n"),
        format!("sep=;\nWellenzahl;Extinktion\n{}", rows(|x, y| format!("{};{};;\r", comma(x), comma(y)))),
        format!("Wavenumber (cm-1) Absorbance (a.u.)\n{}", rows(|x, y| format!("  {x:8.1}   {y:.10e}\n"))),
        format!("ABS,WAVENUMBER\n{}", rows(|x, y| format!("{y},{x}\n"))),
        format!("波数\t吸光度\n{tabs}# a comment\n; another"),
        format!(",wavenumber,absorbance\n{}", indexed(0)),
        format!("\"wavenumber\",\"absorbance\"\n{}", indexed(1)),
        indexed(1000),
        format!("0,1\n{csv}0,0\n0,0\n"),
        format!("2024\nrun\n401\n{csv}\n401\n"),
        format!("x,y\n{}", csv.replace("\n3150,", "\n\nx,y\n3150,")),
        format!("| cm-1 | A |\n|---|---|\n{}", rows(|x, y| format!("| {x} | {y} |\n"))),
        rows(|x, y| format!("{y},{x}\n")),
        rows(|x, y| format!("\"{}\",\"{}\"\n", comma(x), comma(y))),
        rows(|x, y| format!("{}, {}\n", comma(x), comma(y))),
        rows(|x, y| format!("\"{x},{y}\"\n")),
        rows(|x, y| {
            format!(
                "{};{}\n",
                if x < 1e3 {
                    comma(x)
                } else {
                    format!("{}.{:05.1}", (x / 1e3).floor(), x % 1e3).replacen('.', " ", 1).replace('.', ",")
                },
                comma(y)
            )
        }),
        across("cm-1", positions(), ",") + &across("ester", absorbance(), ","),
        across("", positions(), " ") + &across("", absorbance(), " "),
        format!("##TITLE=\n##DATA TYPE=INFRARED SPECTRUM\n##XUNITS=1/CM\n##YUNITS=ABS\n{tabs}"),
        format!("TITLE,t\nXUNITS,1/CM\nYUNITS,ABSORBANCE\nFIRSTX,4000\nNPOINTS,401\nXYDATA\n{csv}\nGain,2\n"),
        format!("PE IR SPECTRUM ASCII PEDS\n-1\nname\n#GR\nCM-1\nA\n1\n0\n4000\n-8.5\n401\n8\n#DATA\n{tabs}"),
        across("401\n4000\n600\n1\n2\n4", absorbance(), "\n"),
        format!("#d 401x1\n#r ester\n{}{}", across("#c", positions(), " "), across("", absorbance(), "\n")),
        format!(r#"{{"x": {:?}, "y": {:?}, "y_unit": "absorbance"}}"#, positions(), absorbance()),
    ]
}

#[test]
fn every_form_gives_the_same_curve() {
    for (index, text) in samples().iter().enumerate() {
        let spectra = read(text.as_bytes(), &ReadOptions::default());
        assert!(
            matches!(spectra.as_deref(), Ok([spectrum]) if is_known_curve(spectrum)),
            "form {index}: {:?}",
            spectra.err()
        );
    }
}

#[test]
fn every_encoding_gives_the_same_curve() {
    let text = format!("Nombre d'onde,Absorbance é\n{}", csv());
    let marked = format!("\u{FEFF}{text}");
    let encodings: [Vec<u8>; 4] = [
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        text.chars().map(|c| c as u8).chain([0x1A]).collect(),
    ];
    assert!(encodings.iter().all(|bytes| is_known_curve(&one(bytes))));
}

#[test]
fn several_spectra_are_all_given() {
    let titles = |text: String| {
        let spectra = all(text);
        assert!(spectra.iter().all(is_known_curve));
        spectra.into_iter().map(|spectrum| spectrum.title.unwrap()).collect::<Vec<_>>()
    };
    assert_eq!(titles(format!("cm-1,one,two\n{}", rows(|x, y| format!("{x},{y},{y}\n")))), ["one", "two"]);
    assert_eq!(titles(rows(|x, y| format!("{x},{y},,{x},{y}\n"))), ["column 2", "column 5"]);
    assert_eq!(titles(format!("x,y\n{0}x,y\n{0}{0}", csv())), ["y, block 1", "y, block 2", "y, block 3"]);
    let [one, two] = ["one", "two"].map(|name| across(name, absorbance(), ";"));
    assert_eq!(titles(across("", positions(), ";") + &one + &two), ["one", "two"]);
}

#[test]
fn an_unstated_unit_is_worked_out_and_reported() {
    for (scale, unit) in [(1.0, YUnit::Transmittance), (100.0, YUnit::PercentTransmittance)] {
        let spectrum = one(rows(|x, y| format!("{},{}\n", 1e4 / x, scale * 10f64.powf(-y))));
        assert_eq!((curve(&spectrum).y_unit, curve(&spectrum).x[0]), (unit, 4000.0));
        assert!(warns(&spectrum, "micrometres") && warns(&spectrum, "transmittance"));
    }
    let lettered = all(format!("cm-1,A,B\n{}", rows(|x, y| format!("{x},{0},{0}\n", 10f64.powf(-y)))));
    assert_eq!(curve(&lettered[0]).y_unit, YUnit::Transmittance);
}

#[test]
fn options_overrule_the_file() {
    let mut options = ReadOptions::default();
    (options.x_unit, options.y_unit) = ("cm-1".parse::<XUnit>().ok(), "%R".parse().ok());
    let spectra = read(format!("um,Absorbance\n{}", csv()).as_bytes(), &options).unwrap();
    assert_eq!((curve(&spectra[0]).x[0], curve(&spectra[0]).y_unit), (4000.0, YUnit::PercentReflectance));
}

#[test]
fn an_empty_cell_is_a_missing_value() {
    let spectrum = one(rows(|x, y| if x == 3915.0 { format!("{x},\n") } else { format!("{x},{y}\n") }));
    assert!(curve(&spectrum).y[10].is_nan() && curve(&spectrum).x == positions());
    assert!(warns(&one(csv().replacen("4000", "#N/A", 1)), "no position"));
}

#[test]
fn doubtful_shapes_are_warned_about() {
    assert!(warns(&one(rows(|x, y| format!("{x},{}\n", 900.0 * y))), "Raman"));
    let glow =
        |x: f64| (-((x - 1800.0) / 1300.0).powi(2)).exp() * if (2320.0..2380.0).contains(&x) { 0.5 } else { 1.0 };
    assert!(warns(&one(rows(|x, _| format!("{x},{}\n", glow(x)))), "single-beam"));
    assert_eq!(one(csv()).warnings.len(), 1);
}

#[test]
fn faults_name_their_cause_and_line() {
    assert_refused(csv().replace("3915,", "39l5,"), "bad-table", "line 11: position `39l5`");
    assert_refused(csv().replace("3915,", "3915,x"), "bad-table", "line 11: value `x0.0");
    assert_refused(csv().replace("\n2300,", "\n3999,"), "bad-table", "line 201: the positions turn back");
    assert_refused(
        rows(|x, y| format!("{},{}\n", comma(x + 0.25), comma(y))),
        "bad-table",
        "separator and decimal mark",
    );
    assert_refused(rows(|x, _| format!("{x}\n")), "bad-table", "only one column");
    assert_refused(format!("NPOINTS,500\n{}", csv()), "damaged-file", "401 points");
    assert_refused("cm-1,%T\n4000,98.1\n3999,98.2\n3998,98.1\n", "bad-curve", "at least 8 points");
    assert_refused(format!("Raman shift,Counts\n{}", csv()), "not-infrared", "Raman");
    assert_refused(rows(|x, y| format!("{},{y}\n", x + 4000.0)), "not-infrared", "near-infrared");
    assert_refused("Dear reader,\nthis letter from 2024 holds nothing to measure.", "unknown-format", "Dear reader");
    assert_refused(" \r\n", "empty-file", "empty");
}

#[test]
fn a_cut_in_the_last_line_is_seen() {
    let text = rows(|x, y| format!("{x:.2},{y:.5}\n"));
    for lost in 2..text.lines().last().unwrap().len() {
        assert_refused(&text[..text.len() - lost], "damaged-file", "line 401");
    }
    assert!(is_known_curve(&one(csv().trim_end())));
}

#[test]
fn points_are_checked_as_a_file_is() {
    let build = |x, y| Spectrum::from_points(x, y, &ReadOptions::default());
    assert!(is_known_curve(&build(positions(), absorbance()).unwrap()));
    assert_eq!(build(positions(), vec![1.0]).unwrap_err().code(), "bad-curve");
    assert_eq!(build(absorbance(), positions()).unwrap_err().code(), "bad-curve");
}

#[test]
fn a_label_that_the_curve_belies_is_warned_of() {
    let transmittance = rows(|x, y| format!("{x},{}\n", 10_f64.powf(-y)));
    assert!(warns(&one(format!("cm-1,Absorbance\n{transmittance}")), "bands point down"));
    assert!(warns(&one(format!("cm-1,Transmittance\n{}", csv())), "bands point up"));
    assert!(warns(&one(format!("Raman of sample 7\n{}", csv())), "Raman"));
    assert!(one(format!("cm-1,Transmittance\n{transmittance}")).warnings.is_empty());
}

#[test]
fn transmittance_is_known_by_its_shape_at_any_level() {
    let levels = [(0.2, YUnit::Transmittance), (1.8, YUnit::Transmittance), (5.0, YUnit::PercentTransmittance)];
    for (level, unit) in levels {
        assert_eq!(curve(&one(rows(|x, y| format!("{x},{}\n", level * 10_f64.powf(-y))))).y_unit, unit);
    }
}

#[test]
fn a_long_table_sorted_by_position_gives_a_curve_for_each_sample() {
    let spectra = all(rows(|x, y| format!("{x},b,{y}\n{x},a,{}\n", y / 2.0)));
    assert!(spectra.len() == 2 && is_known_curve(&spectra[0]));
}

#[test]
fn marks_for_missing_values_are_no_values() {
    for mark in [-9999.0, -1.23e34] {
        let spectrum = one(rows(|x, y| format!("{x},{:e}\n", if x == 3150.0 { mark } else { y })));
        assert_eq!(curve(&spectrum).y.iter().position(|y| y.is_nan()), Some(100));
    }
}

#[test]
fn wavenumbers_under_a_wavelength_heading_stay_wavenumbers() {
    for heading in ["Wavelength (nm),Abs", "film of 38 µm,Abs"] {
        let spectrum = one(format!("{heading}\n{}", csv()));
        assert!(is_known_curve(&spectrum) && warns(&spectrum, "taken as cm-1"), "{heading}");
    }
}

#[test]
fn the_stump_of_a_curve_is_no_list_of_peaks() {
    assert_refused("cm-1,%T\n4000.00,96.", "damaged-file", "first points");
    assert_refused("1800.0,0.9\n1798.0,0.9\n1796.0,0.9\n1794.0,0.9\n179", "bad-curve", "at least 8");
    assert_refused("# 25 FEB 2015\n# KBr = 610 mg\n# S", "unknown-format", "no rows");
}

#[test]
fn an_endless_line_is_refused() {
    assert_refused("1,".repeat(5 << 20), "too-large", "8 MiB in one line");
}
