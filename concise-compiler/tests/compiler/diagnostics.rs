//! One small rule file and one snapshot for each diagnostic. A file's name starts with the code that it gives.

use std::{collections::BTreeSet, fs, path::Path};

use concise_compiler::{Diagnostic, Source, compile, load};

use crate::sources;

fn cases() -> Vec<Source> {
    let found = Source::read(Path::new("tests/compiler/diagnostics")).unwrap().into_iter();
    found
        .map(|source| Source::new(Path::new(&source.name).file_name().unwrap().to_str().unwrap(), source.text))
        .collect()
}

fn snapshot(name: &str, text: String) {
    insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true, snapshot_path => "diagnostics" }, {
        insta::assert_snapshot!(name, text);
    });
}

#[test]
fn each_file_gives_its_diagnostic() {
    for source in cases() {
        let diagnostics = compile(std::slice::from_ref(&source)).diagnostics;
        let shown = diagnostics.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n\n");
        assert!(
            !shown.is_empty() && diagnostics.iter().all(|fault| source.name.starts_with(fault.code)),
            "{}\n{shown}",
            source.name
        );
        snapshot(source.name.trim_end_matches(".concise"), format!("{}\n{shown}", source.text));
    }
}

/// The diagnostics that no small rule file can give.
fn generated() -> Vec<Diagnostic> {
    let last = |text: String| compile(&sources(&[&text])).diagnostics.pop().unwrap();
    let folder = tempfile::tempdir().unwrap();
    let loaded = |path: &Path| {
        let mut fault = load(path).diagnostics.remove(0);
        fault.rendered = fault.rendered.replace(&fault.file, "rules");
        fault
    };
    let (empty, stream) = (loaded(folder.path()), folder.path().join("stream"));
    fs::write(&stream, b"\x89CONCISE\x01").unwrap();
    vec![
        last(format!("X 1\n{}FINISH END", "IF ANY N EXIST THEN\n".repeat(251))),
        empty,
        last(" ".repeat(64 << 20)),
        loaded(&stream),
        last(format!("X 1 {} END", "SET X TO 2 ".repeat(501))),
        last(format!("X 1 SET X TO 1 {} END", "IF X ABOVE 1 THEN CONTINUE ".repeat(501))),
    ]
}

#[test]
fn every_documented_code_has_a_snapshot() {
    let mut codes: BTreeSet<_> = cases().iter().map(|source| source.name[..4].to_owned()).collect();
    for diagnostic in generated() {
        snapshot(diagnostic.code, diagnostic.rendered);
        codes.insert(diagnostic.code.to_owned());
    }
    // Only a fault in the compiler gives this one.
    codes.insert("E030".to_owned());
    let page = fs::read_to_string("../docs/diagnostics.md").unwrap();
    let documented = page.lines().filter_map(|line| line.strip_prefix("| `")?.split_once("` |")).map(|(code, _)| code);
    assert_eq!(
        documented.filter(|code| code.starts_with(['E', 'W'])).map(String::from).collect::<BTreeSet<_>>(),
        codes
    );
}

#[test]
fn the_json_form_is_stable() {
    let diagnostics = compile(&sources(&["KETONE 1\n  SET KETONE TO KETNOE\nEND"])).diagnostics;
    snapshot("json", serde_json::to_string_pretty(&diagnostics).unwrap());
}
