//! Bytes to text and back, so that a write keeps every byte outside its edit.

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use rustc_hash::{FxHashMap, FxHashSet};

const BYTE_ORDER_MARK: &str = "\u{feff}";

/// How a file was saved.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Encoding {
    form: Form,
    has_byte_order_mark: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
enum Form {
    #[default]
    Utf8,
    Utf16 {
        is_big_endian: bool,
    },
    /// These bytes are not all UTF-8. The others are taken for Latin-1, as Windows extends it. That is a guess, under
    /// which any other encoding still gives one character for one byte, as it does for a parser generator.
    Guessed(Vec<u8>),
}

/// The text without a byte-order mark, with its line ends as they are. The error says why the bytes are no text.
pub fn decode(mut bytes: Vec<u8>) -> Result<(String, Encoding), String> {
    let mark = encoding_rs::Encoding::for_bom(&bytes);
    let (declared, mark_length) = mark.unwrap_or_else(|| (unmarked_utf16(&bytes).unwrap_or(UTF_8), 0));
    bytes.drain(..mark_length);
    let (text, form) = if declared == UTF_8 {
        match String::from_utf8(bytes) {
            Ok(text) => (text, Form::Utf8),
            Err(error) => (guess(error.as_bytes()), Form::Guessed(error.into_bytes())),
        }
    } else {
        let text = declared.decode_without_bom_handling_and_without_replacement(&bytes);
        let text = text.ok_or("it begins as UTF-16 text, but is damaged or cut off")?;
        (text.into_owned(), Form::Utf16 { is_big_endian: declared == UTF_16BE })
    };
    let encoding = Encoding { form, has_byte_order_mark: mark.is_some() };
    encoding.why_not_text(&text).map_or(Ok((text, encoding)), Err)
}

/// No library recognises UTF-16 without a byte-order mark. It shows by a zero beside nearly every character.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let sample = &bytes[..bytes.len().min(512)];
    let is_mostly_ascii = |high: usize| {
        let is_ascii = |pair: &&[u8]| pair[high] == 0 && matches!(pair[1 - high], b'\t' | b'\n' | b'\r' | b' '..=b'~');
        sample.len() >= 8 && 3 * sample.chunks_exact(2).filter(is_ascii).count() > sample.len()
    };
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(high, _)| is_mostly_ascii(high)).map(|(_, order)| order)
}

fn guess(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.extend([chunk.valid(), &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]);
    }
    text
}

const LINE_ENDS: [char; 2] = ['\r', '\n'];

/// Each line with its number, from 1. CR LF gives an empty piece more, under the number of the line that it ends.
fn numbered_lines(bytes: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    let separator = if bytes.contains(&b'\n') { b'\n' } else { b'\r' };
    let lines = (1..).zip(bytes.split(move |&byte| byte == separator));
    lines.flat_map(|(number, line)| line.split(|&byte| byte == b'\r').map(move |piece| (number, piece)))
}

fn non_ascii_runs(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.split(u8::is_ascii).filter(|run| !run.is_empty())
}

fn has_utf8_characters(bytes: &[u8]) -> bool {
    bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii())
}

fn cannot_keep(line: usize) -> String {
    format!("line {line} holds bytes that are not UTF-8, and the edit would change them; save the file as UTF-8 first")
}

impl Encoding {
    fn why_not_text(&self, text: &str) -> Option<String> {
        let is_control = |byte: &u8| matches!(byte, 1..=8 | 14..=25 | 28..=31);
        let (bytes, is_noise) = match &self.form {
            Form::Guessed(bytes) => (&bytes[..], 50 * text.bytes().filter(is_control).count() > bytes.len()),
            Form::Utf8 | Form::Utf16 { .. } => (text.as_bytes(), false),
        };
        let is_binary = is_noise || memchr::memchr(0, text.as_bytes()).is_some();
        // A rule may begin with the two letters of a magic number, so only a binary file is asked for its format.
        if !(is_binary || infer::archive::is_pdf(bytes) || infer::archive::is_rtf(bytes)) {
            return None;
        }
        let what = match infer::get(bytes) {
            Some(format) => format!("a file in the {} format", format.extension().to_uppercase()),
            None => "binary, or text in UTF-32".to_owned(),
        };
        Some(format!("it is {what}; save it as plain text in UTF-8"))
    }

    /// Says what was guessed, if anything was.
    pub fn note(&self) -> Option<String> {
        let Form::Guessed(bytes) = &self.form else { return None };
        let (line, _) = numbered_lines(bytes).find(|(_, line)| str::from_utf8(line).is_err())?;
        Some(format!("line {line} is the first with bytes that are not UTF-8; they were read as Latin-1"))
    }

    /// The bytes of a new text of the file. The error names the line whose bytes would not survive.
    pub fn encode(&self, text: &str) -> Result<Vec<u8>, String> {
        match &self.form {
            Form::Guessed(old) if has_utf8_characters(old) => check_mixed(old, text)?,
            Form::Guessed(old) => check_single_byte(old, text)?,
            Form::Utf8 | Form::Utf16 { .. } => {}
        }
        Ok(self.encode_unchecked(text))
    }

    /// For a diff between the file and a text that [`Self::encode`] has passed.
    pub fn encode_unchecked(&self, text: &str) -> Vec<u8> {
        let mark = if self.has_byte_order_mark { BYTE_ORDER_MARK } else { "" };
        match &self.form {
            Form::Utf8 => [mark, text].concat().into_bytes(),
            Form::Utf16 { is_big_endian } => {
                let units = mark.encode_utf16().chain(text.encode_utf16());
                units.flat_map(if *is_big_endian { u16::to_be_bytes } else { u16::to_le_bytes }).collect()
            }
            Form::Guessed(old) if has_utf8_characters(old) => [mark.as_bytes(), &keeping_lines(old, text)].concat(),
            Form::Guessed(_) => [mark.as_bytes(), &WINDOWS_1252.encode(text).0].concat(),
        }
    }
}

/// UTF-8, but each line of `old` that is not keeps its bytes, also behind the sign that a diff puts before it.
fn keeping_lines(old: &[u8], text: &str) -> Vec<u8> {
    let foreign = numbered_lines(old).filter(|(_, line)| str::from_utf8(line).is_err());
    let saved: FxHashMap<String, &[u8]> = foreign.map(|(_, line)| (guess(line), line)).collect();
    let mut bytes = Vec::with_capacity(text.len());
    for whole in text.split_inclusive(LINE_ENDS) {
        let line = whole.trim_end_matches(LINE_ENDS);
        let kept = [0, 1].into_iter().find_map(|start| Some((start, *saved.get(line.get(start..)?)?)));
        let (start, rest) = kept.unwrap_or((0, line.as_bytes()));
        bytes.extend([&line.as_bytes()[..start], rest, &whole.as_bytes()[line.len()..]].concat());
    }
    bytes
}

/// Where UTF-8 and other bytes are mixed, the text does not tell which is which, so such lines must stay as they are.
fn check_mixed(old: &[u8], text: &str) -> Result<(), String> {
    let again = keeping_lines(old, &guess(old));
    let new_lines: FxHashSet<&str> = text.split(LINE_ENDS).collect();
    let is_lost = |line: &[u8]| str::from_utf8(line).is_err() && !new_lines.contains(&*guess(line));
    let mut lines = numbered_lines(old).zip(numbered_lines(&again));
    lines
        .find(|((_, line), (_, rewritten))| line != rewritten || is_lost(line))
        .map_or(Ok(()), |((number, _), _)| Err(cannot_keep(number)))
}

/// The file may be in an encoding with several bytes to a character, so an edit must not cut into a run of them.
fn check_single_byte(old: &[u8], text: &str) -> Result<(), String> {
    for (line, number) in text.lines().zip(1..).filter(|(line, _)| !line.is_ascii()) {
        if let Some(lost) = line.chars().find(|c| WINDOWS_1252.encode(c.encode_utf8(&mut [0; 4])).2) {
            return Err(format!(
                "line {number} would hold `{lost}`, which Latin-1 lacks; save the file as UTF-8 first"
            ));
        }
    }
    let new = &WINDOWS_1252.encode(text).0;
    let runs: FxHashSet<&[u8]> = non_ascii_runs(old).collect();
    let Some(piece) = non_ascii_runs(new).find(|run| !runs.contains(run)) else { return Ok(()) };
    let was_cut =
        |line: &[u8]| memchr::memmem::find(line, piece).is_some() && memchr::memmem::find(new, line).is_none();
    Err(cannot_keep(numbered_lines(old).find(|(_, line)| was_cut(line)).map_or(1, |(number, _)| number)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_encoding_is_read_and_written_back() {
        let savings: [&[u8]; 7] = [
            b"\xc3\xa9 = x\r\n",
            b"\xef\xbb\xbf\xc3\xa9 = x\r\n",
            b"\xe9 = x\r\n",
            b"\xef\xbb\xbf\xe9 = x\r\n",
            b"\xff\xfe\xe9\0 \0=\0 \0x\0\r\0\n\0",
            b"\xfe\xff\0\xe9\0 \0=\0 \0x\0\r\0\n",
            b"\xe9\0 \0=\0 \0x\0\r\0\n\0",
        ];
        for bytes in savings {
            let (text, encoding) = decode(bytes.to_vec()).unwrap();
            assert_eq!(text, "é = x\r\n");
            assert_eq!(encoding.encode(&text).as_deref(), Ok(bytes));
        }
    }

    #[test]
    fn one_latin1_byte_does_not_spoil_the_utf8_around_it() {
        let (text, encoding) = decode(b"S \xe2\x86\x92 d\xc3\xa9j\xc3\xa0\n# caf\xe9\n".to_vec()).unwrap();
        assert_eq!(text, "S → déjà\n# café\n");
        assert!(encoding.note().unwrap().starts_with("line 2 "));
        assert_eq!(encoding.encode("# café\nS → é\n").unwrap(), b"# caf\xe9\nS \xe2\x86\x92 \xc3\xa9\n");
        assert_eq!(encoding.encode_unchecked("-# café\n"), b"-# caf\xe9\n");
        assert!(encoding.encode("S → déjà # café\n").unwrap_err().starts_with("line 2 "));
    }

    #[test]
    fn a_line_that_is_saved_in_two_ways_is_not_written() {
        let (text, encoding) = decode(b"# caf\xe9\n# caf\xc3\xa9\n".to_vec()).unwrap();
        assert!(encoding.encode(&text).unwrap_err().starts_with("line 2 "));
    }

    #[test]
    fn a_single_byte_file_takes_no_new_character_and_no_cut() {
        // The second line ends in a Shift-JIS letter, whose last byte is Latin-1's no-break space.
        let (text, encoding) = decode(b"S -> A\nA -> \x82\xa0\n".to_vec()).unwrap();
        assert!(encoding.encode(&text.replace('\u{a0}', "")).unwrap_err().starts_with("line 2 "));
        assert!(encoding.encode("S -> A\n\nA -> ε").unwrap_err().starts_with("line 3 would hold `ε`"));
    }

    #[test]
    fn what_is_no_text_is_named() {
        for (bytes, cause) in [
            (&b"%PDF-1.7"[..], "PDF"),
            (b"{\\rtf1 S}", "RTF"),
            (b"\x1f\x8b\x08\0\0\0", "GZ"),
            (b"ab\0c", "binary"),
            (b"\xff\xfe\0\0S\0\0\0", "UTF-32"),
            (b"\xff\xfea", "cut off"),
        ] {
            assert!(decode(bytes.to_vec()).unwrap_err().contains(cause), "{cause}");
        }
        assert!(decode(b"BM -> MZ".to_vec()).is_ok());
    }
}
