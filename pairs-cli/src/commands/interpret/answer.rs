//! All the work for one input, from reading it to the bytes of its result. Workers share one `Job`.

use std::{
    collections::HashMap,
    panic::{AssertUnwindSafe, catch_unwind},
};

use pairs_engine::{Report, Sample, Subject, internal::Tables};
use pairs_spectrum::{ReadOptions, SampleOptions};
use serde::Serialize;

use super::{
    Args, Format,
    inputs::{Content, Input},
    printer::{Answer, Frame},
    runner::Runner,
};
use crate::{
    failure::Outcome,
    input::{Fault, Pick},
    output::one_line,
    render::{sheet, table},
};

/// The CSV columns that come before the groups.
const FACTS: [&str; 8] = ["source", "spectrum", "title", "formula", "medium", "rules", "warnings", "error"];

/// A JSON object, with the place of its spectrum if the file holds several.
#[derive(Serialize)]
struct Placed<T> {
    #[serde(flatten)]
    result: T,
    #[serde(skip_serializing_if = "Option::is_none")]
    spectrum: Option<usize>,
}

#[derive(Serialize)]
struct Refusal<'a> {
    source: &'a str,
    error: &'a Fault,
}

pub(super) struct Job<'a> {
    args: &'a Args,
    runner: &'a Runner,
    tables: Tables,
    /// The groups in the order of the CSV columns.
    columns: Vec<String>,
    subject: Option<Subject<'a>>,
    reading: ReadOptions,
    flags: SampleOptions,
}

impl<'a> Job<'a> {
    pub(super) fn new(args: &'a Args, runner: &'a Runner, tables: Tables, subject: Option<Subject<'a>>) -> Self {
        let mut columns: Vec<_> = tables.groups.iter().map(|group| group.name.clone()).collect();
        columns.sort_unstable();
        Self { args, runner, tables, columns, subject, reading: args.reading.options(), flags: args.sample.options() }
    }

    /// What stands around and between the results.
    pub(super) fn frame(&self, single: bool) -> Outcome<Frame> {
        let (opening, between, closing) = match self.args.format {
            Format::Table => (Vec::new(), "\n\n", ""),
            Format::Json if !single => (b"[".into(), ",", "]\n"),
            Format::Json | Format::Jsonl => (Vec::new(), "", ""),
            Format::Csv => (sheet::text_record(FACTS.into_iter().chain(self.columns.iter().map(|it| &**it)))?, "", ""),
        };
        Ok(Frame { opening, between, closing })
    }

    /// With `--spectrum all`, an input for each spectrum, so that a file's thousands of results are never held at once.
    pub(super) fn split(&self, input: Input) -> Vec<Input> {
        if self.args.reading.pick() != Pick::All {
            return vec![input];
        }
        let Input { source, content } = input;
        match content.and_then(|content| guarded(|| content.read(&self.reading, Pick::All, &self.flags))) {
            Ok((spectra, options)) => {
                let parts = spectra.into_iter().map(|spectrum| Content::Part(Box::new((spectrum, options.clone()))));
                parts.map(|part| Input { source: source.clone(), content: Ok(part) }).collect()
            }
            Err(fault) => vec![Input { source, content: Err(fault) }],
        }
    }

    /// A bad input has an answer too; only bad rules or an unwritable plot fail.
    pub(super) fn answer(&self, Input { source, content }: Input) -> Outcome<Answer> {
        let mut place = None;
        let answer = guarded(|| {
            let (spectra, options) = content?.read(&self.reading, self.args.reading.pick(), &self.flags)?;
            place = spectra[0].0;
            Ok(self.result(&source, place, &spectra[0].1.to_sample(&options)?))
        });
        answer.unwrap_or_else(|fault| self.refusal(&source, place, &fault))
    }

    fn result(&self, source: &str, place: Option<usize>, sample: &Sample) -> Outcome<Answer> {
        let mut report = self.runner.run(sample, self.subject)?;
        self.args.plot.write(sample, report.explanation.as_ref())?;
        report.source = if self.args.format == Format::Table { label(source, place) } else { source.into() };
        let text = match self.args.format {
            Format::Table => table::report(&report, &self.tables, self.args.layout).into_bytes(),
            Format::Csv => self.row(&report, place)?,
            Format::Json | Format::Jsonl => {
                if self.args.layout.alphabetical {
                    report.groups.sort_unstable_by(|a, b| a.name.cmp(&b.name));
                }
                json(&report, place)?
            }
        };
        Ok(Answer { text, complaint: None })
    }

    fn refusal(&self, source: &str, place: Option<usize>, error: &Fault) -> Outcome<Answer> {
        // A bad stream gives no line at all, not even that of a bad input.
        self.runner.verify()?;
        let text = match self.args.format {
            Format::Table => Vec::new(),
            Format::Json | Format::Jsonl => json(Refusal { source, error }, place)?,
            Format::Csv => {
                let facts = [source, &cell(place), "", "", "", "", "", &error.message];
                sheet::text_record(facts.into_iter().chain(self.columns.iter().map(|_| "")))?
            }
        };
        Ok(Answer { text, complaint: Some(format!("error: {}: {error}", label(source, place))) })
    }

    fn row(&self, report: &Report, place: Option<usize>) -> Outcome<Vec<u8>> {
        let facts = [
            report.source.clone(),
            cell(place),
            cell(report.title.as_ref()),
            cell(report.formula.as_ref()),
            cell(report.medium),
            format!("{} {}", report.rules.version, report.rules.hash),
            report.warnings.join(" | "),
            String::new(),
        ];
        let found: HashMap<_, _> = report.groups.iter().map(|group| (&group.name, group.probability)).collect();
        let groups = self.columns.iter().map(|name| match found.get(name) {
            Some(None) => "UNKNOWN".into(),
            known => cell(known.copied().flatten()),
        });
        sheet::text_record(facts.into_iter().chain(groups))
    }
}

/// A bug that one file meets must not cost the rest of the batch.
fn guarded<T>(work: impl FnOnce() -> Result<T, Fault>) -> Result<T, Fault> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(Fault { code: "internal-error", message: "this input met a bug in PAIRS".into() }))
}

fn cell(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

fn label(source: &str, place: Option<usize>) -> String {
    let source = one_line(source);
    place.map(|place| format!("{source}, spectrum {place}")).unwrap_or(source)
}

fn json(result: impl Serialize, spectrum: Option<usize>) -> Outcome<Vec<u8>> {
    // Room for the built-in groups, so that the line is not copied as it grows.
    let mut line = Vec::with_capacity(32 << 10);
    serde_json::to_writer(&mut line, &Placed { result, spectrum })?;
    line.push(b'\n');
    Ok(line)
}
