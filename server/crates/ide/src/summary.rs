//! A file's figures and its verdict.

use gramlens_analysis::Budget;
use gramlens_analysis::classes::Membership;
use gramlens_analysis::ll::{LeastLookahead, MOST_LOOKAHEAD, least_lookahead};
use gramlens_analysis::lr::LrTable;
use gramlens_grammar::source::TokenForm;
use gramlens_grammar::{Family, Method};
use rustc_hash::FxHashSet;

use crate::{Document, words};

const LOOKAHEAD_STEPS: u64 = 100_000;
/// The size, in items, up to which LL(2) and LL(3) are tried.
const MOST_ITEMS_FOR_LOOKAHEAD: usize = 2_500;

/// The productions, without augmentations and dropped ones; where lowering expands, the alternatives as written.
pub fn rule_count(document: &Document) -> usize {
    if !document.is_flat() {
        return document.source.own_rules().map(|rule| rule.alternatives.len()).sum();
    }
    let grammar = document.view(Family::Lr).grammar();
    grammar.productions().filter(|&one| !grammar.is_augmentation(one) && !grammar.is_dropped(one)).count()
}

/// The distinct names that the file gives rules.
pub fn definition_count(document: &Document) -> usize {
    document.source.own_rules().map(|rule| rule.name).collect::<FxHashSet<_>>().len()
}

/// The cells with several productions, if LL(1) is among the file's methods.
pub fn ll1_conflicts(document: &Document) -> Option<usize> {
    let view = document.methods().contains(&Method::Ll1).then(|| document.view(Family::Ll))?;
    (!view.origins.is_placeholder).then(|| view.facts.ll_table().conflict_count())
}

/// The tables of the file's LR methods that are built.
pub fn lr_tables(document: &Document) -> impl Iterator<Item = &LrTable> {
    let methods = document.methods().into_iter().filter(|method| method.is_lr());
    methods.filter_map(|method| document.view(Family::Lr).facts.ready_lr_table(method))
}

pub fn is_ll1(document: &Document) -> bool {
    let view = document.view(Family::Ll);
    let (grammar, recursion) = (view.grammar(), view.facts.left_recursion());
    !grammar.nonterminals().any(|symbol| recursion.is_recursive(symbol)) && view.facts.ll_table().conflict_count() == 0
}

/// For a status bar: `LALR(1) ✓ · not LL(1)`. It names only the tables that are built.
pub fn verdict(document: &Document) -> String {
    if document.view(Family::Ll).origins.is_placeholder {
        return "no grammar".to_owned();
    }
    let lr = lr_tables(document).map(|table| match table.conflict_count() {
        0 => format!("{} ✓", table.method()),
        conflicts => format!("{}: {}", table.method(), words::count(conflicts, "conflict")),
    });
    let ll = if is_ll1(document) { "LL(1) ✓" } else { "not LL(1)" };
    lr.chain([ll.to_owned()]).collect::<Vec<_>>().join(" · ")
}

/// `LL(1)`, or how far from it the grammar is.
pub fn ll_class(document: &Document) -> String {
    let view = document.view(Family::Ll);
    let steps = if view.grammar().item_count() > MOST_ITEMS_FOR_LOOKAHEAD { 0 } else { LOOKAHEAD_STEPS };
    match least_lookahead(&view.facts, &Budget::unlimited().with_steps(steps)) {
        LeastLookahead::Is(1) => "LL(1)".to_owned(),
        LeastLookahead::Is(k) => format!("not LL(1), but LL({k})"),
        LeastLookahead::LeftRecursive => "not LL(1), nor LL(k) for any k: it is left-recursive".to_owned(),
        LeastLookahead::NoneUpToMost => format!("not LL(1), nor LL(k) for any k up to {MOST_LOOKAHEAD}"),
        LeastLookahead::UndecidedAbove(1) => "not LL(1); the budget ran out on LL(2)".to_owned(),
        LeastLookahead::UndecidedAbove(k) => format!("not LL(1) or LL({k}); the budget ran out on LL({})", k + 1),
    }
}

/// `SLR(1), LALR(1) and LR(1); not LR(0)`. `None` if the LALR(1) table cannot be built within the budget.
pub fn lr_classes(document: &Document, budget: &Budget) -> Option<String> {
    let classes = document.view(Family::Lr).facts.lr_classes(budget).ok()?;
    let phrase = |membership, before: &str, conjunction, after: &str| {
        let methods = classes.0.iter().filter(|class| class.1 == membership).map(|class| class.0.to_string());
        let listed = words::list(methods, conjunction, usize::MAX);
        (!listed.is_empty()).then(|| format!("{before}{listed}{after}"))
    };
    let phrases = [
        phrase(Membership::Yes, "", "and", ""),
        phrase(Membership::WithPrecedence, "", "and", " with the declared precedence"),
        phrase(Membership::No, "not ", "or", ""),
        phrase(Membership::Unknown, "the budget ran out on ", "and", ""),
    ];
    Some(phrases.into_iter().flatten().collect::<Vec<_>>().join("; "))
}

/// The verdicts hold only as far as this says.
pub fn caveat(document: &Document) -> Option<&'static str> {
    let has_classes = document.source.names.iter().any(|name| name.form == TokenForm::Class);
    has_classes.then_some("overlaps of character classes were not analysed")
}

/// The LL and LR classes on one line; `None` for a file with no grammar. The LR ones only where a method asks for them.
pub fn classes(document: &Document, budget: &Budget) -> Option<String> {
    if document.methods().is_empty() || document.view(Family::Ll).origins.is_placeholder {
        return None;
    }
    let lr = lr_tables(document).next().and_then(|_| lr_classes(document, budget));
    let parts = [Some(ll_class(document)), lr, caveat(document).map(str::to_owned)];
    Some(parts.into_iter().flatten().collect::<Vec<_>>().join(" · "))
}
