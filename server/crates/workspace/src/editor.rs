//! The questions of an editor, in byte offsets. A span may lie in an import: see [`Analysis::place`].

use std::sync::Arc;

use gramlens_analysis::{Budget, lock};
use gramlens_grammar::source::{NameId, NameKind};
use gramlens_grammar::{Family, Span, TextEdit};
use gramlens_ide::Diagnostic;
use gramlens_ide::hover::{self, Hover};
use gramlens_ide::navigate::{self, Call, CauseNumbers, Coloured, Completion, Entry, Fold, Hint, Lens, Occurrence};
use gramlens_repair::{CodeAction, QuickFixes};

use crate::{Analysis, FileId};

/// A span within the text of one file.
pub struct Place<'a> {
    pub file: FileId,
    pub text: &'a Arc<str>,
    pub span: Span,
}

impl Analysis {
    /// `None` in a dialect's library, which is no file.
    pub fn place(&self, span: Span) -> Option<Place<'_>> {
        let (Some(import), span) = self.document().source.locate(span) else {
            return Some(Place { file: self.id(), text: &self.file().text, span });
        };
        Some(Place { file: lock(&self.imports).file(import.file.as_ref()?)?, text: import.text.as_ref()?, span })
    }

    pub fn slice(&self, span: Span) -> &str {
        self.document().source.slice(span)
    }

    pub fn name_text(&self, name: NameId) -> &str {
        &self.document().source.name(name).text
    }

    pub fn name_at(&self, offset: usize) -> Option<NameId> {
        navigate::name_at(self.document(), offset)
    }

    pub fn name_called(&self, text: &str) -> Option<NameId> {
        navigate::name_called(self.document(), text)
    }

    /// The name and the extent of the rule there.
    pub fn rule_at(&self, offset: usize) -> Option<(&str, Span)> {
        navigate::rule_at(self.document(), offset).map(|rule| (self.name_text(rule.name), rule.span))
    }

    /// What a line of an export refers to, with the cursor at this offset in it.
    pub fn locate(&self, line: &str, cursor: usize) -> Option<Span> {
        navigate::locate(self.document(), line, cursor)
    }

    /// With the details of those of the published diagnostics that are there.
    pub fn hover(&self, offset: usize, published: &[Diagnostic]) -> Option<Hover> {
        let there = published.iter().filter(|it| it.has_details_in_hover() && it.span.touches(offset));
        hover::with_details(hover::hover(self.document(), offset), &Vec::from_iter(there))
    }

    /// With the text that they replace.
    pub fn completions(&self, offset: usize) -> (Span, Vec<Completion>) {
        navigate::completions(self.document(), offset)
    }

    pub fn hints(&self, range: Span) -> Vec<Hint> {
        navigate::first_hints(self.document(), range)
    }

    pub fn folds(&self) -> Vec<Fold> {
        navigate::folds(self.document())
    }

    pub fn colours(&self) -> Vec<Coloured> {
        navigate::colours(self.document())
    }

    pub fn outline(&self) -> Vec<Entry> {
        let mut entries = navigate::symbols(self.document());
        entries.sort_by_key(|entry| entry.span);
        entries
    }

    pub fn symbols_matching(&self, query: &str) -> Vec<Entry> {
        let mut entries = navigate::symbols(self.document());
        entries.retain(|entry| navigate::matches_query(self.name_text(entry.name), query));
        entries
    }

    pub fn lenses(&self, diagnostics: &[Diagnostic]) -> Vec<Lens> {
        navigate::lenses(self.document(), diagnostics)
    }

    pub fn cause_numbers(&self) -> CauseNumbers {
        CauseNumbers::new(self.document())
    }

    pub fn definition(&self, offset: usize) -> Vec<Span> {
        navigate::definition(self.document(), offset)
    }

    pub fn references(&self, name: NameId) -> Vec<Occurrence> {
        navigate::references(self.document(), name)
    }

    pub fn highlights(&self, offset: usize) -> Vec<Occurrence> {
        navigate::highlights(self.document(), offset)
    }

    pub fn entry(&self, name: NameId) -> Option<Entry> {
        navigate::entry(self.document(), name)
    }

    pub fn callers(&self, name: NameId) -> Vec<Call> {
        navigate::callers(self.document(), name)
    }

    pub fn callees(&self, name: NameId) -> Vec<Call> {
        navigate::callees(self.document(), name)
    }

    /// The error says why nothing there can be renamed.
    pub fn renamed_at(&self, offset: usize) -> Result<(NameId, Span), String> {
        navigate::renamed_at(self.document(), offset)
    }

    /// It is written in another language, whose own tools colour, fold and format it.
    pub fn is_in_host_language(&self) -> bool {
        self.document().source.style.calls.is_some()
    }

    /// It is a lexer's own file.
    pub fn is_lexer(&self) -> bool {
        self.document().source.is_lexer
    }

    /// For a lexer's own file, the grammar that it serves.
    pub fn served_grammar(&self) -> Option<FileId> {
        let source = &self.document().source;
        let grammar = source.imports.iter().find(|import| source.is_lexer && !import.is_unrelated)?;
        lock(&self.imports).file(grammar.file.as_ref()?)
    }

    /// The edits of this file's own text and of its lexer's. Each file that shares the name proves the rename for itself.
    pub fn rename(&self, name: NameId, new: &str) -> Result<Vec<TextEdit>, String> {
        let mut edits = navigate::rename(self.document(), name, new)?;
        let source = &self.document().source;
        // A script's modules are no grammars, so it answers for them.
        edits.retain(|edit| self.is_in_host_language() || source.is_local(edit.span) || source.is_in_lexer(edit.span));
        Ok(edits)
    }

    /// A look at the other file's text, which spares most files being read for [`Self::shared_name`].
    pub fn may_share(&self, name: NameId, other: &Analysis) -> bool {
        let name = self.document().source.name(name);
        let mut spellings = [&name.text].into_iter().chain(&name.alias);
        name.kind != NameKind::Parameter
            && !self.is_in_host_language()
            && spellings.any(|spelling| other.file().text.contains(&**spelling))
    }

    /// The same name in a file that shares it with this one through imports, in either direction.
    pub fn shared_name(&self, name: NameId, other: &Analysis) -> Option<NameId> {
        let mentions = self.document().source.mentions.iter().filter(|mention| mention.name == name);
        let mut homes = mentions.filter_map(|mention| Some(self.place(mention.span)?.file)).chain([self.id()]);
        let found = other.name_called(self.name_text(name))?;
        let imports =
            other.document().source.imports.iter().filter(|it| !it.is_unrelated).filter_map(|it| it.file.as_deref());
        let known: Vec<FileId> =
            imports.filter_map(|file| lock(&other.imports).file(file)).chain([other.id()]).collect();
        homes.any(|home| known.contains(&home)).then_some(found)
    }

    /// The checked fixes of the diagnostics with these spans, which touch `range`. `None` if it was cancelled.
    pub fn quick_fixes(&self, range: Span, diagnosed: Vec<Span>, budget: &Budget) -> Option<QuickFixes> {
        let _span = tracing::debug_span!("quick fixes", path = &*self.file().path).entered();
        self.quick_fixes
            .get_or(diagnosed, || gramlens_repair::quick_fixes(self.document(), range, self.baseline(), budget))
            .ok()
    }

    /// They are known already, or found in the time that an editor takes to draw its light bulb.
    pub fn has_quick_fixes_at_hand(&self, diagnosed: &Vec<Span>) -> bool {
        self.quick_fixes.get(diagnosed).is_some() || self.document().is_small(Family::Lr)
    }

    pub fn rewrites(&self, range: Span) -> Vec<CodeAction> {
        gramlens_repair::rewrites(self.document(), range)
    }
}
