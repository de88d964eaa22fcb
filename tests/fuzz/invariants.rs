//! What must hold for any text at all. The fuzz targets and the tests share it.

use gramlens_analysis::Budget;
use gramlens_analysis::Effort;
use gramlens_grammar::{Family, Method, Source, Span, TextEdit};
use gramlens_ide::diagnostics;
use gramlens_ide::{Diagnostic, Document, Options, format, hover};
use gramlens_render::{Format, Request, View};
use gramlens_repair::{Baseline, LineMap};

/// `dialect` is a dialect's name; with any other, the content decides.
pub fn document(dialect: &str, text: &str) -> Document {
    let options = Options { dialect: gramlens_syntax::Dialect::named(dialect), ..Options::default() };
    Document::new("", text.into(), options, &|_| None)
}

/// Slicing panics on a span that is reversed, outside the text or inside a character.
pub fn of_reading(source: &Source) {
    let inside = |span: Span| _ = source.slice(span);
    source.problems.iter().map(|problem| problem.span).for_each(inside);
    source.mentions.iter().map(|mention| mention.span).for_each(inside);
    source.declarations.iter().map(|declaration| declaration.span).for_each(inside);
    source.comments.iter().chain(&source.code_blocks).copied().for_each(inside);
    inside(Span::at(source.declarations_end as usize));
    assert!(source.mentions.is_sorted_by_key(|mention| mention.span.start));
    for rule in &source.rules {
        [rule.span, rule.head, rule.arrow].into_iter().for_each(inside);
        rule.alternatives
            .iter()
            .flat_map(|alternative| [alternative.span, alternative.symbols_span()])
            .for_each(inside);
        rule.walk(&mut |expr| inside(expr.span_with_label()));
    }
    for family in [Family::Ll, Family::Lr] {
        let (grammar, origins) = gramlens_grammar::lower(source, family, &[]);
        grammar.productions().map(|production| origins.production(production).span).for_each(inside);
    }
}

pub fn of_diagnostics(document: &Document, effort: Effort) -> Vec<Diagnostic> {
    let found = diagnostics::all(document, effort, &Budget::unlimited()).expect("nothing cancels it").diagnostics;
    for diagnostic in &found {
        assert!(!diagnostic.title().is_empty());
        let spans = diagnostic.related.iter().map(|related| related.span).chain([diagnostic.span]);
        spans.for_each(|span| assert!(document.text().get(span.range()).is_some(), "{diagnostic:?}"));
    }
    found
}

/// Any text can be compared with any older one, and its lines laid out.
pub fn of_change(document: &Document, old: Document) {
    let baseline = Baseline::new("then", old.into(), true);
    let document = document.with_options(Options { effort: Effort::Quick, ..document.options.clone() });
    let review = gramlens_repair::review(&document, &baseline, &Budget::unlimited()).expect("nothing cancels it");
    review
        .brought
        .diagnostics
        .iter()
        .for_each(|one| assert!(document.text().get(one.span.range()).is_some(), "{one:?}"));
    if let Ok(edits) = format::format_lines(&document, &LineMap::changed_lines(&baseline.document, &document), true) {
        let words = |text: &str| text.replace(char::is_whitespace, "");
        assert_eq!(words(&TextEdit::apply(document.text(), &edits)), words(document.text()));
    }
}

/// Every method builds its table or refuses, and so does a view of each kind.
fn of_methods_and_views(document: &Document) {
    let budget = || Budget::unlimited().share(100_000);
    for method in Method::ALL.into_iter().filter(|method| method.is_lr()) {
        let _ = document.view(Family::Lr).facts.lr_table(method, &budget());
    }
    for (view, format) in [
        (View::Sets, Format::Text),
        (View::Table, Format::Latex),
        (View::Automaton, Format::Dot),
        (View::Railroad, Format::Svg),
        (View::Sentences, Format::Text),
        (View::Parse, Format::Text),
    ] {
        let request = Request { view, format: Some(format), input: Some("a + a".into()), ..Request::default() };
        let _ = gramlens_render::export(document, &request, &budget());
    }
}

/// From the text to tables, views, diagnostics, hover, fixes, rewrites and formatting.
pub fn of_everything(document: &Document) {
    of_reading(&document.source);
    of_methods_and_views(document);
    let half = document.text().floor_char_boundary(document.text().len() / 2);
    of_change(document, document.with_text(document.text()[..half].into()));
    let edited = |edits: &[TextEdit]| document.with_text(TextEdit::apply(document.text(), edits).into());
    let is_sound = !document.source.has_syntax_errors();
    for diagnostic in of_diagnostics(document, Effort::Normal).iter().take(3) {
        hover::hover(document, diagnostic.span.start as usize);
        let fixes =
            gramlens_repair::quick_fixes(document, diagnostic.span, None, &Budget::unlimited()).unwrap_or_default();
        for action in fixes.actions.into_iter().chain(gramlens_repair::rewrites(document, diagnostic.span)) {
            let result = edited(&action.edits);
            assert!(!is_sound || !result.source.has_syntax_errors(), "{} gives:\n{}", action.title, result.text());
        }
    }
    if let Ok(edits) = format::format(document) {
        let formatted = edited(&edits);
        let shape = |document: &Document| {
            let grammar = document.view(Family::Lr).grammar();
            grammar.productions().map(|one| (grammar.lhs(one), grammar.rhs(one).to_vec())).collect::<Vec<_>>()
        };
        assert_eq!(shape(&formatted), shape(document), "formatting gives:\n{}", formatted.text());
    }
}
