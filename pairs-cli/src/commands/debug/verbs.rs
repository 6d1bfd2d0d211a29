//! The debugger's commands, with their help.

use super::session::{Reply, Session, mistake};
use crate::{
    failure::Outcome,
    names,
    render::{columns, heading},
};

struct Verb {
    /// Its name, then other words for it.
    names: &'static [&'static str],
    /// What may follow it. If this is empty, nothing may.
    operands: &'static str,
    purpose: &'static str,
    example: &'static str,
    action: Action,
}

type Action = fn(&mut Session<'_>, &str) -> Reply;

const fn verb(names: &'static [&'static str], [operands, purpose, example]: [&'static str; 3], action: Action) -> Verb {
    Verb { names, operands, purpose, example, action }
}

#[rustfmt::skip]
const SECTIONS: &[(&str, &[Verb])] = &[
    ("Run the rules", &[
        verb(&["run", "r", "interpret"], ["", "run from the start to a breakpoint or the end", ""], |s, t| s.run(t)),
        verb(&["continue", "c"], ["", "run on to the next breakpoint or the end", ""], |s, t| s.resume(t)),
        verb(&["step", "s"], ["[N]", "run one statement, or N, and show what each does", "5"], |s, t| s.step(t)),
        verb(&["next", "n"], ["", "run on to the next tree", ""], |s, t| s.next_tree(t)),
        verb(&["break", "b"], ["[TREE | [FILE:]LINE]", "stop there; alone, list the breakpoints", "ESTER"], |s, t| s.set_break(t)),
        verb(&["clear"], ["[N]", "remove breakpoint N, or all", "1"], |s, t| s.clear(t)),
        verb(&["reload"], ["", "read the --rules and --overlay files again", ""], |s, t| s.reload(t)),
    ]),
    ("Look", &[
        verb(&["where", "w"], ["", "show the statement that runs next", ""], |s, t| s.locate(t)),
        verb(&["list", "l"], ["", "show the rule text around it", ""], |s, t| s.list(t)),
        verb(&["print", "p", "groups"], ["[GROUP... | formula]", "show probabilities and the working formula now", "ESTER"], |s, t| s.print(t)),
        verb(&["ask", "if"], ["CONDITION", "show a condition's truth now, part by part", "ANY PEAK IN RANGE 1750 TO 1715"], |s, t| s.ask(t)),
        verb(&["explain", "why"], ["[GROUP]", "give the evidence of a whole run", "KETONE"], |s, t| s.explain(t)),
    ]),
    ("Edit the sample", &[
        verb(&["sample", "peaks", "review", "show"], ["", "review the sample and its peaks", ""], |s, t| s.review(t)),
        verb(&["add", "a"], ["POSITION [1-10] [WIDTH]", "add a peak; `add` may be left out", "1741 10 average"], |s, t| s.add(t)),
        verb(&["move", "change"], ["OLD NEW [1-10] [WIDTH]", "move a peak, or change its intensity or width", "1741 1715"], |s, t| s.shift(t)),
        verb(&["delete", "remove"], ["POSITION", "delete a peak", "1741"], |s, t| s.delete(t)),
        verb(&["formula"], ["[FORMULA | none]", "set the formula; alone, show it", "C4H8O2"], |s, t| s.formula(t)),
        verb(&["medium"], ["[MEDIUM | none]", "set the medium; alone, show it", "KBR"], |s, t| s.medium(t)),
        verb(&["title"], ["[TEXT]", "set the title; alone, remove it", "fraction 3"], |s, t| s.title(t)),
        verb(&["new"], ["", "start a sample with no peaks", ""], |s, t| s.start_afresh(t)),
        verb(&["bands"], ["TEXT", "start a sample from a band list as printed", "2985m, 1742s, 1240s"], |s, t| s.bands(t)),
        verb(&["load", "open"], ["FILE", "start a sample from a file", "sample.jdx"], |s, t| s.load(t)),
        verb(&["save"], ["FILE [overwrite]", "save the peaks, formula, medium and title", "sample.csv"], |s, t| s.save(t)),
    ]),
    ("Also", &[
        verb(&["help", "h", "?"], ["[COMMAND]", "list the commands, or show one with an example", "break"], |_, t| help(t)),
        verb(&["quit", "q", "exit"], ["", "leave", ""], |s, t| s.quit(t)),
    ]),
];

fn all() -> impl Iterator<Item = &'static Verb> {
    SECTIONS.iter().flat_map(|&(_, verbs)| verbs)
}

fn find(word: &str) -> Outcome<&'static Verb> {
    if let Some(verb) = all().find(|verb| verb.names.iter().any(|name| name.eq_ignore_ascii_case(word))) {
        return Ok(verb);
    }
    let words = all().flat_map(|verb| verb.names).copied().filter(|name| name.len() > 2);
    let advice = names::suggestion(word, words).unwrap_or_else(|| "`help` lists them".into());
    mistake(format!("`{word}` is not a command; {advice}"))
}

/// Carries out one line.
pub(super) fn obey(session: &mut Session<'_>, line: &str) -> Reply {
    // Pasted text brings tabs and non-breaking spaces.
    let line = &line.trim().replace(char::is_whitespace, " ");
    if line.is_empty() || line.starts_with(['#', '$']) {
        return Ok(String::new());
    } else if line.starts_with(|first: char| first.is_ascii_digit()) {
        return session.add(line);
    }
    let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    let (verb, rest) = (find(word)?, rest.trim());
    let required = !verb.operands.is_empty() && !verb.operands.starts_with('[');
    if ["help", "?", "--help"].iter().any(|plea| rest.eq_ignore_ascii_case(plea)) {
        help(word)
    } else if verb.operands.is_empty() && !rest.is_empty() {
        mistake(format!("`{word}` takes nothing after it"))
    } else if required && rest.is_empty() {
        mistake(format!("`{word}` needs {}, as in `{word} {}`", verb.operands, verb.example))
    } else {
        (verb.action)(session, rest)
    }
}

fn help(topic: &str) -> Reply {
    let usage = |verb: &Verb| format!("{} {}", verb.names[0], verb.operands);
    if topic.is_empty() {
        let section = |&(title, verbs): &(&str, &[Verb])| {
            let rows: Vec<_> = verbs.iter().map(|verb| [format!("{:28}", usage(verb)), verb.purpose.into()]).collect();
            format!("{}\n{}", heading(title), columns(&rows))
        };
        return Ok(SECTIONS.iter().map(section).collect());
    }
    let verb = find(topic)?;
    let mut text = format!("{}\n  {}\n", heading(usage(verb).trim_end()), verb.purpose);
    if verb.operands.contains("WIDTH") {
        text += "  the intensity is 1 to 10, and WIDTH is sharp, average or broad\n";
    }
    if !verb.example.is_empty() {
        text += &format!("  example: {} {}\n", verb.names[0], verb.example);
    }
    if verb.names.len() > 1 {
        text += &format!("  also: {}\n", verb.names[1..].join(", "));
    }
    Ok(text)
}
