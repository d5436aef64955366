//! Compiles a regular-expression terminal to an automaton, so that the runtime needs no engine.

use dcfg_runtime::build::Automaton;
use regex_automata::dfa::{Automaton as _, StartKind, dense};
use regex_automata::nfa::thompson;
use regex_automata::util::{start, syntax};
use regex_automata::{Anchored, MatchKind};
use rustc_hash::FxHashMap;

use crate::limits::Limit;
use crate::program::Program;

/// How a grammar wants its expressions compiled.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub ignore_case: bool,
    pub max_mebibytes: usize,
}

impl Settings {
    pub fn of(program: &Program) -> Self {
        Self { ignore_case: program.folding.case, max_mebibytes: program.limits.get(Limit::Regex) }
    }
}

#[derive(Debug)]
pub(crate) enum Fault {
    Invalid(String),
    TooLarge,
}

/// An automaton that accepts the whole words that `source` matches, or what is wrong with it.
pub(crate) fn compile(source: &str, settings: Settings) -> Result<Automaton, Fault> {
    let syntax = syntax::Config::new().case_insensitive(settings.ignore_case);
    let pattern = syntax::parse_with(source, &syntax).map_err(|error| {
        let text = error.to_string();
        Fault::Invalid(text.rsplit("error: ").next().unwrap_or(&text).to_owned())
    })?;
    if pattern.properties().look_set().contains_word_unicode() {
        let cause = "word boundaries are not supported; a terminal matches a whole word";
        return Err(Fault::Invalid(cause.to_owned()));
    }
    let max_bytes = settings.max_mebibytes << 20;
    let nfa = thompson::Compiler::new()
        .configure(
            thompson::Config::new()
                .which_captures(thompson::WhichCaptures::None)
                .nfa_size_limit(Some(max_bytes)),
        )
        .build_from_hir(&pattern)
        .map_err(|_| Fault::TooLarge)?;
    let config = dense::Config::new()
        .match_kind(MatchKind::All)
        .start_kind(StartKind::Anchored)
        .accelerate(false)
        .dfa_size_limit(Some(max_bytes))
        .determinize_size_limit(Some(max_bytes));
    let dfa = dense::Builder::new()
        .configure(config)
        .build_from_nfa(&nfa)
        .map_err(|_| Fault::TooLarge)?;
    flatten(&dfa).map_err(Fault::Invalid)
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
