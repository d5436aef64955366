//! The generator against brute force: parsing every short string.

use std::collections::BTreeSet;

use dcfg_runtime::{Generation, Parser};
use fastrand::Rng;

use super::compile;

const LONGEST: usize = 6;

fn parser(text: &str) -> Parser {
    Parser::new(&crate::from_source(text).unwrap_or_else(|error| panic!("{error}")))
}

fn first(text: &str, generation: Generation, count: usize) -> Vec<String> {
    parser(text).generate(generation).take(count).map(Result::unwrap).collect()
}

fn listed(text: &str) -> Vec<String> {
    first(text, Generation::shortest_first(), 100)
}

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

/// Each flavour gives what may follow a name on the left, and on the right.
const FLAVOURS: [(&[&str], &[&str]); 4] = [
    (&[""], &["", "", "", "?", "*"]),
    (
        &["", "[F = x]", "[F = y]", "[F = ?f]", "[F = x | y]"],
        &["", "[F = x]", "[F = y]", "[F = ?f]", "[F = ?f]"],
    ),
    (&["", "(x)", "(y)", "(z)"], &["", "", "(x)", "(y)", "(?h)", "(?h)"]),
    (&[""], &["", " {send m}", " {if has(m)}", " {unless has(m)}", " {send m unless has(m)}"]),
];

fn random_rules(rng: &mut Rng) -> String {
    let flavour = rng.usize(..FLAVOURS.len());
    let (lefts, rights) = FLAVOURS[flavour];
    let mut text = String::from("start S;\n");
    for left in ["S", "S", "S", "A", "A", "A", "B", "B"] {
        let item = |rng: &mut Rng| match rng.bool() {
            true => pick(rng, &["\"a\"", "\"b\""]).to_owned(),
            false => format!("{}{}", pick(rng, &["S", "A", "B"]), pick(rng, rights)),
        };
        let items: Vec<_> = (0..rng.usize(..4)).map(|_| item(rng)).collect();
        let cost = pick(rng, &["", "", " cost 1"]);
        text += &format!("{left}{} -> () {}{cost};\n", pick(rng, lefts), items.join(" "));
    }
    if flavour == 2 {
        text +=
            "thesaurus { z { x, y } } S(?h) -> D(-?h)* A(?h) D(-?h)?; D(-x) -> B(y); D(-y) -> A;";
    }
    text
}

fn random_trees(rng: &mut Rng) -> String {
    let initial =
        [r#"(S "a")"#, r#"(S T! (T _))"#, r#"(T (S _) _)"#, r#"(S (T ()) "b")"#, r#"(T:oa "b")"#];
    let auxiliary = [
        r#"(S:na "a" (S S* "b"))"#,
        r#"(S (T _) S*)"#,
        r#"(T (S "b" T*) _)"#,
        r#"(T:na _ (T T*) _)"#,
        r#"(S (S S* T!) "a")"#,
    ];
    let mut text = String::from("start S;\n");
    for (number, kind) in
        ["initial", "initial", "initial", "auxiliary", "auxiliary"].iter().enumerate()
    {
        let tree = pick(rng, if *kind == "initial" { &initial } else { &auxiliary });
        text += &format!("{kind} t{number} = {tree};\n");
        for _ in 0..2 * usize::from(tree.contains('_')) {
            let words: Vec<_> = tree.matches('_').map(|_| pick(rng, &["\"a\"", "\"b\""])).collect();
            text += &format!("anchors t{number} = {};\n", words.join(" "));
        }
    }
    text
}

/// The strings of `a` and `b` that parse, unless one of them meets a limit.
fn brute_force(parser: &mut Parser) -> Option<BTreeSet<String>> {
    let mut accepted = BTreeSet::new();
    for code in 1u32..2 << LONGEST {
        let words: Vec<_> =
            (0..code.ilog2()).map(|bit| ["a", "b"][(code >> bit & 1) as usize]).collect();
        match parser.best(&words.join(" ")) {
            Ok(_) => _ = accepted.insert(words.join(" ")),
            Err(error) if error.kind() == dcfg_runtime::ParseErrorKind::NoParse => {}
            Err(_) => return None,
        }
    }
    Some(accepted)
}

/// Returns whether the grammar was sound and had a sentence.
fn agrees_with_brute_force(text: &str, seed: u64) -> bool {
    let Some(grammar) = compile(text).grammar().cloned() else { return false };
    let mut parser = Parser::new(&grammar);
    parser.set_max_cost((seed.is_multiple_of(3)).then_some(1));
    let Some(expected) = brute_force(&mut parser) else { return false };

    let mut sentences = parser.generate(Generation::shortest_first().max_length(LONGEST));
    let found: Vec<_> = sentences.by_ref().map(|sentence| sentence.expect(text)).collect();
    assert!(found.is_sorted_by_key(String::len), "{text}\n{found:?}");
    assert_eq!(found.len(), expected.len(), "{text}\n{found:?}\n{expected:?}");
    assert_eq!(BTreeSet::from_iter(found), expected, "{text}");

    let draws = parser.generate(Generation::random(seed).max_length(LONGEST)).take(5);
    let draws: Vec<_> = draws.map(|sentence| sentence.expect(text)).collect();
    assert_eq!(draws.len(), if expected.is_empty() { 0 } else { 5 }, "{text}");
    assert!(draws.iter().all(|sentence| expected.contains(sentence)), "{text}");
    !expected.is_empty()
}

#[test]
fn random_grammars_give_exactly_their_short_sentences() {
    for (make, seeds) in [(random_rules as fn(&mut Rng) -> String, 300), (random_trees, 100)] {
        let is_telling =
            |&seed: &u64| agrees_with_brute_force(&make(&mut Rng::with_seed(seed)), seed);
        let telling = (0..seeds).filter(is_telling).count();
        assert!(telling as u64 > seeds / 2, "only {telling} of {seeds} grammars had a sentence");
    }
}

#[test]
fn a_finite_language_ends() {
    let agreement = r#"S -> NP[NUM = ?n] V[NUM = ?n];
        NP[NUM = sg] -> "she"; NP[NUM = pl] -> "we"; V[NUM = sg] -> "runs"; V[NUM = pl] -> "run";"#;
    assert_eq!(listed(agreement), ["she runs", "we run"]);
    assert_eq!(listed(r#"S -> T | "hi" | (); T -> S | S E; E -> E E | ();"#), ["", "hi"]);
    assert_eq!(listed(r#"S -> A {if has(m)} | "b"; A -> "a" A | "a";"#), ["b"]);
    assert_eq!(listed(r#"S -> "a" S;"#), [""; 0]);
    assert_eq!(listed(r#"input text; S -> "東" "京都" | "東京" "都" | "東";"#), ["東", "東京都"]);
}

#[test]
fn an_endless_language_goes_on_from_short_to_long() {
    let again = r#"S -> S "again" | "go";"#;
    assert_eq!(first(again, Generation::shortest_first(), 3), ["go", "go again", "go again again"]);
    assert_eq!(first(again, Generation::shortest_first().min_length(2), 1), ["go again"]);
    let binary = first(r#"S -> S S | "a" | "b";"#, Generation::shortest_first(), 510);
    assert_eq!((BTreeSet::from_iter(&binary).len(), binary[509].len()), (510, 15));
}

#[test]
fn regexes_and_patterns_get_words() {
    assert_eq!(listed(r"S -> /[0-9]+%/;"), ["1%", "2%", "3%"]);
    assert_eq!(listed(r"S -> /\p{Hiragana}/ | /[Ա-Բ]/;"), ["あ", "い", "う", "Ա", "Բ"]);
    assert_eq!(listed("set s = { ann }; S -> <form = ?w> {if ?w in s};"), ["ann"]);
    let mut parser =
        parser(r#"extern known(w); S -> <form = ?w> {if known(?w)} | <pos = n> | "a b";"#);
    assert!(parser.generate(Generation::shortest_first()).next().unwrap().is_err());
    parser.define("known", |words| words == ["Kyoto"]);
    let mut sentences = parser.generate(Generation::shortest_first().words(["Nara", "Kyoto"]));
    assert!(sentences.by_ref().map(Result::unwrap).eq(["Kyoto"]));
    assert_eq!(sentences.wordless_terminals().count(), 2);
    assert!(parser.best("Kyoto").is_ok());
}

#[test]
fn a_needle_among_constraints_is_found() {
    let words: String = (0..50).map(|n| format!("W[F = f{n}] -> \"w{n}\";")).collect();
    let text = format!("S -> {} W[F = ?x: f7]; {words}", "W[F = ?x] ".repeat(29));
    for generation in [Generation::shortest_first(), Generation::random(1)] {
        assert_eq!(first(&text, generation, 1), [["w7"; 30].join(" ")]);
    }
}

#[test]
fn a_hopeless_search_says_so() {
    let growing = r#"S -> A[F = never]; A[F = [G = ?x]] -> A[F = ?x] "a"; A[F = z] -> "a";"#;
    let mut growing = parser(growing);
    let mut sentences = growing.generate(Generation::shortest_first());
    assert!(sentences.next().is_none() && sentences.incomplete_from().is_some());

    let doubling: String = (0..20).map(|n| format!("A{n} -> A{0} A{0};", n + 1)).collect();
    let mut doubling = parser(&format!("{doubling} A20 -> \"a\";"));
    let error = doubling.generate(Generation::random(1)).next().unwrap().unwrap_err();
    assert!(error.to_string().contains("1000 words"), "{error}");
}

#[test]
fn draws_follow_the_weights() {
    for (text, sentence, chance) in [
        (r#"S -> "x" "a" @ 3 | "x" "b" | "c" @ 4;"#, "x a", 0.375),
        (r#"S -> "a" S @ 0.3 | "b" @ 0.7;"#, "a b", 0.21),
        (r#"S -> T @ 0.5 | "a" @ 0.5; T -> S @ 0.5 | "b" @ 0.5;"#, "a", 2.0 / 3.0),
        (r#"S -> "a"* "b";"#, "a b", 0.25),
        (r#"S -> A[F = ?f] A[F = ?f]; A[F = x] -> "a" @ 2; A[F = y] -> "b";"#, "a a", 0.8),
        (r#"initial t = (S _); anchors t = "a" @ 3 | "b";"#, "a", 0.75),
    ] {
        let draws = first(text, Generation::random(7), 2000);
        let share = draws.iter().filter(|drawn| *drawn == sentence).count() as f64 / 2000.0;
        assert!((share - chance).abs() < 0.04, "{text}: {share}");
        assert_eq!(draws[..50], first(text, Generation::random(7), 50));
        assert_ne!(draws[..50], first(text, Generation::random(8), 50));
    }
}
