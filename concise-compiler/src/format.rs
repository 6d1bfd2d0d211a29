//! The standard layout.

use crate::{Diagnostic, Source};

/// The text in the standard layout.
pub fn format(source: &Source) -> Result<String, Vec<Diagnostic>> {
    Ok(source.text.clone())
}
