//! The edits of the text that bring back a precedence or a method as the old version declared it.

use gramlens_grammar::source::{DeclarationKind, ExprKind, NameId, Role, WrittenCall};
use gramlens_grammar::{Source, Span, TextEdit};
use gramlens_ide::Document;

use super::difference::calls_around;
use super::edits::{At, Edit, Versions};
use super::place::{Places, declaration, level_of};
use crate::candidate::Candidate;

fn without_space(text: &str) -> String {
    text.split_whitespace().collect()
}

/// The whole lines that the span is in, without the last line end.
fn lines_around(document: &Document, span: Span) -> Span {
    let line = |offset: u32| document.lines().range(document.text(), document.position(offset).line);
    Span::new(line(span.start).start, line(span.end).end.max(span.end as usize))
}

fn names_in(source: &Source, span: Span) -> impl Iterator<Item = (NameId, Span)> {
    let from = source.mentions.partition_point(|it| it.span.start < span.start);
    source.mentions[from..].iter().take_while(move |it| span.contains(it.span)).map(|it| (it.name, it.span))
}

impl Places<'_> {
    pub fn restoration<'e>(&self, edits: impl Iterator<Item = &'e Edit> + Clone) -> Option<Candidate> {
        let mut restoring: Vec<TextEdit> = edits.clone().filter_map(|edit| self.restoring(edit)).flatten().collect();
        restoring.sort_by_key(|edit| edit.span);
        restoring.dedup_by(|later, kept| later == kept || later.span.start < kept.span.end);
        let subject = if edits.clone().all(|edit| *edit == Edit::Conventions) { "method" } else { "precedence" };
        (!restoring.is_empty()).then(|| Candidate::of_edits(format!("Restore the old {subject}"), restoring))
    }

    /// `None` for an edit of the language, which only its author can take back.
    fn restoring(&self, edit: &Edit) -> Option<Vec<TextEdit>> {
        let Versions { old, new, names, .. } = self.versions;
        match *edit {
            Edit::Alternative { old: Some(was), new: Some(is), .. } if new.source.style.calls.is_some() => {
                let (was, is) = (was.of(&old.source), is.of(&new.source));
                let [removed, added] = self.versions.difference([was, is]);
                let (lost, mut whole) = (calls_around(&removed).first()?.written?, added.first()?.span);
                // Several items are all that some call of `seq` holds.
                if added.len() > 1 {
                    let items = whole.join(added.last()?.span);
                    whole = is.span;
                    is.walk(&mut |it| {
                        let ExprKind::Group(members) = &it.kind else { return };
                        whole = members.iter().map(|it| it.span).find(|it| it.contains(items)).unwrap_or(whole);
                    });
                }
                let present = calls_around(&added).first().and_then(|call| call.written);
                let present = present.unwrap_or(WrittenCall { whole, body: whole, ..lost });
                let is_local = old.source.is_local(lost.whole) && new.source.is_local(present.whole);
                let restored = present.around_body().into_iter().zip(lost.around_body());
                (is_local && self.versions.differ_only_in_calls([&removed, &added]))
                    .then(|| restored.map(|(is, was)| TextEdit::replace(is, self.old_text(was))).collect())
            }
            Edit::Alternative { old: Some(was), new: Some(is), .. }
                if self.versions.old_form(was).items == self.versions.new_form(is).items =>
            {
                // A token that only the mark used may have gone with it.
                let token =
                    was.of(&old.source).precedence_mark.map(|it| it.token).filter(|&it| names.later(it).is_none());
                let level = token.and_then(|token| self.restore_level(token, &[names.of_old(token)]));
                Some(level.into_iter().flatten().chain([self.restore_mark(was, is)?]).collect())
            }
            Edit::Precedence { ref tokens, old: Some(_), .. } => {
                self.restore_level(names.earlier[tokens[0].index()]?, tokens)
            }
            Edit::Conventions => {
                let was = declaration(&old.source, DeclarationKind::Method)?;
                Some(vec![match declaration(&new.source, DeclarationKind::Method) {
                    Some(is) => TextEdit::replace(is, self.old_text(was)),
                    None => self.put_back(was),
                }])
            }
            _ => None,
        }
    }

    /// With today's names and line ends.
    fn old_text(&self, span: Span) -> String {
        let Versions { old, new, names, .. } = self.versions;
        let renames = names_in(&old.source, span).filter_map(|(_, at)| {
            let within = Span { start: at.start - span.start, end: at.end - span.start };
            Some(TextEdit::replace(within, names.renamed.get(old.source.slice(at))?))
        });
        let text = TextEdit::apply(old.source.slice(span), &Vec::from_iter(renames));
        text.replace(old.source.style.newline, new.source.style.newline)
    }

    /// Inserts an old declaration where it stood, with its comment.
    fn put_back(&self, declaration: Span) -> TextEdit {
        let Versions { old, new, .. } = self.versions;
        let lines = lines_around(old, declaration);
        let is_alone =
            old.source.declarations.iter().all(|it| it.span == declaration || !lines.touches(it.span.start as usize));
        let (line, _) = self.lines().later(old.position(declaration.start).line);
        let text = self.old_text(if is_alone { lines } else { declaration }) + new.source.style.newline;
        TextEdit::insert(new.lines().range(new.text(), line).start, text)
    }

    fn restore_mark(&self, was: At, is: At) -> Option<TextEdit> {
        let Versions { old, new, .. } = self.versions;
        let (was, is) = (was.of(&old.source), is.of(&new.source));
        let mark = was.precedence_mark.and_then(|mark| mark.span).filter(|&span| old.source.is_local(span));
        if let Some(present) = is.precedence_mark {
            return Some(TextEdit::replace(present.span?, mark.map(|it| self.old_text(it)).unwrap_or_default()));
        }
        let (mark, is) = mark.zip(Some(is).filter(|it| new.source.is_local(it.span)))?;
        let (before, (line, is_replaced)) =
            (lines_around(old, mark), self.lines().later(old.position(mark.start).line));
        let after = new.lines().range(new.text(), line);
        let rest = [Span { end: mark.start, ..before }, Span { start: mark.end, ..before }].map(|it| self.old_text(it));
        let is_there = after.start <= is.span.end as usize && is.span.start as usize <= after.end;
        if is_replaced && is_there && without_space(&rest.concat()) == without_space(&new.text()[after.clone()]) {
            return Some(TextEdit::replace(Span::new(after.start, after.end), self.old_text(before)));
        }
        let precedes_action = was.action.as_ref().is_none_or(|action| mark.end <= action.span.start);
        Some(match is.action.as_ref().filter(|_| precedes_action) {
            Some(action) => TextEdit::insert(action.span.start as usize, self.old_text(mark) + " "),
            None => TextEdit::insert(is.span.end as usize, format!(" {}", self.old_text(mark))),
        })
    }

    /// `earlier` is the old name of one of the tokens.
    fn restore_level(&self, earlier: NameId, tokens: &[NameId]) -> Option<Vec<TextEdit>> {
        let Versions { old, new, names, levels, .. } = self.versions;
        let (was, level) = (level_of(&old.source, earlier)?.1.span, levels.of_old(old.source.name(earlier))?.level);
        let members: Vec<NameId> = names_in(&old.source, was).map(|(name, _)| names.of_old(name)).collect();
        let has_only = |span: Span, names: &[NameId]| names_in(&new.source, span).all(|(it, _)| names.contains(&it));
        let is_at_level = |name: NameId| levels.of_new(new.source.name(name)).is_some_and(|it| it.level == level);
        let kept = new.source.mentions.iter().find(|it| it.role == Role::Precedence && is_at_level(it.name));
        let kept = kept.and_then(|it| level_of(&new.source, it.name)).map(|(_, declaration)| declaration.span);
        let arguments = |text: &str| without_space(text.trim_start_matches(|c: char| !c.is_whitespace()));
        let place = self.put_back(was);
        // The line may still be there, with another keyword.
        let stand_in = new.source.declarations.iter().map(|it| it.span).find(|&span| {
            lines_around(new, span).start == place.span.start
                && !self.lines().is_kept(old.position(was.start).line)
                && self.lines().later(old.position(was.start).line).1
                && arguments(new.source.slice(span)) == arguments(&self.old_text(was))
        });
        let target = kept.or(stand_in);
        let mut edits = vec![match target {
            Some(span) if has_only(span, &members) => TextEdit::replace(span, self.old_text(was)),
            Some(span) => {
                let joint = if old.source.slice(was).contains(", ") { ", " } else { " " };
                let lost = names_in(&old.source, was).filter(|&(name, _)| tokens.contains(&names.of_old(name)));
                let text: String = lost.map(|(_, at)| format!("{joint}{}", self.old_text(at))).collect();
                TextEdit::insert(names_in(&new.source, span).last()?.1.end as usize, text)
            }
            None => place,
        }];
        for (mention, elsewhere) in tokens.iter().filter_map(|&token| level_of(&new.source, token)) {
            let removal =
                TextEdit::replace(if has_only(elsewhere.span, tokens) { elsewhere.span } else { mention }, "");
            edits.extend((Some(elsewhere.span) != target && !edits.contains(&removal)).then_some(removal));
        }
        Some(edits).filter(|_| old.source.is_local(was))
    }
}
