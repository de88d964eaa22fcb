//! Tells what a line answers: sets, entries of a table, items, steps of a derivation, or nothing but a heading.

use gramlens_grammar::Method;

use super::{Entry, Form, Reader, SetKind, Side, WrittenDerivation, WrittenSet, WrittenTable, state_name};
use crate::lexicon::{Listing, split_arrow};
use crate::marking::Unmarked;
use crate::page::Text;

const SET_NAMES: [(&str, SetKind); 6] = [
    ("first+", SetKind::Predict),
    ("first", SetKind::First),
    ("follow", SetKind::Follow),
    ("nullable", SetKind::Nullable),
    ("predict", SetKind::Predict),
    ("select", SetKind::Predict),
];
/// Where one is within another, the longer is first.
const METHOD_NAMES: [(&str, Method); 10] = [
    ("lalr", Method::Lalr),
    ("slr", Method::Slr),
    ("ielr", Method::Ielr),
    ("pager", Method::Pager),
    ("lr(0)", Method::Lr0),
    ("lr0", Method::Lr0),
    ("lr(1)", Method::Lr1),
    ("lr1", Method::Lr1),
    ("ll(1)", Method::Ll1),
    ("ll1", Method::Ll1),
];
const DERIVES: [&str; 4] = ["⇒", "⟹", "==>", "=>"];
/// A longer line with no answer in it is prose, and no heading.
const LONGEST_HEADING: usize = 80;

fn strip_word<'t>(text: &'t str, word: &str) -> Option<&'t str> {
    text.get(..word.len()).filter(|start| start.eq_ignore_ascii_case(word)).map(|_| &text[word.len()..])
}

/// The number of a list before the text, and the text. A bullet is dropped.
fn split_label(text: &str) -> (Option<usize>, &str) {
    let text =
        ["- ", "* ", "• ", "> "].iter().find_map(|bullet| text.strip_prefix(bullet)).unwrap_or(text).trim_start();
    let Some((label, rest)) = text.split_once(' ') else { return (None, text) };
    let inside = label.trim_start_matches(['(', '[', 'r', 'R']).trim_end_matches([')', ']', '.', ':']);
    let is_letter = inside.len() == 1 && inside.starts_with(char::is_lowercase) && label.ends_with([')', '.']);
    match inside.parse() {
        Ok(number) if inside.len() < label.len() || split_arrow(rest).is_some() && !rest.contains("=>") => {
            (Some(number), rest.trim_start())
        }
        _ if is_letter && !rest.trim_start().starts_with(['⇒', '=']) => (None, rest.trim_start()),
        _ => (None, text),
    }
}

/// `NAME(argument)` or `NAME[argument]` before an equals sign or a colon: the argument, and what follows the sign.
fn application<'t>(text: &'t str, name: &str) -> Option<(&'t str, &'t str)> {
    // The subscript is the length of the lookahead.
    let inside =
        strip_word(text.trim_start(), name)?.trim_start_matches(['_', '1', '₁', ' ']).strip_prefix(['(', '['])?;
    inside.match_indices([')', ']']).find_map(|(at, _)| {
        let after = inside[at + 1..].trim_start();
        let arrow = || split_arrow(after).filter(|it| it.0.is_empty() && it.1.trim_start().starts_with('{'));
        let value = after.strip_prefix(['=', ':']).or(after.is_empty().then_some("")).or(arrow().map(|it| it.1))?;
        (at > 0).then_some((&inside[..at], value.trim_start_matches('=').trim()))
    })
}

fn set_subject(text: &str) -> Option<(SetKind, &str, &str)> {
    let is_one_set = |of: &str| {
        !of.contains(['∪', '∩']) && !["first(", "follow("].iter().any(|name| of.to_lowercase().contains(name))
    };
    SET_NAMES.iter().find_map(|&(name, kind)| {
        application(text, name).filter(|it| is_one_set(it.0)).map(|(of, rest)| (kind, of, rest))
    })
}

/// `I3:` or `State 3`, and what follows it.
fn state_heading(text: &str) -> Option<(String, &str)> {
    let (name, rest) = text.split_once([':', '=']).unwrap_or((text, ""));
    let (state, name) = (state_name(name), name.trim());
    let has_letter = name.len() > state.len()
        && (name.starts_with(['I', 'S', 's', 'q', 'Q', 'C']) || strip_word(name, "state").is_some());
    let letters = name.trim_end_matches(|c: char| !c.is_alphabetic());
    let is_state = has_letter && (letters.len() <= 2 || letters.eq_ignore_ascii_case("state")) && state.len() < 12;
    (is_state
        && state.starts_with(|c: char| c.is_ascii_digit())
        && state.chars().all(|c| c.is_ascii_digit() || ",-/".contains(c)))
    .then(|| (state, rest.trim()))
}

impl Reader<'_> {
    pub(super) fn line(&mut self, line: Text) -> Result<(), Unmarked> {
        let (number, text) = split_label(line.text.trim_start_matches('#').trim());
        let is_blank = !text.contains(|c: char| c.is_alphanumeric() || "→⇒>".contains(c)) || text.starts_with("```");
        if is_blank || text.contains("gramlens:") || line.text.starts_with(['%']) {
            return Ok(());
        }
        let own = |text: &str| Text { text: text.to_owned(), line: line.line };
        let was_deriving = std::mem::take(&mut self.is_deriving);
        if self.set_statements(text, line.line)?
            || self.set_under_heading(&own(text))
            || self.entry(&own(text))
            || self.items(&own(text))
            || self.derivation(&own(text), was_deriving)
        {
            return Ok(());
        }
        self.state = None;
        match number.filter(|_| split_arrow(text).is_some()) {
            Some(number) => {
                if self.answer.listings.last().is_none_or(|last| last.contains_key(&number)) {
                    self.answer.listings.push(Listing::new());
                }
                self.answer.listings.last_mut().into_iter().for_each(|last| _ = last.insert(number, text.to_owned()));
            }
            None if split_arrow(text).is_some() => {
                self.answer.first_rule.get_or_insert(line.line);
                self.answer.unread.push(line.line);
            }
            None => self.heading(&own(text), line.text.starts_with('#')),
        }
        Ok(())
    }

    fn heading(&mut self, line: &Text, is_marked: bool) {
        let lowered = line.text.to_lowercase();
        if let Some(input) = strip_word(&line.text, "input").and_then(|rest| rest.trim_start().strip_prefix([':', '=']))
        {
            return self.answer.input = Some(input.trim().to_owned());
        }
        if line.text.len() <= LONGEST_HEADING {
            let words: Vec<&str> = lowered.split(|c: char| !c.is_alphabetic()).collect();
            let mut kinds = SET_NAMES[1..3].iter().filter(|(name, _)| words.contains(name));
            self.set_kind = kinds.next().filter(|_| kinds.next().is_none()).map(|&(_, kind)| kind);
            let method = METHOD_NAMES.iter().find(|(name, _)| lowered.contains(name)).map(|&(_, method)| method);
            if method.is_some() {
                let counts =
                    lowered.split_once(" of ").and_then(|(before, _)| before.rsplit(' ').next()?.parse::<usize>().ok());
                (self.method, self.is_excerpt) = (method, counts.is_some());
            }
            self.side = [
                ("leftmost", Side::Left),
                ("left-most", Side::Left),
                ("rightmost", Side::Right),
                ("right-most", Side::Right),
            ]
            .into_iter()
            .find_map(|(word, side)| lowered.contains(word).then_some(side))
            .or(self.side.filter(|_| !is_marked && !lowered.contains("derivation")));
        }
        // Words are a heading or a remark. Signs may be an answer that was not understood.
        let is_ours = ["tokens:", "input for"].iter().any(|start| lowered.starts_with(start))
            || line.text.starts_with(['├', '└', '│'])
            || lowered.contains("action") && lowered.contains("goto");
        if !is_marked
            && !is_ours
            && line.text.contains(['=', '{', '|', ',', '\t'])
            && !line.text.ends_with('.')
            && self.method.is_none_or(|it| !line.text.contains(it.title()))
        {
            self.answer.unread.push(line.line);
        }
    }

    /// `FIRST(E) = FIRST(T) = { (, id }`, of which a line may have several.
    fn set_statements(&mut self, mut text: &str, line: usize) -> Result<bool, Unmarked> {
        let mut add = |kind, of: &str, value: &str| {
            self.answer.sets.push(WrittenSet {
                kind,
                of: of.to_owned(),
                value: Text { text: value.to_owned(), line },
                is_as_ours: false,
            })
        };
        let listed = ["nullable", "nullables", "nullable nonterminals"]
            .iter()
            .find_map(|word| strip_word(text, word)?.trim_start().strip_prefix(['=', ':']));
        if let Some(value) = listed {
            add(SetKind::Nullable, "", value);
            return Ok(true);
        }
        if set_subject(text).is_none() {
            let is_meant = SET_NAMES
                .iter()
                .any(|(name, _)| strip_word(text, name).is_some_and(|rest| rest.trim_start().starts_with('(')))
                && !text.contains('∩');
            return if is_meant {
                Err(Unmarked::at(line, "this set cannot be read\nhelp: write it as in `FIRST(E) = { (, id }`"))
            } else {
                Ok(false)
            };
        }
        while set_subject(text).is_some() {
            let mut subjects = Vec::new();
            while let Some((kind, of, rest)) = set_subject(text).filter(|it| !it.2.is_empty() || subjects.is_empty()) {
                subjects.push((kind, of));
                text = rest;
            }
            let next = text.match_indices('}').find_map(|(at, _)| {
                let after = text[at + 1..].trim_start_matches([',', ';', ' ', '\t']);
                set_subject(after).map(|_| (at + 1, after))
            });
            let (value, rest) = next.map_or((text, ""), |(end, after)| (&text[..end], after));
            // The working may come before the result.
            let result = value
                .rmatch_indices('=')
                .map(|(at, _)| value[at + 1..].trim_start())
                .find(|it| it.starts_with('{') && it.len() > 2 && !it.starts_with("{,"));
            let has_working = value.contains('∪') || !value.starts_with('{') || value.contains("} =");
            subjects.into_iter().for_each(|(kind, of)| add(kind, of, result.filter(|_| has_working).unwrap_or(value)));
            text = rest;
        }
        Ok(true)
    }

    /// `E = { (, id }` under a heading that names FIRST or FOLLOW.
    fn set_under_heading(&mut self, line: &Text) -> bool {
        let Some((kind, (of, value))) = self.set_kind.zip(line.text.split_once(['=', ':'])) else { return false };
        let is_set = self.ll.nonterminal(of.trim()).is_some() && !value.starts_with(['>', ':', '=']);
        let value = Text { text: value.trim().to_owned(), ..*line };
        self.answer.sets.extend(is_set.then(|| WrittenSet {
            kind,
            of: of.trim().to_owned(),
            value,
            is_as_ours: false,
        }));
        is_set
    }

    /// `M[E, id] = E → T E'`, `ACTION[4, +] = s6` or `GOTO(I0, E) = I1`.
    fn entry(&mut self, line: &Text) -> bool {
        let cell = |name| {
            application(&line.text, name)
                .and_then(|(inside, value)| Some((inside.split_once(',')?, value)))
                .filter(|it| !it.1.is_empty())
        };
        let entry = |row: String, column: &str, value: &str| Entry {
            row,
            column: column.trim().to_owned(),
            value: Text { text: value.to_owned(), ..*line },
        };
        if let Some(((row, column), value)) = cell("m").or(cell("table")) {
            if !self.answer.ll_tables.last().is_some_and(|table| table.is_loose) {
                self.answer.ll_tables.push(WrittenTable { is_loose: true, ..WrittenTable::default() });
            }
            self.answer
                .ll_tables
                .last_mut()
                .into_iter()
                .for_each(|table| table.entries.push(entry(row.trim().to_owned(), column, value)));
        } else if let Some(((row, column), value)) = cell("action") {
            let table = &mut self.automaton().table;
            table.is_loose = table.rows.is_empty();
            table.entries.push(entry(state_name(row), column, value));
        } else if let Some(((row, column), value)) = cell("goto") {
            // The target is named before its items, or after them.
            let (named, items) = match (state_heading(value), value.rsplit_once('=')) {
                (Some(heading), _) => heading,
                (None, Some((items, name))) if !name.contains(['.', '•', '·']) => (state_name(name), items),
                (None, _) => (state_name(value), ""),
            };
            self.automaton().gotos.push(entry(state_name(row), column, &named));
            self.list_items(Text { text: named, ..*line }, items, false);
        } else {
            return false;
        }
        true
    }

    fn list_items(&mut self, state: Text, items: &str, is_heading: bool) {
        if is_heading || !items.is_empty() {
            let items = Text { text: items.to_owned(), line: state.line };
            self.automaton().items.push((state.clone(), items));
        }
        self.state = Some(state);
    }

    /// The heading of an item set, or items under one.
    fn items(&mut self, line: &Text) -> bool {
        let has_item =
            |text: &str| split_arrow(text).is_some_and(|(_, body)| body.contains(['.', '•', '·', '∙', '●', '⋅']));
        let is_symbol = self.ll.nonterminal(&line.text).is_some()
            || DERIVES.iter().any(|it| line.text.contains(it)) && !has_item(&line.text);
        if !is_symbol
            && let Some((name, rest)) = state_heading(&line.text)
                .filter(|(_, rest)| !rest.starts_with('>') && (!rest.contains("=>") || has_item(rest)))
        {
            let state = Text { text: name, ..*line };
            let goto = application(rest, "goto").and_then(|(inside, items)| Some((inside.split_once(',')?, items)));
            if let Some(((row, column), _)) = goto {
                self.automaton().gotos.push(Entry {
                    row: state_name(row),
                    column: column.trim().to_owned(),
                    value: state.clone(),
                });
            }
            let items = goto.map(|it| it.1).or(application(rest, "closure").map(|it| it.1)).unwrap_or(rest);
            self.list_items(state, items, true);
        } else if let Some(state) =
            self.state.clone().filter(|_| has_item(&line.text) || line.text.trim_matches('·').is_empty())
        {
            self.automaton().items.push((state, line.clone()));
        } else {
            return false;
        }
        true
    }

    /// Forms with `⇒` between them. A plain arrow serves too, if a line has several or begins with one.
    fn derivation(&mut self, line: &Text, was_deriving: bool) -> bool {
        let text = &*line.text;
        let is_chain = |arrow: &&&str| {
            (text.matches(**arrow).count() > 1 || text.starts_with(**arrow))
                && self.ll.symbol(arrow).is_none()
                && !text.contains([',', '|', ';'])
        };
        let Some(arrow) = DERIVES.iter().find(|arrow| text.contains(**arrow)).or(["→", "->"].iter().find(is_chain))
        else {
            // The start symbol may have a line to itself, and so may a first step with a plain arrow.
            let forms: Vec<&str> = split_arrow(text).map_or(vec![text], |(head, body)| vec![head, body]);
            self.pending = self
                .is_start(forms[0])
                .then(|| forms.into_iter().map(|form| Text { text: form.to_owned(), ..*line }).collect());
            return false;
        };
        let mut parts = text.split(arrow);
        let lead = parts.next().unwrap_or_default();
        let (label, lead) = lead.rsplit_once(':').filter(|_| self.ll.symbols(lead).is_err()).unwrap_or(("", lead));
        if !label.is_empty() {
            self.heading(&Text { text: label.to_owned(), ..*line }, false);
        }
        let form = |text: &str, skips_steps| Form {
            text: Text { text: text.to_owned(), ..*line },
            skips_steps,
            by: String::new(),
        };
        let last = self.answer.derivations.last().and_then(|it| it.forms.last()).filter(|_| was_deriving);
        let goes_on = last.is_some_and(|last| {
            lead.trim().is_empty()
                || self.ll.leading(lead).0 == self.ll.leading(&last.text.text).0
                || !self.is_start(lead)
        });
        if !goes_on {
            let pending = self.pending.take().filter(|_| lead.trim().is_empty());
            self.answer.unread.pop_if(|unread| pending.as_ref().is_some_and(|forms| forms[0].line == *unread));
            let forms = pending
                .unwrap_or_else(|| vec![Text { text: lead.to_owned(), ..*line }])
                .into_iter()
                .map(|text| Form { text, ..form("", false) });
            self.answer.derivations.push(WrittenDerivation { side: self.side.take(), forms: forms.collect() });
        }
        let Some(derivation) = self.answer.derivations.last_mut() else { return false };
        for part in parts {
            let marked = part.trim_start_matches(['_', '^']);
            let side = [("lm", Side::Left), ("rm", Side::Right)]
                .into_iter()
                .find_map(|(mark, side)| Some((marked.strip_prefix(mark)?, side)));
            derivation.side = side.map(|it| it.1).or(derivation.side);
            let rest = side.map_or(marked, |it| it.0).trim_start_matches('^');
            let starred = rest.strip_prefix(['*', '+']).filter(|after| after.starts_with(' '));
            derivation
                .forms
                .extend((!rest.trim().is_empty()).then(|| form(starred.unwrap_or(rest), starred.is_some())));
        }
        self.is_deriving = true;
        true
    }

    fn is_start(&self, text: &str) -> bool {
        self.ll.nonterminal(text).is_some_and(|symbol| self.ll.grammar.starts().contains(&symbol))
    }
}
