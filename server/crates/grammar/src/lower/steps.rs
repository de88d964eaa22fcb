//! The productions of a grammar with a [`Disambiguation`], exactly as tree-sitter makes them.
//!
//! Every choice is multiplied out. Each symbol is a *step*, which keeps the calls of `prec` around it. A repetition is a
//! helper `R → R R | x`, which all equal repetitions share. Inlining comes last.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::scopes::{ScopeId, Scopes};
use super::{Lowering, Origins, ProductionOrigin, Slot};
use crate::limits::{EXPANSION_DEPTH, Limit};
use crate::source::{Alternative, Disambiguation, Expr, ExprKind, NameId};
use crate::{Grammar, Source, Span, SymbolKind};

#[derive(Clone, Copy)]
pub(super) struct Step<'a> {
    pub slot: Slot,
    pub span: Span,
    pub around: Around<'a>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Around<'a> {
    pub scope: ScopeId,
    pub alias: Option<&'a str>,
    pub field: Option<&'a str>,
}

#[derive(Clone, Default)]
pub(super) struct Steps<'a> {
    pub steps: Vec<Step<'a>>,
    pub dynamic_precedence: i32,
    origin: ProductionOrigin,
}

impl<'a> Steps<'a> {
    fn of(steps: impl IntoIterator<Item = (Slot, Span)>, around: Around<'a>) -> Self {
        Self { steps: steps.into_iter().map(|(slot, span)| Step { slot, span, around }).collect(), ..Self::default() }
    }

    fn followed_by(&self, other: &Self) -> Self {
        let dynamic_precedence = stronger(self.dynamic_precedence, other.dynamic_precedence);
        Self { steps: [&self.steps[..], &other.steps].concat(), dynamic_precedence, origin: self.origin }
    }
}

fn stronger(earlier: i32, later: i32) -> i32 {
    if later.unsigned_abs() > earlier.unsigned_abs() { later } else { earlier }
}

fn size(all: &[Steps<'_>]) -> usize {
    all.iter().map(|it| it.steps.len() + 1).sum()
}

struct Flattening<'a> {
    lowering: Lowering<'a>,
    scopes: Scopes<'a>,
    /// The alternative at hand.
    origin: ProductionOrigin,
    /// By the structure of what they repeat.
    repetitions: FxHashMap<u64, Slot>,
    /// The heads with their productions, before inlining.
    heads: Vec<(Slot, Vec<Steps<'a>>)>,
    size: usize,
    /// By inline rule: its productions before inlining, and after it. While it is being inlined it has neither.
    waiting: FxHashMap<Slot, Vec<Steps<'a>>>,
    inlined: FxHashMap<Slot, Rc<[Steps<'a>]>>,
}

pub(super) fn lower<'a>(
    lowering: Lowering<'a>,
    declared: &'a Disambiguation,
    entries: &[NameId],
) -> Result<(Grammar, Origins), Limit> {
    let (scopes, origin, repetitions, heads, waiting, inlined) = Default::default();
    let mut this = Flattening { lowering, scopes, origin, repetitions, heads, size: 0, waiting, inlined };
    let source = this.lowering.source;
    let mut names = Vec::from_iter(source.name_ids().filter(|&name| this.lowering.first_rule(name).is_some()));
    names.sort_by_key(|&name| source.name(name).rank);
    let (starts, end_of_extra) = this.augment(entries, &declared.extras);
    for name in names {
        let productions = this.rule(name, declared.repetitions.contains(&name))?;
        if this.lowering.is_inlined(name) && !entries.contains(&name) {
            this.waiting.insert(name.into(), productions);
        } else {
            this.heads.push((name.into(), productions));
        }
    }
    let all = this.add_productions(starts[0])?;
    let repetitions = this.repetitions.into_values().chain(declared.repetitions.iter().map(|&name| name.into()));
    let (mut grammar, mut origins, numbers) = this.lowering.draft.finish_with_numbers(&starts, Vec::new())?;
    let mut scoped = this.scopes.finish(&grammar, &mut origins, declared, &all);
    repetitions.filter_map(|slot| numbers[slot.index()]).for_each(|it| scoped.repetitions[it.index()] = true);
    scoped.end_of_extra = end_of_extra.and_then(|slot| numbers[slot.index()]);
    grammar.scoped = Some(scoped.into());
    Ok((grammar, origins))
}

impl<'a> Flattening<'a> {
    /// The extras that are rules share one more start symbol. Also gives the token that ends them.
    fn augment(&mut self, entries: &[NameId], extras: &[NameId]) -> (Vec<Slot>, Option<Slot>) {
        let head_of = |lowering: &Lowering<'_>, name| Some((Slot::from(name), lowering.first_rule(name)?.head));
        let others = entries.iter().enumerate().filter(|(at, name)| *at == 0 || !extras.contains(name));
        let mut starts = Vec::from_iter(others.filter_map(|(_, &name)| head_of(&self.lowering, name)));
        let extras = Vec::from_iter(extras.iter().filter_map(|&name| head_of(&self.lowering, name)));
        let draft = &mut self.lowering.draft;
        let end = extras.first().map(|&(_, span)| {
            let start = draft.make("(extras)".into(), SymbolKind::Helper, None, span);
            let end = draft.make("⟨end of extra⟩".into(), SymbolKind::Selector, None, span);
            let production = |&(extra, span): &(Slot, Span)| Steps {
                origin: ProductionOrigin { span, ..ProductionOrigin::default() },
                ..Steps::of([(extra, span), (end, span)], Around::default())
            };
            self.heads.push((start, extras.iter().map(production).collect()));
            starts.push((start, span));
            end
        });
        let head = draft.make(format!("{}'", draft.text(starts[0].0)), SymbolKind::Augmentation, None, starts[0].1);
        for &(start, span) in &starts {
            let text = format!("⟨{}⟩", draft.text(start));
            let selector = (starts.len() > 1).then(|| draft.make(text, SymbolKind::Selector, None, span));
            let body = selector.into_iter().chain([start, draft.end]).map(|slot| (slot, span));
            draft.add(head, body, None, ProductionOrigin { span, ..ProductionOrigin::default() });
        }
        (starts.into_iter().map(|(start, _)| start).collect(), end)
    }

    fn rule(&mut self, name: NameId, is_repetition: bool) -> Result<Vec<Steps<'a>>, Limit> {
        let (source, mut productions) = (self.lowering.source, Vec::new());
        let index = self.lowering.definitions[name.index()][0];
        for (position, alternative) in source.rules[index as usize].alternatives.iter().enumerate() {
            let (span, written_at) = (alternative.span, alternative.span.start);
            let (rule, as_written) = (Some(index), false);
            self.origin = ProductionOrigin { span, rule, alternative: position as u32, as_written, written_at };
            match &alternative.items[..] {
                [Expr { kind: ExprKind::Repeat { body, .. }, span, .. }] if is_repetition => {
                    productions.extend(self.repeated(name.into(), body, *span)?);
                }
                _ => productions.extend(self.placed(alternative)?),
            }
        }
        self.size += size(&productions);
        Ok(productions)
    }

    /// The productions of an alternative of a rule or of a repetition.
    fn placed(&mut self, alternative: &'a Alternative) -> Result<Vec<Steps<'a>>, Limit> {
        let origin = ProductionOrigin { span: alternative.span, ..self.origin };
        let mut all = self.sequence(&alternative.items, Around::default(), true)?;
        // Within `prec(1, choice(a, b))`, each choice is marked by itself.
        let members = members_within(&alternative.items);
        for one in &mut all {
            let holds = |member: &&Alternative| one.steps.iter().all(|step| member.span.contains(step.span));
            one.origin =
                ProductionOrigin { span: members.iter().find(holds).map_or(origin.span, |it| it.span), ..origin };
        }
        Ok(all)
    }

    fn sequence(&mut self, items: &'a [Expr], around: Around<'a>, is_at_end: bool) -> Result<Vec<Steps<'a>>, Limit> {
        let mut product = vec![Steps::default()];
        for (at, item) in items.iter().enumerate() {
            let choices = self.expression(item, around, is_at_end && at + 1 == items.len())?;
            product = self.multiplied(&product, &choices)?;
        }
        Ok(product)
    }

    fn multiplied(&self, left: &[Steps<'a>], right: &[Steps<'a>]) -> Result<Vec<Steps<'a>>, Limit> {
        self.lowering
            .draft
            .check_size(self.size + size(left) * right.len() + (size(right) - right.len()) * left.len())?;
        Ok(left.iter().flat_map(|left| right.iter().map(|right| left.followed_by(right))).collect())
    }

    /// `is_at_end` is about what is written: an option after the expression counts even where it is left out.
    fn expression(&mut self, expr: &'a Expr, around: Around<'a>, is_at_end: bool) -> Result<Vec<Steps<'a>>, Limit> {
        let mut all = Vec::new();
        match &expr.kind {
            ExprKind::Name(name) => all.push(Steps::of([((*name).into(), expr.span)], around)),
            ExprKind::Group(alternatives) => {
                let mut total = self.size;
                for alternative in alternatives {
                    let more = self.sequence(&alternative.items, around, is_at_end)?;
                    total += size(&more);
                    self.lowering.draft.check_size(total)?;
                    all.extend(more);
                }
            }
            ExprKind::Repeat { body, min, max } => {
                all = match max {
                    None => vec![Steps::of([(self.repetition(body, expr.span)?, expr.span)], around)],
                    Some(_) => self.expression(body, around, is_at_end)?,
                };
                all.extend((*min == 0).then(Steps::default));
            }
            ExprKind::Annotated { metadata, body } => {
                let inner = Around {
                    scope: self.scopes.within(around.scope, &metadata.precedences),
                    alias: metadata.alias.as_deref().or(around.alias),
                    field: metadata.field.as_deref().or(around.field),
                };
                all = self.expression(body, inner, is_at_end)?;
                for one in &mut all {
                    one.dynamic_precedence = stronger(metadata.dynamic_precedence, one.dynamic_precedence);
                    // After its last symbol the parser has left the call.
                    one.steps
                        .last_mut()
                        .filter(|_| !is_at_end)
                        .into_iter()
                        .for_each(|it| it.around.scope = around.scope);
                }
            }
            ExprKind::Call { .. } | ExprKind::MidRule { .. } | ExprKind::Inert => all.push(Steps::default()),
        }
        Ok(all)
    }

    fn repetition(&mut self, body: &'a Expr, span: Span) -> Result<Slot, Limit> {
        let mut state = DefaultHasher::new();
        hash_structure(body, &mut state);
        if let Some(&known) = self.repetitions.get(&state.finish()) {
            return Ok(known);
        }
        // The repetitions within it are numbered before it.
        let mut productions = self.repeated(Slot::default(), body, span)?;
        let text = self.lowering.unique_name(&(operand(self.lowering.source, body) + "+"));
        let slot = self.lowering.draft.make(text, SymbolKind::Helper, None, span);
        productions[0].steps.iter_mut().for_each(|step| step.slot = slot);
        self.size += size(&productions);
        self.repetitions.insert(state.finish(), slot);
        self.heads.push((slot, productions));
        Ok(slot)
    }

    fn repeated(&mut self, head: Slot, body: &'a Expr, span: Span) -> Result<Vec<Steps<'a>>, Limit> {
        let origin = ProductionOrigin { span, ..self.origin };
        let mut all = vec![Steps { origin, ..Steps::of([(head, span); 2], Around::default()) }];
        if let ExprKind::Group(alternatives) = &body.kind {
            alternatives.iter().try_for_each(|it| self.placed(it).map(|more| all.extend(more)))?;
        } else {
            let origin = ProductionOrigin { span: body.span, ..origin };
            all.extend(self.expression(body, Around::default(), true)?.into_iter().map(|it| Steps { origin, ..it }));
        }
        Ok(all)
    }

    /// Returns them too, in their order.
    fn add_productions(&mut self, start: Slot) -> Result<Vec<Steps<'a>>, Limit> {
        let (mut heads, mut added) = (std::mem::take(&mut self.heads), Vec::new());
        heads.sort_by_key(|(head, _)| head.index() >= self.lowering.source.names.len());
        let mut steps =
            heads.iter().flat_map(|it| &it.1).chain(self.waiting.values().flatten()).flat_map(|it| &it.steps);
        // Any other empty production is refused, and would only bring conflicts that say nothing.
        let may_be_empty = Some(start).filter(|&start| steps.all(|step| step.slot != start));
        self.size = 0;
        for (head, productions) in heads {
            let mut seen = FxHashSet::default();
            for production in self.with_inlined(productions, 0)? {
                let steps = Vec::from_iter(production.steps.iter().map(|step| self.scopes.meaning(step)));
                if (!steps.is_empty() || Some(head) == may_be_empty)
                    && seen.insert((steps, production.dynamic_precedence))
                {
                    let body = production.steps.iter().map(|step| (step.slot, step.span));
                    self.lowering.draft.add(head, body, None, production.origin);
                    added.push(production);
                }
            }
            if seen.is_empty() {
                // With no production it would not be a nonterminal.
                let hole = self.lowering.hole(self.origin.span).symbols;
                self.lowering.draft.add(head, hole.clone(), None, self.origin);
                added.push(Steps::of(hole, Around::default()));
            }
        }
        Ok(added)
    }

    fn with_inlined(&mut self, productions: Vec<Steps<'a>>, depth: usize) -> Result<Vec<Steps<'a>>, Limit> {
        EXPANSION_DEPTH.check(depth)?;
        let (mut all, mut total) = (Vec::new(), 0);
        for production in productions {
            if production
                .steps
                .iter()
                .all(|it| !self.waiting.contains_key(&it.slot) && !self.inlined.contains_key(&it.slot))
            {
                all.push(production);
                continue;
            }
            let mut product = vec![Steps { steps: Vec::new(), ..production }];
            for &step in &production.steps {
                match self.inlined(step, depth)? {
                    Some(choices) => product = self.multiplied(&product, &choices)?,
                    None => product.iter_mut().for_each(|it| it.steps.push(step)),
                }
            }
            total += size(&product);
            self.lowering.draft.check_size(total)?;
            all.extend(product);
        }
        Ok(all)
    }

    /// What takes the place of a step, if it is an inline rule.
    fn inlined(&mut self, step: Step<'a>, depth: usize) -> Result<Option<Vec<Steps<'a>>>, Limit> {
        if let Some(productions) = self.waiting.remove(&step.slot) {
            // The reader has reported a rule that is inlined into itself.
            let hole = Steps::of(self.lowering.hole(step.span).symbols, Around::default());
            self.inlined.insert(step.slot, [hole].into());
            let nonempty = productions.into_iter().filter(|it| !it.steps.is_empty()).collect();
            let productions = self.with_inlined(nonempty, depth + 1)?;
            self.inlined.insert(step.slot, productions.into());
        }
        let Some(mut choices) = self.inlined.get(&step.slot).map(|it| it.to_vec()) else { return Ok(None) };
        for choice in &mut choices {
            for Step { span, around, .. } in &mut choice.steps {
                *span = step.span;
                (around.alias, around.field) = (step.around.alias.or(around.alias), step.around.field.or(around.field));
            }
            choice.steps.last_mut().into_iter().for_each(|Step { around, .. }| {
                around.scope = self.scopes.joined(around.scope, step.around.scope);
            });
        }
        Ok(Some(choices))
    }
}

/// The members of a choice that is all of a sequence, apart from the calls around it.
fn members_within(items: &[Expr]) -> &[Alternative] {
    match items {
        [Expr { kind: ExprKind::Annotated { body, .. }, .. }] => members_within(std::slice::from_ref(body)),
        [Expr { kind: ExprKind::Group(members), .. }] if members.len() > 1 => members,
        _ => &[],
    }
}

fn hash_structure(expr: &Expr, state: &mut DefaultHasher) {
    expr.walk(&mut |part| {
        std::mem::discriminant(&part.kind).hash(state);
        match &part.kind {
            ExprKind::Name(name) => name.hash(state),
            ExprKind::Group(members) => Vec::from_iter(members.iter().map(|it| it.items.len())).hash(state),
            ExprKind::Repeat { min, max, .. } => (min, max).hash(state),
            ExprKind::Annotated { metadata, .. } => metadata.meaning().hash(state),
            ExprKind::Call { .. } | ExprKind::MidRule { .. } | ExprKind::Inert => {}
        }
    });
}

/// In EBNF and without its metadata, since a script or JSON says little about what it stands for.
fn spelled(source: &Source, expr: &Expr) -> String {
    match &expr.kind {
        ExprKind::Name(name) => source.name(*name).text.to_string(),
        ExprKind::Annotated { body, .. } => spelled(source, body),
        ExprKind::Repeat { body, min, max } => {
            operand(source, body) + if max.is_some() { "?" } else { ["*", "+"][usize::from(*min > 0)] }
        }
        ExprKind::Group(members) => {
            let member = |it: &Alternative| Vec::from_iter(it.items.iter().map(|it| operand(source, it))).join(" ");
            let members = members.iter().map(member).map(|it| if it.is_empty() { "ε".to_owned() } else { it });
            Vec::from_iter(members).join(" | ")
        }
        ExprKind::Call { .. } | ExprKind::MidRule { .. } | ExprKind::Inert => String::new(),
    }
}

pub(super) fn operand(source: &Source, expr: &Expr) -> String {
    match &expr.kind {
        ExprKind::Annotated { body, .. } => operand(source, body),
        ExprKind::Group(_) => format!("({})", spelled(source, expr)),
        _ => spelled(source, expr),
    }
}
