//! What to say about a token that is out of place.

use gramlens_grammar::source::Problem;
use gramlens_grammar::{Code, Severity, Span};

use super::lexer::{Kind, Slip, Token};
use super::refusal::{refusal, syntax_error};
use crate::text::cited;

pub fn error(token: &Token<'_>) -> Problem {
    let message = match (token.kind, token.text.as_bytes()[0]) {
        (Kind::Unclosed, b'\'') => {
            return refusal(Code::SyntaxError, 152, token.span, "this quote is not closed on its line");
        }
        (Kind::Unclosed, b'/') => "this comment is never closed with `*/`".to_owned(),
        (Kind::Unclosed, b'[') => "this `[` is never closed with `]`".to_owned(),
        (Kind::Unclosed, _) => "this `{` is never closed with `}`".to_owned(),
        (Kind::Word, _) if token.opens_block() => format!("expected `{{ }}` after `{}`", token.text),
        (Kind::Word, _) => format!("expected `:` after {}", cited(token.text)),
        (_, b'"') => "ANTLR writes its literals in single quotes".to_owned(),
        (_, b')') => "this `)` has no matching opening bracket".to_owned(),
        (_, b':') => {
            "a rule has only one `:`\nhelp: if a new rule begins here, end the one before it with `;`".to_owned()
        }
        (_, b'^' | b'!') => format!(
            "ANTLR 4 has no `{}` operator\nnote: it builds trees in ANTLR 3, which gramlens does not read",
            token.text
        ),
        (_, b'#') => "a `# label` can stand only at the end of an outermost alternative of a parser rule".to_owned(),
        (_, b'<') => {
            "options in `< >` can follow only a name, a literal, `.` or code, or begin an alternative of a parser rule"
                .to_owned()
        }
        _ if token.is("->") => "a command after `->` is allowed only in a lexer rule".to_owned(),
        _ if token.is("..") => "`..` is allowed only between two literals in a lexer rule".to_owned(),
        _ => format!("{} is not allowed here", cited(token.text)),
    };
    syntax_error(token.span, message)
}

pub fn slip(slip: Slip, span: Span) -> Problem {
    let message = match slip {
        Slip::Slash => {
            return warning(
                span,
                "ANTLR ignores this `/`\nhelp: alternatives are separated by `|`, and a comment begins with `//`",
            );
        }
        Slip::Keyword(word) => {
            format!(
                "`{word}` is a keyword of ANTLR, so a `{{` must follow it\nhelp: if it is meant as a name, choose another"
            )
        }
        Slip::QuoteInCode => "this quote is not closed within its code\n\
                              note: ANTLR pairs the quotes of code in any language, except in `//` and `/* */` comments"
            .to_owned(),
    };
    refusal(Code::BadDeclaration, 50, span, message)
}

pub fn warning(span: Span, message: &str) -> Problem {
    Problem { code: Code::LikelySlip, severity: Severity::Warning, span, message: message.to_owned() }
}
