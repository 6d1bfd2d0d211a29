//! Puts tuned numbers into rule text and leaves every other byte as it was.

use std::collections::BTreeMap;

use concise_compiler::Source;
use pairs_engine::internal::{Command, FileId, Instruction, Operand, Tables};

use crate::{Error, logistic::two_figures};

/// The place and value of a command's number.
fn number_of(instruction: &Instruction) -> Option<((u32, u32), f64)> {
    match *instruction {
        Instruction::Command {
            line,
            column,
            command: Command::MultiplyOdds(_, number) | Command::Adjust(_, _, Operand::Value(number)),
            ..
        } => Some(((line, column), number)),
        _ => None,
    }
}

/// Whether the command that `before` ends in is `DIV ODDS`, whose written number is the inverse of its factor.
fn divides(before: &str) -> bool {
    let words =
        before.rsplit(['\n', '\r']).flat_map(|line| line.split('$').next().unwrap_or(line).split_whitespace().rev());
    let mut verbs = words
        .map(str::to_uppercase)
        .filter(|word| ["DIV", "DIVIDE", "MULT", "MULTIPLY", "SET"].contains(&word.as_str()));
    verbs.next().is_some_and(|verb| verb.starts_with("DIV"))
}

/// The sources with each command's old number replaced by its new one, and how many differ.
pub(super) fn apply<'a>(
    tables: &Tables,
    sources: &[Source],
    commands: impl Iterator<Item = (FileId, &'a Instruction, &'a Instruction)>,
) -> Result<(Vec<Source>, usize), Error> {
    let mut edits = BTreeMap::<&str, BTreeMap<(u32, u32), f64>>::new();
    for (file, old, new) in commands.filter(|(_, old, new)| old != new) {
        if let Some(((place, _), (_, number))) = number_of(old).zip(number_of(new)) {
            edits.entry(tables.file(file)).or_default().insert(place, number);
        }
    }
    let rewritten = sources.iter().map(|source| match edits.get(source.name.as_str()) {
        Some(edits) => Ok(Source::new(&source.name, rewrite(source, edits)?)),
        None => Ok(source.clone()),
    });
    Ok((rewritten.collect::<Result<_, Error>>()?, edits.values().map(BTreeMap::len).sum()))
}

fn rewrite(Source { name, text, .. }: &Source, edits: &BTreeMap<(u32, u32), f64>) -> Result<String, Error> {
    let ends = text.match_indices(['\n', '\r']).filter(|&(at, _)| !text[at..].starts_with("\r\n"));
    let starts: Vec<usize> = std::iter::once(0).chain(ends.map(|(at, _)| at + 1)).collect();
    let (mut result, mut copied) = (String::with_capacity(text.len()), 0);
    for (&(line, column), &number) in edits {
        let at = starts.get(line as usize - 1).map_or(text.len(), |start| start + column as usize);
        let rest = text.get(at..).unwrap_or_default();
        let length = rest.find(|c: char| !c.is_ascii_digit() && !".,eE+-".contains(c)).unwrap_or(rest.len());
        if !rest[..length].contains(|c: char| c.is_ascii_digit()) {
            return Err(Error::new(format!("{name}:{line}: the text is not what the rules were compiled from")));
        }
        result += &text[copied..at];
        result += &(if divides(&text[..at]) { two_figures(1.0 / number) } else { number }).to_string();
        copied = at + length;
    }
    Ok(result + &text[copied..])
}
