//! The causes that come of lists.

use gramlens_grammar::{Item, Production, Symbol};

use super::{Blame, Cause, Choice, Key, Scene};

impl Scene<'_> {
    /// The elements of lists that can be just this symbol, the nearest first.
    fn elements_for(&self, symbol: Symbol) -> Vec<Item> {
        let is_element = |&item: &Item| {
            let (before, after) = (self.grammar.before_dot(item), self.grammar.after_dot(item.advanced()));
            let list = Some(&self.shape.head(item));
            before.first() == list && self.shape.sets.are_nullable(after) || before.is_empty() && after.last() == list
        };
        self.shape.affordable(&self.shape.standing_for(symbol).uses).iter().copied().filter(is_element).collect()
    }

    fn has_separator(&self, element: Item) -> bool {
        let rhs = self.grammar.rhs(self.grammar.production_of(element));
        !self.shape.sets.are_nullable(&rhs[1..rhs.len() - 1])
    }

    fn nested(&self, element: Item, inner: Option<Symbol>) -> Blame {
        let keys = [Key::Symbol(self.shape.head(element))];
        Blame::new(Cause::NestedRepetition { element, inner }, keys, [element])
    }

    /// An element of a list could go on, or the next one could begin.
    pub(super) fn repetition(&self) -> Option<Blame> {
        self.continuations().into_iter().find_map(|(production, operand)| self.repetition_of(production, operand))
    }

    /// `production` goes on with a list or an expression. Looks for a list that has this as its element.
    fn repetition_of(&self, production: Production, operand: Option<Symbol>) -> Option<Blame> {
        let inner = self.grammar.lhs(production);
        let is_list = self.shape.increment(production).is_some() && self.shape.is_plain_list(inner)
            || self.is_first_and_rest(production);
        let is_operator = || operand.is_some_and(|operand| self.is_applied_to(inner, operand));
        if !is_list && !is_operator() {
            return None;
        }
        // Where `inner` is only the rest of a list, the element is the whole of that list.
        let users = self.shape.uses(inner).iter().map(|&item| self.grammar.production_of(item));
        let wholes = users.filter(|&user| self.is_first_and_rest(user)).map(|user| self.grammar.lhs(user));
        let elements = std::iter::once(inner).chain(wholes).flat_map(|list| self.elements_for(list));
        elements.filter(|&element| self.can_follow(element)).find_map(|element| {
            let (is_nested, is_separated) = (is_list && self.shape.head(element) != inner, self.has_separator(element));
            if is_nested && (is_separated || self.repeats_its_base(production)) {
                return Some(self.nested(element, Some(inner)));
            }
            (!is_separated && is_operator()).then(|| self.juxtaposition(element))
        })
    }

    /// The productions that go on where the other choice begins anew, each with the one symbol that it has read.
    fn continuations(&self) -> Vec<(Production, Option<Symbol>)> {
        let grammar = self.grammar;
        let only = |symbols: &[Symbol]| symbols.first().copied().filter(|_| symbols.len() == 1);
        if let Choice::Reduce(first) = self.conflict.choices[0] {
            let longer =
                [[first, self.reduction], [self.reduction, first]].into_iter().filter_map(|[longer, shorter]| {
                    let extra = grammar.rhs(longer).strip_suffix(grammar.rhs(shorter))?;
                    (!grammar.rhs(shorter).is_empty()).then_some((longer, Some(only(extra)?)))
                });
            return longer.collect();
        }
        let shifted = self.shifts.iter().map(|&item| (grammar.production_of(item), only(grammar.before_dot(item))));
        // A right-recursive list that has read nothing yet has no item in the kernel.
        let is_empty = grammar.rhs(self.reduction).is_empty();
        let siblings = is_empty.then(|| self.shape.productions(grammar.lhs(self.reduction))).into_iter().flatten();
        let starting = siblings.filter(|&one| self.shape.sets.can_begin_with(grammar.rhs(one), self.conflict.token));
        shifted.chain(starting.map(|production| (production, None))).collect()
    }

    /// `items → x more`, where `more` is a list of `x` or of `, x`.
    fn is_first_and_rest(&self, production: Production) -> bool {
        let [first @ .., rest] = self.grammar.rhs(production) else { return false };
        let repeats_first = |one: Production| self.shape.increment(one).is_some_and(|more| more.ends_with(first));
        !first.is_empty()
            && !self.grammar.is_terminal(*rest)
            && *rest != self.grammar.lhs(production)
            && self.shape.productions(*rest).any(repeats_first)
            && self.shape.is_plain_list(*rest)
    }

    /// `head` is an expression, and `operand` one of its forms.
    fn is_applied_to(&self, head: Symbol, operand: Symbol) -> bool {
        let is_left_recursive = || self.shape.productions(head).any(|one| self.grammar.rhs(one).first() == Some(&head));
        !self.grammar.is_terminal(operand)
            && (self.shape.can_be(operand, head) || self.shape.can_be(head, operand) && is_left_recursive())
    }

    /// The token can come after this element, within its list.
    fn can_follow(&self, element: Item) -> bool {
        let second = self.grammar.item(self.grammar.production_of(element), 1);
        self.conflict.choices[0] != Choice::Shift || self.shape.taker(second, self.conflict.token).is_some()
    }

    /// What the production adds to its list could also be such a list.
    fn repeats_its_base(&self, production: Production) -> bool {
        let (list, increment) = (self.grammar.lhs(production), self.shape.increment(production).unwrap_or_default());
        increment.len() <= 1
            || self.shape.sets.is_nullable(list)
            || self.shape.productions(list).any(|base| self.grammar.rhs(base) == increment)
    }

    /// An element of a list can be empty, so that any number of them fit at this place.
    pub(super) fn empty_element(&self) -> Option<Blame> {
        let empty = self.conflict.reductions().filter(|&production| self.grammar.rhs(production).is_empty());
        let are_both_empty = empty.clone().count() == 2;
        let is_expected = |&element: &Item| {
            super::expecting(self.table, self.conflict.state, self.symbol(element)).any(|user| {
                user == element || self.shape.head(user) == self.shape.head(element) && !self.is_recursion(user)
            })
        };
        let elements = empty.flat_map(|production| self.elements_for(self.grammar.lhs(production)));
        let element = elements.filter(is_expected).find(|&element| are_both_empty || !self.has_separator(element))?;
        Some(if self.is_recursion(element) { self.juxtaposition(element) } else { self.nested(element, None) })
    }

    /// The token can go on with a right-recursive list, or be an optional token after it.
    pub(super) fn trailing_separator(&self) -> Option<Blame> {
        let grammar = self.grammar;
        let tails =
            self.continuations().into_iter().filter(|&(one, _)| grammar.lhs(one) == grammar.lhs(self.reduction));
        let is_empty = grammar.rhs(self.reduction).is_empty();
        let mut separators =
            self.shifts.iter().copied().chain(tails.filter(|_| is_empty).map(|(one, _)| grammar.item(one, 0)));
        let separator = separators.find(|&item| match *grammar.after_dot(item) {
            // `list → x list` has no separator.
            [_, last] if grammar.dot(item) == 0 && last == self.shape.head(item) => false,
            [first, .., last] => {
                self.shape.can_be(first, self.conflict.token) && self.shape.ends_in(last, self.shape.head(item))
            }
            _ => false,
        })?;
        let trailing = self.takers().find(|&taker| taker != separator && self.is_optional_token(taker))?;
        let keys = [Key::Symbol(self.shape.head(separator))];
        Some(Blame::new(Cause::TrailingSeparator { separator, trailing }, keys, [separator]))
    }

    /// The item's symbol is the token or nothing: as an optional rule, or because another alternative lacks it.
    pub(super) fn is_optional_token(&self, item: Item) -> bool {
        let (grammar, symbol) = (self.grammar, self.symbol(item));
        let lacks_it = |other: Production| {
            grammar.rhs(other).strip_prefix(grammar.before_dot(item)) == Some(grammar.after_dot(item.advanced()))
        };
        self.shape.can_be(symbol, self.conflict.token)
            && (self.shape.sets.is_nullable(symbol) || self.shape.productions(self.shape.head(item)).any(lacks_it))
    }
}
