//! What questions ask and commands change: the groups' probabilities and the working formula.

pub(crate) mod disagreement;
mod joint_odds;
pub(crate) mod ranking;
mod working_formula;

use std::cell::{Cell, OnceCell};

use crate::{
    Sample,
    condition::{Condition, Count, Operand, Question, Relation, Truth},
    ids::{BandId, GroupId},
    index::SampleIndex,
    instruction::{Command, ModelOdds, Operation},
    model::Evaluation,
    sample::element::{Atom, Element},
    tables::Tables,
};

/// Probabilities closer than this are equal, so that 0.1 + 0.2 is 0.3.
const TOLERANCE: f64 = 1e-9;
/// Log-odds are summed as whole multiples of 2^-40, so that the order of evidence cannot change a single bit.
const LOG_UNITS: f64 = (1_u64 << 40) as f64;
const STALE: f64 = -1.0;
/// Keeps the memory of a run constant, however long the stream.
const MAX_WARNINGS: usize = 50;

/// The logarithm of an odds factor, in the units that [`State::weigh`] takes.
pub(crate) fn weight(factor: f64) -> i64 {
    weight_of_log(factor.ln())
}

fn weight_of_log(log_factor: f64) -> i64 {
    (log_factor * LOG_UNITS).round() as i64
}

/// Compares two probabilities, forgiving rounding. NaN stands for UNKNOWN.
#[inline]
pub fn compare(left: f64, relation: Relation, right: f64) -> Truth {
    let gap = left - right;
    let holds = [gap < -TOLERANCE, gap.abs() <= TOLERANCE, gap > TOLERANCE][relation as usize];
    if gap.is_nan() { Truth::Unknown } else { holds.into() }
}

/// Compares a measure of the curve with a limit. NaN stands for a measure that is unknown.
#[inline]
pub(crate) fn compare_measure(value: f32, relation: Relation, limit: f32) -> Truth {
    let holds = [value < limit, value == limit, value > limit][relation as usize];
    if value.is_nan() { Truth::Unknown } else { holds.into() }
}

/// A group's probability: what arithmetic last left, and the evidence since. NaN is UNKNOWN.
#[derive(Clone, Debug)]
struct Belief {
    base: f64,
    /// The log-odds of `base`, or NaN until they are first needed.
    base_log_odds: Cell<f64>,
    evidence: i64,
    /// The two combined, worked out when it is first read.
    probability: Cell<f64>,
}

impl Belief {
    fn at(probability: f64) -> Self {
        let base = probability.clamp(0.0, 1.0);
        Self { base, base_log_odds: Cell::new(f64::NAN), evidence: 0, probability: Cell::new(base) }
    }

    fn log_odds(&self) -> f64 {
        if self.base_log_odds.get().is_nan() {
            self.base_log_odds.set((self.base / (1.0 - self.base)).ln());
        }
        self.base_log_odds.get() + self.evidence as f64 / LOG_UNITS
    }

    #[inline]
    fn get(&self) -> f64 {
        if self.probability.get() == STALE {
            self.probability.set(if self.evidence == 0 { self.base } else { 1.0 / (1.0 + (-self.log_odds()).exp()) });
        }
        self.probability.get()
    }
}

/// The state of one run of the rules over one sample.
#[derive(Clone, Debug)]
pub struct State<'a> {
    tables: &'a Tables,
    sample: &'a Sample,
    index: SampleIndex,
    beliefs: Vec<Belief>,
    original: [u32; Atom::SLOTS],
    working: [u32; Atom::SLOTS],
    intensity_known: bool,
    /// A band depends on the sample alone, so it is looked for once.
    bands: Vec<Cell<Option<Truth>>>,
    /// For each group, the prior that it was last set to, or NaN.
    priors: Vec<f64>,
    /// What each model says of the sample, once a rule has asked.
    evaluations: Vec<OnceCell<Evaluation>>,
    /// For each group, its log-odds before and after the line that asked a model.
    around_model: Vec<Option<[f64; 2]>>,
    warnings: Vec<Box<str>>,
}

impl<'a> State<'a> {
    /// The state before any tree has run.
    pub fn new(tables: &'a Tables, sample: &'a Sample) -> Self {
        let mut original = [0; Atom::SLOTS];
        if let Some(formula) = &sample.formula {
            let elements = formula.elements().map(|(element, _)| Atom::Element(element));
            for atom in elements.chain([Atom::Unsat, Atom::NonH]) {
                original[atom.slot()] = formula.count(atom);
            }
        }
        Self {
            tables,
            sample,
            index: SampleIndex::new(sample),
            beliefs: vec![Belief::at(0.0); tables.groups.len()],
            original,
            working: original,
            intensity_known: sample.peaks.iter().any(|peak| !peak.intensity_assumed),
            bands: vec![Cell::new(None); tables.bands.len()],
            priors: vec![f64::NAN; tables.groups.len()],
            evaluations: vec![OnceCell::new(); tables.models.len()],
            around_model: vec![None; tables.groups.len()],
            warnings: Vec::new(),
        }
    }

    /// The rule set's tables.
    pub fn tables(&self) -> &'a Tables {
        self.tables
    }

    /// The sample.
    pub fn sample(&self) -> &'a Sample {
        self.sample
    }

    /// The sample's index.
    pub fn index(&self) -> &SampleIndex {
        &self.index
    }

    /// A group's probability, or `None` if it is UNKNOWN.
    pub fn probability(&self, group: GroupId) -> Option<f64> {
        Some(self.value(Operand::Group(group))).filter(|value| !value.is_nan())
    }

    /// The logarithm of a group's odds: infinite at 0 and 1, and NaN if it is UNKNOWN.
    pub fn log_odds(&self, group: GroupId) -> f64 {
        self.beliefs[group.0 as usize].log_odds()
    }

    /// The prior that a group was set to, if its rules weigh odds.
    pub fn prior(&self, group: GroupId) -> Option<f64> {
        Some(self.priors[group.0 as usize]).filter(|prior| !prior.is_nan())
    }

    /// The factor that a model's line gives, within its bound, or `None` if the model has no say.
    pub fn model_factor(&self, line: &ModelOdds) -> Option<f64> {
        self.model_log_factor(line).map(f64::exp)
    }

    fn model_log_factor(&self, &ModelOdds { model, output, bound, .. }: &ModelOdds) -> Option<f64> {
        let evaluation =
            self.evaluations[model.0 as usize].get_or_init(|| self.tables.model(model).evaluate(self.sample));
        let most = bound.ln();
        evaluation.log_factor(output as usize).map(|log_factor| log_factor.clamp(-most, most))
    }

    /// Whether a model that was asked found the sample unlike those that it was fitted on.
    pub(crate) fn is_unfamiliar(&self) -> bool {
        self.evaluations.iter().filter_map(OnceCell::get).any(Evaluation::is_unfamiliar)
    }

    /// The texts of the `WARN` commands that have run.
    pub fn warnings(&self) -> &[Box<str>] {
        &self.warnings
    }

    /// How many of `atom` remain in the working formula.
    pub fn remaining(&self, atom: Atom) -> u32 {
        self.working[atom.slot()]
    }

    /// What the working formula holds, or `None` without a formula.
    pub fn working_formula(&self) -> Option<Vec<(Atom, u32)>> {
        self.sample.formula.as_ref()?;
        let elements = (1..).map_while(|number| Element::try_from(number).ok()).map(Atom::Element);
        let counts = elements.chain([Atom::Unsat, Atom::NonH]).map(|atom| (atom, self.remaining(atom)));
        Some(counts.filter(|&(_, count)| count > 0).collect())
    }

    /// The first of a header's needs that the formula does not meet.
    pub fn unmet(&self, needs: &[(Atom, u32)]) -> Option<(Atom, u32)> {
        self.sample.formula.as_ref()?;
        needs.iter().copied().find(|&(atom, count)| self.original[atom.slot()] < count)
    }

    /// The truth of a condition now.
    pub fn truth(&self, condition: &Condition) -> Truth {
        match condition {
            Condition::Ask(question) => self.ask(question),
            Condition::Not(inner) => !self.truth(inner),
            Condition::All(parts) => self.settle(parts, Truth::False),
            Condition::Any(parts) => self.settle(parts, Truth::True),
            Condition::SomeOf(count, parts) => {
                let (mut certain, mut possible) = (0, 0);
                for truth in parts.iter().map(|part| self.truth(part)) {
                    certain += u32::from(truth == Truth::True);
                    possible += u32::from(truth != Truth::False);
                }
                count.judge(certain, possible)
            }
        }
    }

    /// `AND` or `OR`: the first part that is `decisive` settles it.
    fn settle(&self, parts: &[Condition], decisive: Truth) -> Truth {
        let mut outcome = !decisive;
        for truth in parts.iter().map(|part| self.truth(part)) {
            if truth == decisive {
                return truth;
            } else if truth == Truth::Unknown {
                outcome = truth;
            }
        }
        outcome
    }

    #[inline]
    pub(crate) fn ask(&self, question: &Question) -> Truth {
        match *question {
            Question::Peaks(ref peaks) => self.index.ask_peaks(peaks),
            Question::Probability(group, relation, other) => {
                compare(self.value(Operand::Group(group)), relation, self.value(other))
            }
            Question::Exist(count, atom) => self.ask_formula(count, self.original[atom.slot()]),
            Question::Remain(count, atom) => self.ask_formula(count, self.working[atom.slot()]),
            Question::Medium(medium) => (self.sample.medium == Some(medium)).into(),
            Question::Band(band) => self.ask_band(band),
            Question::Curve(measure, relation, limit) => compare_measure(self.index.measure(measure), relation, limit),
            Question::FormulaKnown => self.sample.formula.is_some().into(),
            Question::MediumKnown => self.sample.medium.is_some().into(),
            Question::IntensityKnown => self.intensity_known.into(),
            Question::GroupUnknown(group) => self.probability(group).is_none().into(),
            Question::Measured(range) => self.index.is_measured(range).into(),
            Question::Input(kind) => (self.sample.kind == kind).into(),
            Question::Covers(ref peaks) => {
                let found = self.sample.peaks.iter().filter(|peak| peaks.is_covered_by(peak)).count() as u32;
                peaks.count.judge(found, found)
            }
        }
    }

    #[inline]
    fn ask_band(&self, band: BandId) -> Truth {
        let known = &self.bands[band.0 as usize];
        let truth = known.get().unwrap_or_else(|| self.truth(&self.tables.band(band).condition));
        known.set(Some(truth));
        truth
    }

    /// Without a formula anything is possible, so only `NO` is false.
    fn ask_formula(&self, count: Count, held: u32) -> Truth {
        match self.sample.formula {
            Some(_) => count.judge(held, held),
            None => (count != Count::Exactly(0)).into(),
        }
    }

    #[inline]
    fn value(&self, operand: Operand) -> f64 {
        match operand {
            Operand::Value(value) => value,
            Operand::Group(group) => self.beliefs[group.0 as usize].get(),
        }
    }

    /// Whether evidence can move a group: it is neither 0, 1 nor UNKNOWN.
    #[inline]
    pub(crate) fn is_open(&self, group: GroupId) -> bool {
        let base = self.beliefs[group.0 as usize].base;
        base > 0.0 && base < 1.0
    }

    /// Adds to a group's log-odds.
    #[inline]
    pub(crate) fn weigh(&mut self, group: GroupId, weight: i64) {
        if self.is_open(group) {
            let belief = &mut self.beliefs[group.0 as usize];
            belief.evidence = belief.evidence.saturating_add(weight);
            belief.probability.set(STALE);
        }
    }

    /// Carries out a command. Leaving the tree on `FINISH` is up to the caller.
    #[inline]
    pub fn execute(&mut self, command: &Command) {
        match *command {
            Command::Continue | Command::Finish => {}
            Command::Adjust(group, operation, operand) => self.adjust(group, operation, operand),
            Command::MultiplyOdds(group, factor) => self.weigh(group, weight(factor)),
            Command::Unknown(group) => self.beliefs[group.0 as usize] = Belief::at(f64::NAN),
            Command::AddAtoms(ref atoms) => self.change_formula(atoms, u32::saturating_add),
            Command::SubtractAtoms(ref atoms) => self.change_formula(atoms, u32::saturating_sub),
            Command::JointOdds(count, ref groups, factor) => self.weigh_jointly(count, groups, factor),
            Command::Allot(ref claims) => self.allot(claims),
            Command::ResetFormula => self.working = self.original,
            Command::Reconcile(ref subtypes) => self.hold_to_parents(subtypes),
            Command::Warn(ref text) if self.warnings.len() == MAX_WARNINGS || self.warnings.contains(text) => {}
            Command::Warn(ref text) => self.warnings.push(text.clone()),
            Command::ModelOdds(ref line) if self.is_open(line.group) => {
                let before = self.log_odds(line.group);
                self.weigh(line.group, self.model_log_factor(line).map_or(0, weight_of_log));
                self.around_model[line.group.0 as usize] = Some([before, self.log_odds(line.group)]);
            }
            Command::ModelOdds(_) => {}
        }
    }

    fn hold_to_parents(&mut self, subtypes: &[GroupId]) {
        for &subtype in subtypes {
            let Some(parent) = self.tables.group(subtype).parent else { continue };
            let (own, most) = (self.value(Operand::Group(subtype)), self.value(Operand::Group(parent)));
            if own > most || most.is_nan() && own > 0.0 {
                self.beliefs[subtype.0 as usize] = Belief::at(most);
            }
        }
    }

    #[inline]
    fn adjust(&mut self, group: GroupId, operation: Operation, operand: Operand) {
        let (old, value) = (self.value(Operand::Group(group)), self.value(operand));
        if let (Operation::Set, Operand::Value(_)) = (operation, operand)
            && self.tables.group(group).priors.contains(&value)
        {
            self.priors[group.0 as usize] = value;
        }
        self.beliefs[group.0 as usize] = Belief::at(match operation {
            Operation::Set => value,
            Operation::Add => old + value,
            Operation::Subtract => old - value,
            Operation::Multiply => old * value,
            Operation::Divide if value == 0.0 => f64::NAN,
            Operation::Divide => old / value,
            Operation::Limit if old > value => value,
            Operation::Limit => return,
        });
    }
}
