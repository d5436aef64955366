//! The instructions of actions and the notes of roles, and their packed form.

use bytemuck::{Pod, Zeroable};

use super::NameId;

/// A place in the signature of a rule's prefix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Register(pub u32);

impl Register {
    /// The messages that the rule has sent so far.
    pub const SENT: Self = Self(0);
    /// The messages of the item last matched.
    pub const RECEIVED: Self = Self(1);
    /// The values of the variables in features.
    pub const BINDINGS: Self = Self(2);
    /// The first register free for variables. In a dependency rule it holds the governor.
    pub const FIRST_FREE: Self = Self(3);
}

/// A place in the signature of the consumed item, or an attribute of the consumed token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Field(pub u32);

impl Field {
    /// A node's head.
    pub const HEAD: Self = Self(0);
    /// A node's function.
    pub const FUNCTION: Self = Self(1);
    /// A node's messages.
    pub const MESSAGES: Self = Self(2);
    /// A node's head token, plus one. Only grammars with preferences keep it.
    pub const HEAD_TOKEN: Self = Self(3);
    /// A node's first token, plus one, where that may be the head token of a node above.
    pub const FIRST_TOKEN: Self = Self(4);
    /// A token's own number, plus one.
    pub const TOKEN: Self = Self(u32::MAX);
    /// A node's feature structure.
    pub(crate) const FEATURES: Self = Self(5);
    /// Of `X(-g)`: the messages of its child.
    pub const CHILD_MESSAGES: Self = Self(6);
    /// Of `X(-g)`: the group of dependency rules that may attach it.
    pub(crate) const GROUP: Self = Self(7);
}

/// A name, or the value in a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Operand(u32);

impl Operand {
    const REGISTER: u32 = 1 << 31;

    /// The register that the operand reads, if any.
    pub fn register(self) -> Option<Register> {
        self.0.checked_sub(Self::REGISTER).map(Register)
    }

    pub(crate) fn name(self) -> NameId {
        NameId(self.0)
    }
}

impl From<NameId> for Operand {
    fn from(name: NameId) -> Self {
        Self(name.0)
    }
}

impl From<Register> for Operand {
    fn from(register: Register) -> Self {
        Self(register.0 | Self::REGISTER)
    }
}

/// An [`Op`] or a [`Role`] as the tables hold it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Packed {
    code: u32,
    arguments: [u32; 2],
}

/// Declares an enum whose variants have up to two `u32` newtypes, and a stable code for each.
macro_rules! packable {
    ($(#[$doc:meta])* $name:ident {
        $($(#[$variant_doc:meta])* $code:literal $variant:ident $(($($at:tt $field:ident: $ty:ident),*))?,)*
    }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name {
            $($(#[$variant_doc])* $variant $(($($ty),*))?,)*
        }

        impl $name {
            pub(crate) fn pack(self) -> Packed {
                let mut arguments = [0; 2];
                let code = match self {
                    $(Self::$variant $(($($field),*))? => {
                        $($(arguments[$at] = $field.0;)*)?
                        $code
                    })*
                };
                Packed { code, arguments }
            }

            #[inline(always)]
            pub(crate) fn unpack(packed: &Packed) -> Option<Self> {
                match packed.code {
                    $($code => Some(Self::$variant $(($($ty(packed.arguments[$at])),*))?),)*
                    _ => None,
                }
            }
        }
    };
}

/// The number of a set, a predicate, a group of dependency rules, a pattern or a feature variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Number(pub u32);

packable! {
    /// One instruction of an action. Conditions are in postfix order, on a stack of truth values.
    Op {
        /// The field is this name exactly.
        0 MatchExact(0 field: Field, 1 name: NameId),
        /// The field is reached from this name through the thesaurus, whose score the step takes.
        1 MatchConcept(0 field: Field, 1 name: NameId),
        /// Binds a variable, or compares it if it is bound.
        2 Bind(0 field: Field, 1 register: Register),
        /// Copies a field.
        3 Load(0 field: Field, 1 register: Register),
        /// Forgets a value that is not needed later, so that items pack.
        4 Clear(0 register: Register),
        /// Takes over a register of a hidden category: a variable, the messages sent or the bindings.
        5 Merge(0 register: Register),
        /// Copies a field, unless the register has a value.
        6 Keep(0 field: Field, 1 register: Register),
        /// Adds the consumed item to the dependents that wait in this register.
        7 Depend(0 pending: Register),
        /// If there is a governor, attaches the waiting dependents to it.
        8 Attach(0 governor: Register, 1 pending: Register),
        /// Pushes whether the item last matched has this message.
        9 Has(0 message: NameId),
        /// Pushes whether the two are the same name.
        10 Equal(0 left: Operand, 1 right: Operand),
        /// Pushes whether the operand is this concept or beneath it.
        11 Is(0 operand: Operand, 1 concept: NameId),
        /// Adds an argument for the next `InSet` or `Call`.
        12 Argument(0 operand: Operand),
        /// Pushes whether the arguments are a member of the set.
        13 InSet(0 set: Number),
        /// Pushes what the extern predicate says of the arguments.
        14 Call(0 predicate: Number),
        /// Pushes true.
        15 True,
        /// Negates the top value.
        16 Not,
        /// Replaces the top two values by their conjunction.
        17 And,
        /// Replaces the top two values by their disjunction.
        18 Or,
        /// Pops a value, and fails the step if it is false.
        19 Require,
        /// Pops a value, and sends the message if it is true.
        20 Send(0 message: NameId),
        /// Ends a rule with this head and function, and the messages sent.
        21 Yield(0 head: Operand, 1 function: Operand),
        /// Makes the consumed item a dependent, for this group of dependency rules to attach.
        22 YieldDependent(0 group: Number),
        /// Fails if dependents still wait in this register, as they do for a governor of none.
        23 Settled(0 pending: Register),
        /// As `Keep` of a head, but keeps all that preferences can see of the consumed item.
        24 Govern(0 field: Field, 1 governor: Register),
        /// As `Keep`, but none counts as a value.
        25 Latch(0 field: Field, 1 register: Register),
        /// Copies the second operand to a register that has no value.
        26 Default(0 register: Register, 1 value: Operand),
        /// Gives the next `Yield` its head token and first token.
        27 Anchor(0 head: Operand, 1 first: Operand),
        /// Unifies a pattern with the consumed node's features.
        28 Unify(0 pattern: Number),
        /// Gives the next `Yield` its features.
        29 Build(0 pattern: Number),
        /// Unifies a feature variable with a field, unless that is none.
        30 Equate(0 field: Field, 1 variable: Number),
        /// Copies the atom that a feature variable is bound to, or none.
        31 Read(0 variable: Number, 1 register: Register),
    }
}

packable! {
    /// What a consumed item is to its rule. Only the building of trees reads these.
    Role {
        /// Marked `^`.
        0 Marked,
        /// Binds the variable that is the rule's head.
        1 BindsHead,
        /// Binds the governor with this register.
        2 Governs(0 governor: Register),
        /// Is a dependent of the governor with this register.
        3 Depends(0 governor: Register),
        /// Has a field that was reached from this name through the thesaurus.
        4 Concept(0 field: Field, 1 name: NameId),
        /// Has features that match this pattern.
        5 Matches(0 pattern: Number),
        /// Has a field that is the value of this feature variable.
        6 Equates(0 field: Field, 1 variable: Number),
    }
}
