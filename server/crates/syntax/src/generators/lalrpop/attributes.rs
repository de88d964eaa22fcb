//! `#[…]`: conditional compilation, and the levels of precedence.

use gramlens_grammar::source::Tier;
use gramlens_grammar::{Associativity, Code, Severity, Span, limits};

use super::Reader;
use crate::generators::parser::{Kind, inside};
use crate::text::cited;

pub(super) struct Attribute<'t> {
    pub name: &'t str,
    /// With `#[` and `]`, if it stands in no other.
    pub span: Span,
    value: Option<&'t str>,
    arguments: Vec<Attribute<'t>>,
}

/// The levels of the alternatives of one rule, as far as they are read.
#[derive(Default)]
pub(super) struct Tiers {
    last: Option<Tier>,
    /// Each `#[assoc]` that stands beside a `#[precedence]`, with that level.
    associative: Vec<(u32, Span)>,
    pub levels: Vec<u32>,
}

impl Attribute<'_> {
    /// With no feature on. `None` if it is no condition.
    fn holds(&self) -> Option<bool> {
        let arguments = self.arguments.iter().map(Attribute::holds).collect::<Option<Vec<bool>>>()?;
        match self.name {
            "feature" => self.value.map(|_| false),
            "cfg" => arguments.first().copied(),
            "not" => arguments.first().map(|holds| !holds),
            "all" => arguments.into_iter().reduce(|all, one| all && one),
            "any" => arguments.into_iter().reduce(|any, one| any || one),
            _ => None,
        }
    }
}

impl<'t> Reader<'t> {
    pub(super) fn attributes(&mut self) -> Vec<Attribute<'t>> {
        let mut attributes = Vec::new();
        while self.text() == "#" {
            let start = self.advance().span;
            let attribute = self.expect_text("[").then(|| self.attribute(0)).flatten();
            if let Some(attribute) = attribute.filter(|_| self.expect_text("]")) {
                attributes.push(Attribute { span: self.since(start), ..attribute });
            }
        }
        attributes
    }

    fn attribute(&mut self, depth: usize) -> Option<Attribute<'t>> {
        let name = self.text();
        let span = self.eat(Kind::Head).or_else(|| self.expect(Kind::Name, "the name of an attribute"))?.span;
        let mut attribute = Attribute { name, span, value: None, arguments: Vec::new() };
        if self.eat_text("=") {
            let value = self.expect(Kind::String, "a string")?;
            attribute.value = Some(self.out.slice(inside(value.span)));
        } else if depth < limits::NESTING.most && self.eat_text("(") {
            while self.text() != ")" {
                attribute.arguments.push(self.attribute(depth + 1)?);
                if !self.eat_text(",") {
                    break;
                }
            }
            self.expect_text(")").then_some(())?;
        }
        Some(attribute)
    }

    pub(super) fn check_attributes(&mut self, attributes: &[Attribute<'_>], known: &[&str]) {
        for attribute in attributes.iter().filter(|it| !known.contains(&it.name)) {
            let known = Vec::from_iter(known.iter().map(|name| format!("`{name}`"))).join(", ");
            let message =
                format!("LALRPOP has no attribute {} in this place\nnote: it takes {known}", cited(attribute.name));
            self.out.reject(attribute.span, message);
        }
    }

    /// Whether they switch off what they stand before.
    pub(super) fn disables(&mut self, attributes: &[Attribute<'_>]) -> bool {
        let Some(condition) = attributes.iter().find(|it| it.name == "cfg" && it.holds() != Some(true)) else {
            return false;
        };
        if condition.holds().is_none() {
            self.out.reject(
                condition.span,
                "`cfg` takes `feature = \"name\"`, or `not`, `any` or `all` of such conditions",
            );
        } else if !std::mem::replace(&mut self.state.has_disabled, true) {
            let message =
                "the grammar is checked with no Cargo feature on, so this part and others like it are left out";
            self.out.report(Code::Notation, Severity::Hint, condition.span, message);
        }
        true
    }

    /// An alternative with no level has that of the one before it, and then its associativity too.
    pub(super) fn tier(&mut self, attributes: &[Attribute<'t>], is_first: bool, tiers: &mut Tiers) -> Option<Tier> {
        let [level, side] = ["precedence", "assoc"].map(|name| attributes.iter().find(|it| it.name == name));
        let argument = |attribute: &Attribute<'t>, key| attribute.arguments.first().filter(|it| it.name == key)?.value;
        if let Some(attribute) = level.or(side).filter(|_| tiers.last.is_none() && !(is_first && level.is_some())) {
            self.out.reject(attribute.span, "the first alternative of this rule needs a `#[precedence]` too");
            return None;
        }
        if let Some(attribute) = level {
            let level = argument(attribute, "level").and_then(|text| text.parse().ok()).unwrap_or_else(|| {
                self.out.reject(attribute.span, "a level is a number in quotes, as in `#[precedence(level=\"1\")]`");
                0
            });
            tiers.last = Some(Tier { level, associativity: Associativity::Undeclared });
            tiers.levels.push(level);
        }
        let tier = tiers.last.as_mut()?;
        if let Some(attribute) = side {
            tiers.associative.push((tier.level, attribute.span));
            tier.associativity = match argument(attribute, "side") {
                Some("left") => Associativity::Left,
                Some("right") => Associativity::Right,
                Some("none") => Associativity::NonAssociative,
                Some("all") => Associativity::Undeclared,
                _ => {
                    let message = "a side is `left`, `right`, `none` or `all`, as in `#[assoc(side=\"left\")]`";
                    self.out.reject(attribute.span, message);
                    Associativity::Undeclared
                }
            };
        }
        Some(*tier)
    }

    pub(super) fn check_tiers(&mut self, tiers: &Tiers) {
        let lowest = tiers.levels.iter().min();
        if let Some(&(level, span)) = tiers.associative.iter().find(|it| Some(&it.0) == lowest) {
            let message = format!(
                "level {level} binds most tightly, so it cannot have an associativity\n\
                 help: give the operands, such as numbers and names, a lower level of their own"
            );
            self.out.reject(span, message);
        }
    }
}
