//! Small steps in filling a [`Source`] that several readers take.

use gramlens_grammar::source::{Alternative, Expr, ExprKind, Mention, NameId, NameKind, Role, Spelling, TokenForm};
use gramlens_grammar::{Code, Severity, Source, Span, limits};

/// The least and the most repetitions; `None` for no limit.
pub(crate) type Bounds = (u32, Option<u32>);

pub(crate) fn mention(source: &mut Source, name: NameId, span: Span, role: Role) {
    source.mentions.push(Mention { name, span, role, by_alias: false });
}

pub(crate) fn add_terminal(source: &mut Source, text: &str, form: TokenForm, spelling: Spelling) -> NameId {
    let name = source.add_name(text, NameKind::Terminal);
    let entry = &mut source.names[name.index()];
    (entry.form, entry.spelling) = (form, spelling);
    name
}

pub(crate) fn repeat(span: Span, body: Expr, (min, max): Bounds) -> Expr {
    Expr::new(span, ExprKind::Repeat { body: Box::new(body), min, max })
}

/// What `?`, `*` or `+` allows.
pub(crate) fn bounds(operator: char) -> Bounds {
    (u32::from(operator == '+'), (operator == '?').then_some(1))
}

/// An alternative that holds nothing yet, after the bar or arrow that ends at `offset`.
pub(crate) fn alternative_after(offset: u32) -> Alternative {
    Alternative { span: Span::at(offset as usize), ..Alternative::default() }
}

pub(crate) fn extend(alternative: &mut Alternative, span: Span) {
    alternative.span = if alternative.span.is_empty() { span } else { alternative.span.join(span) };
}

/// The errors of one rule. Only the first is reported, since the others may follow from it.
#[derive(Default)]
pub(crate) struct Errors {
    pub count: usize,
}

impl Errors {
    pub fn add(&mut self, source: &mut Source, span: Span, message: impl Into<String>) {
        self.add_as(Code::SyntaxError, source, span, message);
    }

    pub fn add_too_deep(&mut self, source: &mut Source, span: Span) {
        self.add_as(Code::LimitExceeded, source, span, format!("this rule exceeds {}", limits::NESTING));
    }

    fn add_as(&mut self, code: Code, source: &mut Source, span: Span, message: impl Into<String>) {
        if self.count == 0 {
            source.report(code, Severity::Error, span, message);
        }
        self.count += 1;
    }
}
