//! An ambiguous rule of operators as a rule for each level of precedence.
//!
//! A prefix form that binds more loosely than an infix operator can still be its right operand, as in `a + let x in b`.
//! To keep such sentences, each tighter layer has an *open* twin, whose right end is that prefix form.

use gramlens_grammar::Associativity;
use gramlens_grammar::source::{Name, NameId};

use super::inline::Replacement;
use crate::Editor;
use crate::convention::{Convention, Rank};
use crate::model::{Choice, Part, PartKind};
use crate::refusal::Outcome;

/// Free letters for the layers of a one-letter rule, as textbooks name them.
const LETTERS: &str = "TFPQRUVW";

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

pub fn layer(editor: &mut Editor<'_>, rule: NameId) -> Outcome {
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
        return Err(editor.bad_actions(rule, "its code or labels name the operands by their rule"));
    }
    let mut layers = sorted_layers(editor, rule, &convention, operators);
    let open = settle_prefixes(editor, rule, &mut layers);
    Builder::new(editor, rule, &layers, open)?.build(layers, primaries)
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
fn split_mixed_operators(editor: &mut Editor<'_>, rule: NameId, convention: &Convention) -> Outcome {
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

fn sorted_layers(editor: &mut Editor<'_>, rule: NameId, convention: &Convention, operators: Vec<Choice>) -> Vec<Layer> {
    let first_token = |part: &Part| tokens(editor, part)?.first().copied();
    let declared = |choice: &Choice| {
        let own = || editor.source.name(editor.level_token(choice)?).precedence;
        let operator = || first_token(choice.parts.get(1)?)?.precedence;
        if choice.level.is_none() && choice.first_name() == Some(rule) { operator().or_else(own) } else { own() }
    };
    let is_declared =
        operators.iter().all(|choice| form(rule, choice) == Some(Form::Postfix) || declared(choice).is_some());
    let (mut layers, mut chains): (Vec<Layer>, _) = (Vec::new(), false);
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
        chains |= form == Form::Infix && associativity == Associativity::NonAssociative;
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
    if chains {
        editor.note("operators that were declared not to associate now group to the left");
    } else if !is_declared {
        editor.note("the operators got their usual precedence and associativity; check that it is the one you mean");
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
                "in `{}`, only the loosest prefix operators bind less than infix ones",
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

struct Builder<'e, 's> {
    editor: &'e mut Editor<'s>,
    rule: NameId,
    /// For each layer, and then for the primaries.
    closed: Vec<NameId>,
    /// The index of the layer of loose prefix forms.
    loose: Option<usize>,
    /// The twins of the layers after the loose one that have a right operand, and then the loose forms themselves.
    open: Vec<NameId>,
    has_value: bool,
}

impl<'e, 's> Builder<'e, 's> {
    fn new(editor: &'e mut Editor<'s>, rule: NameId, layers: &[Layer], loose: Option<usize>) -> Outcome<Self> {
        let has_value = editor.has_value(rule);
        let mut fresh =
            |word: &str, letters| editor.fresh_peer(rule, word, letters).inspect(|&it| editor.type_like(it, rule));
        let words = layers[1..].iter().map(|layer| layer.rank.word()).chain(["primary"]);
        let closed = [Ok(rule)].into_iter().chain(words.map(|word| fresh(word, LETTERS))).collect::<Outcome<_>>()?;
        let twins = loose.map_or(0, |loose| layers[loose..].iter().filter(|layer| layer.form != Form::Postfix).count());
        let open = (0..twins).map(|_| fresh("open", "")).collect::<Outcome<_>>()?;
        Ok(Self { editor, rule, closed, loose, open, has_value })
    }

    fn pass_to(&self, rule: NameId) -> Choice {
        self.editor.pass_to(rule, self.has_value)
    }

    /// The open twin of a layer after the loose one.
    fn twin(&self, layer: usize) -> Option<NameId> {
        self.open.get(layer.checked_sub(self.loose? + 1)?).or(self.open.last()).copied()
    }

    fn with_operands(&self, choices: &[Choice], left: NameId, right: NameId) -> Vec<Choice> {
        let put = |part: Option<&mut Part>, name| {
            part.filter(|part| part.name() == Some(self.rule))
                .map(|part| *part = part.replaced_by(PartKind::Name(name)))
        };
        let mut choices = choices.to_vec();
        for choice in &mut choices {
            put(choice.parts.first_mut(), left);
            put(choice.parts.last_mut(), right);
        }
        choices
    }

    fn build(self, layers: Vec<Layer>, primaries: Vec<Choice>) -> Outcome {
        for (at, layer) in layers.iter().enumerate() {
            let follows_tight_prefix = at > 0 && layers[at - 1].form == Form::Prefix && self.loose != Some(at - 1);
            let (left, right) = match layer.form {
                Form::Infix if follows_tight_prefix => (at + 1, at - 1),
                Form::Infix if layer.groups_right => (at + 1, at),
                Form::Infix => (at, at + 1),
                Form::Prefix | Form::Postfix => (at, at),
            };
            let mut choices = self.with_operands(&layer.choices, self.closed[left], self.closed[right]);
            if let (true, Some(&forms), Some(twin)) = (self.loose == Some(at), self.open.last(), self.twin(at + 1)) {
                let own = std::mem::replace(&mut choices, vec![self.pass_to(twin)]);
                self.editor.set(forms, own)?;
            } else if let (true, Some(twin), Some(next)) =
                (layer.form != Form::Postfix, self.twin(at), self.twin(at + 1))
            {
                let mut open = self.with_operands(&layer.choices, self.closed[left], self.twin(right).unwrap_or(next));
                open.push(self.pass_to(next));
                self.editor.set(twin, open)?;
            }
            choices.push(self.pass_to(self.closed[at + 1]));
            self.editor.set(self.closed[at], choices)?;
        }
        self.editor.set(self.closed[layers.len()], primaries)
    }
}
