//! Tells a keystroke that cannot change the grammar, without reading the text again. In doubt the answer is no.

use gramlens_grammar::Span;

use super::cursor;
use crate::{Diagnostic, Document, TextEdit};

/// No dialect and no language of actions opens or closes a string, comment or block with these alone.
const PLAIN_SIGNS: &str = " \t_;,.=+()";
/// These may also stand next to the edit. A quote, `$`, `*`, `/`, `%` or `:` may not.
const HARMLESS_NEIGHBOURS: &str = "{}[]<>-&!";
const LONGEST_OPENER: u32 = "/*".len() as u32;

/// The inside of the action or comment that holds `span`.
pub fn free_text_around(document: &Document, span: Span) -> Option<Span> {
    let source = &document.source;
    // How a reader recovers from an error may depend on any word.
    if source.has_syntax_errors() {
        return None;
    }
    let alternatives = cursor::enclosing_rule(source, span.start as usize).map(cursor::alternatives);
    let actions = alternatives.into_iter().flatten().flat_map(|alternative| alternative.actions());
    let in_actions =
        actions.map(|(action, _)| Span { start: action.span.start + 1, end: action.span.end.saturating_sub(1) });
    let comment = source.comments[..source.comments.partition_point(|comment| comment.start < span.start)].last();
    // A rule after a comment on its line would be indented differently.
    let ends_line = |comment: &&Span| {
        let rest = source.text[comment.end as usize..].trim_start_matches([' ', '\t']);
        rest.is_empty() || rest.starts_with(['\r', '\n'])
    };
    let in_comment =
        comment.filter(ends_line).map(|&comment| Span { start: comment.start + LONGEST_OPENER, ..comment });
    in_actions.chain(in_comment).find(|inside| inside.contains(span))
}

/// Whether replacing `removed` within a line of free text leaves that text what it was.
pub fn is_plain_typing(before: &str, removed: &str, inserted: &str, after: &str) -> bool {
    let is_plain = |c: char| c.is_alphanumeric() || PLAIN_SIGNS.contains(c);
    let is_in_word = |c: &char| !c.is_ascii_whitespace();
    let mut neighbours = before.chars().rev().take_while(is_in_word).chain(after.chars().take_while(is_in_word));
    let lines = [removed, inserted].map(|middle| [before, middle, after].concat());
    let steers_reader = |line: &String| line.starts_with('%') || line.contains("gramlens") || line.contains('\\');
    removed.chars().chain(inserted.chars()).all(is_plain)
        && neighbours.all(|c| is_plain(c) || HARMLESS_NEIGHBOURS.contains(c))
        && !lines.iter().any(steers_reader)
}

/// The diagnostics where the edit moves them; `None` if it touches an end of one.
pub fn moved(diagnostics: &[Diagnostic], edit: &TextEdit) -> Option<Vec<Diagnostic>> {
    let offset = |offset: u32| match offset {
        _ if edit.span.touches(offset as usize) => None,
        _ if offset < edit.span.start => Some(offset),
        _ => Some(offset - edit.span.len() as u32 + edit.text.len() as u32),
    };
    let mut moved = diagnostics.to_vec();
    for Diagnostic { span, related, .. } in &mut moved {
        for span in related.iter_mut().map(|related| &mut related.span).chain([span]) {
            *span = Span { start: offset(span.start)?, end: offset(span.end)? };
        }
    }
    Some(moved)
}

#[cfg(test)]
mod tests {
    use gramlens_analysis::Budget;

    use super::super::fixture;
    use super::*;
    use crate::diagnostics::{self, Effort};

    fn is_inert(document: &Document, edit: &TextEdit) -> bool {
        let (before, after) =
            (&document.text()[..edit.span.start as usize], &document.text()[edit.span.end as usize..]);
        let (before, after) = (before.rsplit('\n').next().unwrap(), after.split('\n').next().unwrap());
        free_text_around(document, edit.span).is_some()
            && is_plain_typing(before, document.source.slice(edit.span), &edit.text, after)
    }

    /// Whether typing `x` at the cursor is inert.
    #[track_caller]
    fn check(fixture: &str, expected: bool) {
        let (document, cursor) = fixture::parse(fixture);
        assert_eq!(is_inert(&document, &TextEdit::insert(cursor, "x")), expected);
    }

    #[test]
    fn words_in_actions_and_comments_are_inert() {
        check("a.y\n%%\ns: 'a' {$0 $$ = 1; };", true);
        check("a.y\n%%\ns: 'a' { n->f(a$0); } 'b';", true);
        check("a.y\n/* so$0me\n prose */\n%%\ns: ;", true);
        check("a.bnf\nS -> a\n# to the end$0", true);
    }

    #[test]
    fn what_may_reach_the_reader_is_not() {
        check("a.y\n%%\ns: a$0 {}; a: ;", false);
        check("a.y\n%%\ns: 'a' {}$0;", false);
        check("a.y\n%%\ns: 'a' { $1$0; };", false);
        check("a.y\n%%\ns: 'a' { /$0* } */ };", false);
        check("a.y\n%%\ns: 'a' { a$0 b \nt: ;", false);
        check("a.bnf\n# gramlens: method sl$0r\nS -> a", false);
        check("a.bnf\n/* a$0 */ S -> a", false);
        check("a.lemon\n%ifdef A$0\ns ::= A.\n%endif\ns ::= B.", false);
    }

    const TRICKY: [&str; 6] = [
        "a.y\n%token N /* a b */\n%%\ne: e '+' e { R\"q( } a )q\"; $$ = $1 + 1'0; // c } d\n f('}', \"a \\\" } b\"); }\n | N { a / b * c; /* } x */ } { g(); } // e f\n ;",
        "a.mly\n%token N P (* a (* b *) c *)\n%start <int> e\n%%\ne: a = e P b = e { f a b {x| } y |x} ( * ) ' ' '}' (* } z *) }\n | N { (1 : 'a t) }",
        "a.cup\nterminal N, P; non terminal e; // a b\ne ::= e:a P e {: RESULT = a ? b : { c }; :} | N {: x y :};",
        "a.lemon\n%ifndef X\ns ::= e. // a b\n%endif\ne(R) ::= e(A) P e. { R = A; /* } */ }\ne ::= N. { a b }",
        "a.bnf\n# a b\nE -> E + E /* c d */\n  | n\n// e f",
        "a.abnf\ne = e \"+\" e ; a b\n  / \"n\" ; c\n",
    ];

    #[test]
    fn an_inert_edit_moves_the_conflicts_as_a_fresh_analysis_does() {
        let conflicts = |document: &Document| {
            let mut all = diagnostics::all(document, Effort::None, &Budget::unlimited()).unwrap();
            all.retain(|diagnostic| diagnostic.conflicts > 0 || diagnostic.code == gramlens_grammar::Code::SyntaxError);
            all
        };
        for (document, _) in TRICKY.map(fixture::parse) {
            let (before, mut inert) = (conflicts(&document), 0);
            for start in 0..document.text().len() {
                let typed = ["x", " ", "1", "R", "(", ")", ";"].map(|text| TextEdit::insert(start, text));
                let edits = typed.into_iter().chain([TextEdit::replace(Span::new(start, start + 1), "")]);
                for edit in edits.filter(|edit| is_inert(&document, edit)) {
                    let Some(moved) = moved(&before, &edit) else { continue };
                    let edited = TextEdit::apply(document.text(), &[edit]);
                    assert_eq!(moved, conflicts(&Document::of_text(&document.path, &edited)), "{edited}");
                    inert += 1;
                }
            }
            assert!(inert > 10 && !before.is_empty(), "{inert} {:?}", document.source.problems);
        }
    }
}
