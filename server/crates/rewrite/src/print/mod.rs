//! From the editor's rules to edits of the text.

mod alternative;
mod bracketed;
pub(crate) mod declarations;
mod layout;
mod read_back;
mod rules;
pub(crate) mod text;

use gramlens_grammar::source::{NameId, Role};
use gramlens_grammar::{Source, TextEdit};

use self::alternative::Spacing;
use crate::{Editor, RewriteError, RewriteResult, Step};

/// No edits means that there was nothing to do.
#[derive(Clone, Debug, Default)]
pub struct Rewritten {
    /// In text order.
    pub edits: Vec<TextEdit>,
    pub notes: Vec<String>,
    /// The name of each new rule, and of the rule that it came out of.
    pub fresh: Vec<(String, String)>,
    pub steps: Vec<Step>,
}

impl From<Vec<TextEdit>> for Rewritten {
    fn from(edits: Vec<TextEdit>) -> Self {
        Self { edits: merged(edits), ..Self::default() }
    }
}

/// In text order, with those that touch made one: editors differ in how they order edits at one place.
fn merged(mut edits: Vec<TextEdit>) -> Vec<TextEdit> {
    edits.sort_by_key(|edit| edit.span);
    let mut merged: Vec<TextEdit> = Vec::new();
    for edit in edits {
        match merged.last_mut() {
            Some(last) if last.span.end >= edit.span.start => {
                last.span = last.span.join(edit.span);
                last.text += &edit.text;
            }
            _ => merged.push(edit),
        }
    }
    merged
}

impl Editor<'_> {
    /// Prints what changed, and makes sure that it reads as it was meant.
    pub fn finish(mut self) -> RewriteResult<Rewritten> {
        self.print()
    }

    pub(crate) fn print(&mut self) -> RewriteResult<Rewritten> {
        let source = self.source;
        Ok(self.finish_reading(|text| read_back::read(source, text))?.0)
    }

    /// The same for a caller that would read the result anyway. It gets that back, unless no rule has changed.
    pub fn finish_reading<T: AsRef<Source>>(
        &mut self,
        read: impl Fn(String) -> T,
    ) -> RewriteResult<(Rewritten, Option<T>)> {
        self.source.check_printable().map_err(RewriteError::NotEditable)?;
        if !self.definitions.iter().any(|definition| definition.is_changed) {
            return Ok((Rewritten { notes: self.notes.clone(), ..self.edits.clone().into() }, None));
        }
        self.drop_leftovers()?;
        let is_rewritten =
            |&name: &NameId| self.definitions[name.index()].is_changed && !self.alternatives(name).is_empty();
        let is_fixed = |&name: &NameId| {
            self.first_rule(name).is_some_and(|rule| {
                bracketed::has_attributes(rule) || !rule.parameters.is_empty() && self.is_fresh(name)
            })
        };
        if let Some(rule) =
            self.names().filter(|_| self.source.style.brackets.is_some()).filter(is_rewritten).find(is_fixed)
        {
            return Err(self.unfit(rule, "has attributes, conditions or parameters, which a rewrite cannot carry over"));
        }
        self.keep_inherited_values(self.names().filter(|name| self.definitions[name.index()].is_changed))?;
        let others = [self.edits.clone(), self.declarations()].concat();
        for spacing in self.spacings() {
            let edits = merged([others.clone(), rules::edits(self, spacing)].concat());
            let new = read(TextEdit::apply(&self.source.text, &edits));
            if read_back::is_faithful(self, new.as_ref()) {
                if read_back::lacks_type(new.as_ref()) && !read_back::lacks_type(self.source) {
                    return Err(RewriteError::WouldLackType);
                }
                let named = |name| (self.text(name).to_owned(), self.text(self.ancestor(name)).to_owned());
                let fresh = self.fresh_rules().map(named).collect();
                return Ok((
                    Rewritten {
                        edits,
                        fresh,
                        notes: self.notes.clone(),
                        steps: self.steps.clone().unwrap_or_default(),
                    },
                    Some(new),
                ));
            }
        }
        Err(RewriteError::WouldReadDifferently)
    }

    /// What to try, in order. It only matters in textbook notation, where symbols can be glued.
    fn spacings(&self) -> Vec<Spacing> {
        if self.source.conventions.generator.is_some() {
            return vec![Spacing::AsWritten];
        }
        let pairs = self.source.rules.iter().flat_map(|rule| &rule.alternatives).flat_map(|it| it.items.windows(2));
        let is_bracket = |span| matches!(self.source.slice(span), "(" | ")" | "$");
        let pairs = pairs.filter(|pair| !is_bracket(pair[0].span) && !is_bracket(pair[1].span));
        let lead_of_glued: isize = pairs.map(|pair| if pair[0].span.end == pair[1].span.start { 1 } else { -1 }).sum();
        let glued = (lead_of_glued > 0).then_some(Spacing::Glued);
        glued.into_iter().chain([Spacing::AsWritten, Spacing::Spaced, Spacing::SpacedEverywhere]).collect()
    }

    /// Declares the new rules, and forgets the removed ones.
    fn declarations(&self) -> Vec<TextEdit> {
        let Some(style) = self.source.style.declarations else { return Vec::new() };
        let is_gone = |name: NameId| self.definitions[name.index()].is_changed && self.alternatives(name).is_empty();
        let mut edits = declarations::without(self.source, is_gone);
        let declaration = |name: NameId| {
            let text = self.text(name);
            let typed = |own| style.typed_nonterminal.replace("{name}", text).replace("{type}", own);
            self.type_of(name)
                .map(typed)
                .filter(|line| !line.is_empty())
                .or(style.nonterminal.map(|plain| plain.fill(text)))
        };
        // A name that was only undefined may have its declaration already.
        let is_declared = |name: NameId| {
            name.index() < self.source.names.len()
                && self.source.mentions.iter().any(|it| it.name == name && it.role != Role::Use)
        };
        let lines: Vec<String> =
            self.fresh_rules().filter(|&name| !is_declared(name)).filter_map(declaration).collect();
        if !lines.is_empty() {
            edits.push(declarations::of_symbol(self.source, &lines.join(self.source.style.newline)));
        }
        edits
    }
}
