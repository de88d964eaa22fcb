//! C99.

use super::writer::{Syntax, comment_text, is_unprintable};

pub(super) const SYNTAX: Syntax = Syntax {
    template: include_str!("parser.c.in"),
    string,
    comment,
    alias: |text, token| format!("{{{text}, {token}}},"),
    rule_signature: "static void §(Node *parent)",
    group_signature: "static void §(Node *node)",
    needs_declarations: true,
    open_function: " {",
    between_functions: "\n",
    make_node: "Node *node = add(parent, §)",
    open_if: "if (§) {",
    open_else_if: "} else if (§) {",
    open_else: "} else {",
    open_while: "while (§) {",
    close: Some("}"),
    terminator: ";",
    nothing: "(void)node",
};

/// Two question marks would begin a trigraph. The second pass is for the pairs that the first leaves in `???`.
fn without_trigraphs(text: &str) -> String {
    text.replace("??", "?\\?").replace("??", "?\\?")
}

fn string(text: &str) -> String {
    let escape = |character: char| match character {
        '"' | '\\' => format!("\\{character}"),
        _ if is_unprintable(character) => character.to_string().bytes().map(|byte| format!("\\{byte:03o}")).collect(),
        _ => character.to_string(),
    };
    format!("\"{}\"", without_trigraphs(&text.chars().map(escape).collect::<String>()))
}

fn comment(text: &str) -> String {
    format!("/* {} */", without_trigraphs(&comment_text(text).replace("*/", "*\\/").replace("/*", "/\\*")))
}
