//! `dcfg train --segment`, and the corpus for `dcfg eval --segment`.

use std::path::{Path, PathBuf};

use dcfg_lang::Disk;
use dcfg_lang::weights::Reweighable;
use dcfg_treebank::{Format, Reader, Sentence, segmentation};

use super::corpus::{Corpus, Notation};
use super::progress::Progress;
use crate::failure::Failure;
use crate::grammar;

#[derive(clap::Args)]
#[group(id = "segmentation")]
#[command(next_help_heading = "Word segmentation")]
pub struct Options {
    /// Learn to find the treebank's words in raw text, with the given grammar's words and regexes
    #[arg(long, conflicts_with_all = ["dependency", "weights"])]
    pub segment: bool,
    /// A further grammar of words, such as an imported dictionary; may be repeated
    #[arg(long, value_name = "GRAMMAR", requires = "segment")]
    dictionary: Vec<PathBuf>,
}

impl Options {
    /// The segmenter's source, and the files of the grammars that it came from.
    pub fn train(
        &self,
        given: Option<&Path>,
        corpus: &Corpus,
    ) -> Result<(String, Vec<PathBuf>), Failure> {
        let help = "--segment needs a grammar of unknown words before the treebanks";
        let given = given.ok_or_else(|| Failure::Usage(help.to_owned()))?;
        let sentences = read(corpus)?;
        let paths = [given].into_iter().chain(self.dictionary.iter().map(PathBuf::as_path));
        let grammars = paths.map(load).collect::<Result<Vec<_>, _>>()?;
        let progress = Progress::new("training");
        let text = segmentation::train(&grammars, &sentences, &|share| progress.advance(share));
        Ok((text, grammars.iter().flat_map(Reweighable::files).map(Path::to_owned).collect()))
    }
}

fn load(path: &Path) -> Result<Reweighable, Failure> {
    match Reweighable::load(path, &mut Disk).map_err(|cause| Failure::read(path, cause))? {
        Some(source) => Ok(source),
        None => {
            grammar::load(path)?;
            let path = path.display();
            Err(Failure::Usage(format!(
                "{path} is compiled or has trees; training needs its source, in rules"
            )))
        }
    }
}

pub fn read(corpus: &Corpus) -> Result<Vec<Sentence>, Failure> {
    let (mut sentences, mut unusable) = (Vec::new(), corpus.unusable());
    for file in &corpus.files {
        let format = match file.notation {
            Notation::Knp => Format::Knp,
            Notation::Cabocha => Format::Cabocha,
            Notation::Conllu => Format::Conllu,
            _ => return Err(Failure::Usage("--segment needs KNP, CaboCha or CoNLL-U".to_owned())),
        };
        for read in Reader::new(&*file.bytes, format, corpus.encoding) {
            match read.map_err(|cause| Failure::Read { name: file.name.clone(), cause })? {
                Ok(sentence) => sentences.push(sentence),
                Err(fault) => unusable.add(&file.name, fault.line(), fault),
            }
        }
    }
    unusable.finish(sentences.len())?;
    Ok(sentences)
}
