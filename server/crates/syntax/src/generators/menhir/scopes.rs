//! Which rule a name means where several files are joined. A rule is private to its file, unless it is `%public` or a
//! start symbol. The library is one of the files.

use std::collections::BTreeMap;

use gramlens_grammar::source::{Alternative, Expr, ExprKind, NameId, NameKind, Role, Rule};
use gramlens_grammar::{Code, Severity, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Reader;

impl Reader<'_> {
    pub(super) fn separate_private_names(&mut self) {
        let starts: FxHashSet<NameId> = self.out.source.starts.iter().copied().collect();
        // By name and file: whether its rules there are public.
        let mut definitions: BTreeMap<NameId, BTreeMap<usize, bool>> = BTreeMap::new();
        for index in 0..self.out.source.rules.len() {
            let Rule { name, head, .. } = self.out.source.rules[index];
            let is_public = self.state.is_public[index] || starts.contains(&name);
            let earlier = definitions.entry(name).or_default().insert(self.file_of(head), is_public);
            if earlier.is_some_and(|was_public| !was_public || !is_public) {
                let message = format!(
                    "`{}` already has a rule\nhelp: join the two with `|`, or mark both `%public`",
                    self.out.excerpt(head)
                );
                self.reject_in_menhir(head, message);
            }
        }
        let mut renamed = FxHashMap::default();
        for (&name, files) in definitions.iter().filter(|(_, files)| files.len() > 1) {
            let private: Vec<usize> =
                files.iter().filter(|(_, is_public)| !**is_public).map(|(&file, _)| file).collect();
            if !private.is_empty() {
                self.split(
                    name,
                    &private,
                    files.iter().find(|(_, is_public)| **is_public).map(|it| *it.0),
                    &mut renamed,
                );
            }
        }
        self.rename(&renamed);
        self.check_foreign_uses(&definitions);
        let library = self.state.files.len() - 1;
        for (&name, files) in definitions.iter().filter(|(_, files)| files.contains_key(&library)) {
            self.out.name(name).builtin = files.iter().all(|(&file, &is_public)| file == library || !is_public);
        }
    }

    /// `library`, or the name of a file without its folder and extension.
    fn module(&self, file: usize) -> String {
        let path = self.out.source.locate(self.state.files[file]).0.and_then(|import| import.file.as_deref());
        path.map_or("library", |path| path.rsplit('/').next().unwrap_or(path).trim_end_matches(".mly")).to_owned()
    }

    /// Gives each private rule a name of its own. The old one stays with the public rule, and with the declarations.
    fn split(
        &mut self,
        name: NameId,
        private: &[usize],
        public: Option<usize>,
        renamed: &mut FxHashMap<(usize, NameId), NameId>,
    ) {
        let text = self.out.name(name).text.clone();
        for &file in private {
            let shown = if file == 0 { text.to_string() } else { format!("{}.{text}", self.module(file)) };
            let own = self.out.source.add_name(&shown, NameKind::Undefined);
            self.out.classify(own, NameKind::Nonterminal);
            renamed.insert((file, name), own);
        }
        match public {
            Some(file) if private[0] == 0 => self.out.name(name).text = format!("{}.{text}", self.module(file)).into(),
            Some(_) => {}
            None => self.out.name(name).kind = NameKind::Undefined,
        }
    }

    fn rename(&mut self, renamed: &FxHashMap<(usize, NameId), NameId>) {
        if renamed.is_empty() {
            return;
        }
        let files = &self.state.files;
        let rename = |name: &mut NameId, span: Span| {
            let file = files.partition_point(|file| file.start <= span.start) - 1;
            *name = renamed.get(&(file, *name)).copied().unwrap_or(*name);
        };
        for rule in &mut self.out.source.rules {
            rename(&mut rule.name, rule.head);
            rename_within(&mut rule.alternatives, &rename);
        }
        let in_rules = self.out.source.mentions.iter_mut().filter(|mention| mention.role != Role::Other);
        in_rules.for_each(|mention| rename(&mut mention.name, mention.span));
        self.state.attributed.iter_mut().for_each(|(name, span, _)| rename(name, *span));
    }

    fn check_foreign_uses(&mut self, definitions: &BTreeMap<NameId, BTreeMap<usize, bool>>) {
        let mut reported = FxHashSet::default();
        for index in 0..self.out.source.mentions.len() {
            let mention = self.out.source.mentions[index];
            let Some(files) = definitions.get(&mention.name).filter(|_| mention.role == Role::Use) else { continue };
            let file = self.file_of(mention.span);
            if files.len() == 1
                && let Some((&owner, false)) = files.first_key_value().filter(|(owner, _)| **owner != file)
                && reported.insert((file, mention.name))
            {
                let owner =
                    if owner == 0 { "another file".to_owned() } else { format!("`{}.mly`", self.module(owner)) };
                let text = self.out.excerpt(mention.span);
                let message = format!("`{text}` is private to {owner}\nhelp: write `%public` before its rule");
                self.out.report(Code::UndefinedSymbol, Severity::Error, mention.span, message);
            }
        }
    }
}

fn rename_within(alternatives: &mut [Alternative], rename: &impl Fn(&mut NameId, Span)) {
    fn visit(expr: &mut Expr, rename: &impl Fn(&mut NameId, Span)) {
        match &mut expr.kind {
            ExprKind::Name(name) => rename(name, expr.span),
            ExprKind::Call { callee, arguments } => {
                rename(callee, expr.span);
                arguments.iter_mut().for_each(|argument| visit(argument, rename));
            }
            ExprKind::Group(alternatives) => rename_within(alternatives, rename),
            _ => {}
        }
    }
    alternatives.iter_mut().flat_map(|alternative| &mut alternative.items).for_each(|item| visit(item, rename));
}
