//! Rename, which proves itself by reading the edited text again.

mod check;
#[cfg(test)]
mod tests;

use gramlens_analysis::Budget;
use gramlens_analysis::effort::SAMPLES;
use gramlens_grammar::source::{Mention, NameId, NameKind, Role, Sample, TokenForm};
use gramlens_grammar::{Family, Source, Span};
use gramlens_lexer::Origin;

use super::cursor;
use super::locate;
use crate::{Document, TextEdit};

/// The name under the cursor and its span without brackets, or why nothing there can be renamed.
pub fn renamed_at(document: &Document, offset: usize) -> Result<(NameId, Span), String> {
    let source = &document.source;
    source.check_editable()?;
    let mention = source.mention_at(offset).ok_or("there is no rule or token here to rename")?;
    let (name, written) = (source.name(mention.name), source.slice(mention.span));
    let is_declared = source.mentions.iter().any(|other| other.name == mention.name && other.role == Role::Declaration);
    match cursor::form(name) {
        _ if mention.by_alias => Err(format!("`{written}` is an alias; rename the token at its name, `{}`", name.text)),
        TokenForm::Literal | TokenForm::Class => Err(format!("`{written}` stands for its own text, and has no name")),
        TokenForm::End | TokenForm::Error if !is_declared => Err(format!("`{written}` is built in")),
        _ if document.is_library_rule(mention.name) => Err(format!("`{written}` belongs to the standard library")),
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
    check_unused(document, name, new)?;
    let mentions = written_mentions(source).filter(|mention| mention.name == name && !mention.by_alias);
    let mut edits: Vec<TextEdit> = mentions.map(|mention| respell(source, mention, new)).collect();
    edits.extend(in_samples(document, name).into_iter().map(|span| TextEdit::replace(span, new)));
    edits.sort_by_key(|edit| edit.span);
    edits.dedup();

    let mut files = edits.iter().filter_map(|edit| source.locate(edit.span).0?.file.as_deref());
    if let Some(file) = files.find(|file| file.contains("node_modules/")) {
        return Err(format!(
            "`{}` also stands in {file}, which belongs to an installed package",
            source.name(name).text
        ));
    }
    check::objection(document, &edits, name, new).map_or(Ok(edits), Err)
}

/// Those in the file and in the files that it imports.
fn written_mentions(source: &Source) -> impl Iterator<Item = &Mention> {
    source.mentions.iter().chain(source.lexer_mentions()).filter(|mention| !cursor::is_in_library(source, mention.span))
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
        && !new.chars().all(gramlens_lexer::is_word_part)
        && !source.text.get(..span.start as usize).is_some_and(|before| before.ends_with('['));
    TextEdit::replace(span, if needs_brackets { format!("[{new}]") } else { new.to_owned() })
}

/// A parameter may share its name with what its rule does not use; reading again tells.
fn check_unused(document: &Document, name: NameId, new: &str) -> Result<(), String> {
    let source = &document.source;
    let is_parameter = |id| source.name(id).kind == NameKind::Parameter;
    let is_same = |text: &str| text == new || source.conventions.ignores_case && text.eq_ignore_ascii_case(new);
    let mut others = source.name_ids().filter(|&other| other != name && !is_parameter(other) && !is_parameter(name));
    let Some(other) = others.find(|&other| is_same(&source.name(other).text)) else { return Ok(()) };
    let reason = match source.name(other).kind {
        _ if document.is_library_rule(other) => "it is the name of a rule of the standard library",
        NameKind::Nonterminal => "it is the name of a rule",
        NameKind::Terminal => "it is the name of a token",
        _ => "the grammar already uses it",
    };
    Err(format!("`{new}` is taken: {reason}"))
}

/// Where `accept` and `reject` directives name it. In compact notation a letter is a token of its own.
fn in_samples(document: &Document, id: NameId) -> Vec<Span> {
    let (source, name) = (&document.source, document.source.name(id));
    let is_letter = source.style.compact && name.text.chars().count() == 1;
    let (reader, budget) = (document.reader(Family::Lr, None), Budget::unlimited().share(SAMPLES.most as u64));
    // A word of source text is no name, unless the token's text is only guessed from that name.
    let is_guessed = document.scanner().is_none_or(|scanner| matches!(scanner.origin(id), Origin::Guessed(_)));
    let has_names = |it: &Sample| {
        is_guessed
            || reader.read(source.slice(it.input), 0, !it.accept, &budget).is_ok_and(|typed| typed.lexed.is_none())
    };
    let samples = source
        .directives
        .samples
        .iter()
        .filter(|it| name.kind == NameKind::Terminal && source.is_local(it.input) && has_names(it));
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
