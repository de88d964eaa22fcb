//! Several productions on one line, as textbooks list them. Each gets a line of its own.

use gramlens_grammar::Span;
use rustc_hash::FxHashSet;

use super::lines;
use super::numbers::label_length;
use crate::textbook::signs::Arrow;
use crate::textbook::token::{self, Kind, Token};
use crate::textbook::words::is_compact_name;

/// The most tokens in the number of a rule.
const LONGEST_NUMBER: usize = 3;

/// A name and an arrow that is surely one, as indices of tokens.
#[derive(Clone, Copy)]
pub struct LineHead {
    pub name: usize,
    pub arrow: Arrow,
    body: usize,
}

fn heads(text: &str, line: &[Token<'_>]) -> impl Iterator<Item = LineHead> {
    (1..line.len()).filter_map(|at| {
        let (arrow, body) =
            token::arrow_at(text, line, at).filter(|(arrow, _)| arrow.is_sure && line[at - 1].is_name())?;
        let is_hyphenated =
            |&name: &usize| line[name].kind == Kind::Word && token::hyphenated_length(&line[name..at]) == at - name;
        let name = (at.saturating_sub(2 * super::LONGEST_NAME)..at).find(is_hyphenated).unwrap_or(at - 1);
        Some(LineHead { name, arrow, body })
    })
}

pub fn first_head(text: &str, line: &[Token<'_>]) -> Option<LineHead> {
    heads(text, line).next()
}

/// Drops tokens. The one after them takes over the start of their line.
pub fn remove(tokens: &mut Vec<Token<'_>>, removed: &[bool]) {
    let (mut index, mut line_breaks) = (0, 0);
    tokens.retain_mut(|token| {
        line_breaks = line_breaks.max(token.line_breaks);
        index += 1;
        if !removed[index - 1] {
            token.line_breaks = std::mem::take(&mut line_breaks);
        }
        !removed[index - 1]
    });
}

/// Where a rule begins within a line.
struct Cut {
    /// The comma or the like that ends the rule before it.
    separator: Option<usize>,
    start: usize,
    /// Only one space stands before it.
    is_unmarked: bool,
    head: LineHead,
}

fn cuts(text: &str, line: &[Token<'_>]) -> Vec<Cut> {
    let mut heads = heads(text, line);
    let Some(first) = heads.next().filter(|it| it.name == 0 || label_length(line) == Some(it.name)) else {
        return Vec::new();
    };
    let (mut cuts, mut body, mut counted, mut depth) = (Vec::new(), first.body, first.body, 0);
    for head in heads.filter(|head| head.arrow == first.arrow) {
        let is_number = |&start: &usize| {
            first.name > 0
                && !line[start].glued
                && label_length(&line[start..head.name]) == Some(head.name - start)
                && line[start].kind == line[0].kind
                && head.name - start == first.name
        };
        let number = (head.name.saturating_sub(LONGEST_NUMBER).max(body + 1)..head.name).find(is_number);
        let start = number.unwrap_or(head.name);
        for token in line.get(counted..start).unwrap_or_default() {
            depth += i32::from(token.is_any("([{")) - i32::from(token.is_any(")]}"));
        }
        counted = counted.max(start);
        if start <= body
            || depth > 0 && !line[start].after_gap
            || line[start - 1].kind == Kind::Bar && !line[start].after_gap
        {
            continue;
        }
        let before = &line[start - 1];
        let is_conjunction =
            before.text == "and" && start > body + 1 && (before.kind == Kind::Typeset || is_capital(&line[head.name]));
        let is_punctuation =
            before.is_any(",;") && (before.glued || !line[start].after_gap) || before.is('.') && before.glued;
        let separator = match start - 1 {
            and if is_conjunction && line[and - 1].is(',') => Some(and - 1),
            last => (is_conjunction || is_punctuation && last > body).then_some(last),
        };
        let is_unmarked = separator.is_none() && number.is_none() && !line[start].after_gap;
        if !is_unmarked || is_capital(&line[head.name]) && !line[start].glued {
            cuts.push(Cut { separator, start, is_unmarked, head });
            (body, depth) = (head.body, 0);
        }
    }
    cuts
}

/// It is written as only a nonterminal is.
fn is_capital(name: &Token<'_>) -> bool {
    name.kind == Kind::Angle || is_compact_name(&name.text)
}

/// A PDF may lose its line ends. That shows in a name that was used, has no rule elsewhere, and gets more than the
/// result type of `E → fun X → E`.
fn has_lost_line_ends(line: &[Token<'_>], cuts: &[Cut], defined: &FxHashSet<&str>) -> bool {
    cuts.iter().filter(|cut| cut.is_unmarked).take(super::LONGEST_NAME).any(|cut| {
        let name = &*line[cut.head.name].text;
        let is_used = line[1..cut.start].iter().any(|token| token.text.contains(name));
        let is_result = line.get(cut.head.body).is_none_or(|first| defined.contains(&*first.text))
            && line.get(cut.head.body + 1).is_none_or(|next| next.kind == Kind::Bar);
        !defined.contains(name) && is_used && !is_result
    })
}

/// Gives the left side of the first rule that did not begin a line.
pub fn split_rows(text: &str, tokens: &mut Vec<Token<'_>>) -> Option<Span> {
    let defined: FxHashSet<&str> =
        lines(tokens).filter_map(|line| Some(&*line[first_head(text, line)?.name].text)).collect();
    let (mut removed, mut starts, mut offset) = (vec![false; tokens.len()], Vec::new(), 0);
    let mut last_tokens = Vec::new();
    for line in lines(tokens) {
        let mut cuts = cuts(text, line);
        let takes_unmarked = has_lost_line_ends(line, &cuts, &defined);
        cuts.retain(|cut| takes_unmarked || !cut.is_unmarked);
        let last = &line[line.len() - 1];
        for cut in &cuts {
            // Where the line ends with it too, it is the terminator of every rule.
            if let Some(separator) = cut.separator.filter(|&at| !last.is_any(";.") || line[at].kind != last.kind) {
                removed[offset + separator..offset + cut.start].fill(true);
                removed[offset + line.len() - 1] |= last.is_any(",;.") && last.glued;
            }
            starts.push((offset + cut.start, line[0].column));
        }
        offset += line.len();
        last_tokens.extend(first_head(text, line).map(|_| offset - 1));
    }
    // A list that runs over several lines: each but the last ends with a comma.
    if let [listed @ .., last] = &last_tokens[..]
        && !listed.is_empty()
        && listed.iter().all(|&at| tokens[at].is(',') && tokens[at].glued && tokens[at + 1].begins_line())
    {
        listed.iter().for_each(|&at| removed[at] = true);
        removed[*last] |= tokens[*last].is_any(",.")
            && tokens[*last].glued
            && tokens.get(last + 1).is_none_or(|next| next.column <= tokens[0].column || next.is('}'));
    }
    for &(start, column) in &starts {
        (tokens[start].line_breaks, tokens[start].column) = (1, column);
    }
    let first = starts.first().map(|&(start, _)| tokens[start].span);
    remove(tokens, &removed);
    first
}
