//! Constructors and walks for the syntax tree. Recursion is bounded by the limit on nesting.

use std::ops::Range;

use super::ast::*;

impl Span {
    pub fn new(file: u32, range: Range<usize>) -> Self {
        Self { file, start: range.start as u32, end: range.end as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl Category {
    /// A category without slots.
    pub fn plain(name: Name) -> Self {
        Self {
            span: name.span,
            name,
            dependent: false,
            head: Slot::Blank,
            function: Slot::Blank,
            features: Vec::new(),
        }
    }
}

impl Price {
    pub fn weight_or_one(&self) -> f64 {
        self.weight.as_ref().map_or(1.0, |weight| weight.value)
    }

    pub fn cost_or(&self, default: u32) -> u32 {
        self.cost.as_ref().map_or(default, |cost| cost.value)
    }
}

impl Alternative {
    /// Visits every element at any depth, in written order.
    pub fn each_element<'a>(&'a self, visit: &mut impl FnMut(&'a Element)) {
        self.elements.iter().for_each(|element| element.each_element(visit));
    }

    pub fn each_category<'a>(&'a self, visit: &mut impl FnMut(&'a Category)) {
        self.elements.iter().for_each(|element| element.each_category(visit));
    }

    pub fn each_category_mut(&mut self, visit: &mut impl FnMut(&mut Category)) {
        self.elements.iter_mut().for_each(|element| element.each_category_mut(visit));
    }

    pub fn each_guard<'a>(&'a self, visit: &mut impl FnMut(&'a Guard)) {
        self.each_element(&mut |element| {
            if let ElementKind::Guard(guard) = &element.kind {
                visit(guard);
            }
        });
    }

    /// Visits the tests of every guard.
    pub fn each_test<'a>(&'a self, visit: &mut impl FnMut(&'a Condition)) {
        self.each_guard(&mut |guard| guard.condition.iter().for_each(|c| c.each_test(visit)));
    }
}

impl Slot {
    pub fn variable(&self) -> Option<&Name> {
        if let Self::Variable { name, .. } = self { Some(name) } else { None }
    }
}

impl Item {
    /// The variables that its slots or attributes bind, each with whether it is bound as a head.
    pub fn bindings(&self) -> Vec<(&Name, bool)> {
        match self {
            Self::Category(category) if !category.dependent => {
                let slots = [(&category.head, true), (&category.function, false)].into_iter();
                slots.filter_map(|(slot, is_head)| Some((slot.variable()?, is_head))).collect()
            }
            Self::Pattern(tests) => (tests.iter())
                .filter_map(|test| match &test.value {
                    AttributeValue::Variable { name, .. } => Some((name, true)),
                    AttributeValue::OneOf { .. } => None,
                })
                .collect(),
            _ => Vec::new(),
        }
    }
}

impl Element {
    pub fn each_category<'a>(&'a self, visit: &mut impl FnMut(&'a Category)) {
        self.each_element(&mut |element| {
            if let ElementKind::Item { item: Item::Category(category), .. } = &element.kind {
                visit(category);
            }
        });
    }

    fn each_category_mut(&mut self, visit: &mut impl FnMut(&mut Category)) {
        match &mut self.kind {
            ElementKind::Item { item: Item::Category(category), .. } => visit(category),
            ElementKind::Group(branches) => {
                branches.iter_mut().for_each(|branch| branch.each_category_mut(visit))
            }
            ElementKind::Repeat(body, _) => body.each_category_mut(visit),
            ElementKind::Item { .. } | ElementKind::Guard(_) => {}
        }
    }

    pub fn each_element<'a>(&'a self, visit: &mut impl FnMut(&'a Element)) {
        visit(self);
        match &self.kind {
            ElementKind::Group(alternatives) => {
                alternatives.iter().for_each(|a| a.each_element(visit))
            }
            ElementKind::Repeat(body, _) => body.each_element(visit),
            ElementKind::Item { .. } | ElementKind::Guard(_) => {}
        }
    }
}

impl Condition {
    /// Visits the tests: the conditions that are not `not`, `and` or `or`.
    pub fn each_test<'a>(&'a self, visit: &mut impl FnMut(&'a Condition)) {
        match &self.value {
            ConditionKind::Not(inner) => inner.each_test(visit),
            ConditionKind::And(terms) | ConditionKind::Or(terms) => {
                terms.iter().for_each(|term| term.each_test(visit));
            }
            _ => visit(self),
        }
    }

    /// The truth of the condition, as far as `test` knows that of its tests.
    pub fn truth(&self, test: &impl Fn(&Condition) -> Option<bool>) -> Option<bool> {
        let (terms, decisive) = match &self.value {
            ConditionKind::Not(inner) => return inner.truth(test).map(|truth| !truth),
            ConditionKind::And(terms) => (terms, false),
            ConditionKind::Or(terms) => (terms, true),
            _ => return test(self),
        };
        let mut result = Some(!decisive);
        for term in terms {
            match term.truth(test) {
                Some(truth) if truth == decisive => return Some(decisive),
                Some(_) => {}
                None => result = None,
            }
        }
        result
    }

    /// The operands of a test.
    pub fn test_operands(&self) -> Vec<&Operand> {
        match &self.value {
            ConditionKind::Equal(a, b) => vec![a, b],
            ConditionKind::Is(operand, _) => vec![operand],
            ConditionKind::In(operands, _) | ConditionKind::Call(_, operands) => {
                operands.iter().collect()
            }
            _ => Vec::new(),
        }
    }
}
