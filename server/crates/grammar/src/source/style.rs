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
    /// `;`, `.` or nothing. With no `bar`, it stands before the level mark and the action.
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
    /// `None` where the dialect has no declarations.
    pub declarations: Option<DeclarationStyle>,
    /// The dialect's keywords for completion, each with a line of help.
    pub keywords: &'static [(&'static str, &'static str)],
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct DeclarationStyle {
    /// Between the names of one declaration.
    pub separator: &'static str,
    pub token: Template,
    /// Where a nonterminal must be declared before it has a rule.
    pub nonterminal: Option<Template>,
    /// Gives a nonterminal a type, with `{type}` and `{name}`. It stands in for `nonterminal`.
    pub typed_nonterminal: &'static str,
    pub left: Template,
    pub right: Template,
    pub nonassociative: Template,
    /// A level with no associativity.
    pub level_only: Option<Template>,
    /// A name in a level must also be declared as a token.
    pub levels_need_tokens: bool,
    /// `%prec {}`.
    pub level_mark: Template,
    /// The level mark stands after the final action.
    pub level_mark_follows_action: bool,
    pub expect: Option<Template>,
    pub expect_reduce_reduce: Option<Template>,
    /// The declaration that switches to IELR(1).
    pub ielr: Option<&'static str>,
}
