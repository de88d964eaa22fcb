//! The precedence that operators usually have, going by how they are spelled.

use gramlens_grammar::Associativity;
use gramlens_grammar::source::Name;

/// The kinds of operator that languages agree on, from the lowest precedence to the highest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum OperatorClass {
    Sequence,
    /// A construct that takes all that follows it: `let … in e`, `return e`.
    Binder,
    Assignment,
    Conditional,
    Arrow,
    Or,
    And,
    Not,
    BitOr,
    BitXor,
    BitAnd,
    Equality,
    Comparison,
    Cons,
    Shift,
    /// An infix operator that has no usual precedence.
    Unknown,
    Sum,
    Product,
    Unary,
    Power,
    Application,
    Postfix,
}

/// The spellings of infix operators, in small letters and without underscores.
const INFIX: &[(OperatorClass, &str)] = &[
    (OperatorClass::Sequence, ", ; comma semi semicolon"),
    (OperatorClass::Assignment, ":= <- ← += -= *= /= %= &= |= ^= <<= >>= gets becomes coloneq pluseq minuseq"),
    (OperatorClass::Conditional, "? question quest qmark questionmark if"),
    (OperatorClass::Arrow, "-> => → ⇒ <-> <=> ↔ arrow rarrow implies imp iff"),
    (OperatorClass::Or, "|| or ∨ oror lor orelse barbar pipepipe logicalor logor bor xor ?? union except ∪"),
    (OperatorClass::And, "&& and ∧ andand land andalso ampamp logicaland logand intersect ∩"),
    (OperatorClass::BitOr, "| bar pipe bitor vbar alt"),
    (OperatorClass::BitXor, "bitxor"),
    (OperatorClass::BitAnd, "& amp ampersand bitand band"),
    (
        OperatorClass::Equality,
        "== = != <> /= === !== ~= ≠ eq eqeq equal equals eql equalequal deq ne neq noteq notequal notequals",
    ),
    (
        OperatorClass::Comparison,
        "< > <= >= ≤ ≥ lt gt le ge leq geq lte gte lteq gteq less greater lesseq greatereq lessequal",
    ),
    (OperatorClass::Comparison, "greaterequal lessthan greaterthan in is like between instanceof relop cmp compare"),
    (OperatorClass::Cons, ":: .. @ ++ cons coloncolon concat append dotdot"),
    (OperatorClass::Shift, "<< >> >>> shl shr lshift rshift lsl lsr asr shiftleft shiftright"),
    (OperatorClass::Sum, "+ - − – plus minus add sub subtract dash addop"),
    (
        OperatorClass::Product,
        "* / % // × ÷ · ∗ times star mul mult multiply asterisk div divide slash mod modulo rem percent mulop",
    ),
    (OperatorClass::Power, "** ^ ↑ pow power exp caret hat starstar"),
    (OperatorClass::Postfix, ". dot period"),
];
const BINDERS: &str = "return yield throw raise print assert lambda fun fn \\ λ forall exists ∀ ∃";
const PLAIN_EQUALS: &str = "= eq equal equals";
const DOUBLE_EQUALS: &str = "== === eqeq equalequal deq";
/// Beside one of these, `^` is the exclusive or, and not the power.
const SIGNS_OF_XOR: &str = "& amp ampersand ** starstar pow";

impl OperatorClass {
    pub fn associativity(self) -> Associativity {
        match self {
            Self::Not | Self::Unary => Associativity::Undeclared,
            Self::Binder | Self::Assignment | Self::Conditional | Self::Arrow | Self::Cons | Self::Power => {
                Associativity::Right
            }
            _ => Associativity::Left,
        }
    }

    pub fn is_comparison(self) -> bool {
        matches!(self, Self::Equality | Self::Comparison)
    }

    /// For the name of its layer.
    pub fn word(self) -> &'static str {
        match self {
            Self::Sequence => "sequence",
            Self::Binder => "binder",
            Self::Assignment => "assignment",
            Self::Conditional => "conditional",
            Self::Arrow => "arrow",
            Self::Or => "or",
            Self::And => "and",
            Self::Not => "not",
            Self::BitOr => "bitor",
            Self::BitXor => "bitxor",
            Self::BitAnd => "bitand",
            Self::Equality => "equality",
            Self::Comparison => "comparison",
            Self::Cons => "cons",
            Self::Shift => "shift",
            Self::Unknown => "infix",
            Self::Sum => "sum",
            Self::Product => "product",
            Self::Unary => "unary",
            Self::Power => "power",
            Self::Application => "application",
            Self::Postfix => "postfix",
        }
    }
}

fn is_among(spelling: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed == spelling)
}

fn usual_class(spelling: &str) -> Option<OperatorClass> {
    INFIX.iter().find(|(_, list)| is_among(spelling, list)).map(|&(class, _)| class)
}

/// In small letters, and without the affixes that lexers give their tokens: `plus` for `T_PLUS`, `tPLUS` or `PLUS_OP`.
fn without_affixes(text: &str) -> String {
    const PREFIXES: [&str; 7] = ["t_", "tk_", "tok_", "token_", "op_", "k_", "kw_"];
    const SUFFIXES: [&str; 6] = ["_op", "_p", "_t", "_tok", "_token", "_sym"];
    let after_letter = text.strip_prefix(['t', 'k']).filter(|rest| rest.starts_with(char::is_uppercase));
    let text = after_letter.unwrap_or(text).to_lowercase();
    let text = PREFIXES.iter().find_map(|prefix| text.strip_prefix(prefix)).unwrap_or(&text);
    let stem = SUFFIXES.iter().find_map(|suffix| text.strip_suffix(suffix)).filter(|stem| usual_class(stem).is_some());
    stem.unwrap_or(text).replace('_', "")
}

/// What a token is looked up by: the text that it stands for, unless only its name is that of a known operator.
pub fn spelling(token: &Name) -> String {
    let by_text = without_affixes(token.literal().unwrap_or(&token.text));
    if usual_class(&by_text).is_some() {
        return by_text;
    }
    let by_name = without_affixes(&token.text);
    if usual_class(&by_name).is_some() { by_name } else { by_text }
}

/// What `=` and `^` mean depends on the operators beside them.
pub struct Convention {
    /// The spellings of those that decide it.
    infix: Vec<String>,
}

impl Convention {
    pub fn among<'a>(infix: impl IntoIterator<Item = &'a Name>) -> Self {
        let mut infix: Vec<String> = infix.into_iter().map(spelling).collect();
        infix.retain(|own| [PLAIN_EQUALS, DOUBLE_EQUALS, SIGNS_OF_XOR].iter().any(|it| is_among(own, it)));
        infix.sort_unstable();
        infix.dedup();
        Self { infix }
    }

    fn has(&self, list: &str) -> bool {
        self.infix.iter().any(|spelling| is_among(spelling, list))
    }

    pub fn infix(&self, token: &Name) -> OperatorClass {
        let own = spelling(token);
        match &*own {
            "=" if self.has("eq equal equals") => OperatorClass::Assignment,
            _ if is_among(&own, PLAIN_EQUALS) && self.has(DOUBLE_EQUALS) || own.contains("assign") => {
                OperatorClass::Assignment
            }
            "^" | "caret" | "hat" if self.has(SIGNS_OF_XOR) => OperatorClass::BitXor,
            _ => usual_class(&own).unwrap_or(OperatorClass::Unknown),
        }
    }

    /// `before` is all that stands before the last operand; `None` for what is no token.
    pub fn prefix(&self, before: &[Option<&Name>]) -> OperatorClass {
        let spellings: Vec<Option<String>> = before.iter().map(|token| token.map(spelling)).collect();
        let is = |spelling: &Option<String>, list| spelling.as_ref().is_some_and(|own| is_among(own, list));
        match (&spellings[..], before) {
            ([only], _) if is(only, "not ¬") => OperatorClass::Not,
            ([only], _) if !is(only, BINDERS) => OperatorClass::Unary,
            ([open, _, close], _) if is(open, "( lparen lpar lp") && is(close, ") rparen rpar rp") => {
                OperatorClass::Unary
            }
            ([_, sign], [_, Some(token)])
                if is(sign, PLAIN_EQUALS) || self.infix(token) == OperatorClass::Assignment =>
            {
                OperatorClass::Assignment
            }
            _ => OperatorClass::Binder,
        }
    }
}
