//! The training loop. The networks train side by side, while the next round of examples is made.

use fastrand::Rng;
use pairs_engine::{InputKind, internal::model::Layers};
use rayon::prelude::*;

use super::{
    architecture,
    examples::{ELEMENTS, Example, Sampler},
    loss::Loss,
    network::Network,
    parameter::Step,
};
use crate::Progress;

const LEARNING_RATE: f32 = 0.007;
const WEIGHT_DECAY: f32 = 0.04;
/// The shares of the run over which the learning rate rises, and over which the weights are averaged.
const WARM_UP: f32 = 0.02;
const AVERAGED: f32 = 0.04;
/// A round has this many batches' worth of spectra.
const ROUND: usize = 16;

/// One network, and how far it has come.
struct Learner {
    network: Network,
    for_curves: bool,
    rng: Rng,
    steps: usize,
}

/// All networks on their way through a run.
pub(super) struct Trainer<'a> {
    learners: Vec<Learner>,
    loss: &'a Loss,
    groups: usize,
    batch: usize,
    /// How many spectra have been drawn, and how many will be.
    drawn: usize,
    total: usize,
    rng: Rng,
    last_round: Vec<Example>,
}

impl<'a> Trainer<'a> {
    pub(super) fn new(loss: &'a Loss, groups: usize, spectra: usize, total: usize, mut rng: Rng) -> Self {
        let learner = |(for_curves, architecture)| {
            let network = Network::new(&architecture, groups + 1 + ELEMENTS.len(), &mut rng);
            Learner { network, for_curves, rng: rng.fork(), steps: 0 }
        };
        let learners = architecture::networks(spectra).into_iter().map(learner).collect();
        // A short run needs its number of steps more than it needs smooth ones.
        let batch = (total / 2000).clamp(16, 128);
        Self { learners, loss, groups, batch, drawn: 0, total, rng, last_round: Vec::new() }
    }

    /// Trains on `sampler`'s spectra until `until` have been drawn in all.
    pub(super) fn run(&mut self, sampler: &Sampler<'_>, until: usize, progress: &dyn Progress) {
        let mut order = sampler.order(self.rng.fork()).take(until.saturating_sub(self.drawn));
        let (rng, size) = (&mut self.rng, ROUND * self.batch);
        let mut next_round = || {
            let draws: Vec<(usize, u64)> = order.by_ref().take(size).map(|item| (item, rng.u64(..))).collect();
            let copies = |&(item, seed): &(usize, u64)| sampler.training(item, &mut Rng::with_seed(seed));
            (draws.len(), draws.par_iter().with_max_len(16).flat_map_iter(copies).collect::<Vec<_>>())
        };
        let (mut count, mut round) = next_round();
        while count > 0 {
            let span = [self.drawn, self.drawn + count].map(|drawn| drawn as f32 / self.total as f32);
            let (learners, loss, batch) = (&mut self.learners, self.loss, self.batch);
            let train = |learner: &mut Learner| learner.train(&round, batch, span, loss);
            let ((), next) = rayon::join(|| learners.par_iter_mut().with_max_len(1).for_each(train), &mut next_round);
            self.drawn += count;
            progress.advance(count);
            // A run's last round may be too short to measure the normalisation on.
            if count == size || self.last_round.is_empty() {
                self.last_round = round;
            }
            (count, round) = next;
        }
    }

    /// The networks for curves and for lists, as they stand. Those that had nothing to train on are left out.
    pub(super) fn export(&self) -> [Vec<Layers>; 2] {
        let export = |learner: &Learner| {
            let examples = learner.own(&self.last_round);
            let batches = examples.chunks_exact(examples.len().clamp(1, 256));
            let inputs = batches.map(|batch| batch.iter().map(|example| &example.input).collect());
            (!examples.is_empty()).then(|| learner.network.export(inputs, self.groups + 1))
        };
        [true, false].map(|for_curves| {
            self.learners.iter().filter(|learner| learner.for_curves == for_curves).filter_map(export).collect()
        })
    }
}

impl Learner {
    fn own<'e>(&self, round: &'e [Example]) -> Vec<&'e Example> {
        round.iter().filter(|example| (example.input.setting.kind == InputKind::Curve) == self.for_curves).collect()
    }

    /// One pass over a round, which takes the run from the share `from` of its length to `to`.
    fn train(&mut self, round: &[Example], batch: usize, [from, to]: [f32; 2], loss: &Loss) {
        let mut examples = self.own(round);
        self.rng.shuffle(&mut examples);
        let steps = (examples.len() + batch / 2) / batch;
        let mut gradient = Vec::new();
        for step in 0..steps {
            let batch = &examples[step * examples.len() / steps..(step + 1) * examples.len() / steps];
            let outputs = self.network.forward(batch.iter().map(|example| &example.input), Some(&mut self.rng));
            gradient.clear();
            for (example, outputs) in batch.iter().zip(outputs.chunks_exact(outputs.len() / batch.len())) {
                gradient.extend(loss.gradient(&example.targets, outputs).map(|slope| slope / batch.len() as f32));
            }
            self.network.backward(&gradient);
            self.steps += 1;
            let stride = (to - from) / steps as f32;
            let done = from + stride * (step as f32 + 0.5);
            let step = Step {
                number: self.steps,
                learning_rate: LEARNING_RATE * (done / WARM_UP).min(1.0) * (1.5 * (1.0 - done)).min(1.0),
                weight_decay: WEIGHT_DECAY,
                averaging: (stride / AVERAGED).min(1.0),
            };
            self.network.parameters().for_each(|parameter| parameter.update(step));
        }
    }
}
