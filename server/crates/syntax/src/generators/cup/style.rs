//! How edits are spelled in a CUP file.

use gramlens_grammar::source::{ActionStyle, DeclarationStyle, FreshNames, Style, Template};

const KEYWORDS: &[(&str, &str)] = &[
    ("terminal", "Declares tokens, with an optional type."),
    ("non terminal", "Declares nonterminals, with an optional type."),
    ("precedence left", "Declares left-associative tokens. Later declarations have higher precedence."),
    ("precedence right", "Declares right-associative tokens. Later declarations have higher precedence."),
    ("precedence nonassoc", "Declares nonassociative tokens: `a < b < c` is a syntax error."),
    ("%prec", "Gives this alternative the precedence of a token."),
    ("start with", "Names the start symbol."),
    ("action code", "Members of the class that holds the actions."),
    ("parser code", "Members of the parser's class."),
    ("init with", "Code that runs before the first token is read."),
    ("scan with", "Code that returns the next token."),
];

pub(super) fn style() -> Style {
    Style {
        arrow: "::=".to_owned(),
        bar: Some("|".to_owned()),
        terminator: ";".to_owned(),
        separator: " ",
        comment: Template("/* {} */"),
        nonterminal: Template("{}"),
        fresh_names: FreshNames::Joined('_'),
        actions: Some(ActionStyle {
            forward: Template("{: RESULT = {}; :}"),
            result: "RESULT",
            labelled: Some(Template("{}:v")),
            has_mid_rule_actions: true,
            ..ActionStyle::default()
        }),
        declarations: Some(DeclarationStyle {
            separator: ", ",
            token: Template("terminal {};"),
            nonterminal: Some(Template("non terminal {};")),
            typed_nonterminal: "non terminal {type} {name};",
            left: Template("precedence left {};"),
            right: Template("precedence right {};"),
            nonassociative: Template("precedence nonassoc {};"),
            precedence_needs_tokens: true,
            precedence_mark: Template("%prec {}"),
            precedence_mark_follows_action: true,
            ..DeclarationStyle::default()
        }),
        keywords: KEYWORDS,
        ..Style::default()
    }
}
