//! Telling the conflicts of an edited grammar from those that it had, when states and productions have other numbers.

use gramlens_analysis::explain::{Choice, ConflictPair, Group};
use gramlens_grammar::{Family, Grammar, Symbol};
use gramlens_ide::{Document, hash};
use rustc_hash::{FxHashMap, FxHashSet};

/// For a name of one version of a grammar, the name that it goes by in another: for a rule that a fix adds, that of
/// the written rule that it came out of.
pub type Ancestors = FxHashMap<String, String>;

pub fn lasting_name<'a>(grammar: &'a Grammar, symbol: Symbol, ancestors: &'a Ancestors) -> &'a str {
    let name = gramlens_ide::lasting_name(grammar, symbol);
    ancestors.get(name).map_or(name, String::as_str)
}

/// What a conflict is known by: its token with the heads that it reduces to, and the same with the whole productions.
fn marks(grammar: &Grammar, conflict: &ConflictPair, ancestors: &Ancestors) -> (u64, u64) {
    let name = |symbol| lasting_name(grammar, symbol, ancestors);
    let mut heads: Vec<&str> = conflict.reductions().map(|production| name(grammar.lhs(production))).collect();
    let body = |production| grammar.rhs(production).iter().fold(0, |so_far, &symbol| hash((so_far, name(symbol))));
    let mut bodies: Vec<u64> = conflict.reductions().map(body).collect();
    heads.sort_unstable();
    bodies.sort_unstable();
    let rough = hash((name(conflict.token), conflict.choices[0] == Choice::Shift, heads));
    (rough, hash((rough, bodies)))
}

/// The conflicts that may stay: all but those of the group that is being fixed.
pub struct KnownConflicts {
    /// These may even multiply, as they do when an edit makes more states that hold their items.
    exact: FxHashSet<u64>,
    /// How many there are of each rough mark, for productions that the edit changes.
    rough: FxHashMap<u64, usize>,
}

impl KnownConflicts {
    pub fn new(grammar: &Grammar, groups: &[Group], fixed: Option<&Group>) -> Self {
        let none = Ancestors::default();
        let mut known = Self { exact: FxHashSet::default(), rough: FxHashMap::default() };
        for conflict in groups.iter().filter(|&group| Some(group) != fixed).flat_map(|group| &group.conflicts) {
            let (rough, exact) = marks(grammar, conflict, &none);
            *known.rough.entry(rough).or_default() += 1;
            known.exact.insert(exact);
        }
        for conflict in fixed.iter().flat_map(|group| &group.conflicts) {
            known.exact.remove(&marks(grammar, conflict, &none).1);
        }
        known
    }

    /// A group of the edited grammar with a conflict that is new, or that should be gone.
    pub fn first_unknown<'g>(
        &self,
        grammar: &Grammar,
        groups: &'g [Group],
        ancestors: &Ancestors,
    ) -> Option<&'g Group> {
        let mut left = self.rough.clone();
        let mut is_known = |conflict: &ConflictPair| {
            let (rough, exact) = marks(grammar, conflict, ancestors);
            match left.get_mut(&rough) {
                Some(count) if *count > 0 => {
                    *count -= 1;
                    true
                }
                _ => self.exact.contains(&exact),
            }
        };
        groups.iter().find(|group| !group.conflicts.iter().all(&mut is_known))
    }
}

/// The LL(1) cells with several productions, each as the written rule and the token. Left recursion has no token.
pub fn contested_cells<'a>(document: &'a Document, ancestors: &'a Ancestors) -> FxHashSet<(&'a str, Option<&'a str>)> {
    let (source, view) = (&document.source, document.view(Family::Ll));
    let (grammar, mut cells) = (view.grammar(), FxHashSet::default());
    for head in grammar.nonterminals() {
        let rule = grammar.productions_of(head).first().and_then(|&first| view.origins.production(first).rule);
        let Some(rule) = rule.map(|index| &*source.name(source.rules[index as usize].name).text) else { continue };
        let rule = ancestors.get(rule).map_or(rule, String::as_str);
        cells.extend(
            view.facts.ll_table().contested(grammar, head).iter().map(|token| (rule, Some(grammar.name(token)))),
        );
        cells.extend(view.facts.left_recursion().is_recursive(head).then_some((rule, None)));
    }
    cells
}
