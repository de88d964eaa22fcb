//! What a lexer made of an input, in words.

use gramlens_grammar::source::{ExprKind, NameId};
use gramlens_grammar::{Code, Family};
use gramlens_lexer::{LexicalError, Origin, Scanner, Typed};
use rustc_hash::FxHashSet;

use crate::words::{self, quotation};
use crate::{Document, Lines};

const MOST_LISTED: usize = 6;

/// `the rule on line 3`, or `the rules on lines 3 and 7 of scan.l`.
pub fn rules_at(document: &Document, scanner: &Scanner, rules: impl IntoIterator<Item = usize>) -> String {
    let spans = rules.into_iter().map(|rule| scanner.lexer.rules[rule].span).filter(|span| !span.is_empty());
    let spans = Vec::from_iter(spans);
    let Some(&first) = spans.first() else { return "the lexer".to_owned() };
    let file = document.line_of(first).0.map(|file| format!(" of {file}")).unwrap_or_default();
    let lines = spans
        .iter()
        .enumerate()
        .map(|(index, &span)| if index <= MOST_LISTED { document.line_of(span).1.to_string() } else { String::new() });
    let plural = if spans.len() > 1 { "s" } else { "" };
    format!("the rule{plural} on line{plural} {}{file}", words::list(lines, "and", MOST_LISTED))
}

/// Its file, or what stands for it.
pub fn lexer_name(document: &Document) -> Option<String> {
    let Some(lexer) = &document.source.lexer else {
        return document.scanner().map(|_| "the `spell` directives".to_owned());
    };
    let file = lexer.file.as_deref().or_else(|| document.line_of(lexer.rules.first()?.span).0);
    Some(file.unwrap_or("the lexer rules").to_owned())
}

pub(crate) fn describe_error(document: &Document, error: &LexicalError, text: &str) -> String {
    let at = |&rule: &usize| document.scanner().map(|it| rules_at(document, it, [rule])).unwrap_or_default();
    let found = if text.is_empty() { "the end of the input".to_owned() } else { quotation(text) };
    match error {
        LexicalError::NoRule | LexicalError::Unfollowed(_) if document.source.lexer.is_none() => {
            format!("found {found}, which is not a token of the grammar")
        }
        LexicalError::NoRule => format!("no rule of the lexer matches {found}"),
        LexicalError::Reported(rule, None) => format!("{} reports an error at {found}", at(rule)),
        LexicalError::Reported(rule, Some(message)) => {
            format!("{} reports the error {} at {found}", at(rule), quotation(message.trim()))
        }
        LexicalError::Undeclared(rule, None) => {
            format!("{} returns {found}, which is not a token of the grammar", at(rule))
        }
        LexicalError::Undeclared(rule, Some(name)) => {
            format!("{} returns `{name}` for {found}, and the grammar does not declare that token", at(rule))
        }
        LexicalError::Unused(name) => {
            let name = name.map(|name| format!(" as `{}`", document.source.name(name).text)).unwrap_or_default();
            format!("the lexer reads {found}{name}, a token that no rule of the grammar uses")
        }
        LexicalError::Unfollowed(rule) => format!(
            "{} matches {found}, and gramlens cannot tell which token it returns. The directive `spell` can say that",
            at(rule)
        ),
        LexicalError::Loops(rule) => format!("{} would match at {found} for ever, without moving on", at(rule)),
    }
}

/// The guesses in the reading of an input, and what was not followed. Each is a sentence.
pub fn remarks(document: &Document, family: Family, typed: &Typed<'_>) -> Vec<String> {
    let (source, mut remarks) = (&document.source, Vec::new());
    let (Some(scanner), Some(lexed)) = (document.scanner(), &typed.lexed) else {
        let name = lexer_name(document).map(|name| format!("The input is read as names of tokens, and not by {name}."));
        let missing =
            source.problems.iter().filter(|it| it.code == Code::MissingImport || it.message.contains("as its lexer"));
        return name
            .into_iter()
            .chain(missing.map(|it| format!("Note: {}.", it.message.lines().next().unwrap_or_default())))
            .collect();
    };
    let (origins, mut seen) = (&document.view(family).origins, FxHashSet::default());
    let is_guess = |name: &NameId| matches!(scanner.origin(*name), Origin::Guessed(_) | Origin::Filtered(_));
    let guessed =
        typed.tokens.iter().filter_map(|token| Some((origins.name_of(token.symbol).filter(is_guess)?, token)));
    let guesses = guessed.filter(|&(name, _)| seen.insert(name));
    let guesses = guesses.map(|(name, token)| {
        format!("{} is `{}`", quotation(&typed.text[token.range.clone()]), source.name(name).text)
    });
    remarks.extend(Some(words::list(guesses, "and", MOST_LISTED)).filter(|list| !list.is_empty()).map(|list| {
        format!("Where the lexer's rules do not show a token, it is guessed from its name: {list}. The directive `spell` overrides a guess.")
    }));
    if !lexed.unfollowed.is_empty() {
        let rules = rules_at(document, scanner, lexed.unfollowed.iter().copied());
        remarks.push(format!(
            "Some code in {rules} could not be followed, so the real lexer may read this input differently."
        ));
    }
    let lost = source.problems.iter().filter(|problem| problem.code == Code::UnfollowedRule).count();
    remarks.extend((lost > 0).then(|| {
        format!(
            "The lexer is run without {} that cannot be read; `gramlens check` says why.",
            words::count(lost, "rule")
        )
    }));
    let place = |offset: usize| {
        let place = Lines::new(typed.text).position(typed.text, offset);
        format!("line {}, column {}", place.line, place.column)
    };
    remarks.extend(lexed.skipped.clone().map(|range| {
        let (at, text) = (place(range.start), quotation(&typed.text[range]));
        format!("No rule of the lexer matches {text} ({at}), so Flex's default rule skips it.")
    }));
    remarks.extend(lexed.ended.map(|(rule, offset)| {
        let (at, rule) = (place(typed.text.floor_char_boundary(offset)), rules_at(document, scanner, [rule]));
        format!("The input is read only up to {at}, where {rule} returns its end.")
    }));
    remarks.extend(lexed.unclosed.map(|(mode, offset)| {
        let (at, mode) = (place(typed.text.floor_char_boundary(offset)), &scanner.lexer.patterns.modes[mode].name);
        format!("The text from {at} on gives no token: the lexer enters `{mode}` there, and never leaves it.")
    }));
    remarks.extend((source.ordered_choice.is_some() && scanner.lexer.is_incomplete).then(|| {
        "The lexer has host code or a Unicode property that gramlens cannot run, so ANTLR may read this input differently."
            .to_owned()
    }));
    let mut has_predicate = false;
    for rule in source.own_rules().filter(|_| source.ordered_choice.is_some()) {
        rule.walk(&mut |it| {
            has_predicate |= matches!(it.kind, ExprKind::Inert) && source.slice(it.span).contains("}?")
        });
    }
    remarks.extend(
        has_predicate.then(|| "The predicates of the parser rules are not run, and each is taken to hold.".to_owned()),
    );
    remarks
}

/// The line that shows a sentence as source text, if there is a lexer and such a text is found.
pub fn as_text(text: Option<String>) -> Option<String> {
    Some(format!("as text: {}", words::on_one_line(&text.filter(|text| !text.is_empty())?)))
}
