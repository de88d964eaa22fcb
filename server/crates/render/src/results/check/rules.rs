//! What a code scanning service says about each code.

use gramlens_grammar::Code;

/// What follows the code's summary, and what to do about it.
pub fn description(code: Code) -> (&'static str, &'static str) {
    match code {
        Code::SyntaxError => (
            "Only that alternative or declaration is left out of the analysis.",
            "Correct the text at the mark. If the whole file is misread, name its dialect with `--dialect`.",
        ),
        Code::UndefinedSymbol => (
            "It is taken for a token, so that the rest of the grammar can be analysed.",
            "Correct the spelling, declare the name as a token, or add a rule for it.",
        ),
        Code::Unreachable => (
            "No sentence uses it, so the parser never reduces it.",
            "Use the rule, make it a start symbol, or remove it.",
        ),
        Code::Nonproductive => {
            ("Each of its alternatives needs a rule that never ends.", "Add an alternative that ends the recursion.")
        }
        Code::Cycle => (
            "A sentence that uses it has infinitely many parse trees.",
            "Remove the alternative that closes the cycle, or make the repeated part non-empty.",
        ),
        Code::DuplicateAlternative => ("A sentence that uses it has two parse trees.", "Remove one of the two."),
        Code::UnusedToken => {
            ("The parser rejects every input that holds it.", "Remove the declaration, unless the lexer needs it.")
        }
        Code::LeftRecursion => ("A top-down parser would call it for ever.", "Run `gramlens rewrite left-recursion`."),
        Code::PairwiseDisjointness => (
            "An LL(1) parser cannot choose between them.",
            "Left-factor the rule with `gramlens rewrite left-factor`, unless the message shows an ambiguity.",
        ),
        Code::FirstFollow => (
            "An LL(1) parser cannot tell whether the rule is empty.",
            "Inline the rule and left-factor it, or keep only one empty case.",
        ),
        Code::ShiftReduce => (
            "Most generators then shift, which may reject valid input or build an unintended tree.",
            "Run `gramlens explain` for the two derivations, and `gramlens fix` for a checked fix.",
        ),
        Code::ReduceReduce => (
            "Most generators then take the earlier rule, which may reject valid input.",
            "Run `gramlens explain` for the two derivations, and `gramlens fix` for a checked fix.",
        ),
        Code::ExpectMismatch => {
            ("The generator refuses the grammar.", "Remove the conflict, or change the declared count.")
        }
        Code::UselessPrecedence => (
            "It does nothing now, and may silently resolve a conflict that a later edit brings.",
            "Declare the symbol as a plain token, or remove the precedence.",
        ),
        Code::UnnecessaryConflict => ("The entry of `conflicts` decides nothing.", "Remove the entry."),
        Code::NeverReduced => ("Its action never runs.", "Fix the conflict that it is in, or change the precedence."),
        Code::LostSentence => (
            "Resolving a conflict discarded an action that the sentence needs.",
            "If the sentence is meant to be valid, remove the conflict by changing the rules. If not, put the comment `gramlens: allow lost-sentence` above the rule.",
        ),
        Code::SampleFailed => (
            "Samples are the grammar's own tests, in `gramlens:` comments.",
            "Correct the grammar or the sample. `gramlens parse` shows the run.",
        ),
        Code::LimitExceeded => (
            "The analyses that would go past it were left out.",
            "Split the grammar, or choose a method with fewer states. The message names the limit.",
        ),
        Code::Notation => (
            "The other reading would give another grammar.",
            "If the reading is wrong, quote the symbol or set the symbols apart with spaces.",
        ),
        Code::SkippedText => (
            "It has no part in the grammar.",
            "If it is meant as a rule, give it a name and an arrow. If not, make it a comment.",
        ),
        Code::CharacterClasses => (
            "Two classes that share a character may have a conflict that is not reported.",
            "Split overlapping classes into disjoint ones, if the conflicts matter.",
        ),
        Code::EntryRules => (
            "The file names no start symbol.",
            "Name the start symbol with `--start`, or with the comment `gramlens: start`.",
        ),
        Code::LikelySlip => (
            "It may be a look-alike letter or a mistyped sign.",
            "Correct the text, or put the comment `gramlens: allow likely-slip` above the rule.",
        ),
        Code::BadDirective => ("It has no effect.", "Correct the directive as the message says."),
        Code::BadDeclaration => {
            ("The finding is an error where the generator would stop.", "Correct the declaration as the message says.")
        }
        Code::BadReference => (
            "The generator refuses it, or the generated code does not compile.",
            "Correct the number or the name. A mid-rule action counts as a symbol.",
        ),
        Code::ValueType => (
            "The action would read or write a value of another type.",
            "Declare the symbol's type, or add an action that sets the value.",
        ),
        Code::MissingImport => (
            "Whatever it defines is missing from the analysis.",
            "Correct the file's name, or put the file beside the grammar.",
        ),
        Code::OtherGenerator => {
            ("Its rules are analysed where they can be read.", "Run the generator too, for its own checks.")
        }
        Code::EndOfStream => {
            ("Menhir drops the choice that ends the input.", "End the start symbol with a token such as `EOF`.")
        }
        Code::NeverReturned => (
            "No input can use the alternatives that hold it.",
            "Add a lexer rule that returns the token, or remove those alternatives.",
        ),
        Code::UndeclaredToken => (
            "The parser rejects every input in which the lexer finds it.",
            "Declare the token, or correct its name in the lexer.",
        ),
        Code::NeverMatched => (
            "The longest match wins, and of equally long ones the earliest rule.",
            "Move the rule above the one that hides it, or remove it.",
        ),
        Code::UnfollowedRule => (
            "Source text that needs the rule may be split into other tokens than the real lexer's.",
            "Simplify the rule, or give the token's text with the comment `gramlens: spell`.",
        ),
        Code::WrongAnswer => (
            "A mistake that follows from an earlier one is only information.",
            "Correct the first mistake, and run `gramlens mark` again.",
        ),
        Code::UnmarkedAnswer => {
            ("It could not be read, or its exercise is not known.", "Lay the answer out as the message says.")
        }
    }
}
