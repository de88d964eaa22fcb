//! One guilty edit with the causes of conflict that it brought.

use std::collections::BTreeMap;

use gramlens_analysis::{Allowance, Budget, Effort, Stop};
use gramlens_grammar::source::{ExprKind, NameId};
use gramlens_grammar::{Severity, Span};
use gramlens_ide::{Diagnostic, Document, Skipped, SkippedAnalysis, TableConflict, diagnostics};
use rustc_hash::{FxHashMap, FxHashSet};

use super::bisect::{Guilty, bisect};
use super::causes::{PartOfCause, by_cause, owners};
use super::change::{Change, count};
use super::edits::{Edit, starts};
use super::place::{Described, Places, rule_at};
use crate::candidate::Candidate;

#[derive(Clone, Debug)]
pub struct Culprit {
    /// The message stands at the first. There is none where the search for them gave up.
    pub edits: Vec<Described>,
    /// None of the edits brings a conflict without the others.
    pub is_joint: bool,
    /// The gravest and largest first.
    pub causes: Vec<PartOfCause>,
    /// It takes back those of the edits that changed only how conflicts are resolved.
    pub(crate) restoration: Option<Candidate>,
}

impl Culprit {
    pub fn span(&self) -> Span {
        self.edits.first().map_or(self.causes[0].diagnostic.span, |edit| edit.span)
    }

    pub fn severity(&self) -> Severity {
        self.causes[0].diagnostic.severity
    }

    pub fn conflicts(&self) -> impl Iterator<Item = &TableConflict> {
        self.causes.iter().flat_map(|cause| &cause.conflicts)
    }

    /// The finding marks a production that loses one of its conflicts.
    pub fn overrules(&self, document: &Document, finding: &Diagnostic) -> bool {
        self.conflicts().any(|it| document.view_for(it.method).origins.production(it.production).span == finding.span)
    }
}

#[derive(Default)]
pub struct Culprits {
    /// In text order.
    pub all: Vec<Culprit>,
    pub skipped: Option<Skipped>,
}

impl Change<'_> {
    /// Their causes are worded with no search.
    pub fn unsearched_culprits(&self, allowance: Allowance, budget: &Budget) -> Result<Culprits, Stop> {
        if self.added().next().is_none() {
            return Ok(Culprits::default());
        }
        let unsilenced = diagnostics::unsilenced(self.document(), Effort::Quick.for_check(), budget)?;
        self.culprits(&unsilenced.diagnostics, allowance, budget)
    }

    /// `unsilenced` are the new version's diagnostics. What the change allows is left out.
    pub fn culprits(&self, unsilenced: &[Diagnostic], allowance: Allowance, budget: &Budget) -> Result<Culprits, Stop> {
        let (guilty, gave_up) = bisect(self, &budget.share(allowance.blame))?;
        let owners = owners(unsilenced);
        let causes = |conflicts: &[TableConflict]| by_cause(conflicts.iter(), unsilenced, &owners);
        let places = Places::new(&self.versions);
        let unblamed = self.unblamed(&guilty);
        let (mut all, mut of_new_rules) = (Vec::new(), BTreeMap::new());
        for cause in causes(&unblamed) {
            let can_be_new_rule = !gave_up || !cause.diagnostic.is_lr_conflict();
            all.extend(
                self.unless_of_new_rule(cause, can_be_new_rule, &mut of_new_rules).map(|it| alone(Vec::new(), it)),
            );
        }
        let unsearched = count(all.iter().flat_map(Culprit::conflicts));
        for guilty in self.united(guilty, &places, &owners) {
            let edits = guilty.edits.iter().map(|&edit| &self.versions.edits[edit]);
            let only_calls = edits.clone().all(|edit| self.uses_new_rule(edit));
            let own = causes(&guilty.conflicts).into_iter();
            all.push(Culprit {
                causes: own.filter_map(|cause| self.unless_of_new_rule(cause, only_calls, &mut of_new_rules)).collect(),
                is_joint: guilty.is_joint,
                restoration: places.restoration(edits.clone()),
                edits: edits.map(|edit| places.describe(edit)).collect(),
            });
        }
        all.extend(of_new_rules.into_values());
        all.iter_mut().for_each(|culprit| self.judge(culprit));
        all.retain(|culprit| !culprit.causes.is_empty());
        all.sort_by_key(Culprit::span);
        let undone = format!("it did not find the edits that brought {unsearched} of the new conflicts");
        let skipped = Skipped::out_of_steps(SkippedAnalysis::Blame, &undone, self.document().options.effort);
        Ok(Culprits { all, skipped: (gave_up && unsearched > 0).then_some(skipped) })
    }

    /// A blamed conflict stands for any that differs only in its state.
    fn unblamed(&self, guilty: &[Guilty]) -> Vec<TableConflict> {
        let class = |it: &TableConflict| TableConflict { row: 0, ..*it };
        let blamed: FxHashSet<TableConflict> = guilty.iter().flat_map(|it| &it.conflicts).copied().collect();
        let added: FxHashSet<&TableConflict> = self.added().collect();
        let mut stand_ins: FxHashMap<TableConflict, usize> = FxHashMap::default();
        blamed.iter().filter(|it| !added.contains(it)).for_each(|it| *stand_ins.entry(class(it)).or_default() += 1);
        let has_none =
            |it: &TableConflict| stand_ins.get_mut(&class(it)).filter(|it| **it > 0).map(|it| *it -= 1).is_none();
        self.added().copied().filter(|it| !blamed.contains(it)).filter(has_none).collect()
    }

    /// Edits on one line, and alternatives that were added in a row, are one edit to their author. So are sets of
    /// edits that share a cause.
    fn united(
        &self,
        guilty: Vec<Guilty>,
        places: &Places<'_>,
        owners: &FxHashMap<TableConflict, usize>,
    ) -> Vec<Guilty> {
        #[derive(PartialEq, Eq, Hash)]
        enum Link {
            Line(usize),
            /// Between this alternative of a rule and the one before it.
            Neighbours(usize, usize),
            Cause(usize),
        }
        let (mut united, mut by_link) = (Vec::<Guilty>::new(), FxHashMap::default());
        let mut in_text_order: Vec<(Span, Guilty)> =
            guilty.into_iter().map(|it| (places.describe(&self.versions.edits[it.edits[0]]).span, it)).collect();
        in_text_order.sort_by_key(|(span, _)| *span);
        for (span, guilty) in in_text_order {
            let mut links = vec![Link::Line(self.document().position(span.start).line)];
            if let Edit::Alternative { old: None, new: Some(at), .. } = self.versions.edits[guilty.edits[0]] {
                links.extend([at.index, at.index + 1].map(|index| Link::Neighbours(at.rule, index)));
            }
            let causes = guilty.conflicts.iter().filter(|_| guilty.edits.len() > 1).filter_map(|it| owners.get(it));
            links.extend(causes.map(|&cause| Link::Cause(cause)));
            let index = links.iter().find_map(|link| by_link.get(link).copied()).unwrap_or(united.len());
            by_link.extend(links.into_iter().map(|link| (link, index)));
            match united.get_mut(index) {
                Some(first) => {
                    first.edits.extend(guilty.edits);
                    first.conflicts.extend(guilty.conflicts);
                    first.is_joint &= guilty.is_joint;
                }
                None => united.push(guilty),
            }
        }
        united
    }

    /// The edit leads to a rule that the old version lacks.
    fn uses_new_rule(&self, edit: &Edit) -> bool {
        let mut names: Vec<NameId> = Vec::new();
        match *edit {
            Edit::Alternative { new: Some(at), .. } => at.of(&self.document().source).walk(&mut |item| {
                if let ExprKind::Name(name) | ExprKind::Call { callee: name, .. } = item.kind {
                    names.push(name);
                }
            }),
            Edit::Definition(name) => names.push(name),
            Edit::Start => names.extend(starts(self.document())),
            _ => {}
        }
        names.into_iter().any(|name| self.versions.is_new_rule(name))
    }

    /// Where an edit only calls a new rule and the cause lies in that, the new rule is to blame, and takes the cause.
    fn unless_of_new_rule(
        &self,
        cause: PartOfCause,
        can_be: bool,
        of_new_rules: &mut BTreeMap<NameId, Culprit>,
    ) -> Option<PartOfCause> {
        let (source, span) = (&self.document().source, cause.diagnostic.span);
        let Some(rule) = rule_at(source, span).filter(|&rule| can_be && self.versions.is_new_rule(rule)) else {
            return Some(cause);
        };
        if let Some(culprit) = of_new_rules.get_mut(&rule) {
            culprit.causes.push(cause);
        } else {
            let deed = format!("adding the rule `{}`", source.name(rule).text);
            of_new_rules.insert(rule, alone(vec![Described { span, deed, deleted: None }], cause));
        }
        None
    }

    fn judge(&self, culprit: &mut Culprit) {
        let spans: Vec<Span> = culprit.edits.iter().map(|edit| edit.span).collect();
        culprit.causes.retain(|cause| !self.allows(&cause.diagnostic, &spans));
        for PartOfCause { diagnostic, conflicts } in &mut culprit.causes {
            if diagnostic.severity == Severity::Warning && conflicts.iter().all(|it| self.expects(it)) {
                diagnostic.severity = Severity::Information;
            }
        }
        culprit.causes.sort_by_key(|it| {
            (it.diagnostic.severity, !it.diagnostic.is_lr_conflict(), std::cmp::Reverse(it.conflicts.len()))
        });
    }
}

fn alone(edits: Vec<Described>, cause: PartOfCause) -> Culprit {
    Culprit { edits, is_joint: false, causes: vec![cause], restoration: None }
}
