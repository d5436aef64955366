//! Importing XTAG grammars, from a small one in the same formats and from the release.

use std::fs;

use crate::data;
use crate::sandbox::{Run, Sandbox};

const INDEX: &str = r#"; a comment (
(defgrammar toy (:tree-files "lex" (:type "trees")) (:family-files "Tnx0V" "Tnx0V_pnx1")
  (:lexicon-files "words") (:morphology-files "forms") (:syntax-default "defaults"))"#;

const LEX: &str = r#"
("<2>NXN" :UNIFICATION-EQUATIONS "NP.b:<agr> = N.t:<agr>" :COMMENTS "a \"noun\" )")
(((("NP" . ""))) (((("N" . "")) :headp T)))
("<2>CONJ")
(((("NP" . "r")) :constraints "NA") (((("NP" . "f")) :footp T)) (((("Conj" . "")) :headp T))
  (((("Ad" . "")) :headp T)) (((("NP" . "")) :substp T)))"#;

const INTRANSITIVE: &str = r#"
("<2>nx0V") (((("S" . "r"))) (((("NP" . "0")) :substp T)) (((("V" . "")) :headp T)))
("<2>Inx0V") (((("S" . "r"))) (((("NP" . "0"))) (((("<6>" . ""))))) (((("V" . "")) :headp T)))"#;

const PREPOSITIONAL: &str = r#"
("<2>nx0VPnx1") (((("S" . ""))) (((("NP" . "0")) :substp T)) (((("V" . "")) :headp T))
  (((("P" . "")) :headp T)) (((("NP" . "1")) :substp T)))
("<2>pW1nx0VPnx1") (((("S" . ""))) (((("P" . "")) :headp T)) (((("whom" . ""))))
  (((("NP" . "0")) :substp T)) (((("V" . "")) :headp T)))"#;

const WORDS: &str = "\
<<INDEX>>rely<<ENTRY>>rely<<POS>>V<<ENTRY>>on<<POS>>P<<FAMILY>>Tnx0VPnx1<<FEATURES>>#x
<<INDEX>>nap<<ENTRY>>nap<<POS>>V<<FAMILY>>Tnx0V
<<INDEX>>nap<<ENTRY>>nap<<POS>>V<<FAMILY>>Tnx0V<<FEATURES>>#y
<<INDEX>>not<<ENTRY>><6><<POS>>Conj<<ENTRY>>not<<POS>>Ad<<TREES>><2>CONJ
<<INDEX>>not<<ENTRY>>but<<POS>>Conj<<ENTRY>>not<<POS>>Ad<<TREES>><2>CONJ
";

const FORMS: &str = "\
naps \t\tnap\tN 3pl#nap\tV 3sg PRES
relies \t\trely\tV 3sg PRES
Ann \t\tAnn\tPropN 3sg
";

fn release(changes: &[(&str, &str)]) -> (Sandbox, Run) {
    let sandbox = Sandbox::new("");
    let files = [
        ("english.gram", INDEX),
        ("syntax_morph.mapping", "N -> N PropN\nV -> V\n"),
        ("grammar/lex.trees", LEX),
        ("grammar/Tnx0V.trees", INTRANSITIVE),
        ("grammar/Tnx0V_pnx1.trees", PREPOSITIONAL),
        ("syntax/words.flat", WORDS),
        ("syntax/defaults.dat", "<<INDEX>>%s<<ENTRY>>%s<<POS>>N<<TREES>><2>NXN\n"),
        ("morphology/forms.flat", FORMS),
    ];
    for (name, text) in files.iter().chain(changes) {
        fs::create_dir_all(sandbox.path(name).parent().unwrap()).unwrap();
        sandbox.write(name, text.replace("<2>", "\u{2}").replace("<6>", "\u{6}"));
    }
    let run = sandbox.run("import --from xtag . -o g.dcfg");
    (sandbox, run)
}

#[test]
fn trees_meet_their_words_through_the_lexicon_the_defaults_and_the_morphology() {
    let (sandbox, run) = release(&[]);
    assert!(run.status == 0 && run.stderr.contains("feature equations are left out"), "{run:?}");
    assert!(sandbox.read("g.dcfg").contains("βCONJ = (NP:na NP* (Conj _) (Ad _) NP!);"));
    for (sentence, count) in [
        ("Ann naps", 1),
        ("naps", 1),
        ("naps naps", 1),
        ("Zed relies on Ann", 1),
        ("on whom Ann relies", 1),
        ("relies whom Ann on", 0),
        ("Ann relies", 0),
        ("zed naps", 0),
        ("Ann but not Zed naps", 1),
        ("Ann not Zed naps", 1),
    ] {
        assert_eq!(sandbox.parse("--count", sentence).stdout, format!("{count}\n"), "{sentence}");
    }
}

#[test]
fn a_bad_entry_is_skipped_with_its_place() {
    for (line, cause) in [
        ("nap V", "begins with"),
        ("<<INDEX>>a<<ENTRY>>a<<POS>>V<<FAMILY>>Tnone", "no family `Tnone`"),
        ("<<INDEX>>a<<ENTRY>>a<<POS>>V<<FAMILY>>Tnx0VPnx1", "another number of anchors"),
    ] {
        let (_, run) = release(&[("syntax/words.flat", &format!("{WORDS}{line}\n"))]);
        run.fails(0, cause);
        run.fails(0, "words.flat:6");
    }
}

#[test]
fn files_may_be_saved_in_different_ways() {
    let (sandbox, _) =
        release(&[("morphology/forms.flat", "a b N\n\u{FEFF}sautés saute\u{301} V")]);
    let words = format!("{WORDS}<<INDEX>>sauté<<ENTRY>>sauté<<POS>>V<<FAMILY>>Tnx0V");
    let units = words.replace("<2>", "\u{2}").replace("<6>", "\u{6}");
    let units: Vec<_> = units.encode_utf16().flat_map(u16::to_le_bytes).collect();
    sandbox.write("syntax/words.flat", units);
    sandbox.run("import english.gram -o g.dcfg").ok();
    assert_eq!(sandbox.parse("--count", "sautés").ok(), "1\n");
}

#[test]
fn an_empty_or_undecodable_file_is_reported() {
    let (sandbox, run) = release(&[("morphology/forms.flat", "")]);
    run.fails(0, "the file is empty");
    sandbox.write("morphology/forms.flat", b"\xEA\xEE\xF2 nap V\n");
    sandbox.run("import english.gram").fails(1, "--encoding");
    assert!(sandbox.run("import english.gram --encoding windows-1251").ok().contains("кот"));
}

#[test]
fn a_bad_tree_is_an_error_and_nothing_is_written() {
    for (text, cause) in [
        ("(\"a\") (((", "never closed"),
        ("(\"a\")", "no tree follows"),
        ("(\"a\") (x)", "a node begins"),
        (&LEX.replace("\"NA\"", "\"SA\""), "only constraints"),
        (&"(".repeat(100_000), "nest over"),
    ] {
        let (sandbox, run) = release(&[("grammar/lex.trees", text)]);
        run.fails(1, cause);
        assert!(run.stderr.contains("lex.trees:") && sandbox.read("g.dcfg").is_empty());
    }
}

#[test]
#[ignore = "needs DCFG_DATA"]
fn the_english_grammar_has_all_its_trees_and_the_same_parses_under_each_filter() {
    let sandbox = Sandbox::new("");
    let mut import = sandbox.command("import --from xtag -o xtag.dcfg");
    import.arg(data::path("xtag"));
    Run::of(import, "").ok();
    let source = sandbox.read("xtag.dcfg");
    let is_tree = |line: &&str| line.starts_with("initial ") || line.starts_with("auxiliary ");
    assert_eq!(source.lines().filter(is_tree).filter(|line| !line.contains("_ε")).count(), 1226);
    let counts = ["paths", "levels", "none"].map(|filter| {
        sandbox.write("g.dcfg", format!("import \"xtag.dcfg\"; filter {filter};"));
        sandbox.parse("--count", "Ann looked the word up .\nwho did the dogs bite ?").ok()
    });
    assert!(counts.iter().all(|other| *other == counts[0]), "{counts:?}");
}
