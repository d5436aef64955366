//! What the timed programs share.

pub mod measure;
pub mod numbered;
