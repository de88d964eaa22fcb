//! How a rule is laid out, so that more can be written like it.

use gramlens_grammar::source::Rule;
use gramlens_grammar::{Source, Span};

use super::text::{has_line_end, line_start, margin, past_comments, without_comments};

/// How far a model is looked for, in rules.
const NEIGHBOURHOOD: usize = 30;

pub struct Layout<'s> {
    source: &'s Source,
    rule: &'s Rule,
    /// A rule with several alternatives; `None` where the file gives each alternative a rule of its own.
    model: Option<&'s Rule>,
    has_rule_each: bool,
}

impl<'s> Layout<'s> {
    pub fn of(source: &'s Source, index: u32) -> Self {
        let index = index as usize;
        let rule = &source.rules[index];
        let later = source.rules[index..].iter().take(NEIGHBOURHOOD);
        let near = later.chain(source.rules[..index].iter().rev().take(NEIGHBOURHOOD));
        let near = near.filter(|other| source.is_local(other.head) && !other.arrow.is_empty());
        let model = near.clone().find(|other| other.alternatives.len() > 1 && other.joiner == rule.joiner);
        let repeats_heads = near.clone().zip(near.skip(1)).any(|(one, next)| one.name == next.name);
        Self { source, rule, model, has_rule_each: source.style.bar.is_none() || model.is_none() && repeats_heads }
    }

    pub fn has_rule_each(&self) -> bool {
        self.has_rule_each
    }

    pub fn joiner(&self) -> Option<&'static str> {
        self.rule.joiner
    }

    fn column(&self, offset: u32) -> usize {
        self.source.text[line_start(&self.source.text, offset) as usize..offset as usize].chars().count()
    }

    /// A line end, and the space that stands before the rule. A number before it becomes space too.
    pub fn new_line(&self) -> String {
        if let Some(frame) = &self.rule.frame {
            return frame.separator.clone();
        }
        let start = self.rule.span.start;
        let margin = margin(&self.source.text, start);
        let number = if self.shares_line() { 0 } else { self.column(start) - margin.chars().count() };
        format!("{}{margin}{}", self.source.style.newline, " ".repeat(number))
    }

    /// Another rule or a declaration ends on the line where this one begins.
    pub fn shares_line(&self) -> bool {
        let start = self.rule.span.start;
        let before = self.source.slice(Span { start: line_start(&self.source.text, start), end: start });
        // A short text there is the rule's number, such as `[4a]`.
        before.chars().any(|c| c.is_alphabetic() || c == '%') && before.trim().chars().count() > 4
    }

    /// What stands between two rules.
    pub fn between_rules(&self) -> String {
        if self.rule.frame.is_some() {
            return self.new_line();
        }
        let (text, span) = (&self.source.text, self.rule.span);
        let after = &text[past_comments(self.source, span.end) as usize..];
        let before = &text[..line_start(text, span.start) as usize];
        let space = match after.trim_start() {
            rest if rest.is_empty() || rest.starts_with("%%") => &before[before.trim_end().len()..],
            rest => &after[..after.len() - rest.len()],
        };
        let is_spaced = space.matches(self.source.style.newline).count() > 1;
        format!("{}{}", if is_spaced { self.source.style.newline } else { "" }, self.new_line())
    }

    /// Space in the manner of `space`: none, one blank, or a new line with its indentation.
    fn like(&self, space: &str) -> String {
        match space.rfind(['\n', '\r']) {
            Some(at) => format!("{}{}", self.source.style.newline, &space[at + 1..]),
            None if space.contains('\t') => "\t".to_owned(),
            None => if space.is_empty() { "" } else { " " }.to_owned(),
        }
    }

    /// The text between two offsets, with its one sign and the manner of its space.
    fn gap(&self, start: u32, end: u32) -> String {
        let text = without_comments(self.source, Span { start, end: end.max(start) });
        let (sign, rest) = (text.trim(), text.trim_start());
        let before = self.like(&text[..text.len() - rest.len()]);
        if sign.is_empty() { before } else { format!("{before}{sign}{}", self.like(&rest[sign.len()..])) }
    }

    /// A head with its arrow, and all that stands before the first alternative.
    pub fn opening(&self, head: &str) -> String {
        let rule = self.rule;
        let keyword =
            rule.joiner.and(self.source.slice(Span { end: rule.head.start, ..rule.span }).split_whitespace().last());
        let before_arrow = self.source.slice(Span { start: rule.head.end, end: rule.arrow.start });
        if self.source.style.typesetting.is_some() {
            let first = rule.alternatives[0].span;
            let written = self.source.slice(Span { start: rule.head.end, end: first.start });
            return format!("{head}{written}{}", if first.is_empty() { " " } else { "" });
        }
        let space = &before_arrow[before_arrow.trim_end().len()..];
        let width = self.source.slice(Span { end: rule.arrow.start, ..rule.head }).chars().count();
        let lines_up_arrows = space.len() > 1 && space.chars().all(|c| c == ' ');
        let space = if lines_up_arrows {
            " ".repeat(width.saturating_sub(head.chars().count()).max(1))
        } else {
            self.like(space)
        };
        let arrow = if rule.joiner.is_some() { self.source.slice(rule.arrow) } else { &self.source.style.arrow };
        let first = rule.alternatives[0].span;
        let mut after = self.gap(rule.arrow.end, first.start);
        if first.is_empty() || after.ends_with('|') {
            after.push(' ');
        }
        format!("{}{head}{space}{arrow}{after}", keyword.map_or(String::new(), |keyword| format!("{keyword} ")))
    }

    /// What stands between two alternatives of a rule whose arrow is in this column; `None` for the rule's own.
    pub fn bar(&self, arrow_column: Option<usize>) -> String {
        let bar = self.source.style.bar.as_deref().unwrap_or_default();
        let Some(model) = self.model else { return format!(" {bar} ") };
        let pairs = || model.alternatives.windows(2);
        let pair = pairs().find(|pair| !pair[1].span.is_empty()).unwrap_or(&model.alternatives[..2]);
        let gap = self.gap(pair[0].span.end, pair[1].span.start);
        let Some((before, after)) = gap.split_once(bar).filter(|_| gap.trim() == bar) else {
            return format!(" {bar} ");
        };
        let after = if pair[1].span.is_empty() { " " } else { after };
        let indent = before.trim_start_matches(['\n', '\r']);
        let (own, modelled) = (self.column(self.rule.arrow.start), self.column(model.arrow.start));
        let arrow = modelled..modelled + self.source.slice(model.arrow).chars().count();
        if has_line_end(before) && indent.chars().all(|c| c == ' ') && arrow.contains(&indent.len()) {
            let column = arrow_column.unwrap_or(own) + indent.len() - modelled;
            return format!("{}{}{bar}{after}", self.source.style.newline, " ".repeat(column));
        }
        format!("{before}{bar}{after}")
    }

    /// The column of the arrow in an [`Self::opening`].
    pub fn arrow_column(&self, opening: &str) -> Option<usize> {
        let before = &opening[..opening.rfind(&*self.source.style.arrow)?];
        let indent = self.new_line().trim_start_matches(['\n', '\r']).chars().count();
        (!has_line_end(before) && self.rule.frame.is_none()).then(|| indent + before.chars().count())
    }

    /// The terminator, and the space before it.
    pub fn closing(&self, arrow_column: Option<usize>) -> String {
        let last = self.rule.alternatives.last().map_or(self.rule.span, |last| last.span);
        let closing = self.gap(last.end, self.rule.span.end);
        let is_under_arrow = self.column(self.rule.span.end) == self.column(self.rule.arrow.start) + 1;
        match arrow_column {
            Some(column) if has_line_end(&closing) && is_under_arrow && !closing.contains('\t') => {
                format!("{}{}{}", self.source.style.newline, " ".repeat(column), closing.trim())
            }
            _ => closing,
        }
    }
}
