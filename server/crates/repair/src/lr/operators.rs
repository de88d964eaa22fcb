//! Candidates for conflicts between operators: precedence where the dialect has it, and else a rule for each level.

use gramlens_analysis::explain::{Cause, ConflictPair, Group};
use gramlens_grammar::source::NameId;
use gramlens_grammar::{Family, Item, Production, Symbol};
use gramlens_rewrite::repair::levels::{Level, Position};
use gramlens_rewrite::repair::operators::Plan;
use gramlens_rewrite::repair::tiers;
use gramlens_rewrite::transform::Transform;
use rustc_hash::FxHashSet;

use super::candidates::{Approach, Conflicted, distinct};
use crate::candidate::{Attempts, Candidate};
use crate::operation::Operation;
use gramlens_ide::words;

/// In a title.
const MOST_OPERATORS: usize = 10;

impl<'a> Conflicted<'a> {
    pub(super) fn operators(&self) -> Vec<Approach> {
        if !self.can_declare_precedence() {
            return vec![self.usual_tiers().into(), self.layers().into()];
        }
        if !self.is_of_operators(self.group) {
            return vec![self.unused_precedence().into(), self.by_precedence()];
        }
        let plan = |conflicts: &[ConflictPair]| {
            Plan::new(&self.document.source, &self.view().origins, &self.view().facts, self.table, conflicts)
        };
        let mut plans = vec![plan(&self.related_conflicts()), plan(&self.group.conflicts)];
        plans.dedup();
        // The solver says where it has put a token that has no usual place.
        let usual = plans
            .iter()
            .filter(|plan| plan.follows_custom() && !plan.is_guess())
            .map(|plan| self.usual_precedence(plan.clone()));
        let attempts = self.unused_precedence().into_iter().chain(usual).collect();
        let solves_from = self.can_resolve_by_precedence().then(|| Some(self.usual_precedence(plans[0].clone())));
        let mut approaches = vec![Approach { attempts, solves_from, is_customary: !plans[0].is_guess() }];
        if !self.is_left_over {
            let strict = plans.into_iter().filter_map(|plan| self.nonassociative_precedence(plan));
            approaches.extend([strict.collect::<Attempts>().into(), self.layers().into()]);
        }
        approaches
    }

    /// It stands in no rule, except perhaps in a mark.
    pub(super) fn is_only_a_precedence(&self, token: Symbol) -> bool {
        self.view().facts.occurrences()[token.index()].is_empty()
    }

    /// Marks the rules that have no precedence with a token that has one, and that nothing uses.
    pub(super) fn unused_precedence(&self) -> Attempts {
        let grammar = self.grammar();
        let lacks_one = |&it: &Production| grammar.production_precedence(it).is_none();
        let productions: Vec<Production> = self.group.reductions.iter().copied().filter(lacks_one).collect();
        if productions.is_empty() || !self.can_resolve_by_precedence() {
            return Vec::new();
        }
        let named: FxHashSet<Symbol> = grammar.productions().filter_map(|it| grammar.precedence_token(it)).collect();
        let is_unused = |&token: &Symbol| {
            grammar.precedence(token).is_some() && !named.contains(&token) && self.is_only_a_precedence(token)
        };
        let mark = |token: Symbol| {
            let rule = words::production(grammar, productions[0]);
            let level = Level { position: Position::With(token), tokens: Vec::new(), productions: productions.clone() };
            let title = format!("Give `{rule}` the precedence of {}, which nothing uses yet", self.quoted([token]));
            Candidate::new(title, Operation::DeclareLevels(vec![level]))
        };
        // Among several, there is no telling which was meant.
        let unused: Vec<Symbol> = grammar.terminals().filter(is_unused).collect();
        if productions.len() == 1 && unused.len() == 1 { vec![mark(unused[0])] } else { Vec::new() }
    }

    pub(super) fn operator_behind_rule(&self, operator: Item) -> Vec<Attempts> {
        let inline = self.inline(distinct(self.hidden_operators().into_iter().chain([operator])));
        if self.can_declare_precedence() { vec![inline] } else { vec![self.layers(), inline] }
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
        before_last.filter(|&item| is_operator(grammar.after_dot(item)[0])).collect()
    }

    fn reduced_rules(&self) -> Vec<Symbol> {
        distinct(self.group.reductions.iter().map(|&production| self.grammar().lhs(production)))
    }

    /// A reduction ends in an operand and has more than that. Nothing else has a usual precedence.
    pub(super) fn is_of_operators(&self, group: &Group) -> bool {
        let is_operator =
            |&it: &Production| matches!(self.grammar().rhs(it), [_, .., last] if !self.grammar().is_terminal(*last));
        group.reductions.iter().any(is_operator)
    }

    /// A token has one precedence wherever it stands, so the groups that lack the same ones are fixed with this one.
    fn related_conflicts(&self) -> Vec<ConflictPair> {
        let grammar = self.grammar();
        let undeclared = |group: &Group| -> FxHashSet<Symbol> {
            let lent = group.reductions.iter().filter_map(|&production| grammar.precedence_token(production));
            group.tokens.iter().copied().chain(lent).filter(|&token| grammar.precedence(token).is_none()).collect()
        };
        let own = undeclared(self.group);
        let is_operator = |group: &&Group| {
            matches!(group.cause, Cause::OperatorPrecedence { .. } | Cause::Juxtaposition { .. })
                && self.is_of_operators(group)
        };
        let related =
            self.groups.iter().filter(is_operator).filter(|&it| it != self.group && !undeclared(it).is_disjoint(&own));
        [self.group].into_iter().chain(related).flat_map(|group| group.conflicts.clone()).collect()
    }

    fn usual_precedence(&self, plan: Plan) -> Candidate {
        Candidate::new(
            self.title_of(&plan),
            Operation::DeclarePrecedence { plan, has_nonassociative_comparisons: false },
        )
    }

    /// The same, but comparisons cannot stand in a row. `None` if there are none.
    fn nonassociative_precedence(&self, plan: Plan) -> Option<Candidate> {
        let operator = self.document.spelled(Family::Lr, *plan.comparisons().first()?);
        let title = format!("{}, with non-associative comparisons", self.title_of(&plan));
        let candidate =
            Candidate::new(title, Operation::DeclarePrecedence { plan, has_nonassociative_comparisons: true });
        Some(candidate.with_hazard(Some(format!("it rejects `a {operator} b {operator} c` on purpose"))))
    }

    fn title_of(&self, plan: &Plan) -> String {
        let grammar = self.grammar();
        let rule = |production| format!("`{}`", words::symbols(grammar, grammar.rhs(production)));
        match (&plan.tokens()[..], plan.marks().next()) {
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
        }
    }

    /// Where an alternative can have a precedence level.
    fn usual_tiers(&self) -> Attempts {
        let (view, rules) = (self.view(), self.quoted(self.reduced_rules()));
        let edits = tiers::usual(&self.document.source, &view.origins, &view.facts, &self.group.reductions);
        let title = format!("Give the operators of {rules} the usual precedence and associativity");
        Vec::from_iter(edits.map(|edits| Candidate::of_edits(title, edits)))
    }

    /// An operator that is a rule of its own, as in `E → sum`, is first written out in the rule of its operands.
    fn layers(&self) -> Attempts {
        let (grammar, facts) = (self.grammar(), &self.view().facts);
        let heads = self.reduced_rules();
        let rules: Vec<NameId> = heads.iter().filter_map(|&head| self.written_name(head)).collect();
        let title = format!("Split {} into one rule for each precedence level", self.quoted(heads.iter().copied()));
        let layer =
            Candidate::of_all(title, rules.iter().map(|&rule| Operation::Transform(Transform::Precedence, rule)));
        let uses = heads.iter().flat_map(|head| &facts.occurrences()[head.index()]);
        let alone = uses.copied().filter(|&item| grammar.rhs(grammar.production_of(item)).len() == 1);
        [layer].into_iter().chain(self.inline(alone.collect())).collect()
    }

    /// `+ - *`, as a person would say them.
    fn operator_list(&self, tokens: &[Symbol]) -> String {
        let bare = |&token: &Symbol| self.document.spelled(Family::Lr, token);
        let shown = tokens.iter().take(MOST_OPERATORS).map(bare).collect::<Vec<_>>().join(" ");
        if tokens.len() > MOST_OPERATORS {
            format!("{shown} and {} more", tokens.len() - MOST_OPERATORS)
        } else {
            shown
        }
    }
}
