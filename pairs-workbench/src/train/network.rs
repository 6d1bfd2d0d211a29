//! A network in training: its forward and backward passes, and its export to the engine's layers.

use fastrand::Rng;
use pairs_engine::internal::model::{self as engine, BINS, CHANNELS, CONTEXT, Input, Layers};

use super::{
    activation::{BatchNorm, drop_out, drop_out_gradient, pool, pool_gradient},
    architecture::Architecture,
    convolution::Convolution,
    dense::Dense,
    parameter::Parameter,
};
use crate::augment::approx_normal;

#[derive(Clone)]
enum Layer {
    Convolution(Convolution),
    Dense(Dense),
    BatchNorm(BatchNorm),
    Pool { channels: usize },
    Dropout { rate: f32 },
}

#[derive(Clone)]
pub(super) struct Network {
    layers: Vec<Layer>,
    /// The last batch's input to each layer, then its output.
    activations: Vec<Vec<f32>>,
    context: Vec<f32>,
    /// Kept only to spare allocations.
    gradients: [Vec<f32>; 2],
}

pub(super) fn initial_weights(inputs: usize, outputs: usize, rng: &mut Rng) -> Parameter {
    let spread = (inputs as f32).sqrt().recip();
    Parameter::weights((0..inputs * outputs).map(|_| approx_normal(rng, spread)).collect())
}

impl Network {
    pub(super) fn new(architecture: &Architecture, outputs: usize, rng: &mut Rng) -> Self {
        let (mut layers, mut places, mut channels) = (Vec::new(), BINS, CHANNELS);
        for &(shape, size) in &architecture.convolutions {
            layers.push(Layer::Convolution(Convolution::new(shape, places, channels, size, rng)));
            layers.push(Layer::BatchNorm(BatchNorm::new(size)));
            (places, channels) = (places / shape.stride, size);
            if shape.pooled {
                layers.push(Layer::Pool { channels });
                places /= 2;
            }
        }
        let mut inputs = places * channels;
        for (at, &size) in architecture.hidden.iter().enumerate() {
            // A band reaches the first dense layer through few values, so fewer of those are dropped.
            layers.push(Layer::Dropout { rate: architecture.dropout * if at == 0 { 0.5 } else { 1.0 } });
            layers.push(Layer::Dense(Dense::new(initial_weights(inputs + CONTEXT, size, rng), size)));
            layers.push(Layer::BatchNorm(BatchNorm::new(size)));
            inputs = size;
        }
        // The last layer starts at zero, so that training starts from the rules' own answer.
        layers.push(Layer::Dropout { rate: architecture.dropout });
        layers.push(Layer::Dense(Dense::new(Parameter::weights(vec![0.0; (inputs + CONTEXT) * outputs]), outputs)));
        let activations = vec![Vec::new(); layers.len() + 1];
        Self { layers, activations, context: Vec::new(), gradients: Default::default() }
    }

    /// A row of outputs for each input. Without `dropout`, nothing is dropped.
    pub(super) fn forward<'a>(
        &mut self,
        batch: impl Iterator<Item = &'a Input>,
        mut dropout: Option<&mut Rng>,
    ) -> &[f32] {
        self.activations[0].clear();
        self.context.clear();
        for input in batch {
            self.activations[0].extend_from_slice(&input.signal);
            self.context.extend_from_slice(&input.context);
        }
        for (at, layer) in self.layers.iter_mut().enumerate() {
            let (before, after) = self.activations.split_at_mut(at + 1);
            let (input, output) = (&before[at], &mut after[0]);
            match (layer, &mut dropout) {
                (Layer::Convolution(layer), _) => layer.forward(input, output),
                (Layer::Dense(layer), _) => layer.forward(input, &self.context, output),
                (Layer::BatchNorm(layer), _) => layer.forward(input, output),
                (Layer::Pool { channels }, _) => pool(input, *channels, output),
                (Layer::Dropout { rate }, Some(rng)) => drop_out(input, *rate, rng, output),
                (Layer::Dropout { .. }, None) => output.clone_from(input),
            }
        }
        &self.activations[self.layers.len()]
    }

    /// Sets every parameter's gradient from that of the outputs of the last forward pass, which had dropout.
    pub(super) fn backward(&mut self, of_outputs: &[f32]) {
        let [gradient, next] = &mut self.gradients;
        of_outputs.clone_into(gradient);
        for (at, layer) in self.layers.iter_mut().enumerate().rev() {
            let (input, output) = (&self.activations[at], &self.activations[at + 1]);
            match layer {
                Layer::Convolution(layer) => {
                    layer.weight_gradient(input, gradient);
                    if at > 0 {
                        layer.input_gradient(gradient, next);
                        std::mem::swap(gradient, next);
                    }
                }
                Layer::Dense(layer) => {
                    layer.weight_gradient(input, &self.context, gradient);
                    layer.input_gradient(gradient, next);
                    std::mem::swap(gradient, next);
                }
                Layer::Pool { channels } => {
                    pool_gradient(input, *channels, gradient, next);
                    std::mem::swap(gradient, next);
                }
                Layer::BatchNorm(layer) => layer.backward(input, output, gradient),
                Layer::Dropout { rate } => drop_out_gradient(output, *rate, gradient),
            }
        }
    }

    pub(super) fn parameters(&mut self) -> impl Iterator<Item = &mut Parameter> {
        self.layers.iter_mut().flat_map(|layer| match layer {
            Layer::Convolution(layer) => vec![&mut layer.weights],
            Layer::Dense(layer) => vec![&mut layer.weights, &mut layer.bias],
            Layer::BatchNorm(layer) => vec![&mut layer.gain, &mut layer.bias],
            Layer::Pool { .. } | Layer::Dropout { .. } => Vec::new(),
        })
    }

    /// The averaged weights, with the normalisation that `batches` call for folded in, and the first `kept` outputs.
    pub(super) fn export<'a>(&self, batches: impl Iterator<Item = Vec<&'a Input>>, kept: usize) -> Layers {
        let mut network = self.clone();
        network.parameters().for_each(|parameter| parameter.values.clone_from(&parameter.average));
        for layer in &mut network.layers {
            if let Layer::BatchNorm(layer) = layer {
                layer.forget();
            }
        }
        for batch in batches {
            network.forward(batch.into_iter(), None);
        }
        let scaled = |weights: &Parameter, factors: &[f32]| {
            weights.values.iter().zip(factors.iter().cycle()).map(|(weight, factor)| weight * factor).collect()
        };
        let mut layers = Layers { convolutions: Vec::new(), dense: Vec::new() };
        for (at, layer) in network.layers.iter().enumerate() {
            match (layer, network.layers.get(at + 1)) {
                (Layer::Convolution(layer), Some(Layer::BatchNorm(norm))) => {
                    let (factors, bias) = norm.folded();
                    let weights = scaled(&layer.weights, &factors);
                    layers.convolutions.push(engine::Convolution { shape: layer.shape, weights, bias });
                }
                (Layer::Dense(layer), Some(Layer::BatchNorm(norm))) => {
                    let (factors, addends) = norm.folded();
                    let own: Vec<f32> = scaled(&layer.bias, &factors);
                    let bias = own.iter().zip(addends).map(|(own, addend)| own + addend).collect();
                    layers.dense.push(engine::Dense { weights: scaled(&layer.weights, &factors), bias });
                }
                (Layer::Dense(Dense { weights, bias, .. }), _) => {
                    let rows = weights.values.chunks_exact(bias.values.len());
                    let weights = rows.flat_map(|row| &row[..kept]).copied().collect();
                    layers.dense.push(engine::Dense { weights, bias: bias.values[..kept].to_vec() });
                }
                _ => {}
            }
        }
        layers
    }
}

#[cfg(test)]
mod tests {
    use pairs_engine::{
        Intensity, Peak, Sample, Wavenumber, Width,
        internal::model::{Calibration, ConvolutionShape, ModelParts, Setting},
    };

    use super::*;

    /// A network with every sort of layer and no weight at zero, and a batch for it.
    fn small() -> (Network, Vec<Sample>) {
        let mut rng = Rng::with_seed(1);
        let shape = |width, stride, pooled| (ConvolutionShape { width, stride, pooled }, 16);
        let convolutions = vec![shape(8, 4, false), shape(4, 2, true)];
        let mut network = Network::new(&Architecture { convolutions, hidden: vec![12], dropout: 0.25 }, 2, &mut rng);
        for parameter in network.parameters() {
            parameter.values.iter_mut().for_each(|value| *value += approx_normal(&mut rng, 0.1));
            parameter.average.clone_from(&parameter.values);
        }
        let mut peak = || {
            let position = Wavenumber::new(rng.u16(480..3840).into()).unwrap();
            Peak::new(position, Intensity::new(rng.u8(1..11)).unwrap(), [Width::Sharp, Width::Broad][rng.usize(..2)])
        };
        (network, (0..5).map(|_| Sample::from_peaks((0..200).map(|_| peak()).collect())).collect())
    }

    #[test]
    fn gradients_match_finite_differences() {
        let (mut network, samples) = small();
        let inputs: Vec<Input> = samples.iter().map(Input::new).collect();
        let slopes: Vec<f32> = (0..10).map(|at| (at as f32).sin()).collect();
        let loss = |network: &mut Network| -> f32 {
            let outputs = network.forward(inputs.iter(), Some(&mut Rng::with_seed(2)));
            outputs.iter().zip(&slopes).map(|(output, slope)| output * slope).sum()
        };
        loss(&mut network);
        network.backward(&slopes);
        let gradients: Vec<Vec<f32>> = network.parameters().map(|parameter| parameter.gradient.clone()).collect();
        for (at, gradient) in gradients.iter().enumerate() {
            // Along the gradient, the loss must rise by the gradient's length.
            let length = gradient.iter().map(|slope| slope * slope).sum::<f32>().sqrt();
            let moved = |distance: f32| {
                let mut network = network.clone();
                let values = &mut network.parameters().nth(at).unwrap().values;
                values.iter_mut().zip(gradient).for_each(|(value, slope)| *value += distance * slope / length);
                loss(&mut network)
            };
            // A long step can cross a rectifier's bend, and a short one is lost in rounding.
            let rises = [1e-3, 1e-4].map(|step| (moved(step) - moved(-step)) / (2.0 * step));
            let is_close = |rise: &f32| (rise - length).abs() < 0.03 * length + 2e-3;
            assert!(rises.iter().any(is_close), "parameter {at}: {rises:?} against {length}");
        }
    }

    #[test]
    fn the_engine_gives_what_the_exported_network_gave() {
        let (mut network, samples) = small();
        let inputs: Vec<Input> = samples.iter().map(Input::new).collect();
        let parts = ModelParts {
            groups: vec!["X".into()],
            calibrations: vec![Some(Calibration { slope: 1.0, intercept: 0.0 }); Setting::ALL.len()],
            for_curves: Vec::new(),
            for_lists: vec![network.export([inputs.iter().collect()].into_iter(), 2)],
        };
        let model = parts.build().unwrap();
        for (sample, outputs) in samples.iter().zip(network.forward(inputs.iter(), None).chunks(2)) {
            let output = model.evaluate(sample).log_factor(0).unwrap();
            assert!((output - f64::from(outputs[0])).abs() < 0.02, "{output} against {}", outputs[0]);
        }
    }
}
