//! Packs a tree-adjoining grammar.

use super::Builder;
use crate::interner::Interner;
use crate::score::Score;
use crate::tables::*;

/// An elementary tree whose anchor slots are yet to be filled.
pub struct TreeTemplate {
    /// Its name.
    pub name: NameId,
    /// Its weight and cost.
    pub score: Score,
    /// Where the path from its first anchor begins.
    pub position: u32,
    /// In preorder.
    pub nodes: Vec<TemplateNode>,
    /// Where its other paths begin.
    pub openings: Vec<Opening>,
}

/// Words that anchor a group of templates.
pub struct TreeEntry {
    /// The first anchor.
    pub word: Terminal,
    /// The words for the other slots.
    pub co_anchors: Vec<Terminal>,
    /// The templates.
    pub group: u32,
    /// Its weight and cost.
    pub score: Score,
}

/// All that phase two reads.
pub struct TreeGrammar {
    /// The goal of a sentence.
    pub start: u32,
    /// The positions of all paths.
    pub positions: Vec<Position>,
    /// In written order.
    pub templates: Vec<TreeTemplate>,
    /// Lists of templates.
    pub groups: Vec<Vec<u32>>,
    /// In written order.
    pub entries: Vec<TreeEntry>,
    /// If the rules are a filter: the positions that each category licenses over its span.
    pub licences: Option<Vec<(State, u32)>>,
}

impl Builder {
    /// Makes this a tree grammar. No category or terminal may be added afterwards.
    pub fn trees(&mut self, grammar: TreeGrammar) {
        self.tables.tree_header.push(TreeHeader {
            start: grammar.start,
            first_step: self.tables.steps.len() as u32,
            is_filtered: grammar.licences.is_some().into(),
        });
        for _ in Move::ALL {
            self.tree_step(Score::default(), 0);
        }
        for (number, template) in (1..).zip(grammar.templates) {
            self.tree_step(template.score, number);
            let TreeTemplate { name, position, nodes, openings, .. } = template;
            self.tables.templates.push(Template { name, position });
            self.tables.template_nodes.push(&nodes);
            self.tables.openings.push(&openings);
        }
        let mut rows = Interner::default();
        let mut anchorings = Vec::new();
        for TreeEntry { word, co_anchors, group, score } in grammar.entries {
            let (co_anchors, step) = (rows.intern(&co_anchors), self.tree_step(score, 0));
            anchorings.push((word.index(), Anchoring { group, co_anchors, step }));
        }
        let tables = &mut self.tables;
        tables.positions = grammar.positions;
        tables.co_anchors = rows.into_lists();
        tables.anchorings = JaggedBuf::from_pairs(self.spellings.len(), &anchorings);
        for group in &grammar.groups {
            tables.template_groups.push(group);
        }
        let licences = grammar.licences.into_iter().flatten();
        let licences: Vec<_> =
            licences.map(|(state, position)| (state.index(), position)).collect();
        tables.licences = JaggedBuf::from_pairs(tables.categories.len(), &licences);
    }

    /// Adds a step that no branch leads to. A derivation's size is its number of trees.
    fn tree_step(&mut self, score: Score, tree_number: u32) -> StepId {
        self.symbols.push(None);
        self.tables.steps.push(Step {
            weight: score.weight,
            cost: score.cost,
            source: State::EMPTY,
            target: State::EMPTY,
            rule: tree_number,
            action: ActionId::default(),
            role: RoleId::default(),
            size: (tree_number > 0).into(),
        });
        StepId(self.tables.steps.len() as u32 - 1)
    }
}
