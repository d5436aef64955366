//! The best cover of a sentence by fragments, for input that has no parse.

use std::cmp::Ordering;

use crate::chart::Engine;
use crate::score::{Ranking, Score};
use crate::tables::{CategoryKind, ItemId, State};

/// The best way found from a node to the end.
#[derive(Clone, Copy, Default)]
struct Cover {
    fragments: u32,
    /// Fragments that are only a token.
    bare: u32,
    score: Score,
    size: u32,
    first: Option<(ItemId, u32)>,
}

impl Cover {
    fn compare(&self, other: &Self, ranking: Ranking) -> Ordering {
        let end = |cover: &Self| cover.first.map(|(_, end)| end);
        let counts = (self.fragments, self.bare).cmp(&(other.fragments, other.bare));
        let rest = (end(other), self.size).cmp(&(end(self), other.size));
        counts.then(ranking.compare(self.score, other.score)).then(rest)
    }
}

/// Joins the best fragments of a chart that was filled from every node, and returns the root.
pub(crate) fn cover(engine: &mut Engine<'_>) -> ItemId {
    let (first, last) = (engine.scanner.first_node(), engine.scanner.last_node());
    let mut pieces = pieces(engine);
    pieces.sort_by_key(|&piece| std::cmp::Reverse(engine.chart[piece].start));
    let mut covers = vec![None; last as usize + 1];
    covers[last as usize] = Some(Cover::default());
    for piece in pieces {
        let item = &engine.chart[piece];
        let Some(rest) = covers[item.end as usize] else { continue };
        let cover = Cover {
            fragments: rest.fragments + 1,
            bare: rest.bare + u32::from(item.state == State::TOKEN),
            score: rest.score + item.score,
            size: rest.size.saturating_add(item.size),
            first: Some((piece, item.end)),
        };
        let best = &mut covers[item.start as usize];
        if best.is_none_or(|best| cover.compare(&best, engine.settings.ranking).is_lt()) {
            *best = Some(cover);
        }
    }
    let from = |node: u32| covers[node as usize]?.first;
    let chosen = std::iter::successors(from(first), |&(_, end)| from(end)).map(|(piece, _)| piece);
    let chosen = join_characters(engine, &chosen.collect::<Vec<_>>());
    engine.chart.add_sequence(&chosen)
}

/// Every node that a tree can show on its own, and every token.
fn pieces(engine: &mut Engine<'_>) -> Vec<ItemId> {
    let is_plain = |state: State| {
        engine.tables.categories.get(state.index()).is_some_and(|c| c.kind() == CategoryKind::Plain)
    };
    let nodes = (0..)
        .zip(engine.chart.items())
        .filter(|(_, item)| is_plain(item.state) && !item.is_empty());
    let mut pieces: Vec<_> = nodes.map(|(id, _)| ItemId(id)).collect();
    for node in 0..engine.scanner.last_node() {
        let mut tokens = engine.scanner.plain_tokens(node);
        if engine.scanner.is_text() {
            tokens.splice(..0, engine.scanner.matches(node).iter().map(|found| found.token));
        }
        pieces.extend(tokens.into_iter().map(|token| engine.add_token(token)));
    }
    pieces
}

/// In unsegmented text, unknown characters that touch become one token.
fn join_characters(engine: &mut Engine<'_>, pieces: &[ItemId]) -> Vec<ItemId> {
    let token = |piece: ItemId| {
        let item = &engine.chart[piece];
        let is_word = || {
            engine.scanner.matches(item.start).iter().any(|found| found.token == item.signature.0)
        };
        (item.state == State::TOKEN && !is_word()).then_some(item.signature.0)
    };
    let touch = |&a: &ItemId, &b: &ItemId| {
        let bytes = |piece| Some(&engine.scanner.token(token(piece)?).bytes);
        engine.scanner.is_text() && bytes(a).zip(bytes(b)).is_some_and(|(a, b)| a.end == b.start)
    };
    let runs: Vec<_> = pieces.chunk_by(touch).map(|run| (run[0], run[run.len() - 1])).collect();
    let join = |(first, last): (ItemId, ItemId)| match first == last {
        true => first,
        false => {
            let [first, last] = [first, last].map(|piece| engine.chart[piece].signature.0);
            let token = engine.scanner.join_tokens(first, last);
            engine.add_token(token)
        }
    };
    runs.into_iter().map(join).collect()
}
