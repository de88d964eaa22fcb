//! Going on after a syntax error: panic mode for the predictive parser, and Yacc's `error` token for the LR parser.

use std::cmp::Reverse;

use gramlens_grammar::{Method, Production, Symbol};

use super::{LlParser, LrParser, Move, Parser, RUN_STEPS, Rejection, Step, is_typable};
use crate::{Budget, Stop};

/// After an error, Yacc reports no other until it has shifted this many tokens.
const SHIFTS_TO_RECOVER: usize = 3;

#[derive(Clone, Debug, Default)]
pub struct Recovery {
    pub steps: Vec<Step>,
    /// Those that the parser would report, each with the tokens that have an entry in its table there.
    pub errors: Vec<Rejection>,
    /// The position at which it gives up; `None` if it gets through the input.
    pub gave_up_at: Option<usize>,
    position: usize,
}

impl Recovery {
    fn take(&mut self, parser: &mut impl Parser, action: Move, length: usize, budget: &Budget) -> Result<(), Stop> {
        self.steps.push(Step { action, position: self.position });
        parser.apply(action);
        let reads = matches!(action, Move::Shift(_) | Move::Match | Move::Skip);
        self.position = length.min(self.position + usize::from(reads));
        RUN_STEPS.check(self.steps.len())?;
        budget.spend(1)
    }

    fn report(&mut self, parser: &impl Parser, budget: &Budget) -> Result<(), Stop> {
        let grammar = parser.grammar();
        let tokens =
            grammar.terminals().skip(1).filter(|&token| is_typable(grammar, token) && grammar.name(token) != "error");
        let expected = tokens.chain([Symbol::END]).filter(|&token| parser.choice(token).is_some()).collect();
        self.errors.push(Rejection { position: self.position, expected });
        self.steps.push(Step { action: Move::Detect, position: self.position });
        budget.spend(grammar.terminal_count())
    }

    /// A nonterminal is popped at a token of its FOLLOW set, and other tokens are skipped. A terminal that does not
    /// match is popped, as if it had been there. Errors with no match between them count as one.
    pub fn in_panic_mode(mut parser: LlParser<'_>, tokens: &[Symbol], budget: &Budget) -> Result<Self, Stop> {
        let (mut run, mut is_recovering, facts) = (Self::default(), false, parser.facts);
        loop {
            let (token, height) = (tokens.get(run.position).copied(), parser.stack().len());
            let top = parser.stack()[height - 1];
            let choice =
                parser.choice(token.unwrap_or(Symbol::END)).filter(|&it| it != Move::Accept || token.is_none());
            if choice.is_none() && !std::mem::replace(&mut is_recovering, true) {
                run.report(&parser, budget)?;
            }
            let synchronizes = |token| facts.grammar.is_terminal(token) && facts.sets().follow(top).contains(token);
            let action = choice.unwrap_or_else(|| match token {
                Some(_) if height == 1 => Move::Skip,
                // Popping the last nonterminal would leave nothing to parse the rest with.
                Some(token) if !facts.grammar.is_terminal(top) && (height == 2 || !synchronizes(token)) => Move::Skip,
                _ => Move::Pop(top),
            });
            is_recovering &= action != Move::Match;
            run.take(&mut parser, action, tokens.len(), budget)?;
            if action == Move::Accept {
                return Ok(run);
            }
        }
    }

    /// As Bison's parser does, default reductions included. `says_ok` tells the productions that call `yyerrok`.
    pub fn by_error_token(
        mut parser: LrParser<'_>,
        error: Option<Symbol>,
        says_ok: impl Fn(Production) -> bool,
        tokens: &[Symbol],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let (mut run, mut shifts_to_go, table) = (Self::default(), 0usize, parser.table);
        let after_error = |parser: &LrParser<'_>| table.goto(parser.top(), error?);
        loop {
            let token = tokens.get(run.position).copied().unwrap_or(Symbol::END);
            let has_default = table.method() != Method::Lr1 && after_error(&parser).is_none();
            let by_default = || {
                let reductions = table.reductions(parser.top()).filter(|(_, tokens)| !tokens.is_empty());
                let most_frequent = reductions.max_by_key(|&(production, tokens)| (tokens.len(), Reverse(production)));
                let is_allowed = error.is_some() && has_default && !table.is_declared_error(parser.top(), token);
                most_frequent.filter(|_| is_allowed).map(|(production, _)| Move::Reduce(production))
            };
            if let Some(action) = parser.choice(token).or_else(by_default) {
                run.take(&mut parser, action, tokens.len(), budget)?;
                match action {
                    Move::Accept => return Ok(run),
                    Move::Reduce(production) if !says_ok(production) => {}
                    Move::Reduce(_) => shifts_to_go = 0,
                    _ => shifts_to_go = shifts_to_go.saturating_sub(1),
                }
                continue;
            }
            match shifts_to_go {
                0 => run.report(&parser, budget)?,
                SHIFTS_TO_RECOVER if run.position == tokens.len() => break,
                SHIFTS_TO_RECOVER => run.take(&mut parser, Move::Skip, tokens.len(), budget)?,
                _ => {}
            }
            while after_error(&parser).is_none()
                && let Some(symbol) =
                    table.accessing_symbol(parser.top()).filter(|_| error.is_some() && parser.states().len() > 1)
            {
                run.take(&mut parser, Move::Pop(symbol), tokens.len(), budget)?;
            }
            let Some(target) = after_error(&parser) else { break };
            run.take(&mut parser, Move::ShiftError(target), tokens.len(), budget)?;
            shifts_to_go = SHIFTS_TO_RECOVER;
        }
        Ok(Self { gave_up_at: Some(run.position), ..run })
    }
}
