//! The causes that come of parts which can be empty.

use gramlens_grammar::{Item, Production, Symbol, SymbolKind};

use super::{Blame, Cause, Key, Scene, Sequel};

/// How many rules deep an optional part is looked for at the head of another.
const DEEPEST_OPTIONAL: usize = 6;

impl Scene<'_> {
    fn begins_with_token(&self, symbol: Symbol) -> bool {
        self.shape.sets.first(symbol).contains(self.conflict.token)
    }

    /// The token can go into a list that is running or a part that the reduction skips, or into a later optional part.
    pub(super) fn adjacent_optionals(&self) -> Option<Blame> {
        let sequel = self.sequel();
        let mut lists =
            self.shifts.iter().filter(|&&item| self.grammar.dot(item) == 1 && self.is_recursion(item.retreated()));
        let running =
            lists.find_map(|&item| Some(self.shape.head(item)).filter(|&list| self.shape.sets.is_nullable(list)));
        let skipped = sequel.emptied.iter().map(|&item| self.symbol(item)).find(|&one| self.begins_with_token(one));
        let first = running.or(skipped)?;
        let later =
            self.takers().filter(|&taker| !self.is_recursion(taker)).find_map(|taker| self.optional_head(taker));
        // A left-recursive list must be reduced as empty before it takes its first token.
        let beginning = || sequel.continued.iter().find(|(user, _)| running.is_some() && self.is_recursion(*user));
        let second = later.or_else(|| beginning().map(|&(user, _)| self.use_of(sequel, user)))?;
        let keys = [Key::Pair(first, self.symbol(second))];
        Some(Blame::new(Cause::AdjacentOptionals { first, second }, keys, [second]))
    }

    /// The item itself or one at the head of its symbol, whose symbol can be empty and can begin with the token.
    fn optional_head(&self, mut item: Item) -> Option<Item> {
        for _ in 0..DEEPEST_OPTIONAL {
            let symbol = Some(self.symbol(item)).filter(|&symbol| !self.grammar.is_terminal(symbol))?;
            if self.shape.sets.is_nullable(symbol) {
                return Some(item);
            }
            let heads = self.shape.productions(symbol).map(|production| self.grammar.item(production, 0));
            item = heads
                .filter_map(|head| self.shape.taker(head, self.conflict.token))
                .find(|&one| !self.is_recursion(one))?;
        }
        None
    }

    /// For a list's own recursion, the place where the list is used.
    fn use_of(&self, sequel: &Sequel, user: Item) -> Item {
        let is_use = |&other: &Item| self.symbol(other) == self.symbol(user) && !self.is_recursion(other);
        sequel.emptied.iter().copied().filter(|_| self.is_recursion(user)).find(is_use).unwrap_or(user)
    }

    /// `[ x ] [ x ]` and `{ x } { x }`, which lowering has written out as several productions.
    pub(super) fn adjacent_constructs(&self) -> Option<Blame> {
        let (grammar, first) = (self.grammar, self.conflict.choices[0].production()?);
        let head = Some(grammar.lhs(first)).filter(|&head| head == grammar.lhs(self.reduction))?;
        let second = if grammar.kind(head) == SymbolKind::Helper && grammar.rhs(first) != grammar.rhs(self.reduction) {
            let mut uses = self.shape.uses(head).iter().map(|item| item.advanced());
            uses.find(|&next| grammar.next_symbol(next) == Some(head))?
        } else {
            self.doubled_symbol(first)?
        };
        let keys = [Key::Pair(self.shape.head(second), self.symbol(second))];
        Some(Blame::new(Cause::AdjacentOptionals { first: self.symbol(second), second }, keys, [second]))
    }

    /// Where two expansions of one alternative came out alike: the symbol that a longer expansion has twice.
    fn doubled_symbol(&self, first: Production) -> Option<Item> {
        let grammar = self.grammar;
        if !grammar.are_siblings(first, self.reduction) || grammar.rhs(first) != grammar.rhs(self.reduction) {
            return None;
        }
        let is_doubled = |symbol: Symbol| {
            self.shape.uses(symbol).iter().any(|&item| {
                grammar.are_siblings(grammar.production_of(item), first)
                    && grammar.after_dot(item.advanced()).contains(&symbol)
            })
        };
        grammar.positions(self.reduction).find(|&(_, symbol)| is_doubled(symbol)).map(|(item, _)| item)
    }

    /// A nonterminal that can be just the token.
    fn is_name(&self, symbol: Symbol) -> bool {
        !self.grammar.is_terminal(symbol) && self.shape.can_be(symbol, self.conflict.token)
    }

    /// The token can be an optional part, or the name that follows that part.
    pub(super) fn keyword_as_name(&self) -> Option<Blame> {
        let is_skipped = |&&(user, taker): &&(Item, Item)| {
            self.begins_with_token(self.symbol(user)) && !self.is_recursion(user) && self.is_name(self.symbol(taker))
        };
        let skipped = self.sequel().continued.iter().find(is_skipped).copied();
        let (optional, taker) = skipped.or_else(|| self.keyword_as_ending())?;
        let cause = Cause::KeywordAsName { optional, name: self.symbol(taker) };
        Some(Blame::new(cause, [Key::Symbol(self.symbol(optional))], [optional]))
    }

    /// Where the token is an optional end of the rule that is reduced: a use of that rule, and the name after it.
    fn keyword_as_ending(&self) -> Option<(Item, Item)> {
        let head = self.grammar.lhs(self.reduction);
        let is_optional = self.shape.sets.is_nullable(head) && self.begins_with_token(head)
            || self.shifts.iter().any(|&item| self.shape.head(item) == head && self.is_optional_token(item));
        let has_others = |symbol: Symbol| self.shape.sets.first(symbol).len() > 1;
        let mut takers = self.takers().take_while(|_| is_optional).filter(|&taker| !self.is_recursion(taker));
        let taker = takers.find(|&taker| self.is_name(self.symbol(taker)) && has_others(self.symbol(taker)))?;
        Some((self.shape.uses(head).iter().copied().find(|&user| !self.is_recursion(user))?, taker))
    }

    /// The reduction leaves a part empty, and the token follows that part in its production.
    pub(super) fn optional_prefix(&self) -> Option<Blame> {
        let prefix = |production| {
            let sequel = self.sequel_of(production);
            sequel.continued.first().map(|&(user, _)| self.use_of(&sequel, user))
        };
        let prefixes: Vec<Item> = self.conflict.reductions().filter_map(prefix).collect();
        // Two ways for one part to be empty are no prefix of anything.
        if matches!(prefixes[..], [one, other] if one == other) {
            return None;
        }
        let keys = prefixes.iter().map(|&optional| Key::Symbol(self.symbol(optional)));
        Some(Blame::new(Cause::OptionalPrefix { optional: *prefixes.first()? }, keys, prefixes.iter().copied()))
    }
}
