//! `pairs interpret`: from spectra to the probabilities of their groups.

mod answer;
mod folder;
mod inputs;
mod ordered;
mod printer;
mod runner;

use std::{
    env,
    ffi::OsString,
    io::{self, IsTerminal},
    num::NonZeroUsize,
    path::PathBuf,
    thread,
};

use pairs_engine::{Subject, internal::Tables};

use self::{answer::Job, inputs::Inputs, printer::Printer, runner::Runner};
use crate::{
    args::{
        plot::PlotArgs,
        rules::RuleArgs,
        sample::{ReadArgs, SampleArgs},
    },
    failure::{Failure, Outcome},
    input::{Pick, STDIN},
    names, progress,
    render::table::Layout,
};

const EXAMPLES: &str = "\
Examples:
  pairs interpret sample.jdx
  pairs interpret sample.spa --formula C4H8O2 --medium atr --explain --plot sample.svg
  pairs interpret sample.jdx --explain ketone
  pairs interpret --bands \"IR (neat) 2985 (m), 1742 (s), 1240 (s), 1047 (s) cm-1\"
  pairs interpret my-spectra --format csv > results.csv
  pairs interpret --manifest list.csv --no-formula --format jsonl";

/// Say which functional groups a spectrum shows, how probably, and why
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// How many inputs to work on at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// The form of the results
    #[arg(long, value_enum, ignore_case = true, default_value_t, help_heading = "Output")]
    format: Format,
    /// Give the evidence for and against the reported groups, for one GROUP, or for `all`
    #[arg(long, value_name = "GROUP", help_heading = "Output")]
    explain: Option<Option<OsString>>,
    #[command(flatten)]
    layout: Layout,
    #[command(flatten)]
    plot: PlotArgs,
    #[command(flatten)]
    sample: SampleArgs,
    #[command(flatten)]
    reading: ReadArgs,
    #[command(flatten)]
    rules: RuleArgs,
}

#[derive(clap::ValueEnum, Clone, Copy, Default, PartialEq, Eq)]
enum Format {
    #[default]
    Table,
    Json,
    Jsonl,
    Csv,
}

pub(crate) fn run(mut args: Args) -> Outcome {
    if args.explain.is_some() && args.format == Format::Csv {
        return Err(Failure::Usage("CSV has no room for `--explain`; use `--format table`, `json` or `jsonl`".into()));
    }
    // An explanation needs the rules in memory, and they tell a group's name from a file's.
    let loaded = args.explain.as_ref().map(|_| args.rules.load()).transpose()?;
    let word = args.explain.take().flatten();
    let subject = loaded.as_ref().map(|rules| subject(word.as_ref(), rules.tables(), &mut args.inputs)).transpose()?;
    args.inputs.check()?;

    let splits = args.reading.pick() == Pick::All;
    let single = args.inputs.is_single() && !splits;
    args.plot.check(single, args.inputs.paths.iter().chain(&args.rules.rules).chain(&args.rules.overlay))?;
    let runner = match loaded {
        Some(rules) => Runner::Memory(rules.into()),
        None => Runner::choose(&args.rules, single)?,
    };
    // Decoding the names again would cost a JSON answer time, for nothing.
    let tables = matches!(args.format, Format::Table | Format::Csv).then(|| runner.tables()).transpose()?;
    let job = Job::new(&args, &runner, tables.unwrap_or_default(), subject);

    let inputs = args.inputs.open()?.flat_map(|input| job.split(input));
    let total = || if splits { None } else { args.inputs.count() };
    let bar = (!single && io::stderr().is_terminal()).then(|| progress::bar("interpreting", total()));
    let mut printer = Printer::new(job.frame(single)?, bar);
    let jobs = if single { None } else { args.jobs.or_else(|| thread::available_parallelism().ok()) };
    ordered::for_each(inputs, jobs.map_or(1, NonZeroUsize::get), |input| job.answer(input), |it| printer.print(it?))?;
    printer.finish()
}

/// What to explain. The word after `--explain` may be an input instead, which then takes its place among the others.
fn subject<'a>(word: Option<&'a OsString>, tables: &Tables, inputs: &mut Inputs) -> Outcome<Subject<'a>> {
    let Some(word) = word else { return Ok(Subject::Reported) };
    let is_name = |text: &&str| *text != STDIN && !text.contains(['.', '/', '\\']);
    let path = PathBuf::from(word);
    let named = word.to_str().filter(is_name).map(|name| match names::group(tables, name) {
        Err(_) if name.eq_ignore_ascii_case("all") => Ok(Subject::All),
        found => found.map(|_| Subject::Group(name)),
    });
    match named {
        Some(Ok(subject)) if !(inputs.is_empty() && path.exists()) => Ok(subject),
        Some(Err(message)) if !path.exists() => Err(Failure::Usage(message)),
        _ => {
            let mut earlier = env::args_os().take_while(|word| word != "--explain");
            let at = inputs.paths.iter().take_while(|input| earlier.any(|word| word == input.as_os_str())).count();
            inputs.paths.insert(at, path);
            Ok(Subject::Reported)
        }
    }
}
