//! The fixes of undefined and unused names, and of alternatives that are written twice.

use gramlens_analysis::Stop;
use gramlens_grammar::source::{NameId, NameKind};
use gramlens_grammar::{Code, Family};
use gramlens_rewrite::repair::names;
use gramlens_rewrite::transform::Transform;
use gramlens_rewrite::{Editor, RewriteResult};

use super::candidate::{Attempts, Candidate};
use super::check::Census;
use super::lr::analysed;
use super::search::{Fix, Search, Standing, Trial};
use crate::{Diagnostic, Document, diagnostics, words};

fn infallible(change: impl Fn(&mut Editor<'_>)) -> impl Fn(&mut Editor<'_>) -> RewriteResult {
    move |editor| {
        change(editor);
        Ok(())
    }
}

fn undefined(document: &Document, name: NameId) -> Vec<Attempts<'static>> {
    let source = &document.source;
    let text = &source.name(name).text;
    let near =
        words::nearest_name(source, text).and_then(|near| source.name_ids().find(|&id| *source.name(id).text == *near));
    let correct = near.map(|near| {
        let title = format!("Change `{text}` to `{}`", source.name(near).text);
        Candidate::new(title, infallible(move |editor| names::correct(editor, name, near)))
    });
    let token = Candidate::new(
        format!("Declare `{text}` as a token"),
        infallible(move |editor| names::declare_token(editor, name)),
    );
    let rule = |is_empty| {
        Candidate::new(format!("Add a rule for `{text}`"), move |editor| names::add_rule(editor, name, is_empty))
    };
    let (correct, token, rule) = (Vec::from_iter(correct), vec![token], vec![rule(true), rule(false)]);
    // Tokens are written in capitals.
    if text.chars().any(char::is_lowercase) { vec![correct, rule, token] } else { vec![correct, token, rule] }
}

fn candidates(document: &Document, diagnostic: &Diagnostic) -> Vec<Attempts<'static>> {
    let (source, view) = (&document.source, document.view(Family::Ll));
    if diagnostic.code == Code::DuplicateAlternative {
        let duplicate = view.grammar().productions().find(|&it| view.origins.production(it).span == diagnostic.span);
        let remove = |production| {
            Candidate::new("Remove the duplicate alternative", move |editor| {
                names::remove_alternative(editor, production)
            })
        };
        return vec![duplicate.map(remove).into_iter().collect()];
    }
    let Some(name) = source.mention_at(diagnostic.span.start as usize).map(|mention| mention.name) else {
        return Vec::new();
    };
    let text = &source.name(name).text;
    let remove_rule =
        |title: String| vec![vec![Candidate::new(title, move |editor| Transform::Useless.apply(editor, Some(name)))]];
    match diagnostic.code {
        Code::UndefinedSymbol if source.name(name).kind == NameKind::Undefined => undefined(document, name),
        Code::UnusedToken => vec![vec![Candidate::new(
            format!("Remove the token `{text}`"),
            infallible(move |editor| names::remove_token(editor, name)),
        )]],
        Code::Unreachable => remove_rule(format!("Remove the rule `{text}`")),
        Code::Nonproductive => remove_rule(format!("Remove `{text}` and the alternatives that need it")),
        _ => Vec::new(),
    }
}

pub fn fixes(search: &Search<'_>, diagnostic: &Diagnostic) -> Result<Vec<Fix>, Stop> {
    let mut fixes = Vec::new();
    for attempts in candidates(search.document, diagnostic) {
        for candidate in attempts {
            let Some(mut trial) = search.attempt(None, &candidate, Family::Ll)? else { continue };
            search.lower_expectation(&mut trial)?;
            if is_gone(search, &trial, diagnostic)
                && search.is_no_worse(&trial)?
                && !has_new_conflict(search, &trial, diagnostic)?
            {
                fixes.push(search.fix(trial, Standing::Cure, 0, None));
                break;
            }
        }
    }
    Ok(fixes)
}

fn is_gone(search: &Search<'_>, trial: &Trial, diagnostic: &Diagnostic) -> bool {
    let count = |all: &[Diagnostic]| {
        all.iter().filter(|it| it.code == diagnostic.code && it.title() == diagnostic.title()).count()
    };
    count(&diagnostics::without_automaton(&trial.document)) < count(search.diagnostics)
}

/// An undefined name takes part in conflicts as a token, and they are known by it; so there, only their number counts.
fn has_new_conflict(search: &Search<'_>, trial: &Trial, diagnostic: &Diagnostic) -> Result<bool, Stop> {
    let method = search.document.lr_method();
    let tables = analysed(search, search.document, method)?.zip(analysed(search, &trial.document, method)?);
    Ok(tables.filter(|_| diagnostic.code != Code::UndefinedSymbol).is_some_and(|((old, before), (new, after))| {
        Census::new(old.grammar(), &before, None).first_unknown(new.grammar(), &after, &trial.ancestors).is_some()
    }))
}
