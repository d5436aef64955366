//! `dcfg explain`.

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;

use dcfg_runtime::{Input, Lattice};

use crate::failure::Failure;
use crate::options::ParserOptions;
use crate::sentences::{self, Content};
use crate::{console, grammar};

#[derive(clap::Args)]
pub struct Explain {
    /// A .dcfg, .cfg, .pcfg, .fcfg or .dcfgc file
    grammar: PathBuf,
    /// Explain this text instead of standard input; may be repeated
    #[arg(short, long, value_name = "TEXT", allow_hyphen_values = true)]
    sentence: Vec<OsString>,
    /// The encoding of standard input, such as shift_jis or euc-jp [default: detected]
    #[arg(long, value_name = "NAME", conflicts_with = "sentence")]
    encoding: Option<dcfg_lang::Encoding>,
    #[command(flatten)]
    options: ParserOptions,
}

impl Explain {
    pub fn run(self) -> Result<(), Failure> {
        let compilation = grammar::compile(&self.grammar)?;
        let grammar = grammar::accept(&self.grammar, &compilation)?;
        let mut parser = self.options.parser(&grammar, &self.options.externs(&grammar)?);
        let sentences = match self.sentence.is_empty() {
            true => sentences::from_files(Vec::new(), self.options.tagged(), self.encoding),
            false => sentences::from_arguments(self.sentence, self.options.tagged()),
        };
        let (mut lattice, mut separator, mut outcome) = (Lattice::new(), "", Ok(()));
        for sentence in sentences {
            let sentence = sentence?;
            let input = match &sentence.content {
                Content::Plain(text) => Input::from(text),
                Content::Tagged(tagged) => {
                    tagged.fill(&mut lattice);
                    Input::from(&lattice)
                }
                Content::Unreadable { cause, .. } => {
                    console::note(format_args!("{}: {}", sentence.origin, console::visible(cause)));
                    outcome = Err(Failure::Rejected);
                    continue;
                }
            };
            let explanation = compilation.explain(&mut parser, input);
            let report = explanation.render(console::has_colour(&io::stdout()));
            console::print(&format!("{}{report}", std::mem::replace(&mut separator, "\n")))?;
            if !explanation.has_parse() {
                outcome = Err(Failure::Rejected);
            }
        }
        outcome
    }
}
