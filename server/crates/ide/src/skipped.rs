//! What was not looked at, or not to the end, although the effort asked for it.

use std::fmt;

use gramlens_analysis::Effort;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum SkippedAnalysis {
    Conflicts,
    Causes,
    Counterexamples,
    RejectedInputs,
    LostSentences,
    Expect,
    NeverReduced,
    UselessPrecedence,
    Samples,
    Classes,
    Fixes,
    Languages,
    Parsers,
}

impl SkippedAnalysis {
    pub const ALL: [Self; 13] = {
        use SkippedAnalysis::*;
        [
            Conflicts,
            Causes,
            Counterexamples,
            RejectedInputs,
            LostSentences,
            Expect,
            NeverReduced,
            UselessPrecedence,
            Samples,
            Classes,
            Fixes,
            Languages,
            Parsers,
        ]
    };

    /// The public name.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Conflicts => "conflicts",
            Self::Causes => "causes",
            Self::Counterexamples => "counterexamples",
            Self::RejectedInputs => "rejected-inputs",
            Self::LostSentences => "lost-sentences",
            Self::Expect => "expect",
            Self::NeverReduced => "never-reduced",
            Self::UselessPrecedence => "useless-precedence",
            Self::Samples => "samples",
            Self::Classes => "classes",
            Self::Fixes => "fixes",
            Self::Languages => "languages",
            Self::Parsers => "parsers",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Skipped {
    pub analysis: SkippedAnalysis,
    /// A whole sentence.
    pub reason: String,
}

impl Skipped {
    pub fn new(analysis: SkippedAnalysis, reason: impl Into<String>) -> Self {
        Self { analysis, reason: reason.into() }
    }

    /// `undone` completes "the search ran out of steps, so …".
    pub fn out_of_steps(analysis: SkippedAnalysis, undone: &str, effort: Effort) -> Self {
        let more = if effort < Effort::Thorough { "; the effort `thorough` searches longer" } else { "" };
        Self::new(analysis, format!("the search ran out of steps, so {undone}{more}"))
    }
}

impl fmt::Display for Skipped {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "skipped[{}]: {}", self.analysis.name(), self.reason)
    }
}
