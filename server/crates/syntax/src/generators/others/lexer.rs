//! The tokens of Happy, Racc and Jison, up to the end of the rules.

use gramlens_grammar::{Source, Span};

use super::{Reading, Tool, code};
use crate::generators::cursor::{ByteSet, Cursor, DIGITS, WORD, indentation};
use crate::generators::parser::{Kind, Token};

static WITH_DASHES: ByteSet = ByteSet::word(b"-");

/// In literate Haskell only the lines after a `>` count. All else becomes spaces, so that offsets stay.
pub(super) fn without_prose(text: &str) -> String {
    let lines = || text.split_inclusive(['\n', '\r']);
    if !lines().any(|line| line.strip_prefix('>').is_some_and(|code| code.trim_start().starts_with("%%"))) {
        return text.to_owned();
    }
    let blank = |line: &str| {
        line.bytes().map(|byte| if matches!(byte, b'\n' | b'\r') { char::from(byte) } else { ' ' }).collect()
    };
    lines().map(|line| line.strip_prefix('>').map_or_else(|| blank(line), |code| format!(" {code}"))).collect()
}

/// As a Racc file does.
pub(super) fn begins_with_class(text: &str) -> bool {
    let mut cursor = Cursor::new(text);
    skip_trivia(&mut cursor, Tool::Racc);
    cursor.eat("class") && cursor.peek(0).is_ascii_whitespace()
}

pub(super) fn tokens(source: &mut Source, text: &str, from: usize, tool: Tool) -> Reading<Vec<Token>> {
    let (mut cursor, mut tokens, mut in_rules) = (Cursor::new(text), Vec::new(), false);
    cursor.at = from;
    loop {
        skip_trivia(&mut cursor, tool);
        let start = cursor.at;
        let kind = scan(&mut cursor, tool).ok_or(Span::at(start))?;
        let word = &text[start..cursor.at];
        let is_last = tool == Tool::Racc && (word == "end" || cursor.text[start..].starts_with("----"));
        if kind == Kind::End || in_rules && (is_last || kind == Kind::Separator) {
            source.code_blocks.extend((start < text.len()).then(|| Span::new(cursor.at, text.len())));
            source.comments.append(&mut cursor.comments);
            tokens.push(Token::new(Kind::End, Span::at(start)));
            return Ok(tokens);
        }
        let begins_rules = tool == Tool::Racc && !in_rules && word == "rule" && indentation(text, start).is_some();
        let kind = if begins_rules { Kind::Separator } else { kind };
        in_rules |= kind == Kind::Separator;
        source.code_blocks.extend((kind == Kind::Code && !in_rules).then(|| cursor.since(start)));
        tokens.push(Token::new(kind, cursor.since(start)));
    }
}

fn skip_trivia(cursor: &mut Cursor<'_>, tool: Tool) {
    loop {
        cursor.skip_spaces();
        let start = cursor.at;
        match (tool, cursor.rest().as_bytes()) {
            (Tool::Happy, [b'-', b'-', ..]) | (Tool::Racc, [b'#', ..]) | (Tool::Jison, [b'/', b'/', ..]) => {
                cursor.skip_line()
            }
            (Tool::Happy, [b'{', b'-', ..]) => cursor.at = code::haskell_comment_end(cursor.bytes(), start),
            (Tool::Racc | Tool::Jison, [b'/', b'*', ..]) => {
                if !cursor.skip_past("*/") {
                    return;
                }
            }
            _ => return,
        }
        cursor.comments.push(cursor.since(start));
    }
}

fn scan(cursor: &mut Cursor<'_>, tool: Tool) -> Option<Kind> {
    let words = if tool == Tool::Jison { &WITH_DASHES } else { &WORD };
    let is_jison = tool == Tool::Jison;
    let (length, kind) = match cursor.rest().as_bytes() {
        [] => (0, Kind::End),
        [b'%', b'%', ..] => (2, Kind::Separator),
        [b'%', b'{', ..] if is_jison => return cursor.skip_past("%}").then_some(Kind::Code),
        [b'{', b'{', ..] if is_jison => return cursor.skip_past("}}").then_some(Kind::Code),
        [b'-', b'>', ..] if is_jison => (crate::text::first_line(cursor.rest()).len(), Kind::Code),
        [b'%', b'l', b'e', b'x', ..] if is_jison => return cursor.skip_past("/lex").then_some(Kind::Code),
        [b'[', ..] if is_jison => return cursor.skip_past("]").then_some(Kind::Label),
        rest @ [b'%', b'a'..=b'z', ..] => (words.run_end(rest, 1), Kind::Keyword),
        rest @ [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => (words.run_end(rest, 0), Kind::Name),
        rest @ [b'0'..=b'9', ..] => (DIGITS.run_end(rest, 0), Kind::Integer),
        rest @ [b'{', ..] => (code::end(rest, tool)?, Kind::Code),
        // Jison has no escapes outside code.
        [quote @ (b'\'' | b'"'), rest @ ..] if is_jison => (memchr::memchr(*quote, rest)? + 2, Kind::String),
        [b'\'' | b'"', ..] => return cursor.skip_quoted().then_some(Kind::String),
        [b':', b':', ..] => (2, Kind::Sign),
        [b':', ..] => (1, Kind::Arrow),
        _ => (cursor.rest().chars().next()?.len_utf8(), Kind::Sign),
    };
    cursor.at += length;
    Some(kind)
}
