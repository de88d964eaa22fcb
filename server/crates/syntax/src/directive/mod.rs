//! The `gramlens:` comments, which are the same in every dialect.

mod reader;
mod samples;
mod scope;

use gramlens_grammar::Span;
use memchr::memmem;

pub(crate) use self::reader::apply;
use crate::Dialect;
use crate::text::{first_line, head, is_space, words};

pub(crate) const MARKER: &str = "gramlens:";
/// The bytes beside a marker that are looked at, so that a long line of markers costs no quadratic time.
const NEARBY: usize = 80;

/// Each directive's keyword, with a line of help.
pub const DIRECTIVES: &[(&str, &str)] = &[
    ("method", "Report only these methods: `method slr`."),
    ("dialect", "Read the file in this dialect: `dialect ebnf`."),
    ("start", "The start symbols: `start program`."),
    ("allow", "Silence these codes for the next rule, or for the file if a blank line follows: `allow unreachable`."),
    ("tokens", "The terminals; any other name needs a rule: `tokens id num +`."),
    ("with", "The other files of a Menhir grammar: `with tokens.mly`."),
    ("lexer", "The lexer, by its path from this file: `lexer scan.l`."),
    ("spell", "The text of a token, where no lexer shows it: `spell NOT_LA not`, or `spell ID /[a-z]+/`."),
    ("accept", "A sample that must parse: `accept id + id`."),
    ("reject", "A sample that must not parse: `reject id +`."),
    ("accept-files", "Files that must each parse: `accept-files tests/good/*.sql`."),
    ("reject-files", "Files that must each not parse: `reject-files tests/bad/*.sql`."),
    ("grammar", "In an answer, the grammar of its exercise: `grammar expr.bnf`."),
    ("task", "In an answer, the rewrite that it is the result of: `task left-recursion`."),
    ("levels", "In an answer to the task `precedence`, its levels: `levels left + -; left * /`."),
];

/// One directive. All three parts are slices of the file's text.
struct Written<'a> {
    /// From the marker to the last argument.
    whole: &'a str,
    keyword: &'a str,
    arguments: &'a str,
}

impl<'a> Written<'a> {
    /// `rest` begins with the marker, and ends where the comment does or later.
    fn new(rest: &'a str, closer: Option<&str>) -> Self {
        let line = first_line(rest);
        let whole = closer.and_then(|closer| line.split_once(closer)).map_or(line, |(before, _)| before);
        let whole = whole.trim_end_matches(is_space);
        let after = whole[MARKER.len()..].trim_start_matches(is_space);
        let (keyword, arguments) = after.split_at(after.find(is_space).unwrap_or(after.len()));
        Self { whole, keyword, arguments: arguments.trim_start_matches(is_space) }
    }

    /// The arguments of a directive that takes names, which people also separate by commas.
    fn list(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.arguments.split(|c| c == ',' || is_space(c)).filter(|word| !word.is_empty())
    }
}

/// Whether only spaces and comment signs stand before the marker at `at`, back to `earliest` or its line's start.
fn is_first_word(text: &str, earliest: usize, at: usize) -> bool {
    let before = &text[text.ceil_char_boundary(at.saturating_sub(NEARBY).max(earliest))..at];
    let signs = before.rsplit(['\n', '\r']).next().unwrap_or_default();
    signs.chars().all(|c| is_space(c) || "#/*(;%!-<".contains(c))
}

/// Each directive, with the comment that holds it.
fn in_comments<'a>(text: &'a str, comments: &[Span]) -> Vec<(Written<'a>, Span)> {
    let directive_at = |at: usize| {
        let comment = *comments.get(comments.partition_point(|comment| comment.end as usize <= at))?;
        let (start, end) = (comment.start as usize, comment.end as usize);
        let closer = match text[start..end].get(..2) {
            Some("/*") => Some("*/"),
            Some("(*") => Some("*)"),
            _ => None,
        };
        (start <= at && is_first_word(text, start, at)).then(|| (Written::new(&text[at..end], closer), comment))
    };
    memmem::find_iter(text.as_bytes(), MARKER).filter_map(directive_at).collect()
}

/// The directives that decide how a text is read. Its comments are not known yet, so any that opens a line counts.
fn before_reading<'a>(text: &'a str, keyword: &'a str) -> impl Iterator<Item = Written<'a>> {
    const LONGEST: usize = 4000;
    let markers = memmem::find_iter(text.as_bytes(), MARKER).filter(|&at| is_first_word(text, 0, at));
    markers
        .map(|at| Written::new(head(&text[at..], LONGEST), Some("*")))
        .filter(move |written| written.keyword == keyword)
}

pub(crate) fn dialect(text: &str) -> Option<&'static Dialect> {
    before_reading(text, "dialect").find_map(|written| Dialect::named(written.list().next()?))
}

/// The files that `with` directives name, as slices of the text.
pub(crate) fn parts(text: &str) -> impl Iterator<Item = &str> {
    before_reading(text, "with").flat_map(|written| written.list())
}

/// The file that the first `lexer` directive names, as a slice of the text.
pub(crate) fn lexer(text: &str) -> Option<&str> {
    before_reading(text, "lexer").map(|written| written.arguments).find(|file| !file.is_empty())
}

/// The arguments of the first directive with this keyword in an answer, whose comments may be of any format.
pub(crate) fn of_answer(text: &str, keyword: &str) -> Option<String> {
    let written = before_reading(text, keyword).next()?;
    let line = Written::new(&text[crate::text::span_of(written.whole, text).start as usize..], None).arguments;
    let arguments = ["-->", "*/", "*)"].iter().find_map(|closer| line.strip_suffix(closer)).unwrap_or(line);
    // A spreadsheet fills the row up with commas.
    Some(arguments.trim_end_matches(',').trim().to_owned()).filter(|arguments| !arguments.is_empty())
}

/// The terminals that `tokens` directives list, without quotes.
pub(crate) fn declared_tokens<'a>(text: &'a str, comments: &[Span]) -> Vec<&'a str> {
    let directives = in_comments(text, comments).into_iter().filter(|(written, _)| written.keyword == "tokens");
    directives.flat_map(|(written, _)| token_words(written.arguments)).map(bare).collect()
}

/// A comma is a token where it stands alone, and separates where it ends a name.
fn token_words(arguments: &str) -> impl Iterator<Item = &str> {
    words(arguments)
        .map(|word| word.strip_suffix(',').filter(|name| name.ends_with(char::is_alphanumeric)).unwrap_or(word))
}

/// Without quotes or angle brackets.
fn bare(word: &str) -> &str {
    let inside = |(open, close)| word.strip_prefix(open)?.strip_suffix(close).filter(|inside| !inside.is_empty());
    let angle = || inside(('<', '>')).filter(|name: &&str| name.starts_with(char::is_alphanumeric));
    inside(('"', '"')).or_else(|| inside(('\'', '\''))).or_else(angle).unwrap_or(word)
}
