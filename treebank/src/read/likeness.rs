//! Naming the format that a malformed sentence seems to be in.

use super::draft::Draft;
use super::{Format, is_blank};

/// How many lines must agree.
const SAMPLE_LINES: usize = 8;
/// A longer line is not worth reading five more times.
const LONGEST_LINE: usize = 1 << 16;

/// What to add to the cause, if `source` was read as `given` but looks like something else.
pub(super) fn hint(source: &str, given: Format) -> Option<String> {
    let is_telling = |line: &&str| !(is_blank(line) || line.starts_with('#'));
    let lines: Vec<_> = source.lines().filter(is_telling).take(SAMPLE_LINES).collect();
    if lines.iter().any(|line| line.len() > LONGEST_LINE) {
        return None;
    }
    let fits = |format: Format| {
        let mut draft = Draft::new(source);
        let has_ended = |line: &&&str| format.ends_with_eos() && line.trim() == "EOS";
        let mut sentence = lines.iter().take_while(|line| !has_ended(line));
        // In a run of sentences, CoNLL-U's numbers start again.
        let read = match format {
            Format::Conllu | Format::Lattice => format.read_line(&mut draft, lines[0]),
            _ => sentence.try_for_each(|line| format.read_line(&mut draft, line)),
        };
        read.is_ok() && !draft.sentence.tokens.is_empty()
    };
    let first = lines.first()?.trim();
    let formats = [Format::Lattice, Format::Conllu, Format::Mecab, Format::Cabocha, Format::Knp];
    let name = match formats.into_iter().find(|&format| fits(format)) {
        Some(Format::Mecab) if given == Format::Cabocha => return None,
        Some(format) if format == given => return None,
        Some(Format::Mecab) => "MeCab's output",
        Some(Format::Conllu) => "CoNLL-U",
        Some(Format::Knp) => "KNP's format",
        Some(Format::Cabocha) => "CaboCha's format",
        Some(Format::Lattice) => "a JSON lattice",
        None if first.starts_with('(') && !first.contains('\t') && first.ends_with(')') => {
            "Penn brackets"
        }
        None if given == Format::Cabocha && first.contains("-D") && !first.starts_with('*') => {
            "CaboCha's picture of a tree; run cabocha with -f1"
        }
        None if given == Format::Knp && first.contains(['┐', '┤', '┓', '┫']) => {
            "KNP's picture of a tree; run knp with -tab"
        }
        None => return None,
    };
    Some(format!("; it looks like {name}"))
}
