//! Watches a run and notes what moved each group, and what would have.

use std::collections::HashSet;

use super::{
    Stance,
    finding::{Action, Finder, Finding, MAX_FINDINGS},
    total::Total,
};
use crate::{
    Sample,
    catalog::raises,
    condition::{Condition, Operand},
    ids::GroupId,
    instruction::{Command, Instruction, Operation, Tree},
    machine::Flow,
    state::{State, ranking::is_reported},
    stepper::{Stepper, block_end},
    tables::Tables,
};

/// Ranks a move from or to certainty as if it had stopped this far short.
const NEARLY_CERTAIN: f64 = 1e-4;
/// Past this much work, counted in questions and instructions looked at, moves are only summed. It bounds the time and
/// memory of an explanation at about twenty times what the built-in rules take.
const MAX_WORK: usize = 3_000_000;
/// What keeping a cause counts as. It is mostly memory.
const WORK_OF_A_CAUSE: usize = 60;
const MAX_MISSES: usize = 24;

/// A rule, and what it saw.
pub(super) struct Cause<'a> {
    pub(super) findings: Vec<Finding<'a>>,
    pub(super) reason: Option<&'a str>,
    pub(super) tree: &'a Tree,
    pub(super) line: u32,
}

/// One change of a group's probability.
pub(super) struct Move<'a> {
    pub(super) cause: Cause<'a>,
    pub(super) total: Total,
    /// How far it moved the log-odds, either way.
    pub(super) size: f64,
    /// Whether it is a plain `MULT ODDS`, which can be merged with others.
    pub(super) is_plain: bool,
    /// Whether it reads as a factor: it multiplied odds, or followed a rule that did.
    pub(super) shows_factor: bool,
}

impl Move<'_> {
    pub(super) fn stance(&self) -> Stance {
        self.total.stance()
    }
}

/// What was looked for and not found.
pub(super) struct Miss<'a> {
    pub(super) cause: Cause<'a>,
    /// How much it would have added to the log-odds. `f64::MAX` or more if it stopped the tree.
    pub(super) size: f64,
}

/// The history of one group.
#[derive(Default)]
pub(super) struct Trace<'a> {
    is_watched: bool,
    pub(super) start: f64,
    pub(super) moves: Vec<Move<'a>>,
    /// The moves that came after the limit of work.
    pub(super) untold: Total,
    pub(super) weighs_odds: bool,
    pub(super) missing: Vec<Miss<'a>>,
    pub(super) hidden_by: Option<Cause<'a>>,
}

/// A question whose block is running.
struct Frame<'a> {
    condition: &'a Condition,
    line: u32,
    /// The facts when it was asked.
    findings: Vec<Finding<'a>>,
    /// The groups whose evidence has named it already.
    told: HashSet<GroupId>,
}

#[derive(Default)]
struct Tracer<'a> {
    traces: Vec<Trace<'a>>,
    finder: Finder<'a>,
    asked: Option<Frame<'a>>,
    open: Vec<Frame<'a>>,
}

pub(super) struct Run<'a> {
    /// One for each group, in the order of the name table.
    pub(super) traces: Vec<Trace<'a>>,
    /// Whether the limit of work was reached.
    pub(super) is_incomplete: bool,
}

/// A command that has just run, and one of its groups as it stood before.
struct Ran<'a> {
    tree: &'a Tree,
    line: u32,
    command: &'a Command,
    reason: Option<&'a str>,
    group: GroupId,
    probability: Option<f64>,
    log_odds: f64,
}

pub(super) fn run<'a>(
    tables: &'a Tables,
    trees: &'a [Tree],
    sample: &'a Sample,
    watched: impl Iterator<Item = GroupId>,
) -> Run<'a> {
    let mut tracer = Tracer { traces: tables.groups.iter().map(|_| Trace::default()).collect(), ..Tracer::default() };
    watched.for_each(|group| tracer.traces[group.0 as usize].is_watched = true);
    let mut stepper = Stepper::new(tables, trees, sample);
    let mut pending = Vec::new();
    while let Some(step) = stepper.peek() {
        let tree = step.tree;
        if let Some(&Instruction::Command { line, ref command, ref reason, .. }) = step.instruction() {
            pending.extend(command.targets().map(|group| {
                let (probability, log_odds) = (stepper.state().probability(group), stepper.state().log_odds(group));
                Ran { tree, line, command, reason: reason.as_deref(), group, probability, log_odds }
            }));
        }
        let flow = stepper.advance();
        let state = stepper.state();
        match step.at.zip(step.instruction()) {
            None => tracer.enter(state, tree),
            Some((_, Instruction::Question { line, condition })) => {
                tracer.asked = Some(Frame { condition, line: *line, findings: Vec::new(), told: HashSet::new() });
            }
            Some((at, Instruction::Then | Instruction::Else)) => tracer.branch(state, tree, at, flow),
            Some((_, Instruction::Done)) => tracer.asked = tracer.open.pop(),
            Some((at, Instruction::Command { command: Command::Finish, reason, .. })) => {
                tracer.finish_early(tree, at, reason.as_deref());
            }
            Some(_) => pending.drain(..).for_each(|ran| tracer.command(state, &ran)),
        }
    }
    Run { is_incomplete: tracer.is_spent(), traces: tracer.traces }
}

impl<'a> Tracer<'a> {
    fn is_spent(&self) -> bool {
        self.finder.work > MAX_WORK
    }

    fn enter(&mut self, state: &State<'a>, tree: &'a Tree) {
        self.open.clear();
        if let Some((atom, needed)) = state.unmet(&tree.header.needs).filter(|_| !tree.header.learned) {
            let held = state.sample().formula.as_ref().map_or(0, |formula| formula.count(atom));
            let findings = vec![Finding::Action(Action::Needs { atom, held, needed })];
            self.miss(&tree.body, &Cause { findings, reason: None, tree, line: tree.header.line }, Some(f64::INFINITY));
        }
    }

    fn branch(&mut self, state: &State<'a>, tree: &'a Tree, at: usize, flow: Flow) {
        let is_spent = self.is_spent();
        let Some(frame) = &mut self.asked else { return };
        let (taken, learned) = (flow == Flow::Next, tree.header.learned);
        let end = if taken { at } else { block_end(&tree.body, at) };
        // Both blocks are told of the state before either has run.
        let is_wanted = taken || !learned || tree.body.get(end + 1) == Some(&Instruction::Else);
        if matches!(tree.body[at], Instruction::Then) && is_wanted && !is_spent {
            frame.findings = self.finder.findings(state, frame.condition);
        }
        if taken {
            self.open.extend(self.asked.take());
        } else if !learned && frame.findings.iter().any(Finding::is_lacking) {
            let findings = frame.findings.iter().copied().filter(Finding::is_lacking).collect();
            let cause = Cause { findings, reason: None, tree, line: frame.line };
            self.miss(&tree.body[at..end], &cause, None);
        }
    }

    fn finish_early(&mut self, tree: &'a Tree, at: usize, reason: Option<&'a str>) {
        if let Some(frame) = self.open.last() {
            let cause = Cause { findings: frame.findings.clone(), reason, tree, line: frame.line };
            self.miss(&tree.body[at..], &cause, Some(f64::MAX));
        }
    }

    /// Files `cause` with each group that the skipped instructions could have raised.
    fn miss(&mut self, skipped: &[Instruction], cause: &Cause<'a>, size: Option<f64>) {
        self.finder.work += skipped.len();
        for instruction in skipped {
            let Instruction::Command { command, .. } = instruction else { continue };
            let Some(group) = command.target().filter(|_| raises(command) == Some(true) && !self.is_spent()) else {
                continue;
            };
            let trace = &mut self.traces[group.0 as usize];
            // Another group that could have handed on its probability is no missing band.
            let is_handed_on = matches!(command, Command::Adjust(_, Operation::Set, Operand::Group(_)));
            if !trace.is_watched || (size.is_none() && is_handed_on) {
                continue;
            }
            let size = size.unwrap_or(if let Command::MultiplyOdds(_, factor) = command { factor.ln() } else { 1.0 });
            if let Some(known) = trace.missing.iter_mut().find(|known| known.cause.findings == cause.findings) {
                known.size += size;
            } else if trace.missing.len() < MAX_MISSES {
                self.finder.work += WORK_OF_A_CAUSE;
                trace.missing.push(Miss { cause: Cause { findings: cause.findings.clone(), ..*cause }, size });
            }
        }
    }

    fn command(&mut self, state: &State<'a>, ran: &Ran<'a>) {
        let place = ran.group.0 as usize;
        let (after, log_odds) = (state.probability(ran.group), state.log_odds(ran.group));
        let is_unmoved = log_odds == ran.log_odds || (after.is_none() && ran.probability.is_none());
        if !self.traces[place].is_watched || is_unmoved {
            return;
        }
        let Some(to) = after else {
            self.traces[place].hidden_by = Some(self.cause(state, ran));
            return;
        };
        if ran.probability.is_none() {
            self.traces[place] = Trace { is_watched: true, ..Trace::default() };
        }
        if self.is_prior(state, ran) {
            self.traces[place].start = to;
            return;
        }
        let from = ran.probability.unwrap_or(0.0);
        let log_factor =
            if let Command::MultiplyOdds(_, factor) = ran.command { factor.ln() } else { log_odds - ran.log_odds };
        let total = Total { count: 1, log_factor, change: to - from };
        let cause = (!self.is_spent()).then(|| self.cause(state, ran));
        let trace = &mut self.traces[place];
        trace.weighs_odds |=
            matches!(ran.command, Command::MultiplyOdds(..) | Command::JointOdds(..) | Command::ModelOdds(_));
        let Some(cause) = cause else { return trace.untold += total };
        let logit = |probability: f64| ((probability + NEARLY_CERTAIN) / (1.0 - probability + NEARLY_CERTAIN)).ln();
        let size = if total.has_factor() { log_factor.abs() } else { (logit(to) - logit(from)).abs() };
        let is_plain = matches!(ran.command, Command::MultiplyOdds(..));
        trace.moves.push(Move { cause, total, size, is_plain, shows_factor: trace.weighs_odds });
    }

    /// Whether a `SET` says where a group starts, whatever the spectrum shows.
    fn is_prior(&mut self, state: &State<'a>, ran: &Ran<'a>) -> bool {
        let trace = &self.traces[ran.group.0 as usize];
        let Command::Adjust(_, Operation::Set, Operand::Value(value)) = *ran.command else { return false };
        if value >= 1.0 || !trace.moves.is_empty() || trace.untold.count > 0 {
            return false;
        } else if state.prior(ran.group) == Some(value) {
            return true;
        }
        // Streams of format version 1 do not mark their priors.
        let mut of_compound =
            self.open.iter().flat_map(|frame| &frame.findings).filter(|it| !it.is_setting()).peekable();
        if ran.reason.is_some() || of_compound.peek().is_none() || self.is_spent() {
            return ran.reason.is_none() && !self.is_spent();
        }
        self.finder.work += ran.tree.body.len() / 16;
        let weighs = |command: &Command| matches!(command, Command::MultiplyOdds(group, _) if *group == ran.group);
        of_compound.all(|it| matches!(it, Finding::Atoms { .. } | Finding::Fact(_))) && ran.tree.commands().any(weighs)
    }

    /// The innermost question's findings, after the bands of outer questions that this group has not been told of.
    fn cause(&mut self, state: &State<'a>, ran: &Ran<'a>) -> Cause<'a> {
        let depth = self.open.len();
        self.finder.work += WORK_OF_A_CAUSE + 4 * depth;
        let mut findings = Vec::new();
        for (level, frame) in self.open.iter_mut().enumerate() {
            let is_untold = !frame.findings.is_empty() && frame.told.insert(ran.group);
            let is_wanted = |it: &&Finding<'_>| level + 1 == depth || (is_untold && it.band_found().is_some());
            findings.extend(frame.findings.iter().filter(is_wanted));
        }
        findings.drain(..findings.len().saturating_sub(MAX_FINDINGS));
        let action = action(state, ran);
        // A rule that hands on a probability compares the two groups only to see whether it need do so.
        let hands_on = matches!(action, Some(Action::Follows(..) | Action::LimitedToGroup(..)));
        findings.retain(|it| !matches!(*it, Finding::Group { group, .. } if hands_on || group == ran.group));
        findings.extend(action.map(Finding::Action));
        findings.shrink_to_fit();
        Cause { findings, reason: ran.reason, tree: ran.tree, line: ran.line }
    }
}

fn action<'a>(state: &State<'a>, ran: &Ran<'a>) -> Option<Action<'a>> {
    let strongest_other = |groups: &mut dyn Iterator<Item = GroupId>| {
        let known = groups.filter(|&other| other != ran.group).filter_map(|it| Some((it, state.probability(it)?)));
        known.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(other, _)| other)
    };
    Some(match *ran.command {
        Command::Adjust(_, Operation::Limit, Operand::Group(other)) => {
            Action::LimitedToGroup(other, state.probability(other))
        }
        Command::Adjust(_, Operation::Limit, Operand::Value(limit)) => Action::LimitedTo(limit),
        Command::Adjust(_, Operation::Divide, Operand::Value(0.0)) => Action::DividedByZero,
        Command::Adjust(_, Operation::Multiply, Operand::Group(other)) => {
            Action::ScaledBy(other, state.probability(other))
        }
        Command::Adjust(_, _, Operand::Group(other)) => Action::Follows(other, state.probability(other)),
        Command::Reconcile(_) => {
            let parent = state.tables().group(ran.group).parent?;
            Action::LimitedToGroup(parent, state.probability(parent))
        }
        Command::JointOdds(_, ref groups, _) if state.log_odds(ran.group) > ran.log_odds => Action::OneOf(groups),
        Command::JointOdds(_, ref groups, _) => Action::CompetesWith(strongest_other(&mut groups.iter().copied())?),
        Command::Allot(ref claims) => {
            let own = claims.iter().find(|claim| claim.group == ran.group)?;
            let &(atom, _) = own.atoms.iter().find(|&&(atom, count)| state.remaining(atom) < count)?;
            let served = claims.iter().filter(|claim| is_reported(state.probability(claim.group)));
            let rivals = served.filter(|claim| claim.atoms.iter().any(|&(taken, _)| taken == atom));
            Action::NoRoom(atom, strongest_other(&mut rivals.map(|claim| claim.group)))
        }
        Command::ModelOdds(ref line) => Action::Model(line),
        _ => return None,
    })
}
