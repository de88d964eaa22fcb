//! The tokens that no rule is seen to return, and the texts that most likely stand for them.

use std::cell::LazyCell;
use std::collections::BTreeMap;

use gramlens_analysis::parse::names_identifier;
use gramlens_grammar::Source;
use gramlens_grammar::lexer::Lexer;
use gramlens_grammar::source::{NameId, NameKind, Role, TokenForm};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::actions::Returns;
use crate::{customary, is_word_part};

/// Ends the name of a token that a filter makes of another, by what follows it.
const LOOKAHEAD_SUFFIX: &str = "_LA";
/// Where any of more tokens than this could be meant, none is guessed.
const MOST_UNSEEN: usize = 16;

/// What a lexer returns for a token, as far as can be told.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin {
    /// A rule returns it, or the grammar has no use for it.
    Seen,
    Spelled,
    /// The lexer's code has it beside this text.
    Listed(Box<str>),
    /// Code that is not followed may return it, and its name suggests this text.
    Guessed(Box<str>),
    /// It is a variant of this token, which a filter makes.
    Filtered(NameId),
    Unknown,
    Never,
}

#[derive(Debug)]
pub struct Guesses {
    /// By name.
    pub origins: Vec<Origin>,
    /// By their text in small letters.
    pub keywords: FxHashMap<Box<str>, Vec<(NameId, Box<str>)>>,
    pub variants: BTreeMap<NameId, Vec<NameId>>,
    /// What an unknown value may be where it is no keyword: for a word, a number, a quoted text, and anything else.
    pub unseen: [Vec<NameId>; 4],
    /// By byte.
    pub characters: Vec<Option<NameId>>,
    /// By name: a rule of the grammar has it.
    pub is_used: Vec<bool>,
}

impl Guesses {
    /// `returns_matched` says whether a rule may return this byte as the character that it matched.
    pub(crate) fn new(
        source: &Source,
        lexer: &Lexer,
        returns: &[Returns],
        returns_matched: impl Fn(u8) -> bool,
    ) -> Self {
        let tokens = || source.name_ids().filter(|&id| source.name(id).kind == NameKind::Terminal);
        let (mut is_used, mut characters) = (vec![false; source.names.len()], vec![None; 256]);
        source.mentions.iter().filter(|it| it.role == Role::Use).for_each(|it| is_used[it.name.index()] = true);
        for token in tokens().filter(|&id| source.name(id).form == TokenForm::Literal) {
            if let Some(&[byte]) = source.name(token).literal().map(str::as_bytes) {
                characters[usize::from(byte)].get_or_insert(token);
            }
        }
        let bytes = returns
            .iter()
            .flat_map(|it| it.characters.iter().copied())
            .chain((1..=u8::MAX).filter(|&it| characters[usize::from(it)].is_some() && returns_matched(it)));
        let by_character = Vec::from_iter(bytes.filter_map(|byte| characters[usize::from(byte)]));
        let returned = FxHashSet::from_iter(returns.iter().flat_map(|it| &it.tokens).chain(&by_character));
        let is_open = lexer.is_incomplete || returns.iter().any(|it| !it.is_followed());
        let mentioned = FxHashSet::from_iter(lexer.mentions.iter().map(|mention| mention.name));
        let code = source.code_blocks.iter().map(|&block| source.slice(block));
        let in_code = LazyCell::new(|| FxHashSet::from_iter(code.flat_map(|it| it.split(|c| !is_word_part(c)))));
        let by_stem =
            LazyCell::new(|| FxHashMap::from_iter(tokens().map(|id| (customary::stem(&source.name(id).text), id))));
        let listed = FxHashMap::from_iter(lexer.keywords.iter().rev().map(|(text, token)| (*token, text)));
        let spelled = FxHashSet::from_iter(source.directives.spells.iter().map(|spell| spell.token));
        let origin = |id: NameId| {
            let name = source.name(id);
            let is_needed = is_used[id.index()]
                && name.kind == NameKind::Terminal
                && matches!(name.form, TokenForm::Named | TokenForm::Literal);
            let base = || name.text.strip_suffix(LOOKAHEAD_SUFFIX).and_then(|base| by_stem.get(&customary::stem(base)));
            let is_in_code = || in_code.contains(&*format!("{}{}", source.token_prefix, name.text));
            match name.literal() {
                _ if spelled.contains(&id) => Origin::Spelled,
                _ if returned.contains(&id) => Origin::Seen,
                _ if let Some(&text) = listed.get(&id) => Origin::Listed(text.clone()),
                _ if !is_needed => Origin::Seen,
                _ if source.ordered_choice.is_some() => {
                    if is_open {
                        Origin::Unknown
                    } else {
                        Origin::Never
                    }
                }
                _ if let Some(&base) = base() => Origin::Filtered(base),
                _ if !is_open && !mentioned.contains(&id) && !is_in_code() => Origin::Never,
                Some(text) if !text.contains(' ') => Origin::Guessed(text.into()),
                _ => Origin::Guessed(customary::stem(&name.text).into()),
            }
        };
        let origins = Vec::from_iter(source.name_ids().map(origin));
        let (keywords, variants, unseen) = Default::default();
        let mut guesses = Self { origins, keywords, variants, unseen, characters, is_used };
        guesses.index(source, lexer);
        guesses
    }

    fn index(&mut self, source: &Source, lexer: &Lexer) {
        let mut keywords = Vec::from_iter(lexer.keywords.iter().map(|(text, token)| (*token, &**text)));
        keywords.retain(|(token, _)| self.origins[token.index()] != Origin::Spelled);
        for (id, origin) in source.name_ids().zip(&self.origins) {
            match origin {
                Origin::Filtered(base) => self.variants.entry(*base).or_default().push(id),
                Origin::Guessed(text) => {
                    keywords.push((id, text));
                    let (name, key) = (&source.name(id).text, customary::key(&source.name(id).text));
                    let kinds = [
                        names_identifier(name) || customary::IDENTIFIER.has(&key),
                        customary::NUMBER.has(&key) || customary::FRACTION.has(&key),
                        customary::STRING.has(&key),
                        true,
                    ];
                    self.unseen.iter_mut().zip(kinds).for_each(|(tokens, fits)| tokens.extend(fits.then_some(id)));
                }
                _ => {}
            }
        }
        self.unseen.iter_mut().filter(|tokens| tokens.len() > MOST_UNSEEN).for_each(Vec::clear);
        for (token, text) in keywords {
            self.keywords.entry(text.to_ascii_lowercase().into()).or_default().push((token, text.into()));
        }
    }

    /// The tokens that an unknown value may be, for a text that is no keyword.
    pub(crate) fn unseen_for(&self, text: &[u8]) -> &[NameId] {
        let kind = match text.first() {
            Some(b'0'..=b'9') => 1,
            Some(b'"' | b'\'') => 2,
            Some(first) if first.is_ascii_punctuation() && *first != b'_' => 3,
            _ => 0,
        };
        &self.unseen[if self.unseen[kind].is_empty() { 3 } else { kind }]
    }
}
