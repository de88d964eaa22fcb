//! ocamllex. Each entry point is a mode.

mod calls;
mod patterns;
mod terms;
mod tokens;

use gramlens_grammar::Span;
use gramlens_grammar::lexer::{AtEnd, Builtin, Expr, Operator, Pattern, Trigger};

use self::calls::Lowering;
use self::patterns::Patterns;
use self::terms::{Parser, Term};
use self::tokens::{Cursor, Kind, Token};
use super::reading::Reading;
use super::sets;

struct Case<'t, 'a> {
    pattern: Pattern,
    span: Span,
    /// The names after `as`, with their values.
    bindings: Vec<(&'a str, Expr)>,
    action: &'t [Token<'a>],
}

struct Entry<'t, 'a> {
    /// Its name, and then its parameters.
    head: &'t [Token<'a>],
    takes_shortest_match: bool,
    cases: Vec<Case<'t, 'a>>,
}

pub(super) fn read<'a>(out: &mut Reading<'a>) {
    (out.patterns.is_over_bytes, out.lexer.at_end) = (true, AtEnd::NeedsRule);
    let all = tokens::scan(out.text);
    let (mut cursor, mut patterns) = (Cursor(&all), Patterns::default());
    let header = cursor.bracketed("{").unwrap_or_default();
    let mut entries = entries(out, &mut patterns, &mut cursor);
    out.patterns.definitions = patterns.definitions;
    let actions = || entries.iter().flat_map(|entry| &entry.cases).map(|case| case.action);
    [header, cursor.0].into_iter().chain(actions()).for_each(|code| mention_tokens(out, code));
    let names_token = |case: &&Case<'_, '_>| case.action.iter().any(|it| out.token(it.text).is_some());
    // The parser is given the entry point that returns most of the tokens, or else the first.
    let main = (0..entries.len()).rev().max_by_key(|&index| entries[index].cases.iter().filter(names_token).count());
    match main {
        Some(main) => entries[..=main].rotate_right(1),
        None => {
            out.add_unnamed_mode();
            out.fault(&out.text[out.text.len()..], "the lexer has no `rule`");
        }
    }
    add_rules(out, header, &entries, cursor.0);
}

/// Also records the texts that stand before tokens, as in `"if", IF` and `"if" -> IF`.
fn mention_tokens(out: &mut Reading<'_>, code: &[Token<'_>]) {
    for (index, word) in code.iter().enumerate().filter(|(_, word)| word.is_capitalised()) {
        let is_module = code.get(index + 1).is_some_and(|next| next.is("."));
        let Some(token) = (!is_module).then(|| out.mention(word.text, out.span(word.text))).flatten() else { continue };
        let is_filler = |it: &&Token<'_>| {
            matches!(it.text, "," | "->" | "(" | "." | "fun" | "_")
                || it.is_capitalised() && out.token(it.text).is_none()
        };
        let text = code[..index].iter().rev().take(8).find(|it| !is_filler(it)).filter(|it| it.kind == Kind::String);
        out.lexer.keywords.extend(text.map(|text| (String::from_utf8_lossy(&text.unquoted()).into(), token)));
    }
}

/// A pattern, after which the cursor is at one of `ends`. One that cannot be read matches nothing.
fn pattern<'a>(
    out: &mut Reading<'a>,
    patterns: &mut Patterns<'a>,
    cursor: &mut Cursor<'_, 'a>,
    ends: &[&str],
) -> Pattern {
    let read = patterns.choice(cursor, 0).unwrap_or_else(|message| {
        out.fault(cursor.0.first().map_or(&out.text[out.text.len()..], |token| token.text), message);
        Pattern::NOTHING
    });
    while cursor.next_if(|token| !ends.contains(&token.text)).is_some() {}
    read
}

fn entries<'t, 'a>(
    out: &mut Reading<'a>,
    patterns: &mut Patterns<'a>,
    cursor: &mut Cursor<'t, 'a>,
) -> Vec<Entry<'t, 'a>> {
    while let [keyword, name, _, ..] = *cursor.0
        && keyword.is("let")
    {
        cursor.take(3);
        let definition = pattern(out, patterns, cursor, &["let", "rule"]);
        patterns.names.insert(name.text, patterns.definitions.len());
        patterns.definitions.push(definition);
    }
    let mut entries = Vec::new();
    while cursor.eat("rule") || cursor.eat("and") {
        let head = cursor.take_before(&["="]);
        let takes_shortest_match = cursor.take(2).last().is_some_and(|keyword| keyword.is("shortest"));
        let mut cases = Vec::new();
        while cursor.eat("|") || cases.is_empty() && !cursor.0.is_empty() {
            cases.push(case(out, patterns, cursor));
        }
        entries.extend((!head.is_empty()).then_some(Entry { head, takes_shortest_match, cases }));
    }
    if !matches!(cursor.peek(), "" | "{") {
        out.fault(cursor.peek(), "expected `|`, `and` or the end of the rules here");
    }
    entries
}

fn case<'t, 'a>(out: &mut Reading<'a>, patterns: &mut Patterns<'a>, cursor: &mut Cursor<'t, 'a>) -> Case<'t, 'a> {
    let start = cursor.0;
    patterns.bindings.clear();
    let pattern = pattern(out, patterns, cursor, &["{"]);
    let written = start[..start.len() - cursor.0.len()].iter().map(|token| out.span(token.text));
    let value = |bound: &Pattern| match sets::of_pattern(bound, &patterns.definitions) {
        _ if *bound != pattern => Expr::Unknown,
        Some(_) => Expr::binary(Operator::Index, Builtin::Text.into(), Expr::Integer(0)),
        None => Builtin::Text.into(),
    };
    let bindings = patterns.bindings.iter().map(|(name, bound)| (*name, value(bound))).collect();
    let span = written.reduce(Span::join).unwrap_or_default();
    Case { pattern, span, bindings, action: cursor.bracketed("{").unwrap_or_default() }
}

/// Gives each `let name = ref 0` its first value. Returns those that the header also uses.
fn references<'a>(out: &mut Reading<'a>, header: &[Token<'a>]) -> Vec<&'a str> {
    let mut unknown = Vec::new();
    for (index, window) in header.windows(4).enumerate().filter(|(_, it)| it[1].is("=") && it[2].is("ref")) {
        let variable = out.variable(window[0].text);
        out.lexer.variables[variable] = match header[index + 3..] {
            [open, close, ..] if open.is("[") && close.is("]") => Expr::Integer(0),
            _ => terms::constant(&window[3]).unwrap_or(Expr::Unknown),
        };
        unknown.extend(header[index + 1..].iter().map(|it| it.text).find(|&it| it == window[0].text));
    }
    unknown
}

fn add_rules<'a>(out: &mut Reading<'a>, header: &[Token<'a>], entries: &[Entry<'_, 'a>], trailer: &[Token<'a>]) {
    let mut parameters = Vec::new();
    for entry in entries {
        // A second entry point of one name still needs a mode.
        let name = entry.head[0].text;
        let mode = if out.mode(name).is_some() { out.add_unnamed_mode() } else { out.add_mode(name, true) };
        out.patterns.modes[mode].takes_shortest_match = entry.takes_shortest_match;
        parameters.push(Vec::from_iter(entry.head[1..].iter().map(|name| out.variable(name.text))));
    }
    let unknown = references(out, header);
    let unused = out.unused_tokens();
    let dropped = trailer.iter().map(|it| it.text).filter(|it| unused.contains(it)).collect();
    let mut parser =
        Parser { out, parameters: &parameters, unknown: &unknown, dropped: &dropped, cursor: Cursor(&[]), depth: 0 };
    let mut actions = Vec::new();
    for entry in entries {
        let mut terms = Vec::new();
        for case in &entry.cases {
            let term = parser.whole(case.action);
            let bind = |next, (name, value): &(&str, Expr)| {
                Term::Value(value.clone()).then(Some(parser.out.variable(name)), next)
            };
            terms.push(case.bindings.iter().fold(term, bind));
        }
        actions.push(terms);
    }
    for (mode, callers) in calls::callers(&actions).into_iter().enumerate() {
        for (case, term) in entries[mode].cases.iter().zip(&actions[mode]) {
            let action = Lowering::action(out, callers, term);
            out.add_rule(Trigger::new(case.pattern.clone(), vec![mode]), case.span, action.into(), false);
        }
    }
}
