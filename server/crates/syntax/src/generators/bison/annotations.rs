//! The keywords within an alternative.

use gramlens_grammar::Span;
use gramlens_grammar::source::{Alternative, NameKind, PrecedenceMark, Role, Rule};

use super::Reader;
use super::rules::PendingAction;
use crate::generators::parser::Kind;

impl Reader<'_> {
    /// Reads a keyword that belongs to an alternative. Any other begins a declaration.
    pub(super) fn annotation(
        &mut self,
        rule: &Rule,
        alternative: &mut Alternative,
        pending: &mut Option<PendingAction>,
    ) -> bool {
        let (keyword, text) = (self.token.span, self.text());
        let is_bison = self.state.lrama.is_none();
        let is_known = matches!(text, "%empty" | "%prec")
            || is_bison && matches!(text, "%dprec" | "%merge" | "%expect" | "%expect-rr" | "%expect_rr");
        if !is_known && !matches!(text, "%dprec" | "%merge") && super::declarations::is_declaration(text) {
            return false;
        }
        self.advance();
        let is_complete = match text {
            "%empty" => {
                if alternative.empty_mark.replace(keyword).is_some() {
                    self.out.reject(keyword, "an alternative can have only one `%empty`");
                }
                return true;
            }
            "%prec" => {
                if !is_bison && rule.parameters.is_empty() {
                    // For Lrama, an action before `%prec` is not the last thing in its alternative.
                    self.make_mid_rule(alternative, pending);
                }
                self.precedence_mark(alternative, keyword);
                return true;
            }
            "%dprec" if is_known => self.rank(alternative, keyword),
            "%merge" if is_known => self.merge(rule, alternative, keyword),
            _ if is_known => self.expectation(keyword),
            _ => {
                self.unknown_keyword(keyword, if is_bison { super::style::KEYWORDS } else { &[] });
                false
            }
        };
        alternative.broken |= !is_complete;
        alternative.annotations.push(self.since(keyword));
        true
    }

    fn rank(&mut self, alternative: &Alternative, keyword: Span) -> bool {
        let count = self.count(keyword);
        match count {
            Some((0, span)) => self.out.reject(span, "the number after `%dprec` must be at least 1"),
            _ => self.allow_once(alternative, keyword),
        }
        count.is_some()
    }

    fn merge(&mut self, rule: &Rule, alternative: &Alternative, keyword: Span) -> bool {
        let function = self.expect(Kind::Tag, "a function's name in angle brackets");
        // Any other parser ignores `%merge`.
        if let Some(function) = function.filter(|_| self.out.source.conventions.generalized) {
            self.allow_once(alternative, keyword);
            self.state.claims.merges.push((rule.name, function.span));
        }
        function.is_some()
    }

    fn allow_once(&mut self, alternative: &Alternative, keyword: Span) {
        let text = self.out.slice(keyword);
        if alternative.annotations.iter().rev().any(|&earlier| self.out.slice(earlier).starts_with(text)) {
            self.out.reject(self.since(keyword), format!("an alternative can have only one `{text}`"));
        }
    }

    fn expectation(&mut self, keyword: Span) -> bool {
        let count = self.count(keyword);
        let expectation = &mut self.out.source.expectation;
        match &self.out.text[keyword.range()] {
            "%expect" => expectation.shift_reduce_in_rules.extend(count),
            _ => expectation.reduce_reduce_in_rules.extend(count),
        }
        count.is_some()
    }

    fn precedence_mark(&mut self, alternative: &mut Alternative, keyword: Span) {
        if !self.is_at_symbol() {
            alternative.broken = true;
            return self.missing("a token");
        }
        let symbol = self.advance();
        let token = self.symbol(symbol, Role::PrecedenceMark);
        if self.state.lrama.is_some() {
            self.note_lrama_mark(token, symbol.span);
        } else if self.out.name(token).kind == NameKind::Undefined {
            let message = format!(
                "`{0}` is not declared, so this `%prec` gives no precedence\nhelp: write `%precedence {0}` before `%%`",
                self.out.name(token).text
            );
            self.out.warn(symbol.span, message);
        }
        self.out.make_token(token, symbol.span);
        if alternative.precedence_mark.is_some() {
            self.out.reject(self.since(keyword), "an alternative can have only one `%prec`");
        } else if self.out.name(token).kind == NameKind::Terminal {
            alternative.precedence_mark = Some(PrecedenceMark { token, span: Some(self.since(keyword)) });
        }
    }
}
