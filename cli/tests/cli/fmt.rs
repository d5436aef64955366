//! `dcfg fmt`, and the promise that dcfg's own output needs none.

use std::fs;
use std::path::Path;

use crate::sandbox::{Run, Sandbox};

const ROUGH: &str = "S->\"a\"|B ;# c\nB->( );";
const TIDY: &str = "S -> \"a\" | B;  # c\nB -> ();\n";

#[test]
fn files_are_checked_and_rewritten_in_place() {
    let sandbox = Sandbox::new(ROUGH);
    sandbox.write("tidy.dcfg", TIDY);
    let check = sandbox.run("fmt --check tidy.dcfg g.dcfg");
    assert_eq!((check.status, &*check.stdout), (1, "g.dcfg\n"));
    assert_eq!(sandbox.read("g.dcfg"), ROUGH);
    assert_eq!(sandbox.run("fmt g.dcfg").ok(), "");
    assert_eq!(sandbox.read("g.dcfg"), TIDY);
    assert_eq!(sandbox.run("fmt --check g.dcfg").ok(), "");
    assert_eq!(Run::of(sandbox.command("fmt -"), ROUGH).ok(), TIDY);
    assert_eq!(Run::of(sandbox.command("fmt --check -"), ROUGH).status, 1);
}

#[test]
fn a_bad_file_is_left_alone_and_stops_no_other() {
    let sandbox = Sandbox::new(ROUGH);
    sandbox.write("bad.dcfg", "S->( |");
    sandbox.run("fmt bad.dcfg g.dcfg").fails(1, "bad.dcfg:1:6");
    assert_eq!([sandbox.read("bad.dcfg"), sandbox.read("g.dcfg")], ["S->( |", TIDY]);
    sandbox.run("fmt absent.dcfg bad.dcfg").fails(2, "cannot read absent.dcfg");
    sandbox.run("fmt g.cfg").fails(2, "not .dcfg source");
}

#[test]
fn all_that_dcfg_writes_is_formatted() {
    let sandbox = Sandbox::new("S->T+ ;\nT->\"a\"|\"b\";");
    let words: Vec<_> = (0..40).map(|n| format!("'word{n}'")).collect();
    sandbox.write("a.cfg", format!("S -> N/P Missing |\nN/P -> {}\n", words.join(" | ")));
    sandbox.write("a.pcfg", "S -> 'a' [0.5] | S S [0.5]\n");
    sandbox.write("a.fcfg", "S[SEM=<?a(b)>] -> A[SEM=?a, +F]/B\nA[SEM=<\\x.f(x)>]/B -> 'a'\n");
    let entry = |word| format!("{word},1,1,800,名詞,普通名詞,*,*,猫,ねこ,*\n");
    sandbox.write("d.csv", entry("猫") + &entry("ねこ") + "が,2,2,0,助詞,格助詞,*,*,が,が,*\n");
    sandbox.write("t.tsv", (0..60).map(|n| format!("child{n}\t動物\n")).collect::<String>());
    sandbox.write("t.mrg", "(S (NP (D the) (N dog)) (VP (V barks)))\n(S (NP (N it)) (VP (V is)))");
    sandbox.write("t.txt", "a b a\n");
    sandbox.write("toy", include_str!("../../../examples/japanese/toy.cabocha"));
    sandbox.write("t.knp", "* -1D\n猫 ねこ 猫 名詞 1 * 0 * 0 * 0 NIL\nEOS\n");
    sandbox.write("m.dcfg", include_str!("../../../examples/morphology/morphology.dcfg"));
    let anchors = words.join(" | ").replace('\'', "\"");
    sandbox.write(
        "l.dcfg",
        format!("initial t = (S _); auxiliary u = (S _ S*); anchors t, u = {anchors};"),
    );
    for call in [
        "import a.cfg",
        "import a.pcfg",
        "import a.fcfg",
        "import --from mecab d.csv",
        "import t.tsv",
        "train t.mrg",
        "train --ltag t.mrg",
        "train g.dcfg t.txt",
        "train toy --thesaurus t.tsv",
        "train toy --model strict",
        "train m.dcfg t.knp --segment",
        "approximate l.dcfg",
        "approximate l.dcfg --method levels",
    ] {
        sandbox.run(&format!("{call} -o out.dcfg")).ok();
        let written = sandbox.read("out.dcfg");
        assert_eq!(Run::of(sandbox.command("fmt -"), &*written).ok(), written, "{call}");
    }
}

#[test]
fn the_examples_are_formatted() {
    let entries = |folder: &Path| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples");
    let files = entries(&examples).filter(|path| path.is_dir()).flat_map(|folder| entries(&folder));
    let grammars = files.filter(|path| path.extension().is_some_and(|e| e == "dcfg"));
    let sandbox = Sandbox::new("");
    let mut command = sandbox.command("fmt --check");
    command.args(grammars);
    let run = Run::of(command, "");
    assert_eq!((run.status, &*run.stdout), (0, ""), "{}", run.stderr);
}
