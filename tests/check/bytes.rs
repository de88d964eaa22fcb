//! A write keeps every byte outside its edit, or refuses and names the line.

use std::process::Command;

use crate::support::{BINARY, Scratch};

/// Each command with a file on which it changes something. `@` stands for a terminal, and `§` for a comment's text.
const WRITES: &[(&str, &str, &str)] = &[
    ("fmt", "a.bnf", "# §\nS->T|@   /* § */\n# §\nT -> x\n"),
    ("fmt", "a.y", "// §\n%%\ns:t|'a' {/* § */} // §\n;\nt: \"@\" ;\n%%\n/* § */\n"),
    ("fix", "a.bnf", "# §\nE -> E + E | T /* § */\nT -> @\n# §\n"),
    ("fix", "a.y", "/* § */\n%%\ne: \"@\" | e '+' e // §\n | '-' e ; // §\n"),
    ("rewrite left-recursion", "a.bnf", "# §\nS -> S @ | x /* § */\n# §\n"),
    ("rewrite left-factor", "a.ebnf", "(* § *)\ns = \"a\" \"b\" (* § *) | \"a\" \"@\" ;\n"),
    ("rewrite precedence", "a.bnf", "# §\nE -> E + E | E * E | @\n# §\n"),
    ("rewrite useless", "a.y", "// §\n%%\nstart: \"@\" ; // §\nspare: 'x' ;\n"),
    ("rewrite to-bnf", "a.ebnf", "(* § *)\ns = { \"@\" } ; (* § *)\n"),
    ("rewrite inline", "a.y", "// §\n%%\ns: t 'b' ; // §\nt: \"@\" ;\n"),
];

/// UTF-8, Latin-1, Shift-JIS, GBK and code page 866. Most hold the byte that is a no-break space in Latin-1.
const WORDS: &[&[u8]] = &[
    b"plain",
    "déjà".as_bytes(),
    "àla".as_bytes(),
    "→ε".as_bytes(),
    b"caf\xe9",
    b"\x82\xa0",
    b"\x93\xfa\x96\x7b\x82\xa0",
    b"\xb0\xa0\xd6\xd0",
    b"\xa4\xa0 \xa0",
];
const TERMINALS: &[&[u8]] = &[b"plain", "déjà".as_bytes(), b"caf\xe9", b"\x82\xa0"];

fn occurrences(bytes: &[u8], part: &[u8]) -> usize {
    bytes.windows(part.len()).filter(|window| *window == part).count()
}

#[test]
fn every_write_keeps_the_bytes_of_comments_and_terminals_or_names_a_line() {
    let (scratch, mut random, mut counts) = (Scratch::new(), fastrand::Rng::with_seed(1), [0; 2]);
    for &(command, name, template) in WRITES.iter().cycle().take(300) {
        let (mut old, mut kept) = (Vec::new(), Vec::new());
        let line_end = ["\n", "\r\n"][random.usize(..2)];
        for character in template.replace('\n', line_end).chars() {
            let piece = match character {
                '§' => [format!("c{}", kept.len()).as_bytes(), WORDS[random.usize(..WORDS.len())]].concat(),
                '@' => [b"t", TERMINALS[random.usize(..TERMINALS.len())]].concat(),
                ascii => vec![ascii as u8],
            };
            old.extend(&piece);
            // A terminal's first letter may be a token of its own, as it is before punctuation.
            kept.extend((piece.len() > 1).then(|| piece[usize::from(character == '@')..].to_vec()));
        }
        let path = scratch.write(name, &old);
        let is_in_place = random.bool();
        let output = Command::new(BINARY)
            .args(command.split(' '))
            .arg(&path)
            .args(if is_in_place { &["--write"][..] } else { &["-o", "out"] })
            .current_dir(scratch.path(""))
            .output()
            .unwrap();
        let case = format!("{command} on {}: {}", old.escape_ascii(), String::from_utf8_lossy(&output.stderr));
        counts[usize::from(output.status.success())] += 1;
        if !output.status.success() {
            assert!(
                output.status.code() == Some(1) && case.rsplit("error").next().unwrap().contains("line "),
                "{case}"
            );
            assert_eq!(std::fs::read(&path).unwrap(), old, "{case}");
            continue;
        }
        let new = std::fs::read(if is_in_place { path } else { scratch.path("out") }).unwrap();
        assert_ne!(new, old, "{case}");
        // These files are so short that a diff holds all of their lines.
        for piece in kept {
            assert!(
                occurrences(&new, &piece) > 0,
                "{} is not in {}, after {case}",
                piece.escape_ascii(),
                new.escape_ascii()
            );
        }
    }
    assert!(counts[0] > 10 && counts[1] > 150, "{counts:?}");
}

#[test]
fn a_latin1_byte_in_a_comment_leaves_the_utf8_of_the_rules_whole() {
    let scratch = Scratch::new();
    let path = scratch.write("a.bnf", [b"# caf\xe9\n", "S->déjà|x\n".as_bytes()].concat());
    let run = scratch.gramlens(&["fmt", "a.bnf", "--write"]);
    assert!(run.status == 0 && run.stderr.contains("line 1 is the first with bytes that are not UTF-8"), "{run:?}");
    assert_eq!(std::fs::read(path).unwrap(), [b"# caf\xe9\n", "S -> déjà | x\n".as_bytes()].concat());
}
