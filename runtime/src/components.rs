//! Strongly connected components, found without recursion.

use crate::tables::JaggedBuf;

const UNSEEN: u32 = u32::MAX;
const DONE: u32 = u32::MAX - 1;

/// The components of a graph, each after all that it leads to.
#[derive(Debug, Default)]
pub(crate) struct Components {
    members: JaggedBuf<u32>,
    /// By node: its place on `open`, or one of the two marks.
    places: Vec<u32>,
    open: Vec<u32>,
    /// The places on `open` at which a component may begin (Gabow's path-based algorithm).
    boundaries: Vec<u32>,
}

impl Components {
    /// Finds the components that `roots` lead to, among nodes numbered below `nodes`.
    pub(crate) fn find<I: Iterator<Item = u32>>(
        &mut self,
        nodes: usize,
        roots: impl IntoIterator<Item = u32>,
        successors: impl Fn(u32) -> I,
    ) {
        self.members.truncate(0);
        self.places.clear();
        self.places.resize(nodes, UNSEEN);
        let mut path = Vec::new();
        for root in roots {
            if self.visit(root) {
                path.push((root, successors(root)));
            }
            while let Some((node, rest)) = path.last_mut() {
                match rest.find(|&next| self.visit(next)) {
                    Some(next) => path.push((next, successors(next))),
                    None => {
                        self.leave(*node);
                        path.pop();
                    }
                }
            }
        }
    }

    /// Returns whether the node is new.
    #[inline]
    fn visit(&mut self, node: u32) -> bool {
        match self.places[node as usize] {
            DONE => false,
            UNSEEN => {
                self.places[node as usize] = self.open.len() as u32;
                self.boundaries.push(self.open.len() as u32);
                self.open.push(node);
                true
            }
            place => {
                while self.boundaries.pop_if(|boundary| *boundary > place).is_some() {}
                false
            }
        }
    }

    fn leave(&mut self, node: u32) {
        let place = self.places[node as usize];
        if self.boundaries.pop_if(|boundary| *boundary == place).is_some() {
            self.members.push(&self.open[place as usize..]);
            for member in self.open.drain(place as usize..) {
                self.places[member as usize] = DONE;
            }
        }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &[u32]> {
        (0..self.members.len()).map(|index| self.members.row(index))
    }
}
