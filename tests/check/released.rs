//! The public names: changing one breaks people's scripts. `tests/cases/released.txt` lists them, and only ever grows.

use std::collections::BTreeSet;

use gramlens_grammar::Code;
use gramlens_ide::SkippedAnalysis;
use serde_json::{Value, json};

use crate::lsp::client::{Client, position, uri_of};
use crate::support::{Scratch, gramlens, read};

const COMMANDS: &str = "check,explain,fix,sets,table,diagram,parse,report,rewrite,mark,compare,generate parser,generate sentences,fmt,lsp,completions";

/// Between them, these fill every field.
const JSON_RUNS: &[&str] = &[
    "check sum.y --method ll1 --method lalr",
    "check broken.y",
    "check sum.y --against lost.y",
    "check lost.y --against sum.y",
    "explain sum.y",
    "explain lost.y",
    "explain sum.y --method ll1",
    "sets sum.y",
    "sets sum.y --why e",
    "table sum.y",
    "table sum.y --method ll1",
    "table sum.y --items",
    "parse sum.y --input n+n",
    "parse sum.y --input n+",
    "parse list.bnf --input aa --method ll1 --show steps,descent,leftmost,rightmost,phrases,tree,abstract",
    "parse list.bnf --input aa",
    "compare sum.y lost.y",
    "compare lost.y sum.y",
    "compare sum.y starts.y",
    "compare sum.y right.y --inputs *.txt",
    "fix sum.y",
    "generate sentences sum.y",
    "generate sentences spelled.y",
    "explain spelled.y",
    "parse spelled.y --input stop",
    "parse sum.y --input e+n --method lalr",
    "parse list.bnf --input aS",
    "parse sum.y --input n+ --recover",
    "sets list.bnf --steps",
    "table sum.y --steps",
    "table sum.y --disjointness",
    "table list.bnf --disjointness",
    "rewrite left-recursion list.bnf --steps",
    "rewrite cnf list.bnf --steps",
    "mark list.bnf list.answer",
];

/// Each flag with its values and aliases, and the values of the arguments before the flags.
fn flags(command: &str) -> Vec<String> {
    let help = gramlens(&command.split(' ').chain(["--help"]).collect::<Vec<_>>()).success();
    let words = help.split("Examples").next().unwrap().split_whitespace().collect::<Vec<_>>();
    let (mut names, mut owner, mut is_in_list) = (Vec::new(), command.to_owned(), false);
    for pair in words.windows(2) {
        let (before, word) = (pair[0], pair[1]);
        let name = word.trim_end_matches([',', ']', ':']);
        is_in_list = ["values:", "[alias:"].contains(&before) && word != "-" || is_in_list && before.ends_with(',');
        if is_in_list || before == "-" {
            names.push(format!("{owner} {name}"));
        } else if word.starts_with("--") || word.starts_with('-') && word.ends_with(',') {
            owner = format!("{command} {name}");
            names.push(owner.clone());
        }
    }
    names
}

/// Each leaf by its path and type.
fn fields(path: &str, value: &Value, names: &mut BTreeSet<String>) {
    let is_by_symbol = [".actions", ".gotos", ".transitions"].iter().any(|field| path.ends_with(field));
    let below = |key: &str| match key {
        _ if is_by_symbol => format!("{path}.SYMBOL"),
        // A tree is listed one level deep.
        "children" => format!("{}.children", path.trim_end_matches(".children[]")),
        _ => format!("{path}.{key}"),
    };
    let kind = match value {
        Value::Object(members) => return members.iter().for_each(|(key, member)| fields(&below(key), member, names)),
        Value::Array(items) => return items.iter().for_each(|item| fields(&format!("{path}[]"), item, names)),
        Value::Null => return,
        Value::Bool(_) => "boolean",
        Value::Number(_) => "number",
        Value::String(_) => "string",
    };
    names.insert(format!("{path} {kind}"));
}

/// The server's commands with the fields of their results, and those of its status.
fn server_names(scratch: &Scratch, names: &mut BTreeSet<String>) {
    let (mut client, uri) = (Client::new(), uri_of(&scratch.path("sum.y")));
    client.open(&uri, &scratch.read("sum.y"));
    // Between them, these fit every command, and make an export with notes.
    let argument = json!({
        "uri": uri, "view": "parse", "format": "json", "input": "n +", "methods": [], "text": "e", "position": position(2, 0),
        "version": 1, "edit": {},
    });
    for command in client.server["capabilities"]["executeCommandProvider"]["commands"].as_array().unwrap().clone() {
        let command = command.as_str().unwrap();
        let response = client.command(command, argument.clone());
        assert!(response["error"].is_null(), "{command}: {response}");
        names.insert(format!("lsp {command}"));
        fields(&format!("lsp {command} "), &response["result"], names);
    }
    client.open(&uri_of(&scratch.path("broken.y")), &scratch.read("broken.y"));
    let status =
        client.wait_for(|message| message["method"] == "gramlens/status" && message["params"]["skipped"].is_array());
    fields("lsp gramlens/status ", &status["params"], names);
}

fn public_names() -> BTreeSet<String> {
    let mut names: BTreeSet<String> = COMMANDS.split(',').flat_map(flags).map(|name| format!("flag {name}")).collect();
    names.extend(Code::ALL.iter().map(|code| format!("code {}", code.name())));
    names.extend(SkippedAnalysis::ALL.iter().map(|analysis| format!("skipped {}", analysis.name())));
    names.extend(gramlens_syntax::DIRECTIVES.iter().map(|directive| format!("directive {}", directive.0)));

    let manifest: Value = serde_json::from_str(&read("editors/vscode/package.json")).unwrap();
    let (commands, settings) =
        (&manifest["contributes"]["commands"], &manifest["contributes"]["configuration"]["properties"]);
    names.extend(commands.as_array().unwrap().iter().map(|one| format!("vscode {}", one["command"].as_str().unwrap())));
    names.extend(settings.as_object().unwrap().keys().map(|key| format!("setting {key}")));

    let scratch = Scratch::new();
    scratch.write(
        "sum.y",
        "%left '*'\n%%\ne: e '+' e | e '*' e | 'n' | 'x' a 'y' | 'x' b 'y' 'z' ;\na: 'n' ;\nb: 'n' ;\n",
    );
    scratch.write("lost.y", "%left 'a'\n%%\ns: 'a' x 'a' | 'b' x 'b' ;\nx: 'a' | 'a' 'a' ;\n");
    scratch.write("right.y", scratch.read("sum.y").replace("%left", "%right"));
    let spelled = scratch.read("lost.y").replace("%%\ns:", "%token GO\n%%\ns: GO | s s |");
    scratch.write("spelled.y", format!("// gramlens: lexer words.l\n{spelled}"));
    scratch.write("words.l", "%%\n[ab] return *yytext;\n[c-z]+ return keyword(yytext);\n");
    scratch.write("product.txt", "n * n * n");
    scratch.write("starts.y", "%start e f\n%%\ne: 'n' ;\nf: 'n' ;\n");
    scratch.write("broken.y", "%expect 1\n%%\ns: gone ;\n");
    scratch.write("list.bnf", "S -> a S | ε\n");
    scratch.write("list.answer", "FIRST(S) = { ε }\nFIRST(S S) = { ε }\nFIRST(a) = {}\n=\nx = y\n");
    for run in JSON_RUNS {
        let arguments: Vec<&str> = run.split(' ').chain(["--format", "json"]).collect();
        fields(&format!("json {} ", arguments[0]), &scratch.gramlens(&arguments).json(), &mut names);
    }
    server_names(&scratch, &mut names);
    names
}

#[test]
fn no_released_name_is_gone_and_every_new_one_is_listed() {
    let (released, present) = (read("tests/cases/released.txt"), public_names());
    let released: BTreeSet<String> = released.lines().map(str::to_owned).collect();
    let lines = |names: Vec<&String>| names.into_iter().map(|name| format!("{name}\n")).collect::<String>();
    let (gone, new) = (lines(released.difference(&present).collect()), lines(present.difference(&released).collect()));
    assert!(gone.is_empty(), "these were released, and must keep working:\n{gone}");
    assert!(new.is_empty(), "add these to tests/cases/released.txt:\n{new}");
}
