//! The questions behind the commands. The command line and the editors ask the same ones.

use std::ops::RangeInclusive;

use gramlens_analysis::{Allowance, Budget, Stop};
use gramlens_grammar::source::NameId;
use gramlens_grammar::{Family, TextEdit};
use gramlens_ide::report::Report;
use gramlens_ide::{format, words};
use gramlens_render::results::{CompareResult, ExplainResult, FixList, FixResult};
use gramlens_render::{Export, Request, RequestError, View};
use gramlens_repair::{LineMap, Rewrite, Rewriting};
use gramlens_rewrite::transform::Transform;

use crate::Analysis;

impl Analysis {
    pub fn has_rules(&self) -> bool {
        !self.document().view(Family::Ll).origins.is_placeholder
    }

    /// Fails unless the file has the rules that its options name as start symbols.
    pub fn check_starts(&self) -> Result<(), RequestError> {
        self.file().options.starts.iter().try_for_each(|start| self.rule_named(start).map(drop))
    }

    fn rule_named(&self, name: &str) -> Result<NameId, RequestError> {
        let source = &self.document().source;
        let unknown = || RequestError::Usage(format!("{}: {}", self.file().path, words::no_such_rule(source, name)));
        source.nonterminal_named(name).ok_or_else(unknown)
    }

    fn refused(&self, reason: &str) -> RequestError {
        RequestError::Refused(format!("{}: {reason}", self.file().path))
    }

    fn stopped(&self, stop: Stop) -> RequestError {
        self.refused(&words::stopped(self.document().lr_method(), stop))
    }

    /// The searches run `factor` times as long as the effort says.
    pub fn explain(&self, factor: u32, budget: &Budget) -> Result<ExplainResult, RequestError> {
        let document = self.document().clone();
        let _span = tracing::debug_span!("explain", path = document.path).entered();
        if let Some(reason) = document.unfit_for_analysis() {
            return Err(self.refused(&reason));
        }
        let allowance = document.options.effort.for_explain(factor);
        let report = |document, allowance| Report::new(document, allowance, budget).map_err(|it| self.refused(&it));
        let mut report = match self.baseline() {
            None => report(&document, allowance)?,
            Some(baseline) => {
                let light = Allowance { lr_conflicts: 0, ..allowance };
                let (mut new, old) = (report(&document, light)?, report(&baseline.document, light).unwrap_or_default());
                gramlens_repair::explain_change(&mut new, &old, &document, baseline, allowance, budget)
                    .map_err(|stop| self.stopped(stop))?;
                new
            }
        };
        gramlens_repair::advise(&document, report.diagnostics_mut(), allowance, budget)
            .map_err(|stop| self.stopped(stop))?;
        gramlens_ide::diagnostics::raise_refused(&document, report.diagnostics_mut());
        if document.source.conventions.over_characters {
            report.diagnostics_mut().for_each(|it| it.severity = gramlens_grammar::Severity::Hint);
        }
        Ok(ExplainResult { document, report })
    }

    pub fn fix(&self, budget: &Budget) -> Result<FixResult, RequestError> {
        let document = self.document().clone();
        let _span = tracing::debug_span!("fix", path = document.path).entered();
        let fixed = gramlens_repair::fix_all(&document, self.baseline(), budget).map_err(|stop| self.stopped(stop))?;
        Ok(FixResult { document, fixed, is_of_change: self.baseline().is_some() })
    }

    pub fn list_fixes(&self, budget: &Budget) -> Result<FixList, RequestError> {
        let document = self.document().clone();
        let _span = tracing::debug_span!("list fixes", path = document.path).entered();
        let listing =
            gramlens_repair::list_fixes(&document, self.baseline(), budget).map_err(|stop| self.stopped(stop))?;
        Ok(FixList { document, listing })
    }

    /// Applies the one fix that has this id in [`Self::list_fixes`].
    pub fn choose_fix(&self, id: &str, budget: &Budget) -> Result<FixResult, RequestError> {
        let FixList { document, listing } = self.list_fixes(budget)?;
        let ids: Vec<String> = listing.causes.iter().flat_map(|cause| &cause.fixes).map(|fix| fix.id.clone()).collect();
        let known = if ids.is_empty() {
            "there are none".to_owned()
        } else {
            format!("--list shows {}", words::list(ids, "and", 12))
        };
        let unknown = || RequestError::Usage(format!("{}: no fix has the id `{id}`; {known}", document.path));
        let fixed = gramlens_repair::fix_chosen(listing, id, self.baseline(), budget)
            .map_err(|stop| self.stopped(stop))?
            .ok_or_else(unknown)?;
        Ok(FixResult { document, fixed, is_of_change: self.baseline().is_some() })
    }

    /// From `old` to this version. Sentences are listed up to `longest` tokens. `inputs` are paths with their texts.
    pub fn compare(
        &self,
        old: &Analysis,
        longest: usize,
        inputs: &[(String, String)],
        budget: &Budget,
    ) -> Result<CompareResult, RequestError> {
        let documents = [old, self].map(|analysis| analysis.document().clone());
        let _span = tracing::debug_span!("compare", path = documents[1].path).entered();
        let comparison = gramlens_repair::compare::compare(&documents[0], &documents[1], longest, inputs, budget);
        Ok(CompareResult { comparison: comparison.map_err(|stop| self.stopped(stop))?, documents })
    }

    /// Of one rule, or of all.
    pub fn rewrite(
        &self,
        transform: Transform,
        rule: Option<&str>,
        levels: Option<&str>,
        budget: &Budget,
    ) -> Result<Rewriting, RequestError> {
        let request = Rewrite::new(self.document(), transform, rule, levels);
        let request = request.map_err(|cause| RequestError::Usage(format!("{}: {cause}", self.file().path)))?;
        gramlens_repair::rewrite(self.document(), request, budget)
            .map_err(|reason| self.refused(&format!("{reason}\nnothing was changed")))
    }

    /// The edits that lay out the rules. The error says why there are none to be had.
    pub fn format(&self) -> Result<Vec<TextEdit>, String> {
        format::format(self.document())
    }

    /// The same for some lines, from 1, in the style of the file's other rules.
    pub fn format_lines(&self, lines: RangeInclusive<usize>) -> Result<Vec<TextEdit>, String> {
        format::format_lines(self.document(), &[lines], false)
    }

    /// The same for the rules that differ from the baseline's, and for none if there is no baseline.
    pub fn format_changed_rules(&self) -> Result<Vec<TextEdit>, String> {
        let changed = self.any_baseline().map(|it| LineMap::changed_lines(&it.document, self.document()));
        format::format_lines(self.document(), &changed.unwrap_or_default(), true)
    }

    pub fn line_count(&self) -> usize {
        self.document().lines().count()
    }

    pub fn export(&self, request: &Request, budget: &Budget) -> Result<Export, RequestError> {
        let _span = tracing::debug_span!("export", path = &*self.file().path, view = ?request.view).entered();
        gramlens_render::export(self.document(), request, budget)
    }

    /// For a host that has no other place for those. The workbench shows them itself.
    pub fn export_with_reading_notes(&self, request: &Request, budget: &Budget) -> Result<Export, RequestError> {
        let mut export = self.export(request, budget)?;
        let is_for_workbench = matches!(request.view, View::Report | View::Run | View::Marking);
        export.notes.extend(if is_for_workbench { Vec::new() } else { self.reading_notes() });
        Ok(export)
    }

    /// From 1.
    pub fn line_of(&self, offset: u32) -> usize {
        self.document().position(offset).line
    }
}
