//! How a run ended, in words.

use gramlens_analysis::parse::{Ending, Move, Rejection};
use gramlens_grammar::{Method, Symbol};
use gramlens_ide::moves::describe_rejection;
use gramlens_ide::{LineColumn, Lines, lexing, words};
use unicode_width::UnicodeWidthStr;

use super::session::{Session, look_alike};
use super::steps::Trace;

/// The characters that are shown on each side of an error.
const CONTEXT: usize = 50;
const MOST_NAMED: usize = 8;
/// So many tokens of an input are compared with the names of rules.
const MOST_COMPARED: usize = 200;

impl Session<'_> {
    pub fn place(&self, position: usize) -> LineColumn {
        Lines::new(self.typed.text).position(self.typed.text, self.typed.range_at(position).start)
    }

    /// The line of the input where it fails, with carets under the place.
    pub fn pointer(&self) -> Option<String> {
        let (text, range) = (self.typed.text, self.typed.range_at(self.failed_at()?));
        let in_line = |character: &char| !matches!(character, '\n' | '\r');
        let mut before: Vec<char> = text[..range.start].chars().rev().take_while(in_line).take(CONTEXT).collect();
        before.reverse();
        let from = |text: &str| text.chars().take_while(in_line).take(CONTEXT).collect::<String>();
        let [before, rest, marked] = [before.into_iter().collect(), from(&text[range.start..]), from(&text[range])]
            .map(|part| words::printable(&part).replace('\t', " "));
        let carets = " ".repeat(before.width()) + &"^".repeat(marked.width().max(1));
        Some(format!("  {before}{rest}\n  {carets}"))
    }

    /// The rule that a predictive parser expanded last, if it is left-recursive. The parser can also loop without
    /// one, by matching the end marker again and again.
    fn left_recursive_rule(&self) -> Option<Symbol> {
        let Move::Expand(production) = self.run.steps.last()?.action else { return None };
        let rule = self.grammar().lhs(production);
        self.facts.left_recursion().is_recursive(rule).then_some(rule)
    }

    pub fn describe(&self, rejection: &Rejection) -> String {
        describe_rejection(self.document, self.family, &self.typed, rejection)
    }

    /// `token 3 (line 2, column 5)`.
    pub fn token_place(&self, position: usize) -> String {
        let LineColumn { line, column } = self.place(position);
        let has_lines = self.typed.lexed.is_some() || self.typed.text.trim_end().contains('\n');
        format!(
            "token {} ({}column {column})",
            position + 1,
            if has_lines { format!("line {line}, ") } else { String::new() }
        )
    }

    /// Says how the names of nonterminals in the input were read.
    fn nonterminals_remark(&self) -> Option<String> {
        let grammar = self.grammar();
        let mut rules: Vec<Symbol> = self.tokens.iter().copied().filter(|&it| !grammar.is_terminal(it)).collect();
        rules.sort_unstable();
        rules.dedup();
        let named = words::list(rules.iter().map(|&rule| words::quoted(grammar, rule)), "and", MOST_NAMED);
        let is_rule = |word: &&str| self.document.source.nonterminal_named(word).is_some();
        let lexemes = (0..self.tokens.len().min(MOST_COMPARED)).filter_map(|at| self.typed.lexeme(at));
        match rules.len() {
            0 if self.typed.lexed.is_some() => None,
            0 => lexemes.into_iter().find(is_rule).map(|word| {
                format!("`{word}` is read as a token, since the input is no sentential form with that nonterminal.")
            }),
            1 => Some(format!("The input is read as a sentential form, with the nonterminal {named} as a leaf.")),
            _ => Some(format!("The input is read as a sentential form, with the nonterminals {named} as leaves.")),
        }
    }

    /// Why the input is not accepted.
    pub fn failure(&self) -> Option<String> {
        match (&self.run.ending, self.left_recursive_rule()) {
            (Ending::Accepted(_), _) => None,
            (Ending::Rejected(rejection), _) => Some(self.describe(rejection)),
            (Ending::Looping(_), Some(rule)) => Some(format!(
                "{} is left-recursive, so the predictive parser would expand it for ever; \
                 `gramlens rewrite left-recursion` removes the recursion, and the other methods can run it as it is",
                words::quoted(self.grammar(), rule)
            )),
            (Ending::Looping(_), _) => {
                Some("the parser would repeat its last steps for ever without consuming a token".to_owned())
            }
        }
    }

    fn needs_end(&self) -> bool {
        let grammar = self.grammar();
        let mut productions = self.facts.occurrences()[Symbol::END.index()].iter().map(|&it| grammar.production_of(it));
        productions.any(|it| !grammar.is_augmentation(it) && grammar.is_reachable(grammar.lhs(it)))
    }

    /// The verdict, and what bears on it.
    pub fn remarks(&self, trace: Option<&Trace>) -> Vec<String> {
        let mut remarks = lexing::remarks(self.document, self.family, &self.typed);
        if let Some((count, first)) = trace.and_then(|trace| trace.conflicts) {
            let choice = match self.method {
                Some(Method::Ll1) => "the first production that begins with the next token",
                _ => "a shift before a reduction, and the first production before a later one, as generated parsers do",
            };
            let steps =
                if count == 1 { format!("at step {first}") } else { format!("at {count} steps, from step {first} on") };
            remarks.push(format!("The run met a conflict {steps}, and took {choice}."));
        }
        remarks.extend(self.nonterminals_remark());
        [remarks, self.verdict()].concat()
    }

    /// How the input was read.
    pub fn remarks_before_verdict(&self) -> Vec<String> {
        let lexical = lexing::remarks(self.document, self.family, &self.typed);
        lexical.into_iter().chain(self.nonterminals_remark()).collect()
    }

    pub fn verdict(&self) -> Vec<String> {
        if let Some(recovery) = &self.recovery {
            return self.recovery_remarks(recovery);
        }
        let mut remarks = Vec::new();
        remarks.push(match (self.failed_at().zip(self.failure()), &self.second_tree) {
            (Some((position, failure)), _) => format!("Rejected at {}: {failure}.", self.token_place(position)),
            (None, Some(_)) if look_alike(&self.outlines()) => {
                "Accepted, and ambiguous: the trees differ in which of two equal alternatives they use.".to_owned()
            }
            (None, Some(_)) => "Accepted, and ambiguous: the input has more than one tree.".to_owned(),
            (None, None) => "Accepted.".to_owned(),
        });
        if self.stops_at_end_of_stream_conflict() {
            remarks.push(
                "The input could end here, but the parser reads on: this is an end-of-stream conflict.".to_owned(),
            );
        }
        if self.is_in_order()
            && matches!(&self.run.ending, Ending::Rejected(it) if it.expected.contains(&Symbol::END))
            && !self.needs_end()
        {
            remarks.push(
                "The start rule could end here. As it has no `EOF`, ANTLR's parser may stop, and ignore the rest."
                    .to_owned(),
            );
        }
        if let (Some(_), Some(own)) = (&self.second_tree, self.document.own_method()) {
            remarks.push(format!(
                "This parse ignores precedence; the method `{}` runs the generator's parser.",
                own.name()
            ));
        }
        remarks
    }
}
