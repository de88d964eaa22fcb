//! An alternative that can be edited.

use gramlens_grammar::Span;
use gramlens_grammar::source::{NameId, Target};
use rustc_hash::FxHashMap;

use super::code::{Code, Value};

/// An alternative as written: the index of its rule in the source, and its own within that rule.
pub type Home = (u32, u32);

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Choice {
    pub parts: Vec<Part>,
    /// The token of its level mark.
    pub level: Option<NameId>,
    pub action: Option<Code>,
    pub annotations: Vec<Span>,
    /// Where each alternative is a rule of its own: the label of that rule's head.
    pub head_label: String,
    /// The head has the label of the first part, which must therefore stay first.
    pub pins_first: bool,
    /// Its code depends on its parts in ways that are not known, so they must stay as they are.
    pub is_sealed: bool,
    /// The alternative that it was made from, whose place and comments it gets.
    pub home: Option<Home>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    pub kind: PartKind,
    pub label: Option<Label>,
    /// Its text without the label, as long as that is still right.
    pub spelling: Option<Span>,
    pub place: Option<Place>,
}

/// Where a part was written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    pub span: Span,
    /// The end of the part before it, if only space, separators and comments stand between the two.
    pub after: Option<u32>,
}

/// The text around a part that names it, as `x=` before it or `[x]` after it.
#[derive(Clone, Debug, PartialEq)]
pub struct Label {
    pub before: String,
    pub after: String,
}

#[derive(Clone, Debug, PartialEq)]
pub enum PartKind {
    Name(NameId),
    Group(Vec<Choice>),
    Repeat {
        body: Vec<Choice>,
        min: u32,
        max: Option<u32>,
    },
    MidRule {
        tag: String,
        code: Code,
    },
    /// A rule applied to arguments, or a predicate: it is never taken apart. These names occur in it.
    Opaque(Vec<NameId>),
}

impl Label {
    pub fn has_word(&self, word: &str) -> bool {
        self.words().any(|own| own == word)
    }

    pub fn words(&self) -> impl Iterator<Item = &str> {
        let words = [&self.before, &self.after].into_iter().flat_map(|text| text.split(|c| !super::is_word(c)));
        words.filter(|word| !word.is_empty())
    }
}

impl From<PartKind> for Part {
    fn from(kind: PartKind) -> Self {
        Self { kind, label: None, spelling: None, place: None }
    }
}

impl From<NameId> for Part {
    fn from(name: NameId) -> Self {
        PartKind::Name(name).into()
    }
}

impl Part {
    pub fn repeat(body: Vec<Choice>, min: u32, max: Option<u32>) -> Self {
        PartKind::Repeat { body, min, max }.into()
    }

    pub fn name(&self) -> Option<NameId> {
        match self.kind {
            PartKind::Name(name) => Some(name),
            _ => None,
        }
    }

    /// Something else in its place, under its label.
    pub fn replaced_by(&self, kind: PartKind) -> Self {
        if kind == self.kind { self.clone() } else { Self { kind, spelling: None, ..self.clone() } }
    }

    /// The choices of a group or repetition.
    pub fn inner(&self) -> &[Choice] {
        match &self.kind {
            PartKind::Group(choices) | PartKind::Repeat { body: choices, .. } => choices,
            _ => &[],
        }
    }

    pub fn with_inner(&self, choices: Vec<Choice>) -> Self {
        match self.kind {
            PartKind::Group(_) => self.replaced_by(PartKind::Group(choices)),
            PartKind::Repeat { min, max, .. } => self.replaced_by(PartKind::Repeat { body: choices, min, max }),
            _ => self.clone(),
        }
    }

    pub fn is_mid_rule(&self) -> bool {
        matches!(self.kind, PartKind::MidRule { .. })
    }

    /// Visits every name in it.
    pub fn each_name(&self, visit: &mut impl FnMut(NameId)) {
        match &self.kind {
            PartKind::Name(name) => visit(*name),
            PartKind::Opaque(names) => names.iter().for_each(|&name| visit(name)),
            _ => self.inner().iter().for_each(|choice| choice.each_name(visit)),
        }
    }

    pub fn uses(&self, name: NameId) -> bool {
        let mut is_used = false;
        self.each_name(&mut |used| is_used |= used == name);
        is_used
    }

    /// Both match the same text and run the same code, however they are spelled.
    pub fn is_like(&self, other: &Part) -> bool {
        let have_like_choices = |one: &[Choice], other: &[Choice]| {
            one.len() == other.len() && one.iter().zip(other).all(|(one, other)| one.is_like(other))
        };
        match (&self.kind, &other.kind) {
            (PartKind::Group(one), PartKind::Group(other)) => have_like_choices(one, other),
            (PartKind::Repeat { body, min, max }, PartKind::Repeat { body: theirs, min: least, max: most }) => {
                (min, max) == (least, most) && have_like_choices(body, theirs)
            }
            (PartKind::MidRule { code, .. }, PartKind::MidRule { code: theirs, .. }) => code.is_like(theirs),
            (one, other) => one == other,
        }
    }
}

pub fn are_alike(one: &[Part], other: &[Part]) -> bool {
    one.len() == other.len() && one.iter().zip(other).all(|(one, other)| one.is_like(other))
}

impl Choice {
    pub fn of(parts: impl IntoIterator<Item = Part>) -> Self {
        Self { parts: parts.into_iter().collect(), ..Self::default() }
    }

    /// Other parts in its place, with no code.
    pub fn with_parts(&self, parts: impl IntoIterator<Item = Part>) -> Self {
        Self { home: self.home, level: self.level, ..Self::of(parts) }
    }

    pub fn first_name(&self) -> Option<NameId> {
        self.parts.first()?.name()
    }

    pub fn last_name(&self) -> Option<NameId> {
        self.parts.last()?.name()
    }

    pub fn is_like(&self, other: &Choice) -> bool {
        let same_action = match (self.working_action(), other.working_action()) {
            (Some(one), Some(other)) => one.is_like(other),
            (one, other) => one.is_none() && other.is_none(),
        };
        same_action && are_alike(&self.parts, &other.parts)
    }

    /// The final action, unless it does nothing.
    pub fn working_action(&self) -> Option<&Code> {
        self.action.as_ref().filter(|code| !code.is_blank())
    }

    /// It is only its symbols, which may be rearranged freely.
    pub fn is_bare(&self) -> bool {
        let is_bare = |part: &Part| !part.is_mid_rule() && part.inner().iter().all(Choice::is_bare);
        self.working_action().is_none()
            && !self.is_sealed
            && !self.pins_first
            && self.annotations.is_empty()
            && self.parts.iter().all(is_bare)
    }

    /// Its code or its annotations are about the alternative as a whole.
    pub fn is_indivisible(&self) -> bool {
        self.is_sealed || !self.annotations.is_empty() || self.action.as_ref().is_some_and(Code::has_own_location)
    }

    pub fn sets_result(&self) -> bool {
        !self.head_label.is_empty() || self.action.as_ref().is_some_and(Code::has_result)
    }

    /// The references of all its actions.
    pub fn values(&self) -> impl Iterator<Item = &Value> {
        let mid_rules = self.parts.iter().filter_map(|part| match &part.kind {
            PartKind::MidRule { code, .. } => Some(code),
            _ => None,
        });
        mid_rules.chain(&self.action).flat_map(Code::values)
    }

    pub fn codes_mut(&mut self) -> impl Iterator<Item = &mut Code> {
        let mid_rules = self.parts.iter_mut().filter_map(|part| match &mut part.kind {
            PartKind::MidRule { code, .. } => Some(code),
            _ => None,
        });
        mid_rules.chain(&mut self.action)
    }

    /// Some action refers to the part at this index.
    pub fn refers_to(&self, index: usize) -> bool {
        self.pins_first && index == 0 || self.values().any(|value| value.target == Target::Item(index as i32 + 1))
    }

    /// Gives each reference to a part its new number.
    pub fn renumber(&mut self, new: impl Fn(i32) -> i32) {
        self.codes_mut().for_each(|code| code.renumber(&new));
    }

    /// The part that an action refers to as `$number`.
    pub fn part_numbered(&self, number: i32) -> Option<&Part> {
        self.parts.get(usize::try_from(number - 1).ok()?)
    }

    /// Takes out a part that no action refers to, and renumbers the references to those after it.
    pub fn remove_part(&mut self, index: usize) {
        self.parts.remove(index);
        self.renumber(|number| if number > index as i32 + 1 { number - 1 } else { number });
    }

    /// Visits every name in it.
    pub fn each_name(&self, visit: &mut impl FnMut(NameId)) {
        self.parts.iter().for_each(|part| part.each_name(visit));
    }

    pub fn uses(&self, name: NameId) -> bool {
        self.parts.iter().any(|part| part.uses(name))
    }

    /// What it counts as against the limit on growth, in symbols.
    pub fn size(&self) -> usize {
        const BYTES_OF_CODE_PER_SYMBOL: usize = 64;
        let code = |code: &Code| code.len() / BYTES_OF_CODE_PER_SYMBOL;
        let part = |part: &Part| match &part.kind {
            PartKind::MidRule { code: own, .. } => 1 + code(own),
            _ => 1 + size(part.inner()),
        };
        1 + self.action.as_ref().map_or(0, code) + self.parts.iter().map(part).sum::<usize>()
    }
}

/// The parts that match any one of some bare choices, with an option or a group where there are several.
pub fn as_parts(choices: Vec<Choice>) -> Vec<Part> {
    let count = choices.len();
    let mut filled: Vec<Choice> = choices.into_iter().filter(|choice| !choice.parts.is_empty()).collect();
    match filled.len() {
        0 => Vec::new(),
        fewer if fewer < count => vec![Part::repeat(filled, 0, Some(1))],
        1 => filled.remove(0).parts,
        _ => vec![PartKind::Group(filled).into()],
    }
}

pub fn size(choices: &[Choice]) -> usize {
    choices.iter().map(Choice::size).sum()
}

/// Keeps the first of those that are alike.
pub fn without_repeats(choices: Vec<Choice>) -> Vec<Choice> {
    let mut by_names: FxHashMap<Vec<NameId>, Vec<usize>> = FxHashMap::default();
    let mut kept: Vec<Choice> = Vec::new();
    for choice in choices {
        let mut names = Vec::new();
        choice.each_name(&mut |name| names.push(name));
        let rivals = by_names.entry(names).or_default();
        if !rivals.iter().any(|&rival| kept[rival].is_like(&choice)) {
            rivals.push(kept.len());
            kept.push(choice);
        }
    }
    kept
}
