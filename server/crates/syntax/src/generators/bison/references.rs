//! `$$`, `$2`, `$name` and their like in actions: where they stand and what they mean.

use gramlens_grammar::source::{Action, Alternative, Expr, ExprKind, NameId, Reference, Role, Rule, Target};
use gramlens_grammar::{Code, Severity, Span};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::lexer::NAME;
use crate::generators::builder::Builder;
use crate::generators::cursor::{Cursor, DIGITS, WORD};
use crate::text::is_space;

/// The references that begin at these offsets. Those by name have no target yet.
/// With `has_offsets`, Lrama's `$:1` is one too. It is no value, and so counts as a location.
pub(super) fn find(text: &str, sigils: &[u32], has_offsets: bool) -> Vec<Reference> {
    let mut references = Vec::with_capacity(sigils.len());
    let mut end = 0;
    for sigil in sigils.iter().map(|&sigil| sigil as usize) {
        if sigil >= end
            && let Some(reference) =
                short_reference(text.as_bytes(), sigil).or_else(|| reference(text, sigil, has_offsets))
        {
            end = reference.span.end as usize;
            references.push(reference);
        }
    }
    references
}

/// Nearly all references are `$$` or have one digit.
fn short_reference(bytes: &[u8], start: usize) -> Option<Reference> {
    let (sigil, target) = match *bytes[start..].first_chunk()? {
        [sigil, b'$', _] => (sigil, Target::Result),
        [sigil, digit @ b'0'..=b'9', next] if !next.is_ascii_digit() => (sigil, Target::Item(i32::from(digit - b'0'))),
        _ => return None,
    };
    let (span, key) = (Span::new(start, start + 2), Span::new(start + 1, start + 2));
    Some(Reference { span, key, target, by_name: false, is_location: sigil == b'@' })
}

#[inline(never)]
fn reference(text: &str, start: usize, has_offsets: bool) -> Option<Reference> {
    let mut cursor = Cursor::new(text);
    cursor.at = start + 1;
    let is_location = text[start..].starts_with('@') || has_offsets && cursor.eat(":");
    if !is_location && cursor.peek(0) == b'<' && !cursor.skip_angle_brackets() {
        return None;
    }
    let is_bracketed = cursor.eat("[");
    let key_start = cursor.at;
    let target = match (cursor.peek(0), cursor.peek(1)) {
        (b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'.', _) if is_bracketed => {
            cursor.skip(&NAME);
            Target::Unknown
        }
        _ if is_bracketed => return None,
        (b'a'..=b'z' | b'A'..=b'Z' | b'_', _) => {
            cursor.skip(&WORD);
            Target::Unknown
        }
        (b'0'..=b'9', _) | (b'-', b'0'..=b'9') => {
            cursor.eat("-");
            cursor.skip(&DIGITS);
            Target::Item(cursor.text[key_start..cursor.at].parse().unwrap_or(i32::MAX))
        }
        _ => cursor.eat("$").then_some(Target::Result)?,
    };
    let key = cursor.since(key_start);
    let by_name = target == Target::Unknown;
    (!is_bracketed || cursor.eat("]")).then(|| Reference {
        span: cursor.since(start),
        key,
        target,
        by_name,
        is_location,
    })
}

#[derive(Clone, Copy, Default)]
pub(super) struct Lookup {
    /// A label does not hide its symbol's name, every action sees all names, and `@n` may be out of range.
    pub as_lrama: bool,
    pub is_quiet: bool,
}

/// Gives each reference of an alternative its target, reports those with none, and names the mid-rule symbols.
pub(super) fn resolve(out: &mut Builder<'_>, rule: &Rule, alternative: &mut Alternative, lookup: Lookup) {
    let length = alternative.items.len() as i32;
    let is_sound = |it: &Reference| it.target == Target::Result || matches!(it.target, Target::Item(n) if n <= length);
    if alternative.items.iter().all(|item| item.as_name().is_some())
        && alternative.action.as_ref().is_none_or(|action| action.references.iter().all(is_sound))
    {
        return;
    }
    let has_names = actions(alternative).any(|(_, action)| action.references.iter().any(|it| it.by_name));
    let lookup = Lookup { is_quiet: lookup.is_quiet || alternative.broken, ..lookup };
    let mut scope = Scope { out, places: FxHashMap::default(), length: alternative.items.len(), lookup };
    if has_names {
        scope.name_places(rule, alternative);
    }
    for (index, item) in alternative.items.iter_mut().enumerate() {
        if let ExprKind::MidRule { action, .. } = &mut item.kind {
            scope.resolve(action, index);
        }
    }
    if let Some(action) = &mut alternative.action {
        scope.resolve(action, scope.length);
    }
    rename_valued_mid_rules(out, alternative);
}

/// Each action with the number of items before it.
pub(super) fn actions(alternative: &Alternative) -> impl Iterator<Item = (usize, &Action)> {
    let mid_rules = alternative.items.iter().enumerate().filter_map(|(index, item)| match &item.kind {
        ExprKind::MidRule { action, .. } => Some((index, &**action)),
        _ => None,
    });
    mid_rules.chain(alternative.action.iter().map(|action| (alternative.items.len(), action)))
}

/// Bison calls a mid-rule symbol `@1` instead of `$@1` if its value is set or used.
fn rename_valued_mid_rules(out: &mut Builder<'_>, alternative: &Alternative) {
    for (before, action) in actions(alternative) {
        for reference in action.references.iter().filter(|reference| !reference.is_location) {
            let index = match reference.target {
                Target::Result => before,
                Target::Item(number @ 1..) => number as usize - 1,
                _ => continue,
            };
            if let Some(Expr { kind: ExprKind::MidRule { name, .. }, .. }) = alternative.items.get(index) {
                let name = out.name(*name);
                name.text = name.text.trim_start_matches('$').into();
            }
        }
    }
}

/// For the text of an item: the name that it goes by, and a label that lies within it, before Lrama's `<type>`.
fn name_and_label<'t>(text: &'t str, kind: &ExprKind) -> (&'t str, Option<&'t str>) {
    let untyped = text.strip_suffix('>').and_then(|it| it.rsplit_once('<')).map_or(text, |it| it.0.trim_end());
    let (bare, label) = untyped.strip_suffix(']').and_then(|it| it.rsplit_once('[')).unzip();
    let name = match (kind, bare.unwrap_or(untyped).trim_end().chars().next_back()) {
        (ExprKind::Call { .. }, Some('?')) => "option",
        (ExprKind::Call { .. }, Some('*')) => "list",
        (ExprKind::Call { .. }, Some('+')) => "nonempty_list",
        (ExprKind::Call { .. }, _) => &text[..NAME.run_end(text.as_bytes(), 0)],
        _ => text,
    };
    (name, label)
}

/// Something that a name can refer to.
#[derive(Clone, Copy)]
struct Place {
    /// The item's number; 0 for the head.
    number: usize,
    /// The symbol, if the name is its own and not a label.
    symbol: Option<NameId>,
}

struct Scope<'a, 't> {
    out: &'a mut Builder<'t>,
    /// For each name, in the order of their numbers.
    places: FxHashMap<&'t str, SmallVec<[Place; 2]>>,
    length: usize,
    lookup: Lookup,
}

impl Scope<'_, '_> {
    fn name_places(&mut self, rule: &Rule, alternative: &Alternative) {
        let after_head = self.out.slice(Span { start: rule.head.end, end: rule.arrow.start });
        let head_label = after_head.trim_start_matches(is_space).strip_prefix('[').and_then(|it| it.split(']').next());
        let text = self.out.text;
        let items = alternative.items.iter().map(|item| {
            let (name, label) = name_and_label(&text[item.span.range()], &item.kind);
            (name, item.as_name(), item.label.map(|it| &text[it.range()]).or(label))
        });
        let head = (&text[rule.head.range()], Some(rule.name), head_label);
        for (number, (name, symbol, label)) in [head].into_iter().chain(items).enumerate() {
            let label = label.map(|label| label.trim_matches(['[', ']']).trim_matches(is_space));
            if label.is_none() || self.lookup.as_lrama && label != Some(name) {
                self.places.entry(name).or_default().push(Place { number, symbol });
            }
            if let Some(label) = label {
                self.places.entry(label).or_default().push(Place { number, symbol: None });
            }
        }
    }

    /// `before` is the number of items before the action.
    fn resolve(&mut self, action: &mut Action, before: usize) {
        for reference in &mut action.references {
            let outcome = match reference.target {
                Target::Item(_)
                    if reference.is_location
                        && self.lookup.as_lrama
                        && self.out.slice(reference.span).starts_with('@') =>
                {
                    continue;
                }
                Target::Item(number) if number > before as i32 => Err(self.too_far(before)),
                Target::Unknown => self.look_up(reference.key, before),
                _ => continue,
            };
            reference.target = outcome.unwrap_or_else(|reason| {
                if !self.lookup.is_quiet {
                    let message = format!("`{}` {reason}", self.out.excerpt(reference.span));
                    self.out.report(Code::BadReference, Severity::Error, reference.span, message);
                }
                Target::Unknown
            });
        }
    }

    fn too_far(&self, before: usize) -> String {
        let symbols = match before {
            0 => "no symbols".to_owned(),
            1 => "only 1 symbol".to_owned(),
            _ => format!("only {before} symbols"),
        };
        let place = if before < self.length { " before this action" } else { "" };
        format!("is out of range: the alternative has {symbols}{place}")
    }

    fn look_up(&mut self, key: Span, before: usize) -> Result<Target, String> {
        let name = self.out.slice(key);
        let Some(places) = self.places.get(name) else { return Err(self.unknown(name)) };
        // A mid-rule action sees the items before it and itself, but not the head.
        let (is_mid_rule, sees_all) = (before < self.length, self.lookup.as_lrama);
        let mut visible =
            places.iter().filter(|place| sees_all || !is_mid_rule || place.number > 0).take_while(|place| {
                sees_all || place.number <= before || place.number == before + 1 && place.symbol.is_none()
            });
        let spell = |place: &Place| if place.number == 0 { "$$".to_owned() } else { format!("${}", place.number) };
        match (visible.next().copied(), visible.next()) {
            (Some(Place { number, symbol }), None) if number <= before || !sees_all => {
                if let Some(symbol) = symbol {
                    self.out.mention(symbol, key, Role::Code);
                }
                Ok(if number == 0 || number > before { Target::Result } else { Target::Item(number as i32) })
            }
            (Some(first), Some(second)) => Err(format!(
                "is ambiguous: it could be `{}` or `{}`\n\
                 help: use the number, or give one symbol a label, as in `{name}[left]`",
                spell(&first),
                spell(second)
            )),
            _ => Err("cannot be used here: a mid-rule action sees only the symbols before it".to_owned()),
        }
    }

    fn unknown(&self, name: &str) -> String {
        const SEARCHED: usize = 50;
        let is_longer = |known: &str| known.strip_prefix(name).is_some_and(|rest| rest.starts_with(['.', '-']));
        let known = || self.places.keys().take(SEARCHED).filter(|known| known.len() < SEARCHED);
        if let Some(longer) = known().filter(|known| is_longer(known)).min() {
            format!(
                "is not a symbol of this alternative\n\
                 help: a name with a dot or dash needs brackets: write `$[{longer}]`"
            )
        } else if let Some(near) =
            known().filter(|known| name.len() > 2 && strsim::osa_distance(name, known) <= 1).min()
        {
            format!("is not a symbol of this alternative\nhelp: did you mean `{near}`?")
        } else if self.lookup.as_lrama {
            "is not a symbol of this alternative".to_owned()
        } else {
            "is not a symbol of this alternative\nnote: a symbol with a `[label]` can be named only by that label"
                .to_owned()
        }
    }
}
