//! What to try for each cause of LR conflicts, the likeliest first.

use gramlens_analysis::explain::{Cause, Choice, Clash, Group};
use gramlens_analysis::lr::{LrTable, State};
use gramlens_grammar::source::NameId;
use gramlens_grammar::{Family, Grammar, Item, Method, Production, Symbol, SymbolKind};
use gramlens_rewrite::repair::operators::Plan;
use gramlens_rewrite::repair::{dangling_else, inlining, lists, mid_rule, preference, settings};
use gramlens_rewrite::transform::Transform;
use rustc_hash::FxHashSet;

use super::candidate::{Attempts, Candidate, Promise};
use crate::{Document, View, words};

/// Past so many symbols, a mid-rule action is tried in turn.
const MOST_DISTANCES: usize = 8;
/// In a title.
const MOST_OPERATORS: usize = 10;
const MOST_RULES: usize = 3;
/// The states that are searched for the uses of a rule.
const MOST_STATES: usize = 200;

pub struct Conflicted<'a> {
    pub document: &'a Document,
    pub table: &'a LrTable,
    pub groups: &'a [Group],
    pub group: &'a Group,
    /// It is of no known kind, and a sentence with two trees was found.
    pub is_ambiguous: bool,
    /// An earlier edit left it.
    pub is_left_over: bool,
}

fn distinct<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort_unstable();
    items.dedup();
    items
}

impl<'a> Conflicted<'a> {
    pub fn candidates(&self) -> Vec<Attempts<'a>> {
        let grammar = self.grammar();
        match self.group.cause {
            Cause::MergedStates { enough } => vec![self.stronger_method(enough), self.inline_reductions()],
            Cause::MidRuleAction { .. } => self.mid_rule_actions(),
            Cause::DanglingElse { construct, .. } => self.dangling_else(construct),
            Cause::OperatorPrecedence { .. } | Cause::Juxtaposition { .. } | Cause::OperatorInsideOperator { .. } => {
                self.operators()
            }
            Cause::OperatorBehindRule { .. } => {
                let mut all = vec![self.inline(self.hidden_operators())];
                all.extend(self.layers().filter(|_| !self.has_levels()));
                all.reverse();
                all
            }
            Cause::NestedRepetition { element, inner } => {
                let element = inner.is_none().then(|| grammar.after_dot(element)[0]);
                vec![self.split_off_empty(element), self.longest_match()]
            }
            Cause::AdjacentOptionals { first, second } => {
                let neighbours = grammar.rhs(grammar.production_of(second)).iter().copied();
                let between =
                    neighbours.filter(|&symbol| symbol != first && Some(symbol) != grammar.next_symbol(second));
                let all = between.chain([first]).chain(grammar.next_symbol(second));
                vec![self.split_off_empty(all), self.inline_reductions(), self.longest_match()]
            }
            Cause::TrailingSeparator { separator, trailing } => self.trailing_separator(separator, trailing),
            Cause::KeywordAsName { .. } | Cause::OptionalPrefix { .. } | Cause::SameText => {
                vec![self.inline_reductions()]
            }
            Cause::Other if self.is_ambiguous => {
                vec![self.inline_reductions(), self.longest_match()]
            }
            Cause::Other => vec![self.inline_reductions()],
        }
    }

    fn view(&self) -> &'a View {
        self.document.view(Family::Lr)
    }

    fn grammar(&self) -> &'a Grammar {
        self.table.grammar()
    }

    fn has_levels(&self) -> bool {
        self.document.source.style.declarations.is_some()
    }

    fn quoted(&self, symbols: impl IntoIterator<Item = Symbol>) -> String {
        words::list(symbols.into_iter().map(|symbol| words::quoted(self.grammar(), symbol)), "and", MOST_RULES)
    }

    fn written_name(&self, symbol: Symbol) -> Option<NameId> {
        self.view().origins.name_of(symbol).filter(|_| self.grammar().kind(symbol) == SymbolKind::Rule)
    }

    fn reduced_rules(&self) -> Vec<Symbol> {
        distinct(self.group.reductions.iter().map(|&production| self.grammar().lhs(production)))
    }

    fn stronger_method(&self, enough: Method) -> Attempts<'a> {
        let (source, own) = (&self.document.source, self.document.own_method());
        let method = enough.min(Method::Ielr);
        let mut edits = Vec::new();
        if own.is_some_and(|own| own < method) {
            let Some(declaration) = settings::switch_to_ielr(source) else { return Vec::new() };
            edits.push(declaration);
        }
        if own.is_none() || self.document.chosen_methods().is_some() {
            let switched = |&old: &Method| if old == self.table.method() { method } else { old };
            let methods =
                self.document.chosen_methods().map_or(vec![method], |chosen| distinct(chosen.iter().map(switched)));
            edits.extend(settings::report_only(source, &methods));
        }
        (!self.is_left_over).then(|| Candidate::of_edits(format!("Switch to {method}"), edits)).into_iter().collect()
    }

    fn mid_rule_actions(&self) -> Vec<Attempts<'a>> {
        let (grammar, occurrences) = (self.grammar(), self.view().facts.occurrences());
        let is_action = |production: &Production| grammar.kind(grammar.lhs(*production)) == SymbolKind::MidRule;
        // Every action in these states must move, or the one that stays still decides too early.
        let states = distinct(self.group.clashes.iter().map(|clash| clash.state));
        let reduced = states.iter().flat_map(|&state| self.table.reductions(state)).map(|(production, _)| production);
        let actions = distinct(reduced.filter(is_action));
        let Some(&place) = actions.first().and_then(|&first| occurrences[grammar.lhs(first).index()].first()) else {
            return Vec::new();
        };
        let passed = grammar.after_dot(place.advanced());
        let subject = if actions.len() == 1 { "action" } else { "actions" };
        let postpone = |distance: usize| {
            let (actions, symbols) = (actions.clone(), words::symbols(grammar, &passed[..distance]));
            Candidate::new(format!("Move the {subject} past `{symbols}`"), move |editor| {
                mid_rule::postpone(editor, &actions, distance)
            })
            .with_caveat(format!("the {subject} will run later"))
        };
        let moves = (1..=passed.len().min(MOST_DISTANCES)).map(postpone).collect();
        let share =
            Candidate::new("Share the equal actions as one rule", move |editor| mid_rule::share(editor, &actions));
        vec![vec![share], moves]
    }

    fn dangling_else(&self, construct: Production) -> Vec<Attempts<'a>> {
        let (grammar, tail) = (self.grammar(), self.quoted(self.group.tokens.iter().copied()));
        let opener = grammar.rhs(construct).first();
        let opener = self.quoted([opener.copied().unwrap_or(grammar.lhs(construct))]);
        let split = format!("Bind {tail} to the nearest {opener}, with matched and unmatched forms");
        let split = Candidate::new(split, move |editor| dangling_else::split(editor, construct));
        vec![self.prefer_shift(format!("Bind {tail} to the nearest {opener}")), vec![split]]
    }

    fn prefer_shift(&self, title: String) -> Attempts<'a> {
        let clashes = &self.group.clashes;
        let is_possible = self.has_levels() && clashes.iter().all(|clash| clash.choices[0] == Choice::Shift);
        let candidate = Candidate::new(title, move |editor| preference::shift(editor, clashes));
        is_possible.then(|| candidate.promising(Promise::SameParser)).into_iter().collect()
    }

    /// Not for a parser that tries every reading: its author wants them all.
    fn longest_match(&self) -> Attempts<'a> {
        if self.document.source.conventions.generalized {
            return Vec::new();
        }
        self.prefer_shift(format!(
            "Always read on at {}, by precedence",
            self.quoted(self.group.tokens.iter().copied())
        ))
    }

    /// `+ - *`, as a person would say them.
    fn operator_list(&self, tokens: &[Symbol]) -> String {
        let bare = |&token: &Symbol| match self.grammar().name(token) {
            quoted if quoted.len() > 2 && quoted.starts_with(['\'', '"']) => &quoted[1..quoted.len() - 1],
            name => name,
        };
        let shown = tokens.iter().take(MOST_OPERATORS).map(bare).collect::<Vec<_>>().join(" ");
        if tokens.len() > MOST_OPERATORS {
            format!("{shown} and {} more", tokens.len() - MOST_OPERATORS)
        } else {
            shown
        }
    }

    /// A reduction ends in an operand and has more than that. Nothing else has a usual precedence.
    fn is_of_operators(&self, group: &Group) -> bool {
        let is_operator =
            |&it: &Production| matches!(self.grammar().rhs(it), [_, .., last] if !self.grammar().is_terminal(*last));
        group.reductions.iter().any(is_operator)
    }

    /// A level is the token's, wherever it stands; so the groups that lack the same levels are mended with this one.
    fn kindred_clashes(&self) -> Vec<Clash> {
        let grammar = self.grammar();
        let unranked = |group: &Group| -> FxHashSet<Symbol> {
            let lent = group.reductions.iter().filter_map(|&production| grammar.level_token(production));
            group.tokens.iter().copied().chain(lent).filter(|&token| grammar.precedence(token).is_none()).collect()
        };
        let own = unranked(self.group);
        let is_operator = |group: &&Group| {
            matches!(group.cause, Cause::OperatorPrecedence { .. } | Cause::Juxtaposition { .. })
                && self.is_of_operators(group)
        };
        let kindred =
            self.groups.iter().filter(is_operator).filter(|&it| it != self.group && !unranked(it).is_disjoint(&own));
        [self.group].into_iter().chain(kindred).flat_map(|group| group.clashes.clone()).collect()
    }

    fn operators(&self) -> Vec<Attempts<'a>> {
        if !self.has_levels() {
            return self.layers().into_iter().collect();
        }
        if !self.is_of_operators(self.group) {
            return vec![self.longest_match()];
        }
        let plan = |clashes: &[Clash]| {
            Plan::new(&self.document.source, &self.view().origins, &self.view().facts, self.table, clashes)
        };
        let mut plans = vec![plan(&self.kindred_clashes()), plan(&self.group.clashes)];
        plans.dedup();
        let strict =
            plans.iter().filter(|plan| !plan.comparisons().is_empty()).map(|plan| self.levels(plan.clone(), true));
        let strict = strict.collect();
        vec![plans.into_iter().map(|plan| self.levels(plan, false)).collect(), strict]
    }

    fn levels(&self, plan: Plan, refuses: bool) -> Candidate<'a> {
        let grammar = self.grammar();
        let rule = |production| format!("`{}`", words::symbols(grammar, grammar.rhs(production)));
        let title = match (&plan.tokens()[..], plan.marks().next()) {
            (_, Some((production, None))) if matches!(self.group.cause, Cause::Juxtaposition { .. }) => {
                format!("Let {} bind tightest and group to the left", rule(production))
            }
            _ if matches!(self.group.cause, Cause::Juxtaposition { .. }) && plan.marks().count() == 0 => {
                format!("Let {} group to the left", rule(grammar.production_of(self.group.guilty[0])))
            }
            ([], Some((production, Some(token)))) => {
                format!("Give {} the precedence of {}", rule(production), self.quoted([token]))
            }
            ([], Some((production, None))) => format!("Give {} its usual precedence", rule(production)),
            (tokens, _) if plan.is_guess() => format!("Give {} a precedence", self.operator_list(tokens)),
            (tokens, _) => format!("Give {} the usual precedence", self.operator_list(tokens)),
        };
        let chain = plan.comparisons().first().map(|&token| self.operator_list(&[token]));
        let caveat = match chain.filter(|_| refuses) {
            Some(operator) => Some(format!("refuses `a {operator} b {operator} c` on purpose")),
            None => plan.is_guess().then(|| "check the order, which is a guess".to_owned()),
        };
        let title = if refuses { format!("{title}, with comparisons that do not associate") } else { title };
        let promise = if refuses { Promise::RefusesChains } else { Promise::SameSentences };
        let mut candidate = Candidate::new(title, move |editor| plan.apply(editor, refuses)).promising(promise);
        candidate.caveat = caveat;
        candidate
    }

    /// An operator that is a rule of its own, as in `E → sum`, is first written out in the rule of its operands.
    fn layers(&self) -> Option<Attempts<'a>> {
        let (grammar, facts) = (self.grammar(), &self.view().facts);
        let heads = self.reduced_rules();
        let rules: Vec<NameId> = heads.iter().filter_map(|&head| self.written_name(head)).collect();
        let title = format!("Layer {} by the usual precedence", self.quoted(heads.iter().copied()));
        let layer = Candidate::new(title, move |editor| {
            rules.iter().try_for_each(|&rule| Transform::Precedence.apply(editor, Some(rule)))
        });
        let uses = heads.iter().flat_map(|head| &facts.occurrences()[head.index()]);
        let alone = uses.copied().filter(|&item| grammar.rhs(grammar.production_of(item)).len() == 1);
        Some([layer].into_iter().chain(self.inline(alone.collect())).collect())
    }

    /// The uses of rules that stand between two operands in the conflicts' productions.
    fn hidden_operators(&self) -> Vec<Item> {
        let grammar = self.grammar();
        let heads = self.reduced_rules();
        let productions = heads.iter().flat_map(|&head| grammar.productions_of(head));
        let has_operands = |rhs: &[Symbol]| rhs.len() > 1 && heads.contains(&rhs[rhs.len() - 1]);
        let before_last = productions
            .filter(|&&it| has_operands(grammar.rhs(it)))
            .map(|&it| grammar.complete_item(it).retreated().retreated());
        let is_operator = |symbol: Symbol| !heads.contains(&symbol) && self.written_name(symbol).is_some();
        let cause = if let Cause::OperatorBehindRule { operator } = self.group.cause { Some(operator) } else { None };
        distinct(before_last.filter(|&item| is_operator(grammar.after_dot(item)[0])).chain(cause))
    }

    fn inline(&self, uses: Vec<Item>) -> Attempts<'a> {
        let grammar = self.grammar();
        let rules = distinct(uses.iter().map(|&item| grammar.after_dot(item)[0]));
        let users = distinct(uses.iter().map(|&item| grammar.lhs(grammar.production_of(item))));
        let names: Vec<NameId> = rules.iter().filter_map(|&rule| self.written_name(rule)).collect();
        if names.is_empty() {
            return self.inlined_twin(&rules, uses).into_iter().collect();
        }
        let mark = self.document.source.style.actions.and_then(|style| style.inline_mark);
        let mark = mark.map(|mark| format!("Mark {} `{}`", self.quoted(rules.iter().copied()), mark.trim()));
        let by_generator =
            mark.map(|title| Candidate::new(title, move |editor| inlining::by_generator(editor, &names)));
        let title = format!("Inline {} into {}", self.quoted(rules), self.quoted(users));
        by_generator
            .into_iter()
            .chain([Candidate::new(title, move |editor| inlining::at(editor, &uses))])
            .map(Candidate::leading_on)
            .collect()
    }

    fn inlined_twin(&self, rules: &[Symbol], uses: Vec<Item>) -> Option<Candidate<'a>> {
        let source = &self.document.source;
        let twin = inlining::inlined_twin(source, self.view().origins.name_of(*rules.first()?)?)?;
        let title = format!("Use the inlined `{}` for {}", source.name(twin).text, self.quoted(rules.iter().copied()));
        Some(Candidate::new(title, move |editor| inlining::by_twin(editor, &uses)).leading_on())
    }

    /// The places that wait for the group's reductions.
    fn uses_of_reductions(&self) -> Vec<Item> {
        let grammar = self.grammar();
        let reductions =
            distinct(self.group.clashes.iter().flat_map(|clash| clash.reductions().map(|it| (clash.state, it))));
        let mut beginnings = FxHashSet::default();
        for (state, production) in reductions.into_iter().take(MOST_STATES) {
            let back = |states: Vec<State>, _| {
                distinct(states.iter().flat_map(|&it| self.table.predecessors(it)).take(MOST_STATES).copied())
            };
            let states = grammar.rhs(production).iter().fold(vec![state], back);
            beginnings.extend(states.into_iter().map(|state| (state, grammar.lhs(production))));
        }
        let waiting = |(state, rule)| {
            self.table.items(state).into_iter().filter(move |&it| grammar.next_symbol(it) == Some(rule))
        };
        let uses = distinct(beginnings).into_iter().take(MOST_STATES).flat_map(waiting);
        distinct(uses.filter(|&item| !grammar.is_augmentation(grammar.production_of(item))))
    }

    /// A list cannot be inlined, but its empty case can.
    fn inline_reductions(&self) -> Attempts<'a> {
        let grammar = self.grammar();
        let empty = self.group.reductions.iter().filter(|&&production| grammar.rhs(production).is_empty());
        let mut attempts = self.inline(self.uses_of_reductions());
        attempts.extend(self.split_off_empty(empty.map(|&production| grammar.lhs(production))));
        attempts
    }

    fn split_off_empty(&self, rules: impl IntoIterator<Item = Symbol>) -> Attempts<'a> {
        let mut seen = FxHashSet::default();
        let split = |rule: Symbol| {
            let name =
                self.written_name(rule).filter(|_| self.view().facts.sets().is_nullable(rule) && seen.insert(rule))?;
            let title = format!("Split off the empty case of {}", self.quoted([rule]));
            Some(Candidate::new(title, move |editor| inlining::split_off_empty(editor, name)).leading_on())
        };
        rules.into_iter().filter_map(split).take(MOST_RULES).collect()
    }

    fn trailing_separator(&self, separator: Item, trailing: Item) -> Vec<Attempts<'a>> {
        let grammar = self.grammar();
        let list = grammar.lhs(grammar.production_of(separator));
        let title = format!("Turn the recursion of {} to the left", self.quoted([list]));
        let turn =
            self.written_name(list).map(|name| Candidate::new(title, move |editor| lists::turn_left(editor, name)));
        let title = format!(
            "Move the trailing {} into {}",
            self.quoted(self.group.tokens.iter().copied()),
            self.quoted([list])
        );
        vec![
            turn.into_iter().collect(),
            vec![Candidate::new(title, move |editor| lists::absorb_separator(editor, trailing))],
        ]
    }
}
