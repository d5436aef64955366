//! Seeded random terms, held to a naive reducer over de Bruijn indices.

use dcfg_runtime::{Term, TermKind};

use super::{parse, term};

pub(super) struct Random(pub u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }

    /// Expands `#` by one of `forms`, or at the bottom one of `leaves`, and `%` by a variable.
    /// A `$` is a long number that is the same throughout one use of a form.
    pub fn text(&mut self, forms: &[&str], leaves: &[&str], depth: usize) -> String {
        let choices = if depth == 0 || self.below(8) == 0 { leaves } else { forms };
        let form = choices[self.below(choices.len())];
        let number = 100_000_000 + self.below(900_000_000);
        let expand = |c| match c {
            '$' => number.to_string(),
            '#' => self.text(forms, leaves, depth - 1),
            '%' => ["x", "y", "z1", "P", "F1", "e"][self.below(6)].to_owned(),
            _ => c.to_string(),
        };
        form.chars().map(expand).collect()
    }
}

pub(super) const LAMBDA_FORMS: &[&str] =
    &[r"(\%.(#))(#)", r"(\% %.(#))(#,#)", r"\%.(#)", "P(#)", "all %.(#)", "((#) & (#))", "-(#)"];

#[derive(Debug, Clone, PartialEq)]
enum Naive {
    Index(usize),
    Binder(String, Box<Naive>),
    Node(String, Vec<Naive>),
}

impl Naive {
    fn of(term: &Term, bound: &[&str]) -> Naive {
        let node = |label: &str, parts: &[&Term]| {
            Naive::Node(label.into(), parts.iter().map(|part| Naive::of(part, bound)).collect())
        };
        match term.kind() {
            TermKind::Name(name) => {
                bound.iter().position(|b| *b == name).map_or(node(name, &[]), Naive::Index)
            }
            TermKind::Binder(binder, name, body) => {
                let body = Naive::of(body, &[&[name], bound].concat());
                Naive::Binder(format!("{binder:?}"), body.into())
            }
            TermKind::Application(function, argument) => node("apply", &[function, argument]),
            TermKind::Connective(_, left, right) => node("&", &[left, right]),
            TermKind::Negation(body) => node("-", &[body]),
            other => panic!("{other:?} is not generated"),
        }
    }

    fn map(&self, depth: usize, change: &dyn Fn(usize, usize) -> Naive) -> Naive {
        match self {
            Naive::Index(index) => change(*index, depth),
            Naive::Binder(b, body) => Naive::Binder(b.clone(), body.map(depth + 1, change).into()),
            Naive::Node(label, parts) => {
                Naive::Node(label.clone(), parts.iter().map(|p| p.map(depth, change)).collect())
            }
        }
    }

    /// Contracts the leftmost outermost redex.
    fn step(&mut self) -> bool {
        match self {
            Naive::Index(_) => false,
            Naive::Binder(_, body) => body.step(),
            Naive::Node(label, parts) => match &parts[..] {
                [Naive::Binder(binder, body), value] if label == "apply" && binder == "Lambda" => {
                    *self = body.map(0, &|index, depth| {
                        let lift = |i, inner| Naive::Index(if i < inner { i } else { i + depth });
                        let other = Naive::Index(index - usize::from(index > depth));
                        if index == depth { value.map(0, &lift) } else { other }
                    });
                    true
                }
                _ => parts.iter_mut().any(Naive::step),
            },
        }
    }
}

#[test]
fn reduction_agrees_with_a_naive_reducer() {
    let mut random = Random(1);
    let mut compared = 0;
    for _ in 0..2_000 {
        let original = term(&random.text(LAMBDA_FORMS, &["%", "%", "see(%,%)"], 4));
        let Ok(reduced) = original.instantiate(&[], 100) else { continue };
        let mut naive = Naive::of(&original, &[]);
        assert_eq!(Naive::of(&original.canonical(), &[]), naive, "{original:?}");
        assert!((0..=100).any(|_| !naive.step()), "{original:?}");
        assert_eq!(Naive::of(&reduced, &[]), naive, "{original:?}");
        compared += 1;
    }
    assert!(compared > 1_900);
}

#[test]
fn alpha_equivalence_is_equality_of_indices() {
    let mut random = Random(2);
    let forms = [r"\%.(#)", "all %.(#)", "(#)(#)"];
    let terms: Vec<_> = (0..150).map(|_| term(&random.text(&forms, &["%"], 2))).collect();
    for (a, b) in terms.iter().flat_map(|a| terms.iter().map(move |b| (a, b))) {
        assert_eq!(a.is_alpha_equivalent(b), Naive::of(a, &[]) == Naive::of(b, &[]), "{a} {b}");
    }
}

#[test]
fn source_and_bytes_read_back() {
    let more = ["(#)(#)", "(#) = (#)", "(#) + (#)", "(#) <-> (#)", "([%,%],[#,#])", "(#):(#)"];
    let forms = [LAMBDA_FORMS, &more].concat();
    let leaves = ["%", "?a", "`all`", r"`a\u{3e}\`-`", "``", "DRS", "`?b`", "`app`(?a,?c)", "猫"];
    let mut random = Random(3);
    for _ in 0..2_000 {
        let (original, holes) = parse(&random.text(&forms, &leaves, 3)).unwrap();
        let names: Vec<_> = holes.into_iter().map(|(name, _)| name).collect();
        let source = original.display_with(&names);
        assert_eq!(term(&source), original);
        assert!(!source.replace("->", "").contains('>'), "{source}");
        let mut bytes = original.encode();
        assert_eq!(Term::decode(&bytes), Some(original));
        let at = random.below(bytes.len());
        bytes[at] = random.below(20) as u8;
        assert!(Term::decode(&bytes).is_none_or(|damaged| damaged.encode() == bytes));
    }
}
