//! An ambiguous rule of operators as a rule for each level of precedence.

mod build;

use gramlens_grammar::Associativity;
use gramlens_grammar::source::{Name, NameId};

use self::build::Builder;
use super::inline::Replacement;
use crate::convention::{Convention, Rank};
use crate::model::{Choice, Part};
use crate::{Editor, RewriteResult};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Form {
    Prefix,
    Infix,
    Postfix,
}

struct Layer {
    /// The declared level, or else the usual one.
    level: u32,
    form: Form,
    rank: Rank,
    groups_right: bool,
    choices: Vec<Choice>,
}

fn form(rule: NameId, choice: &Choice) -> Option<Form> {
    match (choice.first_name() == Some(rule), choice.last_name() == Some(rule)) {
        (true, true) => Some(Form::Infix),
        (true, false) => Some(Form::Postfix),
        (false, true) => Some(Form::Prefix),
        (false, false) => None,
    }
}

/// Some operator can take another's result on either side.
fn is_ambiguous(rule: NameId, choices: &[Choice]) -> bool {
    let has = |wanted| choices.iter().any(|choice| choice.parts.len() > 1 && form(rule, choice) == Some(wanted));
    has(Form::Infix) || has(Form::Prefix) && has(Form::Postfix)
}

pub fn layer(editor: &mut Editor<'_>, rule: NameId) -> RewriteResult {
    if !is_ambiguous(rule, editor.choices(rule)) {
        return Ok(());
    }
    let convention = convention(editor, rule);
    split_mixed_operators(editor, rule, &convention)?;
    let mut choices = editor.choices(rule).to_vec();
    choices.retain(|choice| choice.parts.len() != 1 || choice.first_name() != Some(rule));
    let (operators, primaries): (Vec<_>, Vec<_>) = choices.into_iter().partition(|it| form(rule, it).is_some());
    if primaries.is_empty() {
        editor.note(format!("`{}` has operators but no operand, and stays as it is", editor.text(rule)));
        return Ok(());
    }
    if operators.iter().any(|it| !it.annotations.is_empty() || it.is_sealed && editor.source.style.actions.is_none()) {
        return Err(editor.bad_actions(rule, "an action or a label refers to an operand by the name of its rule"));
    }
    let mut layers = sorted_layers(editor, rule, &convention, operators);
    let loose = settle_prefixes(editor, rule, &mut layers);
    Builder::new(editor, rule, &layers, loose)?.build(layers, primaries)
}

/// The tokens that a part can be, if each of its choices is one token.
fn tokens<'s>(editor: &Editor<'s>, part: &Part) -> Option<Vec<&'s Name>> {
    let token = |part: &Part| part.name().filter(|&name| editor.is_token(name)).map(|name| editor.source.name(name));
    match token(part) {
        Some(token) => Some(vec![token]),
        None => editor
            .meanings(part)?
            .iter()
            .map(|it| if let [only] = &it.parts[..] { token(only) } else { None })
            .collect(),
    }
}

fn convention(editor: &Editor<'_>, rule: NameId) -> Convention {
    let infix = editor.choices(rule).iter().filter(|it| it.parts.len() > 2 && form(rule, it) == Some(Form::Infix));
    Convention::among(infix.filter_map(|choice| tokens(editor, &choice.parts[1])).flatten())
}

/// Writes out a rule or group that holds operators of several levels.
fn split_mixed_operators(editor: &mut Editor<'_>, rule: NameId, convention: &Convention) -> RewriteResult {
    let mut mixed = Vec::new();
    for choice in editor.choices(rule).iter().filter(|it| it.parts.len() == 3 && form(rule, it) == Some(Form::Infix)) {
        let operator = &choice.parts[1];
        let levels: Vec<_> =
            tokens(editor, operator).iter().flatten().map(|it| (it.precedence, convention.infix(it))).collect();
        if levels.iter().any(|level| *level != levels[0]) {
            mixed.push((operator.clone(), editor.meanings(operator)));
        }
    }
    let choices_for = |part: &Part| mixed.iter().find(|(operator, _)| operator == part)?.1.clone();
    Replacement::by(&choices_for).apply(editor, rule)
}

/// From the loosest, by the declared levels if every operator has one, and else by the usual ones.
fn sorted_layers(editor: &mut Editor<'_>, rule: NameId, convention: &Convention, operators: Vec<Choice>) -> Vec<Layer> {
    let first_token = |part: &Part| tokens(editor, part)?.first().copied();
    let declared = |choice: &Choice| {
        let own = || editor.source.name(editor.precedence_token(choice)?).precedence;
        let operator = || first_token(choice.parts.get(1)?)?.precedence;
        if choice.level.is_none() && choice.first_name() == Some(rule) { operator().or_else(own) } else { own() }
    };
    let is_declared =
        operators.iter().all(|choice| form(rule, choice) == Some(Form::Postfix) || declared(choice).is_some());
    let mut layers: Vec<Layer> = Vec::new();
    let mut has_nonassociative = false;
    for choice in operators {
        let form = form(rule, &choice).unwrap_or(Form::Infix);
        let rank = match (form, &choice.parts[..]) {
            (Form::Infix, [_, _]) => Rank::Application,
            (Form::Infix, parts) => first_token(&parts[1]).map_or(Rank::Unknown, |token| convention.infix(token)),
            (Form::Prefix, parts) => {
                convention.prefix(&parts[..parts.len() - 1].iter().map(first_token).collect::<Vec<_>>())
            }
            (Form::Postfix, _) => Rank::Postfix,
        };
        let (level, associativity) = match declared(&choice).filter(|_| is_declared) {
            _ if form == Form::Postfix => (u32::MAX, Associativity::Left),
            Some(precedence) => (precedence.level, precedence.associativity),
            None => (rank as u32, rank.associativity()),
        };
        has_nonassociative |= form == Form::Infix && associativity == Associativity::NonAssociative;
        let choice = Choice { level: None, ..choice };
        match layers.iter_mut().find(|layer| (layer.level, layer.form) == (level, form)) {
            Some(layer) => layer.choices.push(choice),
            None => layers.push(Layer {
                level,
                form,
                rank,
                groups_right: associativity == Associativity::Right,
                choices: vec![choice],
            }),
        }
    }
    if has_nonassociative {
        editor.note("operators that were declared nonassociative are now left-associative");
    } else if !is_declared {
        editor.note(
            "the operators were given their usual precedence and associativity; check that this is what you mean",
        );
    }
    layers.sort_by_key(|layer| (layer.level, layer.form));
    layers
}

/// Leaves at most two layers of prefix forms, a loose and a tight one. Gives the index of the loose one.
fn settle_prefixes(editor: &mut Editor<'_>, rule: NameId, layers: &mut Vec<Layer>) -> Option<usize> {
    // One operator that groups to the right may bind tighter than a prefix and still take one, as in `a ^ -b`.
    let last_infix = layers.iter().rposition(|layer| layer.form == Form::Infix);
    let is_power = |at: usize| layers[at].groups_right && at > 0 && layers[at - 1].form == Form::Prefix;
    let tight =
        last_infix.map_or(0, |at| if is_power(at) && layers[at - 1].rank == Rank::Unary { at - 1 } else { at + 1 });
    let loose = layers[..tight].iter().position(|layer| layer.form == Form::Prefix);
    let mut gathered = Vec::new();
    for (at, layer) in layers.iter_mut().enumerate().filter(|(at, it)| it.form == Form::Prefix && Some(*at) != loose) {
        if at < tight {
            editor.note(format!(
                "in `{}`, only the lowest prefix operators keep a lower precedence than infix operators",
                editor.text(rule)
            ));
        }
        gathered.append(&mut layer.choices);
    }
    layers.insert(
        tight,
        Layer { level: 0, form: Form::Prefix, rank: Rank::Unary, groups_right: true, choices: gathered },
    );
    layers.retain(|layer| !layer.choices.is_empty());
    loose
}
