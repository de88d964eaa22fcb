//! Where rules begin.

use super::numbers::label_length;
use super::{Arranger, Head, LONGEST_NAME};
use crate::textbook::signs;
use crate::textbook::token::{self, Kind};

impl Arranger<'_, '_> {
    pub(super) fn heads(&self) -> Vec<Head> {
        let may_begin =
            |&at: &usize| self.tokens[at].begins_line() || self.options.free_form && self.follows_terminator(at);
        let candidates: Vec<Head> =
            (0..self.tokens.len()).filter(may_begin).filter_map(|at| self.head_at(at)).collect();
        let has_sure_arrow = candidates.iter().any(|head| head.arrow.is_sure && self.opens_line(head));
        let count = |spelling| candidates.iter().filter(|head| head.arrow.spelling == spelling).count();
        let usual = signs::UNSURE_ARROWS.into_iter().rev().max_by_key(|&spelling| count(spelling));

        let mut heads: Vec<Head> = Vec::with_capacity(candidates.len());
        for head in candidates {
            let has_right_arrow = match heads.last() {
                _ if has_sure_arrow => head.arrow.is_sure,
                _ if Some(head.arrow.spelling) == usual => true,
                Some(_) => self.follows_terminator(head.start),
                None => head.arrow.spelling == "=" && self.options.free_form,
            };
            if has_right_arrow && heads.last().is_none_or(|previous| self.can_follow(previous, &head)) {
                heads.push(head);
            }
        }
        heads
    }

    fn can_follow(&self, previous: &Head, head: &Head) -> bool {
        // An indented name before a bare arrow is the end of the alternative above.
        let belongs_above = self.tokens[head.name.end].begins_line()
            && self.tokens[head.name.start].column > self.tokens[previous.name.start].column
            && !self.follows_terminator(head.start);
        head.start >= previous.body && !belongs_above && (self.opens_line(head) || head.arrow == previous.arrow)
    }

    fn opens_line(&self, head: &Head) -> bool {
        self.tokens[head.start].begins_line()
    }

    fn follows_terminator(&self, at: usize) -> bool {
        at > 0 && self.tokens[at - 1].is_any(";.")
    }

    /// `R5: E → T` also reads as a rule for `R5` with the arrow `:`, so a sure arrow decides.
    fn head_at(&self, start: usize) -> Option<Head> {
        let labelled = label_length(&self.tokens[start..]).and_then(|label| self.head_named_at(start, start + label));
        let plain = self.head_named_at(start, start);
        match (labelled, plain) {
            (Some(labelled), Some(plain)) => {
                Some(if labelled.arrow.is_sure && !plain.arrow.is_sure { labelled } else { plain })
            }
            (labelled, plain) => labelled.or(plain),
        }
    }

    fn head_named_at(&self, start: usize, name: usize) -> Option<Head> {
        let first = self.tokens.get(name).filter(|token| token.is_name() && self.arrow_at(name).is_none())?;
        if first.kind == Kind::Word && first.text.starts_with(char::is_numeric) || name > start && first.begins_line() {
            return None;
        }
        let mut end = name;
        for words in 0..LONGEST_NAME {
            end += if first.kind == Kind::Word { token::hyphenated_length(&self.tokens[end..]) } else { 1 };
            if let Some((arrow, body)) = self.arrow_at(end) {
                let is_plausible = words == 0 || arrow.spelling == "=" && self.is_terminated_soon(body);
                return is_plausible.then_some(Head { start, name: name..end, arrow, body });
            }
            let next = self.tokens.get(end)?;
            if !self.options.free_form || first.kind != Kind::Word || next.kind != Kind::Word || next.begins_line() {
                break;
            }
        }
        None
    }

    /// Tells ISO's `digit excluding zero = "1" | "2";` from prose with an equals sign.
    fn is_terminated_soon(&self, body: usize) -> bool {
        let ahead = self.tokens[body..].iter().take(12);
        ahead.clone().any(|token| token.is_any(";,") || matches!(token.kind, Kind::Quoted | Kind::Bar))
            || ahead.take(LONGEST_NAME).any(|token| token.is_any(".?") || token.kind == Kind::Class)
    }
}
