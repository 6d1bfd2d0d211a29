//! What has been added to the language.

use concise_compiler::{compile, condition};
use pairs_engine::{
    Medium,
    internal::{ExampleInput, Provenance, Spell},
};

use crate::{TOUR, asked, body, faults, rules, sound, sources};

#[test]
fn every_question_compiles() {
    for (written, meant) in [
        (
            "X ABOVE 0.5 OR NOT Y IS BELOW 0.2 AND Z IS KNOWN",
            "X GREATER THAN 0.5 OR ( NOT Y LESS THAN 0.2 AND NOT Z IS UNKNOWN )",
        ),
        ("(ANY SI EXIST OR 2 SODIUM REMAIN)AND MEDIUM IS KNOWN", "( ANY SI EXIST OR 2 NA REMAIN ) AND MEDIUM IS KNOWN"),
        ("NO OF(X ABOVE 1,2 PEAKS IN 900 TO 800)", "NO OF ( X GREATER THAN 1 , 2 PEAKS IN RANGE 900 TO 800 )"),
        ("ABSORPTION 3300 TO 2500 IS ABOVE 0.2", "ABSORPTION IN RANGE 3300 TO 2500 GREATER THAN 0.2"),
        ("CONTRAST IN RANGE 1730 TO 1750 BELOW 1.5", "CONTRAST IN RANGE 1750 TO 1730 LESS THAN 1.5"),
        (
            "RATIO 2970 TO 2950 OVER 2935 TO 2915 ABOVE 2",
            "RATIO OF RANGE 2970 TO 2950 OVER RANGE 2935 TO 2915 GREATER THAN 2",
        ),
        ("FORMULA IS UNKNOWN OR INTENSITY IS KNOWN", "NOT FORMULA IS KNOWN OR INTENSITY IS KNOWN"),
        ("RANGE 690 TO 770 IS MEASURED", "RANGE 770 TO 690 IS MEASURED"),
        ("spectrum is a curve or spectrum is a peak list", "SPECTRUM IS A CURVE OR SPECTRUM IS A PEAK LIST"),
        ("SPECTRUM IS A BAND LIST OR SPECTRUM RUN IN VAPOUR", "SPECTRUM IS A BAND LIST OR SPECTRUM RUN IN VAPOR"),
    ] {
        assert_eq!(asked(written), meant);
        assert_eq!(asked(meant), meant);
    }
}

#[test]
fn every_command_compiles() {
    assert_eq!(body("MULT ODDS BY 1e-6 DIV ODDS OF X BY 4"), "MULT ODDS OF T BY 0.000001; MULT ODDS OF X BY 0.25");
    assert_eq!(body("LIMIT X TO T LIMIT X TO 0.05"), "LIMIT X TO T; LIMIT X TO 0.05");
    assert_eq!(body("FINISH BECAUSE “$5 a run”"), "FINISH BECAUSE \"$5 a run\"");
}

#[test]
fn declarations_fill_the_tables() {
    let rules = rules(TOUR);
    let tables = rules.tables();
    let (ester, lactone) = (tables.find_group("ESTER").unwrap(), tables.group(tables.find_group("LACTONE").unwrap()));
    assert_eq!(tables.version.as_deref(), Some("2.1"));
    assert_eq!((lactone.meaning.as_deref(), lactone.parent), (Some("ester in a ring"), Some(ester)));
    assert!(matches!(tables.group(ester).scores[..], [score] if score.vapor && score.recall == 0.8));
    assert_eq!(tables.bands[2].condition.parts(), [0, 1].map(|at| tables.bands[at].condition.clone()));
    let example = &tables.examples[0];
    assert_eq!((&example.input, example.medium), (&ExampleInput::Bands("1742vs, 1240vs".into()), Some(Medium::Neat)));
    assert_eq!(rules.trees()[1].header.provenance[1], (Provenance::Status, "draft".into()));
}

#[test]
fn a_name_can_make_a_subtype() {
    let rules = rules("GROUP X-OWN \"declared\" X 1 SET X-SUB TO 1 SET XY TO 1 SET X-OWN TO 1 END");
    let subtypes = rules.tables().groups.iter().filter(|group| group.parent.is_some());
    assert_eq!(subtypes.map(|group| group.name.as_str()).collect::<Vec<_>>(), ["X-SUB"]);
}

#[test]
fn a_learned_file_marks_its_trees_and_its_scores_count_last() {
    let learned = "LEARNED SCORE X PRECISION 1 RECALL 1 EXTEND X 9 END";
    let rules = sound(compile(&sources(&[learned, "X 1 SET X TO 1 END SCORE X PRECISION 0 RECALL 0"])));
    assert_eq!(rules.trees().iter().map(|tree| tree.header.learned).collect::<Vec<_>>(), [false, true]);
    assert_eq!(rules.tables().groups[0].scores.iter().map(|score| score.learned).collect::<Vec<_>>(), [false, true]);
}

#[test]
fn a_tree_may_follow_any_declaration() {
    for declaration in
        ["RULES VERSION \"1\"", "GROUP X \"x\"", "GROUP Y \"y\" UNDER X", "EXAMPLE \"f\" GIVES X UNKNOWN"]
    {
        for header in [" X", "\nX", " X 1", "\nX SI 1", " X C 1 TITLE \"t\""] {
            assert_eq!(
                faults(&format!("{declaration}{header} SET X TO 1 SET Y TO 1 END")),
                "",
                "{declaration}{header}"
            );
        }
    }
}

#[test]
fn a_condition_compiles_alone() {
    let rules = rules(TOUR);
    let asked = condition("if both and acid above 0.5 then", &rules).unwrap();
    assert_eq!(asked.spell(rules.tables()), "BOTH AND ACID GREATER THAN 0.5");
    for (text, advice) in [
        ("ESTRE ABOVE 0.5", "did you mean `ESTER`?"),
        ("CARBONIL", "did you mean `CARBONYL`?"),
        ("BOTH THEN FINISH", "give the condition alone"),
        ("", "go on with a question"),
    ] {
        let faults = condition(text, &rules).unwrap_err();
        assert!(faults.len() == 1 && faults[0].suggestion.starts_with(advice), "{faults:?}");
    }
}
