//! The names of groups and bands, numbered as they are met.

use std::collections::{HashMap, HashSet};

use pairs_engine::internal::{BandId, GroupId, Tables};

use crate::{lines::Place, syntax::token::Kind};

pub(crate) const MAX_NAME: usize = 64;

/// Word processors turn a hyphen into one of these.
pub(crate) fn is_dash(character: char) -> bool {
    matches!(character, '-' | '\u{2010}'..='\u{2015}' | '\u{2212}')
}

/// Appends `word` in upper case and with plain hyphens.
pub(crate) fn push_normalised(word: &str, to: &mut String) {
    let start = to.len();
    if word.is_ascii() {
        to.push_str(word);
    } else {
        to.extend(word.chars().map(|character| if is_dash(character) { '-' } else { character }));
    }
    to[start..].make_ascii_uppercase();
}

pub(crate) fn normalised(word: &str) -> String {
    let mut name = String::new();
    push_normalised(word, &mut name);
    name
}

/// Names of one kind.
#[derive(Default)]
pub(crate) struct NameTable {
    ids: HashMap<String, u32>,
    /// Each name, with its first mention unless it comes from the base of an overlay.
    pub(crate) entries: Vec<(String, Option<Place>)>,
    scratch: String,
}

impl NameTable {
    /// The number of `word`, and whether it is new.
    pub(crate) fn intern(&mut self, word: &str, place: Place) -> (u32, bool) {
        self.scratch.clear();
        push_normalised(word, &mut self.scratch);
        match self.ids.get(&self.scratch) {
            Some(&id) => (id, false),
            None => (self.push(self.scratch.clone(), Some(place)), true),
        }
    }

    fn push(&mut self, name: String, place: Option<Place>) -> u32 {
        let id = self.entries.len() as u32;
        self.ids.insert(name.clone(), id);
        self.entries.push((name, place));
        id
    }

    pub(crate) fn find(&self, name: &str) -> Option<u32> {
        self.ids.get(name).copied()
    }

    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    /// The names whose numbers pass `keep`.
    pub(crate) fn filter(&self, keep: impl Fn(usize) -> bool) -> impl Iterator<Item = &str> {
        self.entries.iter().enumerate().filter(move |&(id, _)| keep(id)).map(|(_, (name, _))| name.as_str())
    }
}

#[derive(Default)]
pub(crate) struct Names {
    pub(crate) groups: NameTable,
    pub(crate) bands: NameTable,
    /// Every place where a band is asked for.
    pub(crate) band_uses: Vec<(BandId, Place)>,
    pub(crate) doubts: Doubts,
}

/// The names that faulty text may have set, defined or used. They are not reported as missing or unused.
#[derive(Default)]
pub(crate) struct Doubts {
    pub(crate) set: HashSet<String>,
    pub(crate) defined: HashSet<String>,
    pub(crate) used: HashSet<String>,
}

impl Doubts {
    /// Notes a word in a faulty clause that starts with `first`. After `Kind::Name`, anything is possible.
    pub(crate) fn add(&mut self, word: &str, first: Kind) {
        let lists = match first {
            Kind::If => vec![&mut self.used],
            Kind::Band => vec![&mut self.defined, &mut self.used],
            _ if first.starts_statement() || first.starts_tree() => vec![&mut self.set],
            _ if first.starts_declaration() || first.starts_note() => Vec::new(),
            _ => vec![&mut self.set, &mut self.defined, &mut self.used],
        };
        for list in lists {
            list.insert(normalised(word));
        }
    }
}

impl Names {
    /// Starts with the names of compiled rules, under the same numbers.
    pub(crate) fn of(tables: &Tables) -> Self {
        let mut names = Self::default();
        for group in &tables.groups {
            names.groups.push(group.name.clone(), None);
        }
        for band in &tables.bands {
            names.bands.push(band.name.clone(), None);
        }
        names
    }

    /// Classic rules may have a group named `ODDS`, and must be read again with that in mind.
    pub(crate) fn has_odds_group(&self) -> bool {
        self.groups.find("ODDS").is_some()
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = &str> {
        self.groups.filter(|_| true).chain(self.bands.filter(|_| true))
    }

    pub(crate) fn group(&self, id: GroupId) -> &str {
        &self.groups.entries[id.0 as usize].0
    }

    pub(crate) fn band(&self, id: BandId) -> &str {
        &self.bands.entries[id.0 as usize].0
    }
}
