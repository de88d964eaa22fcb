//! How edits are spelled in a Bison file.

use gramlens_grammar::Source;
use gramlens_grammar::source::{ActionStyle, DeclarationStyle, FreshNames, Style, Template};

use crate::generators::yacc;

pub(super) const KEYWORDS: &[(&str, &str)] = &[
    ("%token", "Declares tokens, each with an optional number and alias."),
    ("%type", "Gives symbols the type of their values."),
    ("%nterm", "Declares nonterminals."),
    ("%left", "Declares left-associative tokens. Later declarations have higher precedence."),
    ("%right", "Declares right-associative tokens. Later declarations have higher precedence."),
    ("%nonassoc", "Declares nonassociative tokens: `a < b < c` is a syntax error."),
    ("%precedence", "Declares a precedence for tokens, but no associativity."),
    ("%prec", "Gives this alternative the precedence of a token."),
    ("%empty", "Marks an alternative as empty on purpose."),
    ("%start", "Names the start symbols."),
    ("%expect", "The number of shift/reduce conflicts that are expected."),
    ("%expect-rr", "The number of reduce/reduce conflicts that are expected in a GLR parser."),
    ("%define", "Sets a variable, such as `lr.type`."),
    ("%union", "The possible types of semantic values."),
    ("%code", "Code for a chosen place in the parser."),
    ("%glr-parser", "Generates a GLR parser, which tries every action of a conflict."),
    ("%dprec", "Ranks this alternative among the parses that a GLR parser finds."),
    ("%merge", "Names the function that joins two parses of one text."),
    ("%destructor", "Code that frees the value of a discarded symbol."),
    ("%printer", "Code that prints the value of a symbol in traces."),
    ("%initial-action", "Code that runs before the parse."),
    ("%param", "An argument of both the parser and the scanner."),
    ("%parse-param", "An argument of the parser."),
    ("%lex-param", "An argument of the scanner."),
    ("%locations", "Tracks the location of each symbol."),
    ("%no-default-prec", "Only `%prec` gives an alternative a precedence."),
    ("%language", "The language of the parser."),
    ("%skeleton", "The template of the parser."),
    ("%require", "The oldest version of Bison that may read this file."),
    ("%header", "Also writes a header file."),
    ("%verbose", "Also writes a report of the states."),
];

pub(super) fn of(source: &Source, is_go: bool) -> Style {
    // Other Yaccs have no `%empty`, and once a file has one, Bison wants it on every empty alternative.
    let empty =
        || source.rules.iter().flat_map(|rule| &rule.alternatives).filter(|it| it.items.is_empty() && !it.broken);
    let marks_empty = empty().any(|it| it.empty_mark.is_some()) || empty().next().is_none() && !is_go;
    let is_terminated = source.rules.first().is_none_or(|rule| source.slice(rule.span).ends_with(';'));
    Style {
        arrow: ":".to_owned(),
        bar: Some("|".to_owned()),
        terminator: if is_terminated { ";" } else { "" }.to_owned(),
        separator: " ",
        empty: if marks_empty { "%empty" } else { "" }.to_owned(),
        comment: Template("/* {} */"),
        nonterminal: Template("{}"),
        fresh_names: FreshNames::Joined('_'),
        actions: Some(ActionStyle {
            forward: Template("{ $$ = ${}; }"),
            result: "$$",
            passes_first_value: true,
            has_mid_rule_actions: true,
            type_tag: Some(Template("<{}>")),
            ..ActionStyle::default()
        }),
        declarations: Some(DeclarationStyle {
            precedence_only: (!is_go).then_some(Template("%precedence {}")),
            expect: Some(Template("%expect {}")),
            expect_reduce_reduce: source.conventions.generalized.then_some(Template("%expect-rr {}")),
            ielr: (!is_go).then_some("%define lr.type ielr"),
            ..yacc::declarations()
        }),
        keywords: KEYWORDS,
        ..Style::default()
    }
}
