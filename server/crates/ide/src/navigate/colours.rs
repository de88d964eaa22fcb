//! Semantic tokens: what each piece of the text was read as.

use gramlens_grammar::source::{Mention, NameId, NameKind, Role, TokenForm};
use gramlens_grammar::{Family, Source, Span};

use super::cursor;
use crate::Document;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    Nonterminal,
    Terminal,
    Literal,
    Class,
    /// Also a label, and what stands for a symbol in an action.
    Parameter,
    Keyword,
    Arrow,
    Comment,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Traits {
    pub is_definition: bool,
    pub is_from_library: bool,
    pub is_nullable: bool,
    pub is_unused: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Coloured {
    pub span: Span,
    pub colour: Colour,
    pub traits: Traits,
}

fn plain(span: Span, colour: Colour) -> Coloured {
    Coloured { span, colour, traits: Traits::default() }
}

/// In text order. None is empty, overlaps another or holds a line end.
pub fn colours(document: &Document) -> Vec<Coloured> {
    let source = &document.source;
    let traits = traits(document);
    let mut pieces: Vec<Coloured> = cursor::local_mentions(source)
        .iter()
        .filter_map(|mention| of_mention(source, mention, traits[mention.name.index()]))
        .collect();
    let code = add_rule_parts(source, &mut pieces);
    for &(keyword, span) in &source.directives.written {
        let length = source.slice(span).find(keyword).map_or(0, |at| at + keyword.len());
        pieces.push(plain(Span { start: span.start, end: span.start + length as u32 }, Colour::Keyword));
    }
    pieces.sort_by_key(|piece| piece.span.start);
    pieces.dedup_by(|next, kept| next.span.start < kept.span.end);

    // Comments take what the directives in them leave, and keywords are looked for in all that is then left.
    let mut taken: Vec<Span> = pieces.iter().map(|piece| piece.span).collect();
    let comments = source.comments.iter().filter(|&&comment| source.is_local(comment));
    pieces.extend(comments.flat_map(|&comment| gaps(comment, &taken)).map(|gap| plain(gap, Colour::Comment)));
    taken.extend(code.iter().chain(&source.code_blocks).chain(&source.comments));
    taken.sort();
    let bare_text = gaps(Span::new(0, source.text.len()), &taken);
    pieces.extend(bare_text.into_iter().flat_map(|gap| keywords(source, gap)).map(|span| plain(span, Colour::Keyword)));
    pieces.sort_by_key(|piece| piece.span.start);
    pieces.into_iter().flat_map(|piece| line_by_line(source, piece)).collect()
}

fn of_mention(source: &Source, mention: &Mention, traits: Traits) -> Option<Coloured> {
    let name = source.name(mention.name);
    let colour = match (name.kind, cursor::form(name)) {
        // An action's `$name` is coloured whole, as the other references are.
        _ if mention.role == Role::Code => return None,
        (NameKind::Undefined, _) => return None,
        (NameKind::Nonterminal, _) => Colour::Nonterminal,
        (NameKind::Parameter, _) => Colour::Parameter,
        (_, TokenForm::Class) => Colour::Class,
        (_, form) if form == TokenForm::Literal || mention.by_alias => Colour::Literal,
        _ => Colour::Terminal,
    };
    let is_definition = matches!(mention.role, Role::Definition | Role::Declaration);
    Some(Coloured { span: mention.span, colour, traits: Traits { is_definition, ..traits } })
}

/// By name.
fn traits(document: &Document) -> Vec<Traits> {
    let (source, view) = (&document.source, document.view(Family::Ll));
    let mut is_used = vec![false; source.names.len()];
    let uses = source.mentions.iter().filter(|mention| matches!(mention.role, Role::Use | Role::PrecedenceMark));
    uses.for_each(|used| is_used[used.name.index()] = true);
    let of_name = |id: NameId| {
        if view.origins.is_placeholder {
            return Traits::default();
        }
        let name = source.name(id);
        let rule = view.origins.symbol_of(id).filter(|_| name.kind == NameKind::Nonterminal);
        let can_be_unused = !name.builtin && matches!(name.kind, NameKind::Terminal | NameKind::Nonterminal);
        Traits {
            is_nullable: rule.is_some_and(|rule| view.facts.sets().is_nullable(rule)),
            is_unused: can_be_unused && !rule.map_or(is_used[id.index()], |rule| view.grammar().is_reachable(rule)),
            ..Traits::default()
        }
    };
    let mut traits: Vec<Traits> = source.name_ids().map(of_name).collect();
    for rule in &source.rules {
        traits[rule.name.index()].is_from_library |= cursor::is_in_library(source, rule.head);
    }
    traits
}

/// Adds arrows, `ε`, labels and references, and returns the spans of the actions.
fn add_rule_parts(source: &Source, pieces: &mut Vec<Coloured>) -> Vec<Span> {
    let mut code = Vec::new();
    for rule in cursor::local_rules(source) {
        pieces.push(plain(rule.arrow, Colour::Arrow));
        rule.walk(&mut |expr| {
            let parts = expr.label.into_iter().flat_map(|label| gaps(label, &[expr.span]));
            pieces.extend(parts.map(|part| plain(part, Colour::Parameter)));
        });
        for alternative in cursor::alternatives(rule) {
            pieces.extend(alternative.empty_mark.map(|mark| plain(mark, Colour::Keyword)));
            for (action, _) in alternative.actions() {
                pieces.extend(action.references.iter().map(|reference| plain(reference.span, Colour::Parameter)));
                code.push(action.span);
            }
        }
    }
    code
}

/// The parts of `whole` outside `taken`, which is sorted.
fn gaps(whole: Span, taken: &[Span]) -> Vec<Span> {
    let inside = &taken[taken.partition_point(|span| span.start < whole.start)..];
    let (mut gaps, mut start) = (Vec::new(), whole.start);
    for span in inside.iter().take_while(|span| span.start < whole.end).chain([&Span::at(whole.end as usize)]) {
        if start < span.start {
            gaps.push(Span { start, end: span.start });
        }
        start = start.max(span.end);
    }
    gaps
}

/// The words of the dialect's keywords, and where those begin with `%`, any other such word.
fn keywords(source: &Source, within: Span) -> impl Iterator<Item = Span> {
    let known = || source.style.keywords.iter().flat_map(|(keyword, _)| keyword.split(' '));
    let is_keyword = move |word: &str| {
        let has_sign = word.len() > 1 && word.starts_with('%');
        !word.is_empty() && known().any(|keyword| keyword == word || has_sign && keyword.starts_with('%'))
    };
    let text = source.slice(within);
    let words = text.split(|c: char| !c.is_alphanumeric() && !"%_-".contains(c)).filter(move |word| is_keyword(word));
    words.map(|word| span_of(word, source))
}

fn line_by_line(source: &Source, piece: Coloured) -> impl Iterator<Item = Coloured> {
    let lines = source.slice(piece.span).split(['\r', '\n']).filter(|line| !line.is_empty());
    lines.map(move |line| Coloured { span: span_of(line, source), ..piece })
}

/// `slice` must be a part of the file's own text.
fn span_of(slice: &str, source: &Source) -> Span {
    let start = slice.as_ptr().addr() - source.text.as_ptr().addr();
    Span::new(start, start + slice.len())
}

#[cfg(test)]
mod tests {
    use super::super::fixture;

    /// Each piece with its colour and traits.
    #[track_caller]
    fn check(fixture: &str, expected: &str) {
        let (document, _) = fixture::parse(fixture);
        let show = |piece: &super::Coloured| {
            let super::Traits { is_definition, is_from_library, is_nullable, is_unused } = piece.traits;
            let signs = [(is_definition, '='), (is_from_library, '^'), (is_nullable, '?'), (is_unused, '!')];
            let signs: String = signs.iter().filter(|sign| sign.0).map(|sign| sign.1).collect();
            format!("{:?}{signs}({})", piece.colour, document.source.slice(piece.span))
        };
        assert_eq!(super::colours(&document).iter().map(show).collect::<Vec<_>>().join(" "), expected);
    }

    #[test]
    fn shows_how_compact_notation_was_split() {
        check(
            "a.bnf\nS -> aS | ε\nU -> +",
            "Nonterminal=?(S) Arrow(->) Terminal(a) Nonterminal?(S) Keyword(ε) Nonterminal=!(U) Arrow(->) Literal(+)",
        );
    }

    #[test]
    fn colours_keywords_and_references_but_no_other_code() {
        check(
            "a.y\n%token A B\n%pure-parser\n%%\ns: A[x] { $x %token; };\n%%\n%left",
            "Keyword(%token) Terminal=(A) Terminal=!(B) Keyword(%pure-parser) Keyword(%%) Nonterminal=(s) Arrow(:) \
             Terminal(A) Parameter([x]) Parameter($x) Keyword(%%)",
        );
    }

    #[test]
    fn cuts_comments_at_lines_and_directives() {
        check(
            "a.bnf\n/* a\r\n gramlens: start S */\nS -> b",
            "Comment(/* a) Comment( ) Keyword(gramlens: start) Comment( ) Nonterminal(S) Comment( */) \
             Nonterminal=(S) Arrow(->) Terminal(b)",
        );
    }

    #[test]
    fn marks_library_rules_and_classes() {
        check("a.abnf\ns = DIGIT %x41-5A\n", "Nonterminal=(s) Arrow(=) Nonterminal^(DIGIT) Class(%x41-5A)");
    }
}
