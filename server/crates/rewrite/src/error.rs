//! The reasons for which an edit is not made.

use std::fmt;

use gramlens_grammar::limits::Limit;

/// Why nothing was changed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RewriteError {
    /// The rule, and what stands in the way.
    Actions(String, &'static str),
    /// The rule, and the rest of a sentence about it.
    Unfit(String, &'static str),
    /// An infix operator that the user's levels leave out.
    NoLevel(String),
    Limit(Limit),
    WouldReadDifferently,
    WouldLackType,
    NotEditable(&'static str),
}

pub type RewriteResult<T = ()> = Result<T, RewriteError>;

impl RewriteError {
    /// As a clause that can follow "because".
    pub(crate) fn reason(&self) -> String {
        match self {
            Self::Limit(limit) => format!("the result would exceed {limit}"),
            _ => self.to_string(),
        }
    }
}

impl From<Limit> for RewriteError {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

impl fmt::Display for RewriteError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Actions(rule, why) => write!(formatter, "the actions of `{rule}` cannot be carried over: {why}"),
            Self::Unfit(rule, why) => write!(formatter, "`{rule}` {why}"),
            Self::Limit(_) => write!(formatter, "limit-exceeded: {}", self.reason()),
            Self::NoLevel(operator) => write!(formatter, "the operator `{operator}` has no level"),
            Self::NotEditable(why) => formatter.write_str(why),
            Self::WouldLackType => formatter.write_str("an action of the result would use a value that has no type"),
            Self::WouldReadDifferently => {
                formatter.write_str("the result cannot be written in this file's notation without being misread")
            }
        }
    }
}
