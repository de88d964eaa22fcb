//! Seeded scripts that use every construct which bears on the table.

use fastrand::Rng;

use super::script;

const RULES: [&str; 6] = ["start", "a", "b", "_c", "d", "_e"];
const TOKENS: [&str; 7] = ["'x'", "'y'", "'+'", "'*'", "';'", "$.word", "$.outer"];
const LEVELS: [&str; 3] = ["'high'", "'middle'", "'low'"];

struct Writer {
    chance: Rng,
    rules: usize,
    has_names: bool,
}

impl Writer {
    fn rule(&mut self) -> String {
        format!("$.{}", RULES[self.chance.usize(1..self.rules)])
    }

    fn token(&mut self) -> String {
        TOKENS[self.chance.usize(..TOKENS.len())].to_owned()
    }

    fn several(&mut self, counts: std::ops::Range<usize>, mut one: impl FnMut(&mut Self) -> String) -> String {
        Vec::from_iter((0..self.chance.usize(counts)).map(|_| one(self))).join(", ")
    }

    fn precedence(&mut self, body: String) -> String {
        let callee = ["prec", "prec.left", "prec.left", "prec.right", "prec.dynamic"][self.chance.usize(..5)];
        match self.chance.u8(..4) {
            0 if callee.ends_with('t') => format!("{callee}({body})"),
            1 | 2 if self.has_names && callee != "prec.dynamic" => {
                format!("{callee}({}, {body})", LEVELS[self.chance.usize(..3)])
            }
            _ => format!("{callee}({}, {body})", self.chance.i8(-1..3)),
        }
    }

    /// It is never empty.
    fn solid(&mut self, depth: u8) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            return if self.chance.u8(..5) < 2 { self.rule() } else { self.token() };
        };
        let inner = self.solid(depth);
        match self.chance.u8(..20) {
            0..4 => format!("seq({inner}, {})", self.several(1..3, |it| it.part(depth.min(1)))),
            4..6 => format!("seq({}, {inner})", self.part(depth.min(1))),
            6..8 => format!("choice({inner}, {})", self.solid(depth)),
            8 => format!("repeat1({inner})"),
            9..13 => self.precedence(inner),
            13 => format!("field('f', {inner})"),
            14 => format!("alias({inner}, $.other)"),
            _ => inner,
        }
    }

    fn part(&mut self, depth: u8) -> String {
        let inner = self.solid(depth);
        match self.chance.u8(..8) {
            0 => format!("optional({inner})"),
            1 => format!("repeat({inner})"),
            _ => inner,
        }
    }

    fn alternative(&mut self) -> String {
        let operator = format!("seq({}, {}, {})", self.rule(), self.token(), self.rule());
        match self.chance.u8(..6) {
            0 => self.precedence(operator),
            1 => format!("seq({}, {})", self.token(), self.part(1)),
            _ => self.solid(3),
        }
    }
}

/// Its `conflicts` has a line `// more` where further entries go.
pub fn random_script(seed: u64) -> String {
    let mut chance = Rng::with_seed(seed);
    let mut writer = Writer { rules: chance.usize(3..=RULES.len()), has_names: chance.u8(..3) == 0, chance };
    let mut lines = vec!["externals: $ => [$.outer],".to_owned()];
    let entries = writer.several(0..3, |it| format!("[{}]", it.several(1..3, Writer::rule)));
    lines.push(format!("conflicts: $ => [\n    // more\n    {entries}\n  ],"));
    if writer.has_names {
        let others = writer.several(0..2, |it| format!("[{}, {}]", it.rule(), LEVELS[it.chance.usize(..3)]));
        lines.push(format!("precedences: $ => [['high', 'middle'], ['middle', 'low'], {others}],"));
    }
    for (property, odds) in [("inline", 4), ("supertypes", 12)] {
        let rule = writer.rule();
        lines.extend((writer.chance.u8(..odds) == 0).then(|| format!("{property}: $ => [{rule}],")));
    }
    lines.extend((writer.chance.u8(..4) == 0).then(|| "word: $ => $.word,".to_owned()));
    lines.extend((writer.chance.u8(..6) == 0).then(|| "extras: $ => [/\\s/, $.note],".to_owned()));
    lines.push(format!("rules: {{\n    start: $ => seq({}, {}),", writer.rule(), writer.part(2)));
    for name in &RULES[1..writer.rules] {
        let body = match writer.chance.u8(..4) {
            0 => writer.solid(3),
            _ => format!("choice({}, {})", writer.token(), writer.several(1..3, Writer::alternative)),
        };
        lines.push(format!("  {name}: $ => {body},"));
    }
    lines.push(format!(
        "  note: $ => seq('#', {}),\n    word: $ => /[a-z]+/,\n  }},",
        writer.several(1..3, |it| it.part(0))
    ));
    script(&format!("  {}", lines.join("\n  ")))
}
