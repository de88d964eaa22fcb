//! Flex, and so Lex.

use std::sync::Arc;

use gramlens_grammar::lexer::{Pattern, Trigger};

use super::c::{self, Host};
use super::reading::Reading;
use super::regex::{Flavour, Regexes, name_length};
use crate::text::{first_line, is_space, run_length, words};

/// A rule whose action is not read yet, since that needs the macros and functions of the whole file.
pub(super) struct Written<'a> {
    pub trigger: Trigger,
    pub pattern: &'a str,
    /// `None` where it is that of the next rule.
    pub action: Option<&'a str>,
}

pub(super) fn next_line(text: &str) -> &str {
    let rest = &text[first_line(text).len()..];
    rest.strip_prefix("\r\n").or(rest.get(1..)).unwrap_or(rest)
}

fn after_blanks(text: &str) -> &str {
    text.trim_start_matches(|c| is_space(c) && !matches!(c, '\n' | '\r'))
}

/// What comes before a closer, and what comes after it.
pub(super) fn split_at<'a>(text: &'a str, closer: &str) -> (&'a str, &'a str) {
    text.split_once(closer).unwrap_or((text, &text[text.len()..]))
}

/// The text up to the first line that begins so, and the lines after that one.
pub(super) fn until_line<'a>(text: &'a str, closer: &str) -> (&'a str, &'a str) {
    let mut rest = text;
    while !rest.is_empty() && !after_blanks(rest).starts_with(closer) {
        rest = next_line(rest);
    }
    (&text[..text.len() - rest.len()], next_line(rest))
}

pub(super) fn read<'a>(out: &mut Reading<'a>) {
    out.add_mode("INITIAL", false);
    (out.patterns.is_over_bytes, out.lexer.has_default_rule) = (true, true);
    let mut file = File { regexes: Regexes::new(Flavour::Flex), code: Vec::new(), rules: Vec::new(), out };
    let rules = file.definitions();
    let epilogue = file.rules(rules);
    let File { regexes, mut code, rules, out } = file;
    code.push(epilogue);
    finish(out, regexes, &code, rules);
}

/// Reads the actions, and adds the rules.
pub(super) fn finish<'a>(out: &mut Reading<'a>, regexes: Regexes<'a>, code: &[&'a str], rules: Vec<Written<'a>>) {
    out.patterns.definitions = regexes.definitions;
    out.lexer.folds_case = regexes.flags.alphabet.ignores_case;
    let (mut host, mut action, mut read) = (Host::new(out, code), (Arc::default(), false), Vec::new());
    for rule in rules.into_iter().rev() {
        if let Some(code) = rule.action {
            action = (host.action(code).into(), code.contains("REJECT"));
        }
        read.push((rule, action.clone()));
    }
    host.finish();
    read.reverse();
    // A rule for the end of the input that names no mode serves all that have none of their own.
    read.sort_by_key(|(rule, _)| rule.trigger.modes.is_empty());
    for (Written { mut trigger, pattern, .. }, (action, rejects)) in read {
        if trigger.modes.is_empty() {
            trigger.modes = (0..out.patterns.modes.len()).collect();
        }
        out.add_rule(trigger, out.span(pattern), action, rejects);
    }
}

/// Takes the `<A, B>` that the text may begin with, and gives its modes and the rest.
pub(super) fn modes<'a>(out: &mut Reading<'a>, text: &'a str) -> (Option<Vec<usize>>, &'a str) {
    let Some(inside) = text.strip_prefix('<').filter(|inside| !inside.starts_with('<')) else { return (None, text) };
    let (list, after) =
        inside.split_at(run_length(inside, |c| c.is_alphanumeric() || is_space(c) || "_-,*".contains(c)));
    let Some(after) = after.strip_prefix('>') else { return (None, text) };
    let mut modes = Vec::new();
    for name in list.split(',').map(str::trim) {
        match out.mode(name) {
            Some(mode) => modes.push(mode),
            None if name == "*" => modes.extend(0..out.patterns.modes.len()),
            None => out.fault(name, format!("the start condition `{name}` is not declared")),
        }
    }
    (Some(modes), after)
}

/// The pattern that `text` begins with, in its own modes and those of the groups around it.
pub(super) fn trigger<'a>(
    out: &mut Reading<'a>,
    regexes: &mut Regexes<'a>,
    text: &'a str,
    named: &[&Vec<usize>],
) -> Option<(Trigger, &'a str)> {
    let mut modes: Vec<usize> = named.iter().copied().flatten().copied().collect();
    modes.sort_unstable();
    modes.dedup();
    let is_in_unknown_mode = modes.is_empty() && !named.is_empty();
    regexes.rest = text;
    let mut trigger = regexes.trigger(modes).map_err(|(rest, message)| out.fault(rest, message)).ok()?;
    if named.is_empty() && trigger.pattern != Pattern::End {
        trigger.modes = out.inclusive_modes();
    }
    (!is_in_unknown_mode).then(|| (trigger, text[..text.len() - regexes.rest.len()].trim_end()))
}

struct File<'o, 'a> {
    out: &'o mut Reading<'a>,
    regexes: Regexes<'a>,
    code: Vec<&'a str>,
    rules: Vec<Written<'a>>,
}

impl<'a> File<'_, 'a> {
    /// Returns the text after the first `%%`.
    fn definitions(&mut self) -> &'a str {
        let mut rest = self.out.text;
        while !rest.is_empty() && !rest.starts_with("%%") {
            let (line, mut after) = (first_line(rest), next_line(rest));
            let (name, value) = line.split_at(name_length(line));
            if let Some((opener, closer)) = [("%{", "%}"), ("%top", "}")].into_iter().find(|it| line.starts_with(it.0))
            {
                let code;
                (code, after) = until_line(&rest[opener.len()..], closer);
                self.code.push(code);
            } else if after_blanks(line).starts_with("/*") {
                after = next_line(split_at(rest, "*/").1);
            } else if line.starts_with(is_space) {
                self.code.push(line);
            } else if let Some(declaration) = line.strip_prefix('%') {
                self.declaration(split_at(declaration, "/*").0);
            } else if !name.is_empty() {
                self.regexes.written.entry(name).or_insert(value.trim_start_matches(is_space));
            }
            rest = after;
        }
        if rest.is_empty() {
            self.out.fault(rest, "the lexer has no `%%` before its rules");
        }
        next_line(rest)
    }

    fn declaration(&mut self, text: &'a str) {
        let mut words = words(text);
        let keyword = words.next().unwrap_or_default();
        for word in words {
            match (keyword, word) {
                ("option", "case-insensitive" | "caseless") => self.regexes.flags.alphabet.ignores_case = true,
                ("option", "nodefault") => self.out.lexer.has_default_rule = false,
                _ if keyword.starts_with(['s', 'S', 'x', 'X']) => {
                    _ = self.out.add_mode(word, keyword.starts_with(['x', 'X']))
                }
                _ => {}
            }
        }
    }

    /// Returns the text after the second `%%`.
    fn rules(&mut self, mut rest: &'a str) -> &'a str {
        let mut groups: Vec<Vec<usize>> = Vec::new();
        while !rest.is_empty() && !rest.starts_with("%%") {
            let text = after_blanks(rest);
            rest = if first_line(text).is_empty() {
                next_line(text)
            } else if let Some(code) = text.strip_prefix("%{") {
                let (code, after) = split_at(code, "%}");
                self.code_between_rules(code);
                next_line(after)
            } else if text.starts_with("/*") || text.len() < rest.len() && (groups.is_empty() || text.starts_with("//"))
            {
                let (code, after) = text.split_at(c::length_to_line_end(text));
                self.code_between_rules(code);
                next_line(after)
            } else if text.starts_with('}') && groups.pop().is_some() {
                &text[1..]
            } else {
                self.rule(text, &mut groups)
            };
        }
        next_line(rest)
    }

    /// Flex runs it before each token, so it may return some.
    fn code_between_rules(&mut self, code: &'a str) {
        self.out.lexer.is_incomplete |= c::returns(code);
        self.code.push(code);
    }

    /// Reads a rule or the start of a group, and returns the text after it.
    fn rule(&mut self, text: &'a str, groups: &mut Vec<Vec<usize>>) -> &'a str {
        let (own, text) = modes(self.out, text);
        let text = after_blanks(text);
        let opened = text.trim_start().strip_prefix('{').filter(|after| !after[name_length(after)..].starts_with('}'));
        if let Some((modes, after)) = own.clone().zip(opened) {
            groups.push(modes);
            return after;
        }
        let read = trigger(self.out, &mut self.regexes, text, &Vec::from_iter(groups.iter().chain(&own)));
        let after = match read {
            Some(_) => self.regexes.rest,
            None => text.trim_start_matches(|c| !is_space(c)),
        };
        let after = after_blanks(after);
        let (action, rest) = match after.strip_prefix("%{") {
            Some(code) => split_at(code, "%}"),
            None => after.split_at(c::length_to_line_end(after)),
        };
        let action = Some(action).filter(|action| !action.starts_with('|'));
        // A rule that is lost keeps its action, which those before it may share.
        let (trigger, pattern) = read.unwrap_or((Trigger::new(Pattern::NOTHING, vec![0]), &text[..0]));
        self.rules.push(Written { trigger, pattern, action });
        next_line(rest)
    }
}
