//! Compares the dependency models by ten-fold cross-validation, and prints a Markdown table.
//!
//! `cargo run --release -p dcfg-treebank --example models -- TRAIN.knp THESAURUS`

use std::error::Error;
use std::fs::File;
use std::path::Path;
use std::{env, thread};

use dcfg_lang::Disk;
use dcfg_lang::import::Thesaurus;
use dcfg_runtime::Rank;
use dcfg_treebank::dependency::{Evaluator, GoldTree, Model, Scores, Trainer};
use dcfg_treebank::{Format, Reader};

type Failure = Box<dyn Error + Send + Sync>;

const FOLDS: usize = 10;
const THREADS: usize = 2;
/// Only the first builds its items in the order of their cost.
const RANKS: [Rank; 2] = [Rank::Cost, Rank::Weighted(0.1)];

/// A name, the model, the levels to lift, and whether it gets the thesaurus.
const MODELS: [(&str, Model, usize, bool); 8] = [
    ("categories only", Model::Categories, 0, false),
    ("likelihood", Model::Likelihood, 0, false),
    ("strict words", Model::Strict, 0, false),
    ("lifted 1 level", Model::Strict, 1, true),
    ("lifted 2 levels", Model::Strict, 2, true),
    ("generalised", Model::Generalised, 0, true),
    ("discriminative", Model::Discriminative, 0, false),
    ("discriminative, thesaurus", Model::Discriminative, 0, true),
];

fn main() -> Result<(), Failure> {
    let [treebank, thesaurus] = &env::args_os().skip(1).collect::<Vec<_>>()[..] else {
        return Err("expected a treebank in KNP's format and a thesaurus".into());
    };
    let trees = read(treebank.as_ref())?;
    let (thesaurus, _) = Thesaurus::read(&[thesaurus.into()], None, None, &mut Disk)?;
    let thesaurus = thesaurus.ok_or("the thesaurus has errors; `dcfg import` shows them")?;
    println!(
        "| model | coverage | precision | recall | arcs right | items, cost order | items, no order |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for (name, model, levels, has_thesaurus) in MODELS {
        let mut trainer = Trainer::new(model);
        trainer.set_levels(levels);
        if has_thesaurus {
            trainer.set_thesaurus(thesaurus.links());
        }
        let [ordered, unordered] = cross_validate(&trainer, &trees)?;
        if model == Model::Generalised {
            print_row("generalised, `rank cost`", ordered, Some(ordered), unordered);
            print_row("generalised, `rank weighted 0.1`", unordered, None, unordered);
        } else {
            print_row(name, ordered, Some(ordered), unordered);
        }
    }
    Ok(())
}

/// A sentence of one bunsetsu has no arc, and would flatter every model.
fn read(path: &Path) -> Result<Vec<GoldTree>, Failure> {
    let file = File::open(path).map_err(|cause| format!("{}: {cause}", path.display()))?;
    let (mut trees, mut unusable) = (Vec::new(), 0);
    for sentence in Reader::new(file, Format::Knp, None) {
        match sentence?.and_then(GoldTree::new) {
            Ok(tree) if tree.sentence().bunsetsu().len() > 1 => trees.push(tree),
            Ok(_) => {}
            Err(_) => unusable += 1,
        }
    }
    eprintln!("{} trees of two or more bunsetsu; {unusable} sentences are no trees", trees.len());
    Ok(trees)
}

/// Each fold's grammar is trained once, and scored under both rankings.
fn cross_validate(trainer: &Trainer, trees: &[GoldTree]) -> Result<[Scores; 2], Failure> {
    let fold = |number: usize| -> Result<_, Failure> {
        let (start, end) = (number * trees.len() / FOLDS, (number + 1) * trees.len() / FOLDS);
        let source = trainer.train(trees[..start].iter().chain(&trees[end..]), &|_| ())?;
        let grammar = dcfg_lang::from_source(&source).map_err(|error| error.to_string())?;
        Ok(RANKS.map(|rank| {
            let mut evaluator = Evaluator::new();
            evaluator.set_rank(rank);
            evaluator.score(&grammar, &trees[start..end], &|_| ())
        }))
    };
    let folds: Vec<_> = thread::scope(|scope| {
        let share =
            |first| scope.spawn(move || Vec::from_iter((first..FOLDS).step_by(THREADS).map(fold)));
        let threads: Vec<_> = (0..THREADS).map(share).collect();
        threads.into_iter().flat_map(|thread| thread.join().expect("no fold panics")).collect()
    });
    let mut totals = [Scores::default(); 2];
    for scores in folds {
        totals.iter_mut().zip(scores?).for_each(|(total, scores)| *total += scores);
    }
    Ok(totals)
}

fn print_row(name: &str, scores: Scores, ordered: Option<Scores>, unordered: Scores) {
    let ratios =
        [scores.coverage(), scores.precision(), scores.recall(), scores.dependency_accuracy()];
    let ratios = ratios.map(|ratio| format!("{:.1}%", 100.0 * ratio)).join(" | ");
    let items =
        |scores: Scores| format!("{:.0}", scores.items() as f64 / scores.sentences() as f64);
    println!(
        "| {name} | {ratios} | {} | {} |",
        ordered.map(items).unwrap_or_default(),
        items(unordered)
    );
}
