//! The outline of a file, and the symbols that a search of the workspace finds in it.

use gramlens_grammar::source::{NameId, NameKind, Role, Rule, RuleKind, TokenForm};
use gramlens_grammar::{Source, Span};
use rustc_hash::FxHashSet;

use super::{cursor, definition};
use crate::{Document, words};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    pub name: NameId,
    pub is_token: bool,
    /// Where its name stands.
    pub head: Span,
    pub span: Span,
    pub detail: Option<String>,
}

impl Entry {
    /// Rules of one name that follow each other are one entry.
    pub(super) fn of_rules(rules: &[Rule]) -> Self {
        let (first, alternatives) = (&rules[0], rules.iter().map(|rule| rule.alternatives.len()).sum());
        let is_token = first.kind == RuleKind::Lexical;
        Self {
            name: first.name,
            is_token,
            head: first.head,
            span: first.head.join(first.span).join(rules[rules.len() - 1].span),
            detail: (!is_token).then(|| words::count(alternatives, "alternative")),
        }
    }

    fn of_token(source: &Source, name: NameId, span: Span) -> Self {
        Self { name, is_token: true, head: span, span, detail: source.name(name).alias.as_deref().map(str::to_owned) }
    }
}

/// The rules of one name that follow each other.
pub(super) fn runs(rules: &[Rule]) -> impl Iterator<Item = &[Rule]> {
    rules.chunk_by(|one, next| one.name == next.name)
}

/// The file's rules, in text order.
pub(super) fn outline(document: &Document) -> Vec<Entry> {
    runs(cursor::local_rules(&document.source)).map(Entry::of_rules).collect()
}

/// The rules, and the named tokens that the file declares.
pub fn symbols(document: &Document) -> Vec<Entry> {
    let source = &document.source;
    let mut entries = outline(document);
    let mut listed: FxHashSet<NameId> = entries.iter().map(|entry| entry.name).collect();
    for mention in cursor::local_mentions(source) {
        let name = source.name(mention.name);
        let is_named_token = name.kind == NameKind::Terminal && name.form != TokenForm::Literal;
        if is_named_token && matches!(mention.role, Role::Declaration | Role::Precedence) && listed.insert(mention.name)
        {
            entries.push(Entry::of_token(source, mention.name, mention.span));
        }
    }
    entries
}

/// Where a name is defined, in whichever text.
pub fn entry(document: &Document, name: NameId) -> Option<Entry> {
    let source = &document.source;
    let token = || Some(Entry::of_token(source, name, *definition::definitions(source, name).first()?));
    runs(&source.rules).find(|run| run[0].name == name).map(Entry::of_rules).or_else(token)
}

/// Whether the name has the query's letters in their order, in any case. Editors rank the matches themselves.
pub fn matches_query(name: &str, query: &str) -> bool {
    let mut letters = name.chars().flat_map(char::to_lowercase);
    query.chars().flat_map(char::to_lowercase).all(|wanted| letters.any(|letter| letter == wanted))
}

#[cfg(test)]
mod tests {
    use super::super::fixture;

    #[track_caller]
    fn check(fixture: &str, expected: &[&str]) {
        let (document, _) = fixture::parse(fixture);
        let show = |entry: &super::Entry| {
            let (name, text) = (&document.source.name(entry.name).text, document.source.slice(entry.span));
            format!("{name} ({}): {text}", entry.detail.as_deref().unwrap_or("token"))
        };
        assert_eq!(super::symbols(&document).iter().map(show).collect::<Vec<_>>(), expected);
    }

    #[test]
    fn lists_rules_and_then_tokens() {
        check(
            "a.y\n%token A \"a\"\n%left A B '+'\n%%\ns: t | A {} B;\nt: '+';",
            &["s (2 alternatives): s: t | A {} B;", "t (1 alternative): t: '+';", "A (\"a\"): A", "B (token): B"],
        );
        check("a.g4\ngrammar a; s: A; A: 'a';", &["s (1 alternative): s: A;", "A (token): A: 'a';"]);
    }

    #[test]
    fn joins_neighbouring_rules_and_leaves_out_libraries() {
        check("a.lemon\ns ::= A.\ns ::= B.\n", &["s (2 alternatives): s ::= A.\ns ::= B."]);
        check("a.abnf\ns = DIGIT\n", &["s (1 alternative): s = DIGIT"]);
    }

    #[test]
    fn a_query_matches_scattered_letters() {
        assert!(super::matches_query("SelectStmt", "selst") && super::matches_query("a", ""));
        assert!(!super::matches_query("SelectStmt", "stl"));
    }
}
