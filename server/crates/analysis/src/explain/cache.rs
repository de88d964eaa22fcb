//! Keeps the results of grouping and searching.

use std::sync::Arc;

use gramlens_grammar::Method;

use super::search::Routes;
use super::{Finding, Grouping, LostSentences};
use crate::memo::Memo;

/// What was found out about one grammar's conflicts. It lives as long as the grammar does not change.
#[derive(Debug, Default)]
pub struct Cache {
    pub(super) groups: Memo<Method, Arc<Grouping>>,
    pub(super) routes: Memo<Method, Arc<Routes>>,
    /// By method, steps and sentences tried, so that an answer does not depend on what was asked before.
    pub(super) findings: Memo<(Method, u64, u64), Arc<[Finding]>>,
    pub(super) lost: Memo<(Method, u64, u64, bool), Arc<LostSentences>>,
}
