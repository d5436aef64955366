//! Compiles a regular-expression terminal to an automaton, so that the runtime needs no engine.

use dcfg_runtime::build::Automaton;
use regex_automata::dfa::{Automaton as _, StartKind, dense};
use regex_automata::nfa::thompson;
use regex_automata::util::{start, syntax};
use regex_automata::{Anchored, MatchKind};
use rustc_hash::FxHashMap;

/// The most memory that one automaton may take.
const MAX_BYTES: usize = 16 << 20;

/// An automaton that accepts the whole words that `source` matches, or what is wrong with it.
pub(crate) fn compile(source: &str, ignore_case: bool) -> Result<Automaton, String> {
    let syntax = syntax::Config::new().case_insensitive(ignore_case);
    let pattern = syntax::parse_with(source, &syntax).map_err(|error| {
        let text = error.to_string();
        text.rsplit("error: ").next().unwrap_or(&text).to_owned()
    })?;
    if pattern.properties().look_set().contains_word_unicode() {
        return Err("word boundaries are not supported; a terminal matches a whole word".to_owned());
    }
    let too_large = || format!("its automaton is larger than the limit of {} MiB", MAX_BYTES >> 20);
    let nfa = thompson::Compiler::new()
        .configure(
            thompson::Config::new()
                .which_captures(thompson::WhichCaptures::None)
                .nfa_size_limit(Some(MAX_BYTES)),
        )
        .build_from_hir(&pattern)
        .map_err(|_| too_large())?;
    let config = dense::Config::new()
        .match_kind(MatchKind::All)
        .start_kind(StartKind::Anchored)
        .accelerate(false)
        .dfa_size_limit(Some(MAX_BYTES))
        .determinize_size_limit(Some(MAX_BYTES));
    let dfa =
        dense::Builder::new().configure(config).build_from_nfa(&nfa).map_err(|_| too_large())?;
    flatten(&dfa)
}

fn flatten(dfa: &dense::DFA<Vec<u32>>) -> Result<Automaton, String> {
    let byte_classes: [u8; 256] = std::array::from_fn(|byte| dfa.byte_classes().get(byte as u8));
    let mut representatives: Vec<u8> = (0..=u8::MAX).collect();
    representatives.dedup_by_key(|byte| byte_classes[usize::from(*byte)]);

    let anchored = start::Config::new().anchored(Anchored::Yes);
    let start = dfa.start_state(&anchored).map_err(|error| error.to_string())?;
    let mut found = vec![start];
    let mut numbers = FxHashMap::from_iter([(start, 1)]);
    let mut states = vec![(vec![0; representatives.len()], false)];
    while let Some(&state) = found.get(states.len() - 1) {
        let number = |&byte: &u8| match dfa.next_state(state, byte) {
            next if dfa.is_dead_state(next) => 0,
            next => *numbers.entry(next).or_insert_with(|| {
                found.push(next);
                found.len() as u32
            }),
        };
        let next = representatives.iter().map(number).collect();
        states.push((next, dfa.is_match_state(dfa.next_eoi_state(state))));
    }
    Ok(Automaton { byte_classes, start: 1, states })
}
