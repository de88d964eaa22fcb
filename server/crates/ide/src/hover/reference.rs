//! Hover on `$3` or `$$` in an action.

use gramlens_grammar::source::{Alternative, ExprKind, NameId, Target};
use gramlens_grammar::{Source, Span};

use super::Card;
use crate::{Document, navigate};

const NO_SUCH_SYMBOL: &str = "nothing: the alternative has no such symbol";

/// Returns the reference at the cursor, if there is one.
pub(super) fn describe(document: &Document, offset: usize, card: &mut Card) -> Option<Span> {
    let (source, rule) = (&document.source, navigate::rule_at(document, offset)?);
    let alternative = rule.alternatives.iter().find(|alternative| alternative.span.touches(offset))?;
    let (reference, is_mid_rule) = alternative.actions().find_map(|(action, item)| {
        Some((action.references.iter().find(|reference| reference.span.touches(offset))?, item.is_some()))
    })?;
    card.line().code(source.slice(reference.span));
    card.text(if reference.is_location { " is the location of " } else { " is the value of " });
    let named = match reference.target {
        Target::Result if is_mid_rule => {
            card.text("this mid-rule action");
            None
        }
        Target::Result => {
            card.code(&source.name(rule.name).text).text(", the result of this alternative");
            Some(rule.name)
        }
        Target::Item(position) => item(source, alternative, position, card),
        Target::Unknown => {
            card.text(NO_SUCH_SYMBOL);
            None
        }
    };
    if let Some(value_type) = named.and_then(|name| source.name(name).value_type).filter(|_| !reference.is_location) {
        card.line().text("Type: ").code(source.slice(value_type));
    }
    Some(reference.span)
}

/// Says what stands at a position, which counts from 1, and returns its name.
fn item(source: &Source, alternative: &Alternative, position: i32, card: &mut Card) -> Option<NameId> {
    if position <= 0 {
        card.text("what lies under this alternative on the stack");
        return None;
    }
    let Some(item) = alternative.items.get(position as usize - 1) else {
        card.text(NO_SUCH_SYMBOL);
        return None;
    };
    match item.kind {
        ExprKind::MidRule { .. } => card.text("the mid-rule action"),
        _ => card.code(source.slice(item.span)),
    };
    card.text(&format!(", symbol {position} of this alternative"));
    item.as_name()
}
