//! A run that goes on after its errors.

use gramlens_analysis::parse::{Ending, LlParser, LrParser, Recovery};
use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::{Family, Grammar, Method, Production, Symbol};
use gramlens_ide::{Document, summary, words};

use super::session::Session;

const MOST_LISTED_ERRORS: usize = 100;

/// A textbook writes it as an ordinary terminal.
fn error_token(grammar: &Grammar) -> Option<Symbol> {
    let is_used = |token| grammar.productions().any(|production| grammar.rhs(production).contains(&token));
    grammar.terminals().find(|&token| grammar.name(token) == "error").filter(|&token| is_used(token))
}

/// For a request that names none.
pub(super) fn method(document: &Document) -> Method {
    let has_error_token = error_token(document.view(Family::Lr).grammar()).is_some();
    let is_predictive = document.methods().contains(&Method::Ll1) && summary::is_ll1(document) && !has_error_token;
    if is_predictive { Method::Ll1 } else { document.lr_method() }
}

impl Session<'_> {
    /// `None` where there is nothing to recover from, or the input is not all tokens.
    pub fn recover(&self, budget: &Budget) -> Result<Option<Recovery>, Stop> {
        if !matches!(self.run.ending, Ending::Rejected(_)) || self.typed.unknown.is_some() || self.is_form() {
            return Ok(None);
        }
        let Some(table) = self.table else {
            return Recovery::in_panic_mode(LlParser::new(self.facts, self.entry), &self.tokens, budget).map(Some);
        };
        let (source, origins) = (&self.document.source, &self.document.view(self.family).origins);
        let says_ok = |production: Production| {
            let origin = origins.production(production);
            let written =
                origin.rule.and_then(|rule| source.rules[rule as usize].alternatives.get(origin.alternative as usize));
            written
                .and_then(|it| it.action.as_ref())
                .is_some_and(|action| source.slice(action.span).contains("yyerrok"))
        };
        let parser = LrParser::new(table, self.entry);
        Recovery::by_error_token(parser, error_token(self.grammar()), says_ok, &self.tokens, budget).map(Some)
    }

    /// Each error, and how the run ended.
    pub fn recovery_remarks(&self, recovery: &Recovery) -> Vec<String> {
        let listed = recovery.errors.iter().take(MOST_LISTED_ERRORS);
        let errors =
            listed.map(|error| format!("Error at {}: {}.", self.token_place(error.position), self.describe(error)));
        let count = words::count(recovery.errors.len(), "error");
        let verdict = match (recovery.gave_up_at, self.table) {
            (None, None) => format!("Rejected, with {count}. Panic mode took the parser to the end of the input."),
            (None, Some(_)) => {
                format!("Rejected, with {count}. The `error` productions took the parser to the end of the input.")
            }
            (Some(_), _) if error_token(self.grammar()).is_none() => {
                "Rejected. An LR parser recovers by a production with the token `error`, such as `stmt → error ;`, \
                 and this grammar has none."
                    .to_owned()
            }
            (Some(at), _) => format!(
                "Rejected, with {count}. No `error` production lets the parser go on at {}.",
                self.token_place(at)
            ),
        };
        errors.chain([verdict]).collect()
    }
}
