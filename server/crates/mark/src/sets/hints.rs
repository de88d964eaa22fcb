//! The rule that was misapplied, for one wrong member. No hint names a member that is missing.

use gramlens_grammar::{Item, Symbol};
use gramlens_ide::words;

use super::Subject;
use crate::lexicon::Lexicon;

pub fn hint(lexicon: &Lexicon<'_>, subject: &Subject, member: Option<Symbol>, is_missing: bool) -> String {
    let (grammar, sets) = (lexicon.grammar, lexicon.facts.sets());
    let Some(token) = member else {
        return match subject {
            Subject::Follow(_) | Subject::Predict(_) => {
                "this set holds only tokens of the input, and the empty string is none"
            }
            _ if is_missing => "see whether an alternative is empty, or is made only of symbols that can be empty",
            _ => "a string can be empty only if every one of its symbols can",
        }
        .to_owned();
    };
    if !grammar.is_terminal(token) {
        return "this set holds only terminals, so put in the terminals that a nonterminal can begin with".to_owned();
    } else if is_missing && grammar.name(token) == "," {
        return "if a comma is meant as a member, put it in quotes; otherwise go through the productions again"
            .to_owned();
    }
    match *subject {
        Subject::First(ref symbols) if is_missing => match symbols[..] {
            [rule] if !grammar.is_terminal(rule) => {
                let bodies = grammar.productions_of(rule).iter().map(|&production| grammar.rhs(production));
                let place = format!("an alternative of {}", words::quoted(grammar, rule));
                bodies.filter_map(|body| beginning(lexicon, body, token, Some(rule), &place)).next()
            }
            _ => beginning(lexicon, symbols, token, None, "the string"),
        }
        .unwrap_or_default(),
        Subject::First(ref symbols) => match symbols[..] {
            [rule] if !grammar.is_terminal(rule) && sets.is_nullable(rule) && sets.follow(rule).contains(token) => {
                "FIRST takes nothing from FOLLOW, also where the nonterminal can be empty"
            }
            _ => "FIRST holds only what can come first, so stop at the first symbol that cannot be empty",
        }
        .to_owned(),
        Subject::Follow(rule) if is_missing => missing_follower(lexicon, rule, token),
        Subject::Follow(rule) => extra_follower(lexicon, rule, token),
        Subject::Predict(_) | Subject::Nullable(_) => {
            "a production is chosen on FIRST of its right side and, only if that can be empty, on FOLLOW of its left side".to_owned()
        }
    }
}

/// How a string comes to begin with the token, but not by way of `own`.
fn beginning(
    lexicon: &Lexicon<'_>,
    symbols: &[Symbol],
    token: Symbol,
    own: Option<Symbol>,
    place: &str,
) -> Option<String> {
    let (grammar, sets) = (lexicon.grammar, lexicon.facts.sets());
    let at =
        sets.leading(symbols).iter().position(|&symbol| Some(symbol) != own && sets.first(symbol).contains(token))?;
    Some(match at {
        0 if grammar.is_terminal(symbols[0]) => format!("{place} begins with a terminal, which belongs in the set"),
        0 => format!(
            "{place} begins with {}, so the set takes in all terminals of FIRST({})",
            words::quoted(grammar, symbols[0]),
            grammar.name(symbols[0])
        ),
        _ => format!(
            "{place} begins with `{}`, which can be empty, so what stands after that counts too",
            words::symbols(grammar, &symbols[..at])
        ),
    })
}

fn missing_follower(lexicon: &Lexicon<'_>, rule: Symbol, token: Symbol) -> String {
    let (grammar, sets, name) = (lexicon.grammar, lexicon.facts.sets(), words::quoted(lexicon.grammar, rule));
    let reason = |&item: &Item| {
        let (head, rest) = (grammar.head_of(item), grammar.after_dot(item.advanced()));
        let (owner, next) =
            (words::quoted(grammar, head), rest.first().map(|&next| words::quoted(grammar, next)).unwrap_or_default());
        match sets.leading(rest).iter().position(|&symbol| sets.first(symbol).contains(token)) {
            _ if !grammar.is_live(head) => None,
            Some(_) if token == Symbol::END && grammar.starts().contains(&rule) => {
                Some(format!("{name} is the start symbol, so think of what comes after a whole input"))
            }
            Some(0) if grammar.is_terminal(rest[0]) => {
                Some(format!("look at what stands right after {name} in the productions of {owner}"))
            }
            Some(0) => Some(format!(
                "{next} stands after {name} in a production of {owner}, so what can begin {next} follows {name}"
            )),
            Some(_) => Some(format!(
                "{next} can be empty, so look past it in the production of {owner} where it stands after {name}"
            )),
            None if head == rule || !sets.are_nullable(rest) || !sets.follow(head).contains(token) => None,
            None if rest.is_empty() => {
                Some(format!("{name} ends a production of {owner}, so all that follows {owner} follows {name}"))
            }
            None => Some(format!(
                "all that stands after {name} in a production of {owner} can be empty, so all that follows {owner} follows {name}"
            )),
        }
    };
    lexicon.facts.occurrences()[rule.index()]
        .iter()
        .find_map(reason)
        .unwrap_or_else(|| "think of what comes after a whole input".to_owned())
}

fn extra_follower(lexicon: &Lexicon<'_>, rule: Symbol, token: Symbol) -> String {
    let (grammar, sets, name) = (lexicon.grammar, lexicon.facts.sets(), words::quoted(lexicon.grammar, rule));
    let follows = |symbol: Symbol| !grammar.is_terminal(symbol) && sets.follow(symbol).contains(token);
    let owner =
        lexicon.facts.occurrences()[rule.index()].iter().map(|&item| grammar.head_of(item)).find(|&head| follows(head));
    let last = grammar
        .productions_of(rule)
        .iter()
        .filter_map(|&production| grammar.rhs(production).last().copied())
        .find(|&last| follows(last));
    match (owner.map(|it| words::quoted(grammar, it)), last.map(|it| words::quoted(grammar, it))) {
        (Some(owner), _) => {
            format!("what follows {owner} follows {name} only where {name} can end a production of {owner}")
        }
        _ if sets.first(rule).contains(token) => {
            format!("FOLLOW holds what can come after {name}, and not what can begin it")
        }
        (_, Some(last)) => {
            format!("what follows {name} also follows {last}, which ends it, but not the other way round")
        }
        _ => format!("find {name} on the right sides, and take only what can stand directly after it"),
    }
}
