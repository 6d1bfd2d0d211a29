//! Every way of running rules gives what Chart IV gives, and explanations add up.

use pairs_engine::{RuleSet, Sample, Subject, internal::*, interpret_stream};
use proptest::prelude::*;

use crate::{chart_iv, generate};

fn program(rules: &RuleSet) -> Vec<Instruction> {
    let tree = |tree: &Tree| {
        [vec![Instruction::Header(Box::new(tree.header.clone()))], tree.body.clone(), vec![Instruction::End]].concat()
    };
    rules.trees().iter().flat_map(tree).chain([Instruction::Complete]).collect()
}

fn probabilities(state: &State<'_>) -> Vec<Option<f64>> {
    (0..state.tables().groups.len() as u32).map(|group| state.probability(GroupId(group))).collect()
}

proptest! {
    #![proptest_config(generate::seeded(600))]

    #[test]
    fn agrees_with_chart_iv(rules in generate::rules(), samples in proptest::collection::vec(generate::sample(), 3)) {
        for sample in &samples {
            let expected = chart_iv::run(rules.tables(), &program(&rules), sample);
            let planned = probabilities(&rules.run(sample));
            for (got, expected) in planned.iter().zip(&expected) {
                prop_assert!(got.zip(*expected).map_or(got == expected, |(a, b)| (a - b).abs() < 1e-8), "{got:?} is not {expected:?}");
            }
            prop_assert_eq!(probabilities(&Stepper::new(rules.tables(), rules.trees(), sample).finish()), planned);
            prop_assert_eq!(interpret_stream(rules.as_bytes(), sample).unwrap(), rules.interpret(sample));
        }
    }

    #[test]
    fn the_parts_of_an_explanation_account_for_the_whole(rules in generate::rules(), sample in generate::sample()) {
        let mut report = rules.explain(&sample, Subject::All).unwrap();
        for group in report.explanation.take().unwrap().groups {
            let Some(probability) = group.probability else {
                prop_assert!(group.hidden_by.is_some());
                continue;
            };
            let parts = group.evidence.iter().map(|it| (it.change, it.factor)).chain(group.small_effects.map(|it| (it.change, it.factor)));
            let (changes, factors): (Vec<f64>, Vec<Option<f64>>) = parts.unzip();
            prop_assert!((group.start + changes.iter().sum::<f64>() - probability).abs() < 1e-5);
            if let Some(factor) = factors.into_iter().product::<Option<f64>>() {
                let odds = group.start / (1.0 - group.start) * factor;
                prop_assert!((odds / (1.0 + odds) - probability).abs() < 1e-5);
            }
        }
        prop_assert_eq!(report, rules.interpret(&sample));
    }
}

#[test]
fn blocks_nest_to_the_limit_and_no_further() {
    let nested = |depth: usize| {
        let mut body = vec![generate::instruction(Command::Adjust(GroupId(0), Operation::Set, Operand::Value(0.5)))];
        for _ in 0..depth {
            body = generate::query(Condition::Ask(Question::FormulaKnown), Vec::new(), Some(body));
        }
        RuleSet::from_parts(generate::tables(), vec![Tree { header: Header::default(), body }])
    };
    let report = interpret_stream(nested(MAX_NESTING).unwrap().as_bytes(), &Sample::from_peaks(Vec::new())).unwrap();
    assert_eq!(report.group("G0").unwrap().probability, Some(0.5));
    assert!(nested(MAX_NESTING + 1).is_err());
}
