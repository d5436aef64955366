//! What must not allocate. This is a binary of its own because it replaces the allocator.

use std::hint::black_box;

use dcfg_runtime::{Grammar, Input, Lattice, Parser};

dcfg_macros::grammar!(mod embedded = "cases/preferences.dcfg");

fn allocations(work: impl FnOnce()) -> u64 {
    allocation_counter::measure(work).count_total
}

fn grammar(source: &str) -> Grammar {
    dcfg_lang::from_source(source).unwrap_or_else(|error| panic!("{error}"))
}

/// One pass warms a parser. The second goes backwards, so that it is no mere replay.
fn assert_warm_parser_allocates_nothing<'i, I>(grammar: &Grammar, sentences: &[I])
where
    I: Into<Input<'i>> + Copy,
{
    type Call = fn(&mut Parser, Input<'_>) -> bool;
    let calls: [(&str, Call); 2] = [
        ("best", |parser, input| parser.best(input).is_ok()),
        ("forest", |parser, input| parser.forest(input).is_ok()),
    ];
    for (name, call) in calls {
        let mut parser = Parser::new(grammar);
        let mut parse = |index: usize| {
            allocations(|| assert!(call(&mut parser, sentences[index].into()), "sentence {index}"))
        };
        let cold: u64 = (0..sentences.len()).map(&mut parse).sum();
        assert!(cold > 0, "the allocator does not count");
        let warm: Vec<u64> = (0..sentences.len()).rev().map(&mut parse).collect();
        assert!(warm.iter().all(|&count| count == 0), "{name} allocates, last first: {warm:?}");
    }
}

#[test]
fn an_embedded_grammar_is_ready_without_allocating() {
    let count = allocations(|| {
        let grammar = black_box(&embedded::GRAMMAR).clone();
        assert_eq!(grammar.start(), "S");
        assert!(grammar.categories().any(|name| name == "Verb"));
        black_box(embedded::parser());
    });
    assert_eq!(count, 0);
}

#[test]
fn plain_words() {
    let grammar = grammar(
        r#"S -> NP VP; VP -> "saw" NP | VP PP; PP -> "with" NP;
           NP -> Det "old"* N | NP PP; Det -> "the"?; N -> "cats" | "dogs" | "hats";"#,
    );
    let sentences =
        ["cats saw dogs", "the old old cats with hats saw dogs with the hats with cats"];
    assert_warm_parser_allocates_nothing(&grammar, &sentences);
}

#[test]
fn text_with_ties() {
    let grammar =
        grammar(r#"input text; S -> W+; W -> "a" | "b" | "ab" | "ba" | "aba" | "が" | /[0-9]+/;"#);
    assert_warm_parser_allocates_nothing(&grammar, &["aba", "ababが2024baaba", "12ab"]);
}

#[test]
fn heads_and_costs() {
    let grammar = grammar(
        r#"thesaurus { thing { food { fruit { apple, plum }, pie }, tool { dish } } }
           N(?h) -> N(-?h) N(?h) | N(?h) N cost 5;
           N(-pie) -> N(apple); N(-dish) -> N(pie) @ 0.5;
           N(apple) -> "apple"; N(plum) -> "plum"; N(pie) -> "pie"; N(dish) -> "dish";"#,
    );
    let sentences = ["apple pie", "dish plum", "apple plum pie pie dish apple", "plum pie dish"];
    assert_warm_parser_allocates_nothing(&grammar, &sentences);
}

#[test]
fn preferences_on_a_lattice() {
    let grammar = grammar(
        r#"thesaurus { animal { dog, cat } }
           P(?h, ?f) -> P(-?h) P(?h, ?f) | <lemma = ?h, case = ?f>;
           P(-_) -> P;
           prefer P(animal) on P(see) @ 2;
           prefer <case = ga> on <lemma = see> if between 0 <case = ga> @ 3;
           prefer <case = ?c> on <case = ?c> if distance 1 @ 0.5;"#,
    );
    let lattice = |words: &[(&str, &str)]| {
        let mut lattice = Lattice::new();
        for &(lemma, case) in words {
            lattice.push(lemma).attribute("lemma", lemma).attribute("case", case);
        }
        let mut shortcut = lattice.add(0, 2, "both").unwrap();
        shortcut.attribute("lemma", "both").attribute("case", "ga").weight(0.1).unwrap();
        lattice
    };
    let short = lattice(&[("dog", "ga"), ("rock", "wo"), ("see", "end")]);
    let long =
        lattice(&[("cat", "no"), ("hat", "ga"), ("dog", "ga"), ("pie", "wo"), ("see", "end")]);
    assert_warm_parser_allocates_nothing(&grammar, &[&short, &long]);
}

#[test]
fn a_dense_weighted_grammar() {
    const CATEGORIES: usize = 12;
    let mut random = fastrand::Rng::with_seed(1);
    let mut source = String::new();
    for left in 0..CATEGORIES {
        source += &format!("C{left} -> \"w{}\" @ 0.1;\n", left % 4);
        let mut rights = std::collections::BTreeSet::new();
        while rights.len() < 60 {
            let symbols = (0..random.usize(1..=4)).map(|_| random.usize(..CATEGORIES));
            rights.insert(symbols.map(|symbol| format!("C{symbol} ")).collect::<String>());
        }
        for right in rights {
            source += &format!("C{left} -> {right}@ 0.0{};\n", random.u32(100..200));
        }
    }
    let sentences = ["w0 w1 w2", "w3 w1 w0 w0 w2 w1 w3 w2 w0 w1 w1 w2", "w2 w2 w3 w0 w1"];
    assert_warm_parser_allocates_nothing(&grammar(&source), &sentences);
}
