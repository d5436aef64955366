//! What the protocol asks of any server.

use serde_json::{Value, json};

use super::NONE;
use super::client::Client;

#[test]
fn only_initialize_comes_first_and_cancelling_does_no_harm() {
    let mut client = Client::uninitialized(&[]);
    assert_eq!(client.request("shutdown", Value::Null)["error"]["code"], -32002);
    client.initialize(json!({}));
    assert_eq!(client.request("initialize", json!({}))["error"]["code"], -32600);
    client.notify("$/cancelRequest", json!({"id": 1}));
    assert_eq!(client.request("$/unknown", json!({}))["error"]["code"], -32601);
}

#[test]
fn an_editor_gets_only_the_forms_that_it_asks_for() {
    let rich = Client::start(&[]).capabilities.clone();
    assert!(rich["renameProvider"].is_object() && rich["codeActionProvider"].is_object());
    let mut client = Client::uninitialized(&[]);
    client.initialize(json!({}));
    assert_eq!(client.capabilities["renameProvider"], true);
    assert_eq!(client.capabilities["codeActionProvider"], false);
    let mut ask = |method| client.ask(method, "g.dcfg", "‸S -> \"a\";", json!({}))["result"].take();
    let plain = json!({"kind": "plaintext", "value": "category S\n\nS -> \"a\";"});
    assert_eq!(ask("hover")["contents"], plain);
    assert_eq!(ask("documentSymbol")[0]["location"]["range"]["end"]["character"], 9);
}

#[test]
fn quick_fixes_are_not_given_for_other_kinds_of_action() {
    let mut client = Client::start(&[]);
    for (kind, count) in [("quickfix", 1), ("source.organizeImports", 0)] {
        let only = json!({"context": {"diagnostics": [], "only": [kind]}});
        let actions = client.ask("codeAction", "g.dcfg", "S -> \"a\"", only);
        assert_eq!(actions["result"].as_array().unwrap().len(), count);
    }
}

#[test]
fn changes_apply_in_order_whatever_ends_the_lines() {
    for end in ["\n", "\r\n", "\r"] {
        let mut client = Client::start(&[]);
        client.open("g.dcfg", &format!("S -> A;{end}A -> \"😀\";"));
        let insert = |line, character, text: &str| {
            let place = json!({"line": line, "character": character});
            json!({"range": {"start": place, "end": place}, "text": text})
        };
        let changes = [insert(0, 99, &format!("{end}# a comment")), insert(2, 9, " Gone")];
        let document = json!({"uri": client.uri("g.dcfg"), "version": 2});
        let change = json!({"textDocument": document, "contentChanges": changes});
        client.notify("textDocument/didChange", change);
        let mut news = std::iter::repeat_with(|| client.unasked()["params"].take());
        let report = news.find(|report| report["version"] == 2).unwrap();
        assert_eq!(report["diagnostics"][0]["range"]["start"], json!({"line": 2, "character": 10}));
    }
}

#[test]
fn a_byte_order_mark_in_a_buffer_has_a_column() {
    let mut client = Client::start(&[]);
    client.open("g.dcfg", "\u{FEFF}S -> Gone;");
    assert_eq!(client.diagnostics("g.dcfg"), ["E012 Gone"]);
}

#[test]
fn an_importing_grammar_is_found_in_any_encoding() {
    let mut client = Client::start(&[]);
    let units = "\u{FEFF}import \"w.dcfg\"; S -> N; P -> \"p\";".encode_utf16();
    client.sandbox.write("g.dcfg", units.flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    client.open("w.dcfg", "N -> P;");
    assert_eq!(client.diagnostics("w.dcfg"), NONE);
}
