//! A lexer for the page's script to run. `LexerData` of page/types.d.ts says what the parts mean.

use gramlens_grammar::lexer::{AtEnd, Expr, Statement};
use gramlens_grammar::source::NameId;
use gramlens_ide::{Document, lexing};
use gramlens_lexer::{Instruction, Matcher, Origin, Scanner};
use serde_json::{Value, json};

use super::packing::{Pool, hexadecimal};

const MOST_INSTRUCTIONS: usize = 200_000;

/// `None` if the grammar has no lexer, or its patterns are too large for a page.
pub fn of(document: &Document) -> Option<Value> {
    let scanner = document.scanner()?;
    let Scanner { lexer, code, guesses, .. } = scanner;
    let spells = match &scanner.spells {
        Some(spells) => {
            let rules = spells.rules.iter().map(|(tokens, gives_way)| json!([numbers(tokens), gives_way]));
            json!({"patterns": patterns(&spells.matcher)?, "rules": rules.collect::<Value>()})
        }
        None => Value::Null,
    };
    let rule = |(rule, action): (usize, &Vec<Statement>)| {
        json!({
            "name": lexing::rules_at(document, scanner, [rule]),
            "action": block(action),
            "isFinite": scanner.matcher.is_finite(rule),
            "namesToken": scanner.names_token(rule),
        })
    };
    let token = |id: NameId| {
        json!({
            "isUsed": guesses.is_used[id.index()],
            "isSeen": *scanner.origin(id) == Origin::Seen,
            "isGuessed": matches!(scanner.origin(id), Origin::Guessed(_) | Origin::Filtered(_)),
            "variants": guesses.variants.get(&id).map_or(Vec::new(), |it| numbers(it)),
        })
    };
    let mut keywords =
        Vec::from_iter(guesses.keywords.values().flatten().map(|it| (it.0.index(), bytes(it.1.as_bytes()))));
    keywords.sort_by_key(|(_, text)| text.to_ascii_lowercase());
    Some(json!({
        "name": lexing::lexer_name(document),
        "patterns": patterns(&scanner.matcher)?,
        "rules": code.actions.iter().enumerate().map(rule).collect::<Value>(),
        "functions": code.functions.iter().map(|it| json!([it.parameters, block(&it.body)])).collect::<Value>(),
        "variables": code.variables.iter().map(expression).collect::<Value>(),
        "tokens": document.source.name_ids().map(token).collect::<Value>(),
        "characters": guesses.characters.iter().map(|it| it.map(NameId::index)).collect::<Vec<_>>(),
        "end": scanner.end.map(NameId::index),
        "keywords": keywords,
        "unseen": guesses.unseen.iter().map(|it| numbers(it)).collect::<Vec<_>>(),
        "spells": spells,
        "foldsCase": lexer.folds_case,
        "hasDefaultRule": lexer.has_default_rule,
        "stopsAtEnd": lexer.at_end == AtEnd::Stops,
        "needsRuleAtEnd": lexer.at_end == AtEnd::NeedsRule,
    }))
}

fn numbers(tokens: &[NameId]) -> Vec<usize> {
    tokens.iter().map(|token| token.index()).collect()
}

/// One character for each byte.
fn bytes(text: &[u8]) -> String {
    text.iter().copied().map(char::from).collect()
}

fn patterns(matcher: &Matcher) -> Option<Value> {
    let nfa = matcher.nfa().ok().filter(|nfa| nfa.instructions.len() <= MOST_INSTRUCTIONS)?;
    let mut sets = Pool::default();
    let instruction = |instruction| match instruction {
        Instruction::Set(ranges) => json!(["set", sets.number(ranges)]),
        Instruction::End => json!(["end", 0]),
        Instruction::Fork { to, is_greedy } => json!([if is_greedy { "fork" } else { "lazy" }, to]),
        Instruction::Jump(to) => json!(["jump", to]),
        Instruction::Call(definition) => json!(["call", nfa.definitions[definition]]),
        Instruction::Return => json!(["return", 0]),
    };
    let instructions: Value = nfa.instructions.iter().cloned().map(instruction).collect();
    let sets = sets.into_values().into_iter().map(|set| {
        set.iter().map(|range| json!([u32::from(*range.start()), u32::from(*range.end())])).collect::<Value>()
    });
    let rules = matcher.patterns.triggers.iter().enumerate().map(|(rule, trigger)| {
        let first = (0..=u8::MAX).filter(|&byte| matcher.may_begin(rule, Some(byte))).map(usize::from);
        json!({"starts": nfa.rules[rule], "isAtLineStart": trigger.is_at_line_start, "first": hexadecimal(first)})
    });
    let modes = matcher.patterns.modes.iter().enumerate();
    let modes =
        modes.map(|(mode, it)| json!({"rules": matcher.by_mode[mode], "takesShortest": it.takes_shortest_match}));
    Some(json!({
        "isOverBytes": matcher.patterns.is_over_bytes,
        "instructions": instructions,
        "sets": sets.collect::<Value>(),
        "rules": rules.collect::<Value>(),
        "modes": modes.collect::<Value>(),
    }))
}

fn node(kind: &str, value: impl Into<Value>, parts: impl IntoIterator<Item = Value>) -> Value {
    [kind.into(), value.into()].into_iter().chain(parts).collect()
}

fn block(statements: &[Statement]) -> Value {
    node("Block", 0, statements.iter().map(statement))
}

fn statement(statement: &Statement) -> Value {
    match statement {
        Statement::Do(value) => expression(value),
        Statement::Return(value) => node("Return", 0, [expression(value)]),
        Statement::If(test, then, otherwise) => {
            node("Conditional", 0, [expression(test), block(then), block(otherwise)])
        }
        Statement::Switch { value, cases, body } => {
            let default = cases.iter().find(|case| case.0.is_none()).map_or(body.len(), |case| case.1);
            let cases =
                cases.iter().filter_map(|(label, first)| Some(node("Case", *first, [expression(label.as_ref()?)])));
            node("Switch", default, [expression(value), block(body)].into_iter().chain(cases))
        }
        Statement::Loop { condition, tests_first, body, step } => {
            node("Loop", u8::from(*tests_first), [expression(condition), block(body), expression(step)])
        }
        Statement::Break => node("Break", 0, []),
        Statement::Continue => node("Continue", 0, []),
    }
}

fn expression(expr: &Expr) -> Value {
    let parts = expr.operands().iter().map(expression);
    match *expr {
        Expr::Unknown => node("Unknown", 0, parts),
        Expr::Integer(number) => node("Integer", number, parts),
        Expr::Text(ref text) => node("String", bytes(text), parts),
        Expr::Token(token) => node("Token", token.index(), parts),
        Expr::Constant(ref name, _) => node("Constant", &**name, parts),
        Expr::Variable(variable) => node("Variable", variable, parts),
        Expr::Assign(variable, _) => node("Assign", variable, parts),
        Expr::Conditional(_) => node("Conditional", 0, parts),
        Expr::Call(function, _) => node("Call", function, parts),
        Expr::Binary(operator, _) => node(&format!("{operator:?}"), 0, parts),
        Expr::Builtin(builtin, _) => node(&format!("{builtin:?}"), 0, parts),
    }
}
