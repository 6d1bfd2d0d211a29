//! One mistake gives one error, and hides no other.

use concise_compiler::{Severity, Source, compile};

use crate::{TOUR, faults};

fn errors(text: &str) -> Vec<concise_compiler::Diagnostic> {
    let diagnostics = compile(&[Source::new("tour", text)]).diagnostics;
    diagnostics.into_iter().filter(|fault| fault.severity == Severity::Error).collect()
}

/// The tour without its comments and the blanks in its texts, cut after each word.
fn words() -> Vec<String> {
    let bare: String = TOUR.lines().map(|line| format!("{}\n", line.split('$').next().unwrap())).collect();
    let joined =
        bare.split('"').enumerate().map(|(at, part)| if at % 2 == 1 { part.replace(' ', "") } else { part.into() });
    joined.collect::<Vec<_>>().join("\"").split_inclusive([' ', '\n']).map(String::from).collect()
}

#[test]
fn a_slip_in_any_keyword_is_named() {
    let names = ["ACID", "ESTER", "LACTONE", "CARBONYL", "BOTH"];
    let mut failures = Vec::new();
    for (at, word) in words().iter().enumerate() {
        let keyword = word.trim();
        if keyword.len() < 3 || !keyword.bytes().all(|byte| byte.is_ascii_uppercase()) || names.contains(&keyword) {
            continue;
        }
        let mut changed = words();
        changed[at] = format!("{}{}{}{}", &word[..1], &word[2..3], &word[1..2], &word[3..])
            .replace("ADD", "ADDD")
            .replace("ODDS", "ODSD");
        let errors = compile(&[Source::new("tour", changed.concat())]).diagnostics;
        if errors.len() != 1 || !errors[0].suggestion.contains(&format!("`{keyword}`")) {
            failures
                .push(format!("{keyword}:\n{}", errors.iter().map(|error| format!("{error}\n")).collect::<String>()));
        }
    }
    assert!(failures.is_empty(), "{}", failures.concat());
}

#[test]
fn leaving_out_any_word_gives_at_most_one_error() {
    let mut failures = Vec::new();
    for (at, word) in words().iter().enumerate().filter(|(_, word)| !word.trim().is_empty()) {
        let mut changed = words();
        changed[at] = word.replace(word.trim(), "");
        // Without its name a band or a tree is missing wherever it is used, too.
        let errors: Vec<_> =
            errors(&changed.concat()).into_iter().filter(|error| !["E020", "E021"].contains(&error.code)).collect();
        if errors.len() > 1 {
            failures.push(format!("{word}:\n{}", errors.iter().map(|error| format!("{error}\n")).collect::<String>()));
        }
    }
    assert!(failures.is_empty(), "{}", failures.concat());
}

#[test]
fn all_the_mistakes_of_a_tree_are_reported() {
    let text = "X 1
        IF ANY INTESITY 7 TO 11 SHRAP PEAKS ARE IN RANGE 1750 TO 1700 THEN BEGN
            SET 0.5 TO X
            SET PEAK TO 2
        DONE
        ELSE IF X > 0.5 THEN CONTINUE
        ELSE FINISH
        ELSE FINISH
        END";
    assert_eq!(faults(text), "E002:2 E007:2 E002:2 E002:2 E003:3 E004:4 E007:4 E001:6 E010:8");
}

#[test]
fn a_broken_tree_hides_nothing_in_the_others() {
    let text = "X 1 IF Z GREATER 0.5 THEN SET X TO TO 1
        Q 2 IF X ABOVE 1 THEN SET Q TO Z END
        Z 3 SET Z TO NOTHING END
        BAND IDLE \"x\" IS ANY PEAK IN 900 TO 800";
    assert_eq!(faults(text), "E001:1 E001:1 E013:2 W004:2 W002:2 W001:3 W005:4");
}

#[test]
fn the_words_of_a_band_table_are_translated() {
    for (question, advice) in [
        ("ANY STRONG PEAK IN RANGE 1750 TO 1715", "INTENSITY 8 TO 10"),
        ("ANY SHARP medium PEAK IN RANGE 1750 TO 1715", "INTENSITY 5 TO 7"),
        ("SHARP PEAK IN RANGE 1750 TO 1715", "`ANY`"),
        ("ANY PEAK AT 1735", "IN RANGE"),
    ] {
        let errors = errors(&format!("X 1 IF {question} THEN SET X TO 1 END COMPLETE"));
        assert!(errors.len() == 1 && errors[0].suggestion.contains(advice), "{errors:#?}");
    }
}
