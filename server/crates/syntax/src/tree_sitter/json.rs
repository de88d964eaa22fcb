//! Reads the JSON form of a grammar.

use std::fmt;

use gramlens_grammar::source::{Level, PrecedenceCall};
use gramlens_grammar::{Associativity, Code, limits};
use rustc_hash::FxHashMap;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde::{Deserialize, de::DeserializeOwned};
use serde_json::value::RawValue;

use super::Fault;
use super::node::{Named, Node, Shape, Written};
use super::places::{Around, Leaf, Places};
use crate::text::cited;

/// Each part stays text until it is looked at, so that its place is known.
#[derive(Deserialize)]
#[serde(expecting = "an object with `name` and `rules`")]
struct RawGrammar<'a> {
    #[serde(rename = "name")]
    _name: String,
    #[serde(borrow)]
    rules: Entries<'a>,
    extras: Option<&'a RawValue>,
    externals: Option<&'a RawValue>,
    inline: Option<&'a RawValue>,
    supertypes: Option<&'a RawValue>,
    word: Option<&'a RawValue>,
    conflicts: Option<&'a RawValue>,
    precedences: Option<&'a RawValue>,
    reserved: Option<Entries<'a>>,
}

#[derive(Deserialize)]
#[serde(expecting = "a rule, which is an object with a `type`")]
struct RawNode<'a> {
    #[serde(rename = "type")]
    kind: &'a RawValue,
    name: Option<&'a RawValue>,
    value: Option<&'a RawValue>,
    named: Option<bool>,
    flags: Option<String>,
    context_name: Option<String>,
    content: Option<&'a RawValue>,
    members: Option<Vec<&'a RawValue>>,
    /// The calls of a script that gave this node, from the innermost.
    #[serde(default, rename = "gramlens:calls")]
    calls: &'a str,
}

/// The members of an object, in their order.
struct Entries<'a>(Vec<(&'a RawValue, &'a RawValue)>);

impl<'de: 'a, 'a> Deserialize<'de> for Entries<'a> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::new()))
    }
}

impl<'de: 'a, 'a> Visitor<'de> for Entries<'a> {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<M: MapAccess<'de>>(mut self, mut map: M) -> Result<Self, M::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}

pub(super) fn read(json: &str, places: &Places<'_>) -> Result<Written, Fault> {
    let reader = Reader { places };
    let raw: RawGrammar<'_> = reader.parse(json, Around::default())?;
    let (mut written, mut positions) = (Written::default(), FxHashMap::default());
    for (key, body) in raw.rules.0 {
        let name: String = reader.parse(key.get(), Around::default())?;
        let calls = reader.parse::<RawNode<'_>>(body.get(), places.list("rules"))?.calls;
        let (mut definition, around) = places.definition(name.clone(), key.get(), body.get(), &places.calls(calls));
        definition.body = reader.node(body, around, 0)?;
        // Of two with one name, the later counts.
        match *positions.entry(name).or_insert(written.rules.len()) {
            known if known < written.rules.len() => written.rules[known] = definition,
            _ => written.rules.push(definition),
        }
    }
    if written.rules.is_empty() {
        return Err(Fault::new(places.list("rules").parent, "the grammar has no rules"));
    }
    written.extras = reader.nodes(raw.extras, places.list("extras"))?;
    written.externals = reader.nodes(raw.externals, places.list("externals"))?;
    written.inline = reader.names(raw.inline, places.list("inline"))?;
    written.supertypes = reader.names(raw.supertypes, places.list("supertypes"))?;
    written.word = raw.word.map(|word| reader.name(word, places.list("word"))).transpose()?;
    for (key, words) in raw.reserved.into_iter().flat_map(|sets| sets.0) {
        let around = places.list("reserved");
        written.reserved.push((reader.parse(key.get(), around)?, reader.nodes(Some(words), around)?));
    }
    let mut taken = Vec::new();
    for conflict in reader.members(raw.conflicts, places.list("conflicts"))? {
        let names = reader.names(Some(conflict), places.list("conflicts"))?;
        let span = places.array(conflict.get(), "conflicts", names.iter().map(|it| Leaf::Symbol(&it.0)), &mut taken);
        written.conflicts.push((reader.names(Some(conflict), Around::within(span))?, span));
    }
    for list in reader.members(raw.precedences, places.list("precedences"))? {
        let entries = reader.nodes(Some(list), places.list("precedences"))?;
        let span = places.array(list.get(), "precedences", entries.iter().filter_map(Leaf::of), &mut taken);
        written.precedences.push((reader.nodes(Some(list), Around::within(span))?, span));
    }
    written.end_of_conflicts = places.end_of("conflicts", raw.conflicts.map(RawValue::get));
    written.end_of_precedences = places.end_of("precedences", raw.precedences.map(RawValue::get));
    Ok(written)
}

struct Reader<'a> {
    places: &'a Places<'a>,
}

impl Reader<'_> {
    fn parse<'j, T: Deserialize<'j>>(&self, json: &'j str, around: Around) -> Result<T, Fault> {
        serde_json::from_str(json).map_err(|error| {
            let line = json.split_inclusive('\n').nth(error.line().saturating_sub(1)).unwrap_or(&json[json.len()..]);
            let rest = &line[line.floor_char_boundary(error.column().saturating_sub(1))..];
            let cause = error.to_string();
            let cause = cause.rsplit_once(" at line ").map_or(&*cause, |(cause, _)| cause);
            let what =
                if error.is_data() { "a tree-sitter grammar cannot have this" } else { "this is not valid JSON" };
            Fault::new(self.places.of(&rest[..rest.ceil_char_boundary(1)], around), format!("{what}: {cause}"))
        })
    }

    fn members<'j>(&self, list: Option<&'j RawValue>, around: Around) -> Result<Vec<&'j RawValue>, Fault> {
        list.map_or(Ok(Vec::new()), |list| self.parse(list.get(), around))
    }

    fn name(&self, raw: &RawValue, around: Around) -> Result<Named, Fault> {
        let name: String = self.parse(raw.get(), around)?;
        let span = self.places.leaf(raw.get(), Leaf::Symbol(&name), around);
        Ok((name, span))
    }

    fn names(&self, list: Option<&RawValue>, around: Around) -> Result<Vec<Named>, Fault> {
        self.members(list, around)?.into_iter().map(|name| self.name(name, around)).collect()
    }

    fn nodes(&self, list: Option<&RawValue>, around: Around) -> Result<Vec<Node>, Fault> {
        self.in_a_row(&self.members(list, around)?, around, 0)
    }

    fn in_a_row(&self, members: &[&RawValue], mut around: Around, depth: usize) -> Result<Vec<Node>, Fault> {
        let node = |member: &&RawValue| self.node(member, around, depth).inspect(|it| around = around.after(it.span));
        members.iter().map(node).collect()
    }

    fn node(&self, json: &RawValue, around: Around, depth: usize) -> Result<Node, Fault> {
        let raw: RawNode<'_> = self.parse(json.get(), around)?;
        let calls = self.places.calls(raw.calls);
        let span = self.places.call(json.get(), &calls, around);
        if let Err(limit) = limits::NESTING.check(depth) {
            return Err(Fault { code: Code::LimitExceeded, span, message: format!("this rule exceeds {limit}") });
        }
        let (kind, inside) = (self.parse::<String>(raw.kind.get(), around)?, around.inside(span));
        let lacks = |field: &str| Fault::new(span, format!("a rule of the type {} needs `{field}`", cited(&kind)));
        let part = Part { reader: self, inside, lacks: &lacks };
        let content = || self.node(raw.content.ok_or_else(|| lacks("content"))?, inside, depth + 1);
        let members = || self.in_a_row(raw.members.as_ref().ok_or_else(|| lacks("members"))?, inside, depth + 1);
        let precedence = |associativity| {
            let level = match part.get::<serde_json::Value>(raw.value, "value")? {
                serde_json::Value::String(name) => Level::Name(name.into()),
                _ => Level::Number(part.get(raw.value, "value")?),
            };
            let (inner, parts) =
                (content()?, [Some(json), raw.value, raw.content].map(|it| it.map_or("", RawValue::get)));
            let call = PrecedenceCall { level, associativity, written: self.places.written(parts, &calls) };
            Ok(Shape::wrapped(inner, |it| it.metadata.precedences.insert(0, call)))
        };
        let shape = match &*kind {
            "BLANK" => Shape::Blank,
            "STRING" => Shape::Text(part.get(raw.value, "value")?),
            "PATTERN" => {
                let ignores_case = raw.flags.as_ref().is_some_and(|flags| flags.contains('i'));
                Shape::Pattern { text: part.get(raw.value, "value")?, ignores_case }
            }
            "SYMBOL" => Shape::Symbol(part.get(raw.name, "name")?),
            "SEQ" => Shape::Sequence(members()?),
            "CHOICE" => Shape::choice(members()?),
            "REPEAT1" => Shape::Repeat(content()?.into()),
            "REPEAT" => Shape::Choice(
                [Shape::Repeat(content()?.into()), Shape::Blank].map(|shape| Node::new(shape, span)).into(),
            ),
            "PREC" => precedence(None)?,
            "PREC_LEFT" => precedence(Some(Associativity::Left))?,
            "PREC_RIGHT" => precedence(Some(Associativity::Right))?,
            "PREC_DYNAMIC" => {
                let level = part.get(raw.value, "value")?;
                Shape::wrapped(content()?, |it| it.metadata.dynamic_precedence = level)
            }
            "ALIAS" => {
                let alias =
                    format!("{} {}", raw.named.ok_or_else(|| lacks("named"))?, part.get::<String>(raw.value, "value")?);
                Shape::wrapped(content()?, |it| it.metadata.alias = Some(alias.into()))
            }
            "FIELD" => {
                let name = part.get(raw.name, "name")?;
                Shape::wrapped(content()?, |it| it.metadata.field = Some(name))
            }
            "TOKEN" => Shape::wrapped(content()?, |it| it.is_token = true),
            "IMMEDIATE_TOKEN" => Shape::wrapped(content()?, |it| (it.is_token, it.is_immediate) = (true, true)),
            "RESERVED" => {
                Shape::Reserved(raw.context_name.clone().ok_or_else(|| lacks("context_name"))?, content()?.into())
            }
            _ => return Err(Fault::new(span, format!("tree-sitter has no rule of the type {}", cited(&kind)))),
        };
        let mut node = Node::new(shape, span);
        if let Some(leaf) = Leaf::of(&node) {
            let around = if span == around.parent { around } else { inside };
            node.span = self.places.leaf(raw.name.or(raw.value).map_or("", RawValue::get), leaf, around);
            // An edit may put a call around it, and in JSON that takes the whole object.
            if let Places::Json(_) = self.places {
                node.name = std::mem::replace(&mut node.span, span);
            }
        }
        Ok(node)
    }
}

/// Reads the fields of one node.
struct Part<'a> {
    reader: &'a Reader<'a>,
    inside: Around,
    lacks: &'a dyn Fn(&str) -> Fault,
}

impl Part<'_> {
    fn get<T: DeserializeOwned>(&self, raw: Option<&RawValue>, field: &str) -> Result<T, Fault> {
        self.reader.parse(raw.ok_or_else(|| (self.lacks)(field))?.get(), self.inside)
    }
}
