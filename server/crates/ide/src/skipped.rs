//! What was not looked at, or not to the end, although the effort asked for it.

use std::fmt;

use gramlens_analysis::Effort;

macro_rules! analyses {
    ($($variant:ident $name:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum SkippedAnalysis {
            $($variant,)*
        }

        impl SkippedAnalysis {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The public name.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

analyses! {
    Conflicts "conflicts"
    Causes "causes"
    Counterexamples "counterexamples"
    RejectedInputs "rejected-inputs"
    LostSentences "lost-sentences"
    Expect "expect"
    NeverReduced "never-reduced"
    UselessPrecedence "useless-precedence"
    Samples "samples"
    LexerRules "lexer-rules"
    Classes "classes"
    Fixes "fixes"
    Languages "languages"
    Parsers "parsers"
    Blame "blame"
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
