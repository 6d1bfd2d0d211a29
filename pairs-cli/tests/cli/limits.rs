//! Under a memory cap, what is past a limit is refused and a long stream still runs.

use std::{fs::File, process::Command};

use concise_compiler::{Source, compile};
use pairs_engine::{RuleSet, internal::MAGIC};

use crate::bench::{Bench, PAIRS, Ran, probability};

const CAP_MIB: usize = 24;

/// Runs `pairs` where an allocation past the cap aborts it.
fn capped(bench: &Bench, mebibytes: usize, words: &str) -> Ran {
    let script = format!("ulimit -c 0; ulimit -d {}; exec \"$0\" {words}", mebibytes << 10);
    Command::new("sh").args(["-c", &script, PAIRS]).current_dir(bench.path("")).output().unwrap().into()
}

#[test]
fn a_file_past_its_limit_is_not_read() {
    let bench = Bench::new();
    File::create(bench.path("huge")).unwrap().set_len(4 << 30).unwrap();
    for words in [
        "check huge",
        "fmt huge",
        "compile huge -o out.cbin",
        "test huge",
        "groups --rules huge",
        "interpret ester.csv --rules rules.concise --overlay huge",
        "interpret huge --rules rules.concise",
        "interpret --bands huge --rules rules.concise",
        "peaks huge",
        "convert huge",
    ] {
        capped(&bench, CAP_MIB, words).refuses(1, "larger than");
    }
}

#[test]
fn an_endless_input_is_read_only_up_to_the_limit() {
    for words in ["check /dev/zero", "interpret --rules rules.concise - < /dev/zero"] {
        capped(&Bench::new(), 200, words).refuses(1, "larger than");
    }
}

#[test]
fn rule_text_past_a_limit_is_an_error() {
    let bench = Bench::new();
    let bands: String = (0..60).map(|n| format!("BAND B{n} \"\" IS B{0} OR B{0}\n", n + 1)).collect();
    for (text, code) in [
        (format!("X 1 {} FINISH END", "IF ANY N EXIST THEN ".repeat(5000)), "E016"),
        (format!("X 1 IF {} ANY N EXIST THEN FINISH END", "NOT ".repeat(100)), "E017"),
        (format!("X 1 IF {} ANY N EXIST THEN FINISH END", "(".repeat(100_000)), "E017"),
        (format!("{bands} BAND B60 \"\" IS ANY N EXIST X 1 IF B0 THEN FINISH END"), "E017"),
        (format!("X 1 TITLE \"{}\" END", "x".repeat(100_000)), "E008"),
        (format!("{} 1 END", "X".repeat(100_000)), "E005"),
        (format!("X 1 {} END", "SET X TO 2 ".repeat(100_000)), "E029"),
    ] {
        bench.write("past.concise", text + " COMPLETE");
        capped(&bench, 2 * CAP_MIB, "check past.concise").refuses(1, code);
    }
}

#[test]
fn the_lengths_that_a_stream_states_are_not_trusted() {
    let bench = Bench::new();
    let preamble = [&MAGIC[..], &1_u32.to_le_bytes(), &[0xFF; 16]].concat();
    // A version text of 2^62 bytes, and 2^32 - 1 file names.
    let bodies: [&[u8]; 2] = [&[1, 253, 0, 0, 0, 0, 0, 0, 0, 0x40], &[0, 252, 0xFF, 0xFF, 0xFF, 0xFF]];
    for body in bodies {
        bench.write("bad.cbin", [&preamble, body].concat());
        for words in ["interpret ester.csv --rules bad.cbin", "disasm bad.cbin", "check bad.cbin"] {
            capped(&bench, CAP_MIB, words).refuses(1, "the stream is cut short");
        }
    }
}

#[test]
fn a_stream_larger_than_the_cap_runs() {
    let text = format!("X 1 ADD 0.0001 TO X BECAUSE \"{}\" END COMPLETE", "x".repeat(10_000));
    let one = compile(&[Source::new("long", text)]).rules.unwrap();
    let long = RuleSet::from_parts(one.tables().clone(), vec![one.trees()[0].clone(); 4000]).unwrap();
    assert!(long.as_bytes().len() > CAP_MIB << 20);
    let bench = Bench::new();
    bench.write("long.cbin", long.as_bytes());
    let ran = capped(&bench, CAP_MIB, "interpret ester.csv --rules long.cbin --format json").exits(0);
    assert_eq!(probability(&ran.json(), "X"), Some(0.4));
}
