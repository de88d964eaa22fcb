//! The result of `fix --list`.

use std::sync::Arc;

use gramlens_ide::{Document, words};
use gramlens_repair::{ListedCause, ListedFix, Listing};
use serde::Serialize;

use super::changes::{self, ChangeFields};
use super::fields;
use crate::json::JsonDocument;

/// Of one fix, in the text.
const MOST_CHANGES: usize = 3;

pub struct FixList {
    pub document: Arc<Document>,
    pub listing: Listing,
}

#[derive(Serialize)]
struct CauseFields<'a> {
    code: &'static str,
    line: usize,
    column: usize,
    message: &'a str,
    fixes: Vec<FixFields<'a>>,
    reason: Option<&'a str>,
}

#[derive(Serialize)]
struct FixFields<'a> {
    id: &'a str,
    title: &'a str,
    safe: bool,
    changes: Vec<ChangeFields<'a>>,
}

impl FixList {
    pub fn text(&self) -> String {
        let (document, causes, mut lines) = (&*self.document, &self.listing.causes, Vec::new());
        for ListedCause { diagnostic, fixes, reason } in causes {
            let place = document.position(diagnostic.span.start);
            lines.push(format!("{}:{}:{}: {}", document.path, place.line, place.column, diagnostic.title()));
            for fix in fixes {
                lines.push(format!("  {} {} {}", fix.id, if fix.is_safe { "safe:  " } else { "choice:" }, fix.title));
                let changes = changes::lines([document, &fix.result], &fix.changes, MOST_CHANGES);
                lines.extend(changes.iter().map(|line| format!("      {line}")));
            }
            lines.extend(reason.iter().flat_map(|reason| reason.lines()).map(|line| format!("  {line}")));
            lines.push(String::new());
        }
        let safe = causes.iter().filter(|cause| cause.reason.is_none()).count();
        let chosen = causes.iter().filter(|cause| !cause.fixes.is_empty()).count() - safe;
        let hint = if safe + chosen > 0 { "; --choose ID takes a fix" } else { "" };
        lines.push(match causes.len() {
            0 => format!("{}: nothing to fix", document.path),
            all => format!(
                "{}: {}, {safe} with a safe fix and {chosen} with only a choice{hint}",
                document.path,
                words::count(all, "cause")
            ),
        });
        lines.extend(self.listing.skipped.iter().map(ToString::to_string));
        lines.join("\n") + "\n"
    }

    fn fix_fields<'a>(&'a self, fix: &'a ListedFix) -> FixFields<'a> {
        let changes = changes::fields([&self.document, &fix.result], &fix.changes);
        FixFields { id: &fix.id, title: &fix.title, safe: fix.is_safe, changes }
    }

    pub fn json(&self) -> String {
        let causes = self.listing.causes.iter().map(|ListedCause { diagnostic, fixes, reason }| {
            let place = self.document.position(diagnostic.span.start);
            CauseFields {
                code: diagnostic.code.name(),
                line: place.line,
                column: place.column,
                message: diagnostic.title(),
                fixes: fixes.iter().map(|fix| self.fix_fields(fix)).collect(),
                reason: reason.as_deref(),
            }
        });
        let mut json = JsonDocument::new();
        json.list("causes", causes).field("skipped", fields::skipped(&self.listing.skipped));
        json.export().content
    }
}
