//! Menhir and ocamlyacc.

mod actions;
mod checks;
mod declarations;
mod dune;
mod expressions;
mod lexer;
pub(super) mod ocaml;
mod parts;
mod rules;
mod scopes;
mod sorts;
mod style;
#[cfg(test)]
mod tests;

use gramlens_grammar::source::{Expr, Mention, NameId, NameKind, Role, Spelling, TokenForm};
use gramlens_grammar::{ConflictResolution, Conventions, Method, Refusals, Reporting, Source, Span};
use rustc_hash::FxHashMap;

use self::lexer::MenhirLexer;
use super::cursor::begins_a_line;
use super::parser::{Kind, Lexer, Parser, Token, inside};
use crate::{Context, Dialect, escapes};

pub(crate) static MENHIR: Dialect = Dialect { name: "menhir", extensions: &["mly"], resemblance, read };

/// Nothing in a text tells it from one for Menhir, so it takes a flag, a directive or a `dune` file.
pub(crate) static OCAMLYACC: Dialect = Dialect { name: "ocamlyacc", extensions: &["mly"], resemblance: |_| 0, read };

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

fn menhir_conventions(method: Method) -> Conventions {
    Conventions {
        generator: Some("Menhir"),
        reporting: Reporting::Only(method),
        conflict_resolution: ConflictResolution::Unanimous,
        refusals: Refusals {
            unordered_reductions: true,
            cycles: true,
            empty_sentence_only: true,
            inlined_precedence: true,
            ..Refusals::default()
        },
        lacks_end_marker: true,
        keeps_written_order: true,
        has_state_for_each_start: true,
        drops_unreachable_states: true,
        ..Conventions::default()
    }
}

fn read(source: &mut Source, context: Context<'_>) {
    let build = parts::load(source, context);
    let is_ocamlyacc = source.dialect == OCAMLYACC.name || build.is_ocamlyacc && context.forced.is_none();
    source.conventions = menhir_conventions(build.method.unwrap_or(Method::Pager));
    if is_ocamlyacc {
        let reporting = Reporting::Only(Method::Lalr);
        source.conventions = Conventions { generator: Some("ocamlyacc"), reporting, ..Conventions::default() };
        source.dialect = OCAMLYACC.name;
    }
    source.style = style::style();
    source.add_import(None, Span::default(), Some(LIBRARY.into()));
    let (text, files) = all_texts(source);
    let mut reader = Reader::new(source, &text, MenhirLexer::new(""));
    reader.state = State { is_ocamlyacc, is_incomplete: build.is_incomplete, files, ..State::default() };
    reader.all_files();
    reader.check();
    let own = source.text.len() as u32;
    source.declarations.retain(|declaration| declaration.span.end <= own);
    source.code_blocks.retain(|block| block.end <= own);
}

/// The texts where their spans are, and the span of each file: the own one, its other parts, and last the library.
fn all_texts(source: &Source) -> (String, Vec<Span>) {
    let mut text = source.text.to_string();
    let mut files = vec![Span::new(0, text.len())];
    for import in source.imports.iter().filter(|import| import.is_part || import.file.is_none()) {
        text.extend(std::iter::repeat_n('\n', import.base as usize - text.len()));
        text.push_str(import.text.as_deref().unwrap_or_default());
        files.push(Span::new(import.base as usize, text.len()));
    }
    (text, files)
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
    /// By rule: it is `%public`.
    is_public: Vec<bool>,
    /// The symbols after `%start`, `%type`, `%on_error_reduce` and `%attribute`, each with that keyword.
    declared: Vec<(&'t str, Expr)>,
    /// The symbols in rules that carry an attribute, each with it and with the rule's index.
    attributed: Vec<(NameId, Span, usize)>,
    /// The keywords in the last action.
    keywords: Vec<actions::Keyword>,
    /// See [`all_texts`].
    files: Vec<Span>,
    is_ocamlyacc: bool,
    /// See [`parts::Build::is_incomplete`].
    is_incomplete: bool,
    /// The indices of the problems that ocamlyacc would not have.
    only_for_menhir: Vec<usize>,
}

impl Reader<'_> {
    /// All declarations come first, since the tokens of each file hold in all.
    fn all_files(&mut self) {
        let (mut precedences, mut places, mut declarations_end) = (Vec::new(), Vec::new(), None);
        for (index, file) in self.state.files.clone().into_iter().enumerate() {
            self.lexer = MenhirLexer::new(&self.out.text[..file.end as usize]);
            (self.lexer.cursor.at, self.last_end, self.out.recovering) =
                (file.start as usize, file.start as usize, false);
            self.token = self.lexer.next_token(&mut self.out);
            self.declarations(index as u16, &mut precedences);
            declarations_end.get_or_insert(self.out.source.declarations_end);
            let lexer = std::mem::replace(&mut self.lexer, MenhirLexer::new(""));
            places.push((lexer, self.token, self.last_end, self.out.recovering));
        }
        self.out.source.declarations_end = declarations_end.unwrap_or(0);
        for (token, precedence) in precedences {
            let id = self.precedence_token(token, Role::Precedence);
            self.out.set_precedence(id, token.span, precedence);
        }
        for (index, place) in places.into_iter().enumerate() {
            (self.lexer, self.token, self.last_end, self.out.recovering) = place;
            self.rules();
            if index == 0 {
                self.epilogue();
                self.out.source.comments = std::mem::take(&mut self.lexer.cursor.comments);
            }
        }
    }

    /// The index in `files` of the one that holds a span.
    fn file_of(&self, span: Span) -> usize {
        self.state.files.partition_point(|file| file.start <= span.start) - 1
    }

    /// Reports what Menhir refuses and ocamlyacc takes.
    fn reject_in_menhir(&mut self, span: Span, message: impl Into<String>) {
        if !self.state.is_ocamlyacc {
            self.state.only_for_menhir.push(self.out.source.problems.len());
            self.out.reject(span, message);
        }
    }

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
}
