//! The rules that every trained grammar starts with.

use dcfg_runtime::Rank;

use super::Model;
use super::gold::Unit;

const BUNSETSU: &str = "
# A phrase is a bunsetsu with the phrases that modify it, which all come before it.
Phrase(?h, ?f) -> Phrase(-?h) Phrase(?h, ?f) | Bunsetsu(?h, ?f);
Bunsetsu(?h, ?f) -> <role = before>* <role = head, lemma = ?h, function = ?f> <role = after>*;
";

const WORDS: &str = "
# A word takes the phrases after it and then those before it, so each tree has one derivation.
Phrase(?h) -> Phrase(-?h) Phrase(?h) | Core(?h);
Core(?h) -> Core(?h) Phrase(-?h) | <lemma = ?h>;
";

pub(super) const FREE_ATTACHMENT: &str = "
# Any phrase may modify any head, so every sentence has a parse. The preferences choose among them.
Phrase(-_) -> Phrase;
";

pub(super) fn opening(model: Model, unit: Unit, sentences: usize, rank: Rank) -> String {
    let model = match model {
        Model::Discriminative => "discriminative",
        Model::Likelihood => "likelihood",
        Model::Categories => "categories",
        Model::Strict => "strict",
        Model::Generalised => "generalised",
    };
    let (inputs, rules) = match unit {
        Unit::Bunsetsu => ("mecab, knp or cabocha", BUNSETSU),
        Unit::Word => ("conllu", WORDS),
    };
    let rank = match rank {
        Rank::Weighted(rate) => format!("weighted {rate}"),
        _ => "cost".to_owned(),
    };
    format!(
        "# A dependency grammar from `dcfg train --model {model}`. Sentences learned from: {sentences}.\n\
         # It parses input with the treebank's tag set: give `dcfg parse` --input {inputs}.\n\n\
         start Phrase;\nrank {rank};\n{rules}"
    )
}
