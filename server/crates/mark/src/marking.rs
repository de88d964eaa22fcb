//! What is asked, and what comes of it.

use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::Method;
use gramlens_grammar::limits::Limit;
use gramlens_ide::{Document, moves, words};
use gramlens_rewrite::transform::Transform;
use rustc_hash::FxHashMap;

use crate::lexicon::Lexicon;

/// Each state is tried against each of ours, and each row of a trace has a stack.
const ROWS: Limit = Limit { what: "states or steps of a trace in an answer", most: 1_000 };

pub(crate) fn check_rows(rows: usize) -> Result<(), Stop> {
    ROWS.check(rows).map_err(Stop::Limit)
}

#[derive(Clone, Debug, Default)]
pub struct Exercise {
    /// `None` to go by the answer's headings, or else by what it fits best.
    pub method: Option<Method>,
    /// The rewrite of which the answer is the result.
    pub task: Option<Transform>,
    /// The precedence levels of the task `precedence`.
    pub levels: Option<String>,
    /// What a derivation must end in, and a trace begin with.
    pub input: Option<String>,
    /// A message also gives the right answer.
    pub reveal: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mistake {
    /// From 1.
    pub line: usize,
    /// What is wrong, as a student would name it: `FOLLOW(T)`, `ACTION[4, +]`.
    pub subject: String,
    /// A sentence, and then lines of help.
    pub message: String,
    /// The subject of the first mistake that this one follows from.
    pub follows_from: Option<String>,
}

#[derive(Clone, Debug, Default)]
pub struct Marking {
    /// The first mistakes, and then those that follow from them.
    pub mistakes: Vec<Mistake>,
    /// Such as `10 sets` and `the SLR(1) table`.
    pub marked: Vec<String>,
    /// What was guessed, and what was not looked at.
    pub notes: Vec<String>,
}

impl Marking {
    /// `2 mistakes, and 3 more that follow from them`.
    pub fn verdict(&self) -> String {
        let first = self.mistakes.iter().filter(|mistake| mistake.follows_from.is_none()).count();
        match self.mistakes.len() - first {
            _ if first == 0 => "no mistakes".to_owned(),
            0 => words::count(first, "mistake"),
            more => {
                let (verb, them) =
                    (if more == 1 { "follows" } else { "follow" }, if first == 1 { "it" } else { "them" });
                format!("{}, and {more} more that {verb} from {them}", words::count(first, "mistake"))
            }
        }
    }
}

/// Why an answer cannot be marked.
#[derive(Clone, Debug)]
pub struct Unmarked {
    pub line: Option<usize>,
    pub message: String,
}

impl Unmarked {
    pub(crate) fn at(line: usize, message: impl Into<String>) -> Self {
        Self { line: Some(line), message: message.into() }
    }
}

impl From<Stop> for Unmarked {
    fn from(stop: Stop) -> Self {
        let code = if stop == Stop::Cancelled { "" } else { "limit-exceeded: " };
        Self {
            line: None,
            message: format!("{code}{}", moves::describe_stop("the marking", stop, gramlens_analysis::effort::OUTPUT)),
        }
    }
}

pub(crate) fn guessed(method: Method) -> String {
    format!("no method is named, so the answer is marked as {method}, which it fits best")
}

/// A mistake before it is worded.
#[derive(Clone, Debug, Default)]
pub(crate) struct Finding {
    pub line: usize,
    pub subject: String,
    pub fault: String,
    /// Points at the rule that was misapplied, and does not give the answer.
    pub hint: String,
    pub answer: String,
    /// The subject of an earlier mistake, which may itself have a cause.
    pub cause: Option<String>,
}

pub(crate) struct Marker<'a> {
    pub document: &'a Document,
    pub exercise: &'a Exercise,
    pub ll: &'a Lexicon<'a>,
    pub lr: &'a Lexicon<'a>,
    pub budget: &'a Budget,
    pub findings: Vec<Finding>,
    pub marked: Vec<String>,
    pub notes: Vec<String>,
}

impl<'a> Marker<'a> {
    pub fn new(
        document: &'a Document,
        exercise: &'a Exercise,
        [ll, lr]: [&'a Lexicon<'a>; 2],
        budget: &'a Budget,
    ) -> Self {
        Self { document, exercise, ll, lr, budget, findings: Vec::new(), marked: Vec::new(), notes: Vec::new() }
    }

    pub fn has_marked(&self) -> bool {
        !self.marked.is_empty()
    }

    /// The LR methods to try, given the one that the answer names.
    pub fn lr_methods(&self, named: Option<Method>) -> Vec<Method> {
        let chosen = self.document.chosen_methods().unwrap_or_default().iter().copied();
        let mut stated = self.exercise.method.into_iter().chain(named).chain(chosen).chain(self.document.own_method());
        stated
            .find(|method| method.is_lr())
            .map_or(vec![Method::Slr, Method::Lalr, Method::Lr0, Method::Lr1], |method| vec![method])
    }

    pub fn pass_over(&mut self, lines: &[usize]) {
        if !lines.is_empty() {
            let listed = words::list(lines.iter().map(usize::to_string), "and", 8);
            let (noun, verb) = if lines.len() == 1 { ("line", "was") } else { ("lines", "were") };
            self.notes.push(format!("{noun} {listed} {verb} not read as part of the answer"));
        }
    }

    /// Follows each cause to a first mistake. Of mistakes that follow from each other, the earliest is the first.
    fn roots(&self) -> Vec<usize> {
        let by_subject: FxHashMap<&str, usize> =
            self.findings.iter().enumerate().rev().map(|(at, it)| (&*it.subject, at)).collect();
        let cause = |at: usize| self.findings[at].cause.as_deref().and_then(|subject| by_subject.get(subject).copied());
        let mut roots: Vec<Option<usize>> = vec![None; self.findings.len()];
        let mut visited_from = vec![usize::MAX; self.findings.len()];
        for start in 0..roots.len() {
            let (mut path, mut at) = (Vec::new(), start);
            let root = loop {
                if let Some(root) = roots[at] {
                    break root;
                } else if std::mem::replace(&mut visited_from[at], start) == start {
                    break path.iter().copied().skip_while(|&one| one != at).min().unwrap_or(at);
                }
                path.push(at);
                let Some(next) = cause(at) else { break at };
                at = next;
            };
            path.into_iter().for_each(|one| roots[one] = Some(root));
        }
        roots.into_iter().flatten().collect()
    }

    pub fn finish(mut self) -> Marking {
        let mistake = |(at, (finding, root)): (usize, (&Finding, usize))| {
            let follows_from = (root != at).then(|| self.findings[root].subject.clone());
            let help = match &follows_from {
                Some(first) => format!("note: this follows from the mistake in {first}"),
                None if finding.hint.is_empty() => String::new(),
                None => format!("help: {}", finding.hint),
            };
            let answer = if self.exercise.reveal && !finding.answer.is_empty() {
                format!("answer: {}", finding.answer)
            } else {
                String::new()
            };
            let lines = [finding.fault.clone(), help, answer].into_iter().filter(|line| !line.is_empty());
            Mistake {
                line: finding.line,
                subject: finding.subject.clone(),
                message: lines.collect::<Vec<_>>().join("\n"),
                follows_from,
            }
        };
        let mut mistakes: Vec<Mistake> = self.findings.iter().zip(self.roots()).enumerate().map(mistake).collect();
        mistakes.sort_by_key(|mistake| (mistake.follows_from.is_some(), mistake.line));
        self.notes.dedup();
        Marking { mistakes, marked: self.marked, notes: self.notes }
    }
}
