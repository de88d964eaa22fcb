//! Tells prose from a broken rule, among the lines that belong to no rule.

use gramlens_grammar::{Code, Severity, Source};
use rustc_hash::FxHashSet;

use super::layout::Layout;
use super::markup::between;
use super::signs;
use super::token::{self, Kind, Token};
use crate::text::cited;

const ONE_NAME: &str = "help: the left side must be one name; put a name with spaces in angle brackets";

pub fn report_strays(source: &mut Source, layout: &Layout<'_>) {
    let Some(first_rule) = layout.rules.first() else {
        if let Some(line) = layout.strays.first() {
            let message = "no rule found\nnote: a rule is a name, an arrow and its alternatives, as in `E → E + T | T`";
            source.report(Code::SyntaxError, Severity::Error, token::span_of(line), message);
        }
        return;
    };
    let heads = layout.rules.iter().map(|rule| &*rule.name);
    let symbols: FxHashSet<&str> = layout.body_tokens().map(|token| &*token.text).chain(heads).collect();
    let arrow = source.slice(first_rule.arrow).to_owned();
    let has_rule_between = |above: &[Token<'_>], below: &[Token<'_>]| {
        let next = layout.rules.partition_point(|rule| rule.head < above[0].span);
        layout.rules.get(next).is_some_and(|rule| rule.head < below[0].span)
    };
    let text = source.text.clone();
    for gap in layout.strays.chunk_by(|above, below| !has_rule_between(above, below)) {
        let mut judge = Judge { text: &text, symbols: &symbols, closer: None };
        for paragraph in gap.chunk_by(|_, below| !below[0].follows_blank_line()) {
            let is_title = paragraph[0][0].span < first_rule.head;
            let mut lines = paragraph.iter().enumerate();
            match lines.find(|(index, line)| judge.is_broken_rule(line, is_title || *index > 0)) {
                Some((_, line)) => {
                    source.report(Code::SyntaxError, Severity::Error, token::span_of(line), error_message(line, &arrow))
                }
                None => report_skipped(source, paragraph),
            }
        }
    }
}

/// Goes through the lines between two rules.
struct Judge<'j> {
    text: &'j str,
    symbols: &'j FxHashSet<&'j str>,
    /// The markup that ends the prose which the last lines are in.
    closer: Option<String>,
}

impl Judge<'_> {
    /// The first line after a rule must look like prose. A title, or a later line, need only not look like alternatives.
    fn is_broken_rule(&mut self, line: &[Token<'_>], is_title_or_later: bool) -> bool {
        let written = &self.text[token::span_of(line).range()];
        if self.closer.is_some() {
            self.closer.take_if(|closer| written.contains(&**closer));
            false
        } else if between::is_line(written, |name| self.symbols.contains(name)) {
            self.closer = between::closer(written);
            false
        } else if line[0].kind == Kind::Unclosed && line[0].text.contains('*') {
            true
        } else if is_title_or_later {
            looks_like_alternatives(line, self.symbols)
        } else {
            !is_prose(line, self.symbols)
        }
    }
}

fn report_skipped(source: &mut Source, paragraph: &[Vec<Token<'_>>]) {
    let span = token::span_of(&paragraph[0]).join(token::span_of(&paragraph[paragraph.len() - 1]));
    if paragraph.len() == 1 && source.slice(span).starts_with("```") {
        return;
    }
    let reason = if paragraph.iter().any(|line| has_arrow(line)) { format!("\n{ONE_NAME}") } else { String::new() };
    let message = format!("{} is not a rule, and was skipped{reason}", cited(source.slice(span)));
    source.report(Code::SkippedText, Severity::Hint, span, message);
}

/// How many of the words are symbols of the grammar, and how many are not.
fn count_words(line: &[Token<'_>], symbols: &FxHashSet<&str>) -> (usize, usize) {
    let operands = || line.iter().filter(|token| token.is_operand());
    let unknown = operands().filter(|token| token.kind == Kind::Word && !symbols.contains(&*token.text)).count();
    (operands().count() - unknown, unknown)
}

fn looks_like_alternatives(line: &[Token<'_>], symbols: &FxHashSet<&str>) -> bool {
    let (known, unknown) = count_words(line, symbols);
    let lists_symbols = line.iter().any(|token| token.is_any("=:"));
    line.iter().any(|token| token.kind == Kind::Bar) && known > unknown && !lists_symbols
}

fn is_prose(line: &[Token<'_>], symbols: &FxHashSet<&str>) -> bool {
    let (known, unknown) = count_words(line, symbols);
    if line.iter().any(|token| token.kind == Kind::Bar) {
        return unknown >= 4 && unknown > known || line[0].is('@');
    }
    let is_decoration = line[0].is_any("%@`")
        || matches!(line, [brace] if brace.is('}'))
        || line[0].text.starts_with('`')
        || line.len() > 2 && known + unknown == 0;
    let is_plain = line.iter().all(|token| token.kind == Kind::Word || token.is_any(".,:()'/&"));
    let has_long_word =
        line.iter().any(|token| token.text.chars().count() > 2 || token.text.starts_with(char::is_numeric));
    let is_heading =
        is_plain && has_long_word && unknown > known && (line[0].follows_blank_line() || line[line.len() - 1].is(':'));
    // `* A bullet`, `> A quote`, `[source,bnf]`.
    let is_marked = matches!(line[0].kind, Kind::Mark(_) | Kind::Class)
        && line[0].follows_blank_line()
        && has_long_word
        && unknown > known
        && !has_arrow(line);
    // `Start symbol: S`, `FIRST(E) = { id }`.
    let has_caption =
        has_long_word && count_words(&line[..1], symbols).1 == 1 && line.iter().take(5).any(|token| token.is_any(":="));
    is_decoration || is_marked || is_heading || has_caption && !has_arrow(line) || unknown >= 3 && unknown >= known
}

fn has_arrow(line: &[Token<'_>]) -> bool {
    let begins_arrow = |at: usize| {
        let glued = 1 + line[at + 1..].iter().take(3).take_while(|token| token.glued).count();
        signs::arrow_at(&token::joined(&line[at..at + glued])).is_some_and(|arrow| arrow.is_sure)
    };
    (0..line.len()).any(begins_arrow)
}

fn error_message(line: &[Token<'_>], arrow: &str) -> String {
    let first = &line[0];
    match first.kind {
        Kind::Unclosed => first.unclosed_message().to_owned(),
        Kind::Bar => "this alternative does not belong to any rule".to_owned(),
        _ if has_arrow(line) => format!("this line is not a rule\n{ONE_NAME}"),
        _ if first.is_name() => format!(
            "expected `{arrow}` after {}\nhelp: if this line continues the rule above, indent it",
            cited(&first.text)
        ),
        _ => format!("expected a name and `{arrow}`\nhelp: if this line continues the rule above, indent it"),
    }
}

/// The labels before rules, and the sentences that quote them.
pub fn report_stripped(source: &mut Source, stripped: &[gramlens_grammar::Span]) {
    for &span in stripped {
        let written = source.slice(span).trim();
        if written.contains(char::is_alphabetic) {
            let message = format!("{} is no part of a rule, and was skipped", cited(written));
            source.report(Code::SkippedText, Severity::Hint, span, message);
        }
    }
}
