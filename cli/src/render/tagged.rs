//! `--format conllu` and `--format cabocha`: a block for each parse, and one where there is none.

use std::borrow::Cow;

use dcfg_runtime::Tree;
use dcfg_treebank::{self as treebank, write};

use crate::analysis::{Analysis, Problem};
use crate::sentences::{Content, Sentence};

pub fn cabocha(sentence: &Sentence, analysis: &Analysis) -> String {
    let mut out = String::new();
    for tree in blocks(analysis) {
        write::cabocha(&mut out, &tokens(sentence, tree), tree);
    }
    out
}

pub fn conllu(sentence: &Sentence, analysis: &Analysis) -> String {
    let mut out = String::new();
    // CoNLL-U has no empty sentence, and this is no failure that needs its place kept.
    if sentence.is_blank() {
        return out;
    }
    let error = analysis.problem.as_ref().map(Problem::to_string);
    for (rank, tree) in (1..).zip(blocks(analysis)) {
        let tokens = tokens(sentence, tree);
        // A slash in an id is reserved for parallel treebanks.
        let place = || sentence.origin.to_string().replace('/', "_");
        let mut id = tokens.id().map_or_else(place, str::to_owned);
        // An id must be unique in its file.
        if rank > 1 {
            id += &format!("-parse{rank}");
        }
        let ranked = tree.filter(|_| analysis.trees.len() > 1).map(|tree| {
            [rank.to_string(), tree.cost().to_string(), format!("{:.6}", tree.log_weight())]
        });
        let mut notes = Vec::new();
        notes.extend(tree.is_some_and(Tree::is_partial).then_some(("partial", "true")));
        notes.extend(error.as_deref().map(|error| ("error", error)));
        let values = ranked.iter().flatten().map(String::as_str);
        notes.extend(["parse", "cost", "log_weight"].into_iter().zip(values));
        write::conllu(&mut out, &tokens, tree, &id, &notes);
    }
    out
}

fn blocks(analysis: &Analysis) -> impl Iterator<Item = Option<&Tree>> {
    analysis.trees.iter().map(Some).chain(analysis.trees.is_empty().then_some(None))
}

fn tokens<'a>(sentence: &'a Sentence, tree: Option<&Tree>) -> Cow<'a, treebank::Sentence> {
    Cow::Owned(match (&sentence.content, tree) {
        (Content::Tagged(tagged), _) => return Cow::Borrowed(tagged),
        (_, Some(tree)) => treebank::Sentence::from_words(tree.words()),
        (Content::Plain(text) | Content::Unreadable { shown: text, .. }, None) => {
            treebank::Sentence::from_words(text.split_whitespace())
        }
    })
}
