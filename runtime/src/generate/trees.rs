//! The graph of a tree-adjoining grammar. A node is a position with its tree's co-anchors.

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Edge, FOOT, Form, Graph, bounded};
use super::vocabulary::Vocabulary;
use crate::tables::{Opening, Position, Tables};

/// The odds that a tree adjoins where none has to.
const ADJUNCTION: f64 = 0.2;

struct Paths<'a> {
    tables: &'a Tables<'a>,
    vocabulary: &'a Vocabulary,
    graph: &'a mut Graph,
    nodes: FxHashMap<(u32, u32), u32>,
    unread: Vec<(u32, u32)>,
    /// Trees that end alike share their paths, which must begin once for all of them.
    opened: FxHashSet<(Opening, u32)>,
}

/// Leaves out each tree that alone costs more than `max_cost`; sums are left to the parser.
pub(super) fn ground(
    tables: &Tables<'_>,
    vocabulary: &Vocabulary,
    max_cost: u64,
    graph: &mut Graph,
) {
    let header = tables.tree_header[0];
    let mut entries = Vec::new();
    let mut totals = vec![0.0; tables.positions.len()];
    for terminal in 0..tables.anchorings.len() {
        for anchoring in tables.anchorings.row(terminal) {
            for &template in tables.template_groups.row(anchoring.group as usize) {
                let steps = [anchoring.step, header.template_step(template)];
                let score = tables.step(steps[0]).score() + tables.step(steps[1]).score();
                let goal = goal_of(tables, tables.templates[template as usize].position);
                if score.cost <= max_cost {
                    let weight = graph.factor(score);
                    totals[goal] += weight;
                    entries.push((template as usize, terminal, anchoring.co_anchors, weight, goal));
                }
            }
        }
    }
    let (nodes, unread, opened) = Default::default();
    let mut paths = Paths { tables, vocabulary, graph, nodes, unread, opened };
    for (template, terminal, co_anchors, weight, goal) in entries {
        let node = paths.node(tables.templates[template].position, co_anchors);
        paths.add_words(node, terminal, weight / totals[goal]);
        tables.openings.row(template).iter().for_each(|&opening| paths.open(opening, co_anchors));
    }
    let start = paths.node(header.start, 0);
    paths.graph.include(Graph::ROOT, start, 1.0);
    while let Some((position, co_anchors)) = paths.unread.pop() {
        paths.advance(position, co_anchors);
    }
}

fn goal_of(tables: &Tables<'_>, position: u32) -> usize {
    let next = |&at: &usize| {
        let position = tables.positions[at];
        (position.kind < Position::INITIAL).then_some(position.next as usize)
    };
    let path = std::iter::successors(Some(position as usize), next);
    path.take(tables.positions.len()).last().unwrap_or_default()
}

impl Paths<'_> {
    /// A whole tree has found all its anchors, so it forgets them.
    fn node(&mut self, position: u32, co_anchors: u32) -> u32 {
        let kind = self.tables.positions[position as usize].kind;
        let is_whole = matches!(kind, Position::INITIAL | Position::AUXILIARY);
        *self.nodes.entry((position, if is_whole { 0 } else { co_anchors })).or_insert_with_key(
            |&key| {
                self.unread.push(key);
                self.graph.add_node()
            },
        )
    }

    fn add(&mut self, node: u32, form: Form, weight: f64) {
        self.graph.edges.push(Edge { node, form, weight: bounded(weight), order: 0 });
    }

    fn add_words(&mut self, node: u32, terminal: usize, weight: f64) {
        let words = self.vocabulary.by_terminal.get(terminal).map_or(&[][..], Vec::as_slice);
        words
            .iter()
            .for_each(|&word| self.add(node, Form::Word(word), weight / words.len() as f64));
    }

    fn open(&mut self, opening: Opening, co_anchors: u32) {
        if !self.opened.insert((opening, co_anchors)) {
            return;
        }
        let (node, argument) = (self.node(opening.position, co_anchors), opening.argument as usize);
        match opening.kind {
            Opening::WORD => self.add_words(node, argument, 1.0),
            Opening::SLOT => {
                let slot = self.tables.co_anchors.row(co_anchors as usize).get(argument);
                slot.into_iter().for_each(|terminal| self.add_words(node, terminal.index(), 1.0));
            }
            Opening::EMPTY => self.add(node, Form::Empty, 1.0),
            Opening::FOOT => self.add(node, Form::Word(FOOT), 1.0),
            _ if argument < self.tables.positions.len() => {
                let filler = self.node(opening.argument, 0);
                self.graph.include(node, filler, 1.0);
            }
            _ => {}
        }
    }

    fn advance(&mut self, position: u32, co_anchors: u32) {
        let Position { kind, argument, next } = self.tables.positions[position as usize];
        if kind >= Position::INITIAL {
            return;
        }
        let [here, other, next] = [position, argument, next].map(|at| self.node(at, co_anchors));
        match kind {
            Position::LEFT => self.add(next, Form::Join([other, here]), 1.0),
            Position::RIGHT => self.add(next, Form::Join([here, other]), 1.0),
            Position::OBLIGATORY => self.add(next, Form::Adjoin([other, here]), 1.0),
            // Odds, not chances: a node at which no tree can adjoin must not weigh its own tree down.
            _ => {
                self.graph.include(next, here, 1.0);
                self.add(next, Form::Adjoin([other, here]), ADJUNCTION);
            }
        }
    }
}
