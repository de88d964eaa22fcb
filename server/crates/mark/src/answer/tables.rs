//! Tells what a table answers by its titles.

use super::{Entry, Form, Reader, SetKind, WrittenDerivation, WrittenSet, WrittenTable, WrittenTrace, state_name};
use crate::lexicon::{Lexicon, Listing, split_arrow};
use crate::page::{Table, Text};

enum Kind {
    Listing,
    Sets,
    /// A column for each symbol.
    Grid,
    /// A row for each kind of entry, as wide tables are printed.
    LlList,
    LrList,
    Items,
    Derivation,
    Trace,
}

/// In small letters, and without `(A)` or `set`.
fn title(cell: &Text) -> String {
    let text = cell.text.to_lowercase();
    let word = text.split(['(', '[', '?']).next().unwrap_or_default().trim();
    word.trim_end_matches(" sets").trim_end_matches(" set").to_owned()
}

fn set_kind(cell: &Text) -> Option<SetKind> {
    match &*title(cell) {
        _ if cell.text.contains('=') || cell.text.contains("):") => None,
        "first" => Some(SetKind::First),
        "follow" => Some(SetKind::Follow),
        "nullable" => Some(SetKind::Nullable),
        "predict" | "select" | "first+" => Some(SetKind::Predict),
        _ => None,
    }
}

fn column(titles: &[Text], words: &[&str]) -> Option<usize> {
    titles.iter().position(|cell| title(cell).split(' ').any(|word| words.contains(&word)) && cell.text.len() < 30)
}

fn names_symbol(cell: &Text, lexicons: [&Lexicon<'_>; 2]) -> bool {
    lexicons.iter().any(|it| it.symbol(&cell.text).is_some())
}

/// Puts the cells of a row under these titles in order: that of the state first, and without remarks.
fn usual_order(titles: &[Text], lexicons: [&Lexicon<'_>; 2]) -> impl Fn(&[Text]) -> Vec<Text> + use<> {
    let is_titled =
        |at: usize, words: &[&str]| words.contains(&&*title(&titles[at])) && !names_symbol(&titles[at], lexicons);
    let is_remark = |at: usize| at > 0 && is_titled(at, &["remarks", "remark", "notes", "note", "comments", "comment"]);
    let width = titles.len();
    let mut order: Vec<usize> = (0..width).filter(|&at| !is_remark(at)).collect();
    if column(titles, &["stack"]).is_none() {
        order.sort_by_key(|&at| !is_titled(at, &["state"]));
    }
    move |row| {
        let blank = Text { text: String::new(), line: row.first().map_or(0, |cell| cell.line) };
        order.iter().copied().chain(width..row.len()).map(|at| row.get(at).unwrap_or(&blank).clone()).collect()
    }
}

fn kind(titles: &[Text], lexicons: [&Lexicon<'_>; 2]) -> Option<Kind> {
    let titles = &usual_order(titles, lexicons)(titles);
    let names: Vec<String> = titles.iter().take(4).map(title).collect();
    let filled = || titles.iter().skip(1).filter(|cell| !cell.text.is_empty());
    let is_symbol = |cell: &&Text| names_symbol(cell, lexicons);
    let (stack, input) = (column(titles, &["stack"]), column(titles, &["input", "buffer"]));
    // A grammar may have a symbol with the name of a title.
    let names = if filled().count() > 1 && filled().all(|cell| is_symbol(&cell)) { vec![String::new()] } else { names };
    // A table of states is plainly an answer, and its marking names each title that is no symbol.
    let tenths_of_symbols = if names.first().is_some_and(|it| it == "state") { 3 } else { 8 };
    Some(match &names.iter().map(|name| &**name).collect::<Vec<_>>()[..] {
        [] => return None,
        _ if titles.iter().any(|cell| cell.text.contains("Tokens:")) => return None,
        ["no." | "no" | "#" | "number", "production" | "rule"] => Kind::Listing,
        ["nonterminal", "production", "on"] => Kind::LlList,
        ["state", "action", "on"] => Kind::LrList,
        ["sentential form", ..] => Kind::Derivation,
        ["state", ..] if column(titles, &["items", "item"]).is_some() => Kind::Items,
        _ if stack.is_some()
            && input.is_some()
            && stack != input
            && titles.len() < 7
            && !titles[0].text.starts_with('#') =>
        {
            Kind::Trace
        }
        _ if filled().any(|cell| set_kind(cell).is_some())
            && filled().all(|it| set_kind(it).is_some() || title(it) == "production")
            && set_kind(&titles[0]).is_none() =>
        {
            Kind::Sets
        }
        _ if is_symbol(&&titles[0])
            || split_arrow(&titles[0].text).is_some()
            || titles[0].text.contains(['=', '⇒', '{', ':']) =>
        {
            return None;
        }
        _ if filled().count() > 0
            && 10 * filled().filter(is_symbol).count() >= tenths_of_symbols * filled().count()
            && filled().all(|it| !it.text.contains(['→', '⇒'])) =>
        {
            let mut distinct: Vec<&str> = filled().map(|cell| &*cell.text).collect();
            distinct.sort_unstable();
            distinct.dedup();
            (distinct.len() == filled().count() && distinct.len() > 1).then_some(Kind::Grid)?
        }
        _ => return None,
    })
}

pub fn is_header(titles: &[Text], lexicons: [&Lexicon<'_>; 2]) -> bool {
    kind(titles, lexicons).is_some()
}

/// A row with no name goes on with the one above.
fn join_continued(rows: &[Vec<Text>], width: usize) -> Table {
    let mut joined = Table::new();
    for row in rows.iter().filter(|row| row.iter().any(|cell| !cell.text.is_empty())) {
        let mut row = row.clone();
        row.resize(width.max(row.len()), Text { text: String::new(), line: row[0].line });
        match joined.last_mut().filter(|_| row[0].text.is_empty()) {
            Some(above) => above
                .iter_mut()
                .zip(row)
                .filter(|(_, cell)| !cell.text.is_empty())
                .for_each(|(own, cell)| own.text.extend(["\n", &cell.text])),
            None => joined.push(row),
        }
    }
    joined
}

fn unbroken(cell: &Text) -> Text {
    Text { text: cell.text.replace('\n', " "), ..*cell }
}

fn transposed(table: &Table) -> Table {
    (0..table[0].len())
        .map(|column| table.iter().map(|row| row.get(column).cloned().unwrap_or_default()).collect())
        .collect()
}

fn grid(titles: &[Text], rows: Table) -> WrittenTable {
    let mut table = WrittenTable::default();
    for row in rows {
        let name = Text { text: row[0].text.trim_end_matches([':', ' ']).to_owned(), ..row[0] };
        let cells = titles.iter().zip(row).skip(1).filter(|(_, cell)| !cell.text.is_empty());
        table.entries.extend(cells.map(|(title, value)| Entry {
            row: name.text.clone(),
            column: title.text.clone(),
            value,
        }));
        table.rows.push(name);
    }
    table
}

impl Reader<'_> {
    pub(super) fn table(&mut self, mut table: Table) {
        (self.state, self.is_deriving) = (None, false);
        // A row may be one set, whose members stand in its last cell.
        let named = |row: &Vec<Text>| {
            let (name, rest) = (row.first()?, row.get(1..)?);
            let of = name.text.split_once('(')?.1.strip_suffix(')').filter(|of| self.ll.symbols(of).is_ok())?;
            let value =
                rest.iter().rfind(|cell| !cell.text.is_empty()).map_or(Text { text: String::new(), ..*name }, unbroken);
            Some(WrittenSet { kind: set_kind(name)?, of: of.to_owned(), value, is_as_ours: false })
        };
        let mut sets: Vec<WrittenSet> = join_continued(&table, 0).iter().filter_map(named).collect();
        if !sets.is_empty() && !table[0].iter().skip(1).any(|cell| self.ll.nonterminal(&cell.text).is_some()) {
            return self.answer.sets.append(&mut sets);
        } else if table.iter().skip(1).any(|row| row.first().is_some_and(|cell| set_kind(cell).is_some())) {
            table = transposed(&table);
        }
        let found = table.iter().take(3).enumerate().find_map(|(at, row)| Some((at, kind(row, [self.ll, self.lr])?)));
        let Some((at, kind)) = found else {
            return self.answer.unread.extend(table.first().and_then(|row| row.first()).map(|cell| cell.line));
        };
        let in_order = usual_order(&table[at], [self.ll, self.lr]);
        let table: Table = table.iter().map(|row| in_order(row)).collect();
        let titles = &table[at];
        let rows = join_continued(&table[at + 1..], titles.len());
        match kind {
            Kind::Listing => {
                let numbered = rows.into_iter().filter_map(|row| {
                    Some((row[0].text.trim_matches(['(', ')', '.']).parse().ok()?, unbroken(&row[1]).text))
                });
                self.answer.listings.push(numbered.collect::<Listing>());
            }
            Kind::Sets => self.sets(titles, rows),
            Kind::Grid
                if rows
                    .iter()
                    .filter(|row| self.ll.nonterminal(row[0].text.trim_end_matches(':')).is_some())
                    .count()
                    * 2
                    > rows.len()
                    && titles[1..].iter().all(|it| self.ll.nonterminal(&it.text).is_none()) =>
            {
                self.answer.ll_tables.push(grid(titles, rows))
            }
            Kind::Grid
                if titles[1..].iter().all(|it| self.ll.nonterminal(&it.text).is_some())
                    && rows.iter().all(|row| self.ll.symbol(&row[0].text).is_some()) =>
            {
                let turned = transposed(&[vec![titles.clone()], rows].concat());
                self.answer.ll_tables.push(grid(&turned[0], turned[1..].to_vec()));
            }
            Kind::Grid => self.add_lr_table(grid(titles, rows)),
            Kind::LlList | Kind::LrList => {
                let table = self.list(rows, matches!(kind, Kind::LrList));
                if matches!(kind, Kind::LrList) { self.add_lr_table(table) } else { self.answer.ll_tables.push(table) }
            }
            Kind::Items => self.item_sets(titles, rows),
            Kind::Derivation => {
                let form = |row: Vec<Text>| Form {
                    text: Text { text: row[0].text.trim_start_matches(['⇒', '=', '>']).to_owned(), ..row[0] },
                    skips_steps: false,
                    by: row.get(1).map(|by| by.text.clone()).unwrap_or_default(),
                };
                let mut forms: Vec<Form> = Vec::new();
                for (index, row) in rows.into_iter().enumerate() {
                    // A long form is broken into lines.
                    match forms.last_mut().filter(|_| {
                        index > 1 && !row[0].text.starts_with(['⇒', '=']) && table[at + 2][0].text.starts_with('⇒')
                    }) {
                        Some(last) => last.text.text.extend([" ", &row[0].text]),
                        None => forms.push(form(row)),
                    }
                }
                self.answer
                    .derivations
                    .extend((!forms.is_empty()).then(|| WrittenDerivation { side: self.side.take(), forms }));
            }
            Kind::Trace => self.trace(titles, &table[at + 1..]),
        }
    }

    /// ACTION and GOTO may be two tables.
    fn add_lr_table(&mut self, mut written: WrittenTable) {
        let table = &mut self.automaton().table;
        written.rows.iter_mut().for_each(|row| row.text = state_name(&row.text));
        written.entries.iter_mut().for_each(|entry| entry.row = state_name(&entry.row));
        table.rows.append(&mut written.rows);
        table.entries.append(&mut written.entries);
    }

    fn sets(&mut self, titles: &[Text], rows: Table) {
        let is_as_ours = titles.iter().map(|cell| &*cell.text).eq(["Nonterminal", "Nullable", "FIRST", "FOLLOW"]);
        let subject = column(titles, &["production"]).unwrap_or(0);
        for row in rows {
            for (kind, value) in
                titles.iter().zip(&row).filter_map(|(title, cell)| Some((set_kind(title)?, unbroken(cell))))
            {
                if !value.text.is_empty()
                    || kind == SetKind::Nullable
                    || self.ll.nonterminal(&row[subject].text).is_some()
                {
                    self.answer.sets.push(WrittenSet { kind, of: row[subject].text.clone(), value, is_as_ours });
                }
            }
        }
    }

    /// The third column has the symbols, and for shifts and gotos the target of each.
    fn list(&self, rows: Table, is_lr: bool) -> WrittenTable {
        let (lexicon, mut table) = (if is_lr { self.lr } else { self.ll }, WrittenTable::default());
        for row in rows {
            let (has_targets, mut rest) = (matches!(&*row[1].text, "shift" | "goto"), &*row[2].text);
            while let Some((symbol, after)) = lexicon.next(rest) {
                let (target, beyond) =
                    if has_targets { after.split_once(',').unwrap_or((after, "")) } else { (&*row[1].text, after) };
                let value = Text { text: target.trim().to_owned(), ..row[1] };
                table.entries.push(Entry {
                    row: row[0].text.clone(),
                    column: lexicon.grammar.name(symbol).to_owned(),
                    value,
                });
                rest = beyond;
            }
            table.entries.extend((!rest.trim().is_empty()).then(|| Entry {
                row: row[0].text.clone(),
                column: rest.trim().to_owned(),
                value: row[1].clone(),
            }));
            table.rows.push(row[0].clone());
        }
        table
    }

    fn item_sets(&mut self, titles: &[Text], rows: Table) {
        let (items, gotos, lexicon) =
            (column(titles, &["items", "item"]).unwrap_or(0), column(titles, &["goto", "transitions"]), self.lr);
        for row in rows {
            let (name, automaton) = (Text { text: state_name(&row[0].text), ..row[0] }, self.automaton());
            let mut rest = gotos.map_or("", |at| &*row[at].text);
            while let Some((symbol, after)) = lexicon
                .next(rest)
                .and_then(|(symbol, after)| Some((symbol, split_arrow(after).or(after.split_once(':'))?.1)))
            {
                let (target, beyond) = after.trim_start().split_once([',', '\n']).unwrap_or((after, ""));
                let value = Text { text: target.to_owned(), line: name.line };
                automaton.gotos.push(Entry {
                    row: name.text.clone(),
                    column: lexicon.grammar.name(symbol).to_owned(),
                    value,
                });
                rest = beyond;
            }
            automaton.items.push((name, row[items].clone()));
        }
    }

    fn trace(&mut self, titles: &[Text], rows: &[Vec<Text>]) {
        let columns =
            [&["stack"][..], &["input", "buffer"], &["action", "move", "output", "production", "operation", "rule"]];
        let [stack, input, action] = columns.map(|words| column(titles, words));
        let is_numbered = column(titles, &["step"]) == Some(0);
        let rows = if is_numbered { join_continued(rows, titles.len()) } else { rows.to_vec() };
        let cell = |row: &[Text], at: Option<usize>| {
            at.and_then(|at| row.get(at)).map(unbroken).unwrap_or(Text { text: String::new(), line: row[0].line })
        };
        let rows = rows.iter().filter(|row| row.iter().any(|cell| !cell.text.is_empty()));
        let rows: Vec<[Text; 3]> = rows.map(|row| [stack, input, action].map(|at| cell(row, at))).collect();
        self.answer.traces.extend((!rows.is_empty()).then_some(WrittenTrace { method: self.method, rows }));
    }
}
