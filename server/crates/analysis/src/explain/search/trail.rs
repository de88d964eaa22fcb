//! Turns what a search found into parses of real tokens, from the start of the input.

use gramlens_grammar::{Item, Symbol};

use super::pairs::Move;
use super::parse::{Parse, Step};
use super::spelling::{Length, spell};
use super::{Opening, SearchContext, Site};
use crate::Stop;
use crate::explain::Choice;
use crate::lr::State;

/// The moves after a site's opening.
pub(crate) struct Trail<'a> {
    pub site: &'a Site,
    /// The state under all that the moves pop.
    pub(super) lowest: State,
    pub(super) moves: Vec<Move>,
}

impl<'a> Trail<'a> {
    /// The shortest way to the site's state. Its opening must pop nothing.
    pub fn to(site: &'a Site) -> Self {
        Self { site, lowest: site.state, moves: Vec::new() }
    }

    /// The symbols before the point of decision.
    fn prefix(&self, context: SearchContext<'_>) -> Vec<Symbol> {
        let grammar = context.grammar;
        // Whatever a parser pops beyond the length of its stack must have stood under both stacks.
        let mut downwards: Vec<Symbol> = Vec::new();
        let mut lengths = [0; 2];
        let mut finish = |lengths: &mut [usize; 2], side: usize, item: Item| {
            let popped = grammar.before_dot(item);
            let missing = popped.len().saturating_sub(lengths[side]);
            downwards.extend(popped[..missing].iter().rev());
            *lengths = lengths.map(|length| length + missing);
            lengths[side] = lengths[side] + 1 - popped.len();
        };
        for (side, item) in self.site.opening.finished_items(grammar) {
            finish(&mut lengths, side, item);
        }
        for &made in &self.moves {
            match made {
                Move::Reduce(side, production) => finish(&mut lengths, side.into(), grammar.complete_item(production)),
                Move::Read(_) => lengths = lengths.map(|length| length + 1),
                Move::Open(_) | Move::Wait => {}
            }
        }
        downwards.extend(context.routes.symbols_under(context.table, self.lowest));
        downwards.reverse();
        downwards
    }

    /// The input up to the point of decision, as short as precedence lets it be.
    pub fn lead_in(&self, context: SearchContext<'_>) -> Result<Option<Parse>, Stop> {
        let prefix = self.prefix(context);
        'attempts: for length in [Length::Least, Length::NotEmpty] {
            let mut parse = Parse::new(context, State::START);
            for &symbol in &prefix {
                if !parse.read(context, symbol, length)? {
                    continue 'attempts;
                }
            }
            if parse.allowed.tokens().intersects(self.site.tokens.tokens()) {
                return Ok(Some(parse.at_decision()));
            }
        }
        Ok(None)
    }

    /// A parse for each parser that runs, as far as the trail goes; `None` if precedence forbids its tokens.
    pub fn parses(&self, context: SearchContext<'_>) -> Result<Option<Vec<Parse>>, Stop> {
        let Some(mut parse) = self.lead_in(context)? else { return Ok(None) };
        parse.allow_only(&self.site.tokens);
        let opened = |choice: Choice| {
            let mut parse = parse.clone();
            choice.production().is_none_or(|production| parse.reduce_regardless(context, production)).then_some(parse)
        };
        let parses = match self.site.opening {
            Opening::Both(choices) => choices.into_iter().map(opened).collect(),
            Opening::One(choice) => opened(choice).map(|parse| vec![parse]),
            Opening::Through(item) => parse.finish_regardless(context, item)?.then(|| vec![parse]),
        };
        let Some(mut parses): Option<Vec<Parse>> = parses else { return Ok(None) };
        for &made in &self.moves {
            let is_valid = match made {
                Move::Reduce(side, production) => {
                    parses[usize::from(side)].take(context, &[Step::Reduce(production)])?
                }
                Move::Read(symbol) => read_in_all(context, &mut parses, symbol)?,
                Move::Open(_) | Move::Wait => true,
            };
            if !is_valid {
                return Ok(None);
            }
        }
        Ok(Some(parses))
    }
}

fn read_in_all(context: SearchContext<'_>, parses: &mut [Parse], symbol: Symbol) -> Result<bool, Stop> {
    let allowed = parses[0].allowed.tokens().intersection(parses[parses.len() - 1].allowed.tokens());
    let Some(steps) = spell(context, symbol, allowed.tokens(), Length::NotEmpty)? else { return Ok(false) };
    parses.iter_mut().try_fold(true, |all, parse| Ok(all && parse.take(context, &steps)?))
}
