//! From tokens to a text that the lexer reads as those tokens.

use std::collections::VecDeque;

use gramlens_analysis::effort::EXAMPLE_STEPS;
use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::source::NameId;
use rustc_hash::FxHashSet;

use crate::automata::{Matcher, Steps, Witness};
use crate::guesses::Origin;
use crate::scan::{Lexeme, Scanned};
use crate::scanner::Scanner;

const MOST_EXAMPLES: usize = 4;
/// Of the ways into a mode that are tried.
const MOST_PREFIXES: usize = 200;
/// A longer sentence is only tried with the same gap between all its tokens.
const MOST_FITTED: usize = 300;
const GAPS: [&str; 3] = [" ", "", "\n"];

impl Scanner {
    /// Texts that were seen to be read as a token, in some mode, from the best.
    pub fn examples(&self, token: NameId) -> &[String] {
        let all = self.examples.get_or_init(|| {
            let mut examples = vec![Vec::new(); self.given_texts.len()];
            // What is found before the steps run out is still right.
            let _ = self.explore(&mut examples, &Budget::unlimited().share(EXAMPLE_STEPS));
            examples.into_iter().map(|all| all.into_iter().map(|(_, text)| text).collect()).collect()
        });
        match self.origin(token) {
            Origin::Filtered(base) => &all[base.index()],
            _ => &all[token.index()],
        }
    }

    /// Tries a text of each rule, after a text that leads into the rule's mode. An example is marked if the token is
    /// not its likeliest.
    fn explore(&self, examples: &mut [Vec<(bool, String)>], budget: &Budget) -> Result<(), Stop> {
        let texts_of = |matcher: &Matcher, mode: usize, rules| {
            let witness = |&rule: &usize| match matcher.witness_in(mode, rule, rules, &mut Steps::new(budget)) {
                Ok(Witness::Wins(text)) => Some(text),
                _ => None,
            };
            Vec::from_iter(matcher.by_mode[mode].iter().filter_map(witness))
        };
        let spelled = self.spells.iter().flat_map(|spells| texts_of(&spells.matcher, 0, &[]));
        let given = Vec::from_iter(spelled.chain(self.given_texts.iter().flatten().map(|text| text.to_string())));
        let (mut pending, mut seen) = (VecDeque::from([(String::new(), 0)]), FxHashSet::default());
        while let Some((prefix, mode)) = pending.pop_front() {
            let own = texts_of(&self.matcher, mode, &self.lexer.rules);
            let first = given.iter().filter(|_| prefix.is_empty());
            for (is_given, tail) in first.map(|it| (true, it)).chain(own.iter().map(|it| (false, it))) {
                let text = format!("{prefix}{tail}");
                let scanned = self.scan(&text, budget)?;
                for lexeme in scanned.lexemes.iter().filter(|lexeme| lexeme.span.end as usize >= prefix.len()) {
                    let found = &text[lexeme.span.range()];
                    for token in lexeme.choices.iter().flatten() {
                        // A text that is given for one token is no good example of another.
                        let is_own = self.given_texts[token.index()].as_deref() == Some(found)
                            || *self.origin(*token) == Origin::Spelled;
                        let known = &mut examples[token.index()];
                        if (!is_given || is_own && found == text) && !known.iter().any(|it| it.1 == found) {
                            known.push((lexeme.choices[0] != Some(*token), found.to_owned()));
                        }
                    }
                }
                if scanned.mode != 0
                    && scanned.mode != mode
                    && seen.len() < MOST_PREFIXES
                    && seen.insert((mode, scanned.mode))
                {
                    pending.push_back((text, scanned.mode));
                }
            }
            for (known, given) in examples.iter_mut().zip(&self.given_texts).filter(|(known, _)| known.len() > 1) {
                known.sort_by_key(|(is_unlikely, text)| {
                    let is_plain = text.chars().all(|it| it.is_ascii_graphic());
                    (given.as_deref() != Some(text), *is_unlikely, !is_plain, text.len(), text != "a")
                });
                known.truncate(MOST_EXAMPLES);
            }
        }
        Ok(())
    }

    /// A text that can be read as these tokens, and whether it can be read as no others. `None` if none is found.
    pub fn spell(&self, tokens: &[NameId], budget: &Budget) -> Result<Option<(String, bool)>, Stop> {
        let firsts = tokens.iter().map(|&token| self.examples(token).first().map(String::as_str));
        let Some(firsts) = firsts.collect::<Option<Vec<&str>>>() else { return Ok(None) };
        let fitted = if tokens.len() <= MOST_FITTED { self.fitted(tokens, budget)? } else { None };
        for text in fitted.into_iter().chain(GAPS.map(|gap| firsts.join(gap))) {
            let scanned = self.scan(&text, budget)?;
            if begins_with(&scanned, tokens) && scanned.remarks.error.is_none() {
                let is_certain = scanned.lexemes.iter().all(|lexeme| lexeme.choices.iter().flatten().count() == 1);
                return Ok(Some((text, is_certain)));
            }
        }
        Ok(None)
    }

    /// Adds one token after another, each with the first gap and example after which all are read back.
    fn fitted(&self, tokens: &[NameId], budget: &Budget) -> Result<Option<String>, Stop> {
        let mut text = String::new();
        'tokens: for (index, &token) in tokens.iter().enumerate() {
            for (example, gap) in self.examples(token).iter().flat_map(|example| GAPS.map(|gap| (example, gap))) {
                let is_apart = text.is_empty() || text.ends_with('\n') || example.trim().is_empty();
                let longer = format!("{text}{}{example}", if is_apart && gap == " " { "" } else { gap });
                let scanned = self.scan(&longer, budget)?;
                let is_exact = |it: &Lexeme| longer[it.span.range()] == **example;
                if begins_with(&scanned, &tokens[..=index]) && is_exact(&scanned.lexemes[index]) {
                    text = longer;
                    continue 'tokens;
                }
            }
            return Ok(None);
        }
        Ok(Some(text))
    }
}

/// Only tokens that may be skipped come after them.
fn begins_with(scanned: &Scanned, tokens: &[NameId]) -> bool {
    let mut wanted = tokens.iter().map(|&token| Some(token)).chain(std::iter::repeat(None));
    scanned.remarks.skipped.is_none()
        && scanned.lexemes.len() >= tokens.len()
        && scanned.lexemes.iter().all(|lexeme| wanted.next().is_some_and(|token| lexeme.choices.contains(&token)))
}
