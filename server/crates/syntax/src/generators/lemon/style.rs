//! How edits are spelled in a Lemon file.

use gramlens_grammar::source::{ActionStyle, DeclarationStyle, FreshNames, Style, Template};

pub(super) const KEYWORDS: &[(&str, &str)] = &[
    ("%left", "Declares left-associative tokens. Later declarations have higher precedence."),
    ("%right", "Declares right-associative tokens. Later declarations have higher precedence."),
    ("%nonassoc", "Declares nonassociative tokens: `a < b < c` is a syntax error."),
    ("%token", "Declares tokens, which determines their numbers."),
    ("%token_class", "Gives a name to a set of tokens."),
    ("%fallback", "Where the other tokens would be a syntax error, they count as the first."),
    ("%wildcard", "The token that matches any input token."),
    ("%start_symbol", "Names the start symbol."),
    ("%type", "Gives a nonterminal the type of its value."),
    ("%token_type", "The type of the value of every token."),
    ("%default_type", "The type of a nonterminal that has no `%type`."),
    ("%destructor", "Code that frees the value of a nonterminal."),
    ("%token_destructor", "Code that frees the value of a token."),
    ("%default_destructor", "Code that frees the value of a nonterminal that has no `%destructor`."),
    ("%name", "The prefix of the parser's functions."),
    ("%token_prefix", "The prefix of the tokens' macros."),
    ("%include", "Code for the top of the parser."),
    ("%code", "Code for the end of the parser."),
    ("%extra_argument", "An argument that is passed with each token."),
    ("%extra_context", "An argument that is passed when the parser is made."),
    ("%syntax_error", "Code that runs on a syntax error."),
    ("%parse_accept", "Code that runs when the input is accepted."),
    ("%parse_failure", "Code that runs when error recovery gives up."),
    ("%stack_overflow", "Code that runs when the stack is full."),
    ("%stack_size", "The depth of the stack."),
    ("%stack_size_limit", "The function that gives the greatest depth of the stack."),
    ("%realloc", "The function that grows the stack."),
    ("%free", "The function that frees the stack."),
    ("%ifdef", "Keeps the text up to `%else` or `%endif` if a macro is defined."),
    ("%ifndef", "Keeps the text up to `%else` or `%endif` unless a macro is defined."),
    ("%endif", "Ends a condition."),
];

pub(super) fn style() -> Style {
    Style {
        arrow: "::=".to_owned(),
        terminator: ".".to_owned(),
        separator: " ",
        comment: Template("// {}"),
        nonterminal: Template("{}"),
        fresh_names: FreshNames::Joined('_'),
        actions: Some(ActionStyle {
            forward: Template("{ R = {}; }"),
            result: "R",
            labelled: Some(Template("{}(v)")),
            head_label: "(R)",
            ..ActionStyle::default()
        }),
        declarations: Some(DeclarationStyle {
            separator: " ",
            token: Template("%token {}."),
            tokens_have_capitals: true,
            typed_nonterminal: "%type {name} {{type}}",
            left: Template("%left {}."),
            right: Template("%right {}."),
            nonassociative: Template("%nonassoc {}."),
            precedence_mark: Template("[{}]"),
            ..DeclarationStyle::default()
        }),
        keywords: KEYWORDS,
        ..Style::default()
    }
}
