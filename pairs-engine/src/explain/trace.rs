//! Watches a run and notes what moved each group, and what would have.

use super::{
    Evidence, Note, Stance,
    wording::{self, Finding},
};
use crate::{
    Peak, Sample,
    catalog::{BandEntry, catalog, raises},
    condition::Condition,
    instruction::{Command, Instruction, Operand, Operation, Tree},
    machine::Flow,
    state::State,
    stepper::{Stepper, block_end},
    tables::{GroupId, Tables},
};

/// Ranks a move from or to certainty as if it had stopped this far short.
const NEARLY_CERTAIN: f64 = 1e-4;

pub(super) struct Move {
    /// How far it moved the log-odds. It is 0 for a learned line that found nothing, and only levels the others.
    pub(super) size: f64,
    pub(super) evidence: Evidence,
}

/// The history of one group.
#[derive(Default)]
pub(super) struct Trace {
    pub(super) start: f64,
    pub(super) moves: Vec<Move>,
    /// Whether any of the moves multiplied odds.
    pub(super) weighed: bool,
    /// What was looked for and not found, each with how much it would have counted.
    pub(super) missing: Vec<(f64, Note)>,
    pub(super) hidden_by: Option<Note>,
    bands: Vec<BandEntry>,
}

impl Trace {
    /// Whether the peak matched a rule that spoke for the group. Learned rules name no vibration, so they don't count.
    pub(super) fn accounts_for(&self, peak: &Peak) -> bool {
        let support = self.moves.iter().map(|step| &step.evidence).filter(|it| it.stance == Stance::For && !it.learned);
        support.flat_map(|evidence| &evidence.note.bands).any(|band| band.peaks.contains(&peak.position))
    }
}

/// A question whose block is running.
struct Frame<'a> {
    condition: &'a Condition,
    line: u32,
    /// The state when it was asked, put into words. Only questions with a watched group in their blocks have it.
    findings: Vec<Finding>,
    /// The groups whose evidence has named it already.
    told: Vec<GroupId>,
}

struct Tracer<'a> {
    traces: Vec<Option<Trace>>,
    asked: Option<Frame<'a>>,
    open: Vec<Frame<'a>>,
}

/// One trace for each watched group, in the order of the name table.
pub(super) fn run(
    tables: &Tables,
    trees: &[Tree],
    sample: &Sample,
    watched: impl Iterator<Item = GroupId>,
) -> Vec<Option<Trace>> {
    let mut entries = catalog(tables, trees);
    let mut tracer = Tracer { traces: entries.iter().map(|_| None).collect(), asked: None, open: Vec::new() };
    for GroupId(group) in watched {
        let bands = std::mem::take(&mut entries[group as usize].bands);
        tracer.traces[group as usize] = Some(Trace { bands, ..Trace::default() });
    }
    let mut stepper = Stepper::new(tables, trees, sample);
    while let Some(step) = stepper.peek() {
        let target = match step.instruction() {
            Some(Instruction::Command { command, .. }) => command.target(),
            _ => None,
        };
        let before = target.map(|group| Standing::of(stepper.state(), group));
        let flow = stepper.advance();
        let (state, tree) = (stepper.state(), step.tree);
        let Some(at) = step.at else {
            tracer.enter(state, tree);
            continue;
        };
        match &tree.body[at] {
            Instruction::Question { line, condition } => {
                tracer.asked = Some(Frame { condition, line: *line, findings: Vec::new(), told: Vec::new() });
            }
            Instruction::Then | Instruction::Else => tracer.branch(state, tree, at, flow),
            Instruction::Done => tracer.asked = tracer.open.pop(),
            Instruction::Command { command: Command::Finish, .. } => tracer.finish_early(tables, tree, at),
            Instruction::Command { line, command, reason, .. } => {
                if let Some((group, before)) = target.zip(before) {
                    tracer.command(state, tree, Ran { command, group, before, line: *line, reason: reason.as_deref() });
                }
            }
            _ => {}
        }
    }
    tracer.traces
}

#[derive(Clone, Copy)]
struct Standing {
    probability: Option<f64>,
    log_odds: f64,
}

impl Standing {
    fn of(state: &State<'_>, group: GroupId) -> Self {
        Self { probability: state.probability(group), log_odds: state.log_odds(group) }
    }
}

/// A command that has just run.
struct Ran<'a> {
    command: &'a Command,
    group: GroupId,
    before: Standing,
    line: u32,
    reason: Option<&'a str>,
}

fn commands(block: &[Instruction]) -> impl Iterator<Item = (GroupId, &Command)> {
    block.iter().filter_map(|instruction| match instruction {
        Instruction::Command { command, .. } => Some((command.target()?, command)),
        _ => None,
    })
}

fn weighs(tree: &Tree, group: GroupId) -> bool {
    commands(&tree.body).any(|(target, command)| target == group && matches!(command, Command::MultiplyOdds(..)))
}

impl<'a> Tracer<'a> {
    fn enter(&mut self, state: &State<'_>, tree: &Tree) {
        self.open.clear();
        if let Some((atom, needed)) = state.unmet(&tree.header.needs).filter(|_| !tree.header.learned) {
            let note = wording::note(
                &[wording::lacks(state, atom, needed)],
                state.tables().file(tree.header.file),
                tree.header.line,
            );
            self.miss(&tree.body, &note, Some(f64::INFINITY));
        }
    }

    fn branch(&mut self, state: &State<'_>, tree: &Tree, at: usize, flow: Flow) {
        let Some(frame) = &mut self.asked else { return };
        let end = block_end(&tree.body, at);
        let (taken, learned) = (flow == Flow::Next, tree.header.learned);
        let is_then = matches!(tree.body[at], Instruction::Then);
        // Both blocks are told of the state before either has run.
        if is_then && (taken || !learned || tree.body.get(end + 1) == Some(&Instruction::Else)) {
            frame.findings = wording::findings(state, frame.condition);
        }
        if taken {
            self.open.extend(self.asked.take());
        } else if !learned {
            let mut lacking = frame.findings.clone();
            lacking.retain(|finding| finding.lacking);
            if !lacking.is_empty() {
                let note = wording::note(&lacking, state.tables().file(tree.header.file), frame.line);
                self.miss(&tree.body[at..end], &note, None);
            }
        }
    }

    fn finish_early(&mut self, tables: &Tables, tree: &Tree, at: usize) {
        if let Some(frame) = self.open.last() {
            let note = wording::note(&frame.findings, tables.file(tree.header.file), frame.line);
            self.miss(&tree.body[at..], &note, Some(f64::MAX));
        }
    }

    /// Files `note` with each group that the skipped instructions could have raised.
    fn miss(&mut self, skipped: &[Instruction], note: &Note, size: Option<f64>) {
        for (group, command) in commands(skipped).filter(|(_, command)| raises(command) == Some(true)) {
            let Some(trace) = &mut self.traces[group.0 as usize] else { continue };
            // Another group that could have handed on its probability is no missing band.
            if size.is_none() && matches!(command, Command::Adjust(_, Operation::Set, Operand::Group(_))) {
                continue;
            }
            let size = size.unwrap_or(if let Command::MultiplyOdds(_, factor) = command { factor.ln() } else { 1.0 });
            match trace.missing.last_mut() {
                Some((total, last)) if last == note => *total += size,
                _ => trace.missing.push((size, note.clone())),
            }
        }
    }

    fn command(&mut self, state: &State<'_>, tree: &Tree, ran: Ran<'_>) {
        let Some(trace) = &mut self.traces[ran.group.0 as usize] else { return };
        let after = Standing::of(state, ran.group);
        if after.probability.is_some() && ran.before.probability.is_none() {
            *trace = Trace { bands: std::mem::take(&mut trace.bands), ..Trace::default() };
        }
        let (from, to) = (ran.before.probability.unwrap_or(0.0), after.probability);
        let unmoved = after.log_odds == ran.before.log_odds || (to.is_none() && ran.before.probability.is_none());
        if unmoved {
            return;
        }
        let is_prior = matches!(ran.command, Command::Adjust(_, Operation::Set, Operand::Value(value)) if *value < 1.0)
            && ran.reason.is_none()
            && trace.moves.is_empty()
            && self.open.iter().flat_map(|frame| &frame.findings).all(|finding| {
                // Where odds follow, a formula that allows the group only says where they start.
                finding.is_setting || finding.is_of_formula && weighs(tree, ran.group)
            });
        if let Some(prior) = to.filter(|_| is_prior) {
            trace.start = prior;
            return;
        }
        let (note, is_telling) = describe(&mut self.open, state, tree, &ran, &trace.bands);
        let Some(to) = to else {
            trace.hidden_by = Some(note);
            return;
        };
        let factor = match *ran.command {
            Command::MultiplyOdds(_, factor) => Some(factor),
            _ => Some((after.log_odds - ran.before.log_odds).exp()).filter(|factor| factor.is_normal()),
        };
        trace.weighed |= matches!(ran.command, Command::MultiplyOdds(..));
        let (stance, effect) = wording::effect(factor.filter(|_| trace.weighed), to - from);
        let log_odds = |probability: f64| ((probability + NEARLY_CERTAIN) / (1.0 - probability + NEARLY_CERTAIN)).ln();
        let size = factor.map_or_else(|| (log_odds(to) - log_odds(from)).abs(), |factor| factor.ln().abs());
        let evidence = Evidence { stance, effect, factor, change: to - from, learned: tree.header.learned, note };
        trace.moves.push(Move { size: if is_telling || !evidence.learned { size } else { 0.0 }, evidence });
    }
}

/// The innermost question's findings, after the bands of outer questions that this group has not been told of.
/// Also whether any of them says something about the compound.
fn describe(
    open: &mut [Frame<'_>],
    state: &State<'_>,
    tree: &Tree,
    ran: &Ran<'_>,
    bands: &[BandEntry],
) -> (Note, bool) {
    let mut findings = Vec::new();
    let depth = open.len();
    for (level, frame) in open.iter_mut().enumerate() {
        let untold = !frame.told.contains(&ran.group);
        findings.extend(
            frame.findings.iter().filter(|finding| level + 1 == depth || (untold && finding.is_band_found())).cloned(),
        );
        if untold {
            frame.told.push(ran.group);
        }
    }
    if tree.header.learned {
        findings.iter_mut().for_each(|finding| finding.suggest_assignment(bands));
    }
    findings.extend(wording::operand(state, ran.command));
    let mut note = wording::note(&findings, state.tables().file(tree.header.file), ran.line);
    if let Some(reason) = ran.reason {
        note.text = reason.to_owned();
    }
    (note, findings.iter().any(|finding| !finding.is_setting && !finding.is_faint))
}
