//! What a file's unquoted punctuation means, judged from all of its rules.

use std::cell::LazyCell;

use super::layout::{Layout, RawRule};
use super::token::{Kind, Token};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Punctuation {
    /// Plain BNF.
    Terminals,
    /// `{ }`, `[ ]` and parentheses around a bar are EBNF's, and the rest are terminals.
    Lecture,
    /// All of it is EBNF's.
    Operators,
}

#[derive(Default)]
struct Evidence {
    quoted_words: usize,
    quoted_marks: usize,
    /// Unquoted marks that make no sense as EBNF.
    bare_marks: usize,
    /// Unquoted parentheses that hold nothing that needs a group.
    bare_parentheses: usize,
    /// Marks that stand where only ISO or W3C would put them.
    operators: usize,
}

pub fn punctuation(layout: &Layout<'_>, is_ebnf: bool) -> Punctuation {
    let mut evidence = Evidence::default();
    layout.rules.iter().for_each(|rule| evidence.weigh(rule, is_ebnf));
    let Evidence { quoted_words, quoted_marks, bare_marks, bare_parentheses, operators } = evidence;
    let quoted = || layout.body_tokens().filter(|token| token.kind == Kind::Quoted).map(|token| &*token.text);
    let parentheses_group = quoted().any(|text| is_ebnf || text == "(");
    let bare = bare_marks + if parentheses_group { 0 } else { bare_parentheses };
    if !is_ebnf {
        let quotes_most = quoted_marks > bare || bare == 0 && quoted_words > 0;
        return if quotes_most { Punctuation::Operators } else { Punctuation::Terminals };
    }
    // A lecture quotes only the brackets that would otherwise be EBNF's.
    let only_escapes = quoted().all(|text| matches!(text, "" | "(" | ")" | "[" | "]" | "{" | "}" | "|"));
    let is_lecture = match only_escapes {
        true if quoted_marks == 0 => bare_marks + bare_parentheses > 0 || operators + quoted_words == 0,
        true => bare_marks > 0 && operators == 0,
        false => quoted_marks + quoted_words + operators <= bare,
    };
    if is_lecture { Punctuation::Lecture } else { Punctuation::Operators }
}

impl Evidence {
    fn weigh(&mut self, rule: &RawRule<'_>, is_ebnf: bool) {
        let tokens = &rule.body;
        let is_iso = rule.terminator.is_some() || rule.arrow.len() == 1;
        let has_long_brackets = LazyCell::new(|| is_iso && has_two_character_brackets(tokens));
        // For each open parenthesis, whether it holds what only a group would.
        let mut groups: Vec<bool> = Vec::new();
        for (at, token) in tokens.iter().enumerate() {
            let (before, after) = (at.checked_sub(1).map(|at| &tokens[at]), tokens.get(at + 1));
            let follows_operand = before.is_some_and(Token::ends_operand);
            if let (Kind::Bar | Kind::Quoted | Kind::Class, Some(is_group)) = (token.kind, groups.last_mut()) {
                *is_group = true;
            }
            match token.kind {
                Kind::Quoted | Kind::Unclosed => self.weigh_quoted(token),
                Kind::Class => self.operators += 1,
                Kind::Mark('(') => groups.push(false),
                Kind::Mark(')') => {
                    let is_repeated = after.is_some_and(|after| after.glued && after.is_any("*+?"));
                    let is_group = groups.pop().unwrap_or(false) || is_repeated;
                    self.bare_parentheses += 2 * usize::from(!is_group);
                    groups.last_mut().into_iter().for_each(|outer| *outer |= is_group);
                }
                Kind::Mark('*' | '+' | '?') if follows_operand && is_postfix(token, after) => self.operators += 1,
                Kind::Mark(',') if is_iso && (follows_operand || before.is_some_and(|before| before.is('-'))) => {
                    self.operators += 1
                }
                Kind::Mark(',') if is_in_count(tokens, at) => self.operators += 1,
                Kind::Mark('/' | ':') if *has_long_brackets => {
                    self.operators += 1;
                    groups.last_mut().into_iter().for_each(|is_group| *is_group = true);
                }
                // The rest are no sign of bare terminals where EBNF has a use for them.
                Kind::Mark('-') if is_iso && before.is_some_and(|before| before.is('}')) => {}
                Kind::Mark('-') if follows_operand && is_exception_or_hyphen(token, after, is_ebnf) => {}
                Kind::Mark('*') if before.is_some_and(|count| is_iso && count.text.parse::<u32>().is_ok()) => {}
                Kind::Mark('?') if is_iso => {}
                Kind::Mark(';' | '.') if after.is_none_or(|after| after.is('.') || after.kind == Kind::Quoted) => {}
                Kind::Mark('#' | '/') if begins_comment(token, after) => break,
                Kind::Mark('[' | ']' | '{' | '}' | '…' | '"' | '\'') => {}
                Kind::Mark(_) => self.bare_marks += 1,
                Kind::Word | Kind::Angle | Kind::Typeset | Kind::Bar => {}
            }
        }
    }

    fn weigh_quoted(&mut self, token: &Token<'_>) {
        // Even a file of bare terminals must quote a bar.
        if token.text.contains(char::is_alphanumeric) || token.text.contains('|') || token.kind == Kind::Unclosed {
            self.quoted_words += 1;
        } else if !token.text.is_empty() {
            self.quoted_marks += 1;
        }
    }
}

/// Whether ISO's `(/ x /)` or `(: x :)` is opened and then closed. A lecture's `(/ | *)` and `(* | /)` do only one.
fn has_two_character_brackets(tokens: &[Token<'_>]) -> bool {
    let find = |from: usize, first: char, second: char| {
        let is_pair = |[one, next]: &[Token<'_>; 2]| one.is(first) && next.is(second) && next.glued;
        tokens[from..].array_windows().position(is_pair)
    };
    ['/', ':'].into_iter().any(|mark| find(0, '(', mark).is_some_and(|at| find(at + 2, mark, ')').is_some()))
}

/// Whether the comma here is that of `x{1,3}` or `x{1,}`.
fn is_in_count(tokens: &[Token<'_>], comma: usize) -> bool {
    let is_number = |token: &Token<'_>| token.kind == Kind::Word && token.text.parse::<u32>().is_ok();
    let ([.., operand, open, min], [_, next, ..]) = tokens.split_at(comma) else { return false };
    operand.ends_operand() && open.is('{') && open.glued && is_number(min) && (is_number(next) || next.is('}'))
}

/// `x* y` and `x *`, but neither `x*y` nor `x * y`.
fn is_postfix(mark: &Token<'_>, after: Option<&Token<'_>>) -> bool {
    match after.filter(|after| after.is_operand() || after.is('(')) {
        Some(operand) => mark.glued && (!operand.glued || mark.is('?')),
        None => mark.glued || after.is_none_or(|after| after.kind == Kind::Bar) && mark.is('?'),
    }
}

fn is_exception_or_hyphen(mark: &Token<'_>, after: Option<&Token<'_>>, is_ebnf: bool) -> bool {
    after.map_or(is_ebnf, |after| mark.glued && after.glued || matches!(after.kind, Kind::Quoted | Kind::Class))
}

fn begins_comment(mark: &Token<'_>, after: Option<&Token<'_>>) -> bool {
    !mark.glued && after.is_some_and(|after| if mark.is('#') { after.kind == Kind::Word } else { after.is('/') })
}

/// A grammar that spells out its white space has no lexer before it.
pub fn is_over_characters(layout: &Layout<'_>) -> bool {
    layout.body_tokens().any(|token| match token.kind {
        Kind::Quoted => !token.text.is_empty() && token.text.trim().is_empty(),
        Kind::Class => {
            !token.text.starts_with("[^")
                && (token.text.contains("\\t") || token.text.split(['[', ']', '#']).any(|code| code == "x20"))
        }
        _ => false,
    })
}

/// W3C's style has `?` and classes where the others have `[ ]` and `{ }`.
pub fn has_classes(layout: &Layout<'_>) -> bool {
    let is_sign = |token: &Token<'_>| token.kind == Kind::Class || token.glued && token.is_any("?*+");
    let has_braces = |rule: &RawRule<'_>| {
        rule.body.windows(2).any(|pair| pair[0].is('{') && !pair[1].text.starts_with(char::is_numeric))
    };
    layout.body_tokens().any(is_sign) && !layout.rules.iter().any(has_braces)
}
