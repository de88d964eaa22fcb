use crate::Span;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TextEdit {
    pub span: Span,
    pub text: String,
}

impl TextEdit {
    pub fn replace(span: Span, text: impl Into<String>) -> Self {
        Self { span, text: text.into() }
    }

    pub fn insert(offset: usize, text: impl Into<String>) -> Self {
        Self::replace(Span::at(offset), text)
    }

    /// The edits must not overlap. Insertions at one place keep their order.
    pub fn apply(text: &str, edits: &[TextEdit]) -> String {
        let mut ordered: Vec<&TextEdit> = edits.iter().collect();
        ordered.sort_by_key(|edit| edit.span);
        let mut result = String::with_capacity(text.len());
        let mut copied = 0;
        for edit in ordered {
            result.push_str(&text[copied..edit.span.start as usize]);
            result.push_str(&edit.text);
            copied = edit.span.end as usize;
        }
        result + &text[copied..]
    }
}
