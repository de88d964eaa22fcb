//! Where a lexer and its grammar do not fit, and the lexer rules that can never match.

use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::source::{NameId, Role, RuleKind};
use gramlens_grammar::{Code, Severity, Source, Span};
use gramlens_lexer::{Origin, Scanner, Witness};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Findings;
use crate::lexing::{lexer_name, rules_at};
use crate::words::{self, quotation};
use crate::{Diagnostic, Skipped, SkippedAnalysis};

/// A finding in another file stands at `anchor`, or else where that file is asked for, and names its own place.
fn add(findings: &mut Findings<'_>, mut diagnostic: Diagnostic, anchor: Option<Span>) {
    if !findings.document.source.is_local(diagnostic.span) {
        diagnostic.subject = Some(findings.document.source.slice(diagnostic.span).to_owned());
        findings.document.localise(&mut diagnostic);
        diagnostic.span = anchor.unwrap_or(diagnostic.span);
    }
    findings.add(diagnostic);
}

/// By token: its declaration in the file's own text, or else its first use there.
fn anchors(source: &Source) -> FxHashMap<NameId, Span> {
    let mut mentions = Vec::from_iter(source.mentions.iter().rev().filter(|mention| source.is_local(mention.span)));
    mentions.sort_by_key(|mention| mention.role == Role::Declaration);
    mentions.into_iter().map(|mention| (mention.name, mention.span)).collect()
}

/// All that needs no search.
pub(super) fn mismatches(findings: &mut Findings<'_>) {
    let (document, source) = (findings.document, &findings.document.source);
    let Some(scanner) = source.lexer.as_ref().and_then(|_| document.scanner()) else { return };
    for problem in source.problems.iter().filter(|problem| source.is_in_lexer(problem.span)) {
        add(findings, Diagnostic::new(problem.code, problem.severity, problem.span, &problem.message), None);
    }
    // A half-typed grammar lacks tokens, and one that is not found has none.
    if source.has_syntax_errors() || source.names.is_empty() {
        return;
    }
    if !source.is_lexer {
        never_returned(findings, scanner);
    }
    let mut seen = FxHashSet::default();
    for (name, span) in scanner.undeclared().filter(|(name, _)| seen.insert(name.clone())) {
        let bare = name.strip_prefix(&*source.token_prefix).unwrap_or(&name);
        let message = format!("the lexer returns `{name}`, which is not a token of the grammar");
        let help = match (words::nearest_name(source, bare), source.style.declarations) {
            _ if name.starts_with('\'') => "the parser takes it for a syntax error wherever it stands".to_owned(),
            (Some(near), _) => format!("did you mean `{}{near}`?", source.token_prefix),
            (None, Some(style)) => format!("declare it with `{}`", style.token.fill(bare)),
            (None, None) => "declare it in the grammar".to_owned(),
        };
        add(findings, Diagnostic::new(Code::UndeclaredToken, Severity::Warning, span, message).with_help(help), None);
    }
    let mut rules = scanner.unfollowed_rules().map(|rule| scanner.lexer.rules[rule].span);
    if let Some(first) = rules.find(|span| !span.is_empty()).filter(|&it| source.is_local(it) || source.is_in_lexer(it))
    {
        let message = format!(
            "some code in {} could not be followed\nnote: that code may return any token, so none is reported as never returned",
            rules_at(document, scanner, scanner.unfollowed_rules())
        );
        findings.add(Diagnostic::new(Code::UnfollowedRule, Severity::Hint, document.local(first), message));
    }
}

/// Those that the file's own parser rules use.
fn needed_names(source: &Source) -> FxHashSet<NameId> {
    let mut needed = FxHashSet::default();
    source.own_rules().for_each(|rule| rule.walk(&mut |it| needed.extend(it.as_name())));
    needed
}

fn never_returned(findings: &mut Findings<'_>, scanner: &Scanner) {
    let (document, source) = (findings.document, &findings.document.source);
    let never = Vec::from_iter(source.name_ids().filter(|&token| *scanner.origin(token) == Origin::Never));
    if never.is_empty() {
        return;
    }
    let (anchors, lexer) = (anchors(source), lexer_name(document).filter(|name| !name.contains(' ')));
    let reported = FxHashSet::from_iter(
        source.problems.iter().filter_map(|it| source.mention_at(it.span.start as usize)).map(|it| it.name),
    );
    let needed = needed_names(source);
    // ANTLR's reader has its own words for a fragment, and for a token with no rule.
    let is_new =
        |token: &NameId| source.ordered_choice.is_none() || needed.contains(token) && !reported.contains(token);
    for (token, &span) in never.into_iter().filter(is_new).filter_map(|token| Some((token, anchors.get(&token)?))) {
        let name = &source.name(token).text;
        let message = format!(
            "the grammar needs the token `{name}`, and {} never returns it",
            lexer.as_deref().unwrap_or("the lexer")
        );
        let help = match source.rules_of(token).next() {
            Some(_) => "its rule skips it, hides it in a channel or gives it another type, so the parser never sees it"
                .to_owned(),
            None => format!(
                "add a lexer rule for it. If other code makes it, give its text with `{}`.",
                source.style.comment.fill(&format!("gramlens: spell {name} TEXT"))
            ),
        };
        findings.add(Diagnostic::new(Code::NeverReturned, Severity::Warning, span, message).with_help(help));
    }
}

pub(super) fn hidden_rules(findings: &mut Findings<'_>, steps: u64, budget: &Budget) -> Result<(), Stop> {
    let (document, source) = (findings.document, &findings.document.source);
    let is_wanted = steps > 0 && !findings.is_silenced(Code::NeverMatched) && !source.has_syntax_errors();
    let Some(scanner) = source.lexer.as_ref().filter(|_| is_wanted).and_then(|_| document.scanner()) else {
        return Ok(());
    };
    let (budget, anchors) = (budget.share(steps), anchors(source));
    let tied = ties(findings, scanner, &budget)?;
    let mut parts = FxHashSet::default();
    source
        .rules
        .iter()
        .filter(|rule| rule.kind == RuleKind::Lexical)
        .for_each(|rule| rule.walk(&mut |it| parts.extend(it.as_name())));
    let needed = needed_names(source);
    for (index, rule) in scanner.lexer.rules.iter().enumerate().filter(|(_, rule)| !rule.span.is_empty()) {
        let token = scanner.tokens_of(index).next();
        let anchor = token.and_then(|token| anchors.get(&token)).copied();
        // A rule that only others use merely lacks the word `fragment`.
        if tied.contains(&index)
            || token.is_some_and(|it| parts.contains(&it) && !needed.contains(&it))
            || !source.is_local(rule.span) && !source.is_in_lexer(rule.span) && anchor.is_none()
        {
            continue;
        }
        let reason = match scanner.witness(index, &budget) {
            Ok(Witness::Hidden(hiders)) => {
                // Unlike Flex, ANTLR is mostly silent here. It does no harm if the token is unused, or host code makes it.
                let is_unused = !needed.is_empty() && token.is_none_or(|it| !needed.contains(&it));
                let is_harmless = (is_unused || scanner.lexer.is_incomplete) && source.ordered_choice.is_some();
                let severity = if is_harmless { Severity::Hint } else { Severity::Warning };
                add(findings, hidden(findings, scanner, index, &Vec::from_iter(hiders), severity), anchor);
                continue;
            }
            Ok(Witness::Wins(_) | Witness::Unknown) => continue,
            Err(Stop::Cancelled) => return Err(Stop::Cancelled),
            Err(Stop::Limit(limit)) => format!("the lexer exceeds {limit}, so its rules are not checked"),
            Err(Stop::OutOfSteps) => format!(
                "the search ran out of steps, so the lexer rules from line {} on may never match",
                document.line_of(rule.span).1
            ),
        };
        findings.skipped.push(Skipped::new(SkippedAnalysis::LexerRules, reason));
        break;
    }
    Ok(())
}

fn hidden(
    findings: &Findings<'_>,
    scanner: &Scanner,
    rule: usize,
    hiders: &[(usize, String)],
    severity: Severity,
) -> Diagnostic {
    let (document, source) = (findings.document, &findings.document.source);
    // A rule that has a name is known by it.
    let span = |rule: usize| {
        let whole = scanner.lexer.rules[rule].span;
        source.rules.iter().find(|it| it.head.start == whole.start).map_or(whole, |it| it.head)
    };
    let [own, first] = [rule, hiders[0].0].map(|rule| quotation(document.source.slice(span(rule))));
    let (at, example) = (rules_at(document, scanner, hiders.iter().map(|it| it.0)), quotation(&hiders[0].1));
    let cause = match hiders {
        [_] => format!("{first}, {at}, comes first and matches every text that it does"),
        _ => format!("{at} come first, and together match every text that it does"),
    };
    let message = format!(
        "the lexer rule {own} can never match: {cause}\n\
         note: of the rules with the longest match the lexer takes the first, so {example} goes to {first}"
    );
    let diagnostic = Diagnostic::new(Code::NeverMatched, severity, span(rule), message)
        .with_help(format!("move it above {first}, or remove it"));
    hiders.iter().fold(diagnostic, |diagnostic, (hider, text)| {
        diagnostic.with_related(span(*hider), format!("this rule takes {}", quotation(text)))
    })
}

/// Gives the rules that it has reported.
fn ties(findings: &mut Findings<'_>, scanner: &Scanner, budget: &Budget) -> Result<Vec<usize>, Stop> {
    let (source, mut reported) = (&findings.document.source, Vec::new());
    let found = match scanner.ties(budget) {
        Err(Stop::Cancelled) => return Err(Stop::Cancelled),
        found => found.inspect_err(|_| {
            let reason = "the lexer is too large to be searched for two patterns that match the same text";
            findings.skipped.push(Skipped::new(SkippedAnalysis::LexerRules, reason));
        }),
    };
    for (rules, text) in found.unwrap_or_default() {
        let [earlier, later] = rules.map(|rule| scanner.lexer.rules[rule].span);
        let message = format!(
            "{} and {} both match {}, and neither wins over the other",
            quotation(source.slice(later)),
            quotation(source.slice(earlier)),
            quotation(&text)
        );
        let diagnostic = Diagnostic::new(Code::BadDeclaration, Severity::Error, later, message)
            .with_help("put the one that should win into an earlier block, as in `match { … } else { _ }`");
        findings.add(diagnostic.with_related(earlier, "the other pattern"));
        reported.push(rules[1]);
    }
    Ok(reported)
}
