//! What can be typed for each token. It is plain data, so that a page can split an input as the command line does.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use gramlens_analysis::Facts;
use gramlens_analysis::parse::is_typable;
use gramlens_grammar::source::{Name, Spelling, TokenForm};
use gramlens_grammar::{Grammar, Origins, Source, Symbol, SymbolKind, tex};
use rustc_hash::FxHashMap;

use crate::customary::{self, Names};
use crate::fallback::Fallbacks;
use crate::is_word_part;

/// In characters. A longer word is no keyword, and a longer text in quotes no string.
const LONGEST_KEYWORD: usize = 64;
const LONGEST_STRING: usize = 10_000;

/// Each lists the ways to type or set one sign.
const LOOK_ALIKES: [&str; 12] =
    ["* ∗ ⋆ × ·", "- − –", "/ ÷", "^ ↑", "<= ≤", ">= ≥", "!= ≠", "! ¬", "&& ∧", "|| ∨", "-> →", "<- ←"];

/// A token that is any one of these characters.
#[derive(Clone, Debug)]
pub struct Class {
    pub token: Symbol,
    pub ranges: Vec<RangeInclusive<char>>,
}

#[derive(Clone, Debug, Default)]
pub struct Vocabulary {
    /// The texts that stand for a token as they are: its name, its name without quotes, its alias, its sign.
    pub spellings: BTreeMap<String, Symbol>,
    /// In small letters: the whole words that stand for a token in any letter case.
    pub keywords: BTreeMap<String, Symbol>,
    pub identifier: Option<Symbol>,
    pub number: Option<Symbol>,
    /// For a number with a decimal point.
    pub fraction: Option<Symbol>,
    pub string: Option<Symbol>,
    pub classes: Vec<Class>,
    /// The tokens are characters: spaces count, and `keywords` match anywhere, not only as whole words.
    pub over_characters: bool,
    /// The tokens that have this text as their name, or are the literal with this text.
    pub(crate) verbatim: FxHashMap<String, Vec<Symbol>>,
    pub(crate) fallbacks: Fallbacks,
    /// In bytes, of `spellings` and `keywords`.
    lengths: BTreeSet<usize>,
}

impl Vocabulary {
    pub fn new(source: &Source, origins: &Origins, facts: &Facts) -> Self {
        let (grammar, over_characters) = (&*facts.grammar, source.conventions.over_characters);
        let mut this = Self { over_characters, fallbacks: Fallbacks::new(source, origins), ..Self::default() };
        let name_of = |token| origins.name_of(token).map(|name| source.name(name));
        let tokens = || grammar.terminals().filter(|&token| is_typable(grammar, token));
        for token in tokens() {
            let literal = name_of(token).filter(|name| name.form == TokenForm::Literal).and_then(Name::literal);
            for text in literal.into_iter().chain([grammar.name(token)]) {
                this.verbatim.entry(text.to_owned()).or_default().push(token);
            }
            if !over_characters {
                this.spell(grammar.name(token), token);
            }
        }
        for (token, name) in tokens().filter(|&token| token != Symbol::END).filter_map(|it| Some((it, name_of(it)?))) {
            this.add_other_spellings(token, name);
        }
        if !over_characters {
            this.add_customary(facts, name_of);
            this.add_as_written(source, origins, grammar);
        } else {
            // A textbook leaves its other terminals bare, also beside a quoted space.
            let is_bare = |&token: &Symbol| grammar.kind(token) == SymbolKind::Token(TokenForm::Named);
            tokens().filter(is_bare).for_each(|token| this.spell(grammar.name(token), token));
        }
        this.lengths = this.spellings.keys().chain(this.keywords.keys()).map(String::len).collect();
        this
    }

    /// The first token to claim a text keeps it.
    fn spell(&mut self, text: &str, token: Symbol) {
        if !text.is_empty() {
            self.spellings.entry(text.to_owned()).or_insert(token);
        }
    }

    /// The same for a text that adds nothing to the symbol's name.
    pub(crate) fn add_verbatim(&mut self, text: &str, symbol: Symbol) {
        self.spell(text, symbol);
        self.verbatim.entry(text.to_owned()).or_insert_with(|| vec![symbol]);
        self.lengths.insert(text.len());
    }

    fn add_other_spellings(&mut self, token: Symbol, name: &Name) {
        self.spell(name.alias.as_deref().unwrap_or_default(), token);
        let keyword = match &name.spelling {
            Spelling::Characters(ranges) => return self.classes.push(Class { token, ranges: ranges.to_vec() }),
            Spelling::Text { text, ignores_case } => {
                self.spell(text, token);
                // A keyword that is given in capitals is seldom typed in them.
                (*ignores_case || !self.over_characters && is_in_capitals(text)).then(|| text.to_lowercase())
            }
            Spelling::Unknown if name.form == TokenForm::Class => None,
            Spelling::Unknown => is_in_capitals(&name.text).then(|| customary::stem(&name.text)),
        };
        if let Some(keyword) = keyword.filter(|keyword| !keyword.is_empty()) {
            self.keywords.entry(keyword).or_insert(token);
        }
    }

    /// A textbook's `<id>` is also typed with its brackets, and a typeset sign as the key that stands for it.
    fn add_as_written(&mut self, source: &Source, origins: &Origins, grammar: &Grammar) {
        if source.conventions.generator.is_some() {
            return;
        }
        for mention in &source.mentions {
            let Some(token) = origins.symbol_of(mention.name).filter(|&it| is_typable(grammar, it)) else { continue };
            let (name, written) = (grammar.name(token), source.slice(mention.span));
            if written.contains(['<', '⟨']) && name.contains(is_word_part) || written.contains("\\langle") {
                for text in [written, &format!("<{name}>"), &format!("⟨{name}⟩")] {
                    self.add_verbatim(text, token);
                }
            }
        }
        let sign_of = |name: &str| name.strip_prefix('\\').and_then(tex::character_of).or(name.parse().ok());
        let signs: Vec<(Symbol, String)> =
            grammar.terminals().filter_map(|it| Some((it, sign_of(grammar.name(it))?.to_string()))).collect();
        signs.iter().for_each(|(token, sign)| self.spell(sign, *token));
        for (token, sign) in &signs {
            let alike = LOOK_ALIKES.iter().filter(|alike| alike.split(' ').any(|it| it == sign));
            alike.flat_map(|alike| alike.split(' ')).for_each(|text| self.spell(text, *token));
        }
    }

    /// With no lexer, a token's declared name is all that tells what it stands for.
    fn add_customary<'a>(&mut self, facts: &Facts, name_of: impl Fn(Symbol) -> Option<&'a Name>) {
        let grammar = &*facts.grammar;
        let declared = |token| name_of(token).map_or("", |name| &*name.text);
        let used = grammar.terminals().filter(|token| !facts.occurrences()[token.index()].is_empty());
        let by_key: FxHashMap<String, Symbol> = used.rev().map(|one| (customary::key(declared(one)), one)).collect();
        let is_named = |token: &Symbol| grammar.kind(*token) == SymbolKind::Token(TokenForm::Named);
        let find = |names: &Names| {
            let known = |names: &'static str| names.split_whitespace().filter_map(|name| by_key.get(name).copied());
            known(names.certain).chain(known(names.doubtful).filter(is_named)).next()
        };
        (self.identifier, self.number) = (find(&customary::IDENTIFIER), find(&customary::NUMBER));
        // Beside `INT`, a `FLOAT` is a number too; beside `NUMBER`, it is a keyword.
        let beside_int = self.number.filter(|&number| matches!(&*customary::key(declared(number)), "int" | "integer"));
        let doubtful_fraction = beside_int.and_then(|_| find(&Names { certain: "", doubtful: "float real" }));
        self.fraction = find(&customary::FRACTION).or(doubtful_fraction).or(self.number);
        self.string = find(&customary::STRING);
        for (sign, name) in customary::signs() {
            if let Some(&token) = by_key.get(name)
                && is_named(&token)
                && is_in_capitals(declared(token))
            {
                self.spell(sign, token);
            }
        }
    }

    /// Every token that `text` can begin with, each with its length in bytes. Of the longest, the first is meant.
    pub(super) fn matches(&self, text: &str) -> Vec<(Symbol, usize)> {
        let mut found = Vec::new();
        for start in self.lengths.iter().take_while(|&&length| length <= text.len()).filter_map(|&at| text.get(..at)) {
            let keyword = self.over_characters.then(|| self.keywords.get(&start.to_lowercase())).flatten();
            found.extend(self.spellings.get(start).into_iter().chain(keyword).map(|&token| (token, start.len())));
        }
        if !self.over_characters {
            found.extend(self.lexeme(text));
        }
        if let Some(first) = text.chars().next() {
            let holding = self.classes.iter().filter(|class| class.ranges.iter().any(|range| range.contains(&first)));
            found.extend(holding.map(|class| (class.token, first.len_utf8())));
        }
        found.dedup();
        found
    }

    /// A word, a number or a text in quotes, if the grammar has a token for it.
    fn lexeme(&self, text: &str) -> Option<(Symbol, usize)> {
        match text.chars().next()? {
            quote @ ('"' | '\'') => Some((self.string?, string_length(text, quote)?)),
            '0'..='9' => {
                let (number, whole) = (self.number.or(self.fraction)?, digits(text));
                match text[whole..].strip_prefix('.').map_or(0, digits) {
                    0 => Some((number, whole)),
                    decimals => Some((self.fraction?, whole + 1 + decimals)),
                }
            }
            first if is_word_part(first) => {
                let most = if self.identifier.is_some() { usize::MAX } else { LONGEST_KEYWORD };
                let length = text.chars().take(most).take_while(|&one| is_word_part(one)).map(char::len_utf8).sum();
                Some((self.keywords.get(&text[..length].to_lowercase()).copied().or(self.identifier)?, length))
            }
            _ => None,
        }
    }
}

fn is_in_capitals(name: &str) -> bool {
    name.contains(char::is_uppercase) && !name.contains(char::is_lowercase)
}

fn digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

/// With both quotes. A backslash escapes the next character.
fn string_length(text: &str, quote: char) -> Option<usize> {
    let mut is_escaped = false;
    let closes = |&(_, character): &(usize, char)| {
        let was_escaped = std::mem::replace(&mut is_escaped, false);
        is_escaped = !was_escaped && character == '\\';
        !was_escaped && character == quote
    };
    text.char_indices().skip(1).take(LONGEST_STRING).find(closes).map(|(at, _)| at + 1)
}
