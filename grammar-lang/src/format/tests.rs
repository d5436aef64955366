//! The formatter's style by example, and its promises on scrambled copies of real grammars.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::spacing::is_spaced;
use crate::syntax::concrete::{self, Shape, Token};
use crate::{Disk, Files};

fn formatted(text: &str) -> String {
    super::file(Path::new("g.dcfg"), text.as_bytes()).unwrap_or_else(|refusal| {
        panic!("{text}\n{}", refusal.render(false).collect::<String>());
    })
}

#[track_caller]
fn assert_formats(text: &str, expected: &str) {
    assert_eq!(formatted(text), expected);
    assert_eq!(formatted(expected), expected);
}

#[test]
fn blanks_within_a_line_are_made_regular() {
    for (text, expected) in [
        (
            r#"S->A ?^ "5'11\""( B|( ) ) *@2e-05cost 1 ;"#,
            r#"S -> A? ^"5'11\"" (B | ())* @ 2e-05 cost 1;"#,
        ),
        (
            "`X`( - ?h :a )->Y( _,f ){ if has ( m )and not(?h!=b) };",
            "`X`(-?h: a) -> Y(_, f) {if has(m) and not (?h != b)};",
        ),
        (
            r"S[ +F,G=?x:N[H=a|b],@t( 1 ),M=<\x.  f(x)> ]/NP->/a  b/< p!=q >;",
            r"S[+F, G = ?x: N[H = a | b], @t(1), M = <\x.  f(x)>]/NP -> /a  b/ <p != q>;",
        ),
        ("template t (?a)=[F=(?a+b),G={ a,- }];", "template t(?a) = [F = (?a + b), G = {a, -}];"),
        ("set s={(a,b)};extern f (x);", "set s = { (a, b) };  extern f(x);"),
        ("thesaurus{a@.5{b,c},d{ }}", "thesaurus { a @ .5 { b, c }, d {} }"),
        ("auxiliary t=( S:na NP!( V _ )S*( ) );", "auxiliary t = (S:na NP! (V _) S* ());"),
        (
            "prefer _( a )<p=q>on X if distance 2..@2;",
            "prefer _(a) <p = q> on X if distance 2.. @ 2;",
        ),
        (r#"test"a"count 3 feature A.B=c;"#, r#"test "a" count 3 feature A.B = c;"#),
    ] {
        assert_formats(text, &format!("{expected}\n"));
    }
}

#[test]
fn lines_are_kept_and_indented() {
    assert_formats(
        "\n\n  Long -> A\n# why\n| B\nC\n;\n\n\n\nS\n-> (\nA\n| B\n) # end  \n| C;",
        "Long -> A\n      # why\n      | B\n        C;\n\nS\n  -> (\n      A\n    | B\n  )  # end\n   | C;\n",
    );
    assert_formats(
        "thesaurus {\na {\nb,\n# c\n}\n}",
        "thesaurus {\n  a {\n    b,\n    # c\n  }\n}\n",
    );
    assert_formats("\u{FEFF}S -> A\r\n|B; # c\r\n", "\u{FEFF}S -> A\r\n   | B;  # c\r\n");
    assert_formats(" \n", "");
    assert_formats("\r\nS[F = <a\n>] -> A;\r\n", "S[F = <a\n>] -> A;\r\n");
}

#[test]
fn a_column_is_aligned_once_one_of_its_places_is_padded() {
    assert_formats(
        "S  -> A\n| B;\n名詞句 -> C;\n\nS -> A;   # a\nLong -> B; # b",
        "S      -> A\n        | B;\n名詞句 -> C;\n\nS -> A;     # a\nLong -> B;  # b\n",
    );
}

#[test]
fn faulty_files_are_refused() {
    let faulty: [&[u8]; 6] =
        [b"S -> A", b"S = A;", b"S -> ( |", br#"S -> "\q";"#, b"S -> \"\xFF\";", b"\xFF\xFE#\0"];
    for bytes in faulty {
        assert!(super::file(Path::new("g.dcfg"), bytes).is_err(), "{bytes:?}");
    }
}

struct Random(u64);

impl Random {
    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        choices[(self.0 >> 33) as usize % choices.len()]
    }
}

/// Serves `text` as the first file, and its imports from disk.
struct Edited<'a>(Option<&'a str>);

impl Files for Edited<'_> {
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        self.0.take().map_or_else(|| Disk.read(path), |text| Ok(text.into()))
    }
}

fn tables(path: &Path, text: &str) -> Option<Vec<u8>> {
    let compilation = crate::compile(path, &mut Edited(Some(text))).unwrap();
    compilation.grammar().map(|grammar| grammar.as_bytes().to_vec())
}

/// The repository's grammars that have no syntax errors.
fn grammars() -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let (mut pending, mut found) = (vec![root.join("examples"), root.join("tests")], Vec::new());
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "dcfg") {
            found.extend(fs::read_to_string(&path).ok().map(|text| (path, text)));
        }
    }
    found.retain(|(_, text)| concrete::read(text, |_| {}).is_empty());
    found.sort();
    assert!(found.len() > 50);
    found
}

/// `text` with one of `gaps` wherever the syntax allows blanks.
fn scrambled(text: &str, gaps: &[&str], random: &mut Random) -> String {
    let mut tokens = Vec::new();
    concrete::read(text, |statement| tokens.extend_from_slice(statement));
    let mut result = tokens.first().map_or("", |first| first.text).to_owned();
    for [left, right] in tokens.windows(2).map(|pair| [&pair[0], &pair[1]]) {
        let is_one_of = |token: &Token, texts: &[&str]| texts.contains(&token.text);
        if left.shape == Shape::Comment {
            result.push('\n');
        }
        if left.end() < right.start
            || is_spaced(left, right)
            || is_one_of(left, &["(", "[", "{", "<", "^"])
            || is_one_of(right, &[")", "]", "}", ">", ",", ";"])
        {
            result.push_str(random.pick(gaps));
        }
        result.push_str(right.text);
    }
    result
}

fn without_blanks(text: &str) -> String {
    text.split_whitespace().collect()
}

#[test]
fn formatting_keeps_text_and_tables_and_is_idempotent() {
    let plain = [" "; 12];
    let odd = ["  ", "\t", "\u{3000}", "\n", "\n\n\n   ", " # \"a; 猫\n", "\n#(\n", "\r\n"];
    let mut random = Random(1);
    for (path, original) in grammars() {
        let expected = tables(&path, &original);
        let mut texts = vec![original.clone()];
        for gaps in [odd.to_vec(), [&plain[..], &odd].concat(), [&plain[..], &odd[..1]].concat()] {
            texts.push(scrambled(&original, &gaps, &mut random));
        }
        for text in texts {
            let once = formatted(&text);
            assert_eq!(without_blanks(&once), without_blanks(&text), "{path:?}");
            assert_eq!(formatted(&once), once, "{path:?}");
            assert!(tables(&path, &once) == expected, "{path:?}\n{once}");
            let comments = |text: &str| {
                let rests = text.lines().filter_map(|line| line.rsplit_once("# "));
                rests.filter(|(_, rest)| rest.trim_end() == "\"a; 猫").count()
            };
            assert_eq!(comments(&once), comments(&text), "{path:?}");
        }
    }
}

#[test]
fn any_beginning_of_a_grammar_is_read_without_loss() {
    for (path, text) in grammars().into_iter().step_by(3) {
        for (end, _) in text.char_indices().step_by(text.len() / 12 + 1) {
            let mut read = String::new();
            concrete::read(&text[..end], |tokens| read.extend(tokens.iter().map(|t| t.text)));
            assert_eq!(without_blanks(&read), without_blanks(&text[..end]), "{path:?}");
            let _ = super::text(&text[..end]);
        }
    }
}

#[test]
fn a_file_is_refused_if_its_formatted_text_would_read_differently() {
    let padded = format!("S -> A;{}# {}", " ".repeat(200), "\u{1}".repeat(10));
    for text in ["S -> A; # \u{1A}\u{1A}", &padded] {
        let refusal = super::file(Path::new("g.dcfg"), text.as_bytes()).unwrap_err();
        assert!(refusal.render(false).any(|error| error.contains("control characters")));
    }
}
