//! Rename, which proves itself by reading the edited text again.

use std::sync::Arc;

use gramlens_analysis::Budget;
use gramlens_grammar::source::{Mention, NameId, NameKind, Role, Target, TokenForm};
use gramlens_grammar::{Family, Severity, Source, Span};

use super::{cursor, locate};
use crate::{Document, TextEdit, run};

/// The name under the cursor and its span without brackets, or why nothing there can be renamed.
pub fn renamed_at(document: &Document, offset: usize) -> Result<(NameId, Span), String> {
    let source = &document.source;
    let mention = source.mention_at(offset).ok_or("there is no rule or token here to rename")?;
    let (name, written) = (source.name(mention.name), source.slice(mention.span));
    let is_declared = source.mentions.iter().any(|other| other.name == mention.name && other.role == Role::Declaration);
    match cursor::form(name) {
        _ if mention.by_alias => Err(format!("`{written}` is an alias; rename the token at its name, `{}`", name.text)),
        TokenForm::Literal | TokenForm::Class => Err(format!("`{written}` stands for its own text, and has no name")),
        TokenForm::End | TokenForm::Error if !is_declared => Err(format!("`{written}` is built in")),
        _ if is_library_rule(source, mention.name) => Err(format!("`{written}` belongs to the standard library")),
        _ => Ok((mention.name, bare_span(source, mention))),
    }
}

/// The edits, also those in imported files, or why the new name is refused.
pub fn rename(document: &Document, name: NameId, new: &str) -> Result<Vec<TextEdit>, String> {
    let source = &document.source;
    let new = without_brackets(new.trim());
    if new.is_empty() {
        return Err("the new name is empty".to_owned());
    }
    refuse_taken(source, name, new)?;
    let mentions = written_mentions(source).filter(|mention| mention.name == name && !mention.by_alias);
    let mut edits: Vec<TextEdit> = mentions.map(|mention| respell(source, mention, new)).collect();
    edits.extend(in_samples(source, name).into_iter().map(|span| TextEdit::replace(span, new)));
    edits.sort_by_key(|edit| edit.span);
    edits.dedup();

    let edited = read_again(document, &edits);
    match difference(document, &edited, name, new) {
        Some(difference) => Err(format!("`{new}` would read differently here: {difference}")),
        None => Ok(edits),
    }
}

fn is_library_rule(source: &Source, name: NameId) -> bool {
    source.rules_of(name).any(|rule| cursor::is_in_library(source, rule.head))
}

fn written_mentions(source: &Source) -> impl Iterator<Item = &Mention> {
    source.mentions.iter().filter(|mention| !cursor::is_in_library(source, mention.span))
}

fn without_brackets(text: &str) -> &str {
    let inside = |(open, close)| text.strip_prefix(open)?.strip_suffix(close);
    [('<', '>'), ('⟨', '⟩')].into_iter().find_map(inside).unwrap_or(text)
}

/// The name within whatever is written around it: angle brackets, quotes, `\text{…}`.
fn bare_span(source: &Source, mention: &Mention) -> Span {
    let (written, name) = (source.slice(mention.span), &*source.name(mention.name).text);
    let bare = if written.contains(name) { name } else { without_brackets(written) };
    let start = mention.span.start as usize + written.rfind(bare).unwrap_or(0);
    Span::new(start, start + bare.len())
}

fn respell(source: &Source, mention: &Mention, new: &str) -> TextEdit {
    let span = bare_span(source, mention);
    // In code, `$a-b` would be a subtraction.
    let needs_brackets = mention.role == Role::Code
        && !new.chars().all(|c| c.is_alphanumeric() || c == '_')
        && !source.text.get(..span.start as usize).is_some_and(|before| before.ends_with('['));
    TextEdit::replace(span, if needs_brackets { format!("[{new}]") } else { new.to_owned() })
}

/// A parameter may share its name with what its rule does not use; reading again tells.
fn refuse_taken(source: &Source, name: NameId, new: &str) -> Result<(), String> {
    let is_parameter = |id| source.name(id).kind == NameKind::Parameter;
    let is_same = |text: &str| text == new || source.conventions.ignores_case && text.eq_ignore_ascii_case(new);
    let mut others = source.name_ids().filter(|&other| other != name && !is_parameter(other) && !is_parameter(name));
    let Some(other) = others.find(|&other| is_same(&source.name(other).text)) else { return Ok(()) };
    let reason = match source.name(other).kind {
        _ if is_library_rule(source, other) => "it is the name of a rule of the standard library",
        NameKind::Nonterminal => "it is the name of a rule",
        NameKind::Terminal => "it is the name of a token",
        _ => "the grammar already uses it",
    };
    Err(format!("`{new}` is taken: {reason}"))
}

/// Where `accept` and `reject` directives name it. In compact notation a letter is a token of its own.
fn in_samples(source: &Source, id: NameId) -> Vec<Span> {
    let name = source.name(id);
    let is_letter = source.style.compact && name.text.chars().count() == 1;
    let samples = source.directives.samples.iter().filter(|_| name.kind == NameKind::Terminal);
    let in_sample = |input: Span| {
        let text = source.slice(input);
        let found: Vec<Span> = match is_letter {
            true => text.match_indices(&*name.text).map(|(at, letter)| Span::new(at, at + letter.len())).collect(),
            false => locate::occurrences(text, &name.text).collect(),
        };
        found.into_iter().map(move |span| Span { start: input.start + span.start, end: input.start + span.end })
    };
    samples.flat_map(|sample| in_sample(sample.input)).collect()
}

fn read_again(document: &Document, edits: &[TextEdit]) -> Document {
    let source = &document.source;
    let edited = |text: &str, base: u32| -> Arc<str> {
        let within = edits.iter().filter(|edit| source.locate(edit.span).0.map_or(0, |import| import.base) == base);
        let local: Vec<_> = within.map(|edit| TextEdit::replace(source.locate(edit.span).1, &edit.text)).collect();
        TextEdit::apply(text, &local).into()
    };
    let loader = |file: &str| {
        let import = source.imports.iter().find(|import| import.file.as_deref() == Some(file))?;
        Some(edited(import.text.as_ref()?, import.base))
    };
    Document::new(&document.path, edited(&source.text, 0), document.options.clone(), &loader)
}

/// How the edited file differs from the old one, other than in that name.
fn difference(old: &Document, edited: &Document, name: NameId, new: &str) -> Option<String> {
    let errors = |document: &Document| -> Vec<String> {
        let errors = document.source.problems.iter().filter(|problem| problem.severity == Severity::Error);
        errors.map(|error| error.message.lines().next().unwrap_or_default().to_owned()).collect()
    };
    let (old_errors, new_errors) = (errors(old), errors(edited));
    if new_errors.len() > old_errors.len() {
        return new_errors.iter().find(|error| !old_errors.contains(error)).or(new_errors.last()).cloned();
    }
    if !names_correspond(&old.source, &edited.source, name, new) {
        return Some("it would not be read as one name of the same kind".to_owned());
    }
    // The size of the lowered grammar tells whether a library's rules still mean the same.
    let reading = |document: &Document| {
        (document.source.dialect, shape(&document.source), document.view(Family::Ll).grammar().item_count())
    };
    if reading(old) != reading(edited) {
        return Some("it would change how the rules are read".to_owned());
    }
    let failed_samples = |document| run::failed_samples(document, &Budget::unlimited()).map(|failed| failed.len());
    (failed_samples(old) != failed_samples(edited)).then(|| "it would change what a sample means".to_owned())
}

/// Whether the mentions pair off, and two that shared a name still do, and no others.
fn names_correspond(old: &Source, edited: &Source, name: NameId, new: &str) -> bool {
    let (mut forth, mut back) = (vec![None; old.names.len()], vec![None; edited.names.len()]);
    let mut corresponds = |(was, is): (&Mention, &Mention)| {
        let (before, after) = (old.name(was.name), edited.name(is.name));
        let expected = if was.name == name { new } else { &before.text };
        // A token is shown in quotes for as long as a rule has its name.
        expected.trim_matches('"') == after.text.trim_matches('"')
            && (before.kind, before.form, was.role) == (after.kind, after.form, is.role)
            && *forth[was.name.index()].get_or_insert(is.name) == is.name
            && *back[is.name.index()].get_or_insert(was.name) == was.name
    };
    written_mentions(old).count() == written_mentions(edited).count()
        && written_mentions(old).zip(written_mentions(edited)).all(&mut corresponds)
}

/// For each alternative, its length and what its actions refer to.
fn shape(source: &Source) -> Vec<(usize, Vec<Target>)> {
    let alternatives =
        source.rules.iter().filter(|rule| !cursor::is_in_library(source, rule.head)).flat_map(cursor::alternatives);
    let shapes = alternatives.map(|alternative| {
        let references = alternative.actions().flat_map(|(action, _)| &action.references);
        (alternative.items.len(), references.map(|one| one.target).collect())
    });
    shapes.collect()
}

#[cfg(test)]
mod tests {
    use super::super::fixture;
    use crate::TextEdit;

    /// `expected` is the new text, or `refused: ` and the start of the reason.
    #[track_caller]
    fn check(fixture: &str, new: &str, expected: &str) {
        let (document, cursor) = fixture::parse(fixture);
        match super::renamed_at(&document, cursor).and_then(|(name, _)| super::rename(&document, name, new)) {
            Ok(edits) => assert_eq!(TextEdit::apply(document.text(), &edits), expected),
            Err(reason) => assert!(format!("refused: {reason}").starts_with(expected), "refused: {reason}"),
        }
    }

    #[test]
    fn changes_declarations_marks_and_references_but_no_other_code() {
        check(
            "a.y\n%token $0A \"a\"\n%left A\n%%\ns: A \"a\" %prec A { f(A, $A, \"$A\"); } /* A */;",
            "B",
            "%token B \"a\"\n%left B\n%%\ns: B \"a\" %prec B { f(A, $B, \"$A\"); } /* A */;",
        );
        check("a.y\n%start s\n%%\ns$0: 'a' { $s = @[s]; };", "a-b", "%start a-b\n%%\na-b: 'a' { $[a-b] = @[a-b]; };");
    }

    #[test]
    fn changes_directives_and_samples() {
        check("a.bnf\n# gramlens: start S\n$0S -> a S | b", "List", "# gramlens: start List\nList -> a List | b");
        check(
            "a.bnf\n# gramlens: tokens id + ids\n# gramlens: accept id+ids\nS -> $0id + ids",
            "name",
            "# gramlens: tokens name + ids\n# gramlens: accept name+ids\nS -> name + ids",
        );
        check("a.bnf\n# gramlens: accept aab\nS -> $0aS | b", "c", "# gramlens: accept ccb\nS -> cS | b");
    }

    #[test]
    fn keeps_each_dialects_spelling() {
        check("a.bnf\n<s> ::= <$0t> t\n<t> ::= x", "<a list>", "<s> ::= <a list> t\n<a list> ::= x");
        check("a.bnf\nE -> T E’\n$0E' -> + T", "Rest", "E -> T Rest\nRest -> + T");
        check("a.abnf\ns = Item\n$0item = \"x\"\n", "ITEM", "s = ITEM\nITEM = \"x\"\n");
        check("a.g4\ngrammar a; s: $0t { $t.text }; t: 'x';", "u", "grammar a; s: u { $u.text }; u: 'x';");
        check("a.lemon\n%type t {int}\ns ::= $0t(t).\nt ::= A.", "u", "%type u {int}\ns ::= u(t).\nu ::= A.");
        check("a.cup\nterminal A; non terminal s;\n$0s ::= A;", "t", "terminal A; non terminal t;\nt ::= A;");
        check("a.mly\n%%\nf($0X): X {}\ng(X, Y): X Y {}", "Y", "%%\nf(Y): Y {}\ng(X, Y): X Y {}");
    }

    #[test]
    fn a_rule_may_hide_one_of_the_library_but_not_take_its_uses() {
        check("a.mly\n%token A\n%%\ns: $0option {}\noption: A {}", "o", "%token A\n%%\ns: o {}\no: A {}");
        check("a.mly\n%token A\n%%\ns: $0o A? {}\no: A {}", "option", "refused: `option`");
    }

    #[test]
    fn refuses_a_name_that_is_taken() {
        check("a.bnf\n$0S -> T a\nT -> b", "T", "refused: `T` is taken: it is the name of a rule");
        check("a.bnf\n$0S -> T a\nT -> b", "a", "refused: `a` is taken: it is the name of a token");
        check("a.abnf\n$0s = t\nt = \"x\"\n", "T", "refused: `T` is taken");
    }

    #[test]
    fn refuses_a_name_that_would_read_differently() {
        for new in ["two words", "a|b", "ε", "->", "x\nT -> y"] {
            check("a.bnf\nS -> a $0T\nT -> b | ε", new, "refused: `");
        }
        check("a.bnf\nS -> a$0Sb | c", "List", "refused: `List` would read differently");
        check("a.y\n%%\ns: $0t; t: ;", "error", "refused: `error`");
        check("a.y\n%%\ns: $0t u[x] { $t; $x; }; t: ; u: ;", "x", "refused: `x` would read differently");
        check("a.g4\ngrammar a; s: $0t; t: 'x';", "T", "refused: `T` would read differently");
        check("a.lemon\ns ::= $0t.\nt ::= A.", "T", "refused: `T` would read differently");
        check("a.mly\n%token A\n%%\nf($0X): X A {}", "A", "refused: `A` would read differently");
    }

    #[test]
    fn refuses_what_has_no_name_of_its_own() {
        check("a.y\n%%\ns: $0'+';", "PLUS", "refused: `'+'` stands for its own text");
        check("a.abnf\ns = $0%x41\n", "a", "refused: `%x41` stands for its own text");
        check("a.y\n%%\ns: $0error;", "oops", "refused: `error` is built in");
        check("a.abnf\ns = $0DIGIT\n", "d", "refused: `DIGIT` belongs to the standard library");
        check("a.y\n%%\ns: { $0x };", "y", "refused: there is no rule or token here");
        check("a.bnf\n$0S -> a", " ", "refused: the new name is empty");
    }
}
