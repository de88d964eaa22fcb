//! `lost-sentence`: what a declared precedence makes the parser reject.

use gramlens_analysis::explain;
use gramlens_analysis::lr::{LrTable, Reason, Resolved, ResolvedAs};
use gramlens_analysis::{Allowance, Budget, Stop};
use gramlens_grammar::source::Role;
use gramlens_grammar::{Code, Family, Severity, Span, Symbol};

use super::Subject;
use crate::words::{self, DOT};
use crate::{Diagnostic, Document, Skipped, SkippedAnalysis};

#[derive(Clone, Debug)]
pub struct LostSentence {
    pub sentence: Vec<Symbol>,
    pub diagnostic: Diagnostic,
}

/// In text order. With `only`, just those decisions are searched.
pub fn lost_sentences(
    document: &Document,
    table: &LrTable,
    only: Option<&dyn Fn(&Resolved) -> bool>,
    allowance: Allowance,
    budget: &Budget,
    skipped: &mut Vec<Skipped>,
) -> Result<Vec<LostSentence>, Stop> {
    let facts = &document.view(Family::Lr).facts;
    let lost = match only {
        // A precedence that is written around a rule is meant for that rule.
        _ if table.grammar().scoped.is_some() => return Ok(Vec::new()),
        Some(is_wanted) => explain::lost_sentences_of(facts, table, is_wanted, allowance, budget)?.into(),
        None => explain::lost_sentences(facts, table, allowance, budget)?,
    };
    if lost.unsearched > 0 {
        let (unsearched, all) = (lost.unsearched, table.resolved().len());
        let undone = format!("{unsearched} of the {all} conflicts that precedence resolves may still lose a sentence");
        skipped.push(Skipped::out_of_steps(SkippedAnalysis::LostSentences, &undone, document.options.effort));
    }
    let subject = Subject::new(document, table);
    let worded = |one: &explain::LostSentence| LostSentence {
        sentence: one.rejected.sentence.clone(),
        diagnostic: subject.lost_sentence(one),
    };
    let mut all: Vec<LostSentence> = lost.found.iter().map(worded).collect();
    all.sort_by_key(|one| document.local(one.diagnostic.span));
    Ok(all)
}

impl Subject<'_> {
    fn lost_sentence(self, explain::LostSentence { resolved, rejected }: &explain::LostSentence) -> Diagnostic {
        let part = |symbols: &[Symbol]| (!symbols.is_empty()).then(|| words::symbols(self.grammar, symbols));
        let (before, after) = rejected.sentence.split_at(rejected.point);
        let marked: Vec<String> = [part(before), Some(DOT.to_owned()), part(after)].into_iter().flatten().collect();
        let message = format!(
            "precedence makes the parser reject {}, although the grammar derives it\ncounterexample: {}\n\
             note: at the dot the parser {}. It then reports a syntax error at {}.",
            self.sentence(rejected),
            marked.join(" "),
            self.decision(resolved),
            self.name(rejected.token_at(rejected.failure)),
        );
        let span = self.origins.production(resolved.production).span;
        let diagnostic = Diagnostic::new(Code::LostSentence, Severity::Information, span, message).with_help(format!(
            "if this input is meant to be valid, remove the conflict by changing the rules and not by precedence. \
             If it is not, put `{}` above the rule.",
            self.document.source.style.comment.fill("gramlens: allow lost-sentence")
        ));
        let mut tokens = vec![resolved.token];
        tokens.extend(self.grammar.precedence_token(resolved.production).filter(|&token| token != resolved.token));
        tokens.into_iter().fold(diagnostic, |diagnostic, token| match self.declaration(token) {
            Some(span) => {
                diagnostic.with_related(span, format!("the precedence of {} is declared here", self.name(token)))
            }
            None => diagnostic,
        })
    }

    fn decision(self, resolved: &Resolved) -> String {
        let (rule, token) = (self.rule(resolved.production), self.name(resolved.token));
        let (reduces, shifts) = (
            format!("reduces by {rule} and does not shift {token}"),
            format!("shifts {token} and does not reduce by {rule}"),
        );
        match (resolved.resolved_as, resolved.reason) {
            (ResolvedAs::OtherReduction(winner), _) => {
                format!("reduces by {}, which has the higher precedence, and not by {rule}", self.rule(winner))
            }
            (_, Reason::DefaultReduction | Reason::Repetition) => {
                format!("{reduces}, because that is its only action in this state")
            }
            (ResolvedAs::Reduce, Reason::Precedence) => {
                format!("{reduces}, because the rule has the higher precedence")
            }
            (ResolvedAs::Reduce, Reason::Associativity) => {
                format!("{reduces}, because {token} is left-associative")
            }
            (_, Reason::Precedence) => format!("{shifts}, because the token has the higher precedence"),
            (_, Reason::Associativity) => format!("{shifts}, because {token} is right-associative"),
        }
    }

    fn declaration(self, token: Symbol) -> Option<Span> {
        let name = self.origins.name_of(token)?;
        let mut mentions = self.document.source.mentions.iter();
        mentions.find(|mention| mention.role == Role::Precedence && mention.name == name).map(|mention| mention.span)
    }
}
