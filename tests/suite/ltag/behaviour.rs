//! Languages that are not context-free, and how trees work with the rest of the parser.

use dcfg_lang::Filter;
use dcfg_runtime::{Grammar, Lattice, ParseErrorKind, Parser, Tree};

use super::{FILTERS, approximate, filtered, sentences};
use crate::grammar;

const ABCD: &str = include_str!("../../../examples/ltag/abcd.dcfg");
const COPY: &str = include_str!("../../../examples/ltag/copy.dcfg");
const CAN_RUN: &str = include_str!("../../../examples/ltag/can_run.dcfg");

fn count(parser: &mut Parser, sentence: &str) -> u64 {
    parser.forest(sentence).map_or(0, |forest| forest.count().to_u64().unwrap())
}

fn blocks(lengths: [usize; 4]) -> String {
    ["a ", "b ", "c ", "d "].iter().zip(lengths).map(|(word, n)| word.repeat(n)).collect()
}

#[test]
fn four_blocks_must_be_equally_long() {
    for filter in FILTERS {
        let mut parser = filtered(ABCD, filter);
        for code in 0..6usize.pow(4) {
            let lengths = [1, 6, 36, 216].map(|unit| code / unit % 6);
            let wanted = lengths[0] > 0 && lengths == [lengths[0]; 4];
            assert_eq!(
                count(&mut parser, &blocks(lengths)),
                u64::from(wanted),
                "{filter} {lengths:?}"
            );
        }
        for shuffled in ["a b a b c d c d", "a a b c b c d d", "a b c d a b c d", "a a b b d d c c"]
        {
            assert_eq!(count(&mut parser, shuffled), 0, "{filter} {shuffled}");
        }
        assert_eq!(count(&mut parser, &blocks([40; 4])), 1);
        assert_eq!(count(&mut parser, &blocks([40, 39, 39, 40])), 0);
    }
}

#[test]
fn the_copy_language_is_accepted_and_nothing_else() {
    for filter in FILTERS {
        let mut parser = filtered(COPY, filter);
        for sentence in sentences(&["a", "b"], 10) {
            let words: Vec<_> = sentence.split_whitespace().collect();
            let (first, second) = words.split_at(words.len() / 2);
            let wanted = !words.is_empty() && first == second;
            assert_eq!(count(&mut parser, &sentence), u64::from(wanted), "{filter} {sentence}");
        }
    }
}

#[test]
fn a_higher_threshold_counts_further() {
    let accepts = |threshold, lengths| {
        let approximation = approximate(ABCD, Filter::Paths(Some(threshold)));
        assert!(!approximation.is_exact());
        Parser::new(&grammar(approximation.text())).best(&blocks(lengths)).is_ok()
    };
    assert!(accepts(0, [2, 3, 3, 2]) && !accepts(2, [2, 3, 3, 2]));
}

#[test]
fn modifiers_need_no_threshold_and_words_add_no_category() {
    let small = approximate(CAN_RUN, Filter::Paths(Some(0)));
    assert!(small.is_exact());
    let verbs: Vec<_> = (0..500).map(|number| format!("\"v{number}\"")).collect();
    let large =
        approximate(&CAN_RUN.replace("\"swim\"", &verbs.join(" | ")), Filter::Paths(Some(0)));
    assert_eq!(large.category_count(), small.category_count());
    assert_eq!(large.rule_count(), small.rule_count() + 499);
}

#[test]
fn counts_far_outgrow_the_chart() {
    // Each tree after the first adjoins at one of two nodes, so derivations are binary trees.
    let source = r#"initial one = (S "a"); auxiliary more = (S (S S* "a"));"#;
    let catalan = (0..25).fold(1, |catalan, n| catalan * (4 * n + 2) / (n + 2));
    assert_eq!(count(&mut Parser::new(&grammar(source)), &"a ".repeat(26)), catalan);
}

#[test]
fn a_sentence_that_only_the_trees_reject_says_so() {
    let mut parser = filtered(COPY, Filter::Paths(Some(0)));
    let error = parser.best("a b b a").unwrap_err();
    assert_eq!((error.kind(), error.stopped_at()), (ParseErrorKind::NoParse, None));
    assert!(error.to_string().contains("do not combine"), "{error}");
    assert!(parser.stats().items() > 0 && parser.stats().tree_items() > 0);
    for filter in FILTERS {
        let error = filtered(CAN_RUN, filter).best("I can fly").unwrap_err();
        assert_eq!(error.unknown_words()[0].text(), "fly");
    }
}

#[test]
fn both_phases_keep_to_the_memory_limit() {
    let source = r#"initial one = (S "a"); initial two = (S S! "a" S!);
                    auxiliary left = (S "a" S*); auxiliary right = (S S* "a");"#;
    for (filter, bytes) in
        [(Filter::None, 2 << 20), (Filter::default(), 2 << 20), (Filter::Levels, 4000)]
    {
        let mut parser = filtered(source, filter);
        parser.set_max_memory(bytes);
        assert_eq!(parser.best(&"a ".repeat(40)).unwrap_err().kind(), ParseErrorKind::Limit);
        assert_eq!(parser.stats().tree_items() == 0, filter == Filter::Levels);
        assert!(parser.best("a a").is_ok());
    }
}

#[test]
fn a_lattice_gives_the_best_path_that_the_trees_accept() {
    let mut lattice = Lattice::new();
    for (from, word) in [(0, "a"), (1, "a"), (1, "b"), (2, "a"), (3, "b")] {
        lattice.add(from, from + 1, word).unwrap();
    }
    for filter in FILTERS {
        let mut parser = filtered(COPY, filter);
        let tree = parser.best(&lattice).unwrap();
        assert_eq!(tree.root().text(), "a b a b");
        assert_eq!(tree.nodes().filter_map(|node| node.edge()).collect::<Vec<_>>(), [0, 2, 3, 4]);
    }
}

#[test]
fn fragments_are_complete_initial_trees() {
    let mut parser = Parser::new(&grammar(CAN_RUN));
    let tree = parser.fragments("you can I can run").unwrap();
    assert_eq!(
        tree.to_string(),
        "(PARTIAL (NP (N you)) can (S (NP (N I)) (VP (V can) (VP (V run)))))"
    );
    assert_eq!(tree.elementary_trees().filter(|node| node.parent().is_none()).count(), 2);
    assert!(parser.best("I run").is_ok());
}

#[test]
fn a_deep_derivation_needs_no_deep_stack() {
    let source = r#"initial end = (S "b"); initial more = (S S! "a");"#;
    let run = move || {
        let mut parser = Parser::new(&grammar(source));
        let tree = parser.best(&format!("b{}", " a".repeat(20_000))).unwrap();
        assert_eq!(
            tree.elementary_trees().next().unwrap().to_string().matches('(').count(),
            20_001
        );
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(run).unwrap().join().unwrap();
}

#[test]
fn damaged_tables_with_a_right_checksum_are_refused_or_harmless() {
    const HEADER: usize = 24;
    let sound = grammar(&format!("filter none; {COPY}")).as_bytes().to_vec();
    let mut refused = 0;
    for place in (HEADER..sound.len()).step_by(4) {
        for value in [0, 1, 2, 3, 4, 5, 6, 1000, u32::MAX] {
            let mut bytes = sound.clone();
            bytes[place..place + 4].copy_from_slice(&value.to_le_bytes());
            let checksum = crc32fast::hash(&bytes[HEADER..]);
            bytes[12..16].copy_from_slice(&checksum.to_le_bytes());
            match Grammar::from_bytes(&bytes) {
                Ok(loaded) => drop(Parser::new(&loaded).best("a b a b").map(Tree::to_string)),
                Err(error) => refused += usize::from(error.to_string().contains("trees")),
            }
        }
    }
    assert!(refused > 100, "{refused}");
}
