//! Finds the `$` references in code. ANTLR does not know the target language, so it looks in strings and comments too.

use gramlens_grammar::Span;

use crate::antlr::lexer::Token;
use crate::text::run_length;

#[derive(Clone, Copy)]
pub enum Form<'a> {
    Plain,
    /// `$x = 1;`.
    Assigned,
    /// `$x.y`, but not the call `$x.y()`.
    Member(&'a str),
    /// `$x::y`.
    OfCaller(&'a str),
}

pub struct Reference<'a> {
    pub name: &'a str,
    pub form: Form<'a>,
    pub span: Span,
}

fn identifier(text: &str) -> Option<&str> {
    let word = &text[..run_length(text, |c| c.is_ascii_alphanumeric() || c == '_')];
    word.starts_with(|c: char| !c.is_ascii_digit()).then_some(word)
}

pub fn references<'a>(block: &Token<'a>) -> Vec<Reference<'a>> {
    let (text, base) = (block.text, block.span.start as usize);
    let last_semicolon = text.rfind(';');
    let (mut references, mut at, mut assignment_end) = (Vec::new(), 0, 0);
    while let Some(start) = text[at..].find(['$', '\\']).map(|offset| at + offset) {
        at = start + 1;
        if text[start..].starts_with('\\') {
            at = text.ceil_char_boundary(at + 1);
            continue;
        }
        let Some(name) = identifier(&text[at..]) else { continue };
        at += name.len();
        let rest = &text[at..];
        let member = rest.strip_prefix('.').and_then(identifier).filter(|it| !rest[1 + it.len()..].starts_with('('));
        let is_assigned = rest.trim_ascii_start().strip_prefix('=').is_some_and(|value| !value.starts_with('='));
        let form = if let Some(attribute) = rest.strip_prefix("::").and_then(identifier) {
            at += 2 + attribute.len();
            Form::OfCaller(attribute)
        } else if let Some(member) = member {
            at += 1 + member.len();
            Form::Member(member)
        } else if is_assigned && start >= assignment_end && last_semicolon > Some(at) {
            assignment_end = at + run_length(rest, |c| c != ';');
            Form::Assigned
        } else {
            Form::Plain
        };
        references.push(Reference { name, form, span: Span::new(base + start, base + at) });
    }
    references
}
