//! What each child of a constituent is to its head.

use super::tables;
use crate::penn::Node;

#[derive(Clone, Copy)]
pub(super) enum Role<'t> {
    Argument(Node<'t>),
    Modifier(Node<'t>),
    /// A conjunction or a comma, and the conjunct after it.
    Coordination(Node<'t>, Node<'t>),
}

pub(super) struct Roles<'t> {
    pub head: Node<'t>,
    /// Each from the head outwards.
    pub left: Vec<Role<'t>>,
    pub right: Vec<Role<'t>>,
}

impl<'t> Roles<'t> {
    /// None for a node without children.
    pub fn of(parent: Node<'t>) -> Option<Self> {
        let (label, children) = (parent.category(), Vec::from_iter(parent.children()));
        let is_content = |node: &Node<'_>| {
            !(node.is_word() || tables::is_punctuation(node) || tables::is_conjunction(node))
        };
        let first_content = children.iter().position(is_content).unwrap_or(children.len());
        let conjoins = |at: &usize| {
            tables::is_conjunction(&children[*at]) && children.get(at + 1).is_some_and(is_content)
        };
        let conjunctions = Vec::from_iter((first_content..children.len()).filter(conjoins));
        // The head of a coordination lies in its first conjunct, if that can head the phrase.
        let whole = tables::head(label, &children);
        let first = conjunctions.first().map_or(whole, |&at| {
            let is_comma = |node: &Node<'_>| node.category() == ",";
            let comma = (first_content..at).find(|&place| is_comma(&children[place]));
            let is_noun_list = label.starts_with('N');
            tables::head(label, &children[..comma.filter(|_| is_noun_list).unwrap_or(at)])
        });
        let head = *children.get(whole)?;
        let is_alike = children[first].category().get(..1) == head.category().get(..1);
        let place = if is_alike { first } else { whole };
        let head = children[place];

        let role = |child: Node<'t>| match tables::is_argument(label, &head, &child) {
            true => Role::Argument(child),
            false => Role::Modifier(child),
        };
        let left = children[..place].iter().rev().copied().map(role).collect();
        let (mut right, mut at) = (Vec::new(), place + 1);
        while let Some(&child) = children.get(at) {
            let continues_list = matches!(child.category(), "," | ":")
                && conjunctions.last().is_some_and(|&last| at < last)
                && children[at + 1].category() == head.category()
                && is_content(&children[at + 1]);
            if continues_list || conjoins(&at) {
                right.push(Role::Coordination(child, children[at + 1]));
                at += 2;
            } else {
                right.push(role(child));
                at += 1;
            }
        }
        Some(Self { head, left, right })
    }
}
