//! The difference between two texts, by whole lines.

use std::ops::{Range, RangeInclusive};

use gramlens_grammar::{Span, TextEdit};
use gramlens_ide::{Document, words};
use gramlens_rewrite::Rewritten;
use similar::{Algorithm, DiffOp, DiffTag};

/// In a message.
const MOST_LINES: usize = 12;
const LONGEST_LINE: usize = 110;

fn lines(text: &str) -> Vec<&str> {
    text.split_inclusive('\n').collect()
}

fn changes(old: &[&str], new: &[&str]) -> Vec<DiffOp> {
    similar::capture_diff_slices(Algorithm::Myers, old, new)
}

/// Both without the whole lines that they begin and end with alike, and where that leaves them to begin. Most edits
/// are small, and splitting a large file into lines would be most of the work.
fn differing_parts<'t>(old: &'t str, new: &'t str) -> (usize, [&'t str; 2]) {
    let alike = old.bytes().zip(new.bytes()).take_while(|(one, other)| one == other).count();
    let start = old.as_bytes()[..alike].iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1);
    let [old, new] = [&old[start..], &new[start..]];
    let alike = old.bytes().rev().zip(new.bytes().rev()).take_while(|(one, other)| one == other).count();
    let tail =
        old.as_bytes()[old.len() - alike..].iter().position(|&byte| byte == b'\n').map_or(0, |at| alike - at - 1);
    (start, [&old[..old.len() - tail], &new[..new.len() - tail]])
}

/// The edits that make one text of another.
pub fn edits_between(old: &str, new: &str) -> Vec<TextEdit> {
    let (start, parts) = differing_parts(old, new);
    let [old_lines, new_lines] = parts.map(lines);
    let mut starts = vec![start];
    old_lines.iter().for_each(|line| starts.push(starts[starts.len() - 1] + line.len()));
    let edit = |change: &DiffOp| {
        let (tag, lines, by) = change.as_tag_tuple();
        let span = Span::new(starts[lines.start], starts[lines.end]);
        (tag != DiffTag::Equal).then(|| TextEdit::replace(span, new_lines[by].concat()))
    };
    Rewritten::from(changes(&old_lines, &new_lines).iter().filter_map(edit).collect::<Vec<_>>()).edits
}

/// Which lines of two texts correspond, whatever their line ends and indentation. Lines count from 1.
pub struct LineMap(Vec<DiffOp>);

impl LineMap {
    pub fn new(old: &Document, new: &Document) -> Self {
        Self::comparing(old, new, str::trim)
    }

    fn comparing(old: &Document, new: &Document, relevant: fn(&str) -> &str) -> Self {
        let [old, new] = [old, new].map(|it| {
            Vec::from_iter((1..=it.lines().count()).map(|line| relevant(&it.text()[it.lines().range(it.text(), line)])))
        });
        Self(changes(&old, &new))
    }

    /// The lines of the new text that differ in more than their line end. A deletion counts for the line before it.
    pub fn changed_lines(old: &Document, new: &Document) -> Vec<RangeInclusive<usize>> {
        let changes = Self::comparing(old, new, |line| line).0.into_iter().filter(|it| it.tag() != DiffTag::Equal);
        changes.map(|it| (it.new_range().start + 1).min(it.new_range().end)..=it.new_range().end).collect()
    }

    fn change_at(&self, old_line: usize) -> (DiffTag, Range<usize>, Range<usize>) {
        self.0.iter().find(|it| it.old_range().contains(&(old_line - 1))).expect("every line is in one").as_tag_tuple()
    }

    pub fn is_kept(&self, old_line: usize) -> bool {
        self.change_at(old_line).0 == DiffTag::Equal
    }

    /// The line that took its place, and true; or else the line after that place.
    pub fn later(&self, old_line: usize) -> (usize, bool) {
        let (_, old, new) = self.change_at(old_line);
        let (line, last) = (new.start + old_line - old.start, self.0.iter().map(|it| it.new_range().end).max());
        (line.min(new.end + 1).min(last.unwrap_or(1)), line <= new.end)
    }
}

/// As `patch` reads it.
pub fn unified_diff(path: &str, old: &str, new: &str) -> String {
    similar::TextDiff::from_lines(old, new).unified_diff().header(path, path).to_string()
}

/// The hunks of a diff. A line has its sign, its number from 1, which for `+` is that in the new text, and its text.
pub fn hunks<'a>(old: &'a str, new: &'a str) -> Vec<Vec<(char, usize, &'a str)>> {
    const CONTEXT: usize = 1;
    let [old, new] = [old, new].map(lines);
    let of_change = |change: &DiffOp| {
        let (tag, removed, added) = change.as_tag_tuple();
        let (sign, added) = if tag == DiffTag::Equal { (' ', 0..0) } else { ('-', added) };
        let removed = removed.map(move |at| (sign, at));
        removed.chain(added.map(|at| ('+', at)))
    };
    let line = |(sign, at): (char, usize)| (sign, at + 1, if sign == '+' { new[at] } else { old[at] }.trim_end());
    let groups = similar::group_diff_ops(changes(&old, &new), CONTEXT);
    groups.iter().map(|group| group.iter().flat_map(of_change).map(line).collect()).collect()
}

/// For a message: `+` marks a line that is added, `-` one that is removed, and `~` the new form of one that is changed.
pub fn summary(old: &str, new: &str) -> Vec<String> {
    let [old_lines, new_lines] = differing_parts(old, new)
        .1
        .map(|text| text.split(['\r', '\n']).filter(|line| !line.trim().is_empty()).collect::<Vec<_>>());
    let mut marked = Vec::new();
    for (tag, removed, added) in changes(&old_lines, &new_lines).iter().map(DiffOp::as_tag_tuple) {
        let changed = if tag == DiffTag::Equal { continue } else { removed.len().min(added.len()) };
        let signs = std::iter::repeat_n('~', changed).chain(std::iter::repeat('+'));
        marked.extend(signs.zip(&new_lines[added]));
        marked.extend(std::iter::repeat('-').zip(&old_lines[removed][changed..]));
    }
    let shown = |&(sign, line): &(char, &&str)| {
        let line = line.trim_end().replace('\t', "  ");
        let rest = if line.chars().count() > LONGEST_LINE { "…" } else { "" };
        format!("{sign} {}{rest}", line.chars().take(LONGEST_LINE).collect::<String>())
    };
    let more = marked.len().checked_sub(MOST_LINES + 1).filter(|&more| more > 0).map(|more| more + 1);
    let kept = marked.iter().take(marked.len() - more.unwrap_or(0)).map(shown);
    kept.chain(more.map(|more| format!("… and {}", words::count(more, "more line")))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_summary_marks_each_line_whatever_the_line_ends() {
        for end in ["\n", "\r\n", "\r"] {
            let [old, new] = ["a\nb\nc\nd\ne\n", "new\na\nB\nc\ne\n"].map(|text| text.replace('\n', end));
            assert_eq!(summary(&old, &new), ["+ new", "~ B", "- d"]);
        }
    }

    #[test]
    fn a_long_summary_is_cut() {
        let lines = summary("", &"x\n".repeat(30));
        assert_eq!((lines.len(), lines.last().unwrap().as_str()), (MOST_LINES + 1, "… and 18 more lines"));
    }
}
