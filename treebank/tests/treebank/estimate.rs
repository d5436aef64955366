//! Expected counts against enumerated trees, and the weights that they lead to.

use dcfg_runtime::Parser;
use dcfg_treebank::constituency::Leaves;
use dcfg_treebank::estimate::{Estimator, Example};
use dcfg_treebank::{Format, Sentence};

use crate::constituency::trees;

const SENTENCES: [&str; 7] = ["", "a", "b", "a b", "b b", "a b a", "b a a b"];

/// A grammar with empty rules, cycles, groups and dependency rules, as the seed has it.
fn random_grammar(seed: u64) -> String {
    let mut state = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) | 1;
    let mut below = |limit: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % limit
    };
    let rights = [
        "()",
        "S",
        "A",
        "S A",
        "A S",
        "A A",
        "\"a\" S",
        "\"b\"",
        "\"a\"? \"b\"",
        "W",
        "\"b\"+ A",
        "(\"a\" @ 0.3 | S A @ 0.6)",
    ];
    let mut text = String::new();
    for left in ["S", "A"] {
        text += &format!("{left} -> \"a\" @ 0.5");
        for right in rights {
            if below(3) == 0 {
                text += &format!(" | {right} @ 0.0{}", 1 + below(9));
            }
        }
        text += ";\n";
    }
    text + r#"W(?h) -> W(-?h)* T(?h) @ 0.7; T(a) -> "a" @ 0.4; T(b) -> "b";
              W(-a) -> W(b) @ 0.2; W(-_) -> W @ 0.3;"#
}

#[test]
fn expected_counts_equal_those_of_enumerated_trees() {
    let (mut finite, mut cyclic) = (0, 0);
    for seed in 0..60 {
        let grammar = dcfg_lang::from_source(&random_grammar(seed)).unwrap();
        let mut parser = Parser::new(&grammar);
        for sentence in SENTENCES {
            let Ok(mut forest) = parser.forest(sentence) else { continue };
            let (expected, inside) = (forest.expected_counts(), forest.log_inside_weight());
            assert!((expected.log_weight() - inside).abs() < 1e-9);
            let (mut counts, mut mass) = (vec![0.0; grammar.rule_count() + 1], 0.0);
            for tree in forest.trees().take(300) {
                let share = (tree.log_weight() - inside).exp();
                tree.derivation().for_each(|rule| counts[rule] += share);
                mass += share;
                if mass > 1.0 - 1e-8 {
                    break;
                }
            }
            // Of endless trees, the first must hold nearly all the weight to be of use.
            if mass > 1.0 - 1e-7 {
                expected.counts().for_each(|(rule, count)| counts[rule] -= count);
                assert!(
                    counts.iter().all(|rest| rest.abs() < 1e-5),
                    "{seed} {sentence}: {counts:?}"
                );
                *(if forest.count().to_string() == "infinite" {
                    &mut cyclic
                } else {
                    &mut finite
                }) += 1;
            }
        }
    }
    assert!(finite > 50 && cyclic > 15, "{finite} {cyclic}");
}

#[test]
fn the_likelihood_never_falls() {
    let mut risen = 0;
    for seed in 0..60 {
        let mut estimator = Estimator::from_source(&random_grammar(seed)).unwrap();
        let examples = SENTENCES.map(Example::Text);
        let rounds = [(); 8].map(|()| estimator.round(&examples, |_| {}, |_| {}));
        for pair in rounds.windows(2) {
            assert_eq!(pair[0].unused().len(), pair[1].unused().len(), "{seed}");
            assert!(pair[1].log_likelihood() > pair[0].log_likelihood() - 1e-6, "{seed}: {pair:?}");
        }
        risen += usize::from(rounds[7].log_likelihood() > rounds[0].log_likelihood() + 0.1);
    }
    assert!(risen > 40, "{risen}");
}

#[track_caller]
fn assert_near(weights: &[f64], wanted: &[f64]) {
    let near = |(a, b): (&f64, &f64)| *a > 0.0 && (a - b).abs() < 1e-3;
    assert!(weights.len() == wanted.len() && weights.iter().zip(wanted).all(near), "{weights:?}");
}

#[test]
fn gold_brackets_give_relative_frequencies_even_through_cycles() {
    let source = r#"S -> S | S S | Hidden | "b"; Hidden -> "a";"#;
    let trees = trees("(S (S (S a) (S a)) (S (S a))) (S a a)");
    let examples: Vec<_> = trees.iter().map(|tree| Example::Tree(tree, Leaves::Words)).collect();
    let mut estimator = Estimator::from_source(source).unwrap();
    let round = estimator.round(&examples, |_| {}, |_| {});
    assert_eq!(
        round.unused().collect::<Vec<_>>(),
        [(1, "no derivation agrees with its annotation")]
    );
    assert_near(&estimator.weights(), &[1.0 / 6.0, 2.0 / 6.0, 3.0 / 6.0, 0.0, 1.0]);
}

#[test]
fn gold_arcs_choose_the_dependency_rules() {
    let source = r#"W(?h) -> W(-?h)* T(?h); T(a) -> "a"; T(b) -> "b"; T(c) -> "c";
                    W(-b) -> W(a) | W(c); W(-c) -> W(a) | W(b);"#;
    let sentence = |governors: [usize; 3]| {
        let line = |n: usize| {
            format!("{}\t{}\t_\t_\t_\t_\t{}\tx\t_\t_\n", n + 1, ["a", "b", "c"][n], governors[n])
        };
        Sentence::parse(Format::Conllu, &[0, 1, 2].map(line).concat()).unwrap()
    };
    let sentences = [[2, 3, 0], [2, 3, 0], [3, 3, 0], [3, 0, 2]].map(sentence);
    let mut estimator = Estimator::from_source(source).unwrap();
    let round = estimator.round(&sentences.each_ref().map(Example::Arcs), |_| {}, |_| {});
    assert_eq!(round.unused().collect::<Vec<_>>(), [(3, "its arcs are not a projective tree")]);
    assert_near(&estimator.weights()[4..], &[1.0, 0.0, 0.25, 0.75]);
}

#[test]
fn new_weights_leave_the_rest_of_the_file_alone() {
    let source = "# Title\nS -> \"a\" cost 2 # first\n   | () @ 3 ; # last\n";
    assert_eq!(
        Estimator::from_source(source).unwrap().into_source(),
        "# Title\nS -> \"a\" @ 0.25 cost 2 # first\n   | () @ 0.75 ; # last\n"
    );
}
