//! What one match gives: of the paths through its action, those that are most likely meant.

use gramlens_grammar::source::NameId;
use smallvec::{SmallVec, smallvec};

use crate::actions::{Ending, Interpreter, Path, State, Value};
use crate::guesses::Origin;
use crate::remarks::LexicalError;
use crate::scanner::Scanner;

/// A longer text is no keyword.
const LONGEST_KEYWORD: usize = 64;

/// The tokens that a text may be, from the likeliest. `None` stands for skipping it.
pub type Choices = SmallVec<[Option<NameId>; 2]>;

#[derive(Clone, Debug)]
pub(crate) enum Verdict {
    Tokens(Choices),
    End,
    Error(LexicalError),
}

/// From the best. A path is passed over if there is a better one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Rank {
    Keyword,
    Usual,
    /// The grammar has no use for it, or it is a mere guess.
    Doubtful,
    End,
    Error,
}

pub(crate) struct Outcome<'a> {
    pub verdict: Verdict,
    pub rank: Rank,
    pub state: State<'a>,
    pub is_followed: bool,
}

pub(crate) fn add(choices: &mut Choices, more: impl IntoIterator<Item = Option<NameId>>) {
    for choice in more {
        if !choices.contains(&choice) {
            choices.push(choice);
        }
    }
}

impl Scanner {
    /// Each keyword with this text, and whether it is certain to be reserved.
    pub(crate) fn keywords(&self, text: &[u8]) -> impl Iterator<Item = (NameId, bool)> {
        let mut lower = [0; LONGEST_KEYWORD];
        let lower = lower.get_mut(..text.len()).filter(|_| !self.guesses.keywords.is_empty());
        let found = lower.and_then(|lower| {
            lower.copy_from_slice(text);
            lower.make_ascii_lowercase();
            self.guesses.keywords.get(str::from_utf8(lower).ok()?)
        });
        let is_reserved = move |written: &str| self.lexer.folds_case || written.as_bytes() == text;
        let keywords = found.into_iter().flatten().map(move |(token, written)| (*token, is_reserved(written)));
        // A table that can be read shows the case of its keywords.
        keywords.filter(|&(token, is_reserved)| is_reserved || matches!(self.origin(token), Origin::Guessed(_)))
    }

    /// `is_spelled`: a directive gives this very text to a token, which so counts as a keyword.
    fn judge(&self, rule: usize, ending: Ending<'_>, text: &[u8], is_spelled: bool) -> (Rank, Verdict) {
        let error = |error| (Rank::Error, Verdict::Error(error));
        let token = |token: NameId| {
            let rank = if self.guesses.is_used[token.index()] { Rank::Usual } else { Rank::Doubtful };
            (rank, Verdict::Tokens(smallvec![Some(token)]))
        };
        match ending {
            Ending::Skipped => (Rank::Usual, Verdict::Tokens(smallvec![None])),
            Ending::Failed(message) => {
                error(LexicalError::Reported(rule, message.map(|it| String::from_utf8_lossy(it).into())))
            }
            Ending::Returned(Value::Integer(..=0)) => (Rank::End, Verdict::End),
            Ending::Returned(Value::Token(end)) if self.end == Some(end) => (Rank::End, Verdict::End),
            Ending::Returned(Value::Token(returned)) => token(returned),
            Ending::Returned(Value::Integer(code)) => match self.guesses.characters.get(code as usize) {
                Some(&Some(literal)) => token(literal),
                _ => error(LexicalError::Undeclared(rule, None)),
            },
            Ending::Returned(Value::Constant(name)) => error(LexicalError::Undeclared(rule, Some(name.to_owned()))),
            Ending::Returned(_) => {
                let (mut choices, mut is_reserved) = (Choices::new(), is_spelled);
                self.keywords(text).for_each(|(keyword, certain)| {
                    is_reserved |= certain;
                    add(&mut choices, [Some(keyword)]);
                });
                let rank = if is_reserved {
                    Rank::Keyword
                } else if choices.is_empty() {
                    Rank::Doubtful
                } else {
                    Rank::Usual
                };
                if !is_reserved && !self.names_token(rule) {
                    add(&mut choices, self.guesses.unseen_for(text).iter().copied().map(Some));
                }
                if choices.is_empty() && !is_spelled {
                    error(LexicalError::Unfollowed(rule))
                } else {
                    (rank, Verdict::Tokens(choices))
                }
            }
        }
    }

    /// The first of the best paths, with the tokens of those that leave the lexer in the same mode at the same place.
    pub(crate) fn outcome<'a>(
        &self,
        rule: usize,
        paths: impl IntoIterator<Item = Path<'a>>,
        interpreter: &Interpreter<'a>,
        input: &[u8],
        is_spelled: bool,
    ) -> Option<Outcome<'a>> {
        let outcome = |Path { ending, state, is_followed }| {
            let (rank, verdict) = self.judge(rule, ending, &input[state.start..state.position], is_spelled);
            Outcome { verdict, rank, state, is_followed }
        };
        paths.into_iter().map(outcome).reduce(|mut best, other| {
            match (&mut best.verdict, other.verdict.clone()) {
                _ if other.rank < best.rank => return other,
                _ if other.rank > best.rank => {}
                (Verdict::Tokens(choices), Verdict::Tokens(more)) if interpreter.agree(&best.state, &other.state) => {
                    // Code tests for the exception, and ends with the usual case.
                    let earlier = std::mem::replace(choices, more);
                    best.is_followed &= earlier == *choices;
                    add(choices, earlier);
                    let variables = best.state.variables.iter_mut().zip(&other.state.variables);
                    variables.filter(|(own, other)| own != other).for_each(|(own, _)| *own = Value::Unknown);
                    best.is_followed &= other.is_followed;
                }
                (Verdict::Tokens(_), _) => best.is_followed = false,
                _ => {}
            }
            best
        })
    }
}
