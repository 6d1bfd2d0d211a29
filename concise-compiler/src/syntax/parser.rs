//! Runs the generated parser over a file, and starts it again after each mistake.

use lalrpop_util::ParseError;

use super::{
    Clause, Located,
    explain::{Mistake, explain},
    grammar::ClausesParser,
    lexer::{Correction, Cursor, Lexer},
    scan::line_end,
    token::{Kind, Token},
    values::Values,
};
use crate::{
    diagnostic::{Code, Severity},
    findings::Findings,
    lines::{File, Span},
    names::Names,
};

/// Where the parser stopped, and the grammar's names for what could have stood there.
pub(super) struct Stop {
    pub(super) offset: u32,
    pub(super) expected: Vec<String>,
}

/// Parses the tokens that start before `limit`.
pub(super) fn run(values: &mut Values<'_>, mut lexer: Lexer<'_>, limit: u32) -> Result<(), Stop> {
    let tokens = std::iter::from_fn(|| {
        let token = lexer.advance();
        (token.kind != Kind::EndOfFile && token.span.start < limit).then_some((token.span.start, token, token.span.end))
    });
    ClausesParser::new().parse(values, tokens).map_err(|error| match error {
        ParseError::UnrecognizedToken { token: (offset, ..), expected } => Stop { offset, expected },
        ParseError::UnrecognizedEof { expected, .. } => Stop { offset: limit, expected },
        _ => Stop { offset: limit, expected: Vec::new() },
    })
}

/// The clauses of `file` from `cursor` on. What cannot be parsed is reported, and stands as [`Clause::Broken`].
pub(crate) fn parse(
    file: &File<'_>,
    mut cursor: Cursor,
    names: &mut Names,
    findings: &mut Findings,
) -> Vec<Located<Clause>> {
    let text = file.text;
    let mut values = Values::new(file.id, text, names, findings);
    let mut corrections: Vec<Correction> = Vec::new();
    while !values.findings.is_full(Severity::Error) {
        let mut lexer = Lexer { text, corrections: &corrections, cursor };
        let settled = values.clauses.len();
        let Err(stop) = run(&mut values, lexer, text.len() as u32) else { break };

        // The mistake may be meant as more of the last clause, so that one is read again.
        if values.clauses.len() > settled {
            let start = values.clauses.pop().map_or(0, |clause| clause.span.start);
            skip_while(&mut lexer, |token| token.span.start < start);
        }
        forget_bands_from(&mut values, lexer.cursor.offset as u32);
        let Mistake { code, span, message, advice, correction } = explain(lexer, &stop, values.findings.error_count());
        values.report(code, span, message, advice);
        if code == Code::ReservedWord {
            values.names.doubts.add(span.of(text), Kind::Name);
        }

        let is_new = |&(offset, _): &Correction| corrections.iter().all(|&(known, _)| known != offset);
        let correction = correction.filter(is_new);
        cursor = if correction.is_some() { lexer.cursor } else { pass_over(&mut values, lexer, stop.offset) };
        corrections.retain(|&(offset, _)| offset as usize >= cursor.offset);
        corrections.extend(correction);
    }
    values.clauses
}

/// Moves up to the first token that fails `test`, and gives that token.
fn skip_while(lexer: &mut Lexer<'_>, mut test: impl FnMut(Token) -> bool) -> Token {
    loop {
        let before = lexer.cursor;
        let token = lexer.advance();
        if token.kind == Kind::EndOfFile || !test(token) {
            lexer.cursor = before;
            return token;
        }
    }
}

fn forget_bands_from(values: &mut Values<'_>, offset: u32) {
    let file = values.file;
    while values.names.band_uses.pop_if(|(_, place)| place.file == file && place.span.start >= offset).is_some() {}
}

/// Keeps the whole clauses before the mistake at `offset`, and finds the next place where a clause starts.
fn pass_over(values: &mut Values<'_>, mut lexer: Lexer<'_>, offset: u32) -> Cursor {
    let settled = values.clauses.len();
    let is_whole = run(values, lexer, offset).is_ok();
    let mut at_mistake = lexer;
    let mistake = skip_while(&mut at_mistake, |token| token.span.start < offset);
    let word = mistake.span.of(lexer.text);
    if is_whole && mistake.kind == Kind::Stray && word.starts_with(['#', '/']) {
        // A comment in the style of another language.
        at_mistake.cursor.offset = line_end(lexer.text, offset as usize);
        return at_mistake.cursor;
    }
    // A condition that stops short may look whole, with a group taken for a band. So may a header.
    if is_whole && values.clauses.len() > settled {
        values.clauses.pop_if(|clause| match clause.value {
            Clause::Header(_) => !mistake.starts_line,
            ref other => matches!(other, Clause::If(_)),
        });
    }
    let kept = values.clauses[settled..].last().map_or(0, |clause| clause.span.end);
    let first = skip_while(&mut lexer, |token| token.span.start < kept);
    forget_bands_from(values, first.span.start);

    let mut end = first.span.start;
    skip_while(&mut lexer, |token| {
        let is_spoilt = token.span.start < offset || token == first || !token.kind.starts_clause();
        if is_spoilt {
            end = token.span.end;
            if matches!(token.kind, Kind::Name | Kind::TreeName | Kind::Subject) {
                values.names.doubts.add(token.span.of(values.text), first.kind);
            }
        }
        is_spoilt
    });
    let span = Span { start: first.span.start, end };
    values.clauses.push(Located { span, value: Clause::Broken(first.kind) });
    lexer.cursor
}
