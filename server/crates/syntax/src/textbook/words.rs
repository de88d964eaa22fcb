//! Where one symbol ends and the next begins: compact notation, hyphens, and names with spaces.

use gramlens_grammar::Span;
use rustc_hash::FxHashSet;

use super::layout::{LONGEST_NAME, Layout};
use super::notation::Punctuation;
use super::signs;
use super::token::{self, Kind, Token};
use crate::text::{head, span_of};

/// The most bytes in a nonterminal or declared token that is cut out of a longer word.
const LONGEST_PIECE: usize = 32;

pub struct Vocabulary<'a> {
    text: &'a str,
    /// The left sides that are written without angle brackets, or may be.
    pub bare_heads: FxHashSet<String>,
    /// The words of the `tokens` directive.
    declared: FxHashSet<&'a str>,
    pub punctuation: Punctuation,
    /// Some left side holds a hyphen.
    has_hyphens: bool,
    /// Some left side holds a space.
    has_spaces: bool,
    /// Commas stand between symbols.
    pub has_commas: bool,
    /// A word that was split, if any.
    pub compact_example: Option<Span>,
    /// A small letter or digit is glued to a nonterminal somewhere, so each of them is a terminal by itself.
    pub splits_runs: bool,
    /// The capitals that have no rule and yet are symbols by themselves, as in a fragment of a grammar.
    unruled: FxHashSet<String>,
}

impl<'a> Vocabulary<'a> {
    pub fn new(text: &'a str, layout: &Layout<'a>, punctuation: Punctuation, declared: &[&'a str]) -> Self {
        let is_operators = punctuation == Punctuation::Operators;
        let bare_rules = || layout.rules.iter().filter(|rule| !rule.is_angle);
        let bare_heads = layout.rules.iter().filter(|rule| !rule.is_angle || is_operators);
        let mut vocabulary = Self {
            text,
            bare_heads: bare_heads.map(|rule| rule.name.to_string()).collect(),
            declared: declared.iter().copied().collect(),
            punctuation,
            has_hyphens: bare_rules().any(|rule| rule.name.contains('-')),
            has_spaces: bare_rules().any(|rule| rule.name.contains(' ')),
            has_commas: is_operators && layout.body_tokens().any(|token| token.is(',')),
            compact_example: None,
            splits_runs: false,
            unruled: FxHashSet::default(),
        };
        if has_compact_names(layout) {
            vocabulary.find_unruled_capitals(layout);
            vocabulary.find_glued_words(layout);
        }
        vocabulary
    }

    fn find_unruled_capitals(&mut self, layout: &Layout<'a>) {
        let words =
            layout.body_tokens().filter(|token| token.kind == Kind::Word && !self.declared.contains(&*token.text));
        for word in words.filter(|word| is_glued(&word.text) && !self.bare_heads.contains(&*word.text)) {
            let starts = word.text.match_indices(char::is_uppercase).map(|(at, _)| &word.text[at..]);
            let capitals = starts.map(|rest| &rest[..rest.len() - rest[1..].trim_start_matches('\'').len()]);
            self.unruled.extend(capitals.filter(|it| !self.bare_heads.contains(*it)).map(str::to_owned));
        }
    }

    fn find_glued_words(&mut self, layout: &Layout<'a>) {
        for word in layout.body_tokens().filter(|token| token.kind == Kind::Word) {
            let Some(pieces) = self.pieces(word, false).filter(|pieces| pieces.len() > 1) else { continue };
            if pieces.iter().any(|piece| self.is_head(piece)) {
                self.compact_example.get_or_insert(word.span);
                self.splits_runs |= pieces.iter().any(|piece| !self.is_head(piece) && !self.declared.contains(piece));
            }
        }
    }

    fn is_head(&self, written: &str) -> bool {
        let name = signs::canonical_name(written);
        self.bare_heads.contains(&*name) || self.unruled.contains(&*name)
    }

    /// The body with one token for each symbol.
    pub fn symbols(&self, body: &[Token<'a>]) -> Vec<Token<'a>> {
        let mut symbols = Vec::with_capacity(body.len());
        let mut rest = body;
        while let Some(first) = rest.first() {
            let (length, kind) = self.next_symbol(rest);
            if length > 1 || kind != first.kind {
                let (span, text) = (token::span_of(&rest[..length]), token::joined(&rest[..length]));
                symbols.push(Token { kind, span, text, ..first.clone() });
            } else if let Some(pieces) = self.split(first) {
                symbols.extend(pieces.into_iter().map(|piece| self.piece_token(piece, first)));
            } else {
                symbols.push(first.clone());
            }
            rest = &rest[length..];
        }
        symbols
    }

    /// How many tokens make up the next symbol, and its kind.
    fn next_symbol(&self, tokens: &[Token<'a>]) -> (usize, Kind) {
        let first = &tokens[0];
        let is_bare = self.punctuation != Punctuation::Operators;
        if let Some(length) = self.declared_length(tokens).filter(|_| is_bare) {
            return (length, Kind::Typeset);
        }
        match first.kind {
            Kind::Word => (self.name_length(tokens), Kind::Word),
            Kind::Bar if is_bare && is_double_bar(tokens) => (2, Kind::Typeset),
            Kind::Mark(_) if is_bare => match self.operator_length(tokens) {
                1 => (1, first.kind),
                length => (length, Kind::Typeset),
            },
            Kind::Mark('.') => match tokens.iter().take(3).take_while(|token| token.is('.')).count() {
                1 => (1, first.kind),
                dots => (dots, Kind::Mark('…')),
            },
            _ => (1, first.kind),
        }
    }

    /// The longest declared token that is made of several glued ones.
    fn declared_length(&self, tokens: &[Token<'a>]) -> Option<usize> {
        if self.declared.is_empty() {
            return None;
        }
        let glued = 1 + tokens[1..].iter().take(LONGEST_NAME).take_while(|token| token.glued).count();
        (2..=glued).rfind(|&length| self.declared.contains(&self.text[token::span_of(&tokens[..length]).range()]))
    }

    /// Glued punctuation is one terminal, as in `<=`; but brackets, `,` and `;` stand alone.
    fn operator_length(&self, tokens: &[Token<'a>]) -> usize {
        let joins = |token: &Token<'_>| {
            matches!(token.kind, Kind::Mark(mark) if !"()[]{},;$\"'".contains(mark) && !mark.is_control())
                && !self.declared.contains(&*token.text)
        };
        match tokens {
            [first, second, ..] if first.is('$') && second.is('$') && second.glued => 2,
            [first, rest @ ..] if joins(first) => {
                1 + rest.iter().take_while(|token| token.glued && joins(token)).count()
            }
            _ => 1,
        }
    }

    fn name_length(&self, tokens: &[Token<'a>]) -> usize {
        let nearby = &tokens[..tokens.len().min(4 * LONGEST_NAME)];
        let hyphenated = token::hyphenated_length(nearby);
        if (self.has_spaces || self.has_commas)
            && let Some(length) = self.spaced_name_length(nearby, hyphenated)
        {
            return length;
        }
        let parts = || tokens[..hyphenated].iter().step_by(2);
        let is_subtraction = || {
            parts().any(|part| self.bare_heads.contains(&*part.text) || part.text.len() == 1)
                || parts().all(|part| part.text == tokens[0].text)
        };
        let joins = self.punctuation == Punctuation::Operators || self.has_hyphens;
        if hyphenated > 1 && (joins || !is_subtraction()) { hyphenated } else { 1 }
    }

    /// A name of one or more words, of which the first ends at `first_end`.
    fn spaced_name_length(&self, tokens: &[Token<'a>], first_end: usize) -> Option<usize> {
        let next_end = |&end: &usize| {
            tokens
                .get(end)
                .filter(|next| next.kind == Kind::Word)
                .map(|_| end + token::hyphenated_length(&tokens[end..]))
        };
        let ends: Vec<usize> = std::iter::successors(Some(first_end), next_end).collect();
        let all = ends[ends.len() - 1];
        let is_defined = |length: usize| self.bare_heads.contains(&*token::joined(&tokens[..length]));
        let only_lacks_commas = || tokens[..all].iter().all(|word| self.bare_heads.contains(&*word.text));
        if self.has_commas && (is_defined(all) || !only_lacks_commas()) {
            return Some(all);
        }
        ends.into_iter().rfind(|&end| is_defined(end))
    }

    fn split(&self, word: &Token<'a>) -> Option<Vec<&'a str>> {
        if self.compact_example.is_none() || word.kind != Kind::Word || word.is_empty_mark(true) {
            return None;
        }
        self.pieces(word, self.splits_runs)
    }

    /// A word as nonterminals, declared tokens and runs of small letters or digits; `None` if it holds anything else.
    fn pieces(&self, word: &Token<'a>, splits_runs: bool) -> Option<Vec<&'a str>> {
        let written = self.text[word.span.range()].trim_matches(['$', '*', '`', ' ']);
        let mut pieces: Vec<&str> = Vec::new();
        let (mut at, mut is_in_run) = (0, false);
        while let Some(c) = written[at..].chars().next() {
            let known = self.known_length(&written[at..]);
            if known.is_none() && !(c.is_lowercase() || c.is_numeric()) {
                return None;
            }
            let end = at + known.unwrap_or(c.len_utf8());
            match pieces.last_mut() {
                Some(run) if is_in_run && known.is_none() && !splits_runs => *run = &written[at - run.len()..end],
                _ => pieces.push(&written[at..end]),
            }
            (at, is_in_run) = (end, known.is_none());
        }
        Some(pieces)
    }

    /// The longest nonterminal or declared token that begins the text.
    fn known_length(&self, text: &str) -> Option<usize> {
        let may_be_head = text.starts_with(char::is_uppercase);
        if !may_be_head && self.declared.is_empty() {
            return None;
        }
        let mut nearby = head(text, LONGEST_PIECE);
        // A nonterminal has one letter, unless LaTeX spells its prime.
        if self.declared.is_empty() && !nearby.contains('\\') {
            nearby = &nearby[..nearby.match_indices(char::is_alphabetic).nth(1).map_or(nearby.len(), |(at, _)| at)];
        }
        let is_known =
            |piece: &str| self.declared.contains(piece) || may_be_head && !piece.ends_with(' ') && self.is_head(piece);
        (1..=nearby.len()).rfind(|&end| nearby.is_char_boundary(end) && is_known(&nearby[..end]))
    }

    fn piece_token(&self, piece: &'a str, word: &Token<'a>) -> Token<'a> {
        Token { span: span_of(piece, self.text), text: signs::canonical_name(piece), kind: Kind::Word, ..*word }
    }
}

/// Whether a word is several symbols although its capitals may have no rule: `aB`, `Bb` and `AB`, but neither `INT`,
/// `Id` nor `intLit`.
fn is_glued(word: &str) -> bool {
    const WORDS: &str = "Id If Op Eq Do Or In Of To No Lt Gt Le Ge Ne Fn As Is Add ADD Bad BAD";
    let letters = word.replace('\'', "");
    let is_early = |c: char| matches!(c, 'A'..='D' | 'a'..='d' | 'S' | 'X'..='Z');
    let is_small = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit();
    let has_short_runs = letters.split(char::is_uppercase).all(|run| run.len() <= 2)
        && letters.split(is_small).all(|run| run.len() <= 1);
    let is_plausible = letters.chars().all(is_early)
        || letters.starts_with(is_small) && has_short_runs
        || letters.len() == 2 && letters.ends_with(char::is_lowercase);
    letters.len() > 1
        && letters.bytes().all(|byte| byte.is_ascii_alphanumeric())
        && is_plausible
        && WORDS.split(' ').all(|it| it != word)
}

/// One capital with primes or digits.
pub fn is_compact_name(name: &str) -> bool {
    let mut chars = name.chars();
    chars.next().is_some_and(char::is_uppercase) && chars.all(|c| c.is_numeric() || matches!(c, '\'' | '_'))
}

/// Whether the grammar may be in compact notation, going by its left sides.
pub fn has_compact_names(layout: &Layout<'_>) -> bool {
    layout.rules.iter().all(|rule| !rule.is_angle && is_compact_name(&rule.name))
}

/// `||` is the operator of that spelling: nobody writes an empty alternative so.
pub fn is_double_bar(tokens: &[Token<'_>]) -> bool {
    let is_glued_bar = |at: usize| tokens.get(at).is_some_and(|token| token.kind == Kind::Bar && token.glued);
    is_glued_bar(1) && !is_glued_bar(2) && !tokens[0].begins_line()
}
