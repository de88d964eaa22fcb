//! Text to [`Source`], a module a dialect. Reading never fails: what cannot be read becomes a problem in the result.

mod abnf;
mod answers;
mod antlr;
mod build;
mod dialect;
mod directive;
pub mod encoding;
mod escapes;
mod files;
mod foreign;
mod generators;
mod lexers;
mod recovery;

#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod text;
mod textbook;
mod tree_sitter;

use std::sync::Arc;

pub use answers::answer_to;
pub use dialect::{DIALECTS, Dialect};
pub use directive::DIRECTIVES;
pub use files::{Loader, listed_pattern};
use gramlens_grammar::source::{Problem, Template};
use gramlens_grammar::{Code, Severity, Source, Span, limits};
pub use lexers::LEXER_EXTENSIONS;
pub use tree_sitter::{TREE_SITTER_FILES, is_tree_sitter};

/// What is known about a text besides the text.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    /// The file's name or path, for its extension; empty if it has none.
    pub path: &'a str,
    /// The dialect given by a flag, which wins over a directive.
    pub forced: Option<&'static Dialect>,
    /// The dialect that the editor's language stands for, used where directive and extension do not decide.
    pub suggested: Option<&'static Dialect>,
    /// The other files of the grammar, from a flag, which wins over a directive.
    pub parts: &'a [String],
    /// The lexer's file, from a flag, which wins over a directive.
    pub lexer: Option<&'a str>,
    pub loader: Loader<'a>,
}

impl<'a> Context<'a> {
    pub fn of_path(path: &'a str) -> Self {
        Self { path, forced: None, suggested: None, parts: &[], lexer: None, loader: &|_| None }
    }
}

/// Diagnostics are cut far shorter; this only keeps a file of nothing but errors cheap.
const MOST_PROBLEMS_OF_A_CODE: usize = 1000;

pub fn read(text: Arc<str>, context: Context<'_>) -> Source {
    let is_rewritten = directive::of_answer(&text, "task").is_some();
    if !is_rewritten && !answers::is_sheet(context.path) {
        return read_grammar(text, context);
    }
    let (answer, mut source) =
        (answer_to(&text), Source { text: text.clone(), dialect: "answer", ..Source::default() });
    if is_rewritten {
        source = read_grammar(text, context);
    }
    answers::attach(&mut source, answer, context, read_grammar);
    source
}

fn read_grammar(text: Arc<str>, context: Context<'_>) -> Source {
    let size = limits::FILE_BYTES.check(text.len());
    let sample = if size.is_ok() { &text } else { text::head(&text, 1 << 16) };
    let asked_for = dialect::asked_for(sample, context);
    let dialect = asked_for.unwrap_or_else(|| dialect::guess(sample, context));
    let mut source = Source { text, dialect: dialect.name, ..Source::default() };
    if let Err(limit) = size {
        return rejected(source, Code::LimitExceeded, Span::at(0), format!("this file exceeds {limit}"));
    }
    if asked_for.is_none() && dialect::has_extension(context.path, LEXER_EXTENSIONS) {
        lexers::serve_grammar(&mut source, context, read_grammar);
        source.style.comment = Template(if source.dialect == "ocamllex" { "(* {} *)" } else { "/* {} */" });
        cap(&mut source.problems);
        return source;
    }
    (dialect.read)(&mut source, context);

    // Nearly any text can be read as BNF, so there it takes no error to suspect another notation.
    let is_doubtful = source.has_syntax_errors() && source.style.calls.is_none()
        || asked_for.is_none() && source.conventions.generator.is_none();
    if let Some(relative) =
        (is_doubtful && asked_for.is_none()).then(|| generators::relative(&source, context.path)).flatten()
    {
        let unread = source.problems.iter().find(|it| it.code == Code::SyntaxError).map(|it| it.span);
        let mut source = read_grammar(source.text, Context { forced: Some(relative), ..context });
        // The others are so unlike Bison's that nobody takes them for it.
        if let Some(span) = unread.filter(|_| relative.name == generators::LRAMA.name) {
            let message = "the file is read as Lrama's, because Bison cannot read this\n\
                           help: to have it checked for Bison, add the comment `/* gramlens: dialect bison */`";
            source.report(Code::Notation, Severity::Hint, span, message);
        }
        return source;
    }
    match is_doubtful.then(|| foreign::recognise(&source, context.path)).flatten() {
        Some((span, message)) => rejected(source, Code::SyntaxError, span, message),
        None => finish(source, context),
    }
}

/// A source with no rules and one error.
fn rejected(source: Source, code: Code, span: Span, message: String) -> Source {
    let mut source = Source { text: source.text, dialect: source.dialect, ..Source::default() };
    source.style.comment = Template("# {}");
    source.report(code, Severity::Error, span, message);
    finish(source, Context::of_path(""))
}

fn finish(mut source: Source, context: Context<'_>) -> Source {
    source.comments.sort();
    directive::apply(&mut source, context.loader);
    keep_ends_of_comments(&mut source);
    source.mentions.sort_by_key(|mention| mention.span);
    lexers::attach(&mut source, context);
    cap(&mut source.problems);
    source.style.newline = text::newline_of(&source.text);
    source
}

/// What looks like a no-break space at the end of a comment may be half a character of another encoding.
fn keep_ends_of_comments(source: &mut Source) {
    for comment in &mut source.comments {
        let rest = source.text.get(comment.end as usize..).unwrap_or_default();
        let after = rest.trim_start_matches(|c: char| c.is_whitespace() && !matches!(c, '\n' | '\r'));
        if after.is_empty() || after.starts_with(['\n', '\r']) {
            comment.end += rest[..rest.len() - after.len()].trim_ascii_end().len() as u32;
        }
    }
}

/// Sorts them, and drops those past [`MOST_PROBLEMS_OF_A_CODE`].
fn cap(problems: &mut Vec<Problem>) {
    problems.sort_by_key(|problem| problem.span.start);
    let mut counts = [[0; Severity::ALL.len()]; Code::ALL.len()];
    problems.retain(|problem| {
        let count = &mut counts[problem.code as usize][problem.severity as usize];
        *count += 1;
        *count <= MOST_PROBLEMS_OF_A_CODE
    });
}
