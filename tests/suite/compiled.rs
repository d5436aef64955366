//! Compiled grammars load as they were written, or not at all.

use dcfg_runtime::{Grammar, Parser};
use std::io::ErrorKind;

fn bytes() -> Vec<u8> {
    let source = r#"
        thesaurus { drink { tea } }
        S(?v) -> N(-?v) V(?v) {unless has(done)} /[.!]/?;
        N(-cool) -> N(drink);
        N(tea) -> "tea";
        V(cool) -> "cools" | "cooled" {send done};
    "#;
    crate::grammar(source).as_bytes().to_vec()
}

#[test]
fn compiling_twice_gives_the_same_bytes() {
    assert_eq!(bytes(), bytes());
}

#[test]
fn bytes_load_from_any_alignment_and_from_a_reader() {
    let bytes = bytes();
    for shift in 0..8 {
        let shifted = [&vec![0; shift][..], &bytes].concat();
        let read = Grammar::read(&bytes[..], shift * bytes.len() / 4).unwrap();
        for grammar in [Grammar::from_bytes(&shifted[shift..]).unwrap(), read] {
            assert_eq!(grammar.as_bytes(), bytes);
            assert_eq!(Parser::new(&grammar).best("tea cools !").unwrap().arcs().len(), 1);
        }
    }
}

#[test]
fn every_truncation_is_refused() {
    let bytes = bytes();
    for length in 0..bytes.len() {
        assert!(Grammar::from_bytes(&bytes[..length]).is_err(), "cut at {length}");
        let error = Grammar::read(&bytes[..length], bytes.len()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidData, "cut at {length}");
    }
}

#[test]
fn every_flipped_bit_is_refused() {
    let mut bytes = bytes();
    for bit in 0..bytes.len() * 8 {
        bytes[bit / 8] ^= 1 << (bit % 8);
        assert!(Grammar::from_bytes(&bytes).is_err(), "bit {bit}");
        bytes[bit / 8] ^= 1 << (bit % 8);
    }
}

#[test]
fn trailing_bytes_are_refused() {
    for extra in [1, 4, 8, 64] {
        assert!(Grammar::from_bytes(&[bytes(), vec![0; extra]].concat()).is_err(), "{extra} more");
    }
}

#[test]
fn a_newer_format_is_refused_as_such() {
    // The version is a little-endian number after the eight bytes of the magic.
    let mut bytes = bytes();
    bytes[8] += 1;
    let message = Grammar::from_bytes(&bytes).unwrap_err().to_string();
    assert!(message.contains("version"), "{message}");
}
