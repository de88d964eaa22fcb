//! The text of one alternative.

use gramlens_grammar::Span;
use gramlens_grammar::source::{NameId, Repetition, Target};
use rustc_hash::FxHashSet;

use super::text::{comments_in, has_line_end};
use crate::Editor;
use crate::model::{Alternative, Code, Element, ElementKind, Piece, load};

/// How symbols are set apart. Each is safer from being misread than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Spacing {
    /// New symbols are glued to their neighbours, as in `TE'`.
    Glued,
    /// Brackets stay glued to what they were glued to.
    AsWritten,
    Spaced,
    /// Also in the rules that did not change.
    SpacedEverywhere,
}

pub struct Speller<'e> {
    pub editor: &'e Editor<'e>,
    pub spacing: Spacing,
    /// The comments that were written again.
    pub kept_comments: FxHashSet<Span>,
}

impl Speller<'_> {
    pub fn copy(&mut self, span: Span) -> String {
        self.kept_comments.extend(comments_in(self.editor.source, span));
        self.editor.source.slice(span).to_owned()
    }

    pub fn name(&self, name: NameId) -> String {
        let (editor, source) = (self.editor, self.editor.source);
        match editor.first_rule(name) {
            Some(_) if editor.is_fresh(name) => {
                // A new name gets the kind of prime that the first rules have.
                let heads = source.rules.iter().take(100).map(|rule| source.slice(rule.head));
                let prime = heads.flat_map(str::chars).find(|c| "'’′".contains(*c)).unwrap_or('\'');
                let mut text = editor.text(name).replace('\'', &prime.to_string());
                let typesetting = source.style.typesetting.as_ref();
                if typesetting.is_some_and(|it| it.is_latex) && text.matches(char::is_alphabetic).count() > 1 {
                    text = text.replace('_', "\\_");
                }
                match typesetting.and_then(|it| it.font.as_ref()) {
                    Some([before, after]) => format!("{before}{text}{after}"),
                    None => source.style.nonterminal.fill(&text),
                }
            }
            Some(rule) => source.slice(rule.head).to_owned(),
            None => editor.text(name).to_owned(),
        }
    }

    /// The written alternative that this still is, to the letter.
    pub fn as_written(&self, alternative: &Alternative) -> Option<Span> {
        let (source, origin) = (self.editor.source, alternative.origin?);
        let is_same =
            load::shared_action(source, origin).is_none() && *alternative == load::alternative(source, origin);
        let written = &source.rules[origin.0 as usize].alternatives[origin.1 as usize];
        (is_same && self.spacing < Spacing::Spaced).then_some(written.span)
    }

    /// `joiner` follows each element that anything follows.
    pub fn alternative(&mut self, alternative: &Alternative, joiner: Option<&str>) -> String {
        let style = &self.editor.source.style;
        let mut text =
            if alternative.elements.is_empty() { style.empty.clone() } else { self.elements(alternative, joiner) };
        if style.bar.is_none() {
            text += &style.terminator;
        }
        for (index, (gap, more)) in self.trailers(alternative).into_iter().enumerate() {
            if let Some(joiner) =
                joiner.filter(|_| index == 0 && !alternative.elements.is_empty() && !gap.contains(';'))
            {
                text += joiner.trim_end();
            }
            if !text.is_empty() || !gap.trim().is_empty() {
                text += &gap;
            }
            text += &more;
        }
        text
    }

    /// The precedence mark, the action and the annotations, in the dialect's order, each with the gap before it.
    fn trailers(&mut self, alternative: &Alternative) -> Vec<(String, String)> {
        let spaced = |text: String| (" ".to_owned(), text);
        let mut trailers = Vec::new();
        match &alternative.action {
            Some(code) => trailers.push((self.before_action(code), self.code(code, alternative))),
            None => trailers.extend(self.editor.action_style().unit.map(|unit| spaced(unit.to_owned()))),
        }
        trailers.extend(alternative.annotations.iter().map(|&span| spaced(self.copy(span))));
        if let Some(token) = alternative.precedence_mark {
            let style = self.editor.source.style.declarations.unwrap_or_default();
            let at = if style.precedence_mark_follows_action { trailers.len() } else { 0 };
            trailers.insert(at, spaced(style.precedence_mark.fill(self.editor.text(token))));
        }
        trailers
    }

    fn before_action(&mut self, code: &Code) -> String {
        let source = self.editor.source;
        let matters = |gap: &Span| has_line_end(source.slice(*gap)) || !comments_in(source, *gap).is_empty();
        code.gap.filter(matters).map_or(" ".to_owned(), |gap| self.copy(gap))
    }

    fn elements(&mut self, alternative: &Alternative, joiner: Option<&str>) -> String {
        let mut text = String::new();
        for (index, element) in alternative.elements.iter().enumerate() {
            if let Some(previous) = index.checked_sub(1).map(|index| &alternative.elements[index]) {
                text += &self.between(previous, element, joiner);
            }
            let body = self.element(element, alternative);
            match &element.label {
                Some(label) => text.extend([&*label.before, &body, &label.after]),
                None => text += &body,
            }
        }
        text
    }

    fn between(&mut self, previous: &Element, element: &Element, joiner: Option<&str>) -> String {
        let written = previous.place.zip(element.place).filter(|(previous, own)| own.after == Some(previous.span.end));
        let gap = written.map(|(previous, own)| Span { start: previous.span.end, end: own.span.start });
        let is_rule = |element: &Element| element.name().is_some_and(|name| !self.editor.is_token(name));
        let is_short = |element: &Element| {
            is_rule(element) || element.name().is_some_and(|it| self.editor.text(it).chars().count() == 1)
        };
        let is_any =
            |element: &Element, marks: &str| element.name().is_some_and(|name| marks.contains(self.editor.text(name)));
        let may_touch = match self.spacing {
            Spacing::Glued => true,
            Spacing::AsWritten => {
                is_any(previous, "([{") || is_any(element, ")]},;$") || !self.editor.source.style.compact
            }
            Spacing::Spaced | Spacing::SpacedEverywhere => false,
        };
        match gap {
            Some(gap) if !gap.is_empty() || may_touch => self.copy(gap),
            _ if self.spacing == Spacing::Glued && is_short(previous) && is_short(element) => String::new(),
            _ => joiner.unwrap_or(self.editor.source.style.separator).to_owned(),
        }
    }

    fn element(&mut self, element: &Element, within: &Alternative) -> String {
        match (&element.kind, element.spelling) {
            (ElementKind::MidRule { tag, code }, _) => format!("{tag}{}", self.code(code, within)),
            (_, Some(span)) => self.copy(span),
            (ElementKind::Name(name), _) => self.name(*name),
            (ElementKind::Group(alternatives), _) => self.bracketed('(', alternatives, ')'),
            (ElementKind::Repeat { body, min, max }, _) => self.repeat(body, *min, *max),
            (ElementKind::Opaque(_), _) => unreachable!("what is opaque is never altered"),
        }
    }

    fn bracketed(&mut self, open: char, alternatives: &[Alternative], close: char) -> String {
        let style = &self.editor.source.style;
        let bar = format!(" {} ", style.bar.as_deref().unwrap_or("|"));
        let inner: Vec<String> = alternatives.iter().map(|alternative| self.alternative(alternative, None)).collect();
        let space = if style.repetition == Some(Repetition::Brackets) { " " } else { "" };
        let escape = if open == '{' && style.typesetting.as_ref().is_some_and(|it| it.is_latex) { "\\" } else { "" };
        format!("{escape}{open}{space}{}{space}{escape}{close}", inner.join(&bar))
    }

    fn repeat(&mut self, body: &[Alternative], min: u32, max: Option<u32>) -> String {
        let style = &self.editor.source.style;
        let repetition = style.repetition.unwrap_or(Repetition::Postfix);
        match (repetition, min, max) {
            (Repetition::Brackets | Repetition::Prefix, 0, Some(1)) => return self.bracketed('[', body, ']'),
            (Repetition::Brackets, 0, None) => return self.bracketed('{', body, '}'),
            (Repetition::Brackets, 1, None) => return self.bracketed('{', body, '}') + "+",
            _ => {}
        }
        let operand = match body {
            [only] if only.elements.len() == 1 && only.is_bare() && only.last_name().is_some() => {
                self.elements(only, None)
            }
            _ => self.bracketed('(', body, ')'),
        };
        let most = max.map(|max| max.to_string()).unwrap_or_default();
        match (repetition, min, max) {
            (Repetition::Prefix, ..) if max == Some(min) => format!("{min}{operand}"),
            (Repetition::Prefix, 0, _) => format!("*{most}{operand}"),
            (Repetition::Prefix, ..) => format!("{min}*{most}{operand}"),
            (_, 0, Some(1)) => operand + "?",
            (_, 0, None) => operand + "*",
            (_, 1, None) => operand + "+",
            (Repetition::Brackets, ..) if max == Some(min) => format!("{min} * {operand}"),
            _ => format!("{operand}{{{min},{most}}}"),
        }
    }

    /// A symbol's own name may be gone or stand twice by now, so only labels are still referred to by name.
    fn code(&self, code: &Code, within: &Alternative) -> String {
        let piece = |piece: &Piece| match piece {
            Piece::Text(text) => text.clone(),
            Piece::Value(value) => match value.target {
                _ if value.sigil.is_empty() => value.written.clone(),
                Target::Unknown => value.written.clone(),
                Target::Result => format!("{}$", value.sigil),
                Target::Item(number) => {
                    let label = within.element_numbered(number).and_then(|element| element.label.as_ref());
                    let is_labelled = label.is_some_and(|label| label.has_word(&value.key));
                    if is_labelled { value.written.clone() } else { format!("{}{number}", value.sigil) }
                }
            },
        };
        code.pieces.iter().map(piece).collect()
    }
}
