//! A scratch folder with small rules and spectra, and a way to run `pairs` in it.

use std::{
    fs,
    io::{Seek, Write},
    path::PathBuf,
    process::{Command, Output},
};

use serde_json::Value;

pub(crate) const PAIRS: &str = env!("CARGO_BIN_EXE_pairs");
pub(crate) const RULES: &str = include_str!("rules.concise");
/// With `RULES`, ESTER is 0.9.
pub(crate) const ESTER: &str =
    "position,intensity,width\n2985,5,average\n1741,10,average\n1240,9,average\n1047,8,sharp\n";
/// With `RULES`, NITRILE is 0.8.
pub(crate) const NITRILE: &str = "position,intensity,width\n2950,6,average\n2245,9,sharp\n";

/// It holds `rules.concise`, `ester.csv` and `nitrile.csv`.
pub(crate) struct Bench(tempfile::TempDir);

impl Bench {
    pub(crate) fn new() -> Self {
        let bench = Self(tempfile::tempdir().unwrap());
        bench.write("rules.concise", RULES).write("ester.csv", ESTER).write("nitrile.csv", NITRILE);
        bench
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
        self
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `pairs` with the words of `line`, which double quotes hold together.
    pub(crate) fn command(&self, line: &str) -> Command {
        let pieces = line.split('"').enumerate();
        let words = pieces.flat_map(|(at, it)| if at % 2 == 1 { vec![it] } else { it.split_whitespace().collect() });
        let mut command = Command::new(PAIRS);
        command.args(words).current_dir(self.0.path());
        command
    }

    pub(crate) fn run(&self, line: &str) -> Ran {
        self.feed(line, "")
    }

    pub(crate) fn feed(&self, line: &str, input: impl AsRef<[u8]>) -> Ran {
        let mut stdin = tempfile::tempfile().unwrap();
        stdin.write_all(input.as_ref()).unwrap();
        stdin.rewind().unwrap();
        self.command(line).stdin(stdin).output().unwrap().into()
    }

    /// `pairs interpret` with the small rules.
    pub(crate) fn interpret(&self, line: &str) -> Ran {
        self.run(&format!("interpret --rules rules.concise {line}"))
    }
}

#[derive(Debug)]
pub(crate) struct Ran {
    pub(crate) status: Option<i32>,
    pub(crate) out: String,
    pub(crate) err: String,
}

impl From<Output> for Ran {
    fn from(Output { status, stdout, stderr }: Output) -> Self {
        Self { status: status.code(), out: String::from_utf8(stdout).unwrap(), err: String::from_utf8(stderr).unwrap() }
    }
}

impl Ran {
    #[track_caller]
    pub(crate) fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{}\n{}", self.out, self.err);
        self
    }

    /// It ended with `status`, printed no result, and named `cause`.
    #[track_caller]
    pub(crate) fn refuses(self, status: i32, cause: &str) {
        assert!(self.out.is_empty() && self.err.contains(cause), "{self:#?}");
        self.exits(status);
    }

    #[track_caller]
    pub(crate) fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:#?}"))
    }

    pub(crate) fn lines(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// The `source` of each line of JSON.
    pub(crate) fn sources(&self) -> Vec<String> {
        self.lines().iter().map(|line| line["source"].as_str().unwrap().replace('\\', "/")).collect()
    }
}

#[track_caller]
pub(crate) fn probability(report: &Value, name: &str) -> Option<f64> {
    let groups = report["groups"].as_array().unwrap_or_else(|| panic!("no groups in {report}"));
    groups.iter().find(|group| group["name"] == name).unwrap()["probability"].as_f64()
}

/// The text with the rules' hash blanked, since that changes with the stream format.
pub(crate) fn steady(text: &str) -> String {
    text.split_once("hash ").map_or(text.into(), |(before, after)| format!("{before}hash ...{}", &after[16..]))
}

/// The absorbance at `position` of bands given as position and height.
pub(crate) fn absorbance(position: u32, bands: &[(f64, f64)]) -> f64 {
    bands.iter().map(|(centre, height)| height * (-((f64::from(position) - centre) / 15.0).powi(2)).exp()).sum()
}

/// A JCAMP-DX curve of an ester, with `header` lines.
pub(crate) fn jcamp(header: &str) -> String {
    let bands = [(2985.0, 0.1), (1741.0, 1.0), (1240.0, 0.8)];
    let points: String = (600..=4000).step_by(4).map(|x| format!("{x} {:.5}\n", absorbance(x, &bands))).collect();
    format!(
        "{header}\n##JCAMP-DX=4.24\n##DATA TYPE=INFRARED SPECTRUM\n##XUNITS=1/CM\n##YUNITS=ABSORBANCE\n##XFACTOR=1\n\
         ##YFACTOR=1\n##FIRSTX=600\n##LASTX=4000\n##NPOINTS=851\n##XYDATA=(X++(Y..Y))\n{points}##END=\n"
    )
}
