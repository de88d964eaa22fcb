//! JFlex.

use gramlens_grammar::lexer::{Pattern, Trigger};

use super::c;
use super::flex::{self, Written, next_line, split_at, until_line};
use super::reading::Reading;
use super::regex::{Flavour, Regexes, after_trivia, name_length};
use crate::text::{first_line, is_space, run_length};

pub(super) fn read<'a>(out: &mut Reading<'a>) {
    out.add_mode("YYINITIAL", false);
    let (mut regexes, mut code, mut rules) = (Regexes::new(Flavour::JFlex), Vec::new(), Vec::new());
    let (mut declarations, mut rest) = until_line(until_line(out.text, "%%").1, "%%");
    if rest.is_empty() {
        out.fault(rest, "the lexer has no second `%%` before its rules");
    }
    while let Some(text) = Some(after_trivia(declarations)).filter(|text| !text.is_empty()) {
        declarations = match text.strip_prefix('%') {
            Some(after) => {
                let (keyword, after) = after.split_at(run_length(after, char::is_alphanumeric));
                match after.strip_prefix('{').map(|block| split_at(block, &format!("%{keyword}}}"))) {
                    Some((action, after)) if keyword == "eofval" => {
                        let trigger = Trigger::new(Pattern::End, Vec::new());
                        rules.push(Written { trigger, pattern: keyword, action: Some(action) });
                        after
                    }
                    Some((block, after)) => {
                        code.push(block);
                        after
                    }
                    None => option(out, &mut regexes, keyword, after),
                }
            }
            None => definition(&mut regexes, text),
        };
    }
    let mut groups: Vec<Vec<usize>> = Vec::new();
    while let Some(text) = Some(after_trivia(rest)).filter(|text| !text.is_empty()) {
        rest = match text.strip_prefix('}').filter(|_| groups.pop().is_some()) {
            Some(after) => after,
            None => rule(out, &mut regexes, text, &mut groups, &mut rules),
        };
    }
    flex::finish(out, regexes, &code, rules);
}

/// Each of these takes what it reads, and returns the text after it.
fn option<'a>(out: &mut Reading<'a>, regexes: &mut Regexes<'a>, keyword: &str, text: &'a str) -> &'a str {
    let names = split_at(first_line(text), "/").0.split(|c| c == ',' || is_space(c)).filter(|name| !name.is_empty());
    match keyword {
        "s" | "state" | "states" | "x" | "xstate" | "xstates" => {
            names.for_each(|name| _ = out.add_mode(name, keyword.starts_with('x')))
        }
        "caseless" | "ignorecase" => regexes.flags.alphabet.ignores_case = true,
        "include" => out.fault(keyword, "gramlens does not read the file that `%include` names"),
        _ => {}
    }
    next_line(text)
}

/// The name of the macro that a line defines, and the text after its `=`.
fn defined(text: &str) -> Option<(&str, &str)> {
    let (name, after) = text.split_at(name_length(text));
    Some((name, after.trim_start_matches(is_space).strip_prefix('=')?)).filter(|_| !name.is_empty())
}

fn definition<'a>(regexes: &mut Regexes<'a>, text: &'a str) -> &'a str {
    let Some((name, value)) = defined(text) else { return next_line(text) };
    let mut rest = next_line(value.trim_start());
    while let Some(line) =
        Some(after_trivia(rest)).filter(|it| !it.is_empty() && !it.starts_with('%') && defined(it).is_none())
    {
        rest = next_line(line);
    }
    regexes.written.insert(name, &value[..value.len() - rest.len()]);
    after_trivia(rest)
}

fn rule<'a>(
    out: &mut Reading<'a>,
    regexes: &mut Regexes<'a>,
    text: &'a str,
    groups: &mut Vec<Vec<usize>>,
    rules: &mut Vec<Written<'a>>,
) -> &'a str {
    let (own, text) = flex::modes(out, text);
    let text = after_trivia(text);
    let is_macro =
        |after: &str| after.trim_start()[name_length(after.trim_start())..].trim_start_matches(' ').starts_with('}');
    if let Some((modes, after)) = own.clone().zip(text.strip_prefix('{').filter(|after| !is_macro(after))) {
        groups.push(modes);
        return after;
    }
    let read = flex::trigger(out, regexes, text, &Vec::from_iter(groups.iter().chain(&own)));
    let line = first_line(text);
    let after = match read {
        Some(_) => after_trivia(regexes.rest),
        None => &text[line.find("{ ").or(line.trim_end().strip_suffix('{').map(str::len)).unwrap_or(line.len())..],
    };
    let (action, rest) = match after.as_bytes() {
        [b'|', ..] => (None, &after[1..]),
        [b'{', ..] => {
            let (code, rest) = after.split_at(c::length_of_block(after));
            (Some(code), rest)
        }
        _ => {
            read.iter().for_each(|_| out.fault(text, "this rule has no action"));
            return next_line(after);
        }
    };
    let (trigger, pattern) = read.unwrap_or((Trigger::new(Pattern::NOTHING, vec![0]), &text[..0]));
    rules.push(Written { trigger, pattern, action });
    rest
}
