//! The grammars of grmtools 0.15, whose actions are in Rust.

mod checks;
mod declarations;
mod header;
mod lexer;
mod rules;
mod style;

use gramlens_grammar::source::{Mention, NameId, NameKind, Role, Spelling, TokenForm};
use gramlens_grammar::{Conventions, Method, Refusals, Reporting, Source, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use self::header::YaccKind;
use self::lexer::GrmtoolsLexer;
use super::cursor::WORD;
use super::parser::{Kind, Parser, Token, inside};
use super::relatives::unread_lines;
use crate::{Context, Dialect};

pub(crate) static GRMTOOLS: Dialect = Dialect { name: "grmtools", extensions: &["y"], resemblance: |_| 0, read };

/// For a file that Bison refuses.
pub(super) fn is_grmtools(source: &Source) -> bool {
    let has_actions = source.text.contains('{');
    unread_lines(source).any(|(line, _)| {
        let line = line.trim_start();
        style::ADDITIONS.iter().any(|keyword| line.starts_with(keyword)) || begins_typed_rule(line, has_actions)
    })
}

/// `Expr -> Result<u64, ()>:`, but not a textbook's `decl -> id : type`.
fn begins_typed_rule(text: &str, has_actions: bool) -> bool {
    let after_name = &text[WORD.run_end(text.as_bytes(), 0)..];
    let Some(rest) = after_name.trim_start().strip_prefix("->").filter(|_| after_name.len() < text.len()) else {
        return false;
    };
    let Some(length) = lexer::type_length(rest) else { return false };
    let (written, after) = (rest[..length].trim(), &rest[length + 1..]);
    let is_type =
        !written.is_empty() && !written.contains('\n') && !written.contains("->") && !written.starts_with(['\'', '"']);
    let is_plain = |c: char| c.is_alphanumeric() || c == '_';
    let is_one_type = written.chars().all(is_plain)
        || written.starts_with(['&', '(', '['])
        || written.ends_with('>')
        || written.contains("::");
    is_type && is_one_type && (has_actions || after.starts_with(['\n', '\r']))
}

fn read(source: &mut Source, _: Context<'_>) {
    source.conventions = Conventions {
        generator: Some("grmtools"),
        reporting: Reporting::Only(Method::Pager),
        refusals: Refusals { conflicts: true, unreachable_rules: true, unused_tokens: true, ..Refusals::default() },
        takes_empty_language: true,
        expects_reduce_reduce: true,
        ignores_idle_expectation: true,
        ..Conventions::default()
    };
    let text = source.text.clone();
    let mut reader = Reader::new(source, &text, GrmtoolsLexer::new(&text));
    reader.header();
    reader.declarations();
    reader.rules();
    reader.epilogue();
    reader.check();
    reader.out.source.style = style::of(reader.out.source, reader.state.kind);
    reader.out.source.comments = reader.lexer.cursor.comments;
}

type Reader<'t> = Parser<'t, GrmtoolsLexer<'t>, State<'t>>;

#[derive(Default)]
struct State<'t> {
    /// From the header, or else from the first rule. A build script may give it too.
    kind: Option<YaccKind>,
    /// By their text without quotes: `"A"`, `'A'` and a declared `A` are one token.
    tokens: FxHashMap<&'t str, NameId>,
    /// Those that `%token` declares, which a rule may write without quotes.
    declared: FxHashSet<NameId>,
    /// What may be said only once: a keyword, with its token if it has one.
    said: FxHashSet<(&'t str, Option<NameId>)>,
    /// The keywords that only some kinds of grammar have.
    special_keywords: Vec<Span>,
    start: Option<(NameId, Span)>,
    /// The symbols that `%epp` and `%expect-unused` name, which must occur elsewhere.
    named: Vec<(NameId, Span)>,
    /// The tokens that `%avoid_insert` and `%implicit_tokens` bring in.
    introduced: Vec<NameId>,
}

impl Reader<'_> {
    /// The token that a name or a quoted text stands for, with its mention recorded.
    fn terminal(&mut self, written: Token, role: Role) -> NameId {
        let is_quoted = written.kind == Kind::String;
        let text = self.out.slice(if is_quoted { inside(written.span) } else { written.span });
        let name = self.state.tokens.get(text).copied().unwrap_or_else(|| {
            let id = self.out.source.add_name(self.out.slice(written.span), NameKind::Undefined);
            self.out.classify(id, NameKind::Terminal);
            if is_quoted {
                let name = self.out.name(id);
                (name.form, name.spelling) = (TokenForm::Literal, Spelling::exactly(text));
            }
            self.state.tokens.insert(text, id);
            id
        });
        self.out.source.mentions.push(Mention { name, span: written.span, role, by_alias: false });
        name
    }

    fn is_at_symbol(&self) -> bool {
        matches!(self.token.kind, Kind::Name | Kind::String)
    }
}
