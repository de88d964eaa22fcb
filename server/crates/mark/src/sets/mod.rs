//! Marks nullable, FIRST, FOLLOW and the tokens that select a production.

mod beliefs;
mod hints;

use std::collections::BTreeSet;

use gramlens_analysis::TokenSet;
use gramlens_grammar::{Grammar, Production, Symbol, SymbolKind};
use gramlens_ide::words;

pub use self::beliefs::{Beliefs, Set};
use crate::answer::{SetKind, WrittenSet};
use crate::lexicon::{Lexicon, Members, split_arrow};
use crate::marking::{Finding, Marker, Unmarked};

#[derive(Clone, Debug, PartialEq, Eq)]
enum Subject {
    First(Vec<Symbol>),
    Follow(Symbol),
    Predict(Production),
    Nullable(Symbol),
}

struct Claim {
    subject: Subject,
    /// Of what is nullable, ε.
    members: Members,
    line: usize,
}

impl Subject {
    fn name(&self, grammar: &Grammar) -> String {
        match self {
            Self::First(symbols) => format!("FIRST({})", words::symbols(grammar, symbols)),
            Self::Follow(rule) => format!("FOLLOW({})", grammar.name(*rule)),
            Self::Predict(production) => format!("PREDICT({})", words::production(grammar, *production)),
            Self::Nullable(rule) => format!("NULLABLE({})", grammar.name(*rule)),
        }
    }

    fn right(&self, lexicon: &Lexicon<'_>) -> BTreeSet<Option<Symbol>> {
        let sets = lexicon.facts.sets();
        let (tokens, is_nullable) = match self {
            Self::First(symbols) => (sets.first_of(symbols), sets.are_nullable(symbols)),
            Self::Follow(rule) => (sets.follow(*rule).to_set(), false),
            Self::Predict(production) => (lexicon.facts.ll_table().predict(*production).to_set(), false),
            Self::Nullable(rule) => (TokenSet::new(lexicon.grammar), sets.is_nullable(*rule)),
        };
        words::shown_tokens(lexicon.grammar, tokens.tokens()).map(Some).chain(is_nullable.then_some(None)).collect()
    }
}

fn subject(lexicon: &Lexicon<'_>, kind: SetKind, of: &str, line: usize) -> Result<Subject, Unmarked> {
    let unknown =
        |what: &str, text: &str| Unmarked::at(line, format!("`{}` is not a {what} of the grammar", text.trim()));
    let production = || lexicon.production(of).ok_or_else(|| unknown("production", of));
    let rule = || {
        lexicon
            .nonterminal(of)
            .or_else(|| lexicon.production(of).map(|it| lexicon.grammar.lhs(it)))
            .ok_or_else(|| unknown("nonterminal", of))
    };
    Ok(match kind {
        SetKind::First if split_arrow(of).is_some() && lexicon.symbols(of).is_err() => {
            Subject::First(lexicon.body(production()?).to_vec())
        }
        SetKind::First => Subject::First(lexicon.symbols(of).map_err(|word| unknown("symbol", word))?),
        SetKind::Follow => Subject::Follow(rule()?),
        SetKind::Predict => Subject::Predict(production()?),
        SetKind::Nullable => Subject::Nullable(rule()?),
    })
}

fn claims(lexicon: &Lexicon<'_>, written: &[WrittenSet]) -> Result<Vec<Claim>, Unmarked> {
    let (grammar, mut claims, mut aliases) = (lexicon.grammar, Vec::new(), Vec::new());
    let nullable = |rule, is_nullable: bool, line| {
        let members = Members { symbols: is_nullable.then_some(None).into_iter().collect(), unknown: Vec::new() };
        Claim { subject: Subject::Nullable(rule), members, line }
    };
    for WrittenSet { kind, of, value, .. } in written {
        let (line, lowered) = (value.line, value.text.trim().to_lowercase());
        if *kind == SetKind::Nullable && of.is_empty() {
            let members = lexicon.members(if lowered == "none" { "" } else { &value.text });
            members.unknown.first().map_or(Ok(()), |word| subject(lexicon, *kind, word, line).map(drop))?;
            let rules = grammar.nonterminals().filter(|&rule| grammar.kind(rule) == SymbolKind::Rule);
            claims.extend(rules.map(|rule| nullable(rule, members.symbols.contains(&Some(rule)), line)));
            continue;
        } else if *kind != SetKind::First && lexicon.symbol(of).is_some_and(|it| grammar.is_terminal(it)) {
            continue;
        }
        let other =
            [("first(", SetKind::First), ("follow(", SetKind::Follow)].into_iter().find(|it| lowered.starts_with(it.0));
        match (subject(lexicon, *kind, of, line)?, other) {
            (Subject::Nullable(rule), _) => {
                claims.push(nullable(rule, lowered.starts_with(['y', 't', '✓', '✔', '1']), line))
            }
            (own, Some((name, kind))) => {
                let unfinished = || {
                    Unmarked::at(
                        line,
                        "this set is not worked out\nhelp: end the line with its members, as in `= { (, id }`",
                    )
                };
                let of =
                    value.text.trim().get(name.len()..).and_then(|it| it.strip_suffix(')')).ok_or_else(unfinished)?;
                aliases.push((own, subject(lexicon, kind, of, line).map_err(|_| unfinished())?, line));
            }
            (subject, None) => claims.push(Claim { subject, members: lexicon.members(&value.text), line }),
        }
    }
    // `FOLLOW(E') = FOLLOW(E)` has the members that the answer gives the latter.
    for (subject, other, line) in aliases {
        let stated = claims.iter().find(|claim| claim.subject == other).map(|claim| claim.members.clone());
        let members = stated.unwrap_or_else(|| Members { symbols: other.right(lexicon), unknown: Vec::new() });
        claims.push(Claim { subject, members, line });
    }
    Ok(claims)
}

pub fn mark<'a>(marker: &mut Marker<'a>, written: &[WrittenSet]) -> Result<Beliefs<'a>, Unmarked> {
    let (lexicon, grammar) = (marker.ll, marker.ll.grammar);
    let claims = claims(lexicon, written)?;
    let is_first = |claim: &&Claim| matches!(claim.subject, Subject::First(_));
    // Some books keep ε out of FIRST, and list what is nullable.
    let omits_empty = written.iter().any(|set| set.kind == SetKind::Nullable && !set.is_as_ours)
        && !claims.iter().filter(is_first).any(|claim| claim.members.symbols.contains(&None));
    let mut beliefs = Beliefs::new(lexicon.facts);
    for Claim { subject, members, .. } in &claims {
        let (name, has_empty) = (subject.name(grammar), members.symbols.contains(&None));
        match *subject {
            Subject::First(ref symbols)
                if let [rule] = symbols[..]
                    && !grammar.is_terminal(rule) =>
            {
                beliefs.state(Set::First(rule), name.clone(), members);
                if !omits_empty {
                    beliefs.state_nullable(rule, name, has_empty);
                }
            }
            Subject::Follow(rule) => beliefs.state(Set::Follow(rule), name, members),
            Subject::Nullable(rule) => beliefs.state_nullable(rule, name, has_empty),
            Subject::First(_) | Subject::Predict(_) => {}
        }
    }
    for claim in &claims {
        let mut right = claim.subject.right(lexicon);
        right.retain(|member| member.is_some() || !(omits_empty && is_first(&claim)));
        if claim.members.symbols != right || !claim.members.unknown.is_empty() {
            marker.budget.spend(grammar.item_count())?;
            marker.findings.push(finding(lexicon, claim, &right, &beliefs));
        }
    }
    if !claims.is_empty() {
        let sets = claims.iter().filter(|claim| !matches!(claim.subject, Subject::Nullable(_))).count();
        marker.marked.push(if sets == 0 { "what is nullable".to_owned() } else { words::count(sets, "set") });
        marker.notes.extend(unanswered(grammar, &beliefs));
    }
    Ok(beliefs)
}

/// Where the answer has FIRST or FOLLOW of some rules, and not of all.
fn unanswered(grammar: &Grammar, beliefs: &Beliefs<'_>) -> Option<String> {
    let rules = || grammar.nonterminals().filter(|&rule| grammar.kind(rule) == SymbolKind::Rule);
    let kinds = [(Set::First as fn(Symbol) -> Set, "FIRST"), (Set::Follow, "FOLLOW")];
    let begun = kinds.into_iter().filter(|(set, _)| rules().any(|rule| beliefs.is_stated(set(rule))));
    let left = begun.flat_map(|(set, name)| {
        rules()
            .filter(move |&rule| !beliefs.is_stated(set(rule)))
            .map(move |rule| format!("{name}({})", grammar.name(rule)))
    });
    Some(words::list(left, "or", 8))
        .filter(|list| !list.is_empty())
        .map(|list| format!("the answer does not give {list}"))
}

fn finding(lexicon: &Lexicon<'_>, claim: &Claim, right: &BTreeSet<Option<Symbol>>, beliefs: &Beliefs<'_>) -> Finding {
    let (grammar, Claim { subject, members, line }) = (lexicon.grammar, claim);
    let name = subject.name(grammar);
    let extra: Vec<Option<Symbol>> = members.symbols.difference(right).copied().collect();
    let missing: Vec<Option<Symbol>> = right.difference(&members.symbols).copied().collect();
    let shown =
        |member: &Option<Symbol>| member.map_or(words::EMPTY.to_owned(), |symbol| words::quoted(grammar, symbol));
    let surplus =
        words::list(extra.iter().map(shown).chain(members.unknown.iter().map(|word| format!("`{word}`"))), "or", 6);
    let lack = if missing.len() == 1 { "a member".to_owned() } else { words::count(missing.len(), "member") };
    let fault = match subject {
        Subject::Nullable(rule) => format!("whether {} is nullable is answered wrongly", words::quoted(grammar, *rule)),
        _ if surplus.is_empty() => format!("{name} lacks {lack}"),
        _ if missing.is_empty() => format!("{name} must not hold {surplus}"),
        _ => format!("{name} must not hold {surplus}, and it lacks {lack}"),
    };
    let wrong = || extra.iter().map(|&member| (member, false)).chain(missing.iter().map(|&member| (member, true)));
    let cause_of = |(member, is_missing): (Option<Symbol>, bool)| {
        beliefs.cause_in(subject, member, is_missing).filter(|cause| *cause != name)
    };
    let own = wrong().find(|&it| cause_of(it).is_none());
    let hint = match (members.unknown.first(), own.or(wrong().next())) {
        (None, Some((member, is_missing))) => hints::hint(lexicon, subject, member, is_missing),
        (word, _) => format!("`{}` is not a symbol of the grammar", word.map_or("", |it| it)),
    };
    let tokens = TokenSet::of(grammar, right.iter().flatten().copied());
    let answer = match subject {
        Subject::Nullable(rule) => {
            format!("{} is {}nullable", words::quoted(grammar, *rule), if right.is_empty() { "not " } else { "" })
        }
        _ => format!("{name} = {}", words::token_set(grammar, tokens.tokens(), right.contains(&None), usize::MAX)),
    };
    let cause = wrong().next().filter(|_| own.is_none() && members.unknown.is_empty()).and_then(cause_of);
    Finding { line: *line, subject: name, fault, hint, answer, cause }
}
