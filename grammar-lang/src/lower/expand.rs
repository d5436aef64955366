//! Builds the graph of a rule: groups branch, repetitions loop, and guards are empty arcs.

use dcfg_runtime::build::{Field, Op, Register, State};

use super::anchors::Anchors;
use super::features::Variables;
use super::graph::{Arc, Graph};
use super::ops::Writer;
use super::outward::{self, Stretch};
use super::{Lowering, liveness, score};
use crate::program::Rule;
use crate::syntax::ast::{ConditionKind, Element, ElementKind, Repetition, Slot};

struct Expansion<'l, 'p> {
    writer: Writer<'l, 'p>,
    graph: Graph,
    /// How many repetitions enclose the current element.
    loops: usize,
    /// The variables that an earlier item may have bound in its head slot.
    heads_seen: Vec<&'p str>,
}

pub(super) fn lower<'p>(lowering: &mut Lowering<'p>, rule: &'p Rule, number: u32) {
    let Rule { left, right } = rule;
    let (mut governors, mut sends, mut asks) = (Vec::new(), false, false);
    right.each_category(&mut |category| governors.extend(outward::governor_of(category)));
    right.each_guard(&mut |guard| sends |= guard.send.is_some());
    right.each_test(&mut |test| asks |= matches!(test.value, ConditionKind::Has(_)));

    let owner = lowering.category(left);
    let mut writer = Writer::new(lowering, governors);
    writer.messages = asks.then_some(Field::MESSAGES);
    writer.features = Variables::of(rule);
    writer.head_variable = outward::variable_in(&left.head);
    if writer.lowering.anchors.applies_to(rule) {
        let registers = [(); 3].map(|()| writer.new_register());
        writer.anchors = Some(Anchors::new(&writer.lowering.anchors, rule, registers));
    }
    let mut expansion = Expansion { writer, graph: Graph::new(), loops: 0, heads_seen: Vec::new() };
    let end = expansion.sequence(Graph::START, &right.elements);

    let Expansion { mut writer, mut graph, .. } = expansion;
    let mut ops: Vec<_> = writer.settle_dependents().collect();
    ops.extend(writer.anchors.into_iter().flat_map(Anchors::conclude));
    ops.extend(writer.features.build(writer.lowering, rule, number));
    let has_slots = !matches!((&left.head, &left.function), (Slot::Blank, Slot::Blank));
    if sends || has_slots || ops.iter().any(|op| !matches!(op, Op::Settled(_))) {
        let (head, function) =
            (writer.value(&left.head, &mut ops), writer.value(&left.function, &mut ops));
        ops.push(Op::Yield(head, function));
    }
    graph.connect(
        end,
        Graph::END,
        Arc { ops, score: score(&right.price), size: 1, ..Arc::default() },
    );
    finish(lowering, graph, &[], owner, number);
}

fn finish(
    lowering: &mut Lowering<'_>,
    mut graph: Graph,
    exported: &[Register],
    owner: State,
    rule: u32,
) {
    graph.contract();
    liveness::forget_dead_values(&mut graph, exported);
    lowering.add_graph(&graph, owner, rule);
}

impl<'p> Expansion<'_, 'p> {
    /// Each of these adds paths from a node, and returns the node where they end.
    fn sequence(&mut self, mut node: usize, mut elements: &'p [Element]) -> usize {
        while let Some((first, rest)) = elements.split_first() {
            let stretch =
                (self.loops == 0).then(|| outward::find(elements, &self.heads_seen)).flatten();
            (node, elements) = match stretch {
                Some(stretch) => (self.head_outward(node, &stretch), &rest[stretch.rest.len()..]),
                None => (self.element(node, first), rest),
            };
        }
        node
    }

    fn element(&mut self, from: usize, element: &'p Element) -> usize {
        match &element.kind {
            ElementKind::Item { item, marked } => {
                self.heads_seen.extend(outward::head_variables(item));
                let mut arc = self.writer.item(item, *marked);
                arc.written.item = Some(element.span);
                self.graph.extend(from, arc)
            }
            ElementKind::Guard(guard) => {
                let mut arc = Arc::default();
                self.writer.guard(guard, &mut arc.ops);
                arc.written.guards.extend(guard.send.is_none().then_some(element.span));
                self.graph.extend(from, arc)
            }
            ElementKind::Group(alternatives) => {
                let join = self.graph.add_node();
                for alternative in alternatives {
                    let end = self.sequence(from, &alternative.elements);
                    self.graph.connect(
                        end,
                        join,
                        Arc { score: score(&alternative.price), ..Arc::default() },
                    );
                }
                join
            }
            ElementKind::Repeat(body, Repetition::Optional) => {
                let end = self.element(from, body);
                let join = self.graph.extend(end, Arc::default());
                self.graph.connect(from, join, Arc::default());
                join
            }
            ElementKind::Repeat(body, repetition) => {
                let top = self.graph.extend(from, Arc::default());
                let end = self.round(top, body);
                self.graph.connect(end, top, Arc { size: round_size(body), ..Arc::default() });
                self.graph
                    .extend(if *repetition == Repetition::Any { top } else { end }, Arc::default())
            }
        }
    }

    fn round(&mut self, from: usize, body: &'p Element) -> usize {
        self.loops += 1;
        let end = self.element(from, body);
        self.loops -= 1;
        end
    }

    /// Lowers `body* rest` as a hidden category `H -> body H | rest`, in which each dependent meets
    /// its governor at once. `H` hands its registers to the rule that consumes it.
    fn head_outward(&mut self, mut from: usize, stretch: &Stretch<'p>) -> usize {
        if stretch.at_least_once {
            from = self.round(from, stretch.body);
        }
        let hidden = self.writer.lowering.builder.hidden_category();
        let governor = self.writer.governor(stretch.governor);
        let mut exported: Vec<_> =
            stretch.variables().into_iter().map(|name| self.writer.variable(name)).collect();
        exported.push(Register::SENT);
        exported.extend((!self.writer.features.is_empty()).then_some(Register::BINDINGS));
        let mut ops: Vec<_> = exported.iter().copied().map(Op::Merge).collect();
        ops.extend([
            Op::Keep(Field(governor.value.0), governor.value),
            Op::Attach(governor.value, governor.pending),
        ]);
        exported.push(governor.value);
        for register in self.writer.anchors.into_iter().flat_map(Anchors::registers) {
            ops.push(Op::Keep(Field(register.0), register));
            exported.push(register);
        }
        if self.writer.messages.is_some() {
            ops.push(Op::Load(Field(Register::RECEIVED.0), Register::RECEIVED));
            exported.push(Register::RECEIVED);
        }
        let consume = || Arc { symbol: Some(hidden.into()), ops: ops.clone(), ..Arc::default() };
        let close = |size| Arc { ops: vec![Op::Settled(governor.pending)], size, ..Arc::default() };

        let outer = std::mem::replace(&mut self.graph, Graph::new());
        let end = self.round(Graph::START, stretch.body);
        let end = self.graph.extend(end, consume());
        self.graph.connect(end, Graph::END, close(round_size(stretch.body)));
        let end = self.sequence(Graph::START, stretch.rest);
        self.graph.connect(end, Graph::END, close(0));
        let inner = std::mem::replace(&mut self.graph, outer);
        finish(self.writer.lowering, inner, &exported, hidden, 0);
        self.graph.extend(from, consume())
    }
}

/// A round that may match no item counts towards a derivation's size, so that ties end.
fn round_size(body: &Element) -> u32 {
    u32::from(!outward::always_has_item(body))
}
