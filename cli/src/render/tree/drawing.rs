//! Drawing a tree from the top down, with its words on the last row.
//!
//! Every subtree gets a block of columns to itself. Going through the nodes in preorder therefore
//! fills each row from left to right, and a row never has to be indexed by column.

use unicode_width::UnicodeWidthStr;

use super::figure::{Figure, FigureNode};

const GAP: usize = 2;
/// A deeper drawing would not fit on any screen.
const MAX_DEPTH: usize = 40;

/// The columns of one subtree.
#[derive(Clone, Copy, Default)]
struct Block {
    /// From the left edge of the parent's block.
    offset: usize,
    width: usize,
    /// The column of the label's middle, from the block's own left edge.
    stem: usize,
}

#[derive(Clone, Default)]
struct Row {
    text: String,
    width: usize,
}

impl Row {
    fn put(&mut self, column: usize, text: &str) {
        self.text.extend(std::iter::repeat_n(' ', column.saturating_sub(self.width)));
        self.text.push_str(text);
        self.width = self.width.max(column) + text.width();
    }
}

/// The rows of the drawing, or `None` if it is too deep or needs more than `columns`.
pub fn draw(figure: &Figure, columns: usize) -> Option<Vec<String>> {
    let depth = figure.nodes.iter().map(|node| node.depth).max()?;
    let blocks = measure(figure);
    if depth > MAX_DEPTH || blocks[0].width > columns {
        return None;
    }
    let mut rows = vec![Row::default(); 2 * depth + 1];
    let mut lefts = vec![0; blocks.len()];
    for (id, node) in figure.nodes.iter().enumerate() {
        let stem = lefts[id] + blocks[id].stem;
        let top = 2 * node.depth;
        let label_row = if node.is_word { 2 * depth } else { top };
        rows[top..label_row].iter_mut().for_each(|row| row.put(stem, "│"));
        rows[label_row].put(stem - half_label(node), &node.label);
        let mut branches = Vec::new();
        for &child in &node.children {
            lefts[child] = lefts[id] + blocks[child].offset;
            branches.push(lefts[child] + blocks[child].stem);
        }
        if !branches.is_empty() {
            fork(&mut rows[top + 1], stem, &branches);
        }
    }
    Some(rows.into_iter().map(|row| row.text).collect())
}

/// How many columns of a label lie to the left of its stem.
fn half_label(node: &FigureNode) -> usize {
    node.label.width().saturating_sub(1) / 2
}

fn measure(figure: &Figure) -> Vec<Block> {
    let mut blocks = vec![Block::default(); figure.nodes.len()];
    for (id, node) in figure.nodes.iter().enumerate().rev() {
        let mut next = 0;
        for &child in &node.children {
            blocks[child].offset = next;
            next += blocks[child].width + GAP;
        }
        let stem_of = |child: Option<&usize>| {
            child.map_or(0, |&child| blocks[child].offset + blocks[child].stem)
        };
        let middle = (stem_of(node.children.first()) + stem_of(node.children.last())) / 2;
        // A label that would stick out on the left moves the children to the right.
        let shift = half_label(node).saturating_sub(middle);
        node.children.iter().for_each(|&child| blocks[child].offset += shift);
        let stem = middle + shift;
        let label_end = stem - half_label(node) + node.label.width().max(1);
        let width = label_end.max(shift + next.saturating_sub(GAP));
        blocks[id] = Block { offset: 0, width, stem };
    }
    blocks
}

/// Joins the `stem` above to the `branches` below, which are in rising order.
fn fork(row: &mut Row, stem: usize, branches: &[usize]) {
    let (first, last) = (branches[0], branches[branches.len() - 1]);
    if first == last {
        return row.put(stem, "│");
    }
    row.put(first, "┌");
    for column in first + 1..last {
        let joint = match (column == stem, branches.binary_search(&column).is_ok()) {
            (true, true) => "┼",
            (true, false) => "┴",
            (false, true) => "┬",
            (false, false) => "─",
        };
        row.put(column, joint);
    }
    row.put(last, "┐");
}
