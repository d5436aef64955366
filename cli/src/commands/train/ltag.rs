//! `dcfg train --ltag`.

use dcfg_treebank::constituency::Leaves;
use dcfg_treebank::ltag::Extraction;

use super::constituency;
use super::corpus::Corpus;
use crate::failure::Failure;

/// The source of the tree-adjoining grammar of a Penn treebank.
pub fn grammar(corpus: &Corpus, leaves: Leaves) -> Result<String, Failure> {
    let (mut extraction, mut used, mut unusable) = (Extraction::new(leaves), 0, corpus.unusable());
    for file in &corpus.files {
        for tree in constituency::read_file(file, corpus, &mut unusable)? {
            match extraction.add(&tree) {
                Ok(()) => used += 1,
                Err(fault) => unusable.add(&file.name, fault.line(), fault),
            }
        }
    }
    unusable.finish(used)?;
    Ok(extraction.grammar())
}
