//! Reads the rule files that the server was given, and compiles what it read.

use std::{
    fs::File,
    io::Read,
    path::{Path, PathBuf},
};

use concise_compiler::{Diagnostic, Source};
use pairs_engine::internal::MAGIC;

use super::{Version, foremost, version::accept};
use crate::Config;

pub(super) struct Paths {
    base: Option<PathBuf>,
    overlays: Vec<PathBuf>,
    no_learned: bool,
}

/// What the files held at one moment.
#[derive(PartialEq)]
pub(super) struct Contents {
    base: Option<Base>,
    overlays: Vec<Text>,
}

type Text = Result<Vec<Source>, Diagnostic>;

#[derive(PartialEq)]
enum Base {
    Text(Text),
    Stream(Vec<u8>),
}

impl Paths {
    pub(super) fn of(config: &Config) -> Self {
        Self { base: config.rules.clone(), overlays: config.overlays.clone(), no_learned: config.no_learned }
    }

    /// Whether there are files, and all can be read again, as a pipe cannot.
    pub(super) fn can_change(&self) -> bool {
        let mut paths = self.base.iter().chain(&self.overlays).peekable();
        paths.peek().is_some() && paths.all(|path| path.is_file() || path.is_dir())
    }

    pub(super) fn read(&self) -> Contents {
        let base = |path| stream(path).map_or_else(|| Base::Text(Source::read(path)), Base::Stream);
        Contents {
            base: self.base.as_deref().map(base),
            overlays: self.overlays.iter().map(PathBuf::as_path).map(Source::read).collect(),
        }
    }

    pub(super) fn compile(&self, contents: &Contents) -> (Option<Version>, Vec<Diagnostic>) {
        let mut found = Vec::new();
        (self.build(contents, &mut found), foremost(found))
    }

    fn build(&self, contents: &Contents, found: &mut Vec<Diagnostic>) -> Option<Version> {
        let (base, sources) = match &contents.base {
            None => (pairs_rules::built_in().ok()?, None),
            Some(Base::Text(text)) => {
                let sources = sources(text, found)?;
                (accept(concise_compiler::compile(&sources), found)?, Some(sources))
            }
            // The compiler reads it again, since it has the words for what is wrong with a stream.
            Some(Base::Stream(_)) => (accept(concise_compiler::load(self.base.as_ref()?), found)?, Some(Vec::new())),
        };
        let base = if self.no_learned { base.without_learned().ok()? } else { base };
        let overlays = contents.overlays.iter().map(|text| self::sources(text, found)).collect::<Option<_>>()?;
        Version::new(base, sources, overlays, found)
    }
}

fn sources(text: &Text, found: &mut Vec<Diagnostic>) -> Option<Vec<Source>> {
    text.clone().map_err(|unread| found.push(unread)).ok()
}

/// The bytes of a file, if it is a compiled stream.
fn stream(path: &Path) -> Option<Vec<u8>> {
    let mut file = path.is_file().then(|| File::open(path).ok())??;
    let mut bytes = vec![0; MAGIC.len()];
    file.read_exact(&mut bytes).ok().filter(|()| bytes == MAGIC)?;
    file.read_to_end(&mut bytes).ok()?;
    Some(bytes)
}
