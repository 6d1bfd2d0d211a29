//! The standard layout: which clauses share a line, and how far it is indented.

mod page;

use pairs_engine::internal::FileId;

use self::page::Page;
use crate::{
    diagnostic::{Code, Diagnostic},
    findings::Findings,
    lines::{File, Files},
    names::Names,
    nest::Outline,
    source::{Source, screen},
    syntax::{Clause, Located, lexer::Cursor, parser::parse},
};

/// The text in the standard layout, or the syntax errors that prevent it.
///
/// The result is parsed again, and is given only if it says the same.
pub fn format(source: &Source) -> Result<String, Vec<Diagnostic>> {
    if let Some(diagnostic) = screen(source) {
        return Err(vec![diagnostic]);
    }
    let read = |file: &File<'_>, odds_is_group| {
        let (mut names, mut findings) = (Names::default(), Findings::default());
        (parse(file, Cursor::start(odds_is_group), &mut names, &mut findings), names, findings)
    };
    let file = File::new(FileId::default(), &source.name, &source.text);
    let first_reading = Some(read(&file, false)).filter(|(_, names, _)| !names.has_odds_group());
    let odds_is_group = first_reading.is_none();
    let (clauses, names, mut findings) = first_reading.unwrap_or_else(|| read(&file, true));
    let depths = Outline::default().add(&file, clauses.clone(), &names, &mut findings);
    if findings.error_count() > 0 {
        return Err(findings.render(&Files(vec![file])));
    }

    let text = lay_out(&source.text, &clauses, &depths);
    let (again, names_again, findings) = read(&File::new(file.id, file.name, &text), odds_is_group);
    if findings.error_count() > 0 || again != clauses || !names_again.all().eq(names.all()) {
        let message = "the standard layout would change what these rules say";
        return Err(vec![Diagnostic::of_file(Code::Internal, &source.name, message, "report this, with the rules")]);
    }
    Ok(text)
}

fn lay_out(text: &str, clauses: &[Located<Clause>], depths: &[u8]) -> String {
    let is_learned = clauses.iter().any(|clause| clause.value.is_learned_mark());
    let mut page = Page::new(text, !is_learned);
    let kind = |at: usize| clauses.get(at).map(|clause| &clause.value);
    // The indentation at each depth, which an `ELSE IF` does not deepen.
    let mut indents = vec![0];
    let mut at = 0;
    while let Some(clause) = clauses.get(at) {
        let depth = usize::from(depths[at]);
        indents.truncate(depth + 1);
        let indent = indents[depth];
        let mut last = at;
        if clause.value == Clause::Else {
            let is_chained = matches!(kind(at + 1), Some(Clause::If(_)));
            indents.push(indent + usize::from(!is_chained));
            last += 1;
        }
        let is_question = matches!(kind(last), Some(Clause::If(_)));
        if is_question {
            indents.push(indent + 1);
            last += if matches!(kind(last + 2), Some(Clause::If(_))) { 1 } else { 2 };
        }
        match clause.value {
            Clause::Header(_) => {
                page.write(clause.span, 0, 0);
                indents[0] = 1;
            }
            Clause::End => {
                page.write(clause.span, 0, 1);
                indents[0] = 0;
            }
            Clause::Done => page.write(clause.span, indent, indent + 1),
            Clause::Complete => return page.finish(clause.span),
            _ => page.write(clause.span.to(clauses[last].span), indent, indent),
        }
        at = last + 1;
    }
    String::new()
}
