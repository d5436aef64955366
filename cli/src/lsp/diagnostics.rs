//! Publishing diagnostics, and the quick fixes for them.

use std::collections::BTreeMap;
use std::rc::Rc;

use dcfg_lang::Label;
use lsp_server::{Message, Notification};
use lsp_types::notification::{Notification as _, PublishDiagnostics};
use lsp_types::{
    CodeAction, CodeActionKind, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity,
    NumberOrString, PublishDiagnosticsParams, Range, TextEdit, Uri, WorkspaceEdit,
};

use super::files::{FileId, Files};
use super::workspace::{Checked, Workspace};
use crate::grammar::is_error;

/// More in one file would only slow the editor down.
const MOST_DIAGNOSTICS: usize = 1000;

/// What the editor shows at present.
#[derive(Default)]
pub struct Published(BTreeMap<FileId, PublishDiagnosticsParams>);

impl Published {
    /// Rechecks the open files, and gives the messages that bring the editor up to date.
    pub fn update(&mut self, workspace: &mut Workspace) -> Vec<Message> {
        workspace.forget_closed();
        let mut owners = BTreeMap::new();
        for open in workspace.files.open_files() {
            let Some((checked, own)) = workspace.grammar_of(&open) else { continue };
            for (number, file) in checked.files.iter().enumerate() {
                if number == own || !owners.contains_key(file) {
                    owners.insert(file.clone(), (checked.clone(), number));
                }
            }
        }
        let files = &workspace.files;
        let report = |(file, (checked, number)): (FileId, (Rc<Checked>, usize))| {
            let mut found: Vec<_> = in_file(&checked, number).collect();
            found.sort_by_key(|diagnostic| !is_error(diagnostic));
            found.truncate(MOST_DIAGNOSTICS);
            let found = found.into_iter().map(|found| convert(found, &checked, files)).collect();
            let report =
                PublishDiagnosticsParams::new(files.uri(&file), found, files.version(&file));
            (file, report)
        };
        let old = std::mem::replace(&mut self.0, owners.into_iter().map(report).collect());
        let gone =
            old.iter().filter(|(file, old)| self.0.get(file).is_none_or(|new| new.uri != old.uri));
        let cleared =
            gone.map(|(_, old)| PublishDiagnosticsParams::new(old.uri.clone(), Vec::new(), None));
        let changed = self.0.iter().filter(|(file, new)| old.get(file) != Some(new));
        let notify =
            |report| Notification::new(PublishDiagnostics::METHOD.to_owned(), report).into();
        cleared.chain(changed.map(|(_, new)| new.clone())).map(notify).collect()
    }
}

/// The fixes for the diagnostics on the lines of `range`.
pub fn actions(checked: &Checked, file: usize, range: Range, files: &Files) -> Vec<CodeAction> {
    let mut actions = Vec::new();
    for found in in_file(checked, file) {
        let place = checked.range(file, &checked.analysis.place(&found.labels()[0]).range);
        if place.end.line < range.start.line || range.end.line < place.start.line {
            continue;
        }
        for fix in checked.analysis.fixes(found) {
            let location = checked.location(&fix.edit.0, files);
            actions.push(CodeAction {
                title: fix.title,
                kind: Some(CodeActionKind::QUICKFIX),
                diagnostics: Some(vec![convert(found, checked, files)]),
                edit: Some(single_edit(location.uri, TextEdit::new(location.range, fix.edit.1))),
                ..CodeAction::default()
            });
        }
    }
    actions
}

#[allow(clippy::mutable_key_type, reason = "the protocol's own type keys edits by URI")]
fn single_edit(uri: Uri, edit: TextEdit) -> WorkspaceEdit {
    WorkspaceEdit::new([(uri, vec![edit])].into())
}

fn in_file(checked: &Checked, file: usize) -> impl Iterator<Item = &dcfg_lang::Diagnostic> {
    let path = checked.analysis.paths().nth(file);
    let all = checked.analysis.diagnostics().iter();
    all.filter(move |found| Some(found.labels()[0].file()) == path)
}

fn convert(found: &dcfg_lang::Diagnostic, checked: &Checked, files: &Files) -> Diagnostic {
    let locate = |label: &Label| checked.location(&checked.analysis.place(label), files);
    let related = |label: &Label| DiagnosticRelatedInformation {
        location: locate(label),
        message: label.message().to_owned(),
    };
    let (primary, others) = (&found.labels()[0], &found.labels()[1..]);
    let help = format!("help: {}", found.help());
    let lines = [found.message(), primary.message(), &help];
    Diagnostic {
        range: locate(primary).range,
        severity: Some(match is_error(found) {
            true => DiagnosticSeverity::ERROR,
            false => DiagnosticSeverity::WARNING,
        }),
        code: Some(NumberOrString::String(found.code().to_owned())),
        source: Some("dcfg".to_owned()),
        message: lines.into_iter().filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n"),
        related_information: (!others.is_empty()).then(|| others.iter().map(related).collect()),
        ..Diagnostic::default()
    }
}
