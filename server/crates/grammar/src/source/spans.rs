//! Moving the spans of a [`Source`] to another text.

use super::{Alternative, Evaluation, Expr, ExprKind, Source, WrittenCall};
use crate::Span;

impl Alternative {
    /// Visits the spans that lowering and messages look at.
    pub fn for_each_span(&mut self, visit: &mut impl FnMut(&mut Span)) {
        [&mut self.span].into_iter().chain(&mut self.empty_mark).for_each(&mut *visit);
        self.items.iter_mut().for_each(|item| item.for_each_span(visit));
    }
}

impl Expr {
    fn for_each_span(&mut self, visit: &mut impl FnMut(&mut Span)) {
        visit(&mut self.span);
        match &mut self.kind {
            ExprKind::Group(members) => members.iter_mut().for_each(|member| member.for_each_span(visit)),
            ExprKind::Repeat { body, .. } => body.for_each_span(visit),
            ExprKind::Call { arguments, .. } => arguments.iter_mut().for_each(|argument| argument.for_each_span(visit)),
            ExprKind::Annotated { metadata, body } => {
                for call in metadata.precedences.iter_mut().filter_map(|call| call.written.as_mut()) {
                    let WrittenCall { whole, callee, level, body } = call;
                    [whole, callee, body].into_iter().chain(level).for_each(&mut *visit);
                }
                body.for_each_span(visit);
            }
            ExprKind::Name(_) | ExprKind::MidRule { .. } | ExprKind::Inert => {}
        }
    }
}

impl Source {
    /// For a program that fails while it is being typed: its errors, with the rules of an earlier version.
    /// All between the first and the last difference of the two texts counts as replaced.
    pub fn with_rules_of(&self, earlier: &Source) -> Source {
        let (old, new) = (&*earlier.text, &*self.text);
        let start =
            old.floor_char_boundary(old.bytes().zip(new.bytes()).take_while(|(one, other)| one == other).count());
        let ends = old[start..].bytes().rev().zip(new[start..].bytes().rev());
        let old_end = old.ceil_char_boundary(old.len() - ends.take_while(|(one, other)| one == other).count());
        let (start, new_end, old_end) = (start as u32, (old_end + new.len() - old.len()) as u32, old_end as u32);
        let moved = |offset: u32| offset - old_end + new_end;
        let mut shift = |span: &mut Span| {
            span.start = if span.start >= old_end { moved(span.start) } else { span.start.min(start) };
            span.end = if span.end <= start { span.end.max(span.start) } else { moved(span.end.max(old_end)) };
        };
        let is_intact = |span: Span| span.end <= start || span.start >= old_end;
        let mut source = Source { text: self.text.clone(), evaluation: Evaluation::Outdated, ..earlier.clone() };
        source.mentions.retain(|mention| is_intact(mention.span));
        source.comments.retain(|&comment| is_intact(comment));
        source.problems.retain(|problem| problem.code != crate::Code::SyntaxError && is_intact(problem.span));
        for rule in &mut source.rules {
            [&mut rule.head, &mut rule.arrow, &mut rule.span].into_iter().for_each(&mut shift);
            rule.alternatives.iter_mut().for_each(|alternative| alternative.for_each_span(&mut shift));
        }
        for import in &mut source.imports {
            import.base = moved(import.base);
            shift(&mut import.requested_at);
        }
        if let Some(declared) = &mut source.disambiguation {
            (declared.end_of_conflicts, declared.end_of_lists) = (None, None);
            declared.conflicts.iter_mut().for_each(|conflict| shift(&mut conflict.span));
            declared.lists.iter_mut().for_each(|list| shift(&mut list.span));
        }
        let directives = &mut source.directives;
        (directives.allows.iter_mut().filter_map(|allow| allow.within.as_mut()))
            .chain(directives.samples.iter_mut().map(|sample| &mut sample.input))
            .chain(directives.spells.iter_mut().map(|spell| &mut spell.text))
            .chain(directives.written.iter_mut().map(|written| &mut written.1))
            .chain(source.mentions.iter_mut().map(|mention| &mut mention.span))
            .chain(source.problems.iter_mut().map(|problem| &mut problem.span))
            .chain(&mut source.comments)
            .for_each(shift);
        for problem in self.problems.iter().filter(|problem| problem.severity == crate::Severity::Error) {
            let (import, message) = (self.locate(problem.span).0, &problem.message);
            let file = import.and_then(|it| it.file.as_ref()).map(|file| format!("in {file}: ")).unwrap_or_default();
            let message = format!("{file}{message}\nnote: the other findings are those of the last version that ran");
            let span = import.map_or(problem.span, |import| import.requested_at);
            source.report(crate::Code::SyntaxError, problem.severity, span, message);
        }
        source
    }
}
