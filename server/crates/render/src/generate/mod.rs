//! Generated sentences and recursive-descent parsers.

mod c;
mod ll1;
mod program;
mod python;
mod sentences;
mod writer;

use gramlens_analysis::Budget;
use gramlens_grammar::Family;
use gramlens_ide::Document;
pub(crate) use sentences::export as sentences;

use self::program::Program;
use crate::{Export, Format, Language, Request, RequestError};

pub(crate) fn parser(document: &Document, request: &Request, budget: &Budget) -> Result<Export, RequestError> {
    let (Some(language), None | Some(Format::Text)) = (request.language, request.format) else {
        return Err(RequestError::Usage(
            "a generated parser needs a language, and is written only as text\nhelp: choose the language c or python"
                .to_owned(),
        ));
    };
    let view = document.view(Family::Ll);
    let program = Program::new(&view.facts, &document.vocabulary(Family::Ll))?;
    ll1::check(document, &program, budget)?;
    let syntax = match language {
        Language::C => &c::SYNTAX,
        Language::Python => &python::SYNTAX,
    };
    let mut export = Export::new(writer::write(&program, syntax), Format::Text);
    if let [first, _, ..] = view.grammar().starts() {
        let first = view.grammar().name(*first);
        export
            .notes
            .push(format!("The parser starts from `{first}`, the first start symbol; --start chooses another."));
    }
    Ok(export)
}
