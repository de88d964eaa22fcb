//! The check that a printed text is the rules that were meant. In textbook notation, how one word reads depends on
//! all the others.

use gramlens_grammar::source::TokenForm;
use gramlens_grammar::{Code, Severity, Source};
use gramlens_syntax::{Context, Dialect};

use crate::Editor;
use crate::model::{self, Alternative, Definition, ElementKind};

/// The text as it reads, if that is as it was meant.
pub fn faithful(editor: &Editor<'_>, text: &str) -> Option<Source> {
    let old = editor.source;
    let loader = |file: &str| old.imported_text(file);
    let (forced, parts) = (Dialect::named(old.dialect), &old.parts());
    let context = Context {
        forced,
        parts,
        lexer: old.lexer.as_ref().and_then(|it| it.file.as_deref()),
        loader: &loader,
        ..Context::of_path("")
    };
    let new = gramlens_syntax::read(text.into(), context);
    let faults = |source: &Source| source.style.typesetting.as_ref().map_or(0, |it| it.faults);
    let is_faithful = (old.has_syntax_errors() || !new.has_syntax_errors())
        && (faults(old) > 0 || faults(&new) == 0)
        && shapes(old, &editor.definitions) == shapes(&new, &model::definitions(&new));
    is_faithful.then_some(new)
}

pub fn lacks_type(source: &Source) -> bool {
    source.problems.iter().any(|problem| problem.code == Code::ValueType && problem.severity == Severity::Error)
}

/// A text for each alternative that holds its head and its symbols, in sorted order.
fn shapes(source: &Source, definitions: &[Definition]) -> Vec<String> {
    let mut shapes = Vec::new();
    for definition in definitions {
        for alternative in &definition.alternatives {
            let mut shape = format!("{}\n", definition.text);
            describe(source, definitions, alternative, &mut shape);
            shapes.push(shape);
        }
    }
    shapes.sort_unstable();
    shapes
}

fn describe(source: &Source, definitions: &[Definition], alternative: &Alternative, shape: &mut String) {
    for element in &alternative.elements {
        match &element.kind {
            ElementKind::Name(name) => {
                let definition = &definitions[name.index()];
                let is_end = source.names.get(name.index()).is_some_and(|name| name.form == TokenForm::End);
                let sort = if is_end {
                    "\0$"
                } else if definition.alternatives.is_empty() {
                    "\0t"
                } else {
                    "\0n"
                };
                // A token is shown with its quotes only while a rule has the same name, and a character in the
                // first of its spellings, which may be another one now.
                let is_character = source.conventions.over_characters && definition.alternatives.is_empty();
                shape.extend([sort, if is_character { "" } else { definition.text.trim_matches(['"', '\'']) }]);
            }
            ElementKind::Group(alternatives) if alternatives.len() == 1 => {
                describe(source, definitions, &alternatives[0], shape)
            }
            ElementKind::MidRule { .. } | ElementKind::Opaque(_) => shape.push_str("\0{"),
            ElementKind::Group(alternatives) | ElementKind::Repeat { body: alternatives, .. } => {
                for inner in alternatives {
                    shape.push_str("\0(");
                    describe(source, definitions, inner, shape);
                }
                let bounds =
                    if let ElementKind::Repeat { min, max, .. } = element.kind { Some((min, max)) } else { None };
                shape.push_str(&format!("\0){bounds:?}"));
            }
        }
    }
}
