//! What an editor can fold.

use gramlens_grammar::Span;

use super::{cursor, outline};
use crate::Document;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fold {
    /// Both from 1, and inclusive.
    pub first_line: usize,
    pub last_line: usize,
    pub is_comment: bool,
}

/// In text order. Of those that begin on one line, only the longest.
pub fn folds(document: &Document) -> Vec<Fold> {
    let source = &document.source;
    let fold = |span: Span, is_comment| {
        let last = span.start as usize + source.slice(span).trim_end().len();
        let [first_line, last_line] = [span.start as usize, last].map(|offset| document.lines().line_of(offset));
        Fold { first_line, last_line, is_comment }
    };
    let rules = outline::outline(document).into_iter().map(|entry| entry.span);
    let alternatives = cursor::local_rules(source).iter().flat_map(cursor::alternatives);
    let actions = alternatives.flat_map(|alternative| alternative.actions()).map(|(action, _)| action.span);
    let declarations = source.declarations.iter().map(|declaration| declaration.span);
    let blocks = rules.chain(actions).chain(declarations).chain(source.code_blocks.iter().copied());

    let mut folds: Vec<Fold> = blocks.filter(|&span| source.is_local(span)).map(|span| fold(span, false)).collect();
    folds.extend(comment_blocks(document).map(|span| fold(span, true)));
    folds.retain(|fold| fold.first_line < fold.last_line);
    folds.sort_by_key(|fold| (fold.first_line, std::cmp::Reverse(fold.last_line)));
    folds.dedup_by_key(|fold| fold.first_line);
    folds
}

/// Comments with only one line end between them are one block.
fn comment_blocks(document: &Document) -> impl Iterator<Item = Span> {
    let source = &document.source;
    let line = |offset: u32| document.lines().line_of(offset as usize);
    let adjoin = move |one: &Span, next: &Span| {
        let is_blank = |between: &str| between.trim().is_empty();
        document.text().get(one.end as usize..next.start as usize).is_some_and(is_blank)
            && line(next.start) <= line(one.end) + 1
    };
    let blocks = source.comments.chunk_by(adjoin).map(|block| block[0].join(block[block.len() - 1]));
    blocks.filter(|&block| source.is_local(block))
}

#[cfg(test)]
mod tests {
    use super::super::fixture;

    #[track_caller]
    fn check(fixture: &str, expected: &[(usize, usize)]) {
        let folds = super::folds(&fixture::parse(fixture).0);
        assert_eq!(folds.iter().map(|fold| (fold.first_line, fold.last_line)).collect::<Vec<_>>(), expected);
    }

    #[test]
    fn folds_code_declarations_rules_and_actions() {
        check(
            "a.y\n%{\n%}\n%token A\n  B\n%%\ns: A {\n }\n | B {\n }\n ;\nt: A;\n",
            &[(1, 2), (3, 4), (6, 10), (8, 9)],
        );
    }

    #[test]
    fn folds_neighbouring_comments_and_rules_together() {
        check("a.bnf\n# one\n# two\n\n# three\nS -> a\nS -> b\nT -> c\n", &[(1, 2), (5, 6)]);
    }
}
