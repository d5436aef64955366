//! Tagged sentences: reading them, handing them to a parser, and writing them with its arcs.
//!
//! Every [`Format`] gives the same [`Sentence`]. Its [`Token`]s are words or morphemes with
//! attributes; Japanese ones are grouped into [`Bunsetsu`]. The arcs that the input came with are
//! [`GoldArc`]s, which never reach a lattice.
//!
//! ```
//! use dcfg_treebank::{Format, Sentence};
//!
//! let sentence = Sentence::parse(Format::Mecab, "猫\t名詞,普通名詞,*,*,猫,ねこ,*\nEOS\n")?;
//! let mut lattice = dcfg_runtime::Lattice::new();
//! sentence.fill(&mut lattice);
//! assert_eq!(lattice.attribute(0, "reading"), Some("ねこ"));
//! assert_eq!(lattice.attribute(0, "role"), Some("head"));
//! # Ok::<(), dcfg_treebank::Malformed>(())
//! ```

mod bunsetsu;
pub mod penn;
mod read;
mod sentence;
pub mod write;

// What `dcfg train` and `dcfg eval` run. The commands are the stable interface.
#[doc(hidden)]
pub mod constituency;
#[doc(hidden)]
pub mod dependency;
#[doc(hidden)]
pub mod estimate;
#[doc(hidden)]
pub mod ltag;
#[doc(hidden)]
pub mod segmentation;

pub use bunsetsu::Bunsetsu;
pub use read::{Format, Malformed, Reader};
pub use sentence::{GoldArc, Sentence, Token};
