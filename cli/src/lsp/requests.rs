//! The answers to an editor's requests.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use dcfg_lang::ide::{Place, Symbol};
use lsp_server::{ErrorCode, Request, Response};
use lsp_types::{
    CompletionItem, CompletionTextEdit, Location, Position, Range, ReferenceContext,
    TextDocumentIdentifier, TextEdit,
};
use serde_json::{Value, json};

use super::capabilities::Editor;
use super::files::FileId;
use super::workspace::{Checked, Workspace};
use super::{diagnostics, tokens};

type Answer = Result<Value, (ErrorCode, String)>;

/// What any of the requests may carry. Each is about one document.
#[derive(serde::Deserialize)]
#[serde(rename_all = "camelCase")]
struct Parameters {
    text_document: TextDocumentIdentifier,
    position: Option<Position>,
    range: Option<Range>,
    new_name: Option<String>,
    #[serde(default)]
    context: Value,
}

struct Query<'a> {
    workspace: &'a mut Workspace,
    editor: Editor,
    checked: Rc<Checked>,
    file: usize,
    parameters: Parameters,
}

pub fn answer(workspace: &mut Workspace, editor: Editor, request: Request) -> Response {
    match dispatch(workspace, editor, &request.method, request.params) {
        Ok(result) => Response::new_ok(request.id, result),
        Err((code, message)) => Response::new_err(request.id, code as i32, message),
    }
}

fn dispatch<'a>(
    workspace: &'a mut Workspace,
    editor: Editor,
    method: &str,
    parameters: Value,
) -> Answer {
    let handler: fn(&mut Query<'a>) -> Answer = match method.strip_prefix("textDocument/") {
        Some("codeAction") => Query::code_actions,
        Some("completion") => Query::completion,
        Some("definition") => Query::definition,
        Some("documentSymbol") => Query::outline,
        Some("formatting") => Query::formatting,
        Some("hover") => Query::hover,
        Some("prepareRename") => Query::prepare_rename,
        Some("references") => Query::references,
        Some("rename") => Query::rename,
        Some("semanticTokens/full") => Query::semantic_tokens,
        _ => return Err((ErrorCode::MethodNotFound, format!("{method} is not supported"))),
    };
    let parameters: Parameters = serde_json::from_value(parameters)
        .map_err(|error| (ErrorCode::InvalidParams, error.to_string()))?;
    match workspace.grammar_of(&FileId::of_uri(&parameters.text_document.uri)) {
        Some((checked, file)) => {
            handler(&mut Query { workspace, editor, checked, file, parameters })
        }
        None => Ok(Value::Null),
    }
}

fn missing(field: &str) -> (ErrorCode, String) {
    (ErrorCode::InvalidParams, format!("missing field `{field}`"))
}

fn refused(reason: impl Into<String>) -> (ErrorCode, String) {
    (ErrorCode::RequestFailed, reason.into())
}

impl Query<'_> {
    fn offset(&self) -> Result<usize, (ErrorCode, String)> {
        let position = self.parameters.position.ok_or_else(|| missing("position"))?;
        Ok(self.checked.offset(self.file, position))
    }

    fn symbol(&self) -> Result<Option<(Symbol, Range)>, (ErrorCode, String)> {
        let found = self.checked.analysis.symbol_at(self.file, self.offset()?);
        Ok(found.map(|(symbol, place)| (symbol, self.checked.range(self.file, &place.range))))
    }

    fn code_actions(&mut self) -> Answer {
        let range = self.parameters.range.ok_or_else(|| missing("range"))?;
        let kinds = self.parameters.context["only"].as_array();
        if kinds.is_some_and(|kinds| !kinds.iter().any(|kind| kind == "quickfix" || kind == "")) {
            return Ok(json!([]));
        }
        Ok(json!(diagnostics::actions(&self.checked, self.file, range, &self.workspace.files)))
    }

    fn completion(&mut self) -> Answer {
        let completions = self.checked.analysis.completions(self.file, self.offset()?);
        let range = self.checked.range(self.file, &completions.range);
        let item = |(label, kind): (String, _)| CompletionItem {
            kind: Some(tokens::completion_kind(kind)),
            filter_text: Some(label.trim_matches('`').to_owned()),
            text_edit: Some(CompletionTextEdit::Edit(TextEdit::new(range, label.clone()))),
            label,
            ..CompletionItem::default()
        };
        let items: Vec<_> = completions.items.into_iter().map(item).collect();
        Ok(json!({"isIncomplete": completions.is_partial, "items": items}))
    }

    fn definition(&mut self) -> Answer {
        let (analysis, files) = (&self.checked.analysis, &self.workspace.files);
        if let Some(path) = analysis.import_at(self.file, self.offset()?) {
            let file = Some(FileId::of(&path)).filter(|file| self.checked.files.contains(file));
            return Ok(json!(file.map(|file| [Location::new(files.uri(&file), Range::default())])));
        }
        let Some((symbol, _)) = self.symbol()? else { return Ok(Value::Null) };
        let places = analysis.definitions(&symbol);
        Ok(places.iter().map(|place| json!(self.checked.location(place, files))).collect())
    }

    fn outline(&mut self) -> Answer {
        let entries = self.checked.analysis.outline(self.file).into_iter();
        let entries = entries.filter(|mark| !mark.name.trim().is_empty()).map(|mark| {
            let mut entry = json!({"name": mark.name, "kind": tokens::symbol_kind(mark.kind)});
            let range = self.checked.range(self.file, &mark.statement);
            if self.editor.nested_symbols {
                entry["range"] = json!(range);
                entry["selectionRange"] = json!(self.checked.range(self.file, &mark.range));
            } else {
                entry["location"] =
                    json!({"uri": self.parameters.text_document.uri, "range": range});
            }
            entry
        });
        Ok(entries.collect())
    }

    /// One edit from the first line that changes to the last, so that the cursor mostly stays.
    fn formatting(&mut self) -> Answer {
        let old = self.checked.analysis.text(self.file);
        let Some(new) = self.checked.analysis.formatted(self.file) else { return Ok(Value::Null) };
        if new == old {
            return Ok(json!([]));
        }
        let start = common_length(old.split_inclusive('\n'), new.split_inclusive('\n'));
        let [old_rest, new_rest] =
            [old, &new].map(|text| text[start..].split_inclusive('\n').rev());
        let kept = common_length(old_rest, new_rest);
        let range = self.checked.range(self.file, &(start..old.len() - kept));
        Ok(json!([TextEdit::new(range, new[start..new.len() - kept].to_owned())]))
    }

    fn hover(&mut self) -> Answer {
        let Some((symbol, range)) = self.symbol()? else { return Ok(Value::Null) };
        let hover = self.checked.analysis.hover(&symbol);
        let (kind, value) = match self.editor.markdown {
            true => ("markdown", fenced("text", &hover.summary) + &fenced("dcfg", &hover.source)),
            false => ("plaintext", format!("{}\n\n{}", hover.summary, hover.source)),
        };
        Ok(json!({"contents": {"kind": kind, "value": value}, "range": range}))
    }

    fn prepare_rename(&mut self) -> Answer {
        let Some((symbol, range)) = self.symbol()? else { return Ok(Value::Null) };
        symbol.why_fixed().map_or(Ok(json!(range)), |reason| Err(refused(reason)))
    }

    fn references(&mut self) -> Answer {
        let Some((symbol, _)) = self.symbol()? else { return Ok(Value::Null) };
        let context = serde_json::from_value::<ReferenceContext>(self.parameters.context.take());
        let with_definitions = context.is_ok_and(|context| context.include_declaration);
        let mut locations = BTreeMap::new();
        for checked in self.grammars_sharing(&symbol) {
            for place in checked.analysis.references(&symbol, with_definitions) {
                let location = checked.location(&place, &self.workspace.files);
                locations.insert(key(&checked, &place), location);
            }
        }
        Ok(locations.into_values().map(|location| json!(location)).collect())
    }

    fn rename(&mut self) -> Answer {
        let name = self.parameters.new_name.take().ok_or_else(|| missing("newName"))?;
        let (symbol, _) = self.symbol()?.ok_or_else(|| refused("there is no name here"))?;
        let (mut changes, mut seen) = (BTreeMap::<_, Vec<_>>::new(), BTreeSet::new());
        for checked in self.grammars_sharing(&symbol) {
            for (place, text) in checked.analysis.rename(&symbol, &name).map_err(refused)? {
                if seen.insert(key(&checked, &place)) {
                    let Location { uri, range } = checked.location(&place, &self.workspace.files);
                    let edits = changes.entry(uri.as_str().to_owned()).or_default();
                    edits.push(TextEdit::new(range, text));
                }
            }
        }
        Ok(json!({"changes": changes}))
    }

    fn semantic_tokens(&mut self) -> Answer {
        Ok(json!({"data": tokens::encode(&self.checked, self.file)}))
    }

    /// This grammar, and all that are tied to it by a shared file that has `symbol`.
    fn grammars_sharing(&mut self, symbol: &Symbol) -> Vec<Rc<Checked>> {
        let (mut grammars, mut done) = (vec![Rc::clone(&self.checked)], 0);
        while let Some(checked) = grammars.get(done).filter(|_| !symbol.is_local()).cloned() {
            let places = checked.analysis.references(symbol, true);
            for file in places.iter().map(|place| place.file).collect::<BTreeSet<_>>() {
                for other in self.workspace.grammars_of(&checked.files[file]) {
                    if grammars.iter().all(|known| known.files[0] != other.files[0]) {
                        grammars.push(other);
                    }
                }
            }
            done += 1;
        }
        grammars
    }
}

/// What is the same for one place in all the grammars that have it.
fn key(checked: &Checked, place: &Place) -> (FileId, usize) {
    (checked.files[place.file].clone(), place.range.start)
}

fn common_length<'a>(a: impl Iterator<Item = &'a str>, b: impl Iterator<Item = &'a str>) -> usize {
    a.zip(b).take_while(|(a, b)| a == b).map(|(line, _)| line.len()).sum()
}

/// A block of Markdown that nothing in `text` can end.
fn fenced(language: &str, text: &str) -> String {
    if text.is_empty() {
        return String::new();
    }
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}{language}\n{text}\n{fence}\n")
}
