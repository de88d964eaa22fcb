//! Options, repetitions and counts.

use super::expression::{Choices, Sequence};
use super::{Family, Lowering, Scope};
use crate::Span;
use crate::limits::Limit;
use crate::source::{Expr, ExprKind};

/// A count that allows more optional copies than this is read as having no upper bound.
const MOST_OPTIONAL_COPIES: u32 = 256;
/// More copies than this are made by doubling, not written out.
const MOST_WRITTEN_COPIES: u32 = 16;

impl<'a> Lowering<'a> {
    pub(super) fn repetition(
        &mut self,
        body: &'a Expr,
        min: u32,
        max: Option<u32>,
        span: Span,
        scope: &Scope,
    ) -> Result<Choices, Limit> {
        let mut choices = match &body.kind {
            ExprKind::Group(alternatives) => self.alternatives(alternatives, scope)?,
            _ => self.expression(body, scope)?,
        };
        let optional = max.map(|max| max.saturating_sub(min)).filter(|&count| count <= MOST_OPTIONAL_COPIES);
        // An LR list is never empty itself, so it takes over one of the required copies.
        let lists_one = self.family == Family::Lr && optional.is_none() && min > 0;
        let required = min - u32::from(lists_one);
        let mut prefix = Sequence::default();
        if required > 0 || optional.is_some_and(|count| count > 1) {
            let one = self.single(choices, body.span, scope);
            let one = if one.symbols.len() > 1 { self.helper(vec![one], body.span, scope) } else { one };
            prefix = self.copies(&one, required, span, scope);
            choices = vec![one];
        }
        let tails = match (optional, self.family) {
            (Some(count), _) => self.up_to(choices, count, span, scope),
            (None, Family::Ll) => vec![self.right_list(choices, span, scope)],
            (None, Family::Lr) => self.left_list(choices, lists_one, span, scope),
        };
        Ok(tails.iter().map(|tail| prefix.followed_by(tail)).collect())
    }

    fn copies(&mut self, one: &Sequence, count: u32, span: Span, scope: &Scope) -> Sequence {
        let mut all = Sequence::default();
        let mut left = count;
        if count > MOST_WRITTEN_COPIES {
            let two = self.helper(vec![one.followed_by(one)], span, scope);
            all = self.copies(&two, count / 2, span, scope);
            left = count % 2;
        }
        (0..left).for_each(|_| all.append(one));
        all
    }

    /// Nested options, `[x [x]]`, since `[x] [x]` would be ambiguous.
    fn up_to(&mut self, body: Choices, count: u32, span: Span, scope: &Scope) -> Choices {
        let mut choices = vec![Sequence::default()];
        for _ in 0..count {
            let rest = self.single(choices, span, scope);
            choices = body.iter().map(|first| first.followed_by(&rest)).chain([Sequence::default()]).collect();
        }
        match self.family {
            Family::Ll => vec![self.single(choices, span, scope)],
            Family::Lr => choices,
        }
    }

    /// `list → x list | ε`.
    fn right_list(&mut self, body: Choices, span: Span, scope: &Scope) -> Sequence {
        self.helper_with(true, body, span, scope, |list, body| {
            let filled = body.iter().filter(|first| !first.symbols.is_empty());
            filled.map(|first| first.followed_by(list)).chain([Sequence::default()]).collect()
        })
    }

    /// `list → x | list x`, and beside it the empty case where there is one.
    fn left_list(&mut self, mut body: Choices, at_least_one: bool, span: Span, scope: &Scope) -> Choices {
        let can_be_empty = !at_least_one || body.iter().any(|sequence| sequence.symbols.is_empty());
        body.retain(|sequence| !sequence.symbols.is_empty());
        let list = (!body.is_empty()).then(|| {
            self.helper_with(true, body, span, scope, |list, body| {
                body.iter().cloned().chain(body.iter().map(|last| list.followed_by(last))).collect()
            })
        });
        list.into_iter().chain(can_be_empty.then(Sequence::default)).collect()
    }
}
