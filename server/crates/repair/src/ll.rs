//! The search for fixes of left recursion and of LL(1) conflicts.

use gramlens_analysis::Stop;
use gramlens_grammar::source::{NameId, Rule};
use gramlens_grammar::{Code, Family, Method};
use gramlens_rewrite::transform::Transform;

use crate::candidate::Candidate;
use crate::check::{contested_cells, keeps_ll_sentences};
use crate::operation::Operation;
use crate::search::{Evidence, Fix, FixKind, Search, Trial};
use gramlens_ide::{Diagnostic, Document, navigate};

fn candidates(document: &Document, rule: NameId, code: Code) -> Vec<Candidate> {
    let source = &document.source;
    let name = &source.name(rule).text;
    let apply = |title: String, steps: Vec<(Transform, NameId)>| {
        Candidate::of_all(title, steps.into_iter().map(|(step, rule)| Operation::Transform(step, rule)))
    };
    let uses_it = |user: &&Rule| {
        let mut is_used = false;
        user.walk(&mut |expr| is_used |= expr.as_name() == Some(rule));
        is_used
    };
    let (remove, factor) = ((Transform::LeftRecursion, rule), (Transform::LeftFactor, rule));
    match code {
        Code::LeftRecursion => vec![
            apply(format!("Remove the left recursion of `{name}`"), vec![remove]),
            apply(format!("Left-factor `{name}` and remove its left recursion"), vec![factor, remove]),
        ],
        Code::PairwiseDisjointness => vec![apply(format!("Left-factor `{name}`"), vec![factor])],
        _ => {
            let users = source.own_rules().filter(uses_it).map(|user| (Transform::LeftFactor, user.name));
            let steps = [(Transform::Inline, rule)].into_iter().chain(users).collect();
            vec![apply(format!("Inline `{name}` and left-factor"), steps)]
        }
    }
}

pub fn fixes(search: &Search<'_>, diagnostic: &Diagnostic, fixes: &mut Vec<Fix>) -> Result<(), Stop> {
    let document = search.document;
    let Some(rule) = navigate::rule_at(document, diagnostic.span.start as usize).map(|rule| rule.name) else {
        return Ok(());
    };
    let view = document.view(Family::Ll);
    let concerned = view.origins.symbol_of(rule).map(|head| view.grammar().productions_of(head)).unwrap_or_default();
    for candidate in candidates(document, rule, diagnostic.code) {
        let Some(mut trial) = search.attempt(None, &candidate, Family::Ll)? else { continue };
        search.lower_expectation(&mut trial)?;
        if !is_fixed(search, &trial, diagnostic, &document.source.name(rule).text) || !search.is_no_worse(&trial)? {
            continue;
        }

        if let Some(Some(sentences)) = search.finished(keeps_ll_sentences(search, &trial.document, concerned))? {
            let count = |document: &Document| document.view(Family::Ll).facts.ll_table().conflict_count();
            let removed = diagnostic.method.map_or(0, |_| count(document).saturating_sub(count(&trial.document)));
            fixes.push(search.fix(
                trial,
                FixKind::Safe,
                removed,
                Some(Evidence::Tested { is_proved: None, sentences }),
            ));
            break;
        }
    }
    Ok(())
}

/// The rule and those made of it are LL(1), and no other rule has a conflict that it did not have.
fn is_fixed(search: &Search<'_>, trial: &Trial, diagnostic: &Diagnostic, rule: &str) -> bool {
    let after = contested_cells(&trial.document, &trial.ancestors);
    if diagnostic.method != Some(Method::Ll1) {
        // The file's generator objects to the recursion, and not to conflicts.
        return !after.contains(&(rule, None));
    }
    let none = Default::default();
    let before = contested_cells(search.document, &none);
    after.iter().all(|cell| cell.0 != rule && before.contains(cell))
}
