//! The rows that numbers are tuned on, and which of the numbers each row's answers rest on.

use pairs_engine::{
    InputKind, Sample,
    internal::{Command, GroupId, Instruction, Stepper, Tables, Tree},
};

use crate::{copies, dataset::Labelled};

pub(super) struct Row {
    pub(super) sample: Sample,
    pub(super) groups: Vec<GroupId>,
    pub(super) weight: f32,
}

/// What a run of the rules made of one row.
pub(super) struct Trace {
    /// The sites that its groups' probabilities rest on, in order of their numbers.
    pub(super) fired: Vec<u32>,
    pub(super) log_odds: Vec<f32>,
}

/// A spectrum as it is, altered, and as lists, with and without its formula.
pub(super) fn rows_of(item: &Labelled, at: usize, tables: &Tables) -> Vec<Row> {
    let rng = &mut copies::generator(0, at, 0);
    let (original, vapor) = (&item.sample, copies::is_vapor(&item.sample));
    let mut samples = vec![(original.clone(), 0.3), (copies::altered(original, rng), 0.3)];
    if original.kind == InputKind::Curve {
        samples.push((copies::peak_list(&samples[1].0, rng), 0.2));
    }
    if original.kind != InputKind::BandList && !vapor {
        samples.extend([(copies::band_list(original, rng), 0.1), (copies::band_list(&samples[1].0, rng), 0.1)]);
    }
    let groups: Vec<GroupId> = item.groups.iter().filter_map(|name| tables.find_group(name)).collect();
    samples
        .into_iter()
        .map(|(mut sample, weight)| {
            sample.formula.take_if(|_| rng.f32() < 0.6);
            // Vapour spectra outnumber the others in libraries, and are rare on the bench.
            Row { sample, groups: groups.clone(), weight: if vapor { 0.7 * weight } else { 1.3 * weight } }
        })
        .collect()
}

pub(super) fn trace(tables: &Tables, trees: &[Tree], numbers: &[Vec<Option<u32>>], sample: &Sample) -> Trace {
    let mut fired: Vec<(GroupId, u32)> = Vec::new();
    let mut touched = vec![false; tables.groups.len()];
    let mut stepper = Stepper::new(tables, trees, sample);
    while let Some(step) = stepper.peek() {
        let (Some(Instruction::Command { command, .. }), Some(at)) = (step.instruction(), step.at) else {
            stepper.advance();
            continue;
        };
        let plain = command.target().filter(|_| !matches!(command, Command::MultiplyOdds(..)));
        let before = plain.map(|group| stepper.state().probability(group));
        stepper.advance();
        let Some(group) = command.target() else { continue };
        // After arithmetic, a probability no longer follows from the odds before it.
        if plain.is_some() && touched[group.0 as usize] && before != Some(stepper.state().probability(group)) {
            fired.retain(|&(other, _)| other != group);
        }
        touched[group.0 as usize] = true;
        fired.extend(numbers[step.tree_number][at].map(|number| (group, number)));
    }
    let log_odds = (0..tables.groups.len() as u32).map(|group| stepper.state().log_odds(GroupId(group)) as f32);
    Trace { fired: fired.into_iter().map(|(_, number)| number).collect(), log_odds: log_odds.collect() }
}
