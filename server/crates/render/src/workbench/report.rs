//! All that the page knows. page/types.d.ts describes it from the other side.

use gramlens_analysis::effort::OPTIONAL_STEPS;
use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::limits::Limit;
use gramlens_grammar::source::{NameId, Role};
use gramlens_grammar::{Family, Method};
use gramlens_ide::diagnostics::Checked;
use gramlens_ide::{Diagnostic, Document, Options, summary, words};
use gramlens_rewrite::transform::Transform;
use rustc_hash::FxHashSet;
use serde::Serialize;

use super::finding::{self, Finding};
use super::flat::{Flat, Place, place};
use super::limits::PageLimits;
use super::tables::Table;
use crate::diagram::railroad::Railroads;
use crate::{Request, RequestError, table};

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
#[serde(rename_all = "camelCase")]
pub struct Report {
    version: u32,
    /// Without its folder, so that one file gives one page wherever it lies.
    name: String,
    figures: String,
    classes: Vec<String>,
    /// What was skipped, and how far the verdicts hold.
    caveats: Vec<String>,
    /// Present if the page's host answers its questions.
    asked: Option<Asked>,
    has_lexer: bool,
    /// The one whose table is shown first.
    method: &'static str,
    checked_methods: Vec<&'static str>,
    methods: [(&'static str, &'static str); Method::ALL.len()],
    rules: Vec<Rule>,
    findings: Vec<Finding>,
    starts: Vec<Start>,
    /// Of which an answer can be the result.
    rewrites: [&'static str; Transform::ALL.len()],
    /// For the file's own start.
    working: Vec<Working>,
}

/// A method, and the parts of its working.
type Working = (&'static str, Vec<(serde_json::Value, String)>);

#[derive(Serialize)]
struct Asked {
    method: Option<&'static str>,
    start: Option<String>,
}

#[derive(Serialize)]
struct Rule {
    name: String,
    uses: Vec<String>,
    head: Place,
    extents: Vec<Place>,
    railroad: Option<String>,
}

/// The tables for one choice of start symbols.
#[derive(Serialize)]
struct Start {
    /// The number of conflicts under each method whose table is quick to build.
    standings: Vec<(&'static str, usize)>,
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

    pub fn new(document: &Document, request: &Request, budget: &Budget) -> Result<Self, RequestError> {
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
        let Checked { diagnostics, mut skipped } =
            finding::check(document, document.options.effort, budget).map_err(stopped)?;
        let mut needed = document.methods();
        needed.extend((!needed.contains(&method)).then_some(method));
        let limits = PageLimits::new(needed.clone(), document.options.effort, &diagnostics, request.live);
        let starts = starts(document, &needed, &names, limits, budget).map_err(stopped)?;
        summary::classes(document, budget, &mut skipped);
        let classes = [summary::ll_class(document, budget), summary::lr_classes(document, budget)];
        let caveats = [summary::caveat(document), summary::only_hints(document)].into_iter().flatten();
        let is_cause = |it: &&Diagnostic| it.method == Some(Method::Ll1) || it.conflicts > 0;
        let asked =
            || Asked { method: request.method.map(Method::name), start: document.options.starts.first().cloned() };
        Ok(Self {
            version: 1,
            name: document.path.rsplit(['/', '\\']).next().unwrap_or_default().to_owned(),
            figures: figures(document, names.len()),
            classes: classes.into_iter().flatten().collect(),
            caveats: caveats.map(str::to_owned).chain(skipped.into_iter().map(|one| one.reason)).collect(),
            asked: request.live.then(asked),
            has_lexer: document.scanner().is_some(),
            method: method.name(),
            checked_methods: document.methods().into_iter().map(Method::name).collect(),
            methods: Method::ALL.map(|method| (method.name(), method.title())),
            rules: rules(document, &names),
            findings: diagnostics.iter().filter(|it| !is_cause(it)).map(|it| Finding::new(document, it)).collect(),
            working: working(document, &starts[0], budget),
            rewrites: Transform::ALL.map(Transform::name),
            starts,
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
    let mentions = Vec::from_iter(document.source.mentions.iter().filter(|it| it.role == Role::Use));
    let rule = |&name: &NameId| {
        let own = || railroads.rules_of(name).filter(|rule| document.source.is_local(rule.head));
        let fits = bytes < MOST_RAILROAD_BYTES && railroads.check_size(&[name]).is_ok();
        let railroad = fits.then(|| railroads.bare_svg(name));
        bytes += railroad.as_ref().map_or(0, String::len);
        let mut uses = Vec::new();
        for rule in own() {
            let first = mentions.partition_point(|it| it.span.start < rule.arrow.end);
            uses.extend(mentions[first..].iter().take_while(|it| it.span.end <= rule.span.end).map(|it| it.name));
        }
        uses.sort_unstable();
        uses.dedup();
        Some(Rule {
            uses: uses.into_iter().map(|used| document.source.name(used).text.to_string()).collect(),
            name: document.source.name(name).text.to_string(),
            head: place(document, own().next()?.head),
            extents: own().map(|rule| place(document, rule.span)).collect(),
            railroad,
        })
    };
    names.iter().filter_map(rule).collect()
}

/// The file's own start, and then each other rule as the start for as long as the allowance lasts.
fn starts(
    document: &Document,
    needed: &[Method],
    names: &[NameId],
    mut limits: PageLimits<'_>,
    budget: &Budget,
) -> Result<Vec<Start>, Stop> {
    let (view, is_live) = (document.view(Family::Lr), limits.is_live);
    let items = view.grammar().item_count();
    // LL(1) has no automaton, and borrows one.
    let is_borrowed = |one: Method| one == Method::Lalr && needed == [Method::Ll1];
    let is_offered = |&one: &Method, has_all: bool| {
        needed.contains(&one) || has_all && if is_live { is_borrowed(one) } else { one != Method::Pager }
    };
    let methods = |has_all: bool| Method::ALL.into_iter().filter(|one| is_offered(one, has_all)).collect::<Vec<_>>();
    let own = Start::new(document, &methods(document.is_small(Family::Lr)), &mut limits, budget)?;
    let mut starts = vec![Start { sets: sets(document), ..own }];
    if is_live || names.len().saturating_mul(document.text().len() + items * BYTES_PER_ITEM) > MOST_READ_AGAIN {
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
fn working(document: &Document, start: &Start, budget: &Budget) -> Vec<Working> {
    let is_small = document.view(Family::Ll).grammar().item_count() <= MOST_ITEMS_FOR_ALL_CHOICES;
    let fits = |&method: &Method| {
        let states =
            || document.view(Family::Lr).facts.ready_lr_table(method).map_or(usize::MAX, |table| table.state_count());
        is_small
            && (!method.is_lr()
                || start.tables.iter().any(|table| table.method == method.name()) && states() <= MOST_WORKED_STATES)
    };
    let fragment = |method: Method| Some((method.name(), table::working_fragments(document, method, budget).ok()?));
    Method::ALL.into_iter().filter(fits).filter_map(fragment).collect()
}

fn sets(document: &Document) -> Option<String> {
    table::sets_fragment(document).ok().filter(|html| html.len() <= MOST_SETS_BYTES)
}

/// A page that can ask for any table also has those of a course's methods.
fn standings(document: &Document, methods: &[Method], is_live: bool, budget: &Budget) -> Vec<(&'static str, usize)> {
    const TAUGHT: [Method; 5] = [Method::Ll1, Method::Lr0, Method::Slr, Method::Lalr, Method::Lr1];
    let has_taught = is_live && document.is_small(Family::Lr);
    let conflicts = |method: Method| {
        let facts = &document.view_for(method).facts;
        let lr = || Some(facts.lr_table(method, &budget.share(OPTIONAL_STEPS)).ok()?.conflict_count());
        Some((method.name(), if method.is_lr() { lr()? } else { facts.ll_table().conflict_count() }))
    };
    let is_shown = |one: &Method| methods.contains(one) || has_taught && TAUGHT.contains(one);
    Method::ALL.into_iter().filter(is_shown).filter_map(conflicts).collect()
}

impl Start {
    fn new(
        document: &Document,
        methods: &[Method],
        limits: &mut PageLimits<'_>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let [lr, ll] = [Family::Lr, Family::Ll].map(|family| document.view(family));
        let has_two = methods.contains(&Method::Ll1) && lr.grammar() != ll.grammar();
        let mut tables = Vec::new();
        for &method in methods {
            tables.extend(Table::new(document, method, usize::from(has_two), limits, budget)?);
        }
        limits.spend(lr.grammar().item_count());
        let families = [Family::Lr].into_iter().chain(has_two.then_some(Family::Ll));
        let grammars = families.map(|family| Flat::new(document, family, limits.is_live)).collect();
        Ok(Self { standings: standings(document, methods, limits.is_live, budget), sets: None, grammars, tables })
    }
}
