//! Whether a grammar of operators is unambiguous, and groups them as their levels say.

use std::collections::VecDeque;

use gramlens_analysis::parse::Sentences;
use gramlens_analysis::parse::earley::{self, Parse};
use gramlens_analysis::{Facts, Tree};
use gramlens_grammar::{Associativity, Family, Method, Precedence, Symbol};
use gramlens_ide::{Document, words};
use gramlens_rewrite::Levels;
use rustc_hash::FxHashMap;

use crate::marking::{Finding, Marker, Unmarked};

const MOST_SENTENCES: usize = 3_000;
const MOST_OPERATORS: usize = 40;
const LONGEST_CONTEXT: usize = 200;

/// The tokens before and after a rule in some short sentence.
fn context(facts: &Facts, rule: Symbol) -> Option<[Vec<Symbol>; 2]> {
    let (grammar, start) = (&*facts.grammar, facts.grammar.starts()[0]);
    let mut found = FxHashMap::from_iter([(start, [Vec::new(), Vec::new()])]);
    let mut queue = VecDeque::from([start]);
    let tokens = |symbols| {
        facts
            .shortest()
            .sentence(grammar, symbols)
            .filter(|&it| it != Symbol::END)
            .take(LONGEST_CONTEXT)
            .collect::<Vec<_>>()
    };
    while let Some(head) = queue.pop_front().filter(|_| !found.contains_key(&rule)) {
        for body in grammar
            .productions_of(head)
            .iter()
            .map(|&it| grammar.rhs(it))
            .filter(|body| facts.shortest().cost_of(body).is_some())
        {
            for (at, &symbol) in body.iter().enumerate() {
                if !grammar.is_terminal(symbol) && !found.contains_key(&symbol) {
                    let [before, after] = found[&head].clone();
                    found.insert(
                        symbol,
                        [[before, tokens(&body[..at])].concat(), [tokens(&body[at + 1..]), after].concat()],
                    );
                    queue.push_back(symbol);
                }
            }
        }
    }
    found.remove(&rule)
}

/// Whether some subtree has exactly these leaves.
fn has_phrase(tree: &Tree, leaves: std::ops::Range<usize>) -> bool {
    let before = |node: usize| tree.nodes()[..node].iter().filter(|it| it.production.is_none()).count();
    (0..tree.nodes().len()).any(|node| (before(node)..before(tree.end_of(node))) == leaves)
}

pub fn mark(marker: &mut Marker<'_>, answer: &Document, levels: Option<&Levels>) -> Result<(), Unmarked> {
    let (facts, budget) = (&*answer.view(Family::Lr).facts, marker.budget);
    let line = answer.source.own_rules().next().map_or(1, |rule| answer.position(rule.head.start).line);
    let table = facts.lr_table(Method::Ielr, budget)?;
    if table.conflict_count() > 0 || !table.resolved().is_empty() {
        for sentence in Sentences::new(facts, 0, &budget.share(answer.options.effort.for_languages()))
            .map_while(Result::ok)
            .take(MOST_SENTENCES)
        {
            if let Parse::Accepted(_, Some(_)) = earley::parse(facts, 0, &sentence, budget)? {
                let fault = format!(
                    "the answer is still ambiguous: `{}` has two parse trees",
                    words::symbols(&facts.grammar, &sentence)
                );
                let hint =
                    "give each level a rule, which is recursive on one side only and has the next level on the other"
                        .to_owned();
                marker.findings.push(Finding {
                    line,
                    subject: "the ambiguity".to_owned(),
                    fault,
                    hint,
                    ..Finding::default()
                });
                return Ok(());
            }
        }
        marker.notes.push("the answer is not LR(1), and no sentence with two trees was found, so it is not known whether it is ambiguous".to_owned());
    }
    let (source, view) = (&marker.document.source, marker.document.view(Family::Lr));
    let grammar = view.grammar();
    let operator = |production| match *grammar.rhs(production) {
        [left, token, right] if left == right && left == grammar.lhs(production) && grammar.is_terminal(token) => {
            let name = source.name(view.origins.name_of(token)?);
            Some((left, token, levels.map_or(name.precedence, |levels| levels.infix(name))?))
        }
        _ => None,
    };
    let operators: Vec<(Symbol, Symbol, Precedence)> =
        grammar.productions().filter_map(operator).take(MOST_OPERATORS).collect();
    if operators.is_empty() {
        marker
            .notes
            .push("no precedence levels are given, so the way in which operators group is not marked".to_owned());
    }
    let mut first: Option<String> = None;
    for (&(rule, one, left), &(_, other, right)) in
        operators.iter().flat_map(|one| operators.iter().filter(|it| it.0 == one.0).map(move |other| (one, other)))
    {
        let Some([before, after]) = context(&view.facts, rule) else { continue };
        let operand: Vec<Symbol> = view.facts.shortest().sentence(grammar, &[rule]).take(LONGEST_CONTEXT).collect();
        let phrase = [&operand[..], &[one], &operand, &[other], &operand].concat();
        let in_answer = |&token: &Symbol| {
            facts
                .grammar
                .terminals()
                .find(|&it| answer.spelled(Family::Lr, it) == marker.document.spelled(Family::Lr, token))
        };
        let Some(tokens) = before.iter().chain(&phrase).chain(&after).map(in_answer).collect::<Option<Vec<_>>>() else {
            continue;
        };
        let Parse::Accepted(tree, _) = earley::parse(facts, 0, &tokens, budget)? else { continue };
        let groups_left =
            left.level > right.level || left.level == right.level && left.associativity != Associativity::Right;
        let start = before.len() + if groups_left { operand.len() + 1 } else { 0 };
        if has_phrase(&tree, start..start + 2 * operand.len() + 1) {
            let subject = format!("`{}`", words::symbols(grammar, &phrase));
            let hint = match left.level == right.level {
                true => {
                    "operators of one level share a rule, which is left-recursive if they associate to the left, and else right-recursive"
                }
                false => "an operator that binds tighter has its rule further from the start symbol",
            };
            let fault = format!("the answer groups {subject} to the {}", if groups_left { "right" } else { "left" });
            let cause = first.clone().filter(|_| left.level != right.level);
            first = first.or((left.level != right.level).then(|| subject.clone()));
            marker.findings.push(Finding {
                line,
                subject: subject.trim_matches('`').to_owned(),
                fault,
                hint: hint.to_owned(),
                answer: String::new(),
                cause: cause.map(|it| it.trim_matches('`').to_owned()),
            });
        }
    }
    Ok(())
}
