//! The lexer that ANTLR makes of a grammar's lexer rules and literals.

use gramlens_grammar::lexer::{AtEnd, Builtin, Expr, Lexer, Mode, Pattern, Patterns, Rule, Statement, Trigger};
use gramlens_grammar::source::{NameId, TokenForm};
use regex_syntax::hir::ClassUnicode;
use rustc_hash::{FxHashMap, FxHashSet};

use super::imports::Purpose;
use super::literal::{self, code_point, property_length};
use super::outline::{GrammarKind, Outline};
use super::symbols::Symbols;
use super::tree::{Alt, Atom, Command, Element, RawRule};
use crate::build;
use crate::lexers::sets::{self, Alphabet};

/// `None` for a grammar with neither lexer rules nor literals.
pub fn read<'a>(symbols: &Symbols<'_, 'a>, outlines: &[(&Outline<'a>, Purpose)]) -> Option<Lexer> {
    let has_rules =
        |it: &&(&Outline<'_>, Purpose)| it.1 == Purpose::Rules && it.0.rules.iter().any(RawRule::is_lexical);
    let is_own = outlines[0].0.kind() != Some(GrammarKind::Parser)
        && (outlines.iter().any(|it| has_rules(&it)) || outlines.iter().all(|it| it.1 == Purpose::Rules));
    let outlines = Vec::from_iter(outlines.iter().filter(|it| (it.1 == Purpose::Rules) == is_own).map(|it| it.0));
    let (root, mut seen) = (outlines.first()?, FxHashSet::default());
    let all = outlines.iter().flat_map(|outline| &outline.rules).filter(|rule| seen.insert(rule.name()));
    let (rules, parser_rules): (Vec<&RawRule<'a>>, Vec<_>) = all.partition(|rule| rule.is_lexical());
    let mut modes = FxHashMap::from_iter([("DEFAULT_MODE", 0)]);
    let mut patterns =
        Patterns { modes: vec![Mode { name: "DEFAULT_MODE".into(), ..Mode::default() }], ..Patterns::default() };
    for name in outlines.iter().flat_map(|outline| &outline.modes) {
        modes.entry(name.text).or_insert_with(|| {
            patterns.modes.push(Mode { name: name.text.into(), ..Mode::default() });
            patterns.modes.len() - 1
        });
    }
    let mut lexer = Lexer { at_end: AtEnd::Stops, ..Lexer::default() };
    let has_members = |it: &&Outline<'_>| {
        it.actions.iter().any(|action| {
            action.name.is("members") && (action.scope == Some("lexer") || it.kind() == Some(GrammarKind::Lexer))
        })
    };
    lexer.is_incomplete =
        root.has_superclass || outlines.iter().any(has_members) || rules.iter().any(|it| it.is_broken());
    let indices = rules.iter().enumerate().map(|(index, rule)| (rule.name(), index)).collect();
    let alphabet = Alphabet { is_over_bytes: false, ignores_case: root.ignores_case };
    let mut reader = Reader { symbols, indices, modes, alphabet, is_followed: true };

    let mut implicit = FxHashSet::<NameId>::default();
    parser_rules.iter().for_each(|rule| {
        rule.walk(&mut |element| {
            let Atom::Literal(written) = element.atom else { return };
            let is_implicit =
                |&name: &NameId| symbols.source.name(name).form == TokenForm::Literal && implicit.insert(name);
            if let Some(token) = symbols.get(written.text).filter(is_implicit) {
                patterns.triggers.push(Trigger::new(alphabet.text(&literal::text(written.text)), vec![0]));
                let action = [Statement::Return(Expr::Token(token))].into();
                lexer.rules.push(Rule { span: written.span, action, is_conditional: false });
            }
        })
    });
    for (index, rule) in rules.iter().enumerate() {
        let options = rule.head.options.iter().flat_map(|block| block.inside().tokens);
        let ignores_case = options.rev().find(|it| it.is("true") || it.is("false")).map(|it| it.is("true"));
        (reader.alphabet.ignores_case, reader.is_followed) = (ignores_case.unwrap_or(root.ignores_case), true);
        patterns.definitions.push(reader.choice(&rule.alternatives));
        if rule.head.is_fragment {
            lexer.is_incomplete |= !reader.is_followed;
            continue;
        }
        let mode = rule.mode.and_then(|mode| reader.modes.get(mode).copied()).unwrap_or(0);
        patterns.triggers.push(Trigger::new(Pattern::Named(index), vec![mode]));
        let span = rule.alternatives.iter().map(|it| it.span).fold(rule.head.name.span, |all, it| all.join(it));
        lexer.rules.push(Rule { span, action: reader.action(rule).into(), is_conditional: !reader.is_followed });
    }
    Some(Lexer { patterns: patterns.into(), ..lexer }).filter(|lexer| !lexer.rules.is_empty())
}

struct Reader<'r, 's, 'a> {
    symbols: &'r Symbols<'s, 'a>,
    /// Of the definitions, by name.
    indices: FxHashMap<&'a str, usize>,
    modes: FxHashMap<&'a str, usize>,
    alphabet: Alphabet,
    /// The rule that is being read has no code, and no Unicode property that is not known.
    is_followed: bool,
}

impl<'a> Reader<'_, '_, 'a> {
    fn choice(&mut self, alternatives: &[Alt<'a>]) -> Pattern {
        let sequence = |it: &Alt<'a>| Pattern::Sequence(it.elements.iter().map(|it| self.element(it)).collect());
        Pattern::Choice(alternatives.iter().map(sequence).collect())
    }

    fn element(&mut self, element: &Element<'a>) -> Pattern {
        let bound = |text: &str| code_point(&text[1..], "'").filter(|_| text[1..].starts_with('\\')).map(|it| it.0);
        let bound = |text: &str| bound(text).or(literal::text(text).chars().next().map(u32::from)).unwrap_or(0);
        let atom = match &element.atom {
            Atom::Token(name) if name.is("EOF") => Pattern::End,
            Atom::Token(name) | Atom::Call(name, _) => {
                self.indices.get(name.text).map_or(Pattern::NOTHING, |&it| Pattern::Named(it))
            }
            Atom::Literal(written) => self.alphabet.text(&literal::text(written.text)),
            Atom::Range(low, high) => self.alphabet.set(sets::range(bound(low.text), bound(high.text))),
            Atom::Characters(written) => {
                let class = self.characters(written.text);
                self.alphabet.set(class)
            }
            Atom::Wildcard => self.alphabet.any(),
            Atom::Not(excluded) => {
                let excluded = sets::of_pattern(&self.element(excluded), &[]).unwrap_or_else(ClassUnicode::empty);
                self.alphabet.set(self.alphabet.complement(excluded))
            }
            Atom::Block(alternatives) => self.choice(alternatives),
            Atom::Action(_) | Atom::Predicate(_) => {
                self.is_followed = false;
                Pattern::EMPTY
            }
        };
        element
            .suffix
            .into_iter()
            .fold(atom, |atom, suffix| atom.repeated(build::bounds(suffix), !element.is_non_greedy))
    }

    /// `written` has its brackets.
    fn characters(&mut self, written: &str) -> ClassUnicode {
        let (mut rest, mut class) = (written[1..].strip_suffix(']').unwrap_or_default(), ClassUnicode::empty());
        let member = |rest: &mut &str| {
            let first = rest.chars().next()?;
            let (code, length) =
                code_point(rest, "]-").filter(|_| first == '\\').unwrap_or((first.into(), first.len_utf8()));
            *rest = &rest[length..];
            Some(code)
        };
        loop {
            if let Some(length) = property_length(rest) {
                let property = sets::named(&rest[..length]);
                self.is_followed &= property.is_some();
                property.iter().for_each(|property| class.union(property));
                rest = &rest[length..];
                continue;
            }
            let Some(low) = member(&mut rest) else { return class };
            let after = rest.strip_prefix('-').filter(|after| !after.is_empty());
            rest = after.unwrap_or(rest);
            class.union(&sets::range(low, after.and_then(|_| member(&mut rest)).unwrap_or(low)));
        }
    }

    fn action(&self, rule: &RawRule<'a>) -> Vec<Statement> {
        let token = |name: &str| Statement::Return(self.symbols.get(name).map_or(Expr::Unknown, Expr::Token));
        let (mut action, mut last, mut channel) = (Vec::new(), Some(token(rule.name())), "0");
        action.extend((!self.is_followed).then(|| Statement::call(Builtin::Unfollowed, [])));
        for Command { name, argument } in rule.alternatives.iter().flat_map(|it| &it.commands) {
            let argument = argument.map_or("", |argument| argument.text);
            let mode = self.modes.get(argument).map(|&mode| mode as i64).or(argument.parse().ok());
            let mode = mode.map_or(Expr::Unknown, Expr::Integer);
            match name.text {
                "skip" => last = None,
                "more" => last = Some(Statement::call(Builtin::More, [])),
                "type" if argument == "EOF" => last = Some(Statement::Return(Expr::Integer(0))),
                "type" => last = Some(token(argument)),
                "channel" => channel = argument,
                "mode" => action.push(Statement::call(Builtin::Begin, [mode])),
                "pushMode" => action.push(Statement::call(Builtin::Push, [mode])),
                "popMode" => action.push(Statement::call(Builtin::Pop, [])),
                _ => {}
            }
        }
        action.extend(last.and_then(|last| match (channel, &last) {
            ("DEFAULT_TOKEN_CHANNEL" | "0", _) | (_, Statement::Do(_)) => Some(last),
            ("HIDDEN" | "1", _) => None,
            // It is skipped, but a parser that is given this channel would get it.
            _ => Some(Statement::If(Expr::Integer(0), vec![last], Vec::new())),
        }));
        action
    }
}
