//! What a piece of LaTeX, Markdown or HTML prints.

use gramlens_grammar::tex;

/// They print their argument.
const FONTS: &str = "text textbf textit texttt textrm textsf textsc emph mathit mathrm mathbf mathtt mathsf mathcal \
    operatorname ensuremath fbox mbox boxed underline section subsection paragraph makecell shortstack";
/// They print nothing, and neither does their argument.
const SILENT_WITH_ARGUMENT: &str = "begin end cline label hspace vspace";
const SILENT: &str = "hline toprule midrule bottomrule endhead item left right noindent centering medskip bigskip par \
    ttfamily raggedright bf it tt rm small displaystyle nonumber";
const TAGS: &str = "ins mark b i u em strong code sub sup span p pre h1 h2 h3 body html";

fn is_among(names: &str, name: &str) -> bool {
    names.split(' ').any(|listed| listed == name)
}

/// With `is_latex`, every bare brace and `$` is markup. Otherwise those are that look it.
pub fn plain(text: &str, is_latex: bool) -> String {
    let text = text.trim();
    let bare_dollars = text.matches('$').count() - text.matches("\\$").count();
    let has_commands = text
        .split('\\')
        .skip(1)
        .any(|rest| rest.starts_with('{') || rest.bytes().take_while(u8::is_ascii_alphabetic).count() > 1);
    let is_enclosed = text.len() > 2 && text.starts_with('$') && text.ends_with('$');
    let drops_dollars =
        is_latex || bare_dollars.is_multiple_of(2) && (has_commands || is_enclosed || text.contains("$I_"));
    let has_code = text.matches('`').count().is_multiple_of(2);
    let (mut printed, mut rest, mut is_bold) = (String::new(), text, false);
    // For each open brace, whether it is markup.
    let mut braces: Vec<bool> = Vec::new();
    let mut opens_argument = false;
    while let Some(c) = rest.chars().next() {
        let (after, is_argument) = (&rest[c.len_utf8()..], std::mem::take(&mut opens_argument));
        rest = match c {
            '\\' => command(after, &mut printed, &mut opens_argument),
            '{' => {
                braces.push(is_latex || is_argument || printed.ends_with(['_', '^']) || after.starts_with("\\bf"));
                printed.extend((braces.last() == Some(&false)).then_some(c));
                after
            }
            '}' if braces.pop().unwrap_or(is_latex) => after,
            '$' if drops_dollars => after,
            '`' if has_code && !is_latex => after,
            '«' | '»' => after,
            '^' if printed.ends_with(char::is_alphanumeric)
                && after.trim_start_matches('{').starts_with(['\'', '\\']) =>
            {
                opens_argument = true;
                after
            }
            '~' if is_latex => {
                printed.push(' ');
                after
            }
            '*' if after.starts_with('*') && (is_bold || opens_bold(&printed, &after[1..])) => {
                is_bold = !is_bold;
                &after[1..]
            }
            '<' if let Some((tag, beyond)) = after.split_once('>').filter(|(tag, _)| is_tag(tag, text)) => {
                printed.extend(tag.starts_with("br").then_some('\n'));
                beyond
            }
            _ => {
                printed.push(c);
                after
            }
        };
    }
    let printed = if printed.contains(';') && !is_latex {
        html_escape::decode_html_entities(&printed).into_owned()
    } else {
        printed
    };
    decode_code_points(printed.trim())
}

fn opens_bold(before: &str, after: &str) -> bool {
    !before.ends_with(char::is_alphanumeric) && !after.starts_with(' ') && after.contains("**")
}

/// `<b>` is a name unless it is closed.
fn is_tag(inside: &str, text: &str) -> bool {
    let name = inside.trim_start_matches('/').split([' ', '/']).next().unwrap_or_default();
    name == "br"
        || is_among(TAGS, name) && (inside.starts_with('/') || name.len() > 2 || text.contains(&format!("</{name}>")))
}

/// For the text after a backslash. Gives what follows the command.
fn command<'t>(text: &'t str, printed: &mut String, opens_argument: &mut bool) -> &'t str {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let name = &text[..text.len() - rest.len()];
    match name {
        "" => match text.chars().next() {
            Some(',' | ';' | ':' | ' ') => printed.push(' '),
            Some('(' | ')' | '!') => {}
            Some(mark) if mark.is_ascii_punctuation() && mark != '\'' => printed.push(mark),
            _ => {
                printed.push('\\');
                return text;
            }
        },
        "char" => {
            let after = rest.trim_start_matches(|c: char| c.is_ascii_digit());
            printed.extend(rest[..rest.len() - after.len()].parse().ok().and_then(char::from_u32));
            return after;
        }
        "mid" | "vert" => printed.push('|'),
        "ast" => printed.push('*'),
        "prime" => printed.push('\''),
        "quad" | "qquad" => printed.push_str("  "),
        "newline" => printed.push('\n'),
        "lbrace" | "rbrace" => printed.push(if name == "lbrace" { '{' } else { '}' }),
        _ if is_among(SILENT, name) => {}
        _ if is_among(SILENT_WITH_ARGUMENT, name) => return rest.split_once('}').map_or(rest, |(_, after)| after),
        _ if is_among(FONTS, name) => {
            *opens_argument = true;
            return rest.strip_prefix('*').unwrap_or(rest);
        }
        _ => match tex::character_of(name) {
            Some(sign) => printed.push(sign),
            None => printed.extend(["\\", name]),
        },
    }
    if name.is_empty() { &text[1..] } else { rest }
}

/// Our own LaTeX gives a character that has no glyph as `[U+4E2D]`.
fn decode_code_points(text: &str) -> String {
    let decoded = |part: &str| {
        let (digits, rest) = part.split_once(']')?;
        Some(format!("{}{rest}", char::from_u32(u32::from_str_radix(digits, 16).ok()?)?))
    };
    let mut parts = text.split("[U+");
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |all, part| all + &decoded(part).unwrap_or_else(|| format!("[U+{part}")))
}
