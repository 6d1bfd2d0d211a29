//! From the fields of a request to samples and their reports.

use pairs_engine::{Origin, Peak, Range, Report, RuleSet, Sample, Subject};
use pairs_spectrum::{Data, FormulaChoice, ReadOptions, SampleOptions, Spectrum};
use serde::Serialize;
use utoipa::ToSchema;

use crate::{
    fields::{Explain, Fields, Which},
    problem::{Problem, shortened},
};

/// The `source` of an input that came without a name.
pub(crate) const UNNAMED: &str = "request";

/// The result for one spectrum.
#[derive(Serialize, ToSchema)]
pub(crate) struct Interpretation {
    #[serde(flatten)]
    pub(crate) report: Report,
    /// The place of the spectrum from 1, if the input holds several.
    #[serde(skip_serializing_if = "Option::is_none")]
    spectrum: Option<usize>,
}

/// One input, read, with what was asked about it.
pub(crate) struct Job {
    pub(crate) spectra: Vec<Spectrum>,
    pub(crate) source: String,
    /// The field that the input came in.
    field: &'static str,
    which: Option<Which>,
    options: SampleOptions,
    edited_peaks: Option<Vec<Peak>>,
    measured: Option<Vec<Range>>,
    explain: Explain,
}

impl Job {
    pub(crate) fn new(mut fields: Fields) -> Result<Self, Problem> {
        let options = sample_options(&fields)?;
        let mut edited_peaks = fields.peaks.take().map(|peaks| peaks.0.into_iter().map(Peak::from).collect());
        let (field, mut spectra) = read(&mut fields, &mut edited_peaks)?;
        if let (None, count @ 2..) = (fields.spectrum, spectra.len()) {
            // The command line's words, so that the two results are the same.
            let warning =
                format!("the file holds {count} spectra and this is the first; use `--spectrum N` or `--spectrum all`");
            spectra[0].warnings.insert(0, warning);
        }
        if fields.selection == Some(true) && field != "peaks" && field != "bands" {
            return Err(Problem::conflict("selection", field));
        }
        if fields.measured.as_ref().is_some_and(|ranges| ranges.0.is_empty()) {
            return Err(Problem::invalid("measured", "`measured` holds no range: leave it out if all was measured"));
        }
        Ok(Self {
            spectra,
            source: fields.source.map_or_else(|| if field == "bands" { field } else { UNNAMED }.to_owned(), shortened),
            field,
            which: fields.spectrum,
            options,
            edited_peaks,
            measured: fields.measured.map(|ranges| ranges.0),
            explain: fields.explain.unwrap_or(Explain::Nothing),
        })
    }

    /// The places in [`Self::spectra`] that were asked for.
    pub(crate) fn chosen(&self) -> Result<std::ops::Range<usize>, Problem> {
        let count = self.spectra.len();
        match self.which {
            None => Ok(0..1),
            Some(Which::All) => Ok(0..count),
            Some(Which::Number(number)) if number.get() <= count => Ok(number.get() - 1..number.get()),
            Some(Which::Number(number)) => {
                let detail = format!("there is no spectrum {number}: the file holds {count}");
                Err(Problem::field("no-such-spectrum", "spectrum", detail))
            }
        }
    }

    /// The one place that was asked for.
    pub(crate) fn only(&self) -> Result<usize, Problem> {
        match self.chosen()? {
            chosen if chosen.len() == 1 => Ok(chosen.start),
            _ => Err(Problem::invalid("spectrum", "this route gives one result: send `all` to `/v1/batch`")),
        }
    }

    /// The place of a spectrum from 1, if the input holds several.
    pub(crate) fn place(&self, at: usize) -> Option<usize> {
        (self.spectra.len() > 1).then_some(at + 1)
    }

    pub(crate) fn sample(&self, at: usize) -> Result<Sample, Problem> {
        let sample = self.spectra[at].to_sample(&self.options);
        let mut sample = sample.map_err(|error| Problem::spectrum(self.field, &error))?;
        if let Some(peaks) = &self.edited_peaks {
            if peaks.is_empty() && sample.curve.is_none() {
                return Err(no_peaks());
            }
            sample.peaks.clone_from(peaks);
        }
        if self.measured.is_some() {
            if sample.curve.is_some() {
                return Err(Problem::field(
                    "conflicting-fields",
                    "measured",
                    "a curve shows by itself what was measured",
                ));
            }
            sample.measured.clone_from(&self.measured);
        }
        Ok(sample)
    }

    pub(crate) fn report(&self, at: usize, sample: &Sample, rules: &RuleSet) -> Result<Interpretation, Problem> {
        let explain = |subject| rules.explain(sample, subject);
        let report = match &self.explain {
            Explain::Nothing => Ok(rules.interpret(sample)),
            Explain::Reported => explain(Subject::Reported),
            Explain::All => explain(Subject::All),
            Explain::Group(name) => explain(Subject::Group(name)),
        };
        let mut report = report.map_err(|error| Problem::field("unknown-group", "explain", error.to_string()))?;
        report.source.clone_from(&self.source);
        Ok(Interpretation { report, spectrum: self.place(at) })
    }
}

/// Reads the one input that the fields hold. It takes `peaks` if they are that input, and not edits to it.
fn read(fields: &mut Fields, peaks: &mut Option<Vec<Peak>>) -> Result<(&'static str, Vec<Spectrum>), Problem> {
    let mut options = ReadOptions::default();
    (options.x_unit, options.y_unit) = (fields.x_unit, fields.y_unit);
    let (field, spectra) = match (fields.file.take(), fields.curve.take(), fields.bands.take()) {
        (Some(_), Some(_), _) => return Err(Problem::conflict("curve", "file")),
        (Some(_), _, Some(_)) => return Err(Problem::conflict("bands", "file")),
        (_, Some(_), Some(_)) => return Err(Problem::conflict("bands", "curve")),
        (_, _, Some(_)) if peaks.is_some() => return Err(Problem::conflict("bands", "peaks")),
        (Some(file), ..) => ("file", pairs_spectrum::read(&file.0, &options)),
        (_, Some(curve), _) => ("curve", curve.into_spectrum(options).map(|spectrum| vec![spectrum])),
        (_, _, Some(text)) => ("bands", pairs_spectrum::read_bands(&text).map(|spectrum| vec![spectrum])),
        (None, None, None) => {
            let detail = "there is no spectrum: send a `file`, `peaks`, `bands` or a `curve`";
            let peaks = peaks.take().ok_or_else(|| Problem::field("missing-field", "file", detail))?;
            if peaks.is_empty() {
                return Err(no_peaks());
            }
            let data = if fields.selection == Some(true) { Data::Bands(peaks) } else { Data::Peaks(peaks) };
            ("peaks", Ok(vec![Spectrum::new(data)]))
        }
    };
    Ok((field, spectra.map_err(|error| Problem::spectrum(field, &error))?))
}

fn no_peaks() -> Problem {
    Problem::field("no-peaks", "peaks", "the list holds no peak")
}

pub(crate) fn sample_options(fields: &Fields) -> Result<SampleOptions, Problem> {
    fn stated(text: Option<&str>) -> Option<&str> {
        text.filter(|text| !text.trim().is_empty())
    }

    let mut options = SampleOptions::default();
    options.formula = match (stated(fields.formula.as_deref()), fields.no_formula == Some(true)) {
        (Some(_), true) => return Err(Problem::conflict("no_formula", "formula")),
        (Some(text), false) => {
            let formula = text.parse().map_err(|error| Problem::field("bad-formula", "formula", format!("{error}")))?;
            FormulaChoice::Given(formula, Origin::Flag)
        }
        (None, true) => FormulaChoice::Without,
        (None, false) => FormulaChoice::FromFile,
    };
    if let Some(text) = stated(fields.medium.as_deref()) {
        let medium = text.parse().map_err(|error| Problem::field("bad-medium", "medium", format!("{error}")))?;
        options.medium = Some((medium, Origin::Flag));
    }
    if let Some(threshold) = fields.peak_threshold.filter(|threshold| !(0.0..=1.0).contains(threshold)) {
        return Err(Problem::invalid(
            "peak_threshold",
            format!("`peak_threshold` must be from 0 to 1, not `{threshold}`"),
        ));
    }
    options.peak_threshold = fields.peak_threshold;
    Ok(options)
}
