//! Lowers a tree-adjoining grammar: its filter to rules, and its paths to the tables of phase two.

use dcfg_runtime::Grammar;
use dcfg_runtime::build::{
    ActionId, Opening, Position, RoleId, State, Step, Symbol, TemplateNode, Terminal, TreeEntry,
    TreeGrammar, TreeTemplate,
};
use rustc_hash::FxHashMap;

use super::ops::Writer;
use super::{Lowering, score};
use crate::ltag::Ltag;
use crate::ltag::cfg::{self, Cfg};
use crate::ltag::chains::{Chain, Task};
use crate::ltag::lexicon::Entry;
use crate::ltag::paths::{Leaf, TreePaths};
use crate::syntax::ast::{ElementaryTree, TreeNodeKind};

struct TreeLowering<'a, 'p> {
    lowering: Lowering<'p>,
    ltag: &'a Ltag<'p>,
    /// By the lexicon's numbers.
    labels: Vec<State>,
    terminals: Vec<Terminal>,
}

pub(crate) fn lower(ltag: &Ltag<'_>, filter: Option<&Cfg>) -> Grammar {
    let (program, lexicon) = (ltag.program, &ltag.lexicon);
    let mut lowering = Lowering::new(program);
    let labels = lexicon.labels.values().iter();
    let labels = labels.map(|label| lowering.named_category(label, false)).collect();
    let mut writer = Writer::new(&mut lowering, Vec::new());
    let symbols = lexicon.terminals.iter().map(|item| writer.item(item, false).symbol);
    let terminals = symbols.map(|s| s.and_then(Symbol::terminal).expect("a terminal")).collect();
    let mut this = TreeLowering { lowering, ltag, labels, terminals };
    let trees = program.trees.iter().zip(&ltag.paths.trees);
    let grammar = TreeGrammar {
        start: ltag.paths.start,
        licences: filter.map(|cfg| this.filter(cfg)),
        positions: (0..ltag.paths.chains.count()).map(|chain| this.position(chain)).collect(),
        templates: trees.map(|(tree, paths)| this.template(tree, paths)).collect(),
        groups: lexicon.groups.values().to_vec(),
        entries: lexicon.entries.iter().map(|entry| this.entry(entry)).collect(),
    };
    let start = this.labels[lexicon.label(&program.start.value) as usize];
    this.lowering.builder.trees(grammar);
    this.lowering.builder.finish(start, program.trees.len() as u32)
}

impl<'p> TreeLowering<'_, 'p> {
    /// Adds the rules, and returns the licences.
    fn filter(&mut self, cfg: &Cfg) -> Vec<(State, Chain)> {
        let builder = &mut self.lowering.builder;
        let mut states: Vec<_> = self.labels.iter().copied().map(Some).collect();
        states.resize(cfg.meanings.len(), None);
        for rule in &cfg.rules {
            states[rule.left as usize].get_or_insert_with(|| builder.hidden_category());
        }
        let state = |category: u32| states[category as usize].expect("a used category has rules");
        let symbol = |symbol: &cfg::Symbol| match *symbol {
            cfg::Symbol::Category(category) => Symbol::from(state(category)),
            cfg::Symbol::Terminal(terminal) => self.terminals[terminal as usize].into(),
        };
        let mut prefixes = FxHashMap::default();
        for rule in &cfg.rules {
            let owner = state(rule.left);
            let mut source = owner;
            if let [first, _] = &rule.right[..] {
                source = *prefixes.entry((owner, *first)).or_insert_with(|| {
                    let prefix = builder.prefix(owner);
                    builder.step(symbol(first), free_step(owner, prefix));
                    prefix
                });
            }
            let last = rule.right.last().map_or(State::EMPTY.into(), symbol);
            builder.step(last, free_step(source, owner));
        }
        cfg.licences.iter().map(|&(category, chain)| (state(category), chain)).collect()
    }

    fn position(&self, chain: Chain) -> Position {
        let (task, rest) = self.ltag.paths.chains.split(chain);
        let (kind, argument) = match task {
            Task::Left(goal) => (Position::LEFT, goal),
            Task::Right(goal) => (Position::RIGHT, goal),
            Task::Optional(goal) => (Position::OPTIONAL, goal),
            Task::Obligatory(goal) => (Position::OBLIGATORY, goal),
            Task::Initial(label) => (Position::INITIAL, self.labels[label as usize].0),
            Task::Auxiliary(_) => (Position::AUXILIARY, 0),
            Task::Part(_) => (Position::PART, 0),
            Task::Star(_) | Task::Grow(_) => unreachable!("only an approximation has these"),
        };
        Position { kind, argument, next: rest.unwrap_or(0) }
    }

    fn template(&mut self, tree: &'p ElementaryTree, paths: &TreePaths) -> TreeTemplate {
        let nodes = tree.nodes.iter().map(|node| {
            let (kind, category) = match &node.kind {
                TreeNodeKind::Inner(label, _) => {
                    (TemplateNode::INNER, self.labels[self.ltag.lexicon.label(label) as usize])
                }
                TreeNodeKind::Foot(_) => (TemplateNode::FOOT, State::EMPTY),
                _ => (TemplateNode::LEAF, State::EMPTY),
            };
            TemplateNode { kind, category, after: node.after as u32, event: u32::MAX }
        });
        let mut nodes: Vec<_> = nodes.collect();
        (0..).zip(&paths.events).for_each(|(event, &node)| nodes[node].event = event);
        let head = paths.starts.iter().find(|(leaf, _)| *leaf == Leaf::Head);
        TreeTemplate {
            name: self.lowering.name(&tree.name),
            score: score(&tree.price),
            position: head.map_or(0, |&(_, chain)| chain),
            openings: paths.starts.iter().filter_map(|&start| self.opening(start)).collect(),
            nodes,
        }
    }

    fn opening(&self, (leaf, position): (Leaf, Chain)) -> Option<Opening> {
        let (kind, argument) = match leaf {
            Leaf::Head => return None,
            Leaf::Word(terminal) => (Opening::WORD, self.terminals[terminal as usize].0),
            Leaf::Slot(place, _) => (Opening::SLOT, place),
            Leaf::Empty => (Opening::EMPTY, 0),
            Leaf::Substitution(goal) => (Opening::SUBSTITUTION, goal),
            Leaf::Foot(goal) => (Opening::FOOT, goal),
        };
        Some(Opening { kind, argument, position })
    }

    fn entry(&self, entry: &Entry<'_>) -> TreeEntry {
        let terminal = |&word: &u32| self.terminals[word as usize];
        TreeEntry {
            word: terminal(&entry.words[0]),
            co_anchors: entry.words[1..].iter().map(terminal).collect(),
            group: entry.group,
            score: entry.price.map(score).unwrap_or_default(),
        }
    }
}

fn free_step(source: State, target: State) -> Step {
    let (action, role) = (ActionId::default(), RoleId::default());
    Step { weight: 0, cost: 0, source, target, rule: 0, action, role, size: 1 }
}
