//! Where in the new text an edit is, and what it did in words.

use std::cell::OnceCell;

use gramlens_grammar::source::{
    Alternative, Declaration, DeclarationKind, Expr, ExprKind, NameId, PrecedenceList, Role, RuleKind,
};
use gramlens_grammar::{Family, Precedence, Source, Span};
use gramlens_ide::{Document, words};

use super::difference::calls_around;
use super::edits::{At, Edit, Versions, starts};
use super::names::symbols;
use crate::diff::LineMap;

/// A longer quotation loses its end.
const LONGEST_QUOTATION: usize = 60;
const MOST_TOKENS: usize = 3;

/// An edit as a person sees it.
#[derive(Clone, Debug)]
pub struct Described {
    pub span: Span,
    /// It can be the subject of a sentence: "making `a` optional".
    pub deed: String,
    /// The old version's line, where the edit deleted it, so that the span is only the line after.
    pub deleted: Option<usize>,
}

pub struct Places<'a> {
    pub versions: &'a Versions<'a>,
    lines: OnceCell<LineMap>,
}

/// The mention that gives the token its precedence, and the declaration that holds it.
pub fn level_of(source: &Source, token: NameId) -> Option<(Span, &Declaration)> {
    let mention = source.mentions.iter().rfind(|it| it.name == token && it.role == Role::Precedence)?;
    Some((mention.span, source.declarations.iter().find(|it| it.span.contains(mention.span))?))
}

pub fn rule_at(source: &Source, span: Span) -> Option<NameId> {
    let before = &source.rules[..source.rules.partition_point(|rule| rule.span.start <= span.start)];
    before.last().filter(|rule| rule.span.touches(span.start as usize)).map(|rule| rule.name)
}

pub fn declaration(source: &Source, kind: DeclarationKind) -> Option<Span> {
    source.declarations.iter().rfind(|it| it.kind == kind).map(|it| it.span)
}

pub fn quoted(text: &str) -> String {
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let kept: String = text.chars().take(LONGEST_QUOTATION).collect();
    format!("`{kept}{}`", if kept.len() < text.len() { "…" } else { "" })
}

fn written<'e>(source: &Source, items: impl IntoIterator<Item = &'e Expr>) -> String {
    let text =
        |item: &Expr| if matches!(item.kind, ExprKind::MidRule { .. }) { "{…}" } else { source.slice(item.span) };
    let text = items.into_iter().map(text).collect::<Vec<_>>().join(" ");
    if text.is_empty() { words::EMPTY.to_owned() } else { text }
}

fn part(source: &Source, items: &[&Expr]) -> String {
    match items {
        [Expr { kind: ExprKind::MidRule { .. }, .. }] => "a mid-rule action".to_owned(),
        _ => quoted(&written(source, items.iter().copied())),
    }
}

impl<'a> Places<'a> {
    pub fn new(versions: &'a Versions<'a>) -> Self {
        Self { versions, lines: OnceCell::new() }
    }

    pub fn lines(&self) -> &LineMap {
        self.lines.get_or_init(|| LineMap::new(self.versions.old, self.versions.new))
    }

    fn name(&self, name: NameId) -> String {
        format!("`{}`", self.versions.new.source.name(name).text)
    }

    fn at(&self, span: Span, deed: String) -> Described {
        Described { span: self.versions.new.local(span), deed, deleted: None }
    }

    /// For what only the old version has: the line that took its place.
    fn instead_of(&self, old: Span, deed: String) -> Described {
        let Versions { old: before, new, .. } = self.versions;
        let was = before.position(before.local(old).start).line;
        let (line, is_replaced) = self.lines().later(was);
        Described { span: text_of_line(new, line), deed, deleted: (!is_replaced).then_some(was) }
    }

    pub fn describe(&self, edit: &Edit) -> Described {
        let Versions { old, new, names, .. } = self.versions;
        let head = |source: &Source, name: NameId| source.rules_of(name).next().map(|rule| rule.head);
        let either = |is: Option<Span>, was: Option<Span>, deed: String| match is {
            Some(span) => self.at(span, deed),
            None => self.instead_of(was.unwrap_or_default(), deed),
        };
        match *edit {
            Edit::Alternative { head, old: Some(was), new: Some(is) } => self.changed(head, was, is),
            Edit::Alternative { head, new: Some(is), .. } => self.added(head, is),
            Edit::Alternative { head, old: was, .. } => {
                let was = was.expect("an edit has a side").of(&old.source);
                self.instead_of(was.symbols_span(), format!("removing {}", self.production(&old.source, head, was)))
            }
            Edit::Precedence { ref tokens, old, new } => self.precedence(tokens, old, new),
            Edit::Definition(name) => {
                let (is, was) =
                    (head(&new.source, name), names.earlier[name.index()].and_then(|it| head(&old.source, it)));
                either(
                    is,
                    was,
                    format!("{} the rule {}", if is.is_some() { "adding" } else { "removing" }, self.name(name)),
                )
            }
            Edit::Inlining(name) => {
                let is_inline = new.source.rules_of(name).any(|it| it.kind == RuleKind::Inline);
                let deed = format!("{}inlining {}", if is_inline { "" } else { "no longer " }, self.name(name));
                either(head(&new.source, name), None, deed)
            }
            Edit::DeclaredConflict(index) => {
                let was = &old.source.disambiguation.as_ref().expect("it declared one").conflicts[index];
                let rules = words::list(
                    was.rules.iter().map(|&it| format!("`{}`", old.source.name(it).text)),
                    "and",
                    MOST_TOKENS,
                );
                self.instead_of(was.span, format!("removing the entry of `conflicts` for {rules}"))
            }
            Edit::PrecedenceLists => {
                let was = Vec::from_iter(self.versions.old_lists());
                let is = new.source.disambiguation.as_ref().map_or(&[][..], |it| &it.lists);
                let only_in = |own: &[PrecedenceList], other: &[PrecedenceList]| {
                    own.iter().find(|list| other.iter().all(|it| it.entries != list.entries)).map(|list| list.span)
                };
                either(
                    only_in(is, &was),
                    only_in(&was, is).or(was.first().map(|it| it.span)),
                    "changing `precedences`".to_owned(),
                )
            }
            Edit::Start => {
                let is_fresh = |&name: &NameId| starts(old).all(|was| names.of_old(was) != name);
                let first = starts(new).find(is_fresh).or(starts(new).next());
                let mention = new.source.mentions.iter().find(|it| {
                    let is_start = |one: &Declaration| one.kind == DeclarationKind::Start && one.span.contains(it.span);
                    Some(it.name) == first && new.source.declarations.iter().any(is_start)
                });
                let is = mention.map(|it| it.span).or(first.and_then(|name| head(&new.source, name)));
                either(is, None, format!("making {} a start symbol", first.map(|it| self.name(it)).unwrap_or_default()))
            }
            Edit::Conventions => {
                let deed = match old.own_method().zip(new.own_method()).filter(|(was, is)| was != is) {
                    Some((was, is)) => format!("switching from {was} to {is}"),
                    None => "changing how the table is built".to_owned(),
                };
                let [was, is] = [old, new].map(|it| declaration(&it.source, DeclarationKind::Method));
                either(is, was, deed)
            }
        }
    }

    fn production(&self, source: &Source, head: NameId, alternative: &Alternative) -> String {
        quoted(&format!("{} → {}", self.versions.new.source.name(head).text, written(source, symbols(alternative))))
    }

    /// Its symbols, or else its first line, or else the bar before it.
    fn mark(&self, at: At) -> Span {
        let (document, alternative) = (self.versions.new, at.of(&self.versions.new.source));
        let span = document.local(alternative.symbols_span());
        match document.text()[..span.start as usize].trim_end().char_indices().next_back() {
            Some((bar, sign)) if span.is_empty() => Span::new(bar, bar + sign.len_utf8()),
            _ if !alternative.items.is_empty() => span,
            _ => Span { end: span.end.min(text_of_line(document, document.position(span.start).line).end), ..span },
        }
    }

    fn added(&self, head: NameId, at: At) -> Described {
        let Versions { old, new, names, .. } = self.versions;
        let (alternative, view) = (at.of(&new.source), old.view(Family::Lr));
        let symbol = names.earlier[head.index()].and_then(|was| view.origins.symbol_of(was));
        let deed = match Vec::from_iter(symbols(alternative))[..] {
            [] if symbol.is_none_or(|it| !view.facts.sets().is_nullable(it)) => {
                format!("making {} optional", self.name(head))
            }
            [only] => format!("adding {} to {}", part(&new.source, &[only]), self.name(head)),
            _ => format!("adding {}", self.production(&new.source, head, alternative)),
        };
        self.at(self.mark(at), deed)
    }

    fn changed(&self, head: NameId, was: At, is: At) -> Described {
        let (old, new) = (&self.versions.old.source, &self.versions.new.source);
        let [removed, added] = &self.versions.difference([was.of(old), is.of(new)]).map(Vec::into_boxed_slice);
        if let Some(described) = self.changed_precedence(head, [was, is], [removed, added]) {
            return described;
        }
        let extent = |items: &[&Expr]| Some(items.first()?.span.join(items.last()?.span));
        let (within, [gone, come]) = if removed.is_empty() && added.is_empty() {
            let mark = |source: &Source, it: &Alternative| {
                let mark = it.precedence_mark?;
                let text = mark.span.map_or(&*source.name(mark.token).text, |span| source.slice(span));
                Some((mark.span.unwrap_or(it.symbols_span()), quoted(text)))
            };
            (self.production(new, head, is.of(new)), [mark(old, was.of(old)), mark(new, is.of(new))])
        } else {
            (self.name(head), [(old, removed), (new, added)].map(|(source, it)| Some((extent(it)?, part(source, it)))))
        };
        match (gone, come) {
            (Some((_, gone)), Some((span, come))) => self.at(span, format!("replacing {gone} with {come} in {within}")),
            (None, Some((span, come))) => self.at(span, format!("adding {come} to {within}")),
            (None, None) => self.at(self.mark(is), format!("editing {within}")),
            (Some((span, gone)), None) => {
                let instead = self.instead_of(span, format!("removing {gone} from {within}"));
                let (own, line) = (self.mark(is), |offset| self.versions.new.position(offset).line);
                // The line that was edited may be one on which no symbol is left.
                let below = line(own.start) + 1..=line(self.versions.new.local(is.of(new).span).end) + 1;
                if below.contains(&line(instead.span.start)) { instead } else { self.at(own, instead.deed) }
            }
        }
    }

    /// Where the precedence is written around a part of the alternative or before it, and the symbols are the same.
    fn changed_precedence(
        &self,
        head: NameId,
        [was, is]: [At; 2],
        [removed, added]: [&[&Expr]; 2],
    ) -> Option<Described> {
        let new = &self.versions.new.source;
        if removed.is_empty() && added.is_empty() {
            let deed = format!("changing the precedence of {}", self.production(new, head, is.of(new)));
            return (self.versions.old_form(was).tier != self.versions.new_form(is).tier)
                .then(|| self.at(self.mark(is), deed));
        }
        let [had, has] = [removed, added].map(|items| !calls_around(items).is_empty());
        if !self.versions.differ_only_in_calls([removed, added]) || !had && !has {
            return None;
        }
        let (within, whole) = (self.name(head), added.first()?.span.join(added.last()?.span));
        let call = calls_around(added).first().and_then(|call| call.written);
        let span = call.map_or(whole, |call| call.head());
        let deed = match (had, has) {
            (true, true) => format!("changing a precedence in {within}"),
            (true, false) => format!("removing a precedence from {within}"),
            _ => format!("adding a precedence to {within}"),
        };
        Some(self.at(span, deed))
    }

    fn precedence(&self, tokens: &[NameId], was: Option<Precedence>, is: Option<Precedence>) -> Described {
        let Versions { old, new, names, .. } = self.versions;
        let named = words::list(tokens.iter().map(|&token| self.name(token)), "and", MOST_TOKENS);
        let deed = match (was, is) {
            (_, None) => format!("removing the precedence of {named}"),
            (None, _) => format!("giving {named} a precedence"),
            (Some(was), Some(is)) if was.level == is.level => format!("changing the associativity of {named}"),
            _ => format!("changing the precedence of {named}"),
        };
        if let Some((mention, declaration)) =
            tokens.iter().filter_map(|&it| level_of(&new.source, it)).min_by_key(|it| it.0)
        {
            let is_whole = was.zip(is).is_some_and(|(was, is)| was.level == is.level);
            return self.at(if is_whole { declaration.span } else { mention }, deed);
        }
        let earlier = tokens.iter().filter_map(|token| level_of(&old.source, names.earlier[token.index()]?));
        let Some((mention, declaration)) = earlier.min_by_key(|it| it.0) else { return self.at(Span::default(), deed) };
        let is_changed = !self.lines().is_kept(old.position(old.local(mention).start).line);
        self.instead_of(if is_changed { mention } else { declaration.span }, deed)
    }
}

/// Without the white space around it.
fn text_of_line(document: &Document, line: usize) -> Span {
    let range = document.lines().range(document.text(), line);
    let text = &document.text()[range.clone()];
    let start = range.start + if text.trim().is_empty() { 0 } else { text.len() - text.trim_start().len() };
    Span::new(start, start + text.trim().len())
}
