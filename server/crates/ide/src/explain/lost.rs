//! `lost-sentence`: what a declared precedence makes the parser refuse.

use gramlens_analysis::explain::{self, LostSentence};
use gramlens_analysis::lr::{LrTable, Reason, Resolved, ResolvedAs};
use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::source::Role;
use gramlens_grammar::{Code, Family, Severity, Span, Symbol};

use super::{Subject, steps};
use crate::diagnostics::Effort;
use crate::words::{self, DOT};
use crate::{Diagnostic, Document};

#[derive(Clone, Debug)]
pub struct Loss {
    pub sentence: Vec<Symbol>,
    pub diagnostic: Diagnostic,
}

/// In text order.
pub(super) fn losses(document: &Document, table: &LrTable, effort: Effort, budget: &Budget) -> Result<Vec<Loss>, Stop> {
    let facts = &document.view(Family::Lr).facts;
    let lost = explain::lost_sentences(facts, table, steps(document, table, effort), budget)?;
    let subject = Subject::new(document, table);
    let loss = |one: &LostSentence| Loss { sentence: one.rejected.sentence.clone(), diagnostic: subject.loss(one) };
    let mut losses: Vec<Loss> = lost.iter().map(loss).collect();
    losses.sort_by_key(|loss| document.local(loss.diagnostic.span));
    Ok(losses)
}

impl Subject<'_> {
    fn loss(self, LostSentence { resolved, rejected }: &LostSentence) -> Diagnostic {
        let part = |symbols: &[Symbol]| (!symbols.is_empty()).then(|| words::symbols(self.grammar, symbols));
        let (before, after) = rejected.sentence.split_at(rejected.point);
        let marked: Vec<String> = [part(before), Some(DOT.to_owned()), part(after)].into_iter().flatten().collect();
        let message = format!(
            "precedence makes the parser refuse {}, which the grammar derives\n{}\nhere {}\nit then stops at {}",
            self.sentence(rejected),
            marked.join(" "),
            self.decision(resolved),
            self.name(rejected.token_at(rejected.failure)),
        );
        let span = self.origins.production(resolved.production).span;
        let diagnostic = Diagnostic::new(Code::LostSentence, Severity::Information, span, message);
        let mut levels = vec![resolved.token];
        levels.extend(self.grammar.precedence_token(resolved.production).filter(|&token| token != resolved.token));
        levels.into_iter().fold(diagnostic, |diagnostic, token| match self.declaration(token) {
            Some(span) => diagnostic.with_related(span, format!("the level of {}", self.name(token))),
            None => diagnostic,
        })
    }

    fn decision(self, resolved: &Resolved) -> String {
        let (rule, token) = (self.rule(resolved.production), self.name(resolved.token));
        let (reduces, shifts) = (
            format!("reduces {rule} and does not shift {token}"),
            format!("shifts {token} and does not reduce {rule}"),
        );
        match (resolved.resolved_as, resolved.reason) {
            (ResolvedAs::OtherReduction(winner), _) => {
                format!("it reduces {}, whose level is higher, and not {rule}", self.rule(winner))
            }
            (ResolvedAs::Reduce, Reason::Precedence) => format!("it {reduces}, since the rule's level is higher"),
            (ResolvedAs::Reduce, Reason::Associativity) => {
                format!("it {reduces}, since their level is left-associative")
            }
            (_, Reason::Precedence) => format!("it {shifts}, since the token's level is higher"),
            (_, Reason::Associativity) => format!("it {shifts}, since their level is right-associative"),
        }
    }

    fn declaration(self, token: Symbol) -> Option<Span> {
        let name = self.origins.name_of(token)?;
        let mut mentions = self.document.source.mentions.iter();
        mentions.find(|mention| mention.role == Role::Precedence && mention.name == name).map(|mention| mention.span)
    }
}
