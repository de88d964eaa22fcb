//! Lemon's rules, each of which has one alternative.

use gramlens_grammar::source::{Action, Alternative, Expr, ExprKind, NameId, PrecedenceMark, Role, Rule};
use gramlens_grammar::{Source, Span};
use rustc_hash::FxHashMap;

use super::{Reader, is_token};
use crate::generators::parser::Kind;

const MOST_SYMBOLS: usize = 1000;

/// The alternative that is just this token.
pub(super) fn only(token: NameId, span: Span) -> Alternative {
    Alternative { span, items: vec![Expr::new(span, ExprKind::Name(token))], ..Alternative::default() }
}

impl Reader<'_> {
    pub(super) fn rule(&mut self) {
        self.out.recovering &= self.token.kind != Kind::Head;
        let head = self.advance().span;
        if !std::mem::replace(&mut self.state.has_rules, true) {
            self.end_declarations(head);
        }
        let name = self.out.intern(self.out.slice(head));
        if is_token(self.out.slice(head)) {
            self.error(
                head,
                "the name of a rule must begin in lower case\n\
                 note: in Lemon, a name that begins with a capital is a token",
            );
            return self.abandon_declaration();
        }
        self.out.make_head(name, head);
        let label = self.label();
        let arrow = self.expect(Kind::Arrow, "a `::=`").map_or(Span::at(self.last_end), |arrow| arrow.span);
        let alternatives = vec![self.alternative(name, label)];
        self.out.source.rules.push(Rule { name, head, arrow, span: self.since(head), alternatives, ..Rule::default() });
    }

    /// New declarations go above the comments that introduce the first rule.
    fn end_declarations(&mut self, first_rule: Span) {
        let last = self.out.source.declarations.last().map_or(0, |declaration| declaration.span.end);
        let comments = self.lexer.cursor.comments.iter().filter(|comment| comment.start >= last);
        let own_line = comments.copied().find(|&comment| self.indentation(comment).is_some() && last > 0);
        self.out.end_declarations_before(own_line.unwrap_or(first_rule).min(first_rule).start as usize);
    }

    fn label(&mut self) -> Option<Span> {
        let open = self.token.span;
        self.eat_text("(").then(|| {
            self.expect(Kind::Name, "a label");
            self.expect_text(")");
            self.since(open)
        })
    }

    fn alternative(&mut self, head: NameId, result: Option<Span>) -> Alternative {
        let (opening, first) = (self.last_end, self.token.span);
        let mut alternative = Alternative::default();
        while !self.eat_text(".") {
            match (self.token.kind, self.text()) {
                (Kind::Name, _) => alternative.items.push(self.item()),
                (Kind::Keyword | Kind::Head | Kind::End | Kind::Code, _) | (_, "[") => {
                    self.missing("a `.`");
                    break;
                }
                (_, "|") => self.unexpected(
                    "help: write each alternative as a rule of its own, or a choice of tokens without spaces: `A|B`",
                ),
                _ => self.unexpected("note: a rule holds names, each with an optional `(Label)`, and ends with a `.`"),
            }
        }
        self.after_full_stop(&mut alternative);
        alternative.broken = self.out.recovering;
        alternative.span = self.since_or(first, opening);
        if let Some(item) = alternative.items.get(MOST_SYMBOLS) {
            self.out.reject(item.span, format!("Lemon takes at most {MOST_SYMBOLS} symbols in a rule"));
        }
        self.resolve_labels(head, result, &mut alternative);
        alternative
    }

    fn item(&mut self) -> Expr {
        let first = self.advance().span;
        let name = self.symbol(first, Role::Use);
        let kind = if self.token.kind == Kind::Bar { self.choice(name, first) } else { ExprKind::Name(name) };
        Expr { span: self.since(first), kind, label: self.label() }
    }

    /// The rest of `A|B|C`.
    fn choice(&mut self, name: NameId, first: Span) -> ExprKind {
        let mut choices = vec![only(name, first)];
        while self.eat(Kind::Bar).is_some() {
            choices.extend(self.expect(Kind::Name, "a token").map(|it| only(self.symbol(it.span, Role::Use), it.span)));
        }
        if let Some(other) = choices.iter().find(|choice| !is_token(self.out.slice(choice.span))) {
            self.error(other.span, "only tokens can be joined with `|`\nhelp: write a rule for each alternative");
        }
        ExprKind::Group(choices)
    }

    fn after_full_stop(&mut self, alternative: &mut Alternative) {
        loop {
            let first = self.token.span;
            match self.token.kind {
                Kind::Code if alternative.action.is_none() => {
                    alternative.action = Some(Action { span: self.advance().span, references: Vec::new() });
                }
                Kind::Sign if self.text() == "[" && alternative.precedence_mark.is_none() => {
                    self.advance();
                    if self.token.kind != Kind::Name || !is_token(self.text()) {
                        return self.missing("the name of a token");
                    }
                    let span = self.advance().span;
                    let token = self.symbol(span, Role::PrecedenceMark);
                    self.expect_text("]");
                    alternative.precedence_mark = Some(PrecedenceMark { token, span: Some(self.since(first)) });
                }
                Kind::Name | Kind::Head | Kind::Keyword | Kind::End => return,
                _ => self.unexpected("note: at most one `[TOKEN]` and one action may follow the `.`"),
            }
        }
    }

    /// A choice of tokens gives its rule the precedence of its first token that has one, whichever token is read.
    pub(super) fn mark_precedence_of_classes(&mut self) {
        let Source { rules, names, .. } = &mut *self.out.source;
        let has_precedence = |id: &NameId| names[id.index()].precedence.is_some();
        let first_with_precedence = |choices: &[Alternative]| {
            choices.iter().filter_map(|choice| choice.items[0].as_name()).find(has_precedence)
        };
        let classes: FxHashMap<_, _> = self
            .state
            .classes
            .iter()
            .map(|(&name, &rule)| (name, first_with_precedence(&rules[rule].alternatives)))
            .collect();
        let is_choice = |item: &Expr| item.as_name().is_none_or(|name| classes.contains_key(&name));
        for alternative in rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
            if alternative.precedence_mark.is_none() && alternative.items.iter().any(is_choice) {
                let token = alternative.items.iter().find_map(|item| match &item.kind {
                    ExprKind::Group(choices) => first_with_precedence(choices),
                    ExprKind::Name(name) if has_precedence(name) => Some(*name),
                    _ => *classes.get(&item.as_name()?)?,
                });
                alternative.precedence_mark = token.map(|token| PrecedenceMark { token, span: None });
            }
        }
    }
}
