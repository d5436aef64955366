use dcfg_runtime::Parser;

fn parser() -> Parser {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/conjugation/conjugation.dcfg");
    Parser::new(&dcfg_lang::load(path).unwrap())
}

#[test]
fn each_form_has_one_analysis_with_its_lemma() {
    let paradigms = [
        ("plain", "書く 泳ぐ 話す 読む 切る 買う 着る 食べる 高い"),
        ("past", "書いた 泳いだ 話した 読んだ 切った 買った 着た 食べた 高かった"),
        ("conditional", "書けば 泳げば 話せば 読めば 切れば 買えば 着れば 食べれば 高ければ"),
        ("polite", "書きます 泳ぎます 話します 読みます 切ります 買います 着ます 食べます"),
        (
            "plain",
            "書かない 泳ぎたい 話される 読まれない 切らない 買わない 着ない 食べたい 高くない",
        ),
        ("past", "書かれなかった 泳ぎたくなかった"),
    ];
    let mut parser = parser();
    for (form, words) in paradigms {
        for (word, lemma) in words.split(' ').zip(paradigms[0].1.split(' ')) {
            assert_eq!(parser.forest(word).unwrap().count().to_u64(), Some(1), "{word}");
            let root = parser.best(word).unwrap().root();
            assert_eq!((root.head(), root.function()), (Some(lemma), Some(form)), "{word}");
        }
    }
}

#[test]
fn an_ending_of_another_class_is_rejected() {
    let mut parser = parser();
    for word in ["書んだ", "泳いた", "着った", "切ない", "食べります", "高ます", "買あない"]
    {
        assert!(parser.best(word).is_err(), "{word}");
    }
}
