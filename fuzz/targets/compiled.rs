//! `.dcfgc` files. A checksum stops nearly all damage, so this changes a sound file and mends that.

use std::sync::LazyLock;

use dcfg_runtime::Grammar;

use super::compile;
use super::grammars::{exercise, sentences, wary_parser};

const CHECKSUM: std::ops::Range<usize> = 12..16;
const HEADER: usize = 24;

const SOURCES: [&str; 8] = [
    include_str!("../../tests/cases/conditions.dcfg"),
    include_str!("../../tests/cases/empty_rules.dcfg"),
    include_str!("../../tests/cases/features_agreement.dcfg"),
    include_str!("../../tests/cases/features_terms.dcfg"),
    include_str!("../../tests/cases/generalisation.dcfg"),
    include_str!("../../tests/cases/ltag_english.dcfg"),
    include_str!("../../tests/cases/preferences.dcfg"),
    include_str!("../../tests/cases/regex_text.dcfg"),
];

static GRAMMARS: LazyLock<[Grammar; 8]> = LazyLock::new(|| {
    SOURCES.map(|source| compile("g.dcfg", source.as_bytes()).grammar().expect("sound").clone())
});

/// The first byte picks a grammar. Each four after it pick a word of its file, a change and a value.
pub fn forge(input: &[u8]) {
    _ = Grammar::from_bytes(input);
    let Some((&choice, changes)) = input.split_first() else { return };
    let choice = usize::from(choice) % SOURCES.len();
    let mut file = GRAMMARS[choice].as_bytes().to_vec();
    let (words, _) = file[HEADER..].as_chunks_mut::<4>();
    for &[low, high, change, value] in changes.as_chunks::<4>().0 {
        let word = &mut words[usize::from(u16::from_le_bytes([low, high])) % words.len()];
        match usize::from(change % 8) {
            byte @ 0..4 => word[byte] = value,
            4 => *word = i32::from(value as i8).to_le_bytes(),
            5 => *word = i32::from_le_bytes(*word).wrapping_add((value as i8).into()).to_le_bytes(),
            _ => *word = (u32::from_le_bytes(*word) ^ (1 << (value % 32))).to_le_bytes(),
        }
    }
    let checksum = crc32fast::hash(&file[HEADER..]);
    file[CHECKSUM].copy_from_slice(&checksum.to_le_bytes());
    let Ok(grammar) = Grammar::from_bytes(&file) else { return };
    let mut parser = wary_parser(&grammar);
    for sentence in sentences(SOURCES[choice]) {
        exercise(&mut parser, sentence);
    }
}
