//! Semantic tokens. The types are all standard ones, so that every theme has colours for them.

use gramlens_workspace::{Colour, Coloured, Span, Traits};
use tower_lsp::lsp_types::{
    Position, Range, SemanticToken, SemanticTokenModifier, SemanticTokenType, SemanticTokens, SemanticTokensLegend,
};

use super::client_capabilities::Capabilities;
use super::snapshot::Snapshot;

const TYPES: [(Colour, SemanticTokenType); 8] = [
    (Colour::Nonterminal, SemanticTokenType::FUNCTION),
    (Colour::Terminal, SemanticTokenType::ENUM_MEMBER),
    (Colour::Literal, SemanticTokenType::STRING),
    (Colour::Class, SemanticTokenType::REGEXP),
    (Colour::Parameter, SemanticTokenType::PARAMETER),
    (Colour::Keyword, SemanticTokenType::KEYWORD),
    (Colour::Arrow, SemanticTokenType::OPERATOR),
    (Colour::Comment, SemanticTokenType::COMMENT),
];

fn modifiers(traits: Traits) -> [(&'static str, bool); 4] {
    [
        ("definition", traits.is_definition),
        ("defaultLibrary", traits.is_from_library),
        ("nullable", traits.is_nullable),
        ("unused", traits.is_unused),
    ]
}

pub fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.map(|(_, name)| name).to_vec(),
        token_modifiers: modifiers(Traits::default()).map(|(name, _)| SemanticTokenModifier::new(name)).to_vec(),
    }
}

/// Those that overlap `range`, or all.
pub fn tokens(snapshot: &Snapshot, range: Option<Range>, client: &Capabilities) -> SemanticTokens {
    let analysis = snapshot.analysis();
    let wanted = range.map_or(Span::new(0, analysis.file().text.len()), |range| snapshot.text.span(range));
    let mut previous = Position::default();
    let encode = |Coloured { span, colour, traits }| {
        let start = snapshot.text.position(span.start);
        let before = std::mem::replace(&mut previous, start);
        SemanticToken {
            delta_line: start.line - before.line,
            delta_start: start.character - if start.line == before.line { before.character } else { 0 },
            length: analysis.slice(span).encode_utf16().count() as u32,
            token_type: TYPES.iter().position(|known| known.0 == colour).unwrap_or_default() as u32,
            token_modifiers_bitset: modifiers(traits)
                .iter()
                .rfold(0, |bits, modifier| bits << 1 | u32::from(modifier.1)),
        }
    };
    let known: Vec<Colour> = TYPES.iter().filter(|it| client.knows_token_type(it.1.as_str())).map(|it| it.0).collect();
    let is_sent = |piece: &Coloured| {
        piece.span.start < wanted.end && wanted.start < piece.span.end && known.contains(&piece.colour)
    };
    let colours = if analysis.is_in_host_language() { Vec::new() } else { analysis.colours() };
    SemanticTokens { result_id: None, data: colours.into_iter().filter(is_sent).map(encode).collect() }
}
