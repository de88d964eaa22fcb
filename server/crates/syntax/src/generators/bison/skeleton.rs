//! The settings that Bison's skeleton for the parser refuses, alone or together.

use gramlens_grammar::source::NameKind;
use gramlens_grammar::{Source, Span};

use super::Reader;
use super::settings::{Definition, Settings};
use super::variables::{self, ALL, C, CXX, D, GLR_C, GLR_CC, GLR2_CC, JAVA, LALR1_CC, Skeletons, YACC_C};
use crate::generators::cursor::begins_a_line;
use crate::generators::parser::{Kind, inside};

type Refusal = (Span, String);

impl Reader<'_> {
    pub(super) fn check_settings(&mut self) {
        let (settings, source) = (&self.state.settings, &*self.out.source);
        if settings.is_newer || self.lexer.has_branches {
            return;
        }
        let refusals = |skeleton| Parser { settings, source, skeleton }.refusals();
        let found = match stated_skeleton(settings, source) {
            Err(refusal) => vec![refusal],
            Ok(Some(skeleton)) => refusals(skeleton),
            Ok(None) => {
                // The language may be given by a flag, so every one that the file's code suggests is tried.
                let in_c = refusals(if is_glr(settings) { GLR_C } else { YACC_C });
                let others = if in_c.is_empty() { Vec::new() } else { suggested_skeletons(settings, source) };
                [in_c].into_iter().chain(others.into_iter().map(refusals)).min_by_key(Vec::len).unwrap_or_default()
            }
        };
        found.into_iter().for_each(|(span, message)| self.out.reject(span, message));
    }
}

fn is_glr(settings: &Settings<'_>) -> bool {
    settings.keywords.contains_key("%glr-parser")
}

/// The empty set stands for a skeleton of the author's own.
fn stated_skeleton(settings: &Settings<'_>, source: &Source) -> Result<Option<Skeletons>, Refusal> {
    let argument = |keyword| settings.keywords.get(keyword).map(|&span| (span, source.slice(inside(span))));
    let by_language = argument("%language").map(|(span, name)| match (&*name.to_lowercase(), is_glr(settings)) {
        ("c", false) => Ok(YACC_C),
        ("c", true) => Ok(GLR_C),
        ("c++", false) => Ok(LALR1_CC),
        ("c++", true) => Ok(GLR_CC),
        ("java", _) => Ok(JAVA),
        ("d", _) => Ok(D),
        _ => Err((span, r#"the language must be `"c"`, `"c++"`, `"d"` or `"java"`"#.to_owned())),
    });
    let by_language = by_language.transpose()?;
    Ok(argument("%skeleton").map(|(_, file)| variables::skeleton_named(file).unwrap_or(0)).or(by_language))
}

fn suggested_skeletons(settings: &Settings<'_>, source: &Source) -> Vec<Skeletons> {
    let types = source.names.iter().filter(|name| name.kind != NameKind::Auxiliary).filter_map(|name| name.value_type);
    let actions =
        source.rules.iter().flat_map(|rule| &rule.alternatives).filter_map(|it| Some(it.action.as_ref()?.span));
    let code = || source.code_blocks.iter().map(|&span| source.slice(span));
    let is_cxx = types.chain(actions).map(|span| source.slice(span)).chain(code()).any(|code| code.contains("::"))
        || code().any(|code| begins_a_line(code, "namespace ") || begins_a_line(code, "class "));
    let has_imports = code().any(|code| code.contains("import "));
    let cxx: &[Skeletons] = if is_glr(settings) { &[GLR_CC, GLR2_CC] } else { &[LALR1_CC] };
    cxx.iter().filter(|_| is_cxx).chain([JAVA, D].iter().filter(|_| has_imports)).copied().collect()
}

/// The settings under one skeleton.
struct Parser<'a> {
    settings: &'a Settings<'a>,
    source: &'a Source,
    skeleton: Skeletons,
}

impl Parser<'_> {
    fn refusals(&self) -> Vec<Refusal> {
        let definitions = self.settings.definitions.iter();
        let qualifiers = self.settings.qualifiers.iter();
        let mut refusals: Vec<Refusal> = (definitions
            .filter_map(|(name, it)| Some((it.span, self.variable(name, it)?))))
        .chain(qualifiers.filter_map(|&span| Some((span, self.qualifier(self.source.slice(span))?))))
        .chain(self.combinations())
        .collect();
        refusals.sort_by_key(|&(span, _)| span);
        refusals.dedup_by_key(|&mut (span, _)| span);
        refusals
    }

    fn is(&self, skeletons: Skeletons) -> bool {
        self.skeleton & skeletons != 0
    }

    fn variable(&self, name: &str, &Definition { value, kind, span }: &Definition<'_>) -> Option<String> {
        if self.skeleton == 0 && !name.starts_with("lr.") {
            return None;
        }
        let Some(variable) = variables::VARIABLES.iter().find(|variable| variable.name == name) else {
            let help = nearest(name, variables::VARIABLES.iter().map(|it| it.name));
            return self.is(ALL).then(|| format!("Bison has no variable `{name}`{help}"));
        };
        if self.is(ALL & !variable.used_by) {
            let what = match self.source.slice(span) {
                written if written.starts_with("%define") => format!("`{name}`"),
                _ if name == "api.value.union.name" => "a name for the `%union`".to_owned(),
                keyword => format!("`{keyword}`"),
            };
            return Some(self.unused(&what, variable.used_by));
        }
        let is_listed = |known: &&str| match (name, *known) {
            ("api.pure", "full") => self.is(YACC_C),
            ("api.value.type", "variant") => self.is(LALR1_CC | GLR2_CC),
            _ => true,
        };
        let wanted = match name {
            "api.value.type" if kind == Kind::Code || self.is(JAVA) || kind == Kind::String && self.is(D) => {
                return None;
            }
            "api.value.type" if value == "variant" && !is_listed(&value) => {
                return Some(self.unused("the value type `variant`", LALR1_CC | GLR2_CC));
            }
            "api.value.type" if !variable.values.contains(&value) => {
                "a type in braces, or a keyword such as `union`".to_owned()
            }
            "api.value.union.name" if kind != Kind::Name => "a name without quotes or braces".to_owned(),
            "api.location.file" if kind != Kind::String && (kind, value) != (Kind::Name, "none") => {
                "`none`, or a file's name in double quotes".to_owned()
            }
            "api.namespace"
                if value.split("::").skip(usize::from(value.contains("::"))).any(|it| it.trim().is_empty()) =>
            {
                "a name, or names with `::` between them".to_owned()
            }
            _ if variable.values.is_empty() || variable.values.contains(&value) && is_listed(&value) => return None,
            _ => one_of(variable.values.iter().copied().filter(is_listed)),
        };
        Some(format!("`{name}` must be {wanted}"))
    }

    fn qualifier(&self, name: &str) -> Option<String> {
        match variables::QUALIFIERS.iter().find(|(known, _)| *known == name) {
            Some(&(_, used_by)) => self.is(ALL & !used_by).then(|| self.unused(&format!("`%code {name}`"), used_by)),
            None => self.is(ALL).then(|| {
                format!("Bison has no `%code {name}`{}", nearest(name, variables::QUALIFIERS.iter().map(|it| it.0)))
            }),
        }
    }

    fn unused(&self, what: &str, used_by: Skeletons) -> String {
        let [own, others] = [self.skeleton, used_by].map(|skeletons| one_of(variables::names_of(skeletons)));
        let help = match (self.is(C), used_by) {
            (true, _) if used_by & CXX != 0 && used_by & C == 0 => {
                "\nhelp: for a parser in C++, write `%language \"c++\"`"
            }
            (true, JAVA) => "\nhelp: for a parser in Java, write `%language \"java\"`",
            _ => "",
        };
        format!("this parser's skeleton, {own}, does not support {what}\nnote: that is for {others}{help}")
    }

    fn combinations(&self) -> impl Iterator<Item = Refusal> {
        let Settings { definitions, keywords, .. } = self.settings;
        let keyword = |keyword| keywords.get(keyword).copied();
        let defined = |name| definitions.get(name).map(|it| it.span);
        let set_to =
            |name, values: &[&str]| definitions.get(name).filter(|it| values.contains(&it.value)).map(|it| it.span);
        let with = |span: Option<Span>, other| span.filter(|_| keywords.contains_key(other));
        let without = |span: Option<Span>, other: Option<Span>| span.filter(|_| other.is_none());
        let table = [
            (ALL, with(defined("api.value.type"), "%union"), "`api.value.type` cannot be used with `%union`"),
            (
                ALL,
                with(set_to("api.value.type", &["union"]), "%yacc"),
                "the value type `union` cannot be used with `%yacc`",
            ),
            (ALL, with(defined("api.prefix"), "%name-prefix"), "`api.prefix` cannot be used with `%name-prefix`"),
            (
                ALL,
                with(set_to("parse.error", &["custom", "detailed"]), "%token-table"),
                "this value of `parse.error` cannot be used with `%token-table`",
            ),
            (
                CXX,
                without(set_to("api.token.constructor", &["", "true"]), set_to("api.value.type", &["variant"])),
                "`api.token.constructor` needs `%define api.value.type variant`",
            ),
            (
                C,
                without(
                    defined("api.value.union.name"),
                    keyword("%union").or(set_to("api.value.type", &["union", "union-directive"])),
                ),
                "`api.value.union.name` names a union, but the values have none",
            ),
            (
                JAVA | D,
                without(keyword("%glr-parser"), keyword("%skeleton")),
                "Bison writes GLR parsers only in C and C++",
            ),
            (JAVA | D, keyword("%header"), "only a parser in C or C++ has a header"),
            (JAVA, keyword("%destructor"), "a parser in Java has no `%destructor`, since Java collects its garbage"),
        ];
        let applying = table.into_iter().filter(|&(skeletons, ..)| self.is(skeletons));
        applying.filter_map(|(_, span, message)| Some((span?, message.to_owned())))
    }
}

fn one_of(names: impl Iterator<Item = &'static str>) -> String {
    let names: Vec<String> = names.filter(|name| !name.is_empty()).map(|name| format!("`{name}`")).collect();
    match names.split_last() {
        Some((last, others @ [_, ..])) => format!("{} or {last}", others.join(", ")),
        _ => names.concat(),
    }
}

fn nearest(text: &str, names: impl Iterator<Item = &'static str>) -> String {
    let names = names.filter(|name| name.len().abs_diff(text.len()) <= 2);
    let near = names.map(|name| (strsim::osa_distance(text, name), name)).filter(|&(distance, _)| distance <= 2).min();
    near.map_or_else(String::new, |(_, name)| format!("\nhelp: did you mean `{name}`?"))
}
