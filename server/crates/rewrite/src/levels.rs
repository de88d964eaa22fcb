//! Precedence levels as an exercise states them: `left + -; left * /; right ^`, from the lowest.

use gramlens_grammar::source::{Name, NameKind};
use gramlens_grammar::{Associativity, Precedence, Source};

const EXAMPLE: &str = "write them from the lowest, as in \"left + -; left * /; right ^\"";

#[derive(Clone, Debug)]
pub struct Levels {
    /// By the token's name. One that stands twice is first an infix operator, and then a prefix operator.
    listed: Vec<(Box<str>, Precedence)>,
}

impl Levels {
    pub fn parse(text: &str, source: &Source) -> Result<Self, String> {
        let mut listed: Vec<(Box<str>, Precedence)> = Vec::new();
        let text = text.replace("';'", "\0").replace("\";\"", "\0");
        for (index, level) in text.split([';', '\n']).filter(|level| !level.trim().is_empty()).enumerate() {
            let mut words = level.split_whitespace().peekable();
            let associativity = match words.next().unwrap_or_default().trim_start_matches('%').trim_end_matches(':') {
                "left" => Associativity::Left,
                "right" => Associativity::Right,
                "nonassoc" | "none" => Associativity::NonAssociative,
                "unary" | "prefix" => Associativity::Undeclared,
                other => {
                    return Err(format!(
                        "a level begins with left, right, nonassoc or unary, and not with `{other}`\nhelp: {EXAMPLE}"
                    ));
                }
            };
            if words.peek().is_none() {
                return Err(format!("the level `{}` has no operator\nhelp: {EXAMPLE}", level.trim()));
            }
            for word in words.map(|word| word.replace('\0', ";")) {
                let name = token(source, &word).ok_or_else(|| format!("`{word}` is not a token of this grammar"))?;
                listed.push((name.text.clone(), Precedence { level: index as u32 + 1, associativity, file: 0 }));
            }
        }
        if listed.is_empty() { Err(format!("no level is given\nhelp: {EXAMPLE}")) } else { Ok(Self { listed }) }
    }

    fn of(&self, token: &Name) -> impl Iterator<Item = Precedence> {
        self.listed.iter().filter(|(name, _)| *name == token.text).map(|&(_, precedence)| precedence)
    }

    pub fn infix(&self, token: &Name) -> Option<Precedence> {
        self.of(token).find(|precedence| precedence.associativity != Associativity::Undeclared)
    }

    /// `is_also_infix` says that the token's first level is taken.
    pub(crate) fn prefix(&self, token: &Name, is_also_infix: bool) -> Option<Precedence> {
        self.of(token).filter(|&precedence| !is_also_infix || Some(precedence) != self.infix(token)).last()
    }

    pub(crate) fn highest(&self) -> u32 {
        self.listed.last().map_or(0, |(_, precedence)| precedence.level)
    }
}

/// By its name or its text, with or without quotes and a comma after it.
fn token<'s>(source: &'s Source, word: &str) -> Option<&'s Name> {
    let is_called = |name: &Name, word: &str| {
        *name.text == *word || name.literal() == Some(word) || name.alias.as_deref() == Some(word)
    };
    let tokens = || source.names.iter().filter(|name| name.kind == NameKind::Terminal);
    let listed = word.strip_suffix(',').unwrap_or(word);
    [word, listed, listed.trim_matches(['"', '\''])]
        .into_iter()
        .find_map(|word| tokens().find(|name| is_called(name, word)))
}
