//! The route that takes many spectra, where a bad one does not fail the rest.

use std::sync::Arc;

use axum::extract::State;
use pairs_engine::RuleSet;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use utoipa::ToSchema;

use super::{Answer, JSON, Shared, json, work};
use crate::{
    decode::{Posted, Upload},
    fields::{Fields, File, Shape, from_json},
    job::{Interpretation, Job, UNNAMED, sample_options},
    limits,
    problem::{Problem, shortened},
    rules::Version,
    workers::{Deadline, Lane},
};

/// The answer to a batch.
#[derive(Serialize, ToSchema)]
struct BatchResults {
    /// One entry for each item and then for each uploaded file, in order. With `spectrum: all`, one for each spectrum.
    #[schema(value_type = Vec<BatchResult>)]
    results: Vec<Box<RawValue>>,
}

/// The result for one spectrum, or why there is none.
#[derive(Serialize, ToSchema)]
#[serde(untagged)]
enum BatchResult {
    Done(Box<Interpretation>),
    Failed {
        /// The name of the input.
        source: String,
        error: ItemError,
        /// The place of the spectrum from 1, if the input holds several.
        #[serde(skip_serializing_if = "Option::is_none")]
        spectrum: Option<usize>,
    },
}

/// Why one item was refused.
#[derive(Serialize, ToSchema)]
struct ItemError {
    /// A stable name for the kind of fault, as in a problem document.
    code: &'static str,
    /// What is wrong, for a person to read.
    message: String,
    /// The item's field at fault, if one is.
    #[serde(skip_serializing_if = "Option::is_none")]
    field: Option<String>,
}

/// Interpret many spectra
///
/// A bad item gets an `error` in its place, and the others still run. All are run on the same version of the rules.
#[utoipa::path(post, path = "/v1/batch", responses(
    (status = OK, description = "A result or an error for each item", body = BatchResults)
))]
pub(crate) async fn batch(State(app): Shared, posted: Posted) -> Answer {
    work(&app, Lane::Heavy, JSON, |version, deadline| json(&run(posted, version, deadline)?)).await
}

fn run(posted: Posted, version: &Version, deadline: Deadline) -> Result<BatchResults, Problem> {
    let (mut options, uploads) = posted.decode(Shape::Batch)?;
    let items = match options.items.take() {
        None if uploads.is_empty() => {
            return Err(Problem::field("missing-field", "items", "there is no spectrum: send `items` or files"));
        }
        items => items.map(|items| items.0).unwrap_or_default(),
    };
    sample_options(&options)?;
    let rules = version.choose(options.overlay.as_deref(), options.no_learned == Some(true))?;
    let mut batch = Batch { options, version, rules, deadline, results: Vec::new(), bytes: 0 };
    batch.reserve(items.len() + uploads.len())?;
    for item in items {
        batch.add(source_of(&item), from_json(item.get().as_bytes(), Shape::Spectrum))?;
    }
    for Upload { name, bytes } in uploads {
        batch.add(name.clone(), Ok(Fields { file: Some(File(bytes)), source: name, ..Fields::default() }))?;
    }
    Ok(BatchResults { results: batch.results })
}

/// An item's name, which can often be read when the rest of it cannot.
fn source_of(item: &RawValue) -> Option<String> {
    #[derive(Deserialize)]
    struct Named {
        source: String,
    }
    serde_json::from_str::<Named>(item.get()).ok().map(|named| named.source)
}

struct Batch<'a> {
    options: Fields,
    version: &'a Version,
    rules: Arc<RuleSet>,
    deadline: Deadline,
    results: Vec<Box<RawValue>>,
    bytes: usize,
}

impl Batch<'_> {
    fn reserve(&self, more: usize) -> Result<(), Problem> {
        if self.results.len() + more > limits::BATCH_ITEMS {
            return Err(
                Problem::too_large(format!("the batch holds more than {} spectra", limits::BATCH_ITEMS)).at("items")
            );
        }
        Ok(())
    }

    /// An error here is the whole batch's. An item's own goes among the results.
    fn add(&mut self, source: Option<String>, fields: Result<Fields, Problem>) -> Result<(), Problem> {
        let prepared = fields.and_then(|fields| {
            let rules = self.rules_for(&fields)?;
            let job = Job::new(fields.or(&self.options))?;
            Ok((job.chosen()?, job, rules))
        });
        match prepared {
            Err(problem) => self.push(source.map_or_else(|| UNNAMED.to_owned(), shortened), None, Err(problem)),
            Ok((mut chosen, job, rules)) => {
                self.reserve(chosen.len())?;
                chosen.try_for_each(|at| {
                    let outcome = job.sample(at).and_then(|sample| job.report(at, &sample, &rules));
                    self.push(job.source.clone(), job.place(at), outcome)
                })
            }
        }
    }

    fn rules_for(&self, item: &Fields) -> Result<Arc<RuleSet>, Problem> {
        if item.overlay.is_none() && item.no_learned.is_none() {
            return Ok(self.rules.clone());
        }
        let overlay = item.overlay.as_deref().or(self.options.overlay.as_deref());
        self.version.choose(overlay, item.no_learned.or(self.options.no_learned) == Some(true))
    }

    fn push(
        &mut self,
        source: String,
        spectrum: Option<usize>,
        outcome: Result<Interpretation, Problem>,
    ) -> Result<(), Problem> {
        self.reserve(1)?;
        let result = match outcome {
            Ok(report) => BatchResult::Done(Box::new(report)),
            Err(Problem { code, detail, field, .. }) => {
                BatchResult::Failed { source, error: ItemError { code, message: detail, field }, spectrum }
            }
        };
        let result = serde_json::value::to_raw_value(&result).map_err(Problem::internal)?;
        self.bytes += result.get().len();
        if self.bytes > limits::BATCH_ANSWER_BYTES {
            let limit = limits::BATCH_ANSWER_BYTES / limits::MIB;
            let detail = format!("the answer would be larger than {limit} MiB: send fewer items, or explain less");
            return Err(Problem::too_large(detail).at("items"));
        }
        self.results.push(result);
        self.deadline.check()
    }
}
