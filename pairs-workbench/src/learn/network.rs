//! A small feed-forward network. It only ever serves as a teacher: nothing of it is kept in the rules.

use fastrand::Rng;
use ndarray::{Array2, Axis, Zip};

use crate::{copies::wobble, logistic::sigmoid};

const WEIGHT_DECAY: f32 = 0.4;
/// The shares of the inputs and of the hidden values that each step of training leaves out.
const INPUT_DROPOUT: f32 = 0.2;
const HIDDEN_DROPOUT: f32 = 0.1;

/// A row for each example: what the network sees, and what is added to its log-odds.
pub(super) struct Batch {
    pub(super) inputs: Array2<f32>,
    pub(super) offsets: Array2<f32>,
}

/// Numbers that AdamW adjusts, with its two running means of their gradient.
struct Parameters {
    values: Array2<f32>,
    mean: Array2<f32>,
    mean_square: Array2<f32>,
}

impl Parameters {
    fn new(values: Array2<f32>) -> Self {
        Self { mean: Array2::zeros(values.dim()), mean_square: Array2::zeros(values.dim()), values }
    }

    fn descend(&mut self, gradient: &Array2<f32>, rate: f32, decay: f32) {
        Zip::from(&mut self.values).and(&mut self.mean).and(&mut self.mean_square).and(gradient).for_each(
            |value, mean, square, &gradient| {
                // The tiny constants keep the means out of the subnormal range, where arithmetic is very slow.
                *mean = 0.9 * *mean + 0.1 * gradient + 1e-20;
                *square = 0.99 * *square + 0.01 * (gradient * gradient + 1e-20);
                *value -= rate * (*mean / (square.sqrt() + 1e-8) + decay * *value);
            },
        );
    }
}

pub(super) struct Network {
    /// Weights and biases of each layer.
    layers: Vec<(Parameters, Parameters)>,
}

/// Zeroes a random share of the values and scales the rest to make up.
fn drop_out(values: &mut Array2<f32>, share: f32, rng: &mut Rng) {
    let mut dice = vec![0; values.len()];
    rng.fill(&mut dice);
    let (below, scale) = ((share * 256.0) as u8, 1.0 / (1.0 - share));
    if let Some(values) = values.as_slice_mut() {
        values.iter_mut().zip(dice).for_each(|(value, die)| *value *= if die < below { 0.0 } else { scale });
    }
}

impl Network {
    /// A network with these layer sizes, whose outputs start at `priors` (in log-odds).
    pub(super) fn new(sizes: &[usize], priors: &[f32], rng: &mut Rng) -> Self {
        let mut layers: Vec<_> = sizes
            .windows(2)
            .map(|pair| {
                let weights =
                    Array2::from_shape_simple_fn((pair[0], pair[1]), || wobble(rng, (1.0 / pair[0] as f32).sqrt()));
                (Parameters::new(weights), Parameters::new(Array2::zeros((1, pair[1]))))
            })
            .collect();
        if let Some((_, biases)) = layers.last_mut() {
            biases.values.iter_mut().zip(priors).for_each(|(bias, &prior)| *bias = prior);
        }
        Self { layers }
    }

    /// The log-odds of each output, a row for each example.
    pub(super) fn predict(&self, Batch { inputs: mut values, offsets }: Batch) -> Array2<f32> {
        for (depth, (weights, biases)) in self.layers.iter().enumerate() {
            if depth > 0 {
                values.mapv_inplace(|value| value.max(0.0));
            }
            values = values.dot(&weights.values) + &biases.values;
        }
        values + offsets
    }

    /// One step of descent on the cross-entropy of a batch, in which each output's positives weigh its `miss_costs`.
    pub(super) fn train(
        &mut self,
        Batch { inputs: mut values, offsets }: Batch,
        targets: &Array2<f32>,
        miss_costs: &[f32],
        rate: f32,
        rng: &mut Rng,
    ) {
        let mut seen = Vec::new();
        for (depth, (weights, biases)) in self.layers.iter().enumerate() {
            if depth > 0 {
                values.mapv_inplace(|value| value.max(0.0));
            }
            drop_out(&mut values, if depth == 0 { INPUT_DROPOUT } else { HIDDEN_DROPOUT }, rng);
            let next = values.dot(&weights.values) + &biases.values;
            seen.push(std::mem::replace(&mut values, next));
        }
        values += &offsets;
        let mut error =
            Zip::from(&values).and(targets).and_broadcast(miss_costs).map_collect(|&log_odds, &target, &cost| {
                (sigmoid(log_odds.clamp(-20.0, 20.0)) - target) * if target > 0.0 { cost } else { 1.0 }
            });
        for (depth, ((weights, biases), input)) in self.layers.iter_mut().zip(seen).enumerate().rev() {
            let gradient = input.t().dot(&error);
            biases.descend(&error.sum_axis(Axis(0)).insert_axis(Axis(0)), rate, 0.0);
            if depth > 0 {
                error = error.dot(&weights.values.t());
                Zip::from(&mut error)
                    .and(&input)
                    .for_each(|error, &input| *error *= if input > 0.0 { 1.0 / (1.0 - HIDDEN_DROPOUT) } else { 0.0 });
            }
            weights.descend(&gradient, rate, WEIGHT_DECAY);
        }
    }
}
