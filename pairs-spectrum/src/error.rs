//! Why an input was refused.

use std::fmt;

/// An input that cannot be used. The message names the cause and the place.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    code: &'static str,
    message: String,
}

impl Error {
    pub(crate) fn new(code: &'static str, message: impl Into<String>) -> Self {
        Self { code, message: message.into() }
    }

    /// A file that is cut short or contradicts itself.
    pub(crate) fn damaged(cause: impl fmt::Display) -> Self {
        Self::new("damaged-file", format!("the file is cut short or damaged: {cause}"))
    }

    /// The same fault, with the place where it was found.
    pub(crate) fn at(self, place: impl fmt::Display) -> Self {
        Self::new(self.code, format!("{place}: {}", self.message))
    }

    /// A stable name for the kind of fault, such as `damaged-file`.
    pub fn code(&self) -> &'static str {
        self.code
    }
}

/// A piece of the input as a message shows it: short, in backticks, and free of control characters.
pub(crate) fn quoted(text: &str) -> String {
    let mut characters = text.trim().chars().map(|c| if c.is_control() { ' ' } else { c });
    let start: String = characters.by_ref().take(60).collect();
    format!("`{start}{}`", if characters.next().is_some() { "..." } else { "" })
}
