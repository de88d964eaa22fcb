//! A writer a format.

mod csv;
mod grid;
pub(super) mod html;
mod latex;
mod markdown;
mod text;

use super::model::Sheet;
use crate::{Export, Format, RequestError};

impl Sheet {
    /// `title` names a document in the formats that make one.
    pub fn export(&self, format: Format, title: &str) -> Result<Export, RequestError> {
        let content = match format {
            Format::Text => text::write(self),
            Format::Markdown => markdown::write(self),
            Format::Csv => csv::write(self),
            Format::Latex => latex::write(self),
            Format::Html => html::page(self, title),
            Format::Json | Format::Svg | Format::Dot | Format::Mermaid | Format::Tikz => {
                let known = "text, json, markdown, csv, latex or html";
                return Err(RequestError::Usage(format!(
                    "this view has no format `{}`\nhelp: use {known}",
                    format.name()
                )));
            }
        };
        Ok(Export::new(content, format))
    }
}
