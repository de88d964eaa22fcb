//! Names that are undefined or unused, and alternatives that are not needed where they stand.

use gramlens_grammar::source::{Mention, NameId, Role, TokenForm};
use gramlens_grammar::{Production, TextEdit};

use crate::model::{Alternative, Code};
use crate::print::declarations;
use crate::{Editor, RewriteResult};

/// Writes `meant` wherever `typo` stands.
pub fn correct(editor: &mut Editor<'_>, typo: NameId, meant: NameId) {
    let source = editor.source;
    let spelling = source.mentions.iter().find(|it| it.name == meant && !it.by_alias && it.role != Role::Code);
    let text = spelling.map_or(&*source.name(meant).text, |mention| source.slice(mention.span));
    let typos = source.mentions.iter().filter(|mention| mention.name == typo && source.is_local(mention.span));
    editor.edits.extend(typos.map(|mention| TextEdit::replace(mention.span, text)));
}

fn declaration(editor: &Editor<'_>, token: &str) -> Option<TextEdit> {
    let source = editor.source;
    let listed = source.directives.written.iter().rfind(|(keyword, _)| *keyword == "tokens");
    let declared = source.style.declarations.map(|style| declarations::of_symbol(source, &style.token.fill(token)));
    declared.or(listed.map(|(_, span)| TextEdit::insert(span.end as usize, format!(" {token}"))))
}

pub fn declare_token(editor: &mut Editor<'_>, name: NameId) {
    editor.edits.extend(declaration(editor, editor.text(name)));
}

/// A rule to be filled in, after the first that uses it. It is empty, or else a token that holds its place.
pub fn add_rule(editor: &mut Editor<'_>, name: NameId, is_empty: bool) -> RewriteResult {
    let user = editor
        .rules()
        .into_iter()
        .find(|&rule| editor.alternatives(rule).iter().any(|alternative| alternative.uses(name)));
    editor.definitions[name.index()].parent = Some(user.ok_or_else(|| editor.unfit(name, "is used in no rule"))?);
    let action = editor.source.style.required_action.map(Code::plain);
    let mut stub = Alternative { action, ..Alternative::default() };
    if !is_empty {
        stub.elements.push(placeholder(editor, name).into());
    }
    editor.set(name, vec![stub])
}

/// A new token that is named for a rule. It is declared, or else quoted as the file's literals are.
fn placeholder(editor: &mut Editor<'_>, rule: NameId) -> NameId {
    let source = editor.source;
    let word: String = editor.text(rule).chars().map(|c| if c.is_alphanumeric() { c } else { '_' }).collect();
    let mut token = editor.fresh_token(&word.to_uppercase());
    let is_literal = |mention: &&Mention| source.name(mention.name).form == TokenForm::Literal;
    let quote = source.mentions.iter().find(is_literal).and_then(|literal| source.slice(literal.span).chars().next());
    if let Some(declaration) = declaration(editor, &token) {
        editor.edits.push(declaration);
    } else if let Some(quote @ ('"' | '\'')) = quote {
        token = format!("{quote}{token}{quote}");
    }
    editor.define_token(&token)
}

pub fn remove_token(editor: &mut Editor<'_>, token: NameId) {
    editor.edits.extend(declarations::without(editor.source, |name| name == token));
}

pub fn remove_alternative(editor: &mut Editor<'_>, production: Production) -> RewriteResult {
    let (rule, index) = editor.written_alternative(production)?;
    editor.replace_alternative(rule, index, Vec::new())
}

/// Moves the alternative to the end of another rule.
pub fn move_alternative(editor: &mut Editor<'_>, production: Production, to: NameId) -> RewriteResult {
    let (rule, index) = editor.written_alternative(production)?;
    let moved = Alternative { origin: None, ..editor.alternatives(rule)[index].clone() };
    let alternatives = editor.alternatives(to).iter().cloned().chain([moved]).collect();
    editor.set(to, alternatives)?;
    editor.replace_alternative(rule, index, Vec::new())
}
