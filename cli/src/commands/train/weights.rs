//! `dcfg train GRAMMAR ...`: new weights for a given grammar.

use std::path::{Path, PathBuf};

use dcfg_lang::Disk;
use dcfg_lang::weights::Reweighable;
use dcfg_treebank::constituency::Leaves;
use dcfg_treebank::estimate::{Estimator, Example};
use dcfg_treebank::{Format, Reader, Sentence, penn};

use super::constituency;
use super::corpus::{Corpus, File, Notation, Unusable};
use super::progress::Progress;
use crate::externs::{Definition, Externs};
use crate::failure::Failure;
use crate::{console, grammar};

const ROUNDS_WITHOUT_GOLD: u32 = 10;
/// A round that raises the log likelihood by no more than this share of it is the last.
const CONVERGED: f64 = 1e-9;

#[derive(clap::Args)]
#[group(id = "weights")]
#[command(next_help_heading = "Weights for a given grammar")]
pub struct Options {
    /// Re-estimate at most N times [default: 1 from trees or arcs, 10 from sentences]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    iterations: Option<u32>,
    /// Learn from the treebank's words alone, without its trees or arcs
    #[arg(long)]
    words_only: bool,
    /// Supply an extern predicate, as for `parse`
    #[arg(long = "extern", value_name = "NAME=VALUE", value_parser = Definition::parse)]
    externs: Vec<Definition>,
}

enum Datum {
    Text(String),
    Tagged(Box<Sentence>),
    Tree(penn::Tree),
}

/// A sentence, with its file and line.
type Located<'c> = (&'c str, usize, Datum);

/// Takes the grammar, if there is one, off the front of a command's files.
pub fn split(files: &[PathBuf]) -> (Option<&Path>, &[PathBuf]) {
    let is_grammar = |path: &Path| {
        let extension = path.extension().unwrap_or_default();
        ["dcfg", "dcfgc", "cfg", "pcfg", "fcfg"].iter().any(|known| extension == *known)
    };
    match files {
        [first, rest @ ..] if is_grammar(first) => (Some(first), rest),
        _ => (None, files),
    }
}

impl Options {
    pub fn is_given(&self) -> bool {
        self.iterations.is_some() || self.words_only || !self.externs.is_empty()
    }

    /// The grammar's new source, and the files that it came from.
    pub fn estimate(
        &self,
        path: &Path,
        corpus: &Corpus,
        leaves: Leaves,
    ) -> Result<(String, Vec<PathBuf>), Failure> {
        let compilation = grammar::compile(path)?;
        let externs = Externs::resolve(&grammar::accept(path, &compilation)?, &self.externs)?;
        let source =
            Reweighable::load(path, &mut Disk).map_err(|cause| Failure::read(path, cause))?;
        let mut estimator = Estimator::new(source.ok_or_else(|| {
            Failure::Usage(format!(
                "{} is compiled or has trees; training needs its source, in rules",
                path.display()
            ))
        })?);
        let (mut data, mut unusable) = (Vec::new(), corpus.unusable());
        for file in &corpus.files {
            read(file, corpus, &mut data, &mut unusable)?;
        }
        let examples: Vec<_> =
            data.iter().map(|(_, _, datum)| self.example(datum, leaves)).collect();
        let has_gold =
            examples.iter().any(|example| matches!(example, Example::Arcs(_) | Example::Tree(..)));
        let (mut unusable, mut previous) = (Some(unusable), f64::NEG_INFINITY);
        for number in 1..=self.iterations.unwrap_or(if has_gold { 1 } else { ROUNDS_WITHOUT_GOLD })
        {
            let (progress, share) = (Progress::new("counting"), 1.0 / examples.len() as f64);
            let advance = move |_| progress.advance(share);
            let round = estimator.round(&examples, |parser| externs.define_in(parser), advance);
            if let Some(mut unusable) = unusable.take() {
                round
                    .unused()
                    .for_each(|(index, cause)| unusable.add(data[index].0, data[index].1, cause));
                unusable.finish(examples.len() - round.unused().len())?;
            }
            let likelihood = round.log_likelihood();
            console::note(format_args!("iteration {number}: log likelihood {likelihood:.4}"));
            if (likelihood - previous).abs() <= CONVERGED * likelihood.abs() {
                break;
            }
            previous = likelihood;
        }
        Ok((estimator.into_source(), compilation.files().map(Path::to_owned).collect()))
    }

    fn example<'d>(&self, datum: &'d Datum, leaves: Leaves) -> Example<'d> {
        match datum {
            Datum::Text(text) => Example::Text(text),
            Datum::Tagged(sentence) if self.words_only || sentence.gold_arcs().len() == 0 => {
                Example::Words(sentence)
            }
            Datum::Tagged(sentence) => Example::Arcs(sentence),
            Datum::Tree(tree) if self.words_only => Example::Leaves(tree, leaves),
            Datum::Tree(tree) => Example::Tree(tree, leaves),
        }
    }
}

fn read<'c>(
    file: &'c File,
    corpus: &Corpus,
    data: &mut Vec<Located<'c>>,
    unusable: &mut Unusable,
) -> Result<(), Failure> {
    let name = file.name.as_str();
    let format = match file.notation {
        Notation::Penn => {
            let trees = constituency::read_file(file, corpus, unusable)?;
            data.extend(trees.into_iter().map(|tree| (name, tree.line(), Datum::Tree(tree))));
            return Ok(());
        }
        Notation::Sentences => {
            let text = constituency::decode(file, corpus)?;
            let lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty());
            data.extend(lines.map(|(number, line)| (name, number, Datum::Text(line.to_owned()))));
            return Ok(());
        }
        Notation::Knp => Format::Knp,
        Notation::Cabocha => Format::Cabocha,
        Notation::Conllu => Format::Conllu,
    };
    for read in Reader::new(&*file.bytes, format, corpus.encoding) {
        match read.map_err(|cause| Failure::Read { name: name.to_owned(), cause })? {
            Ok(sentence) => data.push((name, sentence.line(), Datum::Tagged(Box::new(sentence)))),
            Err(fault) => unusable.add(name, fault.line(), fault),
        }
    }
    Ok(())
}
