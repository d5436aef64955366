//! Lambda terms over first-order logic and discourse representation structures (DRSs).

mod canonical;
mod codec;
mod kind;
mod print;
mod reduce;
mod scope;
mod substitute;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

pub use kind::{Binder, Connective, TermKind};

/// Walks over a term recurse, so this is what bounds their use of the stack.
const MAX_DEPTH: usize = 1_000;
/// A shared subterm counts once for each use, so this bounds the time of a walk.
const MAX_SIZE: usize = 100_000;
/// The bit of [`Node::mentions`] that stands for every hole.
const HOLES: u64 = 1 << 63;

/// A formula or lambda term: the meaning of a phrase.
///
/// It prints in NLTK's notation, and [`kind`](Self::kind) takes it apart. Cloning is cheap.
/// `==` also compares the names of bound variables, which
/// [`is_alpha_equivalent`](Self::is_alpha_equivalent) does not.
#[derive(Clone)]
pub struct Term(Arc<Node>);

struct Node {
    operator: Operator,
    parts: Box<[Term]>,
    hash: u64,
    /// A Bloom filter of the variables and holes within, free or bound.
    mentions: u64,
    size: u32,
    depth: u16,
    /// Nothing within can be reduced or merged.
    normal: bool,
}

#[derive(PartialEq, Eq, Clone)]
enum Operator {
    Name(Box<str>),
    Hole(u32),
    Apply,
    /// The parts are the variable and the body.
    Bind(Binder),
    Not,
    Connect(Connective),
    Equal,
    /// The parts are this many referents, and then the conditions.
    Drs(usize),
    Concatenate,
    Label,
}

/// The limit that stopped a term from being built or reduced.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum TermLimit {
    /// It needs more beta reductions than this.
    Steps(usize),
    /// It has too many parts.
    Size,
    /// It is nested too deeply.
    Depth,
}

impl fmt::Display for TermLimit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Steps(steps) => write!(f, "a term needs more than {steps} reduction steps"),
            Self::Size => write!(f, "a term's size exceeds {MAX_SIZE} parts"),
            Self::Depth => write!(f, "a term's depth exceeds {MAX_DEPTH} levels"),
        }
    }
}

impl std::error::Error for TermLimit {}

#[doc(hidden)]
impl Term {
    /// A variable if it is spelled as one, and otherwise a constant.
    pub fn name(text: &str) -> Term {
        let mut node = Node::new(Operator::Name(text.into()), Vec::new());
        node.hash = text.bytes().fold(node.hash, |hash, byte| mix(hash, byte.into()));
        node.mentions = match text.as_bytes() {
            [letter @ b'a'..=b'z'] => 1 << (letter - b'a'),
            [letter, digits @ ..]
                if letter.is_ascii_alphabetic() && digits.iter().all(u8::is_ascii_digit) =>
            {
                1 << (26 + node.hash % 37)
            }
            _ => 0,
        };
        Term(Arc::new(node))
    }

    /// The place of argument `number` of [`instantiate`](Self::instantiate).
    pub fn hole(number: u32) -> Term {
        let mut node = Node::new(Operator::Hole(number), Vec::new());
        node.hash = mix(node.hash, number.into());
        node.mentions = HOLES;
        Term(Arc::new(node))
    }

    pub fn application(function: Term, argument: Term) -> Result<Term, TermLimit> {
        Term::build(Operator::Apply, vec![function, argument])
    }

    /// `variable` must satisfy [`is_variable`](Self::is_variable).
    pub fn binder(binder: Binder, variable: Term, body: Term) -> Result<Term, TermLimit> {
        debug_assert!(variable.is_variable());
        Term::build(Operator::Bind(binder), vec![variable, body])
    }

    pub fn negation(term: Term) -> Result<Term, TermLimit> {
        Term::build(Operator::Not, vec![term])
    }

    pub fn connective(connective: Connective, left: Term, right: Term) -> Result<Term, TermLimit> {
        Term::build(Operator::Connect(connective), vec![left, right])
    }

    pub fn equality(left: Term, right: Term) -> Result<Term, TermLimit> {
        Term::build(Operator::Equal, vec![left, right])
    }

    /// Each referent must satisfy [`is_variable`](Self::is_variable).
    pub fn drs(referents: Vec<Term>, conditions: Vec<Term>) -> Result<Term, TermLimit> {
        debug_assert!(referents.iter().all(Term::is_variable));
        Term::build(Operator::Drs(referents.len()), [referents, conditions].concat())
    }

    pub fn concatenation(left: Term, right: Term) -> Result<Term, TermLimit> {
        Term::build(Operator::Concatenate, vec![left, right])
    }

    pub fn proposition(label: Term, body: Term) -> Result<Term, TermLimit> {
        Term::build(Operator::Label, vec![label, body])
    }

    /// The number of nodes, written out as a tree.
    pub fn size(&self) -> usize {
        self.0.size as usize
    }

    /// The number of nodes on the longest path down.
    pub fn depth(&self) -> usize {
        self.0.depth.into()
    }

    /// Whether this is a name of one ASCII letter and any number of digits.
    pub fn is_variable(&self) -> bool {
        matches!(self.operator(), Operator::Name(_)) && self.0.mentions != 0
    }
}

impl Term {
    fn build(operator: Operator, parts: Vec<Term>) -> Result<Term, TermLimit> {
        let mut node = Node::new(operator, parts);
        for Term(part) in &node.parts {
            node.hash = mix(node.hash, part.hash);
            node.mentions |= part.mentions;
            node.size = node.size.saturating_add(part.size);
            node.depth = node.depth.max(part.depth + 1);
            node.normal &= part.normal;
        }
        node.normal &= match node.operator {
            Operator::Apply => !node.parts[0].is_lambda(),
            Operator::Concatenate => !node.parts.iter().all(Term::is_drs),
            _ => true,
        };
        if usize::from(node.depth) > MAX_DEPTH {
            return Err(TermLimit::Depth);
        }
        if node.size as usize > MAX_SIZE {
            return Err(TermLimit::Size);
        }
        Ok(Term(Arc::new(node)))
    }

    /// The same operator over other parts. An unchanged term stays shared.
    fn with_parts(&self, parts: Vec<Term>) -> Result<Term, TermLimit> {
        if parts.iter().zip(self.parts()).all(|(new, old)| new.is(old)) {
            return Ok(self.clone());
        }
        Term::build(self.operator().clone(), parts)
    }

    fn operator(&self) -> &Operator {
        &self.0.operator
    }

    fn parts(&self) -> &[Term] {
        &self.0.parts
    }

    /// The text of a name; empty for any other term.
    fn text(&self) -> &str {
        if let Operator::Name(text) = self.operator() { text } else { "" }
    }

    fn is(&self, other: &Term) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    fn is_lambda(&self) -> bool {
        matches!(self.operator(), Operator::Bind(Binder::Lambda))
    }

    fn is_drs(&self) -> bool {
        matches!(self.operator(), Operator::Drs(_))
    }

    /// Every subterm, parents first and from the left.
    fn subterms(&self) -> impl Iterator<Item = &Term> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let term = pending.pop()?;
            pending.extend(term.parts().iter().rev());
            Some(term)
        })
    }
}

impl Node {
    fn new(operator: Operator, parts: Vec<Term>) -> Node {
        let hash = mix(1, operator.tag().into());
        Node { operator, parts: parts.into(), hash, mentions: 0, size: 1, depth: 1, normal: true }
    }
}

/// The same on every platform, because the Bloom filter has a say in what gets renamed.
fn mix(hash: u64, value: u64) -> u64 {
    (hash ^ value).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29)
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        self.is(other)
            || (self.0.hash == other.0.hash
                && self.operator() == other.operator()
                && self.parts() == other.parts())
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}
