//! A lexer that is ready to run, and what can be told of it without an input.

use std::sync::{Arc, OnceLock};

use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::lexer::Lexer;
use gramlens_grammar::source::{NameId, TokenForm};
use gramlens_grammar::{Source, Span};

use crate::actions::{Code, Returns};
use crate::automata::{Matcher, Steps, Witness};
use crate::guesses::{Guesses, Origin};
use crate::spells::Spells;

#[derive(Debug)]
pub struct Scanner {
    pub lexer: Arc<Lexer>,
    pub matcher: Arc<Matcher>,
    pub code: Code,
    pub guesses: Guesses,
    pub spells: Option<Spells>,
    /// The token that is declared with the number 0.
    pub(crate) end: Option<NameId>,
    /// By rule.
    pub(crate) returns: Vec<Returns>,
    /// By name: the texts that the grammar or a guess gives it.
    pub(crate) given_texts: Vec<Option<Box<str>>>,
    /// By name: the texts that were seen to be read as it.
    pub(crate) examples: OnceLock<Vec<Vec<String>>>,
}

impl Scanner {
    /// `earlier` is used again if it has the same patterns.
    pub fn new(source: &Source, lexer: Arc<Lexer>, earlier: Option<Arc<Matcher>>) -> Self {
        let matcher = earlier.filter(|it| it.patterns == lexer.patterns);
        let (matcher, code) =
            (matcher.unwrap_or_else(|| Matcher::new(lexer.patterns.clone()).into()), Code::of(&lexer));
        let returns = Returns::of(&code);
        let echoing = Vec::from_iter((0..returns.len()).filter(|&rule| returns[rule].has_matched_character));
        let may_win = |rule: usize, byte: u8| {
            let wins = |&mode: &usize| {
                let found = matcher.find(mode, false, &[byte], &mut Steps::new(&Budget::unlimited()));
                found
                    .map_or(true, |found| found.is_none_or(|it| it.rule >= rule || lexer.rules[it.rule].is_conditional))
            };
            let shape = matcher.shapes[rule];
            shape.first.contains(byte) && (!shape.is_short || lexer.patterns.triggers[rule].modes.iter().any(wins))
        };
        let guesses = Guesses::new(source, &lexer, &returns, |byte| echoing.iter().any(|&rule| may_win(rule, byte)));
        let given = |(id, origin): (NameId, &Origin)| match origin {
            Origin::Listed(text) | Origin::Guessed(text) => Some(text.clone()),
            _ => source.name(id).literal().map(Into::into),
        };
        Self {
            given_texts: source.name_ids().zip(&guesses.origins).map(given).collect(),
            spells: Spells::new(source, lexer.folds_case && !lexer.rules.iter().all(|rule| rule.span.is_empty())),
            end: source.name_ids().find(|&id| source.name(id).form == TokenForm::End),
            examples: OnceLock::new(),
            lexer,
            matcher,
            code,
            guesses,
            returns,
        }
    }

    pub fn origin(&self, token: NameId) -> &Origin {
        &self.guesses.origins[token.index()]
    }

    /// Whether a rule returns some token by its name.
    pub(crate) fn names_token(&self, rule: usize) -> bool {
        !self.returns[rule].tokens.is_empty()
    }

    /// Those that a rule is seen to return.
    pub fn tokens_of(&self, rule: usize) -> impl Iterator<Item = NameId> {
        let characters =
            self.returns[rule].characters.iter().filter_map(|&byte| self.guesses.characters[usize::from(byte)]);
        self.returns[rule].tokens.iter().copied().chain(characters)
    }

    /// Those that are seen to return a token, or else that may return it as the character that they match.
    pub fn rules_of(&self, token: NameId) -> Vec<usize> {
        let mut rules =
            Vec::from_iter((0..self.returns.len()).filter(|&rule| self.tokens_of(rule).any(|it| it == token)));
        let byte = self.guesses.characters.iter().position(|&it| it == Some(token)).filter(|_| rules.is_empty());
        let echoes = |&rule: &usize| {
            self.returns[rule].has_matched_character
                && byte.is_some_and(|it| self.matcher.shapes[rule].first.contains(it as u8))
        };
        rules.extend((0..self.returns.len()).find(echoes).filter(|_| *self.origin(token) == Origin::Seen));
        rules
    }

    pub fn unfollowed_rules(&self) -> impl Iterator<Item = usize> {
        (0..self.returns.len()).filter(|&rule| !self.returns[rule].is_followed())
    }

    /// Each name that is returned and that nothing defines, and each character that is returned and is no token.
    pub fn undeclared(&self) -> impl Iterator<Item = (String, Span)> {
        self.returns.iter().zip(&self.lexer.rules).flat_map(|(returns, rule)| {
            let is_stray =
                |byte: &&u8| byte.is_ascii_graphic() && self.guesses.characters[usize::from(**byte)].is_none();
            let characters =
                returns.characters.iter().filter(is_stray).map(|&byte| (format!("{:?}", char::from(byte)), rule.span));
            returns.constants.iter().map(|(name, span)| (name.to_string(), *span)).chain(characters)
        })
    }

    pub fn witness(&self, rule: usize, budget: &Budget) -> Result<Witness, Stop> {
        self.matcher.witness(rule, &self.lexer.rules, &mut Steps::new(budget))
    }

    /// The pairs of rules that the generator cannot choose between, each with a text that both win.
    pub fn ties(&self, budget: &Budget) -> Result<Vec<([usize; 2], String)>, Stop> {
        match &self.lexer.ranks[..] {
            [] => Ok(Vec::new()),
            ranks => self.matcher.ties(ranks, &mut Steps::new(budget)).map(Vec::from_iter),
        }
    }
}
