//! Phase two of parsing with a tree-adjoining grammar.
//!
//! Phase one runs a context-free approximation, and [`Licences`] keeps what its parses use. The
//! [`Recogniser`] then finds the items that are licensed and [`transfer`] writes those that lead to
//! a parse into the chart, where they are counted and ranked like any others.

mod anchors;
mod items;
mod licences;
mod meetings;
mod recogniser;
mod transfer;

pub(crate) use items::Items;
pub(crate) use licences::Licences;
pub(crate) use recogniser::Recogniser;
pub(crate) use transfer::transfer;
