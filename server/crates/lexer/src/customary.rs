//! What tokens are customarily called, so that `x + 1` can be typed for `IDENT PLUS NUM`.

const PREFIXES: &[&str] = &["token_", "tok_", "tk_", "t_", "kw_", "k_", "op_"];
const SUFFIXES: &[&str] = &["_token", "_tok", "_sym", "_kw", "_op", "_p", "_t"];

/// Each sign, and the names for it.
const SIGNS: &[(&str, &str)] = &[
    ("+", "plus add"),
    ("-", "minus sub dash"),
    ("*", "times star mul mult multiply asterisk"),
    ("/", "divide slash div"),
    ("%", "percent mod rem"),
    ("^", "caret pow power"),
    ("(", "lparen lpar lp leftparen openparen"),
    (")", "rparen rpar rp rightparen closeparen"),
    ("[", "lbracket lbrack lsquare leftbracket"),
    ("]", "rbracket rbrack rsquare rightbracket"),
    ("{", "lbrace lcurly leftbrace"),
    ("}", "rbrace rcurly rightbrace"),
    (",", "comma"),
    (";", "semicolon semi"),
    (":", "colon"),
    (".", "dot period"),
    ("?", "question qmark"),
    ("!", "bang not"),
    ("|", "bar pipe"),
    ("=", "assign equals equal eq"),
    (":=", "colonequals colonequal coloneq becomes assign"),
    ("==", "eqeq eq"),
    ("!=", "neq ne noteq notequals"),
    ("<>", "neq ne notequals"),
    ("<", "lt less"),
    (">", "gt greater"),
    ("<=", "le leq lteq lessequals"),
    (">=", "ge geq gteq greaterequals"),
    ("&&", "andand and"),
    ("||", "oror or"),
    ("->", "arrow"),
];

/// Names from the likeliest. Those in `doubtful` are as often keywords, and count only if written without quotes.
pub(super) struct Names {
    pub certain: &'static str,
    pub doubtful: &'static str,
}

impl Names {
    pub fn has(&self, key: &str) -> bool {
        self.certain.split_whitespace().chain(self.doubtful.split_whitespace()).any(|name| name == key)
    }
}

pub(super) const IDENTIFIER: Names = Names {
    certain: "id ident identifier lident lid lowerid lcid varname varid iden",
    doubtful: "name variable var word symbol atom",
};
pub(super) const NUMBER: Names = Names {
    certain: "intconst intconstant intlit intliteral integerliteral integerconstant intnum iconst iconstant intval \
              decimalliteral numlit numericliteral numberliteral lnumber num number numeral",
    doubtful: "constant integer int nat digit digits const real float",
};
pub(super) const FRACTION: Names = Names {
    certain: "floatconst floatconstant floatlit floatliteral floatnum floatingpointliteral realconst reallit \
              realliteral realnum fconst fconstant floatval dnumber",
    doubtful: "",
};
pub(super) const STRING: Names = Names {
    certain: "stringliteral stringlit stringconst stringconstant strlit strconst sconst",
    doubtful: "string str",
};

/// In small letters, without `T_` and the like.
pub(super) fn stem(name: &str) -> String {
    let name = name.to_lowercase();
    let name = PREFIXES.iter().find_map(|prefix| name.strip_prefix(prefix)).unwrap_or(&name);
    SUFFIXES.iter().find_map(|suffix| name.strip_suffix(suffix)).unwrap_or(name).to_owned()
}

/// The form in which names are looked up in the lists here.
pub(super) fn key(name: &str) -> String {
    stem(name).replace(['_', '-', ' ', '"', '\''], "")
}

/// Each sign with each of its names, from the likeliest.
pub(super) fn signs() -> impl Iterator<Item = (&'static str, &'static str)> {
    SIGNS.iter().flat_map(|&(sign, names)| names.split(' ').map(move |name| (sign, name)))
}
