//! The wordless part of a grammar as plain rules of at most two children.

use std::collections::BTreeSet;

use dcfg_runtime::fixed_log;
use rustc_hash::{FxHashMap, FxHashSet};

use super::descent::Descents;
use crate::check::Context;
use crate::program::Rule;
use crate::syntax::ast::*;

/// Expansion stops at this many rules, which can only hide cycles.
const MOST_EXPANSIONS: usize = 2_000_000;

/// `parent -> children`
pub(super) struct Edge {
    pub parent: usize,
    pub children: [usize; 2],
    pub weight: i64,
    /// The rule or repetition it stands for.
    pub place: Option<Span>,
}

pub(super) struct Graph {
    pub node_count: usize,
    pub edges: Vec<Edge>,
}

impl Graph {
    /// The node that derives the empty sequence, at weight 1.
    pub const EMPTY: usize = 0;
    /// The node for what no cycle can pass.
    const BLOCKED: usize = 1;

    /// `None` if no wordless rule and no step of the thesaurus weighs over 1.
    pub fn of(context: &Context) -> Option<Self> {
        let rules = || context.program.rules.iter().filter(|rule| may_lack_words(rule));
        let descents_gain =
            context.program.concepts.iter().any(|place| place.price.weight_or_one() > 1.0);
        if !descents_gain && !rules().any(|rule| has_gain(&rule.right)) {
            return None;
        }
        let mut builder = Builder::new(context);
        rules().for_each(|rule| builder.index(rule));
        for category in 0..context.categories.rules.len() {
            builder.goal((category, Demand::Anything, Demand::Anything));
        }
        builder.expand_goals();
        Some(builder.graph)
    }

    fn node(&mut self) -> usize {
        self.node_count += 1;
        self.node_count - 1
    }

    fn edge(&mut self, parent: usize, children: [usize; 2], weight: f64, place: Option<Span>) {
        if !children.contains(&Self::BLOCKED) {
            let weight = if weight == 1.0 { 0 } else { fixed_log(weight) };
            self.edges.push(Edge { parent, children, weight, place });
        }
    }

    fn pair(&mut self, first: usize, second: usize) -> usize {
        if first == Self::EMPTY {
            return second;
        }
        let node = self.node();
        self.edge(node, [first, second], 1.0, None);
        node
    }
}

fn may_lack_words(rule: &Rule) -> bool {
    let mut has_repetition = false;
    rule.right.each_element(&mut |e| has_repetition |= matches!(e.kind, ElementKind::Repeat(..)));
    let is_terminal = |element: &Element| matches!(&element.kind, ElementKind::Item { item, .. } if !matches!(item, Item::Category(_)));
    // A repetition can be a cycle on its own, whatever stands beside it.
    has_repetition || !rule.right.elements.iter().any(is_terminal)
}

fn has_gain(right: &Alternative) -> bool {
    let gains = |alternative: &Alternative| alternative.price.weight_or_one() > 1.0;
    let mut found = gains(right);
    right.each_element(&mut |element| {
        found |=
            matches!(&element.kind, ElementKind::Group(branches) if branches.iter().any(gains));
    });
    found
}

/// What a slot on the right side asks of a head or a function.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Demand<'a> {
    Anything,
    /// The value of a variable that is bound twice. It is taken to be met by no name, as we
    /// cannot tell that the two would agree.
    Shared,
    Name(&'a str),
}

/// A category with demands on its head (or governor) and its function.
type Goal<'a> = (usize, Demand<'a>, Demand<'a>);
type Variables<'a> = FxHashMap<&'a str, Demand<'a>>;

struct Builder<'a> {
    context: &'a Context<'a>,
    graph: Graph,
    nodes: FxHashMap<Goal<'a>, usize>,
    pending: Vec<(Goal<'a>, usize)>,
    /// Rules by category, and again by the name in their head slot if there is one.
    rules: FxHashMap<usize, Vec<&'a Rule>>,
    rules_by_head: FxHashMap<(usize, Option<&'a str>), Vec<&'a Rule>>,
    /// The messages that a node on a cycle might carry.
    sent: FxHashSet<&'a str>,
    /// The concepts that wordless rules give as heads, and the thesaurus if there are any.
    concepts: BTreeSet<&'a str>,
    descents: Option<Descents<'a>>,
    matches: FxHashMap<Goal<'a>, usize>,
}

impl<'a> Builder<'a> {
    fn new(context: &'a Context<'a>) -> Self {
        let (nodes, pending, rules, rules_by_head, sent, concepts, descents, matches) =
            Default::default();
        let graph = Graph { node_count: 2, edges: Vec::new() };
        Self {
            context,
            graph,
            nodes,
            pending,
            rules,
            rules_by_head,
            sent,
            concepts,
            descents,
            matches,
        }
    }

    fn index(&mut self, rule: &'a Rule) {
        let Some(category) = self.context.categories.number(&rule.left) else { return };
        let head = if let Slot::Name(head) = &rule.left.head { Some(&*head.value) } else { None };
        if let Some(head) =
            head.filter(|head| !rule.left.dependent && self.context.hierarchy.contains(head))
        {
            self.concepts.insert(head);
            self.descents.get_or_insert_with(|| Descents::of(self.context.program));
        }
        self.rules.entry(category).or_default().push(rule);
        self.rules_by_head.entry((category, head)).or_default().push(rule);
        rule.right
            .each_guard(&mut |guard| self.sent.extend(guard.send.as_ref().map(|m| &*m.value)));
    }

    fn goal(&mut self, goal: Goal<'a>) -> usize {
        *self.nodes.entry(goal).or_insert_with(|| {
            let node = self.graph.node();
            self.pending.push((goal, node));
            node
        })
    }

    /// The node for a name written in a head slot: that head, or one that the thesaurus leads to.
    fn matching(&mut self, goal: Goal<'a>, written: &'a str) -> usize {
        if let Some(&node) = self.matches.get(&goal) {
            return node;
        }
        let is_affordable = self.matches.len() * self.concepts.len() < MOST_EXPANSIONS / 10;
        let descents = self.descents.as_ref().filter(|_| is_affordable);
        let others = self.concepts.iter().filter(|&&head| head != written);
        let paths = others.filter_map(|&head| Some((head, descents?.weight(written, head)?)));
        let heads: Vec<_> = paths.chain([(written, 0)]).collect();
        let parent = self.graph.node();
        for (head, weight) in heads {
            let children = [self.goal((goal.0, Demand::Name(head), goal.2)), Graph::EMPTY];
            self.graph.edges.push(Edge { parent, children, weight, place: None });
        }
        self.matches.insert(goal, parent);
        parent
    }

    fn expand_goals(&mut self) {
        let (mut expansions, mut next) = (0, 0);
        while let Some(&(goal, node)) =
            self.pending.get(next).filter(|_| expansions < MOST_EXPANSIONS)
        {
            next += 1;
            let by_head = |head| self.rules_by_head.get(&(goal.0, head));
            let lists = match goal.1 {
                Demand::Name(head) => [by_head(Some(head)), by_head(None)],
                _ => [self.rules.get(&goal.0), None],
            };
            for rule in lists.into_iter().flatten().flatten().copied().collect::<Vec<_>>() {
                expansions += 1;
                if let Some(variables) = variables_for(rule, goal) {
                    self.alternative(node, &rule.right, &variables, Some(rule.right.span));
                }
            }
        }
    }

    fn alternative(
        &mut self,
        parent: usize,
        right: &'a Alternative,
        variables: &Variables<'a>,
        place: Option<Span>,
    ) {
        let sequence = right.elements.iter().fold(Graph::EMPTY, |before, element| {
            let node = self.element(element, variables);
            self.graph.pair(before, node)
        });
        self.graph.edge(parent, [sequence, Graph::EMPTY], right.price.weight_or_one(), place);
    }

    fn element(&mut self, element: &'a Element, variables: &Variables<'a>) -> usize {
        match &element.kind {
            // Whether features let a cycle go round is for the parser to find out.
            ElementKind::Item { item: Item::Category(used), .. } if !used.features.is_empty() => {
                Graph::BLOCKED
            }
            ElementKind::Item { item: Item::Category(used), .. } => {
                let (head, function) =
                    (demand(&used.head, variables), demand(&used.function, variables));
                let category = self.context.categories.number(used);
                category.map_or(Graph::BLOCKED, |category| match &used.head {
                    Slot::Name(name) => self.matching((category, head, function), &name.value),
                    _ => self.goal((category, head, function)),
                })
            }
            ElementKind::Guard(guard) if self.surely_passes(guard) => Graph::EMPTY,
            ElementKind::Item { .. } | ElementKind::Guard(_) => Graph::BLOCKED,
            ElementKind::Group(branches) => {
                let node = self.graph.node();
                branches.iter().for_each(|branch| self.alternative(node, branch, variables, None));
                node
            }
            ElementKind::Repeat(body, repetition) => {
                let (body, node) = (self.element(body, variables), self.graph.node());
                self.graph.edge(node, [body, Graph::EMPTY], 1.0, None);
                if *repetition != Repetition::AtLeastOnce {
                    self.graph.edge(node, [Graph::EMPTY; 2], 1.0, None);
                }
                if *repetition != Repetition::Optional {
                    self.graph.edge(node, [node, body], 1.0, Some(element.span));
                }
                node
            }
        }
    }

    fn surely_passes(&self, guard: &Guard) -> bool {
        let Some(condition) = guard.condition.as_ref().filter(|_| guard.send.is_none()) else {
            return true;
        };
        let unsent = |test: &Condition| matches!(&test.value, ConditionKind::Has(message) if !self.sent.contains(&*message.value));
        condition.truth(&|test| unsent(test).then_some(false)) == Some(!guard.negated)
    }
}

/// What `rule` must ask of its variables to meet `goal`, unless it cannot meet it.
fn variables_for<'a>(rule: &'a Rule, goal: Goal<'a>) -> Option<Variables<'a>> {
    let mut variables = Variables::default();
    let mut uses = Vec::new();
    rule.right.each_category(&mut |used| uses.extend([&used.head, &used.function]));
    for slot in uses {
        if let Slot::Variable { name, constraint } = slot {
            let asked = constraint.as_ref().map(|concept| Demand::Name(&concept.value));
            let met_before = variables.get(&*name.value).copied();
            let demand = match (met_before, asked) {
                (Some(Demand::Name(a)), Some(Demand::Name(b))) if a != b => return None,
                (_, Some(name)) | (Some(name @ Demand::Name(_)), None) => name,
                (Some(_), None) => Demand::Shared,
                (None, None) => Demand::Anything,
            };
            variables.insert(&name.value, demand);
        }
    }
    let left = &rule.left;
    let head_fits = match &left.head {
        // Any governor will do, so an unknown one does.
        Slot::Blank if left.dependent => true,
        Slot::Variable { constraint: Some(concept), .. }
            if goal.1 != Demand::Name(&concept.value) =>
        {
            false
        }
        head => meet(head, goal.1, &mut variables),
    };
    (head_fits && meet(&left.function, goal.2, &mut variables)).then_some(variables)
}

/// Whether a left-side slot can meet `demand`. A variable hands the demand down.
fn meet<'a>(slot: &'a Slot, demand: Demand<'a>, variables: &mut Variables<'a>) -> bool {
    match slot {
        _ if demand == Demand::Anything => true,
        Slot::Blank => false,
        Slot::Name(name) => demand == Demand::Name(&name.value),
        Slot::Variable { name, .. } => match variables.insert(&name.value, demand) {
            Some(fixed @ Demand::Name(_)) => fixed == demand,
            _ => true,
        },
    }
}

fn demand<'a>(slot: &'a Slot, variables: &Variables<'a>) -> Demand<'a> {
    match slot {
        Slot::Blank => Demand::Anything,
        Slot::Name(name) => Demand::Name(&name.value),
        Slot::Variable { name, .. } => variables[&*name.value],
    }
}
