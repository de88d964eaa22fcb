//! The rules between the two `%%`.

use gramlens_grammar::source::{Action, Alternative, Expr, ExprKind, PrecedenceMark, Reference, Role, Rule, Target};
use gramlens_grammar::{Code, Severity, Span};

use super::Reader;
use super::header::YaccKind;
use crate::generators::cursor::{DIGITS, WORD};
use crate::generators::parser::{Kind, Token};
use crate::text::span_of;

impl Reader<'_> {
    pub(super) fn rules(&mut self) {
        while !matches!(self.token.kind, Kind::Separator | Kind::End) {
            if self.token.kind == Kind::Head || self.is_head_without_arrow(self.last_rule()) {
                self.rule();
            } else {
                self.unexpected("note: a rule begins with its name, and ends with one `;`");
            }
        }
        if self.out.source.rules.is_empty() {
            self.missing_rules("List -> u32: 'ITEM' { 1 } ;");
        }
    }

    fn rule(&mut self) {
        let head = self.advance();
        self.out.recovering &= head.kind != Kind::Head;
        let name = self.out.intern(self.out.slice(head.span));
        self.out.make_head(name, head.span);
        if head.arrow.is_empty() {
            self.missing("a `:`");
        } else {
            self.check_head(head);
        }
        let written = head.label.map(|label| span_of(self.out.slice(label)[2..].trim_start(), self.out.text));
        let value_type = &mut self.out.name(name).value_type;
        *value_type = value_type.or(written);
        let arrow = if head.arrow.is_empty() { Span::at(self.last_end) } else { head.arrow };
        let mut alternatives = vec![self.alternative()];
        while self.eat_bar() {
            alternatives.push(self.alternative());
        }
        if self.expect(Kind::Semicolon, "a `;`").is_some() {
            self.out.recovering = false;
        }
        let span = self.since(head.span);
        self.out.source.rules.push(Rule { name, head: head.span, arrow, span, alternatives, ..Rule::default() });
    }

    fn check_head(&mut self, head: Token) {
        let shown = if head.label.is_some() { YaccKind::Grmtools } else { YaccKind::Original };
        let (kind, text) = (*self.state.kind.get_or_insert(shown), self.out.excerpt(head.span));
        match head.label {
            None if kind == YaccKind::Grmtools => {
                self.out
                    .syntax_error(head.span, format!("the rule `{text}` needs a type\nhelp: write `{text} -> Type:`"));
            }
            Some(label) if kind != YaccKind::Grmtools => {
                self.out
                    .syntax_error(label, "a rule has a type only under `yacckind: Grmtools`, where every rule has one");
            }
            _ => {}
        }
    }

    fn alternative(&mut self) -> Alternative {
        let (opening, first) = (self.last_end, self.token.span);
        let mut alternative = Alternative::default();
        while !matches!(self.token.kind, Kind::Bar | Kind::Semicolon | Kind::Head | Kind::Separator | Kind::End) {
            if alternative.action.is_some() {
                self.error(self.token.span, "in grmtools an action must be the last thing in its alternative\nhelp: is a `|` or a `;` missing before this?");
            }
            match (self.token.kind, self.text()) {
                (Kind::Name | Kind::String, _) => alternative.items.push(self.item()),
                (Kind::Code, _) => alternative.action = Some(self.action()),
                (_, "%prec") => self.precedence_mark(&mut alternative),
                (_, "%empty") if alternative.empty_mark.is_none() => alternative.empty_mark = Some(self.advance().span),
                _ => self.unexpected("note: an alternative holds names, tokens in quotes, and then one action"),
            }
        }
        alternative.broken = self.out.recovering;
        alternative.span = self.since_or(first, opening);
        if let Some(mark) = alternative.empty_mark.take_if(|_| !alternative.items.is_empty()) {
            self.out.reject(mark, "`%empty` marks an empty alternative, but this one has symbols");
            alternative.annotations.push(mark);
        }
        self.check_action(&mut alternative, opening);
        alternative
    }

    fn item(&mut self) -> Expr {
        let (text, token) = (self.text(), self.advance());
        let is_token = token.kind == Kind::String
            || self.state.tokens.get(text).is_some_and(|id| self.state.declared.contains(id));
        let id = if is_token { self.terminal(token, Role::Use) } else { self.out.mentioned(token.span, Role::Use) };
        Expr::new(token.span, ExprKind::Name(id))
    }

    fn precedence_mark(&mut self, alternative: &mut Alternative) {
        let keyword = self.advance().span;
        if !self.is_at_symbol() {
            return self.missing("a token");
        }
        let written = self.advance();
        let token = self.terminal(written, Role::PrecedenceMark);
        if self.out.name(token).precedence.is_none() && !self.out.is_excused(written.span) {
            let text = self.out.excerpt(written.span);
            self.out.reject(
                written.span,
                format!("`{text}` has no precedence\nhelp: write `%nonassoc {text}` before `%%`"),
            );
        }
        // The last one counts.
        let earlier = alternative.precedence_mark.replace(PrecedenceMark { token, span: Some(self.since(keyword)) });
        alternative.annotations.extend(earlier.and_then(|mark| mark.span));
    }

    /// grmtools replaces every `$`, also in Rust's strings and comments. `$$` is a dollar sign.
    fn action(&mut self) -> Action {
        let span = self.advance().span;
        let (text, mut at) = (&self.out.text[..span.end as usize], span.start as usize);
        let mut references = Vec::new();
        while let Some(start) = text[at..].find('$').map(|length| at + length) {
            at = start + 1;
            if let Some(word) = ["$", "lexer", "span"].into_iter().find(|word| text[at..].starts_with(word)) {
                at += word.len();
                continue;
            }
            let is_number = DIGITS.has(text.as_bytes()[at]);
            let key = Span::new(at, if is_number { &DIGITS } else { &WORD }.run_end(text.as_bytes(), at));
            let target =
                if is_number { Target::Item(text[key.range()].parse().unwrap_or(i32::MAX)) } else { Target::Unknown };
            references.push(Reference {
                span: Span { start: start as u32, ..key },
                key,
                target,
                by_name: !is_number,
                is_location: false,
            });
        }
        Action { span, references }
    }

    fn check_action(&mut self, alternative: &mut Alternative, opening: usize) {
        let is_run = matches!(self.state.kind, Some(YaccKind::Grmtools | YaccKind::UserAction)) && !alternative.broken;
        let length = alternative.items.len();
        let Some(action) = &mut alternative.action else {
            if is_run && matches!(self.token.kind, Kind::Bar | Kind::Semicolon) {
                let span = if alternative.span.is_empty() { Span::new(opening - 1, opening) } else { alternative.span };
                self.out.report(
                    Code::ValueType,
                    Severity::Error,
                    span,
                    "this alternative needs an action, which makes its value",
                );
            }
            return;
        };
        for reference in &mut action.references {
            if matches!(reference.target, Target::Item(number @ 1..) if number as usize <= length) {
                continue;
            }
            reference.target = Target::Unknown;
            let written = self.out.excerpt(reference.span);
            // A wrong number is left to the Rust compiler, which does not mind it in a string or a comment.
            let (severity, message) = match reference.by_name {
                true => (
                    Severity::Error,
                    format!(
                        "grmtools has no `{written}`\nnote: an action can use `$1` and so on, `$lexer` and `$span`; `$$` is a dollar sign"
                    ),
                ),
                false => {
                    (Severity::Warning, format!("`{written}` is not a symbol of this alternative, which has {length}"))
                }
            };
            if is_run {
                self.out.report(Code::BadReference, severity, reference.span, message);
            }
        }
    }
}
