//! The check that a printed text is the rules that were meant. In textbook notation, how one word reads depends on
//! all the others.

use std::hash::{Hash, Hasher};

use gramlens_grammar::source::{NameId, TokenForm};
use gramlens_grammar::{Code, Severity, Source};
use gramlens_syntax::{Context, Dialect};
use rustc_hash::FxHasher;

use crate::Editor;
use crate::model::{Alternative, ElementKind, load};

/// Another text of the same file.
pub fn read(old: &Source, text: String) -> Box<Source> {
    let loader = |file: &str| old.imported_text(file);
    let (forced, parts) = (Dialect::named(old.dialect), &old.parts());
    let lexer = old.lexer.as_ref().and_then(|it| it.file.as_deref());
    gramlens_syntax::read(text.into(), Context { forced, parts, lexer, loader: &loader, ..Context::of_path("") }).into()
}

pub fn is_faithful(editor: &Editor<'_>, new: &Source) -> bool {
    let faults = |source: &Source| source.style.typesetting.as_ref().map_or(0, |it| it.faults);
    (editor.source.has_syntax_errors() || !new.has_syntax_errors())
        && (faults(editor.source) > 0 || faults(new) == 0)
        && meant(editor) == written(new)
}

pub fn lacks_type(source: &Source) -> bool {
    source.problems.iter().any(|problem| problem.code == Code::ValueType && problem.severity == Severity::Error)
}

/// Takes in an alternative's head and symbols.
struct Shape<'a, 't> {
    source: &'a Source,
    /// By name: its text, and whether it has alternatives.
    name: &'a dyn Fn(NameId) -> (&'t str, bool),
    hasher: FxHasher,
}

/// The shapes of the editor's alternatives, in sorted order.
fn meant(editor: &Editor<'_>) -> Vec<u64> {
    let is_rule: Vec<bool> = editor.names().map(|it| editor.has_alternatives(it)).collect();
    let (name, mut shapes) = (|it: NameId| (editor.text(it), is_rule[it.index()]), Vec::new());
    for head in editor.names() {
        let shape = |body: &Alternative| Shape::of(editor.source, &name, head, body);
        match editor.untouched(head) {
            Some(written) => shapes.extend(written.map(|it| shape(&load::symbols(editor.source, it)))),
            None => shapes.extend(editor.alternatives(head).iter().map(shape)),
        }
    }
    sorted(shapes)
}

/// The same for a file.
fn written(source: &Source) -> Vec<u64> {
    let mut has_alternatives = vec![false; source.names.len()];
    let rules = || source.rules.iter().filter(|rule| load::is_editable(source, rule));
    rules().for_each(|rule| has_alternatives[rule.name.index()] |= !rule.alternatives.is_empty());
    let name = |it: NameId| (&*source.name(it).text, has_alternatives[it.index()]);
    let alternatives = rules().flat_map(|rule| rule.alternatives.iter().map(|it| (rule.name, it)));
    sorted(alternatives.map(|(head, it)| Shape::of(source, &name, head, &load::symbols(source, it))).collect())
}

fn sorted(mut shapes: Vec<u64>) -> Vec<u64> {
    shapes.sort_unstable();
    shapes
}

impl<'a, 't> Shape<'a, 't> {
    fn of(source: &'a Source, name: &'a dyn Fn(NameId) -> (&'t str, bool), head: NameId, body: &Alternative) -> u64 {
        let mut shape = Self { source, name, hasher: FxHasher::default() };
        shape.add(name(head).0);
        shape.describe(body);
        shape.hasher.finish()
    }

    fn add(&mut self, part: impl Hash) {
        part.hash(&mut self.hasher);
    }

    fn describe(&mut self, alternative: &Alternative) {
        for element in &alternative.elements {
            match &element.kind {
                ElementKind::Name(name) => {
                    let (text, is_rule) = (self.name)(*name);
                    let is_end = self.source.names.get(name.index()).is_some_and(|name| name.form == TokenForm::End);
                    // A token is shown with its quotes only while a rule has the same name, and a character in the
                    // first of its spellings, which may be another one now.
                    let is_character = self.source.conventions.over_characters && !is_rule;
                    self.add((
                        is_end,
                        is_rule && !is_end,
                        if is_character { "" } else { text.trim_matches(['"', '\'']) },
                    ));
                }
                ElementKind::Group(alternatives) if alternatives.len() == 1 => self.describe(&alternatives[0]),
                ElementKind::MidRule { .. } | ElementKind::Opaque(_) => self.add('{'),
                ElementKind::Group(alternatives) | ElementKind::Repeat { body: alternatives, .. } => {
                    for inner in alternatives {
                        self.add('(');
                        self.describe(inner);
                    }
                    let bounds =
                        if let ElementKind::Repeat { min, max, .. } = element.kind { Some((min, max)) } else { None };
                    self.add((')', bounds));
                }
            }
        }
    }
}
