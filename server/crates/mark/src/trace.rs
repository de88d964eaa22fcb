//! Marks the trace of a predictive or a shift-reduce parser, by running ours beside it.

use std::cmp::Reverse;

use gramlens_analysis::lr::{LrTable, State};
use gramlens_analysis::parse::{LlParser, LrParser, Move, Parser};
use gramlens_grammar::{Method, Production, Symbol, SymbolKind};
use gramlens_ide::words;
use rustc_hash::FxHashMap;

use crate::answer::{WrittenTrace, state_name};
use crate::lexicon::{Lexicon, Listing, split_arrow};
use crate::lr::Action;
use crate::marking::{Finding, Marker, Unmarked, check_rows, guessed};

/// A row as our parser has it.
struct Step {
    /// From the bottom, without the end marker.
    symbols: Vec<Symbol>,
    /// Empty for the predictive parser.
    states: Vec<State>,
    position: usize,
    /// `None` for an error.
    action: Option<Move>,
}

/// The line, the stack, the input and the action.
type Row<'a> = (usize, [&'a str; 3]);

struct Trace<'a> {
    lexicon: &'a Lexicon<'a>,
    rows: Vec<Row<'a>>,
    tokens: Vec<Symbol>,
    listings: &'a [Listing],
}

/// What is wrong in a row.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Stack,
    Input,
    Action,
}

/// The names that a row gives our states.
type Names = Vec<(State, String)>;

fn without_end(mut symbols: Vec<Symbol>) -> Vec<Symbol> {
    symbols.retain(|&symbol| symbol != Symbol::END);
    symbols
}

impl Trace<'_> {
    /// Whether the text says the move, and the names that it gives to states. A blank says any.
    fn says(&self, text: &str, action: Option<Move>, table: Option<&LrTable>, states: &[State]) -> Option<Names> {
        let (lexicon, numbered) = (self.lexicon, |number| self.lexicon.numbered(self.listings, number, 0));
        let text = text.split("(conflict").next()?.trim();
        let lowered = text.to_ascii_lowercase();
        let (own, goto) = lowered
            .find("goto")
            .or(lowered.find("go to"))
            .filter(|&at| at > 0)
            .map_or((text, ""), |at| text.split_at(at));
        let own = if goto.is_empty() {
            own
        } else {
            own.trim_end().trim_end_matches("use").trim_end_matches("and").trim_end()
        };
        let has_word = |words: &[&str]| lowered.split(|c: char| !c.is_alphabetic()).any(|word| words.contains(&word));
        let is_production = |one: Production| {
            [own, own.strip_suffix([';', ',', '(']).filter(|_| !goto.is_empty()).unwrap_or(own)]
                .iter()
                .any(|it| Action::reduction(lexicon, it, &numbered).is_ok_and(|other| lexicon.are_alike(one, other)))
        };
        let mut names = Names::new();
        let agrees = match action {
            _ if text.is_empty() => true,
            None => has_word(&["error", "reject", "rejected", "fail", "loop"]),
            Some(Move::Accept) => {
                has_word(&["accept", "acc", "accepted", "success", "done", "halt"])
                    || table.is_none() && has_word(&["match"])
            }
            Some(Move::Match) => {
                has_word(&["match", "pop", "scan", "consume", "advance", "terminal", "read"])
                    && split_arrow(text).is_none_or(|_| lowered.starts_with("match"))
            }
            Some(Move::Expand(production)) => !lowered.starts_with("match") && is_production(production),
            Some(Move::Shift(target)) => {
                let last =
                    text.rsplit(' ').next().map(state_name).filter(|it| it.starts_with(|c: char| c.is_ascii_digit()));
                let symbol = table.and_then(|table| table.accessing_symbol(target));
                names.extend(last.filter(|name| lexicon.symbol(name) != symbol).map(|name| (target, name)));
                matches!(Action::read(lexicon, text.split(' ').next()?, &numbered), Action::Shift(_))
            }
            Some(Move::Reduce(production)) => {
                let exposed = states[states.len() - 1 - lexicon.grammar.rhs(production).len()];
                let target = table.and_then(|table| table.goto(exposed, lexicon.grammar.lhs(production)));
                names.extend(
                    goto.split_once(['[', '('])
                        .and_then(|(_, rest)| rest.split_once(','))
                        .map(|(from, _)| (exposed, state_name(from))),
                );
                names.extend(target.zip(goto.rsplit_once('=').map(|(_, to)| state_name(to.trim_end_matches(')')))));
                let is_unnamed = own.eq_ignore_ascii_case("reduce") || own.eq_ignore_ascii_case("r");
                is_unnamed
                    || !lowered.starts_with('s') && is_production(production)
                    || split_arrow(own).is_some() && is_production(production)
            }
            Some(_) => false,
        };
        agrees.then_some(names)
    }

    /// Whether the text is the stack, with its symbols, its states or both. The symbols tell where a name ends.
    fn shows(&self, text: &str, step: &Step, is_top_left: bool) -> Option<Names> {
        if text.contains('…') {
            return Some(Names::new());
        } else if step.states.is_empty() {
            let unlisted = || self.lexicon.symbols(&text.replace(['[', ']', ','], " ")).ok();
            let mut symbols = without_end(self.lexicon.symbols(text).ok().or_else(unlisted)?);
            if is_top_left {
                symbols.reverse();
            }
            // Two constructs of EBNF may have one name.
            let names = |symbols: Vec<Symbol>| symbols.into_iter().map(|symbol| self.lexicon.grammar.name(symbol));
            return names(symbols).eq(names(without_end(step.symbols.clone()))).then(Names::new);
        }
        let is_layout =
            |c: char| c.is_whitespace() || ",[]".contains(c) && self.lexicon.symbol(&c.to_string()).is_none();
        let read = |(has_states, has_symbols): (bool, bool)| {
            let (mut names, mut rest) = (Names::new(), self.lexicon.after(Symbol::END, text).unwrap_or(text));
            for (at, &state) in step.states.iter().enumerate() {
                if has_symbols && at > 0 {
                    rest = self.lexicon.after(step.symbols[at - 1], rest.trim_start_matches(is_layout))?;
                }
                if has_states {
                    let start = rest.trim_start_matches(is_layout).trim_start_matches(['I', 's', 'S', 'q', '_']);
                    rest = start.trim_start_matches(char::is_numeric);
                    names.push((
                        state,
                        Some(state_name(&start[..start.len() - rest.len()])).filter(|name| !name.is_empty())?,
                    ));
                }
            }
            rest.trim_matches(is_layout).is_empty().then_some(names)
        };
        [(true, true), (false, true), (true, false)].into_iter().find_map(read)
    }

    /// In a conflict it takes the move that the answer takes. `stack` gives the symbols and the states.
    fn run<P: Parser>(
        &self,
        mut parser: P,
        table: Option<&LrTable>,
        stack: impl Fn(&P) -> (Vec<Symbol>, Vec<State>),
    ) -> Vec<Step> {
        let (mut steps, mut position) = (Vec::new(), 0);
        for row in 0..=self.rows.len() {
            let (symbols, states) = stack(&parser);
            let choices: Vec<Move> =
                parser.choices(self.tokens.get(position).copied().unwrap_or(Symbol::END)).collect();
            let is_taken = |&&choice: &&Move| {
                let mut after = parser.clone();
                after.apply(choice);
                let (symbols, after_states) = stack(&after);
                let next = Step { symbols, states: after_states, position, action: None };
                let is_said = self
                    .rows
                    .get(row)
                    .is_some_and(|(_, [.., action])| self.says(action, Some(choice), table, &states).is_some());
                is_said
                    && self.rows.get(row + 1).is_none_or(|(_, [text, ..])| {
                        [true, false].iter().any(|&it| self.shows(text, &next, it).is_some())
                    })
            };
            let action = choices.iter().find(|it| choices.len() > 1 && is_taken(it)).or(choices.first()).copied();
            steps.push(Step { symbols, states, position, action });
            let Some(action) = action.filter(|&it| it != Move::Accept) else { break };
            parser.apply(action);
            position = self.tokens.len().min(position + usize::from(matches!(action, Move::Shift(_) | Move::Match)));
        }
        steps
    }

    /// For each row that has a step, its first wrong part. A state must have one name, and that is its most frequent.
    fn wrong_parts(&self, steps: &[Step], table: Option<&LrTable>, is_top_left: bool) -> Vec<Option<Part>> {
        let read = |((_, [stack, _, action]), step): (&Row<'_>, &Step)| {
            [self.shows(stack, step, is_top_left), self.says(action, step.action, table, &step.states)]
        };
        let named: Vec<[Option<Names>; 2]> = self.rows.iter().zip(steps).map(read).collect();
        let mut votes: FxHashMap<&(State, String), (usize, Reverse<usize>)> = FxHashMap::default();
        named
            .iter()
            .flatten()
            .flatten()
            .flatten()
            .enumerate()
            .for_each(|(at, pair)| votes.entry(pair).or_insert((0, Reverse(at))).0 += 1);
        let mut pairs: Vec<_> = votes.into_iter().collect();
        pairs.sort_by_key(|&(_, votes)| Reverse(votes));
        let (mut names, mut owners) = (FxHashMap::default(), FxHashMap::default());
        for ((state, name), _) in pairs {
            if !names.contains_key(state) && !owners.contains_key(name) {
                names.insert(state, name);
                owners.insert(name, state);
            }
        }
        let holds = |pairs: &Option<Names>| {
            pairs.as_ref().is_some_and(|all| all.iter().all(|(state, name)| names.get(state) == Some(&name)))
        };
        let wrong = |(([stack, action], (_, [_, input, _])), step): ((&[Option<Names>; 2], &Row<'_>), &Step)| {
            let is_input = input.contains('…')
                || self.lexicon.symbols(input).is_ok_and(|it| without_end(it) == self.tokens[step.position..]);
            [(holds(stack), Part::Stack), (is_input, Part::Input), (holds(action), Part::Action)]
                .into_iter()
                .find(|it| !it.0)
                .map(|it| it.1)
        };
        named.iter().zip(&self.rows).zip(steps).map(wrong).collect()
    }

    fn findings(&self, steps: &[Step], table: Option<&LrTable>) -> Vec<Finding> {
        let grammar = self.lexicon.grammar;
        let parts = [true, false].map(|is_top_left| self.wrong_parts(steps, table, is_top_left));
        let parts = parts.into_iter().min_by_key(|parts| parts.iter().flatten().count()).unwrap_or_default();
        let mut findings: Vec<Finding> = Vec::new();
        for (at, part) in parts.iter().enumerate().filter_map(|(at, part)| Some((at, (*part)?))) {
            let (step, subject, before) =
                (&steps[at], format!("step {}", at + 1), at.checked_sub(1).and_then(|it| steps[it].action));
            let (what, hint, answer) = match part {
                Part::Stack => (
                    "stack",
                    stack_hint(before),
                    format!("from the bottom, the stack holds `{}`", words::symbols(grammar, &step.symbols)),
                ),
                Part::Input => (
                    "input",
                    "only a shift or a match takes a token from the input, and it takes one",
                    format!("the input left is `{}`", words::symbols(grammar, &self.tokens[step.position..])),
                ),
                Part::Action if table.is_some() => (
                    "action",
                    "look up the state on top of the stack and the next token in the ACTION table",
                    self.answer(step),
                ),
                Part::Action => (
                    "action",
                    "a terminal on top is matched; for a nonterminal, look it up with the next token in the table",
                    self.answer(step),
                ),
            };
            let cause = at.checked_sub(1).filter(|&it| parts[it].is_some()).map(|it| format!("step {}", it + 1));
            findings.push(Finding {
                line: self.rows[at].0,
                fault: format!("the {what} of {subject} is wrong"),
                subject,
                hint: hint.to_owned(),
                answer,
                cause,
            });
        }
        let cause = parts.last().copied().flatten().map(|_| format!("step {}", parts.len()));
        let (subject, line) = (format!("step {}", parts.len() + 1), self.rows[parts.len().min(self.rows.len() - 1)].0);
        if steps.len() != self.rows.len() {
            let fault = if steps.len() > self.rows.len() {
                "the trace stops before the parser accepts or finds an error"
            } else {
                "the trace goes on after the parser has stopped"
            };
            let answer = steps.get(self.rows.len()).map(|next| self.answer(next)).unwrap_or_default();
            findings.push(Finding { line, subject, fault: fault.to_owned(), hint: String::new(), answer, cause });
        }
        findings
    }

    fn answer(&self, step: &Step) -> String {
        let production = |it| words::production(self.lexicon.grammar, it);
        let action = match step.action {
            Some(Move::Reduce(it)) => format!("reduces by `{}`", production(it)),
            Some(Move::Expand(it)) => format!("predicts `{}`", production(it)),
            Some(Move::Shift(_)) => "shifts".to_owned(),
            Some(Move::Match) => "matches the token".to_owned(),
            Some(_) => "accepts".to_owned(),
            None => "finds an error".to_owned(),
        };
        format!("the parser {action}")
    }
}

/// By the move that led to the stack.
fn stack_hint(before: Option<Move>) -> &'static str {
    match before {
        Some(Move::Reduce(_)) => {
            "a reduction pops one entry for each symbol of the right side, and then pushes the left side with GOTO of the state that it uncovered"
        }
        Some(Move::Shift(_)) => "a shift pushes the token, with the state that ACTION names",
        Some(Move::Expand(_)) => {
            "a prediction replaces the nonterminal on top by the right side, with its first symbol on top"
        }
        Some(_) => "a match pops the terminal on top",
        None => {
            "an LR parser begins with its start state alone, and a predictive parser with the start symbol over the end marker"
        }
    }
}

pub fn mark(
    marker: &mut Marker<'_>,
    written: &WrittenTrace,
    listings: &[Listing],
    input: Option<&str>,
) -> Result<(), Unmarked> {
    let mut rows: Vec<Row<'_>> =
        written.rows.iter().map(|row| (row[0].line, [0, 1, 2].map(|at| &*row[at].text))).collect();
    let is_lr_action = |action: &str| {
        let lowered = action.to_lowercase();
        ["shift", "reduce"].iter().any(|word| lowered.starts_with(word))
            || lowered.strip_prefix('s').is_some_and(|it| it.trim().parse::<u32>().is_ok())
    };
    let starts_with_symbol =
        marker.ll.symbols(rows[0].1[0]).is_ok_and(|stack| stack.iter().any(|&it| !marker.ll.grammar.is_terminal(it)));
    let is_lr = rows.iter().any(|(_, [.., action])| is_lr_action(action))
        || !starts_with_symbol && written.method != Some(Method::Ll1);
    let lexicon = if is_lr { marker.lr } else { marker.ll };
    // Some books write each action beside the row that it leads to.
    if rows.len() > 1 && rows[0].1[2].is_empty() {
        (0..rows.len()).for_each(|at| rows[at].1[2] = rows.get(at + 1).map_or("", |next| next.1[2]));
    }
    if !is_lr
        && lexicon.leading(rows[0].1[0]).0.iter().any(|&it| lexicon.grammar.kind(it) == SymbolKind::Augmentation)
        && rows.len() > 1
    {
        rows.remove(0);
    }
    let text = marker.exercise.input.as_deref().or(input).unwrap_or(rows[0].1[1]);
    let unknown = |word: &str| match word {
        "…" | "..." => Unmarked::at(rows[0].0, "the input is cut short\nhelp: give all of it in a line `Input: …`"),
        _ => Unmarked::at(rows[0].0, format!("the input holds `{word}`, which is not a symbol of the grammar")),
    };
    let trace = Trace { lexicon, tokens: without_end(lexicon.symbols(text).map_err(unknown)?), rows, listings };
    check_rows(trace.rows.len())?;
    let entries = 0..lexicon.grammar.starts().len();
    let mut all: Vec<(Vec<Finding>, Method)> = Vec::new();
    let mut methods = if is_lr { marker.lr_methods(written.method) } else { vec![Method::Ll1] };
    // A conflict lets a trace take either action, so a method that has none is the fairer guess.
    let is_fit =
        |method: &Method| lexicon.facts.lr_table(*method, marker.budget).is_ok_and(|it| it.conflict_count() == 0);
    let is_guess = methods.len() > 1;
    if is_guess && methods.iter().any(is_fit) {
        methods.retain(is_fit);
    }
    for method in methods {
        let table = is_lr.then(|| lexicon.facts.lr_table(method, marker.budget)).transpose()?;
        for entry in entries.clone() {
            let steps = match table {
                Some(table) => trace.run(LrParser::new(table, entry), Some(table), |parser| {
                    (
                        parser.states()[1..].iter().filter_map(|&state| table.accessing_symbol(state)).collect(),
                        parser.states().to_vec(),
                    )
                }),
                None => trace.run(LlParser::new(lexicon.facts, entry), None, |parser| {
                    (parser.stack()[1..].to_vec(), Vec::new())
                }),
            };
            all.push((trace.findings(&steps, table), method));
        }
        if all.iter().any(|(findings, _)| findings.is_empty()) {
            break;
        }
    }
    if let Some((findings, method)) = all.into_iter().min_by_key(|(findings, _)| findings.len()) {
        marker.findings.extend(findings);
        marker.notes.extend(is_guess.then(|| guessed(method)));
        marker.marked.push(format!("a trace of the {method} parser"));
    }
    Ok(())
}
