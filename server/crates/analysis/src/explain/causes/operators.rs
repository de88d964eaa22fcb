//! The causes that come of a construct which nests at its right end.

use gramlens_grammar::{Item, Production, Symbol};

use super::{Blame, Cause, Key, Scene};

impl Scene<'_> {
    /// The reduction ends a construct that nests at its right end, and the token begins its optional tail.
    pub(super) fn dangling_else(&self) -> Option<Blame> {
        self.sequel().completed.iter().find_map(|&end| {
            let (construct, head) = (self.grammar.production_of(end), self.shape.head(end));
            let before = self.grammar.before_dot(end);
            let tail = self.optional_tail(end)?;
            self.shape.nesting_end(before, head)?;
            let keys = [Key::Production(construct), Key::Symbol(self.conflict.token)];
            (before.len() > 1 || self.is_only_an_ending(head))
                .then(|| Blame::new(Cause::DanglingElse { construct, tail }, keys, [tail]))
        })
    }

    /// Where the construct that could end at `end` goes on with the token: in an optional rule, in a longer
    /// alternative, or in a list of clauses.
    fn optional_tail(&self, end: Item) -> Option<Item> {
        let (grammar, shape) = (self.grammar, self.shape);
        let (before, head) = (grammar.before_dot(end), shape.head(end));
        let is_clause = |item: Item| {
            let list = shape.head(item);
            grammar.before_dot(item) == [list]
                && grammar.is_terminal(before[0])
                && !shape.can_be(list, head)
                && !shape.can_be(head, list)
                && shape.is_plain_list(list)
        };
        let longer = || self.shifts.iter().copied().find(|&item| grammar.before_dot(item) == before || is_clause(item));
        shape.taker(end, self.conflict.token).or_else(longer)
    }

    /// It is the last part of other rules, and never their operand.
    fn is_only_an_ending(&self, nonterminal: Symbol) -> bool {
        let is_ending = |&item: &Item| {
            self.grammar.dot(item) > 0
                && self.shape.sets.is_rest_nullable(item.advanced())
                && self.shape.head(item) != nonterminal
        };
        self.shape.uses(nonterminal).iter().all(is_ending)
    }

    /// One right side ends in the other, as `e BETWEEN e AND e` does in `e AND e`.
    pub(super) fn operator_inside_operator(&self) -> Option<Blame> {
        let grammar = self.grammar;
        let mut pair = [self.conflict.choices[0].production()?, self.reduction];
        pair.sort_by_key(|&production| grammar.rhs(production).len());
        let [inner, outer] = pair;
        let own = grammar.rhs(outer).strip_suffix(grammar.rhs(inner))?;
        let shared = grammar.rhs(inner).iter().position(|&symbol| grammar.is_terminal(symbol))?;
        self.shape.nesting_end(grammar.rhs(outer), grammar.lhs(inner))?;
        let (cause, guilty) = (Cause::OperatorInsideOperator { outer, inner }, grammar.item(outer, own.len() + shared));
        let keys = [Key::Production(outer), Key::Production(inner)];
        own.iter().any(|&symbol| grammar.is_terminal(symbol)).then(|| Blame::new(cause, keys, [guilty]))
    }

    /// An operand stands between a rule that it would end and one that it would begin.
    pub(super) fn operators(&self) -> Option<Blame> {
        let grammar = self.grammar;
        let shifts = || self.shifts.iter().copied().filter(|&item| grammar.dot(item) == 1);
        let operand = grammar.before_dot(shifts().next()?)[0];
        let nests = |&&end: &&Item| self.shape.ends_in(operand, self.shape.head(end));
        let ending = grammar.production_of(*self.sequel().completed.iter().find(nests)?);
        let beginning = || shifts().map(|item| grammar.production_of(item));
        // A hidden operator is not to blame where its side has a level, or where its token is also used openly.
        let is_open = shifts().any(|item| self.symbol(item) == self.conflict.token);
        let is_ending_suspect = grammar.production_precedence(ending).is_none();
        let is_token_suspect = !is_open && grammar.precedence(self.conflict.token).is_none();
        let suspects = is_ending_suspect.then_some(ending).into_iter().chain(beginning().filter(|_| is_token_suspect));
        // Where a mark names the operator, it is that token which lacks a precedence.
        let suspects = suspects.filter(|&production| {
            grammar.precedence_token(production).is_none_or(|it| grammar.precedence(it).is_some())
        });
        let hidden = suspects.filter_map(|production| self.hidden_operator(production));
        if let Some(operator) = hidden.clone().next() {
            return Some(Blame::new(Cause::OperatorBehindRule { operator }, [Key::Symbol(operand)], hidden));
        }
        if let Some(second) =
            std::iter::once(ending).chain(beginning()).find_map(|production| self.second_operand(production))
        {
            return Some(self.juxtaposition(second));
        }
        let operators = shifts().filter(|&item| !is_open || self.symbol(item) == self.conflict.token);
        Some(self.missing_levels(operand, ending, operators))
    }

    /// A conflict far from any expression, which the level of an infix operator would settle too.
    pub(super) fn forgotten_operator(&self) -> Option<Blame> {
        let (grammar, token) = (self.grammar, self.conflict.token);
        grammar.production_precedence(self.reduction).filter(|_| grammar.precedence(token).is_none())?;
        let is_infix = |&item: &Item| {
            let operand = self.shape.head(item);
            let production = grammar.production_of(item);
            grammar.rhs(production) == [operand, token, operand] && grammar.production_precedence(production).is_none()
        };
        let operator = self.shape.uses(token).iter().copied().find(is_infix)?;
        let operand = self.shape.head(operator);
        Some(Blame::new(Cause::OperatorPrecedence { operand }, [Key::Symbol(operand)], [operator]))
    }

    pub(super) fn juxtaposition(&self, second: Item) -> Blame {
        let production = self.grammar.production_of(second);
        let keys = [Key::Symbol(self.grammar.lhs(production))];
        Blame::new(Cause::Juxtaposition { second }, keys, [self.grammar.complete_item(production)])
    }

    fn is_operand(&self, symbol: Symbol, production: Production) -> bool {
        let head = self.grammar.lhs(production);
        self.shape.can_be(symbol, head) || self.shape.can_be(head, symbol)
    }

    /// What stands between the two operands of a production that has no token of its own.
    fn between_operands(&self, production: Production) -> Option<&[Symbol]> {
        let rhs = self.grammar.rhs(production);
        let [first, middle @ .., last] = rhs else { return None };
        let has_token = rhs.iter().any(|&symbol| self.grammar.is_terminal(symbol));
        (!has_token && self.is_operand(*first, production) && self.is_operand(*last, production)).then_some(middle)
    }

    /// The `op` of `e → e op e`.
    fn hidden_operator(&self, production: Production) -> Option<Item> {
        let has_text = |symbol: Symbol| !self.shape.sets.first(symbol).is_empty();
        let is_operator = |&symbol: &Symbol| has_text(symbol) && !self.is_operand(symbol, production);
        Some(self.grammar.item(production, 1 + self.between_operands(production)?.iter().position(is_operator)?))
    }

    /// The second `e` of `e → e e`.
    fn second_operand(&self, production: Production) -> Option<Item> {
        self.between_operands(production)?;
        self.hidden_operator(production).is_none().then(|| self.grammar.complete_item(production).retreated())
    }

    /// Blames whichever side has no level, and both where their levels tie.
    fn missing_levels(&self, operand: Symbol, ending: Production, shifts: impl Iterator<Item = Item> + Clone) -> Blame {
        let (grammar, token, rule) = (self.grammar, self.conflict.token, self.reduction);
        let (rule_has, token_has) =
            (grammar.production_precedence(rule).is_some(), grammar.precedence(token).is_some());
        let mut blame = Blame::new(Cause::OperatorPrecedence { operand }, [Key::Symbol(operand)], []);
        blame.keys.push(Key::Production(ending));
        blame.keys.extend(shifts.clone().map(|item| Key::Production(grammar.production_of(item))));
        if !rule_has || token_has {
            let lends = |&(_, symbol): &(Item, Symbol)| Some(symbol) == grammar.precedence_token(rule);
            let lender = grammar.positions(rule).rfind(lends).map(|(item, _)| item);
            blame.guilty.push(lender.unwrap_or(grammar.complete_item(rule)));
        }
        if !token_has || rule_has {
            blame.guilty.extend(shifts);
        }
        // Among declared levels, one forgotten token is one mistake, however many rules use it.
        if rule_has && !token_has {
            blame.keys.push(Key::Symbol(token));
        }
        blame
    }
}
