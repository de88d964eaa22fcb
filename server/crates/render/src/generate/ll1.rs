//! Whether one token of lookahead is enough for a recursive-descent parser.

use gramlens_analysis::effort::OUTPUT_STEPS;
use gramlens_analysis::{Budget, Facts, Stop, TokenSet};
use gramlens_grammar::{Family, Grammar, Production, Symbol};
use gramlens_ide::{Document, words};
use rustc_hash::FxHashSet;

use super::program::Program;
use crate::RequestError;

const MOST_LISTED: usize = 12;

/// Productions, and the tokens that select them all.
type Conflict = (Vec<Production>, Vec<Symbol>);

/// The two rules can be empty, and have the same productions but for their own names.
fn are_alike(facts: &Facts, one: Symbol, other: Symbol) -> bool {
    if !facts.sets().is_nullable(other) {
        return false;
    }
    let grammar = &*facts.grammar;
    let body = |production| {
        let head = grammar.lhs(production);
        grammar.rhs(production).iter().map(move |&symbol| (symbol != head).then_some(symbol))
    };
    let (ours, theirs) = (grammar.productions_of(one), grammar.productions_of(other));
    let have_equal_bodies =
        || ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(&our, &their)| body(our).eq(body(their)));
    one == other || have_equal_bodies()
}

/// The tokens that can follow an optional part other than as the beginning of another such part.
fn foreign_followers(facts: &Facts, optional: Symbol, budget: &Budget) -> Result<TokenSet, Stop> {
    let (grammar, sets) = (&*facts.grammar, facts.sets());
    let (mut foreign, mut pending) = (TokenSet::new(grammar), vec![optional]);
    let mut seen = FxHashSet::from_iter([optional]);
    while let Some(rule) = pending.pop() {
        for &item in &facts.occurrences()[rule.index()] {
            let (head, rest) = (grammar.head_of(item), item.advanced());
            if !grammar.is_live(head) {
                continue;
            }
            let followers = sets.leading(grammar.after_dot(rest));
            budget.spend((1 + followers.len()) * (1 + grammar.terminal_count() / 256))?;
            for &next in followers.iter().filter(|&&next| !are_alike(facts, optional, next)) {
                foreign.add(sets.first(next));
            }
            pending.extend((sets.is_rest_nullable(rest) && seen.insert(head)).then_some(head));
        }
    }
    Ok(foreign)
}

/// The conflicting cells of a rule. A dangling `else` is not among them: the parser binds it to the nearest.
fn conflicts(facts: &Facts, rule: Symbol, budget: &Budget) -> Result<Vec<Conflict>, Stop> {
    let (grammar, sets, table) = (&*facts.grammar, facts.sets(), facts.ll_table());
    if table.contested(grammar, rule).is_empty() {
        return Ok(Vec::new());
    }
    let foreign = if sets.is_nullable(rule) { Some(foreign_followers(facts, rule, budget)?) } else { None };
    let mut conflicts: Vec<Conflict> = Vec::new();
    for token in words::shown_tokens(grammar, table.contested(grammar, rule)) {
        budget.spend(grammar.productions_of(rule).len())?;
        let cell: Vec<Production> = table.cell(grammar, rule, token).collect();
        let mut empty = cell.iter().map(|&one| grammar.rhs(one)).filter(|body| sets.are_nullable(body));
        let is_option = cell.len() == 2
            && empty.next().is_some_and(|body| !sets.can_begin_with(body, token))
            && empty.next().is_none();
        if is_option && foreign.as_ref().is_some_and(|foreign| !foreign.tokens().contains(token)) {
            continue;
        }
        match conflicts.iter().position(|(productions, _)| *productions == cell) {
            Some(known) => conflicts[known].1.push(token),
            None if conflicts.len() <= MOST_LISTED => conflicts.push((cell, vec![token])),
            None => break,
        }
    }
    Ok(conflicts)
}

fn describe(grammar: &Grammar, productions: &[Production], tokens: &[Symbol]) -> String {
    let tokens = words::list(tokens.iter().map(|&token| words::quoted(grammar, token)), "or", 6);
    let choices = productions.iter().map(|&production| format!("`{}`", words::production(grammar, production)));
    format!("conflict on {tokens} between {}", words::list(choices, "and", 4))
}

pub(super) fn check(document: &Document, program: &Program<'_>, budget: &Budget) -> Result<(), RequestError> {
    let (facts, grammar, budget) = (program.facts, program.grammar(), budget.share(OUTPUT_STEPS));
    let mut rules = program.rules.clone();
    rules.sort_unstable();
    let mut faults = Vec::new();
    for rule in rules {
        let line =
            document.lines().line_of(document.local(document.view(Family::Ll).origins.symbol(rule)).start as usize);
        if facts.left_recursion().is_recursive(rule) {
            faults.push(format!("line {line}: {} is left-recursive", words::quoted(grammar, rule)));
        }
        let found =
            conflicts(facts, rule, &budget).map_err(|stop| RequestError::given_up("checking the grammar", stop))?;
        faults.extend(found.iter().map(|(cell, tokens)| format!("line {line}: {}", describe(grammar, cell, tokens))));
        if faults.len() > MOST_LISTED {
            faults.splice(MOST_LISTED.., ["and more, which `gramlens check --method ll1` lists".to_owned()]);
            break;
        }
    }
    if faults.is_empty() {
        return Ok(());
    }
    Err(RequestError::Refused(format!(
        "the grammar is not LL(1), so a recursive-descent parser cannot choose between its alternatives:\n{}\n\
         help: `gramlens rewrite left-recursion` and `gramlens rewrite left-factor` remove the usual causes",
        faults.join("\n")
    )))
}
