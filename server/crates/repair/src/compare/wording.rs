//! A change between two parsers, in words and brackets.

use std::collections::BTreeSet;

use gramlens_analysis::Tree;
use gramlens_analysis::behaviour::{Change, ChangeKind, NEW, OLD, inner_nodes};
use gramlens_grammar::{Grammar, Symbol};
use gramlens_ide::words::{DOT, EMPTY};

/// Of a longer input, only so many tokens are shown.
const MOST_TOKENS: usize = 200;

/// The positions that it begins at and ends before, and the name of its nonterminal.
type Phrase<'a> = (usize, usize, &'a str);

/// In preorder.
fn phrases<'a>(grammar: &'a Grammar, tree: &Tree) -> Vec<Phrase<'a>> {
    inner_nodes(grammar, tree).into_iter().map(|(it, start, end)| (start, end, grammar.name(grammar.lhs(it)))).collect()
}

/// For each tree, the phrases that the other lacks: without names where their extents tell them apart.
pub(super) fn differing_phrases<'a>(grammars: [&'a Grammar; 2], trees: [&Tree; 2]) -> [Vec<Phrase<'a>>; 2] {
    let named = [OLD, NEW].map(|side| phrases(grammars[side], trees[side]));
    let own = |all: &[Vec<Phrase<'a>>; 2]| {
        [OLD, NEW].map(|side| {
            let mut seen: BTreeSet<&Phrase<'_>> = all[1 - side].iter().collect();
            all[side].iter().filter(|phrase| seen.insert(phrase)).copied().collect::<Vec<_>>()
        })
    };
    match own(&named.each_ref().map(|all| unnamed(all))) {
        by_extent if by_extent.iter().all(|phrases| !phrases.is_empty()) => by_extent,
        _ => match own(&named) {
            by_name if by_name.iter().any(|phrases| !phrases.is_empty()) => by_name,
            _ => named,
        },
    }
}

/// Those of several tokens.
fn unnamed<'a>(phrases: &[Phrase<'a>]) -> Vec<Phrase<'a>> {
    let mut long: Vec<_> =
        phrases.iter().filter(|(start, end, _)| end - start > 1).map(|&(start, end, _)| (start, end, "")).collect();
    long.dedup();
    long
}

fn joined(mut parts: Vec<String>) -> String {
    parts.retain(|part| !part.is_empty());
    match parts.len() {
        0 => EMPTY.to_owned(),
        length if length > MOST_TOKENS => {
            format!("{} … ({length} tokens; the JSON has all)", parts[..MOST_TOKENS].join(" "))
        }
        _ => parts.join(" "),
    }
}

fn bracketed(tokens: &[&str], phrases: &[Phrase<'_>]) -> String {
    let (open, close) =
        if tokens.iter().any(|token| token.starts_with(['[', ']'])) { ("⟦", "⟧") } else { ("[", "]") };
    let mut parts: Vec<String> = tokens.iter().map(|&token| token.to_owned()).chain([String::new()]).collect();
    for &(start, end, name) in phrases.iter().rev() {
        let label = if name.is_empty() { open.to_owned() } else { format!("{open}{name}: ") };
        if start == end {
            let space = if parts[start].is_empty() { "" } else { " " };
            parts[start].insert_str(0, &format!("{label}{EMPTY}{close}{space}"));
        } else {
            parts[start].insert_str(0, &label);
            parts[end - 1] += close;
        }
    }
    joined(parts)
}

/// By their declared names.
pub fn sentence<'a>(grammars: [&'a Grammar; 2], change: &Change) -> Vec<&'a str> {
    // A rule may name the end marker, and then that is a token of the sentence.
    let ends = change.trees[change.side].iter().flat_map(Tree::leaves).filter(|&leaf| leaf == Symbol::END);
    change.input.tokens.iter().copied().chain(ends).map(|token| grammars[change.side].name(token)).collect()
}

pub(crate) fn shown(tokens: &[&str]) -> String {
    bracketed(tokens, &[])
}

pub fn kind_in_words(kind: ChangeKind) -> &'static str {
    match kind {
        ChangeKind::Rejected => "now rejected",
        ChangeKind::Regrouped => "now grouped otherwise",
        ChangeKind::Accepted => "now accepted",
    }
}

/// The input, and what the old and the new parser make of it.
pub fn lines(grammars: [&Grammar; 2], change: &Change) -> [String; 3] {
    let (tokens, own) = (sentence(grammars, change), grammars[change.side]);
    let [old, new] = match &change.trees {
        [Some(old), Some(new)] => differing_phrases(grammars, [old, new]).map(|phrases| bracketed(&tokens, &phrases)),
        trees => [OLD, NEW].map(|side| match &trees[side] {
            Some(tree) => {
                let mut inner = unnamed(&phrases(grammars[side], tree));
                inner.retain(|&(start, end, _)| end - start < tokens.len());
                bracketed(&tokens, &inner)
            }
            None => {
                let (read, rest) = tokens.split_at(change.failed_at.unwrap_or(0).min(tokens.len()));
                format!("{}     syntax error at the dot", shown(&[read, &[DOT], rest].concat()))
            }
        }),
    };
    let from = if own.starts().len() > 1 {
        format!(" from `{}`", own.name(own.starts()[change.input.entry]))
    } else {
        String::new()
    };
    [
        format!("{}{from}: {}", kind_in_words(change.kind), shown(&tokens)),
        format!("  old: {old}"),
        format!("  new: {new}"),
    ]
}
