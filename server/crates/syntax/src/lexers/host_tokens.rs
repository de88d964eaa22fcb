//! What the tokens of C, Java and OCaml have in common.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Word,
    Number,
    Character,
    String,
    Sign,
    /// A whole line of C's preprocessor.
    Directive,
}

/// With both quotes. `None` if it is not closed while `may_go_on` holds of an offset and its byte.
pub(super) fn quoted_length(text: &str, may_go_on: impl Fn(usize, u8) -> bool) -> Option<usize> {
    let (bytes, mut at) = (text.as_bytes(), 1);
    while *bytes.get(at).filter(|&&byte| may_go_on(at, byte))? != bytes[0] {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    Some(at + 1)
}

/// The bytes of a string or a character. `escape` gets the text after a backslash, and gives a code and its length.
pub(super) fn unquoted(text: &str, escape: impl Fn(&str) -> Option<(u32, usize)>) -> Vec<u8> {
    let (mut bytes, mut rest) = (Vec::new(), &text[1..text.len() - 1]);
    while let Some((before, after)) = rest.split_once('\\') {
        let escape = escape(after);
        bytes.extend(before.bytes().chain(escape.map(|(code, _)| code as u8)));
        rest = &after[escape.map_or(0, |(_, length)| length)..];
    }
    bytes.extend(rest.bytes());
    bytes
}

/// The number of tokens up to the first of these signs, or the first closing bracket, that is in no brackets.
pub(super) fn length_before<'t>(tokens: impl Iterator<Item = &'t str>, ends: &[&str]) -> usize {
    let mut depth = 0;
    let goes_on = |token: &&str| {
        let is_named = depth == 0 && ends.contains(token);
        depth += isize::from(matches!(*token, "(" | "[" | "{")) - isize::from(matches!(*token, ")" | "]" | "}"));
        !is_named && depth >= 0
    };
    tokens.take_while(goes_on).count()
}
