//! Learning to find the words of unsegmented text, and scoring the words found.
//!
//! The result is an ordinary grammar: a weighted rule for each word, and a left-recursive rule for
//! each pair of word classes that may meet.

mod classes;
mod learn;
mod lexicon;
mod score;
mod write;

use dcfg_lang::weights::{Lexical, Reweighable};
use unicode_normalization::UnicodeNormalization;

use crate::Sentence;
use crate::sentence::Field;
use lexicon::Lexicon;
pub use score::WordScores;

/// A word of the corpus, in NFC.
struct GoldWord {
    text: String,
    category: String,
    lemma: String,
}

/// The source of a grammar that segments text as `corpus` does.
///
/// Its words are the corpus's, and those of each rule in `grammars` that has one word or regular
/// expression on its right and no cost. `advance` hears of each further share of the work.
#[doc(hidden)]
pub fn train(grammars: &[Reweighable], corpus: &[Sentence], advance: &dyn Fn(f64)) -> String {
    let corpus: Vec<_> = corpus.iter().map(gold_words).collect();
    let rules: Vec<Lexical<'_>> = grammars.iter().flat_map(Reweighable::lexical_rules).collect();
    let lexicon = Lexicon::new(&rules, &corpus);
    let classes = classes::Classes::new(&lexicon, &corpus);
    let model = learn::learn(&lexicon, &classes, &corpus, advance);
    write::grammar(&lexicon, &classes, &model)
}

/// White space is never a word, and categories are named as an imported dictionary's are.
fn gold_words(sentence: &Sentence) -> Vec<GoldWord> {
    let word = |token: crate::Token<'_>| {
        let fields = Field::POS_LEVELS.into_iter().chain([Field::Ctype, Field::Cform]);
        let tags = fields.map(|field| token.field(field)).filter(|tag| !matches!(*tag, "" | "*"));
        let tags = tags.collect::<Vec<_>>().join("_");
        let category = tags.nfc().map(|c| if c.is_alphanumeric() { c } else { '_' }).collect();
        GoldWord {
            text: token.form().nfc().filter(|c| !c.is_whitespace()).collect(),
            category: if tags.is_empty() { "Word".to_owned() } else { category },
            lemma: token.lemma().nfc().collect(),
        }
    };
    sentence.tokens().map(word).filter(|word| !word.text.is_empty()).collect()
}
