//! Divides text into trees, and finds its footing again after a malformed one.

use super::{ROOT, Tree, is_markup};
use crate::Malformed;
use crate::read::text::composed;

/// The trees in `text`, on any number of lines each. Reading goes on after a malformed one.
///
/// An outer bracket that has no label, or is labelled `ROOT` or `TOP`, is the root; any other gets
/// a root above it. Labels and words are put in Unicode's normal form C.
pub fn trees(text: &str) -> impl Iterator<Item = Result<Tree, Malformed>> {
    let mut cursor = Cursor { text, offset: 0, line: 1, margin: 0, wary: false, escapes: false };
    std::iter::from_fn(move || {
        cursor.skip_comments();
        cursor.peek()?;
        cursor.margin = cursor.indent(usize::MAX).unwrap_or(cursor.margin);
        let start = cursor;
        let mut tree = cursor.tree();
        // A backslash can be a word, so it escapes a bracket only where nothing else fits.
        if tree.is_err() && start.has_escape_before(cursor.offset) {
            let mut again = Cursor { escapes: true, wary: cursor.wary, ..start };
            match again.tree() {
                Err(_) => cursor.wary = again.wary,
                escaped => {
                    (tree, cursor) = (escaped, Cursor { escapes: false, wary: start.wary, ..again })
                }
            }
        }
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
    /// How far the current tree is indented.
    margin: usize,
    /// Some tree was never closed. From then on, a bracket in the margin begins a tree.
    wary: bool,
    /// Whether `\(` and `\)` are characters of words, as they are to NLTK.
    escapes: bool,
}

impl<'a> Cursor<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn advance(&mut self, length: usize) {
        self.line += self.rest()[..length].bytes().filter(|&byte| byte == b'\n').count();
        self.offset += length;
    }

    /// The next bracket or atom. Within an atom only ASCII white space divides, as in `10 000`.
    fn peek(&mut self) -> Option<&'a str> {
        self.advance(self.rest().len() - self.rest().trim_start().len());
        let rest = self.rest();
        let is_escaped = |at: usize| self.escapes && rest[..at].ends_with('\\');
        let ends = |&(at, byte): &(usize, u8)| {
            byte.is_ascii_whitespace() || (matches!(byte, b'(' | b')') && !is_escaped(at))
        };
        let end = rest.bytes().enumerate().find(ends).map_or(rest.len(), |(at, _)| at);
        (!rest.is_empty()).then(|| rest[..end.max(1)].trim_end())
    }

    fn label(&mut self) -> &'a str {
        let atom = self.peek().filter(|atom| !matches!(*atom, "(" | ")")).unwrap_or_default();
        let label = atom.split(char::is_whitespace).next().unwrap_or_default();
        self.advance(label.len());
        label
    }

    /// A word or label, with the treebank's own names for escaped brackets.
    fn spelling(&self, atom: &str) -> String {
        let word = composed(atom);
        if self.escapes {
            word.replace("\\(", "-LRB-").replace("\\)", "-RRB-")
        } else {
            word.into_owned()
        }
    }

    /// The space, such as U+3000, that is all the bracket just closed holds.
    fn space_word(&self) -> Option<char> {
        let inside = self.text[..self.offset - 1].trim_ascii_end();
        inside.chars().next_back().filter(|c| c.is_whitespace())
    }

    fn has_escape_before(&self, end: usize) -> bool {
        let text = &self.text[self.offset..end];
        text.contains("\\(") || text.contains("\\)")
    }

    /// The width of the white space before the cursor, if that starts the line and is at most `most`.
    fn indent(&self, most: usize) -> Option<usize> {
        let mut before =
            self.text[..self.offset].chars().rev().chain(['\n']).take(most.saturating_add(1));
        let mut width = 0;
        loop {
            match before.next().filter(|c| c.is_whitespace())? {
                '\n' => return Some(width),
                _ => width += 1,
            }
        }
    }

    fn is_in_margin(&self) -> bool {
        self.indent(self.margin).is_some()
    }

    /// Between trees, the lines of copyright banners and SGML markup mean nothing.
    fn skip_comments(&mut self) {
        let marks = ["*x*", "#", ";;", "%%", "<"];
        while self.peek().is_some_and(|atom| marks.iter().any(|mark| atom.starts_with(mark))) {
            let end = if self.rest().starts_with('<') { &['\n', '('][..] } else { &['\n'] };
            self.advance(self.rest().find(end).unwrap_or(self.rest().len()));
        }
    }

    /// Goes to the next tree that starts a line. After text that was no tree, any indent will do.
    fn skip_to_margin(&mut self) {
        if !self.rest().starts_with(['(', ')']) {
            self.margin = usize::MAX;
        }
        while let Some(newline) = self.rest().find('\n') {
            self.advance(newline);
            if self.peek() == Some("(") && self.is_in_margin() {
                return;
            }
        }
        self.advance(self.rest().len());
    }

    fn tree(&mut self) -> Result<Tree, Malformed> {
        let line = self.line;
        let unclosed = || Malformed::new(line, "this tree lacks a closing bracket");
        let mut nodes: Vec<(String, bool, Option<usize>)> = Vec::new();
        let (mut open, mut is_unlabelled): (Vec<usize>, _) = (Vec::new(), false);
        loop {
            let Some(token) = self.peek() else {
                self.wary = true;
                return Err(unclosed());
            };
            let in_margin = self.is_in_margin();
            self.advance(token.len());
            match (token, open.last().copied()) {
                ("(", parent) => {
                    let here = self.line;
                    let label = self.label();
                    if parent.is_some() && in_margin && (label.is_empty() || self.wary) {
                        return Err(unclosed());
                    } else if parent.is_some() && label.is_empty() {
                        return Err(Malformed::new(here, "a bracket within a tree has no label"));
                    } else if parent.is_none() {
                        nodes.push((ROOT.to_owned(), false, None));
                        is_unlabelled = label.is_empty();
                        if matches!(label, "" | "ROOT" | ROOT) {
                            open.push(0);
                            continue;
                        }
                    }
                    open.push(nodes.len());
                    nodes.push((self.spelling(label), false, parent.or(Some(0))));
                }
                (")", Some(node)) => {
                    if node + 1 == nodes.len() {
                        let empty =
                            || Malformed::new(self.line, "a bracket holds no word or constituent");
                        nodes.push((self.space_word().ok_or_else(empty)?.into(), true, Some(node)));
                    }
                    open.pop();
                    if open.is_empty() {
                        let mut tree = Tree::new(nodes, line);
                        tree.is_historical = is_unlabelled && ends_in_markup(&tree);
                        return self.finish(tree);
                    }
                }
                (word, Some(parent)) => nodes.push((self.spelling(word), true, Some(parent))),
                (_, None) => return Err(Malformed::new(line, "there is text outside any tree")),
            }
        }
    }

    /// A tree that closes too early would otherwise pass for several smaller ones.
    fn finish(&mut self, tree: Tree) -> Result<Tree, Malformed> {
        let (mut ahead, mut depth) = (*self, 0usize);
        while let Some(token) = ahead.peek() {
            let starts_line = ahead.is_in_margin();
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

fn ends_in_markup(tree: &Tree) -> bool {
    let last = tree.nodes().next().and_then(|root| root.children().last());
    last.is_some_and(|node| !node.is_word() && is_markup(node.label()))
}

/// How many bytes after a tree are searched for a closing bracket too many.
const LOOKAHEAD: usize = 4096;
