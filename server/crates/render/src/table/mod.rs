//! Sets, parse tables and item sets: a file a view, one model of a table, and a writer a format.

pub(crate) mod listing;
mod ll;
mod lr;
pub(crate) mod model;
mod sets;
mod states;
mod why;
mod working;
mod write;

use gramlens_analysis::{Budget, Facts};
use gramlens_grammar::limits::Limit;
use gramlens_grammar::{Family, Grammar, Method, Symbol};
use gramlens_ide::Document;
use gramlens_rewrite::transform::Transform;
use serde_json::{Value, json};

use self::ll::LlView;
use self::lr::LrView;
use self::model::Sheet;
use self::states::ItemSets;
use self::working::disjointness::Tests;
use self::working::rounds::Rounds;
use self::working::{cells, construction, records, rewrite};
use crate::json::JsonDocument;
use crate::{Export, Format, Request, RequestError, View, subject};

pub(crate) const TABLE_ENTRIES: Limit = Limit { what: "entries in a printed table", most: 10_000_000 };
/// A table with more columns is written as a list, except for a spreadsheet.
const MOST_COLUMNS: usize = 48;
/// This many blank cells are as much output as one entry.
const BLANKS_PER_ENTRY: usize = 10;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    AlwaysGrid,
    /// A grid if it is narrow enough, and otherwise a list.
    Fitting,
}

impl Shape {
    fn of(request: &Request) -> Self {
        if request.format == Some(Format::Csv) { Self::AlwaysGrid } else { Self::Fitting }
    }

    fn is_grid(self, columns: usize) -> bool {
        self == Self::AlwaysGrid || columns <= MOST_COLUMNS
    }

    fn size(self, entries: usize, rows: usize, columns: usize) -> usize {
        entries + if self.is_grid(columns) { rows * columns / BLANKS_PER_ENTRY } else { 0 }
    }
}

fn check_size(entries: usize, advice: &str) -> Result<(), RequestError> {
    let refusal = |limit| RequestError::Refused(format!("limit-exceeded: the table exceeds {limit}\nhelp: {advice}"));
    TABLE_ENTRIES.check(entries).map_err(refusal)
}

/// The symbols that have a column, and the column of each.
struct Columns {
    symbols: Vec<Symbol>,
    by_symbol: Vec<Option<usize>>,
}

impl Columns {
    fn new(grammar: &Grammar, symbols: Vec<Symbol>) -> Self {
        let mut by_symbol = vec![None; grammar.symbol_count()];
        symbols.iter().enumerate().for_each(|(column, symbol)| by_symbol[symbol.index()] = Some(column));
        Self { symbols, by_symbol }
    }

    /// With the end marker last.
    fn of_tokens(facts: &Facts) -> Self {
        let mut tokens = listing::tokens(facts);
        tokens.push(Symbol::END);
        Self::new(&facts.grammar, tokens)
    }

    fn len(&self) -> usize {
        self.symbols.len()
    }

    fn of(&self, symbol: Symbol) -> Option<usize> {
        self.by_symbol[symbol.index()]
    }

    fn names<'a>(&'a self, grammar: &'a Grammar) -> impl Iterator<Item = &'a str> {
        self.symbols.iter().map(|&symbol| grammar.name(symbol))
    }
}

/// The methods whose tables are shown. With none asked for, those of the file; one where a format holds only one.
fn methods(document: &Document, request: &Request) -> Result<Vec<Method>, RequestError> {
    let needs_lr = request.view == View::States || request.state.is_some();
    let holds_one = matches!(request.format, Some(Format::Json | Format::Csv));
    match (request.method, document.chosen_methods()) {
        (Some(Method::Ll1), _) if needs_lr => {
            Err(RequestError::Usage("LL(1) has no states\nhelp: choose an LR method".to_owned()))
        }
        (Some(method), _) => Ok(vec![method]),
        (None, Some(chosen)) if holds_one && !needs_lr => Ok(vec![chosen[0]]),
        _ if needs_lr || holds_one || document.methods().is_empty() => Ok(vec![document.lr_method()]),
        _ => Ok(document.methods()),
    }
}

fn ll_view<'a>(document: &'a Document, request: &Request) -> Result<LlView<'a>, RequestError> {
    let rule = subject::nonterminal(document, Family::Ll, request.rule.as_deref())?;
    LlView::new(&document.view(Family::Ll).facts, rule, Shape::of(request))
}

fn lr_view<'a>(
    document: &'a Document,
    request: &Request,
    method: Method,
    budget: &Budget,
) -> Result<LrView<'a>, RequestError> {
    let facts = &document.view(Family::Lr).facts;
    let rule = subject::nonterminal(document, Family::Lr, request.rule.as_deref())?;
    let table = subject::lr_table(document, method, budget)?;
    let view = LrView::new(facts, table, request, rule)?;
    let lists_items = request.view == View::States || request.format == Some(Format::Json);
    view.check_size(Shape::of(request), |state| if lists_items { table.items(state).len() } else { 0 })?;
    Ok(view)
}

fn sets_sheet(document: &Document, request: &Request, budget: &Budget) -> Result<Sheet, RequestError> {
    let (facts, mut sheet) = (&document.view(Family::Ll).facts, Sheet::default());
    listing::add_written_grammar(&mut sheet, facts);
    match subject::nonterminal(document, Family::Ll, request.why.as_deref())? {
        Some(rule) => why::add_reasons(&mut sheet, facts, rule),
        None if request.steps => {
            Rounds::new(facts, budget)?.add_to(&mut sheet);
            sets::add_sets(&mut sheet, facts)?;
        }
        None => sets::add_sets(&mut sheet, facts)?,
    }
    Ok(sheet)
}

fn sets_json(document: &Document, request: &Request, budget: &Budget) -> Result<JsonDocument, RequestError> {
    let facts = &document.view(Family::Ll).facts;
    let Some(rule) = subject::nonterminal(document, Family::Ll, request.why.as_deref())? else {
        sets::check_size_of(facts)?;
        let mut answer = sets::json(facts, None);
        if request.steps {
            answer.list("steps", Rounds::new(facts, budget)?.json());
        }
        return Ok(answer);
    };
    let mut answer = sets::json(facts, Some(rule));
    answer.field("why", why::json(facts, rule));
    Ok(answer)
}

/// The sets as HTML elements for another page, without the listing of the grammar.
pub(crate) fn sets_fragment(document: &Document) -> Result<String, RequestError> {
    let mut sheet = Sheet::default();
    sets::add_sets(&mut sheet, &document.view(Family::Ll).facts)?;
    Ok(write::html::fragment(&sheet))
}

/// The working of one method's table, as HTML elements for another page, each part with the request that exports it.
/// That of LL(1) begins with the sets, the pairwise disjointness test, and the two rewrites that lead towards LL(1).
pub(crate) fn working_fragments(
    document: &Document,
    method: Method,
    budget: &Budget,
) -> Result<Vec<(Value, String)>, RequestError> {
    let (request, facts, mut parts) = (&Request::default(), &document.view(Family::Ll).facts, Vec::new());
    let mut add = |export: Value, fill: &dyn Fn(&mut Sheet) -> Result<(), RequestError>| {
        let mut sheet = Sheet::default();
        fill(&mut sheet).map(|()| parts.push((export, write::html::fragment(&sheet))))
    };
    let table = json!({ "view": "table", "method": method.name(), "steps": true });
    if method.is_lr() {
        add(table, &|sheet| add_lr_working(sheet, &lr_view(document, request, method, budget)?, View::Table))?;
    } else {
        add(json!({ "view": "sets", "steps": true }), &|sheet| Rounds::new(facts, budget).map(|it| it.add_to(sheet)))?;
        add(json!({ "view": "disjointness" }), &|sheet| Tests::new(facts, None).map(|it| it.add_to(sheet)))?;
        for transform in [Transform::LeftRecursion, Transform::LeftFactor] {
            let export = json!({ "view": "rewrite", "rewrite": transform.name() });
            // A rewrite that is refused has no steps to show.
            _ = add(export, &|sheet| {
                rewrite::run(document, transform, request, budget).map(|it| rewrite::add_steps(sheet, transform, &it))
            });
        }
        add(table, &|sheet| add_ll_working(sheet, facts, &ll_view(document, request)?))?;
    }
    parts.retain(|(_, html)| !html.is_empty());
    Ok(parts)
}

fn add_ll_working(sheet: &mut Sheet, facts: &Facts, view: &LlView<'_>) -> Result<(), RequestError> {
    sheet.heading("The reason for each LL(1) entry");
    sheet.table(cells::of_ll(facts, view.productions())?);
    Ok(())
}

fn add_lr_working(sheet: &mut Sheet, view: &LrView<'_>, of: View) -> Result<(), RequestError> {
    let steps = construction::table(view)?;
    construction::add_to(sheet, view, if of == View::Table { steps.aside() } else { steps });
    if of == View::Table {
        sheet.heading(format!("The reason for each {} entry", view.table.method()));
        sheet.table(cells::of_lr(view)?);
    }
    Ok(())
}

fn disjointness(document: &Document, request: &Request, format: Format) -> Result<Export, RequestError> {
    let (facts, mut sheet) = (&document.view(Family::Ll).facts, Sheet::default());
    let tests = Tests::new(facts, subject::nonterminal(document, Family::Ll, request.rule.as_deref())?)?;
    if format == Format::Json {
        return Ok(tests.json().export());
    }
    listing::add_written_grammar(&mut sheet, facts);
    tests.add_to(&mut sheet);
    sheet.export(format, &request.title(document))
}

fn tables_sheet(document: &Document, request: &Request, budget: &Budget) -> Result<Sheet, RequestError> {
    let mut sheet = Sheet::default();
    let mut listed = None;
    let is_part = request.state.is_some() || request.rule.is_some();
    for method in methods(document, request)? {
        let facts = &document.view_for(method).facts;
        // EBNF is lowered differently for LL and for LR, and then each table needs its own listing.
        let is_listed = listed.replace(&facts.grammar) == Some(&facts.grammar);
        let add_grammar = |sheet: &mut Sheet, used: Vec<_>| {
            if is_part {
                listing::add_grammar_with(sheet, facts, used);
            } else if !is_listed {
                listing::add_grammar(sheet, facts, request.view == View::Table, |_| true);
            }
        };
        if method.is_lr() {
            let view = lr_view(document, request, method, budget)?;
            add_grammar(&mut sheet, view.reductions().collect());
            if request.steps {
                add_lr_working(&mut sheet, &view, request.view)?;
            }
            match request.view {
                View::States => ItemSets::new(view).add_to(&mut sheet),
                _ => view.add_to(&mut sheet, Shape::of(request)),
            }
        } else {
            let view = ll_view(document, request)?;
            add_grammar(&mut sheet, view.productions().collect());
            if request.steps {
                add_ll_working(&mut sheet, facts, &view)?;
            }
            view.add_to(&mut sheet, Shape::of(request));
        }
    }
    Ok(sheet)
}

fn table_json(document: &Document, request: &Request, budget: &Budget) -> Result<JsonDocument, RequestError> {
    let method = methods(document, request)?[0];
    if !method.is_lr() {
        let view = ll_view(document, request)?;
        let mut answer = view.json();
        if request.steps {
            answer.list("reasons", records(&cells::of_ll(&document.view(Family::Ll).facts, view.productions())?));
        }
        return Ok(answer);
    }
    let view = lr_view(document, request, method, budget)?;
    let working = request
        .steps
        .then(|| Ok::<_, RequestError>((construction::table(&view)?, cells::of_lr(&view)?)))
        .transpose()?;
    let mut answer = if request.view == View::States {
        ItemSets::new(view).json()
    } else {
        view.json(|state| view.state_json(state))
    };
    if let Some((steps, reasons)) = working {
        answer.list("steps", records(&steps)).list("reasons", records(&reasons));
    }
    Ok(answer)
}

pub(crate) fn export(document: &Document, request: &Request, budget: &Budget) -> Result<Export, RequestError> {
    let format = request.format.unwrap_or(Format::Text);
    match (request.view, format) {
        (View::Disjointness, _) => disjointness(document, request, format),
        (View::Rewrite, _) => rewrite::export(document, request, format, budget),
        (View::Sets, Format::Json) => Ok(sets_json(document, request, budget)?.export()),
        (View::Sets, _) => sets_sheet(document, request, budget)?.export(format, &request.title(document)),
        (_, Format::Json) => Ok(table_json(document, request, budget)?.export()),
        _ => tables_sheet(document, request, budget)?.export(format, &request.title(document)),
    }
}
