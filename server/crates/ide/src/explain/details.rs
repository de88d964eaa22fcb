//! The lines under a conflict's first: the example, the verdict, what it costs, and why precedence did not help.

use gramlens_analysis::explain::{ConflictPair, Derivations, Finding, Group, RejectedSentence, Verdict};
use gramlens_grammar::{Method, Symbol, SymbolKind};

use super::{Subject, derivations};
use crate::words;

impl Subject<'_> {
    pub(super) fn details(self, group: &Group, finding: &Finding) -> Vec<String> {
        let mut lines = Vec::new();
        if let Some(counterexample) = &finding.counterexample {
            lines.push(derivations::input(self.grammar, &counterexample.brief, finding.conflict.token));
            lines.extend(self.derivations(&counterexample.brief, &finding.conflict));
        }
        lines.extend(self.verdict(finding));
        lines.extend(self.consequence(finding));
        lines.extend(self.unapplied_precedence(group));
        lines.extend(self.lowering(group));
        lines.extend(self.cure(group, finding.kind).map(|cure| format!("cure: {cure}")));
        lines
    }

    fn verdict(self, finding: &Finding) -> Option<String> {
        let parting = finding.counterexample.as_ref().and_then(|counterexample| self.parting(&counterexample.whole));
        let shown = match finding.verdict {
            Verdict::Ambiguous => "one input has two trees".to_owned(),
            Verdict::Method(enough) => {
                format!("the grammar is not at fault; {enough} is the weakest method without this conflict")
            }
            Verdict::Lookahead(tokens) => {
                let decider = parting.filter(|&(at, _)| at == tokens);
                let decider = decider.map_or(String::new(), |(_, tokens)| format!(", here by {tokens}"));
                let seen = if self.table.method() == Method::Lr0 { "none" } else { "one" };
                format!("{tokens} tokens would decide{decider}, but the parser sees {seen}")
            }
            Verdict::Undecided { steps: 0, .. } => return None,
            Verdict::Undecided { steps, .. } if finding.counterexample.is_none() => {
                format!("{steps} steps found no input that can take both choices")
            }
            Verdict::Undecided { tokens, steps } => {
                let ahead = (tokens > 1).then(|| format!("some inputs need more than {tokens} tokens of lookahead"));
                let apart = parting
                    .filter(|&(at, _)| at > 1)
                    .map(|(at, tokens)| format!("token {at} tells these two apart, {tokens}"));
                let parts = [Some(format!("{steps} steps found no input with two trees")), ahead, apart];
                parts.into_iter().flatten().collect::<Vec<_>>().join("; ")
            }
        };
        let ConflictPair { state, token, .. } = finding.conflict;
        Some(format!(
            "{}: {shown} (state {}, on {})",
            finding.verdict.name(),
            state.index(),
            words::quoted(self.grammar, token)
        ))
    }

    /// Which token after the point of decision tells the two inputs apart, counted from 1, and what it is in each.
    fn parting(self, whole: &Derivations) -> Option<(usize, String)> {
        let parting = whole.parting()?;
        let [one, other] =
            whole.trees.each_ref().map(|tree| self.name(tree.leaves().nth(parting).unwrap_or(Symbol::END)));
        Some((parting + 1 - whole.point, format!("{one} or {other}")))
    }

    /// What the parser's choice costs.
    fn consequence(self, finding: &Finding) -> Option<String> {
        if self.picker().is_none() {
            return finding.counterexample.is_some().then(|| "the GLR parser tries both readings".to_owned());
        }
        match &finding.rejected {
            Some(rejected) => {
                Some(format!("the parser therefore refuses {}, which the grammar derives", self.sentence(rejected)))
            }
            None => (finding.verdict == Verdict::Ambiguous)
                .then(|| "the choice decides the tree; no valid input was found that it rejects".to_owned()),
        }
    }

    pub(super) fn sentence(self, rejected: &RejectedSentence) -> String {
        format!("`{}`", words::symbols(self.grammar, &rejected.sentence))
    }

    /// Says so where an EBNF construct is reduced, since another way to lower it might have no conflict.
    fn lowering(self, group: &Group) -> Option<String> {
        let mut heads = group.reductions.iter().map(|&production| self.grammar.lhs(production));
        let helper = heads.find(|&head| self.grammar.kind(head) == SymbolKind::Helper)?;
        Some(format!("{} was turned into a rule of its own for this method, which may be the cause", self.name(helper)))
    }
}
