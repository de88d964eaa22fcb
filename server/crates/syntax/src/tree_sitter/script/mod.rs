//! Runs a `grammar.js`. The script gets no files and no network: only the modules that the host supplies.

#[cfg(not(target_family = "wasm"))]
mod engine;
mod marks;
mod modules;
mod outline;
mod tokens;

use gramlens_grammar::Source;
use gramlens_grammar::source::Evaluation;

use self::modules::Modules;
pub(super) use self::outline::Outline;
use super::Fault;
use crate::Loader;

/// Gives the grammar as JSON, and where the modules write its parts.
#[cfg(not(target_family = "wasm"))]
pub(super) fn run(source: &mut Source, loader: Loader<'_>) -> Result<(String, Outline), Fault> {
    let mut modules = Modules::new(source, loader)?;
    if !modules.may_make_grammar() {
        source.evaluation = Evaluation::NoGrammar;
        let message = "this script never calls `grammar`, so it is not a tree-sitter grammar";
        return Err(Fault::new(modules.all[0].first_line(), message));
    }
    let json = engine::evaluate(source, &mut modules, loader)?;
    Ok((json, Outline::new(modules.all)))
}

#[cfg(target_family = "wasm")]
pub(super) fn run(source: &mut Source, _: Loader<'_>) -> Result<(String, Outline), Fault> {
    source.evaluation = Evaluation::Unsupported;
    let message = "the playground has no JavaScript engine, so it cannot run a `grammar.js`\n\
        help: open the `src/grammar.json` that `tree-sitter generate` makes of it, or use gramlens in an editor";
    let span = gramlens_grammar::Span::new(0, crate::text::first_line(&source.text).len());
    Err(Fault { code: gramlens_grammar::Code::MissingImport, span, message: message.to_owned() })
}
