//! Finds conditions that can never be true, and statements that can never run.

use pairs_engine::internal::{Command, Condition, Count, Instruction, Question, Tree};

use super::facts::Facts;
use crate::{
    diagnostic::Code,
    lines::{Place, Span},
    link::{Context, Linked},
    nest::{Origin, Outline},
    syntax::Declaration,
};

const CONTRADICTION_ADVICE: &str = "check its numbers, and whether an `AND` should be `OR`";

pub(super) fn check(linked: &Linked, outline: &Outline, context: &mut Context<'_>) {
    let mut meanings: Vec<_> = linked
        .tables
        .bands
        .iter()
        .map(|band| match band.condition {
            // A band that is not defined has no line.
            Condition::Ask(question) if band.line > 0 => Some(question),
            _ => None,
        })
        .collect();
    for (place, declaration) in &outline.declarations {
        if let Declaration::Band { name, condition, .. } = declaration
            && (*condition != linked.tables.band(name.value).condition || context.findings.has_error_in(*place))
        {
            meanings[name.value.0 as usize] = None;
        }
    }
    let groups = linked.tables.groups.len();
    let (mut facts, mut no_facts) = (Facts::new(&meanings, groups), Facts::new(&meanings, groups));
    for (place, declaration) in &outline.declarations {
        let Declaration::Band { name, condition, .. } = declaration else { continue };
        if no_facts.rule_out(condition) && !context.findings.has_error_in(*place) {
            let message = format!("band `{}` can never be there", context.names.band(name.value));
            context.findings.add(
                Code::Contradiction,
                Place { span: name.span, ..*place },
                message,
                CONTRADICTION_ADVICE,
            );
        }
    }
    for member in linked.members.iter().filter(|member| !member.tree.header.learned) {
        if let Some(origin) = member.origin.as_ref().filter(|origin| origin.is_sound) {
            Walk { facts: &mut facts, no_facts: &mut no_facts, origin, context }.tree(&member.tree);
            facts.forget_since(0);
        }
    }
}

/// How a run through a block stands.
#[derive(Clone, Copy, PartialEq)]
enum Flow {
    Live,
    /// Every way here has met a `FINISH`.
    Finished,
    /// It cannot get here, and that has been reported.
    Dead,
}

/// An `IF` whose branches are being walked.
struct Fork<'a> {
    condition: &'a Condition,
    before: Flow,
    mark: usize,
    asked: usize,
    is_certain: bool,
    is_impossible: bool,
    /// `None` until the THEN branch has been walked.
    then_finishes: Option<bool>,
}

struct Walk<'a, 'b, 'c> {
    facts: &'a mut Facts<'b>,
    no_facts: &'a mut Facts<'b>,
    origin: &'a Origin,
    context: &'a mut Context<'c>,
}

impl Walk<'_, '_, '_> {
    fn warn(&mut self, code: Code, span: Span, message: &str, advice: &str) {
        self.context.findings.add(code, Place { span, ..self.origin.name }, message, advice);
    }

    fn tree(&mut self, tree: &Tree) {
        for &(atom, count) in &tree.header.needs {
            self.facts.assume(&Condition::Ask(Question::Exist(Count::AtLeast(count), atom)), true);
        }
        let (mut flow, mut forks) = (Flow::Live, Vec::new());
        for (at, (instruction, &span)) in tree.body.iter().zip(&self.origin.spans).enumerate() {
            let does_something = match instruction {
                Instruction::Command { command, .. } => !matches!(command, Command::Finish | Command::Continue),
                other => matches!(other, Instruction::Question { .. }),
            };
            if flow == Flow::Finished && does_something {
                self.warn(Code::Unreachable, span, "this statement can never run", "every way here ends in `FINISH`");
                flow = Flow::Dead;
            }
            match (instruction, forks.last_mut()) {
                (Instruction::Question { condition, .. }, _) => {
                    let fork = self.fork(condition, span, flow);
                    self.facts.assume(condition, true);
                    flow = if fork.is_impossible { Flow::Dead } else { flow };
                    forks.push(fork);
                }
                (Instruction::Command { command: Command::Finish, .. }, _) if flow == Flow::Live => {
                    flow = Flow::Finished
                }
                (Instruction::Command { command, .. }, _) => self.facts.pass(command),
                (Instruction::Else, Some(fork)) => {
                    if fork.is_certain {
                        let advice = "its condition is always true here, given the header and the questions before it";
                        self.warn(Code::Unreachable, span, "this `ELSE` branch can never run", advice);
                    }
                    flow = if fork.is_certain { Flow::Dead } else { fork.before };
                }
                (Instruction::Done, Some(fork)) => {
                    self.facts.forget_since(fork.mark);
                    let has_else = matches!(tree.body.get(at + 1), Some(Instruction::Else));
                    flow = self.leave(fork, flow, has_else);
                    if !has_else {
                        forks.pop();
                    }
                }
                _ => {}
            }
        }
    }

    fn fork<'a>(&mut self, condition: &'a Condition, span: Span, before: Flow) -> Fork<'a> {
        let is_impossible = before == Flow::Live && self.facts.rule_out(condition);
        if is_impossible && self.no_facts.rule_out(condition) {
            self.warn(Code::Contradiction, span, "this condition can never be true", CONTRADICTION_ADVICE);
        } else if is_impossible {
            let advice = "the header or an earlier question has ruled its condition out";
            self.warn(Code::Unreachable, span, "the `THEN` branch of this `IF` can never run", advice);
        }
        let is_certain = before == Flow::Live && self.facts.ensure(condition);
        let asked = self.facts.now();
        Fork { condition, before, mark: self.facts.mark(), asked, is_certain, is_impossible, then_finishes: None }
    }

    /// The flow after a branch of `fork` that ends in `flow`.
    fn leave(&mut self, fork: &mut Fork<'_>, flow: Flow, has_else: bool) -> Flow {
        let finishes = flow == Flow::Finished;
        match fork.then_finishes.replace(finishes) {
            None if has_else => self.facts.deny_since(fork.condition, fork.asked),
            Some(true) if finishes && fork.before == Flow::Live => return Flow::Finished,
            // The rest of the block runs only if the condition was not true.
            None if finishes => self.facts.deny_since(fork.condition, fork.asked),
            _ => {}
        }
        fork.before
    }
}
