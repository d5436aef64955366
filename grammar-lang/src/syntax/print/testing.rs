//! Prints `test` and `allow`.

use super::{Printer, word};
use crate::syntax::ast::{Allow, Expectation, Scope, Test};

impl<'a> Printer<'a> {
    pub(super) fn test(&mut self, test: &'a Test) {
        self.put(&format!("test {}", word(&test.sentence.value)));
        for expectation in &test.expectations {
            match &expectation.value {
                Expectation::Accepted => self.put(" accepted"),
                Expectation::Rejected => self.put(" rejected"),
                Expectation::Count(count) => self.put(&format!(" count {count}")),
                Expectation::Cost(cost) => self.put(&format!(" cost {cost}")),
                Expectation::Tree(tree) => self.put(&format!(" tree {}", word(tree))),
                Expectation::Feature(path, value) => {
                    self.put(" feature ");
                    self.list(path, ".", Self::name);
                    self.put(" = ");
                    self.value(value);
                }
            }
        }
    }

    pub(super) fn allow(&mut self, allow: &'a Allow) {
        self.put(if matches!(allow.scope, Scope::File) { "allow " } else { "allow next " });
        self.list(&allow.codes, ", ", Self::name);
    }
}
