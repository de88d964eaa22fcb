//! The grammars of tree-sitter 0.26, from `grammar.js` and from the `grammar.json` that it stands for.
//!
//! | stage | files |
//! | --- | --- |
//! | A script is run, which gives JSON. | `script` |
//! | The JSON becomes a tree of rules, each with its place in the JSON or in the script. | `json`, `node`, `places` |
//! | Unused rules are set aside, and tokens are told from rules. | `symbols` |
//! | What tree-sitter refuses is reported, and the `Source` is filled in. | `checks`, `rules` |

mod checks;
mod json;
mod node;
mod places;
mod rules;
#[cfg_attr(target_family = "wasm", allow(dead_code, unused_imports, reason = "there is no engine to use the rest"))]
mod script;
mod symbols;

use gramlens_grammar::source::{CallStyle, Evaluation, Style, Template};
use gramlens_grammar::{Code, Conventions, Method, Numbering, Refusals, Reporting, Severity, Source, Span};

use self::places::Places;
use crate::text::{head, is_space};
use crate::{Context, Dialect};

pub(crate) static TREE_SITTER: Dialect = Dialect { name: "tree-sitter", extensions: &[], resemblance, read };

/// The names of its files.
pub const TREE_SITTER_FILES: [&str; 2] = ["grammar.js", "grammar.json"];

/// What ends the reading of a grammar.
struct Fault {
    code: Code,
    span: Span,
    message: String,
}

impl Fault {
    fn new(span: Span, message: impl Into<String>) -> Self {
        Self { code: Code::SyntaxError, span, message: message.into() }
    }
}

const IN_SCRIPT: CallStyle = CallStyle {
    openings: ["prec(", "prec.left(", "prec.right("],
    callees: ["prec", "prec.left", "prec.right"],
    separator: ", ",
    closing: ")",
    has_default_level: true,
    in_conflict: Template("$.{}"),
    in_list: Template("$.{}"),
};

const IN_JSON: CallStyle = CallStyle {
    openings: [
        r#"{"type": "PREC", "value": "#,
        r#"{"type": "PREC_LEFT", "value": "#,
        r#"{"type": "PREC_RIGHT", "value": "#,
    ],
    callees: [r#""PREC""#, r#""PREC_LEFT""#, r#""PREC_RIGHT""#],
    separator: r#", "content": "#,
    closing: "}",
    has_default_level: false,
    in_conflict: Template("\"{}\""),
    in_list: Template(r#"{"type": "SYMBOL", "name": "{}"}"#),
};

fn is_json(text: &str) -> bool {
    text.trim_start_matches(is_space).starts_with('{')
}

/// Other tools have files of the same names, and a search of a folder leaves those alone.
pub fn is_tree_sitter(text: &str) -> bool {
    match is_json(text) {
        true => {
            text.contains("\"rules\"") && ["\"SYMBOL\"", "\"STRING\"", "\"PATTERN\""].iter().any(|it| text.contains(it))
        }
        false => text.contains("rammar(") && ["export", "rules"].iter().any(|word| text.contains(word)),
    }
}

fn resemblance(text: &str) -> u8 {
    let start = head(text, 1 << 16);
    let is_program = is_json(start) || ["module.exports", "export default"].iter().any(|word| start.contains(word));
    if is_program && is_tree_sitter(start) { 100 } else { 0 }
}

fn read(source: &mut Source, context: Context<'_>) {
    source.conventions = Conventions {
        generator: Some("tree-sitter"),
        reporting: Reporting::Only(Method::Lr1),
        numbering: Numbering::Bison,
        refusals: Refusals { conflicts: true, ..Refusals::default() },
        takes_empty_language: true,
        has_state_for_each_start: true,
        merges_states: true,
        makes_lexer: true,
        generalized: true,
        ..Conventions::default()
    };
    let text = source.text.clone();
    let is_json = is_json(&text) || context.path.ends_with(".json");
    let calls = Some(if is_json { IN_JSON } else { IN_SCRIPT });
    source.style = Style { comment: Template("// {}"), nonterminal: Template("{}"), calls, ..Style::default() };
    let result = match is_json {
        true => read_json(source, &text, &Places::Json(&text)),
        false => script::run(source, context.loader)
            .and_then(|(json, outline)| read_json(source, &json, &Places::Script(&outline))),
    };
    let Err(Fault { code, span, message }) = result else { return };
    if source.evaluation == Evaluation::Done {
        source.evaluation = if is_json && !is_tree_sitter(&text) { Evaluation::NoGrammar } else { Evaluation::Failed };
    }
    let severity = if source.evaluation == Evaluation::Unsupported { Severity::Warning } else { Severity::Error };
    source.report(code, severity, span, message);
}

fn read_json(source: &mut Source, json: &str, places: &Places<'_>) -> Result<(), Fault> {
    let grammar = json::read(json, places)?;
    let symbols = symbols::Symbols::new(source, &grammar, places);
    checks::report(source, &grammar, &symbols);
    rules::fill(source, &grammar, &symbols, places);
    Ok(())
}
