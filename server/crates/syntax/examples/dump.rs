use gramlens_grammar::source::*;
fn main() {
    let mut verbose = false;
    for path in std::env::args().skip(1) {
        if path == "-v" {
            verbose = true;
            continue;
        }
        let bytes = std::fs::read(&path).unwrap();
        let text = String::from_utf8_lossy(&bytes).to_string();
        let t = std::time::Instant::now();
        let s = gramlens_syntax::read(text.as_str().into(), gramlens_syntax::Context::of_path(&path));
        println!(
            "F\t{path}\t{}\t{}\t{:?}",
            s.dialect,
            s.rules.iter().map(|r| r.alternatives.len()).sum::<usize>(),
            t.elapsed()
        );
        for p in &s.problems {
            let at = (p.span.start as usize).min(text.len());
            println!("P\t{}:{}\t{:?}\t{}", path, text[..at].matches('\n').count() + 1, p.severity, p.message);
        }
        for n in &s.names {
            if n.kind == NameKind::Undefined {
                println!("P\t{path}\tError\tundefined {}", n.text)
            }
        }
        if verbose {
            for n in &s.names {
                println!("N\t{:?}\t{}\t{}\t{}", n.kind, n.rank, n.text, n.alias.as_deref().unwrap_or(""))
            }
        }
    }
}
