//! The `gramlens:` comments, which are the same in every dialect.

use gramlens_grammar::source::{Allow, Declaration, DeclarationKind, NameId, NameKind, Role, Sample, TokenForm};
use gramlens_grammar::{Code, Method, Severity, Source, Span};
use rustc_hash::FxHashMap;

use crate::text::{cited, first_line, is_space, span_of, words};
use crate::{DIALECTS, Dialect, build};

const MARKER: &str = "gramlens:";
/// The bytes between a comment and a rule that are searched for a line end.
const LONGEST_GAP: usize = 1000;

/// Each directive's keyword, with a line of help.
pub const DIRECTIVES: &[(&str, &str)] = &[
    ("method", "Report only these methods: `method slr`."),
    ("dialect", "Read the file in this dialect: `dialect ebnf`."),
    ("start", "The entry rules: `start program`."),
    ("allow", "Silence these codes for the next line, or before a blank line for the file: `allow unreachable`."),
    ("tokens", "The terminals; any other name needs a rule: `tokens id num +`."),
    ("accept", "A sample that must parse: `accept id + id`."),
    ("reject", "A sample that must not parse: `reject id +`."),
];

/// All three are slices of the file's text.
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

/// Whether only the signs of a comment stand before an offset on its line or in its comment.
fn opens_comment(before: &str) -> bool {
    let signs = before.rsplit(['\n', '\r']).next().unwrap_or_default();
    signs.chars().all(|c| is_space(c) || "#/*(;%!-".contains(c))
}

fn in_comments<'a>(text: &'a str, comments: &[Span]) -> Vec<(Written<'a>, Span)> {
    let mut found: Vec<(Written<'a>, Span)> = Vec::new();
    for at in memchr::memmem::find_iter(text.as_bytes(), MARKER) {
        let index = comments.partition_point(|comment| comment.end as usize <= at);
        let Some(&span) = comments.get(index).filter(|comment| comment.start as usize <= at) else { continue };
        let comment = &text[span.range()];
        let closer = [("/*", "*/"), ("(*", "*)")].iter().find(|pair| comment.starts_with(pair.0)).map(|pair| pair.1);
        if opens_comment(nearby_before(text, span.start as usize, at)) {
            found.push((Written::new(&text[at..span.end as usize], closer), span));
        }
    }
    found
}

fn nearby_before(text: &str, earliest: usize, at: usize) -> &str {
    &text[text.ceil_char_boundary(at.saturating_sub(80).max(earliest))..at]
}

/// The dialect that the text asks for. Its comments are not known yet, so any that opens a line counts.
pub(crate) fn dialect(text: &str) -> Option<&'static Dialect> {
    let markers = memchr::memmem::find_iter(text.as_bytes(), MARKER);
    markers.filter(|&at| opens_comment(nearby_before(text, 0, at))).find_map(|at| {
        let written = Written::new(crate::text::head(&text[at..], 80), Some("*"));
        Dialect::named(written.list().next().filter(|_| written.keyword == "dialect")?)
    })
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

pub(crate) fn apply(source: &mut Source) {
    let text = source.text.clone();
    let directives = in_comments(&text, &source.comments);
    if directives.is_empty() {
        return;
    }
    let mut reader = Reader::new(source, &text);
    for (written, comment) in directives {
        reader.directive(&written, comment);
    }
}

struct Reader<'a> {
    source: &'a mut Source,
    text: &'a str,
    names: FxHashMap<String, NameId>,
    /// The rules and declarations, in text order.
    targets: Vec<Span>,
    /// The last comment that an `allow` looked past, and what it covers.
    last_scope: Option<(Span, Option<Span>)>,
}

impl<'a> Reader<'a> {
    fn new(source: &'a mut Source, text: &'a str) -> Self {
        let names = source.name_ids().filter(|&id| source.name(id).kind != NameKind::Parameter);
        let names = names.map(|id| (key(source, &source.name(id).text), id)).collect();
        let declarations = source.declarations.iter().map(|declaration| declaration.span);
        let mut targets: Vec<Span> = source.rules.iter().map(|rule| rule.span).chain(declarations).collect();
        targets.sort_unstable();
        Self { source, text, names, targets, last_scope: None }
    }

    fn object(&mut self, to: &str, message: impl Into<String>) {
        self.source.report(Code::BadDirective, Severity::Warning, span_of(to, self.text), message);
    }

    fn directive(&mut self, written: &Written<'a>, comment: Span) {
        let Some(&(keyword, help)) = DIRECTIVES.iter().find(|known| known.0 == written.keyword) else {
            let known = DIRECTIVES.iter().map(|known| known.0).collect::<Vec<_>>().join(", ");
            return self.object(
                written.whole,
                format!("{} is not a directive; the directives are {known}", cited(written.keyword)),
            );
        };
        self.source.directives.written.push((keyword, span_of(written.whole, self.text)));
        match keyword {
            "accept" | "reject" => {
                let input = span_of(written.arguments, self.text);
                self.source.directives.samples.push(Sample { accept: keyword == "accept", input });
            }
            _ if written.arguments.is_empty() => {
                self.object(written.whole, format!("`{keyword}` needs an argument. {help}"))
            }
            "method" => written.list().for_each(|word| self.method(word)),
            "dialect" => self.dialect(written.arguments),
            "start" => self.starts(written),
            "allow" => self.allow(written, comment),
            _ => self.tokens(written),
        }
    }

    fn method(&mut self, word: &'a str) {
        match word.parse::<Method>() {
            Ok(method) if self.source.directives.methods.contains(&method) => {}
            Ok(method) => self.source.directives.methods.push(method),
            Err(message) => self.object(word, message),
        }
    }

    fn dialect(&mut self, word: &'a str) {
        if Dialect::named(word).is_none() {
            let known = DIALECTS.iter().map(|dialect| dialect.name).collect::<Vec<_>>().join(", ");
            self.object(word, format!("{} is not a dialect; the dialects are {known}", cited(word)));
        }
    }

    fn find(&self, word: &str) -> Option<NameId> {
        [word, bare(word)].iter().find_map(|word| self.names.get(&key(self.source, word)).copied())
    }

    fn starts(&mut self, written: &Written<'a>) {
        // A name may hold spaces, so the longest run of words that is one wins.
        let words: Vec<&str> = written.list().collect();
        let mut rest = &words[..];
        while let Some(first) = rest.first() {
            let run = |length: usize| span_of(first, self.text).join(span_of(rest[length - 1], self.text));
            let rule = |length: usize| {
                let name = self.find(&self.text[run(length).range()])?;
                (self.source.name(name).kind == NameKind::Nonterminal).then_some((name, length))
            };
            let found = (1..=rest.len().min(8)).rev().find_map(rule);
            match found {
                Some((name, length)) => {
                    let span = run(length);
                    build::mention(self.source, name, span, Role::Other);
                    if !self.source.directives.starts.contains(&name) {
                        self.source.directives.starts.push(name);
                    }
                }
                None => self.object(first, format!("{} has no rule, so it cannot be the start", cited(first))),
            }
            rest = &rest[found.map_or(1, |(_, length)| length)..];
        }
    }

    fn allow(&mut self, written: &Written<'a>, comment: Span) {
        let within = self.scope(comment);
        for word in written.list() {
            match Code::from_name(word) {
                Some(code) => self.source.directives.allows.push(Allow { code, within }),
                None => {
                    let distance = |name: &&str| strsim::osa_distance(name, crate::text::head(word, 60));
                    let nearest = Code::ALL.iter().map(|code| code.name()).min_by_key(distance).unwrap_or_default();
                    self.object(word, format!("{} is not a diagnostic code; the nearest is `{nearest}`", cited(word)));
                }
            }
        }
    }

    /// The rule or declaration that holds a comment or follows it directly; `None` for the file.
    fn scope(&mut self, comment: Span) -> Option<Span> {
        if let Some((_, scope)) = self.last_scope.filter(|(last, _)| comment.start <= last.start) {
            return scope;
        }
        let next = self.targets.partition_point(|target| target.start < comment.start);
        let gap = |from: u32, to: u32| self.text.get(from as usize..to as usize).map(line_breaks);
        let holds = |target: &&Span| target.end >= comment.end || gap(target.end, comment.start) == Some(0);
        if let Some(&target) = self.targets[..next].last().filter(holds) {
            return Some(target);
        }
        let target = self.targets.get(next).copied()?;
        let comments =
            &self.source.comments[self.source.comments.partition_point(|other| other.start <= comment.start)..];
        let mut last = comment;
        for &other in comments.iter().take_while(|other| other.end <= target.start) {
            if gap(last.end, other.start) > Some(1) {
                break;
            }
            last = other;
        }
        let scope = gap(last.end, target.start).is_some_and(|breaks| breaks <= 1).then_some(target);
        self.last_scope = Some((last, scope));
        scope
    }

    fn tokens(&mut self, written: &Written<'a>) {
        if let Some(generator) = self.source.conventions.generator {
            return self.object(
                written.whole,
                format!("{generator} would not know these tokens; declare them in its own way"),
            );
        }
        self.source
            .declarations
            .push(Declaration { kind: DeclarationKind::Token, span: span_of(written.whole, self.text) });
        for word in token_words(written.arguments).filter(|word| *word != "$") {
            let is_token = |name: &NameId| self.source.name(*name).kind != NameKind::Nonterminal;
            let quoted = || self.find(&format!("\"{}\"", bare(word))).filter(is_token);
            let name = match (self.find(word), quoted()) {
                (Some(name), _) if is_token(&name) => name,
                (_, Some(name)) => name,
                (Some(_), None) => {
                    self.object(word, format!("{} has a rule, so it cannot be a token", cited(word)));
                    continue;
                }
                (None, None) => {
                    let name = build::add_terminal(self.source, word, TokenForm::Named);
                    self.names.insert(key(self.source, word), name);
                    name
                }
            };
            self.source.names[name.index()].kind = NameKind::Terminal;
            build::mention(self.source, name, span_of(word, self.text), Role::Declaration);
        }
    }
}

fn key(source: &Source, name: &str) -> String {
    let name = name.replace(['’', '′'], "'");
    if source.conventions.ignores_case { name.to_ascii_lowercase() } else { name }
}

/// Counts no further than two, which make a blank line.
fn line_breaks(text: &str) -> usize {
    let text = crate::text::head(text, LONGEST_GAP);
    let ends_line = |&(at, end): &(usize, &str)| end == "\n" || !text[at + 1..].starts_with('\n');
    text.match_indices(['\n', '\r']).filter(ends_line).take(2).count()
}
