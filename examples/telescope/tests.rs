use dcfg_runtime::Parser;

fn parser() -> Parser {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/telescope/telescope.dcfg");
    Parser::new(&dcfg_lang::load(path).unwrap())
}

/// The word that "with the NOUN" modifies in each parse, and that parse's cost, best first.
fn readings(parser: &mut Parser, noun: &str) -> Vec<String> {
    let sentence = format!("I saw the man with the {noun}");
    let Ok(mut forest) = parser.forest(&sentence) else { return Vec::new() };
    let readings = forest.trees().map(|tree| {
        let governor = tree.words().nth(tree.arcs().next().unwrap().governor()).unwrap();
        format!("{governor} {}", tree.cost())
    });
    readings.collect()
}

#[test]
fn the_noun_decides_the_attachment() {
    let mut parser = parser();
    assert_eq!(readings(&mut parser, "telescope"), ["saw 0", "man 1"]);
    assert_eq!(readings(&mut parser, "hat"), ["man 0", "saw 2"]);
    assert_eq!(readings(&mut parser, "dog"), ["man 1", "saw 2"]);
}

#[test]
fn the_strict_grammar_does_not_climb() {
    let mut parser = parser();
    parser.set_max_cost(Some(0));
    assert_eq!(readings(&mut parser, "telescope"), ["saw 0"]);
    assert!(readings(&mut parser, "dog").is_empty());
}
