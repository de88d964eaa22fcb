//! A rule whose alternatives have precedence levels becomes one rule for each level, as in LALRPOP.

use super::Origins;
use crate::source::{Alternative, Expr, ExprKind, NameId, NameKind, Rule, Tier};
use crate::{Associativity, Grammar, Source, SymbolKind};

/// A copy of a source in which no alternative has a level.
pub(super) struct Tiered {
    pub source: Source,
    /// By rule and alternative: the same in the original.
    places: Vec<(u32, Vec<u32>)>,
    /// For each name that the original lacks, that of its rule.
    owners: Vec<NameId>,
}

fn tier(alternative: &Alternative) -> Option<Tier> {
    alternative.attributes.as_ref()?.tier
}

impl Tiered {
    pub fn new(original: &Source) -> Option<Self> {
        let is_tiered = |rule: &Rule| rule.alternatives.first().and_then(tier).is_some();
        if !original.rules.iter().any(is_tiered) {
            return None;
        }
        let source = Source { rules: Vec::new(), ..original.clone() };
        let mut this = Self { source, places: Vec::new(), owners: Vec::new() };
        for (rule, index) in original.rules.iter().zip(0..) {
            if is_tiered(rule) {
                this.split(rule, index);
            } else {
                this.source.rules.push(rule.clone());
                this.places.push((index, (0..rule.alternatives.len() as u32).collect()));
            }
        }
        Some(this)
    }

    /// The lowest number binds most tightly. The highest keeps the rule's name.
    fn split(&mut self, rule: &Rule, index: u32) {
        let mut tiers = Vec::from_iter(rule.alternatives.iter().zip(0..).filter_map(|(it, at)| Some((tier(it)?, at))));
        tiers.sort_by_key(|(tier, _)| tier.level);
        let (highest, mut tighter) = (tiers[tiers.len() - 1].0.level, None);
        for level in tiers.chunk_by(|one, other| one.0.level == other.0.level) {
            let own =
                if level[0].0.level == highest { rule.name } else { self.name_level(rule.name, level[0].0.level) };
            let mut alternatives = Vec::new();
            for &(tier, at) in level {
                let mut alternative = rule.alternatives[at as usize].clone();
                alternative.attributes.iter_mut().for_each(|attributes| attributes.tier = None);
                let mut operands = Vec::new();
                alternative.items.iter_mut().for_each(|item| uses(item, rule.name, &mut operands));
                let last = operands.len().saturating_sub(1);
                for (position, operand) in operands.into_iter().enumerate() {
                    let stays = match tier.associativity {
                        Associativity::Left => position == 0,
                        Associativity::Right => position == last,
                        Associativity::NonAssociative => false,
                        Associativity::Undeclared => true,
                    };
                    *operand = tighter.filter(|_| !stays).unwrap_or(own);
                }
                alternatives.push(alternative);
            }
            let mut places = Vec::from_iter(level.iter().map(|&(_, at)| at));
            if let Some(tighter) = tighter.replace(own) {
                let (span, items) = (alternatives[0].span, vec![Expr::new(rule.head, ExprKind::Name(tighter))]);
                alternatives.push(Alternative { span, items, ..Alternative::default() });
                places.push(places[0]);
            }
            self.source.rules.push(Rule {
                name: own,
                alternatives,
                frame: None,
                parameters: rule.parameters.clone(),
                ..*rule
            });
            self.places.push((index, places));
        }
    }

    fn name_level(&mut self, rule: NameId, level: u32) -> NameId {
        let (text, rank) = (format!("{}{level}", self.source.name(rule).text), self.source.name(rule).rank);
        let name = self.source.add_name(&text, NameKind::Nonterminal);
        self.source.names[name.index()].rank = rank;
        self.owners.push(rule);
        name
    }

    /// Makes what was lowered from the copy refer to the original.
    pub fn restore(&self, grammar: &mut Grammar, origins: &mut Origins) {
        let written = self.source.names.len() - self.owners.len();
        for origin in &mut origins.productions {
            let Some((rule, alternatives)) = origin.rule.map(|rule| &self.places[rule as usize]) else { continue };
            origin.as_written &=
                self.places.partition_point(|it| it.0 < *rule) + 1 == self.places.partition_point(|it| it.0 <= *rule);
            (origin.rule, origin.alternative) = (Some(*rule), alternatives[origin.alternative as usize]);
        }
        for (kind, (name, _)) in grammar.kinds.iter_mut().zip(&mut origins.symbols) {
            if let Some(level) = name.and_then(|name| name.index().checked_sub(written)) {
                (*kind, *name) = (SymbolKind::Instance, Some(self.owners[level]));
            }
        }
        origins.by_name.truncate(written);
    }
}

/// In the order in which they are written.
fn uses<'a>(expr: &'a mut Expr, rule: NameId, found: &mut Vec<&'a mut NameId>) {
    match &mut expr.kind {
        ExprKind::Name(name) => found.extend((*name == rule).then_some(name)),
        ExprKind::Group(members) => {
            members.iter_mut().flat_map(|it| &mut it.items).for_each(|it| uses(it, rule, found))
        }
        ExprKind::Repeat { body, .. } | ExprKind::Annotated { body, .. } => uses(body, rule, found),
        ExprKind::Call { arguments, .. } => arguments.iter_mut().for_each(|it| uses(it, rule, found)),
        ExprKind::MidRule { .. } | ExprKind::Inert => {}
    }
}
