//! What CUP refuses or passes over, where that shows only once the whole file is read.

use gramlens_grammar::source::{NameId, NameKind, Problem, Role, RuleKind, TokenForm};
use gramlens_grammar::{Code, Severity, Span};
use rustc_hash::FxHashSet;

use super::Reader;

impl Reader<'_> {
    pub(super) fn check_file(&mut self) {
        self.check_undeclared_heads();
        self.check_start();
        self.check_end_marker();
        self.check_last_comment();
    }

    /// CUP drops a rule for an undeclared name with a warning; but it refuses a use, and needs one rule that stays.
    fn check_undeclared_heads(&mut self) {
        let heads = std::mem::take(&mut self.state.undeclared_heads);
        let undeclared: FxHashSet<NameId> = heads.iter().map(|&(name, _)| name).collect();
        let source = &*self.out.source;
        let first_kept =
            source.rules.iter().find(|rule| rule.kind == RuleKind::Plain && !undeclared.contains(&rule.name));
        let (first_kept, first) = (first_kept.map(|rule| rule.name), source.rules.first().map(|rule| rule.head));
        let uses =
            source.mentions.iter().filter(|mention| mention.role == Role::Use && undeclared.contains(&mention.name));
        let used: FxHashSet<NameId> = uses.map(|mention| mention.name).collect();
        let lacks_start = first_kept.is_none() && self.state.start.is_none();
        for &(name, head) in &heads {
            let text = self.out.excerpt(head);
            if used.contains(&name) || lacks_start && first == Some(head) {
                self.out.reject(head, format!("`{text}` is not declared\nhelp: add `non terminal {text};`"));
            } else if self.state.start.is_none_or(|(start, _)| start != name) {
                let message =
                    format!("`{text}` is not declared, so CUP ignores its rule\nhelp: add `non terminal {text};`");
                self.out.warn(head, message);
            }
        }
        if let Some(head) = first.filter(|_| lacks_start && heads.is_empty()) {
            self.out.reject(head, "the grammar has no rule for a nonterminal, so it has no start symbol");
        } else if self.state.start.is_none() && heads.first().is_some_and(|&(_, head)| first == Some(head)) {
            self.out.source.starts.extend(first_kept);
        }
    }

    fn check_start(&mut self) {
        let Some((name, span)) = self.state.start.filter(|_| self.out.source.starts.is_empty()) else { return };
        let text = self.out.excerpt(span);
        if self.out.name(name).kind == NameKind::Terminal {
            return self
                .out
                .reject(span, format!("`{text}` is a terminal, but the start symbol must be a nonterminal"));
        } else if self.out.name(name).kind == NameKind::Nonterminal {
            self.out.source.starts.push(name);
        }
        // Else it would also be reported as a name with no rule.
        self.out.name(name).builtin = true;
        let is_reported =
            |problem: &Problem| problem.severity == Severity::Error && self.out.slice(problem.span) == text;
        if self.out.is_excused(span) || self.out.source.problems.iter().any(is_reported) {
            return;
        }
        let others = self.out.source.names.iter().filter(|it| it.kind == NameKind::Nonterminal && *it.text != *text);
        let close = others.filter(|it| it.text.len().abs_diff(text.len()) <= 2);
        let help = match close.map(|it| (strsim::osa_distance(text, &it.text), &it.text)).min() {
            Some((distance, near)) if distance <= 2 && 2 * distance < text.len() => format!("did you mean `{near}`?"),
            _ => format!("name a nonterminal, or add `non terminal {text};`"),
        };
        let message = format!("the start symbol `{text}` is not declared\nhelp: {help}");
        self.out.report(Code::UndefinedSymbol, Severity::Error, span, message);
    }

    fn check_end_marker(&mut self) {
        let source = &*self.out.source;
        let is_symbol = |role| matches!(role, Role::Use | Role::Precedence | Role::PrecedenceMark);
        let written =
            source.mentions.iter().find(|it| is_symbol(it.role) && source.name(it.name).form == TokenForm::End);
        if let Some(span) = written.map(|mention| mention.span) {
            let message = "`EOF` cannot be written in a CUP grammar\n\
                           help: remove it, since CUP adds it after the start symbol by itself";
            self.out.report(Code::UndefinedSymbol, Severity::Error, span, message);
        }
    }

    /// A `//` comment needs its line end. Without one, CUP ignores the slashes and reads the rest.
    fn check_last_comment(&mut self) {
        let ends_file = |comment: &Span| comment.end as usize == self.out.text.len();
        let Some(comment) = self.lexer.cursor.comments.last().copied().filter(ends_file) else { return };
        let is_read = |c: char| c.is_alphabetic() || "_$?;,*.|[]:<>".contains(c);
        if self.out.slice(comment).strip_prefix("//").is_some_and(|rest| rest.contains(is_read)) {
            self.out
                .reject(comment, "CUP cannot read a `//` comment that ends the file\nhelp: add a line end after it");
        }
    }
}
