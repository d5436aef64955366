use dcfg_runtime::{Operation, Parser};

fn parser(name: &str) -> Parser {
    let path = format!("{}/ltag/{name}.dcfg", env!("CARGO_MANIFEST_DIR"));
    Parser::new(&dcfg_lang::load(path).unwrap())
}

#[test]
fn the_modal_adjoins_at_the_verb_phrase() {
    let mut parser = parser("can_run");
    let tree = parser.best("I can run").unwrap();
    assert_eq!(tree.to_string(), "(S (NP (N I)) (VP (V can) (VP (V run))))");
    let root = tree.elementary_trees().next().unwrap();
    assert_eq!(root.to_string(), "(intransitive run (pronoun@1 I) (modal@2 can))");
    let modal = root.children().last().unwrap();
    assert_eq!((modal.name(), modal.anchors(), modal.address()), ("modal", &[1][..], &[2][..]));
    assert_eq!(modal.operation(), Some(Operation::Adjunction));
    assert_eq!(root.children().next().unwrap().operation(), Some(Operation::Substitution));
}

#[test]
fn the_other_two_count_and_copy() {
    assert!(parser("abcd").best("a a b b c c d d").is_ok());
    assert!(parser("abcd").best("a a b b c d d").is_err());
    assert!(parser("copy").best("a b b a b b").is_ok());
    assert!(parser("copy").best("a b b b b a").is_err());
}
