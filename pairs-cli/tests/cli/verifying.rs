//! `pairs verify`.

use serde_json::{Value, json};

use crate::bench::{Bench, Ran, steady};

const RULES: &str = r#"
GROUP CARBONYL "any C=O" PATTERN CARBONYL "C=O" SCORE CARBONYL PRECISION 0.9 RECALL 0.9
GROUP ESTER "ester" UNDER CARBONYL PATTERN ESTER "C(=O)O[#6]"
GROUP ALCOHOL "O-H on carbon" PATTERN ALCOHOL "[CX4][OH]"
GROUP CHLORIDE "C-Cl" PATTERN CHLORIDE "[#6]Cl" SCORE CHLORIDE PRECISION 0.4 RECALL 0.2
GROUP AMINE-SALT "ammonium" PATTERN AMINE-SALT "[NX4+]"
CONTAMINANT WATER "water"
BAND ANY-CO "C=O stretch" IS ANY INTENSITY 7 TO 10 PEAK IN RANGE 1850 TO 1650
BAND ESTER-COC "C-O stretch" IS ANY INTENSITY 7 TO 10 PEAK IN RANGE 1300 TO 1150
BAND BONDED-OH "O-H stretch" IS ANY BROAD PEAK IN RANGE 3550 TO 3200
BAND SALT-NH "N-H stretch" IS ANY BROAD PEAK IN RANGE 3000 TO 2500
WATER 1 SET WATER TO 0.02 IF BONDED-OH THEN MULT ODDS BY 5 END
CARBONYL O 1 2 SET CARBONYL TO 0.3 IF ANY-CO THEN MULT ODDS BY 1000 ELSE DIV ODDS BY 100 END
ESTER O 2 3 SET ESTER TO 0.05 IF ANY-CO AND ESTER-COC THEN MULT ODDS BY 200 END
ALCOHOL 4 SET ALCOHOL TO 0.1 IF BONDED-OH THEN MULT ODDS BY 100 ELSE DIV ODDS BY 30 END
CHLORIDE CL 1 5 SET CHLORIDE TO 0.1 END
AMINE-SALT 6 SET AMINE-SALT TO 0.05 IF SALT-NH THEN MULT ODDS BY 200 END
COMPLETE"#;

const ETHANOL: &str = "ethanol\n\n\n  3  2  0  0  0  0  0  0  0  0999 V2000\n    0.0000    0.0000    0.0000 C   0  0\n    \
    1.0000    0.0000    0.0000 C   0  0\n    2.0000    0.0000    0.0000 O   0  0\n  1  2  1  0\n  2  3  1  0\nM  END\n";

fn bench() -> Bench {
    let bench = Bench::new();
    bench.write("rules.concise", RULES).write("ethanol.mol", ETHANOL);
    bench
}

fn verify(bench: &Bench, words: &str) -> Ran {
    bench.run(&format!("verify --rules rules.concise {words}"))
}

fn structures(words: &str) -> Value {
    verify(&bench(), &format!("{words} --format jsonl")).exits(0).json()["structures"].take()
}

#[test]
fn the_table_names_the_bands_that_decide() {
    let words = "--bands \"3350 (br), 1741 (s), 1240 (s)\" --structure ethanol.mol --structure ClCCOC(C)=O";
    insta::assert_snapshot!(steady(&verify(&bench(), words).exits(0).out));
}

#[test]
fn structures_keep_their_order_and_get_a_rank() {
    let all = structures("ester.csv --structure CCO --structure CCOC(C)=O --structure CCC(=O)OC");
    let of = |field: &str| Value::from_iter(all.as_array().unwrap().iter().map(|it| it[field].clone()));
    assert_eq!(of("verdict"), json!(["conflict", "consistent", "consistent"]));
    assert_eq!(of("rank"), json!([3, 1, 1]));
    assert_eq!(of("missing"), json!([["ALCOHOL"], [], []]));
    assert_eq!(of("unexpected"), json!([["CARBONYL", "ESTER"], [], []]));
    assert!(all[1]["score"].as_f64() > all[0]["score"].as_f64());
}

#[test]
fn a_missing_and_an_unexpected_group_are_a_conflict_together() {
    let bench = bench();
    bench.write("rules.concise", RULES.replace("BY 1000", "BY 400"));
    let answer = verify(&bench, "ester.csv --structure CCO --structure CC --format json").exits(0).json();
    assert_eq!([0, 1].map(|at| &answer["structures"][at]["verdict"]), ["conflict", "doubtful"]);
}

#[test]
fn a_formula_is_no_evidence() {
    let [plain, with] =
        ["", "--formula C2H6O"].map(|flag| structures(&format!("ester.csv --structure CCOC(C)=O {flag}")));
    assert_eq!((&plain[0]["score"], &plain[0]["findings"]), (&with[0]["score"], &with[0]["findings"]));
    assert!(with[0]["notes"][0].as_str().unwrap().contains("C2H6O"));
}

#[test]
fn a_salt_may_be_drawn_neutral_and_nothing_shown_is_not_consistent() {
    let both = structures("--bands \"2800 (br)\" --structure CCN.Cl");
    assert_eq!((&both[0]["verdict"], &both[0]["shown"]), (&json!("consistent"), &json!(["AMINE-SALT"])));
    assert_eq!(structures("--bands 500 --structure CCCl")[0]["verdict"], "doubtful");
}

#[test]
fn a_manifest_gives_each_row_its_structure() {
    let bench = bench();
    bench.write("list.csv", "file,SMILES,start\nester.csv,CCOC(C)=O,CCO\nester.csv,C1CC,CCO\nester.csv,,CCO\n");
    let lines = verify(&bench, "--manifest list.csv --format jsonl").exits(1).lines();
    assert_eq!(lines[0]["structures"][0]["verdict"], "consistent");
    assert!(lines[1]["error"]["message"].as_str().unwrap().starts_with("line 3 of the manifest"));
    assert_eq!(lines[2]["error"]["code"], "bad-structure");
    let rows = verify(&bench, "--manifest list.csv --structure-column start --format csv").exits(0).out;
    assert!(rows.lines().nth(1).unwrap().starts_with("ester.csv,,CCO,conflict,-"), "{rows}");
    verify(&bench, "--manifest list.csv --structure-column product").refuses(2, "no `product` column");
}

#[test]
fn a_structure_that_cannot_be_read_is_wrong_usage() {
    let bench = bench();
    verify(&bench, "ester.csv").refuses(2, "`--structure`");
    verify(&bench, "ester.csv --structure C1CC").refuses(2, "ring 1 is never closed");
    verify(&bench, "ester.csv --structure absent.mol").refuses(2, "absent.mol: it cannot be read");
    bench.write("rules.concise", RULES.replace("[#6]Cl", "[#6"));
    verify(&bench, "ester.csv --structure CCO").refuses(1, "CHLORIDE");
}
