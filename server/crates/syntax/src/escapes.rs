//! Backslash escapes in quoted text. Each dialect says which ones it has.

/// `escape` gets the text after a backslash, and gives the character and the bytes that it takes.
/// Where it gives `None`, the backslash stands for itself.
pub(crate) fn unescape(mut text: &str, escape: impl Fn(&str) -> Option<(char, usize)>) -> String {
    let mut unescaped = String::with_capacity(text.len());
    while let Some((before, after)) = text.split_once('\\') {
        let (character, length) = escape(after).unwrap_or(('\\', 0));
        unescaped.push_str(before);
        unescaped.push(character);
        text = &after[length..];
    }
    unescaped + text
}

/// `\n`, `\r`, `\t` and `\\`, which every dialect with escapes has.
pub(crate) fn common(after: &str) -> Option<(char, usize)> {
    let character = match after.as_bytes().first()? {
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        b'\\' => '\\',
        _ => return None,
    };
    Some((character, 1))
}

/// The common escapes, and any other character for itself, as in `\"`.
pub(crate) fn common_or_verbatim(after: &str) -> Option<(char, usize)> {
    common(after).or_else(|| after.chars().next().map(|character| (character, character.len_utf8())))
}

/// The number that begins the text, of at most `most` digits, and its length.
pub(crate) fn number(text: &str, radix: u32, most: usize) -> Option<(u32, usize)> {
    let length = text.chars().take(most).take_while(|digit| digit.is_digit(radix)).count();
    Some((u32::from_str_radix(&text[..length], radix).ok()?, length))
}
