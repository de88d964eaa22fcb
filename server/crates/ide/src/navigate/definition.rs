//! Go to definition.

use gramlens_grammar::source::{NameId, Role};
use gramlens_grammar::{Source, Span};

use super::{cursor, outline};
use crate::Document;

/// The heads of a rule, the declaration of a token and its place in the lexer, or for `$3` the third symbol.
pub fn definition(document: &Document, offset: usize) -> Vec<Span> {
    let source = &document.source;
    match cursor::value_at(source, offset) {
        Some(value) => vec![value.span],
        None => source.mention_at(offset).map_or_else(Vec::new, |mention| {
            [definitions(source, mention.name), in_lexer(document, mention.name)].concat()
        }),
    }
}

/// Where the lexer's file names a token, or else the rules that return it as a character.
fn in_lexer(document: &Document, token: NameId) -> Vec<Span> {
    let source = &document.source;
    let is_apart = source.lexer.as_ref().is_some_and(|lexer| lexer.file.is_some());
    let Some(scanner) = is_apart.then(|| document.scanner()).flatten() else { return Vec::new() };
    let named = Vec::from_iter(source.lexer_mentions().iter().filter(|it| it.name == token).map(|it| it.span));
    let rules = scanner.rules_of(token).into_iter().map(|rule| scanner.lexer.rules[rule].span);
    if named.is_empty() { rules.filter(|span| !span.is_empty()).collect() } else { named }
}

/// Of rules that follow each other only the first counts, and a token that nothing declares is where it first stands.
pub(super) fn definitions(source: &Source, name: NameId) -> Vec<Span> {
    let runs = outline::runs(&source.rules);
    let heads: Vec<Span> = runs.filter(|run| run[0].name == name).map(|run| run[0].head).collect();
    if !heads.is_empty() {
        return heads;
    }
    let order = [Role::Definition, Role::Declaration, Role::Precedence];
    let mentions = source.mentions.iter().filter(|mention| mention.name == name);
    let best =
        mentions.min_by_key(|mention| order.iter().position(|&role| role == mention.role).unwrap_or(order.len()));
    Vec::from_iter(best.map(|mention| mention.span))
}

#[cfg(test)]
mod tests {
    use super::super::fixture;

    #[track_caller]
    fn check(fixture: &str, expected: &str) {
        let (document, cursor) = fixture::parse(fixture);
        assert_eq!(fixture::marked(&document, super::definition(&document, cursor)), expected);
    }

    #[test]
    fn finds_the_heads_of_a_rule() {
        check("a.bnf\nS -> A$0 b\nA -> a\nA -> c\nS -> d\nA -> e", "S -> A b\n«A» -> a\nA -> c\nS -> d\n«A» -> e");
        check("a.bnf\n<s> ::= <a $0b>\n<a b> ::= x", "<s> ::= <a b>\n«<a b>» ::= x");
        check("a.abnf\ns = $0Item\nitem = \"x\"\n", "s = Item\n«item» = \"x\"\n");
        check("a.g4\ngrammar a; s: $0'+'; PLUS: '+';", "grammar a; s: '+'; «PLUS»: '+';");
    }

    #[test]
    fn finds_the_declaration_of_a_token() {
        check("a.y\n%left A\n%token A \"a\"\n%%\ns: \"$0a\";", "%left A\n%token «A» \"a\"\n%%\ns: \"a\";");
        check("a.y\n%type <x> U\n%left U\n%%\ns: 'a' %prec $0U;", "%type <x> U\n%left «U»\n%%\ns: 'a' %prec U;");
    }

    #[test]
    fn finds_a_parameter_of_the_same_rule() {
        check(
            "a.mly\n%token A\n%start <unit> s\n%%\ns: f(A) g(A) {}\nf(X): X {}\ng(X): $0X {}",
            "%token A\n%start <unit> s\n%%\ns: f(A) g(A) {}\nf(X): X {}\ng(«X»): X {}",
        );
    }

    #[test]
    fn finds_the_symbol_behind_a_value() {
        check("a.y\n%%\ns: s {} 'b' { f($$03); };", "%%\ns: s {} «'b'» { f($3); };");
        check("a.y\n%%\ns: 'a' { $0$$ = 1; };", "%%\n«s»: 'a' { $$ = 1; };");
        check("a.y\n%%\ns: 'a' { $0$$ = 1; } 'b';", "%%\ns: 'a' «{ $$ = 1; }» 'b';");
        check("a.y\n%%\ns: t[x] t { @$0x; }; t:;", "%%\ns: «t»[x] t { @x; }; t:;");
        check("a.lemon\ns ::= A B(Y). { f($0Y); }", "s ::= A «B»(Y). { f(Y); }");
        check("a.y\n%%\ns: 'a' { $$09; };", "%%\ns: 'a' { $9; };");
    }
}
