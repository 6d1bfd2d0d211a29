//! `compile`, `disasm`, and running a compiled stream.

use std::fs;

use crate::bench::{Bench, RULES, steady};

#[test]
fn a_stream_alone_gives_the_answers_and_explanations_of_its_text() {
    let bench = Bench::new();
    let uses = ["ester.csv", "ester.csv nitrile.csv --format csv", "ester.csv --explain"];
    let expected = uses.map(|words| bench.interpret(words).exits(0).out);
    assert_eq!(bench.run("compile rules.concise -o rules.cbin").exits(0).out, "");
    fs::remove_file(bench.path("rules.concise")).unwrap();
    assert_eq!(uses.map(|words| bench.run(&format!("interpret --rules rules.cbin {words}")).out), expected);
}

#[test]
fn disasm_lists_the_instructions() {
    let bench = Bench::new();
    bench.write(
        "a.concise",
        "ACID O 2 7\nIF SPECTRUM RUN IN OIL THEN ACID UNKNOWN\nELSE SET ACID TO 0.5\nEND\nCOMPLETE\n",
    );
    bench.run("compile a.concise -o a.cbin").exits(0);
    insta::assert_snapshot!(steady(&bench.run("disasm a.cbin").exits(0).out));
    bench.run("disasm a.concise").refuses(1, "not a compiled CONCISE stream");
}

#[test]
fn a_bad_stream_gives_no_result() {
    let bench = Bench::new();
    bench.run("compile rules.concise -o good.cbin").exits(0);
    let good = fs::read(bench.path("good.cbin")).unwrap();
    let altered = |at: usize| [&good[..at], &[good[at] ^ 0x40], &good[at + 1..]].concat();
    for (bytes, cause) in
        [(good[..good.len() - 9].into(), "cut short"), (altered(good.len() - 9), "corrupt"), (altered(8), "newer")]
    {
        bench.write("bad.cbin", bytes);
        for words in ["ester.csv --format csv", "absent.csv --format json", "absent.csv ester.csv --format jsonl"] {
            bench.run(&format!("interpret --rules bad.cbin {words}")).refuses(1, cause);
        }
        bench.run("disasm bad.cbin").refuses(1, cause);
        bench.run("check bad.cbin").refuses(1, cause);
    }
}

#[test]
fn compile_spares_the_old_stream_after_errors_and_never_replaces_rule_text() {
    let bench = Bench::new();
    bench.write("old.cbin", "old").write("bad.concise", "A 1\nSET A TOO 1\nEND\nB 2\nSET B TO 7\nEND\nCOMPLETE\n");
    let ran = bench.run("compile bad.concise -o old.cbin").exits(1);
    assert!(ran.err.contains("bad.concise:2") && ran.err.contains("bad.concise:5"), "{}", ran.err);
    assert_eq!(bench.read("old.cbin"), "old");
    bench.write("rules.txt", RULES);
    bench.run("compile rules.txt -o rules.txt").refuses(2, "is an input");
    bench.run("compile rules.txt -o rules.concise").refuses(2, "rule text");
    assert_eq!([bench.read("rules.txt"), bench.read("rules.concise")], [RULES; 2]);
}
