//! What the truth of one question says about another. Each answer is certain when it is yes, and cautious when no.

use pairs_engine::internal::{Count, Operand, PeakQuestion, Question, Relation};

/// Twice what comparisons forgive, so that rounding never matters here.
const MARGIN: f64 = 2e-9;

fn least(count: Count) -> u32 {
    match count {
        Count::Exactly(n) | Count::AtLeast(n) => n,
    }
}

/// Whether `wide` counts every peak that `narrow` does.
fn covers(wide: &PeakQuestion, narrow: &PeakQuestion) -> bool {
    wide.range.contains(narrow.range.low())
        && wide.range.contains(narrow.range.high())
        && wide.intensity.0 <= narrow.intensity.0
        && wide.intensity.1 >= narrow.intensity.1
        && wide.width.0 <= narrow.width.0
        && wide.width.1 >= narrow.width.1
}

type Bound = (Relation, f64);

/// The two bounds, if both questions compare the same thing with a number.
fn bounds(one: &Question, other: &Question) -> Option<(Bound, Bound)> {
    match (*one, *other) {
        (Question::Probability(a, how, Operand::Value(x)), Question::Probability(b, way, Operand::Value(y)))
            if a == b =>
        {
            Some(((how, x), (way, y)))
        }
        (Question::Curve(a, how, x), Question::Curve(b, way, y)) if a == b => Some(((how, x.into()), (way, y.into()))),
        _ => None,
    }
}

/// The two counts, if both questions count the same atom in the same formula.
fn counts(one: &Question, other: &Question) -> Option<(Count, Count)> {
    match (*one, *other) {
        (Question::Exist(m, a), Question::Exist(n, b)) | (Question::Remain(m, a), Question::Remain(n, b)) if a == b => {
            Some((m, n))
        }
        _ => None,
    }
}

/// Whether `other` is true whenever `one` is.
pub(super) fn implies(one: &Question, other: &Question) -> bool {
    let is_met = |found: Count, asked: Count| matches!(asked, Count::AtLeast(n) if least(found) >= n);
    one == other
        || match (one, other) {
            (Question::Peaks(found), Question::Peaks(asked)) => {
                covers(asked, found) && is_met(found.count, asked.count)
            }
            (Question::Medium(_), Question::MediumKnown) => true,
            _ => match bounds(one, other) {
                Some(((Relation::Greater, x), (Relation::Greater, y))) => x >= y,
                Some(((Relation::Less, x), (Relation::Less, y))) => x <= y,
                Some(((Relation::Equal, x), (Relation::Greater, y))) => x > y + MARGIN,
                Some(((Relation::Equal, x), (Relation::Less, y))) => x < y - MARGIN,
                _ => counts(one, other).is_some_and(|(found, asked)| is_met(found, asked)),
            },
        }
}

/// Whether the two are never true together.
pub(super) fn excludes(one: &Question, other: &Question) -> bool {
    outruns(one, other) || outruns(other, one)
}

/// Whether `low` asks for less than `high` allows, or for something else altogether.
fn outruns(high: &Question, low: &Question) -> bool {
    match (high, low) {
        (Question::Peaks(found), Question::Peaks(asked)) => {
            covers(asked, found) && matches!(asked.count, Count::Exactly(n) if n < least(found.count))
        }
        (Question::Medium(one), Question::Medium(other)) => one != other,
        (Question::Input(one), Question::Input(other)) => one != other,
        (Question::GroupUnknown(one), Question::Probability(other, ..)) => one == other,
        _ => match bounds(high, low) {
            Some(
                ((Relation::Greater, x), (Relation::Less | Relation::Equal, y))
                | ((Relation::Equal, x), (Relation::Less, y)),
            ) => x >= y,
            Some(((Relation::Equal, x), (Relation::Equal, y))) => x > y + MARGIN,
            // Without a formula every count but `NO` is true, so `2 O EXIST` does not rule out `3 O EXIST`.
            _ => counts(high, low).is_some_and(|(found, asked)| least(found) > 0 && asked == Count::Exactly(0)),
        },
    }
}

pub(super) fn is_impossible(question: &Question) -> bool {
    match *question {
        Question::Probability(_, Relation::Greater, Operand::Value(value)) => value >= 1.0,
        Question::Probability(_, Relation::Less, Operand::Value(value)) => value <= 0.0,
        Question::Probability(one, relation, Operand::Group(other)) => one == other && relation != Relation::Equal,
        _ => false,
    }
}
