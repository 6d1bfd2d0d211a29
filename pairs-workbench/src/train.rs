//! Fits a model to labelled spectra, as a correction to the rules that run before it.

mod activation;
mod architecture;
mod calibrate;
mod convolution;
mod dense;
mod examples;
mod fit;
mod line_search;
mod loss;
mod network;
mod parameter;
mod rule_file;

use fastrand::Rng;
use pairs_engine::{
    InputKind, RuleSet,
    internal::{
        GroupId, Model,
        model::{Calibration, Layers, ModelParts, Setting},
    },
};
use rayon::prelude::*;

use self::{
    calibrate::Prediction,
    examples::{Example, Sampler},
    fit::Trainer,
    loss::Loss,
};
use crate::{Dataset, Error, Progress, augment, dataset::Labelled, labels::choose_groups};

/// The share of the run after which the model is judged on the held-out compounds, which then join the rest.
/// A later point judges it better, and leaves less time to learn from those compounds.
const JUDGED_AT: f64 = 0.3;
const DEFAULT_EPOCHS: usize = 100;
/// By default a small dataset gets more epochs, so that it is drawn from this many times.
const LEAST_DRAWS: usize = 60_000;

/// What [`train`] fits, and for how long.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TrainOptions {
    /// The groups to fit, old or new. With none, every label is.
    pub groups: Vec<String>,
    /// How often each spectrum is drawn, on average. By default 100, or more for a small dataset.
    pub epochs: Option<usize>,
    /// The same seed and input give the same model, on any number of cores.
    pub seed: u64,
}

/// A model that [`train`] fitted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trained {
    /// The model file.
    pub model: Vec<u8>,
    /// The CONCISE text that declares it and asks it for evidence.
    pub text: String,
    /// The groups that it was fitted for.
    pub groups: Vec<String>,
    /// For each kind of input, those of the groups on which it has no say, since it did not help on the hold-out.
    pub without_say: Vec<(InputKind, Vec<String>)>,
    /// The labels that were too rare or too common to fit.
    pub left_out: Vec<String>,
}

/// Fits a model on top of `base`. The rule text will look for it beside itself, as `file_name`.
pub fn train(
    base: &RuleSet,
    dataset: &Dataset,
    file_name: &str,
    options: &TrainOptions,
    progress: &dyn Progress,
) -> Result<Trained, Error> {
    let (counts, left_out) = choose_groups(&dataset.spectra, &options.groups)?;
    let names: Vec<String> = counts.keys().cloned().collect();
    let all: Vec<&Labelled> =
        dataset.spectra.iter().filter(|item| names.iter().any(|name| item.label(name).is_some())).collect();
    let rule_file = rule_file::RuleFile::new(base, &counts, all.len(), file_name)?;
    let rules = &rule_file.rules;
    let groups: Vec<GroupId> = names.iter().filter_map(|name| rules.tables().find_group(name)).collect();

    let fold = all.iter().map(|item| item.fold).min();
    let (held_out, rest): (Vec<&Labelled>, Vec<&Labelled>) = all.iter().partition(|item| Some(item.fold) == fold);
    if rest.is_empty() {
        return Err(Error::new("the spectra are of too few different compounds to hold some out and test a model on"));
    }
    let [all, held_out, rest] = [all, held_out, rest].map(|spectra| Sampler::new(rules, &groups, &spectra));
    let output_of = |group: GroupId| groups.iter().position(|&other| other == group);
    let parents = groups.iter().map(|&group| rules.tables().group(group).parent.and_then(output_of)).collect();
    let loss = Loss::new(&all.prevalences(), parents);
    let total = options.epochs.map_or((DEFAULT_EPOCHS * all.len()).max(LEAST_DRAWS), |it| it.saturating_mul(all.len()));

    progress.start("training", total);
    let mut trainer = Trainer::new(&loss, groups.len(), all.len(), total, Rng::with_seed(options.seed));
    trainer.run(&rest, (JUDGED_AT * total as f64) as usize, progress);
    let as_it_is = vec![Some(Calibration { slope: 1.0, intercept: 0.0 }); Setting::ALL.len() * groups.len()];
    let predictions = predict(&build(&names, as_it_is, trainer.export())?, &held_out);
    let calibrations = calibrate::calibrations(&predictions, groups.len(), &loss);
    trainer.run(&all, total, progress);

    let mut networks = trainer.export();
    let unfamiliar_above = calibrate::unfamiliar_above(&predictions, groups.len());
    for strangeness in networks[0].iter_mut().filter_map(|layers| layers.dense.last_mut()?.bias.last_mut()) {
        *strangeness -= unfamiliar_above;
    }
    let without_say = without_say(&names, &calibrations);
    let model = build(&names, calibrations, networks)?.as_bytes().to_vec();
    Ok(Trained { model, text: rule_file.text, groups: names, without_say, left_out })
}

fn build(names: &[String], calibrations: Vec<Option<Calibration>>, networks: [Vec<Layers>; 2]) -> Result<Model, Error> {
    let [for_curves, for_lists] = networks;
    let parts = ModelParts { groups: names.to_vec(), calibrations, for_curves, for_lists };
    parts.build().map_err(|error| Error::new(format!("no model can be written for {} groups: {error}", names.len())))
}

fn predict(model: &Model, spectra: &Sampler<'_>) -> Vec<Prediction> {
    let of_spectrum = |item: usize| {
        let examples = spectra.validation(item, &mut augment::generator(4, item, 0));
        examples.into_iter().filter_map(move |Example { input, has_formula, targets }| {
            Some(Prediction {
                setting: input.setting,
                is_original: input.setting.kind == spectra.kind(item),
                has_formula,
                weight: spectra.weight(item),
                outputs: model.outputs(&input)?,
                targets,
            })
        })
    };
    (0..spectra.len()).into_par_iter().flat_map_iter(of_spectrum).collect()
}

fn without_say(names: &[String], calibrations: &[Option<Calibration>]) -> Vec<(InputKind, Vec<String>)> {
    let of_kind = |kind: InputKind| {
        let is_silent = |group: &usize| {
            [false, true]
                .iter()
                .all(|&vapor| calibrations[Setting { kind, vapor }.index() * names.len() + group].is_none())
        };
        (kind, (0..names.len()).filter(is_silent).map(|group| names[group].clone()).collect())
    };
    [InputKind::Curve, InputKind::PeakList, InputKind::BandList].map(of_kind).into()
}
