//! Items as a student writes them: `E → E • + T`, `[C → .cC, c/d]`, or several on a line.

use std::collections::BTreeSet;

use gramlens_grammar::{Item, Production, Symbol};

use crate::lexicon::{Lexicon, split_arrow, split_last_word};

const DOTS: [char; 5] = ['•', '·', '∙', '●', '⋅'];

pub struct WrittenItem {
    /// The error is its text.
    pub item: Result<Item, String>,
    /// `None` where none are written, or only some.
    pub lookaheads: Option<BTreeSet<Symbol>>,
}

pub fn read(lexicon: &Lexicon<'_>, text: &str) -> Vec<WrittenItem> {
    let mut lines: Vec<String> = Vec::new();
    for line in text.lines().filter(|line| !line.trim().trim_matches(['·', '{', '}']).is_empty()) {
        match lines.last_mut().filter(|_| split_arrow(line).is_none()) {
            Some(last) => last.extend([" ", line]),
            None => lines.push(line.to_owned()),
        }
    }
    lines.iter().flat_map(|line| of_line(lexicon, line)).collect()
}

fn of_line(lexicon: &Lexicon<'_>, line: &str) -> Vec<WrittenItem> {
    // Each left side, which is `None` for an augmentation under another name, with the text up to the next.
    let mut parts: Vec<(Option<Symbol>, &str, &str)> = Vec::new();
    let mut rest = line;
    while let Some((before, after)) = split_arrow(rest) {
        let (earlier, word) = split_last_word(before);
        let known = lexicon.head(before).filter(|(start, _)| start.len() <= earlier.len() || word.starts_with('$'));
        let earlier = known.map_or(earlier, |it| it.0);
        parts.last_mut().into_iter().for_each(|last| last.2 = earlier);
        parts.push((known.map(|it| it.1), before[earlier.len()..].trim(), after));
        rest = after;
    }
    let read = |(head, name, body): (Option<Symbol>, &str, &str)| {
        let has_bars = body.contains('|') && lexicon.has_free_bar;
        let bodies = if has_bars { body.split('|').collect() } else { vec![body] };
        let unknown = |body: &str| WrittenItem {
            item: Err(format!("{name} → {}", body.trim().trim_end_matches([',', '[', '}', ' ']))),
            lookaheads: None,
        };
        bodies.into_iter().map(|body| one(lexicon, head, body).unwrap_or_else(|| unknown(body))).collect::<Vec<_>>()
    };
    parts.into_iter().flat_map(read).collect()
}

fn one(lexicon: &Lexicon<'_>, head: Option<Symbol>, text: &str) -> Option<WrittenItem> {
    let grammar = lexicon.grammar;
    let candidates: Vec<Production> =
        head.map_or(grammar.augmentations().collect(), |head| grammar.productions_of(head).to_vec());
    let (body, set) = text.find("  {").map_or((text, ""), |at| text.split_at(at));
    let dots = body.match_indices(|c| DOTS.contains(&c) || c == '.' && !body.contains(DOTS));
    let fitting = dots.take(8).flat_map(|(at, dot)| {
        let (before, after) = (lexicon.symbols(&body[..at]), &body[at + dot.len()..]);
        candidates.iter().filter_map(move |&production| {
            let (all, before) = (lexicon.body(production), before.as_ref().ok()?);
            let mut rest = lexicon.after_all(all.strip_prefix(&before[..])?, after)?.trim();
            if grammar.is_augmentation(production) {
                rest = lexicon.after(Symbol::END, rest).unwrap_or(rest).trim();
            }
            let is_ended = rest.is_empty()
                || rest.starts_with([',', ';', '{', '}', '[', ']'])
                    && (rest.starts_with([',', '{']) || rest.trim_matches([';', '}', '[', ']', ',', ' ']).is_empty());
            let hidden = grammar.shown_rhs(production).len() - all.len();
            is_ended.then(|| (rest, grammar.item(production, hidden + before.len())))
        })
    });
    let (rest, item) = fitting.min_by_key(|(rest, _)| rest.len())?;
    Some(WrittenItem { item: Ok(item), lookaheads: lookaheads(lexicon, if set.is_empty() { rest } else { set }) })
}

/// For `, c/d]` or `{ c, d }`, with what stands before the next item.
fn lookaheads(lexicon: &Lexicon<'_>, text: &str) -> Option<BTreeSet<Symbol>> {
    let text = text.trim();
    let mut inside = text.strip_prefix(',').unwrap_or(text).trim();
    if inside.starts_with('{') && inside.len() > 1 {
        inside = &inside[..=inside.rfind('}')?];
    } else {
        let is_layout = |c: char| ";,[]} ".contains(c);
        let trimmed = inside.trim_end_matches(is_layout);
        // A lookahead may itself be a bracket or a semicolon.
        let next = inside[trimmed.len()..]
            .chars()
            .next()
            .filter(|c| (trimmed.is_empty() || trimmed.ends_with('/')) && lexicon.symbol(&c.to_string()).is_some());
        inside = &inside[..trimmed.len() + next.map_or(0, char::len_utf8)];
    }
    let members = lexicon.members(inside).symbols;
    (!members.is_empty() && !text.contains('…')).then(|| members.into_iter().flatten().collect())
}
