//! From an input to tokens and a tree, and from tokens back to an input.

use gramlens_analysis::lr::LrTable;
use gramlens_analysis::parse::{Ending, OrderedParser, Rejection};
use gramlens_analysis::{Budget, Stop, effort};
use gramlens_grammar::{Family, Symbol};
use gramlens_lexer::{Reader, Typed};

use crate::Document;

impl Document {
    /// Where a text may be several tokens, the parser of `table` chooses, or else the grammar.
    pub fn reader<'a>(&'a self, family: Family, table: Option<&'a LrTable>) -> Reader<'a> {
        let (view, is_deterministic) = (self.view(family), !self.source.conventions.generalized);
        let table =
            table.filter(|table| is_deterministic && (self.own_method().is_some() || table.conflicts().is_empty()));
        Reader::new(&self.source, &view.origins, &view.facts, self.scanner(), table)
    }

    /// Source text is parsed by the order of alternatives, in the LL view.
    pub fn parses_in_order(&self) -> bool {
        self.source.ordered_choice.is_some() && self.scanner().is_some()
    }

    /// `None` unless it is source text of a grammar that [`Self::parses_in_order`].
    pub fn parse_in_order(&self, typed: &Typed<'_>, entry: usize, budget: &Budget) -> Option<Result<Ending, Stop>> {
        let (choice, view) =
            (self.source.ordered_choice.as_ref().filter(|_| typed.lexed.is_some())?, self.view(Family::Ll));
        let symbols = typed
            .tokens
            .iter()
            .map(|it| it.unlisted.map_or(it.symbol, |name| OrderedParser::unlisted(view.grammar(), name)));
        let ending =
            OrderedParser::new(&view.facts, &view.origins, choice).run(entry, &Vec::from_iter(symbols), budget);
        Some(ending.map(|ending| up_to_unknown(typed, ending)))
    }

    /// The name of a token of an input.
    pub fn token_name(&self, family: Family, typed: &Typed<'_>, position: usize) -> &str {
        let token = &typed.tokens[position];
        token.unlisted.map_or(self.view(family).grammar().name(token.symbol), |name| &self.source.name(name).text)
    }

    /// A token that only an external scanner knows stands as its name, in angle brackets.
    fn text_of_examples(&self, family: Family, tokens: impl IntoIterator<Item = Symbol>) -> String {
        let (view, mut text) = (self.view(family), String::new());
        for token in tokens.into_iter().filter(|&token| token != Symbol::END && !view.grammar().is_hidden(token)) {
            let example = view.origins.name_of(token).and_then(|name| self.source.examples.get(name.index())?.as_ref());
            text.extend((!text.is_empty() && example.is_none_or(|it| !it.is_immediate)).then_some(' '));
            text += &example.map_or_else(|| format!("⟨{}⟩", view.grammar().name(token)), |it| it.text.to_string());
        }
        text
    }

    /// A text that the lexer reads as these tokens. `None` also where there is no lexer.
    pub fn text_of(&self, family: Family, tokens: impl IntoIterator<Item = Symbol>) -> Option<String> {
        if !self.source.examples.is_empty() {
            return Some(self.text_of_examples(family, tokens));
        }
        let (scanner, view) = (self.scanner()?, self.view(family));
        let complements = self.source.ordered_choice.iter().flat_map(|choice| &choice.complements);
        let name = |token| {
            let name = view.origins.name_of(token)?;
            let Some((_, excluded)) = complements.clone().find(|it| it.0 == name) else { return Some(name) };
            self.source.name_ids().find(|&any| !excluded.contains(&any) && !scanner.examples(any).is_empty())
        };
        let is_shown = |&token: &Symbol| token != Symbol::END && !view.grammar().is_hidden(token);
        let shown = Vec::from_iter(tokens.into_iter().filter(is_shown));
        let names = shown.iter().copied().map(name).collect::<Option<Vec<_>>>()?;
        let budget = Budget::unlimited().share(effort::EXAMPLE_STEPS);
        let (text, is_certain) = scanner.spell(&names, &budget).ok()??;
        if is_certain {
            return Some(text);
        }
        // The parser must choose these very tokens.
        let own = self.own_method().filter(|_| family == Family::Lr);
        let reader = self.reader(family, own.and_then(|it| view.facts.lr_table(it, &Budget::unlimited()).ok()));
        let reads_back = |entry| reader.read(&text, entry, false, &budget).is_ok_and(|it| it.symbols() == shown);
        (0..view.grammar().starts().len()).any(reads_back).then_some(text)
    }
}

/// The ending of a run on the tokens before a lexical error, if there is one, as that of the whole text.
pub fn up_to_unknown(typed: &Typed<'_>, ending: Ending) -> Ending {
    match ending {
        Ending::Accepted(_) if typed.unknown.is_some() => {
            Ending::Rejected(Rejection { position: typed.tokens.len(), expected: vec![Symbol::END] })
        }
        ending => ending,
    }
}
