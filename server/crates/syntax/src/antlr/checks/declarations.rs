//! The `grammar` declaration, the statements after it, and what each kind of grammar may hold.

use rustc_hash::FxHashSet;

use super::{Errors, Whole};
use crate::antlr::lexer::Token;
use crate::antlr::outline::GrammarKind;
use crate::text::cited;

const TARGETS: [&str; 10] =
    ["Cpp", "CSharp", "Dart", "Go", "Java", "JavaScript", "PHP", "Python3", "Swift", "TypeScript"];

pub fn check(whole: &Whole<'_, '_>, path: &str, errors: &mut Errors) {
    order(whole, errors);
    repeated_actions(whole, errors);
    if let Some(language) = whole.own.language.filter(|it| !TARGETS.contains(&it.text.trim_matches('\''))) {
        let message =
            format!("ANTLR has no target language {}\nnote: it has {}", cited(language.text), TARGETS.join(", "));
        errors.add(31, language.span, message);
    }
    if let Some((_, name)) = whole.own.header {
        file_name(&name, path, errors);
        imports(whole, &name, errors);
        contents(whole, &name, errors);
    }
}

fn file_name(name: &Token<'_>, path: &str, errors: &mut Errors) {
    let stem = path.rsplit(['/', '\\']).next().and_then(|file| file.strip_suffix(".g4"));
    if let Some(stem) = stem.filter(|stem| !name.is(stem)) {
        let name_text = name.text;
        let message = format!(
            "the grammar is named `{name_text}`, but its file is `{stem}.g4`\n\
             help: give both the same name, as in `{name_text}.g4`"
        );
        errors.add(8, name.span, message);
    }
}

fn order(whole: &Whole<'_, '_>, errors: &mut Errors) {
    for part in &whole.parts {
        let (rule, mode) = (part.rules.first().map(|rule| rule.span), part.modes.first().map(|mode| mode.span));
        let end = rule.into_iter().chain(mode).min();
        for (keyword, _) in part.statements.iter().filter(|(keyword, _)| end.is_some_and(|end| end < keyword.span)) {
            if keyword.opens_block() || matches!(keyword.text, "import" | "@") {
                let what = if keyword.is("@") { "a named action".to_owned() } else { cited(keyword.text) };
                errors.add(50, keyword.span, format!("{what} must come before the first rule"));
            }
        }
    }
    let own = whole.own;
    let second = |word| own.statements.iter().filter(|(keyword, _)| keyword.is(word)).map(|it| it.1).nth(1);
    let tokens = own.token_lists.iter().filter(|list| !list.names.is_empty()).map(|list| list.span).nth(1);
    for (word, span) in [("options", second("options")), ("import", second("import")), ("tokens", tokens)] {
        if let Some(span) = span {
            errors.add(54, span, format!("a grammar can have only one `{word}`\nhelp: merge this into the first"));
        }
    }
}

/// ANTLR checks the parser and the lexer apart. In each, an action with no scope has that of the action before it.
fn repeated_actions(whole: &Whole<'_, '_>, errors: &mut Errors) {
    let halves: &[&str] = match whole.kind {
        GrammarKind::Combined => &["parser", "lexer"],
        GrammarKind::Parser => &["parser"],
        GrammarKind::Lexer => &["lexer"],
    };
    let mut reported = FxHashSet::default();
    for &half in halves {
        let (mut scope, mut seen) = (half, FxHashSet::default());
        let has_moved = |of: Option<&str>| halves.len() == 2 && half == "parser" && of == Some("lexer");
        for action in whole.own.actions.iter().filter(|action| !has_moved(action.scope)) {
            scope = action.scope.unwrap_or(scope);
            if !seen.insert((scope, action.name.text)) && reported.insert(action.name.span) {
                let message = format!(
                    "the {scope} already has an action named `{}`\nhelp: join the code of both in one",
                    action.name.text
                );
                errors.add(94, action.name.span, message);
            }
        }
    }
    if whole.parts.len() > 1 {
        let mut seen = FxHashSet::default();
        for name in whole.own.rules.iter().flat_map(|rule| &rule.head.actions).map(|action| action.name) {
            if !seen.insert(name.text) {
                let message = format!(
                    "in a grammar with an `import`, ANTLR allows only one rule to have `@{}`\n\
                     help: move this rule into the imported grammar",
                    name.text
                );
                errors.add(94, name.span, message);
            }
        }
    }
}

fn describe(kind: GrammarKind) -> &'static str {
    match kind {
        GrammarKind::Combined => "a combined grammar",
        GrammarKind::Parser => "a parser grammar",
        GrammarKind::Lexer => "a lexer grammar",
    }
}

fn imports(whole: &Whole<'_, '_>, own_name: &Token<'_>, errors: &mut Errors) {
    for (kind, name) in whole.parts[1..].iter().filter_map(|part| part.header) {
        let Some(import) = whole.own.imports.iter().find(|import| import.is(name.text)) else { continue };
        let (name, own_name) = (name.text, own_name.text);
        if whole.kind == GrammarKind::Combined {
            if matches!(name.strip_prefix(own_name), Some("Lexer" | "Parser")) {
                let message = format!(
                    "`{own_name}` cannot import `{name}`, because it generates a class of that name itself\n\
                     help: rename the imported grammar"
                );
                errors.add(113, import.span, message);
            }
        } else if kind != whole.kind {
            let message = format!("`{name}` is {}, which {} cannot import", describe(kind), describe(whole.kind));
            errors.add(111, import.span, message);
        }
    }
}

fn contents(whole: &Whole<'_, '_>, name: &Token<'_>, errors: &mut Errors) {
    for rule in &whole.rules {
        let (number, what) = match (whole.kind, rule.is_lexical()) {
            (GrammarKind::Parser, true) => (52, "is a lexer rule, which a parser grammar cannot hold"),
            (GrammarKind::Lexer, false) => (53, "is a parser rule, which a lexer grammar cannot hold"),
            (_, false) if rule.head.is_fragment => (50, "is a parser rule, and only a lexer rule can be a fragment"),
            _ => continue,
        };
        errors.add(number, rule.head.name.span, format!("{} {what}", cited(rule.name())));
    }
    if whole.kind != GrammarKind::Lexer {
        let help = "help: move the lexer rules into a `lexer grammar` of their own";
        for part in &whole.parts {
            if let Some(&(_, span)) = part.statements.iter().find(|(keyword, _)| keyword.is("mode")) {
                errors.add(120, span, format!("only a lexer grammar can have modes\n{help}"));
            }
            if let Some(list) = part.channel_lists.first() {
                let number = if whole.kind == GrammarKind::Parser { 163 } else { 164 };
                errors.add(number, list.span, format!("only a lexer grammar can declare channels\n{help}"));
            }
        }
    }
    let mut unopened = whole.parts.iter().filter(|part| part.rules.iter().all(|rule| rule.mode.is_some()));
    let first_mode = unopened.find_map(|part| part.modes.first());
    if let Some(mode) = first_mode.filter(|_| whole.kind == GrammarKind::Lexer && !whole.is_partial) {
        return errors.add(50, mode.span, "the default mode has no rule\nhelp: write one before the first `mode`");
    }
    let lack = match whole.kind {
        _ if whole.is_partial => return,
        _ if whole.rules.is_empty() => "has no rules",
        GrammarKind::Combined if whole.parser_rules().next().is_none() => {
            "has no parser rule\nhelp: add one, with a name in lower case, or declare the file as a `lexer grammar`"
        }
        _ => return,
    };
    errors.add(99, name.span, format!("the grammar `{}` {lack}", name.text));
}
