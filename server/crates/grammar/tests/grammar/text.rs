//! Spans, edits, and the one space of offsets that a file shares with its imports.

use gramlens_grammar::{Source, Span, TextEdit};

use crate::read;

#[test]
fn edits_apply_at_the_offsets_of_the_old_text() {
    let replace = |start, end, text| TextEdit::replace(Span::new(start, end), text);
    let cases = [
        (vec![], "a→bc"),
        (vec![replace(5, 6, "Z"), replace(0, 1, "long")], "long→bZ"),
        (vec![replace(1, 4, ""), replace(4, 5, "")], "ac"),
        (vec![TextEdit::insert(6, "2"), TextEdit::insert(6, "1")], "a→bc21"),
        (vec![replace(4, 5, "B"), TextEdit::insert(5, ">"), TextEdit::insert(4, "<")], "a→<B>c"),
    ];
    for (edits, expected) in cases {
        assert_eq!(TextEdit::apply("a→bc", &edits), expected);
    }
}

#[test]
fn a_span_includes_both_its_ends_for_a_cursor() {
    let span = Span::new(2, 5);
    assert_eq!([1, 2, 5, 6].map(|offset| span.touches(offset)), [false, true, true, false]);
    let others = [span, Span::at(5), Span::new(1, 3), Span::new(4, 6)];
    assert_eq!(others.map(|other| span.contains(other)), [true, true, false, false]);
    assert_eq!(Span::new(7, 9).join(span), Span::new(2, 9));
    assert_eq!((span.len(), span.is_empty(), Span::at(3).is_empty()), (3, false, true));
}

#[test]
fn a_span_is_located_in_the_text_that_holds_it() {
    let mut source = Source { text: "own".into(), ..Source::default() };
    let mut import = |file: &str, text: Option<&str>| {
        source.add_import(Some(file.into()), Span::at(0), text.map(Into::into)) as usize
    };
    let (first, _, second) = (import("first", Some("abcd")), import("missing", None), import("second", Some("xy")));
    let cases = [
        (Span::new(1, 3), None, 1, "wn"),
        (Span::at(3), None, 3, ""),
        (Span::new(first, first + 2), Some("first"), 0, "ab"),
        (Span::at(first + 4), Some("first"), 4, ""),
        (Span::new(second + 1, second + 2), Some("second"), 1, "y"),
    ];
    for (span, file, start, text) in cases {
        let (import, within) = source.locate(span);
        assert_eq!((import.and_then(|it| it.file.as_deref()), within.start, source.slice(span)), (file, start, text));
        assert_eq!(source.is_local(span), file.is_none());
    }
}

#[test]
fn a_cursor_between_two_mentions_is_on_the_second() {
    let source = read("a.bnf", "S -> aS | b");
    let mention = |offset| source.mention_at(offset).map(|mention| source.slice(mention.span));
    assert_eq!([1, 3, 5, 6, 7, 8].map(mention), [Some("S"), None, Some("a"), Some("S"), Some("S"), None]);
}
