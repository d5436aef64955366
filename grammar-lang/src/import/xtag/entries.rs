//! The lines of the syntactic lexicon and of its defaults.

use super::trees::EMPTY;
use super::{Fault, File};
use crate::syntax::ast::Span;

/// `<<INDEX>>give<<ENTRY>>give<<POS>>V<<ENTRY>>up<<POS>>PL<<FAMILY>>Tnx0Vpl`
pub(super) struct Entry<'f> {
    pub span: Span,
    /// The lemma under which it is filed.
    pub index: &'f str,
    pub anchors: Vec<Anchor<'f>>,
    pub trees: Vec<&'f str>,
    pub families: Vec<&'f str>,
}

pub(super) struct Anchor<'f> {
    pub lemma: &'f str,
    /// A part of speech, with a digit if the tree's node has a subscript.
    pub node: &'f str,
}

impl<'f> Anchor<'f> {
    pub fn part_of_speech(&self) -> &'f str {
        without_subscript(self.node)
    }
}

pub(super) fn without_subscript(node: &str) -> &str {
    node.trim_end_matches(|c: char| c.is_ascii_digit())
}

pub(super) fn read<'f>(files: &'f [File], skipped: &mut Vec<Fault>) -> Vec<Entry<'f>> {
    let lines = files.iter().flat_map(File::lines);
    let read = |(span, line)| entry(span, line).map_err(|c| skipped.push(Fault::new(span, c))).ok();
    lines.filter_map(read).collect()
}

fn entry(span: Span, line: &str) -> Result<Entry<'_>, &'static str> {
    let fields = line.strip_prefix("<<").ok_or("an entry begins with `<<INDEX>>`")?;
    let (mut index, mut lemmas, mut nodes) = ("", Vec::new(), Vec::new());
    let (mut trees, mut families) = (Vec::new(), Vec::new());
    for field in fields.split("<<") {
        let (key, value) = field.split_once(">>").ok_or("a field's name lacks its `>>`")?;
        match key {
            "INDEX" => index = value.trim(),
            // The empty word may have a subscript.
            "ENTRY" if value.starts_with(EMPTY) => lemmas.push(EMPTY),
            "ENTRY" => lemmas.push(value.trim()),
            "POS" => nodes.push(value.trim()),
            "TREES" => trees.extend(value.split_whitespace()),
            "FAMILY" => families.extend(value.split_whitespace()),
            _ => {}
        }
    }
    if lemmas.is_empty() || lemmas.len() != nodes.len() || lemmas.contains(&"") {
        return Err("an entry has a word after each `<<ENTRY>>`, and then its `<<POS>>`");
    }
    if trees.is_empty() && families.is_empty() {
        return Err("an entry names `<<TREES>>` or a `<<FAMILY>>`");
    }
    let anchors = lemmas.into_iter().zip(nodes).map(|(lemma, node)| Anchor { lemma, node });
    Ok(Entry { span, index, anchors: anchors.collect(), trees, families })
}
