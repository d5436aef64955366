use dcfg_runtime::Lattice;
use dcfg_treebank::Format::{self, *};
use dcfg_treebank::Sentence;

use crate::{read, table};

fn parse(format: Format, lines: &[&str]) -> Sentence {
    Sentence::parse(format, &lines.join("\n")).unwrap()
}

fn gold(sentence: &Sentence) -> Vec<(usize, Option<usize>, &str)> {
    sentence.gold_arcs().map(|arc| (arc.dependent(), arc.governor(), arc.label())).collect()
}

#[test]
fn mecab_layouts_are_told_apart() {
    let cases = [
        (
            "見た\t動詞,*,母音動詞,タ形,見る,みた,代表表記:見る/みる",
            "見る|動詞|-|-|母音動詞|タ形|みた",
        ),
        ("ホゲ\t名詞,人名,*,*,*,*,*", "ホゲ|名詞|人名|-|-|-|-"),
        ("見\t動詞,自立,*,*,一段,連用形,見る,ミ,ミ", "見る|動詞|自立|-|一段|連用形|ミ"),
        ("見\t動詞,自立,*,*,一段,連用形,見る", "見る|動詞|自立|-|一段|連用形|-"),
        ("ホゲ\t名詞,固有名詞,組織,*,*,*,*", "ホゲ|名詞|固有名詞|組織|-|-|-"),
        ("ホゲ\t名詞,普通名詞,一般,*,*,*", "ホゲ|名詞|普通名詞|一般|-|-|-"),
        (
            "ねこ\t名詞,普通名詞,一般,*,*,*,ネコ,猫,ねこ,ネコ,ねこ,ネコ,和,*,*,*,*",
            "猫|名詞|普通名詞|一般|-|-|ネコ",
        ),
        (
            "パン\tパン\tパン\tパン-pao\t名詞-普通名詞-一般\t\t\t1",
            "パン|名詞|普通名詞|一般|-|-|パン",
        ),
        ("見\tミ\t見る\t動詞-自立\t一段\t連用形", "見る|動詞|自立|-|一段|連用形|ミ"),
        (",\t記号,読点,*,*,*,*,\",\",\"a\"\"b\",*", ",|記号|読点|-|-|-|a\"b"),
        ("見\t動詞-自立", "見|動詞|自立|-|-|-|-"),
        (" 見\tミ\t見る\t動詞-自立\t一段\t連用形", "見る|動詞|自立|-|一段|連用形|ミ"),
        ("　\t記号,空白,*,*,*,*,　,　", "　|記号|空白|-|-|-|　"),
        ("　\t\t\t　\t空白\t\t\t", "　|空白|-|-|-|-|-"),
        ("　#\t特殊,記号,*,*,*,*,*", "　#|特殊|記号|-|-|-|-"),
        ("#    特殊,記号,*,*,*,*,*", "#|特殊|記号|-|-|-|-"),
        ("EOS\t名詞,一般,*,*,*,*,*", "EOS|名詞|一般|-|-|-|-"),
    ];
    for (line, expected) in cases {
        let sentence = parse(Mecab, &[line]);
        assert_eq!(table(&sentence, "lemma pos pos2 pos3 ctype cform reading"), [expected]);
    }
}

#[test]
fn knp_marks_can_be_words() {
    let word = |form: &str| format!("{form} {form} {form} 特殊 1 記号 5 * 0 * 0 NIL");
    let forms = ["*", "+", "#", "@", "\\", "\\ ", " ", "\\␣", "　", "EOS", "New\\ York"];
    let words = forms.map(word).join("\n");
    let alternative = "@ 端 はし 端 名詞 6 普通名詞 1 * 0 * 0 NIL";
    let sentence = parse(Knp, &["# S-ID:a-1 KNP:5", "* -1D <x>", "+ -1D", &words, alternative]);
    let expected = ["*", "+", "#", "@", "\\", " ", " ", " ", "　", "EOS", "New York"];
    assert_eq!(table(&sentence, "form"), expected);
    assert_eq!(table(&sentence, "lemma"), expected);
    assert_eq!(sentence.id(), Some("a-1"));
}

#[test]
fn jumans_odd_words_are_kept() {
    let word = |form: &str| format!("{form} {form} {form} 未定義語 15 その他 1 * 0 * 0 NIL");
    let words = ["#tag", ";;", "( ^ ^ )", "\\t", "a\\␣b", "\u{a0}"].map(word).join("\n");
    let sentence = parse(Knp, &["# a 注 注 注 b c", ";; a warning", &words]);
    assert_eq!(table(&sentence, "form"), ["#tag", ";;", "( ^ ^ )", "\t", "a b", "\u{a0}"]);
}

#[test]
fn cabochas_annotations_are_no_words() {
    let lines =
        ["#! DOC\t1", "* 0 -1Z 0/0 0", "#!\t記号,一般", "*\t記号,一般", "#! SEGMENT_S x 0 1"];
    assert_eq!(table(&parse(Cabocha, &lines), "form"), ["#!", "*"]);
}

#[test]
fn a_file_in_another_format_is_named() {
    let samples = [
        (Some(Mecab), "猫\t名詞,一般\nEOS\n", "MeCab's output"),
        (Some(Cabocha), "* 0 -1D\n猫\t名詞,一般\nEOS\n", "CaboCha's format"),
        (Some(Knp), "* -1D\n猫 ねこ 猫 名詞 6 普通名詞 1 * 0 * 0\nEOS\n", "KNP's format"),
        (Some(Conllu), "1\t猫\t猫\tNOUN\t名詞-普通名詞\t_\t0\troot\t_\t_\n\n", "CoNLL-U"),
        (Some(Lattice), "[{\"from\":0,\"to\":1,\"word\":\"a\"}]\n", "a JSON lattice"),
        (None, "(S (N cats) (V purr))\n", "Penn brackets"),
    ];
    for (actual, text, name) in samples {
        for given in [Mecab, Knp, Conllu].into_iter().filter(|&given| Some(given) != actual) {
            let fault = read(given, text).remove(0).unwrap_err().to_string();
            assert!(fault.ends_with(&format!("it looks like {name}")), "{given:?}: {fault}");
        }
    }
}

#[test]
fn the_old_kyoto_style_and_cabocha_have_numbered_bunsetsu() {
    let kyoto =
        ["* 0 1P", "猫 ねこ * 名詞 普通名詞 * *", "* 1 -1D", "見た みた 見る 動詞 * 母音動詞 タ形"];
    let cabocha = [
        "* 0 1P 0/0 0.5",
        "猫\t名詞,普通名詞,*,*,猫,ねこ,*\tO",
        "* 1 -1D 0/0 0.0",
        "見た\t動詞,*,母音動詞,タ形,見る,みた,*\tO",
    ];
    for sentence in [parse(Knp, &kyoto), parse(Cabocha, &cabocha)] {
        assert_eq!(table(&sentence, "lemma reading function"), ["猫|ねこ|名詞", "見る|みた|タ形"]);
        assert_eq!(gold(&sentence), [(0, Some(1), "P"), (1, None, "D")]);
        assert!(sentence.has_given_bunsetsu());
    }
}

#[test]
fn conllu_gives_words_and_keeps_its_arcs_from_the_lattice() {
    let sentence = parse(
        Conllu,
        &[
            "# sent_id = s1",
            "1-2\tzum\t_\t_\t_\t_\t_\t_\t_\t_",
            "1\tzu\t_\tADP\tAPPR\t_\t2\tcase\t2:case\t_",
            "2\tdem\tder\tDET\t_\tCase=Dat|Number[psor]=Sing\t0\troot\t_\t_",
            "2.1\tx\t_\t_\t_\t_\t_\t_\t2:dep\t_",
        ],
    );
    let names = "form lemma pos upos xpos Case Number[psor] role";
    assert_eq!(
        table(&sentence, names),
        ["zu|zu|ADP|ADP|APPR|-|-|-", "dem|der|DET|DET|-|Dat|Sing|-"]
    );
    assert_eq!(gold(&sentence), [(0, Some(1), "case"), (1, None, "root")]);
    let mut lattice = Lattice::new();
    sentence.fill(&mut lattice);
    assert_eq!(lattice.attribute(1, "Case"), Some("Dat"));
    assert!(!format!("{lattice:?}").contains("case"));
}

#[test]
fn a_lattice_is_an_object_or_an_array() {
    let edges = r#"[{"from":0,"to":1,"form":"a","attributes":{"pos":"X","n":2}},{"from":0.0,"to":1.0,"text":"b"}]"#;
    for line in [edges.to_owned(), format!(r#"{{"edges":{edges}}}"#)] {
        assert_eq!(table(&parse(Lattice, &[&line]), "lemma pos n"), ["a|X|2", "b|-|-"]);
    }
}

#[test]
fn a_malformed_sentence_is_located_and_the_next_is_read() {
    let mecab = "猫\t名詞,一般\nEOS\n";
    let knp = "* -1D\n猫 ねこ 猫 名詞 6 普通名詞 1 * 0 * 0\nEOS\n";
    let conllu = "1\ta\t_\t_\t_\t_\t_\t_\t_\t_\n";
    let lattice = "[]\n";
    let cases = [
        (Mecab, "猫\t名詞,一般\n猫 名詞\nEOS\n", mecab, 2, "a tab"),
        (Mecab, "猫\t名詞,\"一般\nEOS\n", mecab, 1, "quote"),
        (Cabocha, "* 0 1D\n* 1 -1D\nEOS\n", mecab, 2, "bunsetsu 0 has no words"),
        (Cabocha, "* 1 2D\nEOS\n", mecab, 1, "expected bunsetsu 0"),
        (Knp, "\n* xD\nEOS\n", knp, 2, "expected an arc"),
        (Knp, "* -1D\n猫 ねこ 猫 名詞 6 普通名詞 1\nEOS\n", knp, 2, "11 or more fields"),
        (Knp, "# S-ID:1 ERROR:Cannot make mrph\nEOS\n", knp, 1, "Cannot make mrph"),
        (Mecab, "EOS\u{feff}猫\t名詞,一般\nEOS\n", mecab, 1, "joined"),
        (Knp, ";; Too many words\nEOS\n", knp, 1, "Too many words"),
        (Knp, "猫が──┐\n    寝る\nEOS\n", knp, 1, "-tab"),
        (Cabocha, "猫が-D\n  寝る\nEOS\n", mecab, 1, "-f1"),
        (Conllu, "# global.columns = ID FORM\n1\ta\n\n", conllu, 1, "CoNLL-U Plus"),
        (Lattice, "[\u{a0}]\n", lattice, 1, "only ASCII spaces"),
        (Conllu, "# a\n1\ta\n\n", conllu, 2, "found 2"),
        (Conllu, "2\ta\t_\t_\t_\t_\t_\t_\t_\t_\n\n", conllu, 1, "expected word 1"),
        (Lattice, "[{\"from\":0,\"to\":1,\"wrd\":\"a\"}]\n", lattice, 1, "unknown field `wrd`"),
        (Lattice, "[{\"from\":1,\"to\":1,\"word\":\"a\"}]\n", lattice, 1, "edge 1: it must lead"),
        (Lattice, "[[0,1,\"a\",0,null]]\n", lattice, 1, "positive"),
        (Lattice, "[[0,1,\"a\",1,null],[2,3,\"a\",1,null]]\n", lattice, 1, "ends at node 1"),
    ];
    for (format, bad, good, line, cause) in cases {
        let [Err(fault), Ok(_)] = &read(format, &format!("{bad}{good}"))[..] else {
            panic!("{bad}");
        };
        assert!(fault.line() == line && fault.to_string().contains(cause), "{fault:?}");
    }
    assert!(
        matches!(&read(Mecab, "猫\t名詞,一般\n")[..], [Err(e)] if e.to_string().contains("EOS"))
    );
}
