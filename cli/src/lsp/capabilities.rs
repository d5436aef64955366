//! What the editor says it can take, and what the server offers in return.

use serde_json::{Value, json};

use super::tokens;

/// The forms of answer that the protocol allows only if the editor asks for them.
#[derive(Clone, Copy, Default)]
pub struct Editor {
    pub markdown: bool,
    pub nested_symbols: bool,
    code_actions: bool,
    prepares_renaming: bool,
}

impl Editor {
    /// From the parameters of `initialize`.
    pub fn of(parameters: &Value) -> Self {
        let own = &parameters["capabilities"]["textDocument"];
        let formats = own["hover"]["contentFormat"].as_array();
        Self {
            markdown: formats.is_some_and(|formats| formats.iter().any(|f| f == "markdown")),
            nested_symbols: own["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            code_actions: own["codeAction"]["codeActionLiteralSupport"].is_object(),
            prepares_renaming: own["rename"]["prepareSupport"] == true,
        }
    }

    /// The answer to `initialize`.
    pub fn introduction(self) -> Value {
        let fixes = json!({"codeActionKinds": ["quickfix"]});
        let renaming = json!({"prepareProvider": true});
        json!({
            "serverInfo": {"name": "dcfg", "version": env!("CARGO_PKG_VERSION")},
            "capabilities": {
                "positionEncoding": "utf-16",
                "textDocumentSync": {
                    "openClose": true,
                    "change": lsp_types::TextDocumentSyncKind::INCREMENTAL,
                    "save": {"includeText": false},
                },
                "codeActionProvider": if self.code_actions { fixes } else { json!(false) },
                "completionProvider": {"triggerCharacters": ["?", "(", "[", "{", "@"]},
                "definitionProvider": true,
                "documentFormattingProvider": true,
                "documentSymbolProvider": true,
                "hoverProvider": true,
                "referencesProvider": true,
                "renameProvider": if self.prepares_renaming { renaming } else { json!(true) },
                "semanticTokensProvider": {"legend": tokens::legend(), "full": true},
            },
        })
    }
}
