use std::path::Path;

use lrlex::DefaultLexerTypes;
use lrpar::CTParserBuilder;

use super::{Case, hold_against};
use crate::generators::oracle::Generator::Bison;
use crate::generators::printing::{print, tidy_grammars};
use crate::support::random::{RandomGrammar, grammar_count};
use crate::support::{Scratch, check};

/// With the default settings of a build script. It panics on some mistakes.
fn refusal(grammar: &Path) -> Option<String> {
    let build = || {
        let builder = CTParserBuilder::<DefaultLexerTypes>::new().grammar_path(grammar);
        builder.output_path(grammar.with_extension("rs")).build().err().map(|error| error.to_string())
    };
    std::panic::catch_unwind(build).unwrap_or(Some("it panics".to_owned()))
}

#[test]
fn grmtools_refuses_the_same_grammars() {
    let verdict = |case: &Case| {
        // Where there is no header, a build script names the kind.
        let text = case.folder.read("a.y");
        let header = if text.contains("%grmtools") { "" } else { "%grmtools{yacckind: Grmtools}\n" };
        refusal(&case.folder.write("built.y", format!("{header}{text}")))
    };
    hold_against("grmtools", "a.y", |cases| cases.iter().map(verdict).collect());
}

#[test]
fn grmtools_refuses_the_same_random_grammars() {
    let mut verdicts = [0, 0];
    let untidy = (0..grammar_count(40)).map(RandomGrammar::with_precedence);
    for grammar in untidy.chain(tidy_grammars().take(grammar_count(150) as usize)) {
        let rules = print(&grammar, Bison);
        let (scratch, text) = (Scratch::new(), format!("%grmtools{{yacckind: Original(NoAction)}}\n{rules}"));
        let (refusal, report) =
            (refusal(&scratch.write("a.y", &text)), check("grmtools", &text, &["--effort", "quick"]));
        let has_error = report["diagnostics"].as_array().unwrap().iter().any(|it| it["severity"] == "error");
        assert_eq!(has_error, refusal.is_some(), "{refusal:?}\n{text}{report}");
        verdicts[usize::from(has_error)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 5), "{verdicts:?}");
}
