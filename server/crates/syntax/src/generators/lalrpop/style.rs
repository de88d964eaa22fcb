//! How edits are spelled in a LALRPOP file.

use gramlens_grammar::source::{ActionStyle, FreshNames, Repetition, Style, Template};

const KEYWORDS: &[(&str, &str)] = &[
    ("grammar", "Begins the grammar, and takes its parameters."),
    ("pub", "Makes this rule a start symbol, with a parser of its own."),
    ("extern", "Declares the tokens of a lexer that is written by hand."),
    ("enum", "In `extern`: the type of the tokens, and a pattern for each."),
    ("type", "In `extern`: the type `Location` or `Error`."),
    ("match", "Orders and names the tokens of the built-in lexer."),
    ("else", "Begins a block of `match` whose tokens lose to those before."),
    ("if", "Keeps this alternative of a macro only for some arguments."),
    ("#[inline]", "Writes this rule out wherever it is used."),
    ("#[precedence(level=\"1\")]", "The level of this alternative and the next. A lower one binds more tightly."),
    ("#[assoc(side=\"left\")]", "The associativity of this level: `left`, `right`, `none` or `all`."),
];

pub(super) fn style() -> Style {
    Style {
        arrow: "=".to_owned(),
        bar: Some(",".to_owned()),
        terminator: ";".to_owned(),
        separator: " ",
        empty: "()".to_owned(),
        comment: Template("// {}"),
        nonterminal: Template("{}"),
        fresh_names: FreshNames::Joined('_'),
        repetition: Some(Repetition::Postfix),
        actions: Some(ActionStyle {
            inline_mark: Some("#[inline] "),
            unit_type: Some("()"),
            option_bindings: Some(["let {name}: Option<{type}> = None;", "let {name} = Some({name});"]),
            ..ActionStyle::default()
        }),
        keywords: KEYWORDS,
        brackets: Some(["{", "}"]),
        head_type: Some(Template(": {}")),
        tiers: Some([Template("#[precedence(level=\"{}\")]"), Template("#[assoc(side=\"{}\")]")]),
        ..Style::default()
    }
}
