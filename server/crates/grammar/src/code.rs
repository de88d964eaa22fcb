//! Every diagnostic code. The names are public: add to them, never change one.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    Error,
    Warning,
    Information,
    Hint,
}

impl Severity {
    pub const ALL: [Severity; 4] = [Self::Error, Self::Warning, Self::Information, Self::Hint];

    pub const fn name(self) -> &'static str {
        ["error", "warning", "information", "hint"][self as usize]
    }

    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|severity| severity.name() == name)
    }
}

macro_rules! codes {
    ($($variant:ident $name:literal $summary:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Code {
            $(#[doc = $summary] $variant,)*
        }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$variant),*];

            pub const fn name(self) -> &'static str {
                match self {
                    $(Code::$variant => $name,)*
                }
            }

            pub const fn summary(self) -> &'static str {
                match self {
                    $(Code::$variant => $summary,)*
                }
            }
        }
    };
}

codes! {
    SyntaxError "syntax-error" "Text that cannot be read as a grammar."
    UndefinedSymbol "undefined-symbol" "A name that is neither a token nor a rule."
    Unreachable "unreachable" "A rule that cannot be reached from the start symbol."
    Nonproductive "nonproductive" "A rule that derives no sentence."
    Cycle "cycle" "A rule that can derive just itself, which makes the grammar ambiguous."
    DuplicateAlternative "duplicate-alternative" "An alternative that its rule already has."
    UnusedToken "unused-token" "A declared token that no rule uses."
    LeftRecursion "left-recursion" "A rule that can begin with itself."
    PairwiseDisjointness "pairwise-disjointness" "Two alternatives that can begin with the same token."
    FirstFollow "first-follow" "A token that can both begin a rule and follow it when it is empty."
    ShiftReduce "shift-reduce" "An LR parser cannot choose between shifting the lookahead and reducing."
    ReduceReduce "reduce-reduce" "An LR parser cannot choose which alternative to reduce."
    ExpectMismatch "expect-mismatch" "The number of conflicts is not the declared one."
    UselessPrecedence "useless-precedence" "A precedence that resolves no conflict."
    UnnecessaryConflict "unnecessary-conflict" "A declared conflict that the grammar does not have."
    NeverReduced "never-reduced" "An alternative that is never reduced, because of how its conflicts are resolved."
    LostSentence "lost-sentence" "Precedence makes the parser reject a sentence of the grammar."
    SampleFailed "sample-failed" "The parser rejects an `accept` sample, or accepts a `reject` sample."
    LimitExceeded "limit-exceeded" "The grammar exceeds one of the stated limits."
    Notation "notation" "The notation can be read in two ways; this says which one was chosen."
    SkippedText "skipped-text" "Prose that was not read as a rule."
    CharacterClasses "character-classes" "Character classes count as single tokens; their overlaps are not analysed."
    EntryRules "entry-rules" "The unused rules were taken as start symbols."
    LikelySlip "likely-slip" "Text that is valid, but is probably a mistake."
    BadDirective "bad-directive" "A `gramlens:` comment that is not valid."
    BadDeclaration "bad-declaration" "A declaration or definition that the generator rejects or warns about."
    BadReference "bad-reference" "An action refers to a symbol that its rule does not have."
    ValueType "value-type" "A semantic value with no type, or with the wrong one."
    MissingImport "missing-import" "A file that the grammar names cannot be read."
    OtherGenerator "other-generator" "The file is for a generator whose own checks are not repeated."
    EndOfStream "end-of-stream" "The parser cannot tell whether the input has ended without reading past its end."
    NeverReturned "never-returned" "A token that the grammar needs and the lexer never returns."
    UndeclaredToken "undeclared-token" "A token that the lexer returns and the grammar does not declare."
    NeverMatched "never-matched" "A lexer rule that can never match, because others always win."
    UnfollowedRule "unfollowed-rule" "A lexer rule whose pattern or action could not be followed."
    WrongAnswer "wrong-answer" "A mistake in a student's answer to an exercise."
    UnmarkedAnswer "unmarked-answer" "An answer, or a part of one, that was not marked."
}

impl Code {
    pub fn is_conflict(self) -> bool {
        use Code::{FirstFollow, LeftRecursion, PairwiseDisjointness, ReduceReduce, ShiftReduce};
        matches!(self, ShiftReduce | ReduceReduce | LeftRecursion | PairwiseDisjointness | FirstFollow)
    }

    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|code| code.name() == name)
    }
}
