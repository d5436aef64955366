//! Why a command did not succeed, and the exit status that says so.

use std::io;
use std::path::Path;
use std::process::ExitCode;

use crate::console;

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// A grammar or a sentence is at fault, and standard error already says how.
    #[error("the input was rejected")]
    Rejected,
    #[error("{0}")]
    Usage(String),
    #[error("cannot read {name}: {cause}")]
    Read { name: String, cause: io::Error },
    #[error("cannot write {name}: {cause}")]
    Write { name: String, cause: io::Error },
    #[error("cannot start a thread: {0}")]
    Thread(io::Error),
}

impl Failure {
    pub fn read(path: &Path, cause: io::Error) -> Self {
        Self::Read { name: path.display().to_string(), cause }
    }

    pub fn write(path: &Path, cause: io::Error) -> Self {
        Self::Write { name: path.display().to_string(), cause }
    }

    pub fn stdout(cause: io::Error) -> Self {
        Self::Write { name: "standard output".to_owned(), cause }
    }

    /// Says what is still unsaid, and gives the exit status.
    pub fn report(self) -> ExitCode {
        match self {
            Self::Rejected => ExitCode::from(1),
            // A reader such as `head` has all it wants.
            Self::Write { cause, .. } if cause.kind() == io::ErrorKind::BrokenPipe => {
                ExitCode::SUCCESS
            }
            other => {
                console::note(format_args!("error: {other}"));
                ExitCode::from(2)
            }
        }
    }
}
