//! Max-plus arithmetic on blocks of bounds, in a form that compilers turn into vector instructions.

use std::array::from_fn;

use super::{Bounds, Inputs};

pub(super) const BLOCK: usize = 16;
/// The bound of what has no derivation. No bound is positive, so saturation keeps it there.
pub(super) const NOTHING: i16 = i16::MIN;

pub(super) type Block = [i16; BLOCK];

#[inline(always)]
pub(super) fn block(rows: &[i16], start: usize) -> Block {
    *rows[start..].first_chunk().expect("a spare block follows the rows")
}

#[inline(always)]
pub(super) fn add(a: Block, b: Block) -> Block {
    from_fn(|lane| a[lane].saturating_add(b[lane]))
}

#[inline(always)]
pub(super) fn max(a: Block, b: Block) -> Block {
    from_fn(|lane| a[lane].max(b[lane]))
}

#[inline(always)]
pub(super) fn are_equal(a: Block, b: Block) -> bool {
    (0..BLOCK).fold(true, |equal, lane| equal & (a[lane] == b[lane]))
}

/// Keeps the first `count` bounds.
#[inline(always)]
pub(super) fn first(bounds: Block, count: usize) -> Block {
    const CAPS: [i16; 2 * BLOCK] = {
        let mut caps = [NOTHING; 2 * BLOCK];
        let mut lane = 0;
        while lane < BLOCK {
            caps[lane] = 0;
            lane += 1;
        }
        caps
    };
    add(bounds, block(&CAPS, BLOCK.saturating_sub(count)))
}

/// Fills the bounds with the widest instructions that this processor has.
pub(super) fn dispatch(bounds: &mut Bounds, inputs: &Inputs<'_>) {
    #[cfg(target_arch = "x86_64")]
    if !bounds.avoids_vectors
        && is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi2")
    {
        #[target_feature(enable = "avx2,bmi2")]
        fn fill_wide(bounds: &mut Bounds, inputs: &Inputs<'_>) {
            bounds.fill(inputs);
        }
        // SAFETY: the function is safe code, and the processor was just seen to have its features.
        #[allow(unsafe_code)]
        return unsafe { fill_wide(bounds, inputs) };
    }
    bounds.fill(inputs);
}
