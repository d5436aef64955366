//! How deep each dependency arc hangs.

use std::cmp::Reverse;

/// A level from 1 for each pair of word numbers. Arcs that share a stretch get different levels,
/// and an arc hangs below those that it encloses.
pub fn levels(arcs: &[(usize, usize)]) -> Vec<u64> {
    let ends = |index: usize| (arcs[index].0.min(arcs[index].1), arcs[index].0.max(arcs[index].1));
    let mut order: Vec<usize> = (0..arcs.len()).collect();
    order.sort_by_key(|&index| (ends(index).1, Reverse(ends(index).0)));
    let mut levels = vec![0; arcs.len()];
    // The right end and level of the arcs that no later one has covered yet.
    let mut exposed: Vec<(usize, u64)> = Vec::new();
    for index in order {
        let (left, right) = ends(index);
        let mut level = 1;
        while let Some((_, covered)) = exposed.pop_if(|(end, _)| *end > left) {
            level = level.max(covered + 1);
        }
        levels[index] = level;
        exposed.push((right, level));
    }
    levels
}

#[cfg(test)]
mod tests {
    use super::levels;

    #[test]
    fn arcs_that_share_a_stretch_never_share_a_level() {
        const WORDS: usize = 5;
        for code in 0..WORDS.pow(WORDS as u32) {
            let governor = |word: usize| code / WORDS.pow(word as u32) % WORDS;
            let arcs: Vec<_> =
                (0..WORDS).map(|word| (word, governor(word))).filter(|(a, b)| a != b).collect();
            let spans: Vec<_> = arcs.iter().map(|&(a, b)| (a.min(b), a.max(b))).collect();
            let levels = levels(&arcs);
            for (i, a) in spans.iter().enumerate() {
                for (j, b) in spans.iter().enumerate().filter(|&(j, _)| j != i) {
                    assert!(a.1 <= b.0 || b.1 <= a.0 || levels[i] != levels[j], "{arcs:?}");
                    let encloses = a != b && a.0 <= b.0 && b.1 <= a.1;
                    assert!(!encloses || levels[i] > levels[j], "{arcs:?}");
                }
            }
        }
    }

    #[test]
    fn a_chain_stays_on_one_level() {
        assert_eq!(levels(&[(0, 1), (1, 2), (3, 2)]), [1, 1, 1]);
    }
}
