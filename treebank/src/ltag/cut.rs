//! Cuts a constituency tree into elementary trees, one for each word.

use dcfg_lang::weights::name;

use super::roles::{Role, Roles};
use crate::Malformed;
use crate::penn::{Node, Tree};

/// Keeps templates within the nesting that `.dcfg` allows.
const MAX_LEVELS: usize = 50;

/// The elementary tree that one word anchors, and where it joins the others.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Supertag {
    pub(super) template: String,
    /// Of its inner nodes, from the anchor up to the root.
    pub(super) labels: Vec<String>,
    parent: Option<usize>,
    site: Option<usize>,
}

impl Supertag {
    /// The tree as `.dcfg` writes it.
    pub fn template(&self) -> &str {
        &self.template
    }

    /// The word into whose tree this one goes, unless it heads the sentence.
    pub fn parent(&self) -> Option<usize> {
        self.parent
    }

    /// For an auxiliary tree, the inner node of its parent's tree at which it adjoins. They all
    /// lie above the anchor, and are counted upwards from 0.
    pub fn site(&self) -> Option<usize> {
        self.site
    }
}

/// For each word of `tree`, which should have no empty elements, its part in the tree's own
/// derivation. That derives the tree with a level added for each modifier and conjunct.
///
/// This fails if one word heads more than 50 levels.
pub fn derivation(tree: &Tree) -> Result<Vec<Supertag>, Malformed> {
    let slot = Supertag { template: "_".to_owned(), labels: Vec::new(), parent: None, site: None };
    let mut cutter = Cutter {
        supertags: vec![slot; tree.tagged_words().count()],
        tops: tree.nodes().map(|node| Top { word: node.span().start, outermost: None }).collect(),
    };
    for node in tree.nodes().rev() {
        let Some(roles) = Roles::of(node) else { continue };
        let top = cutter.project(node, &roles);
        if cutter.supertags[top.word].labels.len() > MAX_LEVELS {
            let cause = format!("a word of this tree heads over {MAX_LEVELS} levels");
            return Err(Malformed::new(tree.line(), &cause));
        }
        cutter.tops[node.id()] = top;
    }
    Ok(cutter.supertags)
}

/// A constituent's highest level so far.
#[derive(Clone, Copy)]
struct Top {
    /// Its head word.
    word: usize,
    /// The word of the last tree that adjoined there. The next adjoins at that tree's root.
    outermost: Option<usize>,
}

struct Cutter {
    supertags: Vec<Supertag>,
    /// By node.
    tops: Vec<Top>,
}

impl Cutter {
    /// Takes the head's siblings from the inside outwards: arguments on both sides as one level,
    /// then the modifiers up to the next arguments, the left ones first, and so on.
    fn project(&mut self, node: Node<'_>, roles: &Roles<'_>) -> Top {
        let (label, mut top) = (node.category(), self.tops[roles.head.id()]);
        let (mut left, mut right) = (&roles.left[..], &roles.right[..]);
        // Where the treebank has adjoined, as in (NP (NP ...) (PP ...)), the head is the level.
        let mut has_level =
            !roles.head.is_word() && roles.head.category() == label && left.len() + right.len() > 0;
        loop {
            let arguments = [take(&mut left, true), take(&mut right, true)];
            if !has_level || arguments.iter().any(|side| !side.is_empty()) {
                self.add_level(top.word, label, arguments);
                (top.outermost, has_level) = (None, true);
            }
            for (side, is_left) in [(&mut left, true), (&mut right, false)] {
                for &role in take(side, false) {
                    self.adjoin(&mut top, label, role, is_left);
                }
            }
            if left.is_empty() && right.is_empty() {
                return top;
            }
        }
    }

    fn add_level(&mut self, word: usize, label: &str, [left, right]: [&[Role<'_>]; 2]) {
        let mut leaf = |role: &Role<'_>| match *role {
            Role::Argument(argument) => Some(self.substitute(argument, word)),
            _ => None,
        };
        let left: Vec<_> = left.iter().rev().filter_map(&mut leaf).collect();
        let right: Vec<_> = right.iter().filter_map(&mut leaf).collect();
        self.wrap(word, label, left, right);
    }

    fn adjoin(&mut self, top: &mut Top, label: &str, role: Role<'_>, is_left: bool) {
        let (Role::Argument(child) | Role::Modifier(child) | Role::Coordination(child, _)) = role;
        let (word, host) = (self.tops[child.id()].word, top.outermost.unwrap_or(top.word));
        let foot = vec![format!("{}*", name(label))];
        let (left, right) = match role {
            Role::Coordination(_, conjunct) => (foot, vec![self.substitute(conjunct, word)]),
            _ if is_left => (Vec::new(), foot),
            _ => (foot, Vec::new()),
        };
        self.wrap(word, label, left, right);
        self.supertags[word].parent = Some(host);
        self.supertags[word].site = Some(self.supertags[host].labels.len() - 1);
        top.outermost = Some(word);
    }

    /// Returns the substitution node.
    fn substitute(&mut self, node: Node<'_>, parent: usize) -> String {
        self.supertags[self.tops[node.id()].word].parent = Some(parent);
        format!("{}!", name(node.category()))
    }

    /// Gives a word's tree a new root, with these leaves on each side of the old one.
    fn wrap(&mut self, word: usize, label: &str, mut leaves: Vec<String>, right: Vec<String>) {
        let supertag = &mut self.supertags[word];
        leaves.push(std::mem::take(&mut supertag.template));
        leaves.extend(right);
        supertag.template = format!("({} {})", name(label), leaves.join(" "));
        supertag.labels.push(label.to_owned());
    }
}

/// Removes the arguments, or the others, with which `roles` begin.
fn take<'r, 't>(roles: &mut &'r [Role<'t>], arguments: bool) -> &'r [Role<'t>] {
    let fits = |role: &&Role<'_>| matches!(role, Role::Argument(_)) == arguments;
    let taken;
    (taken, *roles) = roles.split_at(roles.iter().take_while(fits).count());
    taken
}
