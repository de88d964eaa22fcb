//! Find references, and highlight them.

use gramlens_grammar::Span;
use gramlens_grammar::source::{NameId, Role};

use super::cursor;
use crate::Document;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Occurrence {
    pub span: Span,
    pub is_definition: bool,
}

/// In the file's own text, and in that of its lexer.
pub fn references(document: &Document, name: NameId) -> Vec<Occurrence> {
    let all = cursor::local_mentions(&document.source).iter().chain(document.source.lexer_mentions());
    let mentions = all.filter(|mention| mention.name == name);
    let defines = |role| matches!(role, Role::Definition | Role::Declaration);
    mentions.map(|mention| Occurrence { span: mention.span, is_definition: defines(mention.role) }).collect()
}

/// The references of a name; on `$3`, the third symbol and all that stands for it.
pub fn highlights(document: &Document, offset: usize) -> Vec<Occurrence> {
    if let Some(value) = cursor::value_at(&document.source, offset) {
        let uses = value.references.into_iter().map(|span| Occurrence { span, is_definition: false });
        return [Occurrence { span: value.span, is_definition: true }].into_iter().chain(uses).collect();
    }
    let mut found = cursor::name_at(document, offset).map_or_else(Vec::new, |name| references(document, name));
    found.retain(|one| document.source.is_local(one.span));
    found
}

#[cfg(test)]
mod tests {
    use super::super::fixture;

    #[track_caller]
    fn check(fixture: &str, expected: &str) {
        let (document, cursor) = fixture::parse(fixture);
        let found = super::highlights(&document, cursor);
        assert_eq!(fixture::marked(&document, found.iter().map(|one| one.span)), expected);
    }

    #[test]
    fn marks_every_mention_of_a_name() {
        check(
            "a.y\n%token $0A \"a\"\n%left A\n%%\ns: A \"a\" %prec A { A; } /* A */;",
            "%token «A» «\"a\"»\n%left «A»\n%%\ns: «A» «\"a\"» %prec «A» { A; } /* A */;",
        );
        check("a.bnf\n# gramlens: start S\nS -> a$0Sb | ε", "# gramlens: start «S»\n«S» -> a«S»b | ε");
        check("a.bnf\nS -> a $0  b", "S -> a   b");
    }

    #[test]
    fn marks_a_value_within_its_alternative() {
        check("a.y\n%%\ns: s s { $$01 + $2 + @1 } | 'a' { $1 };", "%%\ns: «s» s { «$1» + $2 + «@1» } | 'a' { $1 };");
    }
}
