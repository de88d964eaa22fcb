//! What the tests of all readers share.

use gramlens_grammar::source::{Alternative, Expr, ExprKind, NameKind, Rule, RuleKind, Spelling};
use gramlens_grammar::{Severity, Source, Span};
use rustc_hash::FxHashSet;

use crate::Context;

pub(crate) fn read(path: &str, text: &str) -> Source {
    let source = crate::read(text.into(), Context::of_path(path));
    check_invariants(&source);
    source
}

/// The syntax rules, without a library's, joined by ` ;; `.
/// A terminal stands in `‹ ›`, and a broken alternative ends in `!`.
pub(crate) fn rules(source: &Source) -> String {
    let show = |rule: &Rule| format!("{} → {}", source.name(rule.name).text, choice(source, &rule.alternatives));
    let is_library = |rule: &Rule| source.locate(rule.head).0.is_some_and(|import| import.file.is_none());
    let own = source.rules.iter().filter(|rule| rule.kind != RuleKind::Lexical && !is_library(rule));
    own.map(show).collect::<Vec<_>>().join(" ;; ")
}

fn choice(source: &Source, alternatives: &[Alternative]) -> String {
    let show = |alternative: &Alternative| {
        let items: Vec<String> = alternative.items.iter().filter_map(|item| expression(source, item)).collect();
        let shown = if items.is_empty() { "ε".to_owned() } else { items.join(" ") };
        shown + if alternative.broken { " !" } else { "" }
    };
    alternatives.iter().map(show).collect::<Vec<_>>().join(" | ")
}

fn expression(source: &Source, expr: &Expr) -> Option<String> {
    Some(match &expr.kind {
        ExprKind::Name(name) => match source.name(*name) {
            name if name.kind == NameKind::Terminal => format!("‹{}›", name.text),
            name => name.text.to_string(),
        },
        ExprKind::Group(alternatives) => format!("({})", choice(source, alternatives)),
        ExprKind::Repeat { body, min, max } => match (expression(source, body)?, min, max) {
            (body, 0, Some(1)) => format!("{body}?"),
            (body, 0, None) => format!("{body}*"),
            (body, 1, None) => format!("{body}+"),
            (body, _, _) => format!("{body}{{{min},{}}}", max.map(|max| max.to_string()).unwrap_or_default()),
        },
        ExprKind::Annotated { body, .. } => expression(source, body)?,
        ExprKind::MidRule { name, .. } => source.name(*name).text.to_string(),
        ExprKind::Call { callee, arguments } => {
            let arguments: Vec<String> = arguments.iter().filter_map(|argument| expression(source, argument)).collect();
            format!("{}({})", source.name(*callee).text, arguments.join(", "))
        }
        ExprKind::Inert => return None,
    })
}

pub(crate) fn exactly(text: &str) -> Spelling {
    Spelling::Text { text: text.into(), ignores_case: false }
}

pub(crate) fn in_any_case(text: &str) -> Spelling {
    Spelling::Text { text: text.into(), ignores_case: true }
}

pub(crate) fn any_of(ranges: &[(char, char)]) -> Spelling {
    Spelling::Characters(ranges.iter().map(|&(low, high)| low..=high).collect())
}

/// With each text in place of the `@` of `template`, the first symbol of the first rule has the spelling beside it.
#[track_caller]
pub(crate) fn assert_spellings(path: &str, template: &str, cases: &[(&str, Spelling)]) {
    for (written, expected) in cases {
        let source = read(path, &template.replace('@', written));
        let token = source.rules[0].alternatives[0].items[0].as_name().unwrap();
        assert_eq!(&source.name(token).spelling, expected, "{}", source.text);
        assert_eq!(problems(&source, Severity::Error), [], "{}", source.text);
    }
}

/// The text that each problem of a severity marks, with its message.
pub(crate) fn problems(source: &Source, severity: Severity) -> Vec<(&str, &str)> {
    let problems = source.problems.iter().filter(|problem| problem.severity == severity);
    problems.map(|problem| (source.slice(problem.span), problem.message.as_str())).collect()
}

/// There is exactly one problem of this severity; it marks this text and its message holds this phrase.
#[track_caller]
pub(crate) fn assert_one(source: &Source, severity: Severity, marked: &str, phrase: &str) {
    let found = problems(source, severity);
    assert!(
        matches!(found[..], [(text, message)] if text == marked && message.contains(phrase)),
        "{found:?} in {}",
        source.text
    );
}

/// What the users of a [`Source`] rely on, whatever the text.
pub(crate) fn check_invariants(source: &Source) {
    let text = &source.text;
    let problems = source.problems.iter().map(|problem| problem.span);
    for span in problems.chain(source.comments.iter().copied()) {
        assert!(text.get(span.range()).is_some(), "{span:?} in {text}");
    }
    let follows = |first: Span, second: Span| first.end <= second.start;
    assert!(source.mentions.windows(2).all(|pair| follows(pair[0].span, pair[1].span)), "mentions in {text}");
    assert!(source.mentions.iter().all(|mention| !source.slice(mention.span).is_empty()), "mentions in {text}");
    for rule in &source.rules {
        assert!(
            rule.span.contains(rule.head) && rule.span.contains(rule.arrow) && !rule.alternatives.is_empty(),
            "{text}"
        );
        for alternative in &rule.alternatives {
            assert!(rule.span.contains(alternative.span), "{:?} in {text}", source.slice(alternative.span));
            alternative.walk(&mut |expr| {
                assert!(alternative.span.contains(expr.span), "{:?} in {text}", source.slice(expr.span))
            });
        }
    }
    let mut seen = FxHashSet::default();
    for name in source.names.iter().filter(|name| matches!(name.kind, NameKind::Terminal | NameKind::Nonterminal)) {
        assert!(seen.insert(&name.text), "two symbols are named {} in {text}", name.text);
    }
}
