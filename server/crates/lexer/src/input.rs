//! Splitting typed text into tokens.

use std::ops::Range;

use gramlens_analysis::parse::earley::{self, Lattice};
use gramlens_analysis::parse::{RUN_STEPS, is_typable};
use gramlens_analysis::{Budget, Facts, Stop};
use gramlens_grammar::source::NameId;
use gramlens_grammar::{Grammar, Symbol};
use rustc_hash::FxHashMap;

use crate::remarks::Remarks;
use crate::{Vocabulary, is_word_part};

/// Stands for the empty input, unless it is a token.
const EPSILON: &str = "ε";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TypedToken {
    pub symbol: Symbol,
    pub range: Range<usize>,
    /// It was typed as its name or as the literal that it is, so its text adds nothing to its name.
    pub is_verbatim: bool,
    /// Its name, if no rule has it and `symbol` is only a wildcard that takes it.
    pub unlisted: Option<NameId>,
}

/// A text as tokens, up to the first thing in it that is none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Typed<'a> {
    pub text: &'a str,
    /// Without end markers at the end.
    pub tokens: Vec<TypedToken>,
    pub unknown: Option<Range<usize>>,
    /// The grammar chose the tokens, so `unknown` is only what cannot stand there.
    pub is_guided: bool,
    /// Present if a lexer read it.
    pub lexed: Option<Remarks>,
}

impl Typed<'_> {
    pub fn symbols(&self) -> Vec<Symbol> {
        self.tokens.iter().map(|token| token.symbol).collect()
    }

    /// What stands at a position: a token, the unknown text, or nothing at the end.
    pub fn range_at(&self, position: usize) -> Range<usize> {
        let end = self.tokens.iter().rfind(|last| !last.range.is_empty()).map_or(0, |last| last.range.end);
        self.tokens.get(position).map(|token| token.range.clone()).or(self.unknown.clone()).unwrap_or(end..end)
    }

    /// The text of a token, unless it is only the token's name or its literal.
    pub fn lexeme(&self, position: usize) -> Option<&str> {
        let token = self.tokens.get(position).filter(|token| !token.is_verbatim)?;
        Some(&self.text[token.range.clone()]).filter(|text| !text.trim().is_empty())
    }

    /// Marks the word or the character at an offset as unknown, with the tokens that were split off that word.
    fn stop_at(&mut self, offset: usize) {
        let rest = &self.text[offset..];
        let word = rest.len() - rest.trim_start_matches(is_word_part).len();
        let mut range = offset..offset + rest.chars().next().map_or(0, char::len_utf8).max(word);
        let is_glued = |token: &TypedToken, next: usize| {
            word > 0 && token.range.end == next && self.text[token.range.clone()].chars().all(is_word_part)
        };
        while let Some(glued) = self.tokens.pop_if(|token| is_glued(token, range.start)) {
            range.start = glued.range.start;
        }
        self.unknown = Some(range);
    }
}

impl Vocabulary {
    /// Takes the longest token at each place. The page's script does the same.
    pub fn split<'a>(&self, text: &'a str) -> Typed<'a> {
        let mut typed = Typed { text, tokens: Vec::new(), unknown: None, is_guided: false, lexed: None };
        let mut offset = 0;
        while let Some(next) = text[offset..].chars().next() {
            let is_separator = next == ' ' && !self.over_characters;
            let found = if is_separator { Vec::new() } else { self.matches(&text[offset..]) };
            match found.into_iter().rev().max_by_key(|&(_, length)| length) {
                Some((symbol, length)) => {
                    typed.tokens.push(self.token(symbol, text, offset..offset + length));
                    offset += length;
                }
                None if next.is_whitespace() && !self.over_characters => offset += next.len_utf8(),
                None => {
                    typed.stop_at(offset);
                    break;
                }
            }
        }
        while typed.unknown.is_none() && typed.tokens.pop_if(|last| last.symbol == Symbol::END).is_some() {}
        if text.trim() == EPSILON && !self.spellings.contains_key(EPSILON) {
            (typed.tokens, typed.unknown) = (Vec::new(), None);
        }
        typed
    }

    /// As [`Self::split`]; but where the tokens are characters, whose classes overlap, the grammar decides.
    pub fn read<'a>(&self, text: &'a str, facts: &Facts, entry: usize, budget: &Budget) -> Result<Typed<'a>, Stop> {
        let is_sentence = |typed: &Typed<'_>| {
            Ok::<_, Stop>(typed.unknown.is_none() && earley::accepts(facts, entry, &typed.symbols(), budget)?)
        };
        let mut greedy = self.split(text);
        RUN_STEPS.check(greedy.tokens.len())?;
        self.fallbacks.apply(&mut greedy, facts, entry, budget)?;
        if self.classes.is_empty() && !self.over_characters || is_sentence(&greedy)? {
            return Ok(greedy);
        }
        let guided = self.guided(text, facts, entry, budget)?;
        if is_sentence(&guided)? {
            return Ok(guided);
        }
        // A file's last line end is seldom meant as part of the input.
        let shorter =
            text.strip_suffix('\n').map(|line| self.guided(line.trim_end_matches('\r'), facts, entry, budget));
        Ok(by_names(text, &facts.grammar).or(shorter.transpose()?).unwrap_or(guided))
    }

    fn token(&self, symbol: Symbol, text: &str, range: Range<usize>) -> TypedToken {
        let is_verbatim = self.verbatim.get(&text[range.clone()]).is_some_and(|tokens| tokens.contains(&symbol));
        TypedToken { symbol, range, is_verbatim, unlisted: None }
    }

    /// Every token at every offset of the text, with the offsets at which the next one can then begin.
    fn lattice(&self, text: &str, budget: &Budget) -> Result<Lattice, Stop> {
        let mut lattice = Lattice::default();
        for offset in 0..text.len() {
            let found = text.get(offset..).map(|rest| self.matches(rest)).unwrap_or_default();
            let ends = |(token, length)| [(token, offset + length), (token, self.after_spaces(text, offset + length))];
            let mut edges: Vec<(Symbol, usize)> = found.into_iter().flat_map(ends).collect();
            edges.dedup();
            budget.spend(edges.iter().map(|&(_, end)| end - offset).sum::<usize>() + self.classes.len())?;
            lattice.push(edges);
        }
        Ok(lattice)
    }

    fn after_spaces(&self, text: &str, offset: usize) -> usize {
        if self.over_characters { offset } else { text.len() - text[offset..].trim_start().len() }
    }

    /// The split of the longest beginning of the text that a sentence can have.
    fn guided<'a>(&self, text: &'a str, facts: &Facts, entry: usize, budget: &Budget) -> Result<Typed<'a>, Stop> {
        let first = self.after_spaces(text, 0);
        let (starts, reached) = earley::split(facts, entry, &self.lattice(&text[first..], budget)?, budget)?;
        // A token ends where the next begins, but for the spaces between them.
        let token = |(symbol, start): (Symbol, usize), next: usize| {
            let lengths = self.matches(&text[first + start..]).into_iter().filter(|&(one, _)| one == symbol);
            let length = lengths.map(|(_, length)| length).filter(|length| start + length <= next).max();
            self.token(symbol, text, first + start..first + start + length.unwrap_or(0))
        };
        let nexts = starts.iter().skip(1).map(|&(_, start)| start).chain([reached]);
        let tokens = starts.iter().zip(nexts).map(|(&start, next)| token(start, next)).collect();
        let stuck = first + reached;
        let unknown = text[stuck..].chars().next().map(|next| stuck..stuck + next.len_utf8());
        Ok(Typed { text, tokens, unknown, is_guided: true, lexed: None })
    }
}

/// A text that is wholly the names of tokens with spaces between, as sentences are printed.
fn by_names<'a>(text: &'a str, grammar: &Grammar) -> Option<Typed<'a>> {
    let tokens = grammar.terminals().filter(|&token| is_typable(grammar, token));
    let names: FxHashMap<&str, Symbol> = tokens.map(|token| (grammar.name(token), token)).collect();
    let longest = names.keys().map(|name| name.len()).max()?;
    let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
    while !rest.is_empty() {
        // A name may hold spaces itself.
        let ends_word =
            |&end: &usize| rest.get(end..).is_some_and(|after| after.chars().next().is_none_or(char::is_whitespace));
        let (length, &symbol) =
            (1..=longest).filter(ends_word).find_map(|end| Some((end, names.get(&rest[..end])?)))?;
        let start = text.len() - rest.len();
        tokens.push(TypedToken { symbol, range: start..start + length, is_verbatim: true, unlisted: None });
        rest = rest[length..].trim_start();
    }
    (!tokens.is_empty()).then_some(Typed { text, tokens, unknown: None, is_guided: false, lexed: None })
}
