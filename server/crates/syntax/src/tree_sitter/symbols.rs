//! Which rules are used, which are tokens, and what the tokens without a name are called.

use gramlens_grammar::lexer::Pattern;
use gramlens_grammar::source::{Example, NameId, NameKind, Spelling, TokenForm};
use gramlens_grammar::{Code, Severity, Source};
use rustc_hash::{FxHashMap, FxHashSet};

use super::node::{Definition, Node, Shape, Written};
use super::places::Places;
use crate::lexers::rust_regex;
use crate::text::cited;

/// A longer regular expression is named after its rule.
const LONGEST_NAME: usize = 24;
/// How many examples of a pattern are tried for one that is no other token.
const MOST_ATTEMPTS: usize = 8;

pub(super) struct Symbols<'g> {
    /// With the names that nothing defines.
    pub names: FxHashMap<&'g str, NameId>,
    pub tokens: FxHashMap<&'g Node, NameId>,
    /// The rules that tree-sitter keeps, by name. It drops the others before it checks anything.
    pub used: FxHashMap<&'g str, &'g Definition>,
    /// The index of the first name after the tokens of those rules.
    pub end_of_used_tokens: usize,
    /// The rules that have a name with an underscore, or are supertypes.
    hidden: FxHashSet<&'g str>,
}

struct Token<'g> {
    node: &'g Node,
    rule: &'g str,
    uses: usize,
}

fn used_rules<'g>(grammar: &'g Written) -> FxHashMap<&'g str, &'g Definition> {
    let all = FxHashMap::from_iter(grammar.rules.iter().map(|rule| (&*rule.name, rule)));
    let (mut used, mut pending) = (FxHashMap::default(), vec![&*grammar.rules[0].name]);
    let add_names = |node: &'g Node, pending: &mut Vec<&'g str>| {
        node.walk(&mut |part| {
            pending.extend(part.name());
            true
        })
    };
    grammar.extras.iter().for_each(|extra| add_names(extra, &mut pending));
    pending.extend(grammar.word.iter().map(|word| &*word.0));
    while let Some(name) = pending.pop() {
        if let Some(&rule) = all.get(name).filter(|&&rule| used.insert(name, rule).is_none()) {
            add_names(&rule.body, &mut pending);
        }
    }
    used
}

impl<'g> Symbols<'g> {
    pub fn new(source: &mut Source, grammar: &'g Written, places: &Places<'_>) -> Self {
        let underscored = grammar.rules.iter().map(|rule| &*rule.name).filter(|name| name.starts_with('_'));
        let hidden = underscored.chain(grammar.supertypes.iter().map(|it| &*it.0)).collect();
        let mut this = Self {
            names: FxHashMap::default(),
            tokens: FxHashMap::default(),
            used: used_rules(grammar),
            end_of_used_tokens: 0,
            hidden,
        };
        let (used, unused): (Vec<&Definition>, Vec<_>) = grammar.rules.iter().partition(|it| this.is_used(&it.name));
        let rules = FxHashSet::from_iter(grammar.rules.iter().map(|rule| &*rule.name));
        // The names are made in tree-sitter's order of symbols: external tokens, other tokens, rules.
        for name in grammar.externals.iter().filter_map(Node::name).filter(|name| !rules.contains(name)) {
            let id = *this.names.entry(name).or_insert_with(|| source.add_name(name, NameKind::Terminal));
            source.names[id.index()].builtin = true;
        }
        let bodies = |rules: &[&'g Definition]| Vec::from_iter(rules.iter().map(|rule| (&*rule.name, &rule.body)));
        let kept = tokens_in(bodies(&used).into_iter().chain(grammar.externals.iter().map(|it| ("external", it))));
        let owners = FxHashMap::from_iter(used[1..].iter().filter_map(|rule| Some((rule.body.token()?, &*rule.name))));
        let (mut patterns, mut taken) = (Vec::new(), FxHashSet::from_iter(rules.iter().map(|&it| it.to_owned())));
        let (count, others) = (kept.len(), tokens_in(bodies(&unused).into_iter()));
        for (index, token) in kept.into_iter().chain(others).enumerate() {
            if this.tokens.contains_key(token.node) {
                continue;
            }
            let text = token.node.text();
            let owner =
                owners.get(token.node).filter(|name| token.uses == 1 && !(text.is_some() && this.is_hidden(name)));
            let name = owner.map_or_else(|| token.name(&mut taken), |&name| name.to_owned());
            let id = source.add_name(&name, NameKind::Terminal);
            if let Some(text) = text {
                let form = if owner.is_some() { TokenForm::Named } else { TokenForm::Literal };
                (source.names[id.index()].form, source.names[id.index()].spelling) = (form, Spelling::exactly(text));
            }
            this.names.extend(owner.map(|&name| (name, id)));
            this.tokens.insert(token.node, id);
            patterns.extend((index < count).then(|| (id, token.node, pattern(source, token.node))));
        }
        this.end_of_used_tokens = patterns.last().map_or(0, |last| last.0.index() + 1);
        for rule in used.into_iter().chain(unused) {
            this.names.entry(&rule.name).or_insert_with(|| source.add_name(&rule.name, NameKind::Nonterminal));
        }
        this.add_undefined(source, grammar, places);
        this.add_examples(source, grammar, &patterns);
        this
    }

    pub fn is_used(&self, rule: &str) -> bool {
        self.used.contains_key(rule)
    }

    pub fn is_hidden(&self, rule: &str) -> bool {
        self.hidden.contains(rule)
    }

    /// It is a hidden rule that is a repetition and nothing else, and so takes the place of the helper.
    pub fn is_repetition(&self, rule: &Definition) -> bool {
        self.is_hidden(&rule.name) && matches!(rule.body.shape, Shape::Repeat(_))
    }

    fn add_undefined(&mut self, source: &mut Source, grammar: &'g Written, places: &Places<'_>) {
        // A script fails on every undefined name. In JSON, only those count that tree-sitter gets to.
        let is_script = matches!(places, Places::Script(_));
        let mut add = |name: &'g str, counts: bool| {
            let kind = if counts || is_script { NameKind::Undefined } else { NameKind::Auxiliary };
            let id = *self.names.entry(name).or_insert_with(|| source.add_name(name, kind));
            if source.name(id).kind == NameKind::Auxiliary {
                source.names[id.index()].kind = kind;
            }
        };
        let bodies = grammar.rules.iter().map(|rule| (&rule.body, self.used.contains_key(&*rule.name)));
        let listed = grammar.extras.iter().chain(grammar.reserved.iter().flat_map(|set| &set.1)).map(|it| (it, true));
        let ranked = grammar.precedences.iter().flat_map(|list| &list.0).map(|it| (it, false));
        for (node, counts) in bodies.chain(listed).chain(ranked) {
            node.walk(&mut |part| {
                part.name().inspect(|name| add(name, counts));
                true
            });
        }
        let named = grammar.conflicts.iter().flat_map(|conflict| &conflict.0);
        named.chain(&grammar.supertypes).chain(&grammar.word).for_each(|(name, _)| add(name, true));
    }

    fn add_examples(&self, source: &mut Source, grammar: &Written, patterns: &[(NameId, &Node, Pattern)]) {
        let mut takes_space = false;
        for extra in &grammar.extras {
            takes_space |= match extra.name().and_then(|name| self.used.get(name)) {
                Some(rule) => patterns.iter().any(|it| Some(it.1) == rule.body.token() && has_space(&it.2)),
                None => extra.name().is_none() && has_space(&pattern(source, extra)),
            };
        }
        let strings = FxHashSet::from_iter(patterns.iter().filter_map(|it| it.1.text()));
        source.examples = vec![None; source.names.len()];
        for (id, node, pattern) in patterns {
            let mut attempts = (0..MOST_ATTEMPTS).filter_map(|attempt| rust_regex::example(pattern, attempt));
            let text = node.text().map(str::to_owned).or_else(|| attempts.find(|text| !strings.contains(&**text)));
            let is_immediate = !takes_space || matches!(&node.shape, Shape::Wrapped(it, _) if it.is_immediate);
            source.examples[id.index()] = text.map(|text| Example { text: text.into(), is_immediate });
        }
    }
}

/// Each once, in the order in which they first stand.
fn tokens_in<'g>(bodies: impl Iterator<Item = (&'g str, &'g Node)>) -> Vec<Token<'g>> {
    let (mut tokens, mut positions) = (Vec::<Token<'g>>::new(), FxHashMap::default());
    for (rule, body) in bodies {
        body.walk(&mut |part| {
            let Some(node) = part.token() else { return true };
            let position = *positions.entry(node).or_insert(tokens.len());
            tokens.extend((position == tokens.len()).then_some(Token { node, rule, uses: 0 }));
            tokens[position].uses += 1;
            false
        });
    }
    tokens
}

impl Token<'_> {
    fn name(&self, taken: &mut FxHashSet<String>) -> String {
        let quoted = |text: &str| format!("'{}'", text.escape_debug().to_string().replace("\\\"", "\""));
        let own = match (&self.node.shape, self.node.text()) {
            (Shape::Wrapped(wrapper, _), Some(text)) if wrapper.is_immediate => {
                Some(format!("token.immediate({})", quoted(text)))
            }
            (Shape::Wrapped(..), Some(text)) => Some(format!("token({})", quoted(text))),
            (Shape::Pattern { text, .. }, _) if text.len() <= LONGEST_NAME && !text.contains(char::is_control) => {
                Some(format!("/{text}/"))
            }
            (_, text) => text.map(quoted),
        };
        // The rest are named as tree-sitter names them. Counting from the number taken keeps the search short.
        let numbers = (1..20).chain(taken.len()..);
        let mut names = own.into_iter().chain(numbers.map(|number| format!("{}_token{number}", self.rule)));
        names.find(|name| taken.insert(name.clone())).expect("the names have no end")
    }
}

fn has_space(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Set(ranges) => ranges.iter().any(|range| range.contains(&' ')),
        Pattern::Choice(parts) => parts.iter().any(has_space),
        Pattern::Sequence(parts) => matches!(&parts[..], [only] if has_space(only)),
        Pattern::Repeat { body, .. } => has_space(body),
        Pattern::Named(_) | Pattern::End => false,
    }
}

/// Reports what a token cannot hold.
fn pattern(source: &mut Source, node: &Node) -> Pattern {
    let mut parts = || node.children().iter().map(|child| pattern(source, child)).collect::<Vec<_>>();
    let message = match &node.shape {
        Shape::Text(text) => return rust_regex::literal(text),
        Shape::Blank | Shape::Sequence(_) | Shape::Wrapped(..) => return Pattern::Sequence(parts()),
        Shape::Choice(_) => return Pattern::Choice(parts()),
        Shape::Repeat(_) => return Pattern::Sequence(parts()).repeated((1, None), true),
        Shape::Pattern { text, ignores_case } => match rust_regex::parse(&in_ascii(text), *ignores_case) {
            Ok(hir) => match rust_regex::pattern(&hir) {
                Some(pattern) => return pattern,
                None => "tree-sitter has no assertions, such as `^`, `$` and `\\b`, in a regular expression".to_owned(),
            },
            Err(cause) => {
                format!("tree-sitter cannot read this regular expression: {cause}\nnote: it takes Rust's syntax")
            }
        },
        Shape::Symbol(name) => format!(
            "a token cannot hold the rule {}\nhelp: put the rule's pattern into a constant, and use that in both places",
            cited(name)
        ),
        Shape::Reserved(..) => "a token cannot hold a call of `reserved`".to_owned(),
    };
    source.report(Code::BadDeclaration, Severity::Error, node.span, message);
    Pattern::NOTHING
}

/// tree-sitter replaces these in the text, before it reads it.
fn in_ascii(text: &str) -> String {
    let classes = [('w', "0-9A-Za-z_"), ('s', r"\t-\r "), ('d', "0-9")];
    let negated = classes.map(|(letter, class)| (letter.to_ascii_uppercase(), format!("[^{class}]")));
    let all = classes.map(|(letter, class)| (letter, format!("[{class}]"))).into_iter().chain(negated);
    all.fold(text.to_owned(), |text, (letter, class)| text.replace(&format!("\\{letter}"), &class))
}
