//! A line of prose that quotes whole rules, in mathematics or in back-ticks.

use gramlens_grammar::Span;

use super::{Line, Meaning, Piece, first_arrow};
use crate::text::words;
use crate::textbook::signs;

/// Whether no more than a number and a name stand before the line's arrow.
pub fn begins_with_rule(line: &str) -> bool {
    first_arrow(line).is_some_and(|(at, _)| count_words(line[..at].split('<').next().unwrap_or_default()) <= 1)
}

/// Those of two letters or more, without commands.
fn count_words(text: &str) -> usize {
    words(text).filter(|word| !word.contains('\\') && word.matches(char::is_alphabetic).count() > 1).count()
}

/// Where other lines are rules, a sentence only talks about one, and is left to be skipped whole.
pub fn strip(line: &mut Line<'_>, span: Span, has_bare_rule: bool) {
    let text = line.text;
    let has_letter = |part: &str| part.contains(signs::is_word_part);
    let is_rule = |pair: &&Span| {
        let written = &text[pair.range()];
        first_arrow(written).is_some_and(|(at, length)| {
            has_letter(&written[..at]) && !written[at + length..].trim_matches(['$', '`', ' ', '*']).is_empty()
        })
    };
    let mut rules: Vec<Span> = line.pairs.iter().filter(is_rule).copied().collect();
    rules.dedup_by(|inner, outer| outer.contains(*inner));
    let (Some(&first), Some(&last)) = (rules.first(), rules.last()) else { return };
    let (lead, tail) = (Span { end: first.start, ..span }, Span { start: last.end, ..span });
    let is_sentence = count_words(&text[lead.range()]) > 0
        && !text[lead.range()].trim_end_matches(['*', '}', ' ']).ends_with([':', '.', ')']);
    if first_arrow(&text[lead.range()]).is_some() || is_sentence && has_bare_rule {
        return;
    }
    let is_prose = |part: &Span| {
        let written = text[part.range()].trim();
        let goes_on =
            written.contains(signs::is_bar) || written.contains(['\\', '$', '`']) || first_arrow(written).is_some();
        let is_remark = written.starts_with(['.', ',', ';', '—', '–']) || count_words(written) > 1;
        !written.is_empty() && !goes_on && (is_remark || is_sentence || *part != tail)
    };
    let gaps = rules.array_windows().map(|[one, next]| Span { start: one.end, end: next.start });
    let prose: Vec<Span> = is_sentence.then_some(lead).into_iter().chain(gaps.chain([tail]).filter(is_prose)).collect();
    line.pieces.retain(|piece| {
        !prose
            .get(prose.partition_point(|part| part.end <= piece.span.start))
            .is_some_and(|part| part.contains(piece.span))
    });
    line.pieces.extend(prose.into_iter().map(|span| Piece { span, meaning: Meaning::Prose }));
    line.pieces.sort_by_key(|piece| piece.span);
}
