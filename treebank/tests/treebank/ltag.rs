//! Extracting tree-adjoining grammars.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::PathBuf;
use std::{env, fs};

use dcfg_runtime::{ForestNode, Lattice, Parser};
use dcfg_treebank::constituency::Leaves;
use dcfg_treebank::ltag::{Extraction, Supertag, derivation};
use dcfg_treebank::penn::{self, Tree};

const TREEBANK: &str = r#"
(S (NP-SBJ (DT the) (JJ old) (NN cat)) (ADVP (RB often)) (VP (VBZ sleeps)) (. .))
(S (NP-SBJ (NNS cats) (, ,) (NNS dogs) (CC and) (NNS mice)) (VP (MD can) (VP (VB swim))))
(S (NP-SBJ (PRP we)) (VP (VBD gave) (NP (PRP it)) (NP-TMP (NN today)) (PP-DTV (TO to) (NP (NNP Al)))))
(S (NP-SBJ (-NONE- *)) (VP (VP (VB sit)) (CC and) (VP (VB eat) (NP (NP (NN fish)) (PP (IN in) (NP (NN oil)))))))
(NP (NP (NP (NN "fish))) (JJ raw))
(X bare (cost words) (`` `) too)
"#;

fn trees(text: &str) -> Vec<Tree> {
    penn::trees(text).map(|tree| tree.unwrap().without_empty_elements()).collect()
}

fn grammar(trees: &[Tree]) -> String {
    let mut extraction = Extraction::new(Leaves::Words);
    trees.iter().for_each(|tree| extraction.add(tree).unwrap());
    extraction.grammar()
}

/// Of a template's inner nodes, from the anchor upwards.
fn labels(template: &str) -> Vec<&str> {
    template.split(' ').rev().filter_map(|token| token.strip_prefix('(')).collect()
}

/// What a node of the forest can be in the own derivation.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Foot,
    Word(usize),
    /// The tree of a word, and how many of its adjunction sites lie behind.
    Path(usize, usize),
}

/// Looks for one derivation in a packed forest, visiting each node once.
struct Search<'a> {
    own: &'a [Supertag],
    /// The grammar's templates, in order.
    templates: &'a [&'a str],
    /// The labels at which some tree adjoins. A path takes no step at any other.
    adjoinable: &'a BTreeSet<&'a str>,
    found: BTreeMap<usize, BTreeSet<Part>>,
}

impl Search<'_> {
    fn parts(&mut self, node: ForestNode<'_>) -> BTreeSet<Part> {
        if let Some(known) = self.found.get(&node.id()) {
            return known.clone();
        }
        let mut parts = BTreeSet::new();
        if node.alternatives().next().is_none() {
            parts
                .insert(node.word().map_or(Part::Foot, |_| Part::Word(node.span().unwrap().start)));
        }
        for alternative in node.alternatives() {
            match &alternative.children().map(|child| self.parts(child)).collect::<Vec<_>>()[..] {
                [only] => {
                    parts.extend(only.iter().filter_map(|&p| self.step(p, alternative.rule())))
                }
                [paths, taken] => {
                    for &path in paths {
                        parts.extend(taken.iter().filter_map(|&taken| self.combine(path, taken)));
                    }
                }
                _ => panic!("an extracted tree has no empty leaf"),
            }
        }
        self.found.insert(node.id(), parts.clone());
        parts
    }

    fn step(&self, part: Part, tree: Option<usize>) -> Option<Part> {
        match (part, tree) {
            (Part::Word(word), Some(tree)) => (self.templates[tree - 1]
                == self.own[word].template())
            .then_some(Part::Path(word, 0)),
            (Part::Path(word, sites), _) => Some(Part::Path(word, sites + 1)),
            _ => Some(part),
        }
    }

    fn combine(&self, path: Part, taken: Part) -> Option<Part> {
        let Part::Path(child, _) = taken else { return None };
        let Part::Path(host, sites) = path else { return Some(taken) };
        let own = Some(&self.own[child]).filter(|own| own.parent() == Some(host))?;
        let Some(site) = own.site() else { return Some(path) };
        let below = &labels(self.own[host].template())[..site];
        let wanted = below.iter().filter(|label| self.adjoinable.contains(*label)).count();
        (sites == wanted).then_some(Part::Path(host, sites + 1))
    }
}

/// For each tree, whether the forest of its words under `source` has its own derivation.
fn have_own_derivations(source: &str, trees: &[&Tree]) -> Vec<bool> {
    let template = |line| Some(str::split_once(line, " = (")?.1.rsplit_once(" @ ")?.0);
    let templates: Vec<_> = source.lines().filter_map(template).map(|t| format!("({t}")).collect();
    let templates = &templates.iter().map(String::as_str).collect::<Vec<_>>();
    let auxiliary = templates.iter().filter(|template| template.contains('*'));
    let adjoinable = &auxiliary.map(|template| labels(template).pop().unwrap()).collect();
    let mut parser = Parser::new(&dcfg_lang::from_source(source).unwrap());
    let mut lattice = Lattice::new();
    let has_own = |tree: &&Tree| {
        let own = &derivation(tree).unwrap();
        Leaves::Words.fill(tree, &mut lattice);
        let mut search = Search { own, templates, adjoinable, found: BTreeMap::new() };
        parser.forest(&lattice).is_ok_and(|forest| !search.parts(forest.root()).is_empty())
    };
    trees.iter().map(has_own).collect()
}

/// Adds the nodes that the tree of `word` derives, with `foot` under its foot. Returns its span.
fn derive(
    own: &[Supertag],
    word: usize,
    foot: Range<usize>,
    nodes: &mut Vec<(String, Range<usize>)>,
) -> Range<usize> {
    let children = || (0..own.len()).filter(|&child| own[child].parent() == Some(word));
    let mut left = children().filter(|&child| child < word && own[child].site().is_none());
    let mut right = children().filter(|&child| child > word && own[child].site().is_none());
    let (before, after) = own[word].template().split_once(" _").unwrap();
    let mut span = word..word + 1;
    for (site, (opening, closing)) in
        before.rsplit('(').zip(after.split_terminator(')')).enumerate()
    {
        let mut arguments = Vec::new();
        arguments.extend(opening.matches('!').map(|_| left.next_back().unwrap()));
        arguments.extend(closing.matches('!').map(|_| right.next().unwrap()));
        let mut covered: Vec<_> = arguments.iter().map(|&a| derive(own, a, 0..0, nodes)).collect();
        covered.extend((opening.contains('*') || closing.contains('*')).then(|| foot.clone()));
        span = covered.iter().fold(span, |a, b| a.start.min(b.start)..a.end.max(b.end));
        nodes.push((opening.split(' ').next().unwrap().to_owned(), span.clone()));
        if let Some(adjoined) = children().find(|&child| own[child].site() == Some(site)) {
            span = derive(own, adjoined, span, nodes);
        }
    }
    span
}

/// The own derivation yields every node of the tree, and besides them only levels inside a
/// constituent with the same label.
fn assert_derives(tree: &Tree) {
    let (own, mut derived) = (derivation(tree).unwrap(), Vec::new());
    derive(&own, own.iter().position(|tag| tag.parent().is_none()).unwrap(), 0..0, &mut derived);
    let nodes = tree.nodes().filter(|node| !node.is_word());
    let nodes: Vec<_> = nodes
        .map(|node| (dcfg_lang::weights::name(node.category()).to_string(), node.span()))
        .collect();
    for node in &nodes {
        let place = derived.iter().position(|other| other == node);
        derived.swap_remove(place.unwrap_or_else(|| panic!("{node:?} is lost from {tree}")));
    }
    for (label, span) in derived {
        let holds = |outer: &Range<usize>| outer.start <= span.start && span.end <= outer.end;
        assert!(nodes.iter().any(|node| node.0 == label && holds(&node.1)), "{label} in {tree}");
    }
}

#[test]
fn arguments_are_substituted_and_modifiers_and_conjuncts_adjoin() {
    let trees = trees(TREEBANK);
    let templates = |tree: usize| -> Vec<String> {
        derivation(&trees[tree]).unwrap().iter().map(|tag| tag.template().to_owned()).collect()
    };
    assert_eq!(
        templates(1),
        [
            "(NP (NNS _))",
            "(NP NP* (`,` _) NNS!)",
            "(NNS _)",
            "(NP NP* (CC _) NNS!)",
            "(NNS _)",
            "(VP (MD _) VP*)",
            "(TOP (S NP! (VP (VB _))))",
        ]
    );
    assert_eq!(templates(2)[1], "(TOP (S NP! (VP (VP (VBD _) NP!) PP!)))");
    assert_eq!(templates(2)[3], "(VP VP* (NP (NN _)))");
    assert_eq!(templates(3)[1], "(VP VP* (CC _) VP!)");
    assert_eq!(templates(3)[4], "(NP NP* (PP (IN _) NP!))");
}

#[test]
fn each_sentence_has_its_own_tree_and_no_unseen_one() {
    let seen = trees(TREEBANK);
    let source = grammar(&seen);
    seen.iter().for_each(assert_derives);
    assert_eq!(have_own_derivations(&source, &Vec::from_iter(&seen)), [true; 6]);
    // These words have a parse, but `old` was never a noun.
    let retagged = trees("(S (NP-SBJ (NN old) (NN cat)) (VP (VB swim)))");
    let reordered = trees("(S (NP-SBJ (JJ old) (NN cat)) (VP (VB swim)))");
    assert_eq!(have_own_derivations(&source, &[&retagged[0], &reordered[0]]), [false, true]);
}

#[test]
fn weights_are_relative_frequencies() {
    let source = grammar(&trees("(NP (NN tea)) (NP (NN tea)) (NP (JJ hot) (NN milk))"));
    let mut parser = Parser::new(&dcfg_lang::from_source(&source).unwrap());
    // One of the four NP nodes is adjoined to.
    for (sentence, weight) in [("tea", 0.75 * 2.0 / 3.0), ("hot hot milk", 0.0625 * 0.75 / 3.0)] {
        assert!((parser.best(sentence).unwrap().log_weight().exp() - weight).abs() < 1e-5);
    }
}

#[test]
fn a_tree_too_deep_for_a_template_is_refused() {
    let deep = trees(&format!("{}a{}", "(A (B ".repeat(5000), "))".repeat(5000)));
    assert!(derivation(&deep[0]).unwrap_err().to_string().contains("50 levels"));
}

#[test]
#[ignore = "needs DCFG_DATA"]
fn short_wsj_sentences_have_their_own_trees() {
    let folder = env::var_os("DCFG_DATA").expect("DCFG_DATA names the data folder");
    let all = trees(&fs::read_to_string(PathBuf::from(folder).join("wsj/train.mrg")).unwrap());
    all.iter().for_each(assert_derives);
    let short: Vec<_> = all.iter().filter(|tree| tree.tagged_words().count() <= 20).collect();
    let found = have_own_derivations(&grammar(&all), &short);
    assert_eq!((found.iter().filter(|&&found| found).count(), short.len()), (1517, 1517));
}
