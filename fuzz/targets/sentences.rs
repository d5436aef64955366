//! Plain text, tagged sentences and treebanks.

use std::sync::LazyLock;

use dcfg_runtime::{Grammar, Lattice};
use dcfg_treebank::constituency::{Extraction, Leaves};
use dcfg_treebank::dependency::GoldTree;
use dcfg_treebank::{Format, Reader, Sentence, ltag, penn, write};

use super::compile;
use super::grammars::wary_parser;

static ANY_WORDS: LazyLock<Grammar> = LazyLock::new(|| {
    let source = "S(?h) -> W(-?h)* W(?h); W(?h) -> <form = ?h>; W(-_) -> W;";
    compile("g.dcfg", source.as_bytes()).grammar().expect("sound").clone()
});

pub fn text(input: &[u8]) {
    for label in [None, Some("shift_jis"), Some("utf-16le"), Some("iso-2022-jp")] {
        let encoding = label.map(|label| label.parse().expect("a known label"));
        let Ok(text) = dcfg_lang::text::decode(input, encoding) else { continue };
        let marked = format!("\u{feff}{text}");
        let again = dcfg_lang::text::decode(marked.as_bytes(), None).expect("UTF-8");
        assert_eq!(again.replace('\u{feff}', ""), text.replace('\u{feff}', ""));
    }
}

pub fn tagged(input: &[u8]) {
    let (mut parser, mut lattice) = (wary_parser(&ANY_WORDS), Lattice::new());
    for format in [Format::Mecab, Format::Conllu, Format::Knp, Format::Cabocha, Format::Lattice] {
        for sentence in Reader::new(input, format, None).map_while(Result::ok).flatten() {
            sentence.fill(&mut lattice);
            let tree = parser.best(&lattice).ok();
            write::cabocha(&mut String::new(), &sentence, tree);
            let mut written = String::new();
            write::conllu(&mut written, &sentence, tree, "1", &[]);
            if let Some(tree) = tree {
                let read = Sentence::parse(Format::Conllu, &written);
                let read = read.unwrap_or_else(|error| panic!("{error}\n{written}"));
                assert_eq!(read.tokens().len(), tree.words().len(), "{written}");
            }
            _ = GoldTree::new(sentence).map(|gold| gold.check_learnable());
        }
    }
}

pub fn penn(input: &[u8]) {
    let text = String::from_utf8_lossy(input);
    let trees: Vec<_> = penn::trees(&text).flatten().collect();
    let mut cut = ltag::Extraction::new(Leaves::Words);
    for tree in &trees {
        let printed = tree.to_string();
        let read = penn::trees(&printed).map(|tree| tree.map(|tree| tree.to_string()).ok());
        assert_eq!(read.collect::<Vec<_>>(), [Some(printed.clone())]);
        _ = cut.add(tree);
    }
    cut.grammar();
    Extraction::default().grammar(&trees);
}
