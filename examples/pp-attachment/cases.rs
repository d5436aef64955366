//! The corpus's lines, with their words reduced to WordNet's lemmas.

use std::collections::HashMap;
use std::fs;
use std::path::Path;

use dcfg_lang::Disk;
use dcfg_lang::import::Thesaurus;

/// Each is an ending and what replaces it in the lemma.
const NOUN_ENDINGS: &[(&str, &str)] = &[("s", ""), ("es", ""), ("ies", "y"), ("men", "man")];
const VERB_ENDINGS: &[(&str, &str)] =
    &[("s", ""), ("es", ""), ("ies", "y"), ("ed", "e"), ("ed", ""), ("ing", "e"), ("ing", "")];

pub struct Case {
    /// Verb, object, preposition and noun.
    pub words: [String; 4],
    pub modifies_verb: bool,
}

pub struct WordNet {
    pub thesaurus: Thesaurus,
    /// By part of speech and form.
    irregular: HashMap<(&'static str, String), String>,
}

impl WordNet {
    pub fn open(folder: &Path) -> Result<Self, String> {
        let paths = ["data.noun", "data.verb"].map(|name| folder.join(name));
        let (thesaurus, report) =
            Thesaurus::read(&paths, None, None, &mut Disk).map_err(|cause| cause.to_string())?;
        let errors = || report.diagnostics().iter().map(|d| report.render(d, false)).collect();
        let mut irregular = HashMap::new();
        for (part, name) in [(".n.", "noun.exc"), (".v.", "verb.exc")] {
            for line in fs::read_to_string(folder.join(name)).unwrap_or_default().lines() {
                if let [form, lemma, ..] = line.split(' ').collect::<Vec<_>>()[..] {
                    irregular.insert((part, form.to_owned()), lemma.to_owned());
                }
            }
        }
        Ok(Self { thesaurus: thesaurus.ok_or_else::<String, _>(errors)?, irregular })
    }

    /// The commonest sense of `word` whose name has `part`, which is `.n.` or `.v.`.
    pub fn sense(&self, word: &str, part: &str) -> Option<&str> {
        self.thesaurus.parents(word).find(|sense| sense.contains(part))
    }

    /// That sense and all above it.
    pub fn concepts(&self, word: &str, part: &str) -> Vec<&str> {
        let (mut found, mut next) = (Vec::from_iter(self.sense(word, part)), 0);
        while let Some(&concept) = found.get(next) {
            for parent in self.thesaurus.parents(concept) {
                if !found.contains(&parent) {
                    found.push(parent);
                }
            }
            next += 1;
        }
        found
    }

    fn lemma(&self, word: &str, part: &'static str, endings: &[(&str, &str)]) -> String {
        let word = word.to_lowercase();
        let regular =
            endings.iter().filter_map(|(old, new)| Some(word.strip_suffix(old)?.to_owned() + new));
        let irregular = self.irregular.get(&(part, word.clone())).cloned();
        let found = irregular.into_iter().chain(regular).find(|l| self.sense(l, part).is_some());
        found.unwrap_or(word)
    }

    fn noun(&self, word: &str) -> String {
        let lemma = self.lemma(word, ".n.", NOUN_ENDINGS);
        let is_digits = word.bytes().all(|byte| byte.is_ascii_digit());
        match word.chars().next() {
            _ if is_digits && word.len() == 4 => "YEAR".into(),
            Some('0'..='9') => "NUMBER".into(),
            Some('A'..='Z') if self.sense(word, ".n.").is_some() => word.into(),
            Some('A'..='Z') if self.sense(&lemma, ".n.").is_none() => "NAME".into(),
            _ => lemma,
        }
    }

    /// A line is `id verb noun preposition noun V-or-N`.
    pub fn cases(&self, text: &str) -> Result<Vec<Case>, String> {
        let case = |(number, line): (usize, &str)| match line.split_whitespace().collect::<Vec<_>>()
            [..]
        {
            [_, verb, object, preposition, noun, answer @ ("V" | "N")] => {
                let verb = self.lemma(verb, ".v.", VERB_ENDINGS);
                let words = [verb, self.noun(object), preposition.to_lowercase(), self.noun(noun)];
                Ok(Case { words, modifies_verb: answer == "V" })
            }
            _ => Err(format!("line {number} is not `id verb noun preposition noun V-or-N`")),
        };
        (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty()).map(case).collect()
    }
}
