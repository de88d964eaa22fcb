//! The lexer that LALRPOP makes where the tokens are not external.

use std::sync::Arc;

use gramlens_grammar::Span;
use gramlens_grammar::lexer::{AtEnd, Expr, Lexer, Mode, Pattern, Patterns, Rule, Statement, Trigger};
use gramlens_grammar::source::NameId;
use regex_syntax::hir::{Hir, HirKind};
use rustc_hash::FxHashSet;

use super::Reader;
use super::tokens::Literal;
use crate::lexers::rust_regex;
use crate::text::cited;

pub(super) struct Entry {
    pub literal: Literal,
    pub span: Span,
    /// `None` if its text is skipped.
    pub token: Option<NameId>,
    /// An earlier block of `match` wins over a later one.
    pub block: usize,
}

fn unsupported(hir: &Hir) -> Option<&'static str> {
    match hir.kind() {
        HirKind::Look(_) => Some("assertions, such as `^`, `$` and `\\b`"),
        HirKind::Capture(capture) if capture.name.is_some() => Some("named groups"),
        HirKind::Repetition(repetition) if !repetition.greedy => Some("non-greedy repetitions, such as `*?`"),
        kind => kind.subs().iter().find_map(unsupported),
    }
}

impl Reader<'_> {
    fn pattern(&mut self, Entry { literal, span, .. }: &Entry) -> Option<Pattern> {
        if !literal.is_pattern {
            return Some(rust_regex::literal(&literal.text));
        }
        let message = match rust_regex::parse(&literal.text, false).map(|hir| (unsupported(&hir), hir)) {
            Ok((None, hir)) => return rust_regex::pattern(&hir),
            Ok((Some(feature), _)) => format!("LALRPOP's lexer has no {feature}"),
            Err(cause) => format!("this regular expression cannot be read: {cause}"),
        };
        self.out.reject(*span, message);
        None
    }

    pub(super) fn make_lexer(&mut self, mut entries: Vec<Entry>) {
        // In one block a string wins over a regular expression.
        let rank = |entry: &Entry| 2 * entry.block + usize::from(entry.literal.is_pattern);
        entries.sort_by_key(rank);
        if entries.iter().all(|entry| entry.token.is_some()) {
            let literal = Literal { text: r"\s+".to_owned(), is_pattern: true };
            let block = entries.last().map_or(0, |last| last.block + 1);
            entries.push(Entry { literal, span: Span::default(), token: None, block });
        }
        let mut patterns = Patterns { modes: vec![Mode::default()], ..Patterns::default() };
        let (mut lexer, mut seen) = (Lexer { at_end: AtEnd::Stops, ..Lexer::default() }, FxHashSet::default());
        for entry in &entries {
            if !seen.insert(&entry.literal) && !entry.span.is_empty() {
                self.out.reject(
                    entry.span,
                    format!("`match` already has an entry for {}", cited(self.out.slice(entry.span))),
                );
            } else if let Some(pattern) = self.pattern(entry) {
                let action: Arc<[Statement]> =
                    entry.token.map(|token| Statement::Return(Expr::Token(token))).into_iter().collect();
                patterns.triggers.push(Trigger::new(pattern, vec![0]));
                lexer.rules.push(Rule { span: entry.span, action, is_conditional: false });
                lexer.ranks.push(rank(entry));
            } else {
                lexer.is_incomplete = true;
            }
        }
        self.out.source.lexer = Some(Arc::new(Lexer { patterns: patterns.into(), ..lexer }));
    }
}
