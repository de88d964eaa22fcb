//! The parameters, return values and local variables of a rule.

use gramlens_grammar::Span;
use rustc_hash::FxHashMap;

use super::{Errors, Whole};
use crate::antlr::lexer::Token;
use crate::text::{cited, first_line, span_of};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Parameter,
    ReturnValue,
    Local,
}

impl Role {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Parameter => "parameter",
            Self::ReturnValue => "return value",
            Self::Local => "local variable",
        }
    }
}

/// By the name of the rule and the name of the variable.
pub type Variables<'a> = FxHashMap<(&'a str, &'a str), (Role, Span)>;

pub fn of_rules<'a>(whole: &Whole<'_, 'a>, errors: &mut Errors) -> Variables<'a> {
    let mut variables = Variables::default();
    for rule in whole.parser_rules() {
        let head = &rule.head;
        let lists = [(Role::Parameter, head.parameters), (Role::ReturnValue, head.returns), (Role::Local, head.locals)];
        for (role, list) in lists.into_iter().filter_map(|(role, list)| Some((role, list?))) {
            for declaration in split(&list.text[1..list.text.len() - 1]) {
                let Some(name) = declared_name(declaration) else {
                    let message = format!("{} gives the {} no name", cited(declaration), role.noun());
                    errors.add(121, within(&list, declaration), message);
                    continue;
                };
                let span = within(&list, name);
                let (earlier, _) = *variables.entry((rule.name(), name)).or_insert((role, span));
                let number = match (role, earlier) {
                    (Role::ReturnValue, Role::Parameter) => 76,
                    (Role::Local, Role::Parameter) => 142,
                    (Role::Local, Role::ReturnValue) => 143,
                    _ => continue,
                };
                let (noun, other) = (role.noun(), earlier.noun());
                errors.add(number, span, format!("the {noun} `{name}` has the name of a {other} of `{}`", rule.name()));
            }
        }
    }
    variables
}

fn within(list: &Token<'_>, part: &str) -> Span {
    let span = span_of(part, list.text);
    Span { start: list.span.start + span.start, end: list.span.start + span.end }
}

/// The pieces between the commas that are outside brackets, quotes and comments, without the comments around them.
fn split(list: &str) -> Vec<&str> {
    let (mut pieces, mut piece) = (Vec::new(), None::<(usize, usize)>);
    let (mut at, mut closers, last_angle) = (0, Vec::new(), list.rfind('>'));
    while let Some(c) = list[at..].chars().next() {
        let (start, rest) = (at, &list[at..]);
        at += c.len_utf8();
        match c {
            '/' if rest.starts_with("//") => {
                at = start + first_line(rest).len();
                continue;
            }
            ',' if closers.is_empty() => {
                pieces.extend(piece.take());
                continue;
            }
            _ if c.is_whitespace() => continue,
            '"' | '\'' => {
                let mut is_escaped = false;
                let end = rest[1..].find(|next| {
                    let ends = next == c && !is_escaped;
                    is_escaped = next == '\\';
                    ends
                });
                at += end.map_or(rest.len() - 1, |end| end + 1);
            }
            '(' => closers.push(')'),
            '[' => closers.push(']'),
            '{' => closers.push('}'),
            '<' if last_angle > Some(start) => closers.push('>'),
            _ => _ = closers.pop_if(|closer| *closer == c),
        }
        piece = Some((piece.map_or(start, |(first, _)| first), at));
    }
    pieces.into_iter().chain(piece).map(|(start, end)| &list[start..end]).collect()
}

/// The `x` of `int x = 0`, of `int x[]` and of `x: int`.
fn declared_name(declaration: &str) -> Option<&str> {
    let declarator = declaration.split('=').next().filter(|it| !it.is_empty()).unwrap_or(declaration);
    let is_separator = |c: char| !c.is_alphanumeric() && c != '_';
    if declaration.split("::").any(|part| part.contains(':')) {
        declarator.split(':').next()?.split(is_separator).find(|word| !word.is_empty())
    } else {
        declarator.rsplit(is_separator).find(|word| word.contains(char::is_alphanumeric))
    }
}
