//! Closed pipes, full disks and being killed.

use std::{fs, process::Command};

use crate::bench::{Bench, PAIRS, Ran};

/// Runs `pairs` where no file may grow past one block. The kernel kills it in the middle of its write; or, if it
/// `survives` that signal, the write fails part of the way through, as on a full disk.
pub(crate) fn cramped(bench: &Bench, words: &str, survives: bool) -> Ran {
    let script =
        format!("{} ulimit -c 0; ulimit -f 1; exec \"$0\" {words}", if survives { "trap '' XFSZ;" } else { "" });
    Command::new("sh").args(["-c", &script, PAIRS]).current_dir(bench.path("")).output().unwrap().into()
}

#[test]
fn a_compile_or_fmt_that_is_killed_or_runs_out_of_room_leaves_the_old_file_whole() {
    let untidy: String =
        (1..300).map(|n| format!("g{n} {n} set g{n} to 0.5 end\n")).chain(["complete".into()]).collect();
    for words in ["compile lab/big.concise -o lab/old.cbin", "fmt lab"] {
        let bench = Bench::new();
        bench.write("lab/big.concise", &untidy).write("lab/old.cbin", "old");
        cramped(&bench, words, true).refuses(1, "cannot be written");
        assert_eq!(fs::read_dir(bench.path("lab")).unwrap().count(), 2, "a scrap was left by {words}");
        assert_eq!(cramped(&bench, words, false).status, None, "{words} was not killed");
        assert!(bench.read("lab/big.concise") == untidy && bench.read("lab/old.cbin") == "old");
        // What the killed run left must not get in the way of the next.
        bench.run(words).exits(0);
    }
}

#[test]
fn results_that_find_no_room_are_an_error() {
    let words = "interpret --rules rules.concise ester.csv ester.csv ester.csv --format jsonl > out.jsonl";
    cramped(&Bench::new(), words, true).refuses(1, "the output cannot be written");
}

#[test]
fn a_closed_pipe_is_a_quiet_exit() {
    let bench = Bench::new();
    bench.write("list.csv", format!("file\n{}", "ester.csv\n".repeat(2000)));
    for words in [
        "interpret --rules rules.concise --manifest list.csv --format jsonl",
        "interpret ester.csv",
        "peaks ester.csv",
        "convert ester.csv",
        "disasm",
        "groups --rules rules.concise",
        "debug --rules rules.concise",
        "completions zsh",
        "--help",
    ] {
        let closed = std::io::pipe().unwrap().1;
        let ran = Ran::from(bench.command(words).stdout(closed).output().unwrap());
        assert_eq!((ran.status, ran.err.as_str()), (Some(0), ""), "{words}");
    }
}
