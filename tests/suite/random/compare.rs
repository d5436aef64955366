//! Holds the parser's answers for one sentence against the oracle's.

use super::derivation::{self, Description, node_text, rank};
use super::model::{Model, Query, Score, precedes};
use super::oracle;
use crate::close;
use dcfg_runtime::{Node, ParseErrorKind, Parser, Rank, Tree};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Up to this many derivations are all compared.
const ALL: u128 = 60;
/// Of more, this many are.
const FIRST: usize = 8;

/// How many sentences reached each kind of behaviour, so that no test passes on trivia.
#[derive(Debug, Default)]
pub struct Tally {
    pub sentences: usize,
    pub parsed: usize,
    pub ambiguous: usize,
    pub infinite: usize,
    pub tied: usize,
    pub segmented: usize,
    pub stepped: usize,
    pub with_arcs: usize,
}

impl Tally {
    pub fn require(&self, what: &str, found: usize, percent: usize) {
        assert!(found * 100 >= self.sentences * percent, "too few {what}: {self:?}");
    }
}

macro_rules! ensure {
    ($holds:expr, $($message:tt)+) => {
        let holds: bool = $holds;
        if !holds {
            return Err(format!($($message)+));
        }
    };
}

/// Says how the two disagree, if they do. A panic is one more way to disagree.
pub fn check(
    model: &Model,
    parser: &mut Parser,
    query: &Query,
    tally: &mut Tally,
) -> Result<(), String> {
    parser.define("precedes", precedes);
    parser.set_rank(query.rate.map_or(Rank::Cost, Rank::Weighted));
    parser.set_max_cost(query.max_cost);
    catch_unwind(AssertUnwindSafe(|| check_forest(model, parser, query, tally)))
        .unwrap_or_else(|_| Err("a panic".to_owned()))
}

fn check_forest(
    model: &Model,
    parser: &mut Parser,
    query: &Query,
    tally: &mut Tally,
) -> Result<(), String> {
    let parses = oracle::parse(model, query);
    let count = derivation::count(&parses);
    tally.sentences += 1;
    let best = parser.best(&query.sentence).cloned();
    let dearest = parser.stats().dearest_item();
    let mut forest = match parser.forest(&query.sentence) {
        Ok(forest) => forest,
        // A cycle that improves only for some heads or messages is found while parsing.
        Err(error) if error.to_string().contains("no parse is best") => {
            let unlimited = oracle::phrases(model, &Query { max_cost: None, ..query.clone() });
            let improves = derivation::best(&unlimited, Some(0.0), 1).is_none();
            ensure!(improves, "no phrase has an improving cycle, but: {error}");
            return Ok(());
        }
        Err(error) => {
            ensure!(count == Some(0), "count should be {count:?}, but: {error}");
            ensure!(error.kind() == ParseErrorKind::NoParse, "wrong kind of error: {error}");
            ensure!(best.is_err(), "best finds a parse where there is none");
            return Ok(());
        }
    };
    let (found, wanted) = (forest.count().to_string(), count.map(|count| count.to_string()));
    ensure!(found == wanted.as_deref().unwrap_or("infinite"), "count {found}, not {count:?}");
    if let Some(wanted) = derivation::log_inside_weight(&parses) {
        let found = forest.log_inside_weight();
        ensure!(close(found, wanted), "log inside weight {found}, not {wanted}");
    }

    let all = count.filter(|&count| count <= ALL).map(|count| count as usize);
    let wanted = derivation::best(&parses, query.rate, all.unwrap_or(FIRST))
        .ok_or("an improving cycle went unnoticed")?;
    let trees: Vec<Tree> = forest.trees().take(all.map_or(FIRST, |all| all + 1)).collect();
    ensure!(trees.len() == wanted.len(), "{} trees, not {}", trees.len(), wanted.len());
    let best = best.map_err(|error| format!("best fails: {error}"))?;
    ensure!(
        best == trees[0],
        "best is {:?}\nbut first is {:?}",
        describe(&best),
        describe(&trees[0])
    );
    ensure!(query.rate.is_some() || dearest <= best.cost(), "best built an item of cost {dearest}");

    let described: Vec<_> = wanted.iter().map(|d| (d.score, d.describe())).collect();
    tally.parsed += 1;
    tally.ambiguous += usize::from(wanted.len() > 1);
    tally.infinite += usize::from(count.is_none());
    tally.tied +=
        usize::from(wanted.windows(2).any(|w| rank(query.rate, w[0].score, w[1].score).is_eq()));
    tally.segmented += usize::from(wanted.iter().any(|d| d.word_lengths != wanted[0].word_lengths));
    tally.stepped += usize::from(wanted.iter().any(|d| d.has_concept_step()));
    tally.with_arcs += usize::from(described.iter().any(|(_, d)| !d.arcs.is_empty()));
    for (place, (tree, wanted)) in trees.iter().zip(&wanted).enumerate() {
        let (a, b) = (score(tree), wanted.score);
        ensure!(rank(query.rate, a, b).is_eq(), "tree {place} scores {a:?}, not {b:?}");
        let lengths: Vec<_> = tree.words().map(str::len).collect();
        ensure!(
            lengths == wanted.word_lengths,
            "tree {place} is {tree}, not cut {:?}",
            wanted.word_lengths
        );
    }
    check_trees(model, query, &trees, described, all.is_some())
}

fn check_trees(
    model: &Model,
    query: &Query,
    trees: &[Tree],
    mut wanted: Vec<(Score, Description)>,
    complete: bool,
) -> Result<(), String> {
    let last = score(&trees[trees.len() - 1]);
    for (place, tree) in trees.iter().enumerate() {
        let (score, found) = (score(tree), describe(tree));
        // Where the list stops inside a tie, only the tie rule says which trees come before the cut.
        if !model.plain && !complete && rank(query.rate, score, last).is_eq() {
            break;
        }
        let position = wanted.iter().position(|(s, description)| {
            *description == found && s.cost == score.cost && close(s.log_weight, score.log_weight)
        });
        let Some(position) = position.filter(|&position| position == 0 || !model.plain) else {
            return Err(format!(
                "tree {place} is {:?}\nnext expected {:?}",
                (score, found),
                wanted[0]
            ));
        };
        wanted.remove(position);
    }
    Ok(())
}

fn score(tree: &Tree) -> Score {
    Score { cost: tree.cost(), log_weight: tree.log_weight() }
}

fn describe(tree: &Tree) -> Description {
    let text = |node: Node| match node.rule() {
        None => node.label().to_owned(),
        Some(rule) => {
            let slots = [node.governor(), node.head(), node.function()];
            node_text(node.label(), rule, node.span(), slots, node.head_word())
        }
    };
    let arcs = tree.arcs();
    let mut arcs: Vec<_> =
        arcs.map(|a| (a.dependent(), a.governor(), a.function().map(str::to_owned))).collect();
    arcs.sort();
    Description { nodes: tree.nodes().map(text).collect(), arcs }
}

/// Drops rules and thesaurus steps for as long as the disagreement stays.
pub fn shrink(model: Model, query: &Query, fault: String) -> (Model, String) {
    let smaller = (0..model.rules.len() + model.links.len()).find_map(|index| {
        let mut smaller = model.clone();
        match index.checked_sub(model.rules.len()) {
            None => drop(smaller.rules.remove(index)),
            Some(link) => smaller.links.retain(|l| {
                (l.parent, l.child) != (model.links[link].parent, model.links[link].child)
            }),
        }
        let mut parser = Parser::new(&dcfg_lang::from_source(&smaller.to_string()).ok()?);
        let fault = check(&smaller, &mut parser, query, &mut Tally::default()).err()?;
        Some((smaller, fault))
    });
    match smaller {
        Some((smaller, fault)) => shrink(smaller, query, fault),
        None => (model, fault),
    }
}
