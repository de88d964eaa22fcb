//! The one message of a guilty edit: what the edit did, and the best counterexample of its conflicts.

use gramlens_analysis::explain::Verdict;
use gramlens_analysis::{Allowance, Budget, Stop};
use gramlens_grammar::{Method, Severity};
use gramlens_ide::explain::{self, Explanation};
use gramlens_ide::{Diagnostic, Document, Related, Skipped, TableConflict, summary, words};
use rustc_hash::FxHashSet;

use super::causes::PartOfCause;
use super::change::{Change, count};
use super::culprit::Culprit;
use super::place::{Described, quoted};

/// So many causes of one edit are searched for its counterexample.
const MOST_SEARCHED: usize = 3;
const MOST_DEEDS: usize = 2;
const MOST_RELATED: usize = 12;

/// An edit's message, and the index of the cause that it shows.
pub struct Message {
    pub diagnostic: Diagnostic,
    pub shown: usize,
}

impl Culprit {
    /// "making `a` optional brings 8 conflicts". `None` where no edit was found.
    pub fn title(&self, document: &Document) -> Option<String> {
        let mut deeds: Vec<&str> = Vec::new();
        for edit in self.edits.first().map(|_| &self.edits)? {
            deeds.extend((!deeds.contains(&&*edit.deed)).then_some(&*edit.deed));
        }
        let named = deeds.len().min(MOST_DEEDS);
        let others = (self.edits.len() > named).then(|| words::count(self.edits.len() - named, "more edit"));
        let subject = words::list(deeds[..named].iter().map(|&it| it.to_owned()).chain(others), "and", usize::MAX);
        let verb = match (self.edits.len(), self.is_joint) {
            (1, _) => "brings",
            (_, true) => "together bring",
            (_, false) => "bring",
        };
        let mut methods = document.methods();
        methods.sort_by_key(|method| !method.is_lr());
        let of_method = |method: Method| {
            let number = count(self.conflicts().filter(|it| it.method == method));
            let noun = if document.methods() == Vec::from_iter(document.own_method()) {
                String::new()
            } else {
                format!("{method} ")
            };
            (number > 0).then(|| words::count(number, &format!("{noun}conflict")))
        };
        Some(format!("{subject} {verb} {}", words::list(methods.into_iter().filter_map(of_method), "and", usize::MAX)))
    }
}

/// The new part of each of these causes of LR conflicts. They share the allowance.
pub fn explanations<'c>(
    document: &Document,
    causes: impl Iterator<Item = &'c PartOfCause>,
    allowance: Allowance,
    budget: &Budget,
    skipped: &mut Vec<Skipped>,
) -> Result<Vec<Explanation>, Stop> {
    let (wanted, mut all): (FxHashSet<&TableConflict>, _) = (causes.flat_map(|it| &it.conflicts).collect(), Vec::new());
    for table in summary::lr_tables(document) {
        let own = explain::explanations_of(document, table, |it| wanted.contains(it), allowance, budget)?;
        skipped.extend(explain::skipped(document, table, &own, allowance, budget)?);
        all.extend(own);
    }
    Ok(all)
}

/// Lower is better: two trees, then a rejected input, then the shortest.
fn rank(explanation: &Explanation) -> (bool, bool, usize) {
    let finding = &explanation.finding;
    let length = finding.counterexample.as_ref().map_or(usize::MAX, |it| it.brief.trees[0].leaves().count());
    (finding.verdict != Verdict::Ambiguous, finding.rejected.found().is_none(), length)
}

impl Change<'_> {
    pub fn message(
        &self,
        culprit: &Culprit,
        allowance: Allowance,
        budget: &Budget,
        skipped: &mut Vec<Skipped>,
    ) -> Result<Message, Stop> {
        let (document, first) = (self.document(), &culprit.causes[0].diagnostic);
        let is_alike =
            |it: &&PartOfCause| (it.diagnostic.method, it.diagnostic.severity) == (first.method, first.severity);
        let alike = culprit.causes.iter().take_while(is_alike);
        let explained = explanations(document, alike.clone().take(MOST_SEARCHED), allowance, budget, skipped)?;
        let best = explained.iter().min_by_key(|it| rank(it));
        let is_best = |cause: &PartOfCause| best.is_some_and(|it| cause.conflicts.contains(&it.diagnostic.in_table[0]));
        let shown = culprit.causes.iter().position(is_best).unwrap_or(0);
        let own = best.map_or(first, |it| &it.diagnostic);
        let mut in_table: Vec<TableConflict> = culprit.conflicts().copied().collect();
        in_table.rotate_left(culprit.causes[..shown].iter().map(|it| it.conflicts.len()).sum());
        let mut diagnostic = Diagnostic {
            span: culprit.span(),
            severity: culprit.severity(),
            conflicts: count(culprit.conflicts().filter(|it| Some(it.method) == own.method)),
            in_table,
            is_blame: true,
            ..own.clone()
        };
        if let Some(title) = culprit.title(document) {
            let table = own.method.and_then(|method| document.view_for(method).facts.ready_lr_table(method));
            let cause = best
                .zip(table)
                .map_or(own.title().to_owned(), |(it, table)| explain::cause(document, table, &it.group));
            let heading = match (culprit.edits.len(), alike.count()) {
                (1, 1) => format!("{title}: {cause}"),
                (_, 1) => format!("{title}\ncause: {cause}"),
                (_, all) => format!("{title}\nthe clearest of {all} causes: {cause}"),
            };
            diagnostic.message = heading + &own.message[own.title().len()..];
        }
        self.add_notes(&mut diagnostic, culprit);
        diagnostic.related =
            self.deletion(culprit).into_iter().chain(related(document, culprit, own, &explained)).collect();
        Ok(Message { diagnostic, shown })
    }

    /// A deleted line can only be marked on the line after it.
    fn deletion(&self, culprit: &Culprit) -> Option<Related> {
        let (old, line) = (&self.baseline.document, culprit.edits.first()?.deleted?);
        let text = quoted(&old.text()[old.lines().range(old.text(), line)]);
        Some(Related { span: culprit.span(), message: format!("{text} was deleted above this line") })
    }

    fn add_notes(&self, diagnostic: &mut Diagnostic, culprit: &Culprit) {
        if diagnostic.severity == Severity::Information && culprit.conflicts().all(|it| self.expects(it)) {
            diagnostic.add_note("this is no warning, since the same change raises the number of expected conflicts");
        }
        let (source, code) = (&self.document().source, diagnostic.code);
        let is_expecting = culprit.conflicts().any(|it| self.was_raised_to_fit(it) == Some(false));
        if diagnostic.severity == Severity::Warning
            && (is_expecting || source.directives.allows.iter().any(|it| it.code == code))
        {
            let allow = source.style.comment.fill(&format!("gramlens: allow {}", code.name()));
            let raise = if is_expecting { "raise the number of expected conflicts or " } else { "" };
            diagnostic.add_note(&format!(
                "what the file accepted before does not cover a new conflict. To accept it, {raise}add `{allow}` above its rule."
            ));
        }
    }
}

/// The other edits, and then the rules that clash.
fn related(document: &Document, culprit: &Culprit, shown: &Diagnostic, explained: &[Explanation]) -> Vec<Related> {
    let edit = |it: &Described| Related { span: it.span, message: format!("another of the edits: {}", it.deed) };
    let (mut edits, mut seen) = (culprit.edits.iter().skip(1).map(edit), FxHashSet::default());
    let others = explained.iter().flat_map(|it| it.diagnostic.related.iter().take(2)).cloned();
    let lone = shown.related.is_empty() || !shown.is_lr_conflict();
    let own = (lone && shown.span != culprit.span())
        .then(|| Related { span: shown.span, message: "the conflict is here".to_owned() });
    let rules = own.into_iter().chain(shown.related.iter().cloned());
    let all: Vec<Related> =
        edits.next().into_iter().chain(rules.clone().take(2)).chain(edits).chain(rules).chain(others).collect();
    all.into_iter().filter(|it| document.source.is_local(it.span) && seen.insert(it.span)).take(MOST_RELATED).collect()
}
