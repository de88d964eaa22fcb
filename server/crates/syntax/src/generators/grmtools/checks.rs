//! What grmtools asks of names once the whole file is read.

use gramlens_grammar::source::{Allow, NameKind, Role, Spelling};
use gramlens_grammar::{Code, Severity};

use super::Reader;
use super::header::YaccKind;

impl Reader<'_> {
    pub(super) fn check(&mut self) {
        self.tell_tokens_from_rules();
        self.out.suppress_follow_on_errors();
        self.out.source.starts.extend(self.state.start.map(|(id, _)| id));
        self.out.reject_starts_without_rules(self.state.start.as_slice(), false);
        self.check_named();
        for span in std::mem::take(&mut self.state.special_keywords) {
            let message = match (self.out.slice(span), self.state.kind) {
                ("%actiontype", Some(YaccKind::Grmtools)) => {
                    "`%actiontype` cannot be used where rules have their own types"
                }
                ("%implicit_tokens", Some(YaccKind::Grmtools | YaccKind::UserAction)) => {
                    "`%implicit_tokens` needs `yacckind: Eco`"
                }
                _ => continue,
            };
            self.out.reject(span, message);
        }
        if self.state.kind == Some(YaccKind::UserAction) && !self.state.said.contains(&("%actiontype", None)) {
            let header = self.out.source.declarations[0].span;
            self.out.reject(header, "`Original(UserAction)` needs an `%actiontype`, the type of every rule");
        }
        let source = &mut *self.out.source;
        let meant_unused = source.rules.iter().filter(|rule| source.names[rule.name.index()].builtin);
        source
            .directives
            .allows
            .extend(meant_unused.map(|rule| Allow { code: Code::Unreachable, within: Some(rule.span) }));
    }

    /// A token and a rule may have one name, and a bare name in a rule is a token only if `%token` declares it.
    fn tell_tokens_from_rules(&mut self) {
        let mut places = vec![None; self.out.source.names.len()];
        for mention in self.out.source.mentions.iter().rev().filter(|mention| mention.role == Role::Use) {
            places[mention.name.index()] = Some(mention.span);
        }
        for (&text, &token) in &self.state.tokens {
            // The quotes may hold the name that the lexer gives a token, and not its text.
            if text.len() > 1 && text.bytes().all(|byte| byte.is_ascii_uppercase() || byte == b'_') {
                self.out.name(token).spelling = Spelling::Unknown;
            }
            let Some(&other) = self.out.ids.get(text) else { continue };
            if *self.out.name(token).text == *text {
                self.out.name(token).text = format!("\"{text}\"").into();
            }
            if let Some(span) = places[other.index()].filter(|_| self.out.name(other).kind == NameKind::Undefined) {
                let message = format!(
                    "`{text}` has no rule\nhelp: for the token, write `'{text}'`, or declare it with `%token {text}`"
                );
                self.out.report(Code::UndefinedSymbol, Severity::Error, span, message);
                self.out.name(other).kind = NameKind::Auxiliary;
            }
        }
    }

    fn check_named(&mut self) {
        let source = &*self.out.source;
        let mut occurs = vec![source.has_syntax_errors(); source.names.len()];
        let mentions = source.mentions.iter().filter(|it| !matches!(it.role, Role::Other | Role::Precedence));
        mentions
            .map(|it| it.name)
            .chain(self.state.introduced.iter().copied())
            .for_each(|id| occurs[id.index()] = true);
        for (id, span) in std::mem::take(&mut self.state.named).into_iter().filter(|(id, _)| !occurs[id.index()]) {
            let text = self.out.excerpt(span);
            let message = match self.out.name(id).kind {
                NameKind::Terminal => format!("the token `{text}` is neither declared nor used in a rule"),
                _ => format!("`{text}` has no rule\nnote: here a token must stand in quotes"),
            };
            self.out.report(Code::UndefinedSymbol, Severity::Error, span, message);
        }
    }
}
