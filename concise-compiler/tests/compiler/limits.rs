//! The stated limits, on a thread with a small stack.

use concise_compiler::{Source, compile, format};

use crate::{faults, sources};

fn on_small_stack(text: String) -> String {
    let work = move || {
        assert!(format(&sources(&[&text])[0]).err().is_none_or(|faults| faults[0].code != "E030"));
        faults(&text)
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap()
}

#[test]
fn branches_nest_to_250_levels() {
    for (open, close) in
        [("IF X ABOVE 0 THEN BEGIN ", " DONE"), ("IF X ABOVE 0 THEN ", ""), ("IF X ABOVE 0 THEN DIV X BY 2 ELSE ", "")]
    {
        let nested = |depth| format!("X 1 SET X TO 1 {} FINISH {} END", open.repeat(depth), close.repeat(depth));
        assert_eq!(on_small_stack(nested(250)), "");
        assert_eq!(on_small_stack(nested(251)), "E016:1");
        assert_eq!(on_small_stack(nested(10_000)), "E016:1");
    }
}

#[test]
fn conditions_nest_to_64_levels() {
    let nested = |open: &str, close: &str, depth| {
        on_small_stack(format!("X 1 IF {} ANY N EXIST {} THEN FINISH END", open.repeat(depth), close.repeat(depth)))
    };
    for (open, close) in [("NOT ", ""), ("ANY OF (", ")"), ("ANY S EXIST OR (", ")")] {
        assert_eq!(nested(open, close, 64), "");
        assert_eq!(nested(open, close, 65), "E017:1");
        assert_eq!(nested(open, close, 3000), "E017:1");
    }
    assert_eq!(nested("(", ")", 9000), "");
    assert_eq!(nested("(", ")", 1_000_000), "E017:1");
    assert_eq!(nested("NOT ", "", 100_000), "E017:1");
}

#[test]
fn bands_chain_far_but_do_not_swell() {
    let chain = |length: usize, link: &str| {
        let bands: String = (0..length)
            .map(|at| format!("BAND B{at} \"\" IS {}\n", link.replace('@', &format!("B{}", at + 1))))
            .collect();
        on_small_stack(format!("{bands}BAND B{length} \"\" IS ANY N EXIST X 1 IF B0 THEN FINISH END"))
    };
    assert_eq!(chain(10_000, "@"), "");
    assert_eq!(chain(12, "@ OR @"), "E017:3");
}

#[test]
fn diagnostics_are_bounded_in_number_and_size() {
    let text = format!("X 1 {} {} END COMPLETE", "SET X TO 2 ".repeat(5000), "Y".repeat(100_000));
    let diagnostics = compile(&[Source::new("x", text)]).diagnostics;
    assert_eq!((diagnostics.len(), diagnostics[500].code), (501, "E029"));
    assert!(diagnostics.iter().all(|diagnostic| diagnostic.rendered.len() < 600));
}
