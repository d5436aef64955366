//! Parsing, printing and reduction against NLTK itself.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use super::random::{LAMBDA_FORMS, Random};
use super::{parse, term};

/// Compares every text that NLTK accepts, and counts them.
fn compare(texts: &[String]) -> usize {
    let venv = Path::new(env!("CARGO_MANIFEST_DIR")).join("../target/venv/bin/python");
    let mut python = Command::new(if venv.exists() { &venv } else { Path::new("python3") });
    python.args(["-c", include_str!("ask_nltk.py")]).env("PYTHONUTF8", "1");
    let mut child = python.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(texts.join("\n").as_bytes()).unwrap();
    let answers = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    assert_eq!(answers.lines().count(), texts.len(), "Python with NLTK did not answer");
    let mut compared = 0;
    for (text, answer) in texts.iter().zip(answers.lines()) {
        let Some((printed, normal)) = answer.split_once('\t') else { continue };
        let (ours, holes) = parse(text).unwrap_or_else(|fault| panic!("{text}: {fault:?}"));
        let names: Vec<_> = holes.iter().map(|(name, _)| dcfg_runtime::Term::name(name)).collect();
        if !text.starts_with("app(") {
            let named = ours.instantiate(&names, 10_000).unwrap();
            assert_eq!(if names.is_empty() { &ours } else { &named }.to_string(), printed);
            let reduced = ours.instantiate(&[], 10_000).unwrap();
            assert!(reduced.is_alpha_equivalent(&term(normal)), "{text}\n{reduced}\n{normal}");
        }
        compared += 1;
    }
    println!("{compared} of {} terms compared", texts.len());
    compared
}

#[test]
#[ignore = "needs DCFG_DATA and Python's nltk package"]
fn the_book_grammars_terms_agree() {
    let book = Path::new(&std::env::var_os("DCFG_DATA").unwrap()).join("nltk/book");
    let mut texts = Vec::new();
    for file in book.read_dir().unwrap() {
        let grammar = std::fs::read_to_string(file.unwrap().path()).unwrap();
        for mut rest in grammar.lines().filter(|line| !line.starts_with('#')) {
            while let Some((_, inside)) = rest.split_once('<') {
                let mut ends = inside.match_indices('>').map(|(at, _)| at);
                let Some(end) = ends.find(|&at| !inside[..at].ends_with(['-', '='])) else { break };
                texts.push(inside[..end].to_owned());
                rest = &inside[end..];
            }
        }
    }
    assert!(texts.len() > 100);
    assert_eq!(compare(&texts), texts.len());
}

#[test]
#[ignore = "needs Python's nltk package"]
fn random_formulas_agree() {
    let unbracketed = [
        "# & #",
        "# or #",
        "# -> #",
        "# <=> #",
        "# = #",
        "# != #",
        "-#",
        "(#)",
        r"\%.#",
        "P(#)(#)",
        "some % %.#",
        "iota %.#",
        r"\%.#(#)",
    ];
    let mut random = Random(4);
    for forms in [LAMBDA_FORMS, &unbracketed] {
        let texts: Vec<_> = (0..2_000).map(|_| random.text(forms, &["%", "see(%,%)"], 3)).collect();
        assert!(compare(&texts) > 800);
    }
}

#[test]
#[ignore = "needs Python's nltk package"]
fn random_discourse_meanings_agree() {
    // Each `#` is a property of individuals.
    let properties = [
        r"(\P Q y$.((([x$],[]) + P(x$)) + Q(x$) + ([],[see(y$,x$)])))(#,#)",
        r"(\P Q x$.([],[((([y$],[]) + P(y$)) -> (Q(x$) + ([],[own(x$,y$)])))]))(#,#)",
        r"(\P Q x$.(P(x$) + Q(x$)))(#,#)",
        r"(\P y$.([],[-(([x$],[near(x$,y$)]) + P(x$))]))(#)",
    ];
    let leaves = [
        r"\x$.DRS([],[dog(x$)])",
        r"\y$.([x$],[PRO(x$), bite(y$,x$)])",
        r"\x$.([e$],[run(e$,x$)])",
    ];
    let mut random = Random(5);
    let texts: Vec<_> = (0..500).map(|_| random.text(&properties, &leaves, 3)).collect();
    assert_eq!(compare(&texts), texts.len());
    // NLTK lets an uncovered referent capture a bound variable, so it saw no name twice.
    // Reusing names must not change our result.
    for text in texts {
        let clashing = text.replace(|c: char| c.is_ascii_digit(), "");
        let [a, b] = [&text, &clashing].map(|text| term(text).instantiate(&[], 10_000).unwrap());
        assert!(a.is_alpha_equivalent(&b), "{clashing}\n{a}\n{b}");
    }
}
