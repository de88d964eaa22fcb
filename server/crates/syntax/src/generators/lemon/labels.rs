//! The labels of a Lemon rule, and what Lemon demands of them.

use gramlens_grammar::source::{Alternative, NameId, NameKind};
use gramlens_grammar::{Code, Severity, Span};
use rustc_hash::FxHashSet;

use super::Reader;
use crate::generators::labels::{Labels, words};

impl Reader<'_> {
    /// Finds the labels in the action. `result` is that of the head.
    pub(super) fn resolve_labels(&mut self, head: NameId, result: Option<Span>, alternative: &mut Alternative) {
        let text = self.out.text;
        let word = |label: Option<Span>| words(text, label?).next();
        let result = word(result);
        if let Some(action) = &mut alternative.action {
            action.references = Labels::new(text, result.map(|it| it.0), &alternative.items).references(action.span);
        }
        let labels: Vec<Option<(&str, Span)>> = alternative.items.iter().map(|item| word(item.label)).collect();
        let first = labels.first().copied().flatten();
        // `sum(X) ::= term(X).` passes the first value on.
        let passed = result.zip(first).filter(|(result, first)| result.0 == first.0).map(|(_, first)| first);
        self.state.passed_values.extend(passed.map(|(_, span)| (head, alternative.items[0].as_name(), span)));

        // The comment that lets the result take the place of the first value is no use of either label.
        let mark =
            result.zip(first).zip(alternative.action.as_ref()).and_then(|(((result, _), (first, _)), action)| {
                let mark = format!("/*{result}-overwrites-{first}*/");
                let start = action.span.start as usize + text[action.span.range()].find(&mark)?;
                Some(Span::new(start, start + mark.len()))
            });
        let references = || {
            let all = alternative.action.iter().flat_map(|action| &action.references);
            all.filter(|it| mark.is_none_or(|mark| !mark.contains(it.key))).map(|it| (&text[it.key.range()], it.key))
        };
        let used: FxHashSet<&str> = references().chain(passed).map(|(label, _)| label).collect();
        let mut seen = FxHashSet::default();
        let misplaced = labels.iter().enumerate().find_map(|(index, &label)| {
            let (label, span) = label?;
            let fault = match result {
                _ if !seen.insert(label) => "is on two symbols of this rule",
                Some((own, _)) if own == label && index > 0 => {
                    "is that of the left side, which only the first symbol may share"
                }
                _ => return None,
            };
            Some((span, format!("the label `{label}` {fault}")))
        });
        let unused = || {
            let (label, span) =
                labels.iter().flatten().copied().chain(result).find(|(label, _)| !used.contains(label))?;
            let help = format!("help: remove `({label})`, since Lemon rejects an unused label");
            Some((span, format!("the action does not use the label `{label}`\n{help}")))
        };
        let overwritten = || {
            let ((first, _), mark) = first.zip(mark)?;
            let (_, span) = references().find(|&(label, span)| label == first && span.start >= mark.end)?;
            Some((span, format!("`{first}` is used after `{}`, where its value is gone", &text[mark.range()])))
        };
        if let Some((span, message)) = misplaced.or_else(unused).or_else(overwritten).filter(|_| !alternative.broken) {
            self.out.report(Code::BadReference, Severity::Error, span, message);
        }
    }

    /// `None` for the type of tokens.
    fn type_of(&self, symbol: Option<NameId>) -> Option<&str> {
        let name = symbol.filter(|it| !self.state.classes.contains_key(it)).map(|it| self.out.source.name(it))?;
        let own = name.value_type.or(self.state.default_type).filter(|_| name.kind != NameKind::Terminal)?;
        let trimmed = |span| self.out.slice(span).trim();
        Some(trimmed(own)).filter(|&own| Some(own) != self.state.token_type.map(trimmed))
    }

    pub(super) fn check_passed_values(&mut self) {
        for (head, first, label) in std::mem::take(&mut self.state.passed_values) {
            let types = [Some(head), first].map(|symbol| self.type_of(symbol));
            if types[0] != types[1] && first.is_none_or(|it| self.out.source.name(it).kind != NameKind::Undefined) {
                let [own, given] =
                    types.map(|it| it.map_or("the type of tokens".to_owned(), |it| format!("the type `{it}`")));
                let message = format!(
                    "the label `{}` passes this value on to `{}`, but that has {own}, and this has {given}",
                    self.out.slice(label),
                    self.out.source.name(head).text
                );
                self.out.report(Code::ValueType, Severity::Error, label, message);
            }
        }
    }
}
