//! Says which reading was chosen, where a text has two.

use gramlens_grammar::source::ExprKind;
use gramlens_grammar::{Code, Severity, Source, Span};

use super::layout::{Layout, RawRule};
use super::notation::Punctuation;
use super::token::Kind;
use super::words::Vocabulary;
use crate::text::cited;

pub fn report(source: &mut Source, layout: &Layout<'_>, vocabulary: &Vocabulary<'_>, second_on_line: Option<Span>) {
    let Some(first) = layout.rules.first() else { return };
    let punctuation = vocabulary.punctuation;
    let over_characters = "this grammar spells out its white space, so it is read as a grammar over characters\n\
                           note: the conflicts of such a grammar are reported only as hints";
    let choices = [
        source.conventions.over_characters.then(|| over_characters.to_owned()),
        compact(source, layout, vocabulary),
        brackets(source, layout, punctuation),
        terminators(source, layout).filter(|_| punctuation != Punctuation::Operators),
        double_bar(layout).filter(|_| punctuation != Punctuation::Operators),
    ];
    for message in choices.into_iter().flatten() {
        source.report(Code::Notation, Severity::Hint, first.head, message);
    }
    if let Some(span) = second_on_line.filter(|_| first.terminator.is_none()) {
        let message = "this is read as the start of another rule on the same line\nhelp: if the arrow is a terminal, put it in quotes";
        source.report(Code::Notation, Severity::Hint, span, message);
    }
}

fn compact(source: &Source, layout: &Layout<'_>, vocabulary: &Vocabulary<'_>) -> Option<String> {
    let example = vocabulary.compact_example?;
    let word = layout.body_tokens().find(|token| token.span == example)?;
    let symbols: Vec<_> =
        vocabulary.symbols(std::slice::from_ref(word)).into_iter().map(|symbol| symbol.text).collect();
    let advice = match vocabulary.splits_runs {
        true => {
            ", and each lower-case letter or digit is a terminal\n\
             help: list longer terminals as in `# gramlens: tokens id num`"
        }
        false => "",
    };
    Some(format!("read in compact notation: {} is {}{advice}", cited(source.slice(example)), cited(&symbols.join(" "))))
}

fn brackets(source: &Source, layout: &Layout<'_>, punctuation: Punctuation) -> Option<String> {
    let message = match punctuation {
        Punctuation::Terminals if has_pair(layout, '{', '}') || has_pair(layout, '[', ']') => {
            "`{ }` and `[ ]` are read as terminals\n\
             help: if they mean repetition and option, add `# gramlens: dialect ebnf`"
        }
        Punctuation::Lecture if layout.body_tokens().any(|token| token.is_any("([{")) => {
            "read as textbook EBNF: `{ }` repeats, `[ ]` is optional, and `( )` groups only if it holds a `|`\n\
             note: all other punctuation is read as terminals, and so is anything in quotes\n\
             help: if all brackets are terminals, add `# gramlens: dialect bnf`"
        }
        Punctuation::Operators if source.dialect != super::EBNF.name && has_operators(source) => {
            "this file quotes its terminals, so its unquoted brackets, `*`, `+` and `?` are read as EBNF's operators"
        }
        _ => return None,
    };
    Some(message.to_owned())
}

fn has_pair(layout: &Layout<'_>, opening: char, closing: char) -> bool {
    let closes = |rule: &RawRule<'_>| rule.body.iter().skip_while(|it| !it.is(opening)).any(|it| it.is(closing));
    layout.rules.iter().any(closes)
}

fn has_operators(source: &Source) -> bool {
    let mut items = source.rules.iter().flat_map(|rule| &rule.alternatives).flat_map(|alternative| &alternative.items);
    items.any(|item| !matches!(item.kind, ExprKind::Name(_)))
}

fn terminators(source: &Source, layout: &Layout<'_>) -> Option<String> {
    if let Some(terminator) = layout.rules.iter().find_map(|rule| rule.terminator) {
        let mark = source.slice(terminator);
        return Some(format!(
            "the last `{mark}` of a rule is read as its end\nhelp: if it is a terminal, write `'{mark}'`"
        ));
    }
    let mark = &layout.rules.iter().filter_map(|rule| rule.body.last()).find(|last| last.is_any(";."))?.text;
    Some(format!(
        "`{mark}` is read as a terminal\nnote: it ends a rule only in a file whose rules, two or more, all end with it"
    ))
}

fn double_bar(layout: &Layout<'_>) -> Option<String> {
    let mut starts = layout.rules.iter().flat_map(|rule| (0..rule.body.len()).map(|at| &rule.body[at..]));
    starts
        .any(|tokens| tokens[0].kind == Kind::Bar && super::words::is_double_bar(tokens))
        .then(|| "`||` is read as one terminal\nhelp: for an empty alternative, write `| ε |`".to_owned())
}
