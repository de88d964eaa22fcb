//! Which name of the old version is which of the new one, also where it was renamed.

use std::cmp::Reverse;
use std::hash::{Hash, Hasher};

use gramlens_grammar::Source;
use gramlens_grammar::source::{Alternative, Expr, ExprKind, NameId, NameKind, Rule, TokenForm};
use gramlens_ide::hash;
use rustc_hash::{FxHashMap, FxHasher};

use crate::check::Ancestors;

/// The names of both versions are numbered together: first the new one's, then those that only the old one has.
pub struct Names {
    /// By old name.
    shared: Vec<NameId>,
    /// The old names that have the numbers after the new ones.
    pub gone: Vec<NameId>,
    /// By new name.
    pub earlier: Vec<Option<NameId>>,
    pub renamed: Ancestors,
}

/// Hashes the form of an item. `name` hashes each name in it.
pub fn hash_item(item: &Expr, state: &mut FxHasher, name: &mut impl FnMut(NameId, &mut FxHasher)) {
    std::mem::discriminant(&item.kind).hash(state);
    match &item.kind {
        ExprKind::Name(id) => name(*id, state),
        ExprKind::Group(choices) => {
            for choice in choices {
                symbols(choice).for_each(|item| hash_item(item, state, name));
                choice.precedence_mark.inspect(|mark| name(mark.token, state));
                state.write_u8(b'|');
            }
        }
        ExprKind::Repeat { body, min, max } => {
            (min, max).hash(state);
            hash_item(body, state, name);
        }
        ExprKind::Annotated { metadata, body } => {
            metadata.meaning().hash(state);
            hash_item(body, state, name);
        }
        ExprKind::Call { callee, arguments } => {
            name(*callee, state);
            arguments.iter().for_each(|argument| hash_item(argument, state, name));
        }
        ExprKind::MidRule { .. } | ExprKind::Inert => {}
    }
}

/// The items that a parser sees.
pub fn symbols(alternative: &Alternative) -> impl DoubleEndedIterator<Item = &Expr> + Clone {
    alternative.items.iter().filter(|item| !matches!(item.kind, ExprKind::Inert))
}

/// One version, as far as the matching of names needs it.
struct Side<'a> {
    source: &'a Source,
    /// By name: its first rule.
    rules: Vec<Option<&'a Rule>>,
    /// By name: it is one that the author chose, for a symbol.
    is_lasting: Vec<bool>,
}

impl<'a> Side<'a> {
    fn new(source: &'a Source) -> Self {
        let mut rules = vec![None; source.names.len()];
        source.rules.iter().rev().for_each(|rule| rules[rule.name.index()] = Some(rule));
        let is_symbol = |kind| !matches!(kind, NameKind::Parameter | NameKind::Auxiliary);
        let mut is_lasting: Vec<bool> = source.names.iter().map(|name| is_symbol(name.kind)).collect();
        for rule in &source.rules {
            rule.walk(&mut |item| {
                if let ExprKind::MidRule { name, .. } = item.kind {
                    is_lasting[name.index()] = false;
                }
            });
        }
        Self { source, rules, is_lasting }
    }

    fn parameters(&self, name: NameId) -> &'a [NameId] {
        self.rules[name.index()].map_or(&[], |rule| &rule.parameters)
    }

    fn lasting(&self) -> impl Iterator<Item = ((&'a str, usize), NameId)> {
        let lasting = self.source.name_ids().filter(|id| self.is_lasting[id.index()]);
        lasting.map(|id| ((&*self.source.name(id).text, self.parameters(id).len()), id))
    }

    /// The names that have no partner yet, by the form of the alternative or the level that holds them.
    fn unmatched(&self, partner: impl Fn(NameId) -> Option<NameId>) -> FxHashMap<u64, Vec<NameId>> {
        let mut by_form: FxHashMap<u64, Vec<NameId>> = FxHashMap::default();
        for (rule, alternative) in
            self.source.rules.iter().flat_map(|it| it.alternatives.iter().map(move |one| (it, one)))
        {
            let (mut state, mut blanks) = (FxHasher::default(), Vec::new());
            let mut name = |id: NameId, state: &mut FxHasher| {
                let known = partner(id);
                blanks.extend((known.is_none() && self.is_lasting[id.index()]).then_some(id));
                (known, self.source.name(id).kind == NameKind::Nonterminal, self.is_lasting[id.index()]).hash(state);
            };
            name(rule.name, &mut state);
            symbols(alternative).for_each(|item| hash_item(item, &mut state, &mut name));
            alternative.precedence_mark.inspect(|mark| name(mark.token, &mut state));
            if !blanks.is_empty() {
                by_form.entry(state.finish()).or_default().extend(blanks);
            }
        }
        // A token that is made up for `%prec` may stand nowhere else.
        for (_, id) in self.lasting().filter(|&(_, id)| partner(id).is_none()) {
            self.source.name(id).precedence.inspect(|level| by_form.entry(hash(level)).or_default().push(id));
        }
        by_form
    }
}

impl Names {
    pub fn new(old: &Source, new: &Source) -> Self {
        let [old, new] = [old, new].map(Side::new);
        let by_text: FxHashMap<_, NameId> = new.lasting().collect();
        let (mut later, mut earlier) = (vec![None; old.source.names.len()], vec![None; new.source.names.len()]);
        for (was, is) in old.lasting().filter_map(|(key, was)| Some((was, *by_text.get(&key)?))) {
            (later[was.index()], earlier[is.index()]) = (Some(is), Some(was));
        }
        let mut renamed = Ancestors::default();
        for (was, is) in likely_renames(&old, &new, &later, &earlier) {
            if later[was.index()].is_none() && earlier[is.index()].is_none() {
                (later[was.index()], earlier[is.index()]) = (Some(is), Some(was));
                renamed.insert(old.source.name(was).text.to_string(), new.source.name(is).text.to_string());
            }
        }
        for rule in old.source.rules.iter().filter(|rule| !rule.parameters.is_empty()) {
            let parameters = later[rule.name.index()].map_or(&[][..], |name| new.parameters(name));
            rule.parameters.iter().zip(parameters).for_each(|(was, &is)| later[was.index()] = Some(is));
        }
        let mut gone = Vec::new();
        let number = |was: NameId| {
            later[was.index()].unwrap_or_else(|| {
                gone.push(was);
                NameId::new(earlier.len() + gone.len() - 1)
            })
        };
        Self { shared: old.source.name_ids().map(number).collect(), gone, earlier, renamed }
    }

    pub fn of_old(&self, name: NameId) -> NameId {
        self.shared[name.index()]
    }

    /// `None` if the new version lacks it.
    pub fn later(&self, old: NameId) -> Option<NameId> {
        Some(self.of_old(old)).filter(|name| name.index() < self.earlier.len())
    }
}

/// Pairs of a name that is gone and a new one that stands in at least half of its places, the likeliest first.
fn likely_renames(
    old: &Side<'_>,
    new: &Side<'_>,
    later: &[Option<NameId>],
    earlier: &[Option<NameId>],
) -> Vec<(NameId, NameId)> {
    if old.lasting().all(|(_, id)| later[id.index()].is_some()) {
        return Vec::new();
    }
    let forms = [old.unmatched(|id| later[id.index()]), new.unmatched(|id| earlier[id.index()].and(Some(id)))];
    let places = forms.each_ref().map(|by_form| {
        let mut places: FxHashMap<NameId, usize> = FxHashMap::default();
        by_form.values().flatten().for_each(|&name| *places.entry(name).or_default() += 1);
        places
    });
    let mut shared: FxHashMap<(NameId, NameId), usize> = FxHashMap::default();
    for (form, was) in &forms[0] {
        let pairs = was.iter().zip(forms[1].get(form).into_iter().flatten());
        pairs.for_each(|(&was, &is)| *shared.entry((was, is)).or_default() += 1);
    }
    let is_likely = |&((was, is), count): &((NameId, NameId), usize)| {
        let names = [old.source.name(was), new.source.name(is)];
        let (before, after) = (places[0][&was], places[1][&is]);
        // A rule may well be edited as it is renamed.
        let all = if names[0].kind == NameKind::Nonterminal { before.min(after) } else { before.max(after) };
        2 * count >= all
            && old.parameters(was).len() == new.parameters(is).len()
            && names.iter().any(|name| name.form == TokenForm::Named)
    };
    let mut pairs: Vec<_> = shared.into_iter().filter(is_likely).collect();
    pairs.sort_unstable_by_key(|&(pair, count)| (Reverse(count), pair));
    pairs.into_iter().map(|(pair, _)| pair).collect()
}
