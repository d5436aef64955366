//! Covers by fragments.

use dcfg_runtime::Parser;

fn cover(source: &str, input: &str) -> String {
    let mut parser = Parser::new(&dcfg_lang::from_source(source).unwrap());
    let tree = parser.fragments(input).unwrap();
    assert!(tree.is_partial());
    tree.to_string()
}

#[test]
fn the_fewest_fragments_win_over_the_longest_first_one() {
    let source = r#"S -> A B C D; A -> "a" "b"; B -> "b" "c" "d"; C -> "c"; D -> "d";"#;
    assert_eq!(cover(source, "a b c d"), "(PARTIAL a (B b c d))");
    assert_eq!(cover(source, "x c"), "(PARTIAL x (C c))");
    assert_eq!(cover(source, ""), "(PARTIAL )");
}

#[test]
fn in_text_only_unknown_characters_are_joined() {
    let source = r#"input text; S -> "猫" "が" "寝る";"#;
    assert_eq!(cover(source, "猫が走る 犬"), "(PARTIAL 猫 が 走る 犬)");
}
