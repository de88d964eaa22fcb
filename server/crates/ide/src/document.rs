//! One version of one file, and all that follows from it.

use std::sync::{Arc, OnceLock};

use gramlens_analysis::{Effort, Facts};
use gramlens_grammar::source::{Evaluation, NameId, NameKind};
use gramlens_grammar::{Code, Family, Grammar, Method, Origins, Reporting, Severity, Source, Span, Symbol, lower};
use gramlens_lexer::{Matcher, Scanner, Vocabulary, implied_lexer};
use gramlens_syntax::{Context, Dialect, Loader};

use crate::{Diagnostic, LineColumn, Lines};

/// What flags and editor settings ask for.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// From a flag; wins over a directive.
    pub dialect: Option<&'static Dialect>,
    /// From the editor's language; loses to a directive and to the extension.
    pub suggested_dialect: Option<&'static Dialect>,
    /// From flags or a request; win over a directive.
    pub methods: Vec<Method>,
    /// From the editor's settings; lose to a directive.
    pub default_methods: Vec<Method>,
    /// Entry rules, from flags or a request.
    pub starts: Vec<String>,
    /// The other files of the grammar, from a flag; they win over a directive.
    pub parts: Vec<String>,
    /// The lexer's file, from a flag; it wins over a directive.
    pub lexer: Option<String>,
    /// The files that get a report of their own, which has the findings that lie in them.
    pub reported_apart: Vec<String>,
    /// `None` turns a code off.
    pub severities: Vec<(Code, Option<Severity>)>,
    pub effort: Effort,
    /// The text is an editor's.
    pub is_being_typed: bool,
}

/// The flat grammar for one family of parsers.
#[derive(Debug)]
pub struct View {
    pub origins: Origins,
    /// Shared with earlier versions of the file that had the same grammar.
    pub facts: Arc<Facts>,
}

impl View {
    pub fn grammar(&self) -> &Grammar {
        &self.facts.grammar
    }
}

/// Making one only reads the text. The rest is worked out on demand, from any thread.
#[derive(Debug)]
pub struct Document {
    pub path: String,
    pub options: Options,
    pub source: Source,
    is_flat: OnceLock<bool>,
    lr: OnceLock<View>,
    ll: OnceLock<View>,
    lines: OnceLock<Lines>,
    /// By import.
    imported_lines: Vec<OnceLock<Lines>>,
    scanner: OnceLock<Option<Arc<Scanner>>>,
    inherited: Vec<Arc<Facts>>,
    inherited_matcher: Option<Arc<Matcher>>,
}

impl AsRef<Source> for Document {
    fn as_ref(&self) -> &Source {
        &self.source
    }
}

impl Document {
    pub fn new(path: &str, text: Arc<str>, options: Options, loader: Loader<'_>) -> Self {
        let (forced, suggested) = (options.dialect, options.suggested_dialect);
        let context =
            Context { path, forced, suggested, parts: &options.parts, lexer: options.lexer.as_deref(), loader };
        let source = gramlens_syntax::read(text, context);
        Self {
            path: path.to_owned(),
            options,
            imported_lines: source.imports.iter().map(|_| OnceLock::new()).collect(),
            source,
            is_flat: OnceLock::new(),
            lr: OnceLock::new(),
            ll: OnceLock::new(),
            lines: OnceLock::new(),
            scanner: OnceLock::new(),
            inherited: Vec::new(),
            inherited_matcher: None,
        }
    }

    /// A text with no options and no other files.
    pub fn of_text(path: &str, text: &str) -> Self {
        Self::new(path, text.into(), Options::default(), &|_| None)
    }

    /// Where its grammar equals that of `earlier`, nothing is analysed again.
    pub fn reusing(mut self, earlier: &Document) -> Self {
        self.inherited = [&earlier.lr, &earlier.ll].iter().filter_map(|view| Some(view.get()?.facts.clone())).collect();
        if self.inherited.is_empty() {
            self.inherited.clone_from(&earlier.inherited);
        }
        let matcher = earlier.scanner.get().and_then(|scanner| Some(&scanner.as_ref()?.matcher));
        self.inherited_matcher = matcher.or(earlier.inherited_matcher.as_ref()).cloned();
        self
    }

    /// Where it is a program that fails, takes the rules that an earlier version has. No question must have been asked yet.
    pub fn keep_rules_of(&mut self, earlier: &Document) {
        let has_failed = matches!(self.source.evaluation, Evaluation::Failed | Evaluation::NoGrammar);
        if has_failed && earlier.source.disambiguation.is_some() && !self.text().trim().is_empty() {
            self.source = self.source.with_rules_of(&earlier.source);
            self.imported_lines = self.source.imports.iter().map(|_| OnceLock::new()).collect();
        }
    }

    /// The same file with another text, in the same dialect and with the imports that this one has.
    pub fn with_text(&self, text: Arc<str>) -> Self {
        self.variant(text, Options { dialect: Dialect::named(self.source.dialect), ..self.options.clone() })
    }

    pub fn with_options(&self, options: Options) -> Self {
        let variant = self.variant(self.source.text.clone(), options);
        // The examples of its tokens are then searched for only once.
        let is_same_lexer = self.source.lexer.is_some()
            && (self.source.dialect, &self.options.lexer) == (variant.source.dialect, &variant.options.lexer)
            && self.source.names.iter().map(|it| &it.text).eq(variant.source.names.iter().map(|it| &it.text));
        let scanner = self.scanner.get().filter(|_| is_same_lexer).cloned();
        Self { scanner: scanner.map_or_else(OnceLock::new, OnceLock::from), ..variant }
    }

    fn variant(&self, text: Arc<str>, options: Options) -> Self {
        Self::new(&self.path, text, options, &|file| self.source.imported_text(file)).reusing(self)
    }

    pub fn text(&self) -> &str {
        &self.source.text
    }

    pub fn lines(&self) -> &Lines {
        self.lines.get_or_init(|| Lines::new(self.text()))
    }

    /// The name of the other file that holds a span, if any, and the line there.
    pub(crate) fn line_of(&self, span: Span) -> (Option<&str>, usize) {
        let (Some(import), span) = self.source.locate(span) else { return (None, self.position(span.start).line) };
        let lines = &self.imported_lines[self.source.imports.partition_point(|other| other.base < import.base)];
        let line = |text: &Arc<str>| lines.get_or_init(|| Lines::new(text)).line_of(span.start as usize);
        (import.file.as_deref(), import.text.as_ref().map_or(1, line))
    }

    pub fn position(&self, offset: u32) -> LineColumn {
        self.lines().position(self.text(), offset as usize)
    }

    /// The span itself, or for one in another text the place that asks for that text.
    pub fn local(&self, span: Span) -> Span {
        self.source.locate(span).0.map_or(span, |import| import.requested_at)
    }

    /// Moves a finding to the file's own text, and names the other file that it lies in. Returns `false` if that file
    /// gets a report of its own.
    pub(crate) fn localise(&self, diagnostic: &mut Diagnostic) -> bool {
        diagnostic.related.retain(|related| self.source.is_local(related.span));
        let Some(import) = self.source.locate(diagnostic.span).0 else { return true };
        if let (Some(file), line) = self.line_of(diagnostic.span)
            && import.text.is_some()
        {
            diagnostic.message = format!("in {file}, line {line}: {}", diagnostic.message);
        }
        let is_kept = !self.is_reported_apart(diagnostic.span);
        diagnostic.span = import.requested_at;
        is_kept
    }

    pub(crate) fn is_reported_apart(&self, span: Span) -> bool {
        let part = self.source.locate(span).0.filter(|import| import.is_part);
        part.and_then(|part| part.file.as_ref()).is_some_and(|file| self.options.reported_apart.contains(file))
    }

    /// Where each file of a grammar gets a report, the figures of the whole stand in the one with the start symbol.
    pub fn has_figures(&self) -> bool {
        let view = self.view(Family::Ll);
        view.origins.is_placeholder || !self.is_reported_apart(view.origins.symbol(view.grammar().starts()[0]))
    }

    /// Some other file of the grammar gets a report of its own.
    pub(crate) fn shares_findings(&self) -> bool {
        self.source.parts().iter().any(|part| self.options.reported_apart.contains(part))
    }

    /// Of several places for one finding, the least is taken: the file's own first, but where each file of a grammar
    /// gets a report, the same place in all of them.
    pub(crate) fn place_order(&self, span: Span) -> (bool, &str, Span) {
        let (import, within) = self.source.locate(span);
        let path = import.and_then(|import| import.file.as_deref()).unwrap_or(&self.path);
        (import.is_some() && !self.is_reported_apart(span), path.rsplit(['/', '\\']).next().unwrap_or(path), within)
    }

    /// It is an error that makes a view or an edit unsound. A cycle, which stops some generators, does not.
    pub fn is_blocked_by(&self, diagnostic: &Diagnostic) -> bool {
        let is_cycle = matches!(diagnostic.code, Code::Cycle | Code::LeftRecursion);
        diagnostic.severity == Severity::Error && !(is_cycle && self.source.conventions.refusals.cycles)
    }

    /// The generator would stop before it counts conflicts, so that their number says little.
    pub fn is_incomplete(&self) -> bool {
        self.source.has_syntax_errors() || self.source.names.iter().any(|name| name.kind == NameKind::Undefined)
    }

    /// See [`Source::is_flat`].
    pub fn is_flat(&self) -> bool {
        *self.is_flat.get_or_init(|| self.source.is_flat())
    }

    /// Sets and hover use the LL view, where every rule and construct has a symbol of its own.
    pub fn view(&self, family: Family) -> &View {
        let (cell, family) = match family {
            Family::Ll if !self.is_flat() => (&self.ll, Family::Ll),
            _ => (&self.lr, Family::Lr),
        };
        cell.get_or_init(|| {
            let starts = self.options.starts.iter().filter_map(|start| self.source.nonterminal_named(start));
            let (grammar, origins) = lower(&self.source, family, &starts.collect::<Vec<NameId>>());
            let known = self.inherited.iter().find(|facts| *facts.grammar == grammar).cloned();
            View { origins, facts: known.unwrap_or_else(|| Arc::new(Facts::new(grammar))) }
        })
    }

    pub fn view_for(&self, method: Method) -> &View {
        self.view(Family::of(method))
    }

    /// See [`Effort::is_small`].
    pub fn is_small(&self, family: Family) -> bool {
        self.options.effort.is_small(self.view(family).grammar())
    }

    /// A token of the LR or LL view as it stands in an input: `+` for `'+'`.
    pub fn spelled(&self, family: Family, token: Symbol) -> &str {
        let view = self.view(family);
        let literal = view.origins.name_of(token).and_then(|name| self.source.name(name).literal());
        literal.filter(|text| !text.contains(char::is_whitespace)).unwrap_or(view.grammar().name(token))
    }

    /// Whether it comes from the dialect's own library, which is no file.
    pub(crate) fn is_library_rule(&self, name: NameId) -> bool {
        let source = &self.source;
        let is_in_library = |span| source.locate(span).0.is_some_and(|import| import.file.is_none());
        // Most dialects have no library, and then the rules need not be searched.
        source.imports.iter().any(|import| import.file.is_none())
            && source.rules_of(name).any(|rule| is_in_library(rule.head))
    }

    /// How the tokens of this view are typed in an input.
    pub fn vocabulary(&self, family: Family) -> Vocabulary {
        let view = self.view(family);
        Vocabulary::new(&self.source, &view.origins, &view.facts)
    }

    /// Its lexer, or the one that its `spell` directives imply.
    pub fn scanner(&self) -> Option<&Scanner> {
        let source = &self.source;
        let implied = || implied_lexer(source, &self.view(Family::Lr).origins, &self.vocabulary(Family::Lr)).into();
        let lexer = || source.lexer.clone().or_else(|| (!source.directives.spells.is_empty()).then(implied));
        let scanner = || Some(Scanner::new(source, lexer()?, self.inherited_matcher.clone()).into());
        self.scanner.get_or_init(scanner).as_deref()
    }

    /// The methods that a flag, a directive or a setting asks for.
    pub fn chosen_methods(&self) -> Option<&[Method]> {
        let choices = [&self.options.methods, &self.source.directives.methods, &self.options.default_methods];
        choices.into_iter().find(|methods| !methods.is_empty()).map(Vec::as_slice)
    }

    /// The method that the file's generator uses.
    pub fn own_method(&self) -> Option<Method> {
        match self.source.conventions.reporting {
            Reporting::Only(method) => Some(method),
            Reporting::BothFamilies | Reporting::RefusedRecursion => None,
        }
    }

    /// The methods whose conflicts are reported, each once.
    pub fn methods(&self) -> Vec<Method> {
        match (self.chosen_methods(), self.source.conventions.reporting) {
            (Some(chosen), _) => chosen
                .iter()
                .enumerate()
                .filter(|&(at, one)| !chosen[..at].contains(one))
                .map(|(_, &one)| one)
                .collect(),
            (None, Reporting::BothFamilies) => vec![Method::Ll1, Method::Lalr],
            (None, Reporting::Only(method)) => vec![method],
            (None, Reporting::RefusedRecursion) => Vec::new(),
        }
    }

    /// The LR method for a view that needs one and was not told which.
    pub fn lr_method(&self) -> Method {
        self.methods().into_iter().find(|method| method.is_lr()).or(self.own_method()).unwrap_or(Method::Lalr)
    }

    /// Why there is nothing to analyse, or why the start symbols of the options cannot be used.
    pub fn unfit_for_analysis(&self) -> Option<String> {
        let origins = &self.view(Family::Ll).origins;
        if origins.is_placeholder {
            let least =
                if self.source.evaluation == Evaluation::Unsupported { Severity::Warning } else { Severity::Error };
            let problem = origins.problems.iter().chain(&self.source.problems).find(|it| it.severity <= least);
            return Some(problem.map_or("the file has no rules".to_owned(), |problem| problem.message.clone()));
        }
        let unknown = self.options.starts.iter().find(|start| self.source.nonterminal_named(start).is_none())?;
        Some(crate::words::no_such_rule(&self.source, unknown))
    }
}
