//! What an `allow` comment covers.

use gramlens_grammar::{Source, Span};

use crate::text::head;

/// The bytes between a comment and a rule that are searched for a line end.
const LONGEST_GAP: usize = 1000;

pub struct Scopes {
    /// The rules and declarations, in text order.
    targets: Vec<Span>,
    /// The end of the last block of comments, and what the block covers, so that no block is walked twice.
    last_block: Option<(Span, Option<Span>)>,
}

impl Scopes {
    pub fn new(source: &Source) -> Self {
        let declarations = source.declarations.iter().map(|declaration| declaration.span);
        let mut targets: Vec<Span> = source.rules.iter().map(|rule| rule.span).chain(declarations).collect();
        targets.sort_unstable();
        Self { targets, last_block: None }
    }

    /// The rule or declaration that holds a comment or follows it directly; `None` for the file. Ask in text order.
    pub fn of(&mut self, source: &Source, comment: Span) -> Option<Span> {
        if let Some((_, scope)) = self.last_block.filter(|(last, _)| comment.start <= last.start) {
            return scope;
        }
        let breaks =
            |above: Span, below: Span| source.text.get(above.end as usize..below.start as usize).map(line_breaks);
        let (before, after) = self.targets.split_at(self.targets.partition_point(|it| it.start < comment.start));
        let holds_comment = |target: &Span| target.end >= comment.end || breaks(*target, comment) == Some(0);
        if let Some(target) = before.last().copied().filter(holds_comment) {
            return Some(target);
        }
        let target = *after.first()?;
        let later = &source.comments[source.comments.partition_point(|other| other.start <= comment.start)..];
        let mut last = comment;
        for &next in later.iter().take_while(|next| next.end <= target.start) {
            if breaks(last, next) > Some(1) {
                break;
            }
            last = next;
        }
        let scope = matches!(breaks(last, target), Some(0 | 1)).then_some(target);
        self.last_block = Some((last, scope));
        scope
    }
}

/// Counts no further than two, which make a blank line.
fn line_breaks(text: &str) -> usize {
    let text = head(text, LONGEST_GAP);
    let ends_line = |&(at, end): &(usize, &str)| end == "\n" || !text[at + 1..].starts_with('\n');
    text.match_indices(['\n', '\r']).filter(ends_line).take(2).count()
}
