//! The Wikipedia Annotated Corpus, in the folder that `DCFG_DATA` names.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::{env, fs};

use dcfg_treebank::{Format, Sentence, write};

use crate::{read, table};

fn corpus(split: &str) -> (String, Vec<Sentence>) {
    let folder = env::var_os("DCFG_DATA").expect("DCFG_DATA names the data folder");
    let text = fs::read_to_string(PathBuf::from(folder).join(format!("wac/{split}.knp"))).unwrap();
    let sentences = read(Format::Knp, &text).into_iter().map(Result::unwrap).collect();
    (text, sentences)
}

#[test]
#[ignore = "needs DCFG_DATA"]
fn every_line_is_read_and_survives_cabochas_format() {
    const NAMES: &str = "form lemma pos pos2 ctype cform reading role function comma";
    for split in ["train", "dev"] {
        let (text, sentences) = corpus(split);
        let lines = |start: &str| text.lines().filter(|line| line.starts_with(start)).count();
        let total = |count: fn(&Sentence) -> usize| sentences.iter().map(count).sum::<usize>();
        assert_eq!(sentences.len(), lines("# S-ID"));
        assert_eq!(total(|sentence| sentence.bunsetsu().len()), lines("* "));
        let morphemes = lines("") - lines("* ") - lines("+ ") - 2 * sentences.len();
        assert_eq!(total(|sentence| sentence.tokens().len()), morphemes);
        for sentence in &sentences {
            let mut written = String::new();
            write::cabocha(&mut written, sentence, None);
            let again = Sentence::parse(Format::Cabocha, &written).unwrap();
            assert_eq!(table(&again, NAMES), table(sentence, NAMES));
        }
    }
}

#[test]
#[ignore = "needs DCFG_DATA"]
fn the_chunker_finds_the_annotated_boundaries() {
    let boundaries = |sentence: &Sentence| -> BTreeSet<usize> {
        sentence.bunsetsu().iter().skip(1).map(|bunsetsu| bunsetsu.tokens().start).collect()
    };
    for split in ["train", "dev"] {
        let (mut shared, mut both) = (0, 0);
        for mut sentence in corpus(split).1 {
            let gold = boundaries(&sentence);
            sentence.rechunk();
            let found = boundaries(&sentence);
            shared += gold.intersection(&found).count();
            both += gold.len() + found.len();
        }
        let f1 = 2.0 * shared as f64 / both as f64;
        println!("{split}: boundary F1 {f1:.4}");
        assert!(f1 >= 0.97);
    }
}
