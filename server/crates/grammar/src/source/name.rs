use std::ops::RangeInclusive;

use crate::{Precedence, Span, index_type};

index_type! {
    /// An index into [`crate::Source::names`].
    NameId
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum NameKind {
    Terminal,
    /// Has at least one rule, or is a mid-rule action.
    Nonterminal,
    /// A parameter of one rule.
    Parameter,
    /// Named, but neither a token nor given a rule. Analysed as a terminal, so that it causes one error only.
    #[default]
    Undefined,
    /// Never part of a production: a lexer fragment, a skipped token, a name that is only given a type.
    Auxiliary,
}

/// What sort of terminal a name is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TokenForm {
    #[default]
    Named,
    /// Stands for its own text: `'+'`, `"if"`, a bare `(`.
    Literal,
    /// A character class, range, exception, wildcard or prose: one terminal, whose overlaps are not analysed.
    Class,
    /// The end marker: `$`, `EOF`, token number 0.
    End,
    /// The token of error recovery, which no input holds.
    Error,
}

/// The text that a token stands for in an input, as far as the grammar says.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Spelling {
    /// Only a lexer knows, or it is given as prose, an exception or a wildcard.
    #[default]
    Unknown,
    /// A literal or an alias, without its quotes and with its escapes undone. Never empty.
    Text { text: Box<str>, ignores_case: bool },
    /// Any one of these characters.
    Characters(Box<[RangeInclusive<char>]>),
}

impl Spelling {
    /// An empty text spells no token, and so is [`Self::Unknown`].
    pub fn text(text: &str, ignores_case: bool) -> Self {
        if text.is_empty() { Self::Unknown } else { Self::Text { text: text.into(), ignores_case } }
    }

    /// A text that matches in its own letter case only.
    pub fn exactly(text: &str) -> Self {
        Self::text(text, false)
    }

    /// The characters from one code point to another. Numbers that are no characters are left out.
    pub fn range(low: u32, high: u32) -> Self {
        let mut characters = (low..=high.min(char::MAX.into())).filter_map(char::from_u32);
        let Some(first) = characters.next() else { return Self::Unknown };
        Self::Characters([first..=characters.next_back().unwrap_or(first)].into())
    }
}

/// A text that a token matches.
#[derive(Clone, Debug)]
pub struct Example {
    pub text: Box<str>,
    /// No space may stand before it.
    pub is_immediate: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Name {
    /// As shown in output. No two terminals or nonterminals share one.
    pub text: Box<str>,
    pub kind: NameKind,
    pub form: TokenForm,
    /// Another spelling of a token, with its quotes.
    pub alias: Option<Box<str>>,
    pub spelling: Spelling,
    pub precedence: Option<Precedence>,
    /// The token that the parser takes it for, where it has no action of its own.
    pub fallback: Option<NameId>,
    /// The type of its semantic value, without delimiters.
    pub value_type: Option<Span>,
    /// Terminals among themselves, and nonterminals, are numbered in this order.
    pub rank: u32,
    /// The dialect defines it, or uses it outside the rules: it is never reported as unused.
    pub builtin: bool,
}

impl Name {
    /// The text of a literal or of an alias.
    pub fn literal(&self) -> Option<&str> {
        match &self.spelling {
            Spelling::Text { text, .. } => Some(text),
            Spelling::Unknown | Spelling::Characters(_) => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The head of a rule, or a parameter in it.
    Definition,
    /// The declaration that makes it a token or a nonterminal.
    Declaration,
    /// In a list of one precedence level.
    Precedence,
    /// In the body of a rule.
    Use,
    /// After `%prec`.
    PrecedenceMark,
    /// In an action, as in `$name`.
    Code,
    /// In another declaration, or in a directive.
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mention {
    pub name: NameId,
    /// The name as written, with its quotes or angle brackets.
    pub span: Span,
    pub role: Role,
    /// Written as the token's alias, which a rename leaves alone.
    pub by_alias: bool,
}
