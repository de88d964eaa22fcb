//! The one door to the engine. It is synchronous and does no IO, so that it runs under any host, a browser too.
//!
//! A host gives a [`Workspace`] the text of each file under a [`FileId`], and gets an [`Analysis`] of that version. It
//! then supplies the other files that the analysis wants, and asks its questions from any thread:
//!
//! ```
//! use gramlens_workspace::{Budget, File, FileId, Workspace};
//!
//! let workspace = Workspace::default();
//! let renewed = workspace.open(FileId(0), File::new("A.g4", "grammar A; import B; a: b ;"));
//! let analysis = &renewed[0];
//! while let Some(name) = analysis.wanted_file() {
//!     assert_eq!(name, "B.g4");
//!     workspace.supply(analysis, &name, FileId(1), || Some("grammar B; b: 'x' ;".into()));
//! }
//! assert!(analysis.check(&Budget::unlimited()).unwrap().diagnostics.is_empty());
//! ```

mod analysis;
mod answers;
mod checking;
mod commands;
mod editor;
mod file;
mod imports;
#[cfg(test)]
mod tests;
mod workspace;

pub use analysis::{Analysis, OlderVersion};
pub use checking::{Status, check_of_oversized_file};
pub use editor::Place;
pub use file::{File, FileId, FileOptions, Settings};
pub use gramlens_analysis::{Budget, Cancel, Effort, Progress, lock};
pub use gramlens_grammar::source::NameId;
pub use gramlens_grammar::{Code, Method, Severity, Span, TextEdit, limits};
pub use gramlens_ide::hover::Hover;
pub use gramlens_ide::navigate::{
    Call, CauseNumbers, Colour, Coloured, Completion, CompletionKind, Entry, Fold, Hint, Lens, Occurrence, Traits,
};
pub use gramlens_ide::{Diagnostic, Related, Skipped, words};
pub use gramlens_mark::Exercise;
pub use gramlens_render::results::{
    CheckFormat, CheckOutput, CheckResult, CompareResult, ExplainResult, FixList, FixResult, MarkResult, balance_json,
};
pub use gramlens_render::{Export, Format, Language, Part, Request, RequestError, View};
pub use gramlens_repair::compare::{FailOn, LONGEST_LISTED};
pub use gramlens_repair::{ActionKind, CodeAction, QuickFixes, Rewriting};
pub use gramlens_rewrite::transform::Transform;
pub use gramlens_syntax::{
    DIALECTS, Dialect, LEXER_EXTENSIONS, TREE_SITTER_FILES, encoding, is_tree_sitter, listed_pattern,
};
pub use workspace::{Renewed, Workspace};
