//! The fixes that take out a declaration which decides nothing.

use gramlens_analysis::Stop;
use gramlens_grammar::{Code, Family};
use gramlens_ide::{Diagnostic, diagnostics};
use gramlens_rewrite::repair::calls;

use crate::candidate::Candidate;
use crate::lr::analysed;
use crate::search::{Fix, FixKind, Search};

pub fn fix(search: &Search<'_>, diagnostic: &Diagnostic) -> Result<Option<Fix>, Stop> {
    let (document, span) = (search.document, diagnostic.span);
    let Some(declared) = &document.source.disambiguation else { return Ok(None) };
    let Some((table, _)) = analysed(search, document, document.lr_method())? else { return Ok(None) };
    let is_member =
        declared.conflicts.iter().map(|it| it.span).chain(declared.lists.iter().map(|it| it.span)).any(|it| it == span);
    let call = diagnostics::useless_calls(document, table).into_iter().find(|call| span == call.head());
    let candidate = match call {
        Some(call) => Candidate::of_edits("Remove this precedence", calls::without_call(call)),
        None if is_member && document.source.slice(span).starts_with('[') => {
            let title =
                if diagnostic.code == Code::UnnecessaryConflict { "Remove this entry" } else { "Remove this list" };
            Candidate::of_edits(title, vec![calls::without_member(document.text(), span)])
        }
        None => return Ok(None),
    };
    let Some(trial) = search.attempt(None, &candidate, Family::Lr)? else { return Ok(None) };
    let Some((new, _)) = analysed(search, &trial.document, table.method())? else { return Ok(None) };
    let is_same = search.is_no_worse(&trial)? && search.change_outside_conflicts(&trial, [table, new])? == Ok(true);
    Ok(is_same.then(|| search.fix(trial, FixKind::Safe, 0, None)))
}
