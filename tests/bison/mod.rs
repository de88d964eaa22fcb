//! Seeded random grammars with random precedence, against real Bison and a naive reference.

mod reference;

use gramlens_analysis::lr::{Action, LrTable, State};
use gramlens_analysis::{Budget, Facts};
use gramlens_grammar::{Family, Method, Symbol};
use gramlens_ide::Document;

use crate::support::bison::{self, Figures};
use crate::support::random::{Part, RandomGrammar};

/// `GRAMLENS_RANDOM_GRAMMARS=10000` makes a long run.
fn seeds() -> std::ops::Range<u64> {
    0..crate::support::random::grammar_count(300)
}

fn table(facts: &Facts, method: Method) -> &LrTable {
    facts.lr_table(method, &Budget::unlimited()).unwrap()
}

fn figures(table: &LrTable) -> Figures {
    Figures {
        states: table.state_count(),
        shift_reduce: table.shift_reduce_count(),
        reduce_reduce: table.reduce_reduce_count(),
    }
}

/// The stack after the token is shifted; `None` if it is refused, also by reducing without end.
fn shifted(table: &LrTable, stack: &[State], token: Symbol) -> Option<Vec<State>> {
    let mut stack = stack.to_vec();
    for _ in 0..200 {
        match table.action(*stack.last()?, token)? {
            Action::Accept => return Some(stack),
            Action::Shift(next) => return Some([stack, vec![next]].concat()),
            Action::Reduce(production) => {
                stack.truncate(stack.len() - table.grammar().rhs(production).len());
                stack.push(table.goto(*stack.last()?, table.grammar().lhs(production))?);
            }
        }
    }
    None
}

/// Both parsers take and refuse the same prefixes and sentences, of up to `depth` more tokens.
fn act_alike(tables: [&LrTable; 2], stacks: [&[State]; 2], depth: usize) -> bool {
    tables[0].grammar().terminals().all(|token| match [0, 1].map(|side| shifted(tables[side], stacks[side], token)) {
        [Some(one), Some(other)] => token == Symbol::END || depth == 0 || act_alike(tables, [&one, &other], depth - 1),
        [one, other] => one.is_none() && other.is_none(),
    })
}

fn without_useless_rules(mut grammar: RandomGrammar) -> RandomGrammar {
    let (mut productive, mut reachable) = (vec![false; grammar.rules], vec![false; grammar.rules]);
    let rules = |body: &[Part]| {
        body.iter().filter_map(|part| if let Part::Rule(rule) = part { Some(*rule) } else { None }).collect::<Vec<_>>()
    };
    for one in std::iter::repeat_n(&grammar.productions, grammar.rules).flatten() {
        productive[one.head] |= rules(&one.body).iter().all(|&rule| productive[rule]);
    }
    grammar.productions.retain(|one| rules(&one.body).iter().all(|&rule| productive[rule]));
    reachable[0] = true;
    for one in std::iter::repeat_n(&grammar.productions, grammar.rules).flatten() {
        rules(&one.body).into_iter().for_each(|rule| reachable[rule] |= reachable[one.head]);
    }
    grammar.productions.retain(|one| reachable[one.head]);
    grammar
}

#[test]
fn random_grammars_have_bisons_figures() {
    let (mut compared, mut other_ielr_figures, mut faults) = (0, 0, Vec::new());
    for seed in seeds() {
        let random = RandomGrammar::with_precedence(seed);
        let text = random.bison();
        let document = Document::of_text("random.y", &text);
        let facts = &document.view(Family::Lr).facts;
        let Ok(lalr) = bison::figures(&text, None) else {
            assert!(!facts.grammar.is_productive(facts.grammar.starts()[0]), "Bison refuses seed {seed}:\n{text}");
            continue;
        };
        compared += 1;
        // With useless rules in the file, Bison 3.8.2 gets the lookaheads of these two methods wrong, or crashes.
        let reduced = without_useless_rules(random).bison();
        let [canonical, ielr] = ["canonical-lr", "ielr"].map(|name| bison::figures(&reduced, Some(name)).unwrap());
        let ours = [Method::Lalr, Method::Lr1, Method::Ielr].map(|method| figures(table(facts, method)));
        let is_clean = |figures: Figures| figures.shift_reduce + figures.reduce_reduce == 0;
        let tables = [Method::Ielr, Method::Lr1].map(|method| table(facts, method));
        let is_canonical = act_alike(tables, [&[State::START]; 2], 5);
        if ours[..2] != [lalr, canonical] || is_clean(ielr) != is_clean(ours[2]) || !is_canonical {
            faults.push(format!(
                "seed {seed}, {is_canonical}:\n{text}ours {ours:?}\nBison {:?}",
                (lalr, canonical, ielr)
            ));
        }
        other_ielr_figures += usize::from(ielr != ours[2]);
    }
    println!("{compared} grammars compared; {other_ielr_figures} have other IELR figures than Bison's");
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults[..faults.len().min(5)].join("\n\n"));
    assert!(compared * 10 > seeds().end * 8);
}

#[test]
fn ielr_splits_where_precedence_makes_merging_harmful() {
    // After `a`, only the second `x` may be shifted: LALR(1) reduces in both places, and loses `b a a b`.
    let text = "%token b\n%left a\n%%\ns: a x a | b x b ;\nx: a | a a ;\n";
    let document = Document::of_text("harmful.y", text);
    let [lalr, ielr, lr1] =
        [Method::Lalr, Method::Ielr, Method::Lr1].map(|m| table(&document.view(Family::Lr).facts, m));
    assert_eq!(Ok(figures(ielr)), bison::figures(text, Some("ielr")));
    assert!(act_alike([ielr, lr1], [&[State::START]; 2], 5));
    assert!(!act_alike([lalr, lr1], [&[State::START]; 2], 5));
}
