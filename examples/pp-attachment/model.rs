//! Logistic regression whose features are `prefer` lines.

use std::collections::{BTreeMap, BTreeSet};

use dcfg_lang::weights::name;
use dcfg_runtime::{Grammar, Parser};

use super::cases::{Case, WordNet};

const EPOCHS: usize = 12;
const STEP: f64 = 0.1;
/// The L2 penalty on each weight, against the loss over the whole corpus.
const PENALTY: f64 = 2.0;
/// A line whose log weight is nearer to 0 than this is left out.
const FAINTEST: f64 = 0.01;

/// The lines that match each attachment, without their weights: 1 for the verb, -1 for the object.
fn lines(case: &Case, wordnet: &WordNet) -> Vec<(String, f64)> {
    let [verb, object, preposition, noun] = &case.words;
    let (own, preposition) = (name(noun), name(preposition));
    let mut lines = vec![("PP on Verb".to_owned(), 1.0), (format!("PP({own}) on Verb"), 1.0)];
    let noun_concepts = wordnet.concepts(noun, ".n.").into_iter().map(name);
    for head in ["_".into(), own.clone()].into_iter().chain(noun_concepts) {
        lines.push((format!("PP({head}, {preposition}) on Verb"), 1.0));
    }
    for (category, word, part, sign) in [("Verb", verb, ".v.", 1.0), ("Noun", object, ".n.", -1.0)]
    {
        lines.push((format!("PP({own}, {preposition}) on {category}({})", name(word)), sign));
        for head in [word.as_str()].into_iter().chain(wordnet.concepts(word, part)).map(name) {
            lines.push((format!("PP on {category}({head})"), sign));
            lines.push((format!("PP(_, {preposition}) on {category}({head})"), sign));
        }
    }
    lines
}

/// AdaGrad. A weight's penalty is spread over the cases that have it.
fn fit(examples: &[(Vec<(usize, f64)>, bool)], count: usize) -> Vec<f64> {
    let (mut weights, mut squares, mut uses) =
        (vec![0.0; count], vec![1.0; count], vec![0.0; count]);
    examples.iter().flat_map(|(lines, _)| lines).for_each(|&(line, _)| uses[line] += 1.0);
    // Striding keeps the cases of one article apart.
    let order = (0..97).flat_map(|first| examples.iter().skip(first).step_by(97));
    for (lines, modifies_verb) in order.cycle().take(EPOCHS * examples.len()) {
        let score: f64 = lines.iter().map(|&(line, sign)| sign * weights[line]).sum();
        let error = 1.0 / (1.0 + (-score).exp()) - f64::from(*modifies_verb);
        for &(line, sign) in lines {
            let gradient = sign * error + PENALTY * weights[line] / uses[line];
            squares[line] += gradient * gradient;
            weights[line] -= STEP * gradient / f64::sqrt(squares[line]);
        }
    }
    weights
}

/// The source of the rules, the learnt lines and the thesaurus.
pub fn train(cases: &[Case], wordnet: &WordNet) -> String {
    let (mut numbers, mut examples) = (BTreeMap::new(), Vec::new());
    for case in cases {
        let number = |(line, sign)| {
            let next = numbers.len();
            (*numbers.entry(line).or_insert(next), sign)
        };
        examples.push((lines(case, wordnet).into_iter().map(number).collect(), case.modifies_verb));
    }
    let weights = fit(&examples, numbers.len());
    let mut text = include_str!("attachment.dcfg").to_owned() + "\n";
    for (line, number) in numbers.into_iter().filter(|(_, n)| weights[*n].abs() >= FAINTEST) {
        text += &format!("prefer {line} @ {:.3e};\n", weights[number].exp());
    }
    text + &first_senses(wordnet)
}

/// All of WordNet's words, seen in training or not, each under its first noun and verb sense.
fn first_senses(wordnet: &WordNet) -> String {
    let synsets: BTreeSet<_> = wordnet.thesaurus.links().map(|(_, parent)| parent).collect();
    let is_first =
        |word, sense| [".n.", ".v."].iter().any(|p| wordnet.sense(word, p) == Some(sense));
    let mut text = "\nthesaurus {\n".to_owned();
    for (child, parent) in wordnet.thesaurus.links() {
        if synsets.contains(child) || is_first(child, parent) {
            text += &format!("  {} {{ {} }},\n", name(parent), name(child));
        }
    }
    text + "}\n"
}

/// The share of cases whose best parse has the right arc from the last word.
pub fn accuracy(grammar: &Grammar, cases: &[Case]) -> f64 {
    let mut parser = Parser::new(grammar);
    let is_right = |case: &&Case| {
        let arc = (3, if case.modifies_verb { 0 } else { 1 });
        let best = parser.best(case.words.join(" ").as_str());
        best.is_ok_and(|tree| tree.arcs().any(|found| (found.dependent(), found.governor()) == arc))
    };
    cases.iter().filter(is_right).count() as f64 / cases.len().max(1) as f64
}
