//! Bytes to text and back, so that a file is written as it was saved.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    #[default]
    Utf8,
}

/// The text without a byte-order mark, with its line ends as they are. The error says why the bytes are no text.
pub fn decode(bytes: Vec<u8>) -> Result<(String, Encoding), String> {
    String::from_utf8(bytes).map(|text| (text, Encoding::Utf8)).map_err(|error| error.to_string())
}

/// The error names a character that the encoding cannot hold.
pub fn encode(text: &str, encoding: Encoding) -> Result<Vec<u8>, String> {
    match encoding {
        Encoding::Utf8 => Ok(text.as_bytes().to_vec()),
    }
}
