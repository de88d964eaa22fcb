use super::NameId;
use crate::{Code, Method, Span};

/// What the `gramlens:` comments of a file ask for.
#[derive(Clone, Debug, Default)]
pub struct Directives {
    pub methods: Vec<Method>,
    pub starts: Vec<NameId>,
    pub allows: Vec<Allow>,
    pub samples: Vec<Sample>,
    /// Each directive from `gramlens:` to the end of its arguments, with its keyword.
    pub written: Vec<(&'static str, Span)>,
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
    pub input: Span,
}
