//! What the parsers of two files do differently.

use gramlens_analysis::behaviour::{Change, Comparison, Conflicts, NEW, OLD, Side};
use gramlens_analysis::lr::LrTable;
use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::{Family, Grammar, Method};
use gramlens_ide::{Document, summary, words};
use rustc_hash::FxHashMap;

const MOST_ENTRIES: usize = 100;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It is proved that both accept the same inputs and group them alike.
    Same,
    Differs,
    /// With the reason, as a whole sentence.
    Undecided(String),
}

pub struct Behaviour {
    pub verdict: Verdict,
    /// In the numbers of the two LR views.
    pub changes: Vec<Change>,
    pub gave_up: bool,
    /// The rules differ only in names, order and inlining.
    pub have_same_rules: bool,
}

/// The indices of the start symbols of one name; or else the first of each.
pub fn paired_entries([old, new]: [&Grammar; 2]) -> Vec<[usize; 2]> {
    let by_name: FxHashMap<&str, usize> = new.starts().iter().enumerate().map(|(at, &it)| (new.name(it), at)).collect();
    let paired = old.starts().iter().enumerate().filter_map(|(at, &it)| Some([at, *by_name.get(old.name(it))?]));
    let pairs: Vec<_> = paired.take(MOST_ENTRIES).collect();
    if pairs.is_empty() { vec![[0, 0]] } else { pairs }
}

/// The file is parsed by an LR table, and not top-down.
fn has_lr_parser(document: &Document) -> bool {
    document.methods().into_iter().any(Method::is_lr) && !document.source.conventions.over_characters
}

/// What the file's parser does in a conflict. Of a top-down parser, only what the rules derive is known.
pub fn conflicts_of(document: &Document) -> Conflicts {
    if has_lr_parser(document) && document.source.has_default_action() {
        Conflicts::TakeDefault
    } else {
        Conflicts::TryAll
    }
}

/// The whole text of each alternative that has a mark such as `%dprec`.
fn annotations(document: &Document) -> Vec<&str> {
    let alternatives = document.source.rules.iter().flat_map(|rule| &rule.alternatives);
    alternatives.filter(|it| !it.annotations.is_empty()).map(|it| document.source.slice(it.span)).collect()
}

/// The old one and the new one.
pub struct Parsers<'a> {
    pub documents: [&'a Document; 2],
    pub tables: [&'a LrTable; 2],
    pub entries: Vec<[usize; 2]>,
    token_names: [Vec<&'a str>; 2],
}

impl<'a> Parsers<'a> {
    pub fn new(documents: [&'a Document; 2], tables: [&'a LrTable; 2]) -> Self {
        // Between dialects, `'+'` and `+` are one token.
        let ignores_quotes = documents[OLD].source.dialect != documents[NEW].source.dialect;
        let token_names = documents.map(|document| {
            let grammar = document.view(Family::Lr).grammar();
            let name = |token| if ignores_quotes { document.spelled(Family::Lr, token) } else { grammar.name(token) };
            grammar.terminals().map(name).collect()
        });
        Self { documents, tables, entries: paired_entries(tables.map(LrTable::grammar)), token_names }
    }

    /// With each file's own method.
    pub fn of(documents: [&'a Document; 2], budget: &Budget) -> Result<Self, Stop> {
        let [old, new] = documents.map(|it| it.view(Family::Lr).facts.lr_table(it.lr_method(), budget));
        Ok(Self::new(documents, [old?, new?]))
    }

    pub fn comparison(&self, conflicts: [Conflicts; 2], budget: &Budget) -> Result<Comparison<'_>, Stop> {
        let sides = [OLD, NEW].map(|side| Side {
            facts: &self.documents[side].view(Family::Lr).facts,
            table: self.tables[side],
            conflicts: conflicts[side],
            token_names: &self.token_names[side],
            is_small: self.documents[side].is_small(Family::Lr),
        });
        Comparison::new(sides, &self.entries, budget)
    }

    /// Why equal sets of trees would not make the parsers the same.
    fn doubt(&self) -> Option<&'static str> {
        let chooses_top_down = |side: usize| {
            let document = self.documents[side];
            let is_ll1_asked = document.methods() == [Method::Ll1];
            !has_lr_parser(document)
                && if is_ll1_asked { !summary::is_ll1(document) } else { !self.tables[side].conflicts().is_empty() }
        };
        if self.tables.iter().any(|table| table.grammar().starts().len() != self.entries.len()) {
            Some("Not all start symbols could be paired.")
        } else if self.documents[OLD].text() != self.documents[NEW].text()
            && [OLD, NEW].into_iter().any(chooses_top_down)
        {
            Some("The grammar has conflicts, and how a top-down parser resolves them was not compared.")
        } else if self.documents[OLD].source.conventions.generalized
            && annotations(self.documents[OLD]) != annotations(self.documents[NEW])
        {
            Some("The marks by which a GLR parser chooses between two trees have changed, and they were not compared.")
        } else {
            None
        }
    }

    fn behaviour(&self, most: usize, budget: &Budget) -> Result<Behaviour, Stop> {
        let comparison = self.comparison(self.documents.map(conflicts_of), budget)?;
        let of_old = comparison.changes(OLD, most, &budget.share(budget.steps_left() / 2))?;
        let mut changes = of_old.join(comparison.changes(NEW, most, budget)?);
        let gave_up = changes.gave_up || changes.found.len() > most;
        changes.found.truncate(most);
        let verdict = match self.doubt() {
            _ if !changes.found.is_empty() => Verdict::Differs,
            Some(doubt) => Verdict::Undecided(doubt.to_owned()),
            None if changes.is_proved_same => Verdict::Same,
            None if changes.inputs_run == 0 => Verdict::Undecided(OUT_OF_STEPS.to_owned()),
            None => Verdict::Undecided(format!(
                "They agree on the {} that were tried, but no proof was found that they always do.",
                words::count(changes.inputs_run, "input")
            )),
        };
        Ok(Behaviour { verdict, changes: changes.found, gave_up, have_same_rules: comparison.have_same_rules() })
    }
}

const OUT_OF_STEPS: &str = "The comparison ran out of steps.";

/// With up to `most` changes. Only cancelling is an error.
pub fn behaviour(documents: [&Document; 2], most: usize, budget: &Budget) -> Result<Behaviour, Stop> {
    let undecided = |reason: String, gave_up| Behaviour {
        verdict: Verdict::Undecided(reason),
        changes: Vec::new(),
        gave_up,
        have_same_rules: false,
    };
    match Parsers::of(documents, budget).and_then(|parsers| parsers.behaviour(most, budget)) {
        Err(Stop::OutOfSteps) => Ok(undecided(OUT_OF_STEPS.to_owned(), true)),
        Err(Stop::Cancelled) => Err(Stop::Cancelled),
        Err(stop) => {
            Ok(undecided(format!("A table is missing: {}.", words::stopped(documents[NEW].lr_method(), stop)), false))
        }
        behaviour => behaviour,
    }
}
