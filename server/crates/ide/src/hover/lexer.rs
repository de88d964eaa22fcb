//! What the lexer says of a token: its pattern and an example.

use gramlens_grammar::source::NameId;
use gramlens_lexer::Origin;

use super::Card;
use crate::{Document, words};

const MOST_PATTERNS: usize = 3;
const LONGEST_PATTERN: usize = 120;

pub(super) fn describe(document: &Document, token: NameId, card: &mut Card) {
    let (source, Some(scanner)) = (&document.source, document.scanner()) else { return };
    let spans = scanner.rules_of(token).into_iter().map(|rule| scanner.lexer.rules[rule].span);
    let spells = source.directives.spells.iter().filter(|spell| spell.token == token).map(|spell| spell.text);
    let spans = Vec::from_iter(spells.chain(spans).filter(|span| !span.is_empty()));
    for &span in spans.iter().take(MOST_PATTERNS) {
        let written = Vec::from_iter(source.slice(span).split(['\n', '\r']).map(str::trim)).join(" ");
        let kept = &written[..written.floor_char_boundary(LONGEST_PATTERN)];
        card.line().strong("Pattern").text(": ").code(kept).text(if kept.len() < written.len() { "…" } else { "" });
        if let (Some(file), line) = document.line_of(span) {
            card.text(&format!(", on line {line} of ")).code(file);
        }
    }
    if let Some(more @ 1..) = spans.len().checked_sub(MOST_PATTERNS) {
        card.text(&format!(", and {more} more"));
    }
    match scanner.origin(token) {
        Origin::Guessed(text) => card
            .line()
            .strong("Text")
            .text(": ")
            .code(text)
            .text(", a guess from its name, which the directive ")
            .code("spell")
            .text(" overrides"),
        Origin::Filtered(base) => {
            card.line().strong("Text").text(": that of ").code(&source.name(*base).text).text(", a guess from its name")
        }
        Origin::Never => card.line().text("The lexer never returns it."),
        _ => match scanner.examples(token).first().filter(|text| !text.is_empty()) {
            Some(example) => card.line().strong("Example").text(": ").code(&words::on_one_line(example)),
            None => card,
        },
    };
}
