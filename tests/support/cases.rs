//! Files of cases, each after a line `=== CODE: WORDS`.

/// The code of the only kind of error, or `accepted`; words that its message has; and the text.
pub fn cases(file: &str) -> impl Iterator<Item = (&str, &str, &str)> {
    file.split("=== ").skip(1).map(|case| {
        let (title, text) = case.split_once('\n').unwrap();
        let (code, words) = title.split_once(": ").unwrap();
        (code, words, text)
    })
}

/// `errors` are codes with their messages.
#[track_caller]
pub fn assert_errors((code, words, text): (&str, &str, &str), errors: &[(&str, &str)]) {
    let is_right = match code {
        "accepted" => errors.is_empty(),
        _ => errors.iter().all(|error| error.0 == code) && errors.iter().any(|error| error.1.contains(words)),
    };
    assert!(is_right, "{code}: {words}\n{text}{errors:#?}");
}
