//! The Java names and types that CUP reads itself.

use crate::generators::cursor::{ByteSet, Cursor};

pub(super) static NAME: ByteSet = ByteSet::word(b"$");

/// The words of CUP that cannot even be labels, or parts of a Java name.
pub(super) fn is_keyword(word: &str) -> bool {
    matches!(word, "package" | "import" | "class" | "extends" | "super")
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Word,
    /// `java.util.List`.
    Dotted,
    /// The same, or `java.util.*`.
    Import,
    /// `Map<String, ? extends T>[]`.
    Type,
}

/// What was read last.
#[derive(Clone, Copy, PartialEq, Eq)]
enum After {
    Nothing,
    Dot,
    /// The `<` or `,` before a type argument.
    Opener,
    Name,
    Wildcard,
    Bracket,
    Array,
    Star,
}

pub(super) fn has_form(text: &str, form: Form) -> bool {
    let (mut cursor, mut after, mut depth) = (Cursor::new(text), After::Nothing, 0usize);
    loop {
        cursor.skip_trivia();
        if cursor.is_at_end() {
            return depth == 0 && matches!(after, After::Name | After::Array | After::Star);
        }
        let start = cursor.at;
        cursor.skip_name(&NAME);
        let is_word = cursor.at > start;
        if !is_word {
            cursor.skip_character();
        }
        let ends_argument = depth > 0 && matches!(after, After::Name | After::Array | After::Wildcard);
        (after, depth) = match (after, &text[start..cursor.at]) {
            (After::Wildcard, "extends" | "super") => (After::Nothing, depth),
            (After::Nothing | After::Dot | After::Opener, word) if is_word && !is_keyword(word) => (After::Name, depth),
            (After::Name, ".") if form != Form::Word => (After::Dot, depth),
            (After::Dot, "*") if form == Form::Import => (After::Star, depth),
            (After::Name, "<") if form == Form::Type => (After::Opener, depth + 1),
            (After::Name | After::Array, "[") if form == Form::Type => (After::Bracket, depth),
            (After::Bracket, "]") => (After::Array, depth),
            (After::Opener, "?") => (After::Wildcard, depth),
            (_, ",") if ends_argument => (After::Opener, depth),
            (_, ">") if ends_argument => (After::Name, depth - 1),
            _ => return false,
        };
    }
}
