//! `interpret` with many inputs.

use crate::bench::{Bench, ESTER, NITRILE, probability};

#[test]
fn a_bad_input_gets_its_line_and_the_others_still_run() {
    let bench = Bench::new();
    bench.write("cut.jdx", "##TITLE=cut\n##JCAMP-DX=4.24\n");
    let ran = bench.interpret("nitrile.csv cut.jdx ester.csv --format jsonl").exits(1);
    assert_eq!(ran.sources(), ["nitrile.csv", "cut.jdx", "ester.csv"]);
    let lines = ran.lines();
    assert!(lines[1]["error"]["code"].is_string() && lines[1]["error"]["message"].is_string());
    assert_eq!(probability(&lines[2], "ESTER"), Some(0.9));
    assert!(ran.err.contains("cut.jdx") && ran.err.contains("1 of 3"), "{}", ran.err);

    assert_eq!(bench.interpret("nitrile.csv cut.jdx ester.csv --format json").json().as_array(), Some(&lines));
    let sheet = bench.interpret("nitrile.csv cut.jdx ester.csv --format csv").exits(1).out;
    assert_eq!(csv::Reader::from_reader(sheet.as_bytes()).records().map(Result::unwrap).count(), 3);
}

#[test]
fn a_manifest_keeps_its_order_whatever_the_number_of_jobs() {
    let bench = Bench::new();
    let rows: String = (2..600).map(|n| format!("{},C{n}H4NO2\n", ["ester.csv", "nitrile.csv"][n % 2])).collect();
    bench.write("list.csv", format!("file,formula\n{rows}"));
    let alone = bench.interpret("--manifest list.csv --format jsonl --jobs 1").exits(0);
    assert!(alone.lines().iter().map(|line| line["formula"].clone()).eq((2..600).map(|n| format!("C{n}H4NO2"))));
    assert!(bench.interpret("--manifest list.csv --format jsonl --jobs 5").out == alone.out);
}

#[test]
fn a_bad_cell_of_a_manifest_fails_its_row_alone() {
    let bench = Bench::new();
    bench.write("list.csv", "file,medium\nester.csv,soup\nnitrile.csv,\n");
    let lines = bench.interpret("--manifest list.csv --format jsonl").exits(1).lines();
    assert_eq!(lines[0]["source"], "ester.csv");
    assert!(lines[0]["error"]["message"].as_str().unwrap().contains("line 2"));
    assert_eq!(probability(&lines[1], "NITRILE"), Some(0.8));
}

#[test]
fn a_folder_is_read_by_name_without_hidden_files_or_loops() {
    let bench = Bench::new();
    for name in ["z.csv", "a.csv", "m/inner.csv", ".hidden.csv", ".git/x.csv", "~$open.xlsx", "README.md"] {
        bench.write(&format!("lab/{name}"), ESTER);
    }
    #[cfg(unix)]
    for (link, target) in [("lab/m/up", ".."), ("lab/m/top", "../.."), ("lab/here", ".")] {
        std::os::unix::fs::symlink(target, bench.path(link)).unwrap();
    }
    assert_eq!(bench.interpret("lab --format jsonl").exits(0).sources(), ["lab/a.csv", "lab/m/inner.csv", "lab/z.csv"]);
}

#[test]
fn a_folder_or_a_manifest_gives_an_array_however_few_it_holds() {
    let bench = Bench::new();
    bench.write("one/a.csv", NITRILE).write("none/.keep", "").write("list.csv", "file\nester.csv\n");
    assert_eq!(bench.interpret("one --format json").exits(0).json()[0]["input"], "peak-list");
    assert_eq!(bench.interpret("--manifest list.csv --format json").exits(0).json()[0]["source"], "ester.csv");
    assert_eq!(bench.interpret("none --format json").exits(1).json()[0]["error"]["code"], "empty-folder");
}

#[test]
fn the_built_in_rules_answer_alike_alone_and_in_a_batch() {
    let bench = Bench::new();
    let alone = bench.run("interpret ester.csv --format jsonl").exits(0).json();
    assert_eq!(bench.run("interpret ester.csv nitrile.csv --format jsonl").exits(0).lines()[0], alone);
}
