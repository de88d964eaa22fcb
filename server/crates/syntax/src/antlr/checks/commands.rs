//! Modes, channels, and the lexer commands that name them.

use gramlens_grammar::Code;
use rustc_hash::FxHashSet;

use super::names::{CONSTANTS, reserved};
use super::{Errors, Whole};
use crate::antlr::imports::{File, Missing, Purpose};
use crate::antlr::lexer::{self, Token};
use crate::antlr::outline::{GrammarKind, Outline};
use crate::antlr::tree::{Atom, Command, RawRule};
use crate::text::cited;

type Names<'a> = FxHashSet<&'a str>;

const WITHOUT_ARGUMENT: [&str; 3] = ["skip", "more", "popMode"];
const WITH_ARGUMENT: [&str; 4] = ["type", "channel", "mode", "pushMode"];

fn makes_token(rule: &RawRule<'_>) -> bool {
    rule.is_lexical() && !rule.head.is_fragment && (rule.alias().is_some() || !rule.has_command(&["type", "more"]))
}

/// The tokens that the lexer knows. That of a combined grammar sees neither `tokens` nor `tokenVocab`.
pub fn token_names<'w, 'a>(
    whole: &Whole<'w, 'a>,
    vocabularies: impl Iterator<Item = &'w Outline<'a>>,
    files: &'a [File],
) -> Names<'a> {
    let mut names: Names<'_> = whole.rules.iter().filter(|rule| makes_token(rule)).map(|rule| rule.name()).collect();
    if whole.kind == GrammarKind::Lexer {
        let vocabularies = Vec::from_iter(vocabularies);
        let lists = whole.parts.iter().chain(&vocabularies).flat_map(|outline| &outline.token_lists);
        names.extend(lists.flat_map(|list| &list.names).map(|name| name.text));
        names.extend(vocabularies.iter().flat_map(|it| &it.rules).filter(|it| makes_token(it)).map(RawRule::name));
        for list in files.iter().filter(|file| file.purpose == Purpose::TokenList) {
            names.extend(lexer::scan(&list.text, 0).tokens.iter().filter(|it| it.names_token()).map(|it| it.text));
        }
    }
    names
}

struct Declared<'d, 'a> {
    tokens: &'d Names<'a>,
    modes: Names<'a>,
    channels: Names<'a>,
}

pub fn check<'a>(whole: &Whole<'_, 'a>, tokens: &Names<'a>, missing: Missing, errors: &mut Errors) {
    let modes = Vec::from_iter(whole.parts.iter().flat_map(|part| &part.modes));
    let channels = Vec::from_iter(whole.parts.iter().flat_map(|part| &part.channel_lists).flat_map(|it| &it.names));
    let texts = |names: &[&Token<'a>]| names.iter().map(|name| name.text).collect();
    let declared = Declared { tokens, modes: texts(&modes), channels: texts(&channels) };
    if whole.kind == GrammarKind::Lexer {
        clashes(&declared, &modes, &channels, errors);
        empty_modes(whole, errors);
    }
    for rule in whole.lexer_rules().filter(|rule| !rule.is_broken()) {
        placement(rule, errors);
        for command in rule.alternatives.iter().flat_map(|alternative| &alternative.commands) {
            form(command, errors);
            argument(whole, &declared, missing, command, errors);
        }
    }
}

fn clashes(declared: &Declared<'_, '_>, modes: &[&Token<'_>], channels: &[&Token<'_>], errors: &mut Errors) {
    let same = |what, name: &Token<'_>, other| format!("the {what} `{}` has the name of a {other}", name.text);
    for mode in modes.iter().filter(|mode| !mode.is("DEFAULT_MODE")) {
        if CONSTANTS.contains(&mode.text) {
            errors.add(173, mode.span, reserved(mode, "a mode"));
        } else if declared.tokens.contains(mode.text) {
            errors.add(170, mode.span, same("mode", mode, "token"));
        }
    }
    for channel in channels {
        if CONSTANTS.contains(&channel.text) {
            errors.add(172, channel.span, reserved(channel, "a new channel"));
        } else if declared.tokens.contains(channel.text) {
            errors.add(161, channel.span, same("channel", channel, "token"));
        } else if declared.modes.contains(channel.text) {
            errors.add(162, channel.span, same("channel", channel, "mode"));
        }
    }
}

fn empty_modes(whole: &Whole<'_, '_>, errors: &mut Errors) {
    let is_token = |rule: &&RawRule<'_>| !rule.head.is_fragment;
    let imported = whole.lexer_rules().filter(|rule| !whole.source.is_local(rule.span));
    let filled: Names<'_> = imported.filter(is_token).filter_map(|rule| rule.mode).collect();
    for part in whole.parts.iter().filter(|_| !whole.is_partial) {
        for (index, mode) in part.modes.iter().enumerate() {
            let first_after = |name: &Token<'_>| part.rules.partition_point(|rule| rule.span < name.span);
            let rules = &part.rules[first_after(mode)..part.modes.get(index + 1).map_or(part.rules.len(), first_after)];
            // An imported mode is added to the one of its name, and is dropped if it has no rule at all.
            let is_dropped = !whole.source.is_local(mode.span)
                && (rules.is_empty() || whole.own.modes.iter().any(|own| own.is(mode.text)));
            if !rules.iter().any(|rule| is_token(&rule)) && !filled.contains(mode.text) && !is_dropped {
                errors.add(145, mode.span, format!("the mode `{}` needs a rule that is not a fragment", mode.text));
            }
        }
    }
}

fn placement(rule: &RawRule<'_>, errors: &mut Errors) {
    let outer = rule.alternatives.iter().filter(|_| rule.alternatives.len() > 1);
    let mut misplaced = Vec::from_iter(outer.filter_map(|alternative| alternative.annotation));
    rule.walk(&mut |element| {
        if let Atom::Block(alternatives) = &element.atom {
            misplaced.extend(alternatives.iter().filter_map(|alternative| alternative.annotation));
        }
    });
    if let Some(&first) = misplaced.iter().min() {
        let message = format!(
            "a lexer command must apply to the whole rule, not to one alternative or block\n\
             help: put the alternatives in parentheses, as in `{} : ( … | … ) -> … ;`, or give each a rule",
            rule.name()
        );
        errors.add(133, first, message);
    }
}

fn form(command: &Command<'_>, errors: &mut Errors) {
    let name = command.name;
    // With a capital it names the target's template for the command, which does as well.
    let is_meant =
        |known: &&str| name.text.get(1..) == Some(&known[1..]) && name.text[..1].eq_ignore_ascii_case(&known[..1]);
    match (WITH_ARGUMENT.iter().any(is_meant), WITHOUT_ARGUMENT.iter().any(is_meant), command.argument) {
        (true, _, None) => errors.add(150, name.span, format!("`{0}` needs an argument, as in `{0}(NAME)`", name.text)),
        (_, true, Some(argument)) => errors.add(151, argument.span, format!("`{}` takes no argument", name.text)),
        (false, false, _) => {
            let known = [&WITHOUT_ARGUMENT[..], &WITH_ARGUMENT].concat().join("`, `");
            errors.add(
                149,
                name.span,
                format!("{} is not a lexer command\nnote: they are `{known}`", cited(name.text)),
            );
        }
        _ => {}
    }
}

fn argument(
    whole: &Whole<'_, '_>,
    declared: &Declared<'_, '_>,
    missing: Missing,
    command: &Command<'_>,
    errors: &mut Errors,
) {
    let Some(argument) = command.argument.filter(|it| it.text.parse::<i32>().is_err()) else { return };
    let (what, built_in, names, [if_reserved, if_unknown]): (_, &[&str], _, _) = match command.name.text {
        "type" => ("token", &["EOF"], declared.tokens, [171, 175]),
        "mode" | "pushMode" => ("mode", &["DEFAULT_MODE"], &declared.modes, [173, 176]),
        "channel" => ("channel", &["HIDDEN", "DEFAULT_TOKEN_CHANNEL"], &declared.channels, [172, 177]),
        _ => return,
    };
    let (name, is_combined) = (argument.text, whole.kind == GrammarKind::Combined);
    if built_in.contains(&name) || names.contains(name) {
        return;
    } else if CONSTANTS.contains(&name) {
        return errors.add(if_reserved, argument.span, reserved(&argument, &format!("a {what}")));
    }
    let advice = match what {
        _ if whole.is_partial => return,
        // ANTLR gives such names to the literals of parser rules.
        "token" if if is_combined { name.starts_with("T__") } else { missing.tokens } => return,
        "token" if whole.rule(name).is_some() => {
            "note: a fragment makes no token, and neither does a rule with `type` or `more`".to_owned()
        }
        "token" if is_combined => "note: in a combined grammar, `type` can name only a lexer rule".to_owned(),
        "token" => format!("help: give it a rule, or declare it with `tokens {{ {name} }}`"),
        _ if is_combined => format!("note: only a lexer grammar can declare a {what}"),
        "mode" => format!("help: begin its rules with `mode {name};`"),
        _ => format!("help: declare it with `channels {{ {name} }}`"),
    };
    errors.add_as(
        Code::UndefinedSymbol,
        if_unknown,
        argument.span,
        format!("the lexer has no {what} named `{name}`\n{advice}"),
    );
}
