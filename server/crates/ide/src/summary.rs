//! A file's figures and its verdict.

use gramlens_analysis::classes::Membership;
use gramlens_analysis::ll::{LeastLookahead, MOST_LOOKAHEAD};
use gramlens_analysis::lr::LrTable;
use gramlens_analysis::{Budget, Effort};
use gramlens_grammar::source::TokenForm;
use gramlens_grammar::{Family, Method};
use rustc_hash::FxHashSet;

use crate::{Document, Skipped, SkippedAnalysis, words};

/// The productions, without dropped ones, and without augmentations unless there is no other;
/// where lowering expands, the alternatives as written.
pub fn rule_count(document: &Document) -> usize {
    // A script's rules may well be written in its modules.
    if document.source.disambiguation.is_some() {
        return document.source.rules.len();
    } else if !document.is_flat() {
        return document.source.own_rules().map(|rule| rule.alternatives.len()).sum();
    }
    let grammar = document.view(Family::Lr).grammar();
    let count = grammar.productions().filter(|&one| !grammar.is_augmentation(one) && !grammar.is_dropped(one)).count();
    count.max(usize::from(grammar.has_written_augmentation))
}

/// The distinct names that the file gives rules.
pub fn definition_count(document: &Document) -> usize {
    document.source.own_rules().map(|rule| rule.name).collect::<FxHashSet<_>>().len()
}

/// As the file's generator counts them.
pub fn state_count(document: &Document, table: &LrTable) -> usize {
    let has_chooser = document.source.conventions.has_state_for_each_start && table.grammar().starts().len() > 1;
    table.state_count() - usize::from(has_chooser)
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

/// Those of all the file's LR methods are built.
pub fn has_tables(document: &Document) -> bool {
    lr_tables(document).count() == document.methods().iter().filter(|method| method.is_lr()).count()
}

/// Under one of the file's methods, as far as their tables are built.
pub fn has_conflicts(document: &Document) -> bool {
    lr_tables(document).any(|table| !table.conflicts().is_empty()) || ll1_conflicts(document).is_some_and(|it| it > 0)
}

/// What every command adds to its count of conflicts.
pub fn only_hints(document: &Document) -> Option<&'static str> {
    (document.source.conventions.over_characters && has_conflicts(document))
        .then_some("the grammar is over characters, so its conflicts are only hints")
}

pub fn is_ll1(document: &Document) -> bool {
    let view = document.view(Family::Ll);
    let (grammar, recursion) = (view.grammar(), view.facts.left_recursion());
    !grammar.nonterminals().any(|symbol| recursion.is_recursive(symbol)) && view.facts.ll_table().conflict_count() == 0
}

/// For a status bar: `LALR(1) ✓ · not LL(1)`. It names only the tables that are built.
pub fn verdict(document: &Document) -> String {
    if document.view(Family::Ll).origins.is_placeholder {
        return if document.source.lexer.is_some() { "a lexer" } else { "no grammar" }.to_owned();
    }
    let lr = lr_tables(document).map(|table| match table.conflict_count() {
        0 => format!("{} ✓", table.method()),
        conflicts => format!("{}: {}", table.method(), words::count(conflicts, "conflict")),
    });
    let ll = match &document.source.disambiguation {
        Some(declared) => words::count(declared.conflicts.len(), "declared conflict"),
        None => if is_ll1(document) { "LL(1) ✓" } else { "not LL(1)" }.to_owned(),
    };
    let caveat = only_hints(document).map(|_| "only hints".to_owned());
    lr.chain([ll]).chain(caveat).collect::<Vec<_>>().join(" · ")
}

fn not_tried(document: &Document, what: &str, is_one: bool) -> String {
    let why = if document.options.effort == Effort::Quick { "at this effort" } else { "on a grammar of this size" };
    format!("{what} {} not tried {why}", if is_one { "was" } else { "were" })
}

/// `LL(1)`, or how far from it the grammar is. `None` if it was cancelled.
pub fn ll_class(document: &Document, budget: &Budget) -> Option<String> {
    Some(match document.view(Family::Ll).facts.ll_class(document.options.effort, budget).ok()? {
        LeastLookahead::Is(1) => "LL(1)".to_owned(),
        LeastLookahead::Is(k) => format!("not LL(1), but LL({k})"),
        LeastLookahead::LeftRecursive => "not LL(k) for any k, since it is left-recursive".to_owned(),
        LeastLookahead::NoneUpToMost => format!("not LL(k) for any k up to {MOST_LOOKAHEAD}"),
        LeastLookahead::NotTried => format!("not LL(1); {}", not_tried(document, "LL(2)", true)),
        LeastLookahead::UndecidedAbove(1) => "not LL(1); the test for LL(2) ran out of steps".to_owned(),
        LeastLookahead::UndecidedAbove(k) => {
            format!("not LL(1) or LL({k}); the test for LL({}) ran out of steps", k + 1)
        }
    })
}

/// `SLR(1), LALR(1) and LR(1); not LR(0)`. `None` if the LALR(1) table cannot be built within the budget.
pub fn lr_classes(document: &Document, budget: &Budget) -> Option<String> {
    let classes = document.view(Family::Lr).facts.lr_classes(document.options.effort, budget).ok()?;
    let phrase = |membership| {
        let methods: Vec<String> = classes.with(membership).map(|method| method.to_string()).collect();
        let listed = |conjunction| words::list(methods.iter().cloned(), conjunction, usize::MAX);
        (!methods.is_empty()).then(|| match membership {
            Membership::Yes => listed("and"),
            Membership::WithPrecedence => format!("{} with the declared precedence", listed("and")),
            Membership::No => format!("not {}", listed("or")),
            Membership::NotTried => not_tried(document, &listed("and"), methods.len() == 1),
            Membership::GaveUp => format!("the test for {} ran out of steps", listed("and")),
        })
    };
    let order = [Membership::Yes, Membership::WithPrecedence, Membership::No, Membership::NotTried, Membership::GaveUp];
    Some(order.into_iter().filter_map(phrase).collect::<Vec<_>>().join("; "))
}

/// The verdicts hold only as far as this says.
pub fn caveat(document: &Document) -> Option<&'static str> {
    let has_classes = document.source.names.iter().any(|name| name.form == TokenForm::Class);
    if document.source.has_syntax_errors() {
        return Some("the rules with syntax errors were left out");
    }
    has_classes.then_some("overlaps of character classes were not analysed")
}

/// The LL and LR classes on one line; `None` for a file with no grammar. The LR ones only where a method asks for them.
pub fn classes(document: &Document, budget: &Budget, skipped: &mut Vec<Skipped>) -> Option<String> {
    // A parser that tries every action of some conflicts is in no class.
    if document.methods().is_empty()
        || document.source.disambiguation.is_some()
        || document.view(Family::Ll).origins.is_placeholder
        || !document.has_figures()
    {
        return None;
    }
    let (effort, has_table) = (document.options.effort, lr_tables(document).next().is_some());
    let mut undecided = Vec::new();
    if let Ok(LeastLookahead::UndecidedAbove(k)) = document.view(Family::Ll).facts.ll_class(effort, budget) {
        undecided.push(format!("LL({})", k + 1));
    }
    if let Some(classes) = has_table.then(|| document.view(Family::Lr).facts.lr_classes(effort, budget).ok()).flatten()
    {
        undecided.extend(classes.with(Membership::GaveUp).map(|method| method.to_string()));
    }
    if !undecided.is_empty() {
        let undone = format!("it is not known whether the grammar is {}", words::list(undecided, "or", usize::MAX));
        skipped.push(Skipped::out_of_steps(SkippedAnalysis::Classes, &undone, effort));
    }
    let lr = has_table.then(|| lr_classes(document, budget)).flatten();
    let parts = [ll_class(document, budget), lr, caveat(document).map(str::to_owned)];
    Some(parts.into_iter().flatten().collect::<Vec<_>>().join(" · "))
}

/// A line for each thing that was skipped, and the notes on how to read the findings.
pub fn skipped_lines(document: &Document, skipped: &[Skipped]) -> String {
    let quick = "note: the effort is `quick`, so nothing was searched for: no counterexample, lost sentence or fix\n";
    let note = (document.options.effort == Effort::Quick).then(|| quick.to_owned());
    let hints = only_hints(document).map(|note| format!("note: {note}\n"));
    skipped.iter().map(|one| format!("{one}\n")).chain(note).chain(hints).collect()
}
