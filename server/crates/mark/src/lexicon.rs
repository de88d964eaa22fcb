//! The symbols, sets and productions of a grammar, as a student writes them.

use std::collections::{BTreeMap, BTreeSet};

use gramlens_analysis::Facts;
use gramlens_grammar::{Family, Grammar, Production, Symbol, SymbolKind};
use gramlens_ide::{Document, words};
use rustc_hash::FxHashMap;

const END_MARKERS: [&str; 9] = ["$", "$$", "#", "⊣", "⊥", "eof", "EOF", "<eof>", "\\dashv"];
const EMPTY_MARKS: [&str; 11] = ["epsilon", "Epsilon", "%empty", "lambda", "eps", "ε", "ϵ", "λ", "∈", "Λ", "𝜀"];
/// Where one begins another, the longer is first.
const ARROWS: [&str; 6] = ["→", "⟶", "-->", "->", "::=", "=>"];

pub struct Lexicon<'a> {
    pub facts: &'a Facts,
    pub grammar: &'a Grammar,
    /// A bar stands between alternatives, since it is in no symbol's name.
    pub has_free_bar: bool,
    spellings: FxHashMap<String, Symbol>,
    lengths: BTreeSet<usize>,
}

/// A set as it is written. `None` stands for ε.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Members {
    pub symbols: BTreeSet<Option<Symbol>>,
    pub unknown: Vec<String>,
}

/// The numbers that an answer gives the productions, where it lists them.
pub type Listing = BTreeMap<usize, String>;

/// The text before the first arrow, and that after it. A text with `→` may have `->` as a terminal.
pub fn split_arrow(text: &str) -> Option<(&str, &str)> {
    ARROWS.iter().find_map(|arrow| text.split_once(arrow))
}

/// The word at the end of a text, and what stands before it.
pub fn split_last_word(text: &str) -> (&str, &str) {
    let text = text.trim_end();
    let in_angles = text.strip_suffix('>').and_then(|rest| rest.rfind('<'));
    text.split_at(
        in_angles.unwrap_or(text.trim_end_matches(|c: char| c.is_alphanumeric() || "_'’′$-".contains(c)).len()),
    )
}

impl<'a> Lexicon<'a> {
    pub fn new(document: &'a Document, family: Family) -> Self {
        let view = document.view(family);
        let (facts, grammar) = (&*view.facts, view.grammar());
        let vocabulary = document.vocabulary(family).with_nonterminals(&document.source, &view.origins, grammar);
        let names =
            grammar.terminals().chain(grammar.nonterminals()).map(|symbol| (grammar.name(symbol).to_owned(), symbol));
        let primed =
            names.clone().flat_map(|(name, symbol)| ["’", "′"].map(|prime| (name.replace('\'', prime), symbol)));
        // Reading the page takes a doubled backslash for an escape.
        let primed = primed.chain(names.clone().map(|(name, symbol)| (name.replace("\\\\", "\\"), symbol)));
        let ends = END_MARKERS.map(|marker| (marker.to_owned(), Symbol::END));
        // A later spelling wins.
        let all = ends.into_iter().chain(vocabulary.keywords).chain(vocabulary.spellings).chain(primed).chain(names);
        let spellings: FxHashMap<String, Symbol> = all.filter(|(text, _)| !text.trim().is_empty()).collect();
        let has_free_bar = !spellings.keys().any(|text| text.contains('|'));
        Self { facts, grammar, has_free_bar, lengths: spellings.keys().map(String::len).collect(), spellings }
    }

    /// The longest symbol that begins the text, and the text after it.
    pub fn next<'t>(&self, text: &'t str) -> Option<(Symbol, &'t str)> {
        let text = text.trim_start();
        self.lengths
            .range(..=text.len())
            .rev()
            .find_map(|&length| Some((*self.spellings.get(text.get(..length)?)?, &text[length..])))
    }

    /// What follows `symbol`, if the text begins with it.
    pub fn after<'t>(&self, symbol: Symbol, text: &'t str) -> Option<&'t str> {
        let text = text.trim_start();
        let is_spelled =
            |&&length: &&usize| text.get(..length).is_some_and(|it| self.spellings.get(it) == Some(&symbol));
        self.lengths.range(..=text.len()).rev().find(is_spelled).map(|&length| &text[length..])
    }

    pub fn symbol(&self, text: &str) -> Option<Symbol> {
        let text = text.trim();
        self.spellings
            .get(text)
            .or_else(|| self.spellings.get(text.strip_prefix(['\'', '"', '‘'])?.strip_suffix(['\'', '"', '’'])?))
            .copied()
    }

    pub fn nonterminal(&self, text: &str) -> Option<Symbol> {
        self.symbol(text).filter(|&symbol| !self.grammar.is_terminal(symbol))
    }

    /// What follows a sign for the empty string that begins the text.
    pub fn after_empty<'t>(&self, text: &'t str) -> Option<&'t str> {
        let text = text.trim_start();
        let rest = EMPTY_MARKS.iter().find_map(|mark| text.strip_prefix(mark))?;
        self.next(text).is_none_or(|(_, after)| after.len() > rest.len()).then_some(rest)
    }

    /// As many symbols as begin the text, and the rest of it.
    pub fn leading<'t>(&self, mut text: &'t str) -> (Vec<Symbol>, &'t str) {
        let mut symbols = Vec::new();
        loop {
            if let Some(rest) = self.after_empty(text) {
                text = rest;
            } else if let Some((symbol, rest)) = self.next(text) {
                symbols.push(symbol);
                text = rest;
            } else {
                return (symbols, text.trim());
            }
        }
    }

    /// The error is the word that is no symbol.
    pub fn symbols<'t>(&self, text: &'t str) -> Result<Vec<Symbol>, &'t str> {
        let (symbols, rest) = self.leading(text);
        rest.split_whitespace().next().map_or(Ok(symbols), Err)
    }

    /// With or without braces, and with commas, semicolons, slashes or spaces between. A comma where a member is due is one.
    pub fn members(&self, text: &str) -> Members {
        let text = text.trim().trim_end_matches(|c| ".;".contains(c) && text.contains('}'));
        let inside =
            [('{', '}'), ('[', ']')].into_iter().find_map(|(open, close)| text.strip_prefix(open)?.strip_suffix(close));
        let (mut rest, mut members, mut is_due) = (inside.unwrap_or(text).trim(), Members::default(), true);
        if matches!(rest, "∅" | "Ø" | "—" | "–") || rest == "-" && self.symbol("-").is_none() {
            return members;
        }
        let is_separator = |c: char| c == ',' || c == ';' && self.symbol(";").is_none();
        while !rest.is_empty() {
            let quoted = rest
                .get(..3)
                .filter(|it| matches!(*it, "','" | "\",\""))
                .and_then(|it| Some((self.symbol(it)?, &rest[3..])));
            let separates = rest.starts_with(is_separator)
                || rest.starts_with('/')
                    && (self.symbol("/").is_none() || !rest[1..].starts_with([' ', ',']) && rest.len() > 1);
            let after = match (self.after_empty(rest), quoted.or_else(|| self.next(rest))) {
                (_, symbol) if separates && (!is_due || symbol.is_none()) => {
                    (rest, is_due) = (rest[1..].trim_start(), true);
                    continue;
                }
                (Some(after), _) => {
                    members.symbols.insert(None);
                    after
                }
                (None, Some((symbol, after)))
                    if !(after.starts_with(char::is_alphanumeric) && rest.starts_with(char::is_alphanumeric)) =>
                {
                    members.symbols.insert(Some(symbol));
                    after
                }
                _ => {
                    let end = rest
                        .char_indices()
                        .skip(1)
                        .find(|(_, c)| c.is_whitespace() || is_separator(*c))
                        .map_or(rest.len(), |it| it.0);
                    match self.symbol(&rest[..end]) {
                        Some(symbol) => _ = members.symbols.insert(Some(symbol)),
                        None => members.unknown.push(rest[..end].to_owned()),
                    }
                    &rest[end..]
                }
            };
            (rest, is_due) = (after.trim_start(), false);
        }
        members
    }

    /// The right side as it is shown, without the token that chooses a start symbol.
    pub fn body(&self, production: Production) -> &'a [Symbol] {
        let shown = self.grammar.shown_rhs(production);
        &shown[usize::from(shown.first().is_some_and(|&first| self.grammar.kind(first) == SymbolKind::Selector))..]
    }

    /// No answer can tell the two apart.
    pub fn are_alike(&self, one: Production, other: Production) -> bool {
        self.grammar.lhs(one) == self.grammar.lhs(other) && self.grammar.rhs(one) == self.grammar.rhs(other)
    }

    /// What follows these symbols, if the text begins with them.
    pub fn after_all<'t>(&self, symbols: &[Symbol], text: &'t str) -> Option<&'t str> {
        let start = if symbols.is_empty() { self.after_empty(text).unwrap_or(text) } else { text };
        let step = |rest: &'t str, &symbol: &Symbol| self.next(rest).filter(|it| it.0 == symbol).map(|it| it.1);
        symbols.iter().try_fold(start, step)
    }

    /// The production of `head` whose right side is the text. A remark may follow it.
    pub fn production_of(&self, head: Symbol, text: &str) -> Option<Production> {
        let fitting = self.grammar.productions_of(head).iter().filter_map(|&production| {
            let rest = self.after_all(self.body(production), text)?.trim();
            let rest = if self.grammar.is_augmentation(production) {
                self.after(Symbol::END, rest).unwrap_or(rest)
            } else {
                rest
            };
            let is_remark = !rest.starts_with(char::is_alphanumeric)
                && self.symbols(rest).is_err()
                && rest.len() < text.trim().len();
            (rest.is_empty()
                || is_remark
                || ["!", ")", ",", "/", ";"].contains(&rest) && self.symbol(rest).is_none()
                || rest == "!")
                .then_some((rest.len(), production))
        });
        fitting.min().map(|(_, production)| production)
    }

    /// The one that a text names with an arrow, whatever stands before its left side.
    pub fn production(&self, text: &str) -> Option<Production> {
        let (before, body) = split_arrow(text)?;
        self.production_of(self.head(before)?.1, body)
    }

    /// The nonterminal that ends a text, and what stands before it.
    pub fn head<'t>(&self, text: &'t str) -> Option<(&'t str, Symbol)> {
        let text = text.trim_end();
        let ending = |&length: &usize| {
            let (before, name) = text.split_at_checked(text.len() - length)?;
            let symbol = self.spellings.get(name).filter(|&&it| !self.grammar.is_terminal(it))?;
            (!before.ends_with(char::is_alphabetic) || !name.starts_with(char::is_alphabetic))
                .then_some((before, *symbol))
        };
        self.lengths.range(..=text.len()).rev().find_map(ending)
    }

    /// By the last of the answer's own listings that has the number, or else by ours, which begins at `first`.
    pub fn numbered(&self, listings: &[Listing], number: usize, first: usize) -> Option<Production> {
        let ours = number.checked_sub(first).filter(|&it| it < self.grammar.production_count()).map(Production::new);
        let mut listed = listings.iter().rev().filter_map(|listing| listing.get(&number));
        let is_ours = |text: &String| ours.is_some_and(|it| words::production(self.grammar, it) == *text);
        if listed.clone().next().is_none() || listed.clone().any(is_ours) {
            ours
        } else {
            listed.find_map(|text| self.production(text))
        }
    }
}
