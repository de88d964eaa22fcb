//! Python 3.

use super::writer::{Syntax, comment_text, is_unprintable};

pub(super) const SYNTAX: Syntax = Syntax {
    template: include_str!("parser.py.in"),
    string,
    comment: |text| format!("# {}", comment_text(text)),
    alias: |text, token| format!("{text}: {token},"),
    rule_signature: "def §(parent: Node) -> None",
    group_signature: "def §(node: Node) -> None",
    needs_declarations: false,
    open_function: ":",
    between_functions: "\n\n",
    make_node: "node = add(parent, §)",
    open_if: "if §:",
    open_else_if: "elif §:",
    open_else: "else:",
    open_while: "while §:",
    close: None,
    terminator: "",
    nothing: "pass",
};

fn string(text: &str) -> String {
    let escape = |character: char| match character {
        '"' | '\\' => format!("\\{character}"),
        _ if is_unprintable(character) => format!("\\u{:04x}", character as u32),
        _ => character.to_string(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}
