//! What `%start`, `%destructor`, `%printer` and `%merge` say of symbols, checked once every symbol is known.

use gramlens_grammar::source::NameId;
use gramlens_grammar::{Code, Severity, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Reader;
use crate::generators::parser::inside;

#[derive(Default)]
pub(super) struct Claims {
    pub starts: Vec<(NameId, Span)>,
    /// The keyword, and a symbol or else a `<type>` that it gives code to.
    pub code: Vec<(Span, Option<NameId>, Span)>,
    /// The head of a rule, and the `<function>` that merges its parses.
    pub merges: Vec<(NameId, Span)>,
}

impl Reader<'_> {
    pub(super) fn check_claims(&mut self) {
        let Claims { starts, code, merges } = std::mem::take(&mut self.state.claims);
        let is_bison = self.state.lrama.is_none();
        if !is_bison && let Some(&(_, second)) = starts.get(1) {
            self.out.reject(second, "Lrama takes only one start symbol");
        }
        if let Some(&(_, span)) = starts.first().filter(|it| !is_bison && self.out.slice(it.1).starts_with(['\'', '"']))
        {
            self.out.reject(span, "Lrama takes only a name as the start symbol");
        }
        let starts: Vec<_> = starts.into_iter().map(|(id, span)| (self.state.symbols.token_for(id), span)).collect();
        // Among several start symbols, Bison takes a token.
        let takes_tokens = !is_bison || starts.iter().any(|start| start.0 != starts[0].0);
        self.out.reject_starts_without_rules(&starts, takes_tokens);
        if is_bison && !self.lexer.has_branches {
            self.check_code(&code);
            self.check_merges(&merges);
        }
    }

    fn check_code(&mut self, code: &[(Span, Option<NameId>, Span)]) {
        let types: FxHashSet<&str> = match code.is_empty() {
            true => return,
            false => self.out.source.names.iter().filter_map(|name| Some(self.out.slice(name.value_type?))).collect(),
        };
        let mut seen = FxHashSet::default();
        for &(keyword, symbol, span) in code {
            let (word, text) = (self.out.slice(keyword), self.out.slice(span));
            if !seen.insert((word, symbol.map(|id| self.state.symbols.token_for(id)).ok_or(text))) {
                self.out.reject(span, format!("`{}` already has a `{word}`", self.out.excerpt(span)));
            }
            let is_of_a_symbol =
                symbol.is_some() || matches!(text, "<>" | "<*>") || types.contains(self.out.slice(inside(span)));
            if word == "%destructor" && is_of_a_symbol {
                self.note_keyword("%destructor", keyword);
            }
        }
    }

    fn check_merges(&mut self, merges: &[(NameId, Span)]) {
        let mut results = FxHashMap::default();
        for &(head, span) in merges {
            let (function, own) = (self.out.slice(inside(span)), self.out.name(head).value_type);
            let own = own.map(|it| self.out.slice(it));
            let (first_head, first) = results.entry(function).or_insert((head, own));
            let Some(wanted) = first.filter(|_| *first != own) else {
                (*first_head, *first) = (head, own);
                continue;
            };
            let found = own.map_or("has no type".to_owned(), |own| format!("has the type <{own}>"));
            let [first_head, head] = [*first_head, head].map(|id| &self.out.source.name(id).text);
            let message = format!(
                "`{function}` merges values of the type <{wanted}> for `{first_head}`, but `{head}` {found}\n\
                 help: write a function for each type"
            );
            self.out.report(Code::ValueType, Severity::Error, span, message);
        }
    }
}
