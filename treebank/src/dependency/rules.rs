//! Dependency rules between the heads that the treebank joins, as in the papers of Tomiura,
//! Hitaka and their colleagues.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use dcfg_lang::weights::name as spell_name;

use super::gold::{Example, Unit};
use super::spelling::round;
use super::symbols::composed;
use super::thesaurus::Thesaurus;

/// What an attachment costs that no rule of its governor reaches: more than most climbs.
const FALLBACK_COST: usize = 6;

/// By governor, then by the dependent's head and function: the number of arcs.
type Counts<'a> = BTreeMap<Cow<'a, str>, BTreeMap<(Cow<'a, str>, Option<Cow<'a, str>>), usize>>;

pub(super) fn write_strict(
    examples: &[Example<'_>],
    thesaurus: &Thesaurus,
    levels: usize,
    text: &mut String,
) {
    text.push_str(
        "\n# Only these attachments are allowed. Each weighs its share of its governor's arcs.\n",
    );
    let counts = count(examples, thesaurus, levels);
    write_rules(&counts, true, text);
    let named: BTreeSet<&str> = (counts.iter())
        .flat_map(|(governor, rules)| rules.keys().map(|(head, _)| &**head).chain([&**governor]))
        .collect();
    // A concept without a parent cannot climb, so the rules stay strict.
    let words = thesaurus.concepts().filter(|&word| !thesaurus.has_children(word));
    let links =
        words.map(|word| (word, thesaurus.lift(word, levels))).filter(|&(word, concept)| {
            word != concept && named.contains(thesaurus.names.text(concept))
        });
    thesaurus.write("Each word under the concept that it is lifted to.", links, text);
}

pub(super) fn write_generalised(
    examples: &[Example<'_>],
    thesaurus: &Thesaurus,
    levels: usize,
    text: &mut String,
) {
    text.push_str(&format!(
        "\n# The last resort, by which every sentence has a parse.\n\
         Phrase(-_) -> Phrase cost {FALLBACK_COST};\n\n\
         # The treebank's attachments are free. Another dependent pays for the climb to it.\n"
    ));
    write_rules(&count(examples, thesaurus, levels), false, text);
    let links = (thesaurus.concepts())
        .flat_map(|child| thesaurus.parents(child).iter().map(move |&parent| (child, parent)));
    thesaurus.write("Each step up costs 1.", links, text);
}

fn count<'a>(examples: &[Example<'a>], thesaurus: &'a Thesaurus, levels: usize) -> Counts<'a> {
    let mut counts = Counts::new();
    for example in examples {
        let tree = example.tree;
        let head = |unit| {
            let lemma = tree.head(unit).lemma();
            match thesaurus.names.find(lemma).filter(|&word| !thesaurus.has_children(word)) {
                Some(word) => thesaurus.names.text(thesaurus.lift(word, levels)).into(),
                None => composed(lemma),
            }
        };
        for (dependent, governor) in example.arcs() {
            let function = tree.head(dependent).attribute("function");
            let function = function.filter(|_| tree.unit() == Unit::Bunsetsu).map(composed);
            let rules = counts.entry(head(governor)).or_default();
            *rules.entry((head(dependent), function)).or_default() += 1;
        }
    }
    counts
}

fn write_rules(counts: &Counts<'_>, is_weighted: bool, text: &mut String) {
    for (governor, rules) in counts {
        let total: usize = rules.values().sum();
        for ((head, function), &count) in rules {
            text.extend(["Phrase(-", &spell_name(governor), ") -> Phrase(", &spell_name(head)]);
            if let Some(function) = function {
                text.extend([", ", &spell_name(function)]);
            }
            text.push(')');
            if is_weighted && count < total {
                text.push_str(&format!(" @ {}", round(count as f64 / total as f64)));
            }
            text.push_str(";\n");
        }
    }
}
