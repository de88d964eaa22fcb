//! Runs a lexer over a text. The workbench's scanner.js does the same, and a test holds the two together.

use std::borrow::Cow;
use std::ops::Range;

use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::Span;
use gramlens_grammar::lexer::AtEnd;
use gramlens_grammar::source::NameId;

use crate::actions::{Interpreter, State};
use crate::automata::Steps;
use crate::guesses::Origin;
use crate::outcome::{Choices, Outcome, Rank, Verdict, add};
use crate::remarks::{LexicalError, Remarks};
use crate::scanner::Scanner;

/// Of matches in a row that get no further into the input.
const MOST_IDLE_MATCHES: usize = 10_000;
const STEPS_PER_MATCH: usize = 4;

#[derive(Clone, Debug)]
pub struct Lexeme {
    pub span: Span,
    pub choices: Choices,
}

#[derive(Debug, Default)]
pub struct Scanned {
    pub lexemes: Vec<Lexeme>,
    pub remarks: Remarks,
    /// Where the text left the lexer, before any rule for its end.
    pub(crate) mode: usize,
}

struct Run<'a, 's> {
    scanner: &'a Scanner,
    text: &'s str,
    /// The text, and what `unput` has written over it.
    input: Cow<'s, [u8]>,
    interpreter: Interpreter<'a>,
    state: State<'a>,
    steps: Steps<'s>,
    scanned: Scanned,
    /// Where a rule left a mode and returned nothing, as at the opening quote of a string, and that mode.
    opened: Option<(usize, usize)>,
}

impl Scanner {
    pub fn scan(&self, text: &str, budget: &Budget) -> Result<Scanned, Stop> {
        let (interpreter, state) = Interpreter::new(&self.code, self.lexer.patterns.modes.len());
        let (input, steps, scanned) = (text.as_bytes().into(), Steps::new(budget), Scanned::default());
        let mut run = Run { scanner: self, text, input, interpreter, state, steps, scanned, opened: None };
        let (mut furthest, mut idle) = (0, 0);
        while run.step(idle == MOST_IDLE_MATCHES)? {
            idle = if run.state.position > furthest { 0 } else { idle + 1 };
            furthest = furthest.max(run.state.position);
        }
        let opened = run.opened.filter(|_| run.scanned.remarks.error.is_none());
        run.scanned.remarks.unclosed = opened.map(|(start, _)| (run.state.mode, start));
        Ok(run.scanned)
    }
}

impl<'a> Run<'a, '_> {
    /// Widened to whole characters.
    fn range(&self, start: usize, end: usize) -> Range<usize> {
        self.text.floor_char_boundary(start)..self.text.ceil_char_boundary(end.max(start))
    }

    /// Returns `false`, since the run is over. At the end of the input the lexer may fail in its first mode.
    fn fail(&mut self, error: LexicalError, mode: usize, Range { start, end }: Range<usize>) -> bool {
        let rest = &self.input[start..];
        let is_harmless = mode == 0 && rest.is_empty()
            || error == LexicalError::NoRule && matches!(rest, b"\n" | b"\r\n") && mode == 0;
        let start = self.opened.filter(|_| rest.is_empty()).map_or(start, |(opened, _)| opened);
        self.scanned.remarks.error = (!is_harmless).then(|| (error, self.range(start, end.max(start + 1))));
        false
    }

    /// The tokens of the longest `spell` directive here, its length, and whether it gives way to keywords.
    fn spelled(&mut self, at: usize) -> Result<Option<(Choices, usize, bool)>, Stop> {
        let Some(spells) = &self.scanner.spells else { return Ok(None) };
        let found = spells.matcher.find(0, false, &self.input[at..], &mut self.steps)?.filter(|found| found.length > 0);
        Ok(found.map(|it| {
            (spells.rules[it.rule].0.iter().copied().map(Some).collect(), it.length, spells.rules[it.rule].1)
        }))
    }

    /// Makes one match, and says whether there may be more.
    fn step(&mut self, is_stuck: bool) -> Result<bool, Stop> {
        let (scanner, lexer, at, mode) = (self.scanner, &*self.scanner.lexer, self.state.position, self.state.mode);
        let is_at_end = at == self.input.len();
        if is_at_end && (lexer.at_end == AtEnd::Stops || is_stuck) {
            return Ok(false);
        }
        self.steps.take(STEPS_PER_MATCH)?;
        let is_at_line_start = at == 0 || self.input[at - 1] == b'\n';
        let takes_empty = lexer.at_end == AtEnd::NeedsRule || !is_at_end && !lexer.has_default_rule;
        let found = scanner.matcher.find(mode, is_at_line_start, &self.input[at..], &mut self.steps)?;
        let (found, spelled) = (found.filter(|found| found.reach > 0 || takes_empty), self.spelled(at)?);
        let mut state = State {
            start: if self.state.continues { self.state.start } else { at },
            continues: false,
            ..self.state.clone()
        };
        let mut outcome = None;
        if let Some(found) = found {
            state.position = at + found.length;
            let is_spelled =
                spelled.as_ref().is_some_and(|&(_, length, gives_way)| length == found.length && !gives_way);
            let paths = self.interpreter.paths(found.rule, &state, &self.input, &mut self.steps)?;
            outcome = scanner.outcome(found.rule, paths, &self.interpreter, &self.input, is_spelled);
        }
        if let Some((choices, length, gives_way)) = spelled {
            let is_literal = found.is_some_and(|found| scanner.matcher.is_finite(found.rule));
            match &mut outcome {
                Some(Outcome { verdict: Verdict::Tokens(own), state, rank, .. }) if state.position == at + length => {
                    if !gives_way || *rank != Rank::Keyword && (!is_literal || own[..] == [None]) {
                        let others = std::mem::replace(own, choices);
                        add(own, others.into_iter().filter(Option::is_some));
                    }
                }
                Some(Outcome { verdict: Verdict::Tokens(_), state, .. }) if state.position > at + length => {}
                _ if mode != 0 => {}
                _ => {
                    let state = State { position: at + length, ..state };
                    outcome = Some(Outcome {
                        verdict: Verdict::Tokens(choices),
                        rank: Rank::Keyword,
                        state,
                        is_followed: true,
                    });
                }
            }
        }
        let Some(Outcome { verdict, state, is_followed, .. }) = outcome else { return Ok(self.without_rule()) };
        let rule = found.map_or(0, |found| found.rule);
        self.scanned.remarks.unfollowed.extend((!is_followed).then_some(rule));
        let is_unchanged = state.position == at
            && self.interpreter.agree(&state, &self.state)
            && state.variables == self.state.variables;
        match verdict {
            Verdict::Error(error) => return Ok(self.fail(error, mode, state.start..state.position)),
            Verdict::End => {
                self.scanned.remarks.ended =
                    Some((rule, at)).filter(|_| !self.input[state.start..].trim_ascii().is_empty())
            }
            Verdict::Tokens(_) if is_stuck => return Ok(self.fail(LexicalError::Loops(rule), mode, at..at)),
            Verdict::Tokens(_) if is_unchanged && !is_at_end => {
                return Ok(self.fail(LexicalError::NoRule, mode, at..at));
            }
            Verdict::Tokens(choices) => {
                self.commit(choices, state, is_at_end);
                return Ok(!is_unchanged);
            }
        }
        Ok(false)
    }

    fn without_rule(&mut self) -> bool {
        let (lexer, at) = (&self.scanner.lexer, self.state.position);
        match self.input.get(at) {
            None if lexer.at_end != AtEnd::NeedsRule => false,
            Some(byte) if lexer.has_default_rule => {
                if !byte.is_ascii_whitespace() && self.scanned.remarks.skipped.is_none() {
                    self.scanned.remarks.skipped = Some(self.range(at, at + 1));
                }
                (self.state.position, self.state.continues) = (at + 1, false);
                true
            }
            _ => self.fail(LexicalError::NoRule, self.state.mode, at..at),
        }
    }

    fn commit(&mut self, mut choices: Choices, mut state: State<'a>, is_at_end: bool) {
        let (scanner, mut start) = (self.scanner, state.start);
        if choices[..] == [None] {
            let left = (state.mode != self.state.mode).then_some((start, self.state.mode));
            self.opened = self.opened.or(left).filter(|&(_, mode)| mode != state.mode);
        } else {
            if let Some((opened, _)) = self.opened.take().filter(|&(_, mode)| mode == state.mode) {
                start = opened;
            }
            // Code that is not seen may turn a word into a keyword, or a token into a variant of it.
            let is_unseen = |token: &NameId| !matches!(scanner.origin(*token), Origin::Seen);
            let keywords = scanner
                .keywords(&self.input[start..state.position.max(start)])
                .map(|(token, _)| token)
                .filter(is_unseen);
            let own = std::mem::replace(&mut choices, keywords.map(Some).collect());
            add(&mut choices, own);
            let variants: Choices = choices
                .iter()
                .filter_map(|token| scanner.guesses.variants.get(&(*token)?))
                .flatten()
                .copied()
                .map(Some)
                .collect();
            add(&mut choices, variants);
            // The parser need not ask for a token at the end.
            add(&mut choices, is_at_end.then_some(None));
            let Range { start, end } = self.range(start, state.position);
            self.scanned.lexemes.push(Lexeme { span: Span::new(start, end), choices });
        }
        for byte in std::mem::take(&mut state.unput) {
            state.position = state.position.saturating_sub(1);
            self.input.to_mut()[state.position] = byte;
        }
        if !is_at_end {
            self.scanned.mode = state.mode;
        }
        self.state = state;
    }
}
