//! The `accept` and `reject` directives, and those for whole files: unit tests for a grammar.

use gramlens_analysis::lr::LrTable;
use gramlens_analysis::parse::{Ending, LrParser, Parser, Rejection, Step, earley};
use gramlens_analysis::{Budget, Facts, Stop, effort};
use gramlens_grammar::limits::Limit;
use gramlens_grammar::source::{Sample, TokenForm};
use gramlens_grammar::{Code, Family, Severity, Span, Symbol, SymbolKind};

use super::Checked;
use crate::moves::{describe_rejection, describe_stop};
use crate::{Diagnostic, Document, Lines, Skipped, SkippedAnalysis, lexing, words};
use gramlens_lexer::{Reader, Typed};

/// An error for each `accept` or `reject` directive that does the opposite.
pub fn failed_samples(document: &Document, budget: &Budget) -> Result<Checked, Stop> {
    let (samples, mut checked) = (&document.source.directives.samples, Checked::default());
    let skipped = |reason: &str| Skipped::new(SkippedAnalysis::Samples, reason);
    if samples.is_empty() {
        return Ok(checked);
    }
    // A half-typed rule would fail every sample that uses it.
    if document.source.has_syntax_errors() || document.view(Family::Lr).origins.is_placeholder {
        return Ok(Checked {
            skipped: vec![skipped("samples are not run while the grammar has syntax errors")],
            ..checked
        });
    }
    let family = if document.parses_in_order() { Family::Ll } else { Family::Lr };
    let facts = &document.view(family).facts;
    let table = match document.own_method().map(|method| facts.lr_table(method, budget)).transpose() {
        Err(Stop::Limit(_)) => {
            return Ok(Checked {
                skipped: vec![skipped("the table that runs the samples exceeds a limit")],
                ..checked
            });
        }
        table => table?,
    };
    let files = samples.iter().filter(|sample| !document.source.is_local(sample.input));
    let steps = effort::SAMPLES.most as u64
        + effort::STEPS_PER_SAMPLE_BYTE * files.map(|it| it.input.len() as u64).sum::<u64>();
    let judge =
        Judge { document, family, facts, table, reader: document.reader(family, table), budget: budget.share(steps) };
    for &sample in samples {
        let line = document.position(document.local(sample.input).start).line;
        match judge.run(sample) {
            Ok(SampleResult::Passed) => {}
            Ok(SampleResult::Failed(failure)) => checked.diagnostics.push(*failure),
            Ok(SampleResult::Unknown) => checked.skipped.push(skipped(&format!(
                "the sample on line {line} may match a token that is given as prose, an exception or a wildcard"
            ))),
            Err(Stop::Cancelled) => return Err(Stop::Cancelled),
            Err(Stop::OutOfSteps) if judge.budget.steps_spent() < steps => return Err(Stop::OutOfSteps),
            Err(stop) => {
                let allowed = Limit { most: steps as usize, ..effort::SAMPLES };
                let message = describe_stop(&format!("checking {}", judge.subject(sample)), stop, allowed);
                checked.diagnostics.push(Diagnostic::new(
                    Code::LimitExceeded,
                    Severity::Error,
                    judge.place(sample),
                    message,
                ));
                checked.skipped.push(skipped(&format!("the samples from line {line} on are too long to run")));
                break;
            }
        }
    }
    Ok(checked)
}

enum SampleResult {
    Passed,
    Failed(Box<Diagnostic>),
    Unknown,
}

struct Judge<'a> {
    document: &'a Document,
    facts: &'a Facts,
    /// That of the file's generator, if it has one.
    table: Option<&'a LrTable>,
    family: Family,
    reader: Reader<'a>,
    budget: Budget,
}

/// What one start symbol makes of a sample.
struct Trial<'a> {
    entry: usize,
    typed: Typed<'a>,
    rejection: Option<Rejection>,
}

impl Judge<'_> {
    /// `None` if the rules derive the tokens.
    fn by_grammar(&self, entry: usize, tokens: &[Symbol]) -> Result<Option<Rejection>, Stop> {
        let is_sentence = earley::accepts(self.facts, entry, tokens, &self.budget)?;
        (!is_sentence).then(|| earley::first_error(self.facts, entry, tokens, &self.budget)).transpose()
    }

    /// `None` if the generator's parser accepts the tokens.
    fn by_table(&self, table: &LrTable, entry: usize, tokens: &[Symbol]) -> Result<Option<Rejection>, Stop> {
        let mut parser = LrParser::as_generated(table, entry);
        let run = parser.run(tokens, &self.budget)?;
        let meets_conflict = |step: &Step| {
            let is_conflict = parser.choices(tokens.get(step.position).copied().unwrap_or(Symbol::END)).count() > 1;
            parser.apply(step.action);
            is_conflict
        };
        match run.ending {
            Ending::Accepted(_) => Ok(None),
            // A GLR parser would have tried the other choices too.
            _ if self.document.source.conventions.generalized && run.steps.iter().any(meets_conflict) => {
                self.by_grammar(entry, tokens)
            }
            Ending::Rejected(rejection) => Ok(Some(rejection)),
            Ending::Looping(position) => Ok(Some(Rejection { position, expected: Vec::new() })),
        }
    }

    fn trial<'a>(&self, text: &'a str, entry: usize, must_reject: bool) -> Result<Trial<'a>, Stop> {
        let typed = self.reader.read(text, entry, must_reject, &self.budget)?;
        let tokens = typed.symbols();
        self.budget.spend(text.len())?;
        let rejection = match self.table {
            _ if let Some(ending) = self.document.parse_in_order(&typed, entry, &self.budget) => match ending? {
                Ending::Rejected(rejection) => Some(rejection),
                Ending::Accepted(_) | Ending::Looping(_) => None,
            },
            Some(table) if typed.unknown.is_none() || typed.lexed.is_some() => self.by_table(table, entry, &tokens)?,
            _ if typed.unknown.is_some() => Some(earley::first_error(self.facts, entry, &tokens, &self.budget)?),
            _ => self.by_grammar(entry, &tokens)?,
        };
        let at_unknown = typed.unknown.as_ref().map(|_| Rejection { position: tokens.len(), expected: Vec::new() });
        Ok(Trial { entry, rejection: rejection.or(at_unknown), typed })
    }

    /// The first start symbol that accepts the text, or else the one that gets furthest.
    fn best_trial<'a>(&self, text: &'a str, must_reject: bool) -> Result<Trial<'a>, Stop> {
        let reach = |trial: &Trial<'_>| {
            trial.rejection.as_ref().map_or(usize::MAX, |rejection| trial.typed.range_at(rejection.position).start)
        };
        let mut best = self.trial(text, 0, must_reject)?;
        for entry in 1..self.facts.grammar.starts().len() {
            if best.rejection.is_some() {
                best = std::cmp::max_by_key(self.trial(text, entry, must_reject)?, best, reach);
            }
        }
        Ok(best)
    }

    /// `this sample`, or the name of its file.
    fn subject(&self, sample: Sample) -> &str {
        self.document.source.locate(sample.input).0.and_then(|import| import.file.as_deref()).unwrap_or("this sample")
    }

    /// The sample, or for an empty one its directive, or for a file its pattern.
    fn place(&self, sample: Sample) -> Span {
        let sample = Sample { input: self.document.local(sample.input), ..sample };
        let written = &self.document.source.directives.written;
        let directive = written[..written.partition_point(|(_, span)| span.start <= sample.input.start)].last();
        directive.filter(|_| sample.input.range().is_empty()).map_or(sample.input, |&(_, span)| span)
    }

    /// Prose, an exception or a wildcard, which the text might match for all that is known.
    fn is_opaque(&self, token: Symbol) -> bool {
        self.facts.grammar.kind(token) == SymbolKind::Token(TokenForm::Class)
            && self.reader.vocabulary().classes.iter().all(|class| class.token != token)
    }

    fn run(&self, sample: Sample) -> Result<SampleResult, Stop> {
        let grammar = &*self.facts.grammar;
        let (document, subject) = (self.document, self.subject(sample));
        let Trial { entry, typed, rejection } = self.best_trial(document.source.slice(sample.input), !sample.accept)?;
        let is_in_order = typed.lexed.is_some() && document.parses_in_order();
        let generator = document.source.conventions.generator.filter(|_| self.table.is_some() || is_in_order);
        let judge = generator.map_or("the grammar".to_owned(), |name| format!("{name}'s parser"));
        let (mut span, is_file) = (self.place(sample), !document.source.is_local(sample.input));
        let mut lines = match &rejection {
            None if !sample.accept => vec![format!("{subject} must be rejected, but {judge} accepts it")],
            Some(rejection)
                if sample.accept && (is_in_order || !rejection.expected.iter().any(|&it| self.is_opaque(it))) =>
            {
                let (range, start) = (typed.range_at(rejection.position), sample.input.start as usize);
                let mut at = String::new();
                if is_file {
                    let place = Lines::new(typed.text).position(typed.text, range.start);
                    at = format!(" at line {}, column {}", place.line, place.column);
                } else if !range.is_empty() {
                    span = Span::new(start + range.start, start + range.end);
                }
                vec![format!(
                    "{judge} rejects {subject}{at}: {}",
                    describe_rejection(document, self.family, &typed, rejection)
                )]
            }
            Some(_) if sample.accept => return Ok(SampleResult::Unknown),
            _ => return Ok(SampleResult::Passed),
        };
        let remarks = lexing::remarks(document, self.family, &typed).into_iter().filter(|_| typed.lexed.is_some());
        lines.extend(remarks.map(|remark| format!("note: {}{}", remark[..1].to_lowercase(), &remark[1..])));
        if typed.unknown.is_none() && !is_file {
            let names = Vec::from_iter((0..typed.tokens.len()).map(|at| document.token_name(self.family, &typed, at)));
            let read = if is_in_order { names.join(" ") } else { words::symbols(grammar, &typed.symbols()) };
            lines.push(format!("note: it was read as `{read}`"));
            if sample.accept && self.table.is_some() && self.by_grammar(entry, &typed.symbols())?.is_none() {
                let is_at_end =
                    grammar.lacks_end_marker && rejection.is_some_and(|it| it.position == typed.tokens.len());
                let cause = if is_at_end { "an end-of-stream conflict" } else { "the way a conflict is resolved" };
                lines.push(format!("note: the rules derive it, so {cause} must be the cause"));
            }
        }
        if grammar.starts().len() > 1 {
            lines.push(format!("note: the start symbol was {}", words::quoted(grammar, grammar.starts()[entry])));
        }
        let failure = Diagnostic::new(Code::SampleFailed, Severity::Error, span, lines.join("\n"));
        Ok(SampleResult::Failed(Box::new(Diagnostic { subject: is_file.then(|| subject.to_owned()), ..failure })))
    }
}
