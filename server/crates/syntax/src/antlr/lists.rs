//! The lists within `options { }`, `tokens { }`, `channels { }` and `< >`.

use gramlens_grammar::source::Problem;

use super::lexer::{Kind, Token};
use super::refusal::syntax_error;

/// The length of `a.b.c`.
fn dotted_name(tokens: &[Token<'_>]) -> Option<usize> {
    tokens.first().filter(|first| first.is_name())?;
    Some(1 + 2 * tokens[1..].chunks_exact(2).take_while(|pair| pair[0].is(".") && pair[1].is_name()).count())
}

/// Whether the tokens are `name = value`.
fn is_option(tokens: &[Token<'_>]) -> bool {
    match tokens {
        [name, sign, value @ ..] if name.is_name() && sign.is("=") => {
            dotted_name(value) == Some(value.len())
                || matches!(value, [one] if one.is_number() || matches!(one.kind, Kind::Literal | Kind::Braces))
        }
        _ => false,
    }
}

pub fn options_error(inside: &[Token<'_>]) -> Option<Problem> {
    inside.split_inclusive(|token| token.is(";")).find_map(|option| match option.split_last()? {
        (end, before) if end.is(";") && is_option(before) => None,
        (last, _) if is_option(option) => Some(syntax_error(last.span, "a `;` is missing after this")),
        _ => Some(syntax_error(option[0].span, "an option has the form `name = value;`")),
    })
}

pub fn are_element_options(inside: &[Token<'_>]) -> bool {
    let is_valid = |option: &[Token<'_>]| is_option(option) || dotted_name(option) == Some(option.len());
    inside.is_empty() || inside.split(|token| token.is(",")).all(is_valid)
}

pub fn names_error(keyword: &Token<'_>, inside: &[Token<'_>]) -> Option<Problem> {
    let is_wrong = |(at, token): &(usize, &Token<'_>)| match at % 2 {
        0 => token.kind != Kind::Word,
        _ => !token.is(","),
    };
    if let Some((_, wrong)) = inside.iter().enumerate().find(is_wrong) {
        return Some(syntax_error(wrong.span, format!("`{}` holds only names, separated by commas", keyword.text)));
    }
    match inside.last() {
        Some(last) if last.is(",") => Some(syntax_error(last.span, "ANTLR allows no `,` after the last name")),
        None if keyword.is("channels") => Some(syntax_error(keyword.span, "`channels` must hold at least one name")),
        _ => None,
    }
}
