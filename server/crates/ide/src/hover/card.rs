//! A hover's text, kept in Markdown and plain at once.

use crate::words;

#[derive(Default)]
pub(super) struct Card {
    pub markdown: String,
    pub plain: String,
    in_list: bool,
}

impl Card {
    fn begin(&mut self, is_item: bool) -> &mut Self {
        if !self.plain.is_empty() {
            self.markdown += if is_item && self.in_list { "\n" } else { "\n\n" };
            self.plain += "\n";
        }
        self.in_list = is_item;
        if is_item { self.text("- ") } else { self }
    }

    pub fn line(&mut self) -> &mut Self {
        self.begin(false)
    }

    pub fn item(&mut self) -> &mut Self {
        self.begin(true)
    }

    /// Our own words, never a grammar's.
    pub fn text(&mut self, text: &str) -> &mut Self {
        self.markdown += text;
        self.plain += text;
        self
    }

    pub fn strong(&mut self, text: &str) -> &mut Self {
        self.markdown += &format!("**{text}**");
        self.plain += text;
        self
    }

    /// Text from the grammar, fenced so that it stays text.
    pub fn code(&mut self, text: &str) -> &mut Self {
        let text = words::printable(text).replace(['\r', '\n'], " ");
        let fence = "`".repeat(1 + words::longest_run_of_backticks(&text));
        let pad = if fence.len() > 1 { " " } else { "" };
        self.markdown += &format!("{fence}{pad}{text}{pad}{fence}");
        self.plain += &text;
        self
    }

    /// The lines of a message, in a block, so that the grammar's text stays text and its derivations stay aligned.
    pub fn message(&mut self, text: &str) -> &mut Self {
        let text = words::printable(text);
        self.line().markdown += &words::code_block(&text);
        self.plain += &text;
        self
    }

    /// Names with commas between; past `most`, the number of the others.
    pub fn codes<'a>(&mut self, names: impl IntoIterator<Item = &'a str>, most: usize) -> &mut Self {
        let mut names = names.into_iter();
        for (position, name) in names.by_ref().take(most).enumerate() {
            self.text(if position == 0 { "" } else { ", " }).code(name);
        }
        match names.count() {
            0 => self,
            more => self.text(&format!(" and {more} more")),
        }
    }
}
