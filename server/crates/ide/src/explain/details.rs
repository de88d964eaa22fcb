//! The lines under a conflict's first: the example, the verdict, what it costs, and why precedence did not help.

use gramlens_analysis::explain::{Choice, Clash, Finding, Group, Readings, Refusal, Verdict};
use gramlens_grammar::{Associativity, Method, Production, Settling, Symbol, SymbolKind};

use super::{Subject, readings};
use crate::words;

impl Subject<'_> {
    pub(super) fn details(self, group: &Group, finding: &Finding) -> Vec<String> {
        let mut lines = Vec::new();
        if let Some(example) = &finding.example {
            lines.push(readings::input(self.grammar, &example.brief, finding.clash.token));
            lines.extend(self.readings(&example.brief, &finding.clash));
        }
        lines.extend(self.verdict(finding));
        lines.extend(self.consequence(finding));
        lines.extend(self.unapplied_precedence(group));
        lines.extend(self.lowering(group));
        lines.extend(self.cure(group, finding.kind).map(|cure| format!("cure: {cure}")));
        lines
    }

    fn verdict(self, finding: &Finding) -> Option<String> {
        let parting = finding.example.as_ref().and_then(|example| self.parting(&example.whole));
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
            Verdict::Undecided { steps, .. } if finding.example.is_none() => {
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
        let Clash { state, token, .. } = finding.clash;
        Some(format!(
            "{}: {shown} (state {}, on {})",
            finding.verdict.name(),
            state.index(),
            words::quoted(self.grammar, token)
        ))
    }

    /// Which token after the point of decision tells the two inputs apart, counted from 1, and what it is in each.
    fn parting(self, whole: &Readings) -> Option<(usize, String)> {
        let parting = whole.parting()?;
        let [one, other] =
            whole.trees.each_ref().map(|tree| self.name(tree.leaves().nth(parting).unwrap_or(Symbol::END)));
        Some((parting + 1 - whole.point, format!("{one} or {other}")))
    }

    fn consequence(self, finding: &Finding) -> Option<String> {
        if self.picker().is_none() {
            return Some("the GLR parser tries both readings".to_owned()).filter(|_| finding.example.is_some());
        }
        match &finding.refusal {
            Some(refusal) => {
                Some(format!("the parser therefore refuses {}, which the grammar derives", self.sentence(refusal)))
            }
            None => (finding.verdict == Verdict::Ambiguous)
                .then(|| "the choice decides the tree; no valid input was found that it rejects".to_owned()),
        }
    }

    pub(super) fn sentence(self, refusal: &Refusal) -> String {
        format!("`{}`", words::symbols(self.grammar, &refusal.sentence))
    }

    /// Why a declared level does not settle the conflict.
    fn unapplied_precedence(self, group: &Group) -> Option<String> {
        let grammar = self.grammar;
        let is_ranked = |symbol: Symbol| grammar.is_terminal(symbol) && grammar.precedence(symbol).is_some();
        let is_rule_ranked = |one: Production| {
            grammar.production_precedence(one).is_some()
                || grammar.rhs(one).iter().take(100).any(|&symbol| is_ranked(symbol))
        };
        let is_declared = |clash: &&Clash| {
            clash.reductions().any(is_rule_ranked) || clash.choices[0] == Choice::Shift && is_ranked(clash.token)
        };
        let mut reasons: Vec<String> = Vec::new();
        for clash in group.clashes.iter().filter(is_declared).take(100) {
            let reason = self.why_unsettled(clash);
            if reasons.len() < 2 && !reasons.contains(&reason) {
                reasons.push(reason);
            }
        }
        (!reasons.is_empty()).then(|| format!("precedence does not apply: {}", reasons.join("; ")))
    }

    fn why_unsettled(self, clash: &Clash) -> String {
        let (grammar, token) = (self.grammar, self.name(clash.token));
        let (Choice::Shift, Choice::Reduce(rule)) = (clash.choices[0], clash.choices[1]) else {
            return match grammar.settling {
                Settling::AlsoReductions => {
                    "the conflict is between two reductions without different levels".to_owned()
                }
                _ => "the conflict is between two reductions".to_owned(),
            };
        };
        let last = grammar.rhs(rule).iter().copied().rfind(|&symbol| grammar.is_terminal(symbol));
        match (grammar.production_precedence(rule), grammar.precedence(clash.token), grammar.level_token(rule)) {
            (Some(_), None, _) => format!("{token} has no level"),
            (None, _, None) if last.is_none() => format!("{} has no token to take a level from", self.rule(rule)),
            (None, _, None) => format!("{} has no level", self.rule(rule)),
            (None, _, Some(lender)) => {
                let role = if last == Some(lender) { "its last token " } else { "" };
                format!("{} takes the level of {role}{}, which has none", self.rule(rule), self.name(lender))
            }
            (Some(own), Some(other), _) if own == other && own.associativity == Associativity::Undeclared => {
                format!("the level of {token} has no associativity")
            }
            (Some(_), Some(_), _) => format!("{token} meets several reductions, and their levels disagree"),
        }
    }

    fn lowering(self, group: &Group) -> Option<String> {
        let mut heads = group.reductions.iter().map(|&production| self.grammar.lhs(production));
        let helper = heads.find(|&head| self.grammar.kind(head) == SymbolKind::Helper)?;
        Some(format!("{} was turned into a rule of its own for this method, which may be the cause", self.name(helper)))
    }
}
