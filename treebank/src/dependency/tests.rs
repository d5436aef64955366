//! The trainer against brute force, and the parser against the trainer.

use dcfg_runtime::{Lattice, Parser};

use super::chart::{Chart, Square};
use super::discriminative::{Learned, candidates, clear_scores, learn};
use super::gold::Unit;
use super::*;
use crate::{Format, Sentence};

/// Lemmas that need quoting, or are keywords, or are not in NFC.
const LEMMAS: [&str; 8] = ["猫", "犬", "cost", "a`b\\", "1", "か\u{3099}", "が", "on"];
const LINKS: [(&str, &str); 5] =
    [("猫", "pet"), ("犬", "pet"), ("犬", "a guard"), ("1", "number"), ("number", "sign")];

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }

    fn pick<'a>(&mut self, items: &[&'a str]) -> &'a str {
        items[self.below(items.len())]
    }

    fn bunsetsu_tree(&mut self, count: usize) -> GoldTree {
        let mut text = String::new();
        for unit in 0..count {
            let later = count - unit - 1;
            let governor = if later == 0 { -1 } else { (unit + 1 + self.below(later)) as isize };
            text += &format!("* {unit} {governor}D\n");
            text += self.pick(&["", "", "「\t特殊,括弧始,*,*,「,*\n"]);
            let lemma = self.pick(&LEMMAS);
            let tags = self.pick(&["名詞,普通名詞,*,*", "動詞,*,母音動詞,基本形"]);
            text += &format!("{lemma}\t{tags},{lemma},*\n");
            text +=
                self.pick(&["", "は\t助詞,副助詞,*,*,は,は\n", "の\t助詞,接続助詞,*,*,の,の\n"]);
            text += self.pick(&["", "、\t特殊,読点,*,*,、,*\n", "」\t特殊,括弧終,*,*,」,*\n"]);
        }
        GoldTree::new(Sentence::parse(Format::Cabocha, &text).unwrap()).unwrap()
    }

    fn word_tree(&mut self, count: usize) -> GoldTree {
        let root = self.below(count);
        let lines = (0..count).map(|word| {
            let head = match word.cmp(&root) {
                std::cmp::Ordering::Less => word + 2 + self.below(root - word),
                std::cmp::Ordering::Equal => 0,
                std::cmp::Ordering::Greater => root + 1 + self.below(word - root),
            };
            let (lemma, pos) = (self.pick(&LEMMAS), self.pick(&["NOUN", "VERB", "ADP", "_"]));
            let features = self.pick(&["_", "Case=Nom", "Case=Acc|Number=Sing"]);
            format!("{}\tw\t{lemma}\t{pos}\t_\t{features}\t{head}\tdep\t_\t_\n", word + 1)
        });
        GoldTree::new(Sentence::parse(Format::Conllu, &lines.collect::<String>()).unwrap()).unwrap()
    }

    fn trees(&mut self, unit: Unit, trees: usize, longest: usize) -> Vec<GoldTree> {
        let tree = if unit == Unit::Word { Self::word_tree } else { Self::bunsetsu_tree };
        (0..trees).map(|number| tree(self, 1 + number % longest)).collect()
    }
}

/// Every projective tree, as each unit's governor; the root is its own.
fn all_trees(count: usize) -> Vec<Vec<usize>> {
    let maps = (0..count.pow(count as u32))
        .map(|code| (0..count).map(|unit| code / count.pow(unit as u32) % count).collect());
    let is_tree = |map: &Vec<usize>| {
        let under =
            |top, unit| (0..count).fold(unit, |u, _| if u == top { u } else { map[u] }) == top;
        let is_projective =
            (0..count).all(|d| (d.min(map[d])..d.max(map[d])).all(|u| under(map[d], u)));
        is_projective && (0..count).any(|r| map[r] == r && (0..count).all(|unit| under(r, unit)))
    };
    maps.filter(is_tree).collect()
}

fn tree_score(scores: &Square, governors: &[usize]) -> f64 {
    governors.iter().enumerate().map(|(unit, &governor)| scores[[unit, governor]]).sum()
}

#[track_caller]
fn assert_close(a: f64, b: f64) {
    assert!((a - b).abs() < 1e-6, "{a} is not {b}");
}

#[test]
fn the_chart_sums_over_every_projective_tree() {
    let (mut random, mut scores, mut chart) = (Random(1), Square::default(), Chart::default());
    for (unit, count) in (1..=5).flat_map(|count| [(Unit::Word, count), (Unit::Bunsetsu, count)]) {
        clear_scores(unit, count, &mut scores);
        candidates(unit, count).for_each(|arc| scores[arc] = random.below(60) as f64 / 10.0 - 3.0);
        let trees = all_trees(count);
        let weight = |tree: &Vec<usize>| tree_score(&scores, tree).exp();
        let total: f64 = trees.iter().map(weight).sum();
        assert_close(chart.fill(&scores).unwrap(), total.ln());
        for [dependent, governor] in candidates(unit, count) {
            let with_arc: f64 = trees.iter().filter(|t| t[dependent] == governor).map(weight).sum();
            assert_close(chart.probability([dependent, governor]), with_arc / total);
        }
    }
}

fn trainer_scores(learned: &mut Learned<'_>, tree: &GoldTree) -> Square {
    let weights: rustc_hash::FxHashMap<_, _> = learned.weights.iter().copied().collect();
    let (sentence, mut scores) = (learned.extractor.encode(tree), Square::default());
    clear_scores(tree.unit(), sentence.units, &mut scores);
    for arc in candidates(tree.unit(), sentence.units) {
        scores[arc] = 0.0;
        learned.extractor.visit(&sentence, arc, |feature| {
            scores[arc] += weights.get(&feature).map_or(0.0, |weight| weight.ln());
        });
    }
    scores
}

#[test]
fn the_parser_gives_the_trainers_arcs_and_scores() {
    for (unit, longest) in [(Unit::Bunsetsu, 8), (Unit::Word, 7)] {
        let (mut random, thesaurus) = (Random(2), Thesaurus::new(LINKS));
        let training = random.trees(unit, 60, longest);
        let examples: Vec<_> = training.iter().filter_map(GoldTree::example).collect();
        let mut learned = learn(&examples, unit, &thesaurus, &|_| ());
        let mut source = backbone::opening(Model::Discriminative, unit, 0, Rank::Cost);
        source += backbone::FREE_ATTACHMENT;
        learned.write(&mut source);
        assert!(learned.weights.len() > 200 && source.contains("_(`a guard`)"), "{source}");
        let mut parser = Parser::new(&dcfg_lang::from_source(&source).unwrap());
        let mut lattice = Lattice::new();
        for gold in random.trees(unit, 24, 12 - 4 * usize::from(unit == Unit::Word)) {
            let (scores, count) = (trainer_scores(&mut learned, &gold), gold.governors().len());
            gold.sentence().fill(&mut lattice);
            let inside = parser.forest(&lattice).unwrap().log_inside_weight();
            assert_close(inside, Chart::default().fill(&scores).unwrap());
            let (best, mut governors) = (parser.best(&lattice).unwrap(), Vec::from_iter(0..count));
            for arc in best.arcs() {
                let ends = [arc.dependent(), arc.governor()].map(|token| gold.unit_of(token));
                assert_close(arc.preferences().map(|line| line.log_weight()).sum(), scores[ends]);
                governors[ends[0]] = ends[1];
            }
            assert_close(best.log_weight(), tree_score(&scores, &governors));
            if count <= 5 {
                let all = all_trees(count).into_iter().map(|tree| tree_score(&scores, &tree));
                assert_close(best.log_weight(), all.fold(f64::MIN, f64::max));
            }
        }
    }
}

#[test]
fn lifting_gives_a_projective_tree_and_moves_arcs_only_upwards() {
    let (trees, projective) = (Random(3).trees(Unit::Word, 200, 5), [1, 2, 3, 4, 5].map(all_trees));
    assert!(trees.iter().any(|tree| !tree.is_projective()));
    for tree in &trees {
        let (given, lifted) = (tree.governors(), tree.example().unwrap().governors);
        let map: Vec<_> = lifted.iter().enumerate().map(|(unit, g)| g.unwrap_or(unit)).collect();
        assert!(projective[map.len() - 1].contains(&map));
        assert_eq!(tree.is_projective(), lifted == given);
        for (unit, governor) in lifted.iter().enumerate().filter(|(_, g)| g.is_some()) {
            assert!(
                std::iter::successors(given[unit], |&g| given[g]).any(|g| Some(g) == *governor)
            );
        }
    }
}
