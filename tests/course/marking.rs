//! `mark` passes our own output in every format, also renumbered, and finds each seeded mistake.

use gramlens_workspace::{Budget, Exercise, Format, Method, Part, Request, Transform, View};
use serde_json::Value;

use super::{Grammar, SUMS, SUMS_LL, elements, parse, texts, view};
use crate::support::random::{RandomGrammar, grammar_count};
use crate::support::read;

const FORMATS: [Format; 6] = [Format::Text, Format::Markdown, Format::Csv, Format::Latex, Format::Html, Format::Json];
const LR_METHODS: [Method; 4] = [Method::Lr0, Method::Slr, Method::Lalr, Method::Lr1];
/// Their tokens are the signs of our formats.
const AWKWARD: [&str; 5] = [
    "L → L , P | P\nP → id | { L } | [ L ] | P ! | P . id\n",
    "<stmt list> → <stmt> ; <stmt list> | ε\n<stmt> → id = num | id <= id & id | # _ % ~\n",
    "S → 0 S 1 | 1 | S / S | - S | * S '|'\n",
    "Z → L $\nL → α L | y | ε\n",
    "S → a | b | c | d | e | f | g | h | i | j | k | l | m | 7 S\n",
];

fn under(method: Option<Method>) -> Exercise {
    Exercise { method, ..Exercise::default() }
}

fn random_grammars(count: u64) -> impl Iterator<Item = Grammar> {
    (0..grammar_count(count))
        .map(|seed| Grammar::bnf(&format!("# gramlens: start A\n{}", RandomGrammar::new(seed).bnf())))
}

fn sample(grammar: &Grammar) -> Option<String> {
    let request = Request { count: Some(6), format: Some(Format::Json), ..view(View::Sentences, None) };
    let sentences: Value =
        serde_json::from_str(&grammar.0.export(&request, &Budget::unlimited()).ok()?.content).unwrap();
    Some(texts(elements(&sentences["sentences"]).last()?).join(" "))
}

#[test]
fn our_own_output_is_right_in_every_format() {
    let files = ["calculator.y", "recipe-iso.ebnf", "pasted.bnf"]
        .map(|name| Grammar::new(name, &read(&format!("grammars/{name}"))));
    let wide = format!(
        "S → {}\n",
        (0..60).map(|at| format!("t{at} S")).chain(["ε".to_owned()]).collect::<Vec<_>>().join(" | ")
    );
    let written = [SUMS, SUMS_LL, &wide].into_iter().chain(AWKWARD).map(Grammar::bnf);
    // A table with no terminal among its titles is not recognized as one.
    let random = random_grammars(24).filter(|grammar| sample(grammar).is_some_and(|it| !it.is_empty()));
    for (index, grammar) in written.chain(files).chain(random).enumerate() {
        let (lr, input) = (Some(LR_METHODS[index % 4]), sample(&grammar).unwrap_or_default());
        let showing = |part, method| Request { show: vec![part], ..parse(&input, method) };
        let mut requests = vec![
            view(View::Sets, None),
            view(View::Table, Some(Method::Ll1)),
            view(View::Table, lr),
            view(View::States, lr),
        ];
        requests.extend([
            showing(Part::Steps, lr),
            showing(Part::Leftmost, None),
            showing(Part::Rightmost, None),
            showing(Part::Steps, Some(Method::Ll1)),
        ]);
        for (request, format) in requests.iter().flat_map(|request| FORMATS.map(|format| (request, format))) {
            let request = Request { format: Some(format), first_state: index % 2, ..request.clone() };
            let Some(export) = grammar.0.export(&request, &Budget::unlimited()).ok().filter(|it| it.succeeded) else {
                continue;
            };
            // CSV has no heading that names the method.
            let mut exercise = under(request.method.filter(|_| format == Format::Csv));
            // A trace shows only the first 30 tokens.
            exercise.input = Some(input.clone()).filter(|it| it.split(' ').count() >= 30);
            let marks = grammar.mark(&export.content, exercise);
            assert!(marks.as_ref().is_ok_and(|it| it["right"] == true), "{marks:?}\n{}", export.content);
        }
    }
}

/// A table as a student writes it: the titles, and then the rows.
type Cells = Vec<Vec<String>>;

fn written(cells: &Cells, format: usize) -> String {
    let rows = |each: &dyn Fn(&Vec<String>) -> String| cells.iter().map(each).collect::<Vec<_>>();
    match format % 4 {
        0 => {
            let mut lines = rows(&|row| format!("| {} |", row.join(" | ")));
            lines.insert(1, "|---".repeat(cells[0].len()) + "|");
            lines.join("\n")
        }
        1 => rows(&|row| row.join(",")).join("\n"),
        2 => format!(
            "\\begin{{tabular}}{{l}}\n{}\n\\end{{tabular}}",
            rows(&|row| row.join(" & ").replace('$', "\\$") + " \\\\").join("\n")
        ),
        _ => rows(&|row| row.iter().map(|cell| format!("{cell:40}")).collect()).join("\n"),
    }
}

/// Our ACTION/GOTO table with its states renamed and its rows shuffled.
fn renumbered(table: &Value, dice: &mut fastrand::Rng) -> Cells {
    let mut names: Vec<usize> = (10..10 + elements(&table["states"]).count()).collect();
    dice.shuffle(&mut names);
    let mut titles = vec!["State".to_owned()];
    for field in ["actions", "gotos"] {
        let keys = elements(&table["states"]).flat_map(|state| state[field].as_object().unwrap().keys());
        titles.extend(keys.cloned().collect::<std::collections::BTreeSet<_>>());
    }
    let code = |code: &str| {
        code.strip_prefix('s').map_or(code.to_owned(), |to| format!("s{}", names[to.parse::<usize>().unwrap()]))
    };
    let row = |(state, name): (&Value, &usize)| {
        let cell = |title: &String| match state["gotos"][title].as_u64() {
            Some(target) => names[target as usize].to_string(),
            None => texts(&state["actions"][title]).into_iter().map(code).collect::<Vec<_>>().join("/"),
        };
        [name.to_string()].into_iter().chain(titles[1..].iter().map(cell)).collect()
    };
    let mut rows: Cells = elements(&table["states"]).zip(&names).map(row).collect();
    dice.shuffle(&mut rows);
    [vec![titles], rows].concat()
}

#[test]
fn a_seeded_mistake_in_a_renumbered_lr_table_is_found() {
    let textbook = [SUMS, "S → C C\nC → c C | d\n", "S → L = R | R\nL → * R | id\nR → L\n"]
        .repeat(16)
        .into_iter()
        .map(Grammar::bnf);
    let (mut seeded, mut elsewhere) = (0, 0);
    for (index, grammar) in textbook.chain(random_grammars(60)).enumerate() {
        let (mut dice, method) = (fastrand::Rng::with_seed(index as u64), Some(LR_METHODS[index / 3 % 4]));
        let right = renumbered(&grammar.json(view(View::Table, method)), &mut dice);
        assert_eq!(grammar.mistakes(&written(&right, index), under(method)), [""; 0], "{}", written(&right, index));
        for _ in 0..4 {
            let (mut cells, row, column) = (right.clone(), dice.usize(1..right.len()), dice.usize(1..right[0].len()));
            let (target, is_goto) =
                (&right[dice.usize(1..right.len())][0], right[0][column].starts_with(char::is_uppercase));
            cells[row][column] = match dice.usize(..3) {
                0 => String::new(),
                _ if is_goto => target.clone(),
                1 => format!("s{target}"),
                _ => "r1".to_owned(),
            };
            if cells != right {
                let (answer, subject) = (written(&cells, index), format!("[{}, {}]", right[row][0], right[0][column]));
                let found = grammar.mistakes(&answer, under(method));
                assert_eq!(found.len(), 1, "{subject} {found:?} {method:?}\n{}\n{answer}", grammar.0.file().text);
                seeded += 1;
                // Where two states are alike, another cell may explain the table as well.
                elsewhere += usize::from(!found[0].ends_with(&subject));
            }
        }
    }
    assert!(seeded > 250 && elsewhere * 50 < seeded, "{elsewhere} of {seeded}");
}

#[test]
fn a_seeded_mistake_in_the_sets_or_the_ll_table_is_found() {
    for (index, grammar) in [SUMS_LL].repeat(10).into_iter().map(Grammar::bnf).chain(random_grammars(120)).enumerate() {
        let (mut dice, sets) = (fastrand::Rng::with_seed(index as u64), grammar.json(view(View::Sets, None)));
        let tokens: Vec<&str> = texts(&sets["terminals"]).into_iter().chain(["$"]).collect();
        let mut lines: Vec<(String, Vec<&str>)> = Vec::new();
        for rule in elements(&sets["nonterminals"]) {
            let (name, empty) = (rule["name"].as_str().unwrap(), (rule["nullable"] == true).then_some("ε"));
            lines.push((format!("FIRST({name})"), texts(&rule["first"]).into_iter().chain(empty).collect()));
            lines.push((format!("FOLLOW({name})"), texts(&rule["follow"])));
        }
        let (at, member) =
            (dice.usize(..lines.len()), dice.choice(tokens.iter().copied().chain(["ε"]).collect::<Vec<_>>()).unwrap());
        match lines[at].1.iter().position(|it| *it == member) {
            Some(place) => _ = lines[at].1.remove(place),
            None => lines[at].1.push(member),
        }
        let answer: String =
            lines.iter().map(|(name, members)| format!("{name} = {{ {} }}\n", members.join(", "))).collect();
        let marks = grammar.mark(&answer, under(None)).unwrap();
        let mistake = &marks["mistakes"][0];
        assert_eq!(
            (&mistake["subject"], &mistake["line"], &marks["mistakes"][1]),
            (&lines[at].0.clone().into(), &(at + 1).into(), &Value::Null),
            "{answer}"
        );
        let is_told = mistake["message"].as_str().unwrap().contains(&format!("`{member}`"));
        assert!(lines[at].1.contains(&member) || !is_told, "{mistake}");

        let table = grammar.json(view(View::Table, Some(Method::Ll1)));
        let cell = |rule: &Value, token: &str| {
            let own = elements(&table["cells"]).filter(|it| it["nonterminal"] == rule["name"] && it["token"] == token);
            let production = |number: &Value| &table["productions"][number.as_u64().unwrap() as usize];
            let shown = own
                .flat_map(|it| elements(&it["productions"]).map(production))
                .map(|it| format!("{} → {}", it["lhs"].as_str().unwrap(), texts(&it["rhs"]).join(" ")));
            shown.map(|it| if it.ends_with("→ ") { it + "ε" } else { it }).collect::<Vec<_>>().join("; ")
        };
        let row = |rule: &Value| {
            [rule["name"].as_str().unwrap().to_owned()]
                .into_iter()
                .chain(tokens.iter().map(|token| cell(rule, token)))
                .collect()
        };
        let titles = ["M"].iter().chain(&tokens).map(|it| (*it).to_owned()).collect();
        let mut cells: Cells = [titles].into_iter().chain(elements(&sets["nonterminals"]).map(row)).collect();
        let (row, column, format) = (dice.usize(1..cells.len()), dice.usize(1..cells[0].len()), index % 3);
        let production = elements(&table["productions"]).find(|it| it["lhs"] == cells[row][0]).unwrap();
        cells[row][column] = if cells[row][column].is_empty() {
            format!("{} → {}", cells[row][0], texts(&production["rhs"]).join(" "))
        } else {
            String::new()
        };
        let expected = format!("M[{}, {}]", cells[row][0], cells[0][column]);
        if tokens.len() > 1 {
            assert_eq!(
                grammar.mistakes(&written(&cells, format), under(None)),
                [expected],
                "{}",
                written(&cells, format)
            );
        }
    }
}

#[test]
fn a_seeded_mistake_in_renumbered_item_sets_is_found() {
    for (index, grammar) in [SUMS].repeat(12).into_iter().map(Grammar::bnf).chain(random_grammars(60)).enumerate() {
        let (mut dice, method) = (fastrand::Rng::with_seed(index as u64), Some([Method::Slr, Method::Lr1][index % 2]));
        let table = grammar.json(view(View::States, method));
        let mut names: Vec<usize> = (0..elements(&table["states"]).count()).collect();
        dice.shuffle(&mut names);
        let answer = |skipped: Option<(usize, usize)>| {
            let state = |(at, state): (usize, &Value)| {
                let items =
                    texts(&state["items"]).into_iter().enumerate().filter(|(item, _)| Some((at, *item)) != skipped);
                let item = |(item, text): (usize, &str)| match texts(&state["lookaheads"][item]).join("/") {
                    none if none.is_empty() => format!("  {}\n", text.replace('•', ".")),
                    tokens => format!("  [{text}, {tokens}]\n"),
                };
                let gotos = state["transitions"].as_object().unwrap().iter();
                let gotos: String = gotos
                    .map(|(on, to)| format!("goto(I{}, {on}) = I{}\n", names[at], names[to.as_u64().unwrap() as usize]))
                    .collect();
                format!("I{}:\n{}{gotos}", names[at], items.map(item).collect::<String>())
            };
            elements(&table["states"]).enumerate().map(state).collect::<String>()
        };
        assert_eq!(grammar.mistakes(&answer(None), under(method)), [""; 0], "{}", answer(None));
        let at = dice.usize(..names.len());
        let (items, item) =
            (texts(&table["states"][at]["items"]), dice.usize(..texts(&table["states"][at]["items"]).len()));
        if items.iter().filter(|other| **other == items[item]).count() == 1 && names.len() > 4 {
            assert_eq!(
                grammar.mistakes(&answer(Some((at, item))), under(method)),
                [format!("I{}", names[at])],
                "{}",
                answer(Some((at, item)))
            );
        }
    }
}

#[test]
fn a_seeded_mistake_in_a_trace_or_a_derivation_is_found() {
    for (text, method) in [(SUMS, Method::Slr), (SUMS_LL, Method::Ll1)] {
        let (grammar, method) = (Grammar::bnf(text), Some(method));
        let run = grammar.json(parse("( id + id ) * id", method));
        let row =
            |step: &Value| ["stack", "input", "action"].map(|key| step[key].as_str().unwrap().to_owned()).to_vec();
        let right: Cells = [["Stack", "Input", "Action"].map(str::to_owned).to_vec()]
            .into_iter()
            .chain(elements(&run["steps"]).map(row))
            .collect();
        for (row, column) in (2..right.len()).flat_map(|row| (0..3).map(move |column| (row, column))) {
            let mut cells = right.clone();
            cells[row][column] = if column == 2 { "error".to_owned() } else { format!("id {}", cells[row][column]) };
            assert_eq!(
                grammar.mistakes(&written(&cells, row), under(method)),
                [format!("step {row}")],
                "{}",
                written(&cells, row)
            );
        }
        let forms: Vec<String> = elements(&run["leftmost"]).map(|step| texts(&step["form"]).join(" ")).collect();
        for at in 1..forms.len() - 1 {
            let mut wrong = forms.clone();
            wrong[at] += " +";
            assert_eq!(
                grammar.mistakes(&wrong.join("\n⇒ "), under(None)),
                [format!("step {at}"), format!("step {} < step {at}", at + 1)]
            );
        }
    }
}

#[test]
fn our_own_rewrites_are_right_and_one_more_alternative_is_not() {
    let mut spoiled = 0;
    for grammar in random_grammars(16).take(16).filter(|grammar| sample(grammar).is_some()) {
        for task in
            Transform::ALL.into_iter().filter(|&task| task != Transform::Precedence && task != Transform::Inline)
        {
            let Ok(result) = grammar.0.rewrite(task, None, None, &Budget::unlimited()) else { continue };
            let exercise = || Exercise { task: Some(task), ..Exercise::default() };
            assert_eq!(
                grammar.mistakes(&result.text, exercise()),
                [""; 0],
                "{task:?}\n{}\n{}",
                grammar.0.file().text,
                result.text
            );
            let answer = format!("{}A -> z\n", result.text);
            assert_eq!(grammar.mistakes(&answer, exercise())[0], "the language", "{answer}");
            spoiled += 1;
        }
    }
    assert!(spoiled > 60);
}
