//! The JSON that `sets`, `table` and `parse` print, as the tables that their other formats have.

use std::collections::BTreeMap;

use serde_json::Value;
use serde_json::value::RawValue;

use super::{Block, Text};

fn text(value: &Value) -> String {
    joined(value, " ")
}

fn joined(value: &Value, separator: &str) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(parts) => parts.iter().map(text).collect::<Vec<_>>().join(separator),
        Value::Null => String::new(),
        other => other.to_string(),
    }
}

fn set(tokens: &Value, with_empty: bool) -> String {
    let names = tokens.as_array().into_iter().flatten().map(text).chain(with_empty.then(|| "ε".to_owned()));
    format!("{{ {} }}", names.collect::<Vec<_>>().join(", "))
}

fn pairs(object: &Value) -> impl Iterator<Item = (&String, &Value)> {
    object.as_object().into_iter().flatten()
}

fn items(state: &Value) -> Vec<Vec<String>> {
    let line = |(at, item): (usize, &Value)| match &state["lookaheads"][at] {
        Value::Array(tokens) if !tokens.is_empty() => {
            format!("{}  {}", text(item), set(&state["lookaheads"][at], false))
        }
        _ => text(item),
    };
    let lines: Vec<String> = state["items"].as_array().into_iter().flatten().enumerate().map(line).collect();
    let gotos: Vec<String> =
        pairs(&state["transitions"]).map(|(symbol, target)| format!("{symbol} → {target}")).collect();
    vec![vec![text(&state["number"]), lines.join("\n"), gotos.join("\n")]]
}

fn actions(state: &Value) -> Vec<Vec<String>> {
    let number = || text(&state["number"]);
    let actions = pairs(&state["actions"]).map(|(token, codes)| vec![number(), joined(codes, "/"), token.clone()]);
    let gotos =
        pairs(&state["gotos"]).map(|(rule, target)| vec![number(), "goto".to_owned(), format!("{rule} {target}")]);
    [vec![number(), String::new(), String::new()]].into_iter().chain(actions).chain(gotos).collect()
}

pub fn read(source: &str) -> Option<Vec<Block>> {
    let fields: BTreeMap<String, &RawValue> = serde_json::from_str(source).ok()?;
    let line_starts: Vec<usize> = source.match_indices('\n').map(|(at, _)| at).collect();
    let line_of =
        |raw: &RawValue| 1 + line_starts.partition_point(|&at| at < raw.get().as_ptr().addr() - source.as_ptr().addr());
    let method = fields.get("method").map_or("", |raw| raw.get().trim_matches('"'));
    let mut blocks = Vec::new();
    let mut add = |field: &str, heading: &str, titles: &[&str], rows_of: &dyn Fn(&Value) -> Vec<Vec<String>>| {
        let raw = fields.get(field)?;
        let cells = |texts: Vec<String>, line| texts.into_iter().map(|text| Text { text, line }).collect::<Vec<_>>();
        let mut table = vec![cells(titles.iter().map(|&title| title.to_owned()).collect(), line_of(raw))];
        for element in serde_json::from_str::<Vec<&RawValue>>(raw.get()).ok()? {
            let rows = rows_of(&serde_json::from_str(element.get()).ok()?);
            table.extend(rows.into_iter().map(|row| cells(row, line_of(element))));
        }
        let heading = Block::Line(Text { text: format!("# {heading}"), line: line_of(raw) });
        (table.len() > 1).then(|| blocks.extend([heading, Block::Table(table)]))
    };
    add("nonterminals", "", &["Nonterminal", "Nullable", "FIRST", "FOLLOW"], &|it| {
        vec![vec![
            text(&it["name"]),
            text(&it["nullable"]),
            set(&it["first"], it["nullable"] == true),
            set(&it["follow"], false),
        ]]
    });
    add("cells", method, &["Nonterminal", "Production", "On"], &|it| {
        vec![vec![text(&it["nonterminal"]), joined(&it["productions"], "/"), text(&it["token"])]]
    });
    add("states", method, &["State", "Items", "GOTO"], &items);
    add("states", method, &["State", "Action", "On"], &actions);
    if fields.contains_key("accepted") && method != "earley" {
        add("steps", method, &["Stack", "Input", "Action"], &|it| {
            vec![["stack", "input", "action"].map(|key| text(&it[key])).into()]
        });
    }
    // Those of a sentential form pass over its nonterminals.
    for side in ["leftmost", "rightmost"] {
        let heading = if fields.contains_key("right_sentential") { "" } else { side };
        add(side, heading, &["Sentential form"], &|it| vec![vec![format!("⇒ {}", text(&it["form"]))]]);
    }
    Some(blocks)
}
