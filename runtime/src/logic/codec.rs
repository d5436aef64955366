//! Terms as bytes: each node follows its parts, as a tag and any little-endian numbers.

use super::{Binder, Connective, MAX_SIZE, Operator, Term};

const NAME: u8 = 0;
const HOLE: u8 = 1;
const DRS: u8 = 2;
const FIRST_PLAIN: u8 = 3;
/// The operators that a tag alone describes, in the order of their tags.
const PLAIN: [Operator; 13] = [
    Operator::Apply,
    Operator::Bind(Binder::Lambda),
    Operator::Bind(Binder::Exists),
    Operator::Bind(Binder::All),
    Operator::Bind(Binder::Iota),
    Operator::Connect(Connective::And),
    Operator::Connect(Connective::Or),
    Operator::Connect(Connective::Implies),
    Operator::Connect(Connective::Iff),
    Operator::Not,
    Operator::Equal,
    Operator::Concatenate,
    Operator::Label,
];

impl Operator {
    pub(super) fn tag(&self) -> u8 {
        match self {
            Operator::Name(_) => NAME,
            Operator::Hole(_) => HOLE,
            Operator::Drs(_) => DRS,
            Operator::Apply => FIRST_PLAIN,
            Operator::Bind(binder) => FIRST_PLAIN + 1 + *binder as u8,
            Operator::Connect(connective) => FIRST_PLAIN + 5 + *connective as u8,
            Operator::Not => FIRST_PLAIN + 9,
            Operator::Equal => FIRST_PLAIN + 10,
            Operator::Concatenate => FIRST_PLAIN + 11,
            Operator::Label => FIRST_PLAIN + 12,
        }
    }
}

#[doc(hidden)]
impl Term {
    pub fn encode(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.write_bytes(&mut bytes);
        bytes
    }

    /// `None` unless `bytes` is exactly one encoded term.
    pub fn decode(mut bytes: &[u8]) -> Option<Term> {
        let mut stack = Vec::new();
        for _ in 0..MAX_SIZE {
            let term = read_node(&mut bytes, &mut stack)?;
            if bytes.is_empty() {
                return stack.is_empty().then_some(term);
            }
            stack.push(term);
        }
        None
    }

    fn write_bytes(&self, bytes: &mut Vec<u8>) {
        for part in self.parts() {
            part.write_bytes(bytes);
        }
        bytes.push(self.operator().tag());
        match self.operator() {
            Operator::Name(text) => {
                bytes.extend((text.len() as u32).to_le_bytes());
                bytes.extend(text.as_bytes());
            }
            Operator::Hole(number) => bytes.extend(number.to_le_bytes()),
            Operator::Drs(referents) => {
                bytes.extend((*referents as u32).to_le_bytes());
                bytes.extend((self.parts().len() as u32).to_le_bytes());
            }
            _ => {}
        }
    }
}

fn read_node(bytes: &mut &[u8], stack: &mut Vec<Term>) -> Option<Term> {
    let operator = match *bytes.split_off_first()? {
        NAME => {
            let length = read_number(bytes)? as usize;
            return Some(Term::name(str::from_utf8(bytes.split_off(..length)?).ok()?));
        }
        HOLE => return Some(Term::hole(read_number(bytes)?)),
        DRS => Operator::Drs(read_number(bytes)? as usize),
        tag => PLAIN.get(usize::from(tag - FIRST_PLAIN))?.clone(),
    };
    let (variables, count) = match operator {
        Operator::Drs(referents) => (referents, read_number(bytes)? as usize),
        Operator::Bind(_) => (1, 2),
        Operator::Not => (0, 1),
        _ => (0, 2),
    };
    let parts = stack.split_off(stack.len().checked_sub(count)?);
    if !parts.get(..variables)?.iter().all(Term::is_variable) {
        return None;
    }
    Term::build(operator, parts).ok()
}

fn read_number(bytes: &mut &[u8]) -> Option<u32> {
    Some(u32::from_le_bytes(bytes.split_off(..4)?.try_into().ok()?))
}
