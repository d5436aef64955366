//! Checks that every index in untrusted tables is in range, so that the chart need not.

use super::*;

/// No rule has this many variables; the bound keeps a damaged file from claiming memory.
const MAX_REGISTERS: u32 = 1 << 20;

impl Tables<'_> {
    pub(crate) fn validate(&self) -> Result<(), LoadError> {
        type Check = fn(&Tables<'_>) -> bool;
        let checks: [(&str, Check); 11] = [
            ("rows", |tables| tables.rows_are_well_formed()),
            ("sizes", |tables| tables.sizes_agree()),
            ("categories", |tables| tables.categories_are_valid()),
            ("rules", |tables| tables.steps_are_valid()),
            ("guards", |tables| tables.actions_are_valid()),
            ("look-ahead tables", |tables| tables.lookahead_is_valid()),
            ("terminals", |tables| tables.terminals_are_valid()),
            ("names", |tables| tables.names_are_valid()),
            ("features", |tables| tables.features_are_valid()),
            ("preferences", |tables| tables.preferences_are_valid()),
            ("trees", |tables| tables.trees_are_valid()),
        ];
        match checks.iter().find(|(_, check)| !check(self)) {
            Some((what, _)) => Err(LoadError::inconsistent(what)),
            None => Ok(()),
        }
    }

    fn sizes_agree(&self) -> bool {
        let all = |size: usize, sizes: &[usize]| sizes.iter().all(|&other| other == size);
        let by_state = [self.category_branches, self.terminal_branches, self.nullable_branches];
        all(self.states.len(), &by_state.map(|table| table.len()))
            && self.predecessors.len() == self.states.len()
            && all(
                self.categories.len(),
                &[
                    self.category_starts.len(),
                    self.category_parents.len(),
                    self.category_sources.len(),
                ],
            )
            && all(self.spellings.len(), &[self.terminal_starts.len(), self.classes.len()])
            && self.class_parents.len() == self.class_sources.len()
            && self.regexes.len() == self.regex_rows.len()
            && self.parents.len() == self.names.len()
            && (1..=self.states.len()).contains(&self.categories.len())
            && (Register::FIRST_FREE.0 + 1..MAX_REGISTERS).contains(&self.meta.register_count)
    }

    fn is_state(&self, state: State) -> bool {
        state.index() < self.states.len()
    }

    fn is_terminal(&self, terminal: Terminal) -> bool {
        terminal.index() < self.spellings.len()
    }

    fn is_name(&self, name: NameId) -> bool {
        name.index() < self.names.len()
    }

    fn categories_are_valid(&self) -> bool {
        let is_labelled = |category: &Category| {
            category.kind() == CategoryKind::Hidden || (category.label as usize) < self.labels.len()
        };
        self.categories.iter().all(is_labelled)
            && self.categories[State::EMPTY.index()].kind() == CategoryKind::Hidden
            && self.label(self.meta.start).is_some()
            && self.states.iter().all(|state| self.is_category(state.owner))
    }

    fn steps_are_valid(&self) -> bool {
        let is_step = |step: StepId| step.index() < self.steps.len();
        let is_move = |step, target| is_step(step) && self.is_state(target);
        let is_start =
            |start: &Start| is_move(start.step, start.target) && self.is_category(start.owner);
        let over_category =
            |b: &Branch| is_move(b.step, b.target) && self.is_category(b.symbol.category());
        let over_terminal = |b: &Branch| {
            is_move(b.step, b.target) && b.symbol.terminal().is_some_and(|t| self.is_terminal(t))
        };
        let is_sound = |step: &Step| {
            self.is_state(step.target)
                && step.action.index() < self.actions.len()
                && step.role.index() < self.roles.len()
        };
        self.steps.iter().all(is_sound)
            && self.category_starts.values.iter().chain(self.terminal_starts.values).all(is_start)
            && self.category_branches.values.iter().all(over_category)
            && self.nullable_branches.values.iter().all(over_category)
            && self.terminal_branches.values.iter().all(over_terminal)
            && self.dependencies.iter().all(|key| is_step(key.step))
    }

    fn actions_are_valid(&self) -> bool {
        let register = |register: Register| register.0 < self.meta.register_count;
        let operand = |operand: Operand| match operand.register() {
            Some(read) => register(read),
            None => self.is_name(operand.name()),
        };
        let is_pattern = |pattern: Number| (pattern.0 as usize) < self.feature_graphs.len();
        let is_role = |role| match role {
            Role::Matches(pattern) => is_pattern(pattern),
            Role::Concept(_, name) => self.is_name(name),
            _ => true,
        };
        let is_valid = |op| match op {
            Op::MatchExact(_, name) | Op::MatchConcept(_, name) => self.is_name(name),
            Op::Has(name) | Op::Send(name) => self.is_name(name),
            Op::Bind(_, r)
            | Op::Load(_, r)
            | Op::Govern(_, r)
            | Op::Keep(_, r)
            | Op::Latch(_, r) => register(r),
            Op::Default(r, value) => register(r) && operand(value),
            Op::Clear(r) | Op::Merge(r) | Op::Depend(r) | Op::Settled(r) => register(r),
            Op::Attach(governor, pending) => register(governor) && register(pending),
            Op::Equal(a, b) | Op::Yield(a, b) | Op::Anchor(a, b) => operand(a) && operand(b),
            Op::Is(a, concept) => operand(a) && self.is_name(concept),
            Op::Unify(pattern) | Op::Build(pattern) => is_pattern(pattern),
            Op::Read(_, r) => register(r),
            Op::Equate(..) => true,
            Op::Argument(a) => operand(a),
            Op::InSet(set) => (set.0 as usize) < self.sets.len(),
            Op::Call(predicate) => (predicate.0 as usize) < self.externs.len(),
            Op::True | Op::Not | Op::And | Op::Or | Op::Require | Op::YieldDependent(_) => true,
        };
        let attaches = |key: &DependencyKey| {
            let action = self.actions.row(self.step(key.step).action.index());
            action.iter().any(|op| matches!(Op::unpack(op), Some(Op::Attach(..))))
        };
        self.actions.values.iter().all(|op| Op::unpack(op).is_some_and(is_valid))
            && self.roles.values.iter().all(|role| Role::unpack(role).is_some_and(is_role))
            && !self.dependencies.iter().any(attaches)
    }

    fn lookahead_is_valid(&self) -> bool {
        let parents = [self.class_parents, self.category_parents];
        let states = [self.class_sources, self.category_sources, self.predecessors];
        self.classes.iter().all(|&class| (class as usize) < self.class_parents.len())
            && parents.iter().flat_map(|table| table.values).all(|&state| self.is_category(state))
            && states.iter().flat_map(|table| table.values).all(|&state| self.is_state(state))
    }

    fn terminals_are_valid(&self) -> bool {
        let is_automaton = |(index, regex): (usize, &Regex)| {
            let (rows, stride) = (self.regex_rows.row(index), regex.stride as usize);
            let is_row = |&offset: &u32| {
                offset as usize + stride <= rows.len() && offset % regex.stride == 0
            };
            regex.byte_classes.iter().all(|&class| usize::from(class) + 1 < stride)
                && is_row(&regex.start)
                && rows.chunks_exact(stride).all(|row| row[..stride - 1].iter().all(is_row))
                && self.is_terminal(regex.terminal)
        };
        let is_test = |test: &AttributeTest| {
            (test.field as usize) < self.attributes.len() && (test.set as usize) < self.sets.len()
        };
        let is_key = |key: &PatternKey| {
            (key.pattern as usize) < self.patterns.len() && self.is_terminal(key.terminal)
        };
        fst::raw::Fst::new(self.lexicon).is_ok_and(|lexicon| lexicon.verify().is_ok())
            && self.regexes.iter().enumerate().all(is_automaton)
            && self.patterns.values.iter().all(is_test)
            && self.pattern_keys.iter().all(is_key)
    }

    fn preferences_are_valid(&self) -> bool {
        let (nodes, sides) = (self.side_fields.len(), self.partners.len());
        let leads_within = |buckets: &[Bucket], rows: usize| {
            (buckets.is_empty() || buckets.len().is_power_of_two())
                && buckets.iter().filter_map(Bucket::value).all(|value| (value as usize) < rows)
        };
        let is_side = |side: &u32| (*side as usize) < sides;
        let is_line = |line: &PreferenceLine| (line.context as usize) < self.contexts.len();
        let is_relation = |r: &Relation| {
            r.kind != Relation::BETWEEN || (r.arguments[2] as usize) < self.patterns.len()
        };
        nodes >= 2
            && self.side_ends.len() == nodes
            && [self.side_tests.len(), self.side_spellings.len()] == [sides; 2]
            && self.contexts.len() == self.context_spellings.len()
            && leads_within(self.side_edges, nodes)
            && self.partners.values.len() == self.preferences.len()
            && self.partners.values.iter().all(is_side)
            && (0..sides).all(|side| self.partners.row(side).is_sorted_by(|a, b| a < b))
            && self.side_ends.values.iter().all(is_side)
            && self.side_tests.values.iter().all(|test| (test.set as usize) < self.sets.len())
            && self.preferences.values.iter().all(is_line)
            && self.contexts.values.iter().all(is_relation)
    }

    fn names_are_valid(&self) -> bool {
        let parents = self.parents.values.iter().map(|link| &link.parent);
        let mut names = self.attributes.iter().chain(self.externs.values).chain(parents);
        fst::raw::Fst::new(self.name_index).is_ok_and(|index| index.verify().is_ok())
            && names.all(|&name| self.is_name(name))
            && (0..self.externs.len()).all(|predicate| !self.externs.row(predicate).is_empty())
    }
}
