//! An input that is a sentential form: it names nonterminals, which stay leaves of its tree.

use gramlens_analysis::parse::earley;
use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::{Grammar, Origins, Source, SymbolKind};

use crate::{Reader, Typed, Vocabulary};

/// A longer text is source text.
const LONGEST_FORM: usize = 10_000;

impl Vocabulary {
    /// With each nonterminal by its name, and as its rule writes it. A token keeps a text that both have.
    pub fn with_nonterminals(mut self, source: &Source, origins: &Origins, grammar: &Grammar) -> Self {
        for rule in grammar.nonterminals().filter(|&rule| grammar.kind(rule) == SymbolKind::Rule) {
            let name = grammar.name(rule);
            let spellings = [
                name.to_owned(),
                source.slice(origins.symbol(rule)).to_owned(),
                format!("<{name}>"),
                format!("⟨{name}⟩"),
            ];
            for text in spellings.iter().flat_map(|text| ["'", "’", "′"].map(|prime| text.replace('\'', prime))) {
                self.add_verbatim(&text, rule);
            }
        }
        self
    }
}

impl Reader<'_> {
    /// The text as a sentential form, unless `plain`, its reading as tokens, is the likelier one.
    pub fn read_form<'t>(&self, plain: &Typed<'t>, entry: usize, budget: &Budget) -> Result<Option<Typed<'t>>, Stop> {
        let (grammar, text) = (&*self.facts.grammar, plain.text);
        let is_exact = plain.unknown.is_none() && plain.tokens.iter().all(|token| token.is_verbatim);
        if text.len() > LONGEST_FORM || self.source.conventions.over_characters {
            return Ok(None);
        }
        let mut vocabulary = self.vocabulary().clone().with_nonterminals(self.source, self.origins, grammar);
        let with_identifiers = vocabulary.split(text);
        // In compact notation, `TE'` is two nonterminals and no identifier.
        vocabulary.identifier = None;
        let glued = self.source.style.compact.then(|| vocabulary.split(text)).filter(|it| it.unknown.is_none());
        let form = glued.unwrap_or(with_identifiers);
        let mut names = form
            .tokens
            .iter()
            .filter(|it| !grammar.is_terminal(it.symbol))
            .map(|it| &text[it.range.clone()])
            .peekable();
        if names.peek().is_none() {
            return Ok(None);
        }
        let is_derived = |typed: &Typed<'_>| {
            Ok::<_, Stop>(typed.unknown.is_none() && earley::accepts(self.facts, entry, &typed.symbols(), budget)?)
        };
        // A word such as `term` may be meant as an identifier. A capital or a name in brackets is not.
        let is_unmistakable =
            self.source.conventions.generator.is_none() && names.any(|name| !name.starts_with(char::is_lowercase));
        let takes_form = match plain.lexed.is_some() || is_exact {
            true => !is_derived(plain)? && is_derived(&form)?,
            false => {
                is_unmistakable && form.unknown.is_none()
                    || is_derived(&form)?
                    || plain.unknown.is_some() && form.unknown.is_none()
            }
        };
        Ok(takes_form.then_some(form))
    }
}
