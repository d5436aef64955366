//! `dcfg completions`.

use clap::CommandFactory;
use clap_complete::Shell;

use crate::console;
use crate::failure::Failure;

#[derive(clap::Args)]
pub struct Completions {
    /// The shell that will read the script
    #[arg(value_enum)]
    shell: Shell,
}

impl Completions {
    pub fn run(self) -> Result<(), Failure> {
        // The generator panics if it cannot write, as to a closed pipe.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut crate::Arguments::command(), "dcfg", &mut script);
        console::print(&String::from_utf8_lossy(&script))
    }
}
