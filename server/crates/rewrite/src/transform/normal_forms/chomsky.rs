//! Chomsky normal form: `A → B C` and `A → a`, with a start symbol that stands on no right side and may derive ε.

use gramlens_grammar::source::NameId;
use rustc_hash::FxHashMap;

use super::{LETTERS, epsilon, isolate, prepare, remove_units, remove_useless, rules, starts, step, wrap_tokens};
use crate::model::Alternative;
use crate::{Editor, RewriteResult};

pub fn chomsky(editor: &mut Editor<'_>) -> RewriteResult {
    prepare(editor)?;
    remove_useless(editor)?;
    starts(editor).into_iter().try_for_each(|start| isolate(editor, start))?;
    epsilon::remove(editor)?;
    remove_units(editor)?;
    remove_useless(editor)?;
    wrap_tokens(editor, |_, length| length > 1)?;
    let mut pairs: FxHashMap<Vec<NameId>, NameId> = FxHashMap::default();
    for rule in rules(editor) {
        step(editor, rule, "Split a long production into productions of two symbols", |editor, mut alternatives| {
            for alternative in &mut alternatives {
                while alternative.elements.len() > 2 {
                    let pair = Alternative::of(alternative.elements.split_off(alternative.elements.len() - 2));
                    let key = super::names(&pair);
                    if !pairs.contains_key(&key) {
                        let fresh = editor.fresh_peer(rule, "rest", LETTERS)?;
                        editor.set(fresh, vec![pair])?;
                        pairs.insert(key.clone(), fresh);
                    }
                    alternative.elements.push(pairs[&key].into());
                }
            }
            Ok(alternatives)
        })?;
    }
    Ok(())
}
