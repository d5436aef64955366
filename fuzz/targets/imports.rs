//! Dictionaries, thesauri and XTAG.

use std::io;

use dcfg_lang::import::{self, Import, ThesaurusFormat};

use super::{Memory, compile};

/// Deals out the input, which has a form feed between two files.
fn files<'a>(names: &[&'a str], input: &'a [u8]) -> Memory<'a> {
    Memory(names.iter().copied().zip(input.split(|&byte| byte == b'\x0c')).collect())
}

fn check(outcome: io::Result<Import>) {
    let Ok(imported) = outcome else { return };
    for diagnostic in imported.diagnostics() {
        imported.render(diagnostic, false);
    }
    let Some(text) = imported.text() else { return };
    let compilation = compile("g.dcfg", text.as_bytes());
    let is_of_syntax = |code| ("E001"..="E006").contains(&code);
    let fault = compilation.diagnostics().iter().find(|found| is_of_syntax(found.code()));
    assert!(fault.is_none(), "{text}\n{fault:#?}");
}

pub fn dictionary(input: &[u8]) {
    check(import::mecab(&["words.csv".into()], None, &mut Memory(vec![("words.csv", input)])));
}

pub fn thesaurus(input: &[u8]) {
    for format in [None, Some(ThesaurusFormat::Omw), Some(ThesaurusFormat::Table)] {
        let files = &mut Memory(vec![("words.txt", input)]);
        check(import::thesaurus(&["words.txt".into()], format, None, files));
    }
    let files = &mut files(&["data.noun", "index.noun"], input);
    check(import::thesaurus(&["data.noun".into()], None, None, files));
}

pub fn xtag(input: &[u8]) {
    let names = [
        "english.gram",
        "syntax_morph.mapping",
        "lex.trees",
        "Tnx0V.trees",
        "words.flat",
        "defaults.dat",
        "forms.flat",
    ];
    check(import::xtag("english.gram".as_ref(), &mut files(&names, input)));
}
