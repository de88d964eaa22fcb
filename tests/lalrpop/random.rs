//! Seeded grammars that use every construct which bears on the table.

use fastrand::Rng;

const RULES: [&str; 4] = ["A", "B", "C", "D"];
const TOKENS: [&str; 8] = [r#""a""#, r#""b""#, r#""c""#, r#""d""#, r#""+""#, r#""*""#, r#""(""#, r#"r"[0-9]+""#];
const MACROS: &str = r#"
List<T>: () = { (T ",")* T? };
Pair<T, U>: () = { T U, "(" U };
#[inline]
Twice<T>: () = T T?;
Only<T, K>: () = { "x" T if K == "on", T "y" if K != "on", Only<T, "on"> "z" if K ~~ "^of" };
"#;

struct Writer(Rng);

impl Writer {
    fn pick(&mut self, choices: &[&str]) -> String {
        choices[self.0.usize(..choices.len())].to_owned()
    }

    fn symbols(&mut self, counts: std::ops::Range<usize>, depth: u8) -> String {
        Vec::from_iter((0..self.0.usize(counts)).map(|_| self.symbol(depth))).join(" ")
    }

    fn symbol(&mut self, depth: u8) -> String {
        match self.0.u8(..if depth == 0 { 20 } else { 30 }) {
            0..15 => self.pick(&TOKENS),
            15..20 => self.pick(&RULES),
            20..24 => self.symbol(depth - 1) + &self.pick(&["?", "*", "+"]),
            24 => format!("({})", self.symbols(1..3, depth - 1)),
            25 => format!("(<{}> {})*", self.symbol(0), self.symbol(0)),
            26 => format!("{}<{}>", self.pick(&["List", "Twice"]), self.symbol(depth - 1)),
            27 => format!("Pair<{}, {}>", self.symbol(0), self.symbol(depth - 1)),
            28 => format!("Only<{}, \"{}\">", self.symbol(0), self.pick(&["on", "off", "other"])),
            _ => self.pick(&["@L", "@R", "!"]),
        }
    }

    fn alternative(&mut self) -> String {
        match self.0.u8(..12) {
            0 => self.pick(&["()", "=> ()"]),
            1..6 => format!("{} {}", self.pick(&TOKENS), self.symbols(0..3, 2)),
            _ => self.symbols(1..4, 2),
        }
    }

    fn operators(&mut self, rule: &str) -> Vec<String> {
        let mut alternatives = vec![format!("#[precedence(level=\"0\")] {}", self.pick(&TOKENS))];
        for _ in 0..self.0.u8(1..4) {
            let (token, level) = (self.pick(&TOKENS), format!("#[precedence(level=\"{}\")] ", self.0.u8(1..4)));
            let side = format!("#[assoc(side=\"{}\")] ", self.pick(&["left", "left", "right", "none", "all"]));
            let has_level = alternatives.len() == 1 || self.0.bool();
            let attributes =
                [if has_level { &*level } else { "" }, if self.0.u8(..4) > 0 { &*side } else { "" }].concat();
            let form = self.pick(&["R T R", "R T R", "T R", "R T", "R T R T R", "R (T R)?"]);
            alternatives.push(attributes + &form.replace('R', rule).replace('T', &token));
        }
        alternatives
    }
}

pub fn random_grammar(seed: u64) -> String {
    let (mut writer, mut text) = (Writer(Rng::with_seed(seed)), "grammar;\n".to_owned());
    for (index, rule) in RULES.into_iter().enumerate() {
        let alternatives = match writer.0.u8(..6) {
            0 => writer.operators(rule),
            _ => (0..writer.0.u8(1..4)).map(|_| writer.alternative()).collect(),
        };
        let mark =
            if index == 0 { "pub ".to_owned() } else { writer.pick(&["pub ", "#[inline] ", "", "", "", "", ""]) };
        text += &format!("\n{mark}{rule}: () = {{\n    {},\n}};\n", alternatives.join(",\n    "));
    }
    text + MACROS
}

/// Rules for the same text in several contexts, which only LR(1) can tell apart.
pub fn grammar_of_contexts(seed: u64) -> String {
    let mut writer = Writer(Rng::with_seed(seed));
    let (mut alternatives, mut rules) = (Vec::new(), String::new());
    for (context, opening) in ["a", "b", "c"].into_iter().enumerate().take(writer.0.usize(2..4)) {
        let mut closings = ["c", "d", "f"];
        writer.0.shuffle(&mut closings);
        for (rule, closing) in ["X", "Y"].into_iter().zip(closings) {
            if writer.0.u8(..3) == 0 {
                alternatives.push(format!("{rule}{context} \"{closing}\""));
                rules += &format!("{rule}{context}: () = \"{opening}\" {rule};\n");
            } else {
                alternatives.push(format!("\"{opening}\" {rule} \"{closing}\""));
            }
        }
    }
    let body = writer.pick(&[r#""e""#, r#""e" "e""#, r#""e", "e" R"#, r#""e" "g"+"#]);
    let [x, y] = ["X", "Y"].map(|rule| format!("{rule}: () = {{ {} }};\n", body.replace('R', rule)));
    format!("grammar;\npub S: () = {{ {} }};\n{rules}{x}{y}", alternatives.join(", "))
}
