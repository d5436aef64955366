//! Prints `prefer` lines.

use super::Printer;
use crate::syntax::ast::{Bounds, Preference, Relation, Side, Slot};

pub(crate) fn side(side: &Side) -> String {
    let mut printer = Printer::default();
    printer.side(side);
    printer.text
}

pub(crate) fn relations(relations: &[Relation]) -> String {
    let mut printer = Printer::default();
    printer.list(relations, " and ", Printer::relation);
    printer.text
}

impl<'a> Printer<'a> {
    pub(super) fn preference(&mut self, line: &'a Preference) {
        self.put("prefer ");
        self.side(&line.dependent);
        self.put(" on ");
        self.side(&line.governor);
        self.put(if line.relations.is_empty() { "" } else { " if " });
        self.list(&line.relations, " and ", Self::relation);
        self.price(&line.price);
    }

    fn side(&mut self, side: &'a Side) {
        let has_slots = !matches!((&side.head, &side.function), (Slot::Blank, Slot::Blank));
        match &side.category {
            Some(category) => self.name(category),
            None if has_slots || side.pattern.is_empty() => self.put("_"),
            None => {}
        }
        self.slots(false, &side.head, &side.function);
        if !side.pattern.is_empty() {
            self.put(if has_slots || side.category.is_some() { " " } else { "" });
            self.pattern(&side.pattern);
        }
    }

    fn relation(&mut self, relation: &'a Relation) {
        match relation {
            Relation::Before => self.put("before"),
            Relation::After => self.put("after"),
            Relation::Distance(bounds) => self.put(&format!("distance {}", range(*bounds))),
            Relation::Between(bounds, pattern) => {
                self.put("between ");
                if *bounds != Bounds::SOME {
                    self.put(&format!("{} ", range(*bounds)));
                }
                self.pattern(pattern);
            }
        }
    }
}

fn range(Bounds { least, most }: Bounds) -> String {
    match most {
        Some(most) if most == least => least.to_string(),
        Some(most) => format!("{least}..{most}"),
        None => format!("{least}.."),
    }
}
