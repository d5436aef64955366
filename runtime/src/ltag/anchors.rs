//! Selects the trees that a sentence's words anchor, and begins their paths.

use std::ops::RangeInclusive;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Recogniser;
use super::items::{Edge, Item, NONE, Span};
use crate::chart::Halt;
use crate::lattice::Scanner;
use crate::tables::{Move, Opening, Position, Terminal};

/// The sentence, and what has been selected for it.
struct Selection {
    nodes: RangeInclusive<u32>,
    /// The items of the tokens that match a terminal.
    tokens: FxHashMap<Terminal, Vec<u32>>,
    /// Templates, each with a row of co-anchors.
    trees: FxHashSet<(u32, u32)>,
    /// Openings, each with the row of co-anchors that it reads.
    opened: FxHashSet<(Opening, u32)>,
}

impl Recogniser<'_> {
    pub(super) fn anchor_trees(&mut self, scanner: &mut Scanner) -> Result<(), Halt> {
        let nodes = scanner.first_node()..=scanner.last_node();
        let (tokens, trees, opened) = Default::default();
        let mut selection = Selection { nodes: nodes.clone(), tokens, trees, opened };
        let mut matches = Vec::new();
        for node in nodes {
            scanner.scan(self.tables, node);
            for found in scanner.matches(node) {
                let span = (node, scanner.token(found.token).to);
                let token = self.items.intern(Item::without_gap(Item::TOKEN, span, found.token));
                selection.tokens.entry(found.terminal).or_default().push(token);
                matches.push((found.terminal, token));
            }
            self.check_memory()?;
        }
        for (terminal, token) in matches {
            self.anchor_at(terminal, token, &mut selection)?;
        }
        Ok(())
    }

    fn anchor_at(
        &mut self,
        terminal: Terminal,
        token: u32,
        selection: &mut Selection,
    ) -> Result<(), Halt> {
        let (tables, span) = (self.tables, self.items.get(token).span);
        // Of two entries that give a tree the same words, the first counts.
        let mut anchored = FxHashSet::default();
        for anchoring in tables.anchorings.row(terminal.index()) {
            let binding = anchoring.co_anchors;
            let co_anchors = tables.co_anchors.row(binding as usize);
            if !co_anchors.iter().all(|word| selection.tokens.contains_key(word)) {
                continue;
            }
            let mut anchor = None;
            for &template in tables.template_groups.row(anchoring.group as usize) {
                let position = tables.templates[template as usize].position;
                if !self.may_open(position, span) || !anchored.insert((template, binding)) {
                    continue;
                }
                let right = *anchor.get_or_insert_with(|| {
                    // Tokens over one span differ in their item, which the gap holds here.
                    let (gap, binding) = ((token, token), anchoring.step.0);
                    let edge = Edge { step: anchoring.step, left: NONE, right: token };
                    self.items.derive(Item { position: Item::ANCHOR, span, gap, binding }, edge)
                });
                let edge = Edge { step: self.header.template_step(template), left: NONE, right };
                self.derive(Item::without_gap(position, span, binding), edge);
                if selection.trees.insert((template, binding)) {
                    for &opening in tables.openings.row(template as usize) {
                        self.open(opening, binding, selection);
                    }
                }
                self.check_memory()?;
            }
        }
        Ok(())
    }

    /// A path that is one bare leaf has no category of its own in every approximation.
    fn may_open(&self, position: u32, span: Span) -> bool {
        self.position(position).kind == Position::PART || self.allows(position, span)
    }

    fn open(&mut self, opening: Opening, binding: u32, selection: &mut Selection) {
        let Opening { kind, argument, position } = opening;
        let binding = if kind == Opening::SLOT { binding } else { 0 };
        if !selection.opened.insert((opening, binding)) {
            return;
        }
        let word = match kind {
            Opening::WORD => Some(Terminal(argument)),
            Opening::SLOT => {
                self.tables.co_anchors.row(binding as usize).get(argument as usize).copied()
            }
            Opening::EMPTY => {
                if self.may_open(position, (0, 0)) {
                    for node in selection.nodes.clone() {
                        self.items.intern(Item::without_gap(position, (node, node), 0));
                    }
                }
                return;
            }
            _ => return self.openers.entry(argument).or_default().push(position),
        };
        for &token in word.and_then(|word| selection.tokens.get(&word)).into_iter().flatten() {
            let span = self.items.get(token).span;
            if self.may_open(position, span) {
                let edge = Edge { step: self.header.step(Move::Word), left: NONE, right: token };
                self.derive(Item::without_gap(position, span, binding), edge);
            }
        }
    }
}
