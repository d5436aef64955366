//! The baseline for dense grammars: exact scalar CKY over a prefix trie. It finds scores, no trees.
//!
//! All rules share one trie of right sides. A span keeps a dense row of its symbols' scores and a
//! list of the prefixes that can still grow. Memory is reused from sentence to sentence.

use std::ops::Range;

use dcfg_bench::measure::{Outcome, answer, parse_passes};
use dcfg_bench::numbered::{START, Task};

const NONE: f64 = f64::NEG_INFINITY;

fn main() -> Outcome {
    let task = Task::from_arguments()?;
    if task.rules.iter().any(|rule| rule.right.is_empty() || rule.log_weight > 0.0) {
        return Err("the baseline takes no empty rule and no weight above 1".into());
    }
    let trie = Trie::new(&task);
    let mut chart = Chart::default();
    let mut scores = Vec::new();
    parse_passes(|| {
        scores.clear();
        scores.extend(task.sentences.iter().map(|sentence| chart.best(&trie, sentence)));
    })?;
    for score in scores {
        if score == NONE { answer("none") } else { answer(score) }
    }
    Ok(())
}

/// Rows of different lengths in one array.
struct Rows<T> {
    starts: Vec<usize>,
    values: Vec<T>,
}

impl<T> Rows<T> {
    fn new(rows: Vec<Vec<T>>) -> Self {
        let (mut starts, mut values) = (vec![0], Vec::new());
        for row in rows {
            values.extend(row);
            starts.push(values.len());
        }
        Self { starts, values }
    }

    fn range(&self, row: usize) -> Range<usize> {
        self.starts[row]..self.starts[row + 1]
    }

    fn row(&self, row: usize) -> &[T] {
        &self.values[self.range(row)]
    }
}

/// Node `s`, for each symbol `s`, is the prefix of that symbol alone.
struct Trie {
    symbols: usize,
    nodes: usize,
    /// The next symbol, and the node that it leads to.
    steps: Rows<(u32, u32)>,
    /// The left side and log weight of each rule that ends at the node.
    ends: Rows<(usize, f64)>,
}

impl Trie {
    fn new(task: &Task) -> Self {
        let mut steps: Vec<Vec<(u32, u32)>> = vec![Vec::new(); task.symbols];
        let mut ends = vec![Vec::new(); task.symbols];
        for rule in &task.rules {
            let mut node = rule.right[0];
            for &symbol in &rule.right[1..] {
                let known = steps[node].iter().find(|step| step.0 as usize == symbol);
                let next = known.map_or(steps.len(), |step| step.1 as usize);
                if next == steps.len() {
                    steps[node].push((symbol as u32, next as u32));
                    steps.push(Vec::new());
                    ends.push(Vec::new());
                }
                node = next;
            }
            ends[node].push((rule.left, rule.log_weight));
        }
        let nodes = steps.len();
        Self { symbols: task.symbols, nodes, steps: Rows::new(steps), ends: Rows::new(ends) }
    }
}

/// A prefix over a span.
struct Prefix {
    steps: Range<u32>,
    score: f64,
}

#[derive(Default)]
struct Chart {
    width: usize,
    /// By end, start and symbol.
    scores: Vec<f64>,
    /// By start and end: a range of `prefixes`.
    growing: Vec<Range<usize>>,
    prefixes: Vec<Prefix>,
    /// By node, for the span being filled; `reached` lists the nodes that have a score.
    current: Vec<f64>,
    reached: Vec<usize>,
    improved: Vec<usize>,
}

impl Chart {
    fn best(&mut self, trie: &Trie, sentence: &[usize]) -> f64 {
        self.width = sentence.len() + 1;
        self.scores.clear();
        self.scores.resize(self.width * self.width * trie.symbols, NONE);
        self.growing.resize(self.width * self.width, 0..0);
        self.current.resize(trie.nodes, NONE);
        self.prefixes.clear();
        for end in 1..self.width {
            let row = self.row(trie, end - 1, end);
            self.scores[row][sentence[end - 1]] = 0.0;
            self.finish(trie, end - 1, end);
            for start in (0..end - 1).rev() {
                (start + 1..end).for_each(|middle| self.combine(trie, start, middle, end));
                self.finish(trie, start, end);
            }
        }
        self.scores[self.row(trie, 0, sentence.len())][START]
    }

    fn row(&self, trie: &Trie, start: usize, end: usize) -> Range<usize> {
        let first = (end * self.width + start) * trie.symbols;
        first..first + trie.symbols
    }

    /// Extends each prefix left of `middle` by each symbol right of it.
    fn combine(&mut self, trie: &Trie, start: usize, middle: usize, end: usize) {
        let right = &self.scores[self.row(trie, middle, end)];
        let current = &mut self.current[..];
        for prefix in &self.prefixes[self.growing[start * self.width + middle].clone()] {
            let steps = prefix.steps.start as usize..prefix.steps.end as usize;
            for &(symbol, next) in &trie.steps.values[steps] {
                let score = prefix.score + right[symbol as usize];
                let best = &mut current[next as usize];
                if score > *best {
                    if *best == NONE {
                        self.reached.push(next as usize);
                    }
                    *best = score;
                }
            }
        }
    }

    /// Completes the span's rules, unary ones last, and stores the prefixes that can grow.
    fn finish(&mut self, trie: &Trie, start: usize, end: usize) {
        let row = self.row(trie, start, end);
        let row = &mut self.scores[row];
        let first = self.prefixes.len();
        let mut keep = |node: usize, score: f64| {
            let steps = trie.steps.range(node);
            if score > NONE && !steps.is_empty() {
                self.prefixes.push(Prefix { steps: steps.start as u32..steps.end as u32, score });
            }
        };
        for node in self.reached.drain(..) {
            let score = std::mem::replace(&mut self.current[node], NONE);
            for &(left, weight) in trie.ends.row(node) {
                row[left] = row[left].max(score + weight);
            }
            keep(node, score);
        }
        close_under_unary_rules(trie, row, &mut self.improved);
        row.iter().enumerate().for_each(|(symbol, &score)| keep(symbol, score));
        self.growing[start * self.width + end] = first..self.prefixes.len();
    }
}

fn close_under_unary_rules(trie: &Trie, row: &mut [f64], improved: &mut Vec<usize>) {
    improved.extend((0..row.len()).filter(|&symbol| row[symbol] > NONE));
    while let Some(symbol) = improved.pop() {
        for &(left, weight) in trie.ends.row(symbol) {
            if row[symbol] + weight > row[left] {
                row[left] = row[symbol] + weight;
                improved.push(left);
            }
        }
    }
}
