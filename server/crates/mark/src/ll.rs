//! Marks an LL(1) table.

use std::collections::{BTreeMap, BTreeSet};

use gramlens_grammar::{Production, Symbol, SymbolKind};
use gramlens_ide::words;
use rustc_hash::FxHashMap;

use crate::answer::{Entry, WrittenTable};
use crate::lexicon::{Lexicon, Listing, split_arrow};
use crate::marking::{Finding, Marker};
use crate::sets::Beliefs;

/// What a student writes into a cell that has no production.
pub fn is_blank(text: &str) -> bool {
    ["", "-", "–", "—", "error", "err", "synch", "sync", "∅", ".", "_"].contains(&&*text.trim().to_lowercase())
}

fn numbers(text: &str) -> Option<Vec<usize>> {
    text.split(|c: char| c.is_whitespace() || "/,;()!".contains(c))
        .filter(|part| !part.is_empty())
        .map(|part| part.parse().ok())
        .collect()
}

/// Each production of a cell, or the text that is none. `numbered` is present in a table of numbers.
fn productions(
    lexicon: &Lexicon<'_>,
    rule: Symbol,
    text: &str,
    numbered: Option<&dyn Fn(usize) -> Option<Production>>,
) -> Vec<Result<Production, String>> {
    if let Some((all, numbered)) = numbers(text).zip(numbered) {
        return all.into_iter().map(|number| numbered(number).ok_or(number.to_string())).collect();
    }
    // Each left side with its right side, up to the next left side.
    let (mut parts, mut head, mut rest) = (Vec::new(), rule, text);
    while let Some(((before, next), after)) =
        split_arrow(rest).and_then(|(before, after)| Some((lexicon.head(before)?, after)))
    {
        parts.extend((rest.len() < text.len()).then_some((head, before)));
        (head, rest) = (next, after);
    }
    parts.push((head, rest));
    let read = |(head, body): (Symbol, &str)| {
        let one = |text: &str| {
            lexicon
                .production_of(head, text)
                .or_else(|| lexicon.production_of(head, text.trim().trim_end_matches([',', '/', ';'])))
        };
        let has_bars = body.contains('|') && lexicon.has_free_bar;
        match one(body).filter(|_| !has_bars && (!body.trim().contains('\n') || lexicon.symbols(body).is_ok())) {
            Some(production) => vec![Ok(production)],
            None => {
                let parts = body.split(|c| c == '\n' || has_bars && c == '|').filter(|it| !it.trim().is_empty());
                parts.map(|text| one(text).ok_or_else(|| text.trim().to_owned())).collect()
            }
        }
    };
    parts.into_iter().flat_map(read).collect()
}

#[derive(Default)]
struct Cell {
    productions: BTreeSet<Production>,
    unknown: Vec<String>,
    line: Option<usize>,
}

pub fn mark(marker: &mut Marker<'_>, table: &WrittenTable, listings: &[Listing], beliefs: &Beliefs<'_>) {
    let (lexicon, grammar, right) = (marker.ll, marker.ll.grammar, marker.ll.facts.ll_table());
    let as_body =
        |entry: &Entry| lexicon.nonterminal(&entry.row).and_then(|rule| lexicon.production_of(rule, &entry.value.text));
    let filled = || table.entries.iter().filter(|entry| !is_blank(&entry.value.text) || as_body(entry).is_some());
    let has_numbers = filled().any(|entry| numbers(&entry.value.text).is_some() && as_body(entry).is_none());
    let numbered = |number| lexicon.numbered(listings, number, 0);
    let mut cells: BTreeMap<(Symbol, Symbol), Cell> = BTreeMap::new();
    for entry @ Entry { row, column, value } in filled() {
        let Some((rule, token)) =
            lexicon.nonterminal(row).zip(lexicon.symbol(column).filter(|&it| grammar.is_terminal(it)))
        else {
            let fault = format!("the table has no cell M[{}, {}]", entry.row, entry.column);
            let hint = "there is a row for each nonterminal, and a column for each terminal and the end marker, but none for ε".to_owned();
            marker.findings.push(Finding {
                line: value.line,
                subject: format!("M[{row}, {column}]"),
                fault,
                hint,
                ..Finding::default()
            });
            continue;
        };
        let cell = cells.entry((rule, token)).or_default();
        cell.line = Some(value.line);
        for production in productions(lexicon, rule, &value.text, has_numbers.then_some(&numbered)) {
            match production {
                Ok(production) => _ = cell.productions.insert(production),
                Err(text) => cell.unknown.push(text),
            }
        }
    }
    let lines: FxHashMap<Symbol, usize> =
        table.rows.iter().filter_map(|row| Some((lexicon.nonterminal(&row.text)?, row.line))).collect();
    let last_line = table.rows.last().map_or(1, |row| row.line);
    let is_partial = table.is_loose || lines.len() == 1 && grammar.nonterminal_count() > 3;
    let is_due = |rule: &Symbol| {
        !table.is_loose && (lines.contains_key(rule) || !is_partial && grammar.kind(*rule) != SymbolKind::Augmentation)
    };
    for rule in grammar.nonterminals().filter(is_due) {
        for &production in grammar.productions_of(rule) {
            words::shown_tokens(grammar, right.predict(production))
                .for_each(|token| _ = cells.entry((rule, token)).or_default());
        }
    }
    // One slip in a production's set of tokens shows in several cells.
    let mut first_of_kind: FxHashMap<(Option<Production>, Symbol, bool), String> = FxHashMap::default();
    let mut in_order: Vec<_> = cells.into_iter().collect();
    in_order.sort_by_key(|((rule, token), _)| (*rule, *token == Symbol::END));
    for ((rule, token), cell) in in_order {
        let wanted: BTreeSet<Production> = right.cell(grammar, rule, token).collect();
        let lacks =
            |all: &BTreeSet<Production>, one: Production| !all.iter().any(|&other| lexicon.are_alike(one, other));
        let extra = cell.productions.iter().find(|&&one| lacks(&wanted, one)).map(|&it| (it, false));
        let missing = wanted.iter().find(|&&one| lacks(&cell.productions, one)).map(|&it| (it, true));
        if extra.is_none() && missing.is_none() && cell.unknown.is_empty() {
            continue;
        }
        let subject = format!("M[{}, {}]", grammar.name(rule), grammar.name(token));
        let (fault, hint) = match (cell.unknown.first(), extra.or(missing)) {
            (None, Some((production, is_missing))) => {
                describe(lexicon, &subject, (rule, token), production, is_missing, !cell.productions.is_empty())
            }
            (text, _) => (
                format!(
                    "{subject} holds `{}`, which is no production of {}",
                    text.map_or("", |it| it),
                    words::quoted(grammar, rule)
                ),
                String::new(),
            ),
        };
        let wrong = extra.into_iter().chain(missing);
        let causes: Option<Vec<String>> =
            wrong.map(|(production, is_missing)| beliefs.cause_of_prediction(production, token, is_missing)).collect();
        let has_row = lines.contains_key(&rule) || table.is_loose;
        let kind = extra.or(missing).map(|(production, is_missing)| (has_row.then_some(production), rule, is_missing));
        let earlier =
            kind.map(|kind| first_of_kind.entry(kind).or_insert(subject.clone()).clone()).filter(|it| *it != subject);
        let answer = match words::list(
            wanted.iter().map(|&it| format!("`{}`", words::production(grammar, it))),
            "and",
            usize::MAX,
        ) {
            none if none.is_empty() => format!("{subject} is empty"),
            listed => format!("{subject} holds {listed}"),
        };
        let line = cell.line.or(lines.get(&rule).copied()).unwrap_or(last_line);
        let cause = causes.and_then(|all| all.into_iter().next()).or(earlier).filter(|_| cell.unknown.is_empty());
        marker.findings.push(Finding { line, subject, fault, hint, answer, cause });
    }
    marker.marked.push(if is_partial { "a part of the LL(1) table" } else { "the LL(1) table" }.to_owned());
}

/// The fault and the hint.
fn describe(
    lexicon: &Lexicon<'_>,
    subject: &str,
    (rule, token): (Symbol, Symbol),
    production: Production,
    is_missing: bool,
    has_other: bool,
) -> (String, String) {
    let (grammar, sets, body) = (lexicon.grammar, lexicon.facts.sets(), lexicon.grammar.rhs(production));
    let (name, shown) = (words::quoted(grammar, token), words::production(grammar, production));
    let hint = match is_missing {
        true if sets.can_begin_with(body, token) => {
            format!("a production goes under each token of FIRST of its right side; see which can begin with {name}")
        }
        true => format!(
            "a production whose right side can be empty also goes under each token of FOLLOW({})",
            grammar.name(rule)
        ),
        false if grammar.lhs(production) != rule => {
            "a row holds only the productions of its own nonterminal".to_owned()
        }
        false if sets.are_nullable(body) => format!(
            "its right side can be empty, which puts it only under the tokens of FOLLOW({})",
            grammar.name(rule)
        ),
        false if sets.follow(rule).contains(token) => {
            "FOLLOW counts only for a production whose right side can be empty".to_owned()
        }
        false => format!(
            "a production goes only under the tokens that its right side can begin with; see whether {name} is one"
        ),
    };
    let fault = match is_missing {
        true if has_other => format!("{subject} lacks a production, since a cell with a conflict has several"),
        true => format!("{subject} lacks a production"),
        false => format!("{subject} must not hold `{shown}`"),
    };
    (fault, hint)
}
