//! Giving operators their usual precedence, fitted among the precedence levels that the file has.

use std::collections::{BTreeMap, BTreeSet};

use gramlens_analysis::Facts;
use gramlens_analysis::explain::{Choice, ConflictPair};
use gramlens_analysis::lr::LrTable;
use gramlens_grammar::{Associativity, Origins, Production, RulePrecedence, Source, Symbol};

use super::classifier::Classifier;
use super::precedence;
use crate::convention::OperatorClass;
use crate::{Editor, RewriteResult};

/// How many uses of a token are looked at, to see that they all have one operator class.
const MOST_USES: usize = 8;

/// What stands after the precedence mark of an alternative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mark {
    Token(Symbol),
    /// A name that stands for this operator class.
    Class(OperatorClass),
}

/// The declarations that would resolve some conflicts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Plan {
    tokens: BTreeMap<Symbol, OperatorClass>,
    marks: BTreeMap<Production, Mark>,
    /// Tokens whose precedence has no associativity, and needs one.
    ties: BTreeMap<Symbol, OperatorClass>,
    /// For each of the file's precedence levels: the operator classes of its tokens, as far as they are known, each
    /// with one such token.
    declared: Vec<BTreeMap<OperatorClass, Symbol>>,
}

impl Plan {
    pub fn new(source: &Source, origins: &Origins, facts: &Facts, table: &LrTable, conflicts: &[ConflictPair]) -> Self {
        let (grammar, classifier) = (table.grammar(), Classifier::new(source, origins, facts));
        let mut plan = Self { declared: classifier.of_precedence_levels(), ..Self::default() };
        let mut reductions = BTreeSet::new();
        for conflict in conflicts {
            let [Choice::Shift, Choice::Reduce(production)] = conflict.choices else { continue };
            reductions.insert(production);
            let shifted =
                table.kernel(conflict.state).iter().find(|&&item| grammar.next_symbol(item) == Some(conflict.token));
            let class = shifted.map_or(OperatorClass::Application, |&item| classifier.of_operator(item));
            match (grammar.precedence(conflict.token), grammar.production_precedence(production)) {
                (None, _) if conflict.token != Symbol::END => _ = plan.tokens.entry(conflict.token).or_insert(class),
                (Some(own), Some(other)) if own == other => _ = plan.ties.insert(conflict.token, class),
                _ => {}
            }
        }
        reductions.retain(|&it| {
            grammar.production_precedence(it).is_none() && grammar.rhs(it).len() > 1 && classifier.ends_with_rule(it)
        });
        reductions.into_iter().for_each(|production| plan.give_precedence(&classifier, production));
        plan
    }

    /// Gives a production its precedence: by one of its tokens where that is safe, or else by a mark.
    fn give_precedence(&mut self, classifier: &Classifier<'_>, production: Production) {
        let (grammar, class) = (&classifier.facts.grammar, classifier.of_production(production));
        let tokens = || grammar.rhs(production).iter().copied().filter(|&symbol| grammar.is_terminal(symbol));
        let marked = grammar.precedence_token(production).filter(|token| !grammar.rhs(production).contains(token));
        let implied = match classifier.source.conventions.rule_precedence {
            RulePrecedence::LastToken => tokens().next_back(),
            RulePrecedence::FirstTokenWithPrecedence => tokens().next(),
            RulePrecedence::ExplicitOnly => None,
        };
        let is_its_own = |token: &Symbol| {
            let uses = classifier.facts.occurrences()[token.index()].iter().map(|&item| grammar.production_of(item));
            self.tokens.get(token).is_none_or(|&planned| planned == class)
                && uses
                    .take(MOST_USES)
                    .all(|user| classifier.ends_with_rule(user) && classifier.of_production(user) == class)
        };
        let operator = tokens().next().filter(|_| classifier.is_infix(production));
        match marked.or(operator).or(implied.filter(is_its_own)) {
            Some(token) => {
                if grammar.precedence(token).is_none() {
                    self.tokens.entry(token).or_insert(class);
                }
                if marked.is_none() && implied != Some(token) {
                    self.marks.insert(production, Mark::Token(token));
                }
            }
            None => _ = self.marks.insert(production, Mark::Class(class)),
        }
    }

    /// The tokens that get a precedence or an associativity, from the lowest precedence.
    pub fn tokens(&self) -> Vec<Symbol> {
        let mut tokens: Vec<(&Symbol, &OperatorClass)> = self.tokens.iter().chain(&self.ties).collect();
        tokens.sort_by_key(|&(_, class)| class);
        tokens.into_iter().map(|(&token, _)| token).collect()
    }

    /// The alternatives that get a precedence mark, each with the token if it is one of the grammar.
    pub fn marks(&self) -> impl Iterator<Item = (Production, Option<Symbol>)> {
        self.marks
            .iter()
            .map(|(&production, mark)| (production, if let Mark::Token(token) = mark { Some(*token) } else { None }))
    }

    /// The comparisons among the tokens, which some languages do not let stand in a row.
    pub fn comparisons(&self) -> Vec<Symbol> {
        self.tokens.iter().filter(|(_, class)| class.is_comparison()).map(|(&token, _)| token).collect()
    }

    /// The operator classes for which it makes up a name, since no precedence level of the file stands for them.
    fn unnamed_classes(&self) -> impl Iterator<Item = OperatorClass> {
        let classes =
            self.marks.values().filter_map(|mark| if let Mark::Class(class) = mark { Some(*class) } else { None });
        classes.filter(|class| self.declared.iter().all(|level| !level.contains_key(class)))
    }

    /// It makes up no token, except as Yacc's custom does: for a unary operator, and for application.
    pub fn follows_custom(&self) -> bool {
        self.unnamed_classes().all(|class| matches!(class, OperatorClass::Unary | OperatorClass::Application))
    }

    /// Some token has no usual precedence, so the one that it gets is a guess.
    pub fn is_guess(&self) -> bool {
        self.tokens.values().any(|&class| class == OperatorClass::Unknown)
    }

    pub fn apply(&self, editor: &mut Editor<'_>, comparisons_are_nonassociative: bool) -> RewriteResult {
        let mut by_class: BTreeMap<OperatorClass, Vec<String>> = BTreeMap::new();
        self.tokens.iter().for_each(|(&token, &class)| by_class.entry(class).or_default().push(editor.spelled(token)));
        for (class, name) in self.write_marks(editor)? {
            by_class.entry(class).or_default().push(name);
        }
        let (levels, mut lower) = (precedence::declared(editor.source), 0);
        for (class, tokens) in by_class {
            let is_strict = comparisons_are_nonassociative && class.is_comparison();
            let associativity = if is_strict { Associativity::NonAssociative } else { class.associativity() };
            // Joining a nonassociative precedence level would make the parser reject more inputs.
            let fits = |&at: &usize| match levels[at].0.associativity {
                Associativity::NonAssociative => is_strict || associativity == Associativity::Undeclared,
                Associativity::Undeclared => associativity == Associativity::Undeclared,
                own => !is_strict && (class != OperatorClass::Application || own == associativity),
            };
            match self.declared.iter().position(|classes| classes.contains_key(&class)).filter(fits) {
                Some(at) => editor.join_precedence_level(levels[at].1, &tokens),
                None => {
                    lower = self.place_for(class).max(lower);
                    editor.add_precedence_level(&levels, lower, &editor.precedence_declaration(associativity, &tokens));
                }
            }
        }
        self.ties.iter().for_each(|(&token, class)| editor.associate(&levels, token, class.associativity()));
        Ok(())
    }

    /// Gives the names that it made up for the operator classes that no precedence level of the file stands for.
    fn write_marks(&self, editor: &mut Editor<'_>) -> RewriteResult<BTreeMap<OperatorClass, String>> {
        let mut names: BTreeMap<OperatorClass, String> = BTreeMap::new();
        for (&production, &mark) in &self.marks {
            let token = match mark {
                Mark::Token(token) => editor.spelled(token),
                Mark::Class(class) if let Some(&token) = self.declared.iter().find_map(|it| it.get(&class)) => {
                    editor.spelled(token)
                }
                Mark::Class(class) => {
                    names.entry(class).or_insert_with(|| editor.precedence_name(precedence_name(class))).clone()
                }
            };
            editor.mark_precedence(production, &token)?;
        }
        Ok(names)
    }

    /// How many precedence levels stay lower: the last position that puts the fewest out of their usual order.
    fn place_for(&self, class: OperatorClass) -> usize {
        let is_higher =
            |classes: &BTreeMap<OperatorClass, Symbol>| classes.keys().next().map(|&lowest| lowest >= class);
        let gains = self.declared.iter().scan(0, |gain, classes| {
            *gain += is_higher(classes).map_or(0, |is_higher| if is_higher { -1 } else { 1 });
            Some(*gain)
        });
        [0].into_iter().chain(gains).enumerate().max_by_key(|&(_, gain)| gain).map_or(0, |(place, _)| place)
    }
}

fn precedence_name(class: OperatorClass) -> &'static str {
    match class {
        OperatorClass::Unary => "UNARY",
        OperatorClass::Application => "APPLY",
        OperatorClass::Not => "NEGATION",
        OperatorClass::Assignment => "ASSIGNMENT",
        _ => "LOOSE_PREFIX",
    }
}
