//! Finds the lexer of a grammar, and the grammar of a lexer.

use std::sync::Arc;

use gramlens_grammar::lexer::{Expr, Lexer};
use gramlens_grammar::source::{Mention, Name, NameKind, Role, TokenForm};
use gramlens_grammar::{Code, Reporting, Severity, Source, Span};
use rustc_hash::FxHashSet;

use super::format::{Format, LEXER_EXTENSIONS};
use super::reading::Read;
use crate::dialect::has_extension;
use crate::text::{cited, span_of};
use crate::{Context, Dialect, directive, files};

/// With more files than this beside it, only one with the same stem is tried.
const MOST_CANDIDATES: usize = 12;
/// So many tokens in common are no chance, even if a table in another file returns all the others.
const CONVINCING: usize = 5;

struct Candidate {
    file: String,
    read: Read,
    /// The number of the grammar's tokens that it names.
    shared: usize,
}

fn read_file(source: &mut Source, context: Context<'_>, file: &str, requested_at: Span) -> Option<Candidate> {
    let (text, span) = files::load(source, context.loader, file, requested_at)?;
    let read = Format::of(file, &text).read(&text, span.start, source);
    let shared = FxHashSet::from_iter(read.lexer.mentions.iter().map(|mention| mention.name)).len();
    Some(Candidate { file: file.to_owned(), read, shared })
}

/// Gives a grammar the lexer that a flag or a directive names, or else the one beside it that returns its tokens.
pub(crate) fn attach(source: &mut Source, context: Context<'_>) {
    let text = source.text.clone();
    let written = directive::lexer(&text).filter(|_| context.lexer.is_none());
    let place = written.map_or_else(|| first_declaration(source), |file| span_of(file, &text));
    let chosen = match context.lexer.or(written) {
        Some(file) if has_extension(file, &["g4"]) && source.ordered_choice.is_some() => None,
        Some(file) => read_file(source, context, file, place).or_else(|| {
            let message = format!("the lexer {} cannot be read from this file's folder", cited(file));
            source.report(Code::MissingImport, Severity::Warning, place, message);
            None
        }),
        None if source.conventions.makes_lexer => None,
        None if matches!(source.conventions.reporting, Reporting::Only(_)) => discover(source, context, place),
        None => None,
    };
    let Some(Candidate { file, read: Read { lexer, problems }, .. }) = chosen else { return };
    let import = source.imports.iter_mut().rfind(|import| import.file.as_ref() == Some(&file));
    import.into_iter().for_each(|import| import.is_unrelated = false);
    source.problems.extend(problems);
    source.lexer = Some(Arc::new(Lexer { file: Some(file), ..lexer }));
}

/// Its first word, which is no token's name: what stands there is about the lexer as a whole.
fn first_declaration(source: &Source) -> Span {
    let own = || source.mentions.iter().filter(|mention| source.is_local(mention.span));
    let first = own().find(|mention| mention.role == Role::Declaration).or(own().next());
    let before = &source.text[..first.map_or(0, |first| first.span.end as usize)];
    let line = before.rsplit(['\n', '\r']).next().unwrap_or(before);
    line.split_whitespace().next().map_or(Span::at(0), |word| span_of(word, &source.text))
}

fn is_grammar(file: &str) -> bool {
    Dialect::of_path(file).next().is_some()
}

fn discover(source: &mut Source, context: Context<'_>, place: Span) -> Option<Candidate> {
    let listing = files::list(source, context.loader, "*", place)?;
    let (own, is_ocaml) = (files::stem(context.path), matches!(source.dialect, "menhir" | "ocamlyacc"));
    let claimed: FxHashSet<&str> = listing.lines().filter(|file| is_grammar(file)).map(files::stem).collect();
    let is_lexer = |file: &&str| has_extension(file, LEXER_EXTENSIONS) && has_extension(file, &["mll"]) == is_ocaml;
    let (namesakes, others): (Vec<&str>, Vec<&str>) =
        listing.lines().filter(is_lexer).partition(|file| files::stem(file) == own);
    let (taken, others): (Vec<&str>, Vec<&str>) = others.iter().partition(|file| claimed.contains(files::stem(file)));
    let is_named = |name: &&Name| name.kind == NameKind::Terminal && name.form == TokenForm::Named;
    let named = source.names.iter().filter(is_named).count();
    for file in namesakes {
        let namesake = read_file(source, context, file, place).filter(|it| it.shared > 0 || named == 0);
        if namesake.as_ref().is_some_and(|it| it.read.lexer.returned().next().is_some()) {
            return namesake;
        }
    }
    let mut fitting_of = |files: Vec<&str>| {
        let tried = files.iter().filter(|_| files.len() <= MOST_CANDIDATES);
        let read = tried.filter_map(|file| read_file(source, context, file, place));
        Vec::from_iter(
            read.filter(|it| it.shared > undeclared(&it.read.lexer) && it.shared >= CONVINCING.min(named.div_ceil(2))),
        )
    };
    let mut fitting = fitting_of(others);
    if fitting.is_empty() {
        // Another grammar's lexer must fit closely, as it does a copy of that grammar.
        fitting = fitting_of(taken);
        fitting
            .retain(|it| it.shared >= 4 * undeclared(&it.read.lexer) && 4 * it.shared >= 3 * named.min(4 * CONVINCING));
    }
    fitting.sort_by_key(|candidate| candidate.shared);
    let best = fitting.pop()?;
    let Some(rival) = fitting.pop().filter(|rival| 2 * rival.shared > best.shared) else { return Some(best) };
    let message = format!(
        "both {} and {} return tokens of this grammar, so neither is taken as its lexer\n\
         help: to choose one, add the comment `{}`",
        cited(&best.file),
        cited(&rival.file),
        source.style.comment.fill(&format!("gramlens: lexer {}", best.file))
    );
    source.report(Code::Notation, Severity::Hint, place, message);
    None
}

/// The number of names that it returns and that are not the grammar's.
fn undeclared(lexer: &Lexer) -> usize {
    let names =
        lexer.returned().filter_map(|value| if let Expr::Constant(name, _) = value { Some(name) } else { None });
    FxHashSet::from_iter(names).len()
}

/// Reads a lexer's own file. It takes its names from the grammar whose lexer it is, which `read_grammar` reads.
pub(crate) fn serve_grammar(
    source: &mut Source,
    context: Context<'_>,
    read_grammar: fn(Arc<str>, Context<'_>) -> Source,
) {
    let (text, own, start) = (source.text.clone(), files::name(context.path), Span::at(0));
    let written = directive::parts(&text).next();
    let listing = written.is_none().then(|| files::list(source, context.loader, "*", start)).flatten();
    let is_near = |file: &&str| is_grammar(file) && !has_extension(file, &["g4"]);
    let mut candidates = Vec::from_iter(listing.as_deref().unwrap_or_default().lines().filter(is_near).chain(written));
    candidates.sort_by_key(|file| files::stem(file) != files::stem(own));
    let loader = |name: &str| if name == own { Some(text.clone()) } else { (context.loader)(name) };
    let mut grammar = Source::default();
    for file in candidates.into_iter().take(MOST_CANDIDATES) {
        let Some((other, span)) = files::load(source, context.loader, file, start) else { continue };
        let read =
            read_grammar(other, Context { lexer: written.map(|_| own), loader: &loader, ..Context::of_path(file) });
        let is_served = read.lexer.as_ref().is_some_and(|it| it.file.as_deref() == Some(own));
        source.imports.last_mut().into_iter().for_each(|import| import.is_unrelated = !is_served);
        for import in read.imports.iter().filter(|import| import.file.as_deref() != Some(own)) {
            import.file.iter().for_each(|file| _ = source.add_unrelated(file, start, import.text.clone()));
        }
        if is_served {
            adopt_tokens(source, &read, span.start);
            grammar = read;
            break;
        }
    }
    let format = Format::of(context.path, &text);
    let Read { mut lexer, problems } = format.read(&text, 0, &grammar);
    // With no grammar, what it returns cannot be judged.
    lexer.is_incomplete |= grammar.names.is_empty();
    source.mentions.splice(0..0, std::mem::take(&mut lexer.mentions));
    source.problems.extend(problems);
    (source.dialect, source.is_lexer, source.lexer) = (format.name(), true, Some(Arc::new(lexer)));
}

/// The names keep their ids. `base` is that of the grammar's text.
fn adopt_tokens(source: &mut Source, grammar: &Source, base: u32) {
    let is_token = |name: &Name| name.kind == NameKind::Terminal;
    let adopted = |name: &Name| Name {
        kind: if is_token(name) { NameKind::Terminal } else { NameKind::Auxiliary },
        value_type: None,
        ..name.clone()
    };
    source.names = grammar.names.iter().map(adopted).collect();
    let mentions = grammar.mentions.iter().filter(|it| grammar.is_local(it.span) && is_token(grammar.name(it.name)));
    let moved = |it: &Mention| Mention { span: Span { start: it.span.start + base, end: it.span.end + base }, ..*it };
    source.mentions = mentions.map(moved).collect();
}
