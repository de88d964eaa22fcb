//! Keeps what can be made out of text with a syntax error, so that no other rule seems undefined or unused for it.

use gramlens_grammar::source::{Alternative, Expr, ExprKind, NameId, NameKind, Role, Rule, RuleKind, TokenForm};
use gramlens_grammar::{Code, Source, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::build;
use crate::text::span_of;

type Names = FxHashMap<Box<str>, NameId>;

pub(crate) fn run(source: &mut Source) {
    if !source.has_syntax_errors() {
        return;
    }
    let names: Names = source.name_ids().map(|name| (source.name(name).text.clone(), name)).collect();
    add_rules_without_arrows(source, &names);
    add_swallowed_uses(source, &names);
}

/// The known names in a part of the text, with their places.
fn names_in<'a>(text: &'a str, part: Span, names: &'a Names) -> impl Iterator<Item = (NameId, Span)> + 'a {
    let words = text[part.range()].split(|c: char| !c.is_alphanumeric() && !"_-'".contains(c));
    words.filter_map(|word| {
        let spellings = [word.trim_start_matches('\''), word.trim_matches(['\'', '-'])];
        spellings.into_iter().find_map(|word| Some((*names.get(word)?, span_of(word, text))))
    })
}

/// An error between the rules that begins with a name which wants a rule is that rule, half typed.
fn add_rules_without_arrows(source: &mut Source, names: &Names) {
    let text = source.text.clone();
    let errors =
        source.problems.iter().filter(|problem| problem.code == Code::SyntaxError && source.is_local(problem.span));
    let mut errors: Vec<Span> = errors.map(|problem| problem.span).collect();
    errors.sort_unstable();
    let mut found = Vec::new();
    for (index, &error) in errors.iter().enumerate() {
        let next = source.rules.get(source.rules.partition_point(|rule| rule.span.end <= error.start));
        let limits = next.map(|rule| rule.span).into_iter().chain(errors.get(index + 1).copied());
        let end = limits.map(|span| span.start).fold(text.len() as u32, u32::min);
        // An angle bracket may come first.
        let first =
            names_in(&text, error, names).next().filter(|(_, head)| head.start <= error.start + 1 && head.end <= end);
        let Some((name, head)) = first.filter(|&(name, _)| may_have_rule(source, name)) else { continue };
        let span = span_of(text[head.start as usize..end as usize].trim_end(), &text);
        let alternatives =
            vec![Alternative { span: Span { start: head.end, ..span }, broken: true, ..Alternative::default() }];
        found.push(Rule { name, head, arrow: Span::at(head.end as usize), span, alternatives, ..Rule::default() });
    }
    for rule in &found {
        source.names[rule.name.index()].kind = NameKind::Nonterminal;
        build::mention(source, rule.name, rule.head, Role::Definition);
    }
    source.rules.extend(found);
    source.rules.sort_by_key(|rule| rule.span.start);
}

fn may_have_rule(source: &Source, name: NameId) -> bool {
    let name = source.name(name);
    match name.kind {
        NameKind::Undefined | NameKind::Nonterminal => true,
        // Without a generator, it is a terminal only for want of a rule.
        NameKind::Terminal => name.form == TokenForm::Named && source.conventions.generator.is_none(),
        NameKind::Parameter | NameKind::Auxiliary => false,
    }
}

/// A quote that is not closed takes in the names after it, and pairs the later quotes wrongly.
fn add_swallowed_uses(source: &mut Source, names: &Names) {
    let text = source.text.clone();
    let read: FxHashSet<u32> = source.mentions.iter().map(|mention| mention.span.start).collect();
    let Source { rules, names: entries, .. } = source;
    let is_damaged = |rule: &&mut Rule| {
        rule.kind == RuleKind::Plain
            && rule.span.end as usize <= text.len()
            && rule.alternatives.iter().any(|it| it.broken)
    };
    for alternative in rules.iter_mut().filter(is_damaged).flat_map(|rule| &mut rule.alternatives) {
        let is_lost = |(name, span): &(NameId, Span)| {
            let is_symbol = matches!(entries[name.index()].kind, NameKind::Nonterminal | NameKind::Terminal);
            let is_bracketed = text[..span.start as usize].ends_with(['<', '"', '\''])
                && text[span.end as usize..].starts_with(['>', '"', '\'']);
            is_symbol && !read.contains(&span.start) && !(is_bracketed && read.contains(&(span.start - 1)))
        };
        for (name, span) in names_in(&text, alternative.span, names).filter(is_lost) {
            alternative.items.push(Expr::new(span, ExprKind::Name(name)));
            alternative.broken = true;
        }
        alternative.items.sort_by_key(|item| item.span.start);
    }
}
