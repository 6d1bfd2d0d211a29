//! The standard layout.

use concise_compiler::{Source, format};

use crate::TOUR;

#[track_caller]
fn formatted(text: &str) -> String {
    let once = format(&Source::new("x", text)).unwrap();
    assert_eq!(format(&Source::new("x", once.as_str())).unwrap(), once);
    once
}

#[test]
fn any_layout_gives_the_standard_one() {
    assert_eq!(formatted(TOUR), TOUR);
    let untidy =
        TOUR.replace("\n  ", "\n").replace(" THEN ", "\n\tthen   ").replace(" , ", ",").replace("\n\n", "\n\n \n");
    assert_eq!(formatted(&untidy), TOUR);
    assert_eq!(formatted(&untidy.replace('\n', "\r\n")), TOUR.replace('\n', "\r\n"));
}

#[test]
fn comments_stay_with_their_words() {
    let text = "$ first\nx 1 $ header\nif any n exist $ one\n$ between\nand any s exist then $ two\nfinish end\n\n$ last\ncomplete  as\n it was";
    let tidy = "$ first\nX 1  $ header\n  IF ANY N EXIST  $ one\n    $ between\n    AND ANY S EXIST\n  THEN  $ two\n    FINISH\nEND\n\n$ last\nCOMPLETE  as\n it was";
    assert_eq!(formatted(text), tidy);
}

#[test]
fn long_lines_are_broken_except_in_a_learned_file() {
    let peak = "ANY INTENSITY 7 TO 10 PEAK IN RANGE 1750 TO 1715";
    let line = format!("  IF 2 OF ( {peak} , {peak} , DEFINED-IN-THE-BASE ) THEN MULT ODDS BY 2\n");
    let broken =
        format!("  IF 2 OF (\n    {peak} ,\n    {peak} ,\n    DEFINED-IN-THE-BASE\n  )\n  THEN MULT ODDS BY 2\n");
    let file = |first: &str, body: &str| format!("{first}EXTEND ELSEWHERE\n{body}END\nCOMPLETE\n");
    assert_eq!(formatted(&file("", &line)), file("", &broken));
    assert_eq!(formatted(&file("LEARNED\n", &broken)), file("LEARNED\n", &line));
}

#[test]
fn faulty_text_is_refused() {
    assert_eq!(format(&Source::new("x", "X 1 DONE END COMPLETE")).unwrap_err()[0].code, "E011");
}
