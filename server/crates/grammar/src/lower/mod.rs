//! From the file as written to a flat grammar.

mod draft;
mod entries;
mod expression;
mod instance;
mod origins;
mod repetition;
mod scopes;
mod steps;
mod tiers;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use self::draft::{Draft, Slot};
use self::entries::Entries;
use self::expression::Sequence;
use self::instance::{Bindings, Instances};
pub use self::origins::{Origins, ProductionOrigin};
use crate::limits::Limit;
use crate::source::{Alternative, Expr, ExprKind, NameId, NameKind, Problem, Rule, RuleKind};
use crate::{Code, Grammar, Lists, Method, Numbering, Severity, Source, Span, SymbolKind};

/// The kind of parser that a grammar is lowered for, so that lowering adds no conflict of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Every construct is a helper of its own, repetition recurses to the right, and nothing is inlined.
    Ll,
    /// Options and groups are expanded in place, repetition recurses to the left, and equal helpers are shared.
    Lr,
}

impl Family {
    pub fn of(method: Method) -> Self {
        if method.is_lr() { Self::Lr } else { Self::Ll }
    }

    fn inlines(self, rule: &Rule) -> bool {
        self == Self::Lr && rule.kind == RuleKind::Inline
    }
}

/// `starts` overrides the file's own start symbols. If a limit is exceeded, the result is a placeholder and a problem.
pub fn lower(source: &Source, family: Family, starts: &[NameId]) -> (Grammar, Origins) {
    if let Some(tiered) = tiers::Tiered::new(source) {
        let (mut grammar, mut origins) = lower(&tiered.source, family, starts);
        tiered.restore(&mut grammar, &mut origins);
        return (grammar, origins);
    }
    let lowered = source.rules.iter().enumerate().filter(|(_, rule)| is_lowered(source, rule));
    let definitions =
        Lists::grouped(source.names.len(), lowered.map(|(index, rule)| (rule.name.index(), index as u32)));
    let Some(entries) = Entries::of(source, &definitions, starts) else { return placeholder(source) };
    let lowering = Lowering::new(source, family, &definitions);
    let result = match source.disambiguation.as_ref().filter(|_| family == Family::Lr) {
        Some(declared) => steps::lower(lowering, declared, &entries.names),
        None => lowering.run(&entries),
    };
    result.unwrap_or_else(|limit| {
        let (grammar, mut origins) = placeholder(source);
        let span = source.own_rules().next().map_or(Span::default(), |rule| rule.head);
        let message = format!("the grammar exceeds {limit}, so it is not analysed");
        origins.problems.push(Problem { code: Code::LimitExceeded, severity: Severity::Error, span, message });
        (grammar, origins)
    })
}

impl Source {
    /// Both families lower it to the same grammar.
    pub fn is_flat(&self) -> bool {
        self.disambiguation.is_none()
            && self.rules.iter().all(|rule| rule.kind != RuleKind::Inline && rule.alternatives.iter().all(is_flat))
    }
}

fn is_flat(alternative: &Alternative) -> bool {
    alternative.items.iter().all(|item| matches!(item.kind, ExprKind::Name(_) | ExprKind::MidRule { .. }))
}

fn is_lowered(source: &Source, rule: &Rule) -> bool {
    rule.kind != RuleKind::Lexical && source.name(rule.name).kind == NameKind::Nonterminal
}

fn placeholder(source: &Source) -> (Grammar, Origins) {
    let bare = Source { conventions: source.conventions, ..Source::default() };
    let mut draft = Draft::new(&bare);
    let nowhere = Span::default();
    let head = draft.make("start'".into(), SymbolKind::Augmentation, None, nowhere);
    let start = draft.make("start".into(), SymbolKind::Helper, None, nowhere);
    draft.add(head, [(start, nowhere), (draft.end, nowhere)], None, ProductionOrigin::default());
    let (grammar, origins) = draft.finish(&[start], Vec::new()).expect("one production is within every limit");
    (grammar, Origins { is_placeholder: true, by_name: vec![None; source.names.len()], ..origins })
}

/// Where an expression is being lowered.
#[derive(Clone, Default)]
struct Scope {
    bindings: Bindings,
    /// The use that is being expanded, which stands for every span inside the expansion.
    site: Option<Span>,
    /// The alternative that holds the spans.
    origin: ProductionOrigin,
    /// The nonterminal that gets the productions.
    head: Slot,
    /// The name of the construct's helper, where its text would make a bad one.
    construct: Option<Rc<str>>,
}

impl Scope {
    fn place(&self, span: Span) -> Span {
        self.site.unwrap_or(span)
    }

    fn made_at(&self, span: Span) -> ProductionOrigin {
        ProductionOrigin { span: self.place(span), as_written: false, ..self.origin }
    }
}

struct Lowering<'a> {
    source: &'a Source,
    family: Family,
    /// By name: the indices of its rules.
    definitions: &'a Lists<u32>,
    draft: Draft<'a>,
    /// By name: it takes parameters, or is inlined.
    is_expanded: Vec<bool>,
    /// By name: its rules are lowered, or wait in `wanted`.
    scheduled: Vec<bool>,
    /// Imported and inline rules, which get productions only where something needs them.
    wanted: Vec<NameId>,
    instances: Instances<'a>,
    /// The productions of helpers, which are numbered after the author's.
    deferred: Vec<(Slot, Sequence, ProductionOrigin)>,
    deferred_size: usize,
    /// Helpers by whether they repeat and what they hold.
    shared: FxHashMap<(bool, Vec<Vec<Slot>>), Slot>,
    helper_names: FxHashMap<String, usize>,
    /// The hole that ends each part of a broken alternative.
    hole_end: Option<Slot>,
    /// Each counts only if the nonterminal beside it, if any, can be reached.
    problems: Vec<(Option<Slot>, Problem)>,
}

impl<'a> Lowering<'a> {
    fn new(source: &'a Source, family: Family, definitions: &'a Lists<u32>) -> Self {
        let expands = |&first: &u32| {
            let rule = &source.rules[first as usize];
            !rule.parameters.is_empty() || family.inlines(rule)
        };
        Self {
            is_expanded: source.name_ids().map(|name| definitions[name.index()].first().is_some_and(expands)).collect(),
            source,
            family,
            definitions,
            draft: Draft::new(source),
            scheduled: vec![false; source.names.len()],
            wanted: Vec::new(),
            instances: Instances::default(),
            deferred: Vec::new(),
            deferred_size: 0,
            shared: FxHashMap::default(),
            helper_names: FxHashMap::default(),
            hole_end: None,
            problems: Vec::new(),
        }
    }

    fn run(mut self, entries: &Entries) -> Result<(Grammar, Origins), Limit> {
        let source = self.source;
        let is_own = |rule: &Rule| is_lowered(source, rule) && source.is_local(rule.head) && rule.parameters.is_empty();
        let eager: Vec<usize> = (0..source.rules.len())
            .filter(|&index| is_own(&source.rules[index]) && !self.is_inlined(source.rules[index].name))
            .collect();
        eager.iter().for_each(|&index| self.scheduled[source.rules[index].name.index()] = true);
        let starts = match entries.written_augmentation {
            Some(rule) => vec![self.adopt_augmentation(rule)],
            None => self.augment(&entries.names),
        };
        for index in eager.into_iter().filter(|&index| Some(index) != entries.written_augmentation) {
            self.lower_rule(index)?;
        }
        self.lower_wanted()?;
        for rule in source.rules.iter().filter(|rule| source.conventions.refusals.unused_inline_cycles && is_own(rule))
        {
            if !self.instances.has_met(rule.name) {
                self.slot(rule.name);
                self.lower_wanted()?;
            }
        }
        for (head, sequence, origin) in self.deferred {
            self.draft.add(head, sequence.symbols, sequence.precedence_mark, origin);
        }
        let (mut grammar, origins) = self.draft.finish(&starts, self.problems)?;
        grammar.has_written_augmentation = entries.written_augmentation.is_some();
        Ok((grammar, Origins { inferred_entries: entries.inferred, ..origins }))
    }

    fn lower_wanted(&mut self) -> Result<(), Limit> {
        while !self.wanted.is_empty() || self.instances.are_pending() {
            while let Some(name) = self.wanted.pop() {
                let definitions = self.definitions;
                definitions[name.index()].iter().try_for_each(|&index| self.lower_rule(index as usize))?;
            }
            self.lower_pending_instances()?;
        }
        Ok(())
    }

    fn first_rule(&self, name: NameId) -> Option<&'a Rule> {
        self.definitions[name.index()].first().map(|&index| &self.source.rules[index as usize])
    }

    fn is_inlined(&self, name: NameId) -> bool {
        self.first_rule(name).is_some_and(|rule| self.family.inlines(rule))
    }

    /// The slot of a name, whose rules will be lowered.
    fn slot(&mut self, name: NameId) -> Slot {
        if !std::mem::replace(&mut self.scheduled[name.index()], true) {
            self.wanted.push(name);
        }
        name.into()
    }

    fn adopt_augmentation(&mut self, index: usize) -> Slot {
        let rule = &self.source.rules[index];
        let alternative = &rule.alternatives[0];
        let span = alternative.symbols_span();
        let names = alternative.items.iter().filter_map(|item| Some((item.as_name()?, item.span)));
        let mut body: Vec<(Slot, Span)> = names.map(|(name, span)| (self.slot(name), span)).collect();
        if body.last().is_none_or(|&(last, _)| last != self.draft.end) {
            body.push((self.draft.end, span));
        }
        let is_one_rule = body.len() == 2 && !self.definitions[body[0].0.index()].is_empty();
        let start = if is_one_rule { body[0].0 } else { rule.name.into() };
        let origin =
            ProductionOrigin { span, rule: Some(index as u32), alternative: 0, as_written: true, written_at: 0 };
        self.draft.add(rule.name.into(), body, None, origin);
        start
    }

    fn augment(&mut self, entries: &[NameId]) -> Vec<Slot> {
        let source = self.source;
        let as_bison = source.conventions.numbering == Numbering::Bison;
        let mut text = match entries {
            _ if as_bison => "$accept".to_owned(),
            [only] => format!("{}'", source.name(*only).text),
            _ => "start'".to_owned(),
        };
        while source.names.iter().any(|name| *name.text == text) {
            text.push('\'');
        }
        let head_of = |lowering: &Self, name| lowering.first_rule(name).map_or(Span::default(), |rule| rule.head);
        let head = self.draft.make(text, SymbolKind::Augmentation, None, head_of(self, entries[0]));
        for &entry in entries {
            let (span, name) = (head_of(self, entry), &source.name(entry).text);
            let selector = (entries.len() > 1).then(|| {
                let text = if as_bison { format!("YY_PARSE_{name}") } else { format!("⟨{name}⟩") };
                self.draft.make(text, SymbolKind::Selector, Some(entry), span)
            });
            let body = selector.into_iter().chain([self.slot(entry), self.draft.end]).map(|slot| (slot, span));
            self.draft.add(head, body, None, ProductionOrigin { span, ..ProductionOrigin::default() });
        }
        entries.iter().map(|&entry| entry.into()).collect()
    }

    fn lower_rule(&mut self, index: usize) -> Result<(), Limit> {
        let rule = &self.source.rules[index];
        let mut scope = Scope { head: rule.name.into(), ..Scope::default() };
        for (position, alternative) in rule.alternatives.iter().enumerate() {
            let stands_for_itself = |item: &Expr| match item.kind {
                ExprKind::Name(name) => !self.is_expanded[name.index()],
                ref other => matches!(other, ExprKind::MidRule { .. }),
            };
            let as_written = !alternative.broken && alternative.items.iter().all(stands_for_itself);
            let (span, written_at) = (self.mark(alternative), alternative.span.start);
            scope.origin = ProductionOrigin {
                span,
                rule: Some(index as u32),
                alternative: position as u32,
                as_written,
                written_at,
            };
            if as_written {
                self.add_flat(rule.name, alternative, &scope);
                continue;
            }
            for sequence in self.alternative(alternative, &scope)? {
                self.draft.add(rule.name.into(), sequence.symbols, sequence.precedence_mark, scope.origin);
            }
        }
        self.draft.check_size(self.deferred_size)
    }

    /// Where an alternative is marked. One with nothing in it is marked on the bar or arrow before it.
    fn mark(&self, alternative: &Alternative) -> Span {
        let span = alternative.symbols_span();
        if !alternative.items.is_empty() || !self.source.is_local(span) {
            return span;
        }
        let start = span.start as usize;
        match self.source.slice(span).split(['\r', '\n']).next() {
            Some(first_line) if !first_line.is_empty() => Span::new(start, start + first_line.len()),
            _ => (self.source.text[..start].trim_end().char_indices().next_back())
                .map_or(span, |(at, last)| Span::new(at, at + last.len_utf8())),
        }
    }
}
