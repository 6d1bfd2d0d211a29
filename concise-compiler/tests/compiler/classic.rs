//! The language of the paper.

use concise_compiler::{Source, compile};
use pairs_engine::internal::Instruction;

use crate::{asked, body, faults, listing, rules, sound, sources, summary};

#[test]
fn every_question_compiles() {
    for (written, meant) in [
        (
            "ANY INTENSITY 7 TO 10 SHARP TO BROAD PEAKS ARE IN RANGE 1765 TO 1660",
            "ANY INTENSITY 7 TO 10 PEAK IN RANGE 1765 TO 1660",
        ),
        ("1 INTENSITY 4 BROAD PEAK IS IN RANGE 2530 TO 2750", "1 INTENSITY 4 BROAD PEAK IN RANGE 2750 TO 2530"),
        (
            "at least 2 intensity 9 to 3 average to sharp peaks are in range 900 to 550",
            "AT LEAST 2 INTENSITY 3 TO 9 SHARP TO AVERAGE PEAKS IN RANGE 900 TO 550",
        ),
        ("NO INTENSITY 1 TO 10 SHARP PEAKS ARE IN RANGE 4000 TO 200", "NO SHARP PEAK IN RANGE 4000 TO 200"),
        ("ACID IS LESS THAN 0.5", "ACID LESS THAN 0.5"),
        ("ACID EQUAL TO 1.", "ACID EQUAL TO 1"),
        ("2-PYRIDYL GREATER THAN ESTER", "2-PYRIDYL GREATER THAN ESTER"),
        ("2 OXYGEN REMAIN", "2 O REMAIN"),
        ("ANY CL EXISTS", "ANY CL EXIST"),
        ("AT LEAST 4 UNSAT EXIST", "AT LEAST 4 UNSAT EXIST"),
        ("NO NONH REMAINS", "NO NONH REMAIN"),
        ("SPECTRUM RUN NEAT", "SPECTRUM RUN IN NEAT"),
        ("SPECTRUM RUN IN CCL4", "SPECTRUM RUN IN CCL4"),
    ] {
        assert_eq!(asked(written), meant);
    }
}

#[test]
fn every_command_compiles() {
    for (written, meant) in [
        ("SET A TO .25 SET X TO A", "SET A TO 0.25; SET X TO A"),
        ("ADD 0.1 FROM A SUBT X TO A SUBTRACT 1 FROM A", "ADD 0.1 TO A; SUBT X FROM A; SUBT 1 FROM A"),
        ("MULTIPLY A BY 2 DIVIDE A BY 0. DIV A BY X", "MULT A BY 2; DIV A BY 0; DIV A BY X"),
        ("SET A TO X A UNKNOWN CONTINUE FINISH", "SET A TO X; A UNKNOWN; CONTINUE; FINISH"),
        ("ADD C 1 TO FORMULA SUBT C 1 OXYGEN 2 FROM FORMULA", "ADD C 1 TO FORMULA; SUBT C 1 O 2 FROM FORMULA"),
    ] {
        assert_eq!(body(written), meant);
    }
}

#[test]
fn an_else_belongs_to_the_nearest_if() {
    let (outer, inner) = ("IF ANY N EXIST", "IF ANY S EXIST");
    assert_eq!(
        body(&format!("{outer} THEN {inner} THEN FINISH ELSE CONTINUE")),
        format!("{outer}; THEN; {inner}; THEN; FINISH; DONE; ELSE; CONTINUE; DONE; DONE")
    );
    assert_eq!(
        body(&format!("{outer} THEN BEGIN {inner} THEN FINISH DONE ELSE CONTINUE")),
        format!("{outer}; THEN; {inner}; THEN; FINISH; DONE; DONE; ELSE; CONTINUE; DONE")
    );
}

#[test]
fn a_count_is_not_taken_for_an_index() {
    assert_eq!(listing(&rules("X C 1 O 2 100 END Y O 2 END Z 200 END")), ["X C 1 O 2 100", "Y O 2 100", "Z 200"]);
}

#[test]
fn files_merge_by_index() {
    let merged = sound(compile(&sources(&["U 100 END V END W 300 END", "X 100 END Y 200 END", "Z END"])));
    assert_eq!(listing(&merged), ["U 100", "V 100", "X 100", "Y 200", "Z 200", "W 300"]);
}

#[test]
fn nothing_after_complete_is_read() {
    assert_eq!(faults("X 1 END complete \" ( ELSE \u{0} X 1"), "");
    assert_eq!(summary(&compile(&[Source::new("", "X 1 END COMPLETEÿ\"")])), "");
}

#[test]
fn words_of_the_extensions_are_still_names() {
    let program = "@ C 1 100 @ UNKNOWN SET @ TO @ ADD @ TO @ SUBT @ FROM @ MULT @ BY 2 DIV @ BY @ @ UNKNOWN
        IF @ GREATER THAN @ THEN @ UNKNOWN ELSE @ UNKNOWN IF @ IS LESS THAN 0.5 THEN BEGIN @ UNKNOWN DONE
        @ UNKNOWN IF Q EQUAL TO @ THEN SUBT O 1 FROM FORMULA @ UNKNOWN END";
    let others = ["Q 1 END @ 2 END", "@ @ UNKNOWN END", "@ SET Q TO 1 END", "@ OXYGEN 1 5 END", "Q 1 @ UNKNOWN END"];
    let words = "AND OR NOT OF ABOVE BELOW ABSORPTION CONTRAST RATIO OVER MEDIUM KNOWN MEASURED A CURVE LIST ODDS LIMIT \
        BECAUSE RULES LEARNED GROUP UNDER BAND SCORE PRECISION RECALL EXAMPLE BANDS GIVES REPLACE EXTEND TITLE PURPOSE \
        CITATION AUTHOR VERSION STATUS SI NA CO SULFUR SILICON KBR ATR CS2 VAPOR SPLIT-MULL SCORES";
    for word in words.split(' ') {
        for text in others.into_iter().chain([program]) {
            let plain = listing(&rules(&text.replace('@', "PLAIN"))).join("\n");
            assert_eq!(listing(&rules(&text.replace('@', word))).join("\n"), plain.replace("PLAIN", word));
        }
    }
}

#[test]
fn a_command_points_at_its_number() {
    let text = "X 1\r\n\u{a0}SET X TO 0.25 $ é\n  MULT ODDS\n BY  12 BECAUSE \"é\" ADD 0.5 TO X SET X TO X END";
    let rules = rules(text);
    let pointed_at = rules.trees()[0].body.iter().map(|instruction| {
        let Instruction::Command { line, column, .. } = *instruction else { panic!() };
        text.lines().nth(line as usize - 1).unwrap()[column as usize..].split(' ').next().unwrap()
    });
    assert_eq!(pointed_at.collect::<Vec<_>>(), ["0.25", "12", "0.5", "SET"]);
}
