use super::NameId;
use crate::lexer::Pattern;
use crate::{Code, Method, Span};

/// What the `gramlens:` comments of a file ask for.
#[derive(Clone, Debug, Default)]
pub struct Directives {
    pub methods: Vec<Method>,
    pub starts: Vec<NameId>,
    pub allows: Vec<Allow>,
    pub samples: Vec<Sample>,
    pub spells: Vec<Spell>,
    /// Each directive from `gramlens:` to the end of its arguments, with its keyword.
    pub written: Vec<(&'static str, Span)>,
}

/// What the directives of a student's answer say about its exercise.
#[derive(Clone, Debug, Default)]
pub struct AnswerTo {
    /// The grammar's file, from the answer's folder.
    pub grammar: Option<String>,
    pub method: Option<String>,
    pub task: Option<String>,
    pub levels: Option<String>,
}

#[derive(Clone, Copy, Debug)]
pub struct Allow {
    pub code: Code,
    /// The rule or declaration that it covers; `None` for the file.
    pub within: Option<Span>,
}

#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub accept: bool,
    /// In the directive, or the whole of another file.
    pub input: Span,
}

/// The text of a token, where no lexer shows it.
#[derive(Clone, Debug)]
pub struct Spell {
    pub token: NameId,
    /// With the slashes of a regular expression.
    pub text: Span,
    /// `None` for a plain text.
    pub pattern: Option<Pattern>,
}
