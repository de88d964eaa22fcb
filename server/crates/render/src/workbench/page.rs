//! The page around the data.

use crate::diagram::palette::Paint;

/// A host replaces this word by a nonce of its own.
const NONCE: &str = "GRAMLENS_NONCE";
const STYLES: &str =
    concat!(include_str!("page/theme.css"), include_str!("page/frame.css"), include_str!("page/views.css"));
/// They share one scope, so each comes after those whose constants and classes it uses while it loads.
const SCRIPTS: &str = concat!(
    include_str!("page/dom.js"),
    include_str!("page/grammar.js"),
    include_str!("page/tables.js"),
    include_str!("page/tokens.js"),
    include_str!("page/patterns.js"),
    include_str!("page/actions.js"),
    include_str!("page/scanner.js"),
    include_str!("page/run.js"),
    include_str!("page/source.js"),
    include_str!("page/attempt.js"),
    include_str!("page/workbench.js"),
    include_str!("page/host.js"),
    include_str!("page/canvas.js"),
    include_str!("page/sheets.js"),
    include_str!("page/grid.js"),
    include_str!("page/state.js"),
    include_str!("page/neighbourhood.js"),
    include_str!("page/automaton.js"),
    include_str!("page/forest.js"),
    include_str!("page/trace.js"),
    include_str!("page/stepper.js"),
    include_str!("page/main.js"),
);

/// A variable for each of the pictures' colours, and the classes by which the pictures use them.
fn palette() -> String {
    let rules = |paint: Paint| {
        let (name, hex) = (paint.name(), paint.hex());
        format!(
            "body {{ --{name}: {hex}; }} .fill-{name} {{ fill: var(--{name}); }} .stroke-{name} {{ stroke: var(--{name}); }}\n"
        )
    };
    Paint::ALL.map(rules).concat()
}

pub fn around(data: &str) -> String {
    // In JSON, these occur only within strings, where an escape means the same.
    let data = data.replace('<', "\\u003c").replace(NONCE, &NONCE.replace('_', "\\u005f"));
    include_str!("page/page.html")
        .replace("<!-- style -->", &(palette() + STYLES))
        .replace("<!-- script -->", SCRIPTS)
        .replace("<!-- data -->", &data)
}
