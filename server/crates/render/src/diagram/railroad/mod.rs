//! Railroad diagrams of the rules as they were written.

mod track;

use gramlens_grammar::limits::Limit;
use gramlens_grammar::source::{NameId, Rule, RuleKind};
use gramlens_grammar::{Lists, Source};
use gramlens_ide::Document;
use railroad::{Choice, Comment, Diagram, MultiChoice, Node, NonTerminal, Optional, Repeat, Sequence, Stack, Terminal};

use self::track::Track;
use super::focus::{Reach, Selection};
use super::palette::Paint;
use super::text;
use super::uses::Uses;
use super::write::svg::FONTS;
use crate::{Export, Format, Request, RequestError, subject};

const SYMBOLS: Limit = Limit { what: "symbols in railroad diagrams", most: 100_000 };
/// A sequence wider than this, in pixels, goes on in another row.
const MOST_WIDTH: i64 = 860;
/// A choice between more single symbols is set in columns.
const MOST_STACKED: usize = 16;
const MOST_COLUMNS: usize = 4;

type Part = Box<dyn Node>;

/// The rules of a file, by name.
pub struct Railroads<'a> {
    source: &'a Source,
    rules: Lists<u32>,
}

impl<'a> Railroads<'a> {
    pub fn new(source: &'a Source) -> Self {
        let rules = source.rules.iter().zip(0..).filter(|(rule, _)| rule.kind != RuleKind::Lexical);
        Self { source, rules: Lists::grouped(source.names.len(), rules.map(|(rule, at)| (rule.name.index(), at))) }
    }

    pub fn rules_of(&self, name: NameId) -> impl Iterator<Item = &'a Rule> {
        self.rules[name.index()].iter().map(|&at| &self.source.rules[at as usize])
    }

    pub fn check_size(&self, names: &[NameId]) -> Result<(), Limit> {
        let mut size = 0;
        for rule in names.iter().flat_map(|&name| self.rules_of(name)) {
            size += rule.alternatives.len();
            rule.walk(&mut |_| size += 1);
        }
        SYMBOLS.check(size)
    }

    fn rails(&self, name: NameId) -> Part {
        let alternatives = self.rules_of(name).flat_map(|rule| &rule.alternatives);
        let track = Track::of_rule(self.source, &self.source.name(name).text, alternatives);
        Box::new(Sequence::<Part>::new(vec![Box::new(railroad::Start), part(&track), Box::new(railroad::End)]))
    }

    /// With no title and no style sheet, for a page that has its own.
    pub fn bare_svg(&self, name: NameId) -> String {
        sized(Diagram::new(self.rails(name))).to_string()
    }

    fn titled(&self, name: NameId) -> [Part; 3] {
        let mut title = NonTerminal::new(text::visible(&self.source.name(name).text));
        title.attr("data-role".to_owned()).insert_entry("title".to_owned());
        [Box::new(title), self.rails(name), Box::new(railroad::Empty)]
    }
}

pub fn export(document: &Document, request: &Request, format: Format) -> Result<Export, RequestError> {
    if format != Format::Svg {
        return Err(RequestError::Usage(format!("railroad diagrams are drawn as svg only, not as {}", format.name())));
    }
    let names = match &request.rule {
        None => Selection::of(document.source.own_rules().map(|rule| rule.name)).nodes,
        Some(name) => {
            let reach = Reach { depth: request.depth.unwrap_or(0), ..Reach::ALL };
            Uses::new(&document.source).below(&[subject::rule(document, name)?], reach).nodes
        }
    };
    let railroads = Railroads::new(&document.source);
    railroads.check_size(&names)?;
    let parts = names.iter().flat_map(|&name| railroads.titled(name));
    let mut diagram = sized(Diagram::new(railroad::VerticalGrid::new(parts.collect())));
    diagram.add_css(&style());
    Ok(Export::new(diagram.to_string().trim_end().to_owned() + "\n", format))
}

/// Without a size, a viewer stretches the picture over its window.
fn sized<N: Node>(mut diagram: Diagram<N>) -> Diagram<N> {
    // Asking for `width()` or `height()` takes time exponential in the nesting.
    let geometry = diagram.compute_geometry();
    for (attribute, length) in [("width", geometry.width), ("height", geometry.height)] {
        diagram.attr(attribute.to_owned()).insert_entry(length.to_string());
    }
    diagram
}

fn style() -> String {
    let [paper, ink, faint, rule, token] =
        [Paint::Paper, Paint::Ink, Paint::Faint, Paint::Heading, Paint::Token].map(Paint::hex);
    format!(
        ".railroad_canvas {{ fill: {paper}; }}\n\
         .railroad path {{ fill: none; stroke: {faint}; stroke-width: 1.5px; }}\n\
         .railroad text {{ font: 13px {FONTS}; fill: {ink}; text-anchor: middle; white-space: pre; }}\n\
         .railroad .nonterminal rect {{ fill: {rule}; stroke: {ink}; }}\n\
         .railroad .terminal rect {{ fill: {token}; stroke: {ink}; }}\n\
         .railroad g[data-role] rect {{ fill: none; stroke: none; }}\n\
         .railroad g[data-role] text {{ font-weight: bold; }}\n\
         .railroad .comment {{ font-size: 11px; font-style: italic; }}"
    )
}

fn part(track: &Track) -> Part {
    match track {
        Track::Token(name) => Box::new(Terminal::new(text::visible(name))),
        Track::Rule(name) => Box::new(NonTerminal::new(text::visible(name))),
        Track::Remark(remark) => Box::new(Comment::new(remark.clone())),
        Track::Sequence(tracks) => sequence(tracks),
        Track::Choice(tracks) => choice(tracks),
        Track::Optional(body) => Box::new(Optional::new(part(body))),
        Track::Loop { body, back } => Box::new(Repeat::new(part(body), part(back))),
    }
}

fn sequence(tracks: &[Track]) -> Part {
    const GAP: i64 = 10;
    let (mut rows, mut width) = (Vec::<Sequence<Part>>::new(), 0);
    for part in tracks.iter().map(part) {
        let needed = part.compute_geometry().width + GAP;
        width += needed;
        match rows.last_mut() {
            Some(row) if width <= MOST_WIDTH => drop(row.push(part)),
            _ => {
                rows.push(Sequence::new(vec![part]));
                width = needed;
            }
        }
    }
    match rows.len() {
        0 => Box::new(railroad::Empty),
        1 => Box::new(rows.remove(0)),
        _ => Box::new(Stack::new(rows)),
    }
}

fn choice(tracks: &[Track]) -> Part {
    let parts = |tracks: &[Track]| tracks.iter().map(part).collect::<Vec<Part>>();
    if tracks.len() <= MOST_STACKED || !tracks.iter().all(|one| matches!(one, Track::Token(_) | Track::Rule(_))) {
        return Box::new(Choice::new(parts(tracks)));
    }
    let columns = tracks.len().div_ceil(MOST_STACKED).min(MOST_COLUMNS);
    Box::new(MultiChoice::new(tracks.chunks(tracks.len().div_ceil(columns)).map(parts).collect()))
}
