#[test]
fn timing() {
    use gramlens_analysis::*;
    use gramlens_grammar::*;
    let Ok(files) = std::env::var("FILES") else { return };
    for f in files.split(' ') {
        let d = gramlens_ide::Document::of_text(f, &std::fs::read_to_string(f).unwrap());
        let b = Budget::unlimited();
        let mut best = [u128::MAX; 4];
        let mut n = (0, 0);
        for _ in 0..4 {
            let facts = Facts::new(d.view(Family::Lr).facts.grammar.clone());
            let mut i = 0;
            let mut t = std::time::Instant::now();
            let mut lap = || {
                best[i] = best[i].min(t.elapsed().as_micros());
                i += 1;
                t = std::time::Instant::now();
            };
            let table = facts.lr_table(Method::Lalr, &b).unwrap();
            lap();
            n = (explain::groups(&facts, table, &b).unwrap().len(), table.conflicts().len());
            lap();
            explain::findings(&facts, table, 120_000, &b).unwrap();
            lap();
            explain::lost_sentences(&facts, table, 120_000, &b).unwrap();
            lap();
        }
        eprintln!("{f} {n:?} table/groups/findings/lost us {best:?}");
    }
}
