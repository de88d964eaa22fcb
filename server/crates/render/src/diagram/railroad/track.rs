//! The shape of a rule's railroad diagram, with lists turned into loops.

use gramlens_grammar::Source;
use gramlens_grammar::source::{Alternative, Expr, ExprKind, NameKind};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Track {
    Token(String),
    Rule(String),
    /// May be empty.
    Sequence(Vec<Track>),
    Choice(Vec<Track>),
    Optional(Box<Track>),
    /// The body once or more, with `back` between.
    Loop {
        body: Box<Track>,
        back: Box<Track>,
    },
    /// Says how often a loop is taken.
    Remark(String),
}

type Line = Vec<Track>;

impl Track {
    pub fn of_rule<'a>(source: &Source, name: &str, alternatives: impl Iterator<Item = &'a Alternative>) -> Self {
        let lines: Vec<Line> = alternatives.map(|alternative| line(source, alternative)).collect();
        let own = Track::Rule(name.to_owned());
        list(&own, &lines, End::Left).or_else(|| list(&own, &lines, End::Right)).unwrap_or_else(|| choice(lines))
    }

    fn looped(body: Track, back: Track) -> Self {
        Self::Loop { body: Box::new(body), back: Box::new(back) }
    }

    fn repeated(self) -> Self {
        Self::looped(self, Self::Sequence(Vec::new()))
    }

    fn optional(self) -> Self {
        Self::Optional(Box::new(self))
    }
}

fn sequence(mut line: Line) -> Track {
    if line.len() == 1 { line.remove(0) } else { Track::Sequence(line) }
}

fn choice(mut lines: Vec<Line>) -> Track {
    let empty = lines.iter().filter(|line| line.is_empty()).count();
    if lines.len() <= 1 {
        sequence(lines.pop().unwrap_or_default())
    } else if 0 < empty && empty < lines.len() {
        lines.retain(|line| !line.is_empty());
        choice(lines).optional()
    } else {
        Track::Choice(lines.into_iter().map(sequence).collect())
    }
}

fn line(source: &Source, alternative: &Alternative) -> Line {
    let mut line = Line::new();
    for track in alternative.items.iter().filter_map(|item| expression(source, item)) {
        match (line.last().and_then(|element| separator(element, &track)), track) {
            (Some(separator), _) => {
                let element = line.pop();
                line.extend(element.map(|element| Track::looped(element, separator)));
            }
            (None, Track::Sequence(parts)) => line.extend(parts),
            (None, track) => line.push(track),
        }
    }
    line
}

/// The `,` of `a { , a }`.
fn separator(element: &Track, next: &Track) -> Option<Track> {
    let Track::Optional(repetition) = next else { return None };
    let Track::Loop { body, back } = &**repetition else { return None };
    match (&**body, &**back) {
        (Track::Sequence(parts), Track::Sequence(nothing)) if nothing.is_empty() && parts.last() == Some(element) => {
            Some(sequence(parts[..parts.len() - 1].to_vec()))
        }
        _ => None,
    }
}

/// `None` for what matches no input.
fn expression(source: &Source, expr: &Expr) -> Option<Track> {
    Some(match &expr.kind {
        ExprKind::Name(name) => match source.name(*name) {
            name if matches!(name.kind, NameKind::Nonterminal | NameKind::Parameter) => {
                Track::Rule(name.text.to_string())
            }
            name => Track::Token(name.text.to_string()),
        },
        ExprKind::Group(alternatives) => choice(alternatives.iter().map(|one| line(source, one)).collect()),
        ExprKind::Repeat { body, min, max } => repetition(expression(source, body)?, *min, *max)?,
        ExprKind::Annotated { body, .. } => expression(source, body)?,
        ExprKind::Call { .. } => Track::Rule(source.slice(expr.span).split_whitespace().collect::<Vec<_>>().join(" ")),
        ExprKind::MidRule { .. } | ExprKind::Inert => return None,
    })
}

fn repetition(body: Track, min: u32, max: Option<u32>) -> Option<Track> {
    let counted = |body, remark| Track::looped(body, Track::Remark(remark));
    let once_or_more = match (min, max) {
        (_, Some(0)) => return None,
        (_, Some(1)) => body,
        (0 | 1, None) => body.repeated(),
        (0 | 1, Some(max)) => counted(body, format!("at most {max} times")),
        (_, None) => counted(body, format!("at least {min} times")),
        (_, Some(max)) if min == max => counted(body, format!("{min} times")),
        (_, Some(max)) => counted(body, format!("{min} to {max} times")),
    };
    Some(if min == 0 { once_or_more.optional() } else { once_or_more })
}

/// The end of its alternatives at which a rule names itself.
#[derive(Clone, Copy)]
enum End {
    Left,
    Right,
}

impl End {
    fn strip<'a>(self, line: &'a [Track], part: &[Track]) -> Option<&'a [Track]> {
        match self {
            Self::Left => line.strip_prefix(part),
            Self::Right => line.strip_suffix(part),
        }
    }

    fn other(self) -> Self {
        match self {
            Self::Left => Self::Right,
            Self::Right => Self::Left,
        }
    }
}

/// The loop for a rule that is a simple list: `L → L , a | a`, `L → L a | ε` and their mirror images.
fn list(own: &Track, lines: &[Line], end: End) -> Option<Track> {
    let (mut steps, mut bases) = (Vec::<Line>::new(), Vec::<Line>::new());
    for line in lines {
        match end.strip(line, std::slice::from_ref(own)) {
            Some(step) => steps.push(step.to_vec()),
            None => bases.push(line.clone()),
        }
    }
    let is_simple = !steps.iter().any(Vec::is_empty) && !steps.iter().chain(&bases).any(|line| line.contains(own));
    if steps.is_empty() || !is_simple {
        return None;
    }
    if steps == bases {
        return Some(choice(bases).repeated());
    }
    let [base] = &bases[..] else { return None };
    if base.is_empty() {
        return Some(choice(steps).repeated().optional());
    }
    let separators = steps.iter().map(|step| end.other().strip(step, base).map(<[Track]>::to_vec));
    if let Some(separators) = separators.collect::<Option<Vec<Line>>>() {
        return Some(Track::looped(sequence(base.clone()), choice(separators)));
    }
    let more = [choice(steps).repeated().optional()];
    Some(sequence(match end {
        End::Left => [base, &more[..]].concat(),
        End::Right => [&more[..], base].concat(),
    }))
}

#[cfg(test)]
mod tests {
    use gramlens_ide::Document;

    use super::*;

    fn spelled(track: &Track) -> String {
        let all = |tracks: &[Track], between| tracks.iter().map(spelled).collect::<Vec<_>>().join(between);
        match track {
            Track::Token(text) | Track::Rule(text) | Track::Remark(text) => text.clone(),
            Track::Sequence(parts) => all(parts, " "),
            Track::Choice(parts) => format!("({})", all(parts, " | ")),
            Track::Optional(body) => format!("[{}]", spelled(body)),
            Track::Loop { body, back } => format!("loop({} / {})", spelled(body), spelled(back)),
        }
    }

    #[track_caller]
    fn check(path: &str, text: &str, expected: &str) {
        let source = Document::of_text(path, text).source;
        let name = source.rules[0].name;
        let alternatives = source.rules_of(name).flat_map(|rule| &rule.alternatives);
        assert_eq!(spelled(&Track::of_rule(&source, &source.name(name).text, alternatives)), expected);
    }

    #[test]
    fn simple_lists_become_loops() {
        check("g.bnf", "L -> L , a | a", "loop(a / ,)");
        check("g.bnf", "L -> a , b L | a", "loop(a / , b)");
        check("g.bnf", "L -> L + a | L - a | a", "loop(a / (+ | -))");
        check("g.bnf", "L -> a | b | L a | L b", "loop((a | b) / )");
        check("g.bnf", "L -> a L | ε", "[loop(a / )]");
        check("g.bnf", "L -> L b | a", "a [loop(b / )]");
        check("g.bnf", "L -> b L | a", "[loop(b / )] a");
        check("g.ebnf", "L = a, { ';', a } ;", "loop(a / ;)");
        check("g.y", "%token a\n%%\nl: a | l { f(); } ',' a ;", "loop(a / ',')");
    }

    #[test]
    fn other_recursion_stays_as_written() {
        check("g.bnf", "E -> E + E | a", "(E + E | a)");
        check("g.bnf", "E -> E ! | - E | a", "(E ! | - E | a)");
        check("g.bnf", "E -> E a", "E a");
        check("g.bnf", "S -> a S b | ε", "[a S b]");
    }

    #[test]
    fn counted_repetition_says_how_often() {
        check("g.abnf", "a = 2*5b *3b\nb = \"x\"\n", "loop(b / 2 to 5 times) [loop(b / at most 3 times)]");
    }
}
