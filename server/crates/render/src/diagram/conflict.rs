//! The two trees of a conflict, side by side.

use gramlens_analysis::explain::{Choice, Derivations, Finding, Verdict};
use gramlens_analysis::ll::counterexample::Counterexample;
use gramlens_analysis::lr::LrTable;
use gramlens_analysis::{Allowance, Budget, Effort};
use gramlens_grammar::{Family, Grammar, Method, Symbol};
use gramlens_ide::diagnostics::ll1;
use gramlens_ide::explain::{Explanation, explanations};
use gramlens_ide::{Diagnostic, Document, words};
use rustc_hash::FxHashSet;

use super::figure::Figure;
use super::tree::{self, Emphasis, TreeNode, TreeNodeKind, TreeSketch};
use crate::{Request, RequestError, subject};

/// What the picture of a conflict shows.
pub struct Readings {
    pub derivations: Derivations,
    pub token: Symbol,
    /// `shift else`, `reduce A → b` or `predict A → b`.
    pub choices: [String; 2],
    pub is_ambiguous: bool,
    is_top_down: bool,
}

pub fn figure(document: &Document, request: &Request, budget: &Budget) -> Result<Figure, RequestError> {
    let allowance = document.options.effort.max(Effort::Normal).for_explain(1);
    let method = request.method.unwrap_or_else(|| document.lr_method());
    let grammar = document.view(Family::of(method)).grammar();
    let (diagnostic, readings) = if method == Method::Ll1 {
        let diagnostic = chosen_of_ll(document, request, allowance, budget)?;
        let readings = diagnostic.counterexample.as_ref().and_then(|it| Readings::of_ll(grammar, it));
        (diagnostic, readings)
    } else {
        let cause = chosen(document, subject::lr_table(document, method, budget)?, request, allowance, budget)?;
        (cause.diagnostic, Readings::of_lr(grammar, &cause.finding))
    };
    let title = diagnostic.title();
    let readings = readings.ok_or_else(|| {
        RequestError::Refused(format!("{title}\nthe search found no counterexample for this conflict to draw"))
    })?;
    let sketch =
        |side: usize| TreeSketch { heading: readings.choices[side].clone(), nodes: readings.nodes(grammar, side) };
    let mut figure = tree::figure(title, &[sketch(0), sketch(1)])?;
    let same =
        if readings.is_ambiguous { "One input has both trees" } else { "The two inputs are the same up to the dot" };
    figure.legend.push(format!(
        "{same}. At {} the parser must choose. What a choice acts on is red, and what else only one tree has is yellow.",
        words::DOT
    ));
    Ok(figure)
}

fn numbered<T>(all: Vec<T>, method: Method, request: &Request) -> Result<T, RequestError> {
    let (number, count) = (request.conflict.unwrap_or(1), all.len());
    number.checked_sub(1).and_then(|index| all.into_iter().nth(index)).ok_or_else(|| match count {
        0 => RequestError::Refused(format!("the grammar has no {method} conflict to draw")),
        _ => RequestError::Usage(format!("there is no conflict {number}: the causes are numbered from 1 to {count}")),
    })
}

/// Left recursion has no two trees, and so no number.
fn chosen_of_ll(
    document: &Document,
    request: &Request,
    allowance: Allowance,
    budget: &Budget,
) -> Result<Diagnostic, RequestError> {
    if request.state.is_some() {
        return Err(RequestError::Usage("LL(1) has no states\nhelp: name a rule or a conflict".to_owned()));
    }
    let found = ll1::diagnostics(document, allowance, budget).map_err(|it| RequestError::stopped(Method::Ll1, it))?;
    let (grammar, rule) =
        (document.view(Family::Ll).grammar(), subject::nonterminal(document, Family::Ll, request.rule.as_deref())?);
    let mut all = found.diagnostics;
    all.retain(|one| {
        one.counterexample.as_ref().is_some_and(|it| rule.is_none_or(|rule| rule == grammar.lhs(it.choices[0])))
    });
    numbered(all, Method::Ll1, request)
}

/// The cause that a request means by its number, a state or a rule; or else the first.
pub fn chosen(
    document: &Document,
    table: &LrTable,
    request: &Request,
    allowance: Allowance,
    budget: &Budget,
) -> Result<Explanation, RequestError> {
    let (method, grammar) = (table.method(), table.grammar());
    let all = explanations(document, table, allowance, budget).map_err(|stop| RequestError::stopped(method, stop))?;
    if all.is_empty() || request.state.is_none() && request.rule.is_none() {
        return numbered(all, method, request);
    }
    let mut all = all.into_iter();
    if let Some(state) = subject::state(table, request)? {
        let found = all.find(|one| one.group.conflicts.iter().any(|conflict| conflict.state == state));
        let number = state.index() + request.first_state;
        return found.ok_or_else(|| RequestError::Usage(format!("state {number} has no {method} conflict")));
    }
    let name = request.rule.as_deref().unwrap_or_default();
    let symbols = subject::rule_symbols(document, name)?;
    let found = all.find(|Explanation { group, .. }| {
        let guilty = group.guilty.iter().map(|&item| grammar.production_of(item));
        guilty.chain(group.productions(grammar)).any(|one| symbols.contains(&grammar.lhs(one)))
    });
    found.ok_or_else(|| RequestError::Usage(format!("`{name}` is in no {method} conflict")))
}

impl Readings {
    /// `None` if the search found no counterexample.
    pub fn of_lr(grammar: &Grammar, finding: &Finding) -> Option<Self> {
        let token = finding.conflict.token;
        Some(Self {
            derivations: finding.counterexample.as_ref()?.brief.clone(),
            token,
            choices: finding.conflict.choices.map(|choice| match choice {
                Choice::Shift => format!("shift {}", grammar.name(token)),
                Choice::Reduce(production) => format!("reduce {}", words::production(grammar, production)),
            }),
            is_ambiguous: finding.verdict == Verdict::Ambiguous,
            is_top_down: false,
        })
    }

    pub fn of_ll(grammar: &Grammar, counterexample: &Counterexample) -> Option<Self> {
        Some(Self {
            derivations: counterexample.brief(grammar)?,
            token: counterexample.token,
            choices: counterexample.choices.map(|one| format!("predict {}", words::production(grammar, one))),
            is_ambiguous: counterexample.is_ambiguous,
            is_top_down: true,
        })
    }

    /// One tree, with its choice and its differences marked, and a dot at the point of decision.
    pub(super) fn nodes(&self, grammar: &Grammar, side: usize) -> Vec<TreeNode> {
        let derivations = &self.derivations;
        let (tree, act) = (&derivations.trees[side], derivations.acts[side]);
        let with_leaves = |side: usize| derivations.trees[side].nodes().iter().zip(derivations.leaf_ranges(side));
        let others: FxHashSet<_> = with_leaves(1 - side).collect();
        let differs: Vec<bool> = with_leaves(side).map(|node| !others.contains(&node)).collect();
        let leaves = tree.nodes().iter().enumerate().filter(|(_, node)| node.production.is_none());
        let after_point = leaves.map(|(index, _)| index).nth(derivations.point);
        let rule = act.filter(|&act| tree.nodes()[act].production.is_some());
        // The dot ends a reduced rule, begins a predicted one, and stands before a shifted token.
        let before = rule.map(|act| tree.end_of(act)).or(after_point).filter(|_| !self.is_top_down);
        let (mut nodes, mut depth_in_rule) = (Vec::new(), None);
        let dot = |depth| TreeNode::new(words::DOT, depth, TreeNodeKind::Dot);
        for (index, mut node) in tree::sketched(grammar, tree) {
            if index.is_some() && index == before {
                nodes.push(dot(depth_in_rule.unwrap_or(node.depth)));
            }
            let is_act = index.is_some() && index == act;
            if is_act {
                (node.emphasis, depth_in_rule) = (Some(Emphasis::Chosen), rule.map(|_| node.depth + 1));
            } else if node.kind == TreeNodeKind::Rule && index.is_some_and(|index| differs[index]) {
                node.emphasis = Some(Emphasis::Differs);
            }
            nodes.push(node);
            nodes.extend(depth_in_rule.filter(|_| is_act && self.is_top_down).map(dot));
        }
        if !self.is_top_down && before.is_none_or(|before| before == tree.nodes().len()) {
            nodes.push(dot(depth_in_rule.unwrap_or(1)));
        }
        nodes
    }
}
