//! Whether a grammar has the form that a rewrite is for.

use gramlens_analysis::Facts;
use gramlens_grammar::{Family, Production, Symbol, SymbolKind};
use gramlens_ide::{Document, words};
use gramlens_rewrite::transform::Transform;

use crate::marking::Finding;

/// The first fault of each rule.
pub fn faults(task: Transform, answer: &Document) -> Vec<Finding> {
    let view = answer.view(Family::Ll);
    let grammar = view.grammar();
    let of_rule = |rule: Symbol| {
        let productions = grammar.productions_of(rule).iter();
        let (production, (fault, hint)) = productions
            .filter(|&&it| !grammar.is_augmentation(it))
            .find_map(|&it| Some((it, fault(task, &view.facts, it)?)))?;
        let line = answer.position(answer.local(view.origins.production(production).span).start).line;
        Some(Finding {
            line,
            subject: grammar.name(rule).to_owned(),
            fault,
            hint: hint.to_owned(),
            ..Finding::default()
        })
    };
    let mut findings: Vec<(Symbol, Finding)> =
        grammar.nonterminals().filter_map(|rule| Some((rule, of_rule(rule)?))).collect();
    // The rules of one cycle are one mistake.
    for at in (0..findings.len()).filter(|_| task == Transform::LeftRecursion) {
        let first =
            findings[..at].iter().find(|(other, _)| view.facts.left_recursion().are_mutual(*other, findings[at].0));
        findings[at].1.cause = first.map(|(_, it)| it.subject.clone());
    }
    findings.into_iter().map(|(_, finding)| finding).collect()
}

/// What is wrong with a production, and a hint.
fn fault(task: Transform, facts: &Facts, production: Production) -> Option<(String, &'static str)> {
    let grammar = &*facts.grammar;
    let (head, body) = (grammar.lhs(production), grammar.rhs(production));
    let (name, shown) = (words::quoted(grammar, head), format!("`{}`", words::production(grammar, production)));
    let uses = || {
        facts.occurrences()[head.index()].iter().filter(|&&item| !grammar.is_augmentation(grammar.production_of(item)))
    };
    let is_start = uses().count() < facts.occurrences()[head.index()].len();
    let is_rule = |symbol: &Symbol| !grammar.is_terminal(*symbol);
    match task {
        _ if grammar.kind(head) == SymbolKind::Helper && (task == Transform::ToBnf || task.is_normal_form()) => {
            Some((format!("{name} is a construct of EBNF"), "give each group, option and repetition a rule of its own"))
        }
        Transform::LeftRecursion => {
            let through = facts
                .sets()
                .leading(body)
                .iter()
                .position(|&symbol| facts.left_recursion().are_mutual(head, symbol))?;
            let hint = match through {
                0 if body[0] == head => "replace A → A α | β by A → β A' and A' → α A' | ε",
                0 => "the recursion is indirect, so first substitute the rule that this production begins with",
                _ => "what stands before the recursive symbol can be empty",
            };
            Some((format!("{name} is still left-recursive, through {shown}"), hint))
        }
        Transform::LeftFactor => {
            let first = body.first()?;
            let mut earlier = grammar.productions_of(head).iter().take_while(|&&other| other != production);
            let fault = format!("two alternatives of {name} still begin with {}", words::quoted(grammar, *first));
            earlier
                .any(|&other| grammar.rhs(other).first() == Some(first))
                .then_some((fault, "take out the longest common prefix, and then look at the new rule too"))
        }
        Transform::Useless
            if !grammar.is_productive(head) || !body.iter().all(|&symbol| grammar.is_productive(symbol)) =>
        {
            Some((
                format!("{shown} derives no sentence"),
                "first remove the rules that derive no sentence, and all productions that use them",
            ))
        }
        Transform::Useless => (!grammar.is_reachable(head)).then(|| {
            (
                format!("{name} cannot be reached"),
                "look for unreachable rules last, since removing the others makes more",
            )
        }),
        Transform::Inline => {
            let is_used_once = !is_start && uses().count() == 1 && uses().all(|&item| grammar.head_of(item) != head);
            (is_used_once && grammar.kind(head) == SymbolKind::Rule).then(|| {
                (
                    format!("{name} is used once, and is not inlined"),
                    "put each of its alternatives in the place of its use",
                )
            })
        }
        Transform::Epsilon | Transform::Cnf | Transform::Gnf if body.is_empty() => match is_start {
            true => uses().next().map(|_| {
                (
                    format!("the start symbol {name} derives ε and stands on a right side"),
                    "add a new start symbol, which alone has the ε-production",
                )
            }),
            false => Some((
                format!("{shown} is an ε-production"),
                "add each production that uses it without it, and then drop this one",
            )),
        },
        Transform::Unit | Transform::Cnf if matches!(body, [only] if is_rule(only)) => Some((
            format!("{shown} is a unit production"),
            "replace it by the productions of its right side, also through chains of them",
        )),
        Transform::Cnf if body.len() > 2 => {
            Some((format!("{shown} has more than two symbols"), "split it with new rules, each of two nonterminals"))
        }
        Transform::Cnf if body.len() == 2 && !body.iter().all(is_rule) => {
            Some((format!("{shown} has a terminal beside another symbol"), "give that terminal a rule of its own"))
        }
        Transform::Gnf if is_rule(&body[0]) => Some((
            format!("{shown} does not begin with a terminal"),
            "substitute the rule that it begins with, once no left recursion is left",
        )),
        Transform::Gnf if !body[1..].iter().all(is_rule) => {
            Some((format!("{shown} has a terminal after its first symbol"), "give that terminal a rule of its own"))
        }
        _ => None,
    }
}
