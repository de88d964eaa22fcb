//! An expression becomes the sequences of symbols that it stands for.

use super::steps::operand;
use super::{Family, Lowering, ProductionOrigin, Scope, Slot};
use crate::limits::Limit;
use crate::source::{Alternative, Expr, ExprKind, NameId};
use crate::{Reporting, Span, SymbolKind};

/// Above this many alternatives for one production, a construct becomes a helper and is not expanded in place.
const MOST_EXPANSIONS: usize = 48;
const LONGEST_HELPER_NAME: usize = 60;

#[derive(Clone, Default)]
pub(super) struct Sequence {
    pub symbols: Vec<(Slot, Span)>,
    pub precedence_mark: Option<Slot>,
    /// See [`ProductionOrigin::written_at`].
    pub written_at: u32,
}

impl Sequence {
    pub fn of(slot: Slot, span: Span) -> Self {
        Self { symbols: vec![(slot, span)], ..Self::default() }
    }

    pub fn append(&mut self, other: &Sequence) {
        self.symbols.extend(&other.symbols);
        self.precedence_mark = other.precedence_mark.or(self.precedence_mark);
    }

    pub fn followed_by(&self, other: &Sequence) -> Self {
        let mut joined = self.clone();
        joined.append(other);
        joined
    }
}

pub(super) type Choices = Vec<Sequence>;

fn size(choices: &[Sequence]) -> usize {
    choices.iter().map(|sequence| sequence.symbols.len() + 1).sum()
}

impl<'a> Lowering<'a> {
    /// An alternative of plain names and mid-rule actions.
    pub(super) fn add_flat(&mut self, head: NameId, alternative: &Alternative, scope: &Scope) {
        for item in &alternative.items {
            match item.kind {
                ExprKind::Name(name) => _ = self.slot(name),
                ExprKind::MidRule { name, .. } => _ = self.mid_rule(name, item.span, scope),
                _ => {}
            }
        }
        let symbols = alternative.items.iter().filter_map(|item| match item.kind {
            ExprKind::Name(name) | ExprKind::MidRule { name, .. } => Some((name.into(), item.span)),
            _ => None,
        });
        self.draft.add(head.into(), symbols, alternative.precedence_mark.map(|mark| mark.token.into()), scope.origin);
    }

    fn mid_rule(&mut self, name: NameId, span: Span, scope: &Scope) -> Slot {
        if !std::mem::replace(&mut self.scheduled[name.index()], true) {
            self.draft.mark_mid_rule(name, span);
            self.draft.add(name.into(), [], None, scope.made_at(span));
        }
        name.into()
    }

    pub(super) fn alternatives(&mut self, alternatives: &'a [Alternative], scope: &Scope) -> Result<Choices, Limit> {
        let mut choices = Vec::new();
        let mut total = 0;
        for alternative in alternatives {
            let more = self.alternative(alternative, scope)?;
            total += size(&more);
            self.draft.check_size(self.deferred_size + total)?;
            choices.extend(more);
        }
        Ok(choices)
    }

    pub(super) fn alternative(&mut self, alternative: &'a Alternative, scope: &Scope) -> Result<Choices, Limit> {
        if alternative.broken {
            return self.broken(alternative, scope);
        }
        if let Some((parameter, tokens)) = alternative.attributes.as_ref().and_then(|it| it.condition.as_ref())
            && !self.meets(*parameter, tokens, alternative.span, scope)
        {
            return Ok(Choices::new());
        }
        // A generator's own expansions are followed exactly, however many they are.
        let is_exact = matches!(self.source.conventions.reporting, Reporting::Only(_));
        let mut product = vec![Sequence { written_at: alternative.span.start, ..Sequence::default() }];
        for item in &alternative.items {
            let mut choices = self.expression(item, scope)?;
            if self.source.conventions.refusals.inlined_precedence {
                self.check_inlined_precedence(alternative, item, &choices, scope);
            }
            if choices.len() > 1 && !is_exact && product.len() * choices.len() > MOST_EXPANSIONS {
                choices = vec![self.helper(choices, item.span, scope)];
            }
            if let [only] = &choices[..] {
                let longer = product.first().map_or(0, |first| first.symbols.len() + only.symbols.len());
                self.draft.check_size(product.len() * longer)?;
                product.iter_mut().for_each(|sequence| sequence.append(only));
            } else {
                self.draft.check_size(size(&product) * choices.len() + size(&choices) * product.len())?;
                product = product.iter().flat_map(|left| choices.iter().map(|right| left.followed_by(right))).collect();
            }
        }
        if let Some(mark) = alternative.precedence_mark {
            let token = self.instances.resolve_name(mark.token, &scope.bindings);
            product.iter_mut().for_each(|sequence| sequence.precedence_mark = Some(token.into()));
        }
        Ok(product)
    }

    pub(super) fn expression(&mut self, expr: &'a Expr, scope: &Scope) -> Result<Choices, Limit> {
        let is_named_anew = self.source.disambiguation.is_some() && expr.as_name().is_none();
        let named =
            is_named_anew.then(|| Scope { construct: Some(operand(self.source, expr).into()), ..scope.clone() });
        let scope = named.as_ref().unwrap_or(scope);
        match &expr.kind {
            ExprKind::Name(_) | ExprKind::Call { .. } => self.application(expr, scope),
            ExprKind::Annotated { body, .. } => self.expression(body, scope),
            ExprKind::Group(alternatives) => {
                let choices = self.alternatives(alternatives, scope)?;
                if self.family == Family::Lr || is_named_anew && choices.len() == 1 {
                    return Ok(choices);
                }
                Ok(vec![self.helper(choices, expr.span, scope)])
            }
            ExprKind::Repeat { body, min, max: None }
                if self.source.conventions.shares_by_spelling && self.family == Family::Lr =>
            {
                let list = self.list(body, expr.span, scope);
                Ok((*min == 0).then(Sequence::default).into_iter().chain([list]).collect())
            }
            ExprKind::Repeat { body, min, max } => self.repetition(body, *min, *max, expr.span, scope),
            ExprKind::MidRule { name, .. } => {
                Ok(vec![Sequence::of(self.mid_rule(*name, expr.span, scope), scope.place(expr.span))])
            }
            ExprKind::Inert => Ok(vec![Sequence::default()]),
        }
    }

    /// Holes fence off each name, so that it stays used, the rule stays productive, and no conflict comes of it.
    fn broken(&mut self, alternative: &'a Alternative, scope: &Scope) -> Result<Choices, Limit> {
        let span = scope.place(alternative.span);
        let mut choices = vec![self.hole(span)];
        let mut uses = Vec::new();
        alternative.walk(&mut |expr| match expr.kind {
            ExprKind::Name(name) | ExprKind::Call { callee: name, .. } if self.first_rule(name).is_some() => {
                uses.push(expr)
            }
            _ => {}
        });
        if !uses.is_empty() {
            let end = *self.hole_end.get_or_insert_with(|| self.draft.make("…".into(), SymbolKind::Hole, None, span));
            let mut fenced = self.hole(span);
            for expr in uses {
                let used = self.application(expr, scope)?;
                fenced.append(&self.single(used, expr.span, scope));
                fenced.append(&Sequence::of(end, span));
            }
            choices.push(Sequence { precedence_mark: None, ..fenced });
        }
        Ok(choices)
    }

    pub(super) fn hole(&mut self, span: Span) -> Sequence {
        Sequence::of(self.draft.make("…".into(), SymbolKind::Hole, None, span), span)
    }

    /// The choices as one sequence, through a helper if there are several.
    pub(super) fn single(&mut self, mut choices: Choices, span: Span, scope: &Scope) -> Sequence {
        if choices.len() == 1 { choices.remove(0) } else { self.helper(choices, span, scope) }
    }

    /// A nonterminal with these choices.
    pub(super) fn helper(&mut self, choices: Choices, span: Span, scope: &Scope) -> Sequence {
        self.helper_with(false, choices, span, scope, |_, choices| choices)
    }

    /// A helper whose productions `build` makes of the helper itself and the choices.
    pub(super) fn helper_with(
        &mut self,
        repeats: bool,
        choices: Choices,
        span: Span,
        scope: &Scope,
        build: impl FnOnce(&Sequence, Choices) -> Choices,
    ) -> Sequence {
        let slots = |sequence: &Sequence| sequence.symbols.iter().map(|&(slot, _)| slot).collect();
        let key = (self.family == Family::Lr).then(|| (repeats, choices.iter().map(slots).collect()));
        if let Some(&slot) = key.as_ref().and_then(|key| self.shared.get(key)) {
            return Sequence::of(slot, scope.place(span));
        }
        let text = self.unique_name(scope.construct.as_deref().unwrap_or(self.source.slice(span)));
        let slot = self.draft.make(text, SymbolKind::Helper, None, scope.place(span));
        self.shared.extend(key.map(|key| (key, slot)));
        let helper = Sequence::of(slot, scope.place(span));
        self.defer(slot, build(&helper, choices), span, scope);
        helper
    }

    pub(super) fn defer(&mut self, head: Slot, choices: Choices, span: Span, scope: &Scope) {
        self.deferred_size += size(&choices);
        for sequence in choices {
            let mut spans = sequence.symbols.iter().map(|&(_, at)| at).filter(|&at| at != span);
            let written = spans.next().map_or(span, |first| spans.fold(first, Span::join));
            let origin = ProductionOrigin { written_at: sequence.written_at, ..scope.made_at(written) };
            self.deferred.push((head, sequence, origin));
        }
    }

    /// The text on one short line. A repeat of a name gets a subscript, so that tables tell the two apart.
    pub(super) fn unique_name(&mut self, text: &str) -> String {
        let spaced = text.split_whitespace().flat_map(|word| std::iter::once(' ').chain(word.chars()));
        let mut characters = spaced.skip(1);
        let mut name: String = characters.by_ref().take(LONGEST_HELPER_NAME).collect();
        name.extend(characters.next().map(|_| '…'));
        let count = self.helper_names.entry(name.clone()).or_default();
        *count += 1;
        if *count > 1 {
            name.extend(
                count.to_string().bytes().filter_map(|digit| char::from_u32('₀' as u32 + (digit - b'0') as u32)),
            );
        }
        name
    }
}
