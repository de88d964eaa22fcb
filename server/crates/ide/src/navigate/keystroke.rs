//! Tells a keystroke that cannot change the grammar, without reading the text again. In doubt the answer is no.

use gramlens_grammar::Span;
use gramlens_grammar::source::ReadsTheSame;

use super::cursor;
use crate::{Diagnostic, Document, TextEdit};

/// An action or a comment, with its delimiters.
#[derive(Clone, Copy, Debug)]
pub struct FreeText {
    pub span: Span,
    reads_the_same: ReadsTheSame,
}

impl FreeText {
    /// The one that holds `span`, in a dialect that can judge it alone.
    pub fn around(document: &Document, span: Span) -> Option<Self> {
        let source = &document.source;
        // How a reader recovers from an error may depend on any word.
        let reads_the_same = source.reads_the_same.filter(|_| !source.has_syntax_errors())?;
        let alternatives = cursor::enclosing_rule(source, span.start as usize).map(cursor::alternatives);
        let actions = alternatives.into_iter().flatten().flat_map(|alternative| alternative.actions());
        let comment = source.comments[..source.comments.partition_point(|comment| comment.start < span.start)].last();
        let mut candidates = actions.map(|(action, _)| action.span).chain(comment.copied());
        Some(Self { span: candidates.find(|candidate| candidate.contains(span))?, reads_the_same })
    }

    /// Where it is after an edit that means nothing to the reader. `text` is what it held before.
    pub fn after(self, text: &str, edit: &TextEdit) -> Option<Self> {
        let start = self.span.start as usize;
        let within = self.span.contains(edit.span).then(|| edit.span.start as usize - start)?;
        let edited = [&text[..within], &edit.text, &text[within + edit.span.len()..]].concat();
        (self.reads_the_same)(text, &edited).then(|| Self { span: Span::new(start, start + edited.len()), ..self })
    }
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
        FreeText::around(document, edit.span)
            .and_then(|free| free.after(document.source.slice(free.span), edit))
            .is_some()
    }

    /// Whether typing at the cursor is inert.
    #[track_caller]
    fn check(fixture: &str, typed: &str, expected: bool) {
        let (document, cursor) = fixture::parse(fixture);
        assert_eq!(is_inert(&document, &TextEdit::insert(cursor, typed)), expected);
    }

    #[test]
    fn typing_in_actions_and_comments_is_inert() {
        check("a.y\n%%\ns: 'a' { $0$$ = 1; };", "*", true);
        check("a.y\n%%\ns: 'a' { n->f(a$0); } 'b';", "\n  \"}\" {}", true);
        check("a.y\n/*$0 some\n prose */\n%%\ns: ;", "it's *", true);
        check("a.y\n%%\ns: ; // to the end$0", "}", true);
    }

    #[test]
    fn what_may_reach_the_reader_is_not() {
        check("a.y\n%%\ns: a$0 {}; a: ;", "x", false);
        check("a.y\n%%\ns: 'a' {}$0;", "x", false);
        check("a.y\n%%\ns: 'a' { $1$0; };", "0", false);
        check("a.y\n%%\ns: 'a' { $0 };", "\"", false);
        check("a.y\n%%\ns: 'a' { /$0* } */ };", "x", false);
        check("a.y\n%%\ns: 'a' { a$0 b \nt: ;", "x", false);
        check("a.y\n%%\ns: ; // a$0 b", "\n", false);
        check("a.y\n// gramlens: method sl$0r\n%%\ns: ;", "x", false);
    }

    const TRICKY: [&str; 3] = [
        "a.y\n%token N /* a b */\n%%\ne: e '+' e { R\"q( } a )q\"; $$ = $1 + 1'0; // c } d\n f('}', \"a \\\" } b\"); }\n | N { a / b * c; /* } x */ } { g($<t>9); } // e f\n ;",
        "a.y\n%{\npackage a\n%}\n%%\ne: e '+' e { f(x) } | 'n' { g(`}`, \"(x)\") } ;",
        "a.y\n%language \"d\"\n%%\ne: e[a] '+' e { r\"\\\" + $a /+ b +/ } | 'n' { R\"x\" ( / + ) } | 'm' { \"x)x\" };",
    ];

    #[test]
    fn an_inert_edit_moves_the_diagnostics_as_a_fresh_analysis_does() {
        let all = |document: &Document| diagnostics::all(document, Effort::None, &Budget::unlimited()).unwrap();
        for (document, _) in TRICKY.map(fixture::parse) {
            let (before, mut inert) = (all(&document), 0);
            for start in 0..document.text().len() {
                let typed = "x 1R()\n\"'`*/+$@{}%<\\".chars().map(|key| TextEdit::insert(start, key));
                let edits = typed.chain([TextEdit::replace(Span::new(start, start + 1), "")]);
                for edit in edits.filter(|edit| is_inert(&document, edit)) {
                    let Some(moved) = moved(&before, &edit) else { continue };
                    let edited = TextEdit::apply(document.text(), &[edit]);
                    assert_eq!(moved, all(&Document::of_text(&document.path, &edited)), "{edited}");
                    inert += 1;
                }
            }
            assert!(inert > 50 && !before.is_empty(), "{inert} {:?}", document.source.problems);
        }
    }
}
