//! What CoNLL-U's specification demands of the output.

use dcfg_runtime::Parser;
use dcfg_treebank::{Format, Sentence, write};

#[test]
fn conll_x_gains_a_text_and_loses_its_second_arcs() {
    let rows = [
        "1-2 zum _ _ _ _ _ _ _ _",
        "1 zu _ ADP _ _ 3 case 3 case",
        "2 dem _ DET _ _ 3 det _ _",
        "3 Zug _ NOUN _ _ 0 root _ SpaceAfter=No",
        "3.1 geht _ _ _ _ _ _ 3:dep _",
        "4 ! _ PUNCT _ _ 3 punct _ _",
    ];
    let sentence = Sentence::parse(Format::Conllu, &rows.join("\n").replace(' ', "\t")).unwrap();
    let mut out = String::new();
    write::conllu(&mut out, &sentence, None, "s", &[]);
    assert!(out.starts_with("# sent_id = s\n# text = zum Zug!\n1-2\t"), "{out}");
    assert!(out.contains("\n1\tzu\t_\tADP\t_\t_\t0\troot\t_\t_\n"), "{out}");
}

#[test]
fn unsegmented_text_keeps_its_spacing_and_is_composed() {
    let grammar = dcfg_lang::from_source(r#"input text; S -> "猫" "が" "寝る";"#).unwrap();
    let (mut parser, mut out) = (Parser::new(&grammar), String::new());
    let tree = parser.best("猫か\u{3099} 寝る").unwrap();
    write::conllu(&mut out, &Sentence::from_words(tree.words()), Some(tree), "s", &[]);
    assert!(out.contains("# text = 猫が 寝る\n"), "{out}");
    assert!(out.contains("\tSpaceAfter=No\n2\tが\t") && out.matches("SpaceAfter").count() == 1);
}
