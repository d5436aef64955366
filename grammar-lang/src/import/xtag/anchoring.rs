//! Joins the lexicon, its defaults and the morphology: which words fill the slots of each tree.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Fault;
use super::entries::{Anchor, Entry, without_subscript};
use super::morphology::Morphology;
use super::trees::{EMPTY, Inventory};
use crate::syntax::print::quoted;

/// No list has all names and numbers, so words of this shape take the defaults of nouns.
pub(super) const NAME_PATTERN: &str = "/[A-Z0-9].*/";
const NOUN: &str = "N";
/// The most combinations of inflected forms that one entry may have.
const MAX_FORMS: usize = 10_000;

pub(super) struct Anchoring<'f> {
    pub inventory: Inventory,
    /// Lists of words, one for each slot of a tree.
    pub rows: Vec<Vec<&'f str>>,
    /// By tree: its rows, ascending.
    pub anchors: Vec<Vec<u32>>,
    /// The trees that [`NAME_PATTERN`] anchors.
    pub for_names: FxHashSet<usize>,
    row_numbers: FxHashMap<Vec<&'f str>, u32>,
    /// The trees made from another by emptying some slots.
    variants: FxHashMap<(usize, Vec<bool>), usize>,
}

impl<'f> Anchoring<'f> {
    pub fn of(
        inventory: Inventory,
        morphology: &Morphology<'f>,
        entries: &[Entry<'f>],
        defaults: &[Entry<'f>],
        skipped: &mut Vec<Fault>,
    ) -> Self {
        let (rows, for_names, row_numbers, variants) = Default::default();
        let anchors = vec![Vec::new(); inventory.trees.len()];
        let mut this = Self { inventory, rows, anchors, for_names, row_numbers, variants };
        let mut listed = FxHashSet::default();
        for entry in entries {
            let forms =
                |anchor: &Anchor<'f>| morphology.forms(anchor.lemma, anchor.part_of_speech());
            let forms: Vec<_> = entry.anchors.iter().map(forms).collect();
            let trees = this.trees_of(entry, skipped);
            match forms.iter().try_fold(1usize, |count, forms| count.checked_mul(forms.len())) {
                Some(..=MAX_FORMS) => this.add(entry, &trees, &forms, skipped),
                _ => skipped.push(Fault::new(entry.span, format!("it has over {MAX_FORMS} forms"))),
            }
            // An idiom or a phrasal verb says nothing of what its words do alone.
            if let [anchor] = &entry.anchors[..] {
                listed.extend([anchor.lemma, entry.index].map(|l| (l, anchor.part_of_speech())));
            }
        }
        for entry in defaults {
            let part = entry.anchors[0].part_of_speech();
            let unlisted = morphology.0.iter().filter(|(k, _)| k.1 == part && !listed.contains(k));
            let forms = unlisted.flat_map(|(_, forms)| forms).copied().collect();
            let trees = this.trees_of(entry, skipped);
            if entry.anchors.len() > 1 {
                skipped.push(Fault::new(entry.span, "a default has one anchor"));
                continue;
            }
            this.add(entry, &trees, &[forms], skipped);
            this.for_names.extend(trees.iter().filter(|_| part == NOUN));
        }
        this.finish()
    }

    /// The entry's trees that have as many slots as it has anchors.
    fn trees_of(&self, entry: &Entry<'_>, skipped: &mut Vec<Fault>) -> Vec<usize> {
        let Inventory { trees, numbers, families, .. } = &self.inventory;
        let mut skip = |cause: String| skipped.push(Fault::new(entry.span, cause));
        let mut found = Vec::new();
        for &name in &entry.trees {
            match numbers.get(name) {
                Some(&tree) => found.push(tree),
                None => skip(format!("there is no tree {}", quoted(name))),
            }
        }
        for &name in &entry.families {
            match families.get(name) {
                Some(members) => found.extend(members),
                None => skip(format!("there is no family {}", quoted(name))),
            }
        }
        let (fitting, others): (Vec<_>, Vec<_>) =
            found.into_iter().partition(|&tree| trees[tree].slots.len() == entry.anchors.len());
        if let Some(&tree) = others.first() {
            skip(format!("{} has another number of anchors", quoted(&trees[tree].name)));
        }
        fitting
    }

    /// `forms` has the choices for each of the entry's anchors.
    fn add(
        &mut self,
        entry: &Entry<'f>,
        trees: &[usize],
        forms: &[Vec<&'f str>],
        skipped: &mut Vec<Fault>,
    ) {
        if entry.anchors.iter().all(|anchor| anchor.lemma == EMPTY) {
            return skipped
                .push(Fault::new(entry.span, "a tree needs an anchor that is not empty"));
        }
        let mut by_order = BTreeMap::<_, Vec<_>>::new();
        for &tree in trees {
            let order = order(&self.inventory.trees[tree].slots, &entry.anchors);
            by_order.entry(order).or_default().push(tree);
        }
        for (order, trees) in by_order {
            let is_empty = |anchor: &usize| entry.anchors[*anchor].lemma == EMPTY;
            let spoken = order.iter().filter(|anchor| !is_empty(anchor));
            let rows = spoken.fold(vec![Vec::new()], |rows, &anchor| extend(&rows, &forms[anchor]));
            let rows: Vec<_> = rows.into_iter().map(|row| self.number(row)).collect();
            for tree in trees {
                let tree = self.variant(tree, order.iter().map(is_empty).collect());
                self.anchors[tree].extend(&rows);
            }
        }
    }

    fn number(&mut self, row: Vec<&'f str>) -> u32 {
        *self.row_numbers.entry(row).or_insert_with_key(|row| {
            self.rows.push(row.clone());
            self.rows.len() as u32 - 1
        })
    }

    fn variant(&mut self, tree: usize, is_empty: Vec<bool>) -> usize {
        if !is_empty.contains(&true) {
            return tree;
        }
        *self.variants.entry((tree, is_empty)).or_insert_with_key(|(_, is_empty)| {
            self.inventory.trees.push(self.inventory.trees[tree].with_empty_slots(is_empty));
            self.anchors.push(Vec::new());
            self.anchors.len() - 1
        })
    }

    /// A word that anchored a tree both by itself and by the pattern would double its parses.
    fn finish(mut self) -> Self {
        let is_name = |word: &str| word.starts_with(|c: char| matches!(c, 'A'..='Z' | '0'..='9'));
        for (tree, rows) in self.anchors.iter_mut().enumerate() {
            rows.sort_unstable();
            rows.dedup();
            if self.for_names.contains(&tree) {
                rows.retain(|&row| !is_name(self.rows[row as usize][0]));
            }
        }
        self
    }
}

/// For each slot, the anchor that fills it. Extraction moves anchors, so they go by their nodes'
/// names, then by their parts of speech, and only then by their order.
fn order(slots: &[String], anchors: &[Anchor<'_>]) -> Vec<usize> {
    let tests: [fn(&str, &str) -> bool; 3] =
        [|a, b| a == b, |a, b| without_subscript(a) == without_subscript(b), |_, _| true];
    let (mut order, mut free) = (vec![None; slots.len()], Vec::from_iter(0..anchors.len()));
    for fits in tests {
        for (slot, chosen) in slots.iter().zip(&mut order).filter(|(_, chosen)| chosen.is_none()) {
            let place = free.iter().position(|&anchor| fits(slot, anchors[anchor].node));
            *chosen = place.map(|place| free.remove(place));
        }
    }
    order.into_iter().flatten().collect()
}

/// Each row followed by each word.
fn extend<'f>(rows: &[Vec<&'f str>], words: &[&'f str]) -> Vec<Vec<&'f str>> {
    rows.iter().flat_map(|row| words.iter().map(move |&word| [row, &[word][..]].concat())).collect()
}
