use std::collections::BTreeSet;

use dcfg_runtime::{Grammar, Parser, Term, Tree};

fn grammar() -> Grammar {
    dcfg_lang::from_source(include_str!("noun-phrases.dcfg")).unwrap()
}

fn trees(grammar: &Grammar, phrase: &str) -> Vec<Tree> {
    Parser::new(grammar).forest(phrase).map_or(Vec::new(), |mut forest| forest.trees().collect())
}

fn meaning(tree: &Tree) -> Term {
    tree.root().feature("SEM").unwrap().as_logic().unwrap().clone()
}

fn formula(text: &str) -> Term {
    let grammar = dcfg_lang::from_source(&format!(r#"S[SEM = <\P. {text}>] -> "s";"#)).unwrap();
    meaning(&trees(&grammar, "s")[0])
}

/// Each phrase with all its readings, best first.
const READINGS: &[(&str, &[&str])] = &[
    (
        "美人の母",
        &[
            "exists y. (beauty(y) & exists x. (mother(x, y) & P(x)))",
            "exists x. exists y. (beauty(x) & mother(x, y) & P(x))",
        ],
    ),
    ("色白の美人", &["exists x. (fair(x) & beauty(x) & P(x))"]),
    ("色白の原因", &["exists y. (fair(y) & exists x. (cause(x, y) & P(x)))"]),
    ("すべての美人の本", &["all y. (beauty(y) -> exists x. (book(x) & own(y, x) & P(x)))"]),
    ("太郎の英語の勉強", &["exists e. (study(e, taro, english) & P(e))"]),
    ("秘密の勉強", &["exists e. exists x. (exists y. (secret(e) & study(e, x, y)) & P(e))"]),
    ("太郎の秘密の散歩", &["exists e. (secret(e) & walk(e, taro) & P(e))"]),
    ("博多の太郎", &["(home_of(hakata, taro) & P(taro))"]),
    ("色白の太郎", &["(fair(taro) & P(taro))"]),
    ("英語の母", &[]),
];

#[test]
fn phrases_have_just_their_readings() {
    let grammar = grammar();
    for (phrase, formulas) in READINGS {
        let found: Vec<_> = trees(&grammar, phrase).iter().map(meaning).collect();
        let agree = found.iter().zip(*formulas).all(|(a, b)| a.is_alpha_equivalent(&formula(b)));
        let printed: Vec<_> = found.iter().map(Term::to_string).collect();
        assert!(agree && found.len() == formulas.len(), "{phrase}: {printed:#?}");
    }
}

#[test]
fn those_phrases_use_every_phrasal_rule() {
    let grammar = grammar();
    let trees = READINGS.iter().flat_map(|(phrase, _)| trees(&grammar, phrase));
    let used: BTreeSet<_> = trees.flat_map(|tree| tree.derivation().collect::<Vec<_>>()).collect();
    // After the 14 words come the paper's rules 5 to 16, three of them for both EN1 and EN2.
    assert!((15..30).all(|rule| used.contains(&rule)), "{used:?}");
}
