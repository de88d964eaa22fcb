//! Whether a change accepts the conflicts that it brings. What the file said before does not speak for them.

use gramlens_grammar::source::Allow;
use gramlens_grammar::{Code, Span};
use gramlens_ide::{Diagnostic, TableConflict, diagnostics};

use super::change::Change;
use super::place::rule_at;

impl Change<'_> {
    /// The same change raised the number of expected conflicts to what there is now.
    pub(super) fn expects(&self, conflict: &TableConflict) -> bool {
        self.was_raised_to_fit(conflict) == Some(true)
    }

    /// `None` unless the file expects just as many conflicts of this one's kind as it has.
    pub(super) fn was_raised_to_fit(&self, conflict: &TableConflict) -> Option<bool> {
        let (old, new) = (self.versions.old, self.versions.new);
        let table = new.view_for(conflict.method).facts.ready_lr_table(conflict.method);
        let table = table.filter(|_| new.own_method() == Some(conflict.method))?;
        let cell =
            table.conflicts().binary_search_by_key(&(conflict.row, conflict.token), |it| (it.state.index(), it.token));
        let is_shift_reduce =
            cell.map(|at| &table.conflicts()[at]).is_ok_and(|it| it.shift && it.reductions[0] == conflict.production);
        let (kind, count) =
            if is_shift_reduce { (0, table.shift_reduce_count()) } else { (1, table.reduce_reduce_count()) };
        let [before, after] =
            [old, new].map(|it| diagnostics::expected_conflicts(&it.source)[kind].map(|(count, _)| count));
        (after == Some(count)).then_some(before < after)
    }

    /// The same change put an `allow` of this code on the rule or the declaration at this place.
    fn allows_at(&self, code: Code, span: Span) -> bool {
        let (old, new) = (&self.versions.old.source, &self.versions.new.source);
        let local = |allow: &Allow| allow.within.filter(|_| allow.code == code);
        let mut here = new.directives.allows.iter().filter_map(local).filter(|it| it.touches(span.start as usize));
        let (count, Some(within)) = (here.clone().count(), here.next()) else { return false };
        let is_same = |was: &Span| match rule_at(new, within) {
            Some(rule) => rule_at(old, *was).is_some_and(|was| self.versions.names.of_old(was) == rule),
            None => old.slice(*was) == new.slice(within),
        };
        count > old.directives.allows.iter().filter_map(local).filter(is_same).count()
    }

    /// It is allowed at one of the edits, or where it would be reported with no older version.
    pub(super) fn allows(&self, cause: &Diagnostic, edits: &[Span]) -> bool {
        edits.iter().chain([&cause.span]).any(|&span| self.allows_at(cause.code, span))
    }
}
