use dcfg_runtime::Parser;

fn parser() -> Parser {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/segmentation/nomura.dcfg");
    Parser::new(&dcfg_lang::load(path).unwrap())
}

/// The words of the only parse.
fn words(text: &str) -> String {
    let mut parser = parser();
    assert_eq!(parser.forest(text).unwrap().count().to_u64(), Some(1), "{text}");
    parser.best(text).unwrap().words().collect::<Vec<_>>().join(" ")
}

#[test]
fn the_longest_match_is_given_up_twice() {
    assert_eq!(words("NOMURANOMURADEKIMONOWOKIREBAYOI"), "NOMURA NO MURA DE KIMONO WO KI REBA YOI");
}

#[test]
fn the_ending_decides_the_stem() {
    assert_eq!(words("itogakireru"), "ito ga kire ru");
    assert_eq!(words("itogakirerebayoi"), "ito ga kire reba yoi");
    assert_eq!(words("kimonowokiru"), "kimono wo ki ru");
}

#[test]
fn a_noun_cannot_follow_a_noun() {
    assert!(parser().best("MURAKIMONOWOKIRU").is_err());
}
