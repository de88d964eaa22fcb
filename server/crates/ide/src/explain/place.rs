//! Where a conflict is marked, and which other rules it points at.

use gramlens_analysis::explain::{self, Cause, Choice, Group};
use gramlens_analysis::keywords;
use gramlens_grammar::source::ExprKind;
use gramlens_grammar::{Item, Span};
use rustc_hash::FxHashSet;

use super::Subject;
use crate::{Related, words};

const MOST_RELATED: usize = 40;

impl Subject<'_> {
    /// The first guilty symbol; if that is in another file, the first rule that takes part, if that one is not.
    pub(super) fn place(self, group: &Group) -> Span {
        let ends = group.reductions.iter().map(|&production| self.grammar.complete_item(production));
        let guilty = self.first_span(group, group.guilty.iter().copied());
        let involved = self.first_span(group, ends.chain(group.shifts.iter().copied()));
        let is_foreign = |span: &Span| self.document.place_order(*span).0;
        guilty.into_iter().chain(involved).min_by_key(is_foreign).expect("a reduction is never an augmentation")
    }

    fn first_span(self, group: &Group, items: impl Iterator<Item = Item>) -> Option<Span> {
        let order = |&item: &Item| self.document.place_order(self.origins.item(item));
        let first = items.filter(|&item| self.is_written(item)).min_by_key(order)?;
        Some(self.span(group, first))
    }

    fn is_written(self, item: Item) -> bool {
        let production = self.grammar.production_of(item);
        !self.grammar.is_augmentation(production) || self.origins.production(production).rule.is_some()
    }

    /// An item of a nonterminal that several calls share has the place of the first, which may be in no conflict.
    fn span(self, group: &Group, item: Item) -> Span {
        let (own, call) = (self.own_span(item), explain::call_of(self.facts, self.table, group, item));
        let call = call.filter(|&call| self.is_written(call)).map(|call| self.own_span(call));
        call.filter(|call| !call.contains(own)).unwrap_or(own)
    }

    /// The item's symbol, or else the innermost `[ ]`, `{ }` or `?` that lowering took it out of.
    fn own_span(self, item: Item) -> Span {
        let (span, origin) = (self.origins.item(item), self.origins.production(self.grammar.production_of(item)));
        let Some(rule) = origin.rule.filter(|_| !origin.as_written) else { return span };
        let mut constructs = Vec::new();
        self.document.source.rules[rule as usize].alternatives[origin.alternative as usize].walk(&mut |expr| {
            if matches!(expr.kind, ExprKind::Repeat { .. }) && expr.span.contains(span) {
                constructs.push(expr.span);
            }
        });
        constructs.into_iter().min_by_key(|construct| construct.len()).unwrap_or(span)
    }

    /// The rules in conflict are far from the cause, so these are the lists and the rules that need the keywords.
    fn uses_of_keywords(self, group: &Group) -> Vec<Related> {
        let (grammar, [keywords, _]) = (self.grammar, self.keywords_and_lists(group));
        let is_own_use = |&&item: &&Item| {
            grammar.rhs(grammar.production_of(item)).len() > 1
                || !keywords::is_list_of_names(self.facts, grammar.head_of(item))
        };
        let mut uses = keywords.iter().flat_map(|it| &self.facts.occurrences()[it.index()]).filter(is_own_use);
        let related = |&item: &Item, role: &str| Related {
            span: self.own_span(item),
            message: format!("{} is {role} in {}", self.name_at(item), self.head(item)),
        };
        let first = uses.next().map(|item| related(item, "a keyword"));
        let names = group.guilty.iter().map(|item| related(item, "a name"));
        first.into_iter().chain(names).chain(uses.map(|item| related(item, "a keyword"))).take(MOST_RELATED).collect()
    }

    /// Each production that takes part, once, and the guilty ones first.
    pub(super) fn related(self, group: &Group) -> Vec<Related> {
        let grammar = self.grammar;
        if group.cause == Cause::UnreservedKeyword {
            return self.uses_of_keywords(group);
        }
        let mut guilty: Vec<_> = group.guilty.iter().map(|&item| grammar.production_of(item)).collect();
        guilty.dedup();
        // The kernel of the state after a shift shows the very items that read the token.
        let shifting = group.conflicts.iter().filter(|conflict| conflict.choices[0] == Choice::Shift).take(1);
        let targets = shifting.filter_map(|conflict| self.table.goto(conflict.state, conflict.token));
        let reading = targets.flat_map(|target| self.table.kernel(target)).map(|item| item.retreated());
        let ends = group.reductions.iter().map(|&production| grammar.complete_item(production));
        let mut items: Vec<Item> = ends.chain(reading).chain(group.shifts.iter().copied()).collect();
        items.extend(&group.guilty);
        let mut seen = FxHashSet::default();
        items.retain(|&item| self.is_written(item) && seen.insert(grammar.production_of(item)));
        items.sort_by_key(|&item| guilty.binary_search(&grammar.production_of(item)).is_err());
        items.truncate(MOST_RELATED);
        let related = |item: Item| {
            let verb = if grammar.next_symbol(item).is_some() { "shift in" } else { "reduce by" };
            Related { span: self.span(group, item), message: format!("{verb} `{}`", words::item(grammar, item)) }
        };
        items.into_iter().map(related).collect()
    }
}
