//! Marking a student's answer: for the command, and as the diagnostics of a file that is one.

use gramlens_analysis::Budget;
use gramlens_grammar::{Code, Severity, Span};
use gramlens_ide::{Diagnostic, Document, Options};
use gramlens_mark::{Exercise, Marking, Unmarked, mark_as_directed};
use gramlens_render::RequestError;
use gramlens_render::results::MarkResult;

use crate::Analysis;

const MOST_SHOWN: usize = 200;

impl Analysis {
    /// `path` and `text` are the answer's.
    pub fn mark(
        &self,
        path: &str,
        text: &str,
        exercise: Exercise,
        budget: &Budget,
    ) -> Result<MarkResult, RequestError> {
        let marking =
            mark_as_directed(self.document(), path, text, exercise, budget).map_err(|Unmarked { line, message }| {
                RequestError::Usage(format!(
                    "{path}{}: {message}",
                    line.map(|line| format!(":{line}")).unwrap_or_default()
                ))
            })?;
        Ok(MarkResult { path: path.to_owned(), marking })
    }

    /// `None` unless this file is an answer, and has some text.
    fn own_marking(&self, budget: &Budget) -> Option<Result<Marking, Unmarked>> {
        if let Some(known) = self.marking.get() {
            return Some(known.clone());
        }
        let marking = self.mark_anew(budget)?;
        // Cancelled work finds less, and that must not be kept.
        if budget.spend(0).is_ok() {
            self.marking.get_or_init(|| marking.clone());
        }
        Some(marking)
    }

    fn mark_anew(&self, budget: &Budget) -> Option<Result<Marking, Unmarked>> {
        let document = self.document();
        let source = &document.source;
        let file = source
            .answer_to
            .as_ref()
            .filter(|_| !source.has_syntax_errors() && !source.text.trim().is_empty())?
            .grammar
            .as_deref();
        let refusal = |message| Some(Err(Unmarked { line: None, message }));
        let Some((file, text)) = file.and_then(|file| Some((file, source.imported_text(file)?))) else {
            let cause = file.map_or("no grammar has the name of this answer".to_owned(), |file| {
                format!("the grammar {file} cannot be read")
            });
            return refusal(format!(
                "{cause}\nhelp: name the grammar in a line such as `# gramlens: grammar expr.bnf`"
            ));
        };
        let grammar = Document::new(file, text, Options::default(), &|other| source.imported_text(other));
        if grammar.is_incomplete() || grammar.unfit_for_analysis().is_some() {
            return refusal(format!("the grammar {file} has an error, so this answer is not marked"));
        }
        let method = document.options.methods.first().copied();
        Some(mark_as_directed(
            &grammar,
            &document.path,
            document.text(),
            Exercise { method, ..Exercise::default() },
            budget,
        ))
    }

    pub(crate) fn answer_diagnostics(&self, budget: &Budget) -> Vec<Diagnostic> {
        let document = self.document();
        let on_line = |code, severity, line: usize, message: String| {
            let range = document.lines().range(document.text(), line.min(document.lines().count()));
            Diagnostic::new(code, severity, Span::new(range.start, range.end), message)
        };
        match self.own_marking(budget) {
            None => Vec::new(),
            Some(Err(Unmarked { line, message })) => {
                vec![on_line(Code::UnmarkedAnswer, Severity::Warning, line.unwrap_or(1), message)]
            }
            Some(Ok(Marking { mistakes, notes, .. })) => {
                let mistakes = mistakes.into_iter().take(MOST_SHOWN).map(|it| {
                    on_line(
                        Code::WrongAnswer,
                        if it.follows_from.is_some() { Severity::Information } else { Severity::Error },
                        it.line,
                        it.message,
                    )
                });
                mistakes
                    .chain(notes.into_iter().map(|note| on_line(Code::UnmarkedAnswer, Severity::Hint, 1, note)))
                    .collect()
            }
        }
    }

    /// For a status bar.
    pub(crate) fn answer_verdict(&self, budget: &Budget) -> Option<String> {
        Some(
            self.own_marking(budget)?
                .map_or("answer: not marked".to_owned(), |marking| format!("answer: {}", marking.verdict())),
        )
    }
}
