//! What a diagnostic code means. `codes.md` is a link to the manual's page, which
//! `cargo package` follows.

use crate::compile::Compilation;

const MANUAL: &str = include_str!("codes.md");

/// The cause of the diagnostic with this code, an example, and the fix, as plain text.
/// The code's case does not matter.
pub fn explain_code(code: &str) -> Option<String> {
    let entry = Entry::all().find(|entry| entry.code.eq_ignore_ascii_case(code))?;
    let is_error = entry.code.starts_with('E');
    let kind = if is_error { "error" } else { "warning" };
    let mut text = format!("{} ({kind}): {}\n\n", entry.code, without_links(&entry.cause));
    if let Some(report) = entry.report() {
        text += "Example:\n\n";
        report.trim_end().lines().for_each(|line| text += &format!("    {line}\n"));
        text += "\n";
    }
    text += &format!("Fix: {}\n", without_links(&entry.fix));
    if !is_error && entry.is_about_dcfg() {
        let code = &entry.code;
        text += &format!(
            "\n`allow {code};` silences it in a file, and `allow next {code};` in one statement.\n"
        );
    }
    Some(text)
}

pub(crate) struct Entry {
    pub code: String,
    cause: String,
    /// Empty if no short grammar shows the problem.
    example: String,
    fix: String,
}

impl Entry {
    pub fn all() -> impl Iterator<Item = Self> {
        let rows = MANUAL.lines().filter(|line| line.starts_with("| E") || line.starts_with("| W"));
        rows.filter_map(|row| {
            let row = row.replace("\\|", "\0");
            let mut cells = row.split('|').skip(1).map(|cell| cell.trim().replace('\0', "|"));
            let (code, cause) = (cells.next()?, cells.next()?);
            let example = cells.next()?.trim_matches('`').to_owned();
            Some(Self { code, cause, example, fix: cells.next()? })
        })
    }

    fn is_about_dcfg(&self) -> bool {
        self.example.ends_with([';', '}'])
    }

    /// The diagnostic that the example draws.
    pub fn report(&self) -> Option<String> {
        let path = if self.is_about_dcfg() { "example.dcfg" } else { "example.cfg" };
        let example = Some(&self.example).filter(|example| !example.is_empty())?;
        let compilation = Compilation::of_lone_file(path, example);
        let found = compilation.diagnostics().iter().find(|found| found.code() == self.code)?;
        Some(found.render(false))
    }
}

/// `[text](page.md)` becomes `text`.
fn without_links(markdown: &str) -> String {
    let mut text = markdown.to_owned();
    while let Some(middle) = text.find("](")
        && let (Some(open), Some(length)) = (text[..middle].rfind('['), text[middle..].find(')'))
    {
        text.replace_range(middle..=middle + length, "");
        text.remove(open);
    }
    text
}
