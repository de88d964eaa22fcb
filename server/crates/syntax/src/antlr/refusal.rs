//! Errors that carry ANTLR's own number, by which people can look them up.

use gramlens_grammar::source::Problem;
use gramlens_grammar::{Code, Severity, Span};

pub const NOTE: &str = "note: this is ANTLR's error";

pub fn refusal(code: Code, number: u16, span: Span, text: impl AsRef<str>) -> Problem {
    let text = text.as_ref();
    let (statement, help) = text.split_at(text.find("\nhelp: ").unwrap_or(text.len()));
    Problem { code, severity: Severity::Error, span, message: format!("{statement}\n{NOTE} {number}{help}") }
}

pub fn syntax_error(span: Span, text: impl AsRef<str>) -> Problem {
    refusal(Code::SyntaxError, 50, span, text)
}
