//! The first passes that narrow a sweep change its size and never its result.

use dcfg_runtime::{Lattice, Parser};
use fastrand::Rng;

fn parser(source: &str) -> Parser {
    Parser::new(&dcfg_lang::from_source(source).unwrap())
}

/// Few categories and many rules, with so few distinct weights that ties are common.
fn dense_grammar(rng: &mut Rng) -> String {
    const WEIGHTS: [&str; 7] = ["1", "0.5", "0.25", "0.3", "0.2999", "0.01", "1e-30"];
    let symbols = ["S", "A", "B", "S", "A", "B", "\"x\"", "\"y\"", "\"z\"", "B?", "A+"];
    let mut rules = std::collections::BTreeSet::new();
    for left in ["S", "A", "B"] {
        rules.extend(["x", "y", "z"].map(|word| format!("{left} -> \"{word}\"")));
        for _ in 0..14 {
            let right: Vec<_> =
                (0..rng.usize(1..5)).map(|_| symbols[rng.usize(..symbols.len())]).collect();
            rules.insert(format!("{left} -> {}", right.join(" ")));
        }
    }
    let weigh = |rule| format!("{rule} @ {};\n", WEIGHTS[rng.usize(..WEIGHTS.len())]);
    "start S;\n".to_owned() + &rules.into_iter().map(weigh).collect::<String>()
}

#[test]
fn bounds_keep_the_best_parse_with_vectors_and_without() {
    let (mut sentences, mut narrowed) = (0, 0);
    for seed in 0..40 {
        let rng = &mut Rng::with_seed(seed);
        let source = dense_grammar(rng);
        let (mut wide, mut portable) = (parser(&source), parser(&source));
        portable.avoid_vectors();
        for length in [6, 11, 18] {
            let mut lattice = Lattice::new();
            for node in 0..length {
                for _ in 0..rng.usize(1..3) {
                    let mut edge =
                        lattice.add(node, node + 1, ["x", "y", "z"][rng.usize(..3)]).unwrap();
                    edge.weight([1.0, 0.5][rng.usize(..2)]).unwrap();
                }
            }
            let expected = wide.forest(&lattice).unwrap().trees().next().unwrap();
            let all_items = wide.stats().items();
            assert_eq!(wide.best(&lattice).unwrap(), &expected, "seed {seed}");
            assert_eq!(portable.best(&lattice).unwrap(), &expected, "seed {seed}");
            assert_eq!(wide.stats(), portable.stats());
            sentences += 1;
            narrowed += usize::from(wide.stats().items() * 2 < all_items);
        }
    }
    assert!(narrowed * 2 > sentences, "{narrowed} of {sentences}");
}

/// The word after each `A` could follow it or go on with it, so look-ahead cannot tell.
const CHAINS: &str = r#"
    S -> A "a" "a" | "b" A "a";
    A -> "a" B @ 0.5 | "a" | "c" A | C;
    B -> A;
    C -> "d" @ 0.5 | "d" "a" @ 0.25 | "d" "a"? @ 0.125;
"#;

#[test]
fn right_recursion_takes_linear_space_even_where_look_ahead_fails() {
    let mut parser = parser(CHAINS);
    for length in [300, 3_000] {
        let sentence = "a ".repeat(length);
        assert_eq!(parser.forest(&sentence).unwrap().count().to_u64(), Some(1));
        assert!(parser.stats().items() < 4 * length);
        let tree = parser.best(&sentence).unwrap();
        assert_eq!(tree.nodes().filter(|node| node.label() == "B").count(), length - 3);
    }
    let error = parser.best(&("a ".repeat(3_000) + "b")).unwrap_err();
    assert_eq!(error.stopped_at().unwrap().word(), Some(3_000));
    assert_eq!(error.expected(), ["\"a\"", "\"c\"", "\"d\"", "the end"]);
}

#[test]
fn leaps_keep_counts_and_trees() {
    let mut leaping = parser(CHAINS);
    // A cost puts the best parse on the agenda, which takes no leaps.
    let mut plodding = parser(&format!("{CHAINS} S -> \"never\" cost 1;"));
    for (ending, count) in [("d a a", 2), ("d a a a", 2), ("c a a a", 1)] {
        let sentence = "a a c ".repeat(70) + ending;
        let expected = plodding.best(&sentence).unwrap();
        assert_eq!(leaping.best(&sentence).unwrap(), expected);
        let mut forest = leaping.forest(&sentence).unwrap();
        assert_eq!(forest.count().to_u64(), Some(count));
        assert_eq!(forest.trees().next().as_ref(), Some(expected));
        assert!(leaping.stats().items() < 1_000, "{:?}", leaping.stats());
    }
}
