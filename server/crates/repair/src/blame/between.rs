//! The grammars between two versions: the new one with some of the edits taken back.

use gramlens_grammar::source::{Alternative, Expr, ExprKind, Name, NameId, NameKind, Rule};
use gramlens_grammar::{Source, Span};

use super::edits::{Edit, Versions, starts};

pub struct Between<'a> {
    versions: &'a Versions<'a>,
    /// The new version, with the names and rules that only the old one has. The old text is one of its imports.
    both: Source,
    /// Where that begins.
    base: u32,
}

impl<'a> Between<'a> {
    pub fn new(versions: &'a Versions<'a>) -> Self {
        let (old, mut both) = (&versions.old.source, versions.new.source.clone());
        let base = both.add_import(None, Span::default(), Some(old.text.clone()));
        old.imports.iter().for_each(|import| _ = both.add_import(None, Span::default(), import.text.clone()));
        both.names.iter_mut().for_each(|name| name.precedence = versions.levels.of_new(name));
        let kept = |name: &Name| Name { precedence: versions.levels.of_old(name), ..name.clone() };
        both.names.extend(versions.names.gone.iter().map(|&name| kept(old.name(name))));
        let mut between = Self { versions, both, base };
        let is_gone = |rule: &&Rule| {
            versions.names.later(rule.name).is_none_or(|it| versions.new.source.name(it).kind != NameKind::Nonterminal)
        };
        let gone: Vec<Rule> = old.rules.iter().filter(is_gone).map(|rule| between.old_rule(rule)).collect();
        between.both.rules.extend(gone);
        between
    }

    /// With its start symbols.
    pub fn taking_back<'e>(&self, edits: impl Iterator<Item = &'e Edit>) -> (Source, Vec<NameId>) {
        let (Versions { old, new, names, .. }, mut source) = (self.versions, self.both.clone());
        let (mut entries, mut removed) = (Vec::from_iter(starts(new)), Vec::new());
        let earlier = |name: NameId| names.earlier[name.index()].expect("both versions have the name of an edit");
        for edit in edits {
            match *edit {
                Edit::Alternative { head, old: was, new: is } => {
                    let was = was.map(|at| self.old_alternative(at.of(&old.source)));
                    let first = || new.source.rules.iter().position(|rule| rule.name == head);
                    match (was, is) {
                        (Some(was), Some(at)) => source.rules[at.rule].alternatives[at.index] = was,
                        (None, at) => removed.extend(at),
                        (was, None) => source.rules[first().expect("it has a rule")].alternatives.extend(was),
                    }
                }
                Edit::Precedence { ref tokens, old: level, .. } => {
                    tokens.iter().for_each(|token| source.names[token.index()].precedence = level);
                }
                Edit::Definition(name) => source.names[name.index()].kind = old.source.name(earlier(name)).kind,
                Edit::Inlining(name) => {
                    let kind = old.source.rules_of(earlier(name)).next().map(|rule| rule.kind).unwrap_or_default();
                    source.rules.iter_mut().filter(|rule| rule.name == name).for_each(|rule| rule.kind = kind);
                }
                Edit::DeclaredConflict(index) => {
                    let mut conflict =
                        old.source.disambiguation.as_ref().expect("it declared one").conflicts[index].clone();
                    conflict.rules.iter_mut().for_each(|rule| *rule = names.of_old(*rule));
                    source.disambiguation.iter_mut().for_each(|it| it.conflicts.push(conflict.clone()));
                }
                Edit::PrecedenceLists => {
                    source.disambiguation.iter_mut().for_each(|it| it.lists = self.versions.old_lists().collect());
                }
                Edit::Start => entries = starts(old).map(|name| names.of_old(name)).collect(),
                Edit::Conventions => source.conventions = old.source.conventions,
            }
        }
        removed.sort_unstable();
        removed.iter().rev().for_each(|at| _ = source.rules[at.rule].alternatives.remove(at.index));
        (source, entries)
    }

    fn shift(&self, span: &mut Span) {
        *span = Span { start: span.start + self.base, end: span.end + self.base };
    }

    fn old_rule(&self, rule: &Rule) -> Rule {
        let mut rule = rule.clone();
        [&mut rule.name]
            .into_iter()
            .chain(&mut rule.parameters)
            .for_each(|name| *name = self.versions.names.of_old(*name));
        self.shift(&mut rule.head);
        rule.alternatives.iter_mut().for_each(|alternative| self.carry_over(alternative));
        rule
    }

    fn old_alternative(&self, alternative: &Alternative) -> Alternative {
        let mut alternative = alternative.clone();
        self.carry_over(&mut alternative);
        alternative
    }

    /// Changes the names and the spans that lowering looks at.
    fn carry_over(&self, alternative: &mut Alternative) {
        alternative.for_each_span(&mut |span| self.shift(span));
        self.renumber(alternative);
    }

    fn renumber(&self, alternative: &mut Alternative) {
        let conditions = alternative.attributes.iter_mut().flat_map(|it| &mut it.condition);
        let names = conditions.flat_map(|(parameter, tokens)| tokens.iter_mut().chain([parameter]));
        names
            .chain(alternative.precedence_mark.iter_mut().map(|mark| &mut mark.token))
            .for_each(|name| *name = self.versions.names.of_old(*name));
        alternative.items.iter_mut().for_each(|item| self.renumber_item(item));
    }

    fn renumber_item(&self, item: &mut Expr) {
        match &mut item.kind {
            ExprKind::Name(name) | ExprKind::MidRule { name, .. } => *name = self.versions.names.of_old(*name),
            ExprKind::Group(choices) => choices.iter_mut().for_each(|choice| self.renumber(choice)),
            ExprKind::Repeat { body, .. } | ExprKind::Annotated { body, .. } => self.renumber_item(body),
            ExprKind::Call { callee, arguments } => {
                *callee = self.versions.names.of_old(*callee);
                arguments.iter_mut().for_each(|argument| self.renumber_item(argument));
            }
            ExprKind::Inert => {}
        }
    }
}
