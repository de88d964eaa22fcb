use crate::source::{NameId, Problem, WrittenCall};
use crate::{Item, Production, Span, Symbol};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ProductionOrigin {
    /// Where to mark it: its symbols, its `ε`, or the construct or use that it was made from.
    pub span: Span,
    /// The index in `Source::rules` of the rule that holds `span`; `None` for an augmentation that nobody wrote.
    pub rule: Option<u32>,
    /// The index of the alternative that holds `span`, within that rule.
    pub alternative: u32,
    /// It is that alternative symbol for symbol, and not an expansion, a helper's or a mid-rule action's.
    pub as_written: bool,
    /// Where the alternative begins whose symbols it has. For an instance that is in the rule with the parameters.
    pub written_at: u32,
}

/// Where each part of a [`crate::Grammar`] comes from.
#[derive(Clone, Debug, Default)]
pub struct Origins {
    pub(super) productions: Vec<ProductionOrigin>,
    pub(super) items: Vec<Span>,
    pub(super) symbols: Vec<(Option<NameId>, Span)>,
    pub(super) by_name: Vec<Option<Symbol>>,
    /// By [`crate::CallId`].
    pub calls: Vec<Option<WrittenCall>>,
    /// No start was named, so the unused rules were taken as entries.
    pub inferred_entries: bool,
    /// There are no rules, or too many: the grammar is a placeholder that derives nothing.
    pub is_placeholder: bool,
    pub problems: Vec<Problem>,
}

impl Origins {
    pub fn production(&self, production: Production) -> ProductionOrigin {
        self.productions[production.index()]
    }

    /// The symbol after the dot; for a complete item, its production.
    pub fn item(&self, item: Item) -> Span {
        self.items[item.index()]
    }

    /// A rule's first head, a helper's construct, or a token's first mention.
    pub fn symbol(&self, symbol: Symbol) -> Span {
        self.symbols[symbol.index()].1
    }

    /// For an instance or a selector, the name of its rule.
    pub fn name_of(&self, symbol: Symbol) -> Option<NameId> {
        self.symbols[symbol.index()].0
    }

    /// `None` for what has no symbol of its own, such as a rule that is inlined or takes parameters.
    pub fn symbol_of(&self, name: NameId) -> Option<Symbol> {
        self.by_name[name.index()]
    }
}
