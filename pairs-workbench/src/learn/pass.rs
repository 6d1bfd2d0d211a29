//! One pass of evidence over all groups, for one kind of input, within a budget of text.

use pairs_engine::internal::Tables;
use rayon::prelude::*;

use super::{
    aim::Aim,
    cases::{Case, Row},
    grow::Task,
    overlay::LINE_BYTES,
    sheet::{Literal, Rule, Topic},
    teacher::Opinions,
};
use crate::{Progress, copies, logistic::two_figures};

/// How often rules are added and then the least useful ones dropped.
pub(super) const CYCLES: usize = 6;
const MAX_RULES: usize = 400;
/// How much more a gain counts for a group with subtypes, which read it and are held to it.
const FAMILY: f64 = 2.0;

/// What a pass may ask about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pass {
    Spectrum,
    OtherGroups,
    Formula,
}

impl Pass {
    pub(super) const ALL: [Self; 3] = [Self::Spectrum, Self::OtherGroups, Self::Formula];

    /// Named bands are left out. Another group's assignment would mislead in an explanation, and the overlay would
    /// stop compiling when someone renamed the band.
    fn topics(self) -> &'static [Topic] {
        &[Topic::Curve, Topic::Peaks, Topic::Setting, Topic::Groups, Topic::Formula][..3 + self as usize]
    }
}

pub(super) struct Fitting<'a> {
    pub(super) pass: Pass,
    pub(super) tables: &'a Tables,
    /// The groups to learn, in the order that their trees will run.
    pub(super) groups: &'a [usize],
    pub(super) opinions: Option<&'a Opinions>,
    pub(super) progress: &'a dyn Progress,
}

/// A rule, with its gain for a byte of text on the scale that all groups share.
type Offer = (Rule, f64);

impl Fitting<'_> {
    fn with_formula(&self) -> bool {
        self.pass == Pass::Formula
    }

    pub(super) fn uses(&self, row: &Row) -> bool {
        row.has_formula || !self.with_formula()
    }

    fn aim(&self, case: &Case, group: usize) -> Aim {
        let weights = case.rows.iter().map(|row| if self.uses(row) { row.weight } else { 0.0 });
        let opinion = |(case, row): (usize, usize)| {
            self.opinions.map(|all| all[case][usize::from(self.with_formula())][group][row])
        };
        let aim =
            Aim::new(case.input, case.rows.iter().map(|row| (row.holds(group), row.curve.and_then(opinion))), weights);
        // The tilt was measured only on sets that are large enough for a teacher.
        if self.opinions.is_some() { aim.tilted(case.input) } else { aim }
    }

    fn task<'t>(&self, case: &'t Case, group: usize, Aim { targets, weights }: &'t Aim) -> Task<'t> {
        Task { sheet: &case.sheet, offsets: &case.log_odds[usize::from(self.with_formula())][group], targets, weights }
    }

    fn bytes(&self, case: &Case, literals: &[Literal]) -> f64 {
        (LINE_BYTES + case.sheet.spell(literals, self.tables).len()) as f64
    }

    /// What a gain in a group's fit counts for. A rare group's F1 gains more from it.
    fn importance(&self, aim: &Aim, group: usize) -> f64 {
        let is_family = self.tables.groups.iter().any(|it| it.parent.is_some_and(|parent| parent.0 as usize == group));
        f64::from(aim.positives() + 60.0).powf(-0.78) * if is_family { FAMILY } else { 1.0 }
    }

    /// Chooses each group's rules. They compete for `budget` bytes of text by the fit that they bring.
    pub(super) fn choose(&self, case: &mut Case, budget: f64) -> Vec<Vec<Rule>> {
        (0..case.groups()).for_each(|group| case.refresh(group, self.with_formula()));
        let case = &*case;
        // Below this gain in log-likelihood for a byte, a rule is more likely noise than not.
        let least_worth = if self.opinions.is_some() { 0.002 } else { 0.015 };
        let first = (budget / self.groups.len() as f64 / 110.0).clamp(6.0, 60.0) as usize;
        let (mut chosen, mut price) = (vec![vec![Rule::default()]; self.groups.len()], 0.0);
        for cycle in 0..CYCLES {
            let grow = |(&group, rules): (&usize, &Vec<Rule>)| -> Vec<Offer> {
                let rng = &mut copies::generator(5 + self.pass as u64, group, 4 * cycle + case.input as usize);
                let aim = self.aim(case, group);
                let task = self.task(case, group, &aim);
                let importance = self.importance(&aim, group);
                let wanted = if cycle == 0 { first } else { rules.len() * 6 / 10 + 2 };
                let wanted = wanted.min(MAX_RULES.saturating_sub(rules.len()));
                let mut growth = task.start(rules, rng);
                growth.grow(wanted, price / importance, self.pass.topics(), case.feature_of(group), rng);
                let rules = growth.finish(|literals| self.bytes(case, literals));
                self.progress.advance(1);
                rules
                    .into_iter()
                    .filter(|&(_, worth)| worth >= least_worth)
                    .map(|(rule, worth)| (rule, worth * importance))
                    .collect()
            };
            let offers: Vec<_> = self.groups.par_iter().zip(&chosen).with_max_len(1).map(grow).collect();
            price = self.price(case, &offers, budget);
            let keep = |offers: Vec<Offer>| {
                offers.into_iter().filter(|&(_, worth)| worth > price).map(|(rule, _)| rule).collect()
            };
            chosen = offers.into_iter().map(keep).collect();
        }
        chosen
    }

    /// The worth of the best rule that no longer fits in the budget.
    fn price(&self, case: &Case, offers: &[Vec<Offer>], mut budget: f64) -> f64 {
        let mut offers: Vec<&Offer> = offers.iter().flatten().filter(|(rule, _)| !rule.literals.is_empty()).collect();
        offers.sort_by(|a, b| b.1.total_cmp(&a.1));
        let first_out = offers.into_iter().find(|(rule, _)| {
            budget -= self.bytes(case, &rule.literals);
            budget < 0.0
        });
        first_out.map_or(0.0, |&(_, worth)| worth)
    }

    /// Fixes the factors and applies them, group after group as the trees will run, each seeing those before it.
    pub(super) fn settle(&self, case: &mut Case, chosen: &mut [Vec<Rule>]) {
        for (&group, rules) in self.groups.iter().zip(chosen.iter_mut()) {
            let aim = self.aim(case, group);
            let task = self.task(case, group, &aim);
            let refitted = task.start(rules, &mut copies::generator(9, group, 0)).finish(|_| 0.0);
            let as_written = |value: f64| two_figures(value.clamp(-12.0, 12.0).exp()).ln();
            *rules = refitted.into_iter().map(|(rule, _)| Rule { value: as_written(rule.value), ..rule }).collect();
            case.log_odds[usize::from(self.with_formula())][group] = task.apply(rules);
            case.refresh(group, self.with_formula());
            self.progress.advance(1);
        }
        // The earlier passes run on samples with a formula too.
        if !self.with_formula() {
            (0..case.groups()).for_each(|group| case.refresh(group, true));
            for (&group, rules) in self.groups.iter().zip(chosen.iter()) {
                let task = Task { sheet: &case.sheet, offsets: &case.log_odds[1][group], targets: &[], weights: &[] };
                case.log_odds[1][group] = task.apply(rules);
                case.refresh(group, true);
            }
        }
    }
}
