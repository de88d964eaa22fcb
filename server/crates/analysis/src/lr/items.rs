//! The whole item set of one state, worked out when somebody looks at it.

use gramlens_grammar::{Grammar, Item, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Sets, TokenRows, TokenSet, Tokens, digraph};

/// The kernel, and then, going down the list, the productions of each nonterminal after a dot.
pub(super) fn closure(grammar: &Grammar, kernel: &[Item]) -> Vec<Item> {
    let mut items = kernel.to_vec();
    let mut added = FxHashSet::default();
    let mut next = 0;
    while let Some(&item) = items.get(next) {
        if let Some(head) = grammar.next_symbol(item).filter(|&s| !grammar.is_terminal(s) && added.insert(s)) {
            items.extend(grammar.productions_of(head).iter().map(|&production| grammar.item(production, 0)));
        }
        next += 1;
    }
    items
}

/// The lookaheads of each of `items`, given those of the first ones, which are the kernel.
pub(super) fn lookaheads(grammar: &Grammar, sets: &Sets, items: &[Item], kernel: &[Tokens<'_>]) -> Vec<TokenSet> {
    let head = |item: Item| grammar.head_of(item);
    let mut rows: FxHashMap<Symbol, usize> = FxHashMap::default();
    for &item in &items[kernel.len()..] {
        let next = rows.len();
        rows.entry(head(item)).or_insert(next);
    }
    let mut follows = TokenRows::new(grammar, rows.len());
    let mut includes = Vec::new();
    for (position, &item) in items.iter().enumerate() {
        let Some(&row) = grammar.next_symbol(item).and_then(|symbol| rows.get(&symbol)) else { continue };
        sets.leading(grammar.after_dot(item.advanced())).iter().for_each(|&next| follows.add(row, sets.first(next)));
        match kernel.get(position) {
            _ if !sets.is_rest_nullable(item.advanced()) => {}
            Some(&inherited) => follows.add(row, inherited),
            None => includes.push((row as u32, rows[&head(item)] as u32)),
        }
    }
    digraph::close(&digraph::graph(rows.len(), &includes), &mut follows);
    let added = items[kernel.len()..].iter().map(|&item| follows.row(rows[&head(item)]));
    kernel.iter().copied().chain(added).map(Tokens::to_set).collect()
}
