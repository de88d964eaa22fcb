//! Collects diagnostics: applies `allow` and the settings, and caps each code.

use gramlens_grammar::{Code, Severity, Span};
use rustc_hash::FxHashMap;

use crate::{Diagnostic, Document, Skipped, words};

/// Past this many of one code, the rest become one summary.
pub(crate) const MOST_OF_ONE_CODE: usize = 50;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Checked {
    /// In text order.
    pub diagnostics: Vec<Diagnostic>,
    pub skipped: Vec<Skipped>,
}

const EVERYWHERE: Span = Span { start: 0, end: u32::MAX };

/// So many of one code are told apart where two grammars are compared or one is fixed.
const MOST_UNABRIDGED: usize = 1_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extent {
    /// What a person is shown.
    Shown,
    /// Far more of one code, and a rule that a conflict leaves unused is a finding of its own.
    Unabridged,
    /// Also the conflicts that the file allows, and those that it expects are as severe as any.
    Unsilenced,
}

pub(super) struct Findings<'a> {
    pub document: &'a Document,
    pub skipped: Vec<Skipped>,
    pub extent: Extent,
    most_of_one_code: usize,
    kept: Vec<Diagnostic>,
    counts: [usize; Code::ALL.len()],
    /// For each code past its cap, the diagnostic that stands for the rest.
    summaries: Vec<Diagnostic>,
    /// By code: where it is allowed, sorted.
    allowed: FxHashMap<Code, Vec<Span>>,
    /// See [`Document::is_incomplete`].
    pub is_incomplete: bool,
}

impl<'a> Findings<'a> {
    pub fn new(document: &'a Document, extent: Extent) -> Self {
        let most_of_one_code = if extent == Extent::Shown { MOST_OF_ONE_CODE } else { MOST_UNABRIDGED };
        let source = &document.source;
        let turned_off = document.options.severities.iter().filter(|(_, severity)| severity.is_none());
        let allows = source.directives.allows.iter();
        let directives = allows
            .filter(|allow| extent != Extent::Unsilenced || !allow.code.is_conflict())
            .map(|allow| (allow.code, allow.within.unwrap_or(EVERYWHERE)));
        let mut allowed: FxHashMap<Code, Vec<Span>> = FxHashMap::default();
        for (code, span) in directives.chain(turned_off.map(|&(code, _)| (code, EVERYWHERE))) {
            allowed.entry(code).or_default().push(span);
        }
        for spans in allowed.values_mut() {
            if spans.contains(&EVERYWHERE) { *spans = vec![EVERYWHERE] } else { spans.sort_unstable() }
        }
        let is_incomplete = document.is_incomplete();
        let (skipped, kept, summaries) = Default::default();
        Self {
            document,
            skipped,
            extent,
            most_of_one_code,
            kept,
            counts: [0; Code::ALL.len()],
            summaries,
            allowed,
            is_incomplete,
        }
    }

    /// It is allowed or turned off in the whole file, so there is no need to look for it.
    pub fn is_silenced(&self, code: Code) -> bool {
        self.allowed.get(&code).is_some_and(|spans| spans[..] == [EVERYWHERE])
    }

    pub fn is_allowed(&self, code: Code, span: Span) -> bool {
        let spans = self.allowed.get(&code).map_or(&[][..], Vec::as_slice);
        let before = &spans[..spans.partition_point(|within| within.start <= span.start)];
        before.last().is_some_and(|within| within.touches(span.start as usize))
    }

    pub fn add(&mut self, diagnostic: Diagnostic) {
        self.add_with(diagnostic, |diagnostic| diagnostic);
    }

    /// `complete` words the diagnostic, and runs only if it is shown.
    pub fn add_with(&mut self, mut bare: Diagnostic, complete: impl FnOnce(Diagnostic) -> Diagnostic) {
        let document = self.document;
        let (import, _) = document.source.locate(bare.span);
        // What is only doubtful in another file is reported when that file is open.
        if import.is_some_and(|import| !import.is_module) && bare.severity != Severity::Error && bare.method.is_none() {
            return;
        }
        if self.is_allowed(bare.code, document.local(bare.span)) || document.is_reported_apart(bare.span) {
            return;
        }
        if document.source.conventions.is_unchecked && !matches!(bare.code, Code::SampleFailed | Code::LimitExceeded) {
            bare.severity = bare.severity.max(Severity::Warning);
        }
        let setting = document.options.severities.iter().rfind(|(code, _)| *code == bare.code);
        bare.severity = setting.and_then(|&(_, severity)| severity).unwrap_or(bare.severity);
        self.counts[bare.code as usize] += 1;
        if self.counts[bare.code as usize] > self.most_of_one_code {
            return self.summarise(Diagnostic { span: document.local(bare.span), ..bare });
        }
        let mut diagnostic = complete(bare);
        document.localise(&mut diagnostic);
        self.kept.push(diagnostic);
    }

    fn summarise(&mut self, one_more: Diagnostic) {
        match self.summaries.iter_mut().find(|summary| summary.code == one_more.code) {
            Some(summary) => {
                summary.severity = summary.severity.min(one_more.severity);
                summary.conflicts += one_more.conflicts;
                summary.in_table.extend(one_more.in_table);
            }
            None => self.summaries.push(Diagnostic { related: Vec::new(), help: None, cause: None, ..one_more }),
        }
    }

    pub fn finish(mut self) -> Checked {
        for mut summary in self.summaries {
            let more = self.counts[summary.code as usize] - self.most_of_one_code;
            summary.message = format!("{more} more `{}` findings from here on are not shown", summary.code.name());
            if summary.conflicts > 0 {
                summary.message += &format!(" ({})", words::count(summary.conflicts, "conflict"));
            }
            self.kept.push(summary);
        }
        self.kept.sort_by_key(|diagnostic| (diagnostic.span.start, diagnostic.severity));
        Checked { diagnostics: self.kept, skipped: self.skipped }
    }
}
