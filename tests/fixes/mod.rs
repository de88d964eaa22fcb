//! Checked fixes, rewrites and `compare`.

mod commands;
mod compiled;
mod dialects;
mod properties;
mod quick_fixes;
mod reference;
mod rewrites;

use gramlens_analysis::Budget;
use gramlens_grammar::{Code, Span, TextEdit};
use gramlens_ide::actions::{self, CodeAction};
use gramlens_ide::diagnostics::{self, Effort};
use gramlens_ide::{Diagnostic, Document};
use gramlens_rewrite::transform::Transform;

/// The quick fixes of the first diagnostic that is `wanted`, each as its title and the text after it.
#[track_caller]
fn fixes_where(path: &str, text: &str, wanted: impl Fn(&Diagnostic) -> bool) -> Vec<(String, String)> {
    let (document, budget) = (Document::of_text(path, text), Budget::unlimited());
    let all = diagnostics::all(&document, Effort::None, &budget).unwrap();
    let diagnostic = all.iter().find(|it| wanted(it)).unwrap_or_else(|| panic!("not among {all:#?}"));
    let own = actions::ActionKind::QuickFix(diagnostic.code, diagnostic.span);
    let fixes = actions::quick_fixes(&document, diagnostic.span, &budget).unwrap();
    applied(text, fixes.into_iter().filter(|fix| fix.kind == own))
}

#[track_caller]
fn fixes_of(path: &str, text: &str, code: Code) -> Vec<(String, String)> {
    fixes_where(path, text, |diagnostic| diagnostic.code == code)
}

#[track_caller]
fn conflict_fixes(path: &str, text: &str) -> Vec<(String, String)> {
    fixes_where(path, text, |diagnostic| matches!(diagnostic.code, Code::ShiftReduce | Code::ReduceReduce))
}

fn applied(text: &str, actions: impl IntoIterator<Item = CodeAction>) -> Vec<(String, String)> {
    actions.into_iter().map(|action| (action.title, TextEdit::apply(text, &action.edits))).collect()
}

/// The rewrites for the selection between `«` and `»`.
fn rewrites_at(path: &str, marked: &str) -> Vec<(String, String)> {
    let (start, text) = (marked.find('«').unwrap(), marked.replace(['«', '»'], ""));
    let range = Span::new(start, marked.find('»').unwrap() - '«'.len_utf8());
    applied(&text, actions::rewrites(&Document::of_text(path, &text), range))
}

/// What `gramlens fix` makes of a text.
fn mended(path: &str, text: &str) -> String {
    let mending = actions::mend::mend(&Document::of_text(path, text), &Budget::unlimited()).unwrap();
    mending.result.map_or(text.to_owned(), |result| result.text().to_owned())
}

/// What `gramlens rewrite` makes of a text, or why it refuses.
fn rewritten(path: &str, text: &str, transform: Transform, rule: Option<&str>) -> Result<String, String> {
    let document = Document::of_text(path, text);
    let rule = rule.map(|rule| document.source.nonterminal_named(rule).unwrap());
    actions::rewrite(&document, transform, rule, &Budget::unlimited()).map(|rewriting| rewriting.text)
}
