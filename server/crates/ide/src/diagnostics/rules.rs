//! A file with no rules, and alternatives written twice.

use gramlens_grammar::source::{Evaluation, RuleKind};
use gramlens_grammar::{Code, Family, Severity, Span, Symbol, SymbolKind};
use rustc_hash::FxHashMap;

use super::Findings;
use crate::{Diagnostic, Document, words};

/// In an editor, a file with nothing but comments is one that is about to be written. Another tool's `grammar.js` is left alone too.
pub(super) fn is_not_begun(document: &Document) -> bool {
    let source = &document.source;
    let (starts, ends) =
        (source.comments.iter().map(|it| it.end as usize), source.comments.iter().map(|it| it.start as usize));
    let mut between = [0].into_iter().chain(starts).zip(ends.chain([source.text.len()]));
    document.options.is_being_typed
        && source.problems.iter().all(|problem| problem.code != Code::LimitExceeded)
        && (source.evaluation == Evaluation::NoGrammar
            || between.all(|(start, end)| source.text.get(start..end).is_some_and(|it| it.trim().is_empty())))
}

/// A file with no rule in it and no other error to say why.
pub(super) fn none_at_all(findings: &mut Findings<'_>) {
    let (source, origins) = (&findings.document.source, &findings.document.view(Family::Ll).origins);
    let has_error = source.problems.iter().chain(&origins.problems).any(|problem| problem.severity == Severity::Error);
    if !has_error
        && !source.is_for_tokens_only
        && !source.is_lexer
        && source.answer_to.is_none()
        && !source.conventions.is_unchecked
        && !source.rules.iter().any(|rule| rule.kind == RuleKind::Lexical)
    {
        let message =
            if source.text.trim().is_empty() { "the file is empty" } else { "the file has no rule to start from" };
        findings.add(Diagnostic::new(Code::SyntaxError, Severity::Error, Span::default(), message));
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Content<'a> {
    Symbols(&'a [Symbol]),
    /// Lowering gave each construct in it a helper of its own, so only the text can tell.
    Words(Vec<&'a str>),
}

pub(super) fn duplicates(findings: &mut Findings<'_>) {
    let (source, view) = (&findings.document.source, findings.document.view(Family::Ll));
    let grammar = view.grammar();
    let mut seen: FxHashMap<Content<'_>, Span> = FxHashMap::default();
    for head in grammar.nonterminals().filter(|&head| grammar.kind(head) == SymbolKind::Rule) {
        seen.clear();
        // Clearing takes as long as the map is large.
        seen.shrink_to(grammar.productions_of(head).len().max(512));
        for &production in grammar.productions_of(head) {
            let (origin, rhs) = (view.origins.production(production), grammar.rhs(production));
            let content = match rhs.iter().any(|&symbol| grammar.kind(symbol) == SymbolKind::Helper) {
                true => Content::Words(source.slice(origin.span).split_whitespace().collect()),
                false => Content::Symbols(rhs),
            };
            let first = *seen.entry(content).or_insert(origin.span);
            if first != origin.span {
                let message =
                    format!("`{}` already has the alternative `{}`", grammar.name(head), words::symbols(grammar, rhs));
                let diagnostic = Diagnostic::new(Code::DuplicateAlternative, Severity::Warning, origin.span, message);
                findings.add(diagnostic.with_related(first, "first written here"));
            }
        }
    }
}
