//! The examples' code and tests. Each folder is one example, and has a README.

#[path = "embedded/lights.rs"]
pub mod lights;

#[cfg(test)]
#[path = "embedded/tests.rs"]
mod embedded;

#[cfg(test)]
#[path = "conjugation/tests.rs"]
mod conjugation;

#[cfg(test)]
#[path = "ltag/tests.rs"]
mod ltag;

#[cfg(test)]
#[path = "noun-phrases/tests.rs"]
mod noun_phrases;

#[cfg(test)]
#[path = "particles/tests.rs"]
mod particles;

#[cfg(test)]
#[path = "segmentation/tests.rs"]
mod segmentation;

#[cfg(test)]
#[path = "telescope/tests.rs"]
mod telescope;

/// Runs the Rust examples of the manual.
#[cfg(doctest)]
#[doc = include_str!("../docs/embedding.md")]
struct EmbeddingManual;
