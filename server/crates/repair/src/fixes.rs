//! The fixes of one diagnostic, of whatever kind.

use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::Code;
use gramlens_ide::{Diagnostic, Document};

use crate::candidate::IfUnsafe;
use crate::search::{Fix, FixKind, Search};
use crate::targets::Target;
use crate::{idle, lints, ll, lr};

pub struct Fixes {
    /// The safe ones first, and of those the best.
    pub all: Vec<Fix>,
    /// There is no safe one, and the search did not come to an end.
    pub gave_up: bool,
    /// An edit was dropped for the size of its result.
    pub has_outgrown: bool,
}

impl Fixes {
    pub fn has_safe(&self) -> bool {
        self.all.first().is_some_and(|best| best.kind == FixKind::Safe)
    }
}

/// `diagnostics` are all that the document has. An unattended search gives at most the best safe fix.
pub fn fixes(
    document: &Document,
    diagnostics: &[Diagnostic],
    Target { diagnostic, restoration, .. }: &Target<'_>,
    is_unattended: bool,
    budget: &Budget,
) -> Result<Fixes, Stop> {
    let (search, mut all) = (Search::new(document, diagnostics, is_unattended, budget), Vec::new());
    if let Some(restoration) = restoration {
        all.extend(search.finished(restoration.fix(&search))?.flatten());
    }
    search.finished(match (diagnostic.code, diagnostic.method) {
        _ if is_unattended && !all.is_empty() => Ok(()),
        (Code::ShiftReduce | Code::ReduceReduce, Some(_)) => lr::fixes(&search, diagnostic, &mut all),
        (Code::LeftRecursion | Code::PairwiseDisjointness | Code::FirstFollow, _) => {
            ll::fixes(&search, diagnostic, &mut all)
        }
        (Code::UnnecessaryConflict | Code::UselessPrecedence, _) => {
            idle::fix(&search, diagnostic).map(|it| all.extend(it))
        }
        _ => lints::fixes(&search, diagnostic, &mut all),
    })?;
    all.sort_by_key(|fix| fix.kind);
    let has_safe = all.iter().any(|fix| fix.kind == FixKind::Safe);
    all.retain(|fix| fix.kind == FixKind::Safe || !has_safe || fix.trial.if_unsafe == IfUnsafe::Offer);
    Ok(Fixes { all, gave_up: !has_safe && search.has_given_up.get(), has_outgrown: search.has_outgrown.get() })
}
