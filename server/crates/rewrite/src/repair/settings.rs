//! Changing what is asked of the grammar, and not the grammar: the method, and the conflicts that are expected.

use gramlens_grammar::source::DeclarationKind;
use gramlens_grammar::{Method, Source, TextEdit};

use crate::print::declarations;

/// The `method` directive, in place of those that the file has.
pub fn report_only(source: &Source, methods: &[Method]) -> Vec<TextEdit> {
    let names: Vec<&str> = methods.iter().map(|method| method.name()).collect();
    let directive = format!("gramlens: method {}", names.join(" "));
    let written = source.directives.written.iter().filter(|(keyword, _)| *keyword == "method");
    let edits: Vec<TextEdit> = written.map(|&(_, span)| TextEdit::replace(span, &directive)).collect();
    let line = source.style.comment.fill(&directive) + source.style.newline;
    if edits.is_empty() { vec![TextEdit::insert(0, line)] } else { edits }
}

/// Asks the generator for IELR(1), if it has that.
pub fn switch_to_ielr(source: &Source) -> Option<TextEdit> {
    let text = source.style.declarations?.ielr?;
    let written = source.declarations.iter().find(|declaration| declaration.kind == DeclarationKind::Method);
    Some(written.map_or_else(|| declarations::last(source, text), |written| TextEdit::replace(written.span, text)))
}

/// Declares the file's conflicts. `None` where the generator cannot be told of them.
pub fn expect(source: &Source, shift_reduce: usize, reduce_reduce: usize) -> Option<Vec<TextEdit>> {
    let (style, declared) = (source.style.declarations?, &source.expectation);
    let kinds = [
        (style.expect, declared.shift_reduce, shift_reduce),
        (style.expect_reduce_reduce, declared.reduce_reduce, reduce_reduce),
    ];
    let mut edits = Vec::new();
    for (template, declared, count) in kinds {
        if declared.map_or(0, |(expected, _)| expected) != count && (template.is_some() || count > 0) {
            let text = template?.fill(&count.to_string());
            edits.push(
                declared.map_or_else(|| declarations::last(source, &text), |(_, span)| TextEdit::replace(span, &text)),
            );
        }
    }
    Some(edits)
}
