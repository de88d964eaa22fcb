//! ANTLR 4: combined, parser and lexer grammars.

mod alternatives;
mod body;
mod checks;
mod extent;
mod head;
mod imports;
mod lexer;
mod lexer_rules;
mod lists;
mod literal;
mod outline;
mod refusal;
mod symbols;
#[cfg(test)]
mod tests;
mod tree;
mod unexpected;

use gramlens_grammar::source::{Declaration, DeclarationKind, FreshNames, Repetition, Rule, RuleKind, Style, Template};
use gramlens_grammar::{Code, Conventions, Reporting, Source};
use rustc_hash::{FxHashMap, FxHashSet};

use self::imports::{File, Purpose};
use self::lexer::Kind;
use self::outline::{GrammarKind, Outline};
use self::refusal::refusal;
use self::symbols::{Lexer, Symbols};
use self::tree::{Atom, RawRule};
use crate::text::cited;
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
    let tokens = lexer::scan(crate::text::head(text, 1 << 14), 0).tokens;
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
    let (files, missing) = imports::load(source, &own, context);
    let grammars = files.iter().filter(|file| file.purpose != Purpose::TokenList);
    let others: Vec<(Outline<'_>, Purpose)> =
        grammars.map(|file| (Outline::of(&file.text, file.base), file.purpose)).collect();
    let outlines: Vec<(&Outline<'_>, Purpose)> = [(&own, Purpose::Rules)]
        .into_iter()
        .chain(others.iter().map(|(outline, purpose)| (outline, *purpose)))
        .collect();

    let has_vocabulary = own.vocabulary.is_some() || files.iter().any(|file| file.purpose == Purpose::Vocabulary);
    let lexer = match own.kind() {
        Some(GrammarKind::Parser) if has_vocabulary => Lexer::Vocabulary,
        Some(GrammarKind::Parser) => Lexer::Unnamed,
        _ => Lexer::Own,
    };
    let mut symbols = Symbols::new(source, missing, lexer);
    let rules = define(&mut symbols, &outlines);
    files.iter().filter(|file| file.purpose == Purpose::TokenList).for_each(|file| declare_listed(&mut symbols, file));
    for (raw, mut rule) in rules {
        rule.alternatives = alternatives::of(&mut symbols, raw);
        symbols.source.rules.push(rule);
    }
    let rules_of_lexer = lexer_rules::read(&symbols, &outlines);
    source.lexer = rules_of_lexer.filter(|_| !missing.tokens).map(Into::into);
    source.ordered_choice.get_or_insert_default();
    recovery::run(source);
    let errors = checks::run(source, context.path, &outlines, &files, missing);
    source.problems.extend(errors);
    imports::summarise_problems(source, &files);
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
    source.code_blocks = outline.actions.iter().map(|action| action.code.span).collect();
    let kind = |is_tokens| if is_tokens { DeclarationKind::Token } else { DeclarationKind::Other };
    source.declarations = outline
        .statements
        .iter()
        .map(|&(keyword, span)| Declaration { kind: kind(keyword.is("tokens")), span })
        .collect();
    if let Some(first) = outline.rules.first() {
        source.declarations_end =
            source.text[..first.span.start as usize].rfind(['\n', '\r']).map_or(0, |at| at as u32 + 1);
        if outline.header.is_none() && outline.problems.iter().all(|problem| problem.code != Code::SyntaxError) {
            let message = "the grammar has no `grammar` declaration\n\
                           help: write `grammar Name;` before the first rule, with the name of the file";
            source.problems.push(refusal(Code::BadDeclaration, 50, first.head.name.span, message));
        }
    }
}

/// Makes the names of all tokens and rules. The first file that defines a rule wins.
fn define<'o, 'a>(
    symbols: &mut Symbols<'_, 'a>,
    outlines: &[(&'o Outline<'a>, Purpose)],
) -> Vec<(&'o RawRule<'a>, Rule)> {
    let mut rules = Vec::new();
    let (mut defined, mut aliases) = (FxHashSet::default(), FxHashMap::default());
    for (index, &(outline, purpose)) in outlines.iter().enumerate() {
        // What is there for other files to use is not unused.
        let is_shared = index > 0 || outline.rules.iter().all(RawRule::is_lexical);
        let mut own = FxHashSet::default();
        let mut names = Vec::new();
        for raw in outline.rules.iter().filter(|rule| purpose == Purpose::Rules || rule.is_lexical()) {
            let head = raw.head.name.span;
            if !own.insert(raw.name()) {
                // Of an imported rule, ANTLR takes the first definition and passes over the others.
                if index > 0 && purpose == Purpose::Rules {
                    continue;
                }
                let message = format!(
                    "{} already has a rule, and ANTLR allows only one\nhelp: join the alternatives with `|`",
                    cited(raw.name())
                );
                symbols.source.problems.push(refusal(Code::BadDeclaration, 51, head, message));
            } else if !defined.insert(raw.name()) {
                continue;
            } else if let Some(literal) = raw.alias()
                && let Some(earlier) = aliases.insert((literal, purpose), raw.name())
            {
                symbols.shared_literals.insert(literal, [earlier, raw.name()]);
            }
            let name = symbols.define(raw);
            let kind = if raw.is_lexical() { RuleKind::Lexical } else { RuleKind::Plain };
            rules.push((raw, Rule { name, kind, head, arrow: raw.head.colon, span: raw.span, ..Rule::default() }));
            names.push(name);
        }
        let listed = outline.token_lists.iter().flat_map(|list| &list.names).filter(|token| token.names_token());
        names.extend(listed.map(|token| symbols.declare(token)));
        // A combined grammar makes a token for each literal of its parser rules, so they are part of its vocabulary.
        for rule in outline.rules.iter().filter(|rule| purpose == Purpose::Vocabulary && !rule.is_lexical()) {
            rule.walk(&mut |element| {
                if let Atom::Literal(literal) = element.atom {
                    names.push(symbols.literal(literal.text));
                }
            });
        }
        names.into_iter().filter(|_| is_shared).for_each(|name| symbols.mark_used(name));
        symbols.source.problems.extend_from_slice(&outline.problems);
    }
    rules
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
