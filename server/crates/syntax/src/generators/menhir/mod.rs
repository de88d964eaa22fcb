//! Menhir and ocamlyacc.

mod actions;
mod checks;
mod declarations;
mod expressions;
mod lexer;
mod ocaml;
mod rules;
mod style;
#[cfg(test)]
mod tests;

use gramlens_grammar::source::{Mention, NameId, NameKind, Role, Spelling, TokenForm};
use gramlens_grammar::{ConflictResolution, Conventions, Method, Reporting, Source, Span};
use rustc_hash::FxHashMap;

use self::lexer::MenhirLexer;
use super::cursor::{WORD, begins_a_line};
use super::parser::{Kind, Lexer, Parser, Token, inside};
use crate::{Context, Dialect, escapes};

pub(crate) static MENHIR: Dialect = Dialect { name: "menhir", extensions: &["mly"], resemblance, read };

const LIBRARY: &str = include_str!("library.mly");

fn resemblance(text: &str) -> u8 {
    if !text.contains("%%") || ["$$", "#include", "%union", "%define"].iter().any(|sign| text.contains(sign)) {
        return 0;
    }
    let openers = ["%start <", "%start<", "%inline", "%public", "(* ", "open ", "let "];
    // An action of Yacc that does anything for a typed rule holds `$$`.
    let has_code = || text.split('{').skip(1).any(|code| !code.trim_start().starts_with('}'));
    let has_typed_start = text.contains("%start") && text.contains("%type") && has_code();
    if has_typed_start || openers.iter().any(|opener| begins_a_line(text, opener)) { 85 } else { 0 }
}

fn read(source: &mut Source, _: Context<'_>) {
    source.conventions = Conventions {
        generator: Some("Menhir"),
        reporting: Reporting::Only(Method::Ielr),
        conflict_resolution: ConflictResolution::Unanimous,
        drops_unreachable_states: true,
        ..Conventions::default()
    };
    // The library is laid after the file, where its offsets are those of its spans.
    let own_length = source.text.len();
    let base = source.add_import(None, Span::default(), Some(LIBRARY.into())) as usize;
    let text = format!("{}{}{LIBRARY}", source.text, "\n".repeat(base - own_length));
    let mut reader = Reader::new(source, &text, MenhirLexer::new(&text[..own_length]));
    reader.declarations();
    reader.rules();
    reader.epilogue();
    reader.out.source.comments = std::mem::take(&mut reader.lexer.cursor.comments);
    reader.library(base);
    reader.check();
    reader.out.source.style = style::style();
}

type Reader<'t> = Parser<'t, MenhirLexer<'t>, State<'t>>;

#[derive(Default)]
struct State<'t> {
    /// The parameters of the rule being read.
    parameters: FxHashMap<&'t str, NameId>,
    /// The rule being read is written with `let`.
    in_let: bool,
    /// How many argument lists are open.
    depth: usize,
    /// The names that `%left` and its like declare, but `%token` does not. A rule may have the same name.
    precedence_levels: FxHashMap<&'t str, NameId>,
    /// The `%public` rules that can be entries, for a file with no `%start`.
    public: Vec<NameId>,
}

impl Reader<'_> {
    /// The symbol that a name or alias stands for, with its mention recorded.
    fn symbol(&mut self, token: Token, role: Role) -> NameId {
        let text = self.out.slice(token.span);
        let id = self.state.parameters.get(text).copied().unwrap_or_else(|| self.out.intern(text));
        if text == "error" && self.out.name(id).kind == NameKind::Undefined {
            self.out.make_builtin(id, TokenForm::Error);
        }
        self.mention(id, token, role)
    }

    fn mention(&mut self, id: NameId, token: Token, role: Role) -> NameId {
        if token.kind == Kind::String && self.out.name(id).spelling == Spelling::Unknown {
            let text = escapes::unescape(self.out.slice(inside(token.span)), escapes::common_or_verbatim);
            self.out.name(id).spelling = Spelling::exactly(&text);
        }
        let by_alias = token.kind == Kind::String && self.out.name(id).alias.is_some();
        self.out.source.mentions.push(Mention { name: id, span: token.span, role, by_alias });
        id
    }

    /// Reads the standard library, which lies at `base`.
    fn library(&mut self, base: usize) {
        for line in LIBRARY.lines().filter_map(|line| line.strip_prefix("%public ")) {
            let line = line.trim_start_matches("%inline ");
            let text = &line[..WORD.run_end(line.as_bytes(), 0)];
            let mut id = self.out.intern(text);
            // The file's own symbol hides the library's, but not from the library.
            if self.out.name(id).kind != NameKind::Undefined {
                id = self.out.source.add_name(&format!("library.{text}"), NameKind::Undefined);
                self.out.ids.insert(text, id);
            }
            self.out.name(id).builtin = true;
        }
        self.lexer = MenhirLexer::new(self.out.text);
        self.lexer.cursor.at = base;
        self.token = self.lexer.next_token(&mut self.out);
        self.rules();
    }
}
