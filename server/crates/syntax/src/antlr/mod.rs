//! ANTLR 4: combined, parser and lexer grammars.

mod body;
mod checks;
mod imports;
mod lexer;
mod literal;
mod outline;
mod symbols;
#[cfg(test)]
mod tests;

use gramlens_grammar::source::{Declaration, DeclarationKind, FreshNames, Repetition, Rule, RuleKind, Style, Template};
use gramlens_grammar::{Code, Conventions, Reporting, Severity, Source};
use rustc_hash::{FxHashMap, FxHashSet};

use self::imports::{File, Purpose};
use self::lexer::Kind;
use self::outline::{GrammarKind, Outline, RawRule};
use self::symbols::Symbols;
use crate::text::{cited, head};
use crate::{Context, Dialect, recovery};

pub(crate) static ANTLR: Dialect = Dialect { name: "antlr", extensions: &["g4"], resemblance, read };

const KEYWORDS: &[(&str, &str)] = &[
    ("grammar", "Names the grammar, as its file is named: `grammar Expr;`."),
    ("options", "Sets options: `options { tokenVocab = ExprLexer; }`."),
    ("import", "Imports the rules of other grammars: `import Common;`."),
    ("tokens", "Declares tokens that have no lexer rule: `tokens { INDENT }`."),
    ("channels", "Declares channels in a lexer grammar: `channels { COMMENTS }`."),
    ("fragment", "Marks a lexer rule that is only a part of others."),
    ("mode", "Begins the lexer rules of another mode: `mode STRING;`."),
    ("returns", "Declares the values that a rule returns: `returns [int value]`."),
    ("locals", "Declares a rule's local variables: `locals [int depth]`."),
    ("EOF", "The end of the input."),
];

fn resemblance(text: &str) -> u8 {
    let tokens = lexer::scan(head(text, 1 << 14), 0).tokens;
    let header = &tokens[usize::from(tokens.first().is_some_and(|first| first.is("parser") || first.is("lexer")))..];
    match header {
        [keyword, name, end, ..] if keyword.is("grammar") && name.kind == Kind::Word && end.is(";") => 90,
        _ => 0,
    }
}

fn read(source: &mut Source, context: Context<'_>) {
    let text = source.text.clone();
    let own = Outline::of(&text, 0);
    describe(source, &own);
    let (files, is_incomplete) = imports::load(source, &own, context.loader);
    let grammars = files.iter().filter(|file| file.purpose != Purpose::TokenList);
    let others: Vec<(Outline<'_>, Purpose)> =
        grammars.map(|file| (Outline::of(&file.text, file.base), file.purpose)).collect();
    let outlines: Vec<(&Outline<'_>, Purpose)> = [(&own, Purpose::Rules)]
        .into_iter()
        .chain(others.iter().map(|(outline, purpose)| (outline, *purpose)))
        .collect();

    let mut symbols = Symbols::new(source);
    let is_parser = own.kind == Some(GrammarKind::Parser);
    // A parser grammar with no vocabulary is there to be imported, and so are its names.
    symbols.is_incomplete = is_incomplete || is_parser && own.vocabulary.is_none();
    symbols.needs_aliases = is_parser;
    let rules = define(&mut symbols, &outlines);
    files.iter().filter(|file| file.purpose == Purpose::TokenList).for_each(|file| declare_listed(&mut symbols, file));
    for (raw, mut rule) in rules {
        rule.alternatives = body::read(&mut symbols, raw);
        symbols.source.rules.push(rule);
    }
    recovery::run(source);
    checks::report(source, &own);
    imports::summarise_problems(source);
}

/// Fills in all that does not depend on names.
fn describe(source: &mut Source, outline: &Outline<'_>) {
    source.conventions = Conventions {
        generator: Some("ANTLR"),
        reporting: Reporting::RefusedRecursion,
        infers_entries: true,
        ..Conventions::default()
    };
    source.style = Style {
        arrow: ":".into(),
        bar: Some("|".into()),
        terminator: ";".into(),
        separator: " ",
        comment: Template("// {}"),
        nonterminal: Template("{}"),
        fresh_names: FreshNames::Joined('_'),
        repetition: Some(Repetition::Postfix),
        keywords: KEYWORDS,
        ..Style::default()
    };
    source.comments.clone_from(&outline.comments);
    source.code_blocks.clone_from(&outline.code_blocks);
    let statements = outline.statements.iter().map(|&span| Declaration { kind: DeclarationKind::Other, span });
    let tokens = outline.token_blocks.iter().map(|&(span, _)| Declaration { kind: DeclarationKind::Token, span });
    source.declarations = statements.chain(tokens).collect();
    source.declarations.sort_by_key(|declaration| declaration.span);
    if let Some(first) = outline.rules.first() {
        source.declarations_end =
            source.text[..first.span.start as usize].rfind(['\n', '\r']).map_or(0, |at| at as u32 + 1);
        if outline.kind.is_none() && outline.errors.is_empty() {
            let message = "the grammar has no `grammar` declaration\n\
                           help: write `grammar Name;` before the first rule, with the name of the file";
            source.report(Code::BadDeclaration, Severity::Error, first.name.span, message);
        }
    }
}

/// Makes the names of all tokens and rules. The first file that defines a rule wins.
fn define<'o, 'a>(
    symbols: &mut Symbols<'_, 'a>,
    outlines: &[(&'o Outline<'a>, Purpose)],
) -> Vec<(&'o RawRule<'a>, Rule)> {
    let mut rules = Vec::new();
    let mut defined = FxHashSet::default();
    for (index, &(outline, purpose)) in outlines.iter().enumerate() {
        // What is there for other files to use is not unused.
        let is_shared = index > 0 || outline.rules.iter().all(|rule| rule.name.names_token());
        let mut own = FxHashSet::default();
        let mut names = Vec::new();
        for raw in outline.rules.iter().filter(|rule| purpose == Purpose::Rules || rule.name.names_token()) {
            if !own.insert(raw.name.text) {
                let message = format!(
                    "{} already has a rule, and ANTLR allows only one\nhelp: join the alternatives with `|`",
                    cited(raw.name.text)
                );
                symbols.source.report(Code::BadDeclaration, Severity::Error, raw.name.span, message);
            } else if !defined.insert(raw.name.text) {
                continue;
            }
            let name = symbols.define(raw);
            let kind = if raw.name.names_token() { RuleKind::Lexical } else { RuleKind::Plain };
            let rule = Rule { name, kind, head: raw.name.span, arrow: raw.colon, span: raw.span, ..Rule::default() };
            rules.push((raw, rule));
            names.push(name);
        }
        names.extend(outline.token_blocks.iter().flat_map(|(_, tokens)| tokens).map(|token| symbols.declare(token)));
        if purpose == Purpose::Vocabulary {
            names.extend(literals_of_parser_rules(outline).map(|text| symbols.literal(text)));
        }
        names.into_iter().filter(|_| is_shared).for_each(|name| symbols.mark_used(name));
        for (span, message) in &outline.errors {
            symbols.source.report(Code::SyntaxError, Severity::Error, *span, message);
        }
    }
    rules
}

/// A combined grammar makes a token for each of these, so they are part of its vocabulary.
fn literals_of_parser_rules<'a>(outline: &Outline<'a>) -> impl Iterator<Item = &'a str> {
    let tokens = outline.rules.iter().filter(|rule| !rule.name.names_token()).flat_map(|rule| &rule.body);
    tokens.filter(|token| token.kind == Kind::Literal).map(|token| token.text)
}

/// In a `.tokens` file, a literal is the alias of the name that has its number.
fn declare_listed<'a>(symbols: &mut Symbols<'_, 'a>, list: &'a File) {
    let mut by_number = FxHashMap::default();
    for entry in lexer::scan(&list.text, list.base as usize).tokens.chunks_exact(3) {
        let (token, number) = (&entry[0], entry[2].text);
        if token.names_token() {
            let name = symbols.declare(token);
            symbols.mark_used(name);
            by_number.insert(number, name);
        } else if let Some(&name) = by_number.get(number) {
            symbols.alias(name, token.text);
        }
    }
}
