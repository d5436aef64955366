use dcfg_treebank::{Format, Sentence};

use crate::table;

fn mecab(words: &str) -> Sentence {
    let lines: Vec<_> = words.split_whitespace().map(|word| word.replacen(':', "\t", 1)).collect();
    Sentence::parse(Format::Mecab, &lines.join("\n")).unwrap()
}

#[test]
fn juman_tags_give_roles_functions_and_commas() {
    let sentence = mecab(
        "「:特殊,括弧始 東京:名詞,地名 駅:名詞,普通名詞 」:特殊,括弧終 に:助詞,格助詞 は:助詞,副助詞
         、:特殊,読点 もう:副詞,* 着いて:動詞,*,子音動詞カ行,タ系連用テ形,着く
         いる:接尾辞,動詞性接尾辞,母音動詞,基本形,いる 。:特殊,句点",
    );
    let (before, after) = ("before|-|-", "after|-|-");
    assert_eq!(
        table(&sentence, "role function comma"),
        [
            before,
            before,
            "head|は|yes",
            after,
            after,
            after,
            after,
            "head|副詞|no",
            "head|基本形|no",
            after,
            after
        ]
    );
}

#[test]
fn ipadic_and_unidic_keep_auxiliary_verbs_in_the_bunsetsu() {
    let ipadic = "本:名詞,一般 を:助詞,格助詞 読ん:動詞,自立,*,*,五段・マ行,連用タ接続,読む
                  で:助詞,接続助詞 いる:動詞,非自立,*,*,一段,基本形,いる";
    let unidic = "本:名詞,普通名詞 を:助詞,格助詞 読ん:動詞,一般,*,*,五段-マ行,連用形-撥音便
                  で:助詞,接続助詞 いる:動詞,非自立可能,*,*,上一段-ア行,終止形-一般";
    for (words, function) in [(ipadic, "基本形"), (unidic, "終止形-一般")] {
        let sentence = mecab(words);
        let found: Vec<_> = sentence.bunsetsu().iter().map(|b| (b.tokens(), b.head())).collect();
        assert_eq!(found, [(0..2, 0), (2..5, 2)]);
        assert_eq!(table(&sentence, "function"), ["を", "-", function, "-", "-"]);
    }
}
