//! A trained segmenter as `.dcfg` source. Writing to a string cannot fail.

use std::collections::BTreeMap;
use std::fmt::Write as _;

use dcfg_lang::weights::{name, word};

use super::classes::Classes;
use super::learn::Model;
use super::lexicon::Lexicon;

const PREAMBLE: &str = "\
# A trained segmenter. Upto_C is the text up to and including a word of class C, and Before_C the
# text before such a word. The weights of Before_C say how well C follows each class.
input text;
rank weighted 0;
";

pub(super) fn grammar(lexicon: &Lexicon<'_>, classes: &Classes, model: &Model) -> String {
    // By class and category: the entries.
    let mut members = vec![BTreeMap::<&str, Vec<usize>>::new(); classes.names.len()];
    for (index, (entry, &class)) in lexicon.entries.iter().zip(&classes.of).enumerate() {
        let category = if classes.is_word[class] { &classes.names[class] } else { entry.category };
        members[class].entry(category).or_default().push(index);
    }
    let prefixed = |prefix: &str| -> Vec<_> {
        classes.names.iter().map(|class| name(&format!("{prefix}_{class}")).into_owned()).collect()
    };
    let (upto, before) = (prefixed("Upto"), prefixed("Before"));
    let mut text = PREAMBLE.to_owned();
    let connect = |left_side: &str, right: usize, text: &mut String| {
        let first = model.connection_weight(classes.edge(), right);
        let _ = write!(text, "\n{left_side} -> () @ {first:.3e}");
        for (left, upto) in upto.iter().enumerate() {
            let _ = write!(text, "\n  | {upto} @ {:.3e}", model.connection_weight(left, right));
        }
        text.push_str(";\n");
    };
    connect("Text", classes.edge(), &mut text);
    for (class, categories) in members.iter().enumerate() {
        connect(&before[class], class, &mut text);
        for category in categories.keys() {
            let _ = writeln!(text, "{} -> {} {};", upto[class], before[class], name(category));
        }
    }
    for (category, entries) in members.iter().flatten() {
        write_entries(&name(category), entries, lexicon, model, &mut text);
    }
    text
}

fn write_entries(
    category: &str,
    entries: &[usize],
    lexicon: &Lexicon<'_>,
    model: &Model,
    text: &mut String,
) {
    text.push('\n');
    for &index in entries {
        let entry = &lexicon.entries[index];
        let head = entry.head.map(|head| format!("({})", name(head))).unwrap_or_default();
        let terminal = match index < lexicon.word_count {
            true => word(entry.text),
            false => format!("/{}/", entry.text.replace('/', "\\/")),
        };
        let _ =
            writeln!(text, "{category}{head} -> {terminal} @ {:.3e};", model.entry_weight(index));
    }
}
