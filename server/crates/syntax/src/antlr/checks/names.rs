//! Words that cannot be names.

use super::{Errors, Whole};
use crate::antlr::lexer::Token;
use crate::text::cited;

/// The constants that every generated lexer has.
pub const CONSTANTS: [&str; 8] =
    ["DEFAULT_MODE", "DEFAULT_TOKEN_CHANNEL", "EOF", "HIDDEN", "MAX_CHAR_VALUE", "MIN_CHAR_VALUE", "MORE", "SKIP"];

pub fn reserved(name: &Token<'_>, what: &str) -> String {
    format!("`{}` is a constant of ANTLR's lexers, so it cannot name {what}", name.text)
}

pub fn check(whole: &Whole<'_, '_>, errors: &mut Errors) {
    for rule in &whole.rules {
        spelling(&rule.head.name, "a rule", errors);
        if CONSTANTS.contains(&rule.name()) {
            errors.add(159, rule.head.name.span, reserved(&rule.head.name, "a rule"));
        }
        rule.alternatives.iter().filter_map(|it| it.label).for_each(|label| spelling(&label, "a label", errors));
        rule.walk(&mut |element| element.label.iter().for_each(|label| spelling(&label.name, "a label", errors)));
    }
    for part in &whole.parts {
        part.header.iter().for_each(|(_, name)| spelling(name, "a grammar", errors));
        part.modes.iter().for_each(|name| spelling(name, "a mode", errors));
        part.actions.iter().for_each(|action| spelling(&action.name, "an action", errors));
        part.channel_lists.iter().flat_map(|list| &list.names).for_each(|name| spelling(name, "a channel", errors));
        for name in part.token_lists.iter().flat_map(|list| &list.names).filter(|name| !name.names_token()) {
            errors.add(
                60,
                name.span,
                format!("{} cannot name a token, since it does not begin with a capital", cited(name.text)),
            );
        }
    }
}

fn spelling(name: &Token<'_>, what: &str, errors: &mut Errors) {
    if !name.is_name() {
        let reason = match name.text.starts_with(char::is_alphabetic) {
            true => "is a keyword of ANTLR",
            false => "does not begin with a letter",
        };
        errors.add(50, name.span, format!("{} {reason}, so it cannot name {what}", cited(name.text)));
    }
}
