//! `--explain` and `--plot`.

use crate::bench::{Bench, ESTER};

fn reasons(bench: &Bench, words: &str) -> String {
    let text = bench.interpret(words).exits(0).out;
    text.rsplit_once("KETONE 0.30\n").unwrap_or_else(|| panic!("{text}")).1.into()
}

#[test]
fn evidence_comes_largest_first_with_its_rule() {
    insta::assert_snapshot!(reasons(&Bench::new(), "ester.csv --medium oil --explain"));
}

#[test]
fn an_absent_group_names_the_missing_band_or_atom() {
    let bench = Bench::new();
    assert!(reasons(&bench, "ester.csv --explain nitrile").contains("no peak in 2260-2220 cm-1"));
    assert!(reasons(&bench, "ester.csv --explain nitrile --formula C4H8O2").contains("the formula has no N"));
}

#[test]
fn a_start_that_depends_on_the_formula_is_not_evidence() {
    let bench = Bench::new();
    bench.write("rules.concise", "X IF ANY O EXIST THEN SET X TO 0.2 MULT ODDS BY 8 END COMPLETE");
    let report = bench.interpret("ester.csv --formula C4H8O2 --explain --format json").exits(0).json();
    let group = &report["explanation"]["groups"][0];
    assert_eq!((group["start"].as_f64(), group["evidence"].as_array().unwrap().len()), (Some(0.2), 1));
}

#[test]
fn learned_lines_do_not_crowd_out_the_assigned_bands() {
    let bench = Bench::new();
    let peak = "IF ANY PEAK IN RANGE 1750 TO 1730 THEN MULT ODDS BY";
    bench.write("rules.concise", format!("X 1 SET X TO 0.2 {peak} 1.5 END COMPLETE"));
    let lines = format!("{peak} 2 ").repeat(5);
    bench.write("learned.concise", format!("LEARNED EXTEND X 2 MULT ODDS BY 0.1 {lines} END COMPLETE"));
    let report = bench.interpret("ester.csv --overlay learned.concise --explain x --format json").exits(0).json();
    let group = &report["explanation"]["groups"][0];
    let listed: Vec<_> = group["evidence"].as_array().unwrap().iter().map(|it| &it["effect"]).collect();
    assert_eq!(listed, ["x2", "x2", "x2", "x1.5"]);
    assert_eq!(group["small_effects"]["effect"], "x0.4");
}

#[test]
fn the_word_after_explain_may_be_an_input() {
    let bench = Bench::new();
    bench.write("plain", ESTER).write("ester", ESTER);
    for (words, sources, explained) in [
        ("--explain ester.csv", &["ester.csv"][..], 3),
        ("--explain plain", &["plain"], 3),
        ("--explain ester", &["ester"], 3),
        ("--explain ester plain", &["plain"], 1),
        ("plain --explain all", &["plain"], 5),
        ("plain --explain nitrile.csv ester.csv", &["plain", "nitrile.csv", "ester.csv"], 3),
    ] {
        let ran = bench.interpret(&format!("--format jsonl {words}")).exits(0);
        assert_eq!(ran.sources(), sources, "{words}");
        assert_eq!(ran.lines()[0]["explanation"]["groups"].as_array().unwrap().len(), explained, "{words}");
    }
    bench.interpret("--explain absent.jdx").refuses(1, "absent.jdx: it cannot be read");
}

#[test]
fn an_unknown_group_gets_the_nearest_name() {
    Bench::new().interpret("ester.csv --explain ketnoe").refuses(2, "did you mean `KETONE`?");
    Bench::new().interpret("ester.csv --explain saturated").refuses(2, "did you mean `ALKYL`?");
}

#[test]
fn a_plot_is_written_but_never_over_an_input() {
    let bench = Bench::new();
    bench.interpret("ester.csv --plot plain.svg").exits(0);
    bench.interpret("ester.csv --plot shaded.svg --explain ester").exits(0);
    assert!(bench.read("plain.svg").contains("1741") && bench.read("shaded.svg").len() > bench.read("plain.svg").len());
    bench.write("odd.svg", ESTER);
    bench.interpret("odd.svg --plot ./odd.svg").refuses(2, "is an input");
    bench.interpret("--plot ester.csv nitrile.csv").refuses(2, "`.svg`");
    assert_eq!([bench.read("odd.svg"), bench.read("ester.csv")], [ESTER; 2]);
}
