//! The markup that specifications have between their rules: that of the SQL standard, HTML, Markdown and their like.

use crate::text::run_length;

/// No alternative is likely to begin with one of these.
const OPENERS: [&str; 12] = ["--", "==", ".. ", "</", "<!", "<?", "{%", "{{", "[[", "![", "~~~", ";;"];

/// The tags of HTML that hold prose, and those others that are usual on a line of their own.
const PROSE_TAGS: [&str; 20] = [
    "b",
    "bl",
    "blockquote",
    "dl",
    "em",
    "h1",
    "h2",
    "h3",
    "h4",
    "h5",
    "h6",
    "i",
    "li",
    "ol",
    "p",
    "small",
    "strong",
    "table",
    "title",
    "ul",
];
const OTHER_TAGS: [&str; 16] =
    ["a", "body", "br", "code", "dd", "div", "dt", "head", "hr", "html", "img", "pre", "section", "span", "td", "tr"];

fn word(text: &str) -> &str {
    &text[..run_length(text, |c| c.is_ascii_alphanumeric())]
}

fn is_among(tags: &[&str], name: &str) -> bool {
    tags.iter().any(|tag| tag.eq_ignore_ascii_case(name))
}

/// Whether the text begins with a sign that only markup has.
pub fn opens(text: &str) -> bool {
    let is_arrow = text.starts_with("-->") || text.starts_with("==>");
    OPENERS.iter().any(|opener| text.starts_with(opener)) && !is_arrow
}

/// `line` belongs to no rule. `<table>` is no tag in a grammar that has such a symbol.
pub fn is_line(line: &str, is_symbol: impl Fn(&str) -> bool) -> bool {
    // troff's `.PP`, POD's `=head1`, LaTeX's `\section`, AsciiDoc's `:toc:`, Markdown's `**Note**`.
    let command = line.strip_prefix("**").or(line.strip_prefix(['.', '=', '\\', ':'])).map(word);
    let tag = line.strip_prefix('<').filter(|rest| !is_symbol(rest.split('>').next().unwrap_or_default())).map(word);
    let is_table_row = line.starts_with('|') && line.ends_with('|') && line.matches('|').count() > 2;
    let after_number = line.trim_start_matches(|c: char| c.is_ascii_digit());
    let is_section = after_number.len() < line.len()
        && after_number.strip_prefix('.').is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
    opens(line)
        || command.is_some_and(|name| name.starts_with(char::is_alphabetic) && !is_symbol(name))
        || tag.is_some_and(|name| is_among(&PROSE_TAGS, name) || is_among(&OTHER_TAGS, name))
        || line.starts_with('<') && line.contains("</")
        || is_table_row
        || is_section
}

/// What ends the prose that a line of markup begins, unless it ends on that line.
pub fn closer(line: &str) -> Option<String> {
    let closer = match line.strip_prefix("--").or(line.strip_prefix('<'))? {
        rest if rest.starts_with("!--") => "-->".to_owned(),
        rest if is_among(&PROSE_TAGS, word(rest)) => format!("{}/{}", &line[..line.len() - rest.len()], word(rest)),
        _ => return None,
    };
    (!line.contains(&closer)).then_some(closer)
}
