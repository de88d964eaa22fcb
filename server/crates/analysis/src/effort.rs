//! The one policy on how much work each command may do. Every budget of a search is a share of what is set here.
//!
//! The tables that the user asked for are outside it: they are always built, up to [`gramlens_grammar::limits`].

use gramlens_grammar::Grammar;
use gramlens_grammar::limits::Limit;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Effort {
    /// Builds the tables and groups their conflicts, and searches for nothing.
    Quick,
    #[default]
    Normal,
    Thorough,
}

/// A thorough search has this many times the steps of a normal one.
const THOROUGH: u64 = 10;

/// For telling the causes of one table's conflicts apart. It is the same at every effort, so that the causes are.
pub(crate) const CAUSE_STEPS: u64 = 600_000;
/// For telling which of them only the merging of states brings.
pub(crate) const MERGING_STEPS: u64 = 150_000;
/// For learning whether a cause is an ambiguity, where that only orders the candidates of its fix.
pub const ORDERING_STEPS: u64 = 20_000;
/// The same where it decides what a fix says.
pub const VERDICT_STEPS: u64 = 500_000;
/// For the samples of one file. They are tests and no search, so every effort runs them.
pub const SAMPLES: Limit = Limit { what: "steps for the samples of one file", most: 20_000_000 };
/// For each byte of the samples that are whole files.
pub const STEPS_PER_SAMPLE_BYTE: u64 = 100;
/// For an example of each token of a lexer, and for the texts of the sentences in one message.
pub const EXAMPLE_STEPS: u64 = 10_000_000;
/// For work that the user waits for in passing, such as a hover.
pub const INSTANT_STEPS: u64 = 10_000;
/// For each table or example that only a page offers, and nobody asked for.
pub const OPTIONAL_STEPS: u64 = 200_000;
/// For a run of a parser, a list of sentences or a generated parser, which is then the command's whole job.
pub const OUTPUT_STEPS: u64 = OUTPUT.most as u64;
pub const OUTPUT: Limit = Limit { what: "steps of work on one input or one list of sentences", most: 200_000_000 };

/// The steps of each search in one analysis of a file. Their sum bounds its time and memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Allowance {
    /// For the verdicts and counterexamples of LR conflicts, and the valid inputs that those make the parser reject.
    pub lr_conflicts: u64,
    pub lost_sentences: u64,
    /// They are also looked for where the author plainly asked for the decision that loses them.
    pub doubts_intent: bool,
    /// How many of the shortest sentences through a decision are tried, to see whether the parser rejects one.
    pub sentences_tried: u64,
    pub ll_conflicts: u64,
    /// For LL(2), LL(3) and the tables that only name the grammar's classes.
    pub classes: u64,
    /// For the lexer rules that can never match.
    pub lexer_rules: u64,
    /// For the checked fixes that messages show.
    pub advice: u64,
    /// For the tables that are built to find the edits which brought a conflict.
    pub blame: u64,
}

impl Allowance {
    fn times(self, factor: u64) -> Self {
        Self {
            lr_conflicts: self.lr_conflicts * factor,
            lost_sentences: self.lost_sentences * factor,
            sentences_tried: self.sentences_tried * factor,
            ll_conflicts: self.ll_conflicts * factor,
            classes: self.classes * factor,
            lexer_rules: self.lexer_rules * factor,
            advice: self.advice * factor,
            // Whoever names an older version asks for the edit, so this is done at every effort.
            blame: self.blame * factor.max(1),
            ..self
        }
    }

    /// What each of so many LR tables gets.
    pub fn for_one_of(self, tables: usize) -> Self {
        let tables = tables.max(1) as u64;
        Self { lr_conflicts: self.lr_conflicts / tables, lost_sentences: self.lost_sentences / tables, ..self }
    }
}

impl Effort {
    pub const ALL: [Self; 3] = [Self::Quick, Self::Normal, Self::Thorough];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Quick => "quick",
            Self::Normal => "normal",
            Self::Thorough => "thorough",
        }
    }

    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|effort| effort.name() == name)
    }

    const fn factor(self) -> u64 {
        match self {
            Self::Quick => 0,
            Self::Normal => 1,
            Self::Thorough => THOROUGH,
        }
    }

    /// For `check`, and for an editor's diagnostics.
    pub fn for_check(self) -> Allowance {
        let normal = Allowance {
            lr_conflicts: 4_000_000,
            lost_sentences: 16_000_000,
            sentences_tried: 200,
            ll_conflicts: 3_000_000,
            classes: 800_000,
            lexer_rules: 20_000_000,
            advice: 3_000_000,
            blame: 60_000_000,
            doubts_intent: false,
        };
        normal.times(self.factor())
    }

    /// `explain` is run for the sake of the verdicts, so it searches longer. `factor` is that of `--budget`.
    pub fn for_explain(self, factor: u32) -> Allowance {
        let normal = Allowance {
            lr_conflicts: 50_000_000,
            lost_sentences: 40_000_000,
            ll_conflicts: 20_000_000,
            advice: 12_000_000,
            doubts_intent: true,
            ..Self::Normal.for_check()
        };
        normal.times(self.factor() * u64::from(factor))
    }

    /// For all the quick fixes of one request.
    pub fn for_quick_fixes(self) -> u64 {
        self.for_fix() / 4
    }

    /// For all of `fix`. A quick one still has to search, or it would do nothing.
    pub fn for_fix(self) -> u64 {
        const NORMAL: u64 = 60_000_000;
        (NORMAL * self.factor()).max(NORMAL / THOROUGH)
    }

    /// For the fixes of `fix --list`, which searches for all of each cause; and once more for their changes.
    pub fn for_list(self) -> u64 {
        3 * self.for_fix()
    }

    /// For the search of `compare` for a sentence that only one of two grammars derives.
    pub fn for_languages(self) -> u64 {
        15_000_000 * self.factor()
    }

    /// For its search for the inputs that their parsers treat differently.
    pub fn for_parsers(self) -> u64 {
        60_000_000 * self.factor()
    }

    /// Whether a grammar also gets the work that nobody asked for and that grows fast with its size: further tables,
    /// lists of all short sentences, and fixes and rewrites at every move of the cursor.
    pub fn is_small(self, grammar: &Grammar) -> bool {
        const ITEMS: usize = 2_500;
        grammar.item_count() <= ITEMS * self.factor().max(1) as usize
    }
}
