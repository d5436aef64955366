//! Costs, fixed-point log weights, and the two ways of ranking them.

use std::cmp::Ordering;
use std::f64::consts::LN_2;
use std::ops::Add;

/// A binary logarithm in fixed point has this many bits after the point.
pub(crate) const FRACTION_BITS: u32 = 36;
const ONE: f64 = (1u64 << FRACTION_BITS) as f64;

/// How derivations are ordered.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Rank {
    /// Least cost, then greatest weight.
    #[default]
    Cost,
    /// Greatest `ln(weight) - rate * cost`. A rate below 0 counts as 0.
    Weighted(f64),
}

/// The cost and weight of a derivation. Both are integers, so sums do not depend on their order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Score {
    /// The logarithm of the weight, as [`fixed_log`] gives it.
    pub weight: i64,
    /// The sum of the costs.
    pub cost: u64,
}

impl Score {
    /// The natural logarithm of the weight.
    pub(crate) fn log_weight(self) -> f64 {
        self.weight as f64 / ONE * LN_2
    }
}

impl Add for Score {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self {
            weight: self.weight.saturating_add(other.weight),
            cost: self.cost.saturating_add(other.cost),
        }
    }
}

/// The fixed-point logarithm of a positive weight.
///
/// A weight of up to four digits is the sum of its prime factors' logarithms, so that products
/// which an author sees as equal, such as 0.2 × 0.3 and 0.06, tie exactly.
pub fn fixed_log(weight: f64) -> i64 {
    let rounded = |value: f64| (libm::log2(value) * ONE).round() as i64;
    let Some((mut digits, places)) = short_decimal(weight) else {
        return rounded(weight);
    };
    let mut sum = -places * (rounded(2.0) + rounded(5.0));
    let mut prime = 2;
    while prime * prime <= digits {
        if digits % prime == 0 {
            digits /= prime;
            sum += rounded(f64::from(prime));
        } else {
            prime += 1;
        }
    }
    sum + rounded(f64::from(digits))
}

/// `weight` as `digits / 10^places`, if four digits and twelve places are enough.
fn short_decimal(weight: f64) -> Option<(u32, i64)> {
    let mut scale = 1.0;
    for places in 0..=12 {
        let digits = (weight * scale).round();
        if (1.0..=10_000.0).contains(&digits) && digits / scale == weight {
            return Some((digits as u32, places));
        }
        scale *= 10.0;
    }
    None
}

/// The fixed-point form of a natural logarithm.
pub(crate) fn fixed_from_ln(log_weight: f64) -> i64 {
    (log_weight / LN_2 * ONE).round() as i64
}

/// A [`Rank`] in fixed point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Ranking {
    /// `None` where cost comes first.
    rate: Option<i64>,
}

impl Ranking {
    pub(crate) fn new(rank: Rank) -> Self {
        let rate = match rank {
            Rank::Cost => None,
            Rank::Weighted(rate) => Some(fixed_from_ln(rate.max(0.0))),
        };
        Self { rate }
    }

    pub(crate) fn puts_cost_first(self) -> bool {
        self.rate.is_none()
    }

    /// `Less` if `a` is the better score.
    #[inline]
    pub(crate) fn compare(self, a: Score, b: Score) -> Ordering {
        if a.cost == b.cost {
            return b.weight.cmp(&a.weight);
        }
        let Some(rate) = self.rate else {
            return a.cost.cmp(&b.cost);
        };
        let merit = |s: Score| i128::from(s.weight) - i128::from(rate) * i128::from(s.cost);
        merit(b).cmp(&merit(a))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_products_of_short_decimals_tie() {
        assert_eq!(fixed_log(0.2) + fixed_log(0.3), fixed_log(0.06));
        assert_eq!(fixed_log(2.0) + fixed_log(5.0) + fixed_log(0.1), 0);
    }

    #[test]
    fn logarithms_are_close_over_the_whole_range() {
        for weight in [1.0, 0.6, 2e-5, 9973.0, 0.123456789, 1e-300, 1e300] {
            let score = Score { weight: fixed_log(weight), cost: 0 };
            assert!((score.log_weight() - weight.ln()).abs() < 1e-9, "{weight}");
        }
    }
}
