//! How a file spells things, so that an edit can write in the file's own manner. A reader fills it in.

/// Text with one `{}` for the part that varies.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Template(pub &'static str);

impl Template {
    pub fn fill(self, part: &str) -> String {
        self.0.replacen("{}", part, 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repetition {
    /// `{ x }` and `[ x ]`.
    Brackets,
    /// `x*` and `x?`.
    Postfix,
    /// `*x` and `[ x ]`.
    Prefix,
}

/// How a new nonterminal is named after an old one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FreshNames {
    /// `E'`.
    #[default]
    Primes,
    /// `expr_tail`, `expr-tail` or `expr tail`, with this character between the words.
    Joined(char),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Style {
    /// `→`, `::=`, `:`.
    pub arrow: String,
    /// `None` where each alternative is a rule of its own.
    pub bar: Option<String>,
    /// `;`, `.` or nothing. With no `bar`, it stands before the precedence mark and the action.
    pub terminator: String,
    /// Between two symbols: a space, or a comma and a space.
    pub separator: &'static str,
    /// `ε`, `%empty`, `""` or nothing.
    pub empty: String,
    pub newline: &'static str,
    /// A comment of one line.
    pub comment: Template,
    /// A nonterminal in a rule: `{}` or `<{}>`.
    pub nonterminal: Template,
    /// Symbols are glued together, so a nonterminal must be one capital with primes or digits.
    pub compact: bool,
    pub fresh_names: FreshNames,
    /// `None` where the file has no groups, options or repetitions.
    pub repetition: Option<Repetition>,
    /// The action to write where the generator wants one on every alternative.
    pub required_action: Option<&'static str>,
    /// `None` where the dialect has no actions with values.
    pub actions: Option<ActionStyle>,
    /// `None` where the dialect has no declarations.
    pub declarations: Option<DeclarationStyle>,
    /// The dialect's keywords for completion, each with a line of help.
    pub keywords: &'static [(&'static str, &'static str)],
    /// `None` where the file has no markup.
    pub typesetting: Option<Typesetting>,
    /// Present where rules are values in another language. Its own tools colour, fold and format the file.
    pub calls: Option<CallStyle>,
    /// What stands around the alternatives of a rule that has several.
    pub brackets: Option<[&'static str; 2]>,
    /// The type of a rule, where that stands between its head and its arrow.
    pub head_type: Option<Template>,
    /// Before an alternative: the level of its [`super::Tier`], and the side to which it associates.
    pub tiers: Option<[Template; 2]>,
}

/// How the parts of a [`super::Disambiguation`] are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CallStyle {
    /// What opens a precedence with no, left and right associativity, up to its level.
    pub openings: [&'static str; 3],
    /// The same three as a [`super::WrittenCall::callee`].
    pub callees: [&'static str; 3],
    /// Between the level and the rule.
    pub separator: &'static str,
    pub closing: &'static str,
    /// An associativity may be written with no level.
    pub has_default_level: bool,
    /// A rule in a declared conflict, and in a list of precedences.
    pub in_conflict: Template,
    pub in_list: Template,
}

/// For a grammar in LaTeX or Markdown.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Typesetting {
    pub is_latex: bool,
    /// What stands before and after the name of a nonterminal.
    pub font: Option<[String; 2]>,
    /// The delimiters with no partner, and the signs outside mathematics. An edit must add none.
    pub faults: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct DeclarationStyle {
    /// Between the names of one declaration.
    pub separator: &'static str,
    pub token: Template,
    /// The name of a token must begin with a capital.
    pub tokens_have_capitals: bool,
    /// Where a nonterminal must be declared before it has a rule.
    pub nonterminal: Option<Template>,
    /// Gives a nonterminal a type, with `{type}` and `{name}`. It stands in for `nonterminal`.
    pub typed_nonterminal: &'static str,
    pub left: Template,
    pub right: Template,
    pub nonassociative: Template,
    /// A precedence declaration with no associativity.
    pub precedence_only: Option<Template>,
    /// A name in a precedence declaration must also be declared as a token.
    pub precedence_needs_tokens: bool,
    /// `%prec {}`.
    pub precedence_mark: Template,
    /// The precedence mark stands after the final action.
    pub precedence_mark_follows_action: bool,
    pub expect: Option<Template>,
    pub expect_reduce_reduce: Option<Template>,
    /// The declaration that switches to IELR(1).
    pub ielr: Option<&'static str>,
}

/// How values travel through actions, so that a rewrite can carry the actions over.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ActionStyle {
    /// The action that forwards one symbol's value. It is filled with the symbol's label, or else its number.
    pub forward: Template,
    /// How that action spells its result; empty where it is an expression.
    pub result: &'static str,
    /// A symbol (`{}`) with the label `v`; `None` where values go by number.
    pub labelled: Option<Template>,
    /// What follows the head of a rule that has the `forward` action.
    pub head_label: &'static str,
    /// With no action, the first symbol's value becomes the rule's.
    pub passes_first_value: bool,
    /// An action is an expression, and this is the one that does nothing.
    pub unit: Option<&'static str>,
    pub has_mid_rule_actions: bool,
    /// Gives a type to a mid-rule action or to a reference; with it, `$0` reaches under the alternative.
    pub type_tag: Option<Template>,
    /// Before a head: the generator inlines the rule.
    pub inline_mark: Option<&'static str>,
    /// Present where values are taken by position, even with no action. Only in a rule of this type may symbols move.
    pub unit_type: Option<&'static str>,
    /// Statements for the start of an action, with `{name}` and `{type}`: an option is absent, and it is present.
    pub option_bindings: Option<[&'static str; 2]>,
}
