//! A condition is stored flat, in postfix order, so that no stream can make the decoder recurse.

use serde::{Deserialize, Serialize};

use crate::condition::{Condition, Count, MAX_CONDITION_DEPTH, Question};

#[derive(Serialize, Deserialize)]
enum Term {
    Ask(Question),
    Not,
    All(u32),
    Any(u32),
    SomeOf(Count, u32),
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Terms(Vec<Term>);

impl From<Condition> for Terms {
    fn from(condition: Condition) -> Self {
        fn flatten(condition: &Condition, terms: &mut Vec<Term>) {
            condition.parts().iter().for_each(|part| flatten(part, terms));
            let parts = condition.parts().len() as u32;
            terms.push(match *condition {
                Condition::Ask(question) => Term::Ask(question),
                Condition::Not(_) => Term::Not,
                Condition::All(_) => Term::All(parts),
                Condition::Any(_) => Term::Any(parts),
                Condition::SomeOf(count, _) => Term::SomeOf(count, parts),
            });
        }
        let mut terms = Vec::new();
        flatten(&condition, &mut terms);
        Self(terms)
    }
}

impl TryFrom<Terms> for Condition {
    type Error = &'static str;

    fn try_from(Terms(terms): Terms) -> Result<Self, Self::Error> {
        const MALFORMED: &str = "a condition is malformed";
        if let [Term::Ask(question)] = terms[..] {
            return Ok(Self::Ask(question));
        }
        let mut stack: Vec<(Self, usize)> = Vec::with_capacity(terms.len());
        for term in terms {
            let count = match term {
                Term::Ask(question) => {
                    stack.push((Self::Ask(question), 0));
                    continue;
                }
                Term::Not => 1,
                Term::All(count) | Term::Any(count) | Term::SomeOf(_, count) => count as usize,
            };
            let first = stack.len().checked_sub(count).ok_or(MALFORMED)?;
            let depth = 1 + stack[first..].iter().map(|&(_, depth)| depth).max().ok_or(MALFORMED)?;
            if depth > MAX_CONDITION_DEPTH {
                return Err("a condition is nested too deeply");
            }
            let mut parts = stack.drain(first..).map(|(part, _)| part);
            let joined = match term {
                Term::All(_) => Self::All(parts.by_ref().collect()),
                Term::Any(_) => Self::Any(parts.by_ref().collect()),
                Term::SomeOf(count, _) => Self::SomeOf(count, parts.by_ref().collect()),
                Term::Not | Term::Ask(_) => Self::Not(Box::new(parts.next().ok_or(MALFORMED)?)),
            };
            drop(parts);
            stack.push((joined, depth));
        }
        stack.pop().filter(|_| stack.is_empty()).map(|(whole, _)| whole).ok_or(MALFORMED)
    }
}
