//! Nothing recurses on the size of the input.

use dcfg_runtime::Parser;

const DEPTH: usize = 20_000;

/// Builds, counts, prints, copies, compares and drops trees on a stack of 256 KiB.
fn check(source: &str, sentence: String, count: u64, arcs: usize) {
    let mut parser = Parser::new(&crate::grammar(source));
    let work = move || {
        let best = parser.best(&sentence).unwrap().clone();
        let mut forest = parser.forest(&sentence).unwrap();
        assert_eq!(forest.count().to_u64(), Some(count));
        assert!(crate::close(forest.log_inside_weight(), (count as f64).ln()));
        let trees: Vec<_> = forest.trees().collect();
        assert_eq!(trees.len() as u64, count);
        assert!(trees[0] == best);
        for tree in trees {
            assert_eq!(tree.to_string().matches('(').count(), tree.derivation().count());
            assert!(format!("{tree:?}").len() > DEPTH);
            assert_eq!(tree.root().span(), 0..DEPTH + 1);
            assert_eq!(tree.arcs().len(), arcs);
        }
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn right_recursion() {
    check(r#"S -> "x" S | "x" "y" E | "y"; E -> ();"#, "x ".repeat(DEPTH) + "y", 2, 0);
}

#[test]
fn left_recursion_with_a_tie_at_the_bottom() {
    let source = r#"S -> S "x" | A | B; A -> "y"; B -> "y";"#;
    check(source, "y".to_owned() + &" x".repeat(DEPTH), 2, 0);
}

#[test]
fn centre_embedding() {
    let sentence = "a ".repeat(DEPTH / 2) + "y" + &" b".repeat(DEPTH / 2);
    check(r#"S -> "a" S "b" | "y";"#, sentence, 1, 0);
}

#[test]
fn a_long_repetition_in_unsegmented_text() {
    check(r#"input text; S -> "x"* "y";"#, "x".repeat(DEPTH) + "y", 1, 0);
}

#[test]
fn a_chain_of_dependents() {
    let source = r#"V(?h) -> D(-?h) V(?h); V(go) -> "y"; D(-go) -> D; D -> "x";"#;
    check(source, "x ".repeat(DEPTH) + "y", 1, DEPTH);
}

#[test]
fn a_repetition_of_dependents() {
    let source = r#"S(?h) -> D(-?h)* V(?h); V(go) -> "y"; D(-go) -> D; D -> "x";"#;
    check(source, "x ".repeat(DEPTH) + "y", 1, DEPTH);
}
