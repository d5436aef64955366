//! Completion, against brute force and on the command line.

use std::collections::BTreeSet;

use dcfg_runtime::{Parser, Suggestion};
use serde_json::json;

use crate::sandbox::{Run, Sandbox};

fn parser(source: &str) -> Parser {
    Parser::new(&dcfg_lang::from_source(source).unwrap_or_else(|e| panic!("{source}\n{e}")))
}

fn texts(suggestions: &[Suggestion]) -> BTreeSet<&str> {
    suggestions.iter().map(Suggestion::text).collect()
}

/// Every sequence of up to `length` words.
fn sequences<'a>(words: &[&'a str], length: usize) -> Vec<Vec<&'a str>> {
    let mut all = vec![Vec::new()];
    let mut next = 0;
    while all[next].len() < length {
        let stem = all[next].clone();
        all.extend(words.iter().map(|&word| [&stem[..], &[word]].concat()));
        next += 1;
    }
    all
}

const CATEGORIES: [&str; 4] = ["S", "A", "B", "C"];
const WORDS: [&str; 3] = ["x", "xy", "z"];

type Rules = Vec<(&'static str, Vec<&'static str>)>;

fn random_rules(seed: &mut u64) -> Rules {
    let mut below = |bound: usize| {
        *seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (*seed >> 33) as usize % bound
    };
    let symbols = [&CATEGORIES[..], &WORDS].concat();
    let rule = |index| {
        let left = CATEGORIES[if index < 4 { index } else { below(4) }];
        (left, (0..below(4)).map(|_| symbols[below(7)]).collect())
    };
    (0..8).map(rule).collect()
}

/// Whether the rules derive the words, or if `is_open` anything that begins with them. It
/// intersects the rules with an automaton whose last state then loops on every word.
fn derives(rules: &Rules, words: &[&'static str], is_open: bool) -> bool {
    let end = words.len();
    let mut spans: BTreeSet<_> = (0..end).map(|at| (words[at], at, at + 1)).collect();
    spans.extend(WORDS.iter().filter(|_| is_open).map(|&word| (word, end, end)));
    loop {
        let known = spans.len();
        for (left, right) in rules {
            for start in 0..=end {
                let ends = right.iter().fold(vec![start], |ends, &symbol| {
                    let follows =
                        |to: &usize| ends.iter().any(|&at| spans.contains(&(symbol, at, *to)));
                    (0..=end).filter(follows).collect()
                });
                spans.extend(ends.into_iter().map(|to| (*left, start, to)));
            }
        }
        if spans.len() == known {
            return spans.contains(&("S", 0, end));
        }
    }
}

#[test]
fn context_free_grammars_complete_exactly() {
    let (mut seed, mut offered) = (8, 0);
    for _ in 0..40 {
        let rules = random_rules(&mut seed);
        let rule = |(left, right): &(&str, Vec<&str>)| {
            let spell = |item: &&str| {
                if WORDS.contains(item) { format!("{item:?} ") } else { format!("{item} ") }
            };
            let right: String = right.iter().map(spell).collect();
            format!("{left} -> {};\n", if right.is_empty() { "()" } else { &right })
        };
        let source: String = rules.iter().map(rule).collect();
        let mut parser = parser(&source);
        for prefix in sequences(&WORDS, 3) {
            let can_come =
                |before: &[&'static str], word| derives(&rules, &[before, &[word]].concat(), true);
            let completion = parser.complete(&prefix.join(" ")).unwrap();
            let next: BTreeSet<_> =
                WORDS.into_iter().filter(|word| can_come(&prefix, word)).collect();
            let finishes = matches!(&prefix[..], [before @ .., "x"] if can_come(before, "xy"));
            assert_eq!(texts(completion.next()), next, "{source}{prefix:?}");
            assert_eq!(
                texts(completion.finishing()),
                finishes.then_some("xy").into_iter().collect()
            );
            assert_eq!(
                completion.is_sentence(),
                derives(&rules, &prefix, false),
                "{source}{prefix:?}"
            );
            offered += next.len();
        }
    }
    assert!(offered > 200, "{offered}");
}

#[test]
fn constraints_that_fail_at_once_rule_words_out() {
    let grammars = [
        r#"S -> N[NUM = ?n] VP[NUM = ?n] "d"?; VP[NUM = ?n] -> V[NUM = ?n];
           N[NUM = sg] -> "a"; N[NUM = pl] -> "b"; V[NUM = sg] -> "c"; V[NUM = pl] -> "a" | "d";"#,
        r#"S -> P {unless has(m)} P | P {if has(m)} "d"; P -> "a" {send m} | "b" | "c";"#,
        r#"set ok = { (a, b), (b, b) }; S -> W(?x) W(?y) {if (?x, ?y) in ok} "d" | "c";
           W(a) -> "a"; W(b) -> "b"; W(c) -> "c" {if a == b};"#,
        r#"S -> V(?v) N(-?v) "d"?; N(-a) -> N(c); N(-b) -> N(d); prefer _ on _ @ 2;
           V(a) -> "a"; V(b) -> "b"; N(c) -> "c"; N(d) -> "d";"#,
        r#"start S[+FIN]; S[FIN = ?f] -> "a" V[FIN = ?f]; V[+FIN] -> "b"; V[-FIN] -> "c";"#,
    ];
    for source in grammars {
        let (mut parser, all) = (parser(source), sequences(&["a", "b", "c", "d"], 4));
        let language: Vec<_> =
            all.iter().filter(|words| parser.best(&words.join(" ")).is_ok()).collect();
        assert!(!language.is_empty());
        for prefix in language.iter().flat_map(|words| (0..=words.len()).map(|n| &words[..n])) {
            let rests = language.iter().filter_map(|words| words.strip_prefix(prefix));
            let next: BTreeSet<_> = rests.filter_map(|rest| rest.first().copied()).collect();
            let completion = parser.complete(&prefix.join(" ")).unwrap();
            assert_eq!(texts(completion.next()), next, "{source}\n{prefix:?}");
        }
    }
}

#[test]
fn unsegmented_text_is_finished_from_every_place_where_a_word_may_start() {
    let mut parser =
        parser(r#"input text; S -> "東" "京都" "へ" | "東京都" "の" | "東京" "駅" | "京都";"#);
    let completion = parser.complete("東京").unwrap();
    let finishing: Vec<_> =
        completion.finishing().iter().map(|one| (one.start(), one.text())).collect();
    assert_eq!(finishing, [(0, "東京都"), (3, "京都")]);
    assert_eq!(texts(completion.next()), ["駅"].into());
    assert_eq!(texts(parser.complete(" 東京都 ").unwrap().next()), ["の", "へ"].into());
}

#[test]
fn no_word_is_left_out_of_a_long_list_or_after_a_long_prefix() {
    let words: Vec<_> = (0..3000).map(|number| format!("\"w{number}\"")).collect();
    let mut parser = parser(&format!(r#"S -> "very" S | W; W -> {};"#, words.join(" | ")));
    assert_eq!(parser.complete(&"very ".repeat(2000)).unwrap().next().len(), 3001);
    assert_eq!(parser.complete("very w29").unwrap().finishing().len(), 110);
}

#[test]
fn costs_over_the_limit_rule_words_out() {
    let sandbox = Sandbox::new(r#"S -> A A; A -> "a" | "b" cost 1;"#);
    assert_eq!(sandbox.run("complete g.dcfg --max-cost 1 -s a -s b").ok(), "\"a\"\t\"b\"\n\"a\"\n");
}

#[test]
fn each_line_gets_a_line() {
    let sandbox = Sandbox::new(r#"fold case; S -> "set" (/[0-9]+/ | "off" | <form = ?w> "!")?;"#);
    let input = "SE\nset \nset 12\nset 12a\nsit \n";
    let run = Run::of(sandbox.command("complete g.dcfg"), input);
    let lines = ["~\"set\"", "\"off\"\t/[0-9]+/\t<>\t$", "~/[0-9]+/\t\"!\"\t$", "\"!\"", ""];
    assert_eq!(run.stdout.lines().collect::<Vec<_>>(), lines);
    run.fails(1, "<stdin>:5: no sentence begins like this");
    let objects = Run::of(sandbox.command("complete g.dcfg --format json"), "set o").objects();
    assert_eq!(objects[0]["finishing"], json!([{"start": 4, "word": "off"}]));
    assert_eq!(objects[0]["words"], json!(["!"]));
    sandbox.run("complete g.dcfg --input mecab").fails(2, "--input words");
}
