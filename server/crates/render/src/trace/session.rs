//! One input, run by one parser.

use gramlens_analysis::effort::OUTPUT_STEPS;
use gramlens_analysis::lr::LrTable;
use gramlens_analysis::parse::earley::{self, Parse};
use gramlens_analysis::parse::{Ending, LlParser, LrParser, Move, Parser, Recovery, Rejection, Run, Step};
use gramlens_analysis::{Budget, Facts, Stop, Tree};
use gramlens_grammar::{Family, Grammar, Method, Symbol};
use gramlens_ide::{Document, up_to_unknown};
use gramlens_lexer::Typed;

use super::outline::Outline;
use super::steps::{Replay, Trace};
use crate::{Request, RequestError, subject};

pub(super) struct Session<'a> {
    pub document: &'a Document,
    pub facts: &'a Facts,
    pub family: Family,
    /// `None` for Earley's parser, and for ANTLR's choice.
    pub method: Option<Method>,
    pub table: Option<&'a LrTable>,
    pub entry: usize,
    first_state: usize,
    pub typed: Typed<'a>,
    pub tokens: Vec<Symbol>,
    pub run: Run,
    pub second_tree: Option<Tree>,
    /// Present if that was asked for, and the input has an error.
    pub recovery: Option<Recovery>,
}

/// The run of a top-down parser that always guesses this tree.
fn guessed(grammar: &Grammar, tree: Tree, tokens: usize) -> Run {
    let nodes = match tree.nodes() {
        [root, inner @ .., _] if root.production.is_some_and(|one| grammar.is_augmentation(one)) => inner,
        nodes => nodes,
    };
    let (mut steps, mut position) = (Vec::new(), 0);
    for action in nodes.iter().map(|node| node.production.map_or(Move::Match, Move::Expand)).chain([Move::Accept]) {
        steps.push(Step { action, position });
        position = tokens.min(position + usize::from(action == Move::Match));
    }
    Run { steps, ending: Ending::Accepted(tree) }
}

fn rejected(rejection: Rejection) -> Run {
    Run { steps: Vec::new(), ending: Ending::Rejected(rejection) }
}

pub(super) fn look_alike(outlines: &[Outline<'_>]) -> bool {
    matches!(outlines, [first, second] if first == second)
}

impl<'a> Session<'a> {
    pub fn new(document: &'a Document, request: &'a Request, budget: &Budget) -> Result<Self, RequestError> {
        if request.method.is_none() && document.parses_in_order() {
            let session = Self::best(document, request, Family::Ll, budget)?;
            if session.typed.lexed.is_some() {
                return Ok(session);
            }
        }
        // Earley's parser is quickest on left recursion, but only the LL view tells two equal groups apart.
        let session = Self::best(document, request, request.method.map_or(Family::Lr, Family::of), budget)?;
        if session.second_tree.is_some() && look_alike(&session.outlines_with(false)) {
            Self::best(document, request, Family::Ll, budget)
        } else {
            Ok(session)
        }
    }

    /// With several start symbols: the first that accepts the input, or else the one that gets furthest.
    fn best(
        document: &'a Document,
        request: &'a Request,
        family: Family,
        budget: &Budget,
    ) -> Result<Self, RequestError> {
        let text = request.input.as_deref().ok_or(RequestError::Usage("a parse needs an input".to_owned()))?;
        let (facts, first_state) = (&*document.view(family).facts, request.first_state);
        // Source text is for the generator's own parser.
        let own = document.own_method().filter(|_| family == Family::Lr && document.scanner().is_some());
        let lr_method = request.method.or(own).filter(|one| one.is_lr());
        let table = lr_method.map(|one| subject::lr_table(document, one, budget)).transpose()?;
        let (reader, budget) = (document.reader(family, table), budget.share(OUTPUT_STEPS));
        let attempt = |entry| {
            let typed = reader.read(text, entry, false, &budget)?;
            let typed = reader.read_form(&typed, entry, &budget)?.unwrap_or(typed);
            let tokens = typed.symbols();
            budget.spend(text.len())?;
            let method = request.method.or(own.filter(|_| typed.lexed.is_some()));
            let (table, second_tree) = (table.filter(|_| method.is_some()), None);
            let run = Run { steps: Vec::new(), ending: Ending::Looping(0) };
            let mut session = Self {
                document,
                facts,
                family,
                method,
                table,
                entry,
                first_state,
                typed,
                tokens,
                run,
                second_tree,
                recovery: None,
            };
            session.parse(&budget)?;
            // A GLR parser would have tried the other actions of each conflict too.
            if method != request.method && document.source.conventions.generalized && !session.is_accepted() {
                (session.method, session.table) = (None, None);
                session.parse(&budget)?;
            }
            Ok(session)
        };
        let attempt = |entry| attempt(entry).map_err(|stop: Stop| RequestError::given_up("the run", stop));
        let reach = |session: &Self| session.failed_at().map_or(usize::MAX, |at| session.typed.range_at(at).start);
        let mut best = attempt(0)?;
        for entry in 1..facts.grammar.starts().len() {
            if !best.is_accepted() {
                best = std::cmp::max_by_key(attempt(entry)?, best, reach);
            }
        }
        if request.recover {
            best.recovery = best.recover(&budget).map_err(|stop| RequestError::given_up("the recovery", stop))?;
        }
        Ok(best)
    }

    fn parse(&mut self, budget: &Budget) -> Result<(), Stop> {
        let Self { document, facts, entry, ref typed, ref tokens, .. } = *self;
        let in_order = self.method.is_none().then(|| document.parse_in_order(typed, entry, budget)).flatten();
        let run = match (self.table, self.method) {
            _ if let Some(ending) = in_order => Run { steps: Vec::new(), ending: ending? },
            _ if typed.unknown.is_some() && (typed.lexed.is_none() || self.method.is_none()) => {
                rejected(earley::first_error(facts, entry, tokens, budget)?)
            }
            (Some(table), method) if method == document.own_method() => {
                LrParser::as_generated(table, entry).run(tokens, budget)?
            }
            (Some(table), _) => LrParser::new(table, entry).run(tokens, budget)?,
            (None, Some(_)) => LlParser::new(facts, entry).run(tokens, budget)?,
            (None, None) => match earley::parse(facts, entry, tokens, budget)? {
                Parse::Rejected(rejection) => rejected(rejection),
                Parse::Accepted(tree, second) => {
                    self.second_tree = second;
                    guessed(&facts.grammar, tree, tokens.len())
                }
            },
        };
        self.run = Run { ending: up_to_unknown(typed, run.ending), ..run };
        Ok(())
    }

    /// It is ANTLR's choice of a tree, which has no steps.
    pub fn is_in_order(&self) -> bool {
        self.method.is_none() && self.typed.lexed.is_some() && self.document.parses_in_order()
    }

    pub fn token_name(&self, position: usize) -> &'a str {
        self.document.token_name(self.family, &self.typed, position)
    }

    pub fn grammar(&self) -> &'a Grammar {
        &self.facts.grammar
    }

    /// The input holds a nonterminal.
    pub fn is_form(&self) -> bool {
        self.tokens.iter().any(|&symbol| !self.grammar().is_terminal(symbol))
    }

    pub fn is_accepted(&self) -> bool {
        self.failed_at().is_none()
    }

    pub fn failed_at(&self) -> Option<usize> {
        self.run.ending.failed_at()
    }

    pub fn stops_at_end_of_stream_conflict(&self) -> bool {
        let Some(table) = self.table.filter(|_| self.failed_at() == Some(self.tokens.len())) else { return false };
        let mut parser = LrParser::new(table, self.entry);
        self.run.steps.iter().for_each(|step| _ = parser.apply(step.action));
        self.typed.unknown.is_none() && parser.choice(Symbol::END).is_some()
    }

    pub fn replay(&self, most_rows: usize) -> Replay<'_> {
        Replay {
            grammar: self.grammar(),
            tokens: &self.tokens,
            steps: self.recovery.as_ref().map_or(&self.run.steps, |it| &it.steps),
            failure: match &self.recovery {
                Some(recovery) => recovery.gave_up_at.map(|position| (position, "give up")),
                None => self
                    .failed_at()
                    .map(|at| (at, if matches!(self.run.ending, Ending::Looping(_)) { "loop" } else { "error" })),
            },
            first_state: self.first_state,
            most_rows,
        }
    }

    /// `None` where no parser ran, or Earley's found no tree to replay.
    pub fn trace(&self, most_rows: usize) -> Option<Trace> {
        let replay = self.replay(most_rows);
        match (self.table, self.method) {
            _ if self.typed.unknown.is_some() || self.is_in_order() => None,
            (Some(table), _) => Some(replay.shift_reduce(table, LrParser::new(table, self.entry))),
            (None, Some(_)) => Some(replay.predictive(LlParser::new(self.facts, self.entry))),
            (None, None) => {
                self.is_accepted().then(|| replay.predictive(LlParser::new(self.facts, self.entry)).guessed())
            }
        }
    }

    fn outlines_with(&self, keeps_helpers: bool) -> Vec<Outline<'_>> {
        let Ending::Accepted(tree) = &self.run.ending else { return Vec::new() };
        let trees = [tree].into_iter().chain(&self.second_tree);
        trees.map(|tree| Outline::of(self.facts, tree, &self.typed, &|at| self.token_name(at), keeps_helpers)).collect()
    }

    /// None, one, or two for an ambiguous input. Helpers are shown only where two trees differ in nothing else.
    pub fn outlines(&self) -> Vec<Outline<'_>> {
        let plain = self.outlines_with(false);
        if look_alike(&plain) { self.outlines_with(true) } else { plain }
    }
}
