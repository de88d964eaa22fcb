//! Tells a student's answer from a grammar, and finds the grammar of its exercise.

use std::sync::Arc;

use gramlens_grammar::source::AnswerTo;
use gramlens_grammar::{Source, Span};

use crate::{Context, Dialect, directive, files};

/// `expr.answer`, or `expr.answer.md` and the like.
pub(crate) fn is_sheet(path: &str) -> bool {
    let is_marked = files::name(path).split('.').skip(1).any(|part| part == "answer");
    is_marked && Dialect::of_path(path).next().is_none()
}

/// Only what the directives say.
pub fn answer_to(text: &str) -> AnswerTo {
    let [grammar, method, task, levels] =
        ["grammar", "method", "task", "levels"].map(|it| directive::of_answer(text, it));
    AnswerTo { grammar, method, task, levels }
}

/// With no directive, the grammar is the one whose name begins as the answer's does. The source keeps its text, and
/// those of the files that it wants.
pub(crate) fn attach(
    source: &mut Source,
    mut answer: AnswerTo,
    context: Context<'_>,
    read: fn(Arc<str>, Context<'_>) -> Source,
) {
    let (own, start) = (files::name(context.path), Span::at(0));
    if answer.grammar.is_none() {
        let is_namesake = |file: &&str| {
            *file != own && own.split('.').next() == Some(files::stem(file)) && Dialect::of_path(file).next().is_some()
        };
        let listing = files::list(source, context.loader, "*", start);
        answer.grammar = listing.and_then(|it| it.lines().find(is_namesake).map(str::to_owned));
    }
    if let Some(file) = answer.grammar.as_ref().filter(|file| *file != own)
        && let Some((text, _)) = files::load(source, context.loader, file, start)
        && !file.contains(['/', '\\'])
    {
        for import in read(text, Context { loader: context.loader, ..Context::of_path(file) }).imports {
            import.file.iter().for_each(|file| _ = source.add_unrelated(file, start, import.text.clone()));
        }
    }
    source.answer_to = Some(answer);
}
