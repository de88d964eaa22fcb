//! The files that an ANTLR grammar names with `import` and `tokenVocab`.

use std::collections::VecDeque;
use std::sync::Arc;

use gramlens_grammar::{Code, Severity, Source, Span, limits};
use rustc_hash::FxHashSet;

use super::outline::Outline;
use super::refusal;
use crate::text::first_line;
use crate::{Context, directive};

/// Far more than any grammar has.
const MOST_FILES: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Purpose {
    Rules,
    /// Only its tokens count.
    Vocabulary,
    /// A `.tokens` file that ANTLR wrote, with lines of `NAME=1` and `'+'=1`.
    TokenList,
}

pub struct File {
    pub text: Arc<str>,
    pub base: u32,
    pub purpose: Purpose,
}

/// What the files that could not be read may define.
#[derive(Clone, Copy, Default)]
pub struct Missing {
    pub rules: bool,
    pub tokens: bool,
}

struct Request {
    grammar: String,
    purpose: Purpose,
    at: Span,
}

/// The files, those whose rules win first.
pub fn load(source: &mut Source, outline: &Outline<'_>, context: Context<'_>) -> (Vec<File>, Missing) {
    let (mut pending, loader): (VecDeque<Request>, _) = (requests(outline, None).collect(), context.loader);
    if let Some(lexer) = context.lexer.or(directive::lexer(&source.text)).and_then(|file| file.strip_suffix(".g4")) {
        let at = outline.vocabulary.or(outline.header.map(|(_, name)| name)).map_or(Span::at(0), |name| name.span);
        pending.retain(|request| request.purpose != Purpose::Vocabulary);
        pending.push_back(Request { grammar: lexer.to_owned(), purpose: Purpose::Vocabulary, at });
    }
    let (mut files, mut seen, mut missing) = (Vec::new(), Vec::new(), Missing::default());
    while let Some(request) = pending.pop_front() {
        if seen.len() == MOST_FILES {
            return (files, Missing { rules: true, tokens: true });
        }
        if seen.contains(&request.grammar) {
            continue;
        }
        let mut open = |extension: &str, purpose| {
            let name = format!("{}.{extension}", request.grammar);
            let text = loader(&name).filter(|text| limits::FILE_BYTES.check(text.len()).is_ok());
            let base = source.add_import(Some(name), request.at, text.clone());
            Some(File { text: text?, base, purpose })
        };
        let file = match open("g4", request.purpose) {
            None if request.purpose == Purpose::Vocabulary => open("tokens", Purpose::TokenList),
            file => file,
        };
        match file {
            Some(file) => {
                let further: Vec<Request> = requests(&Outline::of(&file.text, file.base), Some(&request)).collect();
                further.into_iter().rev().for_each(|request| pending.push_front(request));
                files.push(file);
            }
            None => {
                let message = format!(
                    "`{}.g4` cannot be read from this file's folder, so its names are not checked",
                    request.grammar
                );
                source.report(Code::MissingImport, Severity::Warning, request.at, message);
                missing = Missing { rules: missing.rules || request.purpose == Purpose::Rules, tokens: true };
            }
        }
        seen.push(request.grammar);
    }
    (files, missing)
}

fn requests<'o>(outline: &'o Outline<'_>, parent: Option<&'o Request>) -> impl Iterator<Item = Request> + 'o {
    let imports =
        outline.imports.iter().map(move |name| (name, parent.map_or(Purpose::Rules, |parent| parent.purpose)));
    let vocabulary = outline.vocabulary.iter().map(|name| (name, Purpose::Vocabulary));
    imports.chain(vocabulary).map(move |(name, purpose)| Request {
        // Only the file's own folder is searched, whatever path is written.
        grammar: name.text.trim_matches('\'').rsplit(['/', '\\', ':']).next().unwrap_or_default().to_owned(),
        purpose,
        at: parent.map_or(name.span, |parent| parent.at),
    })
}

/// One problem for each other file that has errors. ANTLR reads an imported file as a part of this one, and so refuses
/// both; of a vocabulary it reads only the list of tokens.
pub fn summarise_problems(source: &mut Source, files: &[File]) {
    let (own, others): (Vec<_>, Vec<_>) =
        std::mem::take(&mut source.problems).into_iter().partition(|problem| source.is_local(problem.span));
    let errors = own.iter().filter(|problem| problem.severity == Severity::Error);
    let mut marked: FxHashSet<Span> = errors.map(|error| error.span).collect();
    source.problems = own;
    for problem in others.into_iter().filter(|problem| problem.severity == Severity::Error) {
        let Some(import) = source.locate(problem.span).0.filter(|import| marked.insert(import.requested_at)) else {
            continue;
        };
        let (file, what) = (import.file.as_deref().unwrap_or_default(), first_line(&problem.message));
        let (severity, message) = if files.iter().any(|it| it.base == import.base && it.purpose == Purpose::Rules) {
            let number = problem.message.lines().filter(|line| line.starts_with(refusal::NOTE));
            let summary = format!("`{file}` has an error as a part of this grammar: {what}");
            (Severity::Error, number.fold(summary, |summary, note| summary + "\n" + note))
        } else {
            (Severity::Warning, format!("`{file}` has an error: {what}"))
        };
        source.report(Code::MissingImport, severity, import.requested_at, message);
    }
}
