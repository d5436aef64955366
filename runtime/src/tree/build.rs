//! Turns a derivation in the chart into a [`Tree`].

use super::{ArcData, NodeData, Text, Tree};
use crate::chart::{AttachmentKey, Derivations, Item, Machine, Nth};
use crate::features::Instance;
use crate::lattice::Scanner;
use crate::tables::{Field, NameId, Register, Role, RoleId, Signature, State, Tables};

/// The label of the root above fragments.
pub(super) const PARTIAL: &str = "PARTIAL";

/// A node that is yet to be built.
#[derive(Clone, Copy, Debug)]
struct Child {
    nth: Nth,
    role: RoleId,
    /// For `X(-g)`, the dependency rule that attaches it.
    attachment: Nth,
}

#[derive(Clone, Copy, Debug)]
enum Task {
    Open(Child, Option<u32>),
    Close(usize),
}

/// The scratch memory for building trees.
#[derive(Debug, Default)]
pub(crate) struct TreeBuilder {
    tasks: Vec<Task>,
    /// By node.
    built: Vec<Child>,
    constraints: Vec<Instance>,
    /// Of one rule, from right to left.
    children: Vec<Child>,
    unread: Vec<Nth>,
    factors: Vec<Nth>,
    attachments: Vec<((Register, Signature), Nth)>,
    dependents: Vec<((Register, Signature), usize)>,
    governors: Vec<(Register, Option<u32>)>,
    path: Vec<NameId>,
}

struct Building<'a, D> {
    scratch: &'a mut TreeBuilder,
    tables: &'a Tables<'a>,
    source: &'a D,
    scanner: &'a Scanner,
    machine: &'a mut Machine,
    tree: &'a mut Tree,
    /// Where the last word ended.
    offset: u32,
}

impl TreeBuilder {
    /// The least memory that a derivation's tree takes. Shared empty items can make it exponential.
    pub fn least_bytes(source: &impl Derivations, root: Nth) -> usize {
        (source.derivation(root).size as usize).saturating_mul(size_of::<NodeData>())
    }

    /// Overwrites `tree` with a derivation of the root. Returns false if a deferred constraint fails.
    pub fn build(
        &mut self,
        tables: &Tables<'_>,
        source: &impl Derivations,
        scanner: &Scanner,
        machine: &mut Machine,
        root: Nth,
        tree: &mut Tree,
    ) -> bool {
        let root = source.derivation(root);
        tree.score = root.score;
        tree.strings.clear();
        tree.nodes.clear();
        tree.leaves.clear();
        tree.arcs.clear();
        tree.paths.clear();
        tree.concepts.clear();
        tree.preferences.clear();
        if tables.has_trees() {
            tree.elementary.clear();
            super::derived::build(tables, source, scanner, root.tails[1], tree);
            return true;
        }
        self.built.clear();
        self.constraints.clear();
        self.tasks.push(Task::Open(
            Child { nth: root.tails[1], role: RoleId::default(), attachment: Nth::NONE },
            None,
        ));
        let mut building =
            Building { scratch: self, tables, source, scanner, machine, tree, offset: 0 };
        building.write_input(root.tails[1]);
        while let Some(task) = building.scratch.tasks.pop() {
            match task {
                Task::Open(child, parent) => building.open(child, parent),
                Task::Close(id) => building.close(id),
            }
        }
        tree.arcs.sort_unstable_by_key(|arc| (arc.dependent, arc.governor, arc.node));
        !tables.has_features() || self.resolve_features(tables, scanner, machine, tree)
    }

    fn resolve_features(
        &mut self,
        tables: &Tables<'_>,
        scanner: &Scanner,
        machine: &mut Machine,
        tree: &mut Tree,
    ) -> bool {
        let start = tables.left_pattern(0).filter(|_| !tree.is_partial());
        self.constraints.extend(start.map(|pattern| Instance::Match(pattern, 0)));
        let resolved = machine.features.resolve(
            tables,
            &scanner.names,
            &self.constraints,
            tree.nodes.len(),
            &mut tree.values,
        );
        tree.feature_limit = resolved.err();
        if resolved != Ok(true) {
            tree.values.reset(0);
        }
        resolved != Ok(false)
    }
}

impl<'a, D: Derivations> Building<'a, D> {
    fn item(&self, nth: Nth) -> &'a Item {
        &self.source.chart()[nth.item]
    }

    fn roles(&self, role: RoleId) -> impl Iterator<Item = Role> + use<'a, D> {
        self.tables.roles.row(role.index()).iter().filter_map(Role::unpack)
    }

    /// Begins the tree's strings with the input, which for a lattice is the path taken.
    fn write_input(&mut self, top: Nth) {
        if !self.scanner.is_lattice() {
            return self.tree.strings.push_str(self.scanner.given());
        }
        self.scratch.unread.push(top);
        while let Some(nth) = self.scratch.unread.pop() {
            let item = self.item(nth);
            if item.state == State::TOKEN {
                self.tree.strings.push_str(self.scanner.word(item.signature.0));
                self.tree.strings.push(' ');
            } else if !item.is_empty() {
                let [left, right, _] = self.source.derivation(nth).tails;
                self.scratch.unread.extend([right, left].into_iter().filter_map(Nth::get));
            }
        }
    }

    fn store(&mut self, text: &str) -> Text {
        self.tree.strings.push_str(text);
        self.tree.strings.len() - text.len()..self.tree.strings.len()
    }

    fn store_name(&mut self, name: NameId) -> Text {
        if name == NameId::NONE {
            0..0
        } else {
            self.store(self.scanner.names.text(self.tables, name))
        }
    }

    fn field(&self, item: &Item, field: Field) -> NameId {
        match item.state {
            State::TOKEN => self.scanner.value(item.signature.0, field),
            _ => NameId(self.machine.field(item.signature, field)),
        }
    }

    fn open(&mut self, child: Child, parent: Option<u32>) {
        let (id, item) = (self.tree.nodes.len(), self.item(child.nth));
        let word = self.tree.leaves.len() as u32;
        let paths = self.store_paths(child.role, item);
        let mut node = NodeData {
            parent,
            paths,
            span: word..word,
            after: id as u32 + 1,
            ..NodeData::default()
        };
        if item.state == State::TOKEN {
            node.bytes = self.scanner.token(item.signature.0).bytes.clone();
            if self.scanner.is_lattice() {
                let start = self.offset + u32::from(word > 0);
                node.bytes = start..start + node.bytes.len() as u32;
                node.edge = Some(item.signature.0);
            }
            self.offset = node.bytes.end;
            node.label = node.bytes.start as usize..node.bytes.end as usize;
            (node.is_word, node.span.end, node.head_word) = (true, word + 1, Some(word));
            self.tree.leaves.push(id);
        } else {
            self.describe(&mut node, child);
            self.scratch.tasks.push(Task::Close(id));
            let children = self.scratch.children.drain(..);
            self.scratch.tasks.extend(children.map(|child| Task::Open(child, Some(id as u32))));
        }
        self.tree.nodes.push(node);
        self.scratch.built.push(child);
    }

    /// Fills in what a category's node has before its children are built, and finds those.
    fn describe(&mut self, node: &mut NodeData, child: Child) {
        let item = self.item(child.nth);
        node.category =
            self.tables.categories.get(item.state.index()).map(|category| category.label);
        node.label = self.store(self.tables.label(item.state).unwrap_or(PARTIAL));
        node.head = self.store_name(self.field(item, Field::HEAD));
        node.function = self.store_name(self.field(item, Field::FUNCTION));
        self.find_children(child.nth);
        let last_step = self.source.derivation(child.attachment.get().unwrap_or(child.nth)).step;
        let Some(rule) = self.tables.steps.get(last_step.index()) else { return };
        node.rule = rule.rule;
        if let Some(attachment) = child.attachment.get() {
            let key = AttachmentKey::of(self.machine, self.item(attachment).signature);
            node.governor = self.store_name(key.governor(self.tables, self.machine));
            if let Some(preferred) = self.source.derivation(attachment).tails[0].get() {
                let first = self.tree.preferences.len() as u32;
                self.tree
                    .preferences
                    .extend(self.machine.preferences.list(self.item(preferred).signature.0));
                node.preferences = first..self.tree.preferences.len() as u32;
            }
            self.scratch.children.iter_mut().for_each(|only| only.role = rule.role);
        }
    }

    fn store_paths(&mut self, role: RoleId, item: &Item) -> std::ops::Range<u32> {
        let first = self.tree.paths.len() as u32;
        for role in self.roles(role) {
            let Role::Concept(field, written) = role else { continue };
            let (head, mut path) =
                (self.field(item, field), std::mem::take(&mut self.scratch.path));
            let score = self
                .machine
                .thesaurus
                .path(self.tables, written, head, &mut path)
                .unwrap_or_default();
            let start = self.tree.concepts.len();
            for concept in path.drain(..) {
                let text = self.store_name(concept);
                self.tree.concepts.push(text);
            }
            self.tree.paths.push((start..self.tree.concepts.len(), score));
            self.scratch.path = path;
        }
        first..self.tree.paths.len() as u32
    }

    /// Walks back through a rule's steps, and through those of the hidden categories within it.
    fn find_children(&mut self, nth: Nth) {
        self.scratch.unread.push(nth);
        while let Some(prefix) = self.scratch.unread.pop() {
            let derivation = self.source.derivation(prefix);
            let [left, right, factor] = derivation.tails;
            self.scratch.unread.extend(left.get());
            self.find_attachments(factor);
            let Some(state) = right.get().map(|right| self.item(right).state) else { continue };
            if state == State::TOKEN || self.tables.label(state).is_some() {
                let step = self.tables.steps.get(derivation.step.index());
                let role = step.map_or(RoleId::default(), |step| step.role);
                self.scratch.children.push(Child { nth: right, role, attachment: Nth::NONE });
            } else {
                self.scratch.unread.push(right);
            }
        }
        if !self.scratch.attachments.is_empty() {
            self.assign_attachments();
        }
    }

    fn find_attachments(&mut self, factor: Nth) {
        self.scratch.factors.extend(factor.get());
        while let Some(factor) = self.scratch.factors.pop() {
            let item = self.item(factor);
            if item.state == State::ATTACHMENT {
                let key = AttachmentKey::of(self.machine, item.signature);
                self.scratch.attachments.push(((key.register, key.dependent), factor));
            } else {
                self.scratch
                    .factors
                    .extend(self.source.derivation(factor).tails.into_iter().filter_map(Nth::get));
            }
        }
    }

    /// Dependents of one governor with equal signatures have the same rules to choose from, so
    /// pairing them off in order is as good as any other way.
    fn assign_attachments(&mut self) {
        for (index, child) in self.scratch.children.iter().enumerate() {
            for role in self.roles(child.role) {
                if let Role::Depends(governor) = role {
                    self.scratch
                        .dependents
                        .push(((governor, self.item(child.nth).signature), index));
                }
            }
        }
        let TreeBuilder { attachments, dependents, children, .. } = &mut *self.scratch;
        attachments.sort_by_key(|(key, _)| *key);
        dependents.sort_by_key(|(key, _)| *key);
        for ((_, attachment), (_, index)) in attachments.drain(..).zip(dependents.drain(..)) {
            children[index].attachment = attachment;
        }
    }

    fn close(&mut self, id: usize) {
        let (after, words) = (self.tree.nodes.len() as u32, self.tree.leaves.len() as u32);
        let first_word = Some(self.tree.nodes[id].span.start).filter(|&word| word < words);
        let start =
            first_word.map(|word| self.tree.nodes[self.tree.leaves[word as usize]].bytes.start);
        let node = &mut self.tree.nodes[id];
        (node.after, node.span.end, node.bytes) =
            (after, words, start.unwrap_or(self.offset)..self.offset);

        let (mut marked, mut binder) = (None, None);
        self.scratch.governors.clear();
        for child in self.tree.node(id).children() {
            let head_word = child.data().head_word;
            if self.tree.node(id).is_dependent() {
                marked = Some(head_word);
            }
            for role in self.roles(self.scratch.built[child.id()].role) {
                match role {
                    Role::Marked => marked = marked.or(Some(head_word)),
                    Role::BindsHead => binder = binder.or(Some(head_word)),
                    Role::Governs(register) => self.scratch.governors.push((register, head_word)),
                    Role::Matches(pattern) => {
                        self.scratch.constraints.push(Instance::Match(pattern, child.id()))
                    }
                    Role::Equates(field, variable) => {
                        let atom = self.field(self.item(self.scratch.built[child.id()].nth), field);
                        self.scratch.constraints.extend(
                            (atom != NameId::NONE).then_some(Instance::Equate(variable, atom)),
                        );
                    }
                    Role::Depends(_) | Role::Concept(..) => {}
                }
            }
        }
        self.tree.nodes[id].head_word = marked.or(binder).unwrap_or(first_word);
        if self.tables.has_features() {
            let rule =
                self.tree.node(id).rule().and_then(|rule| self.tables.left_pattern(rule as u32));
            self.scratch.constraints.push(Instance::Build(rule, id));
        }
        if !self.scratch.governors.is_empty() {
            self.add_arcs(id);
        }
    }

    fn add_arcs(&mut self, id: usize) {
        let mut arcs = std::mem::take(&mut self.tree.arcs);
        for child in self.tree.node(id).children() {
            for role in self.roles(self.scratch.built[child.id()].role) {
                let Role::Depends(register) = role else { continue };
                let governor = self.scratch.governors.iter().find(|(other, _)| *other == register);
                if let (Some(dependent), Some(&(_, Some(governor)))) =
                    (child.data().head_word, governor)
                {
                    arcs.push(ArcData { dependent, governor, node: child.id() as u32 });
                }
            }
        }
        self.tree.arcs = arcs;
    }
}
