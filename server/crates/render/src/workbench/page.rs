//! The page around the data.

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use serde_json::{Map, Value, json};

/// A host replaces this word by a nonce of its own.
const NONCE: &str = "GRAMLENS_NONCE";
const STYLES: &str = concat!(
    include_str!("page/styles/theme.css"),
    include_str!("page/styles/frame.css"),
    include_str!("page/styles/findings.css"),
    include_str!("page/styles/sheets.css"),
    include_str!("page/styles/parser.css"),
    include_str!("page/styles/print.css"),
);

macro_rules! modules {
    ($($path:literal)*) => {
        &[$((concat!("workbench/", $path, ".js"), include_str!(concat!("page/", $path, ".js")))),*]
    };
}

const MODULES: &[(&str, &str)] = modules![
    "address" "embedding" "frame" "main" "state" "theme"
    "model/choices" "model/driver" "model/grammar" "model/report" "model/run" "model/tables" "model/vocabulary"
    "parts/canvas" "parts/dialog" "parts/diff" "parts/dom" "parts/exports" "parts/forest" "parts/grid" "parts/items" "parts/message"
    "parts/neighbourhood" "parts/question" "parts/rules" "parts/runner" "parts/steps"
    "views/automaton" "views/conflict" "views/findings" "views/grammar" "views/marking" "views/parse"
    "views/railroads" "views/sets" "views/table" "views/working"
];

/// Holds each module as a `data:` address, so that one file has them all and no bundler is needed.
fn import_map() -> String {
    const RESERVED: &AsciiSet = &CONTROLS.add(b'%').add(b'#').add(b'?').add(b'<');
    let address = |text| format!("data:text/javascript;charset=utf-8,{}", utf8_percent_encode(text, RESERVED));
    let imports: Map<String, Value> = MODULES.iter().map(|&(name, text)| (name.into(), address(text).into())).collect();
    json!({ "imports": imports }).to_string()
}

pub fn around(data: &str) -> String {
    // In JSON, these occur only within strings, where an escape means the same.
    let data = data.replace('<', "\\u003c").replace(NONCE, &NONCE.replace('_', "\\u005f"));
    include_str!("page/page.html")
        .replace("<!-- style -->", STYLES)
        .replace("<!-- modules -->", &import_map())
        .replace("<!-- data -->", &data)
}
