//! The check that a printed text is the rules that were meant. In textbook notation, how one word reads depends on
//! all the others.

use gramlens_grammar::Source;
use gramlens_grammar::source::TokenForm;
use gramlens_syntax::{Context, Dialect};

use crate::Editor;
use crate::model::{self, Choice, Definition, PartKind};

pub fn is_faithful(editor: &Editor<'_>, text: &str) -> bool {
    let old = editor.source;
    let loader = |file: &str| old.imports.iter().find(|import| import.file.as_deref() == Some(file))?.text.clone();
    let context = Context { path: "", forced: Dialect::named(old.dialect), suggested: None, loader: &loader };
    let new = gramlens_syntax::read(text.into(), context);
    (old.has_syntax_errors() || !new.has_syntax_errors())
        && shapes(old, &editor.definitions) == shapes(&new, &model::definitions(&new))
}

/// A text for each choice that holds its head and its symbols, in sorted order.
fn shapes(source: &Source, definitions: &[Definition]) -> Vec<String> {
    let mut shapes = Vec::new();
    for definition in definitions {
        for choice in &definition.choices {
            let mut shape = format!("{}\n", definition.text);
            describe(source, definitions, choice, &mut shape);
            shapes.push(shape);
        }
    }
    shapes.sort_unstable();
    shapes
}

fn describe(source: &Source, definitions: &[Definition], choice: &Choice, shape: &mut String) {
    for part in &choice.parts {
        match &part.kind {
            PartKind::Name(name) => {
                let definition = &definitions[name.index()];
                let is_end = source.names.get(name.index()).is_some_and(|name| name.form == TokenForm::End);
                let sort = if is_end {
                    "\0$"
                } else if definition.choices.is_empty() {
                    "\0t"
                } else {
                    "\0n"
                };
                // A token is shown with its quotes only while a rule has the same name, and a character in the
                // first of its spellings, which may be another one now.
                let is_character = source.conventions.over_characters && definition.choices.is_empty();
                shape.extend([sort, if is_character { "" } else { definition.text.trim_matches(['"', '\'']) }]);
            }
            PartKind::Group(choices) if choices.len() == 1 => describe(source, definitions, &choices[0], shape),
            PartKind::MidRule { .. } | PartKind::Opaque(_) => shape.push_str("\0{"),
            PartKind::Group(choices) | PartKind::Repeat { body: choices, .. } => {
                for inner in choices {
                    shape.push_str("\0(");
                    describe(source, definitions, inner, shape);
                }
                let bounds = if let PartKind::Repeat { min, max, .. } = part.kind { Some((min, max)) } else { None };
                shape.push_str(&format!("\0){bounds:?}"));
            }
        }
    }
}
