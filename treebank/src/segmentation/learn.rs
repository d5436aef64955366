//! An averaged perceptron with a margin, over each sentence's lattice of words.

use rustc_hash::FxHashMap;

use super::GoldWord;
use super::classes::Classes;
use super::lexicon::{Entry, Lexicon};

const EPOCHS: usize = 8;
/// By how many updates the right path must win, for each wrong word of a rival.
const MARGIN: f32 = 8.0;
/// The natural logarithm of the weight that one update stands for. It changes no best parse.
const UNIT: f64 = 0.1;
/// Prime, so that this stride visits all sentences, and far from the last one each time.
const STRIDE: u64 = 2_654_435_761;

/// A word at some place in a sentence. Places count bytes.
#[derive(Clone, Copy)]
struct Edge {
    from: u32,
    to: u32,
    entry: u32,
    class: u32,
    /// The right path may take it.
    is_gold: bool,
    /// The corpus has a word of this extent.
    fits: bool,
}

#[derive(PartialEq, Eq, Hash)]
enum Feature<'a> {
    Entry(usize),
    Spelling(&'a str),
    Category(&'a str, bool),
    Shape([u8; 2], usize, bool),
    GroupLength(usize, usize),
    GivenWeight(i32),
}

pub(super) struct Model {
    /// Those of pairs of classes, then of pairs with groups, then of the entries' features.
    weights: Vec<f32>,
    features: Vec<[u32; 6]>,
    /// By class, the edge of the line included.
    groups: Vec<usize>,
}

impl Model {
    fn new(lexicon: &Lexicon<'_>, classes: &Classes) -> Self {
        let groups: Vec<_> = classes.groups.iter().copied().chain([classes.edge()]).collect();
        let (first, mut numbers) = (4 * groups.len().pow(2), FxHashMap::default());
        let mut features = Vec::new();
        for (index, entry) in lexicon.entries.iter().enumerate() {
            let described = match index < lexicon.word_count {
                true => describe(index, entry, groups[classes.of[index]]),
                false => std::array::from_fn(|slot| match slot {
                    0..3 => Feature::Entry(index),
                    _ => Feature::Category(entry.category, false),
                }),
            };
            features.push(described.map(|feature| {
                let next = (first + numbers.len()) as u32;
                *numbers.entry(feature).or_insert(next)
            }));
        }
        Self { weights: vec![0.0; first + numbers.len()], features, groups }
    }

    fn connection_features(&self, left: usize, right: usize) -> [usize; 4] {
        let (size, groups) = (self.groups.len(), &self.groups);
        let at = |table: usize, left: usize, right: usize| (table * size + right) * size + left;
        let (left_group, right_group) = (groups[left], groups[right]);
        [
            at(0, left, right),
            at(1, left_group, right),
            at(2, left, right_group),
            at(3, left_group, right_group),
        ]
    }

    fn connection_score(&self, left: usize, right: usize) -> f32 {
        self.connection_features(left, right).iter().map(|&feature| self.weights[feature]).sum()
    }

    fn entry_score(&self, entry: usize) -> f32 {
        self.features[entry].iter().map(|&feature| self.weights[feature as usize]).sum()
    }

    pub fn connection_weight(&self, left: usize, right: usize) -> f64 {
        weight(self.connection_score(left, right))
    }

    pub fn entry_weight(&self, entry: usize) -> f64 {
        weight(self.entry_score(entry))
    }

    /// The best path over the edges that `bonus` admits, from its end. Edges are sorted by start.
    fn best_path(&self, edges: &[Edge], bonus: impl Fn(&Edge) -> Option<f32>) -> Vec<Edge> {
        let end = edges.iter().map(|edge| edge.to as usize).max().unwrap_or(0);
        let line_edge = self.groups.len() - 1;
        // By place: the class, score and last edge of the paths that end there.
        let mut arrivals = vec![Vec::new(); end + 1];
        arrivals[0].push((line_edge, 0.0, None));
        let best_into = |arrivals: &[(usize, f32, Option<usize>)], class: usize| {
            let scored = arrivals.iter();
            let scored = scored.map(|a| (a.1 + self.connection_score(a.0, class), a.2));
            scored.max_by(|a, b| a.0.total_cmp(&b.0))
        };
        let mut previous = vec![None; edges.len()];
        for (index, edge) in edges.iter().enumerate() {
            let Some(bonus) = bonus(edge) else { continue };
            let class = edge.class as usize;
            let Some((score, last)) = best_into(&arrivals[edge.from as usize], class) else {
                continue;
            };
            previous[index] = last;
            let arrival =
                (class, score + bonus + self.entry_score(edge.entry as usize), Some(index));
            let rivals = &mut arrivals[edge.to as usize];
            match rivals.iter_mut().find(|rival| rival.0 == class) {
                Some(rival) if rival.1 < arrival.1 => *rival = arrival,
                Some(_) => {}
                None => rivals.push(arrival),
            }
        }
        let last = best_into(&arrivals[end], line_edge).and_then(|(_, last)| last);
        std::iter::successors(last, |&index| previous[index]).map(|index| edges[index]).collect()
    }

    fn path_features(&self, path: &[Edge]) -> Vec<usize> {
        let (mut features, mut right) = (Vec::new(), self.groups.len() - 1);
        for edge in path {
            features.extend(self.features[edge.entry as usize].map(|feature| feature as usize));
            features.extend(self.connection_features(edge.class as usize, right));
            right = edge.class as usize;
        }
        features.extend(self.connection_features(self.groups.len() - 1, right));
        features
    }
}

fn weight(score: f32) -> f64 {
    (f64::from(score) * UNIT).clamp(-700.0, 700.0).exp()
}

/// Most of a dictionary's words never occur in the corpus, and are weighed by what they share.
fn describe<'a>(index: usize, entry: &Entry<'a>, group: usize) -> [Feature<'a>; 6] {
    let (length, is_given) = (entry.text.chars().count().min(8), entry.given.is_some());
    let ends = [entry.text.chars().next(), entry.text.chars().next_back()];
    [
        Feature::Entry(index),
        Feature::Spelling(entry.text),
        Feature::Category(entry.category, is_given),
        Feature::Shape(ends.map(|end| end.map_or(0, script)), length, is_given),
        Feature::GroupLength(group, length),
        Feature::GivenWeight(entry.given.map_or(i32::MAX, |given| given.round() as i32)),
    ]
}

fn script(character: char) -> u8 {
    match character {
        'ぁ'..='ゟ' => 1,
        '゠'..='ヿ' => 2,
        '々' | '\u{3400}'..='\u{9FFF}' => 3,
        _ if character.is_numeric() => 4,
        _ if character.is_alphabetic() => 5,
        _ => 6,
    }
}

/// Every match in the sentence. The right path takes, for each word, an entry of its category,
/// or else a regular expression.
fn lattice(sentence: &[GoldWord], lexicon: &Lexicon<'_>, classes: &Classes) -> Vec<Edge> {
    let text: String = sentence.iter().map(|word| &*word.text).collect();
    let (mut edges, mut start) = (Vec::new(), 0);
    for word in sentence {
        for (offset, _) in word.text.char_indices() {
            let (from, mut matches) = (start + offset, Vec::new());
            lexicon.prefixes(&text[from..], |entry, length| matches.push((entry, length)));
            let fits = |length| offset == 0 && length == word.text.len();
            let rank = |entry: usize| match &lexicon.entries[entry] {
                _ if entry >= lexicon.word_count => 2,
                Entry { is_rare: true, .. } => 3,
                Entry { category, .. } => u8::from(*category != word.category),
            };
            let best =
                matches.iter().filter(|found| fits(found.1)).map(|found| rank(found.0)).min();
            let edge = |(entry, length): (usize, usize)| Edge {
                from: from as u32,
                to: (from + length) as u32,
                entry: entry as u32,
                class: classes.of[entry] as u32,
                is_gold: fits(length) && Some(rank(entry)) == best,
                fits: fits(length),
            };
            let is_shown = |e: &Edge| e.is_gold || !lexicon.entries[e.entry as usize].is_rare;
            edges.extend(matches.into_iter().map(edge).filter(is_shown));
        }
        start += word.text.len();
    }
    edges
}

pub(super) fn learn(
    lexicon: &Lexicon<'_>,
    classes: &Classes,
    corpus: &[Vec<GoldWord>],
    advance: &dyn Fn(f64),
) -> Model {
    let lattices: Vec<_> = corpus.iter().map(|words| lattice(words, lexicon, classes)).collect();
    let mut model = Model::new(lexicon, classes);
    // Each update times the step at which it came, from which the average follows.
    let mut delays = vec![0.0; model.weights.len()];
    let steps = EPOCHS * lattices.len();
    for step in 0..steps {
        let edges =
            &lattices[((step as u64).wrapping_mul(STRIDE) % lattices.len() as u64) as usize];
        let found = model.best_path(edges, |edge| Some(if edge.fits { 0.0 } else { MARGIN }));
        if found.iter().any(|edge| !edge.is_gold) {
            let right = model.best_path(edges, |edge| edge.is_gold.then_some(0.0));
            for (path, change) in [(right, 1.0), (found, -1.0)] {
                for feature in model.path_features(&path) {
                    model.weights[feature] += change;
                    delays[feature] += f64::from(change) * step as f64;
                }
            }
        }
        advance(1.0 / steps as f64);
    }
    for (weight, delay) in model.weights.iter_mut().zip(delays) {
        *weight -= (delay / steps.max(1) as f64) as f32;
    }
    model
}
