//! The files that an ANTLR grammar names with `import` and `tokenVocab`.

use std::collections::VecDeque;
use std::sync::Arc;

use gramlens_grammar::{Code, Severity, Source, Span, limits};

use super::outline::Outline;
use crate::Loader;
use crate::text::first_line;

/// Far more than any grammar has.
const MOST_FILES: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

struct Request {
    grammar: String,
    purpose: Purpose,
    at: Span,
}

/// The files, those whose rules win first, and whether any is missing.
pub fn load(source: &mut Source, outline: &Outline<'_>, loader: Loader<'_>) -> (Vec<File>, bool) {
    let mut pending: VecDeque<Request> = requests(outline, None).collect();
    let (mut files, mut seen, mut is_incomplete) = (Vec::new(), Vec::new(), false);
    while let Some(request) = pending.pop_front().filter(|_| seen.len() < MOST_FILES) {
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
                is_incomplete = true;
            }
        }
        seen.push(request.grammar);
    }
    (files, is_incomplete || !pending.is_empty())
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

/// Problems in another file are shown there; here, one warning says that it has some.
pub fn summarise_problems(source: &mut Source) {
    let (own, others): (Vec<_>, Vec<_>) =
        std::mem::take(&mut source.problems).into_iter().partition(|problem| source.is_local(problem.span));
    source.problems = own;
    let mut reported = Vec::new();
    for problem in others.into_iter().filter(|problem| problem.severity == Severity::Error) {
        let Some(import) = source.locate(problem.span).0.filter(|import| !reported.contains(&import.base)) else {
            continue;
        };
        reported.push(import.base);
        let message =
            format!("`{}` has an error: {}", import.file.as_deref().unwrap_or_default(), first_line(&problem.message));
        source.report(Code::MissingImport, Severity::Warning, import.requested_at, message);
    }
}
