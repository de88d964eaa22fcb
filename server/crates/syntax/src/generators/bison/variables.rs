//! What the skeletons of Bison 3.8.2 take from `%define` and `%code`. Bison refuses whatever its skeleton does not use.

/// A set of them.
pub(super) type Skeletons = u8;

pub(super) const YACC_C: Skeletons = 1;
pub(super) const GLR_C: Skeletons = 1 << 1;
pub(super) const LALR1_CC: Skeletons = 1 << 2;
pub(super) const GLR_CC: Skeletons = 1 << 3;
pub(super) const GLR2_CC: Skeletons = 1 << 4;
pub(super) const JAVA: Skeletons = 1 << 5;
pub(super) const D: Skeletons = 1 << 6;
pub(super) const C: Skeletons = YACC_C | GLR_C;
pub(super) const CXX: Skeletons = LALR1_CC | GLR_CC | GLR2_CC;
pub(super) const ALL: Skeletons = C | CXX | JAVA | D;

/// In the order of their bits.
const FILES: [&str; 7] = ["yacc.c", "glr.c", "lalr1.cc", "glr.cc", "glr2.cc", "lalr1.java", "lalr1.d"];

pub(super) fn skeleton_named(file: &str) -> Option<Skeletons> {
    FILES.iter().position(|own| *own == file).map(|bit| 1 << bit)
}

pub(super) fn names_of(skeletons: Skeletons) -> impl Iterator<Item = &'static str> {
    FILES.into_iter().enumerate().filter(move |(bit, _)| skeletons >> bit & 1 == 1).map(|(_, file)| file)
}

pub(super) struct Variable {
    pub name: &'static str,
    /// Also those that use it only together with another setting, such as `%locations`.
    pub used_by: Skeletons,
    /// Empty where any will do.
    pub values: &'static [&'static str],
}

const ANY: &[&str] = &[];
const BOOLEAN: &[&str] = &["", "true", "false"];

const fn variable(name: &'static str, used_by: Skeletons, values: &'static [&'static str]) -> Variable {
    Variable { name, used_by, values }
}

pub(super) const VARIABLES: &[Variable] = &[
    variable("api.filename.type", CXX, ANY),
    variable("api.header.include", C | CXX, ANY),
    variable("api.location.file", CXX, ANY),
    variable("api.location.include", CXX, ANY),
    variable("api.location.type", ALL, ANY),
    variable("api.namespace", CXX, ANY),
    variable("api.package", JAVA, ANY),
    variable("api.parser.abstract", JAVA | D, BOOLEAN),
    variable("api.parser.annotations", JAVA | D, ANY),
    variable("api.parser.class", CXX | JAVA | D, ANY),
    variable("api.parser.extends", JAVA | D, ANY),
    variable("api.parser.final", JAVA | D, BOOLEAN),
    variable("api.parser.implements", JAVA | D, ANY),
    variable("api.parser.public", JAVA | D, BOOLEAN),
    variable("api.parser.strictfp", JAVA, BOOLEAN),
    variable("api.position.type", JAVA | D, ANY),
    variable("api.prefix", ALL, ANY),
    variable("api.pure", C, &["", "true", "false", "full"]),
    variable("api.push-pull", YACC_C | JAVA | D, &["pull", "push", "both"]),
    variable("api.symbol.prefix", ALL, ANY),
    variable("api.token.constructor", CXX | D, BOOLEAN),
    variable("api.token.prefix", ALL, ANY),
    variable("api.token.raw", ALL, BOOLEAN),
    variable("api.value.automove", ALL, ANY),
    variable("api.value.type", ALL, &["union", "variant", "union-directive", "yystype", "none"]),
    variable("api.value.union.name", C, ANY),
    variable("define_location_comparison", CXX, BOOLEAN),
    variable("init_throws", JAVA, ANY),
    variable("lex_throws", JAVA, ANY),
    variable("locations", ALL, BOOLEAN),
    variable("lr.default-reduction", ALL, &["most", "consistent", "accepting"]),
    variable("lr.keep-unreachable-state", ALL, BOOLEAN),
    variable("lr.type", ALL, &["lalr", "ielr", "canonical-lr"]),
    variable("parse.assert", C | CXX, BOOLEAN),
    variable("parse.error", ALL, &["simple", "verbose", "detailed", "custom"]),
    variable("parse.lac", YACC_C | LALR1_CC | JAVA | D, &["none", "full"]),
    variable("parse.lac.es-capacity-initial", YACC_C, ANY),
    variable("parse.lac.memory-trace", YACC_C, &["failures", "full"]),
    variable("parse.trace", ALL, BOOLEAN),
    variable("position_type", D, ANY),
    variable("posix", YACC_C, BOOLEAN),
    variable("throws", JAVA, ANY),
    variable("tool.xsltproc", ALL, ANY),
];

pub(super) const QUALIFIERS: &[(&str, Skeletons)] = &[
    ("epilogue", C | GLR_CC | JAVA | D),
    ("imports", JAVA | D),
    ("init", JAVA | D),
    ("lexer", JAVA | D),
    ("post-printer", C),
    ("pre-printer", C),
    ("provides", C | CXX),
    ("requires", C | CXX),
    ("top", C | CXX),
];

/// A definition in the spelling of today.
pub(super) fn renamed<'a>(name: &'a str, value: &'a str) -> (&'a str, &'a str) {
    let name = match name {
        "variant" if matches!(value, "" | "true") => return ("api.value.type", "variant"),
        "abstract" => "api.parser.abstract",
        "annotations" => "api.parser.annotations",
        "api.push_pull" => "api.push-pull",
        "api.tokens.prefix" => "api.token.prefix",
        "extends" => "api.parser.extends",
        "filename_type" => "api.filename.type",
        "final" => "api.parser.final",
        "implements" => "api.parser.implements",
        "lex_symbol" => "api.token.constructor",
        "location_type" => "api.location.type",
        "lr.default-reductions" => "lr.default-reduction",
        "lr.keep-unreachable-states" | "lr.keep_unreachable_states" => "lr.keep-unreachable-state",
        "namespace" => "api.namespace",
        "package" => "api.package",
        "parser_class_name" => "api.parser.class",
        "public" => "api.parser.public",
        "stype" => "api.value.type",
        "strictfp" => "api.parser.strictfp",
        name => name,
    };
    (name, value)
}
