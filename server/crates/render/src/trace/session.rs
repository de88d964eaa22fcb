//! One input, run by one parser.

use gramlens_analysis::lr::LrTable;
use gramlens_analysis::parse::earley::{self, Parse};
use gramlens_analysis::parse::{Ending, LlParser, LrParser, Move, Parser, Rejection, Run, Step};
use gramlens_analysis::{Budget, Facts, Stop, Tree};
use gramlens_grammar::{Family, Grammar, Method, Symbol};
use gramlens_ide::run::{Typed, Vocabulary, describe_rejection};
use gramlens_ide::{Document, LineColumn, Lines, words};
use unicode_width::UnicodeWidthStr;

use super::outline::Outline;
use super::steps::{Replay, Trace};
use crate::{ExportError, Request};

/// Earley's parser takes cubic time on a very ambiguous input.
const STEPS: u64 = 150_000_000;
/// The characters that are shown on each side of an error.
const CONTEXT: usize = 50;

pub(super) struct Session<'a> {
    pub document: &'a Document,
    pub facts: &'a Facts,
    /// `None` for Earley's parser.
    pub method: Option<Method>,
    table: Option<&'a LrTable>,
    pub entry: usize,
    first_state: usize,
    pub typed: Typed<'a>,
    tokens: Vec<Symbol>,
    pub run: Run,
    second_tree: Option<Tree>,
}

/// The steps of a top-down parser that always guesses this tree.
fn guessed_steps(grammar: &Grammar, tree: &Tree, tokens: usize) -> Vec<Step> {
    let nodes = match tree.nodes() {
        [root, inner @ .., _] if root.production.is_some_and(|one| grammar.is_augmentation(one)) => inner,
        nodes => nodes,
    };
    let (mut steps, mut position) = (Vec::new(), 0);
    for action in nodes.iter().map(|node| node.production.map_or(Move::Match, Move::Expand)).chain([Move::Accept]) {
        steps.push(Step { action, position });
        position = tokens.min(position + usize::from(action == Move::Match));
    }
    steps
}

fn look_alike(outlines: &[Outline<'_>]) -> bool {
    matches!(outlines, [first, second] if first == second)
}

impl<'a> Session<'a> {
    pub fn new(document: &'a Document, request: &'a Request, budget: &Budget) -> Result<Self, ExportError> {
        // Earley's parser is quickest on left recursion, but only the LL view tells two equal groups apart.
        let session = Self::best(document, request, request.method.map_or(Family::Lr, Family::of), budget)?;
        if look_alike(&session.outlines_with(false)) {
            Self::best(document, request, Family::Ll, budget)
        } else {
            Ok(session)
        }
    }

    /// With several entry rules: the first that accepts the input, or else the one that gets furthest.
    fn best(
        document: &'a Document,
        request: &'a Request,
        family: Family,
        budget: &Budget,
    ) -> Result<Self, ExportError> {
        let text = request.input.as_deref().ok_or(ExportError::Usage("a parse needs an input".to_owned()))?;
        let (method, first_state) = (request.method, request.first_state);
        let view = document.view(family);
        let (facts, vocabulary) = (&*view.facts, Vocabulary::new(document, view));
        let table = |method| facts.lr_table(method, budget).map_err(|stop| ExportError::stopped(method, stop));
        let table = method.filter(|method| method.is_lr()).map(table).transpose()?;
        let budget = budget.with_steps(STEPS);
        let attempt = |entry| {
            let typed = vocabulary.read(text, facts, entry, &budget)?;
            let (tokens, run) = (typed.symbols(), Run { steps: Vec::new(), ending: Ending::Looping(0) });
            budget.spend(text.len())?;
            Self { document, facts, method, table, entry, first_state, typed, tokens, run, second_tree: None }
                .ran(&budget)
        };
        let attempt = |entry| attempt(entry).map_err(|stop| ExportError::given_up("the run", stop));
        let reach = |session: &Self| session.failed_at().map_or(usize::MAX, |at| session.typed.range_at(at).start);
        let mut best = attempt(0)?;
        for entry in 1..facts.grammar.starts().len() {
            if !best.is_accepted() {
                best = std::cmp::max_by_key(attempt(entry)?, best, reach);
            }
        }
        Ok(best)
    }

    fn ran(mut self, budget: &Budget) -> Result<Self, Stop> {
        let (facts, entry, tokens) = (self.facts, self.entry, &self.tokens);
        let refused = |rejection| Run { steps: Vec::new(), ending: Ending::Rejected(rejection) };
        self.run = match (self.table, self.method) {
            _ if self.typed.unknown.is_some() => refused(earley::first_error(facts, entry, tokens, budget)?),
            (Some(table), _) => LrParser::new(table, entry).run(tokens, budget)?,
            (None, Some(_)) => LlParser::new(facts, entry).run(tokens, budget)?,
            (None, None) => match earley::parse(facts, entry, tokens, budget)? {
                Parse::Rejected(rejection) => refused(rejection),
                Parse::Accepted(tree, second) => {
                    self.second_tree = second;
                    Run { steps: guessed_steps(&facts.grammar, &tree, tokens.len()), ending: Ending::Accepted(tree) }
                }
            },
        };
        Ok(self)
    }

    pub fn grammar(&self) -> &'a Grammar {
        &self.facts.grammar
    }

    pub fn is_accepted(&self) -> bool {
        self.failed_at().is_none()
    }

    pub fn failed_at(&self) -> Option<usize> {
        match self.run.ending {
            Ending::Accepted(_) => None,
            Ending::Rejected(Rejection { position, .. }) | Ending::Looping(position) => Some(position),
        }
    }

    pub fn replay(&self, most_rows: usize) -> Replay<'_> {
        Replay {
            grammar: self.grammar(),
            tokens: &self.tokens,
            run: &self.run,
            first_state: self.first_state,
            most_rows,
        }
    }

    /// `None` where no parser ran, or Earley's found no tree to replay.
    pub fn trace(&self, most_rows: usize) -> Option<Trace> {
        let replay = self.replay(most_rows);
        match (self.table, self.method) {
            _ if self.typed.unknown.is_some() => None,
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
        trees.map(|tree| Outline::of(self.facts, tree, &self.typed, keeps_helpers)).collect()
    }

    /// None, one, or two for an ambiguous input. Helpers are shown only where two trees differ in nothing else.
    pub fn outlines(&self) -> Vec<Outline<'_>> {
        Some(self.outlines_with(false)).filter(|plain| !look_alike(plain)).unwrap_or_else(|| self.outlines_with(true))
    }

    pub fn place(&self, position: usize) -> LineColumn {
        Lines::new(self.typed.text).position(self.typed.text, self.typed.range_at(position).start)
    }

    /// The line of the input where it fails, with carets under the place.
    pub fn pointer(&self) -> Option<String> {
        let (text, range) = (self.typed.text, self.typed.range_at(self.failed_at()?));
        let in_line = |character: &char| !matches!(character, '\n' | '\r');
        let mut before: Vec<char> = text[..range.start].chars().rev().take_while(in_line).take(CONTEXT).collect();
        before.reverse();
        let from = |text: &str| text.chars().take_while(in_line).take(CONTEXT).collect::<String>();
        let [before, rest, marked] = [before.into_iter().collect(), from(&text[range.start..]), from(&text[range])]
            .map(|part| words::printable(&part).replace('\t', " "));
        let carets = " ".repeat(before.width()) + &"^".repeat(marked.width().max(1));
        Some(format!("  {before}{rest}\n  {carets}"))
    }

    /// Why the input is not accepted.
    pub fn failure(&self) -> Option<String> {
        let last_production = self.run.steps.last().and_then(|step| step.action.production());
        match (&self.run.ending, last_production) {
            (Ending::Accepted(_), _) => None,
            (Ending::Rejected(rejection), _) => Some(describe_rejection(self.grammar(), &self.typed, rejection)),
            (Ending::Looping(_), Some(production)) if self.method == Some(Method::Ll1) => Some(format!(
                "{} is left-recursive, so the predictive parser would expand it for ever; \
                 `gramlens rewrite left-recursion` removes that, and other methods can run it as it is",
                words::quoted(self.grammar(), self.grammar().lhs(production))
            )),
            (Ending::Looping(_), _) => {
                Some("the parser would repeat its last steps for ever without reading on".to_owned())
            }
        }
    }

    /// The verdict, and what bears on it.
    pub fn remarks(&self, trace: Option<&Trace>) -> Vec<String> {
        let mut remarks = Vec::new();
        if let Some((count, first)) = trace.and_then(|trace| trace.conflicts) {
            let choice = match self.method {
                Some(Method::Ll1) => "the first production that begins with the next token",
                _ => "a shift before a reduction, and the first production before a later one, as generated parsers do",
            };
            let steps =
                if count == 1 { format!("at step {first}") } else { format!("at {count} steps, from step {first} on") };
            remarks.push(format!("The run met a conflict {steps}, and took {choice}."));
        }
        remarks.push(match (self.failed_at().zip(self.failure()), &self.second_tree) {
            (Some((position, failure)), _) => {
                let LineColumn { line, column } = self.place(position);
                let line =
                    if self.typed.text.trim_end().contains('\n') { format!("line {line}, ") } else { String::new() };
                format!("Rejected at token {} ({line}column {column}): {failure}.", position + 1)
            }
            (None, Some(_)) if look_alike(&self.outlines()) => {
                "Accepted, and ambiguous: the trees differ in which of two equal alternatives they use.".to_owned()
            }
            (None, Some(_)) => "Accepted, and ambiguous: the input has more than one tree.".to_owned(),
            (None, None) => "Accepted.".to_owned(),
        });
        if let (Some(_), Some(own)) = (&self.second_tree, self.document.own_method()) {
            remarks.push(format!("That leaves precedence aside; --method {} runs the generator's parser.", own.name()));
        }
        remarks
    }
}
