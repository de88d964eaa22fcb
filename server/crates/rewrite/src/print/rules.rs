//! The edits that make the file's rules what the editor holds. An alternative that did not change is not touched.

use gramlens_grammar::source::NameId;
use gramlens_grammar::{Source, Span, TextEdit};
use rustc_hash::FxHashMap;

use super::alternative::{Spacing, Speller};
use super::layout::Layout;
use super::text::{self, comments_in, ends_line_comment, has_line_end, line_start, past_comments};
use crate::Editor;
use crate::model::{Alternative, Origin};

pub fn edits(editor: &Editor<'_>, spacing: Spacing) -> Vec<TextEdit> {
    let speller = Speller { editor, spacing, kept_comments: Default::default() };
    let mut printer = Printer { source: editor.source, editor, speller, cuts: Vec::new(), additions: Vec::new() };
    for (name, definition) in editor.names().zip(&editor.definitions) {
        if !definition.written.is_empty() && (definition.is_changed || spacing == Spacing::SpacedEverywhere) {
            printer.definition(name);
        }
    }
    printer.cuts.sort_by_key(|(_, edit)| edit.span);
    editor.fresh_rules().for_each(|name| printer.add(name));
    printer.finish()
}

struct Printer<'e> {
    source: &'e Source,
    editor: &'e Editor<'e>,
    speller: Speller<'e>,
    /// The edits of written rules, each with the index of the rule that it changes.
    cuts: Vec<(u32, TextEdit)>,
    /// The new rules.
    additions: Vec<TextEdit>,
}

impl Printer<'_> {
    /// Each alternative goes to the written one that it was made from, or else to that of the alternative before it.
    fn definition(&mut self, name: NameId) {
        let definition = &self.editor.definitions[name.index()];
        let first = (definition.written[0], 0);
        let mut places: FxHashMap<Origin, Vec<&Alternative>> = FxHashMap::default();
        let mut place = first;
        for (index, alternative) in self.editor.alternatives(name).iter().enumerate() {
            // The first rule must stay, since it may be what makes this the start.
            let is_own = |origin: &Origin| {
                self.source.rules[origin.0 as usize].name == name && (index > 0 || origin.0 == first.0)
            };
            place = alternative.origin.filter(is_own).unwrap_or(place).max(place);
            places.entry(place).or_default().push(alternative);
        }
        for &index in &definition.written {
            let count = self.source.rules[index as usize].alternatives.len() as u32;
            let slots: Vec<_> = (0..count).map(|at| places.remove(&(index, at)).unwrap_or_default()).collect();
            self.rule(name, index, &slots);
        }
    }

    fn is_unchanged(&self, alternatives: &[&Alternative], span: Span) -> bool {
        matches!(alternatives, [only] if self.speller.as_written(only) == Some(span))
    }

    /// `slots` has, for each alternative of the rule at `index`, those that take its place.
    fn rule(&mut self, name: NameId, index: u32, slots: &[Vec<&Alternative>]) {
        let (rule, layout) = (&self.source.rules[index as usize], Layout::of(self.source, index));
        let Some(first_kept) = slots.iter().position(|alternatives| !alternatives.is_empty()) else {
            return self.remove(index, &layout);
        };
        let is_one_for_one = slots.iter().all(|alternatives| alternatives.len() == 1);
        if self.source.style.brackets.is_some() && !is_one_for_one {
            let body = self.speller.bracketed_body(self.editor.alternatives(name), rule);
            return self.cuts.push((index, TextEdit::replace(Span { start: rule.arrow.end, ..rule.span }, body)));
        }
        if layout.has_rule_each() && slots.len() == 1 && (slots[0].len() > 1 || self.source.style.bar.is_none()) {
            if !self.is_unchanged(&slots[0], rule.alternatives[0].span) {
                let text = self.whole_rule(name, &slots[0], &layout);
                self.cuts.push((index, TextEdit::replace(rule.span, text)));
            }
            return;
        }
        for (at, alternatives) in slots.iter().enumerate().skip(first_kept) {
            let span = rule.alternatives[at].span;
            let start = if at == first_kept { rule.alternatives[0].span.start } else { span.start };
            if alternatives.is_empty() {
                self.remove_alternative(index, at, slots.get(at + 1).is_none());
            } else if !self.is_unchanged(alternatives, span) {
                let texts: Vec<String> =
                    alternatives.iter().map(|alternative| self.spell(alternative, &layout)).collect();
                let end = self.past_empty_comment(span, alternatives);
                let is_after_bar = rule.alternatives[if at == first_kept { 0 } else { at }].span.is_empty();
                self.replace(index, Span { start, end }, texts.join(&layout.bar(None)), is_after_bar);
            } else if start < span.start {
                let space = if rule.alternatives[0].span.is_empty() && !span.is_empty() { " " } else { "" };
                self.cuts.push((index, TextEdit::replace(Span { start, end: span.start }, space)));
            }
        }
    }

    /// A comment that only says "empty" goes when the alternative is empty no more.
    fn past_empty_comment(&self, span: Span, alternatives: &[&Alternative]) -> u32 {
        let end = past_comments(self.source, span.end);
        let comments = comments_in(self.source, Span { start: span.end, end });
        let is_stale = matches!(comments, [only] if says_empty(self.source, *only));
        if is_stale && span.is_empty() && alternatives.iter().all(|it| !it.elements.is_empty()) {
            end
        } else {
            span.end
        }
    }

    /// An alternative with nothing in it stands right after its bar, and has no space around it.
    fn replace(&mut self, index: u32, span: Span, mut text: String, is_after_bar: bool) {
        if is_after_bar && !text.is_empty() {
            text.insert(0, ' ');
            let next = self.source.text[span.end as usize..].chars().next();
            text.extend(next.filter(|c| !c.is_whitespace() && *c != ';').map(|_| ' '));
        }
        self.cuts.push((index, TextEdit::replace(span, text)));
    }

    /// With the bar before it and the comments after it.
    fn remove_alternative(&mut self, index: u32, at: usize, is_last: bool) {
        let rule = &self.source.rules[index as usize];
        let start = past_comments(self.source, rule.alternatives[at - 1].span.end);
        let end = past_comments(self.source, rule.alternatives[at].span.end);
        let follows_on_line = text::line_end_after(self.source, end).is_none();
        let mut text = String::new();
        if follows_on_line && ends_line_comment(self.source, start) {
            text = format!("{}{}", self.source.style.newline, text::margin(&self.source.text, end));
        }
        // The last comment of a rule with no terminator lies outside it, and stays.
        let end = if is_last { end.min(rule.span.end.max(rule.alternatives[at].span.end)) } else { end };
        self.cuts.push((index, TextEdit::replace(Span { start, end }, text)));
    }

    /// With its line, if it has one to itself.
    fn remove(&mut self, index: u32, layout: &Layout<'_>) {
        let (text, rule) = (&self.source.text, &self.source.rules[index as usize]);
        let mut span = rule.span;
        if let Some(frame) = &rule.frame {
            span = frame.whole;
        } else if let Some(line_end) = text::line_end_after(self.source, span.end).filter(|_| !layout.shares_line()) {
            span = Span { start: line_start(text, span.start), end: text::past_line_end(text, line_end) };
            // Of two blank lines that would meet, one goes.
            let before = &text[..span.start as usize];
            if before[before.trim_end().len()..].matches(self.source.style.newline).count() > 1 {
                match text::past_line_end(text, span.end) {
                    end if end > span.end => span.end = end,
                    end if end as usize == text.len() => span.start -= self.source.style.newline.len() as u32,
                    _ => {}
                }
            }
        } else {
            span.end = text::past_blanks(text, span.end);
        }
        self.cuts.push((index, TextEdit::replace(span, "")));
    }

    fn spell(&mut self, alternative: &Alternative, layout: &Layout<'_>) -> String {
        let is_same_syntax = |origin: Origin| self.source.rules[origin.0 as usize].joiner == layout.joiner();
        // A reference by a symbol's name would be wrong under another head.
        let has_names = alternative.values().any(|it| !it.sigil.is_empty() && it.key.starts_with(char::is_alphabetic));
        match self
            .speller
            .as_written(alternative)
            .filter(|_| alternative.origin.is_some_and(is_same_syntax) && !has_names)
        {
            Some(span) if !span.is_empty() => self.speller.copy(span),
            _ => self.speller.alternative(alternative, layout.joiner()),
        }
    }

    /// The comments after the written alternative that this was made from, if they were cut out with it.
    fn displaced_comments(&self, alternative: &Alternative) -> Option<Span> {
        let (rule, at) = alternative.origin?;
        let start = self.source.rules[rule as usize].alternatives[at as usize].span.end;
        let span = Span { start, end: past_comments(self.source, start) };
        let first = *comments_in(self.source, span).first()?;
        let cut = self.cuts[..self.cuts.partition_point(|(_, cut)| cut.span.start <= first.start)].last()?;
        (cut.1.span.contains(span) && !self.speller.kept_comments.contains(&first)).then_some(span)
    }

    fn whole_rule(&mut self, name: NameId, alternatives: &[&Alternative], layout: &Layout<'_>) -> String {
        let head = self.speller.name(name);
        let mut text = String::new();
        for (index, alternative) in alternatives.iter().enumerate() {
            let opening = layout.opening(&format!("{head}{}", alternative.head_label));
            let column = layout.arrow_column(&opening);
            if index == 0 || layout.has_rule_each() {
                text += &opening;
            }
            text += &self.spell(alternative, layout);
            let after = if index + 1 == alternatives.len() {
                layout.closing(column)
            } else if layout.has_rule_each() {
                layout.closing(column) + &layout.new_line()
            } else {
                layout.bar(column)
            };
            text.truncate(text.trim_end_matches([' ', '\t']).len());
            let ends_line = after.starts_with(['\n', '\r']) || after.is_empty();
            if let Some(comments) =
                self.displaced_comments(alternative).filter(|_| ends_line && self.editor.is_fresh(name))
            {
                text += &self.speller.copy(comments);
            }
            text += &after;
        }
        text
    }

    /// A new rule goes after the last one of its parent.
    fn add(&mut self, name: NameId) {
        let written = &self.editor.definitions[self.editor.ancestor(name).index()].written;
        let (layout, last) = (Layout::of(self.source, written[0]), written[written.len() - 1]);
        let alternatives: Vec<&Alternative> = self.editor.alternatives(name).iter().collect();
        let text = match self.source.style.brackets {
            Some(_) => self.speller.bracketed_rule(name, &self.source.rules[written[0] as usize]),
            None => self.whole_rule(name, &alternatives, &layout),
        };
        let between = Layout::of(self.source, last).between_rules();
        let end = past_comments(self.source, self.source.rules[last as usize].span.end);
        let cut_before = self.cuts[..self.cuts.partition_point(|(_, cut)| cut.span.start < end)].last();
        let addition = match cut_before.map(|(_, cut)| cut.span).filter(|cut| cut.end > end) {
            Some(removed) if self.source.rules[last as usize].frame.is_some() => {
                let rule = self.source.rules[last as usize].span;
                let around = [Span { end: rule.start, ..removed }, Span { start: rule.end, ..removed }];
                let [before, after] = around.map(|span| self.source.slice(span));
                TextEdit::insert(removed.end as usize, [before, &text, after].concat())
            }
            // The parent is gone with its line, so the new rule stands at the start of the next.
            Some(removed) => {
                let (line_ends, indent) = between.split_at(between.trim_end_matches([' ', '\t']).len());
                let is_spaced = self.source.text[..removed.end as usize].ends_with(line_ends);
                let after = if is_spaced { line_ends } else { self.source.style.newline };
                TextEdit::insert(removed.end as usize, [indent, &text, after].concat())
            }
            None => TextEdit::insert(end as usize, between + &text),
        };
        self.additions.push(addition);
    }

    /// A comment that was cut out and has no other place gets a line above its rule.
    fn finish(self) -> Vec<TextEdit> {
        let mut edits: Vec<TextEdit> = Vec::new();
        let mut reached = 0;
        for (index, cut) in &self.cuts {
            let rule = &self.source.rules[*index as usize];
            let start = line_start(&self.source.text, rule.span.start).min(cut.span.start);
            let margin = text::margin(&self.source.text, rule.span.start);
            let is_inside_cut = edits.last().is_some_and(|it| it.span.start < start && start < it.span.end);
            let is_lost = |it: &&Span| !self.speller.kept_comments.contains(it) && !says_empty(self.source, **it);
            for &comment in comments_in(self.source, cut.span).iter().filter(is_lost) {
                let line = [margin, self.source.slice(comment), self.source.style.newline].concat();
                edits.push(TextEdit::insert(if is_inside_cut { reached } else { start } as usize, line));
            }
            // Two removed rules may both claim the blank line between them.
            let span = Span { start: cut.span.start.max(reached), end: cut.span.end.max(reached) };
            reached = span.end;
            edits.push(TextEdit::replace(span, &cut.text));
        }
        edits.extend(self.additions);
        edits
    }
}

fn says_empty(source: &Source, comment: Span) -> bool {
    let words = source.slice(comment).trim_matches(|c: char| !c.is_alphabetic());
    !has_line_end(words) && ["empty", "nothing", "epsilon", "ε"].iter().any(|word| words.eq_ignore_ascii_case(word))
}
