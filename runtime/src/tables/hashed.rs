//! A hash table that is flat data: open addressing, under a hash function fixed by the format.

use bytemuck::{Pod, Zeroable};

const VACANT: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Bucket {
    key: [u32; 3],
    value: u32,
}

impl Bucket {
    pub fn value(&self) -> Option<u32> {
        (self.value != VACANT).then_some(self.value)
    }
}

/// The places to try for a key, in a table whose size is a power of two.
#[inline]
fn probes(key: [u32; 3], size: usize) -> impl Iterator<Item = usize> {
    let mix = |hash: u64, part: u32| {
        (hash.rotate_left(26) ^ u64::from(part)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    };
    let first = (key.into_iter().fold(0, mix) >> 32) as usize;
    (0..size).map(move |offset| first.wrapping_add(offset) & (size - 1))
}

/// The keys must be distinct.
pub(super) fn build(entries: &[([u32; 3], u32)]) -> Vec<Bucket> {
    let size = if entries.is_empty() { 0 } else { (entries.len() * 2).next_power_of_two() };
    let mut buckets = vec![Bucket { key: [0; 3], value: VACANT }; size];
    for &(key, value) in entries {
        if let Some(place) = probes(key, size).find(|&place| buckets[place].value == VACANT) {
            buckets[place] = Bucket { key, value };
        }
    }
    buckets
}

#[inline]
pub(crate) fn look_up(buckets: &[Bucket], key: [u32; 3]) -> Option<u32> {
    let mut tried = probes(key, buckets.len()).map(|place| &buckets[place]);
    tried.find(|bucket| bucket.value == VACANT || bucket.key == key)?.value()
}
