//! The white space between the pieces of one rule.

use gramlens_grammar::{Source, Span};
use unicode_width::UnicodeWidthStr;

use super::pieces::{Part, Piece};
use crate::TextEdit;

/// Nothing is lined up further right, so that one long line does not drag the others along.
pub const LAST_ALIGNED_COLUMN: usize = 56;
const BLOCK_INDENT: usize = 4;
/// How much further the later lines of an alternative are indented, under a head.
const CONTINUATION_INDENT: usize = 2;

#[derive(Clone, Copy)]
pub struct Plan {
    /// Where the head begins.
    pub column: usize,
    /// Where the arrow begins, for a rule whose alternatives hang from it. Otherwise they go under the head.
    pub arrow_column: Option<usize>,
    /// Symbols that touch get a space between them.
    pub spreads: bool,
}

enum Space {
    /// As the author left it.
    Kept,
    Columns(usize),
    /// A new line with this indentation.
    Line(usize),
}

/// Where the lines inside a rule or a group begin.
#[derive(Clone, Copy)]
struct Margins {
    items: usize,
    closer: usize,
}

pub fn edits(source: &Source, pieces: &[Piece], plan: Plan) -> Vec<TextEdit> {
    // The first run finds the column in which the actions line up.
    let trailer_column = Typesetter::run(source, pieces, plan, 0).widest_before_trailer + 1;
    Typesetter::run(source, pieces, plan, trailer_column).edits
}

pub fn is_line_break(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{b}' | '\u{c}' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

pub fn count_line_breaks(gap: &str) -> usize {
    gap.matches(is_line_break).count() - gap.matches("\r\n").count()
}

/// The line ends of some white space, with at most one blank line.
pub fn line_ends(source: &Source, gap: &str) -> String {
    source.style.newline.repeat(count_line_breaks(gap).clamp(1, 2))
}

/// The column after a text that begins in `column`.
pub fn advance(column: usize, text: &str) -> usize {
    let (column, line) = text.rsplit_once(is_line_break).map_or((column, text), |(_, line)| (0, line));
    let mut cells = line.split('\t');
    let first = column + cells.next().map_or(0, UnicodeWidthStr::width);
    cells.fold(first, |column, cell| (column + 1).next_multiple_of(8) + cell.width())
}

struct Typesetter<'a> {
    source: &'a Source,
    pieces: &'a [Piece],
    plan: Plan,
    /// The alternatives begin on the line below the head.
    is_block: bool,
    trailer_column: usize,
    widest_before_trailer: usize,
    column: usize,
    indent: usize,
    outermost: Margins,
    groups: Vec<Margins>,
    edits: Vec<TextEdit>,
}

impl<'a> Typesetter<'a> {
    fn run(source: &'a Source, pieces: &'a [Piece], plan: Plan, trailer_column: usize) -> Self {
        let items = match plan.arrow_column {
            Some(arrow) => advance(arrow, source.slice(pieces[1].span)) + 1,
            None => BLOCK_INDENT,
        };
        let mut setter = Self {
            source,
            pieces,
            plan,
            is_block: false,
            trailer_column,
            widest_before_trailer: 0,
            column: advance(plan.column, source.slice(pieces[0].span)),
            indent: plan.column,
            outermost: Margins { items, closer: items - 2 },
            groups: Vec::new(),
            edits: Vec::new(),
        };
        setter.is_block = plan.arrow_column.is_none() && setter.wants_block();
        (1..pieces.len()).for_each(|at| setter.set(at));
        setter
    }

    /// A rule is set as a block if the author broke it, or if it has several alternatives and an action.
    fn wants_block(&self) -> bool {
        let has_bar = self.pieces.iter().any(|piece| piece.part == Part::Bar);
        let is_broken = |at: usize| self.follows_break(at) && (has_bar || !self.pieces[at].is_code);
        let has_actions = self.pieces.iter().any(|piece| piece.is_trailer && piece.is_code);
        self.source.style.bar.is_some() && ((1..self.pieces.len()).any(is_broken) || has_bar && has_actions)
    }

    fn text(&self, at: usize) -> &'a str {
        self.source.slice(self.pieces[at].span)
    }

    fn gap(&self, at: usize) -> Span {
        Span { start: self.pieces[at - 1].span.end, end: self.pieces[at].span.start }
    }

    fn follows_break(&self, at: usize) -> bool {
        at < self.pieces.len() && self.source.slice(self.gap(at)).contains(is_line_break)
    }

    fn set(&mut self, at: usize) {
        let (piece, gap) = (self.pieces[at], self.gap(at));
        let old = self.source.slice(gap);
        let new = match self.space_before(at) {
            Space::Kept => old.to_owned(),
            Space::Columns(count) => " ".repeat(count),
            Space::Line(indent) => line_ends(self.source, old) + &" ".repeat(indent),
        };
        self.column = advance(self.column, &new);
        if new.contains(is_line_break) {
            self.indent = self.column;
        }
        if piece.opens_group {
            self.groups.push(self.margins_of_group(at));
        } else if piece.part == Part::Close {
            self.groups.pop();
        }
        self.column = advance(self.column, self.text(at));
        if new != old {
            self.edits.push(TextEdit { span: gap, text: new });
        }
    }

    fn margins_of_group(&self, at: usize) -> Margins {
        let indent = self.indent.max(self.outermost.items).min(LAST_ALIGNED_COLUMN);
        if self.follows_break(at + 1) || self.column > LAST_ALIGNED_COLUMN {
            Margins { items: indent + BLOCK_INDENT, closer: indent }
        } else {
            Margins { items: self.column + 2, closer: self.column }
        }
    }

    fn space_before(&mut self, at: usize) -> Space {
        let (before, piece) = (self.pieces[at - 1], self.pieces[at]);
        let margins = self.groups.last().copied().unwrap_or(self.outermost);
        let (is_broken, touches) = (self.follows_break(at), self.gap(at).is_empty());
        // Code and comments of several lines are not changed, so their first line must stay in step with the rest.
        let is_comment_line = piece.part == Part::Comment && !self.leads_item(at);
        if is_comment_line || is_broken && piece.is_code {
            return if touches { Space::Columns(1) } else { Space::Kept };
        }
        match piece.part {
            Part::Arrow => self.before_arrow(),
            Part::Bar if self.bar_begins_line(at) => {
                Space::Line((margins.items - 1).saturating_sub(self.text(at).width()).max(1))
            }
            Part::Terminator if self.is_block || is_broken && !self.is_one_line_before(at) => {
                Space::Line(margins.closer)
            }
            Part::Terminator => Space::Columns(usize::from(self.plan.arrow_column.is_some())),
            Part::Close if is_broken => Space::Line(margins.closer),
            _ if before.part == Part::Arrow && self.is_block => Space::Line(margins.items),
            _ if matches!(before.part, Part::Arrow | Part::Bar) && !piece.is_trailer => Space::Columns(1),
            _ if is_broken && piece.part != Part::Bar && before.part != Part::Bar => {
                let continues = self.is_block && self.groups.is_empty() && piece.part != Part::First;
                Space::Line(margins.items + if continues { CONTINUATION_INDENT } else { 0 })
            }
            _ if piece.is_trailer && !before.is_trailer && self.is_block && !self.text(at).contains(is_line_break) => {
                self.before_trailer()
            }
            Part::Item => Space::Columns(usize::from(!touches || self.plan.spreads)),
            Part::Bar => Space::Columns(1),
            Part::Glue if matches!(self.text(at), "," | ";") && before.part != Part::Comment => Space::Columns(0),
            _ => Space::Columns(usize::from(!touches || !before.opens_group && piece.part == Part::First)),
        }
    }

    /// A short comment that has more on its line is set like a symbol.
    fn leads_item(&self, at: usize) -> bool {
        at + 1 < self.pieces.len() && !self.follows_break(at + 1) && !self.text(at).contains(is_line_break)
    }

    /// The right side, which begins with the third piece, has no line break before this one, and ends in no comment.
    fn is_one_line_before(&self, at: usize) -> bool {
        let has_later_break = (3..at).any(|earlier| self.follows_break(earlier));
        self.pieces[at - 1].part != Part::Comment && !has_later_break
    }

    fn before_arrow(&self) -> Space {
        let (head, comments) = (self.pieces[0].span, &self.source.comments);
        let first_comment = comments.get(comments.partition_point(|comment| comment.start < head.start));
        if self.text(0).contains(is_line_break) || first_comment.is_some_and(|comment| comment.start < head.end) {
            return Space::Kept;
        }
        Space::Columns(match self.plan.arrow_column {
            Some(column) => column.saturating_sub(self.column).max(1),
            None => usize::from(self.text(1) != ":"),
        })
    }

    /// A bar that ended a line moves down to its alternative, and one after an action begins a line too.
    fn bar_begins_line(&self, at: usize) -> bool {
        let next = self.pieces.get(at + 1);
        let ends_line =
            self.follows_break(at + 1) && next.is_some_and(|next| next.part == Part::First && !next.is_code);
        let before = self.pieces[..at].iter().rfind(|piece| piece.part != Part::Comment);
        let own = self.pieces[at + 1..].iter().take_while(|piece| piece.part != Part::Bar);
        let is_set_apart = before.into_iter().chain(own).any(|piece| piece.is_trailer || piece.part == Part::Arrow);
        self.follows_break(at) || ends_line || self.is_block && self.groups.is_empty() && is_set_apart
    }

    /// Also notes how far right the trailers must stand to line up.
    fn before_trailer(&mut self) -> Space {
        if self.column < LAST_ALIGNED_COLUMN {
            self.widest_before_trailer = self.widest_before_trailer.max(self.column);
        }
        Space::Columns(self.trailer_column.saturating_sub(self.column).max(1))
    }
}
