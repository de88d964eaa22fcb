//! The lines under a conflict's first: the counterexample, the verdict, and what the parser makes of the conflict.

use gramlens_analysis::explain::{Cause, Choice, ConflictPair, Derivations, Finding, Group, RejectedSentence, Verdict};
use gramlens_grammar::{Family, Method, Symbol, SymbolKind};

use super::{Subject, derivations};
use crate::{lexing, words};

impl Subject<'_> {
    pub(super) fn notes(self, group: &Group, finding: &Finding) -> Vec<String> {
        let mut lines = Vec::new();
        if let Some(counterexample) = &finding.counterexample {
            let input = derivations::input(self.grammar, &counterexample.brief, finding.conflict.token);
            lines.push(format!("counterexample: {input}"));
            lines.extend(self.derivations(&counterexample.brief, &finding.conflict).map(|line| format!("  {line}")));
            lines.extend(lexing::as_text(self.document.text_of(Family::Lr, counterexample.whole.trees[0].leaves())));
        }
        let notes = [
            self.verdict(finding),
            self.consequence(group, finding),
            self.unapplied_precedence(group).or_else(|| self.unapplied_calls(group)),
            self.lowering(group),
        ];
        lines.extend(notes.into_iter().flatten().map(|note| format!("note: {note}")));
        lines
    }

    fn verdict(self, finding: &Finding) -> Option<String> {
        let parting = finding.counterexample.as_ref().and_then(|counterexample| self.parting(&counterexample.whole));
        let told_apart =
            |(at, tokens): (usize, String)| format!("; the {} token after the dot is {tokens}", ordinal(at));
        let shown = match finding.verdict {
            Verdict::Ambiguous => "the grammar is ambiguous: this input has two parse trees".to_owned(),
            Verdict::Method(enough) => {
                format!("the conflict comes from the method, and {enough} is the weakest method without it")
            }
            Verdict::Lookahead(tokens) => {
                let seen = if self.table.method() == Method::Lr0 { "none" } else { "one" };
                let decider = parting.filter(|&(at, _)| at == tokens).map(told_apart).unwrap_or_default();
                format!("the parser needs {tokens} tokens of lookahead here, and has {seen}{decider}")
            }
            Verdict::Undecided { steps: 0, .. } => return None,
            Verdict::Undecided { steps, .. } if finding.counterexample.is_none() => {
                format!("the verdict is undecided: a search of {steps} steps found no input that allows both actions")
            }
            Verdict::Undecided { tokens, steps } => {
                let mut text =
                    format!("the verdict is undecided: a search of {steps} steps found no input with two parse trees");
                text.extend((tokens > 1).then(|| format!(", but {tokens} tokens of lookahead are not always enough")));
                text + &parting.filter(|&(at, _)| at > 1).map(told_apart).unwrap_or_default()
            }
        };
        let ConflictPair { state, token, .. } = finding.conflict;
        Some(format!("{shown} (state {}, on {})", state.index(), words::quoted(self.grammar, token)))
    }

    /// Which token after the point of decision tells the two inputs apart, counted from 1, and what it is in each.
    fn parting(self, whole: &Derivations) -> Option<(usize, String)> {
        let parting = whole.parting()?;
        let [one, other] =
            whole.trees.each_ref().map(|tree| self.name(tree.leaves().nth(parting).unwrap_or(Symbol::END)));
        Some((parting + 1 - whole.point, format!("{one} in one input and {other} in the other")))
    }

    /// What the parser does by default, and what follows from that.
    fn consequence(self, group: &Group, finding: &Finding) -> Option<String> {
        if self.grammar.scoped.is_some() {
            return self.need(group, finding);
        } else if self.document.source.conventions.generalized {
            return finding.counterexample.is_some().then(|| "the GLR parser tries both actions".to_owned());
        } else if !self.document.source.has_default_action() {
            let generator = self.generator().filter(|_| matches!(group.cause, Cause::DanglingElse { .. }))?;
            return Some(format!(
                "{generator} cannot be told to prefer the shift, so the rules themselves must say where it belongs"
            ));
        }
        let ConflictPair { state, token, choices, .. } = finding.conflict;
        let (who, taken) = (
            self.generator_despite(&finding.conflict).unwrap_or("by default a parser"),
            Choice::from(self.table.action(state, token)?),
        );
        let action = match taken {
            Choice::Shift => format!("{who} shifts"),
            Choice::Reduce(production) => format!("{who} reduces by {}", self.rule(production)),
        };
        if let Some(rejected) = finding.rejected.found() {
            return Some(format!(
                "{action}, so it rejects {}, although the grammar derives that",
                self.sentence(rejected)
            ));
        }
        let effect = match (finding.verdict, group.cause) {
            (Verdict::Ambiguous, Cause::DanglingElse { construct, .. }) if taken == Choice::Shift => format!(
                "the {} goes with the inner {}. That is what most languages do.",
                self.name(token),
                self.name(self.opener(construct))
            ),
            (Verdict::Ambiguous, Cause::OperatorPrecedence { .. } | Cause::OperatorBehindRule { .. })
                if taken == Choice::Shift =>
            {
                "these operators group to the right, whichever of them should bind more tightly".to_owned()
            }
            (Verdict::Ambiguous, _) if taken == choices[0] => {
                "it builds the first tree and never the second".to_owned()
            }
            _ => return None,
        };
        Some(format!("{action}, so {effect}"))
    }

    pub(super) fn sentence(self, rejected: &RejectedSentence) -> String {
        let text = self.document.text_of(Family::Lr, rejected.sentence.iter().copied()).filter(|text| !text.is_empty());
        let text = text.map(|text| format!(" (as text, `{}`)", words::on_one_line(&text))).unwrap_or_default();
        format!("`{}`{text}", words::symbols(self.grammar, &rejected.sentence))
    }

    /// Says so where an EBNF construct is reduced, since another way to lower it might have no conflict.
    fn lowering(self, group: &Group) -> Option<String> {
        let mut heads = group.reductions.iter().map(|&production| self.grammar.lhs(production));
        let helper = heads.find(|&head| self.grammar.kind(head) == SymbolKind::Helper && self.generator().is_none())?;
        let name = self.name(helper);
        Some(format!(
            "{name} was turned into a nonterminal to build the table, and that may be what causes the conflict"
        ))
    }
}

fn ordinal(number: usize) -> String {
    const WORDS: [&str; 10] =
        ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"];
    let suffix = match (number % 100, number % 10) {
        (11..=13, _) | (_, 0 | 4..) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
    };
    WORDS.get(number - 1).map_or_else(|| format!("{number}{suffix}"), |&word| word.to_owned())
}
