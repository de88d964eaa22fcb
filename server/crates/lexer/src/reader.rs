//! Reads an input as source text where the grammar has a lexer, and as the names of tokens where it is that.

use std::cell::OnceCell;
use std::ops::Range;

use gramlens_analysis::lr::LrTable;
use gramlens_analysis::parse::{RUN_STEPS, earley};
use gramlens_analysis::{Budget, Facts, Stop};
use gramlens_grammar::source::{NameId, TokenForm};
use gramlens_grammar::{Origins, Source, Symbol};

use crate::choice::{self, Options};
use crate::fallback::Fallbacks;
use crate::input::{Typed, TypedToken};
use crate::remarks::LexicalError;
use crate::scan::{Lexeme, Scanned};
use crate::{Scanner, Vocabulary};

/// So much of a text is looked at to tell whether it may be the names of tokens.
const HEAD_BYTES: usize = 2_000;

pub struct Reader<'a> {
    pub(crate) source: &'a Source,
    pub(crate) origins: &'a Origins,
    pub(crate) facts: &'a Facts,
    scanner: Option<&'a Scanner>,
    /// That of a deterministic parser, which chooses where a text may be several tokens.
    table: Option<&'a LrTable>,
    vocabulary: OnceCell<Vocabulary>,
}

impl<'a> Reader<'a> {
    pub fn new(
        source: &'a Source,
        origins: &'a Origins,
        facts: &'a Facts,
        scanner: Option<&'a Scanner>,
        table: Option<&'a LrTable>,
    ) -> Self {
        Self { source, origins, facts, scanner, table, vocabulary: OnceCell::new() }
    }

    pub fn vocabulary(&self) -> &Vocabulary {
        self.vocabulary.get_or_init(|| Vocabulary::new(self.source, self.origins, self.facts))
    }

    /// A text that is wholly names of tokens, and no sentence, is source text if it is a sentence as that. With
    /// `keeps_names` it is not.
    pub fn read<'t>(&self, text: &'t str, entry: usize, keeps_names: bool, budget: &Budget) -> Result<Typed<'t>, Stop> {
        let by_names = || self.vocabulary().read(text, self.facts, entry, budget);
        let Some(scanner) = self.scanner else { return by_names() };
        let lexed = self.typed(text, scanner.scan(text, budget)?, entry, budget)?;
        let head = self.vocabulary().split(&text[..text.floor_char_boundary(HEAD_BYTES)]);
        let is_spelled_out = |it: &TypedToken| self.vocabulary().spellings.contains_key(&text[it.range.clone()]);
        // A dot is the name of a wildcard, and is hardly ever meant as that.
        let is_misread_name = |it: &TypedToken| {
            let lexed_there =
                lexed.tokens.get(lexed.tokens.partition_point(|other| other.range.start < it.range.start));
            text[it.range.clone()] == *self.facts.grammar.name(it.symbol)
                && text[it.range.clone()] != *"."
                && lexed_there.is_none_or(|other| (other.symbol, &other.range) != (it.symbol, &it.range))
        };
        let is_cut = |unknown: &Range<usize>| text.len() > HEAD_BYTES && unknown.end + 64 > HEAD_BYTES;
        let (is_all_spelled, has_names) =
            (head.tokens.iter().all(is_spelled_out), head.tokens.iter().any(is_misread_name));
        // A space parts the names of tokens, also where the lexer has no rule for one.
        let stops_at_space = lexed.lexed.as_ref().and_then(|it| it.error.as_ref());
        let stops_at_space = matches!(stops_at_space, Some((LexicalError::NoRule, at)) if &text[at.clone()] == " ")
            && scanner.matcher.by_mode[0].iter().all(|&rule| !scanner.matcher.may_begin(rule, Some(b' ')))
            && scanner.lexer.patterns.modes.len() == 1;
        let may_be_names = is_all_spelled || has_names || stops_at_space;
        if !head.unknown.as_ref().is_none_or(is_cut) || !may_be_names || text.trim().is_empty() {
            return Ok(lexed);
        }
        let is_sentence = |typed: &Typed<'_>| {
            Ok::<_, Stop>(typed.unknown.is_none() && earley::accepts(self.facts, entry, &typed.symbols(), budget)?)
        };
        let named = by_names()?;
        let are_names = has_names && named.unknown.is_none() && named.tokens.iter().all(is_spelled_out);
        let takes_names = match lexed.unknown.is_none() && lexed.symbols() == named.symbols() {
            true => is_all_spelled && text.len() <= HEAD_BYTES && self.source.ordered_choice.is_none(),
            false if are_names => keeps_names || is_sentence(&named)? || !is_sentence(&lexed)?,
            false => is_sentence(&named)? && !is_sentence(&lexed)?,
        };
        Ok(if takes_names { named } else { lexed })
    }

    fn own_symbol(&self, name: NameId) -> Option<Symbol> {
        self.origins.symbol_of(name).filter(|&it| it != Symbol::END && self.facts.grammar.is_terminal(it))
    }

    /// A token of the lexer as one of the grammar: itself, or else a wildcard that takes it.
    pub fn symbol_of(&self, name: NameId) -> Option<Symbol> {
        let wildcards = self.source.ordered_choice.iter().flat_map(|choice| &choice.complements);
        self.own_symbol(name)
            .or_else(|| wildcards.filter(|it| !it.1.contains(&name)).find_map(|it| self.own_symbol(it.0)))
    }

    fn typed<'t>(&self, text: &'t str, scanned: Scanned, entry: usize, budget: &Budget) -> Result<Typed<'t>, Stop> {
        let Scanned { lexemes, mut remarks, .. } = scanned;
        RUN_STEPS.check(lexemes.len())?;
        let mut all = Vec::with_capacity(lexemes.len());
        let (own, symbol) = (|name| self.own_symbol(name), |name| self.symbol_of(name));
        for lexeme in &lexemes {
            let options = Options::from_iter(
                lexeme.choices.iter().filter_map(|it| it.map_or(Some(None), |name| symbol(name).map(Some))),
            );
            if options.is_empty() {
                remarks.error = Some((LexicalError::Unused(lexeme.choices[0]), lexeme.span.range()));
                break;
            }
            all.push(options);
        }
        let chosen = choice::choose(&all, self.facts, self.table, entry, budget)?;
        let token = |(chosen, lexeme): (Option<Symbol>, &Lexeme)| {
            let (chosen, range) = (chosen?, lexeme.span.range());
            let id = lexeme.choices.iter().flatten().copied().find(|&name| symbol(name) == Some(chosen))?;
            let (name, written) = (self.source.name(id), &text[range.clone()]);
            let is_verbatim =
                *name.text == *written || name.form == TokenForm::Literal && name.literal() == Some(written);
            Some(TypedToken { symbol: chosen, range, is_verbatim, unlisted: own(id).is_none().then_some(id) })
        };
        let tokens = chosen.into_iter().zip(&lexemes).filter_map(token).collect();
        let unknown = remarks.error.as_ref().map(|(_, range)| range.clone());
        let mut typed = Typed { text, tokens, unknown, is_guided: false, lexed: Some(remarks) };
        Fallbacks::new(self.source, self.origins).apply(&mut typed, self.facts, entry, budget)?;
        Ok(typed)
    }
}
