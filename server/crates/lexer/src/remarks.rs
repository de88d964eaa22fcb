//! What a user should know of how a lexer read a text.

use std::collections::BTreeSet;
use std::ops::Range;

use gramlens_grammar::source::NameId;

/// Why a lexer does not get past a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LexicalError {
    NoRule,
    /// The rule's action reports it, with this message if one is known.
    Reported(usize, Option<String>),
    /// The rule returns a character or a name that is no token.
    Undeclared(usize, Option<String>),
    /// It is a token that the parser does not know.
    Unused(Option<NameId>),
    /// What the rule returns is not known.
    Unfollowed(usize),
    /// The rule would match at this place again and again.
    Loops(usize),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Remarks {
    pub error: Option<(LexicalError, Range<usize>)>,
    /// The rules that matched, and whose effect is not wholly known.
    pub unfollowed: BTreeSet<usize>,
    /// The first character, other than a space, that only Flex's default rule matched.
    pub skipped: Option<Range<usize>>,
    /// The rule that ended the input before its end, and where.
    pub ended: Option<(usize, usize)>,
    /// The mode that the input ended in, though a match that began it gave no token yet, and where that match is.
    pub unclosed: Option<(usize, usize)>,
}
