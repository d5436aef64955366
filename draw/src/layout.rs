//! Where each node of a tree stands. Every subtree gets a column of its own, so nothing overlaps.

use dcfg_runtime::{Node, Tree};

use crate::text::{slots, width};

pub const NODE_SIZE: u64 = 14;
pub const WORD_SIZE: u64 = 16;
pub const FUNCTION_SIZE: u64 = 12;
pub const EMPTY: &str = "ε";
const GAP: u64 = 14;
/// What an arc needs beside its label, for its corners and its arrowhead.
const ARC_ROOM: u64 = 20;

pub struct Layout {
    /// The centre of each node, in the order of `Tree::nodes`.
    pub x: Vec<u64>,
    /// The row of each node, the root's being 0.
    pub row: Vec<u64>,
    /// The row beneath all categories.
    pub word_row: u64,
    pub width: u64,
}

/// How far a subtree reaches on either side of its root.
#[derive(Clone, Copy, Default)]
struct Reach {
    left: u64,
    right: u64,
}

impl Layout {
    pub fn new(tree: &Tree) -> Self {
        let (reach, from_parent) = measure(tree);
        let (mut x, mut row) = (Vec::<u64>::new(), Vec::new());
        let mut word_row = 0;
        for node in tree.nodes() {
            let parent = node.parent().map(|parent| parent.id());
            x.push(parent.map_or(reach[0].left, |parent| {
                x[parent].saturating_add_signed(from_parent[node.id()])
            }));
            row.push(parent.map_or(0, |parent| row[parent] + 1));
            word_row = word_row.max(row[node.id()] + u64::from(!node.is_word()));
        }
        Self { x, row, word_row, width: reach[0].left + reach[0].right }
    }
}

/// Each node's reach and its offset from its parent. Reversed preorder has children first.
fn measure(tree: &Tree) -> (Vec<Reach>, Vec<i64>) {
    let arc_room = room_for_arcs(tree);
    let mut reach = vec![Reach::default(); tree.nodes().len()];
    let mut from_parent = vec![0; reach.len()];
    let mut centres = Vec::new();
    for node in tree.nodes().rev() {
        let mut end = 0;
        centres.clear();
        for child in node.children() {
            let Reach { left, right } = reach[child.id()];
            centres.push(end + left);
            end += left + right;
        }
        let centre = centres.first().zip(centres.last()).map_or(0, |(a, b)| (a + b) / 2);
        for (child, &at) in node.children().zip(&centres) {
            from_parent[child.id()] = at as i64 - centre as i64;
        }
        let half = (own_width(node, &arc_room) + GAP).div_ceil(2);
        reach[node.id()] = Reach { left: half.max(centre), right: half.max(end - centre) };
    }
    (reach, from_parent)
}

fn own_width(node: Node<'_>, arc_room: &[u64]) -> u64 {
    if node.is_word() {
        width(node.label(), WORD_SIZE).max(arc_room[node.span().start])
    } else {
        width(node.label(), NODE_SIZE) + width(&slots(node), NODE_SIZE)
    }
}

/// For each word, the width at which the labels of its arcs fit even between neighbours.
fn room_for_arcs(tree: &Tree) -> Vec<u64> {
    let mut room = vec![0; tree.words().len()];
    for arc in tree.arcs() {
        let needed = width(arc.function().unwrap_or_default(), FUNCTION_SIZE) + ARC_ROOM;
        for word in [arc.dependent(), arc.governor()] {
            room[word] = room[word].max(needed);
        }
    }
    room
}
