//! Maximum-likelihood weights for a given grammar, by expectation maximisation.
//!
//! Each round counts the rules over the derivations that agree with what is known of a sentence,
//! and divides by left side. With plain sentences that is the inside-outside algorithm.

mod evidence;

use dcfg_lang::weights::Reweighable;
use dcfg_runtime::Parser;

use evidence::Evidence;
pub use evidence::Example;

/// The most weight that the unused rules of one left side keep between them.
const RESERVE: f64 = 1e-4;

/// A grammar whose weights are being estimated.
pub struct Estimator {
    grammar: Reweighable,
    left_sides: Vec<Vec<usize>>,
}

/// What one round found, under the weights with which it began.
#[derive(Clone, Debug, Default)]
pub struct Round {
    log_likelihood: f64,
    unused: Vec<(usize, String)>,
}

impl Round {
    /// The natural logarithm of the weight of all the examples that were used.
    pub fn log_likelihood(&self) -> f64 {
        self.log_likelihood
    }

    /// The index of each example that could not be used, and why.
    pub fn unused(&self) -> impl ExactSizeIterator<Item = (usize, &str)> {
        self.unused.iter().map(|(index, cause)| (*index, cause.as_str()))
    }
}

impl Estimator {
    /// Starts from the grammar's own weights, scaled to sum to 1 for each left side.
    #[doc(hidden)]
    pub fn new(grammar: Reweighable) -> Self {
        let mut estimator = Self { left_sides: grammar.left_sides(), grammar };
        estimator.maximise(&estimator.grammar.weights());
        estimator
    }

    /// Reads `.dcfg` text, unless it has errors.
    pub fn from_source(text: &str) -> Option<Self> {
        Reweighable::from_source(text).map(Self::new)
    }

    /// Re-estimates the weights once. `prepare` sets up the parser, and `progress` is told how
    /// many examples are done.
    pub fn round(
        &mut self,
        examples: &[Example<'_>],
        prepare: impl FnOnce(&mut Parser),
        mut progress: impl FnMut(usize),
    ) -> Round {
        let grammar = self.grammar.grammar();
        let mut parser = Parser::new(&grammar);
        prepare(&mut parser);
        let mut evidence = Evidence::new(&grammar, examples);
        let (mut round, mut counts) = (Round::default(), vec![0.0; grammar.rule_count()]);
        for (index, example) in examples.iter().enumerate() {
            match evidence.expect(&mut parser, example) {
                Ok(expectation) => {
                    round.log_likelihood += expectation.log_weight();
                    expectation.counts().for_each(|(rule, count)| counts[rule - 1] += count);
                }
                Err(cause) => round.unused.push((index, cause)),
            }
            progress(index + 1);
        }
        self.maximise(&counts);
        round
    }

    /// Each rule's weight, rule 1 first.
    pub fn weights(&self) -> Vec<f64> {
        self.grammar.weights()
    }

    /// The grammar's `.dcfg` source, with the weights to seven digits.
    pub fn into_source(mut self) -> String {
        let weights =
            self.weights().into_iter().map(|weight| rounded(weight).parse().unwrap_or(weight));
        self.grammar.set_weights(&weights.collect::<Vec<_>>());
        self.grammar.text()
    }

    /// A left side that was never used keeps its weights.
    fn maximise(&mut self, counts: &[f64]) {
        let mut weights = self.weights();
        for rules in &self.left_sides {
            let counts: Vec<_> = rules.iter().map(|&rule| counts[rule]).collect();
            for (&rule, weight) in rules.iter().zip(likeliest(&counts).into_iter().flatten()) {
                weights[rule] = weight;
            }
        }
        self.grammar.set_weights(&weights);
    }
}

/// The likeliest distribution among those that give every rule its part of the reserve. Unlike
/// added counts, a floor keeps the guarantee that the likelihood never falls.
fn likeliest(counts: &[f64]) -> Option<Vec<f64>> {
    let greatest = counts.iter().copied().reduce(f64::max).filter(|&count| count > 0.0)?;
    let floor = RESERVE / counts.len() as f64;
    let mut ascending: Vec<_> = counts.iter().map(|count| count / greatest).collect();
    ascending.sort_by(f64::total_cmp);
    let (mut mass, mut total) = (1.0, ascending.iter().sum::<f64>());
    for count in ascending {
        if count * mass / total >= floor {
            break;
        }
        (mass, total) = (mass - floor, total - count);
    }
    Some(counts.iter().map(|count| (count / greatest * mass / total).max(floor)).collect())
}

/// A weight to seven significant digits.
pub(crate) fn rounded(weight: f64) -> String {
    let weight: f64 = format!("{weight:.6e}").parse().unwrap_or(weight);
    if weight < 1e-4 { format!("{weight:e}") } else { weight.to_string() }
}
