//! The fixes of undefined and unused names, and of alternatives that are written twice.

use gramlens_analysis::Stop;
use gramlens_grammar::source::{NameId, NameKind};
use gramlens_grammar::{Code, Family, TextEdit};
use gramlens_ide::{Diagnostic, Document, diagnostics, words};
use gramlens_rewrite::transform::Transform;

use crate::candidate::{Attempts, Candidate};
use crate::check::KnownConflicts;
use crate::lr::analysed;
use crate::operation::Operation;
use crate::search::{Fix, FixKind, Search, Trial};

fn undefined(document: &Document, name: NameId) -> Vec<Attempts> {
    let source = &document.source;
    let text = &source.name(name).text;
    let near =
        words::nearest_name(source, text).and_then(|near| source.name_ids().find(|&id| *source.name(id).text == *near));
    let correct = near.map(|near| {
        let title = format!("Change `{text}` to `{}`", source.name(near).text);
        if source.style.calls.is_none() {
            return Candidate::new(title, Operation::CorrectName { typed: name, meant: near });
        }
        let uses = source.mentions.iter().filter(|it| it.name == name && source.is_local(it.span));
        let corrected = |span| source.slice(span).replace(&**text, &source.name(near).text);
        Candidate::of_edits(title, uses.map(|it| TextEdit::replace(it.span, corrected(it.span))).collect())
    });
    let token = Candidate::new(format!("Declare `{text}` as a token"), Operation::DeclareToken(name));
    let rule = |is_empty| Candidate::new(format!("Add a rule for `{text}`"), Operation::AddRule { name, is_empty });
    let (correct, token, rule) = (Vec::from_iter(correct), vec![token], vec![rule(true), rule(false)]);
    // Tokens are written in capitals.
    if text.chars().any(char::is_lowercase) { vec![correct, rule, token] } else { vec![correct, token, rule] }
}

fn candidates(document: &Document, diagnostic: &Diagnostic) -> Vec<Attempts> {
    let (source, view) = (&document.source, document.view(Family::Ll));
    if diagnostic.code == Code::DuplicateAlternative {
        let duplicate = view.grammar().productions().find(|&it| view.origins.production(it).span == diagnostic.span);
        let remove =
            |production| Candidate::new("Remove the duplicate alternative", Operation::RemoveAlternative(production));
        return vec![duplicate.map(remove).into_iter().collect()];
    }
    let Some(name) = source.mention_at(diagnostic.span.start as usize).map(|mention| mention.name) else {
        return Vec::new();
    };
    let text = &source.name(name).text;
    let remove_rule = |title: String| vec![vec![Candidate::new(title, Operation::Transform(Transform::Useless, name))]];
    match diagnostic.code {
        Code::UndefinedSymbol if source.name(name).kind == NameKind::Undefined => undefined(document, name),
        Code::UnusedToken => {
            vec![vec![Candidate::new(format!("Remove the token `{text}`"), Operation::RemoveToken(name))]]
        }
        Code::Unreachable => remove_rule(format!("Remove the rule `{text}`")),
        Code::Nonproductive => remove_rule(format!("Remove `{text}` and the alternatives that need it")),
        _ => Vec::new(),
    }
}

pub fn fixes(search: &Search<'_>, diagnostic: &Diagnostic, fixes: &mut Vec<Fix>) -> Result<(), Stop> {
    for attempts in candidates(search.document, diagnostic) {
        for candidate in attempts {
            let Some(mut trial) = search.attempt(None, &candidate, Family::Ll)? else { continue };
            search.lower_expectation(&mut trial)?;
            if is_gone(search, &trial, diagnostic)
                && search.is_no_worse(&trial)?
                && !has_new_conflict(search, &trial, diagnostic)?
            {
                fixes.push(search.fix(trial, FixKind::Safe, 0, None));
                break;
            }
        }
    }
    Ok(())
}

fn is_gone(search: &Search<'_>, trial: &Trial, diagnostic: &Diagnostic) -> bool {
    // These findings are marked on the name or the alternative that they are about.
    let subject = search.document.source.slice(diagnostic.span);
    let count = |document: &Document, all: &[Diagnostic]| {
        all.iter().filter(|it| it.code == diagnostic.code && document.source.slice(it.span) == subject).count()
    };
    count(&trial.document, &diagnostics::without_automaton(&trial.document))
        < count(search.document, search.diagnostics)
}

/// An undefined name takes part in conflicts as a token, and they are known by it; so there, only their number counts.
fn has_new_conflict(search: &Search<'_>, trial: &Trial, diagnostic: &Diagnostic) -> Result<bool, Stop> {
    let method = search.document.lr_method();
    let tables = analysed(search, search.document, method)?.zip(analysed(search, &trial.document, method)?);
    Ok(tables.filter(|_| diagnostic.code != Code::UndefinedSymbol).is_some_and(|((old, before), (new, after))| {
        KnownConflicts::new(old.grammar(), &before.groups, None)
            .first_unknown(new.grammar(), &after.groups, &trial.ancestors)
            .is_some()
    }))
}
