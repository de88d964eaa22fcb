//! The files that `accept-files` and `reject-files` name.

use gramlens_grammar::limits::{FILE_BYTES, SAMPLE_BYTES, SAMPLE_FILES};
use gramlens_grammar::source::Sample;
use gramlens_grammar::{Code, Severity, Source};

use super::Written;
use crate::text::{cited, span_of, words};
use crate::{Loader, files};

pub(super) fn load(source: &mut Source, loader: Loader<'_>) {
    let (text, mut count, mut bytes) = (source.text.clone(), 0, 0);
    let directives = source.directives.written.clone().into_iter().filter(|(keyword, _)| keyword.ends_with("-files"));
    for (keyword, whole) in directives {
        for pattern in words(Written::new(&text[whole.range()], None).arguments) {
            let place = span_of(pattern, &text);
            let listing = files::list(source, loader, pattern, place).unwrap_or_default();
            if listing.is_empty() {
                let message = format!("no file matches {}, which is a path from this file's folder", cited(pattern));
                source.report(Code::BadDirective, Severity::Warning, place, message);
            }
            count += listing.lines().count();
            for file in listing.lines() {
                if let Err(limit) = SAMPLE_FILES.check(count).and(SAMPLE_BYTES.check(bytes)) {
                    return source.report(
                        Code::SampleFailed,
                        Severity::Error,
                        place,
                        format!("these files exceed {limit}"),
                    );
                }
                match files::load(source, loader, file, place) {
                    Some((_, input)) => {
                        bytes += input.len();
                        source.directives.samples.push(Sample { accept: keyword == "accept-files", input });
                    }
                    None => {
                        let message =
                            format!("{} is not run, because it is no text or exceeds {FILE_BYTES}", cited(file));
                        source.report(Code::BadDirective, Severity::Warning, place, message);
                    }
                }
            }
        }
    }
}
