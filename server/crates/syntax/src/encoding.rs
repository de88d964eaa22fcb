//! Bytes to text and back, so that a file is written as it was saved.

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

/// A mark is a byte-order mark.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    #[default]
    Utf8,
    Utf8WithMark,
    Utf16 {
        big_endian: bool,
        with_mark: bool,
    },
    /// As Windows extends it, with curly quotes and dashes.
    Latin1,
}

const MARK: char = '\u{feff}';

const BINARY_FORMATS: &[(&[u8], &str)] = &[
    (b"%PDF-", "binary, a PDF file; copy the grammar out of it into a text file"),
    (b"PK\x03\x04", "binary, a zip archive or an Office document; copy the grammar out of it into a text file"),
    (b"\xd0\xcf\x11\xe0", "binary, an Office document; copy the grammar out of it into a text file"),
    (b"{\\rtf", "a rich text file; save it as plain text"),
    (b"\x1f\x8b", "binary, a gzip archive; unpack it first"),
    (b"\x89PNG", "binary, a PNG picture"),
    (b"\xff\xd8\xff", "binary, a JPEG picture"),
    (b"\x7fELF", "binary, a compiled program"),
    (b"\xff\xfe\0\0", "in UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "in UTF-32; save it as UTF-8"),
];

/// The text without a byte-order mark, with its line ends as they are. The error says why the bytes are no text.
pub fn decode(mut bytes: Vec<u8>) -> Result<(String, Encoding), String> {
    if let Some((_, what)) = BINARY_FORMATS.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(format!("it is {what}"));
    }
    if let Some((big_endian, with_mark)) = utf16_order(&bytes) {
        let decoder = if big_endian { UTF_16BE } else { UTF_16LE };
        let text = decoder.decode_without_bom_handling_and_without_replacement(&bytes[2 * usize::from(with_mark)..]);
        let text = text.ok_or("it begins as UTF-16 text, but is damaged or cut off")?;
        return Ok((text.into_owned(), Encoding::Utf16 { big_endian, with_mark }));
    }
    if let Some(at) = memchr::memchr(0, &bytes) {
        return Err(format!("it is binary, not text: byte {at} is zero"));
    }
    let with_mark = bytes.starts_with(b"\xef\xbb\xbf");
    if with_mark {
        bytes.drain(..MARK.len_utf8());
    }
    match String::from_utf8(bytes) {
        Ok(text) => Ok((text, if with_mark { Encoding::Utf8WithMark } else { Encoding::Utf8 })),
        Err(error) => latin1(error.as_bytes(), with_mark, error.utf8_error().valid_up_to()),
    }
}

/// Whether it is big-endian and has a mark. Without one, it shows by a zero beside nearly every character.
fn utf16_order(bytes: &[u8]) -> Option<(bool, bool)> {
    let sample = &bytes[..bytes.len().min(512)];
    let is_mostly_ascii = |high: usize| {
        let is_ascii = |pair: &&[u8]| pair[high] == 0 && matches!(pair[1 - high], b'\t' | b'\n' | b'\r' | b' '..=b'~');
        sample.len() >= 8 && 3 * sample.chunks_exact(2).filter(is_ascii).count() > sample.len()
    };
    match bytes {
        [0xff, 0xfe, ..] => Some((false, true)),
        [0xfe, 0xff, ..] => Some((true, true)),
        _ if is_mostly_ascii(1) => Some((false, false)),
        _ if is_mostly_ascii(0) => Some((true, false)),
        _ => None,
    }
}

fn latin1(bytes: &[u8], with_mark: bool, first_invalid: usize) -> Result<(String, Encoding), String> {
    let is_control = |byte: &&u8| matches!(byte, 1..=8 | 14..=25 | 28..=31);
    if 50 * bytes.iter().filter(is_control).count() > bytes.len() {
        return Err("it is binary, not text: it is full of control characters".to_owned());
    }
    // Reading UTF-8's arrows as three Latin-1 letters each would lose every rule.
    if with_mark || bytes.utf8_chunks().any(|chunk| chunk.valid().contains(['→', 'ε', '↦'])) {
        let line = 1 + memchr::memchr_iter(b'\n', &bytes[..first_invalid]).count();
        return Err(format!("it is UTF-8 text, but line {line} holds a byte that is not; save it as UTF-8 again"));
    }
    Ok((WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned(), Encoding::Latin1))
}

/// The error names a character that the encoding cannot hold.
pub fn encode(text: &str, encoding: Encoding) -> Result<Vec<u8>, String> {
    match encoding {
        Encoding::Utf8 => Ok(text.as_bytes().to_vec()),
        Encoding::Utf8WithMark => Ok(format!("{MARK}{text}").into_bytes()),
        Encoding::Utf16 { big_endian, with_mark } => {
            let units = with_mark.then_some(MARK as u16).into_iter().chain(text.encode_utf16());
            Ok(units.flat_map(if big_endian { u16::to_be_bytes } else { u16::to_le_bytes }).collect())
        }
        Encoding::Latin1 => {
            let is_lost = |c: &char| {
                let (_, _, is_unmappable) = WINDOWS_1252.encode(c.encode_utf8(&mut [0; 4]));
                is_unmappable
            };
            match text.chars().filter(|c| !c.is_ascii()).find(is_lost) {
                Some(lost) => Err(format!("the file is in Latin-1, which has no `{lost}`; save it as UTF-8 first")),
                None => Ok(WINDOWS_1252.encode(text).0.into_owned()),
            }
        }
    }
}
