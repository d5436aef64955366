//! `dcfg train` and `dcfg eval` on dependency treebanks.

use serde_json::Value;

use crate::data::path;
use crate::sandbox::Sandbox;

const TOY: &str = include_str!("../../../examples/japanese/toy.cabocha");
const THESAURUS: &str = "猫\t動物\n犬\t動物\n動物\t生物\n鳥\t生物\n魚\t食物\n水\t食物\n";

/// Each word is `lemma/POS/head`.
fn conllu(sentences: &[&str]) -> String {
    let line = |(id, word): (usize, &str)| {
        let [lemma, pos, head] = word.split('/').collect::<Vec<_>>()[..] else { panic!("{word}") };
        format!("{id}\t{lemma}\t{lemma}\t{pos}\t_\t_\t{head}\tdep\t_\t_\n")
    };
    let block = |text: &&str| (1..).zip(text.split(' ')).map(line).collect::<String>() + "\n";
    sentences.iter().map(block).collect()
}

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new("");
    sandbox.write("toy", TOY);
    sandbox.write("t.tsv", THESAURUS);
    sandbox
}

fn eval(sandbox: &Sandbox, arguments: &str) -> Value {
    serde_json::from_str(&sandbox.run(&format!("eval {arguments} --format json")).ok()).unwrap()
}

#[test]
fn every_model_checks_cleanly_and_fits_its_treebank() {
    let sandbox = sandbox();
    let sentences =
        ["the/DET/2 猫/NOUN/3 ate/VERB/0 魚/NOUN/3", "犬/NOUN/2 ate/VERB/0 the/DET/4 水/NOUN/2"];
    sandbox.write("words", conllu(&sentences).repeat(3));
    let models = ["discriminative", "likelihood", "categories", "strict", "generalised"];
    for model in models.into_iter().chain(["strict --generalise 1", "generalised --rank cost"]) {
        for treebank in ["toy", "words"] {
            sandbox
                .run(&format!("train {treebank} --thesaurus t.tsv --model {model} -o g.dcfg"))
                .ok();
            let check = sandbox.run("check g.dcfg");
            assert!((check.stdout + &check.stderr).contains(" 0 warnings"), "{model} {treebank}");
            let scores = eval(&sandbox, &format!("g.dcfg {treebank}"));
            assert_eq!(scores["coverage"], 1.0, "{model} {treebank}");
            assert!(
                scores["dependency_accuracy"].as_f64() > Some(0.9),
                "{model} {treebank} {scores}"
            );
        }
    }
}

#[test]
fn each_level_of_lifting_covers_more() {
    let sandbox = sandbox();
    let sentence = |noun| format!("{noun}/NOUN/2 sleeps/VERB/0");
    sandbox.write("cat.conllu", conllu(&[&sentence("猫")]));
    sandbox.write(
        "all.conllu",
        conllu(&["猫", "犬", "動物", "石"].map(sentence).each_ref().map(|s| &**s)),
    );
    let parsed = |options: &str| {
        sandbox.run(&format!("train cat.conllu --thesaurus t.tsv {options} -o g.dcfg")).ok();
        eval(&sandbox, "g.dcfg all.conllu")["parsed"].as_u64().unwrap()
    };
    assert_eq!(["--model strict", "--generalise 1", "--model generalised"].map(parsed), [1, 3, 4]);
    assert_eq!(eval(&sandbox, "g.dcfg all.conllu --max-cost 0")["parsed"], 1);
    assert_eq!(eval(&sandbox, "g.dcfg all.conllu --max-cost 1")["parsed"], 3);
}

#[test]
fn scores_follow_their_definitions() {
    let sandbox =
        Sandbox::new("S(?h) -> W(-?h)* W(?h); W(?h) -> <pos = A, lemma = ?h>; W(-_) -> W;");
    sandbox
        .write("t.conllu", conllu(&["a/A/2 b/A/0", "a/A/2 b/A/3 c/A/0", "a/B/0", "a/A/2 b/B/0"]));
    let scores = eval(&sandbox, "g.dcfg t.conllu");
    let keys = ["coverage", "precision", "recall", "sentence_accuracy", "dependency_accuracy"];
    assert_eq!(keys.map(|key| scores[key].as_f64().unwrap()), [0.5, 0.5, 0.25, 0.25, 0.5]);
}

#[test]
fn the_last_bunsetsu_is_not_scored() {
    let sandbox = sandbox();
    sandbox.run("train toy -o g.dcfg").ok();
    let arcs = TOY.lines().filter(|line| line.starts_with("* ") && !line.contains("-1D")).count();
    assert_eq!(eval(&sandbox, "g.dcfg toy")["arcs"], arcs);
}

#[test]
fn a_fold_is_never_trained_on() {
    let sandbox = sandbox();
    sandbox
        .write("t.conllu", conllu(&["a/X/2 b/X/0", "c/X/2 d/X/0", "a/X/2 b/X/0", "e/X/2 f/X/0"]));
    let scores = eval(&sandbox, "--folds 2 --model strict t.conllu");
    assert_eq!([&scores["sentences"], &scores["parsed"]], [4, 2]);
    assert_eq!(eval(&sandbox, "--folds 3 toy"), eval(&sandbox, "--folds 3 toy --jobs 2"));
    sandbox.run("eval --folds 5 t.conllu").fails(2, "5 folds cannot be made of 4 sentences");
}

#[test]
fn unusable_sentences_are_counted_and_located() {
    let sandbox = sandbox();
    let faulty = ["a/X/2 b/X/1", "a/X/0 b/X/0", "a/X/0 b/X/7", "a/X/_ b/X/0", "a/X/0 b/X/3 c/X/2"];
    sandbox.write("bad.conllu", conllu(&faulty));
    sandbox.write("good.conllu", conllu(&["a/X/3 b/X/4 c/X/0 d/X/3"]));
    let run = sandbox.run("train bad.conllu good.conllu -o g.dcfg");
    for message in [
        "bad.conllu:1: left out: the sentence has no root",
        "bad.conllu:4: left out: the sentence has 2 roots",
        "bad.conllu:7: left out: the governor of word 2 is outside the sentence",
        "bad.conllu:10: left out: word 1 has no HEAD",
        "bad.conllu:13: left out: word 2 depends on itself",
        "5 of 6 sentences cannot be used",
        "lifted the crossing arcs of 1 sentence",
    ] {
        run.fails(0, message);
    }
    sandbox.run("train bad.conllu -o none.dcfg").fails(1, "no usable sentence");
    assert!(!sandbox.path("none.dcfg").exists());
}

#[test]
fn wrong_calls_say_what_is_wrong() {
    let sandbox = sandbox();
    sandbox.write("w.conllu", conllu(&["a/X/0"]));
    sandbox.write("plain", "just words\n");
    for (call, message) in [
        ("train toy w.conllu -o g.dcfg", "cannot be used together"),
        ("train plain -o g.dcfg", "--input"),
        ("train w.conllu -o g.dcfg", "no sentence with an arc"),
        ("train toy --generalise 1 -o g.dcfg", "needs a thesaurus"),
        ("train toy -o w.conllu", "ends in .dcfg"),
        ("train toy -o toy", "is an input"),
        ("eval g.dcfg toy --model strict", "--folds"),
    ] {
        sandbox.run(call).fails(2, message);
    }
}

#[test]
fn parse_lists_the_preferences_behind_an_arc() {
    let sandbox = Sandbox::new(
        r#"S(?h) -> W(-?h) W(?h); W(a) -> "a"; W(b) -> "b"; W(-_) -> W;
           prefer _(a) on _ @ 2; prefer _(b) on _ @ 3; prefer _ on _ if before @ 0.25;"#,
    );
    let tree = sandbox.parse("--preferences", "a b").ok();
    let notes: Vec<_> = tree.lines().map(str::trim).filter(|l| l.starts_with("prefer")).collect();
    assert_eq!(notes, ["prefer _ on _ if before @ 0.25", "prefer _(a) on _ @ 2"]);
    let object = &sandbox.parse("--preferences --format json", "a b").objects()[0];
    let first = &object["parses"][0]["arcs"][0]["preferences"][0];
    assert_eq!(first["line"], "prefer _(a) on _");
    assert!((first["log_weight"].as_f64().unwrap() - 2f64.ln()).abs() < 1e-9);
    assert!(!sandbox.parse("--format json", "a b").ok().contains("prefer"));
    sandbox.parse("--preferences --format words", "a b").fails(2, "--preferences");
}

/// Trains on the Wikipedia Annotated Corpus, and gives the share of right arcs on its dev split.
fn dev_accuracy(sandbox: &Sandbox, options: &str) -> f64 {
    let [train, dev, thesaurus] = ["wac/train.knp", "wac/dev.knp", "wlsp/wlsp.tsv"]
        .map(|name| path(name).display().to_string());
    sandbox.run(&format!("train {train} --thesaurus {thesaurus} {options} -o g.dcfg")).ok();
    let scores = eval(sandbox, &format!("g.dcfg {dev}"));
    assert_eq!([&scores["sentences"], &scores["parsed"], &scores["arcs"]], [443, 443, 1850]);
    scores["dependency_accuracy"].as_f64().unwrap()
}

#[test]
#[ignore = "needs DCFG_DATA"]
fn the_default_model_matches_the_specialised_parsers_without_seeing_arcs() {
    let sandbox = sandbox();
    let accuracy = dev_accuracy(&sandbox, "");
    assert!(accuracy >= 0.915, "{accuracy}");

    let dev = std::fs::read_to_string(path("wac/dev.knp")).unwrap();
    let blind = dev.lines().map(|line| if line.starts_with("* ") { "* -1D" } else { line });
    let parsed =
        sandbox.parse("--input knp --format cabocha", blind.collect::<Vec<_>>().join("\n")).ok();
    let governors = |text: &str, field: usize| -> Vec<String> {
        let headers = text.lines().filter(|line| line.starts_with("* "));
        headers
            .map(|l| l.split(' ').nth(field).unwrap().trim_end_matches(char::is_alphabetic).into())
            .collect()
    };
    let (gold, found) = (governors(&dev, 1), governors(&parsed, 2));
    let right = gold.iter().zip(&found).filter(|(gold, found)| gold == found && *gold != "-1");
    assert_eq!(right.count(), (accuracy * 1850.0).round() as usize);
}

#[test]
#[ignore = "needs DCFG_DATA"]
fn the_likelihood_model_reaches_its_target() {
    let accuracy = dev_accuracy(&sandbox(), "--model likelihood");
    assert!(accuracy >= 0.865, "{accuracy}");
}
