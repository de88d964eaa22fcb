//! Declaring precedence levels at given places among the file's.

use gramlens_grammar::{Associativity, Production, Symbol};

use super::precedence;
use crate::{Editor, RewriteResult};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    /// The file's level that has this token.
    With(Symbol),
    /// A new level, just above the file's level of this number; 0 is below all.
    Above(u32, Associativity),
}

/// What is to have one precedence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Level {
    pub position: Position,
    pub tokens: Vec<Symbol>,
    /// They get a precedence mark.
    pub productions: Vec<Production>,
}

/// `levels` are in ascending order.
pub fn declare(editor: &mut Editor<'_>, levels: &[Level]) -> RewriteResult {
    let (declared, grammar) = (precedence::declared(editor.source), &*editor.facts.grammar);
    for Level { position, tokens, productions } in levels {
        let mut names: Vec<String> = tokens.iter().map(|&token| editor.spelled(token)).collect();
        let mark = match *position {
            Position::With(token) => {
                let level = declared.iter().find(|(level, _)| Some(*level) == grammar.precedence(token));
                if let Some(&(_, span)) = level.filter(|_| !names.is_empty()) {
                    editor.join_precedence_level(span, &names);
                }
                editor.spelled(token)
            }
            Position::Above(level, associativity) => {
                if let ([], Some(&first)) = (&names[..], productions.first()) {
                    let head = grammar.name(grammar.lhs(first)).replace(|c: char| !c.is_ascii_alphanumeric(), "_");
                    names.push(editor.precedence_name(&format!("PREC_{}", head.to_uppercase())));
                }
                let lower = declared.partition_point(|(other, _)| other.level <= level);
                editor.add_precedence_level(&declared, lower, &editor.precedence_declaration(associativity, &names));
                names.swap_remove(0)
            }
        };
        productions.iter().try_for_each(|&production| editor.mark_precedence(production, &mark))?;
    }
    Ok(())
}
