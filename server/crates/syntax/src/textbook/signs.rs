//! The many spellings of a few signs. Characters from U+F000 are those of the Symbol and Wingdings fonts.

use std::borrow::Cow;
use std::sync::LazyLock;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Arrow {
    pub spelling: &'static str,
    /// `=`, `:` and the letters that a font draws as arrows also occur in prose. They count only where no other does.
    pub is_sure: bool,
}

/// Separated by spaces. Where one begins another, the longer is first. `7→` and `−→` are how TeX's arrows leave a PDF.
const SURE_ARROWS: &str = "::== ::= :== := --> -> ==> => → ⟶ ↦ ⇒ ⟹ ⟼ ➔ ➝ ➞ ➜ ⭢ 🡪 🡒 ￫ ⩴ ∷= ≔ :≡ –> —> −> −→ 7→ \
    \u{f0ae} \u{f0de} \u{f0e0} \u{f0e8} \\to \\rightarrow \\longrightarrow \\Rightarrow \\mapsto \\Longrightarrow \\Coloneqq \\coloneqq &rarr;";
/// Of two that a file has equally often, the earlier is its arrow.
pub const UNSURE_ARROWS: [&str; 5] = ["=", ":", "::", "®", "à"];

pub fn arrow_at(text: &str) -> Option<Arrow> {
    static SURE_BY_FIRST_BYTE: LazyLock<[Vec<&str>; 256]> = LazyLock::new(|| {
        let mut arrows = [const { Vec::new() }; 256];
        SURE_ARROWS.split(' ').for_each(|arrow| arrows[usize::from(arrow.as_bytes()[0])].push(arrow));
        arrows
    });
    let first = text.bytes().next()?;
    if first.is_ascii_alphabetic() {
        return None;
    }
    let begins = |spelling: &&str| {
        let Some(rest) = text.strip_prefix(*spelling) else { return false };
        !(spelling.ends_with(char::is_alphabetic) && rest.starts_with(char::is_alphabetic))
    };
    let sure = SURE_BY_FIRST_BYTE[usize::from(first)].iter().copied().find(begins);
    // From the back, so that `::` is tried before `:`.
    let spelling = sure.or_else(|| UNSURE_ARROWS.into_iter().rfind(begins))?;
    Some(Arrow { spelling, is_sure: sure.is_some() })
}

pub fn is_bar(c: char) -> bool {
    matches!(c, '|' | '∣' | '│' | '┃' | '¦' | '｜' | 'ǀ' | '❘' | '⏐' | '⎪' | '⎮' | '\u{f07c}' | '\u{f0bd}' | '\u{f0ef}')
}

pub fn is_prime(c: char) -> bool {
    matches!(c, '\'' | '’' | '‘' | '′' | '″' | '‴' | 'ʹ' | 'ʼ' | '´' | '\u{f0a2}')
}

/// Means the empty string wherever it stands.
pub fn is_epsilon(word: &str) -> bool {
    matches!(
        word,
        "ε" | "ϵ"
            | "ɛ"
            | "𝜀"
            | "𝜖"
            | "𝛆"
            | "𝜺"
            | "𝝐"
            | "\u{f065}"
            | "%empty"
            | "#epsilon"
            | "\\varepsilon"
            | "\\epsilon"
    )
}

/// Means the empty string as a whole alternative; among other symbols it is one of them, as in `λ x . E`.
pub fn is_epsilon_when_alone(word: &str) -> bool {
    matches!(word, "λ" | "Λ" | "𝜆" | "\u{f06c}" | "\\lambda" | "∈" | "∊" | "є" | "Є" | "ℇ" | "Ɛ")
        || word.eq_ignore_ascii_case("epsilon")
        || word.eq_ignore_ascii_case("eps")
}

pub fn is_bullet(c: char) -> bool {
    matches!(c, '-' | '*' | '+' | '>') || !c.is_ascii()
}

/// Slides break a line with a vertical tab.
pub fn is_line_break(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{b}' | '\u{c}' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

pub fn is_word_part(c: char) -> bool {
    (c.is_alphanumeric() && !is_bar(c)) || c == '_' || is_combining(c)
}

/// Accents, and the signs of Indic scripts and Thai that are not letters.
fn is_combining(c: char) -> bool {
    matches!(c, '\u{300}'..='\u{36f}' | '\u{900}'..='\u{e4e}' | '\u{200c}' | '\u{200d}' | '\u{3099}' | '\u{309a}')
}

/// The characters that may close a quote. Word curls them either way.
pub fn closing_quotes(opening: char) -> Option<&'static [char]> {
    Some(match opening {
        '"' => &['"'],
        '\'' => &['\''],
        '`' => &['`', '\'', '’'],
        '“' | '”' | '„' => &['”', '“', '"'],
        '‘' | '’' => &['’', '‘', '\''],
        _ => return None,
    })
}

pub fn closing_angle(opening: char) -> Option<char> {
    const PAIRS: [(char, char); 6] =
        [('<', '>'), ('⟨', '⟩'), ('\u{2329}', '\u{232a}'), ('\u{3008}', '\u{3009}'), ('‹', '›'), ('＜', '＞')];
    PAIRS.iter().find(|pair| pair.0 == opening).map(|pair| pair.1)
}

/// The bracket that ISO 14977 also spells with the two characters that begin the text.
pub fn two_character_bracket(text: &str) -> Option<char> {
    match text.as_bytes() {
        // A parenthesis, and then a comment.
        [b'(', b'/', b'*' | b'/', ..] => None,
        [b'(', b'/', ..] => Some('['),
        [b'/', b')', ..] => Some(']'),
        [b'(', b':', ..] => Some('{'),
        [b':', b')', ..] => Some('}'),
        _ => None,
    }
}

/// The Symbol font keeps ASCII's punctuation in a private area, where no other font shows it.
pub fn without_symbol_font(c: char) -> char {
    let ascii = (c as u32).checked_sub(0xf000).and_then(char::from_u32);
    ascii.filter(|ascii| "!#%&()*+,-./:;<=>?[]{}".contains(*ascii)).unwrap_or(c)
}

/// One spelling for all that look like the same name: plain primes, no ligatures, single spaces.
pub fn canonical_name(written: &str) -> Cow<'_, str> {
    if written.bytes().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'\'')) {
        return written.into();
    }
    let mut name = String::new();
    for word in written.replace("\\prime", "'").split(crate::text::is_space).filter(|word| !word.is_empty()) {
        if !name.is_empty() && !word.starts_with(is_prime) {
            name.push(' ');
        }
        for c in word.chars() {
            match c {
                '″' => name.push_str("''"),
                '‴' => name.push_str("'''"),
                'ﬀ'..='ﬄ' => name.push_str(["ff", "fi", "fl", "ffi", "ffl"][c as usize - 'ﬀ' as usize]),
                '‐' | '‑' => name.push('-'),
                '^' | '{' | '}' | '\\' => {}
                _ if is_prime(c) => name.push('\''),
                _ => name.push(c),
            }
        }
    }
    name.into()
}
