//! The language reference's examples are whole grammars, and their `#>` lines are true.

#[test]
fn every_example_compiles_and_gives_its_answers() {
    let manual = include_str!("../../docs/language.md");
    let blocks: Vec<_> = manual.split("```dcfg\n").skip(1).collect();
    assert!(blocks.len() >= 5);
    for block in blocks {
        let (source, _) = block.split_once("```").expect("a closed block");
        let grammar = crate::grammar(source);
        if source.contains("#>") {
            crate::corpus::check(source, &grammar, &[]);
        }
    }
}

#[test]
fn every_tree_grammar_compiles_and_gives_its_answers() {
    for block in include_str!("../../docs/ltag.md").split("```dcfg\n").skip(1) {
        let (source, _) = block.split_once("```").expect("a closed block");
        crate::corpus::check(source, &crate::grammar(source), &[]);
    }
}
