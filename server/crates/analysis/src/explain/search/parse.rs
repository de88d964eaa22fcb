//! One run of the table in which every step is checked, so that no example breaks a declared precedence.

use gramlens_grammar::{Grammar, Item, Production, Symbol};

use super::SearchContext;
use super::spelling::{Length, spell};
use crate::lr::State;
use crate::{Node, Stop, TokenSet, Tree};

/// A longer parse would be no help as an example.
const MOST_STEPS: usize = 4_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    /// A token, or a nonterminal whose shortest sentence is too long to spell out.
    Read(Symbol),
    Reduce(Production),
}

#[derive(Clone, Debug)]
pub(crate) struct Parse {
    pub(super) stack: Vec<State>,
    pub(super) steps: Vec<Step>,
    /// The tokens that can come next, given the reductions since the last one.
    pub(super) allowed: TokenSet,
    /// The number of steps before the point of decision.
    decision: usize,
}

/// A finished parse.
pub(crate) struct Derivation {
    pub tree: Tree,
    /// The number of leaves before the point of decision.
    pub point: usize,
    /// The node that the first step after that point makes.
    pub act: Option<usize>,
}

impl Parse {
    pub(super) fn new(context: SearchContext<'_>, state: State) -> Self {
        Self::resumed(state, context.every_token.clone())
    }

    pub(super) fn resumed(state: State, allowed: TokenSet) -> Self {
        let mut stack = Vec::with_capacity(16);
        stack.push(state);
        Self { stack, steps: Vec::with_capacity(16), allowed, decision: 0 }
    }

    pub(super) fn at_decision(self) -> Self {
        Self { decision: self.steps.len(), ..self }
    }

    pub(super) fn top(&self) -> State {
        self.stack[self.stack.len() - 1]
    }

    pub fn allow_only(&mut self, tokens: &TokenSet) {
        self.allowed.keep_only(tokens.tokens());
    }

    /// Whether the table allows all of the steps. If not, the parse is of no more use.
    pub(super) fn take(&mut self, context: SearchContext<'_>, steps: &[Step]) -> Result<bool, Stop> {
        context.budget.spend(steps.len() * (2 + context.grammar.terminal_count() / 512))?;
        self.steps.reserve(steps.len());
        let mut take = |&step: &Step| match step {
            Step::Read(symbol) => self.shift(context, symbol),
            Step::Reduce(production) => {
                self.can_reduce(context, production) && self.reduce_regardless(context, production)
            }
        };
        Ok(steps.iter().all(&mut take) && self.steps.len() <= MOST_STEPS)
    }

    pub(super) fn read(&mut self, context: SearchContext<'_>, symbol: Symbol, length: Length) -> Result<bool, Stop> {
        spell(context, symbol, self.allowed.tokens(), length)?.map_or(Ok(false), |steps| self.take(context, &steps))
    }

    fn shift(&mut self, context: SearchContext<'_>, symbol: Symbol) -> bool {
        let fits = context.sets.is_nullable(symbol) || context.sets.first(symbol).intersects(self.allowed.tokens());
        let Some(target) = context.table.goto(self.top(), symbol).filter(|_| fits) else { return false };
        self.stack.push(target);
        self.steps.push(Step::Read(symbol));
        match symbol {
            Symbol::END => self.allowed = TokenSet::of(context.grammar, [Symbol::END]),
            _ => self.allowed.assign(context.every_token.tokens()),
        }
        true
    }

    /// Leaves allowed only the tokens on which the table has the reduction.
    pub(super) fn can_reduce(&mut self, context: SearchContext<'_>, production: Production) -> bool {
        let (table, state) = (context.table, self.top());
        let Some((_, tokens)) = table.reductions(state).find(|&(one, _)| one == production) else { return false };
        self.allowed.keep_only(tokens);
        table.declared_errors(state).for_each(|token| self.allowed.remove(token));
        !self.allowed.tokens().is_empty()
    }

    /// Reduces whatever the next token is.
    pub fn reduce_regardless(&mut self, context: SearchContext<'_>, production: Production) -> bool {
        self.pop_and_go(context, context.grammar.rhs(production).len(), production)
    }

    /// Reads the rest of a kernel item and reduces it, whatever the table says to that.
    pub(super) fn finish_regardless(&mut self, context: SearchContext<'_>, item: Item) -> Result<bool, Stop> {
        for (index, &symbol) in context.grammar.after_dot(item).iter().enumerate() {
            let length = if index == 0 { Length::NotEmpty } else { Length::Least };
            let Some(steps) = spell(context, symbol, self.allowed.tokens(), length)? else { return Ok(false) };
            self.steps.extend(steps);
            self.allowed.assign(context.every_token.tokens());
        }
        Ok(self.pop_and_go(context, context.grammar.dot(item), context.grammar.production_of(item)))
    }

    fn pop_and_go(&mut self, context: SearchContext<'_>, count: usize, production: Production) -> bool {
        self.stack.truncate(self.stack.len() - count);
        self.steps.push(Step::Reduce(production));
        context.table.goto(self.top(), context.grammar.lhs(production)).map(|target| self.stack.push(target)).is_some()
    }

    /// The tree of an accepted parse: that of the start symbol, unless the author wrote an augmentation with several
    /// symbols.
    pub(super) fn derivation(mut self, context: SearchContext<'_>) -> Derivation {
        let grammar = context.grammar;
        let accepted = context.table.kernel(self.top()).iter().map(|&item| grammar.production_of(item));
        let augmentation = accepted.min().expect("a state has a kernel");
        if grammar.rhs(augmentation).iter().filter(|&&symbol| !grammar.is_hidden(symbol)).count() != 2 {
            self.steps.extend([Step::Read(Symbol::END), Step::Reduce(augmentation)]);
        }
        self.last_subtree(grammar)
    }

    /// What the last step made. The steps are its nodes in postorder, and a tree wants them in preorder.
    fn last_subtree(&self, grammar: &Grammar) -> Derivation {
        let arity = |step: Step| if let Step::Reduce(production) = step { grammar.rhs(production).len() } else { 0 };
        // By step: the first step of its subtree.
        let mut firsts: Vec<usize> = Vec::with_capacity(self.steps.len());
        for (index, &step) in self.steps.iter().enumerate() {
            firsts.push((0..arity(step)).fold(index, |first, _| firsts[first - 1]));
        }
        let root = self.steps.len() - 1;
        let (mut nodes, mut act, mut pending) = (Vec::with_capacity(root + 1), None, vec![root]);
        while let Some(index) = pending.pop() {
            act = act.or((index == self.decision).then_some(nodes.len()));
            nodes.push(match self.steps[index] {
                Step::Read(symbol) => Node { symbol, production: None },
                Step::Reduce(production) => Node { symbol: grammar.lhs(production), production: Some(production) },
            });
            let mut after = index;
            for _ in 0..arity(self.steps[index]) {
                pending.push(after - 1);
                after = firsts[after - 1];
            }
        }
        let before = &self.steps[firsts[root].min(self.decision)..self.decision];
        let point = before.iter().filter(|step| matches!(step, Step::Read(_))).count();
        Derivation { tree: Tree::from_preorder(grammar, nodes), point, act }
    }
}
