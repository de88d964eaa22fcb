//! A grammar under construction, and its final numbering.

use super::{Origins, ProductionOrigin};
use crate::flat::Usefulness;
use crate::limits::{self, Limit};
use crate::source::{NameId, NameKind, Problem, Role, TokenForm};
use crate::{Grammar, Lists, Numbering, Production, RulePrecedence, Source, Span, Symbol, SymbolKind, index_type};

index_type! {
    /// A symbol that has no number yet: a name's index, or past those one that lowering made.
    Slot
}

impl From<NameId> for Slot {
    fn from(name: NameId) -> Self {
        Slot(name.0)
    }
}

struct MadeSymbol {
    text: String,
    kind: SymbolKind,
    name: Option<NameId>,
    span: Span,
}

pub(super) struct Draft<'a> {
    source: &'a Source,
    made: Vec<MadeSymbol>,
    /// By name: it is the nonterminal of a mid-rule action, at this span.
    mid_rules: Vec<Option<Span>>,
    heads: Vec<Slot>,
    bodies: Lists<(Slot, Span)>,
    precedence_marks: Vec<Option<Slot>>,
    origins: Vec<ProductionOrigin>,
    pub end: Slot,
}

impl<'a> Draft<'a> {
    pub fn new(source: &'a Source) -> Self {
        let alternatives = || source.rules.iter().flat_map(|rule| &rule.alternatives);
        // With a little room for augmentations and mid-rule actions.
        let productions = alternatives().count() * 17 / 16 + 1;
        let symbols = alternatives().map(|alternative| alternative.items.len()).sum::<usize>() + 2;
        let mut draft = Self {
            source,
            made: Vec::new(),
            mid_rules: vec![None; source.names.len()],
            heads: Vec::with_capacity(productions),
            bodies: Lists::with_capacity(productions, symbols),
            precedence_marks: Vec::with_capacity(productions),
            origins: Vec::with_capacity(productions),
            end: Slot(0),
        };
        let text = if source.conventions.numbering == Numbering::Bison { "$end" } else { "$" };
        draft.end = match source.name_ids().find(|&name| source.name(name).form == TokenForm::End) {
            Some(name) => name.into(),
            None => draft.make(text.into(), SymbolKind::Token(TokenForm::End), None, Span::default()),
        };
        draft
    }

    pub fn make(&mut self, text: String, kind: SymbolKind, name: Option<NameId>, span: Span) -> Slot {
        self.made.push(MadeSymbol { text, kind, name, span });
        Slot::new(self.slot_count() - 1)
    }

    pub fn mark_mid_rule(&mut self, name: NameId, span: Span) {
        self.mid_rules[name.index()] = Some(span);
    }

    pub fn add(
        &mut self,
        head: Slot,
        body: impl IntoIterator<Item = (Slot, Span)>,
        precedence_mark: Option<Slot>,
        origin: ProductionOrigin,
    ) {
        self.heads.push(head);
        self.bodies.push(body);
        self.precedence_marks.push(precedence_mark);
        self.origins.push(origin);
    }

    /// `pending` symbols are about to be added.
    pub fn check_size(&self, pending: usize) -> Result<(), Limit> {
        limits::NONTERMINALS.check(self.made.len())?;
        limits::ITEMS.check(self.bodies.values().len() + self.heads.len() + pending)
    }

    fn slot_count(&self) -> usize {
        self.source.names.len() + self.made.len()
    }

    fn made(&self, slot: Slot) -> Option<&MadeSymbol> {
        self.made.get(slot.index().checked_sub(self.source.names.len())?)
    }

    pub fn text(&self, slot: Slot) -> &str {
        self.made(slot).map_or_else(|| &*self.source.names[slot.index()].text, |made| &made.text)
    }

    fn kind(&self, slot: Slot) -> SymbolKind {
        if let Some(made) = self.made(slot) {
            return made.kind;
        }
        let name = &self.source.names[slot.index()];
        match name.kind {
            _ if slot == self.heads[0] => SymbolKind::Augmentation,
            _ if self.mid_rules[slot.index()].is_some() => SymbolKind::MidRule,
            NameKind::Nonterminal => SymbolKind::Rule,
            _ => SymbolKind::Token(name.form),
        }
    }

    /// The terminals and the nonterminals, each in their final order.
    fn ordered_slots(&self) -> (Vec<Slot>, Vec<Slot>) {
        let source = self.source;
        let mut present = vec![false; self.slot_count()];
        let declared = source.mentions.iter().filter(|mention| {
            matches!(mention.role, Role::Declaration | Role::Precedence)
                && source.name(mention.name).kind == NameKind::Terminal
        });
        // An input can hold a token that only falls back to another.
        let falling_back = source.name_ids().filter(|&name| source.name(name).fallback.is_some());
        let used = self.bodies.values().iter().map(|&(slot, _)| slot);
        let marks = self.precedence_marks.iter().flatten().copied();
        let written = declared.map(|mention| mention.name).chain(falling_back).map(Slot::from).chain(used).chain(marks);
        written.chain(self.heads.iter().copied()).for_each(|slot: Slot| present[slot.index()] = true);
        let mut slots: Vec<Slot> = (0..present.len()).filter(|&index| present[index]).map(Slot::new).collect();
        let rank = |slot: Slot| match self.made(slot) {
            None => source.names[slot.index()].rank,
            Some(&MadeSymbol { kind: SymbolKind::Selector, name: Some(entry), .. }) => source.name(entry).rank,
            Some(_) => u32::MAX,
        };
        slots.sort_by_cached_key(|&slot| (slot != self.end && slot != self.heads[0], rank(slot)));
        let is_terminal =
            |&slot: &Slot| matches!(self.kind(slot), SymbolKind::Token(_) | SymbolKind::Selector | SymbolKind::Hole);
        slots.into_iter().partition(is_terminal)
    }

    /// By name: its first head, or else its first mention.
    fn name_spans(&self) -> Vec<Span> {
        let mut spans: Vec<Span> = self.mid_rules.iter().map(|span| span.unwrap_or_default()).collect();
        self.source.mentions.iter().rev().for_each(|mention| spans[mention.name.index()] = mention.span);
        self.source.rules.iter().rev().for_each(|rule| spans[rule.name.index()] = rule.head);
        spans
    }

    fn number_symbols(&self, grammar: &mut Grammar, origins: &mut Origins) -> Result<Vec<Option<Symbol>>, Limit> {
        let (terminals, nonterminals) = self.ordered_slots();
        limits::TERMINALS.check(terminals.len())?;
        limits::NONTERMINALS.check(nonterminals.len())?;
        let names = &self.source.names;
        grammar.precedences = terminals.iter().map(|slot| names.get(slot.index())?.precedence).collect();
        grammar.name_bounds.push(0);
        let spans = self.name_spans();
        let mut numbers = vec![None; self.slot_count()];
        for (number, &slot) in terminals.iter().chain(&nonterminals).enumerate() {
            numbers[slot.index()] = Some(Symbol::new(number));
            let (text, origin) = match self.made(slot) {
                Some(made) => (&*made.text, (made.name, made.span)),
                None => (&*names[slot.index()].text, (Some(NameId(slot.0)), spans[slot.index()])),
            };
            grammar.names.push_str(text);
            grammar.name_bounds.push(grammar.names.len() as u32);
            grammar.kinds.push(self.kind(slot));
            origins.symbols.push(origin);
        }
        origins.by_name = numbers[..names.len()].to_vec();
        Ok(numbers)
    }

    /// The first productions added must be the augmentations, one for each of `starts`.
    pub fn finish(self, starts: &[Slot], problems: Vec<(Option<Slot>, Problem)>) -> Result<(Grammar, Origins), Limit> {
        self.finish_with_numbers(starts, problems).map(|(grammar, origins, _)| (grammar, origins))
    }

    /// Also gives the symbol of each slot.
    pub fn finish_with_numbers(
        self,
        starts: &[Slot],
        problems: Vec<(Option<Slot>, Problem)>,
    ) -> Result<(Grammar, Origins, Vec<Option<Symbol>>), Limit> {
        self.check_size(0)?;
        let conventions = self.source.conventions;
        let mut origins = Origins::default();
        let mut grammar = Grammar {
            numbering: conventions.numbering,
            conflict_resolution: conventions.conflict_resolution,
            merges_states: conventions.merges_states,
            drops_unreachable_states: conventions.drops_unreachable_states,
            lacks_end_marker: conventions.lacks_end_marker,
            ..Grammar::default()
        };
        let numbers = self.number_symbols(&mut grammar, &mut origins)?;
        let number = |slot: Slot| numbers[slot.index()].expect("every slot in a production has a number");
        grammar.starts = starts.iter().map(|&slot| number(slot)).collect();

        let heads: Vec<Symbol> = self.heads.iter().map(|&slot| number(slot)).collect();
        let symbols: Vec<Symbol> = self.bodies.values().iter().map(|&(slot, _)| number(slot)).collect();
        let rhs = |index: usize| &symbols[self.bodies.range(index)];
        let (terminals, all) = (grammar.terminal_count(), grammar.symbol_count());
        let (usefulness, kept) = Usefulness::of(terminals, all, &heads, rhs, conventions.drops_useless_rules);
        grammar.usefulness = usefulness;
        let counts = |head: &Option<Slot>| head.is_none_or(|head| grammar.is_reachable(number(head)));
        origins.problems.extend(problems.into_iter().filter_map(|(head, problem)| counts(&head).then_some(problem)));
        origins.problems.sort_by_key(|problem| problem.span);
        origins.problems.dedup();
        let (mut first, last): (Vec<usize>, Vec<usize>) = (0..heads.len()).partition(|&index| kept[index]);
        if conventions.keeps_written_order {
            first[starts.len()..].sort_by_key(|&index| self.origins[index].written_at);
        }
        grammar.kept_productions = first.len();
        let items = symbols.len() + heads.len();
        grammar.bodies = Lists::with_capacity(heads.len(), items);
        grammar.item_productions.reserve(items);
        origins.items.reserve(items);
        origins.productions.reserve(heads.len());

        for (production, index) in first.into_iter().chain(last).enumerate() {
            let implied = || default_precedence_token(&grammar, rhs(index), conventions.rule_precedence);
            let marked = self.precedence_marks[index].map(number).filter(|&token| grammar.is_terminal(token));
            let precedence_token = marked.or_else(implied);
            grammar.precedence_tokens.push(precedence_token);
            let is_sibling = grammar.kind(heads[index]) == SymbolKind::Rule
                && grammar.heads.last() == Some(&heads[index])
                && origins.productions.last() == Some(&self.origins[index]);
            let eldest = grammar.eldest_siblings.last().copied().filter(|_| is_sibling);
            grammar.eldest_siblings.push(eldest.unwrap_or(Production::new(production)));
            grammar.heads.push(heads[index]);
            grammar.bodies.push(rhs(index).iter().copied().chain([Symbol::NONE]));
            grammar.item_productions.resize(grammar.bodies.values().len(), Production::new(production));
            origins.items.extend(self.bodies[index].iter().map(|&(_, span)| span).chain([self.origins[index].span]));
            origins.productions.push(self.origins[index]);
        }
        let listed = grammar.productions().filter(|&p| !grammar.is_dropped(p) || !grammar.is_live(grammar.lhs(p)));
        let by_head = listed.map(|production| (grammar.nonterminal_index(grammar.lhs(production)), production));
        grammar.by_head = Lists::grouped(grammar.nonterminal_count(), by_head);
        Ok((grammar, origins, numbers))
    }
}

fn default_precedence_token(grammar: &Grammar, rhs: &[Symbol], convention: RulePrecedence) -> Option<Symbol> {
    let mut tokens = rhs.iter().copied().filter(|&symbol| grammar.is_terminal(symbol));
    match convention {
        RulePrecedence::LastToken => tokens.next_back(),
        RulePrecedence::FirstTokenWithPrecedence => tokens.find(|&token| grammar.precedence(token).is_some()),
        RulePrecedence::ExplicitOnly => None,
    }
}
