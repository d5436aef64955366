//! The language server: the protocol around `dcfg_lang::ide`.
//!
//! `files` lays the editor's buffers over the disk, `workspace` finds and checks the grammar that
//! a file belongs to, and `requests`, `diagnostics` and `tokens` word the answers.

mod capabilities;
mod diagnostics;
mod files;
mod lines;
mod requests;
mod tokens;
mod workspace;

use std::io;
use std::time::Duration;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Notification as Notice,
};
use serde_json::Value;

use crate::console;
use crate::failure::Failure;
use capabilities::Editor;
use diagnostics::Published;
use workspace::Workspace;

/// How long a change waits for the next, so that a burst of keystrokes is checked once.
const PAUSE: Duration = Duration::from_millis(20);

/// Serves one client on standard input and output.
pub fn serve() -> Result<(), Failure> {
    let (connection, threads) = Connection::stdio();
    let ending = Server::default().run(&connection);
    drop(connection);
    threads.join().map_err(|cause: io::Error| Failure::Read {
        name: "the editor's messages".to_owned(),
        cause,
    })?;
    if ending == Phase::ShutDown {
        return Ok(());
    }
    console::note("error: the editor left without `shutdown`");
    Err(Failure::Rejected)
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Phase {
    #[default]
    Starting,
    Running,
    ShutDown,
}

#[derive(Default)]
struct Server {
    phase: Phase,
    editor: Editor,
    workspace: Workspace,
    published: Published,
    /// Whether a file may have changed since diagnostics were last published.
    is_stale: bool,
}

impl Server {
    fn run(mut self, connection: &Connection) -> Phase {
        // If the client has gone, its end of the input closes too, and that ends the loop.
        let send = |message: Message| drop(connection.sender.send(message));
        loop {
            let next = connection.receiver.recv_timeout(PAUSE).or_else(|_| {
                self.news().into_iter().for_each(send);
                connection.receiver.recv()
            });
            let Ok(message) = next else { break };
            match message {
                Message::Request(request) => {
                    self.news().into_iter().for_each(send);
                    send(self.answer(request).into());
                }
                Message::Notification(notice) if notice.method == "exit" => break,
                Message::Notification(notice) if self.phase == Phase::Running => self.note(notice),
                _ => {}
            }
        }
        self.phase
    }

    fn news(&mut self) -> Vec<Message> {
        match std::mem::take(&mut self.is_stale) {
            true => self.published.update(&mut self.workspace),
            false => Vec::new(),
        }
    }

    fn answer(&mut self, request: Request) -> Response {
        let refuse = |code: ErrorCode, message: &str| {
            Response::new_err(request.id.clone(), code as i32, message.to_owned())
        };
        match (self.phase, request.method.as_str()) {
            (Phase::Starting, "initialize") => {
                (self.phase, self.editor) = (Phase::Running, Editor::of(&request.params));
                Response::new_ok(request.id, self.editor.introduction())
            }
            (Phase::Starting, _) => refuse(ErrorCode::ServerNotInitialized, "initialize first"),
            (Phase::Running, "initialize") => refuse(ErrorCode::InvalidRequest, "already running"),
            (Phase::Running, "shutdown") => {
                self.phase = Phase::ShutDown;
                Response::new_ok(request.id, Value::Null)
            }
            (Phase::Running, _) => requests::answer(&mut self.workspace, self.editor, request),
            (Phase::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "the server is shut down"),
        }
    }

    fn note(&mut self, notice: Notification) {
        let files = &mut self.workspace.files;
        match notice.method.as_str() {
            DidOpenTextDocument::METHOD => {
                if let Some(opened) = parameters::<DidOpenTextDocument>(notice) {
                    let document = opened.text_document;
                    files.open(document.uri, document.version, document.text);
                }
            }
            DidChangeTextDocument::METHOD => {
                if let Some(change) = parameters::<DidChangeTextDocument>(notice) {
                    let document = change.text_document;
                    files.change(&document.uri, document.version, change.content_changes);
                }
            }
            DidCloseTextDocument::METHOD => {
                if let Some(closed) = parameters::<DidCloseTextDocument>(notice) {
                    files.close(&closed.text_document.uri);
                }
            }
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {}
            _ => return,
        }
        self.is_stale = true;
    }
}

/// A notification has no answer, so a malformed one is only logged.
fn parameters<N: Notice>(notice: Notification) -> Option<N::Params> {
    let complain =
        |error| console::note(format_args!("ignored a malformed {}: {error}", N::METHOD));
    serde_json::from_value(notice.params).map_err(complain).ok()
}
