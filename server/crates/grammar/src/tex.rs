//! The commands by which LaTeX sets Greek letters and signs.

/// The commands for the letters, in Unicode's order, which has a place for the final sigma.
const GREEK: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi mathit{o} pi rho \
    varsigma sigma tau upsilon varphi chi psi omega";
const GREEK_CAPITALS: &str = "mathrm{A} mathrm{B} Gamma Delta mathrm{E} mathrm{Z} mathrm{H} Theta mathrm{I} mathrm{K} \
    Lambda mathrm{M} mathrm{N} Xi mathrm{O} Pi mathrm{P} Sigma Sigma mathrm{T} Upsilon Phi mathrm{X} Psi Omega";
const SIGNS: [(char, &str); 23] = [
    ('∅', "emptyset"),
    ('→', "rightarrow"),
    ('←', "leftarrow"),
    ('↔', "leftrightarrow"),
    ('⇒', "Rightarrow"),
    ('•', "bullet"),
    ('·', "cdot"),
    ('…', "ldots"),
    ('⟨', "langle"),
    ('⟩', "rangle"),
    ('×', "times"),
    ('÷', "div"),
    ('≤', "leq"),
    ('≥', "geq"),
    ('≠', "neq"),
    ('¬', "neg"),
    ('∧', "wedge"),
    ('∨', "vee"),
    ('∪', "cup"),
    ('∩', "cap"),
    ('∈', "in"),
    ('∀', "forall"),
    ('∃', "exists"),
];

/// The command that sets a character as mathematics. A Greek letter loses its accent.
pub fn math_name(character: char) -> Option<&'static str> {
    if character.is_ascii() {
        return None;
    }
    let mut accents = "άέήίόύώΆΈΉΊΌΎΏ".chars().zip("αεηιουωΑΕΗΙΟΥΩ".chars());
    let character = accents.find(|&(accented, _)| accented == character).map_or(character, |(_, plain)| plain);
    match character {
        'α'..='ω' => GREEK.split(' ').nth(character as usize - 'α' as usize),
        'Α'..='Ω' => GREEK_CAPITALS.split(' ').nth(character as usize - 'Α' as usize),
        _ => SIGNS.iter().find(|&&(sign, _)| sign == character).map(|&(_, name)| name),
    }
}

/// Those that are read, and never written.
const SYNONYMS: [(char, &str); 15] = [
    ('→', "to"),
    ('→', "longrightarrow"),
    ('⇒', "Longrightarrow"),
    ('⇒', "implies"),
    ('ε', "epsilon"),
    ('φ', "phi"),
    ('≤', "le"),
    ('≥', "ge"),
    ('≠', "ne"),
    ('¬', "lnot"),
    ('∧', "land"),
    ('∨', "lor"),
    ('⋆', "star"),
    ('↑', "uparrow"),
    ('∅', "varnothing"),
];

/// The character that a command sets, by its name without the backslash.
pub fn character_of(name: &str) -> Option<char> {
    let listed = SIGNS.iter().chain(&SYNONYMS).find(|&&(_, listed)| listed == name).map(|&(sign, _)| sign);
    listed.or_else(|| ('α'..='ω').chain('Α'..='Ω').rfind(|&letter| math_name(letter) == Some(name)))
}
