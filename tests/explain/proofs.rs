//! What `explain` claims about random grammars, held against checks that share no code with it.

use std::collections::{BTreeMap, BTreeSet};

use gramlens_analysis::explain::{self, Choice, ConflictPair, Derivations, Finding, Verdict};
use gramlens_analysis::lr::{Action, LrTable, State};
use gramlens_analysis::{Allowance, Budget, Effort};
use gramlens_analysis::{Facts, Tree};
use gramlens_grammar::{Family, Grammar, Item, Method, Symbol};
use gramlens_ide::Document;

use crate::support::random::RandomGrammar;

const METHODS: [Method; 5] = [Method::Lr0, Method::Slr, Method::Lalr, Method::Ielr, Method::Lr1];

/// Two rules with one text in several contexts, which is what makes LALR(1) merge too much.
fn twins(seed: u64) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut pick = |texts: &[&'static str]| texts[random.usize(..texts.len())];
    let mut text = String::new();
    for (lead, twin) in ["a", "b", "b O"].into_iter().flat_map(|lead| [(lead, "A"), (lead, "B")]) {
        text += &format!("S -> {lead} {twin} {}\n", pick(&["", "d", "e", "f", "g", "O d", "d e"]));
    }
    let [one, other] = [(); 2].map(|()| pick(&["c", "c", "C", "c O"]));
    text + &format!("A -> {one}\nB -> {other}\nC -> c\nO -> o | ε\n")
}

/// Calls `visit` with each table of many grammars, of which every other has precedence.
fn for_each_table(seeds: std::ops::Range<u64>, mut visit: impl FnMut(&Facts, &LrTable, &str)) {
    for seed in seeds {
        let (path, text) = match seed % 2 {
            0 if seed % 14 == 0 => ("twins.bnf", twins(seed)),
            0 => ("random.bnf", RandomGrammar::new(seed).bnf()),
            _ => ("random.y", RandomGrammar::with_precedence(seed).bison()),
        };
        let document = Document::of_text(path, &text);
        let facts = &document.view(Family::Lr).facts;
        for method in [Method::Lalr, METHODS[seed as usize / 2 % METHODS.len()]].into_iter().collect::<BTreeSet<_>>() {
            let table = facts.lr_table(method, &Budget::unlimited()).unwrap();
            visit(facts, table, &format!("seed {seed}, {method}:\n{text}"));
        }
    }
}

fn allowance() -> Allowance {
    Allowance { lr_conflicts: 200_000, lost_sentences: 150_000, sentences_tried: 60, ..Effort::Normal.for_check() }
}

fn findings(facts: &Facts, table: &LrTable) -> Vec<Finding> {
    explain::findings(facts, table, allowance(), &Budget::unlimited()).unwrap().to_vec()
}

fn is_derivation(grammar: &Grammar, tree: &Tree) -> bool {
    tree.nodes().iter().enumerate().all(|(index, node)| {
        let children = tree.children(index).map(|child| tree.nodes()[child].symbol);
        node.production
            .is_none_or(|one| grammar.lhs(one) == node.symbol && children.eq(grammar.rhs(one).iter().copied()))
    })
}

fn postorder(tree: &Tree, node: usize, order: &mut Vec<usize>) {
    tree.children(node).for_each(|child| postorder(tree, child, order));
    order.push(node);
}

/// Runs the table along a tree, and gives the stack and the token at which `act` is taken.
fn replay(table: &LrTable, tree: &Tree, act: Option<usize>, case: &str) -> (Vec<State>, Symbol) {
    let (grammar, mut order) = (table.grammar(), Vec::new());
    postorder(tree, 0, &mut order);
    let (mut stack, mut input, mut decision) = (vec![State::START], tree.leaves().peekable(), None);
    for index in order {
        let (node, token, top) =
            (tree.nodes()[index], input.peek().copied().unwrap_or(Symbol::END), stack[stack.len() - 1]);
        if act == Some(index) {
            decision = Some((stack.clone(), token));
        }
        if let Some(production) = node.production {
            assert!(table.actions(top, token).any(|action| action == Action::Reduce(production)), "{case}");
            stack.truncate(stack.len() - grammar.rhs(production).len());
        } else {
            assert!(grammar.is_terminal(input.next().unwrap()), "{case}");
        }
        stack.push(table.goto(stack[stack.len() - 1], node.symbol).expect(case));
    }
    assert_eq!(table.action(stack[stack.len() - 1], Symbol::END), Some(Action::Accept), "{case}");
    decision.unwrap_or((stack, Symbol::END))
}

fn assert_readings(grammar: &Grammar, derivations: &Derivations, verdict: Verdict, case: &str) {
    let [one, other] = &derivations.trees;
    assert!(is_derivation(grammar, one) && is_derivation(grammar, other), "{case}");
    assert!(one != other && one.nodes()[0].symbol == other.nodes()[0].symbol, "{case}");
    assert!(one.leaves().take(derivations.point).eq(other.leaves().take(derivations.point)), "{case}");
    let is_one_input = one.leaves().eq(other.leaves());
    assert!(is_one_input == (verdict == Verdict::Ambiguous) || matches!(verdict, Verdict::Method(_)), "{case}");
}

#[test]
fn every_example_is_two_parses_that_part_at_its_conflict() {
    let mut verdicts: BTreeMap<&str, usize> = BTreeMap::new();
    for_each_table(0..400, |facts, table, case| {
        let groups = &explain::groups(facts, table, &Budget::unlimited()).unwrap().groups;
        let counted = groups
            .iter()
            .fold((0, 0), |sum, one| (sum.0 + one.shift_reduce_count(), sum.1 + one.reduce_reduce_count()));
        assert_eq!(counted, (table.shift_reduce_count(), table.reduce_reduce_count()), "{case}");
        let is_plain =
            table.resolved().is_empty() && facts.grammar.nonterminals().all(|one| facts.grammar.is_productive(one));
        for (group, Finding { verdict, conflict, counterexample, .. }) in groups.iter().zip(findings(facts, table)) {
            assert!(group.conflicts.contains(&conflict), "{case}");
            let Some(counterexample) = counterexample else {
                assert!(!is_plain && verdict != Verdict::Ambiguous, "no example: {conflict:?} {verdict:?}, {case}");
                continue;
            };
            *verdicts.entry(verdict.name()).or_default() += 1;
            assert_readings(&facts.grammar, &counterexample.brief, verdict, case);
            assert_readings(&facts.grammar, &counterexample.whole, verdict, case);
            let Derivations { trees, acts, .. } = &counterexample.whole;
            let [one, other] = [0, 1].map(|side| replay(table, &trees[side], acts[side], case));
            assert!(one.0 == other.0 && one.0.last() == Some(&conflict.state), "{case}");
            let taken = [0, 1].map(|side| acts[side].and_then(|act| trees[side].nodes()[act].production));
            assert_eq!(taken, conflict.choices.map(Choice::production), "{case}");
            if verdict == Verdict::Ambiguous || is_plain && matches!(verdict, Verdict::Lookahead(_)) {
                assert_eq!([one.1, other.1], [conflict.token; 2], "{case}");
            }
        }
    });
    assert!(verdicts.len() == 4 && verdicts.values().all(|&count| count >= 20), "{verdicts:?}");
}

fn has_conflict(other: &LrTable, kernel: &[Item], conflict: &ConflictPair) -> bool {
    let sorted = |items: &[Item]| items.iter().copied().collect::<BTreeSet<_>>();
    let is_open = |state, choice| other.actions(state, conflict.token).any(|action| Choice::from(action) == choice);
    let mut same_core = other.states().filter(|&state| sorted(other.kernel(state)) == sorted(kernel));
    same_core.any(|state| conflict.choices.iter().all(|&choice| is_open(state, choice)))
}

#[test]
fn method_is_the_verdict_exactly_where_the_canonical_table_lacks_the_conflict() {
    let mut enough_counts: BTreeMap<Method, usize> = BTreeMap::new();
    for_each_table(0..2000, |facts, table, case| {
        for group in explain::groups(facts, table, &Budget::unlimited()).unwrap().groups.iter() {
            let has = |method, conflict: &ConflictPair| {
                has_conflict(
                    facts.lr_table(method, &Budget::unlimited()).unwrap(),
                    table.kernel(conflict.state),
                    conflict,
                )
            };
            for conflict in &group.conflicts {
                match Finding::unsearched(group).verdict {
                    Verdict::Method(enough) => {
                        *enough_counts.entry(enough).or_default() += 1;
                        assert!(!has(Method::Lr1, conflict) && !has(enough, conflict), "{conflict:?} {enough}, {case}");
                        let mut between = METHODS.into_iter().filter(|&one| table.method() < one && one < enough);
                        assert!(between.all(|weaker| has(weaker, conflict)), "{conflict:?} {enough}, {case}");
                    }
                    _ if !table.resolved().is_empty() || has(Method::Lr1, conflict) => {}
                    _ => {
                        // Two reductions that meet on any token are no fault of the method.
                        let mut same_pair = facts.grammar.terminals().map(|token| ConflictPair { token, ..*conflict });
                        assert!(
                            conflict.choices[0] != Choice::Shift && same_pair.any(|one| has(Method::Lr1, &one)),
                            "{conflict:?}, {case}"
                        );
                    }
                }
            }
        }
    });
    assert!(
        [Method::Slr, Method::Lalr, Method::Ielr].iter().all(|one| enough_counts.contains_key(one)),
        "{enough_counts:?}"
    );
}

/// The strings of up to `k` tokens that a sentential form can begin with, by naive iteration.
struct FirstK<'a> {
    grammar: &'a Grammar,
    k: usize,
    known: BTreeMap<Symbol, BTreeSet<Vec<Symbol>>>,
}

impl<'a> FirstK<'a> {
    fn new(grammar: &'a Grammar, k: usize) -> Self {
        let mut first = Self { grammar, k, known: grammar.terminals().map(|one| (one, [vec![one]].into())).collect() };
        loop {
            let before = first.known.clone();
            for production in grammar.productions() {
                let more = first.of(grammar.rhs(production), &[]);
                first.known.entry(grammar.lhs(production)).or_default().extend(more);
            }
            if first.known == before {
                return first;
            }
        }
    }

    fn of(&self, symbols: &[Symbol], then: &[Symbol]) -> BTreeSet<Vec<Symbol>> {
        symbols.iter().rev().fold([then.to_vec()].into(), |tails, symbol| {
            let heads = self.known.get(symbol).into_iter().flatten();
            heads
                .flat_map(|head| tails.iter().map(move |tail| head.iter().chain(tail).copied().take(self.k).collect()))
                .collect()
        })
    }

    fn closure(&self, mut items: BTreeSet<(Item, Vec<Symbol>)>) -> BTreeSet<(Item, Vec<Symbol>)> {
        let (grammar, mut pending) = (self.grammar, Vec::from_iter(items.clone()));
        while let Some((item, ahead)) = pending.pop() {
            let Some(next) = grammar.next_symbol(item).filter(|&next| !grammar.is_terminal(next)) else { continue };
            for ahead in self.of(grammar.after_dot(item.advanced()), &ahead) {
                let added = grammar.productions_of(next).iter().map(|&one| (grammar.item(one, 0), ahead.clone()));
                pending.extend(added.filter(|one| items.insert(one.clone())));
            }
        }
        items
    }

    /// Whether Knuth's LR(k) automaton still has both choices of one of the clashes on some lookahead.
    fn leaves_open(&self, table: &LrTable, conflicts: &[ConflictPair]) -> bool {
        let grammar = self.grammar;
        let start = self.closure(grammar.augmentations().map(|one| (grammar.item(one, 0), Vec::new())).collect());
        let (mut pending, mut seen) = (vec![(State::START, start)], BTreeSet::new());
        while let Some((state, items)) = pending.pop() {
            let ahead_of = |choice: Choice, token: Symbol| -> BTreeSet<Vec<Symbol>> {
                let takes = |item: Item| match choice {
                    Choice::Shift => grammar.next_symbol(item) == Some(token),
                    Choice::Reduce(production) => item == grammar.complete_item(production),
                };
                let all = items
                    .iter()
                    .filter(|(item, _)| takes(*item))
                    .flat_map(|(item, ahead)| self.of(grammar.after_dot(*item), ahead));
                all.filter(|ahead| ahead.first() == Some(&token)).collect()
            };
            let is_open = |one: &ConflictPair| {
                !ahead_of(one.choices[0], one.token).is_disjoint(&ahead_of(one.choices[1], one.token))
            };
            if conflicts.iter().filter(|conflict| conflict.state == state).any(is_open) {
                return true;
            }
            for (symbol, target) in table.transitions(state) {
                let moved = items.iter().filter(|(item, _)| grammar.next_symbol(*item) == Some(symbol));
                let kernel: BTreeSet<_> = moved.map(|(item, ahead)| (item.advanced(), ahead.clone())).collect();
                if seen.insert((target, kernel.clone())) {
                    pending.push((target, self.closure(kernel)));
                }
            }
        }
        false
    }
}

#[test]
fn k_tokens_decide_in_knuths_automaton_and_fewer_do_not() {
    let mut checked: BTreeMap<usize, usize> = BTreeMap::new();
    for_each_table(0..1200, |facts, table, case| {
        if !table.resolved().is_empty() || !facts.grammar.nonterminals().all(|one| facts.grammar.is_productive(one)) {
            return;
        }
        let groups = &explain::groups(facts, table, &Budget::unlimited()).unwrap().groups;
        for (group, finding) in groups.iter().zip(findings(facts, table)) {
            if let Verdict::Lookahead(k @ ..=3) = finding.verdict {
                assert!(!FirstK::new(&facts.grammar, k).leaves_open(table, &group.conflicts), "k = {k}, {case}");
                assert!(FirstK::new(&facts.grammar, k - 1).leaves_open(table, &[finding.conflict]), "k = {k}, {case}");
                *checked.entry(k).or_default() += 1;
            }
        }
    });
    assert!(checked[&2] >= 20 && checked[&3] >= 5, "{checked:?}");
}

#[test]
fn a_rejected_sentence_is_derived_by_the_grammar_and_rejected_by_the_table() {
    use gramlens_analysis::parse::{LrParser, Parser, earley};
    let (budget, mut counts) = (Budget::unlimited(), [0; 2]);
    for_each_table(0..200, |facts, table, case| {
        let of_conflicts =
            findings(facts, table).into_iter().filter_map(|finding| Some((0, finding.rejected.found()?.clone())));
        let lost = explain::lost_sentences(facts, table, allowance(), &budget).unwrap();
        for (source, rejected) in of_conflicts.chain(lost.found.iter().map(|lost| (1, lost.rejected.clone()))) {
            assert_eq!(earley::accepts(facts, 0, &rejected.sentence, &budget), Ok(true), "{case}");
            assert_eq!(LrParser::new(table, 0).accepts(&rejected.sentence, &budget), Ok(false), "{case}");
            counts[source] += 1;
        }
    });
    assert!(counts.iter().all(|&count| count >= 20), "{counts:?}");
}

#[test]
fn a_grammar_is_called_lr1_as_its_canonical_table_says() {
    use gramlens_analysis::classes::Membership;
    let (budget, mut with_precedence) = (Budget::unlimited(), 0);
    for seed in 0..3000 {
        let text = RandomGrammar::with_precedence(seed).bison();
        let document = Document::of_text("random.y", &text);
        let facts = &document.view(Family::Lr).facts;
        // A quick effort builds no canonical table, so whatever it says was reasoned from LALR(1).
        let said = facts.lr_classes(Effort::Quick, &budget).unwrap().0[3].1;
        let truth = Membership::of(facts.lr_table(Method::Lr1, &budget).unwrap());
        let is_cut_off = said == Membership::No && truth == Membership::WithPrecedence;
        assert!(said == truth || said == Membership::NotTried || is_cut_off, "{said:?}, {truth:?}:\n{text}");
        with_precedence += usize::from(said == Membership::WithPrecedence);
    }
    assert!(with_precedence > 10, "{with_precedence}");
}
