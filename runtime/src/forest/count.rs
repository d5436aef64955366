//! The number of derivations.

use std::borrow::Cow;
use std::fmt;

use num_bigint::BigUint;

use super::{acyclic, bottom_up};
use crate::cancel::{Interrupt, Watch};
use crate::chart::Chart;
use crate::tables::ItemId;

/// A million digits. Beyond that, one product or its decimal form could take minutes.
const MAX_BITS: u64 = 3_321_929;

/// A number of derivations: of any size, or infinite. It prints in decimal, or as `infinite`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Count(Option<Natural>);

impl Count {
    /// Whether a cycle gives endless derivations.
    pub fn is_infinite(&self) -> bool {
        self.0.is_none()
    }

    /// The number, if it is finite and fits.
    pub fn to_u64(&self) -> Option<u64> {
        if let Some(Natural::Small(count)) = self.0 { Some(count) } else { None }
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Some(Natural::Small(count)) => count.fmt(f),
            Some(Natural::Large(count)) => count.fmt(f),
            None => f.pad("infinite"),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Natural {
    Small(u64),
    /// Too large for the other.
    Large(Box<BigUint>),
}

impl Natural {
    fn large(&self) -> Cow<'_, BigUint> {
        match self {
            Self::Small(small) => Cow::Owned((*small).into()),
            Self::Large(large) => Cow::Borrowed(large),
        }
    }

    fn times(&self, other: &Self) -> Self {
        if let (Self::Small(a), Self::Small(b)) = (self, other)
            && let Some(product) = a.checked_mul(*b)
        {
            return Self::Small(product);
        }
        Self::Large(Box::new(&*self.large() * &*other.large()))
    }

    fn plus(self, other: Self) -> Self {
        match (self, other) {
            (Self::Small(a), Self::Small(b)) => match a.checked_add(b) {
                Some(sum) => Self::Small(sum),
                None => Self::Large(Box::new(BigUint::from(a) + b)),
            },
            (Self::Large(mut large), other) | (other, Self::Large(mut large)) => {
                *large += &*other.large();
                Self::Large(large)
            }
        }
    }
}

/// Every item has a derivation, so any cycle that the root reaches makes the count infinite.
pub(super) fn count(chart: &Chart, root: ItemId, watch: &Watch) -> Result<Count, Interrupt> {
    let order: Option<Vec<_>> =
        bottom_up(chart, root).iter().map(|items| acyclic(chart, items)).collect();
    let Some(order) = order else { return Ok(Count(None)) };
    let mut counts = vec![Natural::Small(1); chart.items().len()];
    let mut bytes = 0;
    for item in order.into_iter().filter(|&item| !chart[item].is_leaf()) {
        watch.check()?;
        counts[item.index()] = chart.edges(item).fold(Natural::Small(0), |sum, edge| {
            let mut parts = edge
                .tails()
                .into_iter()
                .filter_map(ItemId::get)
                .map(|tail| Cow::Borrowed(&counts[tail.index()]));
            let first = parts.next().unwrap_or(Cow::Owned(Natural::Small(1)));
            sum.plus(
                parts.fold(first, |product, part| Cow::Owned(product.times(&part))).into_owned(),
            )
        });
        if let Natural::Large(large) = &counts[item.index()] {
            if large.bits() > MAX_BITS && watch.is_bounded() {
                return Err(Interrupt::Countless);
            }
            bytes += large.bits() as usize / 8;
            watch.afford(bytes)?;
        }
    }
    Ok(Count(Some(counts.swap_remove(root.index()))))
}
