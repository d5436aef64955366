//! Divides text into trees, and finds its footing again after a malformed one.

use unicode_normalization::UnicodeNormalization;

use super::{ROOT, Tree};
use crate::Malformed;

/// The trees in `text`, on any number of lines each. Reading goes on after a malformed one.
///
/// An outer bracket that has no label, or is labelled `ROOT` or `TOP`, is the root; any other gets
/// a root above it. Labels and words are put in Unicode's normal form C.
pub fn trees(text: &str) -> impl Iterator<Item = Result<Tree, Malformed>> {
    let mut cursor = Cursor { text, offset: 0, line: 1, wary: false };
    std::iter::from_fn(move || {
        cursor.skip_comments();
        let start = cursor;
        cursor.peek()?;
        let tree = cursor.tree();
        if tree.is_err() {
            // An unclosed tree runs to the end. Knowing that, no later one is followed so far.
            let wary = cursor.wary;
            cursor = Cursor { wary, ..start };
            cursor.skip_to_margin();
        }
        Some(tree)
    })
}

#[derive(Clone, Copy)]
struct Cursor<'a> {
    text: &'a str,
    offset: usize,
    line: usize,
    /// Some tree was never closed. From then on, a bracket in the margin begins a tree.
    wary: bool,
}

impl<'a> Cursor<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn advance(&mut self, length: usize) {
        self.line += self.rest()[..length].bytes().filter(|&byte| byte == b'\n').count();
        self.offset += length;
    }

    /// The next bracket or atom. Only ASCII white space divides, so U+3000 can be a word.
    fn peek(&mut self) -> Option<&'a str> {
        self.advance(self.rest().len() - self.rest().trim_ascii_start().len());
        let rest = self.rest();
        let end = rest.find(|c: char| c == '(' || c == ')' || c.is_ascii_whitespace());
        (!rest.is_empty()).then(|| &rest[..end.unwrap_or(rest.len()).max(1)])
    }

    /// Between trees, the lines of copyright banners and SGML markup mean nothing.
    fn skip_comments(&mut self) {
        let marks = ["*x*", "#", ";;", "%%", "<"];
        while self.peek().is_some_and(|atom| marks.iter().any(|mark| atom.starts_with(mark))) {
            let end = if self.rest().starts_with('<') { &['\n', '('][..] } else { &['\n'] };
            self.advance(self.rest().find(end).unwrap_or(self.rest().len()));
        }
    }

    fn skip_to_margin(&mut self) {
        self.advance(self.rest().find("\n(").map_or(self.rest().len(), |newline| newline + 1));
    }

    fn tree(&mut self) -> Result<Tree, Malformed> {
        let line = self.line;
        let unclosed = || Malformed::new(line, "this tree lacks a closing bracket");
        let mut nodes: Vec<(String, bool, Option<usize>)> = Vec::new();
        let mut open: Vec<usize> = Vec::new();
        loop {
            let Some(token) = self.peek() else {
                self.wary = true;
                return Err(unclosed());
            };
            let in_margin = self.text[..self.offset].ends_with('\n');
            self.advance(token.len());
            match (token, open.last().copied()) {
                ("(", parent) => {
                    let here = self.line;
                    let label =
                        self.peek().filter(|atom| !matches!(*atom, "(" | ")")).unwrap_or("");
                    self.advance(label.len());
                    if parent.is_some() && in_margin && (label.is_empty() || self.wary) {
                        return Err(unclosed());
                    } else if parent.is_some() && label.is_empty() {
                        return Err(Malformed::new(here, "a bracket within a tree has no label"));
                    } else if parent.is_none() {
                        nodes.push((ROOT.to_owned(), false, None));
                        if matches!(label, "" | "ROOT" | ROOT) {
                            open.push(0);
                            continue;
                        }
                    }
                    open.push(nodes.len());
                    nodes.push((label.nfc().collect(), false, parent.or(Some(0))));
                }
                (")", Some(node)) if node + 1 == nodes.len() => {
                    return Err(Malformed::new(
                        self.line,
                        "a bracket holds no word or constituent",
                    ));
                }
                (")", Some(_)) => {
                    open.pop();
                    if open.is_empty() {
                        return self.finish(Tree::new(nodes, line));
                    }
                }
                (word, Some(parent)) => nodes.push((word.nfc().collect(), true, Some(parent))),
                (_, None) => return Err(Malformed::new(line, "there is text outside any tree")),
            }
        }
    }

    /// A tree that closes too early would otherwise pass for several smaller ones.
    fn finish(&mut self, tree: Tree) -> Result<Tree, Malformed> {
        let (mut ahead, mut depth) = (*self, 0usize);
        while let Some(token) = ahead.peek() {
            let starts_line = ahead.text[..ahead.offset].ends_with('\n');
            match token {
                "(" if starts_line => break,
                "(" => depth += 1,
                ")" if depth == 0 => {
                    return Err(Malformed::new(ahead.line, "a closing bracket has no opening one"));
                }
                ")" => depth -= 1,
                _ if depth == 0 => break,
                _ => {}
            }
            ahead.advance(token.len());
            // Trees that all stand on one line, or are all indented, are not read over and over.
            if ahead.offset - self.offset > LOOKAHEAD {
                break;
            }
        }
        Ok(tree)
    }
}

/// How many bytes after a tree are searched for a closing bracket too many.
const LOOKAHEAD: usize = 4096;
