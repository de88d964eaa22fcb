//! Names that are undefined or unused, and hints on how names were taken.

use gramlens_grammar::source::{Mention, NameKind, Role, TokenForm};
use gramlens_grammar::{Code, Family, Severity, Source};

use super::Findings;
use crate::{Diagnostic, words};

const MOST_OTHER_USES: usize = 5;

/// One error for each name, at its first use.
pub(super) fn undefined(findings: &mut Findings<'_>) {
    let source = &findings.document.source;
    let is_undefined = |mention: &&Mention| {
        source.name(mention.name).kind == NameKind::Undefined
            && (matches!(mention.role, Role::Use | Role::PrecedenceMark) || source.starts.contains(&mention.name))
    };
    let mut is_reported = vec![false; source.names.len()];
    for first in source.mentions.iter().filter(is_undefined) {
        if std::mem::replace(&mut is_reported[first.name.index()], true) {
            continue;
        }
        findings.add_with(Diagnostic::new(Code::UndefinedSymbol, Severity::Error, first.span, ""), |mut diagnostic| {
            let text = &*source.name(first.name).text;
            let is_start = source.starts.contains(&first.name);
            diagnostic.message = match is_start {
                true => format!("the start symbol `{text}` has no rule"),
                false => format!("`{text}` has no rule and is not a token"),
            };
            diagnostic.help = Some(match (words::nearest_name(source, text), source.style.declarations) {
                (Some(near), _) => format!("did you mean `{near}`?"),
                (None, Some(style)) if !is_start && !style.tokens_have_capitals => {
                    format!("add a rule for it, or declare it with `{}`", style.token.fill(text))
                }
                (None, Some(style)) if !is_start && text.starts_with(char::is_uppercase) => {
                    format!("declare it with `{}`", style.token.fill(text))
                }
                (None, _) => "add a rule for it".to_owned(),
            });
            let others = source.mentions.iter().filter(|other| other.name == first.name && other.span != first.span);
            others
                .take(MOST_OTHER_USES)
                .fold(diagnostic, |diagnostic, other| diagnostic.with_related(other.span, "also used here"))
        });
    }
}

/// The first declaration of each token that no rule uses.
pub(super) fn unused(source: &Source) -> impl Iterator<Item = &Mention> {
    let mut is_settled = vec![false; source.names.len()];
    // A generator that refuses unused tokens does not count a `%prec`.
    let is_use = |role| role == Role::Use || role == Role::PrecedenceMark && !source.conventions.refusals.unused_tokens;
    let uses = source.mentions.iter().filter(|mention| is_use(mention.role));
    uses.for_each(|mention| is_settled[mention.name.index()] = true);
    source.mentions.iter().filter(|mention| mention.role == Role::Declaration).filter(move |declared| {
        let name = source.name(declared.name);
        let can_be_unused = name.kind == NameKind::Terminal && !matches!(name.form, TokenForm::End | TokenForm::Error);
        can_be_unused && !name.builtin && !std::mem::replace(&mut is_settled[declared.name.index()], true)
    })
}

/// A hint, since a lexer often needs tokens that the parser never sees.
pub(super) fn unused_tokens(findings: &mut Findings<'_>) {
    let source = &findings.document.source;
    for declared in unused(source) {
        let name = source.name(declared.name);
        let message = format!("the token `{}` is used in no rule", name.text);
        findings.add(Diagnostic::new(Code::UnusedToken, Severity::Hint, declared.span, message));
    }
}

pub(super) fn reading_hints(findings: &mut Findings<'_>) {
    let document = findings.document;
    let (source, view) = (&document.source, document.view(Family::Ll));
    let grammar = view.grammar();
    if view.origins.inferred_entries {
        let names = words::list(grammar.starts().iter().map(|&start| words::quoted(grammar, start)), "and", 5);
        let message = format!(
            "no start symbol is named, so the {} rules that no other rule uses are each taken as one\n\
             note: they are {names}\n\
             help: to choose others, add the comment `{}`",
            grammar.starts().len(),
            source.style.comment.fill("gramlens: start NAME"),
        );
        findings.add(Diagnostic::new(
            Code::EntryRules,
            Severity::Hint,
            view.origins.symbol(grammar.starts()[0]),
            message,
        ));
    }
    let is_class =
        |mention: &&Mention| source.name(mention.name).form == TokenForm::Class && source.is_local(mention.span);
    if let Some(class) = source.mentions.iter().find(is_class).filter(|_| !document.methods().is_empty()) {
        let message = "each character class, range or exception counts as one token\n\
                       note: their overlaps with each other and with other tokens are not analysed";
        findings.add(Diagnostic::new(Code::CharacterClasses, Severity::Hint, class.span, message));
    }
}
