//! Laying out rules.

use crate::{Document, TextEdit};

/// The error says why the file is refused.
pub fn format(_document: &Document) -> Result<Vec<TextEdit>, String> {
    Ok(Vec::new())
}
