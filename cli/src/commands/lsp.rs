//! `dcfg lsp`.

use crate::failure::Failure;

#[derive(clap::Args)]
pub struct Lsp {
    /// Accepted because some editors pass it; there is no other transport
    #[arg(long)]
    stdio: bool,
}

impl Lsp {
    pub fn run(self) -> Result<(), Failure> {
        crate::lsp::serve()
    }
}
