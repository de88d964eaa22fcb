//! Text from a grammar stays text in every format.

use super::{AWKWARD_TOKENS, EXPR, awkward_grammar, on};
use crate::support::Scratch;

const VIEWS: [&[&str]; 5] = [
    &["sets"],
    &["sets", "--why", "start"],
    &["table"],
    &["table", "--items"],
    &["parse", "--input", "<script>", "--method", "lalr"],
];

fn output(view: &[&str], format: &str) -> String {
    on("ebnf", &awkward_grammar(), &[view, &["--format", format]].concat()).success()
}

#[test]
fn a_csv_reader_gets_each_token_back_and_no_formula() {
    let records = |view| -> Vec<csv::StringRecord> {
        let text = output(view, "csv");
        csv::ReaderBuilder::new()
            .has_headers(false)
            .from_reader(text.as_bytes())
            .records()
            .map(Result::unwrap)
            .collect()
    };
    for record in VIEWS.into_iter().flat_map(records) {
        assert!(!record.iter().any(|cell| cell.starts_with(['=', '@'])), "{record:?}");
    }
    let header = &records(&["table"])[0];
    let tokens: Vec<&str> = header.iter().skip(1).map(|cell| cell.trim_start_matches('\'')).collect();
    assert_eq!(tokens[..AWKWARD_TOKENS.len()], AWKWARD_TOKENS);
}

#[test]
fn csv_of_a_run_with_no_table_is_refused() {
    let long = ["id"; 200].join("+");
    for flags in [&["--input", "id", "--show", "tree"][..], &["--input", &long]] {
        let run = on("bnf", EXPR, &[&["parse", "--format", "csv"], flags].concat());
        assert!(run.status == 2 && run.stderr.contains("csv holds only a table"), "{run:?}");
    }
}

#[test]
fn an_xml_parser_finds_only_our_elements_in_html() {
    const OURS: &str = "html head meta title style body h2 p pre table thead tbody tr th td br mark";
    for view in VIEWS {
        let html = output(view, "html");
        let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
        let page = roxmltree::Document::parse_with_options(&html, options).unwrap();
        for element in page.descendants().filter(roxmltree::Node::is_element) {
            assert!(OURS.split(' ').any(|name| element.has_tag_name(name)), "{element:?}");
        }
        let text: String = page.descendants().filter(roxmltree::Node::is_text).filter_map(|node| node.text()).collect();
        assert!(AWKWARD_TOKENS.iter().all(|token| text.contains(token)), "{text}");
    }
}

#[test]
fn a_browser_keeps_each_token_in_its_own_cell() {
    let scratch = Scratch::new();
    let page = scratch.write("table.html", output(&["table", "--method", "slr"], "html"));
    let profile = format!("--user-data-dir={}", scratch.path("profile").display());
    let offline =
        ["--disable-background-networking", "--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND"];
    let flags = ["--headless", "--no-sandbox", "--disable-gpu", &profile, "--dump-dom", page.to_str().unwrap()];
    let dom = scratch.run("chromium", &[&offline[..], &flags].concat()).success();
    for token in AWKWARD_TOKENS {
        let cell = format!("<th>{}</th>", token.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;"));
        assert!(dom.contains(&cell), "{cell} is not in\n{dom}");
    }
}

#[test]
fn markdown_has_no_markup_from_the_grammar() {
    let text = output(&["table", "--method", "slr"], "markdown");
    let header = text.lines().find(|line| line.starts_with("| State")).unwrap();
    let wanted = r#"| State | &lt;script&gt; | " | }\|{ | %\_\# | \*/ | /\* | =1+1 | \\ | ??/ | \`&amp;amp;\` |"#;
    assert!(header.starts_with(wanted), "{header}");
}

#[test]
fn latex_has_no_markup_from_the_grammar() {
    let text = output(&["table", "--method", "slr"], "latex");
    let header = text.lines().find(|line| line.starts_with("State")).unwrap();
    let wanted = r#"State & <script> & " & {\char125}|{\char123} & \%{\char95}\# & {*}/ & /{*} & =1+1 & {\char92} &"#;
    assert!(header.starts_with(wanted), "{header}");
    assert!(header.contains(r"\ensuremath{\lambda} & {[}U+8BED{]}{[}U+53E5{]}") && text.is_ascii(), "{text}");
}

#[test]
fn latex_names_the_first_and_the_last_greek_letters() {
    let text = on("ebnf", "s ::= \"αςωΓΣΩ\"\n", &["sets", "--format", "latex"]).success();
    let commands = ["alpha", "varsigma", "omega", "Gamma", "Sigma", "Omega"];
    assert!(text.contains(&commands.map(|name| format!("\\ensuremath{{\\{name}}}")).concat()), "{text}");
}

#[test]
fn control_characters_are_never_printed_raw() {
    let grammar = "start ::= \"a\u{1b}[2J\" | \"b\"\n";
    for command in [&["sets"][..], &["table"], &["parse", "--input", "\u{7}"], &["generate", "sentences"]] {
        let run = on("ebnf", grammar, command);
        let all = run.stdout + &run.stderr;
        assert!(all.contains("\\u{1b}") && !all.contains(['\u{1b}', '\u{7}']), "{all:?}");
    }
}

#[test]
fn the_extension_of_the_output_chooses_the_format() {
    let scratch = Scratch::new();
    scratch.write("expr.bnf", EXPR);
    for (file, start) in [("t.csv", "State,"), ("t.md", "## "), ("t.tex", "\\documentclass"), ("t.json", "{")] {
        scratch.gramlens(&["table", "expr.bnf", "-o", file]).success();
        assert!(scratch.read(file).starts_with(start), "{file}");
    }
    scratch.gramlens(&["parse", "expr.bnf", "--input", "a*b", "-o", "tree.svg"]).success();
    let svg = scratch.read("tree.svg");
    assert!(roxmltree::Document::parse(&svg).unwrap().descendants().any(|node| node.text() == Some("id (b)")));
}

#[test]
fn the_output_never_replaces_the_input_file() {
    let scratch = Scratch::new();
    scratch.write("expr.bnf", EXPR);
    scratch.write("input.txt", "id");
    let run = scratch.gramlens(&["parse", "expr.bnf", "--input-file", "input.txt", "-o", "input.txt"]);
    assert_eq!((run.status, &*scratch.read("input.txt")), (2, "id"));
}
