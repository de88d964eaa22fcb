//! How symbols, productions, sets and counts are put into words, the same everywhere.

use std::borrow::Cow;

use gramlens_analysis::{Progress, Stop, Tokens};
use gramlens_grammar::source::NameKind;
use gramlens_grammar::{Grammar, Item, Method, Production, Source, Symbol, SymbolKind, limits};

pub const EMPTY: &str = "ε";
pub const DOT: &str = "•";
/// A longer string of symbols in a message loses its middle.
const MOST_SYMBOLS: usize = 40;

/// `1 conflict`, `2 conflicts`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// `a`, `a and b`, `a, b and c`; past `most`, `a, b and 7 more`.
pub fn list(parts: impl IntoIterator<Item = String>, conjunction: &str, most: usize) -> String {
    let mut parts = parts.into_iter();
    let mut shown: Vec<String> = parts.by_ref().take(most).collect();
    match (parts.next(), parts.count()) {
        (Some(last), 0) => shown.push(last),
        (Some(_), more) => shown.push(format!("{} more", more + 1)),
        (None, _) => {}
    }
    match shown.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} {conjunction} {last}", rest.join(", ")),
        _ => shown.concat(),
    }
}

/// In backticks.
pub fn quoted(grammar: &Grammar, symbol: Symbol) -> String {
    format!("`{}`", grammar.name(symbol))
}

/// As [`quoted`], but the end marker in words.
pub(crate) fn in_prose(grammar: &Grammar, symbol: Symbol) -> String {
    if symbol == Symbol::END { "the end of the input".to_owned() } else { quoted(grammar, symbol) }
}

/// All of the names with spaces between, without the tokens that choose a start symbol.
pub fn names(grammar: &Grammar, symbols: impl IntoIterator<Item = Symbol>) -> String {
    let shown = symbols.into_iter().filter(|&symbol| grammar.kind(symbol) != SymbolKind::Selector);
    shown.map(|symbol| grammar.name(symbol)).collect::<Vec<_>>().join(" ")
}

/// For a message: `ε` if there are none, and without the middle if there are very many.
pub fn symbols(grammar: &Grammar, symbols: &[Symbol]) -> String {
    let part = |part: &[Symbol]| names(grammar, part.iter().copied());
    match symbols.len() {
        0 => EMPTY.to_owned(),
        1..=MOST_SYMBOLS => part(symbols),
        all => format!("{} … {}", part(&symbols[..MOST_SYMBOLS / 2]), part(&symbols[all - MOST_SYMBOLS / 2..])),
    }
}

/// `E → E + T`.
pub fn production(grammar: &Grammar, production: Production) -> String {
    format!("{} → {}", grammar.name(grammar.lhs(production)), symbols(grammar, grammar.shown_rhs(production)))
}

/// `E → E • + T`.
pub fn item(grammar: &Grammar, item: Item) -> String {
    let production = grammar.production_of(item);
    let rhs = grammar.shown_rhs(production);
    let (before, after) = rhs.split_at(grammar.dot(item).min(rhs.len()));
    let part = |part: &[Symbol]| if part.is_empty() { String::new() } else { symbols(grammar, part) };
    let parts = [part(before), DOT.to_owned(), part(after)];
    format!("{} → {}", grammar.name(grammar.lhs(production)), parts.join(" ").trim())
}

/// The tokens that users see, in the grammar's order but with the end marker last.
pub fn shown_tokens(grammar: &Grammar, tokens: Tokens<'_>) -> impl Iterator<Item = Symbol> + Clone {
    let ordinary = tokens.iter().filter(|&token| token != Symbol::END && !grammar.is_hidden(token));
    ordinary.chain(tokens.contains(Symbol::END).then_some(Symbol::END))
}

/// `{ a, b, ε }`; past `most` tokens, `{ a, b, … } (312 tokens)`.
pub fn token_set(grammar: &Grammar, tokens: Tokens<'_>, with_empty: bool, most: usize) -> String {
    let total = shown_tokens(grammar, tokens).count();
    let name = |token| match grammar.name(token) {
        "," => "','",
        name => name,
    };
    let mut parts: Vec<&str> = shown_tokens(grammar, tokens).take(most).map(name).collect();
    parts.extend((total > most).then_some("…").into_iter().chain(with_empty.then_some(EMPTY)));
    match parts.join(", ") {
        inner if inner.is_empty() => "{ }".to_owned(),
        inner if total > most => format!("{{ {inner} }} ({total} tokens)"),
        inner => format!("{{ {inner} }}"),
    }
}

/// `2 shift/reduce and 1 reduce/reduce conflicts`, or `no conflicts`.
pub fn lr_conflicts(shift_reduce: usize, reduce_reduce: usize) -> String {
    match (shift_reduce, reduce_reduce) {
        (0, 0) => "no conflicts".to_owned(),
        (_, 0) => count(shift_reduce, "shift/reduce conflict"),
        (0, _) => count(reduce_reduce, "reduce/reduce conflict"),
        _ => format!("{shift_reduce} shift/reduce and {reduce_reduce} reduce/reduce conflicts"),
    }
}

/// Why a method's table was not built.
pub fn stopped(method: Method, stop: Stop) -> String {
    match stop {
        Stop::Cancelled => "the analysis was cancelled".to_owned(),
        Stop::OutOfSteps => format!("the search ran out of steps before the {method} table was built"),
        Stop::Limit(limit) if method == Method::Lr1 && limit != limits::CONTESTED_CELLS => format!(
            "the canonical LR(1) automaton exceeds {limit}\n\
             help: use the method `ielr`. IELR(1) parses the same inputs in the same way, with about as few states as LALR(1)."
        ),
        Stop::Limit(limit) => format!("the {method} automaton exceeds {limit}"),
    }
}

/// The candidate that `text` is most likely a slip for.
pub fn nearest<'a>(text: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_COMPARED: usize = 100;
    // One slip for every three characters, and three at most. Letter case only breaks ties.
    let (lowered, allowed) = (text.to_lowercase(), (text.chars().count() / 3).min(3));
    let is_comparable = |candidate: &&str| {
        *candidate != text && text.len() <= LONGEST_COMPARED && candidate.len().abs_diff(text.len()) <= allowed * 3
    };
    let distance = |candidate: &str| strsim::osa_distance(&lowered, &candidate.to_lowercase());
    let scored = candidates.into_iter().filter(is_comparable).map(|candidate| (distance(candidate), candidate));
    let near = scored.filter(|&(distance, _)| distance <= allowed);
    near.min_by_key(|&(distance, candidate)| (distance, strsim::osa_distance(text, candidate))).map(|(_, best)| best)
}

/// The defined name that `text` is most likely a slip for.
pub fn nearest_name<'a>(source: &'a Source, text: &str) -> Option<&'a str> {
    let defined = source.names.iter().filter(|name| matches!(name.kind, NameKind::Nonterminal | NameKind::Terminal));
    nearest(text, defined.map(|name| &*name.text))
}

pub fn no_such_rule(source: &Source, text: &str) -> String {
    match nearest(text, source.own_rules().map(|rule| &*source.name(rule.name).text)) {
        Some(near) => format!("the grammar has no rule `{text}`; did you mean `{near}`?"),
        None => format!("the grammar has no rule `{text}`"),
    }
}

/// Also those that turn the direction of the text after them.
pub fn is_control(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Control characters as escapes, so that text from a grammar cannot steer a terminal. Line ends and tabs stay.
pub fn printable(text: &str) -> Cow<'_, str> {
    let is_unsafe = |at: usize, c: char| is_control(c) && !matches!(c, '\n' | '\t') && !text[at..].starts_with("\r\n");
    if !text.char_indices().any(|(at, c)| is_unsafe(at, c)) {
        return text.into();
    }
    let mut safe = String::with_capacity(text.len());
    for (at, c) in text.char_indices() {
        if is_unsafe(at, c) { safe.extend(c.escape_unicode()) } else { safe.push(c) }
    }
    safe.into()
}

pub(crate) fn longest_run_of_backticks(text: &str) -> usize {
    text.split(|c| c != '`').map(str::len).max().unwrap_or(0)
}

/// Markdown in which the text stays text.
pub fn code_block(text: &str) -> String {
    let fence = "`".repeat(3.max(1 + longest_run_of_backticks(text)));
    format!("{fence}text\n{}\n{fence}", printable(text.trim_end()))
}

pub fn progress(progress: Progress) -> String {
    match progress {
        Progress::States { method, count } => format!("building the {method} automaton: {count} states"),
        Progress::Explaining { done, total } => format!("explaining conflicts: {done} of {total} causes"),
    }
}

/// A piece of an input: in backticks, on one line, and short.
pub(crate) fn quotation(text: &str) -> String {
    const LONGEST_QUOTATION: usize = 40;
    let kept: String = text.chars().take(LONGEST_QUOTATION).collect();
    let rest = if kept.len() < text.len() { "…" } else { "" };
    format!("`{}{rest}`", on_one_line(&kept))
}

pub(crate) fn on_one_line(text: &str) -> String {
    text.replace('\n', "\\n").replace('\r', "\\r")
}
