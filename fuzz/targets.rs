//! What the fuzzer runs. Each target takes any bytes, and panics only on a fault in dcfg.

#[path = "targets/compiled.rs"]
mod compiled;
#[path = "targets/grammars.rs"]
mod grammars;
#[path = "targets/imports.rs"]
mod imports;
#[path = "targets/sentences.rs"]
mod sentences;
#[path = "targets/tools.rs"]
mod tools;

use std::io;
use std::path::Path;

pub type Target = fn(&[u8]);

pub const ALL: [(&str, Target); 10] = [
    ("compiled", compiled::forge),
    ("dictionary", imports::dictionary),
    ("grammar", grammars::dcfg),
    ("nltk", grammars::nltk),
    ("penn", sentences::penn),
    ("tagged", sentences::tagged),
    ("text", sentences::text),
    ("thesaurus", imports::thesaurus),
    ("tools", tools::all),
    ("xtag", imports::xtag),
];

/// Files by name. Nothing that the input names is looked for on disk.
struct Memory<'a>(Vec<(&'a str, &'a [u8])>);

impl dcfg_lang::Files for Memory<'_> {
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        let found = self.0.iter().find(|(name, _)| path.ends_with(name));
        found.map(|(_, bytes)| bytes.to_vec()).ok_or(io::ErrorKind::NotFound.into())
    }
}

fn compile(name: &str, bytes: &[u8]) -> dcfg_lang::Compilation {
    dcfg_lang::compile(name.as_ref(), &mut Memory(vec![(name, bytes)])).expect("the file is there")
}
