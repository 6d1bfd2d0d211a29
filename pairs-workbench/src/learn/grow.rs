//! Grows and refits one group's rules for one kind of input.

use fastrand::Rng;

use super::{
    search::Search,
    sheet::{Literal, Rule, Sheet, Topic},
};
use crate::logistic::{Problem, Term, add_where, sigmoid, sum_where};

/// Rows that are this close to their target already are thinned out, and those kept count for the rest.
const EASY_WITHIN: f32 = 0.02;
/// With fewer rows than this, none is thinned out.
const FEW_ROWS: usize = 5000;
const REFIT_EVERY: usize = 12;
/// Neighbouring windows say much the same, so each round of the search looks at only this share of them.
const BLOCK_SHARE: f32 = 0.3;
/// How hard factors are drawn towards 1, in spectra's worth of evidence.
const STIFFNESS: f64 = 1.3;

/// What one group's rules are fitted to. All slices run over the rows of the sheet.
pub(super) struct Task<'a> {
    pub(super) sheet: &'a Sheet,
    pub(super) offsets: &'a [f32],
    pub(super) targets: &'a [f32],
    pub(super) weights: &'a [f32],
}

impl Task<'_> {
    /// The log-odds of every row after `rules`.
    pub(super) fn apply(&self, rules: &[Rule]) -> Vec<f32> {
        let mut log_odds = self.offsets.to_vec();
        for rule in rules {
            add_where(&self.sheet.fires(&rule.literals, 0..log_odds.len()), rule.value, &mut log_odds);
        }
        log_odds
    }

    /// Starts from `rules`, whose first has no question.
    pub(super) fn start(&self, rules: &[Rule], rng: &mut Rng) -> Growth<'_> {
        let (mut problem, mut rows) = (Problem::default(), Vec::new());
        for (row, log_odds) in self.apply(rules).into_iter().enumerate() {
            // A row at 0, 1 or UNKNOWN is beyond the reach of evidence.
            if log_odds.is_finite() && self.weights[row] > 0.0 {
                let (probability, target) = (sigmoid(log_odds), self.targets[row]);
                let doubt = (probability - target).abs().max(probability * (1.0 - probability));
                let kept = if self.offsets.len() < FEW_ROWS { 1.0 } else { (doubt / EASY_WITHIN).clamp(0.06, 1.0) };
                if rng.f32() < kept {
                    problem.push(self.offsets[row], target, self.weights[row] / kept);
                    rows.push(row);
                }
            }
        }
        let mut growth = Growth { task: self, problem, rows, conditions: Vec::new(), terms: Vec::new() };
        for rule in rules {
            growth.terms.push(Term { value: rule.value, ..growth.term(&rule.literals) });
            growth.conditions.push(rule.literals.clone());
        }
        growth
    }
}

/// A list of rules in the making.
pub(super) struct Growth<'a> {
    task: &'a Task<'a>,
    problem: Problem,
    /// The row of the sheet that each row of the problem is.
    rows: Vec<usize>,
    conditions: Vec<Vec<Literal>>,
    terms: Vec<Term>,
}

impl Growth<'_> {
    fn term(&self, literals: &[Literal]) -> Term {
        let stiffness = if literals.is_empty() { 0.05 } else { STIFFNESS };
        Term { fires: self.task.sheet.fires(literals, self.rows.iter().copied()), value: 0.0, centre: 0.0, stiffness }
    }

    /// Looks for `wanted` more rules that ask about `topics`, though never about the `barred` feature. A byte of text
    /// must bring a gain of `price`.
    pub(super) fn grow(&mut self, wanted: usize, price: f64, topics: &[Topic], barred: (usize, usize), rng: &mut Rng) {
        let sheet = self.task.sheet;
        let mut log_odds = Vec::new();
        for round in 0..wanted.div_ceil(2) {
            if round % (REFIT_EVERY / 2) == 0 {
                self.problem.fit(&mut self.terms, if round == 0 { 2 } else { 1 });
                log_odds = self.problem.log_odds(&self.terms);
            }
            let blocks: Vec<usize> = (0..sheet.blocks.len())
                .filter(|&block| {
                    let topic = sheet.blocks[block].topic;
                    topics.contains(&topic)
                        && (!matches!(topic, Topic::Curve | Topic::Peaks) || rng.f32() < BLOCK_SHARE)
                })
                .collect();
            let slopes = self.problem.slopes(&log_odds);
            let found = Search::draw(sheet, &blocks, &self.rows, &slopes, rng).conditions(STIFFNESS, price, barred);
            for literals in found {
                if !self.conditions.contains(&literals) {
                    self.add(literals, &mut log_odds);
                }
            }
        }
    }

    /// Adds a rule with one Newton step's worth of weight, taken from the rows where it does not fire.
    fn add(&mut self, literals: Vec<Literal>, log_odds: &mut [f32]) {
        let mut term = self.term(&literals);
        let slopes = self.problem.slopes(log_odds);
        let sums = |term: &Term| (sum_where(&term.fires, &slopes.pull), sum_where(&term.fires, &slopes.curvature));
        let (inside, all) = (sums(&term), sums(&self.terms[0]));
        let step = |pull: f64, curvature: f64| (pull / (curvature + term.stiffness)).clamp(-1.5, 1.5);
        let outside = step(all.0 - inside.0, all.1 - inside.1);
        term.value = step(inside.0, inside.1) - outside;
        self.terms[0].value += outside;
        add_where(&self.terms[0].fires, outside, log_odds);
        add_where(&term.fires, term.value, log_odds);
        self.terms.push(term);
        self.conditions.push(literals);
    }

    /// Refits all factors together. Each rule comes with the fit that it is worth for a unit of its `cost`.
    pub(super) fn finish(mut self, cost: impl Fn(&[Literal]) -> f64) -> Vec<(Rule, f64)> {
        let curvature = self.problem.fit(&mut self.terms, 4);
        let costs: Vec<f64> =
            self.conditions.iter().map(|literals| if literals.is_empty() { 0.0 } else { cost(literals) }).collect();
        let worth = curvature.worth(&self.terms, &costs);
        let rules =
            self.conditions.into_iter().zip(self.terms).map(|(literals, term)| Rule { literals, value: term.value });
        rules.zip(worth).collect()
    }
}
