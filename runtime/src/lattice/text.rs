//! Unsegmented text as a row of characters, each with its combining marks.

use std::ops::Range;

use super::Folding;

/// Node `n` of the lattice lies before character `n`.
#[derive(Debug, Default)]
pub(super) struct Text {
    normal: String,
    /// One for each character, and one for the end.
    nodes: Vec<Node>,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    given_offset: u32,
    normal_offset: u32,
    /// The first node from this one on that no white space follows.
    after_space: u32,
}

impl Text {
    pub fn load(&mut self, given: &str, folding: Folding) {
        self.normal.clear();
        self.nodes.clear();
        let mut rest = given;
        while let Some(first) = rest.chars().next() {
            let normal_offset = self.normal.len();
            let given_offset = (given.len() - rest.len()) as u32;
            self.nodes.push(Node {
                given_offset,
                normal_offset: normal_offset as u32,
                after_space: 0,
            });
            let length = self.push_character(rest, first.len_utf8(), folding);
            rest = &rest[length..];
        }
        let end = self.nodes.len() as u32;
        let (given_offset, normal_offset) = (given.len() as u32, self.normal.len() as u32);
        self.nodes.push(Node { given_offset, normal_offset, after_space: end });
        for node in (0..end).rev() {
            let is_space = self.character(node).starts_with(char::is_whitespace);
            self.nodes[node as usize].after_space =
                if is_space { self.after_space(node + 1) } else { node };
        }
    }

    /// Appends the first `length` bytes of `rest` and what joins them; returns how many in all.
    fn push_character(&mut self, rest: &str, mut length: usize, folding: Folding) -> usize {
        /// Unicode's bound on combining marks in real text. It keeps this loop linear.
        const MAX_MARKS: usize = 30;
        let start = self.normal.len();
        folding.push_normalised(&rest[..length], &mut self.normal);
        for next in rest[length..].chars().take(MAX_MARKS) {
            if !folding.joins(&self.normal, next) {
                break;
            }
            length += next.len_utf8();
            self.normal.truncate(start);
            folding.push_normalised(&rest[..length], &mut self.normal);
        }
        length
    }

    pub fn end(&self) -> u32 {
        self.nodes.len() as u32 - 1
    }

    pub fn after_space(&self, node: u32) -> u32 {
        self.nodes[node as usize].after_space
    }

    fn character(&self, node: u32) -> &str {
        let offset = |node: u32| self.nodes[node as usize].normal_offset as usize;
        &self.normal[offset(node)..offset(node + 1)]
    }

    pub fn characters_from(&self, node: u32) -> impl Iterator<Item = &[u8]> {
        (node..self.end()).map(|node| self.character(node).as_bytes())
    }

    /// The normal form of all from a node on.
    pub fn rest(&self, node: u32) -> &str {
        &self.normal[self.nodes[node as usize].normal_offset as usize..]
    }

    /// Where the characters between two nodes are in the text as given.
    pub fn given_bytes(&self, from: u32, to: u32) -> Range<u32> {
        self.nodes[from as usize].given_offset..self.nodes[to as usize].given_offset
    }
}
