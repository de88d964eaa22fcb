//! All that the page knows. page/types.d.ts describes it from the other side.

use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::limits::Limit;
use gramlens_grammar::source::NameId;
use gramlens_grammar::{Family, Method};
use gramlens_ide::diagnostics::{self, Checked};
use gramlens_ide::{Document, Options, summary, words};
use rustc_hash::FxHashSet;
use serde::Serialize;

use super::causes::Finding;
use super::flat::{Flat, Place, place};
use super::limits::PageLimits;
use super::tables::Table;
use crate::diagram::railroad::Railroads;
use crate::{RequestError, table};

const ITEMS: Limit = Limit { what: "symbols in the productions of a report", most: 300_000 };
/// Up to this many items, the page has room for the sets and all tables of every start symbol.
const MOST_ITEMS_FOR_ALL_CHOICES: usize = 200;
const MOST_WORKED_STATES: usize = 100;
/// Each other start means reading and lowering the file again; this bounds the bytes and items of all that.
const MOST_READ_AGAIN: usize = 4_000_000;
const BYTES_PER_ITEM: usize = 10;
const MOST_RAILROAD_BYTES: usize = 6 << 20;
const MOST_SETS_BYTES: usize = 8 << 20;

#[derive(Serialize)]
pub struct Report {
    version: u32,
    title: String,
    figures: String,
    verdict: String,
    classes: Vec<String>,
    method: &'static str,
    methods: [(&'static str, &'static str); Method::ALL.len()],
    rules: Vec<Rule>,
    findings: Vec<Finding>,
    starts: Vec<Start>,
    lexer: Option<serde_json::Value>,
    /// By method, for the file's own start.
    working: Vec<(&'static str, String)>,
}

#[derive(Serialize)]
struct Rule {
    name: String,
    head: Place,
    extents: Vec<Place>,
    railroad: Option<String>,
}

/// The tables for one choice of start symbols.
#[derive(Serialize)]
struct Start {
    sets: Option<String>,
    /// The grammar for LR, and then the one for LL if that differs.
    grammars: Vec<Flat>,
    tables: Vec<Table>,
}

impl Report {
    /// Says so if the page lacks the table that it should open with.
    pub fn shortfall(&self) -> Option<String> {
        let (method, title) = self.methods.into_iter().find(|(name, _)| *name == self.method)?;
        let is_missing = self.starts[0].tables.iter().all(|table| table.method != method);
        is_missing
            .then(|| format!("limit-exceeded: the {title} table is too large, so the page was written without it"))
    }

    pub fn new(document: &Document, budget: &Budget) -> Result<Self, RequestError> {
        let grammar = document.view(Family::Ll).grammar();
        ITEMS.check(grammar.item_count().max(document.view(Family::Lr).grammar().item_count()))?;
        let method = match document.chosen_methods() {
            Some(chosen) => chosen[0],
            None => document.lr_method(),
        };
        let stopped = |stop| RequestError::stopped(method, stop);
        let mut seen = FxHashSet::default();
        let names: Vec<NameId> =
            document.source.own_rules().map(|rule| rule.name).filter(|&name| seen.insert(name)).collect();
        let starts = starts(document, method, &names, budget).map_err(stopped)?;
        let Checked { diagnostics: mut findings, mut skipped } =
            diagnostics::all(document, document.options.effort, budget).map_err(stopped)?;
        summary::classes(document, budget, &mut skipped);
        findings.retain(|finding| finding.conflicts == 0);
        let classes = [summary::ll_class(document, budget), summary::lr_classes(document, budget)];
        let skipped = skipped.into_iter().map(|one| one.reason);
        let lexer = super::lexer::of(document);
        let too_large = (lexer.is_none() && document.scanner().is_some())
            .then(|| "the lexer is too large for this page, so an input is read as names of tokens".to_owned());
        let caveats = summary::caveat(document).map(str::to_owned).into_iter().chain(skipped).chain(too_large);
        Ok(Self {
            version: 1,
            title: format!("The grammar of {}", grammar.name(grammar.starts()[0])),
            figures: figures(document, names.len()),
            verdict: summary::verdict(document),
            classes: classes.into_iter().flatten().chain(caveats).collect(),
            method: method.name(),
            methods: Method::ALL.map(|method| (method.name(), method.title())),
            rules: rules(document, &names),
            findings: findings.iter().map(|finding| Finding::new(document, finding)).collect(),
            working: working(document, &starts[0], budget),
            starts,
            lexer,
        })
    }
}

fn figures(document: &Document, rules: usize) -> String {
    let grammar = document.view(Family::Ll).grammar();
    let tokens = grammar.terminals().skip(1).filter(|&token| !grammar.is_hidden(token)).count();
    let counts = [(rules, "rule"), (summary::rule_count(document), "alternative"), (tokens, "token")];
    let counts = words::list(counts.map(|(number, noun)| words::count(number, noun)), "and", usize::MAX);
    format!("Read as {}: {counts}.", document.source.dialect)
}

fn rules(document: &Document, names: &[NameId]) -> Vec<Rule> {
    let (railroads, mut bytes) = (Railroads::new(&document.source), 0);
    let rule = |&name: &NameId| {
        let own = || railroads.rules_of(name).filter(|rule| document.source.is_local(rule.head));
        let fits = bytes < MOST_RAILROAD_BYTES && railroads.check_size(&[name]).is_ok();
        let railroad = fits.then(|| railroads.bare_svg(name));
        bytes += railroad.as_ref().map_or(0, String::len);
        Some(Rule {
            name: document.source.name(name).text.to_string(),
            head: place(document, own().next()?.head),
            extents: own().map(|rule| place(document, rule.span)).collect(),
            railroad,
        })
    };
    names.iter().filter_map(rule).collect()
}

/// The file's own start, and then each other rule as the start for as long as the allowance lasts.
fn starts(document: &Document, method: Method, names: &[NameId], budget: &Budget) -> Result<Vec<Start>, Stop> {
    let view = document.view(Family::Lr);
    let items = view.grammar().item_count();
    let needed = [document.methods(), vec![method]].concat();
    // Pager's method is there for the generators that use it, and is in no course.
    let is_offered = |one: &Method, has_all: bool| has_all && *one != Method::Pager || needed.contains(one);
    let methods = |has_all: bool| Method::ALL.into_iter().filter(|one| is_offered(one, has_all)).collect::<Vec<_>>();
    let mut limits = PageLimits::new(needed.clone(), document.options.effort);
    let own = Start::new(document, &methods(document.is_small(Family::Lr)), &mut limits, budget)?;
    let mut starts = vec![Start { sets: sets(document), ..own }];
    if names.len() * (document.text().len() + items * BYTES_PER_ITEM) > MOST_READ_AGAIN {
        return Ok(starts);
    }
    limits.turn_to_other_starts();
    let is_own = |name| matches!(view.grammar().starts(), &[start] if view.origins.name_of(start) == Some(name));
    for &name in names.iter().filter(|&&name| !is_own(name) && view.origins.symbol_of(name).is_some()) {
        let start_symbols = vec![document.source.name(name).text.to_string()];
        let variant = document.with_options(Options { starts: start_symbols, ..document.options.clone() });
        if limits.is_left() && variant.unfit_for_analysis().is_none() {
            let start = Start::new(&variant, &methods(items <= MOST_ITEMS_FOR_ALL_CHOICES), &mut limits, budget)?;
            let sets = (items <= MOST_ITEMS_FOR_ALL_CHOICES).then(|| sets(&variant)).flatten();
            starts.extend((!start.tables.is_empty()).then_some(Start { sets, ..start }));
        }
    }
    Ok(starts)
}

/// For a grammar of a size that somebody would work out by hand.
fn working(document: &Document, start: &Start, budget: &Budget) -> Vec<(&'static str, String)> {
    let is_small = document.view(Family::Ll).grammar().item_count() <= MOST_ITEMS_FOR_ALL_CHOICES;
    let fits = |&method: &Method| {
        let states =
            || document.view(Family::Lr).facts.ready_lr_table(method).map_or(usize::MAX, |table| table.state_count());
        is_small
            && (!method.is_lr()
                || start.tables.iter().any(|table| table.method == method.name()) && states() <= MOST_WORKED_STATES)
    };
    let fragment = |method: Method| Some((method.name(), table::working_fragment(document, method, budget).ok()?));
    Method::ALL.into_iter().filter(fits).filter_map(fragment).collect()
}

fn sets(document: &Document) -> Option<String> {
    table::sets_fragment(document).ok().filter(|html| html.len() <= MOST_SETS_BYTES)
}

impl Start {
    fn new(document: &Document, methods: &[Method], limits: &mut PageLimits, budget: &Budget) -> Result<Self, Stop> {
        let [lr, ll] = [Family::Lr, Family::Ll].map(|family| document.view(family));
        let has_two = methods.contains(&Method::Ll1) && lr.grammar() != ll.grammar();
        let mut tables = Vec::new();
        for &method in methods {
            tables.extend(Table::new(document, method, usize::from(has_two), limits, budget)?);
        }
        limits.spend(lr.grammar().item_count());
        let families = [Family::Lr].into_iter().chain(has_two.then_some(Family::Ll));
        Ok(Self { sets: None, grammars: families.map(|family| Flat::new(document, family)).collect(), tables })
    }
}
