//! Tagged input, the formats that carry it on, and `--partial`.

use crate::sandbox::Sandbox;

/// Every bunsetsu depends on the last.
pub const BUNSETSU: &str = "
    S(?h) -> B(-?h)* B(?h);
    B(?h, ?f) -> <role = before>* <role = head, lemma = ?h, function = ?f> <role = after>*;
    B(-_) -> B;";

pub const ENGLISH: &str = "
    S(?v) -> NP(-?v) V(?v) <pos = PUNCT>?;
    NP(?n, nsubj) -> <pos = DET>? <pos = NOUN, lemma = ?n>;
    V(?v) -> <pos = VERB, lemma = ?v>;
    NP(-_) -> NP;";

pub const CONLLU: &str = "# sent_id = a\n# text = Thedog barks.\n\
    1-2\tThedog\t_\t_\t_\t_\t_\t_\t_\t_\n\
    1\tThe\tthe\tDET\tDT\t_\t0\troot\t_\t_\n\
    2\tdog\tdog\tNOUN\tNN\tNumber=Sing\t1\tx\t_\t_\n\
    3\tbarks\tbark\tVERB\tVBZ\t_\t1\tx\t_\tSpaceAfter=No\n\
    3.1\tgap\t_\t_\t_\t_\t_\t_\t3:conj\t_\n\
    4\t.\t.\tPUNCT\t.\t_\t1\tx\t_\t_\n\n";

const KNP: &str = "# S-ID:1\n* 1D\n+ 1D\n猫 ねこ 猫 名詞 6 普通名詞 1 * 0 * 0 NIL\n\
    が が が 助詞 9 格助詞 1 * 0 * 0 NIL\n* 2D\n+ 2D\nよく よく よく 副詞 8 * 0 * 0 * 0 NIL\n\
    * -1D\n+ -1D\n寝る ねる 寝る 動詞 2 * 0 母音動詞 1 基本形 2 NIL\nEOS\n";

const CABOCHA: &str = "* 0 2D 0/1 0.000000\n猫\t名詞,普通名詞,*,*,猫,ねこ,*\n\
    が\t助詞,格助詞,*,*,が,が,*\n* 1 2D 0/0 0.000000\nよく\t副詞,*,*,*,よく,よく,*\n\
    * 2 -1D 0/0 0.000000\n寝る\t動詞,*,母音動詞,基本形,寝る,ねる,*\nEOS\n";

fn mecab() -> String {
    CABOCHA.lines().filter(|line| !line.starts_with('*')).flat_map(|line| [line, "\n"]).collect()
}

/// `HEAD:DEPREL` of each word.
fn arcs(conllu: &str) -> String {
    let rows = conllu.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let words = rows.filter(|row| row[0].parse::<usize>().is_ok());
    words.map(|row| format!("{}:{}", row[6], row[7])).collect::<Vec<_>>().join(" ")
}

#[test]
fn the_japanese_formats_give_one_answer_whatever_their_own_arcs() {
    let sandbox = Sandbox::new(BUNSETSU);
    assert_eq!(sandbox.parse("--input mecab --format conllu", "EOS\n").ok(), "");
    assert_eq!(sandbox.parse("--input mecab --format cabocha", "EOS\n").ok(), "EOS\n");
    for (format, input) in [("knp", KNP), ("cabocha", CABOCHA), ("mecab", &mecab())] {
        let output = sandbox.parse(&format!("--input {format} --format cabocha"), input).ok();
        assert_eq!(output, CABOCHA, "{format}");
        let output = sandbox.parse(&format!("--input {format} --format conllu"), input).ok();
        assert_eq!(arcs(&output), "4:が 1:dep 4:副詞 0:root");
    }
}

#[test]
fn conllu_changes_only_in_its_arcs() {
    let output = Sandbox::new(ENGLISH).parse("--input conllu --format conllu", CONLLU).ok();
    assert_eq!(arcs(&output), "2:dep 3:nsubj 0:root 3:dep");
    let others = |text: &str| -> Vec<String> {
        let cells = text.lines().flat_map(|line| line.split('\t').enumerate());
        cells.filter(|(index, _)| !matches!(index, 6 | 7)).map(|(_, cell)| cell.into()).collect()
    };
    assert_eq!(others(&output), others(CONLLU));
}

#[test]
fn failures_keep_their_place() {
    let sandbox = Sandbox::new(ENGLISH);
    let input = format!("1\tbroken\n\n{}{CONLLU}", CONLLU.replace("VERB", "X"));
    let run = sandbox.parse("--input conllu --format conllu", &*input);
    run.fails(1, "<stdin>:1: expected 10 columns");
    run.fails(1, "<stdin>:3: no parse");
    let blocks = run.stdout.split_terminator("\n\n");
    let marks: Vec<_> =
        blocks.map(|b| (b.contains("# dcfg_error"), b.matches("\troot").count())).collect();
    assert_eq!(marks, [(true, 1), (true, 1), (false, 1)]);
    assert_eq!(sandbox.parse("--input conllu --count", &*input).stdout, "0\n0\n1\n");
    let cabocha = sandbox.parse("--input conllu --format cabocha", input).stdout;
    assert_eq!(cabocha.matches("EOS\n").count(), 3);
}

#[test]
fn a_lattice_gives_its_paths_by_weight() {
    let sandbox = Sandbox::new(r#"S -> "ice" "cream" | "I" <pos = V>;"#);
    let input = r#"{"edges": [{"from": 0, "to": 1, "word": "I", "weight": 0.2},
        {"from": 1, "to": 9, "word": "scream", "attributes": {"pos": "V"}},
        {"from": 0, "to": 2, "word": "ice", "weight": 0.8}, {"from": 2, "to": 9, "word": "cream"}]}"#;
    let input = input.replace('\n', "");
    assert_eq!(
        sandbox.parse("--input lattice --format words -k 3", &*input).ok(),
        "ice cream\tI scream\n"
    );
    let conllu = sandbox.parse("--input lattice --format conllu -k 3", input).ok();
    assert!(conllu.contains("# sent_id = <stdin>:1-parse2\n# text = I scream\n"), "{conllu}");
    assert!(conllu.ends_with("2\tscream\tscream\t_\tV\t_\t1\tdep\t_\t_\n\n"), "{conllu}");
}

#[test]
fn partial_covers_are_marked_and_still_fail() {
    let sandbox = Sandbox::new(r#"S -> NP "swim"; NP -> "the" "fish";"#);
    let parse = |format: &str| {
        let run = sandbox.parse(&format!("--partial --format {format}"), "the fish fly\n");
        run.fails(1, "<stdin>:1: no parse");
        run
    };
    assert_eq!(parse("bracket").stdout, "(PARTIAL (NP the fish) fly)\n");
    assert_eq!(parse("words").stdout, "the fish fly\n");
    assert!(parse("tree").stdout.contains("PARTIAL"));
    assert!(parse("conllu").stdout.contains("# dcfg_partial = true\n"));
    assert!(parse("cabocha").stdout.starts_with("# dcfg_partial = true\n* 0 -1D"));
    let object = &parse("json").objects()[0];
    assert!(object["partial"] == true && object["error"].is_string());
    assert_eq!(sandbox.parse("--partial", "the fish swim\n\n").ok(), "(S (NP the fish) swim)\n\n");
}

#[test]
fn other_encodings_and_line_ends_are_read() {
    let sandbox = Sandbox::new(BUNSETSU);
    let text = format!("\u{feff}{}", KNP.replace('\n', "\r\n"));
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(sandbox.parse("--input knp --format cabocha", utf16).ok(), CABOCHA);
    let run = Sandbox::new(r#"S -> "猫";"#).parse("--encoding euc-jp", *b"\xc7\xad\r");
    assert_eq!(run.ok(), "(S 猫)\n");
}
