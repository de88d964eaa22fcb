//! Lemon, the LALR generator of SQLite.

mod conditions;
mod declarations;
mod labels;
mod lexer;
mod rules;
mod style;
#[cfg(test)]
mod tests;

use gramlens_grammar::source::{NameId, NameKind, Role, RuleKind, TokenForm};
use gramlens_grammar::{
    ConflictResolution, Conventions, Method, Refusals, Reporting, RulePrecedence, Severity, Source, Span,
};
use memchr::memmem;
use rustc_hash::FxHashMap;

use self::lexer::LemonLexer;
use super::cursor::begins_a_line;
use super::parser::{Kind, Lexer, Parser};
use crate::{Context, Dialect};

pub(crate) static LEMON: Dialect = Dialect { name: "lemon", extensions: &["y", "lemon", "yy"], resemblance, read };

fn resemblance(text: &str) -> u8 {
    if begins_a_line(text, "%%") || memmem::find(text.as_bytes(), b"::=").is_none() {
        return 0;
    }
    let rules = || text.lines().filter(|line| line.contains("::=")).take(20);
    let is_lemon = |rule: &str| {
        let symbols = rule.split_once('.').map_or("|", |(symbols, _)| symbols);
        symbols.trim_start().starts_with(|first: char| first.is_ascii_lowercase())
            && !symbols.contains(['"', '\'', '<', '[', '{', '*', '+', '?'])
            && !symbols.contains("| ")
    };
    let has_keyword = style::KEYWORDS.iter().any(|(keyword, _)| begins_a_line(text, keyword));
    match rules().filter(|rule| is_lemon(rule)).count() {
        1.. if has_keyword => 85,
        count if count == rules().count() && rules().any(|rule| rule.contains(") ::=")) => 70,
        _ => 5,
    }
}

fn read(source: &mut Source, _: Context<'_>) {
    source.conventions = Conventions {
        generator: Some("Lemon"),
        reporting: Reporting::Only(Method::Lalr),
        rule_precedence: RulePrecedence::FirstTokenWithPrecedence,
        conflict_resolution: ConflictResolution::AlsoReductions,
        refusals: Refusals { conflicts: true, unreachable_rules: true, unreduced_rules: true, ..Refusals::default() },
        takes_empty_language: true,
        choices_are_symbols: true,
        ..Conventions::default()
    };
    source.style = style::style();
    let original = source.text.clone();
    let (text, mut hidden) = conditions::apply(&original, source);
    let mut reader = Reader::new(source, &text, LemonLexer::new(&text));
    reader.file();
    reader.out.source.comments = std::mem::take(&mut reader.lexer.cursor.comments);
    conditions::keep_those_between_tokens(reader.out.source, &mut hidden);
    reader.mention_hidden_names(&original, &hidden);
    reader.out.suppress_follow_on_errors();
    reader.out.drop_names_without_rules(Severity::Hint);
    reader.mark_precedence_of_classes();
    reader.check_start();
    reader.check_passed_values();
    // To everything that edits the file, a hidden part is a comment.
    source.comments.extend(hidden);
}

type Reader<'t> = Parser<'t, LemonLexer<'t>, State>;

#[derive(Default)]
struct State {
    /// The index of the rule that stands for each `%token_class`.
    classes: FxHashMap<NameId, usize>,
    has_rules: bool,
    /// The arguments of `%token_type` and of `%default_type`.
    token_type: Option<Span>,
    default_type: Option<Span>,
    /// The head and the first symbol of each rule in which they share a label, with that label.
    passed_values: Vec<(NameId, Option<NameId>, Span)>,
}

fn is_token(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_uppercase())
}

impl Reader<'_> {
    fn file(&mut self) {
        while self.token.kind != Kind::End {
            match self.token.kind {
                Kind::Keyword => self.declaration(),
                Kind::Head => self.rule(),
                Kind::Name if !self.out.recovering && self.is_head_without_arrow(self.last_rule()) => self.rule(),
                _ => self.unexpected("note: a rule begins with a name and `::=`, and a declaration with `%`"),
            }
        }
        if !self.state.has_rules {
            self.out.end_declarations_before(self.out.text.len());
            if !self.out.source.has_syntax_errors() {
                self.missing_rules("list ::= list ITEM.");
            }
        }
    }

    /// The symbol at `span`. A capital makes it a token.
    fn symbol(&mut self, span: Span, role: Role) -> NameId {
        let id = self.out.mentioned(span, role);
        match self.out.slice(span) {
            "error" if self.out.name(id).kind == NameKind::Undefined => self.out.make_builtin(id, TokenForm::Error),
            text if is_token(text) && self.out.name(id).kind == NameKind::Undefined => {
                self.out.classify(id, NameKind::Terminal);
            }
            _ => {}
        }
        id
    }

    /// A rename must reach the branches that are switched off, and what they use is not unused.
    fn mention_hidden_names(&mut self, original: &str, hidden: &[Span]) {
        for span in hidden {
            let mut lexer = LemonLexer::new(&original[..span.end as usize]);
            lexer.cursor.at = span.start as usize;
            let mut is_label = false;
            while let Some(token) = Some(lexer.next_token(&mut self.out)).filter(|token| token.kind != Kind::End) {
                let text = &original[token.span.range()];
                if ["%if", "%else", "%endif"].iter().any(|condition| text.starts_with(condition)) {
                    lexer.cursor.skip_line();
                } else if let Some(&id) = self.out.ids.get(text).filter(|_| !is_label) {
                    self.out.mention(id, token.span, Role::Other);
                    let name = self.out.name(id);
                    name.builtin |= name.kind != NameKind::Nonterminal;
                }
                is_label = text == "(";
            }
        }
    }

    fn check_start(&mut self) {
        let source = &mut *self.out.source;
        let first = source.rules.iter().find(|rule| rule.kind == RuleKind::Plain).map(|rule| rule.name);
        if source.starts.is_empty() {
            source.starts.extend(first);
        }
        let is_use = |role, name| role == Role::Use && source.starts.first() == Some(&name);
        if let Some(span) = source.mentions.iter().find(|it| is_use(it.role, it.name)).map(|mention| mention.span) {
            let name = self.out.excerpt(span);
            let advice = format!("begin the grammar with a rule such as `input ::= {name}.`");
            self.out.reject(
                span,
                format!("Lemon does not allow the start symbol `{name}` on the right side of a rule\nhelp: {advice}"),
            );
        }
    }
}
