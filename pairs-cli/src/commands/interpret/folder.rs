//! The files below a folder, by name. It holds only the open folders' names, packed, where `walkdir` keeps whole
//! entries in order to sort them.

use std::{
    ffi::OsString,
    fs, io,
    path::{Path, PathBuf},
};

use crate::input::Fault;

/// One open folder, with the names that are still to come.
struct Listing {
    path: PathBuf,
    real: PathBuf,
    /// The names end to end, and where each starts and ends, last name first.
    names: String,
    spans: Vec<(u32, u32)>,
    /// The few names that are not Unicode. They come last.
    others: Vec<OsString>,
}

impl Listing {
    fn read(path: &Path, real: PathBuf) -> io::Result<Self> {
        let (mut names, mut spans, mut others) = (String::new(), Vec::new(), Vec::new());
        for entry in fs::read_dir(path)? {
            match entry?.file_name().into_string() {
                Ok(name) if is_passed_over(&name) => {}
                Ok(name) => {
                    let end = u32::try_from(names.len() + name.len()).map_err(io::Error::other)?;
                    spans.push((names.len() as u32, end));
                    names += &name;
                }
                Err(name) if is_passed_over(&name.to_string_lossy()) => {}
                Err(name) => others.push(name),
            }
        }
        spans.sort_unstable_by_key(|&(start, end)| std::cmp::Reverse(&names[start as usize..end as usize]));
        others.sort_unstable_by(|a, b| b.cmp(a));
        Ok(Self { path: path.into(), real, names, spans, others })
    }

    fn pop(&mut self) -> Option<PathBuf> {
        match self.spans.pop() {
            Some((start, end)) => Some(self.path.join(&self.names[start as usize..end as usize])),
            None => Some(self.path.join(self.others.pop()?)),
        }
    }
}

/// Hidden files, those that Windows and Excel leave about, and a folder's own description.
fn is_passed_over(name: &str) -> bool {
    let is = |litter: &&str| name.eq_ignore_ascii_case(litter);
    name.starts_with('.') || name.starts_with("~$") || ["Thumbs.db", "desktop.ini", "README.md"].iter().any(is)
}

/// Gives each file's path, and the path of each folder that cannot be read with the reason.
pub(super) struct Walk {
    /// The top folder, until something has been found in it.
    barren: Option<PathBuf>,
    first: Option<PathBuf>,
    open: Vec<Listing>,
}

impl Walk {
    pub(super) fn new(folder: &Path) -> Self {
        Self { barren: Some(folder.into()), first: Some(folder.into()), open: Vec::new() }
    }

    fn next_path(&mut self) -> Option<PathBuf> {
        loop {
            if let Some(path) = self.first.take().or_else(|| self.open.last_mut()?.pop()) {
                return Some(path);
            }
            self.open.pop()?;
        }
    }

    /// Whether `path` is a file. A folder is opened instead, and a pipe or a device, which might never end, is left.
    fn visit(&mut self, path: &Path) -> io::Result<bool> {
        let metadata = fs::metadata(path)?;
        if metadata.is_dir() {
            let real = fs::canonicalize(path)?;
            let leads_back = self.open.iter().any(|listing| listing.real.starts_with(&real));
            if !leads_back {
                self.open.push(Listing::read(path, real)?);
            }
        }
        Ok(metadata.is_file())
    }
}

impl Iterator for Walk {
    type Item = (PathBuf, Result<(), Fault>);

    fn next(&mut self) -> Option<Self::Item> {
        while let Some(path) = self.next_path() {
            let found = self.visit(&path);
            if !matches!(found, Ok(false)) {
                self.barren = None;
                return Some((path, found.map(drop).map_err(Fault::unreadable)));
            }
        }
        let empty = Fault { code: "empty-folder", message: "the folder holds no files".into() };
        Some((self.barren.take()?, Err(empty)))
    }
}
