//! The check of `%start` that Bison, Lrama and grmtools share.

use gramlens_grammar::source::{NameId, NameKind};
use gramlens_grammar::{Code, Severity, Span};

use super::builder::Builder;

impl Builder<'_> {
    /// Reports each start symbol that has no rule.
    pub fn reject_starts_without_rules(&mut self, starts: &[(NameId, Span)], takes_tokens: bool) {
        // A rule that could not be read may be the missing one.
        if starts.is_empty() || self.source.has_syntax_errors() {
            return;
        }
        let mut is_settled = vec![false; self.source.names.len()];
        self.source.rules.iter().for_each(|rule| is_settled[rule.name.index()] = true);
        for &(id, span) in starts.iter().filter(|(id, _)| !std::mem::replace(&mut is_settled[id.index()], true)) {
            let text = self.excerpt(span);
            if self.name(id).kind == NameKind::Terminal {
                if !takes_tokens {
                    self.reject(span, format!("the start symbol `{text}` is a token, but it must have a rule"));
                }
                continue;
            }
            // The first is reported with the other undefined names.
            if Some(&(id, span)) != starts.first() || self.name(id).kind != NameKind::Undefined {
                let message = format!("the start symbol `{text}` has no rule");
                self.report(Code::UndefinedSymbol, Severity::Error, span, message);
            }
        }
    }
}
