//! Completion of symbols, keywords and directives.

use gramlens_grammar::source::{Mention, NameId, NameKind, Role, Rule, TokenForm};
use gramlens_grammar::{Associativity, Code, Method, Source, Span};
use gramlens_syntax::{DIALECTS, DIRECTIVES};

use super::cursor;
use crate::Document;
use crate::words::EMPTY;
use gramlens_lexer::is_word_part;

const MARKER: &str = "gramlens:";
/// How far back from the cursor the word being typed may begin, in bytes.
const LONGEST_WORD: usize = 80;
const MOST_SYMBOLS_IN_HELP: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Rule,
    Token,
    Parameter,
    Keyword,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    /// As the file spells it.
    pub text: String,
    pub kind: CompletionKind,
    /// One line.
    pub help: String,
}

/// What may stand at the cursor, and the typed text that it replaces. The editor narrows the list down.
/// What was typed exactly comes first, and then what begins so in the same letter case.
pub fn completions(document: &Document, offset: usize) -> (Span, Vec<Completion>) {
    let source = &document.source;
    let nearby = &source.text[source.text.ceil_char_boundary(offset.saturating_sub(LONGEST_WORD))..offset];
    let before = nearby.rsplit(['\n', '\r']).next().unwrap_or_default();
    let mut found = match source.comments.iter().find(|&&comment| is_in_comment(source, comment, offset)) {
        Some(comment) => in_comment(source, &source.text[comment.start as usize..offset], offset),
        None if source.style.calls.is_some() => members(source, before),
        None if is_in_code(source, offset) => Vec::new(),
        None => symbols(source, offset).into_iter().chain(keywords(source.style.keywords.iter().copied())).collect(),
    };
    let typed = typed(before, &found, source.style.compact);
    // A sign such as `%` starts completion by itself, and then only what begins with it is meant.
    if let Some(sign) = typed.chars().next().filter(|&first| !is_word_part(first)) {
        found.retain(|completion| completion.text.starts_with(sign));
    }
    found.sort_by_key(|completion| (completion.text != typed, !completion.text.starts_with(typed)));
    (Span::new(offset - typed.len(), offset), found)
}

/// The longest end of `before` that begins a completion, which may hold signs and spaces; else the last word.
fn typed<'a>(before: &'a str, found: &[Completion], is_compact: bool) -> &'a str {
    let word = &before[before.trim_end_matches(is_word_part).len()..];
    let begins = |end: &&str| {
        let longer = found.iter().filter(|one| one.text.len() > end.len() || !word.is_empty());
        longer.filter_map(|one| one.text.get(..end.len())).any(|start| start.eq_ignore_ascii_case(end))
    };
    let may_start = |&(at, c): &(usize, char)| is_compact || !is_word_part(c) || !before[..at].ends_with(is_word_part);
    let longest = before.char_indices().filter(may_start).map(|(at, _)| &before[at..]).find(begins);
    longest.unwrap_or(if is_compact { "" } else { word })
}

/// The end of a line comment is inside it, and that of a closed one is not.
fn is_in_comment(source: &Source, comment: Span, offset: usize) -> bool {
    let is_closed = || ["*/", "*)"].iter().any(|closer| source.slice(comment).ends_with(closer));
    (comment.start as usize) < offset
        && (offset < comment.end as usize || offset == comment.end as usize && !is_closed())
}

fn is_in_code(source: &Source, offset: usize) -> bool {
    let alternatives = cursor::enclosing_rule(source, offset).map(cursor::alternatives).unwrap_or_default();
    let actions = alternatives.into_iter().flat_map(|alternative| alternative.actions()).map(|(action, _)| action.span);
    let is_inside = |code: Span| (code.start as usize) < offset && offset < code.end as usize;
    let is_in_epilogue = offset == source.text.len() && source.code_blocks.iter().any(|code| code.touches(offset));
    is_in_epilogue || actions.chain(source.code_blocks.iter().copied()).any(is_inside)
}

fn keywords<'a>(with_help: impl IntoIterator<Item = (&'a str, &'a str)>) -> Vec<Completion> {
    let keyword = |(text, help): (&str, &str)| Completion {
        text: text.to_owned(),
        kind: CompletionKind::Keyword,
        help: help.to_owned(),
    };
    with_help.into_iter().map(keyword).collect()
}

/// `comment` ends at the cursor.
fn in_comment(source: &Source, comment: &str, offset: usize) -> Vec<Completion> {
    let line = comment.rsplit(['\n', '\r']).next().unwrap_or_default();
    let words = line.trim_start_matches(|c: char| !c.is_alphanumeric());
    let Some(directive) = words.strip_prefix(MARKER) else {
        let is_begun = words.len() > 1 && MARKER.starts_with(words);
        return keywords(is_begun.then_some((MARKER, "Begins a directive for gramlens.")));
    };
    let symbols_of = |kind| symbols(source, offset).into_iter().filter(|symbol| symbol.kind == kind).collect();
    match directive.trim_start().split_once(char::is_whitespace).map(|(keyword, _)| keyword) {
        None => keywords(DIRECTIVES.iter().copied()),
        Some("method") => keywords(Method::ALL.map(|method| (method.name(), method.title()))),
        Some("dialect") => keywords(DIALECTS.iter().map(|dialect| (dialect.name, "A dialect."))),
        Some("allow") => keywords(Code::ALL.iter().map(|code| (code.name(), code.summary()))),
        Some("start") => symbols_of(CompletionKind::Rule),
        Some(_) => symbols_of(CompletionKind::Token),
    }
}

/// What can follow `$.` in a script.
fn members(source: &Source, before: &str) -> Vec<Completion> {
    let is_member = before.trim_end_matches(is_word_part).ends_with("$.");
    let rules = source.rules.iter().map(|rule| (rule.name, Some(rule)));
    let externals = source.name_ids().filter(|&name| source.name(name).builtin).map(|name| (name, None));
    let complete = |(name, rule): (NameId, Option<&Rule>)| {
        let (kind, help) = match rule.filter(|_| source.name(name).kind == NameKind::Nonterminal) {
            Some(rule) => (CompletionKind::Rule, rule_help(source, rule)),
            None => (CompletionKind::Token, "token".to_owned()),
        };
        Completion { text: source.name(name).text.to_string(), kind, help }
    };
    rules.chain(externals).filter(|_| is_member).map(complete).collect()
}

/// Each name as it is first written, leaving out the mention that is being typed.
fn symbols(source: &Source, offset: usize) -> Vec<Completion> {
    let mut first_rules: Vec<Option<&Rule>> = vec![None; source.names.len()];
    source.rules.iter().rev().for_each(|rule| first_rules[rule.name.index()] = Some(rule));
    let parameters = cursor::enclosing_rule(source, offset).map_or(&[][..], |rule| &rule.parameters);
    let mut is_listed = vec![false; source.names.len()];
    let complete = |mention: &Mention| {
        let name = source.name(mention.name);
        let (kind, help) = match name.kind {
            NameKind::Nonterminal => (CompletionKind::Rule, rule_help(source, first_rules[mention.name.index()]?)),
            NameKind::Parameter if parameters.contains(&mention.name) => {
                (CompletionKind::Parameter, "parameter".to_owned())
            }
            NameKind::Terminal | NameKind::Auxiliary if name.form != TokenForm::Class => {
                (CompletionKind::Token, token_help(source, mention))
            }
            _ => return None,
        };
        Some(Completion { text: source.slice(mention.span).to_owned(), kind, help })
    };
    let is_usable =
        |mention: &&Mention| !mention.by_alias && (mention.role == Role::Definition || !mention.span.touches(offset));
    let usable = source.mentions.iter().filter(is_usable);
    usable
        .filter(|mention| !std::mem::replace(&mut is_listed[mention.name.index()], true))
        .filter_map(complete)
        .collect()
}

/// The beginning of the rule, without code.
fn rule_help(source: &Source, rule: &Rule) -> String {
    let symbols = rule.alternatives.iter().flat_map(|alternative| {
        let mentions = cursor::mentions_within(source, alternative.span).iter();
        let names = mentions.filter(|mention| mention.role == Role::Use).map(|used| &*source.name(used.name).text);
        ["|"].into_iter().chain(names).chain(alternative.items.is_empty().then_some(EMPTY))
    });
    let mut shown: Vec<&str> = symbols.skip(1).take(MOST_SYMBOLS_IN_HELP + 1).collect();
    if let Some(last) = shown.get_mut(MOST_SYMBOLS_IN_HELP) {
        *last = "…";
    }
    format!("→ {}", shown.join(" "))
}

fn token_help(source: &Source, mention: &Mention) -> String {
    let name = source.name(mention.name);
    let alias = name.alias.as_ref().map(|alias| format!(" {alias}"));
    let level = name.precedence.map(|precedence| {
        let grouping = match precedence.associativity {
            Associativity::Left => ", groups to the left",
            Associativity::Right => ", groups to the right",
            Associativity::NonAssociative => ", cannot be chained",
            Associativity::Undeclared => "",
        };
        format!(", level {}{grouping}", precedence.level)
    });
    format!("token{}{}", alias.unwrap_or_default(), level.unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::super::fixture;

    /// The completions that begin with the typed text, as an editor would narrow them down.
    #[track_caller]
    fn check(fixture: &str, expected: &[&str]) {
        let (document, cursor) = fixture::parse(fixture);
        let (typed, found) = super::completions(&document, cursor);
        let fitting = found.iter().filter(|one| one.text.starts_with(document.source.slice(typed)));
        assert_eq!(fitting.map(|one| format!("{}  {}", one.text, one.help)).collect::<Vec<_>>(), expected);
    }

    #[test]
    fn completes_symbols_as_the_file_spells_them() {
        check("a.bnf\nsum -> te$0 \"+\"\nterm -> id | ε", &["term  → id | ε"]);
        check("a.bnf\n<s> ::= <a l$0\n<a list> ::= x", &["<a list>  → x"]);
        check("a.y\n%token PLUS \"+\"\n%left PLUS\n%%\ns: PL$0 ;", &["PLUS  token \"+\", level 1, groups to the left"]);
        check("a.bnf\nS -> ($0\nT -> ( x", &["S  → (", "T  → ( x", "(  token", "x  token"]);
    }

    #[test]
    fn offers_only_the_parameters_of_this_rule() {
        check("a.mly\n%%\nf(Xa): Xa {}\ng(Xb): X$0 {}", &["Xb  parameter"]);
    }

    #[test]
    fn completes_keywords() {
        check(
            "a.y\n%expect-$0\n%%\ns:;",
            &["%expect-rr  The number of reduce/reduce conflicts that are expected in a GLR parser."],
        );
        check("a.cup\nnon te$0", &["non terminal  Declares nonterminals, with an optional type."]);
    }

    #[test]
    fn completes_directives_and_their_arguments() {
        check("a.bnf\n# gram$0\nS -> a", &["gramlens:  Begins a directive for gramlens."]);
        check("a.bnf\n# gramlens: me$0\nS -> a", &["method  Report only these methods: `method slr`."]);
        check("a.y\n/* gramlens: method lalr s$0 */\n%%\ns:;", &["slr  SLR(1)"]);
        check("a.bnf\n# gramlens: allow unused-$0\nS -> a", &["unused-token  A declared token that no rule uses."]);
        check("a.bnf\n# gramlens: start $0\nS -> a", &["S  → a"]);
    }

    #[test]
    fn stays_out_of_code_and_prose() {
        check("a.y\n%%\nsum: 'a' { s$0 };", &[]);
        check("a.y\n%%\nsum: 'a';\n%%\ns$0", &[]);
        check("a.bnf\n# a s$0\nsum -> a", &[]);
    }
}
