//! The exact text that each rewrite gives. A text shows both sides: `«old¦new»` is what changes.

mod conflicts;
mod extract;
mod inlining;
mod names;
mod precedence;
mod settings;
mod transforms;

use gramlens_analysis::explain::{self, ConflictPair};
use gramlens_analysis::lr::LrTable;
use gramlens_analysis::{Budget, Facts};
use gramlens_grammar::source::NameId;
use gramlens_grammar::{Family, Item, Method, Origins, Production, Source, TextEdit, lower};
use gramlens_rewrite::{Editor, RewriteResult, Rewritten};
use gramlens_syntax::Context;

struct File {
    source: Source,
    origins: Origins,
    facts: Facts,
}

impl File {
    #[track_caller]
    fn new(path: &str, text: &str, family: Family) -> Self {
        let source = gramlens_syntax::read(text.into(), Context::of_path(path));
        assert!(!source.has_syntax_errors(), "{:?} in {text}", source.problems);
        let (grammar, origins) = lower(&source, family, &[]);
        Self { source, origins, facts: Facts::new(grammar) }
    }

    fn name(&self, text: &str) -> NameId {
        self.source.name_ids().find(|&name| &*self.source.name(name).text == text).unwrap()
    }

    /// An item as in `s: a • b`. Without a dot, it is the complete one.
    #[track_caller]
    fn item(&self, text: &str) -> Item {
        let (grammar, (head, body)) = (&self.facts.grammar, text.split_once(':').unwrap());
        let symbols = || body.split_whitespace().filter(|&word| word != "•");
        let is_it = |&it: &Production| {
            grammar.name(grammar.lhs(it)) == head
                && grammar.rhs(it).iter().map(|&symbol| grammar.name(symbol)).eq(symbols())
        };
        let dot = body.split_whitespace().take_while(|&word| word != "•").count();
        grammar.item(grammar.productions().find(is_it).expect(text), dot)
    }

    #[track_caller]
    fn production(&self, text: &str) -> Production {
        self.facts.grammar.production_of(self.item(text))
    }

    fn table(&self) -> &LrTable {
        self.facts.lr_table(Method::Lalr, &Budget::unlimited()).unwrap()
    }

    fn conflicts(&self) -> Vec<ConflictPair> {
        let groups = explain::groups(&self.facts, self.table(), &Budget::unlimited()).unwrap();
        groups.groups.iter().flat_map(|group| group.conflicts.iter().copied()).collect()
    }

    fn rewritten(&self, edit: impl FnOnce(&mut Editor<'_>, &Self) -> RewriteResult) -> RewriteResult<Rewritten> {
        let mut editor = Editor::new(&self.source, &self.origins, &self.facts);
        edit(&mut editor, self)?;
        editor.finish()
    }

    /// The new text, or else the error's.
    fn edited(&self, edit: impl FnOnce(&mut Editor<'_>, &Self) -> RewriteResult) -> Result<String, String> {
        self.rewritten(edit).map(|it| TextEdit::apply(&self.source.text, &it.edits)).map_err(|error| error.to_string())
    }
}

/// The text before and after.
fn sides(change: &str) -> [String; 2] {
    [0, 1].map(|side| {
        let pieces = change.split(['«', '»']).enumerate();
        pieces.map(|(at, piece)| if at % 2 == 0 { piece } else { piece.split('¦').nth(side).unwrap() }).collect()
    })
}

/// Repairs are made on the grammar that an LR generator sees. Gives the file as it is afterwards.
#[track_caller]
fn assert_repair(path: &str, change: &str, repair: impl FnOnce(&mut Editor<'_>, &File) -> RewriteResult) -> File {
    let [before, after] = sides(change);
    assert_eq!(File::new(path, &before, Family::Lr).edited(repair).as_ref(), Ok(&after));
    File::new(path, &after, Family::Lr)
}

/// The repair also takes the grammar from some conflicts to none.
#[track_caller]
fn assert_resolves(path: &str, change: &str, repair: impl FnOnce(&mut Editor<'_>, &File) -> RewriteResult) {
    assert_ne!(File::new(path, &sides(change)[0], Family::Lr).conflicts(), []);
    assert_eq!(assert_repair(path, change, repair).conflicts(), []);
}

#[track_caller]
fn assert_error(path: &str, text: &str, message: &str, repair: impl FnOnce(&mut Editor<'_>, &File) -> RewriteResult) {
    let error = File::new(path, text, Family::Lr).edited(repair).unwrap_err();
    assert!(error.contains(message), "{error}");
}
