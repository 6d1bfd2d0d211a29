//! `interpret` with one input: the contract's shapes, precedence and exit statuses.

use serde_json::json;

use crate::bench::{Bench, ESTER, jcamp, probability, steady};

#[test]
fn the_table_nests_subtypes_and_keeps_unknown_groups_apart() {
    let ran = Bench::new().interpret("ester.csv --formula CH3COOC2H5 --medium nujol").exits(0);
    assert_eq!(ran.err, "");
    insta::assert_snapshot!(steady(&ran.out));
}

#[test]
fn flags_give_all_groups_and_alphabetical_order() {
    let bench = Bench::new();
    let names = |flags: &str| -> Vec<String> {
        let table = bench.interpret(&format!("ester.csv {flags}")).exits(0).out;
        table
            .lines()
            .filter(|it| it.contains(['█', '░']))
            .map(|it| it.split_whitespace().next().unwrap().into())
            .collect()
    };
    assert_eq!(names(""), ["CARBONYL", "ESTER", "ALKYL"]);
    assert_eq!(names("--all"), ["CARBONYL", "ESTER", "KETONE", "ALKYL", "NITRILE"]);
    assert_eq!(names("--all --alphabetical"), ["ALKYL", "CARBONYL", "ESTER", "KETONE", "NITRILE"]);
}

#[test]
fn json_has_every_group_and_null_for_unknown() {
    let report = Bench::new().interpret("ester.csv --medium oil --format json").exits(0).json();
    assert_eq!(report["source"], "ester.csv");
    assert_eq!(report["groups"].as_array().unwrap().len(), 5);
    assert_eq!((probability(&report, "ESTER"), probability(&report, "ALKYL")), (Some(0.9), None));
    assert_eq!(report["peaks"][1], json!({"position": 1741, "intensity": 10, "width": "average"}));
    assert_eq!(report["warnings"], json!([]));
}

#[test]
fn the_flag_beats_the_manifest_and_the_manifest_beats_the_header() {
    let bench = Bench::new();
    bench.write("lab/a.jdx", jcamp("##TITLE=a\n##MOLFORM=C 4 H 8 O 2\n##STATE=GAS"));
    bench.write("lab/list.csv", "note,file,formula,medium\nx,a.jdx,C5H10O2,KBR\ny,a.jdx,,\n");
    let facts = |flags: &str| -> Vec<_> {
        let lines = bench.interpret(&format!("--manifest lab/list.csv --format jsonl {flags}")).exits(0).lines();
        lines
            .iter()
            .map(|it| json!([it["source"], it["formula"], it["formula_origin"], it["medium"], it["medium_origin"]]))
            .collect()
    };
    let (listed, stated) = (
        json!(["a.jdx", "C5H10O2", "manifest", "KBR", "manifest"]),
        json!(["a.jdx", "C4H8O2", "file", "VAPOR", "file"]),
    );
    assert_eq!(facts(""), [listed, stated]);
    assert_eq!(facts("--formula C6H6 --medium neat"), vec![json!(["a.jdx", "C6H6", "flag", "NEAT", "flag"]); 2]);
    assert!(facts("--no-formula").iter().all(|facts| facts[1].is_null()));
}

#[test]
fn standard_input_and_band_lists_are_inputs() {
    const BANDS: &str = "IR (KBr) 2985 (m), 1,741 (s, C=O), 1240 (s) cm-1";
    let bench = Bench::new();
    bench.write("paper.txt", BANDS);
    let quoted = format!("--bands \"{BANDS}\"");
    for (words, input) in
        [("-", ESTER), ("-", BANDS), ("--bands -", BANDS), ("--bands paper.txt", ""), ("paper.txt", ""), (&quoted, "")]
    {
        let report =
            bench.feed(&format!("interpret --rules rules.concise --format json {words}"), input).exits(0).json();
        assert_eq!(probability(&report, "ESTER"), Some(0.9), "{words}");
        assert_eq!(report["medium"] == "KBR", input != ESTER, "{words}");
    }
}

#[test]
fn wrong_usage_exits_with_2() {
    let bench = Bench::new();
    for (words, cause) in [
        ("", "nothing to interpret"),
        ("ester.csv --formula C4H8O2 --no-formula", "cannot be used with"),
        ("ester.csv --formula C4Q", "`Q` is not an element"),
        ("ester.csv --medium soup", "NEAT"),
        ("ester.csv --format xml", "jsonl"),
        ("ester.csv --peak-threshold 5", "from 0 to 1"),
        ("ester.csv --spectrum 0", "from 1"),
        ("ester.csv --format csv --explain", "no room"),
        ("ester.csv nitrile.csv --plot a.svg", "one spectrum"),
        ("- -", "only once"),
    ] {
        bench.interpret(words).refuses(2, cause);
    }
}

#[test]
fn a_bad_input_or_bad_rules_exit_with_1() {
    let bench = Bench::new();
    bench.interpret("absent.jdx").refuses(1, "absent.jdx: it cannot be read");
    bench.interpret("--manifest absent.csv --format json").refuses(1, "absent.csv");
    assert_eq!(bench.interpret("absent.jdx --format json").exits(1).json()["error"]["code"], "unreadable-file");
    bench.write("rules.concise", "ESTER 1\n  SET ESTER TOO 1\nEND\nCOMPLETE\n");
    bench.interpret("ester.csv --format json").refuses(1, "rules.concise:2");
}

#[test]
fn a_file_past_the_limit_is_refused() {
    let bench = Bench::new();
    let huge = std::fs::File::create(bench.path("huge.jdx")).unwrap();
    huge.set_len(pairs_spectrum::MAX_FILE_BYTES as u64 + 1).unwrap();
    assert_eq!(bench.interpret("huge.jdx --format json").exits(1).json()["error"]["code"], "too-large");
}

#[test]
fn overlays_add_evidence_and_no_learned_takes_the_learned_layer_away() {
    let bench = Bench::new();
    let less = "EXTEND ESTER\n  DIV ODDS OF ESTER BY 3\nEND\nCOMPLETE\n";
    bench.write("less.concise", less).write("both/learned.concise", format!("LEARNED\n{less}"));
    bench.write("both/textbook.concise", crate::bench::RULES);
    let ester =
        |flags: &str| probability(&bench.run(&format!("interpret ester.csv --format json {flags}")).json(), "ESTER");
    assert_eq!(ester("--rules rules.concise --overlay less.concise"), Some(0.75));
    assert_eq!(ester("--rules both"), Some(0.75));
    assert_eq!(ester("--rules both --overlay less.concise"), Some(0.5));
    assert_eq!(ester("--rules both --no-learned"), Some(0.9));
}

#[test]
fn a_title_stays_text_in_a_spreadsheet_and_on_a_terminal() {
    let bench = Bench::new();
    bench.write("@sum.jdx", jcamp("##TITLE==1+1")).write("loud.jdx", jcamp("##TITLE=a\u{1b}[2Jb\u{202e}c"));
    let sheet = bench.interpret("@sum.jdx --medium oil --format csv").exits(0).out;
    let mut reader = csv::Reader::from_reader(sheet.as_bytes());
    let row: std::collections::HashMap<String, String> = reader.deserialize().next().unwrap().unwrap();
    assert_eq!(["source", "title", "ESTER", "ALKYL"].map(|name| &row[name]), ["'@sum.jdx", "'=1+1", "0.9", "UNKNOWN"]);
    let table = bench.interpret("loud.jdx").exits(0).out;
    assert!(table.contains("[2Jb") && !table.contains(['\u{1b}', '\u{202e}']), "{table:?}");
}
