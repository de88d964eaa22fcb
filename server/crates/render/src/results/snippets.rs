//! A diagnostic with its source lines and carets, as rustc draws it.

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};
use gramlens_grammar::{Severity, Span};
use gramlens_ide::{Diagnostic, Document, words};

const MOST_RELATED: usize = 8;
/// Of a longer line, only the part around the marks is shown.
const LONGEST_LINE: usize = 400;

/// Drawing pays for each line between two marks, so those that are further apart get a snippet each.
const WIDEST_GAP: usize = 300;

/// A place, with its label unless it is the diagnostic's own.
type Mark<'m> = (Span, Option<&'m str>);

/// The marked lines of a file with only line ends between them, so that drawing never looks at the rest.
struct Excerpt {
    text: String,
    first_line: usize,
    marks: Vec<std::ops::Range<usize>>,
    /// Whether a line lacks its beginning, so that columns cannot be counted here.
    is_cut: bool,
}

impl Excerpt {
    /// A mark ends with its first line.
    fn new(document: &Document, spans: &[Span]) -> Self {
        let (lines, text) = (document.lines(), document.text());
        let mut order: Vec<usize> = (0..spans.len()).collect();
        order.sort_by_key(|&index| spans[index]);
        let line_of = |index: usize| lines.line_of(spans[index].start as usize);
        let first_line = line_of(order[0]);
        let mut excerpt = Self { text: String::new(), first_line, marks: vec![0..0; spans.len()], is_cut: false };
        let mut at_line = first_line;
        for group in order.chunk_by(|&one, &other| line_of(one) == line_of(other)) {
            let line = line_of(group[0]);
            excerpt.text.extend(std::iter::repeat_n('\n', line - std::mem::replace(&mut at_line, line)));
            let mut shown = lines.range(text, line);
            if shown.len() > LONGEST_LINE {
                let focus = spans[*group.iter().min().unwrap_or(&0)].start as usize;
                let start = text.floor_char_boundary(focus.saturating_sub(LONGEST_LINE / 8));
                if start > shown.start {
                    (shown.start, excerpt.is_cut) = (start, true);
                    excerpt.text.push_str("...");
                }
                shown.end = text.floor_char_boundary(shown.end.min(shown.start + LONGEST_LINE));
            }
            let base = excerpt.text.len();
            let place =
                |offset: u32| base + visible(&text[shown.start..(offset as usize).clamp(shown.start, shown.end)]).len();
            group.iter().for_each(|&index| excerpt.marks[index] = place(spans[index].start)..place(spans[index].end));
            excerpt.text.push_str(&visible(&text[shown]));
        }
        excerpt
    }
}

/// One character for one, so that columns stay right.
fn visible(text: &str) -> String {
    text.replace(|c: char| words::is_control(c) && c != '\t', "\u{fffd}")
}

/// The marks, parted where they are far apart. The first stays first.
fn neighbourhoods<'m>(document: &Document, marks: Vec<Mark<'m>>) -> Vec<Vec<Mark<'m>>> {
    let line = |index: usize| document.lines().line_of(marks[index].0.start as usize);
    let mut order: Vec<usize> = (0..marks.len()).collect();
    order.sort_by_key(|&index| line(index));
    let mut parts: Vec<Vec<usize>> =
        order.chunk_by(|&one, &next| line(next) - line(one) <= WIDEST_GAP).map(<[_]>::to_vec).collect();
    parts.iter_mut().for_each(|part| part.sort_unstable());
    parts.sort_by_key(|part| part[0] != 0);
    parts.into_iter().map(|part| part.into_iter().map(|index| marks[index]).collect()).collect()
}

/// With colours, which a host removes unless it writes to a terminal.
pub fn snippet(document: &Document, diagnostic: &Diagnostic) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Information => Level::INFO,
        Severity::Hint => Level::HELP.with_name("hint"),
    };
    let related = &diagnostic.related[..diagnostic.related.len().min(MOST_RELATED)];
    let primary = std::iter::once((diagnostic.span, None));
    let marks = primary.chain(related.iter().map(|one| (one.span, Some(&*one.message)))).collect();
    let excerpts: Vec<_> = neighbourhoods(document, marks)
        .into_iter()
        .map(|marks| (Excerpt::new(document, &Vec::from_iter(marks.iter().map(|mark| mark.0))), marks))
        .collect();
    let snippets = excerpts.iter().flat_map(|(excerpt, marks)| {
        let annotations = marks.iter().zip(&excerpt.marks).map(|((_, label), at)| match label {
            None => AnnotationKind::Primary.span(at.clone()),
            Some(label) => AnnotationKind::Context.span(at.clone()).label(words::printable(label)),
        });
        let path = words::printable(&document.path);
        let source = Snippet::source(&excerpt.text).line_start(excerpt.first_line).annotations(annotations);
        if !excerpt.is_cut {
            return vec![Element::from(source.path(path))];
        }
        let place = document.lines().position(document.text(), marks[0].0.start as usize);
        vec![Origin::path(path).line(place.line).char_column(place.column).into(), source.into()]
    });
    let details = diagnostic.details();
    let (title, details) = (words::printable(diagnostic.title()), words::printable(&details));
    let group = Group::with_title(level.primary_title(title).id(diagnostic.code.name())).elements(snippets);
    let group = group.elements((!details.is_empty()).then(|| Level::NOTE.no_name().message(details)));
    // A snippet that has no path of its own is drawn under an empty heading.
    let is_empty_heading = |line: &str| line.ends_with("::: \u{1b}[0m") && !line.contains('|');
    let drawn = Renderer::styled().render(&[group]);
    drawn.split('\n').filter(|line| !is_empty_heading(line)).flat_map(|line| [line, "\n"]).collect()
}
