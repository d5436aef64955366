//! The expansion function, on grammars held in memory.

use std::io;
use std::path::Path;

use dcfg_lang::Files;
use proc_macro2::TokenStream;
use quote::quote;

use crate::{expand, spelling};

struct Memory<'a>(&'a [(&'a str, &'a str)]);

impl Files for Memory<'_> {
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        let found = self.0.iter().find(|(name, _)| path.ends_with(name));
        found.map(|(_, text)| text.as_bytes().to_vec()).ok_or(io::ErrorKind::NotFound.into())
    }
}

fn expand_with(input: TokenStream, files: &[(&str, &str)]) -> Result<String, Vec<String>> {
    match expand::expand(input, Path::new("/project"), &mut Memory(files)) {
        Ok(tokens) => Ok(tokens.to_string()),
        Err(errors) => Err(errors.into_iter().map(|error| error.to_string()).collect()),
    }
}

fn expand_main(files: &[(&str, &str)]) -> Result<String, Vec<String>> {
    expand_with(quote!(pub mod g = "main.dcfg"), files)
}

#[test]
fn errors_point_into_the_file_that_has_them() {
    let main = "import \"words.dcfg\";\nS -> N Absent;";
    let words = "N -> \"tea\";\n\nN -> Missing;";
    let errors = expand_main(&[("main.dcfg", main), ("words.dcfg", words)]).unwrap_err();
    assert_eq!(errors.len(), 2, "{errors:#?}");
    let about = |place: &str| errors.iter().find(|error| error.contains(place)).unwrap();
    assert!(about("main.dcfg:2:8").contains(" ^^^^^^"));
    assert!(about("words.dcfg:3:6").contains("N -> Missing;"));
}

#[test]
fn warnings_do_not_stop_the_build() {
    let expansion = expand_main(&[("main.dcfg", "S -> \"a\"; Unused -> \"b\";")]).unwrap();
    assert!(expansion.contains("pub static GRAMMAR"));
}

#[test]
fn a_missing_grammar_is_named() {
    assert!(expand_main(&[]).unwrap_err()[0].starts_with("cannot read /project"));
}

#[test]
fn a_wrong_invocation_shows_the_right_one() {
    assert!(expand_with(quote!("main.dcfg"), &[]).unwrap_err()[0].contains("mod name = "));
}

#[test]
fn every_file_read_is_tracked() {
    let files = [
        ("main.dcfg", "import \"a.dcfg\"; S -> A;"),
        ("a.dcfg", "import \"b.cfg\"; A -> B;"),
        ("b.cfg", "B -> 'b'"),
    ];
    let expansion = expand_main(&files).unwrap();
    assert_eq!(expansion.matches("include_bytes").count(), 3);
    assert!(files.iter().all(|(name, _)| expansion.contains(&format!("{name}\")"))));
}

#[test]
fn a_large_lexicon_expands_reproducibly_and_linearly() {
    let expand_words = |count: u64| {
        let rule = |n: u64| format!("W -> \"w{:x}\";\n", n.wrapping_mul(0x9e37_79b9_7f4a_7c15));
        let source = "S -> W+;\n".to_owned() + &(0..count).map(rule).collect::<String>();
        expand_main(&[("main.dcfg", &source)]).unwrap()
    };
    let (half, whole) = (expand_words(25_000), expand_words(50_000));
    assert!(whole == expand_words(50_000), "two expansions differ");
    let growth = whole.len() as f64 / half.len() as f64;
    assert!((1.8..2.2).contains(&growth), "twice the words gave {growth} times the size");
}

#[test]
fn spellings_are_distinct_and_spare_valid_names() {
    let cases = [
        ("NP-SBJ", "NP_SBJ_3"),
        ("NP_SBJ", "NP_SBJ"),
        ("NP_SBJ_2", "NP_SBJ_2"),
        ("PRP$", "PRP_x24"),
        ("3sg", "_3sg"),
        ("type", "type_"),
        ("-", "__"),
        ("ALL", "ALL_"),
        ("か\u{3099}", "が_2"),
        ("が", "が"),
    ];
    let (names, expected): (Vec<_>, Vec<_>) = cases.into_iter().unzip();
    assert_eq!(spelling::identifiers(&names, &["ALL"]), expected);
}

#[test]
fn names_stay_text_in_documentation() {
    assert_eq!(spelling::markup("<b>`\n"), "<code>&#60;b&#62;&#96;&#10;</code>");
}
