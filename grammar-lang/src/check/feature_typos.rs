//! Feature names and atoms that are probably typos.
//!
//! Left sides give names and right sides ask for them. A name is suspect if it stands on one side
//! only, and the other side has a name that is one slip away.

use std::collections::BTreeMap;

use dcfg_runtime::build::{SLASH_FEATURE, TYPE_FEATURE};
use rustc_hash::FxHashSet;

use super::suggest::{Speller, did_you_mean};
use crate::diagnostic::{Code, Problem};
use crate::program::Program;
use crate::syntax::ast::{Feature, Name, Span, Value, ValueKind};
use crate::syntax::print::quoted;

/// Names with fewer letters than this are close to each other by chance.
const SHORTEST: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Side {
    Given,
    Asked,
}

impl Side {
    fn other(self) -> Self {
        if self == Self::Given { Self::Asked } else { Self::Given }
    }
}

/// Where one name is written.
struct Usage {
    first: Span,
    places: usize,
    /// Indexed by [`Side`].
    sides: [bool; 2],
}

type Usages<'a> = BTreeMap<&'a str, Usage>;

#[derive(Default)]
struct Census<'a> {
    features: Usages<'a>,
    /// The atoms of each feature.
    atoms: BTreeMap<&'a str, Usages<'a>>,
    /// A variable can carry an atom from one feature to another.
    atoms_anywhere: FxHashSet<(&'a str, Side)>,
    /// Alternatives share a left side and uses share a template, but each is written once.
    places: FxHashSet<Span>,
    /// Lists of features. Two names in one list are meant to differ.
    lists: Vec<&'a [Feature]>,
}

pub(super) fn check(program: &Program, problems: &mut Vec<Problem>) {
    let mut census = Census::default();
    census.add(&program.start_features, Side::Asked);
    for rule in &program.rules {
        census.add(&rule.left.features, Side::Given);
        rule.right.each_category(&mut |item| census.add(&item.features, Side::Asked));
    }
    for suspect in suspects(&census.features) {
        let is_short = [suspect.name, suspect.meant].iter().all(|n| n.chars().count() < SHORTEST);
        if !is_short && !census.are_neighbours(suspect.name, suspect.meant) {
            problems.push(suspect.problem("feature"));
        }
    }
    for suspect in census.atoms.values().flat_map(suspects) {
        // A lexicon has many values that no rule names, such as `pass` beside `past`.
        let is_plausible = suspect.side == Side::Given && replaces_a_letter(&suspect);
        if !is_plausible && !census.atoms_anywhere.contains(&(suspect.name, suspect.side.other())) {
            problems.push(suspect.problem("value"));
        }
    }
}

impl<'a> Census<'a> {
    fn add(&mut self, features: &'a [Feature], side: Side) {
        if features.len() > 1 {
            self.lists.push(features);
        }
        for feature in features {
            let Feature::Pair(name, value) = feature else { continue };
            if name.value != TYPE_FEATURE && name.value != SLASH_FEATURE {
                record(&mut self.features, name, side, self.places.insert(name.span));
            }
            self.add_value(&name.value, value, side);
        }
    }

    /// Recursion is bounded by the limit on nesting.
    fn add_value(&mut self, feature: &'a str, value: &'a Value, side: Side) {
        match &value.value {
            ValueKind::Atoms(atoms) if feature != TYPE_FEATURE => {
                for atom in atoms {
                    self.atoms_anywhere.insert((&atom.value, side));
                    let is_new = self.places.insert(atom.span);
                    record(self.atoms.entry(feature).or_default(), atom, side, is_new);
                }
            }
            ValueKind::Structure(features) => self.add(features, side),
            ValueKind::Variable(_, Some(inner)) => self.add_value(feature, inner, side),
            ValueKind::Both(a, b) => [a, b].iter().for_each(|v| self.add_value(feature, v, side)),
            _ => {}
        }
    }

    fn are_neighbours(&self, a: &str, b: &str) -> bool {
        let has =
            |list: &[Feature], name| list.iter().filter_map(Feature::pair).any(|p| p.0 == name);
        self.lists.iter().any(|list| has(list, a) && has(list, b))
    }
}

fn record<'a>(usages: &mut Usages<'a>, name: &'a Name, side: Side, is_new_place: bool) {
    let usage = usages.entry(&name.value).or_insert(Usage {
        first: name.span,
        places: 0,
        sides: [false; 2],
    });
    usage.places += usize::from(is_new_place);
    usage.sides[side as usize] = true;
}

struct Suspect<'a> {
    name: &'a str,
    span: Span,
    side: Side,
    meant: &'a str,
}

impl Suspect<'_> {
    fn problem(&self, what: &str) -> Problem {
        let message = format!("the {what} {} is probably a typo", quoted(self.name));
        let label = match self.side {
            Side::Given => "no right side asks for it",
            Side::Asked => "no left side gives it",
        };
        Problem::new(Code::FeatureTypo, self.span, message)
            .label(label)
            .help(did_you_mean(self.meant))
    }
}

fn suspects<'a>(usages: &Usages<'a>) -> Vec<Suspect<'a>> {
    let mut suspects = Vec::new();
    for side in [Side::Given, Side::Asked] {
        let (others, lonely): (Vec<_>, Vec<_>) =
            usages.iter().partition(|(_, usage)| usage.sides[side.other() as usize]);
        let mut speller = Speller::new(others.into_iter().map(|(name, _)| *name));
        for (&name, usage) in lonely {
            let Some(meant) = speller.closest(name) else { continue };
            // The rarer spelling takes the blame, and in a tie the one that is asked for.
            let is_rarer = usage.places < usages[meant].places + usize::from(side == Side::Asked);
            if is_rarer && is_slip(name, meant) {
                suspects.push(Suspect { name, span: usage.first, side, meant });
            }
        }
    }
    suspects
}

/// Short names, and numbered ones such as `ARG1` and `ARG2`, are close by design. Of a compound
/// such as `np_pp`, only the part that differs counts.
fn is_slip(a: &str, b: &str) -> bool {
    let is_parallel = a.split('_').count() == b.split('_').count();
    let mut parts = a.split('_').zip(b.split('_')).filter(|(a, b)| is_parallel && a != b);
    let (a, b) = parts.next().filter(|_| parts.next().is_none()).unwrap_or((a, b));
    let letters = |name: &str| name.replace(char::is_numeric, "");
    let (a_letters, b_letters) = (letters(a), letters(b));
    let length = a_letters.chars().count().max(b_letters.chars().count());
    a_letters != b_letters
        && (length >= 2 && a.eq_ignore_ascii_case(b)
            || length >= SHORTEST && strsim::osa_distance(a, b) == 1)
}

fn replaces_a_letter(Suspect { name, meant, .. }: &Suspect) -> bool {
    strsim::hamming(name, meant).is_ok_and(|distance| distance == 1)
        && !name.eq_ignore_ascii_case(meant)
}
