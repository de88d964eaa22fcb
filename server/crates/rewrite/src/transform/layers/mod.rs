//! An ambiguous rule of operators as a rule for each precedence level.

mod build;

use gramlens_grammar::source::{Name, NameId};
use gramlens_grammar::{Associativity, Precedence};

use self::build::Builder;
use super::inline::Replacement;
use crate::convention::{Convention, OperatorClass};
use crate::model::{Alternative, Element};
use crate::{Editor, RewriteError, RewriteResult};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Form {
    Prefix,
    Infix,
    Postfix,
}

struct Layer {
    /// The declared precedence level, or else the usual one.
    level: u32,
    form: Form,
    class: OperatorClass,
    /// `NonAssociative` only where the user's levels ask for it, since that rejects sentences.
    associativity: Associativity,
    alternatives: Vec<Alternative>,
}

fn form(rule: NameId, alternative: &Alternative) -> Option<Form> {
    match (alternative.first_name() == Some(rule), alternative.last_name() == Some(rule)) {
        (true, true) => Some(Form::Infix),
        (true, false) => Some(Form::Postfix),
        (false, true) => Some(Form::Prefix),
        (false, false) => None,
    }
}

/// Some operator can take another's result on either side.
fn is_ambiguous(rule: NameId, alternatives: &[Alternative]) -> bool {
    let has = |wanted| {
        alternatives.iter().any(|alternative| alternative.elements.len() > 1 && form(rule, alternative) == Some(wanted))
    };
    has(Form::Infix) || has(Form::Prefix) && has(Form::Postfix)
}

pub fn layer(editor: &mut Editor<'_>, rule: NameId) -> RewriteResult {
    if !is_ambiguous(rule, editor.alternatives(rule)) {
        return Ok(());
    }
    let convention = convention(editor, rule);
    split_mixed_operators(editor, rule, &convention)?;
    let mut alternatives = editor.alternatives(rule).to_vec();
    alternatives.retain(|alternative| alternative.elements.len() != 1 || alternative.first_name() != Some(rule));
    let (operators, primaries): (Vec<_>, Vec<_>) = alternatives.into_iter().partition(|it| form(rule, it).is_some());
    if primaries.is_empty() {
        editor.note(format!("`{}` has operators but no operand, and stays as it is", editor.text(rule)));
        return Ok(());
    }
    if operators.iter().any(|it| !it.annotations.is_empty() || it.is_sealed && editor.source.style.actions.is_none()) {
        return Err(editor.bad_actions(rule, "an action or a label refers to an operand by the name of its rule"));
    }
    let mut layers = sorted_layers(editor, rule, &convention, operators)?;
    let loose = merge_prefix_layers(editor, rule, &mut layers);
    let before = editor.before_step(rule);
    Builder::new(editor, rule, &layers, loose)?.build(layers, primaries)?;
    editor.record(before, "Give each precedence level a rule", |_| Vec::new());
    Ok(())
}

/// The tokens that an element can be, if each of its alternatives is one token.
fn tokens<'s>(editor: &Editor<'s>, element: &Element) -> Option<Vec<&'s Name>> {
    let token =
        |element: &Element| element.name().filter(|&name| editor.is_token(name)).map(|name| editor.source.name(name));
    match token(element) {
        Some(token) => Some(vec![token]),
        None => editor
            .expansions(element)?
            .iter()
            .map(|it| if let [only] = &it.elements[..] { token(only) } else { None })
            .collect(),
    }
}

fn convention(editor: &Editor<'_>, rule: NameId) -> Convention {
    let infix =
        editor.alternatives(rule).iter().filter(|it| it.elements.len() > 2 && form(rule, it) == Some(Form::Infix));
    Convention::among(infix.filter_map(|alternative| tokens(editor, &alternative.elements[1])).flatten())
}

/// Writes out a rule or group that holds operators of several precedence levels.
fn split_mixed_operators(editor: &mut Editor<'_>, rule: NameId, convention: &Convention) -> RewriteResult {
    let mut mixed = Vec::new();
    for alternative in
        editor.alternatives(rule).iter().filter(|it| it.elements.len() == 3 && form(rule, it) == Some(Form::Infix))
    {
        let operator = &alternative.elements[1];
        let levels: Vec<_> = tokens(editor, operator)
            .iter()
            .flatten()
            .map(|it| (it.precedence, convention.infix(it), editor.levels.as_ref().map(|levels| levels.infix(it))))
            .collect();
        if levels.iter().any(|level| *level != levels[0]) {
            mixed.push((operator.clone(), editor.expansions(operator)));
        }
    }
    let alternatives_for = |element: &Element| mixed.iter().find(|(operator, _)| operator == element)?.1.clone();
    Replacement::by(&alternatives_for).apply(editor, rule)
}

/// The precedence that the user's levels give each of the operators. What they cannot name binds tightest.
fn given_levels(
    editor: &mut Editor<'_>,
    rule: NameId,
    operators: &[Alternative],
) -> RewriteResult<Option<Vec<Precedence>>> {
    let Some(levels) = editor.levels.clone() else { return Ok(None) };
    let operator = |editor: &Editor<'_>, alternative: &Alternative| {
        let at = usize::from(form(rule, alternative) != Some(Form::Prefix));
        tokens(editor, alternative.elements.get(at)?)?.first().map(|&token| token.clone())
    };
    let infix: Vec<Name> = operators
        .iter()
        .filter(|it| form(rule, it) == Some(Form::Infix))
        .filter_map(|it| operator(editor, it))
        .collect();
    let above = |by| Precedence { level: levels.highest() + by, associativity: Associativity::Left, file: 0 };
    let mut given = Vec::new();
    for alternative in operators {
        given.push(match (form(rule, alternative), operator(editor, alternative)) {
            (Some(Form::Infix), None) => above(1),
            (Some(Form::Infix), Some(token)) => {
                levels.infix(&token).ok_or_else(|| RewriteError::NoLevel(token.text.into()))?
            }
            (form, token) => {
                let listed =
                    token.as_ref().and_then(|it| levels.prefix(it, infix.iter().any(|other| other.text == it.text)));
                let (kind, is_kept) = match form {
                    Some(Form::Prefix) => ("prefix", listed.is_some()),
                    _ => ("postfix", listed.is_some_and(|it| it.level == levels.highest())),
                };
                if let Some(token) = token.filter(|_| !is_kept) {
                    editor.note(format!("the {kind} operator `{}` binds tighter than all infix operators", token.text));
                }
                listed.unwrap_or(above(2))
            }
        });
    }
    Ok(Some(given))
}

/// From the lowest precedence: by the user's levels, or by the declarations if every operator has one, and else by convention.
fn sorted_layers(
    editor: &mut Editor<'_>,
    rule: NameId,
    convention: &Convention,
    operators: Vec<Alternative>,
) -> RewriteResult<Vec<Layer>> {
    let given = given_levels(editor, rule, &operators)?;
    let first_token = |element: &Element| tokens(editor, element)?.first().copied();
    let declared = |alternative: &Alternative| {
        let own = || editor.source.name(editor.precedence_token(alternative)?).precedence;
        let operator = || first_token(alternative.elements.get(1)?)?.precedence;
        if alternative.precedence_mark.is_none() && alternative.first_name() == Some(rule) {
            operator().or_else(own)
        } else {
            own()
        }
    };
    let is_declared = operators
        .iter()
        .all(|alternative| form(rule, alternative) == Some(Form::Postfix) || declared(alternative).is_some());
    let mut layers: Vec<Layer> = Vec::new();
    let mut has_nonassociative = false;
    for (index, alternative) in operators.into_iter().enumerate() {
        let form = form(rule, &alternative).unwrap_or(Form::Infix);
        let class = match (form, &alternative.elements[..]) {
            (Form::Infix, [_, _]) => OperatorClass::Application,
            (Form::Infix, elements) => {
                first_token(&elements[1]).map_or(OperatorClass::Unknown, |token| convention.infix(token))
            }
            (Form::Prefix, elements) => {
                convention.prefix(&elements[..elements.len() - 1].iter().map(first_token).collect::<Vec<_>>())
            }
            (Form::Postfix, _) => OperatorClass::Postfix,
        };
        let (level, associativity) =
            match given.as_ref().map(|it| it[index]).or_else(|| declared(&alternative).filter(|_| is_declared)) {
                _ if form == Form::Postfix => (u32::MAX, Associativity::Left),
                Some(precedence) => (precedence.level, precedence.associativity),
                None => (class as u32, class.associativity()),
            };
        has_nonassociative |= form == Form::Infix && associativity == Associativity::NonAssociative;
        let alternative = Alternative { precedence_mark: None, ..alternative };
        match layers.iter_mut().find(|layer| (layer.level, layer.form) == (level, form)) {
            Some(layer) => layer.alternatives.push(alternative),
            None => layers.push(Layer {
                level,
                form,
                class,
                associativity: if given.is_some() || associativity == Associativity::Right {
                    associativity
                } else {
                    Associativity::Left
                },
                alternatives: vec![alternative],
            }),
        }
    }
    if has_nonassociative && given.is_some() {
        editor.note("two nonassociative operators in a row no longer make a sentence");
    } else if has_nonassociative {
        editor.note("operators that were declared nonassociative are now left-associative");
    } else if !is_declared && given.is_none() {
        editor.note(
            "the operators were given their usual precedence and associativity; check that this is what you mean",
        );
    }
    layers.sort_by_key(|layer| (layer.level, layer.form));
    Ok(layers)
}

/// Leaves at most two layers of prefix forms, a loose and a tight one. Gives the index of the loose one.
fn merge_prefix_layers(editor: &mut Editor<'_>, rule: NameId, layers: &mut Vec<Layer>) -> Option<usize> {
    // One operator that groups to the right may bind tighter than a prefix and still take one, as in `a ^ -b`.
    let last_infix = layers.iter().rposition(|layer| layer.form == Form::Infix);
    let is_power =
        |at: usize| layers[at].associativity == Associativity::Right && at > 0 && layers[at - 1].form == Form::Prefix;
    let tight = last_infix
        .map_or(0, |at| if is_power(at) && layers[at - 1].class == OperatorClass::Unary { at - 1 } else { at + 1 });
    let loose = layers[..tight].iter().position(|layer| layer.form == Form::Prefix);
    let mut gathered = Vec::new();
    for (at, layer) in layers.iter_mut().enumerate().filter(|(at, it)| it.form == Form::Prefix && Some(*at) != loose) {
        if at < tight {
            editor.note(format!(
                "in `{}`, only the lowest prefix operators keep a lower precedence than infix operators",
                editor.text(rule)
            ));
        }
        gathered.append(&mut layer.alternatives);
    }
    layers.insert(
        tight,
        Layer {
            level: 0,
            form: Form::Prefix,
            class: OperatorClass::Unary,
            associativity: Associativity::Right,
            alternatives: gathered,
        },
    );
    layers.retain(|layer| !layer.alternatives.is_empty());
    loose
}
