//! Carries out the substitutions and adjunctions of a derivation, which gives the derived tree.

use super::build::PARTIAL;
use super::instances::{self, Filler, Instance, children};
use super::{NodeData, Text, Tree};
use crate::chart::{Derivations, Nth};
use crate::lattice::Scanner;
use crate::tables::{State, StepId, Tables, TemplateNode};

/// An instance, and a node of its template.
type Site = (usize, usize);

#[derive(Clone, Copy)]
enum Task {
    /// A node with whatever fills it or adjoins to it.
    Top(Site),
    /// An inner node itself.
    Bottom(Site),
    /// A token that is a fragment.
    Word(u32),
    Close,
}

struct Deriving<'a> {
    tables: &'a Tables<'a>,
    scanner: &'a Scanner,
    tree: &'a mut Tree,
    instances: Vec<Instance>,
    /// By instance: the node that belongs at its foot.
    feet: Vec<Option<Site>>,
    tasks: Vec<Task>,
    /// The node that is being given its children.
    parent: Option<u32>,
    /// Where the last word ended.
    offset: u32,
}

/// Fills an empty tree. `top` is a complete initial tree, or a row of those and of tokens.
pub(super) fn build(
    tables: &Tables<'_>,
    source: &impl Derivations,
    scanner: &Scanner,
    top: Nth,
    tree: &mut Tree,
) {
    let is_row = source.derivation(top).step == StepId::NONE;
    let (mut instances, mut tasks) = (Vec::new(), Vec::new());
    for piece in if is_row { row(source, top) } else { vec![top] } {
        let item = &source.chart()[piece.item];
        tasks.extend(match item.state {
            State::TOKEN => Some(Task::Word(item.signature.0)),
            _ => {
                instances::read(tables, source, piece, &mut instances).map(|id| Task::Top((id, 0)))
            }
        });
    }
    let feet = vec![None; instances.len()];
    let mut deriving =
        Deriving { tables, scanner, tree, instances, feet, tasks: vec![], parent: None, offset: 0 };
    if is_row || tasks.is_empty() {
        deriving.open(None, 0);
    }
    deriving.tasks.extend(tasks.into_iter().rev());
    deriving.run();
}

fn row(source: &impl Derivations, top: Nth) -> Vec<Nth> {
    let prefixes = std::iter::successors(Some(top), |&row| source.derivation(row).tails[0].get());
    let mut pieces: Vec<_> =
        prefixes.filter_map(|row| source.derivation(row).tails[1].get()).collect();
    pieces.reverse();
    pieces
}

impl<'a> Deriving<'a> {
    fn run(mut self) {
        if !self.scanner.is_lattice() {
            self.tree.strings.push_str(self.scanner.given());
        }
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Top(site) => self.top(site),
                Task::Bottom(site) => self.bottom(site),
                Task::Word(token) => self.word(token),
                Task::Close => self.close(),
            }
        }
        self.store_names();
    }

    fn nodes(&self, instance: usize) -> &'a [TemplateNode] {
        self.tables.template_nodes.row(self.instances[instance].template)
    }

    fn top(&mut self, site @ (instance, node): Site) {
        match (self.nodes(instance)[node].kind, self.instances[instance].fillers[node]) {
            (TemplateNode::INNER, Filler::Instance(adjoined)) => {
                self.feet[adjoined] = Some(site);
                self.tasks.push(Task::Top((adjoined, 0)));
            }
            (TemplateNode::INNER, _) => self.bottom(site),
            (TemplateNode::FOOT, _) => {
                self.tasks.extend(self.feet[instance].take().map(Task::Bottom))
            }
            (_, Filler::Instance(substituted)) => self.tasks.push(Task::Top((substituted, 0))),
            (_, Filler::Token(token)) => {
                self.instances[instance].data.anchors.push(self.tree.leaves.len());
                self.word(token);
            }
            (_, Filler::Nothing) => {}
        }
    }

    fn bottom(&mut self, (instance, node): Site) {
        let nodes = self.nodes(instance);
        let label = self.tables.categories[nodes[node].category.index()].label;
        let number = if node == 0 { self.instances[instance].template as u32 + 1 } else { 0 };
        self.open(Some(label), number);
        let first = self.tasks.len();
        self.tasks.extend(children(nodes, node).map(|child| Task::Top((instance, child))));
        self.tasks[first..].reverse();
    }

    fn open(&mut self, category: Option<u32>, rule: u32) {
        let word = self.tree.leaves.len() as u32;
        let parent = self.parent.replace(self.tree.nodes.len() as u32);
        let node = NodeData { category, rule, parent, span: word..word, ..NodeData::default() };
        self.tree.nodes.push(node);
        self.tasks.push(Task::Close);
    }

    fn close(&mut self) {
        let Some(id) = self.parent else { return };
        let Tree { nodes, leaves, .. } = &mut *self.tree;
        let first_word = nodes[id as usize].span.start;
        let start = leaves.get(first_word as usize).map(|&leaf| nodes[leaf].bytes.start);
        let after = nodes.len() as u32;
        let node = &mut nodes[id as usize];
        (node.after, node.span.end) = (after, leaves.len() as u32);
        node.bytes = start.unwrap_or(self.offset)..self.offset;
        node.head_word = start.map(|_| first_word);
        self.parent = node.parent;
    }

    fn word(&mut self, token: u32) {
        let (id, word) = (self.tree.nodes.len(), self.tree.leaves.len() as u32);
        let mut bytes = self.scanner.token(token).bytes.clone();
        if self.scanner.is_lattice() {
            let text = self.store(self.scanner.word(token));
            bytes = text.start as u32..text.end as u32;
            self.tree.strings.push(' ');
        }
        self.offset = bytes.end;
        self.tree.leaves.push(id);
        self.tree.nodes.push(NodeData {
            label: bytes.start as usize..bytes.end as usize,
            is_word: true,
            edge: self.scanner.is_lattice().then_some(token),
            parent: self.parent,
            after: id as u32 + 1,
            span: word..word + 1,
            bytes,
            head_word: Some(word),
            ..NodeData::default()
        });
    }

    fn store(&mut self, text: &str) -> Text {
        self.tree.strings.push_str(text);
        self.tree.strings.len() - text.len()..self.tree.strings.len()
    }

    /// Names come last, since the tree's strings begin with its words.
    fn store_names(&mut self) {
        let tables = self.tables;
        for id in 0..self.tree.nodes.len() {
            if let NodeData { is_word: false, category, .. } = self.tree.nodes[id] {
                let label = category.map_or(PARTIAL, |label| tables.labels.text(label as usize));
                self.tree.nodes[id].label = self.store(label);
            }
        }
        for Instance { template, mut data, .. } in std::mem::take(&mut self.instances) {
            data.name = self.store(tables.name(tables.templates[template].name));
            self.tree.elementary.push(data);
        }
    }
}
