//! From a line of exported text back to the source.

use std::cmp::Reverse;

use gramlens_grammar::{Family, Span};

use crate::{Document, words};

/// The place that the line cites, else the production that it shows, else the rule named at `cursor`, else the first.
pub fn locate(document: &Document, line: &str, cursor: usize) -> Option<Span> {
    let span = cited(document, line).or_else(|| production(document, line)).or_else(|| rule(document, line, cursor));
    span.map(|span| document.local(span))
}

/// `path:line:column`.
fn cited(document: &Document, line: &str) -> Option<Span> {
    let (_, place) = line.split_once(&format!("{}:", document.path))?;
    let mut numbers = place.split(|c: char| !c.is_ascii_digit()).map(str::parse::<usize>);
    let (row, column) = (numbers.next()?.ok()?, numbers.next()?.ok()?);
    let text = document.text();
    let range = (1..=document.lines().line_of(text.len())).contains(&row).then(|| document.lines().range(text, row))?;
    let within = text[range.clone()].char_indices().nth(column.saturating_sub(1));
    Some(Span::at(within.map_or(range.end, |(at, _)| range.start + at)))
}

/// The longest production that the line shows, with or without a dot.
fn production(document: &Document, line: &str) -> Option<Span> {
    let line = line.split_whitespace().filter(|&word| word != words::DOT).collect::<Vec<_>>().join(" ");
    let views = [Family::Lr, Family::Ll].map(|family| document.view(family));
    let shown = views.into_iter().filter(|view| !view.origins.is_placeholder && line.contains('→')).flat_map(|view| {
        let written = view.grammar().productions().filter(|&one| view.origins.production(one).rule.is_some());
        written.map(|one| (words::production(view.grammar(), one), view.origins.production(one).span))
    });
    let on_line = shown.filter(|(text, _)| occurrences(&line, text).next().is_some());
    on_line.min_by_key(|(text, _)| Reverse(text.len())).map(|(_, span)| span)
}

fn rule(document: &Document, line: &str, cursor: usize) -> Option<Span> {
    let source = &document.source;
    let named = source
        .rules
        .iter()
        .flat_map(|rule| occurrences(line, &source.name(rule.name).text).map(move |on_line| (on_line, rule.head)));
    named
        .min_by_key(|(on_line, _)| (!on_line.touches(cursor), on_line.start, Reverse(on_line.end)))
        .map(|found| found.1)
}

/// Where `part` stands in `text`, and is not just a piece of a longer name.
pub(super) fn occurrences<'a>(text: &'a str, part: &'a str) -> impl Iterator<Item = Span> + 'a {
    let spans = text.match_indices(part).map(|(at, _)| Span::new(at, at + part.len()));
    spans.filter(move |span| {
        let (before, after) = (&text[..span.start as usize], &text[span.end as usize..]);
        let is_primed = after.starts_with('\'') && !before.ends_with('\'');
        !before.ends_with(gramlens_lexer::is_word_part)
            && !after.starts_with(gramlens_lexer::is_word_part)
            && !is_primed
    })
}

#[cfg(test)]
mod tests {
    use super::super::fixture;

    const GRAMMAR: &str = "a.bnf\nE -> T E'\nE' -> + T E' | ε\nT -> id | id ( E )";

    /// `line` has the cursor.
    #[track_caller]
    fn check(line: &str, expected: &str) {
        let (document, _) = fixture::parse(GRAMMAR);
        let found = super::locate(&document, &line.replace("$0", ""), line.find("$0").unwrap_or(0));
        let marked = fixture::marked(&document, found);
        assert_eq!(marked.lines().find(|line| line.contains('«')).unwrap_or_default(), expected);
    }

    #[test]
    fn finds_the_alternative_of_a_production_or_item() {
        check("  4  T → id", "T -> «id» | id ( E )");
        check("T  → id • ( E )    { +, $ }", "T -> id | «id ( E )»");
        check("E' → ε", "E' -> + T E' | «ε»");
    }

    #[test]
    fn finds_the_rule_at_the_cursor_or_else_the_first() {
        check("| E' | yes | + |", "«E'» -> + T E' | ε");
        check("state  E  $0T", "«T» -> id | id ( E )");
        check("Example Table", "");
    }

    #[test]
    fn finds_a_cited_place() {
        check(" --> a.bnf:2:7", "E' -> «»+ T E' | ε");
        check("a.bnf:9:1", "");
    }
}
