//! The macro as a program uses it.

mod rebuild;

use dcfg_macros::grammar;

grammar!(pub mod greeting = "tests/macros/greeting.dcfg");
grammar! {
    /// Attributes reach the module.
    pub mod awkward = "tests/macros/awkward.dcfg";
}

struct InOrder;

impl awkward::Externs for InOrder {
    fn match_(&self, first: &str, second: &str) -> bool {
        (first, second) == ("left", "right")
    }

    fn clone(&self) -> bool {
        true
    }
}

#[test]
fn the_tables_are_those_that_loading_gives() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/macros/awkward.dcfg");
    assert_eq!(awkward::GRAMMAR.as_bytes(), dcfg_lang::load(path).unwrap().as_bytes());
}

#[test]
fn every_name_has_a_variant() {
    use awkward::Category::{self, *};
    let names = Category::ALL.iter().map(|category| category.name());
    assert!(names.eq(awkward::GRAMMAR.categories()));
    let mut parser = awkward::parser(InOrder);
    let tree = parser.best("a b c d e f g h i").unwrap();
    let found: Vec<_> = tree.nodes().filter_map(Category::of).collect();
    assert_eq!(found, [S, PRP_x24, NP_SBJ_2, NP_SBJ, Self_, ALL_, name_, of_, Option, 文]);
    assert_eq!(PRP_x24.to_string(), "PRP$");
}

#[test]
fn a_node_of_another_grammar_has_no_category() {
    let mut parser = greeting::parser();
    assert_eq!(awkward::Category::of(parser.best("hello world").unwrap().root()), None);
}

#[test]
fn predicates_get_their_arguments_in_order() {
    let mut parser = awkward::parser(InOrder);
    assert!(parser.best("left right").is_ok());
    assert!(parser.best("right left").is_err());
}
