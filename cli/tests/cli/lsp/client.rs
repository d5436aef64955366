//! A small editor that talks to `dcfg lsp` over its standard streams.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::{fs, thread};

use percent_encoding::{NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde_json::{Value, json};

use crate::sandbox::{PATIENCE, Sandbox};

pub struct Client {
    pub sandbox: Sandbox,
    server: Child,
    messages: Receiver<Value>,
    pub capabilities: Value,
    buffers: BTreeMap<String, String>,
    diagnostics: BTreeMap<String, Value>,
}

fn read_message(input: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        input.read_line(&mut header).ok().filter(|&length| length > 0)?;
    }
    let mut body = vec![0; header.trim().strip_prefix("Content-Length: ")?.parse().ok()?];
    Read::read_exact(input, &mut body).ok()?;
    serde_json::from_slice(&body).ok()
}

pub fn position(before: &str) -> Value {
    let line = before.rsplit('\n').next().unwrap();
    json!({"line": before.matches('\n').count(), "character": line.encode_utf16().count()})
}

fn offset(text: &str, wanted: &Value) -> usize {
    (0..=text.len()).find(|&at| text.get(..at).is_some_and(|t| position(t) == *wanted)).unwrap()
}

impl Client {
    pub fn start(files: &[(&str, &str)]) -> Self {
        let mut client = Self::uninitialized(files);
        client.initialize(json!({"textDocument": {
            "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}},
            "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
            "hover": {"contentFormat": ["markdown"]},
            "rename": {"prepareSupport": true},
        }}));
        client
    }

    pub fn uninitialized(files: &[(&str, &str)]) -> Self {
        let sandbox = Sandbox::new("");
        fs::create_dir(sandbox.path("sub")).unwrap();
        files.iter().for_each(|(name, text)| sandbox.write(name, text));
        let mut command = sandbox.command("lsp");
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut output)).try_for_each(|m| sender.send(m))
        });
        let (capabilities, buffers, diagnostics) = Default::default();
        Self { sandbox, server, messages, capabilities, buffers, diagnostics }
    }

    pub fn initialize(&mut self, capabilities: Value) {
        let answer = self.request("initialize", json!({"capabilities": capabilities}));
        self.capabilities = answer["result"]["capabilities"].clone();
        self.notify("initialized", json!({}));
    }

    /// The next message, without asking for one.
    pub fn unasked(&self) -> Value {
        self.messages.recv_timeout(PATIENCE).expect("the server speaks")
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({"jsonrpc": "2.0", "method": method, "params": params}));
    }

    /// The whole response.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.send(json!({"jsonrpc": "2.0", "id": 1, "method": method, "params": params}));
        loop {
            let message = self.messages.recv_timeout(PATIENCE).expect("the server answers");
            if message["id"] == 1 {
                return message;
            }
            let name = self.name(message["params"]["uri"].as_str().unwrap());
            self.diagnostics.insert(name, message["params"]["diagnostics"].clone());
        }
    }

    fn send(&mut self, message: Value) {
        let body = message.to_string();
        let input = self.server.stdin.as_mut().unwrap();
        write!(input, "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    pub fn exit(&mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }

    fn folder(&self) -> String {
        format!("file://{}/", self.sandbox.path("").canonicalize().unwrap().display())
    }

    pub fn uri(&self, name: &str) -> String {
        self.folder() + &utf8_percent_encode(name, NON_ALPHANUMERIC).to_string().replace("%2F", "/")
    }

    fn name(&self, uri: &str) -> String {
        percent_decode_str(uri).decode_utf8().unwrap().replace(&self.folder(), "")
    }

    fn text(&self, name: &str) -> String {
        self.buffers.get(name).cloned().unwrap_or_else(|| self.sandbox.read(name))
    }

    pub fn open(&mut self, name: &str, text: &str) {
        self.buffers.insert(name.to_owned(), text.to_owned());
        let item = json!({"uri": self.uri(name), "languageId": "dcfg", "version": 1, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": item}));
    }

    pub fn close(&mut self, name: &str) {
        self.buffers.remove(name);
        self.notify("textDocument/didClose", json!({"textDocument": {"uri": self.uri(name)}}));
    }

    /// Replaces the first `old` in an open file.
    pub fn edit(&mut self, name: &str, old: &str, new: &str) {
        let text = self.text(name);
        let at = text.find(old).unwrap();
        let range =
            json!({"start": position(&text[..at]), "end": position(&text[..at + old.len()])});
        self.buffers.insert(name.to_owned(), text.replacen(old, new, 1));
        let document = json!({"uri": self.uri(name), "version": 2});
        let changes = json!([{"range": range, "text": new}]);
        let params = json!({"textDocument": document, "contentChanges": changes});
        self.notify("textDocument/didChange", params);
    }

    /// Opens `marked` and asks about the place of its `‸`.
    pub fn ask(&mut self, method: &str, name: &str, marked: &str, mut params: Value) -> Value {
        self.open(name, &marked.replace('‸', ""));
        let place = position(marked.split('‸').next().unwrap());
        params["textDocument"] = json!({"uri": self.uri(name)});
        params["range"] = json!({"start": place, "end": place});
        params["position"] = place;
        self.request(&format!("textDocument/{method}"), params)
    }

    /// Each as its code and the text that it underlines.
    pub fn diagnostics(&mut self, name: &str) -> Vec<String> {
        // All news comes before any answer.
        self.request("$/nothing", Value::Null);
        let show = |found: &Value| {
            let text = self.text(name);
            let [start, end] = ["start", "end"].map(|side| offset(&text, &found["range"][side]));
            format!("{} {}", found["code"].as_str().unwrap(), &text[start..end])
        };
        self.diagnostics[name].as_array().unwrap().iter().map(show).collect()
    }

    /// Each as its file and its line, with `«»` around the place.
    pub fn locations(&self, response: &Value) -> Vec<String> {
        let show = |location: &Value| {
            let (name, range) = (self.name(location["uri"].as_str().unwrap()), &location["range"]);
            let mut text = self.text(&name);
            text.insert(offset(&text, &range["end"]), '»');
            text.insert(offset(&text, &range["start"]), '«');
            format!("{name}: {}", text.lines().find(|line| line.contains('«')).unwrap())
        };
        response["result"].as_array().expect("a list").iter().map(show).collect()
    }

    pub fn edited(&self, name: &str, edits: &Value) -> String {
        let mut text = self.text(name);
        for edit in edits.as_array().unwrap().iter().rev() {
            let [start, end] = ["start", "end"].map(|side| offset(&text, &edit["range"][side]));
            text.replace_range(start..end, edit["newText"].as_str().unwrap());
        }
        text
    }

    /// The new text of each file that a workspace edit changes, in the order of their names.
    pub fn changed(&self, edit: &Value) -> Vec<String> {
        let changes = edit["changes"].as_object().expect("an edit").iter();
        let texts =
            changes.map(|(uri, edits)| (self.name(uri), self.edited(&self.name(uri), edits)));
        texts.collect::<BTreeMap<_, _>>().into_values().collect()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}
