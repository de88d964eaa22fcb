//! An alternative that can be edited.

use gramlens_grammar::Span;
use gramlens_grammar::source::{NameId, Target};
use rustc_hash::FxHashMap;

use super::code::{Code, Value};

pub const BYTES_OF_CODE_PER_SYMBOL: usize = 64;

/// An alternative as written: the index of its rule in the source, and its own within that rule.
pub type Origin = (u32, u32);

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Alternative {
    pub elements: Vec<Element>,
    /// The token of its precedence mark.
    pub precedence_mark: Option<NameId>,
    pub action: Option<Code>,
    pub annotations: Vec<Span>,
    /// Where each alternative is a rule of its own: the label of that rule's head.
    pub head_label: String,
    /// The head has the label of the first element, which must therefore stay first.
    pub pins_first: bool,
    /// Its code depends on its elements in ways that are not known, so they must stay as they are.
    pub is_sealed: bool,
    /// The written alternative that it was made from, whose place and comments it gets.
    pub origin: Option<Origin>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Element {
    pub kind: ElementKind,
    pub label: Option<Label>,
    /// Its text without the label, as long as that is still right.
    pub spelling: Option<Span>,
    pub place: Option<Place>,
}

/// Where an element was written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    pub span: Span,
    /// The end of the element before it, if only space, separators and comments stand between the two.
    pub after: Option<u32>,
}

/// The text around an element that names it, as `x=` before it or `[x]` after it.
#[derive(Clone, Debug, PartialEq)]
pub struct Label {
    pub before: String,
    pub after: String,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ElementKind {
    Name(NameId),
    Group(Vec<Alternative>),
    Repeat {
        body: Vec<Alternative>,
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

impl From<ElementKind> for Element {
    fn from(kind: ElementKind) -> Self {
        Self { kind, label: None, spelling: None, place: None }
    }
}

impl From<NameId> for Element {
    fn from(name: NameId) -> Self {
        ElementKind::Name(name).into()
    }
}

impl Element {
    pub fn repeat(body: Vec<Alternative>, min: u32, max: Option<u32>) -> Self {
        ElementKind::Repeat { body, min, max }.into()
    }

    pub fn name(&self) -> Option<NameId> {
        match self.kind {
            ElementKind::Name(name) => Some(name),
            _ => None,
        }
    }

    /// Something else in its place, under its label.
    pub fn replaced_by(&self, kind: ElementKind) -> Self {
        if kind == self.kind { self.clone() } else { Self { kind, spelling: None, ..self.clone() } }
    }

    /// The alternatives of a group or repetition.
    pub fn inner(&self) -> &[Alternative] {
        match &self.kind {
            ElementKind::Group(alternatives) | ElementKind::Repeat { body: alternatives, .. } => alternatives,
            _ => &[],
        }
    }

    pub fn with_inner(&self, alternatives: Vec<Alternative>) -> Self {
        match self.kind {
            ElementKind::Group(_) => self.replaced_by(ElementKind::Group(alternatives)),
            ElementKind::Repeat { min, max, .. } => {
                self.replaced_by(ElementKind::Repeat { body: alternatives, min, max })
            }
            _ => self.clone(),
        }
    }

    pub fn is_mid_rule(&self) -> bool {
        matches!(self.kind, ElementKind::MidRule { .. })
    }

    /// Visits every name in it.
    pub fn each_name(&self, visit: &mut impl FnMut(NameId)) {
        match &self.kind {
            ElementKind::Name(name) => visit(*name),
            ElementKind::Opaque(names) => names.iter().for_each(|&name| visit(name)),
            _ => self.inner().iter().for_each(|alternative| alternative.each_name(visit)),
        }
    }

    pub fn uses(&self, name: NameId) -> bool {
        let mut is_used = false;
        self.each_name(&mut |used| is_used |= used == name);
        is_used
    }

    /// Both match the same text and run the same code, however they are spelled.
    pub fn is_like(&self, other: &Element) -> bool {
        let have_like_alternatives = |one: &[Alternative], other: &[Alternative]| {
            one.len() == other.len() && one.iter().zip(other).all(|(one, other)| one.is_like(other))
        };
        match (&self.kind, &other.kind) {
            (ElementKind::Group(one), ElementKind::Group(other)) => have_like_alternatives(one, other),
            (ElementKind::Repeat { body, min, max }, ElementKind::Repeat { body: theirs, min: least, max: most }) => {
                (min, max) == (least, most) && have_like_alternatives(body, theirs)
            }
            (ElementKind::MidRule { code, .. }, ElementKind::MidRule { code: theirs, .. }) => code.is_like(theirs),
            (one, other) => one == other,
        }
    }
}

pub fn are_alike(one: &[Element], other: &[Element]) -> bool {
    one.len() == other.len() && one.iter().zip(other).all(|(one, other)| one.is_like(other))
}

impl Alternative {
    pub fn of(elements: impl IntoIterator<Item = Element>) -> Self {
        Self { elements: elements.into_iter().collect(), ..Self::default() }
    }

    /// Other elements in its place, with no code.
    pub fn with_elements(&self, elements: impl IntoIterator<Item = Element>) -> Self {
        Self { origin: self.origin, precedence_mark: self.precedence_mark, ..Self::of(elements) }
    }

    pub fn first_name(&self) -> Option<NameId> {
        self.elements.first()?.name()
    }

    pub fn last_name(&self) -> Option<NameId> {
        self.elements.last()?.name()
    }

    pub fn is_like(&self, other: &Alternative) -> bool {
        let same_action = match (self.working_action(), other.working_action()) {
            (Some(one), Some(other)) => one.is_like(other),
            (one, other) => one.is_none() && other.is_none(),
        };
        same_action && are_alike(&self.elements, &other.elements)
    }

    /// The final action, unless it does nothing.
    pub fn working_action(&self) -> Option<&Code> {
        self.action.as_ref().filter(|code| !code.is_blank())
    }

    /// It is only its symbols, which may be rearranged freely.
    pub fn is_bare(&self) -> bool {
        let is_bare = |element: &Element| !element.is_mid_rule() && element.inner().iter().all(Alternative::is_bare);
        self.working_action().is_none()
            && !self.is_sealed
            && !self.pins_first
            && self.annotations.is_empty()
            && self.elements.iter().all(is_bare)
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
        let mid_rules = self.elements.iter().filter_map(|element| match &element.kind {
            ElementKind::MidRule { code, .. } => Some(code),
            _ => None,
        });
        mid_rules.chain(&self.action).flat_map(Code::values)
    }

    pub fn codes_mut(&mut self) -> impl Iterator<Item = &mut Code> {
        let mid_rules = self.elements.iter_mut().filter_map(|element| match &mut element.kind {
            ElementKind::MidRule { code, .. } => Some(code),
            _ => None,
        });
        mid_rules.chain(&mut self.action)
    }

    /// Some action refers to the element at this index.
    pub fn refers_to(&self, index: usize) -> bool {
        self.pins_first && index == 0 || self.values().any(|value| value.target == Target::Item(index as i32 + 1))
    }

    /// Gives each reference to an element its new number.
    pub fn renumber(&mut self, new: impl Fn(i32) -> i32) {
        self.codes_mut().for_each(|code| code.renumber(&new));
    }

    /// The element that an action refers to as `$number`.
    pub fn element_numbered(&self, number: i32) -> Option<&Element> {
        self.elements.get(usize::try_from(number - 1).ok()?)
    }

    /// Takes out an element that no action refers to, and renumbers the references to those after it.
    pub fn remove_element(&mut self, index: usize) {
        self.elements.remove(index);
        self.renumber(|number| if number > index as i32 + 1 { number - 1 } else { number });
    }

    /// Visits every name in it.
    pub fn each_name(&self, visit: &mut impl FnMut(NameId)) {
        self.elements.iter().for_each(|element| element.each_name(visit));
    }

    pub fn uses(&self, name: NameId) -> bool {
        self.elements.iter().any(|element| element.uses(name))
    }

    /// What it counts as against the limit on growth, in symbols.
    pub fn size(&self) -> usize {
        let code = |code: &Code| code.len() / BYTES_OF_CODE_PER_SYMBOL;
        let element = |element: &Element| match &element.kind {
            ElementKind::MidRule { code: own, .. } => 1 + code(own),
            _ => 1 + size(element.inner()),
        };
        1 + self.action.as_ref().map_or(0, code) + self.elements.iter().map(element).sum::<usize>()
    }
}

/// The elements that match any one of some bare alternatives, with an option or a group where there are several.
pub fn as_elements(alternatives: Vec<Alternative>) -> Vec<Element> {
    let count = alternatives.len();
    let mut nonempty: Vec<Alternative> =
        alternatives.into_iter().filter(|alternative| !alternative.elements.is_empty()).collect();
    match nonempty.len() {
        0 => Vec::new(),
        fewer if fewer < count => vec![Element::repeat(nonempty, 0, Some(1))],
        1 => nonempty.remove(0).elements,
        _ => vec![ElementKind::Group(nonempty).into()],
    }
}

pub fn size(alternatives: &[Alternative]) -> usize {
    alternatives.iter().map(Alternative::size).sum()
}

/// Keeps the first of those that are alike.
pub fn without_repeats(alternatives: Vec<Alternative>) -> Vec<Alternative> {
    let mut by_names: FxHashMap<Vec<NameId>, Vec<usize>> = FxHashMap::default();
    let mut kept: Vec<Alternative> = Vec::new();
    for alternative in alternatives {
        let mut names = Vec::new();
        alternative.each_name(&mut |name| names.push(name));
        let rivals = by_names.entry(names).or_default();
        if !rivals.iter().any(|&rival| kept[rival].is_like(&alternative)) {
            rivals.push(kept.len());
            kept.push(alternative);
        }
    }
    kept
}
