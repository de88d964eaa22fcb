//! Marks a derivation, each step from the answer's own form before it.

use std::collections::BTreeSet;

use gramlens_analysis::parse::earley;
use gramlens_grammar::{Symbol, SymbolKind};
use gramlens_ide::words;
use rustc_hash::FxHashMap;

use crate::answer::{Side, WrittenDerivation};
use crate::lexicon::Lexicon;
use crate::marking::{Finding, Marker, Unmarked};

/// The symbols of a form, without the remark after it. The error is a word that is no symbol.
fn form<'t>(lexicon: &Lexicon<'_>, text: &'t str) -> Result<Vec<Symbol>, &'t str> {
    let text = text.trim();
    let (symbols, rest) = lexicon.leading(text);
    let read = &text[..text.len() - rest.len()];
    let is_remark = |at: usize| {
        text[at..].contains(['→', '>', '='])
            || text[at..]
                .trim_matches(['(', ')', '[', ']', ' '])
                .split(' ')
                .next_back()
                .is_some_and(|it| it.parse::<u32>().is_ok())
    };
    let cut = read.find("  ").or(read.find('\t')).or(read.rfind(" (").filter(|&at| is_remark(at)));
    match (rest, cut) {
        ("" | "." | ",", _) => Ok(symbols),
        (_, Some(at)) => lexicon.symbols(&text[..at]),
        _ if rest.starts_with(['(', '[', '#'])
            || ["by ", "using ", "rule "].iter().any(|word| rest.starts_with(word)) =>
        {
            Ok(symbols)
        }
        _ => lexicon.symbols(text),
    }
}

/// Matches a string against right sides in which the groups, options and repetitions of EBNF are written out.
struct Expansion<'a> {
    lexicon: &'a Lexicon<'a>,
    string: &'a [Symbol],
    ends: FxHashMap<(Symbol, usize), BTreeSet<usize>>,
}

impl Expansion<'_> {
    /// Where a right side of the rule can end, if it begins at `start`.
    fn of_rule(&mut self, rule: Symbol, start: usize) -> BTreeSet<usize> {
        if let Some(known) = self.ends.get(&(rule, start)) {
            return known.clone();
        }
        self.ends.insert((rule, start), BTreeSet::new());
        let (grammar, mut all) = (self.lexicon.grammar, BTreeSet::new());
        for &production in grammar.productions_of(rule) {
            let mut places = BTreeSet::from([start]);
            for &symbol in grammar.rhs(production) {
                let is_optional = grammar.kind(symbol) == SymbolKind::MidRule || symbol == Symbol::END;
                let mut next: BTreeSet<usize> =
                    places.iter().filter(|&&at| self.string.get(at) == Some(&symbol)).map(|at| at + 1).collect();
                for &at in &places {
                    next.extend(if grammar.kind(symbol) == SymbolKind::Helper {
                        self.of_rule(symbol, at)
                    } else {
                        is_optional.then_some(at).into_iter().collect()
                    });
                }
                places = next;
            }
            all.append(&mut places);
        }
        self.ends.insert((rule, start), all.clone());
        all
    }
}

/// A longer replacement is no right side, which also bounds the depth of [`Expansion`].
const LONGEST_REPLACEMENT: usize = 400;

/// The places at which `after` is `before` with one nonterminal replaced, each with whether a production does that.
fn replacements<'s>(lexicon: &Lexicon<'_>, before: &[Symbol], after: &'s [Symbol]) -> Vec<(usize, &'s [Symbol], bool)> {
    let common =
        |pairs: &mut dyn Iterator<Item = (&Symbol, &Symbol)>| pairs.take_while(|(one, other)| one == other).count();
    let (prefix, suffix) =
        (common(&mut before.iter().zip(after)), common(&mut before.iter().rev().zip(after.iter().rev())));
    let places = (before.len().saturating_sub(suffix + 1)..before.len().min(prefix + 1))
        .filter(|&at| !lexicon.grammar.is_terminal(before[at]));
    let replacement = |at: usize| {
        let string = after.get(at..(after.len() + at + 1).checked_sub(before.len())?)?;
        let mut expansion = Expansion { lexicon, string, ends: FxHashMap::default() };
        Some((
            at,
            string,
            string.len() <= LONGEST_REPLACEMENT && expansion.of_rule(before[at], 0).contains(&string.len()),
        ))
    };
    places.filter_map(replacement).collect()
}

/// A rule that the generator inlines may be a step of its own, or not.
pub fn mark(marker: &mut Marker<'_>, written: &WrittenDerivation, input: Option<&str>) -> Result<(), Unmarked> {
    let attempt = |lexicon| {
        let mut own = Marker::new(marker.document, marker.exercise, [marker.ll, marker.lr], marker.budget);
        mark_in(&mut own, lexicon, written, input).map(|()| own)
    };
    let mut best = attempt(marker.ll)?;
    if !best.findings.is_empty() && marker.ll.grammar != marker.lr.grammar {
        best = attempt(marker.lr).ok().filter(|other| other.findings.is_empty()).unwrap_or(best);
    }
    marker.findings.append(&mut best.findings);
    marker.marked.append(&mut best.marked);
    marker.notes.append(&mut best.notes);
    Ok(())
}

fn mark_in(
    marker: &mut Marker<'_>,
    lexicon: &Lexicon<'_>,
    written: &WrittenDerivation,
    input: Option<&str>,
) -> Result<(), Unmarked> {
    let grammar = lexicon.grammar;
    let is_rule = |symbol: &Symbol| !grammar.is_terminal(*symbol);
    let (mut previous, mut last_mistake): (Option<Vec<Symbol>>, Option<String>) = (None, None);
    let mut sides = [true, true];
    for (step, current) in written.forms.iter().enumerate() {
        let (subject, symbols) = (format!("step {step}"), form(lexicon, &current.text.text));
        marker.budget.spend(current.text.text.len())?;
        let mut answer = String::new();
        let fault = match (&previous, &symbols) {
            (_, Err(word)) => {
                Some((format!("{subject} holds `{word}`, which is not a symbol of the grammar"), String::new()))
            }
            (_, Ok(symbols)) if step == 0 => {
                let is_start = matches!(symbols[..], [only] if grammar.starts().contains(&only) || grammar.kind(only) == SymbolKind::Augmentation);
                answer = format!("it begins with {}", words::quoted(grammar, grammar.starts()[0]));
                (!is_start).then(|| {
                    (
                        "the derivation does not begin with the start symbol".to_owned(),
                        "the start symbol alone is the first sentential form".to_owned(),
                    )
                })
            }
            (None, _) => None,
            (Some(_), Ok(symbols)) if current.skips_steps => {
                marker.notes.push("after `⇒*`, it is only checked that the start symbol derives the form".to_owned());
                let is_derived = earley::accepts(lexicon.facts, 0, symbols, marker.budget)?;
                (!is_derived).then(|| {
                    (
                        format!("{subject} is no sentential form of the grammar"),
                        "write the steps out one by one".to_owned(),
                    )
                })
            }
            (Some(before), Ok(after)) => {
                let all = replacements(lexicon, before, after);
                let outermost = [before.iter().position(is_rule), before.iter().rposition(is_rule)];
                let is_at =
                    |place: Option<usize>| all.iter().any(|&(at, _, is_production)| is_production && Some(at) == place);
                sides = [0, 1].map(|side| sides[side] && (is_at(outermost[side]) || all.iter().all(|it| !it.2)));
                let due = written
                    .side
                    .and_then(|side| outermost[side as usize])
                    .or(all.first().map(|it| it.0))
                    .map(|at| before[at]);
                let productions = due
                    .iter()
                    .flat_map(|&rule| grammar.productions_of(rule))
                    .map(|&it| format!("`{}`", words::production(grammar, it)));
                answer = due
                    .map(|_| format!("the step must apply {}", words::list(productions, "or", 12)))
                    .unwrap_or_default();
                let named = lexicon.production(&current.by).map(|it| (grammar.lhs(it), grammar.rhs(it)));
                match (all.iter().find(|it| it.2), all.first(), written.side) {
                    (Some(_), _, Some(side)) if !is_at(outermost[side as usize]) => {
                        let word = if side == Side::Left { "leftmost" } else { "rightmost" };
                        Some((
                            format!("{subject} does not replace the {word} nonterminal"),
                            format!("a {word} derivation always replaces that one first"),
                        ))
                    }
                    (Some(_), ..)
                        if marker.document.is_flat()
                            && named.is_some_and(|named| {
                                all.iter().all(|&(at, string, _)| named != (before[at], string))
                            }) =>
                    {
                        Some((format!("{subject} does not apply the production that stands beside it"), String::new()))
                    }
                    (Some(_), ..) => None,
                    (None, Some(&(at, string, _)), _) => Some((
                        format!(
                            "{subject} replaces {} by `{}`, which is not one of its alternatives",
                            words::quoted(grammar, before[at]),
                            words::symbols(grammar, string)
                        ),
                        "a step applies one production, so write out any steps in between".to_owned(),
                    )),
                    (None, None, _) => Some((
                        format!("{subject} is not the form before it with one nonterminal replaced"),
                        "a step replaces one nonterminal, and copies all other symbols".to_owned(),
                    )),
                }
            }
        };
        let cause = std::mem::replace(&mut last_mistake, fault.as_ref().map(|_| subject.clone()));
        marker.findings.extend(fault.map(|(fault, hint)| Finding {
            line: current.text.line,
            subject,
            fault,
            hint,
            answer,
            cause,
        }));
        previous = symbols.ok();
    }
    let (line, wanted) = (written.forms[written.forms.len() - 1].text.line, marker.exercise.input.as_deref().or(input));
    match (previous, wanted.map(|text| (text, lexicon.symbols(text)))) {
        (_, Some((_, Err(word)))) => {
            return Err(Unmarked {
                line: None,
                message: format!("the input holds `{word}`, which is not a symbol of the grammar"),
            });
        }
        (Some(last), Some((text, Ok(symbols)))) if last != symbols => {
            let (subject, fault) =
                ("the last step".to_owned(), format!("the derivation does not end in `{}`", text.trim()));
            marker.findings.push(Finding { line, subject, fault, cause: last_mistake, ..Finding::default() });
        }
        (Some(last), None) if last.iter().any(is_rule) => {
            marker.notes.push(format!("the derivation ends on line {line} in a form that still has a nonterminal"))
        }
        _ => {}
    }
    marker.marked.push(
        match (written.side, sides) {
            (Some(Side::Left), _) | (None, [true, _]) => "a leftmost derivation",
            (Some(Side::Right), _) | (None, [_, true]) => "a rightmost derivation",
            (None, _) => "a derivation that is neither leftmost nor rightmost",
        }
        .to_owned(),
    );
    Ok(())
}
