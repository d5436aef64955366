//! Reads off a derivation of phase two which elementary trees it uses, and what fills their nodes.

use super::elementary::{ElementaryData, Operation};
use crate::chart::{Derivations, Nth};
use crate::tables::{Move, State, Tables, TemplateNode};

/// What a derivation has at one node of an elementary tree.
#[derive(Clone, Copy, Debug, Default)]
pub(super) enum Filler {
    #[default]
    Nothing,
    Token(u32),
    /// An instance that is substituted or adjoined.
    Instance(usize),
}

/// One use of a template.
pub(super) struct Instance {
    pub template: usize,
    /// By node.
    pub fillers: Vec<Filler>,
    pub data: ElementaryData,
}

#[derive(Clone, Copy)]
enum Event {
    Passed,
    Token(u32),
    Tree(Nth, Operation),
}

/// An instance that is yet to be read, and the node of its parent that it fills.
struct Unread {
    nth: Nth,
    parent: Option<(usize, Operation)>,
    node: usize,
}

/// The instances under a complete initial tree are added in preorder. Returns the first, unless the
/// tables are damaged.
pub(super) fn read(
    tables: &Tables<'_>,
    source: &impl Derivations,
    top: Nth,
    instances: &mut Vec<Instance>,
) -> Option<usize> {
    let first = instances.len();
    let mut unread = vec![Unread { nth: top, parent: None, node: 0 }];
    while let Some(Unread { nth, parent, node }) = unread.pop() {
        let Some((template, mut events)) = events(tables, source, nth) else { continue };
        let (id, nodes) = (instances.len(), tables.template_nodes.row(template));
        let mut data = ElementaryData { parent, after: id + 1, ..ElementaryData::default() };
        if let Some((parent, _)) = parent {
            instances[parent].fillers[node] = Filler::Instance(id);
            data.address = address(tables.template_nodes.row(instances[parent].template), node);
        }
        let mut fillers = vec![Filler::Nothing; nodes.len()];
        for (node, record) in nodes.iter().enumerate().rev() {
            let event = events.get_mut(record.event as usize);
            match event.map(|event| std::mem::replace(event, Event::Passed)) {
                Some(Event::Token(token)) => fillers[node] = Filler::Token(token),
                Some(Event::Tree(nth, operation)) => {
                    unread.push(Unread { nth, parent: Some((id, operation)), node })
                }
                Some(Event::Passed) | None => {}
            }
        }
        instances.push(Instance { template, fillers, data });
    }
    for id in (first..instances.len()).rev() {
        if let Some((parent, _)) = instances[id].data.parent {
            instances[parent].data.after =
                instances[parent].data.after.max(instances[id].data.after);
        }
    }
    (first < instances.len()).then_some(first)
}

/// The template of a complete tree, and what its paths meet, in order.
fn events(tables: &Tables<'_>, source: &impl Derivations, top: Nth) -> Option<(usize, Vec<Event>)> {
    let first_step = tables.tree_header[0].first_step;
    let (mut template, mut events, mut unread) = (None, Vec::new(), vec![top]);
    while let Some(nth) = unread.pop() {
        let item = &source.chart()[nth.item];
        if item.state == State::TOKEN {
            events.push(Event::Token(item.signature.0));
            continue;
        }
        let derivation = source.derivation(nth);
        let [left, right, _] = derivation.tails;
        unread.extend(left.get());
        let number = derivation.step.0.wrapping_sub(first_step) as usize;
        match (Move::ALL.get(number), right.get()) {
            (Some(Move::Pass), _) => events.push(Event::Passed),
            (_, None) => {}
            (Some(Move::Adjoin), _) => events.push(Event::Tree(right, Operation::Adjunction)),
            (Some(Move::Substitute), _) => events.push(Event::Tree(right, Operation::Substitution)),
            _ => {
                let own = number.checked_sub(Move::ALL.len());
                template = template.or(own.filter(|&own| own < tables.templates.len()));
                unread.push(right);
            }
        }
    }
    events.reverse();
    Some((template?, events))
}

pub(super) fn children(nodes: &[TemplateNode], parent: usize) -> impl Iterator<Item = usize> {
    let within = move |node: usize| (node < nodes[parent].after as usize).then_some(node);
    std::iter::successors(within(parent + 1), move |&child| within(nodes[child].after as usize))
}

fn address(nodes: &[TemplateNode], node: usize) -> Vec<usize> {
    let (mut address, mut above) = (Vec::new(), 0);
    while let Some((number, child)) =
        (1..).zip(children(nodes, above)).take_while(|&(_, child)| child <= node).last()
    {
        address.push(number);
        above = child;
    }
    address
}
