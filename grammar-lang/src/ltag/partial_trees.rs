//! The approximation by active partial trees.
//!
//! An active partial tree is what is left to do above a point of a head-corner path: a [`Chain`].
//! Each is a category, and each way from one to the next is a rule. Adjunction puts the rest of the
//! auxiliary tree's spine in front of the host's chain. If that spine has an adjunction site with
//! anything above it, chains can grow for ever. So a chain that took `threshold` such adjunctions
//! to reach takes the next with `*X` in place of all above the node `X`, and `*X` goes on as any
//! chain that was replaced by it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Ltag;
use super::cfg::{Cfg, Meaning, Symbol};
use super::chains::{Chain, Chains, Task};
use super::paths::Leaf;

#[derive(Clone, Copy)]
struct Spine {
    chain: Chain,
    grows: bool,
}

struct Enumeration {
    chains: Chains,
    cfg: Cfg,
    categories: FxHashMap<Chain, u32>,
    /// A suffix of a spine, put in front of a host's chain.
    spliced: FxHashMap<(Chain, Chain), Chain>,
    visited: FxHashSet<Chain>,
    /// The chains found with as many growing adjunctions as are being tried, and with one more.
    current: Vec<Chain>,
    later: Vec<Chain>,
}

/// None if there would be more than `max_rules` rules.
pub(super) fn approximate(ltag: &Ltag<'_>, threshold: u32, max_rules: usize) -> Option<Cfg> {
    let (categories, spliced, visited, current, later) = Default::default();
    let (chains, cfg) = (ltag.paths.chains.clone(), Cfg::new(&ltag.lexicon, Some(threshold)));
    let mut all = Enumeration { chains, cfg, categories, spliced, visited, current, later };
    let spines = all.begin_paths(ltag);
    // A lexicon may give a tree many sets of words, and those rules are no sign of growth.
    let max_rules = max_rules + all.cfg.rules.len();
    for growths in 0..=threshold {
        while let Some(chain) = all.current.pop() {
            if all.visited.insert(chain) {
                all.visit(chain, &spines, growths < threshold);
            }
            if all.cfg.rules.len().max(all.spliced.len() / 4) > max_rules {
                return None;
            }
        }
        if all.later.is_empty() {
            break;
        }
        all.current = std::mem::take(&mut all.later);
    }
    for chain in 0..ltag.paths.chains.count() {
        all.cfg.licences.extend(all.categories.get(&chain).map(|&category| (category, chain)));
    }
    Some(all.cfg.finish(&ltag.lexicon, ltag.lexicon.label(&ltag.program.start.value)))
}

impl Enumeration {
    /// Adds the rules for leaves. Returns the spines, by their goal.
    fn begin_paths(&mut self, ltag: &Ltag<'_>) -> FxHashMap<Chain, Vec<Spine>> {
        let mut spines = FxHashMap::<Chain, Vec<Spine>>::default();
        let mut begun = FxHashSet::default();
        for (tree, anchors) in ltag.paths.trees.iter().zip(&ltag.lexicon.anchors) {
            for &(leaf, chain) in &tree.starts {
                if !begun.insert((leaf, chain)) && leaf != Leaf::Head {
                    continue;
                }
                match leaf {
                    Leaf::Head => {
                        for &set in &anchors.first {
                            self.derive(chain, &[self.cfg.words(set)]);
                        }
                    }
                    Leaf::Word(word) => self.derive(chain, &[Symbol::Terminal(word)]),
                    Leaf::Slot(_, set) => self.derive(chain, &[self.cfg.words(set)]),
                    Leaf::Empty => self.derive(chain, &[]),
                    Leaf::Substitution(goal) => self.rewrite(chain, [goal]),
                    Leaf::Foot(goal) => spines
                        .entry(goal)
                        .or_default()
                        .push(Spine { chain, grows: self.grows(chain) }),
                }
            }
        }
        spines
    }

    /// Whether a spine has an adjunction site below its root.
    fn grows(&self, spine: Chain) -> bool {
        let is_sibling = |task: &Task| matches!(task, Task::Left(_) | Task::Right(_));
        // A site at the root is followed by the end alone.
        self.chains.tasks(spine).skip_while(is_sibling).count() > 2
    }

    fn category(&mut self, chain: Chain) -> u32 {
        *self.categories.entry(chain).or_insert_with(|| match self.chains.split(chain).0 {
            Task::Initial(label) => label,
            Task::Star(label) => self.cfg.add_category(Meaning::Star(label)),
            _ => self.cfg.add_category(Meaning::Partial),
        })
    }

    fn add_rule<const N: usize>(&mut self, left: Chain, right: [Chain; N]) {
        let right = right.map(|chain| Symbol::Category(self.category(chain)));
        let left = self.category(left);
        self.cfg.add_rule(left, &right);
    }

    fn derive(&mut self, left: Chain, right: &[Symbol]) {
        let category = self.category(left);
        self.cfg.add_rule(category, right);
        self.current.push(left);
    }

    fn rewrite<const N: usize>(&mut self, left: Chain, right: [Chain; N]) {
        self.add_rule(left, right);
        self.current.push(left);
    }

    fn visit(&mut self, chain: Chain, spines: &FxHashMap<Chain, Vec<Spine>>, may_grow: bool) {
        let (task, Some(rest)) = self.chains.split(chain) else { return };
        let spines_of = |goal| spines.get(&goal).map_or(&[][..], Vec::as_slice).iter();
        match task {
            Task::Left(goal) => self.rewrite(rest, [goal, chain]),
            Task::Right(goal) => self.rewrite(rest, [chain, goal]),
            Task::Optional(goal) | Task::Obligatory(goal) => {
                if task == Task::Optional(goal) {
                    self.add_rule(rest, [chain]);
                }
                self.current.push(rest);
                for spine in spines_of(goal).filter(|spine| may_grow || !spine.grows) {
                    let result = self.adjoin(spine.chain, chain, rest);
                    if spine.grows { &mut self.later } else { &mut self.current }.push(result);
                }
                if !may_grow && spines_of(goal).any(|spine| spine.grows) {
                    self.forget(chain, goal, rest);
                }
            }
            Task::Grow(goal) => {
                for spine in spines_of(goal).filter(|spine| spine.grows) {
                    let result = self.adjoin(spine.chain, chain, rest);
                    self.current.push(result);
                }
            }
            Task::Initial(_) | Task::Auxiliary(_) | Task::Part(_) | Task::Star(_) => {}
        }
    }

    /// Lets a host go on with `*` in place of its `rest`.
    fn forget(&mut self, host: Chain, goal: Chain, rest: Chain) {
        let (Task::Auxiliary(label), _) = self.chains.split(goal) else { return };
        let star = self.chains.end(Task::Star(label));
        let growing = self.chains.prepend(Task::Grow(goal), star);
        self.rewrite(growing, [host]);
        self.add_rule(rest, [star]);
    }

    /// Adds the rule in which a spine begins above the host, and returns its left side.
    fn adjoin(&mut self, spine: Chain, host: Chain, rest: Chain) -> Chain {
        let (above, right) = match self.chains.split(spine) {
            (Task::Left(goal), Some(above)) => (above, Some([goal, host])),
            (Task::Right(goal), Some(above)) => (above, Some([host, goal])),
            _ => (spine, None),
        };
        let result = self.splice(above, rest);
        match right {
            Some(right) => self.add_rule(result, right),
            None => self.add_rule(result, [host]),
        }
        result
    }

    /// A suffix of a spine, with `rest` in place of its end. Every suffix of the result licenses
    /// the suffix of the spine that it was made from.
    fn splice(&mut self, spine: Chain, rest: Chain) -> Chain {
        let (mut unspliced, mut suffix, mut result) = (Vec::new(), Some(spine), rest);
        while let Some(chain) = suffix {
            if let Some(&known) = self.spliced.get(&(chain, rest)) {
                result = known;
                break;
            }
            unspliced.push(chain);
            suffix = self.chains.split(chain).1;
        }
        for chain in unspliced.into_iter().rev() {
            if let (task, Some(_)) = self.chains.split(chain) {
                result = self.chains.prepend(task, result);
            }
            self.spliced.insert((chain, rest), result);
            let category = self.category(result);
            self.cfg.licences.push((category, chain));
        }
        result
    }
}
