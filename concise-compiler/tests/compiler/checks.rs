//! Warnings: each is given where it is certain, and nowhere else.

use crate::{TOUR, faults};

fn warnings(statements: &str) -> String {
    faults(&format!("T O 1 1 SET T TO 0.5 {statements} END")).replace(":1", "")
}

#[test]
fn contradictions_are_found() {
    for condition in [
        "T ABOVE 1",
        "T ABOVE 0.6 AND T BELOW 0.4",
        "T IS UNKNOWN AND T ABOVE 0.1",
        "ANY SHARP PEAK IN 1720 TO 1710 AND NO PEAK IN 1750 TO 1700",
        "AT LEAST 2 PEAKS IN 1720 TO 1710 AND NOT ANY PEAK IN 1750 TO 1700",
        "SPECTRUM RUN IN OIL AND (SPECTRUM RUN IN KBR OR MEDIUM IS UNKNOWN)",
        "NO N EXIST AND 2 N EXIST",
        "3 OF (ANY N EXIST, ANY S EXIST)",
        "CONTRAST 900 TO 800 ABOVE 2 AND CONTRAST 900 TO 800 BELOW 1",
    ] {
        assert_eq!(warnings(&format!("IF {condition} THEN FINISH ELSE CONTINUE")), "W004", "{condition}");
    }
}

#[test]
fn dead_branches_are_found_once() {
    for statements in [
        "IF NO O EXIST THEN BEGIN IF T ABOVE 1 THEN FINISH DONE",
        "IF ANY O EXIST THEN CONTINUE ELSE SET T TO 0",
        "IF T ABOVE 0.5 THEN CONTINUE ELSE IF T ABOVE 0.8 THEN SET T TO 1",
        "IF SPECTRUM RUN IN OIL THEN FINISH IF SPECTRUM RUN IN OIL THEN T UNKNOWN",
        "IF ANY N EXIST THEN FINISH ELSE FINISH SET T TO 1 SET T TO 0",
        "IF ANY N EXIST THEN BEGIN FINISH SET T TO 1 DONE SET T TO 0",
    ] {
        assert_eq!(warnings(statements), "W003", "{statements}");
    }
}

#[test]
fn sound_rules_raise_no_alarm() {
    assert_eq!(faults(TOUR), "");
    for statements in [
        "IF T ABOVE 0.5 THEN BEGIN DIV T BY 9 IF T BELOW 0.2 THEN FINISH DONE",
        "IF ANY N REMAIN THEN BEGIN SUBT N 1 FROM FORMULA IF NO N REMAIN THEN FINISH DONE",
        "IF NO O REMAIN THEN FINISH",
        "IF 2 N EXIST AND 3 N EXIST THEN FINISH",
        "IF T ABOVE 0.5 THEN CONTINUE ELSE IF T BELOW 0.6 THEN CONTINUE ELSE FINISH",
        "IF ANY PEAK IN 1750 TO 1700 AND NO BROAD PEAK IN 1750 TO 1700 THEN FINISH",
        "IF ANY SHARP PEAK IN 900 TO 800 THEN CONTINUE ELSE IF ANY PEAK IN 900 TO 800 THEN FINISH",
        "IF ANY N EXIST THEN BEGIN IF ANY S EXIST THEN FINISH DONE IF ANY S EXIST THEN SET T TO 1",
        "IF ANY N EXIST THEN FINISH ELSE FINISH FINISH",
    ] {
        assert_eq!(warnings(statements), "", "{statements}");
    }
}

#[test]
fn a_learned_file_is_checked_for_names_alone() {
    assert_eq!(faults("LEARNED X 1 IF X ABOVE 1 THEN SET X TO 1\nSET X TO Y END"), "W001:2");
}
