//! A rule as a row of pieces with only white space between them.

use gramlens_grammar::source::{Alternative, Expr, ExprKind, Rule};
use gramlens_grammar::{Source, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    /// All that stands before the arrow.
    Head,
    Arrow,
    Bar,
    /// The first piece of an alternative.
    First,
    /// The first piece of any later item.
    Item,
    /// Punctuation, which stays as near to its neighbours as the author put it.
    Glue,
    /// The closing bracket of a group.
    Close,
    Comment,
    Terminator,
}

#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub span: Span,
    pub part: Part,
    pub is_code: bool,
    /// The action or label at the end of an alternative.
    pub is_trailer: bool,
    pub opens_group: bool,
}

/// `None` for a rule with something where only a bar is expected, such as markup or a line's number.
pub fn of(source: &Source, rule: &Rule) -> Option<Vec<Piece>> {
    let head = source.text.get(rule.span.start as usize..rule.arrow.start as usize)?.trim_end();
    if head.is_empty() || rule.arrow.is_empty() || !rule.span.contains(rule.head) || head.ends_with(['&', '$']) {
        return None;
    }
    let mut row = Row { source, pieces: Vec::new(), at: rule.span.start, next: None };
    row.push(Span { start: rule.span.start, end: rule.span.start + head.len() as u32 }, Part::Head);
    row.push(rule.arrow, Part::Arrow);
    row.alternatives(&rule.alternatives)?;
    row.next = None;
    row.skip_comments(rule.span.end);
    let rest = source.text.get(row.at as usize..rule.span.end as usize).unwrap_or_default();
    if rest.starts_with([';', '.']) {
        row.push(Span { start: row.at, end: row.at + 1 }, Part::Terminator);
    }
    Some(row.pieces)
}

struct Row<'a> {
    source: &'a Source,
    pieces: Vec<Piece>,
    /// All before this offset is in a piece, or is white space.
    at: u32,
    /// What the next piece that is no comment begins.
    next: Option<Part>,
}

enum Content<'a> {
    Expr(&'a Expr),
    Code,
    Annotation,
    Mark,
}

impl Row<'_> {
    fn push(&mut self, span: Span, part: Part) -> &mut Piece {
        let part = if part == Part::Glue { self.next.take().unwrap_or(part) } else { part };
        self.at = span.end;
        self.pieces.push_mut(Piece { span, part, is_code: false, is_trailer: false, opens_group: false })
    }

    fn next_comment(&self) -> Option<Span> {
        let comments = &self.source.comments;
        comments.get(comments.partition_point(|comment| comment.start < self.at)).copied()
    }

    /// Moves to the next text that is no comment, but not past `end`.
    fn skip_comments(&mut self, end: u32) {
        while self.at < end {
            let gap = &self.source.text[self.at as usize..end as usize];
            self.at = end - gap.trim_start().len() as u32;
            match self.next_comment().filter(|comment| comment.start == self.at && comment.end <= end) {
                Some(comment) => self.push(comment, Part::Comment),
                None => return,
            };
        }
    }

    /// Makes pieces of all up to `end`, and counts those that are no comments.
    fn fill(&mut self, end: u32, part: Part) -> usize {
        let mut count = 0;
        self.skip_comments(end);
        while self.at < end {
            let comment = self.next_comment().filter(|comment| comment.start > self.at);
            let limit = comment.map_or(end, |comment| comment.start.min(end));
            let rest = &self.source.text[self.at as usize..limit as usize];
            let length = rest.find(char::is_whitespace).unwrap_or(rest.len());
            self.push(Span { start: self.at, end: self.at + length as u32 }, part);
            self.skip_comments(end);
            count += 1;
        }
        count
    }

    fn alternatives(&mut self, alternatives: &[Alternative]) -> Option<()> {
        for (index, alternative) in alternatives.iter().enumerate() {
            // Some dialects allow a bar before the first alternative too.
            let bars = self.fill(alternative.span.start, Part::Bar);
            let last = self.pieces.iter().rfind(|piece| piece.part != Part::Comment)?;
            let is_plain = match index {
                0 => bars == 0 || bars == 1 && self.source.slice(last.span) == "|",
                _ => bars == 1,
            };
            if !is_plain {
                return None;
            }
            self.next = Some(Part::First);
            self.alternative(alternative)?;
        }
        Some(())
    }

    fn alternative(&mut self, alternative: &Alternative) -> Option<()> {
        let marks = alternative.empty_mark.into_iter().chain(alternative.precedence_mark.and_then(|mark| mark.span));
        let mut contents: Vec<(Span, Content<'_>)> = marks.map(|span| (span, Content::Mark)).collect();
        contents.extend(alternative.items.iter().map(|item| (item.span_with_label(), Content::Expr(item))));
        contents.extend(alternative.action.iter().map(|action| (action.span, Content::Code)));
        contents.extend(alternative.annotations.iter().map(|&span| (span, Content::Annotation)));
        contents.sort_by_key(|(span, _)| *span);
        for (span, content) in contents {
            if span.start < self.at {
                return None;
            }
            self.fill(span.start, Part::Glue);
            self.next.get_or_insert(Part::Item);
            match content {
                Content::Expr(expr) => self.expression(expr)?,
                Content::Mark => _ = self.push(span, Part::Glue),
                Content::Annotation => self.push(span, Part::Glue).is_trailer = alternative.action.is_none(),
                Content::Code => {
                    let piece = self.push(span, Part::Glue);
                    (piece.is_code, piece.is_trailer) = (true, true);
                }
            }
        }
        self.fill(alternative.span.end, Part::Glue);
        self.next = None;
        Some(())
    }

    fn expression(&mut self, expr: &Expr) -> Option<()> {
        let span = expr.span_with_label();
        let Some((group, alternatives)) = bracketed(expr) else {
            let is_code = matches!(expr.kind, ExprKind::MidRule { .. } | ExprKind::Inert);
            self.push(span, Part::Glue).is_code = is_code && self.source.slice(span).contains('{');
            return Some(());
        };
        let brackets = self.source.slice(group);
        let (opening, closing) = (brackets.chars().next()?, brackets.chars().next_back()?);
        let is_closed = alternatives.last()?.span.end < group.end;
        if !("([{".contains(opening) && ")]}".contains(closing) && is_closed) {
            return None;
        }
        self.fill(group.start, Part::Glue);
        self.push(Span { start: group.start, end: group.start + 1 }, Part::Glue).opens_group = true;
        self.alternatives(alternatives)?;
        self.fill(group.end - 1, Part::Glue);
        self.push(Span { start: group.end - 1, end: group.end }, Part::Close);
        self.fill(span.end, Part::Glue);
        Some(())
    }
}

/// The group that an expression is or repeats, if it is written with brackets.
fn bracketed(expr: &Expr) -> Option<(Span, &[Alternative])> {
    match &expr.kind {
        ExprKind::Group(alternatives) if alternatives.first()?.span.start > expr.span.start => {
            Some((expr.span, alternatives))
        }
        ExprKind::Repeat { body, .. } => bracketed(body),
        _ => None,
    }
}
