//! `%grmtools{yacckind: Grmtools}`, the settings at the top of a file.

use gramlens_grammar::Span;
use gramlens_grammar::source::DeclarationKind;
use rustc_hash::FxHashSet;

use super::Reader;
use crate::generators::cursor::WORD;
use crate::generators::parser::{Kind, inside};
use crate::text::span_of;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum YaccKind {
    /// Each rule has a type, and each alternative an action.
    Grmtools,
    /// `Original(UserAction)`: one `%actiontype` for all rules.
    UserAction,
    /// The other kinds of `Original`, which ignore actions, or any of them where no header says which.
    Original,
    Eco,
}

/// In lower case and without their namespaces, as grmtools compares them.
const KINDS: [(&str, YaccKind); 5] = [
    ("grmtools", YaccKind::Grmtools),
    ("original(useraction)", YaccKind::UserAction),
    ("original(genericparsetree)", YaccKind::Original),
    ("original(noaction)", YaccKind::Original),
    ("eco", YaccKind::Eco),
];

impl Reader<'_> {
    pub(super) fn header(&mut self) {
        let keyword = self.token.span;
        if !self.eat_text("%grmtools") {
            return;
        }
        if !self.out.text[..keyword.start as usize].trim().is_empty() {
            self.out.reject(keyword, "`%grmtools` must be the first thing in the file, even before comments");
        }
        let Some(block) = self.expect(Kind::Code, "settings in braces") else { return };
        self.out.declare(DeclarationKind::Other, self.since(keyword));
        let (mut depth, mut in_string) = (0, false);
        let ends_entry = |character| {
            in_string ^= character == '"';
            depth += i32::from(character == '[' && !in_string) - i32::from(character == ']' && !in_string);
            character == ',' && depth == 0 && !in_string
        };
        let mut keys = FxHashSet::default();
        for entry in self.out.slice(inside(block.span)).split(ends_entry).map(str::trim).filter(|it| !it.is_empty()) {
            let (key, value) = entry.split_once(':').map_or((entry, ""), |(key, value)| (key.trim(), value.trim()));
            let span = span_of(entry, self.out.text);
            if !key.trim_start_matches('!').bytes().all(|byte| WORD.has(byte)) {
                self.out.syntax_error(
                    span,
                    "expected a setting such as `yacckind: Grmtools`\nnote: commas stand between settings",
                );
            } else if keys.insert(key.to_lowercase()) {
                self.setting(key, value, span);
            } else {
                self.out.reject(span, format!("`{key}` is already set"));
            }
        }
    }

    fn setting(&mut self, key: &str, written: &str, span: Span) {
        let mut value: String = written.to_lowercase().split_whitespace().collect();
        for namespace in ["yacckind::", "yaccoriginalactionkind::", "recoverykind::"] {
            value = value.replace(namespace, "");
        }
        let message = match &*key.to_lowercase() {
            "yacckind" => {
                self.state.kind = KINDS.iter().find(|(name, _)| *name == value).map(|&(_, kind)| kind);
                self.state.kind.is_none().then_some(
                    "`yacckind` must be `Grmtools`, `Eco`, or `Original` with `(UserAction)`, `(GenericParseTree)` or `(NoAction)`".to_owned(),
                )
            }
            "recoverer" => (!matches!(&*value, "cpctplus" | "none"))
                .then_some("`recoverer` must be `CPCTPlus` or `None`".to_owned()),
            "test_files" | "serialisation_format" => None,
            _ => Some(format!(
                "grmtools has no setting `{key}`\nnote: it has `yacckind`, `recoverer`, `test_files` and `serialisation_format`"
            )),
        };
        message.into_iter().for_each(|message| self.out.reject(span, message));
    }
}
