use std::sync::Arc;

use gramlens_analysis::{Budget, Effort};
use gramlens_grammar::Code;

use crate::{Analysis, File, FileId, Renewed, Settings, Workspace};

const MAIN: FileId = FileId(0);
const SAVED: [(&str, &str); 2] = [("B.g4", "grammar B; import C; b: c ;"), ("C.g4", "grammar C; c: 'x' ;")];
const DANGLING_ELSE: &str = "%token IF ELSE\n%%\ns: IF s | IF s ELSE s | 'x' { one(); } ;\n";

/// Supplies the files of [`SAVED`], with ids from 1, and gives the names that were asked for.
fn supply(workspace: &Workspace, analysis: &Analysis) -> Vec<String> {
    let asked = std::iter::from_fn(|| {
        let name = analysis.wanted_file()?;
        let at = SAVED.iter().position(|saved| saved.0 == name);
        workspace.supply(analysis, &name, FileId(at.map_or(9, |at| at as u32 + 1)), || Some(SAVED[at?].1.into()));
        Some(name)
    });
    asked.collect()
}

fn codes(workspace: &Workspace, analysis: &Analysis) -> Vec<Code> {
    supply(workspace, analysis);
    analysis.check(&analysis.budget()).unwrap().diagnostics.iter().map(|one| one.code).collect()
}

fn ids(renewed: &Renewed) -> Vec<u32> {
    renewed.iter().map(|one| one.id().0).collect()
}

fn open(workspace: &Workspace, path: &str, text: &str) -> Arc<Analysis> {
    workspace.open(MAIN, File::new(path, text)).remove(0)
}

#[test]
fn imports_of_imports_are_asked_for_and_a_missing_one_is_reported() {
    let workspace = Workspace::default();
    let analysis = open(&workspace, "A.g4", "grammar A; import B, Gone; a: c ;");
    assert_eq!(supply(&workspace, &analysis), ["B.g4", "Gone.g4", "C.g4"]);
    assert_eq!(codes(&workspace, &analysis), [Code::MissingImport]);
}

#[test]
fn an_open_import_wins_and_each_change_of_it_renews_the_importer() {
    let workspace = Workspace::default();
    assert_eq!(codes(&workspace, &open(&workspace, "A.g4", "grammar A; import B; a: c ;")), []);
    let renewed = workspace.open(FileId(2), File::new("C.g4", "grammar C; d: 'x' ;"));
    assert_eq!(ids(&renewed), [2, 0]);
    assert!(codes(&workspace, &renewed[1]).contains(&Code::UndefinedSymbol));
    assert!(workspace.saved_text_changed(FileId(2)).is_empty());
    assert_eq!(codes(&workspace, &workspace.close(FileId(2))[0]), []);
    assert_eq!(ids(&workspace.saved_text_changed(FileId(2))), [0]);
}

#[test]
fn an_import_that_was_removed_is_forgotten() {
    let workspace = Workspace::default();
    supply(&workspace, &open(&workspace, "A.g4", "grammar A; import B; a: c ;"));
    for version in [2, 3] {
        supply(&workspace, &workspace.edit(MAIN, "grammar A; a: 'x' ;".into(), Some(version))[0]);
    }
    assert!(workspace.saved_text_changed(FileId(1)).is_empty());
}

#[test]
fn a_new_version_cancels_the_old_one() {
    let workspace = Workspace::default();
    let old = open(&workspace, "a.y", DANGLING_ELSE);
    let new = workspace.edit(MAIN, DANGLING_ELSE.into(), Some(2)).remove(0);
    assert!(!old.is_current() && old.check(&old.budget()).is_none());
    assert!(new.is_current() && new.check(&new.budget()).is_some());
    workspace.close(MAIN);
    assert!(!new.is_current() && workspace.edit(MAIN, "".into(), None).is_empty());
}

#[test]
fn a_key_in_an_action_keeps_the_counterexample_and_the_fix_and_one_in_a_rule_does_not() {
    let (workspace, budget) = (Workspace::default(), Budget::unlimited());
    let complete = open(&workspace, "a.y", DANGLING_ELSE).check(&budget).unwrap().diagnostics[0].text();
    assert!(complete.contains("counterexample") && complete.contains("+ %precedence ELSE"), "{complete}");
    let first_after = |text: String| {
        let analysis = workspace.edit(MAIN, text.into(), None).remove(0);
        let first = analysis.first_diagnostics(&budget).unwrap()[0].text();
        analysis.status(&budget);
        first
    };
    assert_eq!(first_after(DANGLING_ELSE.replace("one", "two")), complete);
    assert_eq!(first_after(DANGLING_ELSE.replace("one", "six")), complete);
    assert!(!first_after(DANGLING_ELSE.replace("'x'", "'y'")).contains("counterexample"));
}

#[test]
fn settings_renew_every_file_but_only_when_they_change() {
    let workspace = Workspace::default();
    open(&workspace, "a.y", DANGLING_ELSE);
    assert!(workspace.configure(Settings::default()).is_empty());
    let quick = workspace.configure(Settings { effort: Effort::Quick, ..Settings::default() }).remove(0);
    let has_counterexample = |analysis: &Analysis| {
        analysis.check(&analysis.budget()).unwrap().diagnostics[0].text().contains("counterexample")
    };
    assert!(!has_counterexample(&quick));
    assert!(has_counterexample(&quick.with_options(|options| options.effort = Some(Effort::Normal))));
}
