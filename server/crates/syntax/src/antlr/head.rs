//! What stands before the colon of a rule.

use gramlens_grammar::source::Problem;

use super::lexer::{Kind, Token};
use super::refusal::syntax_error;
use super::tree::{Head, NamedAction};
use crate::text::cited;

pub struct Found<'a> {
    pub head: Head<'a>,
    /// With the colon.
    pub length: usize,
    /// The first part that ANTLR does not allow where it stands.
    pub error: Option<Problem>,
}

/// In the order that ANTLR wants.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Name,
    Parameters,
    Returns,
    Throws,
    Locals,
    OptionsOrAction,
}

/// The head of the rule that begins the tokens, if one does.
pub fn read<'a>(tokens: &[Token<'a>]) -> Option<Found<'a>> {
    const LONGEST: usize = 64;
    let is_modifier = |token: &&Token<'_>| matches!(token.text, "fragment" | "public" | "private" | "protected");
    let modifiers = tokens.iter().take(2).take_while(is_modifier).count();
    // A rule may itself be called `public`.
    let start = if modifiers > 0 && tokens.get(modifiers)?.kind != Kind::Word { modifiers - 1 } else { modifiers };
    let name = *tokens.get(start).filter(|token| token.kind == Kind::Word)?;
    let mut head = Head {
        name,
        is_fragment: tokens[..start].iter().any(|token| token.is("fragment")),
        parameters: None,
        returns: None,
        locals: None,
        options: Vec::new(),
        actions: Vec::new(),
        colon: name.span,
    };
    let (mut at, mut last, mut misplaced) = (start + 1, Part::Name, None);
    while !tokens.get(at).filter(|_| at < LONGEST)?.is(":") {
        let (part, length) = part(&tokens[at..], last, &mut head)?;
        let is_in_place = match name.names_token() {
            true => last == Part::Name && tokens[at].is("options"),
            false => part > last || part == Part::OptionsOrAction || matches!(tokens[at].text, "," | "."),
        };
        misplaced = misplaced.or((!is_in_place).then_some(tokens[at]));
        (at, last) = (at + length, part);
    }
    head.colon = tokens[at].span;
    let error = modifier_error(&tokens[..start]).or(misplaced.map(|token| order_error(&token, &name)));
    Some(Found { head, length: at + 1, error })
}

/// Adds the part that begins the tokens to the head, and returns its length.
fn part<'a>(tokens: &[Token<'a>], last: Part, head: &mut Head<'a>) -> Option<(Part, usize)> {
    Some(match *tokens {
        [block, ..] if block.kind == Kind::Brackets && last == Part::Name => {
            head.parameters = Some(block);
            (Part::Parameters, 1)
        }
        [keyword, block, ..] if keyword.is("returns") && block.kind == Kind::Brackets => {
            head.returns = Some(block);
            (Part::Returns, 2)
        }
        [keyword, block, ..] if keyword.is("locals") && block.kind == Kind::Brackets => {
            head.locals = Some(block);
            (Part::Locals, 2)
        }
        [keyword, block, ..] if keyword.is("options") && block.kind == Kind::Braces => {
            head.options.push(block);
            (Part::OptionsOrAction, 2)
        }
        [sign, name, block, ..]
            if sign.is("@") && name.is_name() && !name.opens_block() && block.kind == Kind::Braces =>
        {
            head.actions.push(NamedAction { scope: None, name, code: block });
            (Part::OptionsOrAction, 3)
        }
        [before, name, ..]
            if name.kind == Kind::Word
                && (before.is("throws") || last == Part::Throws && matches!(before.text, "," | ".")) =>
        {
            (Part::Throws, 2)
        }
        _ => return None,
    })
}

fn modifier_error(modifiers: &[Token<'_>]) -> Option<Problem> {
    let wrong = modifiers.iter().find(|token| !token.is("fragment")).or(modifiers.get(1))?;
    Some(syntax_error(wrong.span, format!("`{}` is not allowed before this rule\nhelp: remove it", wrong.text)))
}

fn order_error(token: &Token<'_>, name: &Token<'_>) -> Problem {
    let message = match name.names_token() {
        true => format!("{} is a lexer rule, so only `options` can stand before its `:`", cited(name.text)),
        false => format!(
            "{} is out of place\n\
             note: ANTLR requires the order: parameters, `returns`, `throws`, `locals`, then options and actions",
            cited(token.text)
        ),
    };
    syntax_error(token.span, message)
}
