//! Cuts a stream into frames, and finds the next one after garbage.

use std::io::{self, BufRead, BufReader, Read};

use gramlens_workspace::limits::{FILE_BYTES, Limit};
use serde::Deserialize;
use serde_json::Value;
use tower_lsp::jsonrpc::Id;
use tower_lsp::lsp_types::VersionedTextDocumentIdentifier;

/// Room for the largest file with its escapes.
pub const FRAME_BYTES: Limit = Limit { what: "bytes in a message", most: 4 * FILE_BYTES.most };
const LENGTH_HEADER: &str = "content-length:";
const LONGEST_HEADER: usize = 4096;

#[derive(Debug, PartialEq)]
pub enum Frame {
    Json(Value),
    Malformed,
    TooLarge { id: Option<Id>, document: Option<VersionedTextDocumentIdentifier> },
}

pub fn framed(body: &[u8]) -> Vec<u8> {
    [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat()
}

/// `None` at the end of the input.
pub fn next(input: &mut impl BufRead) -> io::Result<Option<Frame>> {
    let Some(length) = headers(input)? else { return Ok(None) };
    let mut body = input.take(length);
    if length > FRAME_BYTES.most as u64 {
        return skip(body).map(Some);
    }
    let mut bytes = Vec::new();
    body.read_to_end(&mut bytes)?;
    Ok((body.limit() == 0).then(|| parse(&bytes)))
}

/// The length of the next body. What is left of a frame with a wrong length stands before the header, on its line.
fn headers(input: &mut impl BufRead) -> io::Result<Option<u64>> {
    let mut length = None;
    while let Some(line) = end_of_line(input)? {
        match line.to_ascii_lowercase().rsplit_once(LENGTH_HEADER) {
            Some((_, number)) => length = number.trim().parse().ok(),
            None if line.trim().is_empty() && length.is_some() => return Ok(length),
            None => {}
        }
    }
    Ok(None)
}

fn end_of_line(input: &mut impl BufRead) -> io::Result<Option<String>> {
    let mut line = Vec::new();
    while line.last() != Some(&b'\n') {
        line.drain(..line.len().saturating_sub(LONGEST_HEADER));
        if input.take(LONGEST_HEADER as u64).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
    }
    Ok(Some(String::from_utf8_lossy(&line).into_owned()))
}

fn parse(bytes: &[u8]) -> Frame {
    let repaired = |_| serde_json::from_str(&without_lone_surrogates(&String::from_utf8_lossy(bytes)));
    serde_json::from_slice(bytes).or_else(repaired).map_or(Frame::Malformed, Frame::Json)
}

/// U+FFFD is one UTF-16 unit too, so the editor's positions stay true.
fn without_lone_surrogates(json: &str) -> String {
    const ESCAPE: usize = "\\uD800".len();
    let unit = |text: &str| u16::from_str_radix(text.get(..ESCAPE)?.strip_prefix("\\u")?, 16).ok();
    let (mut repaired, mut rest) = (String::with_capacity(json.len()), json);
    while let Some(at) = rest.find('\\') {
        let (before, escape) = rest.split_at(at);
        let (length, replacement) = match unit(escape) {
            Some(0xD800..=0xDBFF) if matches!(unit(&escape[ESCAPE..]), Some(0xDC00..=0xDFFF)) => (2 * ESCAPE, None),
            Some(0xD800..=0xDFFF) => (ESCAPE, Some("\u{FFFD}")),
            _ => (escape.ceil_char_boundary(2), None),
        };
        repaired.extend([before, replacement.unwrap_or(&escape[..length])]);
        rest = &escape[length..];
    }
    repaired + rest
}

/// Reads past a body without holding it, and keeps only who needs an answer.
fn skip(mut body: impl Read) -> io::Result<Frame> {
    #[derive(Default, Deserialize)]
    #[serde(default)]
    struct Message {
        id: Option<Id>,
        params: Params,
    }
    #[derive(Default, Deserialize)]
    #[serde(rename_all = "camelCase")]
    struct Params {
        text_document: Option<VersionedTextDocumentIdentifier>,
    }
    let message: Message = serde_json::from_reader(BufReader::new(&mut body)).unwrap_or_default();
    io::copy(&mut body, &mut io::sink())?;
    Ok(Frame::TooLarge { id: message.id, document: message.params.text_document })
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn frames(mut input: &[u8]) -> Vec<Frame> {
        std::iter::from_fn(|| next(&mut input).unwrap()).collect()
    }

    #[test]
    fn finds_the_frame_after_garbage() {
        let good = "content-length: 3\r\nContent-Type: x\r\n\r\n[1]";
        for garbage in ["\r\n\r\n", "Content-Length: -1\r\n\r\n{}", "Content-Length:\r\n\r\n", &"x".repeat(3 * 4090)] {
            assert_eq!(frames(format!("{garbage}{good}").as_bytes()), [Frame::Json(json!([1]))]);
        }
        let too_short = format!("Content-Length: 2\r\n\r\n[1, 2]{good}");
        assert_eq!(frames(too_short.as_bytes()), [Frame::Malformed, Frame::Json(json!([1]))]);
        assert_eq!(frames(b"Content-Length: 9\r\n\r\n[1]"), []);
    }

    #[test]
    fn replaces_only_lone_surrogates() {
        let parsed = parse(br#""\ud83d \ude00 \ud83d\ud83d\ude00 \\ud83d \u00e9""#);
        assert_eq!(parsed, Frame::Json(json!("\u{FFFD} \u{FFFD} \u{FFFD}😀 \\ud83d é")));
        assert_eq!(parse(b"\"a\xFFb\""), Frame::Json(json!("a\u{FFFD}b")));
        assert_eq!(parse(b"\"\\"), Frame::Malformed);
    }
}
