//! `dcfg complete`.

use std::ffi::OsString;
use std::path::PathBuf;

use dcfg_runtime::{Completion, Suggestion, SuggestionKind};
use serde_json::{Value, json};

use crate::failure::Failure;
use crate::options::ParserOptions;
use crate::sentences::{self, Content};
use crate::{console, grammar};

#[derive(clap::Args)]
pub struct Complete {
    /// A .dcfg, .cfg, .pcfg, .fcfg or .dcfgc file
    grammar: PathBuf,
    /// Complete this prefix instead of the lines of standard input; may be repeated
    #[arg(short, long, value_name = "PREFIX", allow_hyphen_values = true)]
    sentence: Vec<OsString>,
    /// The encoding of standard input, such as shift_jis or euc-jp [default: detected]
    #[arg(long, value_name = "NAME", conflicts_with = "sentence")]
    encoding: Option<dcfg_lang::Encoding>,
    /// How to write each prefix's line
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    #[command(flatten)]
    options: ParserOptions,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// Terminals between tabs; `~` marks one that finishes the last word, and `$` a sentence
    Text,
    /// One object
    Json,
}

impl Complete {
    pub fn run(self) -> Result<(), Failure> {
        if self.options.tagged().is_some() {
            return Err(Failure::Usage("a prefix is `--input words` or `--input text`".to_owned()));
        }
        let grammar = grammar::load(&self.grammar)?;
        let mut parser = self.options.parser(&grammar, &self.options.externs(&grammar)?);
        let prefixes = match self.sentence.is_empty() {
            true => sentences::from_files(Vec::new(), None, self.encoding),
            false => sentences::from_arguments(self.sentence, None),
        };
        let mut outcome = Ok(());
        for prefix in prefixes {
            let prefix = prefix?;
            let text = prefix.text();
            let completed = match &prefix.content {
                Content::Unreadable { cause, .. } => Err(cause.clone()),
                _ => parser
                    .complete(&text)
                    .map_err(|error| crate::limits::describe(&error))
                    .and_then(alive),
            };
            let error = completed.as_ref().err().cloned();
            let completion = completed.unwrap_or_default();
            let line = match self.format {
                Format::Text => line(&completion),
                Format::Json => object(&text, &completion, error.as_deref()).to_string(),
            };
            console::print(&format!("{line}\n"))?;
            if let Some(error) = error {
                console::note(format_args!("{}: {}", prefix.origin, console::visible(&error)));
                outcome = Err(Failure::Rejected);
            }
        }
        outcome
    }
}

fn alive(completion: Completion) -> Result<Completion, String> {
    let is_dead = completion == Completion::default();
    if is_dead { Err("no sentence begins like this".to_owned()) } else { Ok(completion) }
}

fn line(completion: &Completion) -> String {
    let finishing = completion.finishing().iter().map(|one| format!("~{}", spelling(one)));
    let entries = finishing.chain(completion.next().iter().map(spelling));
    entries.chain(completion.is_sentence().then(|| "$".to_owned())).collect::<Vec<_>>().join("\t")
}

fn spelling(suggestion: &Suggestion) -> String {
    let text = suggestion.text();
    let spelled = match suggestion.kind() {
        SuggestionKind::Word => format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"")),
        SuggestionKind::Regex => format!("/{text}/"),
        _ => format!("<{text}>"),
    };
    console::visible(&spelled).into_owned()
}

fn object(prefix: &str, completion: &Completion, error: Option<&str>) -> Value {
    let next = |kind| -> Value {
        completion.next().iter().filter(|one| one.kind() == kind).map(Suggestion::text).collect()
    };
    let finishing = completion.finishing().iter().map(|one| {
        let key = if one.kind() == SuggestionKind::Word { "word" } else { "regex" };
        json!({"start": one.start(), key: one.text()})
    });
    json!({
        "input": prefix,
        "is_sentence": completion.is_sentence(),
        "words": next(SuggestionKind::Word),
        "regexes": next(SuggestionKind::Regex),
        "patterns": next(SuggestionKind::Pattern),
        "finishing": finishing.collect::<Value>(),
        "error": error,
    })
}
