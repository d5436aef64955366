//! The readers, the chunker and the writers, through the public interface.

mod bunsetsu;
mod constituency;
mod data;
mod estimate;
mod ltag;
mod penn;
mod reading;
mod writing;

use dcfg_treebank::{Format, Malformed, Reader, Sentence};

fn read(format: Format, text: &str) -> Vec<Result<Sentence, Malformed>> {
    Reader::new(text.as_bytes(), format, None).map(Result::unwrap).collect()
}

/// For each token, the values of the attributes in `names`, with `-` for an absent one.
fn table(sentence: &Sentence, names: &str) -> Vec<String> {
    let row = |token: dcfg_treebank::Token<'_>| {
        let values = names.split(' ').map(|name| token.attribute(name).unwrap_or("-"));
        values.collect::<Vec<_>>().join("|")
    };
    sentence.tokens().map(row).collect()
}
