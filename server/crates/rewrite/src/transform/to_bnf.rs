//! Groups, options and repetitions as rules of their own. Lists recurse to the right, which suits every method.

use gramlens_grammar::source::NameId;
use rustc_hash::FxHashMap;

use crate::model::{Choice, Part, PartKind};
use crate::{Editor, RewriteResult};

pub fn flatten(editor: &mut Editor<'_>, rules: &[NameId]) -> RewriteResult {
    if editor.source.style.repetition.is_none() {
        return Ok(());
    }
    let mut flattener = Flattener { editor, rule: NameId::default(), known: FxHashMap::default() };
    for &rule in rules {
        flattener.rule = rule;
        let choices = flattener.editor.choices(rule).to_vec();
        let flat = flattener.choices(&choices)?;
        flattener.editor.set(rule, flat)?;
    }
    Ok(())
}

struct Flattener<'e, 's> {
    editor: &'e mut Editor<'s>,
    rule: NameId,
    /// By a construct's text, so that equal ones share their rules.
    known: FxHashMap<&'s str, Vec<Part>>,
}

impl Flattener<'_, '_> {
    fn choices(&mut self, choices: &[Choice]) -> RewriteResult<Vec<Choice>> {
        let mut flat = Vec::new();
        for choice in choices {
            let is_named_by_code = choice.values().next().is_some();
            let has_code = |part: &Part| !part.inner().is_empty() && (part.label.is_some() || is_named_by_code);
            if choice.parts.iter().any(|part| has_code(part) || !part.inner().iter().all(Choice::is_bare)) {
                return Err(self
                    .editor
                    .bad_actions(self.rule, "an action or a label depends on a group or a repetition"));
            }
            match &choice.parts[..] {
                [only]
                    if choice.is_bare()
                        && only.name().is_none()
                        && let Some(mut inner) = self.editor.meanings(only) =>
                {
                    inner.sort_by_key(|it| it.parts.is_empty());
                    flat.extend(self.choices(&inner)?.into_iter().map(|it| choice.with_parts(it.parts)));
                }
                parts => {
                    let parts: Vec<Vec<Part>> =
                        parts.iter().map(|part| self.part(part)).collect::<RewriteResult<_>>()?;
                    flat.push(Choice { parts: parts.concat(), ..choice.clone() });
                }
            }
        }
        Ok(flat)
    }

    fn part(&mut self, part: &Part) -> RewriteResult<Vec<Part>> {
        if part.inner().is_empty() {
            return Ok(vec![part.clone()]);
        }
        let text = part.spelling.map(|span| self.editor.source.slice(span));
        if let Some(known) = text.and_then(|text| self.known.get(text)).cloned() {
            self.editor.spend(known.len())?;
            return Ok(known);
        }
        let inner = self.choices(part.inner())?;
        let parts = match part.kind {
            PartKind::Repeat { min, max, .. } => self.repetition(inner, min, max)?,
            _ => self.sequence(inner)?,
        };
        self.known.extend(text.map(|text| (text, parts.clone())));
        Ok(parts)
    }

    fn sequence(&mut self, mut choices: Vec<Choice>) -> RewriteResult<Vec<Part>> {
        if choices.len() == 1 { Ok(choices.remove(0).parts) } else { Ok(vec![self.helper("group", |_| choices)?]) }
    }

    fn helper(&mut self, word: &str, choices: impl FnOnce(NameId) -> Vec<Choice>) -> RewriteResult<Part> {
        let helper = self.editor.fresh(self.rule, word)?;
        self.editor.set(helper, choices(helper))?;
        Ok(helper.into())
    }

    fn repetition(&mut self, mut body: Vec<Choice>, min: u32, max: Option<u32>) -> RewriteResult<Vec<Part>> {
        let mut parts = Vec::new();
        if min > 0 {
            let once = self.sequence(body)?;
            self.editor.spend((once.len() + 1).saturating_mul(min as usize))?;
            parts.extend(once.iter().cycle().take(once.len() * min as usize).cloned());
            body = vec![Choice::of(once)];
        }
        let followed_by = |more: Option<Part>| {
            let filled = body.iter().filter(|choice| !choice.parts.is_empty());
            let longer = filled.map(|choice| Choice::of(choice.parts.iter().cloned().chain(more.clone())));
            longer.chain([Choice::default()]).collect()
        };
        let mut rest = None;
        match max {
            None => rest = Some(self.helper("list", |list| followed_by(Some(list.into())))?),
            Some(max) => {
                for _ in min..max {
                    rest = Some(self.helper("opt", |_| followed_by(rest))?);
                }
            }
        }
        parts.extend(rest);
        Ok(parts)
    }
}
