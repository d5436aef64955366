//! The `dcfg` command as a user meets it.

mod authoring;
mod batch;
mod complete;
mod data;
mod dependencies;
#[cfg(unix)]
mod docs;
mod drawing;
mod estimation;
mod explain;
mod externs;
mod features;
mod files;
mod fmt;
mod json;
mod limits;
mod lsp;
mod ltag;
mod parse;
mod peers;
mod pictures;
mod released;
mod resaved;
mod sandbox;
mod segmentation;
mod tagged;
mod xtag;
