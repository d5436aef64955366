//! Penn brackets, the grammars read off them, and their scores.

use dcfg_runtime::Parser;
use dcfg_treebank::constituency::{BracketScore, Extraction, Leaves};
use dcfg_treebank::penn::{self, Tree};

pub fn trees(text: &str) -> Vec<Tree> {
    penn::trees(text).map(|tree| tree.unwrap().without_empty_elements()).collect()
}

fn outcomes(text: &str) -> Vec<String> {
    let fault = |fault: dcfg_treebank::Malformed| format!("{}: {fault}", fault.line());
    penn::trees(text).map(|tree| tree.map_or_else(fault, |tree| tree.to_string())).collect()
}

fn parser(source: &str) -> Parser {
    Parser::new(&dcfg_lang::from_source(source).unwrap_or_else(|error| panic!("{error}")))
}

#[test]
fn every_kind_of_outer_bracket_gives_one_root() {
    let text = "*x* banner (c) *x*\n(S (N 猫))\n( (S\r\n(N 猫)) ) (ROOT (S (N 猫)))<S ID=1>((S(N 猫)))</S>";
    assert_eq!(outcomes(text), ["(TOP (S (N 猫)))"; 4]);
}

#[test]
fn a_malformed_tree_is_located_and_loses_only_itself() {
    let good = "(TOP (S (N b)))";
    for (bad, fault) in [
        ("( (S\n  (N a)", "2: this tree lacks a closing bracket"),
        ("(S (N a)", "2: this tree lacks a closing bracket"),
        ("(S (N a))\n  (V c))", "3: a closing bracket has no opening one"),
        ("(S\n (N) (V c))", "3: a bracket holds no word or constituent"),
        ("(S ((N a)))", "2: a bracket within a tree has no label"),
        ("stray", "2: there is text outside any tree"),
    ] {
        assert_eq!(outcomes(&format!("(S (N b))\n{bad}\n(S (N b))")), [good, fault, good]);
    }
}

#[test]
fn depth_needs_no_stack() {
    let text = format!("{}a{}", "(X ".repeat(200_000), ")".repeat(200_000));
    assert_eq!(trees(&text)[0].to_string(), format!("(TOP {text})"));
}

#[test]
fn plain_weights_are_relative_frequencies() {
    let trees = trees(r#"(S (NP-SBJ-1 (N ")) (V \)) (S (NP (-NONE- *)) (V \)) (S (V b))"#);
    let plain = Extraction::default().parents(false).markov(false).unknown_words(false);
    let mut parser = parser(&plain.grammar(&trees));
    let tree = parser.best(r#"" \"#).unwrap();
    assert!((tree.log_weight().exp() - 1.0 / 3.0 * 2.0 / 3.0).abs() < 1e-6);
    assert!(parser.best("b b").is_err());
}

#[test]
fn unknown_words_go_by_shape_in_any_script_and_every_sentence_parses() {
    let stems = ["бе", "ви", "го", "ду", "же", "зо", "ки"];
    let text =
        stems.map(|stem| format!("(S (N {stem}ка) (V {stem}ет) (K カ{stem}) (P /[))")).join("\n");
    let mut parser = parser(&Extraction::default().grammar(&trees(&text)));
    let mut parse = |text| parser.best(text).unwrap().to_string();
    assert_eq!(parse("мышка знает"), "(TOP (N мышка) (V знает))");
    assert_eq!(parse("знает ネコ"), "(TOP (V знает) (K ネコ))");
    assert!(parse("☃ ☃").starts_with("(TOP "));
}

#[test]
fn the_loop_covers_unseen_children_without_helper_nodes() {
    let trees = trees("(NP (D a) (A b) (N c)) (NP (D a) (N c))");
    let mut parser = parser(&Extraction::default().grammar(&trees));
    assert_eq!(parser.best("a b b c").unwrap().to_string(), "(TOP (NP (D a) (A b) (A b) (N c)))");
}

#[test]
fn scores_follow_evalb() {
    let gold = &trees("(S (NP-SBJ (NP (N a))) (VP (V b) (PRT (R c)) (X (, ,))) (. .))")[0];
    let mut parser = parser(
        r#"TOP -> S; S -> `NP^S` VP; `NP^S` -> N; VP -> V `VP|<R>`; `VP|<R>` -> ADVP Q;
           ADVP -> R P; N -> "a"; V -> "b"; R -> "c"; P -> ","; Q -> ".";"#,
    );
    let mut score = BracketScore::of(gold, parser.best("a b c , .").ok(), Leaves::Words);
    assert_eq!((score.precision(), score.recall()), (1.0, 0.8));
    score += BracketScore::of(gold, None, Leaves::Words);
    assert_eq!((score.coverage(), score.precision(), score.recall()), (0.5, 1.0, 0.4));
}
