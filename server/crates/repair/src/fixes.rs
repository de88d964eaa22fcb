//! The fixes of one diagnostic, of whatever kind.

use std::cell::Cell;

use gramlens_analysis::{Budget, Searched, Stop};
use gramlens_grammar::Code;
use gramlens_ide::{Diagnostic, Document};

use crate::search::{Fix, FixKind, Search};
use crate::{lints, ll, lr};

/// Those that remove the cause, the best first, and after them any that restrict the language instead. `diagnostics`
/// are all that the document has.
pub fn fixes(
    document: &Document,
    diagnostics: &[Diagnostic],
    diagnostic: &Diagnostic,
    is_unattended: bool,
    budget: &Budget,
) -> Result<Searched<Vec<Fix>>, Stop> {
    let search = Search { document, diagnostics, budget, is_unattended, has_given_up: Cell::new(false) };
    let mut fixes = Vec::new();
    search.finished(match (diagnostic.code, diagnostic.method) {
        (Code::ShiftReduce | Code::ReduceReduce, Some(method)) => lr::fixes(&search, diagnostic, method, &mut fixes),
        (Code::LeftRecursion | Code::PairwiseDisjointness | Code::FirstFollow, _) => {
            ll::fixes(&search, diagnostic, &mut fixes)
        }
        _ => lints::fixes(&search, diagnostic, &mut fixes),
    })?;
    fixes.sort_by_key(|fix| fix.kind);
    Ok(match fixes.first() {
        Some(best) if best.kind == FixKind::RemovesCause => Searched::Found(fixes),
        _ if search.has_given_up.get() => Searched::GaveUp,
        _ => Searched::NothingThere,
    })
}
