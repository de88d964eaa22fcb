//! Laying out some rules as the file lays out its others.
//!
//! Each gap between two pieces has a role, such as "before a bar that follows an action". A gap stays if the other
//! rules often have one like it in that role. Otherwise it becomes what most of them have, if most agree.

use gramlens_grammar::source::Rule;
use gramlens_grammar::{Source, Span};
use rustc_hash::FxHashMap;

use super::pieces::{self, Part, Piece};
use super::spacing::{advance, is_line_break, line_ends};
use crate::TextEdit;

/// A spacing is a custom if one in so many gaps of its role have it.
const RARE: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Role {
    part: Part,
    follows: Part,
    is_trailer: bool,
    follows_trailer: bool,
    /// For the gaps at the two ends of a rule's alternatives: it has several.
    has_bar: bool,
    /// Where it is up to the author to break the line: whether it is broken.
    is_broken: Option<bool>,
}

impl Role {
    /// Itself, and then those that stand in for it where no other rule has it.
    fn with_nearest(self) -> impl Iterator<Item = Self> {
        let is_broken = match (self.part, self.is_broken) {
            // After an action, a bar is taken to begin a line.
            (Part::Bar, None) => Some(true),
            (Part::Bar, Some(true)) => None,
            (_, own) => own,
        };
        let after_other = Self { follows_trailer: !self.follows_trailer, is_broken, ..self };
        [self, after_other].into_iter().flat_map(|role| [role, Self { has_bar: !role.has_bar, ..role }])
    }
}

/// One gap may fit several of these.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Spacing<'a> {
    /// The white space after the last line break, and whether there is one.
    Text(&'a str, bool),
    /// On a new line, with spaces up to so many columns right of the arrow.
    FromArrow(usize),
    /// On the same line, with spaces up to this column.
    Column(usize),
}

#[derive(Default)]
struct Tally<'a> {
    gaps: usize,
    spacings: FxHashMap<Spacing<'a>, usize>,
}

pub struct Customs<'a> {
    source: &'a Source,
    roles: FxHashMap<Role, Tally<'a>>,
}

/// The gap before a piece, and where things stand as it begins.
struct Gap<'a> {
    span: Span,
    text: &'a str,
    role: Role,
    column: usize,
    arrow: usize,
}

impl<'a> Gap<'a> {
    fn spacings(&self) -> impl Iterator<Item = Spacing<'a>> + use<'a> {
        let (indent, is_broken) = self.text.rsplit_once(is_line_break).map_or((self.text, false), |(_, it)| (it, true));
        let aligned = match is_broken {
            _ if indent.contains('\t') || indent.is_empty() => None,
            true => indent.len().checked_sub(self.arrow).map(Spacing::FromArrow),
            false => (self.role.is_trailer || self.role.part == Part::Arrow)
                .then(|| Spacing::Column(self.column + indent.len())),
        };
        [Spacing::Text(indent, is_broken)].into_iter().chain(aligned)
    }
}

/// Visits the gaps of a rule, except those at comments and in groups. `set` gives a gap's new text, if it has one.
fn walk<'a>(source: &'a Source, pieces: &[Piece], mut set: impl FnMut(&Gap<'a>) -> Option<String>) {
    let has_bar = pieces.iter().any(|piece| piece.part == Part::Bar);
    let line = source.text[..pieces[0].span.start as usize].rsplit(is_line_break).next().unwrap_or_default();
    let (mut column, mut arrow, mut depth) = (advance(0, line), 0, 0);
    for pair in pieces.windows(2) {
        let (before, piece) = (pair[0], pair[1]);
        (column, depth) = (advance(column, source.slice(before.span)), depth + usize::from(before.opens_group));
        let span = Span { start: before.span.end, end: piece.span.start };
        let text = source.slice(span);
        let is_free = match piece.part {
            Part::Arrow | Part::Terminator => false,
            Part::Bar => !before.is_trailer,
            _ => !matches!(before.part, Part::Arrow | Part::Bar),
        };
        let is_at_end = before.part == Part::Arrow || matches!(piece.part, Part::Arrow | Part::Terminator);
        let role = Role {
            part: piece.part,
            follows: if matches!(before.part, Part::Arrow | Part::Bar) { before.part } else { Part::Item },
            is_trailer: piece.is_trailer,
            follows_trailer: before.is_trailer,
            has_bar: has_bar && is_at_end,
            is_broken: is_free.then(|| text.contains(is_line_break)),
        };
        let begins_alternative = before.part == Part::Bar && !text.contains(is_line_break);
        // Code of several lines is not changed, so its first line must stay in step with the rest.
        let is_fixed = before.part == Part::Comment
            || piece.part == Part::Comment && !begins_alternative
            || piece.is_code && source.slice(piece.span).contains(is_line_break)
            || depth > 0;
        let new = (!is_fixed).then(|| set(&Gap { span, text, role, column, arrow })).flatten();
        column = advance(column, new.as_deref().unwrap_or(text));
        depth -= usize::from(piece.part == Part::Close);
        if piece.part == Part::Arrow {
            arrow = column;
        }
    }
}

impl<'a> Customs<'a> {
    /// Those of the gaps that `counts` accepts.
    pub fn of<'r>(
        source: &'a Source,
        rules: impl Iterator<Item = &'r Rule>,
        counts: impl Fn(&Rule, Span) -> bool,
    ) -> Self {
        let mut roles: FxHashMap<Role, Tally<'a>> = FxHashMap::default();
        for (rule, pieces) in rules.filter_map(|rule| Some((rule, pieces::of(source, rule)?))) {
            walk(source, &pieces, |gap| {
                if counts(rule, gap.span) {
                    let tally = roles.entry(gap.role).or_default();
                    tally.gaps += 1;
                    gap.spacings().for_each(|spacing| *tally.spacings.entry(spacing).or_default() += 1);
                }
                None
            });
        }
        Self { source, roles }
    }

    /// The edits of the gaps that `is_wanted` accepts. One in a role that no other rule has gets its edit in `usual`.
    pub fn edits(&self, rule: &Rule, is_wanted: impl Fn(Span) -> bool, usual: &[TextEdit]) -> Vec<TextEdit> {
        let (mut edits, Some(pieces)) = (Vec::new(), pieces::of(self.source, rule)) else { return Vec::new() };
        walk(self.source, &pieces, |gap| {
            let tally = gap.role.with_nearest().find_map(|role| self.roles.get(&role));
            let new = match tally {
                Some(tally) => self.customary(gap, tally),
                None => usual.binary_search_by_key(&gap.span, |edit| edit.span).ok().map(|at| usual[at].text.clone()),
            };
            let new = new.filter(|new| is_wanted(gap.span) && new != gap.text)?;
            edits.push(TextEdit::replace(gap.span, &new));
            Some(new)
        });
        edits
    }

    /// `None` where the gap may stay.
    fn customary(&self, gap: &Gap<'a>, tally: &Tally<'a>) -> Option<String> {
        if gap.spacings().any(|own| tally.spacings.get(&own).is_some_and(|&count| RARE * count >= tally.gaps)) {
            return None;
        }
        let (&commonest, &count) =
            tally.spacings.iter().max_by_key(|&(spacing, count)| (count, std::cmp::Reverse(spacing)))?;
        let is_spaced = gap.role.is_broken == Some(false) && !gap.text.is_empty();
        let new_line = || line_ends(self.source, gap.text);
        match commonest {
            // Where the other rules disagree, each is aligned in its own way.
            _ if 2 * count < tally.gaps && is_spaced => None,
            Spacing::Text(indent, true) => Some(new_line() + indent),
            Spacing::Text(space, false) => Some(space.to_owned()),
            Spacing::FromArrow(offset) => Some(new_line() + &" ".repeat(gap.arrow + offset)),
            Spacing::Column(column) => Some(" ".repeat(column.saturating_sub(gap.column).max(1))),
        }
    }
}
