//! Sentences of the grammar, a line each.

use gramlens_analysis::effort::OUTPUT_STEPS;
use gramlens_analysis::parse::{RandomSentences, Sentences};
use gramlens_analysis::{Budget, Facts, Stop};
use gramlens_grammar::limits::Limit;
use gramlens_grammar::{Family, Grammar, Symbol};
use gramlens_ide::{Document, lexing, words};
use rustc_hash::FxHashSet;

use crate::json::JsonDocument;
use crate::{Export, Format, Request, RequestError};

const USUAL_COUNT: usize = 20;
const PRINTED_TOKENS: Limit = Limit { what: "tokens in all sentences together", most: 10_000_000 };
/// A random sentence may have this many tokens more than the shortest, and more once repeats come up.
const USUAL_SPARE: usize = 20;
/// After this many random sentences in a row that are not new, the rest are taken shortest first.
const MOST_REPEATS: usize = 200;

/// Sentences without repeats, up to a number.
struct Collection {
    wanted: usize,
    sentences: Vec<Vec<Symbol>>,
    known: FxHashSet<Vec<Symbol>>,
    tokens: usize,
}

impl Collection {
    fn is_full(&self) -> bool {
        self.sentences.len() >= self.wanted
    }

    /// Says whether it was new.
    fn add(&mut self, sentence: Vec<Symbol>) -> Result<bool, Stop> {
        if self.known.contains(&sentence) {
            return Ok(false);
        }
        self.tokens += sentence.len();
        PRINTED_TOKENS.check(self.tokens)?;
        self.known.insert(sentence.clone());
        self.sentences.push(sentence);
        Ok(true)
    }

    fn add_random(&mut self, facts: &Facts, seed: u64, budget: &Budget) -> Result<(), Stop> {
        let (mut random, mut repeats) = (RandomSentences::new(facts, 0, seed), 0);
        while !self.is_full() && repeats < MOST_REPEATS {
            let sentence = random.any(USUAL_SPARE + repeats, budget)?;
            let is_new = sentence.map(|sentence| self.add(sentence)).transpose()? == Some(true);
            repeats = if is_new { 0 } else { repeats + 1 };
        }
        Ok(())
    }

    fn add_shortest(&mut self, facts: &Facts, budget: &Budget) -> Result<(), Stop> {
        let mut sentences = Sentences::new(facts, 0, budget);
        while !self.is_full() {
            let Some(sentence) = sentences.next() else { break };
            self.add(sentence?)?;
        }
        Ok(())
    }
}

/// `texts` has one for each sentence, or none at all.
fn write(
    grammar: &Grammar,
    sentences: &[Vec<Symbol>],
    texts: &[Option<String>],
    format: Format,
) -> Result<Export, RequestError> {
    let names = |sentence: &Vec<Symbol>| sentence.iter().map(|&token| grammar.name(token)).collect::<Vec<_>>();
    match format {
        Format::Text if !texts.is_empty() => {
            let line = |text: &String| format!("{}\n", words::printable(text.strip_suffix('\n').unwrap_or(text)));
            Ok(Export::new(texts.iter().flatten().map(line).collect(), format))
        }
        Format::Text => {
            let line = |sentence| words::printable(&names(sentence).join(" ")).into_owned() + "\n";
            Ok(Export::new(sentences.iter().map(line).collect(), format))
        }
        Format::Json => {
            let mut json = JsonDocument::new();
            json.field("start", grammar.name(grammar.starts()[0])).list("sentences", sentences.iter().map(names));
            if !texts.is_empty() {
                json.list("texts", texts);
            }
            Ok(json.export())
        }
        _ => Err(RequestError::Usage(format!(
            "sentences cannot be written as `{}`\nhelp: use text or json",
            format.name()
        ))),
    }
}

pub(crate) fn export(document: &Document, request: &Request, budget: &Budget) -> Result<Export, RequestError> {
    let is_named = |it: &(&str, _)| matches!(it.0, "lexer" | "spell");
    let wants_text =
        request.as_text || document.options.lexer.is_some() || document.source.directives.written.iter().any(is_named);
    if request.as_text && document.scanner().is_none() {
        return Err(RequestError::Usage(
            "sentences can be written as text only with a lexer\nhelp: name one with --lexer".to_owned(),
        ));
    }
    let (facts, budget) = (&*document.view(Family::Lr).facts, budget.share(OUTPUT_STEPS));
    let (grammar, wanted) = (&*facts.grammar, request.count.unwrap_or(USUAL_COUNT));
    let mut all = Collection { wanted, sentences: Vec::new(), known: FxHashSet::default(), tokens: 0 };
    let random = request.seed.map_or(Ok(()), |seed| all.add_random(facts, seed, &budget));
    let stop = random.and_then(|()| all.add_shortest(facts, &budget)).err();
    let stop = stop.map(|stop| RequestError::given_up("the search for sentences", stop));
    let (start, found) = (words::quoted(grammar, grammar.starts()[0]), words::count(all.sentences.len(), "sentence"));
    let note = match stop {
        Some(error) if all.sentences.is_empty() => return Err(error),
        Some(RequestError::Refused(ref reason) | RequestError::Usage(ref reason)) => {
            Some(format!("{reason}, after {found}"))
        }
        None if all.is_full() => None,
        None if all.sentences.is_empty() => return Err(RequestError::Refused(format!("{start} derives no sentence"))),
        None => Some(format!("{start} has only {found}.")),
    };
    let format = request.format.unwrap_or(Format::Text);
    let has_texts = document.scanner().is_some() && (wants_text || format == Format::Json);
    let text =
        |sentence: &Vec<Symbol>| budget.spend(0).map(|()| document.text_of(Family::Lr, sentence.iter().copied()));
    let texts = all.sentences.iter().filter(|_| has_texts).map(text).collect::<Result<Vec<_>, _>>();
    let texts = texts.map_err(|stop| RequestError::given_up("the search for sentences", stop))?;
    let mut export = write(grammar, &all.sentences, &texts, format)?;
    if let Some(lost @ 1..) = (format == Format::Text).then(|| texts.iter().filter(|text| text.is_none()).count()) {
        export.notes.push(format!(
            "No text was found that the lexer reads as {lost} of the sentences; the JSON has their tokens."
        ));
    } else if let Some(lexer) = lexing::lexer_name(document).filter(|_| !has_texts) {
        export.notes.push(format!("These are names of tokens; --text writes them as text for {lexer}."));
    }
    export.notes.extend(note);
    if grammar.starts().len() > 1 {
        export.notes.push(format!("These are sentences of {start}, the first start symbol; --start chooses another."));
    }
    Ok(Export { succeeded: stop.is_none(), ..export })
}
