//! ABNF, as RFC 5234 and RFC 7405 define it, with the `#` lists of HTTP.

mod body;
mod lexer;
#[cfg(test)]
mod tests;
mod value;

use gramlens_grammar::source::{FreshNames, NameId, NameKind, Repetition, Role, Rule, Style, Template, TokenForm};
use gramlens_grammar::{Code, Conventions, Severity, Source};
use rustc_hash::{FxHashMap, FxHashSet};

use self::lexer::{Kind, Token};
use self::value::Value;
use crate::text::{cited, head, span_of};
use crate::{Dialect, build, recovery};

pub(crate) static ABNF: Dialect =
    Dialect { name: "abnf", extensions: &["abnf"], resemblance, read: |source, _| read(source) };

/// The core rules of RFC 5234, one a line.
const CORE: &str = include_str!("core.abnf");

/// ABNF shows by rules with `=`, by signs that EBNF lacks, and by having hardly any that ABNF lacks.
fn resemblance(text: &str) -> u8 {
    let tokens = lexer::scan(head(text, 1 << 14), 0).tokens;
    let count = |is: &dyn Fn(&[Token<'_>]) -> bool| tokens.windows(2).filter(|pair| is(pair)).count();
    let heads = count(&|pair| pair[0].indent.is_some() && is_head(pair));
    let strange = count(&|pair| matches!(pair[1].kind, Kind::Mark(mark) if !"/()[]".contains(mark)));
    let quoted = count(&|pair| pair[1].kind == Kind::Value && !pair[1].text.starts_with('<'));
    let signs = count(&|pair| match pair[1].kind {
        Kind::Value => pair[1].text.starts_with('%') && Value::parse(pair[1].text).is_ok(),
        Kind::Defines => pair[1].text == "=/",
        Kind::Mark('/') => quoted > 0,
        _ => pair[0].kind == Kind::Count && pair[0].span.end == pair[1].span.start && pair[0].text.starts_with("1*"),
    });
    let starred = count(&|pair| pair[1].text == "*" && pair[0].span.end < pair[1].span.start && quoted > 0);
    if heads > 0 && signs + starred > 2 * strange && heads > strange { 70 } else { 0 }
}

fn is_head(tokens: &[Token<'_>]) -> bool {
    matches!(tokens, [name, sign, ..] if name.kind == Kind::Name && sign.kind == Kind::Defines)
}

/// The tokens of the rule that begins here, or else of all that stands before the next rule.
fn entry_length(tokens: &[Token<'_>]) -> usize {
    let is_rule = is_head(tokens);
    let is_end = |&at: &usize| match tokens[at].indent {
        Some(_) if is_head(&tokens[at..]) => true,
        // A line that is not indented ends a rule, unless a sign ties it to the line above.
        Some(indent) if is_rule && at > 2 && Some(indent) <= tokens[0].indent => {
            !matches!(tokens[at].kind, Kind::Defines | Kind::Mark('/' | ')' | ']'))
                && tokens[at - 1].kind != Kind::Mark('/')
        }
        _ => false,
    };
    (1..tokens.len()).find(is_end).unwrap_or(tokens.len())
}

fn read(source: &mut Source) {
    let text = source.text.clone();
    let scan = lexer::scan(&text, 0);
    source.comments = scan.comments;
    for span in scan.page_breaks {
        source.report(Code::SkippedText, Severity::Hint, span, "this line of an RFC's page break was skipped");
    }
    source.conventions =
        Conventions { infers_entries: true, over_characters: true, ignores_case: true, ..Conventions::default() };
    source.style = Style {
        arrow: "=".into(),
        bar: Some("/".into()),
        separator: " ",
        empty: "\"\"".into(),
        comment: Template("; {}"),
        nonterminal: Template("{}"),
        fresh_names: FreshNames::Joined('-'),
        repetition: Some(Repetition::Prefix),
        ..Style::default()
    };
    let mut reader =
        Reader { source, rules: FxHashMap::default(), values: FxHashMap::default(), defined: FxHashSet::default() };
    reader.rules(&scan.tokens);
    reader.add_core_rules();
    recovery::run(source);
}

struct Reader<'s> {
    source: &'s mut Source,
    /// By their names in small letters.
    rules: FxHashMap<String, NameId>,
    values: FxHashMap<Value, NameId>,
    /// The names that have a rule with `=`, and not only with `=/`.
    defined: FxHashSet<NameId>,
}

impl Reader<'_> {
    fn rule_name(&mut self, token: &Token<'_>, role: Role) -> NameId {
        let key = token.text.to_ascii_lowercase();
        let name = *self.rules.entry(key).or_insert_with(|| self.source.add_name(token.text, NameKind::Undefined));
        build::mention(self.source, name, token.span, role);
        name
    }

    fn terminal(&mut self, written: &str, value: Value, form: TokenForm) -> NameId {
        let add = |value: &Value| build::add_terminal(self.source, written, form, value.spelling(written));
        *self.values.entry(value).or_insert_with_key(add)
    }

    fn rules(&mut self, mut tokens: &[Token<'_>]) {
        while let Some(first) = tokens.first() {
            let (own, rest) = tokens.split_at(entry_length(tokens));
            if is_head(own) {
                self.rule(own);
            } else {
                self.stray(first);
            }
            tokens = rest;
        }
    }

    fn stray(&mut self, first: &Token<'_>) {
        let mut message = match first.kind {
            Kind::Name => format!("expected `=` or `=/` after {}", cited(first.text)),
            _ => "expected a rule's name".to_owned(),
        };
        if !self.source.rules.is_empty() {
            message.push_str("\nhelp: if this line continues the rule above, indent it");
        }
        self.source.report(Code::SyntaxError, Severity::Error, first.span, message);
    }

    fn rule(&mut self, tokens: &[Token<'_>]) {
        let (head, sign) = (&tokens[0], &tokens[1]);
        let name = self.rule_name(head, Role::Definition);
        let rank = self.source.rules.len() as u32;
        let entry = &mut self.source.names[name.index()];
        if entry.kind != NameKind::Nonterminal {
            (entry.kind, entry.text, entry.rank) = (NameKind::Nonterminal, head.text.into(), rank);
        }
        if sign.text == "=" && !self.defined.insert(name) {
            let message = format!(
                "{} is already defined\n\
                 note: these alternatives were added to it\n\
                 help: to add alternatives, write `=/` instead of `=`",
                cited(head.text)
            );
            self.source.report(Code::BadDeclaration, Severity::Warning, head.span, message);
        }
        let alternatives = body::read(self, &tokens[2..], sign.span);
        let span = head.span.join(tokens[tokens.len() - 1].span);
        self.source.rules.push(Rule { name, head: head.span, arrow: sign.span, span, alternatives, ..Rule::default() });
    }

    /// Adds those that the file uses and does not define, and those that they use.
    fn add_core_rules(&mut self) {
        let mut base = None;
        loop {
            let wanted = |line: &'static str| {
                let name = *self.rules.get(&line.split(' ').next()?.to_ascii_lowercase())?;
                (!self.defined.contains(&name)).then_some((line, name))
            };
            let Some((line, name)) = CORE.lines().find_map(wanted) else { return };
            let used_at = self.source.mentions.iter().find(|mention| mention.name == name).map(|mention| mention.span);
            let base = *base
                .get_or_insert_with(|| self.source.add_import(None, used_at.unwrap_or_default(), Some(CORE.into())));
            self.rule(&lexer::scan(line, (base + span_of(line, CORE).start) as usize).tokens);
            self.source.names[name.index()].builtin = true;
        }
    }
}
