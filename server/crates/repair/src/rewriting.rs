//! One rewrite of a whole text, with what its user should know of the result.

use gramlens_analysis::{Budget, Effort};
use gramlens_grammar::source::NameId;
use gramlens_grammar::{Code, Family};
use gramlens_rewrite::transform::Transform;
use gramlens_rewrite::{Levels, Step};

use gramlens_ide::diagnostics::{self, ll1};
use gramlens_ide::{Diagnostic, Document, TextEdit, navigate, words};

use crate::compare::{self, Verdict};
use crate::operation::edit;

const MOST_NOTES: usize = 100;

pub struct Rewriting {
    pub text: String,
    pub notes: Vec<String>,
    /// What is worse for the file's generator than it was.
    pub warnings: Vec<String>,
    /// Empty unless the working was asked for.
    pub steps: Vec<Step>,
}

pub struct Rewrite {
    pub transform: Transform,
    /// `None` for all.
    pub rule: Option<NameId>,
    pub levels: Option<Levels>,
    pub with_steps: bool,
}

impl Rewrite {
    /// From the words of a request. The error says what is wrong with them.
    pub fn new(
        document: &Document,
        transform: Transform,
        rule: Option<&str>,
        levels: Option<&str>,
    ) -> Result<Self, String> {
        let source = &document.source;
        if levels.is_some() && transform != Transform::Precedence {
            return Err("only the rewrite `precedence` takes levels".to_owned());
        } else if rule.is_some() && transform.is_normal_form() {
            return Err(format!("the rewrite `{}` is of a whole grammar, and takes no rule", transform.name()));
        }
        let rule = rule
            .map(|name| source.nonterminal_named(name).ok_or_else(|| words::no_such_rule(source, name)))
            .transpose()?;
        Ok(Self {
            transform,
            rule,
            levels: levels.map(|text| Levels::parse(text, source)).transpose()?,
            with_steps: false,
        })
    }
}

/// The error is the reason why nothing was changed.
pub fn rewrite(document: &Document, request: Rewrite, budget: &Budget) -> Result<Rewriting, String> {
    let Rewrite { transform, rule, levels, with_steps } = request;
    let (rewritten, _) = edit(document, Family::Ll, |editor| {
        (editor.levels, editor.steps) = (levels, with_steps.then(Vec::new));
        transform.apply(editor, rule)
    });
    let rewritten = rewritten.map_err(|error| error.to_string())?;
    let result = document.with_text(TextEdit::apply(document.text(), &rewritten.edits).into());
    if let Some(error) = diagnostics::new_error(document, &result) {
        return Err(format!("the result would have an error: {}", error.title()));
    }
    let rule = rule.map(|rule| &*document.source.name(rule).text);
    let mut notes = rewritten.notes;
    if rewritten.edits.is_empty() {
        notes.insert(0, nothing_to_do(transform, rule));
    }
    if matches!(transform, Transform::LeftRecursion | Transform::LeftFactor) {
        let is_concerned =
            |name: &str| rule.is_none_or(|rule| rule == name) || rewritten.fresh.iter().any(|(fresh, _)| fresh == name);
        notes.extend(still_not_ll1(&result, transform, is_concerned, budget));
    }
    if notes.len() > MOST_NOTES {
        let more = notes.split_off(MOST_NOTES - 1).len();
        notes.push(format!("and {more} more notes"));
    }
    let warnings = if rewritten.edits.is_empty() { Vec::new() } else { warnings(document, &result, transform, budget) };
    Ok(Rewriting { text: result.text().to_owned(), notes, warnings, steps: rewritten.steps })
}

fn nothing_to_do(transform: Transform, rule: Option<&str>) -> String {
    let (subject, verb) = rule.map_or(("no rule".to_owned(), "has any"), |rule| (format!("`{rule}`"), "has no"));
    let why = match (transform, rule) {
        (Transform::LeftRecursion, _) => format!("{subject} {verb} left recursion"),
        (Transform::LeftFactor, _) => format!("{subject} {verb} common prefix that factoring can take out"),
        (Transform::Precedence, _) => format!("{subject} {verb} operators that can group in two ways"),
        (Transform::ToBnf, _) => format!("{subject} {verb} group, option or repetition of EBNF"),
        (Transform::Epsilon, _) => "no rule has an ε-production that can go".to_owned(),
        (Transform::Unit, _) => "no rule has a unit production".to_owned(),
        (Transform::Cnf, _) => "the grammar is in Chomsky normal form".to_owned(),
        (Transform::Gnf, _) => "the grammar is in Greibach normal form".to_owned(),
        (Transform::Useless, Some(_)) => format!("{subject} is not useless"),
        (Transform::Useless, None) => "no rule is useless".to_owned(),
        (Transform::Inline, Some(_)) => format!("{subject} is not used where it could be inlined"),
        (Transform::Inline, None) => "no rule that is used once can be inlined; name one with --rule".to_owned(),
    };
    format!("nothing to do: {why}")
}

/// A rewrite keeps the language, but the file's generator may like the result less.
fn warnings(old: &Document, new: &Document, transform: Transform, budget: &Budget) -> Vec<String> {
    let Some((method, generator)) = old.own_method().zip(old.source.conventions.generator) else { return Vec::new() };
    let mut warnings = Vec::new();
    let conflicts = |document: &Document| {
        document.view(Family::Lr).facts.lr_table(method, budget).ok().map(|table| table.conflict_count())
    };
    if let Some((before, after)) = conflicts(old).zip(conflicts(new))
        && after > before
    {
        warnings.push(format!(
            "the result has {} under {method}, where the file had {before}; its rules derive the same sentences, \
             but its parser may reject some or group them differently",
            words::count(after, "conflict")
        ));
    }
    // The other rewrites change the trees on purpose.
    if warnings.is_empty() && transform == Transform::Inline && conflicts(old) > Some(0) {
        let behaviour = compare::behaviour([old, new], 1, &budget.share(old.options.effort.for_parsers()));
        if behaviour.is_ok_and(|it| it.verdict == Verdict::Differs) {
            warnings.push(
                "the result resolves a conflict otherwise than the file does; `gramlens compare` shows how".to_owned(),
            );
        }
    }
    let errors = |document| {
        let all = diagnostics::unabridged(document, budget).unwrap_or_default();
        Vec::from_iter(
            all.into_iter().filter(|it| diagnostics::is_error(document, it) && it.code != Code::SampleFailed),
        )
    };
    let before = errors(old);
    warnings.extend(errors(new).iter().find(|error| before.iter().all(|it| it.code != error.code)).map(|error| {
        match error.code {
            Code::ExpectMismatch => {
                format!("{generator} will reject the result, whose conflicts are not those that the file expects")
            }
            _ => format!("{generator} will reject the result: {}", error.title()),
        }
    }));
    warnings
}

fn still_not_ll1(
    result: &Document,
    transform: Transform,
    is_concerned: impl Fn(&str) -> bool,
    budget: &Budget,
) -> Vec<String> {
    let left = ll1::diagnostics(result, Effort::Quick.for_check(), budget).unwrap_or_default().diagnostics;
    let note = |diagnostic: &Diagnostic| {
        let name = &result.source.name(navigate::rule_at(result, diagnostic.span.start as usize)?.name).text;
        let verdict = match transform {
            Transform::LeftFactor => format!("factoring cannot make `{name}` LL(1)"),
            _ => format!("`{name}` is still not LL(1)"),
        };
        is_concerned(name).then(|| format!("{verdict}: {}", diagnostic.title()))
    };
    left.iter().filter_map(note).collect()
}
