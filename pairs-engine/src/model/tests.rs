use proptest::{prelude::*, test_runner::RngSeed};
use xxhash_rust::xxh3::xxh3_64;

use super::{
    input::{BINS, CHANNELS, CONTEXT},
    parts::{Convolution, ConvolutionShape, Dense, Layers, ModelParts},
    *,
};
use crate::{Curve, Intensity, Peak, Wavenumber, Width};

fn peaks(positions: &[u16]) -> Vec<Peak> {
    let peak = |&position: &u16| Peak::new(Wavenumber::new(position.into()).unwrap(), Intensity::STRONG, Width::Sharp);
    positions.iter().map(peak).collect()
}

fn example() -> Model {
    let groups = [("NITRILE", Range::new(2270, 2210), 20.0, 0.5), ("CARBONYL", Range::new(1800, 1650), 8.0, 0.1)];
    Model::example(&groups, &[InputKind::Curve, InputKind::PeakList]).unwrap()
}

/// A model with every sort of layer, and weights that follow no pattern.
fn scrambled() -> Model {
    let numbers = |count: usize| (0..count).map(|at| (at * 7919 % 201) as f32 / 1000.0 - 0.1).collect::<Vec<_>>();
    let shape = ConvolutionShape { width: 10, stride: 8, pooled: true };
    let layers = Layers {
        convolutions: vec![Convolution { shape, weights: numbers(10 * CHANNELS * 16), bias: numbers(16) }],
        dense: [(38 * 16, 5), (5, 2)]
            .map(|(inputs, size)| Dense { weights: numbers((inputs + CONTEXT) * size), bias: numbers(size) })
            .into(),
    };
    let calibrations = vec![Some(Calibration { slope: 0.9, intercept: 0.1 }); Setting::ALL.len()];
    ModelParts { groups: vec!["X".into()], calibrations, for_curves: Vec::new(), for_lists: vec![layers] }
        .build()
        .unwrap()
}

#[test]
fn factors_follow_the_bands_where_the_model_has_a_say() {
    let model = example();
    let evaluation = model.evaluate(&Sample::from_peaks(peaks(&[2950, 2240])));
    assert!((evaluation.log_factor(0).unwrap().exp() - 20.0).abs() < 1e-3);
    assert!((evaluation.log_factor(1).unwrap().exp() - 0.1).abs() < 1e-3);
    assert_eq!(evaluation.log_factor(2), None);
    assert_eq!(model.evaluate(&Sample::from_bands(peaks(&[2240]))).log_factor(0), None);
}

/// A model for lists whose networks each give one number, whatever the input.
fn constant(outputs: &[f32]) -> Result<Model, ModelError> {
    let network = |&output: &f32| Layers {
        convolutions: Vec::new(),
        dense: vec![Dense { weights: vec![0.0; (BINS * CHANNELS + CONTEXT) * 2], bias: vec![output, 0.0] }],
    };
    let calibrations = vec![Some(Calibration { slope: 1.0, intercept: 0.0 }); Setting::ALL.len()];
    let for_lists = outputs.iter().map(network).collect();
    ModelParts { groups: vec!["X".into()], calibrations, for_curves: Vec::new(), for_lists }.build()
}

#[test]
fn several_networks_are_averaged() {
    let log_factor = |outputs| constant(outputs).unwrap().evaluate(&Sample::from_peaks(peaks(&[1700]))).log_factor(0);
    assert_eq!([log_factor(&[1.0, -4.0, 9.0]), log_factor(&[])], [Some(2.0), None]);
    assert_eq!(constant(&[0.0; 9]), Err(ModelError::Damaged("it has too many networks")));
}

#[test]
fn regions_hold_the_band_that_moved_the_output() {
    let regions = example().regions_by_output(&Sample::from_peaks(peaks(&[2950, 2240, 1100])));
    assert!(matches!(regions[0][..], [region] if region.contains(2240) && region.high() - region.low() < 150));
    assert_eq!(regions[1], []);
}

#[test]
fn only_a_curve_can_be_unfamiliar() {
    let curve = |at| Sample::from_curve(Curve::new(vec![0.0; Curve::POINTS]).unwrap(), peaks(at));
    assert!(example().evaluate(&curve(&[])).is_unfamiliar());
    assert!(!example().evaluate(&curve(&[1700])).is_unfamiliar());
    assert!(!example().evaluate(&Sample::from_peaks(Vec::new())).is_unfamiliar());
}

#[test]
fn what_was_not_measured_does_not_count() {
    let mut sample = Sample::from_peaks(peaks(&[2240]));
    sample.measured = Some(vec![Range::new(2000, 600)]);
    assert!(example().evaluate(&sample).log_factor(0).unwrap() < 0.0);
}

#[test]
fn the_answer_is_the_same_to_the_bit_on_any_processor_and_for_any_order_of_peaks() {
    let mut sample = Sample::from_peaks(peaks(&[100, 8000, 3300, 1741, 1738, 1240, 500, 3820]));
    sample.formula = Some("C9H10ClNO2".parse().unwrap());
    let answer = scrambled().evaluate(&sample).log_factor(0).unwrap();
    assert_eq!(answer as f32, -0.158_718_76);
    sample.peaks.reverse();
    assert_eq!(scrambled().evaluate(&sample).log_factor(0), Some(answer));
}

#[test]
fn each_fault_of_a_file_has_its_error() {
    let bytes = scrambled().as_bytes().to_vec();
    let altered = |at: usize| {
        let mut bytes = bytes.clone();
        bytes[at] ^= 1;
        Model::from_bytes(&bytes).unwrap_err()
    };
    assert_eq!(altered(0), ModelError::NotAModel);
    assert_eq!(altered(8), ModelError::Version(3));
    assert!(matches!(altered(5000), ModelError::Damaged(_)));
    assert!((0..bytes.len()).all(|length| Model::from_bytes(&bytes[..length]).is_err()));
    let huge = [bytes, vec![0; Model::MAX_BYTES]].concat();
    assert_eq!(Model::from_bytes(&huge), Err(ModelError::TooLarge(huge.len())));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_forged_file_is_refused_or_gives_finite_answers(edits in prop::collection::vec((10..160_usize, any::<u8>()), 1..4)) {
        let mut bytes = scrambled().as_bytes().to_vec();
        bytes.truncate(bytes.len() - 8);
        edits.into_iter().for_each(|(at, byte)| bytes[at] = byte);
        bytes.extend(xxh3_64(&bytes).to_le_bytes());
        if let Ok(model) = Model::from_bytes(&bytes) {
            let factor = model.evaluate(&Sample::from_peaks(peaks(&[1700]))).log_factor(0);
            prop_assert!(factor.is_none_or(f64::is_finite));
        }
    }
}
