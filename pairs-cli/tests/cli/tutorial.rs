//! Follows the tutorial and the debugger's page: saves their rule files, runs their commands, compares the output.

use std::{fs, path::Path};

use crate::bench::Bench;

/// The information string and the text of each fenced block.
fn blocks(page: &str) -> Vec<(String, String)> {
    let text = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs").join(page)).unwrap();
    let fenced = text.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap());
    fenced.map(|(kind, text)| (kind.trim().into(), text.into())).collect()
}

/// Whether a line of a page, where `...` stands for what is left out, is this printed one.
fn fits(shown: &str, printed: &str) -> bool {
    shown
        .split_once("...")
        .map_or(shown == printed, |(start, end)| printed.starts_with(start) && printed.ends_with(end))
}

/// Runs the `$ pairs` lines of each `console` block, and counts them. A rule file's first line is a comment that
/// names it, and a `text` block is added to the last one. What a page shows must come in that order in the output.
fn follow(page: &str) -> usize {
    let (bench, mut commands) = (Bench::new(), 0);
    let mut file = String::new();
    for (kind, text) in blocks(page) {
        if kind.starts_with("concise") {
            file = text.lines().next().unwrap().trim_start_matches("$ ").into();
            bench.write(&file, &text);
        } else if kind == "text" {
            bench.write(&file, bench.read(&file).replace("COMPLETE", &format!("{text}COMPLETE")));
        }
        for dialogue in text.split("$ pairs ").skip(1).filter(|_| kind == "console") {
            let (words, shown) = dialogue.split_once('\n').unwrap();
            let typed = shown.lines().filter_map(|line| line.strip_prefix("(pairs) "));
            let ran = bench.feed(words.trim_end(), Vec::from_iter(typed).join("\n"));
            let printed = format!("{}{}", ran.err, ran.out);
            let mut lines = printed.lines();
            for line in shown.lines().filter(|line| !matches!(*line, "" | "...")) {
                assert!(lines.any(|printed| fits(line, printed)), "`pairs {words}` lacks `{line}`:\n{printed}");
            }
            ran.exits(i32::from(shown.contains("FAILED") || shown.contains("error")));
            commands += 1;
        }
    }
    commands
}

#[test]
fn the_tutorial_works_as_written() {
    assert!(follow("tutorial.md") >= 6);
}

#[test]
fn the_debugger_page_works_as_written() {
    assert!(follow("debugger.md") >= 1);
}
