//! What a `dune` file says about a grammar beside it.

#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Stanza<'a> {
    pub is_ocamlyacc: bool,
    /// The modules that `merge_into` joins into one grammar.
    pub merged: Vec<&'a str>,
    pub flags: Vec<&'a str>,
}

/// Each atom and parenthesis. A string is one atom.
fn atoms(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        text = text.trim_start();
        while text.starts_with(';') {
            text = text.trim_start_matches(|c| c != '\n').trim_start();
        }
        let mut is_escaped = false;
        let closes = |c| {
            !std::mem::replace(&mut is_escaped, false) && {
                is_escaped = c == '\\';
                c == '"'
            }
        };
        let length = match text.chars().next()? {
            '(' | ')' => 1,
            '"' => text[1..].find(closes).map_or(text.len(), |end| end + 2),
            _ => text.find(|c: char| c.is_whitespace() || "();".contains(c)).unwrap_or(text.len()),
        };
        let (atom, rest) = text.split_at(length);
        text = rest;
        Some(atom)
    })
}

/// The lists at the top of these atoms, each without its parentheses.
fn lists<'s, 'a>(atoms: &'s [&'a str]) -> impl Iterator<Item = &'s [&'a str]> {
    let (mut depth, mut start) = (0usize, 0);
    atoms.iter().enumerate().filter_map(move |(at, &atom)| {
        if atom == "(" {
            start = if depth == 0 { at + 1 } else { start };
            depth += 1;
        } else if atom == ")" && depth > 0 {
            depth -= 1;
            return (depth == 0).then(|| &atoms[start..at]);
        }
        None
    })
}

fn words<'a>(atoms: &[&'a str]) -> Vec<&'a str> {
    atoms.iter().filter(|atom| !matches!(**atom, "(" | ")")).map(|atom| atom.trim_matches('"')).collect()
}

/// A file of tokens is often in two stanzas, and then the one that joins it with the rules says more.
pub(super) fn stanza_of<'a>(dune: &'a str, module: &str) -> Option<Stanza<'a>> {
    let atoms: Vec<&str> = atoms(dune).collect();
    let stanza = |list: &[&'a str]| {
        let (&kind, fields) = list.split_first()?;
        let field = |name| lists(fields).find(|field| field.first() == Some(&name)).map(|field| words(&field[1..]));
        let modules = field("modules").unwrap_or_else(|| words(fields));
        let is_meant =
            matches!(kind, "menhir" | "ocamlyacc") && modules.iter().any(|it| it.eq_ignore_ascii_case(module));
        is_meant.then(|| Stanza {
            is_ocamlyacc: kind == "ocamlyacc",
            merged: field("merge_into").map(|_| modules).unwrap_or_default(),
            flags: field("flags").unwrap_or_default(),
        })
    };
    lists(&atoms).filter_map(stanza).min_by_key(|stanza| stanza.merged.is_empty())
}
