//! The protocol's names for kinds of tokens, and semantic tokens.

use dcfg_lang::ide::Kind;
use lsp_types::{CompletionItemKind, Position, SymbolKind};
use serde_json::{Value, json};

use super::workspace::Checked;

/// Standard types only, so that every theme colours them.
const TYPES: [(&str, &[Kind]); 13] = [
    ("type", &[Kind::Category]),
    ("enumMember", &[Kind::Concept, Kind::Value]),
    ("enum", &[Kind::Set]),
    ("function", &[Kind::Extern]),
    ("macro", &[Kind::Template]),
    ("event", &[Kind::Message]),
    ("struct", &[Kind::Tree]),
    ("variable", &[Kind::Variable]),
    ("property", &[Kind::Feature, Kind::Attribute]),
    ("keyword", &[Kind::Keyword]),
    ("string", &[Kind::Word, Kind::Import]),
    ("regexp", &[Kind::Regex]),
    ("number", &[Kind::Number]),
];

pub fn legend() -> Value {
    let types: Vec<_> = TYPES.iter().map(|(name, _)| *name).chain(["comment"]).collect();
    json!({"tokenTypes": types, "tokenModifiers": ["definition"]})
}

/// Five numbers a token, whose place is relative to the start of the one before.
pub fn encode(checked: &Checked, file: usize) -> Vec<u32> {
    let (mut data, mut last) = (Vec::new(), Position::default());
    for mark in checked.analysis.marks(file) {
        let kind = match mark.kind {
            Kind::Comment => Some(TYPES.len()),
            kind => TYPES.iter().position(|(_, kinds)| kinds.contains(&kind)),
        };
        let lsp_types::Range { start, end } = checked.range(file, &mark.range);
        let Some(kind) = kind.filter(|_| start.line == end.line && start >= last) else { continue };
        let margin = if start.line == last.line { last.character } else { 0 };
        data.extend([start.line - last.line, start.character - margin]);
        data.extend([end.character - start.character, kind as u32, mark.is_definition().into()]);
        last = start;
    }
    data
}

pub fn completion_kind(kind: Kind) -> CompletionItemKind {
    match kind {
        Kind::Category => CompletionItemKind::CLASS,
        Kind::Set => CompletionItemKind::ENUM,
        Kind::Extern | Kind::Template => CompletionItemKind::FUNCTION,
        Kind::Message => CompletionItemKind::EVENT,
        Kind::Tree => CompletionItemKind::STRUCT,
        Kind::Variable => CompletionItemKind::VARIABLE,
        Kind::Feature | Kind::Attribute => CompletionItemKind::PROPERTY,
        Kind::Keyword => CompletionItemKind::KEYWORD,
        _ => CompletionItemKind::ENUM_MEMBER,
    }
}

pub fn symbol_kind(kind: Kind) -> SymbolKind {
    match kind {
        Kind::Category => SymbolKind::CLASS,
        Kind::Set => SymbolKind::ENUM,
        Kind::Extern | Kind::Template => SymbolKind::FUNCTION,
        Kind::Tree => SymbolKind::STRUCT,
        _ => SymbolKind::ENUM_MEMBER,
    }
}
