use std::io;
use std::path::{Path, PathBuf};

use super::Thesaurus;
use crate::{Disk, Files};

const NOUNS: &str = "  1 A licence.\n\
    00000010 03 n 01 thing 0 000 | a root\n\
    00000020 03 n 02 bank 0 shore 0 001 @ 00000010 n 0000 | land\n\
    00000030 03 n 01 bank 1 002 @ 00000010 n 0000 ~ 00000040 n 0000 | a lender\n\
    00000040 03 n 01 Big_Bank 0 001 @i 00000030 n 0000 | one lender\n";
const INDEX: &str = "  1 A licence.\nbank n 2 1 @ 2 0 00000030 00000020  \n";
const FRENCH: &str = "# Mini\tfra\turl\tCC0\n00000020-n\tfra:lemma\trive\n\
    00000020-n\tfra:def\t0\tun bord\n00000099-n\tlemma\tperdu\n";

struct Memory<'a>(&'a [(&'a str, &'a str)]);

impl Files for Memory<'_> {
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        let file = self.0.iter().find(|(name, _)| Path::new(name) == path);
        file.map(|(_, text)| text.as_bytes().to_vec()).ok_or(io::ErrorKind::NotFound.into())
    }
}

/// The thesaurus, whose block must compile, and the diagnostics.
fn read(paths: &[&str], files: &[(&str, &str)]) -> (Option<Thesaurus>, String) {
    let paths: Vec<_> = paths.iter().map(PathBuf::from).collect();
    let (thesaurus, report) = Thesaurus::read(&paths, None, None, &mut Memory(files)).unwrap();
    if let Some(thesaurus) = &thesaurus {
        crate::from_source(&thesaurus.source()).unwrap();
    }
    (thesaurus, report.diagnostics().iter().map(|found| report.render(found, false)).collect())
}

/// The sorted links of a table, and the diagnostics.
fn table(text: &str) -> (String, String) {
    let (thesaurus, report) = read(&["t"], &[("t", text)]);
    let links = thesaurus.iter().flat_map(Thesaurus::links);
    let mut links: Vec<_> = links.map(|(child, parent)| format!("{child}<{parent}")).collect();
    links.sort();
    (links.join(" "), report)
}

#[test]
fn wordnet_senses_follow_the_index() {
    let (wordnet, report) = read(&["w"], &[("w/data.noun", NOUNS), ("w/index.noun", INDEX)]);
    let wordnet = wordnet.unwrap();
    assert_eq!(report, "");
    assert!(wordnet.parents("bank").eq(["bank.n.01", "bank.n.02"]));
    assert!(wordnet.parents("shore").eq(["bank.n.02"]));
    assert!(wordnet.parents("big_bank.n.01").eq(["bank.n.01"]));
    let part = "thesaurus {\n  `thing.n.01` { `bank.n.02` },\n  `bank.n.02` { shore },\n}\n";
    assert_eq!(wordnet.source_for(["shore", "absent"]), part);
}

#[test]
fn other_languages_hang_from_wordnet_where_they_match() {
    let files = [("w/data.noun", NOUNS), ("w/fr.tab", FRENCH), ("fr.tab", FRENCH)];
    for paths in [&["fr.tab", "w"][..], &["w/fr.tab"]] {
        let (french, report) = read(paths, &files);
        let french = french.unwrap();
        assert!(french.parents("rive").eq(["bank.n.01"]));
        assert!(french.parents("perdu").eq(["00000099-n"]));
        assert_eq!(french.parents("shore").count(), 0);
        assert!(report.contains("1 of the 2 `-n` synsets") && report.contains("fr.tab:4"));
    }
    let (alone, report) = read(&["fr.tab"], &files);
    assert!(alone.unwrap().parents("rive").eq(["00000020-n"]));
    assert!(report.contains("without WordNet"), "{report}");
}

#[test]
fn only_lemmas_of_a_tab_file_are_words() {
    let rows =
        ["x:lemma\t\"a\" b", "x:lemma\tGAP!", "x:lemma:root\tr", "count\tc\t2", "x:pron\tp\tq"];
    let (links, report) = table(&rows.map(|row| format!("00000020-s\t{row}\n")).concat());
    assert_eq!(links, "\"a\" b<00000020-a");
    assert!(!report.contains("skipped"), "{report}");
    assert!(table("00000020-n\tlemma\ta\n00000020-n\tx:lema\tb\n").1.contains("t:2"));
}

#[test]
fn a_damaged_or_repeated_synset_is_located() {
    for line in [" 00000050 03 n 02 cut", "00000010 03 n 01 other 0 000 | again"] {
        let (wordnet, report) = read(&["w"], &[("w/data.noun", &format!("{NOUNS}{line}"))]);
        assert!(wordnet.unwrap().parents("bank.n.01").eq(["thing.n.01"]));
        assert!(report.contains("data.noun:6"), "{report}");
    }
}

#[test]
fn equal_names_on_different_paths_stay_apart() {
    let links = "/a/x</a' /a</b/x /b/x</b a</a/x";
    assert_eq!(table("a\ta/x\n/a\tb/x\n"), (links.into(), String::new()));
}

#[test]
fn a_spreadsheet_reads_as_the_plain_table_does() {
    for text in [
        "dog\tpet\npet\tand/or\nand/or\tall\nall\n",
        "\u{FEFF}My terms;\r\n;\r\nChild;Parent\r\n\"dog\";\"pet\"\r\n;\r\npet ; and/or\r\nand/or;all",
        "id,parent,child\n1,pet,dog\n2,and/or,pet\n3,all,and/or\n",
        "dog, \"pet\" \n \"pet\", \"and/or\"\nand/or, all\n",
        "# note\n,dog,pet,\n,pet,and/or,\n,and/or,all,\n",
    ] {
        assert_eq!(table(text), ("and/or<all dog<pet pet<and/or".into(), String::new()), "{text}");
    }
}

#[test]
fn what_cannot_be_read_is_located() {
    for (text, links, message) in [
        ("a\tb\nb\tc\nc\ta\n", "a<b b<c", "would close a cycle"),
        ("a\tb\nb\tb\n", "a<b", "t:2"),
        ("a\tb\nc\td\te\n", "a<b", "3 columns"),
        ("a\tb\nc\t\"d\ne\"\n", "a<b", "quoted field"),
        ("Wort\tPfad\na\tx/y\nb\tx/y\n", "/x/y</x a</x/y b</x/y", "taken for a header"),
        ("Kind\tEltern\na\tx\nb\tx\n", "Kind<Eltern a<x b<x", "may be a header"),
        ("x\ta\nx\tb\ny\tx\n", "x<a x<b y<x", "looks like parents"),
        ("x/y\ta\n", "x/y<a", "looks like parents"),
        ("child,parent\na,Pet\npet,all\n", "a<Pet pet<all", "`Pet` and `pet`"),
        ("a,b\n“c”,“b”\n", "a<b", "typographic quotes"),
        ("just prose\n", "", "no row of a thesaurus"),
        ("", "", "no row of a thesaurus"),
    ] {
        let (found, report) = table(text);
        assert!(found == links && report.contains(message), "{text}: {found}\n{report}");
    }
}

#[test]
fn a_deep_hierarchy_does_not_nest() {
    let chain: String = (0..5000).map(|level| format!("{level}\t{}\n", level + 1)).collect();
    assert_eq!(table(&chain).0.split(' ').count(), 5000);
}

#[test]
#[ignore = "needs Debian's wordnet-base"]
fn wordnet_has_its_published_synsets() {
    let paths = ["/usr/share/wordnet".into()];
    let wordnet = Thesaurus::read(&paths, None, None, &mut Disk).unwrap().0.unwrap();
    let synsets: rustc_hash::FxHashSet<_> = wordnet.links().map(|(_, parent)| parent).collect();
    assert_eq!(synsets.len(), 117_659);
    assert!(wordnet.parents("dog.n.01").eq(["canine.n.02", "domestic_animal.n.01"]));
}
