//! Times gearley: preparing a grammar, then a forest for each sentence.

use std::hint::black_box;

use cfg::Symbol;
use dcfg_bench::measure::{Outcome, answer, parse_passes, repeat};
use dcfg_bench::numbered::{START, Task};
use gearley::forest::{Bocage, Forest};
use gearley::grammar::{Grammar, InternalGrammar};
use gearley::item::CompletedItem;
use gearley::recognizer::Recognizer;

/// Counts are compared modulo this prime, as `MODULUS` in `harness/forests.py`.
const MODULUS: u64 = (1 << 31) - 1;

fn main() -> Outcome {
    let task = Task::from_arguments()?;
    let grammar = repeat("load", || prepare(&task));
    parse_passes(|| {
        for sentence in &task.sentences {
            black_box(parse(&grammar, Bocage::new(&grammar), sentence));
        }
    })?;
    for sentence in &task.sentences {
        let counter = Counter { grammar: &grammar, sum: 0, parses: 0 };
        answer(parse(&grammar, counter, sentence).map_or(0, |counter| counter.parses));
    }
    Ok(())
}

fn prepare(task: &Task) -> InternalGrammar {
    let mut grammar = Grammar::new();
    let symbols: Vec<Symbol> = (0..task.symbols).map(|_| grammar.sym()).collect();
    for rule in &task.rules {
        let right: Vec<Symbol> = rule.right.iter().map(|&symbol| symbols[symbol]).collect();
        grammar.rule(symbols[rule.left]).rhs(right);
    }
    grammar.set_start(symbols[START]);
    InternalGrammar::from_grammar(&grammar)
}

/// Makes the calls of gearley's own tests, but for `mark_alive`, which panics on CommandTalk.
fn parse<F: Forest<LeafValue = u32>>(
    grammar: &InternalGrammar,
    forest: F,
    sentence: &[usize],
) -> Option<F> {
    let mut recognizer = Recognizer::new(grammar, forest);
    for (position, &word) in sentence.iter().enumerate() {
        recognizer.begin_earleme();
        recognizer.scan(Symbol::from(word), position as u32);
        recognizer.lookahead_hint(sentence.get(position + 1).map(|&next| Symbol::from(next)));
        if !recognizer.end_earleme() {
            return None;
        }
    }
    recognizer.finished_node().map(|_| recognizer.forest)
}

/// A forest whose nodes are their numbers of derivations. It serves only the untimed check.
struct Counter<'g> {
    grammar: &'g InternalGrammar,
    sum: u64,
    /// Of the words so far. gearley may make several nodes for the start symbol over them, of
    /// which `finished_node` gives only one.
    parses: u64,
}

impl Forest for Counter<'_> {
    type NodeRef = u64;
    type LeafValue = u32;

    const FOREST_BYTES_PER_RECOGNIZER_BYTE: usize = 0;

    fn begin_sum(&mut self) {
        self.sum = 0;
    }

    fn push_summand(&mut self, item: CompletedItem<u64>) {
        self.sum = (self.sum + item.left_node * item.right_node.unwrap_or(1)) % MODULUS;
    }

    fn sum(&mut self, category: Symbol, origin: u32) -> u64 {
        if origin == 0 && self.grammar.to_external(category).usize() == START {
            self.parses = (self.parses + self.sum) % MODULUS;
        }
        std::mem::take(&mut self.sum)
    }

    fn leaf(&mut self, _word: Symbol, _position: u32, _value: u32) -> u64 {
        self.parses = 0;
        1
    }

    fn nulling(&self, _symbol: Symbol) -> u64 {
        1
    }
}
