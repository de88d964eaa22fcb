//! The character classes in a regular expression.

use gramlens_grammar::limits::NESTING;
use regex_syntax::hir::ClassUnicode;

use super::regex::{Flavour, Parsed, Regexes, name_length};
use super::sets;
use crate::text::head;

/// JFlex's own, in the syntax of Rust's regular expressions.
const JAVA_CLASSES: [(&str, &str); 9] = [
    ("[:jletter:]", r"[\p{L}\p{Nl}\p{Sc}\p{Pc}]"),
    ("[:jletterdigit:]", r"[\p{L}\p{Nl}\p{Sc}\p{Pc}\p{Nd}\p{Mc}\p{Mn}]"),
    ("[:letter:]", r"\p{L}"),
    ("[:digit:]", r"\p{Nd}"),
    ("[:uppercase:]", r"\p{Uppercase}"),
    ("[:lowercase:]", r"\p{Lowercase}"),
    (r"\d", r"\p{Nd}"),
    (r"\s", r"\p{White_Space}"),
    (r"\w", r"[\p{Alphabetic}\p{M}\p{Nd}\p{Pc}]"),
];

impl<'a> Regexes<'a> {
    /// The class that the text begins with, if it does.
    pub(super) fn class(&mut self) -> Parsed<'a, Option<ClassUnicode>> {
        if let Some(class) = self.unicode_class()? {
            return Ok(Some(class));
        }
        let Some(mut class) = self.brackets()? else { return Ok(None) };
        while let Some(is_union) = ["{-}[", "{+}["].iter().position(|it| self.rest.starts_with(it)).map(|at| at == 1) {
            self.rest = &self.rest[3..];
            let other = self.brackets()?.unwrap_or_else(ClassUnicode::empty);
            if is_union { class.union(&other) } else { class.difference(&other) }
        }
        Ok(Some(class))
    }

    fn unicode_class(&mut self) -> Parsed<'a, Option<ClassUnicode>> {
        let Some(start) = self.rest.get(..2).filter(|_| self.flavour != Flavour::Flex) else { return Ok(None) };
        let is_negated = matches!(start, r"\D" | r"\S" | r"\W");
        let is_meant = |name: &str| self.rest.starts_with(name) || is_negated && start.eq_ignore_ascii_case(name);
        let (length, class) = match JAVA_CLASSES.iter().find(|(name, _)| is_meant(name)) {
            Some((name, class)) => (name.len(), *class),
            None if start.eq_ignore_ascii_case(r"\p") => {
                let length = head(self.rest, 100).find('}').map_or(2, |end| end + 1);
                (length, &self.rest[..length])
            }
            None => return Ok(None),
        };
        let Some(class) = sets::named(class) else { return self.fault("gramlens does not know this Unicode property") };
        self.rest = &self.rest[length..];
        Ok(Some(if is_negated { self.flags.alphabet.complement(class) } else { class }))
    }

    fn brackets(&mut self) -> Parsed<'a, Option<ClassUnicode>> {
        let (start, alphabet) = (self.rest, self.flags.alphabet);
        if !self.eat("[") {
            return Ok(None);
        }
        let (is_negated, mut is_first) = (self.eat("^"), self.flavour != Flavour::JFlex);
        // In JFlex, what stands before the last operator, and that operator.
        let (mut before, mut class) = (None::<(ClassUnicode, &str)>, ClassUnicode::empty());
        let combined = |before: Option<(ClassUnicode, &str)>, class: ClassUnicode| {
            let Some((mut before, operator)) = before else { return class };
            match operator {
                "&&" => before.intersect(&class),
                "--" => before.difference(&class),
                "~~" => before.symmetric_difference(&class),
                _ => before.union(&class),
            }
            before
        };
        while std::mem::take(&mut is_first) || !self.eat("]") {
            let has_operators = self.flavour == Flavour::JFlex && !class.ranges().is_empty();
            match ["&&", "--", "~~", "||"].into_iter().find(|operator| has_operators && self.eat(operator)) {
                Some(operator) => {
                    before = Some((combined(before, std::mem::replace(&mut class, ClassUnicode::empty())), operator))
                }
                None => class.union(&self.member()?.ok_or((start, "this `[` is not closed on its line".to_owned()))?),
            }
        }
        let class = combined(before, class);
        Ok(Some(if is_negated { alphabet.complement(class) } else { class }))
    }

    /// `None` at the end of the line.
    fn member(&mut self) -> Parsed<'a, Option<ClassUnicode>> {
        let start = self.rest;
        if let Some(class) = self.unicode_class()? {
            return Ok(Some(class));
        }
        let posix = head(start, 12).find(":]").filter(|_| start.starts_with("[:")).map(|end| &start[..end + 2]);
        if let Some((name, mut class)) = posix.and_then(|name| Some((name, sets::named(&format!("[{name}]"))?))) {
            class.intersect(&self.flags.alphabet.complement(ClassUnicode::empty()));
            self.rest = &start[name.len()..];
            return Ok(Some(class));
        }
        if let Some(class) = (self.flavour == Flavour::JFlex).then(|| self.nested()).transpose()?.flatten() {
            return Ok(Some(class));
        }
        let Some(mut codes) = self.codes() else { return Ok(None) };
        let mut class = ClassUnicode::empty();
        let is_operator = self.flavour == Flavour::JFlex && self.rest.starts_with("--");
        if !self.rest.starts_with("-]") && !is_operator && self.eat("-") {
            let Some(mut last) = self.codes() else { return Ok(None) };
            let (low, high) = (codes.pop().unwrap_or_default(), last.remove(0));
            if low > high {
                return Err((start, "this range is empty, because its first character comes after its last".into()));
            }
            class = sets::range(low, high);
            codes.extend(last);
        }
        codes.into_iter().for_each(|code| class.union(&sets::range(code, code)));
        Ok(Some(class))
    }

    /// Within a class JFlex also takes a class, a string or a macro.
    fn nested(&mut self) -> Parsed<'a, Option<ClassUnicode>> {
        let name = self.rest.strip_prefix('{').map(|after| &after[..name_length(after)]).unwrap_or_default();
        if self.written.contains_key(name) && self.rest[1 + name.len()..].starts_with('}') {
            let index = self.definition(name)?;
            let class = sets::of_pattern(&self.definitions[index], &self.definitions);
            let class = class.ok_or((self.rest, format!("`{name}` is no character class")))?;
            self.rest = &self.rest[name.len() + 2..];
            return Ok(Some(class));
        } else if self.eat("\"") {
            let mut class = ClassUnicode::empty();
            while !self.eat("\"") {
                let Some(codes) = self.codes() else { return Ok(None) };
                class.union(&sets::range(codes[0], codes[0]));
            }
            return Ok(Some(class));
        } else if NESTING.check(self.depth).is_err() {
            return self.fault(format!("this pattern exceeds {NESTING}"));
        }
        self.depth += 1;
        let class = self.brackets();
        self.depth -= 1;
        class
    }
}
