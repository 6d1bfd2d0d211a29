//! Pairs the THEN, ELSE, BEGIN and DONE of one tree, as the paper's parse table does, and writes its instructions.
//!
//! Each step gives the depth of its clause, for the formatter.

use pairs_engine::internal::{Instruction, MAX_NESTING};

use crate::{
    diagnostic::Code,
    findings::Findings,
    lines::{File, Span},
    syntax::token::Kind,
};

/// What came last.
#[derive(Clone, Copy, PartialEq)]
enum State {
    /// The start of a block, or a whole statement.
    Ready,
    /// An `IF` and its condition.
    Asked(Span),
    /// A `THEN` or an `ELSE`.
    Opened(Span),
    /// All of a `THEN` branch, so that an `ELSE` may follow.
    AfterThen,
}

struct Branch {
    is_then: bool,
    /// Its `BEGIN`. Without one it holds a single statement.
    begin: Option<Span>,
}

pub(super) struct Blocks<'a> {
    file: &'a File<'a>,
    body: Vec<Instruction>,
    spans: Vec<Span>,
    open: Vec<Branch>,
    state: State,
    /// Each `BEGIN` that was closed, with its `DONE`.
    pairs: Vec<(Span, Span)>,
    /// Whether the last clause was broken, and so may have been whatever the next one needs.
    after_broken: bool,
    /// Whether an error has left the depth in doubt, so that a `DONE` too many or too few says nothing new.
    is_shaken: bool,
    is_too_deep: bool,
}

impl<'a> Blocks<'a> {
    pub(super) fn new(file: &'a File<'a>) -> Self {
        let (body, spans, open, pairs) = Default::default();
        let (after_broken, is_shaken, is_too_deep) = Default::default();
        Self { file, body, spans, open, state: State::Ready, pairs, after_broken, is_shaken, is_too_deep }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.body.is_empty()
    }

    fn depth(&self) -> u8 {
        self.open.len().min(MAX_NESTING) as u8
    }

    fn emit(&mut self, span: Span, instruction: Instruction) {
        self.body.push(instruction);
        self.spans.push(span);
        self.after_broken = false;
    }

    fn report(&self, findings: &mut Findings, code: Code, span: Span, message: &str, advice: &str) {
        if !self.after_broken {
            findings.add(code, self.file.place(span), message, advice);
        }
    }

    fn open_branch(&mut self, span: Span, is_then: bool, findings: &mut Findings) -> u8 {
        self.emit(span, if is_then { Instruction::Then } else { Instruction::Else });
        if self.open.len() == MAX_NESTING && !std::mem::replace(&mut self.is_too_deep, true) {
            let message = format!("branches are nested more than {MAX_NESTING} levels deep");
            let advice = "join questions with `AND`, or end a case with `FINISH`; each `ELSE IF` is a level too";
            self.report(findings, Code::TooDeep, span, &message, advice);
        }
        let depth = self.depth();
        self.open.push(Branch { is_then, begin: None });
        self.state = State::Opened(span);
        depth
    }

    fn close_branch(&mut self, span: Span) {
        let Some(branch) = self.open.pop() else { return };
        self.emit(span, Instruction::Done);
        self.state = if branch.is_then { State::AfterThen } else { State::Ready };
    }

    /// After a statement, closes the branches that held it alone, as far as one that an `ELSE` could follow.
    fn finish_statement(&mut self, span: Span) {
        self.state = State::Ready;
        while self.state == State::Ready && self.open.last().is_some_and(|branch| branch.begin.is_none()) {
            self.close_branch(span);
        }
    }

    /// Ends every `IF` that was waiting for an `ELSE`.
    fn pass_else(&mut self, span: Span) {
        while self.state == State::AfterThen {
            self.finish_statement(span);
        }
    }

    fn supply_then(&mut self, findings: &mut Findings) {
        if let State::Asked(question) = self.state {
            let message = "this `IF` has no `THEN`";
            self.report(findings, Code::MisplacedThen, question, message, "add `THEN` after the condition");
            self.open_branch(question, true, findings);
        }
    }

    /// Makes up for what is missing before a word that ends a branch.
    fn supply_action(&mut self, findings: &mut Findings) {
        let was_asked = matches!(self.state, State::Asked(_));
        self.supply_then(findings);
        if let State::Opened(span) = self.state {
            if !was_asked {
                let is_then = self.open.last().is_some_and(|branch| branch.is_then);
                let (code, word) = if is_then { (Code::MisplacedThen, "THEN") } else { (Code::MisplacedElse, "ELSE") };
                let message = format!("nothing follows this `{word}`");
                self.report(findings, code, span, &message, "add a command, or `CONTINUE` to do nothing");
            }
            self.finish_statement(span);
        }
    }

    fn start_statement(&mut self, span: Span, findings: &mut Findings) -> u8 {
        self.supply_then(findings);
        self.pass_else(span);
        self.depth()
    }

    pub(super) fn ask(&mut self, span: Span, question: Instruction, findings: &mut Findings) -> u8 {
        let depth = self.start_statement(span, findings);
        self.emit(span, question);
        self.state = State::Asked(span);
        depth
    }

    pub(super) fn command(&mut self, span: Span, command: Instruction, findings: &mut Findings) -> u8 {
        let depth = self.start_statement(span, findings);
        self.emit(span, command);
        self.finish_statement(span);
        depth
    }

    pub(super) fn broken(&mut self, span: Span, first: Kind, findings: &mut Findings) {
        if first.starts_statement() {
            self.start_statement(span, findings);
            if first == Kind::If {
                self.state = State::Asked(span);
            } else {
                self.finish_statement(span);
            }
        } else {
            self.is_shaken = true;
            if let State::Opened(_) = self.state {
                self.finish_statement(span);
            }
        }
        self.after_broken = true;
    }

    pub(super) fn then(&mut self, span: Span, findings: &mut Findings) -> u8 {
        if !matches!(self.state, State::Asked(_)) {
            let advice = "`THEN` comes once, right after the condition of an `IF`";
            self.report(findings, Code::MisplacedThen, span, "this `THEN` has no `IF`", advice);
            if let State::Opened(_) = self.state {
                return self.depth();
            }
            self.pass_else(span);
        }
        self.open_branch(span, true, findings)
    }

    pub(super) fn otherwise(&mut self, span: Span, findings: &mut Findings) -> u8 {
        self.supply_action(findings);
        if self.state != State::AfterThen {
            let advice = match self.open.last() {
                Some(&Branch { is_then: true, begin: Some(begin) }) => {
                    let line = self.file.line(begin);
                    format!("if it belongs to the `THEN BEGIN` on line {line}, add `DONE` before it")
                }
                _ => "an `IF` has one `ELSE`; several commands before it need `BEGIN` and `DONE`".to_owned(),
            };
            self.report(findings, Code::MisplacedElse, span, "this `ELSE` does not follow a `THEN` branch", &advice);
            self.is_shaken = true;
        }
        self.open_branch(span, false, findings)
    }

    pub(super) fn begin(&mut self, span: Span, findings: &mut Findings) -> u8 {
        self.supply_then(findings);
        if !matches!(self.state, State::Opened(_)) {
            let (message, advice) = ("this `BEGIN` follows no `THEN` or `ELSE`", "add one of them, or remove it");
            self.report(findings, Code::Misplaced, span, message, advice);
            self.is_shaken = true;
            self.open_branch(span, self.state != State::AfterThen, findings);
        }
        if let Some(branch) = self.open.last_mut() {
            branch.begin = Some(span);
        }
        self.state = State::Ready;
        self.depth().saturating_sub(1)
    }

    pub(super) fn done(&mut self, span: Span, findings: &mut Findings) -> u8 {
        self.supply_action(findings);
        self.pass_else(span);
        let Some(begin) = self.open.last().and_then(|branch| branch.begin) else {
            if !self.is_shaken {
                let (message, advice) =
                    ("this `DONE` has no `BEGIN`", "remove it, or add `BEGIN` after a `THEN` or `ELSE` above");
                findings.add(Code::MisplacedDone, self.file.place(span), message, advice);
            }
            // An ELSE that follows is part of the same mistake.
            self.after_broken = true;
            return 0;
        };
        self.pairs.push((begin, span));
        self.close_branch(span);
        let depth = self.depth();
        if self.state == State::Ready {
            self.finish_statement(span);
        }
        depth
    }

    pub(super) fn is_at_top_level(&mut self, span: Span, findings: &mut Findings) -> bool {
        self.start_statement(span, findings);
        let is_at_top = self.open.is_empty() || self.is_shaken;
        self.finish_statement(span);
        is_at_top
    }

    /// The instructions, and the clause of each.
    pub(super) fn end(mut self, span: Span, findings: &mut Findings) -> (Vec<Instruction>, Vec<Span>) {
        self.supply_action(findings);
        self.pass_else(span);
        if let Some(begin) = self.open.last().and_then(|branch| branch.begin).filter(|_| !self.is_shaken) {
            // A block that took the DONE of the one around it shows itself by its indentation.
            let indent = |span| {
                self.file.line_text(self.file.line(span)).bytes().take(1000).take_while(u8::is_ascii_whitespace).count()
            };
            let thief = self.pairs.iter().find(|&&(inner, done)| inner > begin && indent(done) < indent(inner));
            let (begin, next) = thief.copied().unwrap_or((begin, span));
            let advice = format!("add `DONE` after its last statement, by line {}", self.file.line(next));
            findings.add(Code::MissingDone, self.file.place(begin), "this `BEGIN` has no `DONE`", advice);
        }
        (self.body, self.spans)
    }
}
