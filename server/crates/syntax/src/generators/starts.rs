//! The check of `%start` that Bison, Lrama and grmtools share.

use gramlens_grammar::source::{Mention, NameId, NameKind, Role};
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
            // Where a rule uses it too, the error is there.
            let is_first = Some(&(id, span)) == starts.first();
            let is_use = |it: &Mention| it.name == id && it.role == Role::Use;
            if is_first && self.name(id).kind == NameKind::Undefined && self.source.mentions.iter().any(is_use) {
                continue;
            }
            let heads = self.source.rules.iter().filter(|_| is_first).map(|rule| &*self.source.name(rule.name).text);
            let near = heads.filter(|head| head.len().abs_diff(text.len()) <= 2);
            let near = near
                .map(|head| (strsim::osa_distance(text, head), head))
                .filter(|it| it.0 <= 2 && it.0 < text.len())
                .min();
            let help = near.map_or_else(String::new, |(_, head)| format!("\nhelp: did you mean `{head}`?"));
            self.report(
                Code::UndefinedSymbol,
                Severity::Error,
                span,
                format!("the start symbol `{text}` has no rule{help}"),
            );
        }
    }
}
