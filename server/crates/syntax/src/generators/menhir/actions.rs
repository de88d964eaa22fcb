//! The values that a Menhir action refers to: by label, by number, or by the name of their symbol.

use gramlens_grammar::source::{Action, Alternative, Expr, Reference, Role, Target};
use gramlens_grammar::{Code, Severity, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Reader;
use crate::generators::cursor::{DIGITS, WORD};
use crate::generators::labels::{Labels, words};
use crate::generators::parser::{Kind, inside};

const KEYWORDS: [&str; 9] =
    ["startpos", "endpos", "startofs", "endofs", "loc", "symbolstartpos", "symbolstartofs", "sloc", "previouserror"];

/// `$2`, `$startpos` or `$loc(x)`.
pub(super) struct Keyword {
    span: Span,
    /// `startpos`, and empty for a number alone.
    word: Span,
    /// The number or the label that it refers to, which may be empty.
    subject: Span,
}

impl Keyword {
    fn at(text: &str, sigil: usize) -> Option<Self> {
        let (bytes, start) = (text.as_bytes(), sigil + 1);
        let digits = Span::new(start, DIGITS.run_end(bytes, start));
        if !digits.is_empty() {
            return Some(Self { span: Span::new(sigil, digits.end as usize), word: Span::at(start), subject: digits });
        }
        let end = WORD.run_end(bytes, start);
        let word = &text[start..end];
        if !KEYWORDS.contains(&word) {
            return None;
        }
        let from = end + ["($", "("].iter().find(|open| text[end..].starts_with(**open)).map_or(0, |open| open.len());
        let to = WORD.run_end(bytes, from);
        let has_subject = end < from && from < to && bytes.get(to) == Some(&b')') && !bytes[from].is_ascii_uppercase();
        let (last, subject) = if has_subject { (to + 1, Span::new(from, to)) } else { (end, Span::at(end)) };
        Some(Self { span: Span::new(sigil, last), word: Span::new(start, end), subject })
    }
}

/// Whether `<text>` is one OCaml identifier, or empty.
fn is_point_free(text: &str) -> bool {
    let operator = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    operator.is_some_and(|operator| {
        !operator.is_empty() && operator.chars().all(|sign| "!$%&*+-./:<=>?@^|~".contains(sign))
    }) || !text.starts_with(|first: char| first.is_ascii_digit() || first == '.')
        && text.strip_prefix('`').unwrap_or(text).chars().all(|c| c.is_alphanumeric() || "_.".contains(c))
}

impl<'t> Reader<'t> {
    fn take_keywords(&mut self) -> Vec<Keyword> {
        let mut all: Vec<_> =
            self.lexer.code.sigils.drain(..).filter_map(|at| Keyword::at(self.out.text, at)).collect();
        all.dedup_by(|inner, outer| outer.span.contains(inner.span));
        all
    }

    pub(super) fn header(&mut self) {
        if let Some(keyword) = self.take_keywords().first() {
            let message = format!("`{}` can be used only in an action", self.out.excerpt(keyword.span));
            self.out.report(Code::BadReference, Severity::Error, keyword.span, message);
        }
        self.code_block();
    }

    pub(super) fn action(&mut self, alternative: &Alternative) -> Action {
        let span = self.token.span;
        self.state.keywords = if self.token.kind == Kind::Code { self.take_keywords() } else { Vec::new() };
        if self.token.kind == Kind::Tag && !is_point_free(self.out.slice(inside(span)).trim()) {
            self.out.reject(
                span,
                "a point-free action holds one OCaml identifier, or nothing\nhelp: write other code in braces",
            );
        }
        let mut references = Labels::new(self.out.text, None, &alternative.items).references(span);
        references.extend(self.state.keywords.iter().filter_map(|it| self.numbered_reference(it, alternative)));
        references.extend(self.puns(alternative, span));
        references.sort_unstable_by_key(|reference| reference.span);
        self.advance();
        Action { span, references }
    }

    /// After `~ = expr`, the variable `expr` has the symbol's name, and must keep it when the symbol is renamed.
    fn puns(&mut self, alternative: &Alternative, code: Span) -> Vec<Reference> {
        let text = self.out.text;
        let pun = |(index, item): (usize, &Expr)| {
            let name =
                item.as_name().filter(|_| item.label.is_some_and(|label| text[label.range()].starts_with('~')))?;
            Some((&text[item.span.range()], (name, Target::Item(index as i32 + 1))))
        };
        let puns: FxHashMap<_, _> = alternative.items.iter().enumerate().filter_map(pun).collect();
        let mut references = Vec::new();
        let (mut is_quoted, mut last_end) = (false, code.start as usize);
        for (word, span) in words(text, if puns.is_empty() { Span::default() } else { code }) {
            let before = &text[std::mem::replace(&mut last_end, span.end as usize)..span.start as usize];
            is_quoted ^= (before.matches('"').count() - before.matches("\\\"").count()) % 2 == 1;
            if let Some(&(name, target)) = puns.get(word).filter(|_| !is_quoted && !before.ends_with('.')) {
                self.out.mention(name, span, Role::Code);
                references.push(Reference { span, key: span, target, by_name: true, is_location: false });
            }
        }
        references
    }

    fn numbered_reference(&self, keyword: &Keyword, alternative: &Alternative) -> Option<Reference> {
        let key = Some(keyword.subject).filter(|&key| self.out.slice(key).starts_with(|c: char| c.is_ascii_digit()))?;
        let number = self.out.slice(key).parse::<i32>().ok().filter(|&it| it as usize <= alternative.items.len());
        let (span, target) = (Span { start: key.start - 1, ..key }, number.map_or(Target::Unknown, Target::Item));
        Some(Reference { span, key, target, by_name: false, is_location: false })
    }

    /// The variables that an item binds.
    fn variables(&self, item: &Expr) -> impl Iterator<Item = (&'t str, Span)> + use<'t> {
        let (text, label) = (self.out.text, item.label.unwrap_or_default());
        let is_pun = text[label.range()].starts_with('~') && !text[item.span.range()].starts_with(char::is_uppercase);
        let pun = words(text, item.span).next().filter(|(_, span)| is_pun && *span == item.span);
        words(text, label).filter(|(word, _)| *word != "_").chain(pun)
    }

    pub(super) fn check_labels(&mut self, alternative: &Alternative) {
        let mut seen = FxHashSet::default();
        let variables = alternative.items.iter().flat_map(|item| self.variables(item));
        let fault = |(word, span): (&'t str, Span)| {
            let position = word.strip_prefix('_').and_then(|digits| digits.parse::<usize>().ok()?.checked_sub(1));
            let is_implicit = position.and_then(|at| alternative.items.get(at)).is_some_and(|it| it.label.is_none());
            let fault = match word {
                _ if !seen.insert(word) || is_implicit => "already names another symbol of this alternative",
                _ if super::ocaml::is_reserved(word) => "is a reserved word of OCaml, so it cannot be a label",
                _ if word.starts_with(char::is_uppercase) => "cannot be a label, which must begin in lower case",
                _ => return None,
            };
            Some((span, format!("`{word}` {fault}")))
        };
        if let Some((span, message)) = variables.filter(|_| !alternative.broken).find_map(fault) {
            self.out.report(Code::BadReference, Severity::Error, span, message);
        }
    }

    /// The action of `last` is also that of the alternatives in `sharing`.
    pub(super) fn check_action(&mut self, last: &Alternative, sharing: &[Alternative]) {
        let all = || sharing.iter().chain([last]);
        if all().any(|alternative| alternative.broken) {
            return;
        }
        let labels =
            |one: &Alternative| -> FxHashMap<_, _> { one.items.iter().flat_map(|it| self.variables(it)).collect() };
        let unshared = sharing.iter().find_map(|other| {
            let (own, others) = (labels(last), labels(other));
            let lacking =
                own.iter().chain(&others).filter(|(word, _)| !own.contains_key(*word) || !others.contains_key(*word));
            let (word, &span) = lacking.min_by_key(|(_, span)| **span)?;
            Some((span, format!("`{word}` must be a label in each of the alternatives that share this action")))
        });
        let fault = |keyword: &Keyword| Some((keyword.span, all().find_map(|one| self.fault_of(keyword, one))?));
        let faults: Vec<_> =
            unshared.map_or_else(|| self.state.keywords.iter().filter_map(fault).collect(), |it| vec![it]);
        faults
            .into_iter()
            .for_each(|(span, message)| self.out.report(Code::BadReference, Severity::Error, span, message));
    }

    fn fault_of(&self, keyword: &Keyword, alternative: &Alternative) -> Option<String> {
        let (whole, word, subject) =
            (self.out.excerpt(keyword.span), self.out.slice(keyword.word), self.out.slice(keyword.subject));
        let items = &alternative.items;
        if word == "previouserror" {
            return Some("Menhir no longer has `$previouserror`".to_owned());
        } else if subject.is_empty() || subject == "0" && word.starts_with("end") {
            return None;
        } else if word == "sloc" || word.starts_with("symbol") {
            return Some(format!("`${word}` is about the whole alternative, and takes no argument"));
        } else if !subject.starts_with(|first: char| first.is_ascii_digit()) {
            let is_whole_pattern =
                |item: &&Expr| !item.label.is_some_and(|label| self.out.slice(label).starts_with('('));
            let is_label =
                items.iter().filter(is_whole_pattern).flat_map(|it| self.variables(it)).any(|it| it.0 == subject);
            return (!is_label)
                .then(|| format!("`{whole}` needs a symbol with the label `{subject}`, and there is none"));
        }
        let Some(item) = subject.parse::<usize>().ok().and_then(|number| items.get(number.checked_sub(1)?)) else {
            let symbols = if items.len() == 1 { "symbol" } else { "symbols" };
            return Some(format!("`{whole}` is out of range: the alternative has {} {symbols}", items.len()));
        };
        match self.variables(item).next() {
            Some((label, _)) => {
                Some(format!("`${subject}` has the label `{label}`, so Menhir wants that in its place"))
            }
            None => self
                .state
                .in_let
                .then(|| format!("a rule with `let` cannot use `${subject}`\nhelp: give the symbol a label")),
        }
    }
}
