//! The standard streams, and what is known of the terminal behind them.

use std::borrow::Cow;
use std::env;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};

use crate::failure::Failure;

const COLUMNS_WITHOUT_TERMINAL: usize = 160;

/// Writes a line to standard error. If that fails there is nowhere left to say so.
pub fn note(message: impl Display) {
    let _ = io::stderr().write_all(format!("{message}\n").as_bytes());
}

/// Writes a whole result to standard output.
pub fn print(text: &str) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()).map_err(Failure::stdout)
}

/// Whether diagnostics may be coloured.
pub fn colour() -> bool {
    has_colour(&io::stderr())
}

/// Whether what is written to a stream may be coloured.
pub fn has_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal()
        && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_none_or(|name| name != "dumb")
}

/// How wide a drawing on standard output may be.
pub fn columns() -> usize {
    let asked = env::var("COLUMNS").ok().and_then(|value| value.parse().ok());
    let measured = || terminal_size::terminal_size_of(io::stdout()).map(|size| size.0.0.into());
    asked.filter(|&columns| columns > 0).or_else(measured).unwrap_or(COLUMNS_WITHOUT_TERMINAL)
}

/// Escapes control characters, which a terminal would obey instead of showing.
pub fn visible(text: &str) -> Cow<'_, str> {
    if !text.contains(char::is_control) {
        return Cow::Borrowed(text);
    }
    let show = |c: char| if c.is_control() { c.escape_debug().to_string() } else { c.to_string() };
    Cow::Owned(text.chars().map(show).collect())
}

/// "1 rule", "2 rules".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
