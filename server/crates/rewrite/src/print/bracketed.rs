//! Rules whose alternatives stand between brackets, with a type on the head. Each alternative gets a line.

use gramlens_grammar::source::{NameId, Rule};
use gramlens_grammar::{Source, Span};

use super::alternative::Speller;
use super::text::{comments_in, has_line_end, line_start, margin};
use crate::Editor;
use crate::model::{Alternative, Origin};

const INDENT: &str = "    ";

/// Attributes and conditions depend on their place in the rule, and the editor does not hold them.
pub fn has_attributes(rule: &Rule) -> bool {
    rule.alternatives.iter().any(|it| it.attributes.is_some() || !it.annotations.is_empty())
}

/// The comments on the lines above an alternative, and those after it on its own line.
fn comments_around(source: &Source, (rule, index): Origin) -> [Vec<Span>; 2] {
    let (rule, index) = (&source.rules[rule as usize], index as usize);
    let own = rule.alternatives[index].span;
    let start = index.checked_sub(1).map_or(rule.arrow.end, |before| rule.alternatives[before].span.end);
    let end = rule.alternatives.get(index + 1).map_or(rule.span.end, |next| next.span.start);
    let on_line_of = |start: u32, comment: &Span| !has_line_end(source.slice(Span { start, end: comment.start }));
    let before =
        comments_in(source, Span { start, end: own.start }).iter().filter(|it| index == 0 || !on_line_of(start, it));
    let after = comments_in(source, Span { start: own.end, end }).iter().filter(|it| on_line_of(own.end, it));
    [before.copied().collect(), after.copied().collect()]
}

impl Speller<'_> {
    /// A new rule, laid out like `model`.
    pub fn bracketed_rule(&mut self, name: NameId, model: &Rule) -> String {
        let (editor, style) = (self.editor, &self.editor.source.style);
        let head_type = type_of(editor, name).zip(style.head_type).map(|(text, template)| template.fill(text));
        let body = self.bracketed_body(editor.alternatives(name), model);
        format!("{}{} {}{body}", self.name(name), head_type.unwrap_or_default(), style.arrow)
    }

    /// All after the arrow.
    pub fn bracketed_body(&mut self, alternatives: &[Alternative], model: &Rule) -> String {
        let source = self.editor.source;
        let ([open, close], style) = (source.style.brackets.unwrap_or_default(), &source.style);
        let (outer, first) = (margin(&source.text, model.span.start), model.alternatives[0].span.start);
        let inner = match margin(&source.text, first) {
            own if line_start(&source.text, first) > model.head.start && own.len() > outer.len() => own.to_owned(),
            _ => [outer, INDENT].concat(),
        };
        let (mut text, new_line) = (format!(" {open}"), [style.newline, &inner].concat());
        for alternative in alternatives {
            let mut comments = alternative.origin.map(|origin| comments_around(source, origin)).unwrap_or_default();
            comments.iter_mut().for_each(|side| side.retain(|comment| !self.kept_comments.contains(comment)));
            comments[0].iter().for_each(|&comment| text += &[&*new_line, &self.copy(comment)].concat());
            let spelled = self.as_written(alternative).map(|span| self.copy(span));
            let spelled = spelled.unwrap_or_else(|| self.alternative(alternative, None));
            text.extend([&*new_line, &spelled, style.bar.as_deref().unwrap_or_default()]);
            comments[1].iter().for_each(|&comment| text += &[" ", &self.copy(comment)].concat());
        }
        text + &[style.newline, outer, close, &style.terminator].concat()
    }
}

/// What comes out of a rule with no value has none either.
fn type_of<'e>(editor: &'e Editor<'_>, name: NameId) -> Option<&'e str> {
    let inherited =
        || editor.type_of(editor.ancestor(name)).filter(|&text| Some(text) == editor.action_style().unit_type);
    editor.type_of(name).or_else(inherited)
}
