//! Puts a syntax error into words.

use pairs_engine::Medium;

use super::{
    elements::atom,
    lexer::{Correction, Lexer, MAX_CLAUSE_WORDS},
    parser::Stop,
    repair::Scene,
    scan::QUOTES,
    token::{Kind, Token},
};
use crate::{
    diagnostic::{Code, shorten},
    lines::Span,
    names::{is_dash, normalised},
};

/// Moving, adding and removing words takes many trials, so it is only tried for this many errors.
const MAX_REWRITES: usize = 100;
/// A band table's words, and the intensities that explanations use them for.
const STRENGTHS: [(&str, &str); 3] = [("WEAK", "1 TO 4"), ("MEDIUM", "5 TO 7"), ("STRONG", "8 TO 10")];

pub(super) struct Mistake {
    pub(super) code: Code,
    pub(super) span: Span,
    pub(super) message: String,
    pub(super) advice: String,
    /// How to read one word so that the clause makes sense.
    pub(super) correction: Option<Correction>,
}

impl Mistake {
    pub(super) fn new(code: Code, span: Span, message: impl Into<String>, advice: impl Into<String>) -> Self {
        Self { code, span, message: message.into(), advice: advice.into(), correction: None }
    }
}

/// What is wrong at `stop`, for a parser that started where `lexer` is.
pub(super) fn explain(lexer: Lexer<'_>, stop: &Stop, errors_so_far: usize) -> Mistake {
    let scene = Scene::new(lexer, stop);
    stray(&scene)
        .or_else(|| notation(&scene))
        .or_else(|| scene.misspelling())
        .or_else(|| scene.reserved_word())
        .or_else(|| misconception(&scene))
        .or_else(|| (errors_so_far < MAX_REWRITES).then(|| scene.rewrite()).flatten())
        .unwrap_or_else(|| unexpected(&scene))
}

fn stray(scene: &Scene<'_>) -> Option<Mistake> {
    let Token { kind, span, .. } = scene.found();
    if kind == Kind::Overlong {
        let message = format!("this statement has more than {MAX_CLAUSE_WORDS} words and brackets");
        return Some(Mistake::new(Code::TooComplex, span, message, "split it over several statements"));
    } else if kind != Kind::Stray {
        return None;
    }
    let word = shorten(scene.word(scene.found()));
    if word.starts_with(QUOTES) {
        return Some(Mistake::new(
            Code::BadText,
            span,
            "this text is never closed",
            "end it with `\"` on the same line",
        ));
    }
    let is_number = |part: &str| part.parse::<f64>().is_ok();
    let advice = match (word.chars().next()?, word.split_once(is_dash)) {
        (_, Some((one, other))) if is_number(one) && is_number(other) => format!("write `{one} TO {other}`"),
        ('>' | '≥', _) => "write `GREATER THAN`".into(),
        ('<' | '≤', _) => "write `LESS THAN`".into(),
        ('=', _) => "write `EQUAL TO` in a question, or `TO` after `SET`".into(),
        ('#' | '/', _) => "a comment starts with `$`".into(),
        ('\'' | '‘', _) => "text goes between double quotes".into(),
        ('&', _) => "write `AND`".into(),
        ('|', _) => "write `OR`".into(),
        ('[' | ']' | '{' | '}', _) => "use round brackets in a condition, and `BEGIN` and `DONE` around a block".into(),
        (dash, _) if is_dash(dash) && scene.expects("TO") => "write `TO`".into(),
        _ => "remove it".into(),
    };
    Some(Mistake::new(Code::Unexpected, span, format!("`{word}` has no meaning in CONCISE"), advice))
}

/// Formulas and units as chemists write them elsewhere.
fn notation(scene: &Scene<'_>) -> Option<Mistake> {
    let found = scene.found();
    let word = shorten(scene.word(found));
    let (symbol, rest) = word.split_at(word.find(|mark: char| mark.is_ascii_digit()).unwrap_or(0));
    let (message, advice) = if scene.expects("Atom") && atom(symbol).is_some() {
        let count = rest.split(char::is_alphabetic).next()?;
        (format!("`{word}` needs a blank between each element and its count"), format!("as in `{symbol} {count}`"))
    } else if ["CM-1", "CM^-1", "CM⁻¹", "1/CM"].contains(&normalised(&word).as_str()) {
        ("positions are written without a unit".into(), "remove it".into())
    } else {
        return None;
    };
    Some(Mistake::new(Code::Unexpected, found.span, message, advice))
}

/// Wrong ideas of the language, for which no small change of words is the cure.
fn misconception(scene: &Scene<'_>) -> Option<Mistake> {
    let found = scene.found();
    let word = shorten(scene.word(found));
    let is_word = matches!(found.kind, Kind::Name | Kind::TreeName);
    let previous = scene.previous().map(|token| token.kind);
    let strength = STRENGTHS.iter().find(|(name, _)| word.eq_ignore_ascii_case(name));

    let (message, advice) = if let Some((_, levels)) = strength.filter(|_| scene.expects("PEAK")) {
        (
            format!("`{word}` is not how CONCISE gives an intensity"),
            format!("write `INTENSITY {levels}`, before any width"),
        )
    } else if matches!(found.kind, Kind::Peak | Kind::Sharp | Kind::Broad)
        && scene.expects("ANY")
        && scene.next()?.kind != Kind::Any
    {
        (
            "this question does not say how many peaks".into(),
            "start it with `ANY`, `NO`, a number or `AT LEAST 2`".into(),
        )
    } else if found.kind == Kind::At && matches!(previous, Some(Kind::Peak | Kind::Is)) && scene.expects("IN") {
        ("a peak is looked for in a range, not at one position".into(), "write it as `IN RANGE 1750 TO 1715`".into())
    } else if is_word && scene.expects("Solvent") {
        let media: Vec<_> = Medium::ALL.iter().map(|medium| medium.name()).collect();
        (format!("`{word}` is not a medium"), format!("write one of {}", media.join(", ")))
    } else if is_word
        && scene.expects("Atom")
        && atom(&word).is_none()
        && match scene.next()?.kind {
            Kind::Number => !found.starts_line && !scene.expects("PEAK"),
            kind => matches!(kind, Kind::Exist | Kind::Remain),
        }
    {
        (format!("`{word}` is not an element"), "write an element's symbol or name, `UNSAT` or `NONH`".into())
    } else if found.kind == Kind::Unknown && previous == Some(Kind::To) {
        ("`UNKNOWN` is not a value".into(), "write the name of the group and then `UNKNOWN`, with no `SET`".into())
    } else if found.kind == Kind::Atom && scene.in_header_of_extension() {
        (
            "an `EXTEND` header takes no atoms".into(),
            "remove them: it needs the atoms of the tree that it extends".into(),
        )
    } else {
        return None;
    };
    Some(Mistake::new(Code::Unexpected, found.span, message, advice))
}

/// A terminal of the grammar as the reader knows it.
pub(super) fn describe(terminal: &str) -> String {
    match terminal {
        "Name" | "Subject" | "TreeName" => "a name".into(),
        "Number" => "a number".into(),
        "Text" => "a text in double quotes".into(),
        "Atom" => "an element".into(),
        "Solvent" => "a medium".into(),
        word => format!("`{word}`"),
    }
}

fn alternatives(scene: &Scene<'_>) -> String {
    let mut choices: Vec<String> = if !scene.expects("END") && scene.expects("SPECTRUM") {
        vec!["a question, such as `ANY PEAK IN RANGE 1750 TO 1715`".into()]
    } else if !scene.expects("END") {
        scene.expected.iter().map(|terminal| describe(terminal)).collect()
    } else if scene.in_condition() {
        ["AND", "OR", "THEN"].map(describe).into()
    } else if scene.in_tree {
        vec!["`IF`".into(), "a command such as `SET`".into(), "`END`".into()]
    } else {
        vec!["the header of a tree".into(), "a statement such as `BAND`".into(), "`COMPLETE`".into()]
    };
    let last = choices.pop().unwrap_or_default();
    if choices.is_empty() { last } else { format!("{} or {last}", choices.join(", ")) }
}

fn unexpected(scene: &Scene<'_>) -> Mistake {
    let (found, choices) = (scene.found(), alternatives(scene));
    match scene.previous().filter(|_| found.kind.starts_clause()) {
        Some(last) => {
            let message = format!("the statement stops short after `{}`", shorten(scene.word(last)));
            Mistake::new(Code::Unexpected, last.span, message, format!("go on with {choices}"))
        }
        None => {
            let message = format!("`{}` does not belong here", shorten(scene.word(found)));
            Mistake::new(Code::Unexpected, found.span, message, format!("expected {choices}"))
        }
    }
}
