//! Cuts elementary trees into head-corner paths.
//!
//! An initial tree's main path climbs from its first anchor to its root. An auxiliary tree's climbs
//! from the anchor until it meets the *spine*, which runs from the foot to the root and takes it as
//! a sibling. Any other sibling with something in it is a path of its own.

use super::chains::{Chain, Chains, Task};
use super::lexicon::Lexicon;
use super::numbering::Numbering;
use super::shape::Shape;
use crate::program::Program;
use crate::syntax::ast::{Adjunction, TreeNodeKind};

/// Stands for the goal of the anchor's path while the spine, which decides it, is unfinished.
const UNDECIDED: Chain = Chain::MAX;

/// Where a path begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Leaf {
    /// The first anchor.
    Head,
    /// A terminal.
    Word(u32),
    /// A later slot: its place among the co-anchors, and its set of words.
    Slot(u32, u32),
    Empty,
    /// With the goal that fills it.
    Substitution(Chain),
    /// With the goal of its tree.
    Foot(Chain),
}

/// An inner node, and how many of its children a path has covered.
pub(super) type Stage = (usize, usize);

#[derive(Default)]
pub(crate) struct TreePaths {
    /// None if no word anchors the tree.
    pub starts: Vec<(Leaf, Chain)>,
    /// The words, substitution nodes and adjunction sites, in the order that the paths meet them.
    pub events: Vec<usize>,
    /// Where in the tree each suffix of a path is.
    pub(super) stages: Vec<(Chain, Stage)>,
}

pub(crate) struct Paths {
    pub chains: Chains,
    /// The goal of a sentence.
    pub start: Chain,
    pub trees: Vec<TreePaths>,
}

impl Paths {
    pub fn of<'p>(program: &'p Program, lexicon: &Lexicon<'p>) -> Self {
        let mut shared = Shared::default();
        shared.adjoins.resize(lexicon.labels.values().len(), false);
        for (id, tree) in program.trees.iter().enumerate() {
            shared.adjoins[lexicon.label(tree.root_label()) as usize] |=
                tree.is_auxiliary && lexicon.is_used(id);
        }
        let cut = |(id, tree)| {
            let (shape, paths) = (Shape::of(tree), TreePaths::default());
            let cutter = Cutter { shared: &mut shared, lexicon, id, shape, paths, anchored: None };
            if lexicon.is_used(id) { cutter.cut() } else { TreePaths::default() }
        };
        let trees = program.trees.iter().enumerate().map(cut).collect();
        let start = shared.chains.end(Task::Initial(lexicon.label(&program.start.value)));
        Self { chains: shared.chains, start, trees }
    }
}

#[derive(Default)]
struct Shared {
    chains: Chains,
    /// What tells one [`Task::Part`] from another.
    parts: Numbering<(Leaf, Vec<Task>)>,
    /// By label: whether any tree adjoins there.
    adjoins: Vec<bool>,
}

/// A path that has yet to be given its end.
struct Climb {
    leaf: Leaf,
    tasks: Vec<Task>,
    /// Before the first task and after each.
    stages: Vec<Option<Stage>>,
    events: Vec<usize>,
}

impl Climb {
    fn push(&mut self, task: Task, stage: Stage) {
        self.tasks.push(task);
        self.stages.push(Some(stage));
    }
}

struct Cutter<'a, 'p> {
    shared: &'a mut Shared,
    lexicon: &'a Lexicon<'p>,
    id: usize,
    shape: Shape<'p>,
    paths: TreePaths,
    /// In an auxiliary tree, the anchor's path.
    anchored: Option<Climb>,
}

impl<'p> Cutter<'_, 'p> {
    fn cut(mut self) -> TreePaths {
        let mut main = self.climb(0);
        let mut end: fn(u32) -> Task = Task::Initial;
        if let Some(anchored) = self.anchored.take() {
            end = Task::Auxiliary;
            let goal = self.part(&main);
            for task in &mut main.tasks {
                if let Task::Left(sibling @ UNDECIDED) | Task::Right(sibling @ UNDECIDED) = task {
                    *sibling = goal;
                }
            }
            self.finish(&anchored, goal);
        }
        let goal = self.goal(end, self.shape.tree.root_label());
        self.finish(&main, goal);
        TreePaths { events: main.events, ..self.paths }
    }

    fn goal(&mut self, end: fn(u32) -> Task, label: &'p str) -> Chain {
        self.shared.chains.end(end(self.lexicon.label(label)))
    }

    fn part(&mut self, climb: &Climb) -> Chain {
        let part = self.shared.parts.add((climb.leaf, climb.tasks.clone()));
        self.shared.chains.end(Task::Part(part))
    }

    fn finish(&mut self, climb: &Climb, goal: Chain) {
        let mut chain = goal;
        for (index, stage) in climb.stages.iter().enumerate().rev() {
            if let Some(&task) = climb.tasks.get(index) {
                chain = self.shared.chains.prepend(task, chain);
            }
            self.paths.stages.extend(stage.map(|stage| (chain, stage)));
        }
        self.paths.starts.push((climb.leaf, chain));
    }

    /// The path up to a node and past it. Recursion is bounded by the limit on nesting.
    fn climb(&mut self, node: usize) -> Climb {
        let leaf = match &self.shape.tree.nodes[node].kind {
            TreeNodeKind::Inner(label, adjunction) => {
                let (mut climb, stage) = self.cover_children(node);
                self.pass(&mut climb, label, *adjunction, stage);
                return climb;
            }
            _ if node == self.shape.head => Leaf::Head,
            TreeNodeKind::Word(item) => Leaf::Word(self.lexicon.terminal(item)),
            TreeNodeKind::Slot => {
                let place = self.shape.co_anchor(node);
                Leaf::Slot(place as u32, self.lexicon.anchors[self.id].later[place])
            }
            TreeNodeKind::Substitution(label) => {
                Leaf::Substitution(self.goal(Task::Initial, label))
            }
            TreeNodeKind::Foot(label) => Leaf::Foot(self.goal(Task::Auxiliary, label)),
            TreeNodeKind::Empty => Leaf::Empty,
        };
        let events = if matches!(leaf, Leaf::Foot(_) | Leaf::Empty) { vec![] } else { vec![node] };
        Climb { leaf, tasks: Vec::new(), stages: vec![None], events }
    }

    fn cover_children(&mut self, node: usize) -> (Climb, Stage) {
        let sequence = self.shape.sequence(node);
        let mut climb = self.climb(sequence[0]);
        climb.stages[0].get_or_insert((node, 1));
        for (covered, &child) in (2..).zip(&sequence[1..]) {
            let mut sibling = self.climb(child);
            let mut is_left = child < sequence[0];
            let goal = if self.shape.holds_foot(child) {
                std::mem::swap(&mut climb, &mut sibling);
                is_left = !is_left;
                climb.events.append(&mut sibling.events);
                self.anchored = Some(sibling);
                Some(UNDECIDED)
            } else {
                climb.events.append(&mut sibling.events);
                self.sibling(&sibling)
            };
            if let Some(goal) = goal {
                climb.push(
                    if is_left { Task::Left(goal) } else { Task::Right(goal) },
                    (node, covered),
                );
            }
        }
        (climb, (node, sequence.len()))
    }

    /// The goal to wait for, unless the sibling is always empty.
    fn sibling(&mut self, climb: &Climb) -> Option<Chain> {
        match climb.leaf {
            Leaf::Empty if climb.tasks.is_empty() => None,
            Leaf::Substitution(goal) if climb.tasks.is_empty() => Some(goal),
            _ => {
                let goal = self.part(climb);
                self.finish(climb, goal);
                Some(goal)
            }
        }
    }

    fn pass(&mut self, climb: &mut Climb, label: &'p str, adjunction: Adjunction, stage: Stage) {
        let site = match adjunction {
            Adjunction::Optional if self.shared.adjoins[self.lexicon.label(label) as usize] => {
                Task::Optional
            }
            Adjunction::Obligatory => Task::Obligatory,
            _ => return,
        };
        climb.push(site(self.goal(Task::Auxiliary, label)), stage);
        climb.events.push(stage.0);
    }
}
