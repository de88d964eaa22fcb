//! Generated sentences and recursive-descent parsers.

mod c;
mod fitness;
mod program;
mod python;
mod sentences;
mod writer;

use gramlens_analysis::Budget;
use gramlens_grammar::Family;
use gramlens_ide::Document;
use gramlens_lexer::Vocabulary;
pub(crate) use sentences::export as sentences;
use serde::Deserialize;

use self::program::Program;
use crate::{Export, ExportError, Format, Request};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Language {
    C,
    Python,
}

impl Language {
    pub const ALL: [Language; 2] = [Self::C, Self::Python];

    pub const fn name(self) -> &'static str {
        match self {
            Self::C => "c",
            Self::Python => "python",
        }
    }

    pub const fn extension(self) -> &'static str {
        match self {
            Self::C => "c",
            Self::Python => "py",
        }
    }
}

pub(crate) fn parser(document: &Document, request: &Request, budget: &Budget) -> Result<Export, ExportError> {
    let (Some(language), None | Some(Format::Text)) = (request.language, request.format) else {
        return Err(ExportError::Usage(
            "a parser needs a language, c or python, and has no format but text".to_owned(),
        ));
    };
    let view = document.view(Family::Ll);
    let program = Program::new(&view.facts, &Vocabulary::new(&document.source, &view.origins, &view.facts))?;
    fitness::check(document, &program, budget)?;
    let syntax = match language {
        Language::C => &c::SYNTAX,
        Language::Python => &python::SYNTAX,
    };
    let mut export = Export::new(writer::write(&program, syntax), Format::Text);
    if let [first, _, ..] = view.grammar().starts() {
        let first = view.grammar().name(*first);
        export.notes.push(format!("The parser starts from `{first}`, the first entry rule; --start chooses another."));
    }
    Ok(export)
}
