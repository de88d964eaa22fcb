//! How edits are spelled in a grmtools file.

use gramlens_grammar::Source;
use gramlens_grammar::source::{ActionStyle, DeclarationStyle, FreshNames, Style, Template};

use super::header::YaccKind;
use crate::generators::yacc;

pub(super) const KEYWORDS: &[(&str, &str)] = &[
    ("%grmtools", "The settings of the grammar, such as `yacckind`."),
    ("%token", "Declares tokens, which may then be written without quotes."),
    ("%left", "Declares left-associative tokens. Later declarations have higher precedence."),
    ("%right", "Declares right-associative tokens. Later declarations have higher precedence."),
    ("%nonassoc", "Declares nonassociative tokens: `a < b < c` is a syntax error."),
    ("%prec", "Gives this alternative the precedence of a token."),
    ("%empty", "Marks an alternative as empty on purpose."),
    ("%start", "Names the start symbol."),
    ("%expect", "The number of shift/reduce conflicts that are expected."),
    ("%expect-rr", "The number of reduce/reduce conflicts that are expected."),
    ("%expect-unused", "Rules and tokens that are unused on purpose."),
    ("%actiontype", "The Rust type of every rule."),
    ("%avoid_insert", "Tokens that error recovery should rather not insert."),
    ("%epp", "How error messages describe a token."),
    ("%parse-param", "An argument of the parser, which every action can use."),
    ("%parse-generics", "The generic parameters of the parser."),
    ("%implicit_tokens", "Tokens that may stand between any two others, in an Eco grammar."),
];

/// The declarations that Bison does not have.
pub(super) const ADDITIONS: [&str; 7] =
    ["%grmtools", "%actiontype", "%avoid_insert", "%epp", "%expect-unused", "%parse-generics", "%implicit_tokens"];

pub(super) fn of(source: &Source, kind: Option<YaccKind>) -> Style {
    let marks_empty = source.rules.iter().flat_map(|rule| &rule.alternatives).any(|it| it.empty_mark.is_some());
    let runs_actions = matches!(kind, Some(YaccKind::Grmtools | YaccKind::UserAction));
    Style {
        arrow: ":".to_owned(),
        bar: Some("|".to_owned()),
        terminator: ";".to_owned(),
        separator: " ",
        empty: if marks_empty { "%empty" } else { "" }.to_owned(),
        comment: Template("// {}"),
        nonterminal: Template("{}"),
        fresh_names: FreshNames::Joined('_'),
        required_action: runs_actions.then_some("{ todo!() }"),
        actions: Some(ActionStyle {
            forward: Template("{ ${} }"),
            unit: runs_actions.then_some("{ () }"),
            ..ActionStyle::default()
        }),
        declarations: Some(DeclarationStyle {
            expect: Some(Template("%expect {}")),
            expect_reduce_reduce: Some(Template("%expect-rr {}")),
            typed_nonterminal: "",
            ..yacc::declarations()
        }),
        keywords: KEYWORDS,
        ..Style::default()
    }
}
