//! Checked fixes, rewrites and `compare`.

mod against_bison;
mod behaviour;
mod choices;
mod commands;
mod compiled;
mod dialects;
mod properties;
mod quick_fixes;
mod reference;
mod rewrites;

use gramlens_analysis::Budget;
use gramlens_analysis::Effort;
use gramlens_grammar::{Code, Span, TextEdit};
use gramlens_ide::diagnostics;
use gramlens_ide::{Diagnostic, Document};
use gramlens_repair::CodeAction;
use gramlens_rewrite::transform::Transform;

use crate::generators::oracle::Generator;

/// The quick fixes of the first diagnostic that is `wanted`, each as its title and the text after it.
#[track_caller]
fn fixes_where(path: &str, text: &str, wanted: impl Fn(&Diagnostic) -> bool) -> Vec<(String, String)> {
    let (document, budget) = (Document::of_text(path, text), Budget::unlimited());
    let all = diagnostics::all(&document, Effort::Quick, &budget).unwrap().diagnostics;
    let diagnostic = all.iter().find(|it| wanted(it)).unwrap_or_else(|| panic!("not among {all:#?}"));
    let own = gramlens_repair::ActionKind::QuickFix(diagnostic.code, diagnostic.span);
    let fixes = gramlens_repair::quick_fixes(&document, diagnostic.span, None, &budget).unwrap();
    applied(text, fixes.actions.into_iter().filter(|fix| fix.kind == own))
}

#[track_caller]
fn fixes_of(path: &str, text: &str, code: Code) -> Vec<(String, String)> {
    fixes_where(path, text, |diagnostic| diagnostic.code == code)
}

/// The file's own generator must accept each of them.
#[track_caller]
fn conflict_fixes(path: &str, text: &str) -> Vec<(String, String)> {
    let fixes = fixes_where(path, text, |diagnostic| matches!(diagnostic.code, Code::ShiftReduce | Code::ReduceReduce));
    let generator = match Document::of_text(path, text).source.dialect {
        "bison" => Generator::Bison,
        "menhir" => Generator::Menhir,
        "lemon" => Generator::Lemon,
        "cup" => Generator::Cup,
        _ => return fixes,
    };
    for (title, fixed) in &fixes {
        generator.judge(fixed).unwrap_or_else(|refusal| {
            panic!(
                "{title}
{fixed}
{refusal}"
            )
        });
    }
    fixes
}

fn applied(text: &str, actions: impl IntoIterator<Item = CodeAction>) -> Vec<(String, String)> {
    actions.into_iter().map(|action| (action.title, TextEdit::apply(text, &action.edits))).collect()
}

/// The rewrites for the selection between `«` and `»`.
fn rewrites_at(path: &str, marked: &str) -> Vec<(String, String)> {
    let (start, text) = (marked.find('«').unwrap(), marked.replace(['«', '»'], ""));
    let range = Span::new(start, marked.find('»').unwrap() - '«'.len_utf8());
    applied(&text, gramlens_repair::rewrites(&Document::of_text(path, &text), range))
}

/// What `gramlens fix` makes of a text.
fn mended(path: &str, text: &str) -> String {
    let fixed = gramlens_repair::fix_all(&Document::of_text(path, text), None, &Budget::unlimited()).unwrap();
    fixed.result.map_or(text.to_owned(), |result| result.text().to_owned())
}

/// What `gramlens rewrite` makes of a text, or why it refuses.
fn rewritten(path: &str, text: &str, transform: Transform, rule: Option<&str>) -> Result<String, String> {
    let document = Document::of_text(path, text);
    let rewrite = gramlens_repair::Rewrite::new(&document, transform, rule, None)?;
    gramlens_repair::rewrite(&document, rewrite, &Budget::unlimited()).map(|rewriting| rewriting.text)
}
