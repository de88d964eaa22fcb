//! The files that make up one grammar, and how its build runs the generator.

use std::collections::VecDeque;
use std::sync::Arc;

use gramlens_grammar::{Code, Method, Severity, Source, Span, limits};

use super::dune;
use crate::text::{cited, span_of};
use crate::{Context, directive};

/// Far more than any grammar has.
const MOST_FILES: usize = 200;

#[derive(Default)]
pub(super) struct Build {
    pub is_ocamlyacc: bool,
    pub method: Option<Method>,
    /// A file is missing, so a name may be defined where it cannot be seen.
    pub is_incomplete: bool,
}

/// Adds the other files to the imports: those of the flag, else those of the directives, else those of `dune`.
pub(super) fn load(source: &mut Source, context: Context<'_>) -> Build {
    let (text, own) = (source.text.clone(), context.path.rsplit(['/', '\\', ':']).next().unwrap_or_default());
    let module = own.strip_suffix(".mly");
    let dune = module.and_then(|_| open(source, context, "dune", Span::at(0)));
    let stanza =
        dune.as_deref().zip(module).and_then(|(dune, module)| dune::stanza_of(dune, module)).unwrap_or_default();
    let has_flag = |flag| stanza.flags.contains(&flag);
    let method = [("--lalr", Method::Lalr), ("--canonical", Method::Lr1)].into_iter().find(|&(flag, _)| has_flag(flag));
    let mut build = Build { is_ocamlyacc: stanza.is_ocamlyacc, method: method.map(|it| it.1), is_incomplete: false };
    source.is_for_tokens_only = has_flag("--only-tokens");

    let mut pending: VecDeque<(String, Span)> = context.parts.iter().map(|file| (file.clone(), Span::at(0))).collect();
    if pending.is_empty() {
        pending.extend(directive::parts(&text).map(|file| (file.to_owned(), span_of(file, &text))));
    }
    if pending.is_empty() {
        let others = stanza.merged.iter().filter(|other| module.is_some_and(|own| !other.eq_ignore_ascii_case(own)));
        pending.extend(others.map(|module| (format!("{module}.mly"), Span::at(0))));
    }
    let mut seen = vec![own.to_owned()];
    while let Some((file, at)) = pending.pop_front().filter(|_| seen.len() < MOST_FILES) {
        let file = file.strip_prefix("./").unwrap_or(&file);
        if seen.iter().any(|other| other == file) {
            continue;
        }
        seen.push(file.to_owned());
        let is_grammar = file.ends_with(".mly");
        let Some(part) = is_grammar.then(|| open(source, context, file, at)).flatten() else {
            let fault = if is_grammar { "cannot be read" } else { "is no `.mly` file" };
            let message = format!("{} {fault}, so the names that it may define are not checked", cited(file));
            source.report(Code::MissingImport, Severity::Warning, at, message);
            build.is_incomplete = true;
            continue;
        };
        source.imports.last_mut().expect("it was just added").is_part = true;
        // So each file need only name one that names all.
        if context.parts.is_empty() && !file.contains('/') {
            pending.extend(directive::parts(&part).map(|further| (further.to_owned(), at)));
        }
    }
    build
}

fn open(source: &mut Source, context: Context<'_>, file: &str, at: Span) -> Option<Arc<str>> {
    let before = source.imports.last().map_or(0, |last| last.base as usize);
    let text = (context.loader)(file).filter(|text| limits::FILE_BYTES.check(before + text.len()).is_ok());
    source.add_import(Some(file.to_owned()), at, text.clone());
    text
}
