//! Reduces typeset text, LaTeX and HTML to plain characters.

/// Markup and what stands for it. Each is replaced in turn, so the longer spellings come first.
const REPLACED: &[(&str, &str)] = &[
    ("\r\n", "\n"),
    ("{,}", ","),
    ("\\\\", "\n"),
    ("&nbsp;", " "),
    ("&thinsp;", " "),
    ("&minus;", "-"),
    ("&ndash;", "-"),
    ("&nu;", "ν"),
    ("m.p.", "mp "),
    ("M.p.", "mp "),
    ("M.P.", "mp "),
    ("b.p.", "bp "),
    ("B.p.", "bp "),
    ("[α]", " αD "),
    ("---", "-"),
    ("--", "-"),
];
const TAGS: &[&str] = &["sup", "sub", "i", "b", "em", "strong", "p"];

/// The text with one kind of dash, space, comma and line end, and no markup.
pub(super) fn plain(text: &str) -> String {
    let mut text = REPLACED.iter().fold(text.to_owned(), |text, (markup, plain)| text.replace(markup, plain));
    if text.contains('<') {
        for tag in TAGS {
            text = text.replace(&format!("<{tag}>"), "").replace(&format!("</{tag}>"), "");
        }
    }
    let mut plain = String::with_capacity(text.len());
    let mut rest = text.as_str();
    while let Some(c) = rest.chars().next() {
        rest = &rest[c.len_utf8()..];
        match c {
            '\\' => rest = command(rest, &mut plain),
            '}' if rest.starts_with('{') => plain.push(' '),
            '$' | '{' | '}' | '^' | '_' | '*' | '\u{ad}' | '\u{300}'..='\u{36f}' | '\u{200b}' | '\u{feff}' => {}
            c => plain.push(simple(c)),
        }
    }
    plain
}

/// Writes what the LaTeX command at the start of `text` stands for, and gives the text after it.
fn command<'a>(text: &'a str, plain: &mut String) -> &'a str {
    let (name, rest) = text.split_at(text.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(text.len()));
    match name {
        "" if rest.starts_with([',', ';', ':', '!', '(', ')']) => {
            plain.push(' ');
            return &rest[1..];
        }
        "SIrange" | "qtyrange" | "numrange" => {
            if let Some((from, to)) = rest.strip_prefix('{').and_then(|rest| rest.split_once("}{")) {
                plain.extend(from.chars().map(simple).chain(['-']));
                return to;
            }
        }
        // Their arguments are keys, often with a year in them.
        "cite" | "citep" | "citet" | "ref" | "label" => return rest.split_once('}').map_or(rest, |(_, rest)| rest),
        "nu" | "upnu" | "textnu" => plain.push('ν'),
        "cm" => plain.push_str(" cm"),
        "delta" => plain.push('δ'),
        "mu" | "micro" => plain.push('μ'),
        "equiv" => plain.push('≡'),
        "textendash" | "textminus" => plain.push('-'),
        "textsuperscript" | "textsubscript" | "mathrm" | "text" | "textrm" => {}
        _ => plain.push(' '),
    }
    rest
}

fn simple(c: char) -> char {
    let digit = |zero: char| char::from_digit(c as u32 - zero as u32, 10).unwrap_or(c);
    match c {
        '\u{2010}'..='\u{2015}' | '−' | '⁻' | '－' => '-',
        '\r' | '\n' | '\u{85}' | '\u{2028}' | '\u{2029}' => '\n',
        '，' | '、' => ',',
        '；' => ';',
        '：' => ':',
        '（' | '[' => '(',
        '）' | ']' => ')',
        '═' | '＝' => '=',
        'µ' => 'μ',
        '¹' => '1',
        '₀'..='₉' => digit('₀'),
        '０'..='９' => digit('０'),
        c if c.is_whitespace() || c.is_control() => ' ',
        c => c,
    }
}
