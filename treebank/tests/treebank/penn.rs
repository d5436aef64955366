//! Penn brackets as different corpora and tools write them.

use dcfg_treebank::penn;

/// Each tree without its empty elements, or the line of its fault.
fn read(text: &str) -> Vec<String> {
    let show = |tree: Result<penn::Tree, dcfg_treebank::Malformed>| match tree {
        Ok(tree) => tree.without_empty_elements().to_string(),
        Err(fault) => fault.line().to_string(),
    };
    penn::trees(text).map(show).collect()
}

#[test]
fn a_wide_space_divides_unless_it_is_the_word_or_within_it() {
    let text = "(S\u{a0}(N\u{3000}猫)\n\u{3000}(SP \u{3000})\u{a0}(CD 10\u{a0}000\u{a0}))\u{3000}";
    assert_eq!(read(text), ["(TOP (S (N 猫) (SP \u{3000}) (CD 10\u{a0}000)))"]);
}

#[test]
fn a_backslash_is_a_word_or_an_escape() {
    let words = |text| -> Vec<String> {
        let trees = penn::trees(text).map(Result::unwrap);
        trees.map(|tree| tree.tagged_words().map(|(word, _)| word).collect()).collect()
    };
    let text = "(S (P \\() (N a) (P \\)))\n(S (N :\\)) (N b))\n(S (N c) (P \\))\n";
    assert_eq!(words(text), ["-LRB-a-RRB-", ":-RRB-b", "c\\"]);
}

#[test]
fn the_historical_corpora_have_their_own_empty_elements() {
    let clause = "(IP (NP-SBJ *con*) (CODE <P_2>) (V saw) (C 0) (NUM 0) (NP *T*-1))";
    let text = format!("( {clause} (ID TALE,1.2))\n( (METADATA (YEAR 1500)))\n");
    assert_eq!(read(&text), ["(TOP (IP (V saw) (NUM 0)))", "(TOP)"]);
    let program = "(TOP (OP *) (N 0) (ID x))";
    assert_eq!(read(program), [program]);
}

#[test]
fn indented_trees_outlast_a_malformed_one() {
    let text =
        "A title\n  (S (N a))\n  (S (N b)\n     (V))\n  (S (N c))\n  (S (N d)\n  (S (N e))\n";
    assert_eq!(
        read(text),
        ["1", "(TOP (S (N a)))", "4", "(TOP (S (N c)))", "6", "(TOP (S (N e)))"]
    );
}
