//! The options and the reading of Penn treebanks, for `train` and `eval`.

use dcfg_treebank::constituency::{Extraction, Leaves};
use dcfg_treebank::penn::{self, Tree};

use super::corpus::{Corpus, File, Notation, Unusable};
use crate::failure::Failure;

#[derive(clap::Args)]
#[group(id = "constituency")]
#[command(next_help_heading = "Penn treebanks")]
pub struct Options {
    /// Do not divide categories by their parents, as NP^S and NP^VP
    #[arg(long)]
    no_parents: bool,
    /// Allow only the sequences of children that the treebank has
    #[arg(long)]
    no_markov: bool,
    /// Allow only the words that the treebank has
    #[arg(long)]
    no_unknown_words: bool,
    /// All three: plain relative frequencies
    #[arg(long)]
    plain: bool,
    /// Take the part-of-speech tags for the words
    #[arg(long)]
    tags: bool,
}

impl Options {
    /// Refuses the options that would have no effect.
    pub fn check(&self, corpus: &Corpus, extracts: bool) -> Result<(), Failure> {
        let is_penn = corpus.notation() == Notation::Penn;
        let shapes_grammar =
            self.no_parents || self.no_markov || self.no_unknown_words || self.plain;
        let fault = if shapes_grammar && !(is_penn && extracts) {
            "--plain, --no-parents, --no-markov and --no-unknown-words apply only where a grammar \
             is read off a Penn treebank"
        } else if self.tags && !is_penn {
            "--tags needs a Penn treebank"
        } else {
            return Ok(());
        };
        Err(Failure::Usage(fault.to_owned()))
    }

    pub fn leaves(&self) -> Leaves {
        if self.tags { Leaves::Tags } else { Leaves::Words }
    }

    pub fn extraction(&self) -> Extraction {
        Extraction::default()
            .parents(!(self.no_parents || self.plain))
            .markov(!(self.no_markov || self.plain))
            .unknown_words(!(self.no_unknown_words || self.plain))
            .leaves(self.leaves())
    }
}

/// Whether text begins with trees, rather than with sentences that have brackets in them.
pub fn looks_like_trees(start: &str) -> bool {
    penn::trees(start).take(3).flatten().any(|tree| tree.nodes().any(|node| node.is_tag()))
}

pub fn decode(file: &File, corpus: &Corpus) -> Result<String, Failure> {
    dcfg_lang::text::decode(&file.bytes, corpus.encoding).map_err(|defect| {
        let (name, line, encoding) = (&file.name, defect.line, defect.encoding);
        Failure::Usage(format!("{name}:{line}: the line is not valid {encoding}; give --encoding"))
    })
}

/// The trees of one file, without their empty elements.
pub fn read_file(
    file: &File,
    corpus: &Corpus,
    unusable: &mut Unusable,
) -> Result<Vec<Tree>, Failure> {
    let mut trees = Vec::new();
    for tree in penn::trees(&decode(file, corpus)?) {
        match tree.map(|tree| tree.without_empty_elements()) {
            Ok(tree) if tree.tagged_words().next().is_some() => trees.push(tree),
            Ok(tree) => unusable.add(&file.name, tree.line(), "the tree has only empty elements"),
            Err(fault) => unusable.add(&file.name, fault.line(), fault),
        }
    }
    Ok(trees)
}

pub fn read(corpus: &Corpus) -> Result<Vec<Tree>, Failure> {
    let (mut trees, mut unusable) = (Vec::new(), corpus.unusable());
    for file in &corpus.files {
        trees.extend(read_file(file, corpus, &mut unusable)?);
    }
    unusable.finish(trees.len())?;
    Ok(trees)
}
