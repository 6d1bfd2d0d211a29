//! The two ways to run rules: from a stream as it is read, or from a rule set held in memory.

use std::{io::Read, sync::OnceLock};

use crate::{
    Report, RuleSetId, Sample, StreamError, Subject, UnknownGroup, explain,
    instruction::{Instruction, Tree},
    machine::{Flow, Machine},
    plan::Plan,
    state::State,
    stream::{reader::StreamReader, writer},
    tables::Tables,
};

/// Runs a compiled stream against `sample` as it is read, in constant memory however long it is.
///
/// A stream that is cut, corrupt, foreign or newer gives an error and no report.
pub fn interpret_stream(stream: impl Read, sample: &Sample) -> Result<Report, StreamError> {
    let (mut reader, tables) = StreamReader::open(stream)?;
    let mut machine = Machine::new(State::new(&tables, sample));
    loop {
        match machine.step(&reader.read()?) {
            Flow::Stop => return Ok(Report::new(&machine.state, RuleSetId::new(&tables, reader.checksum()))),
            flow => reader.follow(flow)?,
        }
    }
}

/// Compiled rules held in memory, for many samples and for explanations. Threads can share one.
#[derive(Debug)]
pub struct RuleSet {
    tables: Tables,
    trees: Vec<Tree>,
    bytes: Vec<u8>,
    id: RuleSetId,
    plan: OnceLock<Plan>,
}

impl RuleSet {
    /// Loads a compiled stream and checks all of it.
    pub fn from_bytes(bytes: impl Into<Vec<u8>>) -> Result<Self, StreamError> {
        let bytes = bytes.into();
        let (mut reader, tables) = StreamReader::open(bytes.as_slice())?;
        let mut trees = Vec::new();
        let mut body = Vec::new();
        while let Instruction::Header(header) = reader.read()? {
            loop {
                match reader.read()? {
                    Instruction::End => break,
                    instruction => body.push(instruction),
                }
            }
            let mut fitted = Vec::with_capacity(body.len());
            fitted.append(&mut body);
            trees.push(Tree { header: *header, body: fitted });
        }
        let id = RuleSetId::new(&tables, reader.checksum());
        Ok(Self { tables, trees, bytes, id, plan: OnceLock::new() })
    }

    /// The compiled stream.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The version and hash that name these rules in reports.
    pub fn id(&self) -> &RuleSetId {
        &self.id
    }

    /// The probability of every group.
    pub fn interpret(&self, sample: &Sample) -> Report {
        Report::new(&self.run(sample), self.id.clone())
    }

    /// The same report as [`Self::interpret`], with the evidence for the groups that `subject` picks.
    pub fn explain(&self, sample: &Sample, subject: Subject<'_>) -> Result<Report, UnknownGroup> {
        let outcome = self.run(sample);
        let mut report = Report::new(&outcome, self.id.clone());
        report.explanation = Some(explain::explain(&self.trees, &outcome, subject)?);
        Ok(report)
    }

    /// The same rules without the trees and scores from files marked `LEARNED`.
    pub fn without_learned(&self) -> Result<Self, StreamError> {
        let mut tables = self.tables.clone();
        tables.groups.iter_mut().for_each(|group| group.scores.retain(|score| !score.learned));
        Self::from_parts(tables, self.trees.iter().filter(|tree| !tree.header.learned).cloned().collect())
    }

    /// Checks and encodes tables, and trees in the order that they run.
    #[doc(hidden)]
    pub fn from_parts(tables: Tables, trees: Vec<Tree>) -> Result<Self, StreamError> {
        let (bytes, checksum) = writer::write(&tables, &trees)?;
        let id = RuleSetId::new(&tables, checksum);
        Ok(Self { tables, trees, bytes, id, plan: OnceLock::new() })
    }

    /// The names that the trees refer to.
    #[doc(hidden)]
    pub fn tables(&self) -> &Tables {
        &self.tables
    }

    /// The trees, in the order that they run.
    #[doc(hidden)]
    pub fn trees(&self) -> &[Tree] {
        &self.trees
    }

    /// The state after the last tree, without the cost of a report.
    #[doc(hidden)]
    pub fn run<'a>(&'a self, sample: &'a Sample) -> State<'a> {
        let mut state = State::new(&self.tables, sample);
        self.plan.get_or_init(|| Plan::new(&self.trees)).run(&mut state);
        state
    }
}
