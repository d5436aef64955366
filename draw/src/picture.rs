//! One tree as SVG elements.

use std::fmt::{self, Formatter};

use dcfg_runtime::{Dependency, Node, Tree};

use crate::arcs;
use crate::layout::{EMPTY, FUNCTION_SIZE, Layout, NODE_SIZE, WORD_SIZE};
use crate::sheet::{FAINT, PAPER};
use crate::text::{Escaped, slots, width};

const CATEGORY: &str = "#0b5cad";
const LINE: &str = "#8a939e";
const ARC: &str = "#0f766e";
const ROW: u64 = 44;
const ARC_STEP: u64 = 20;
/// From a baseline to where a line may start below the text, and to where one may end above it.
const BELOW: u64 = 7;
const ABOVE: u64 = 16;

pub struct Picture<'t> {
    tree: &'t Tree,
    layout: Layout,
    /// The centre of each word.
    words: Vec<u64>,
    arc_levels: Vec<u64>,
}

impl<'t> Picture<'t> {
    pub fn new(tree: &'t Tree) -> Self {
        let layout = Layout::new(tree);
        let words = tree.nodes().filter(Node::is_word).map(|word| layout.x[word.id()]).collect();
        let ends: Vec<_> = tree.arcs().map(|arc| (arc.dependent(), arc.governor())).collect();
        Self { tree, layout, words, arc_levels: arcs::levels(&ends) }
    }

    pub fn width(&self) -> u64 {
        self.layout.width
    }

    pub fn height(&self) -> u64 {
        self.arc_depth(self.arc_levels.iter().copied().max().unwrap_or(0)) + BELOW
    }

    fn word_baseline(&self) -> u64 {
        baseline(self.layout.word_row)
    }

    fn arc_depth(&self, level: u64) -> u64 {
        self.word_baseline() + BELOW + ARC_STEP * level
    }

    fn place(&self, node: Node<'_>) -> (u64, u64) {
        (self.layout.x[node.id()], baseline(self.layout.row[node.id()]))
    }

    fn branches(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, r#"<path class="branch" fill="none" stroke="{LINE}" d=""#)?;
        for node in self.tree.nodes().filter(|node| !node.is_word()) {
            let (x, y) = self.place(node);
            for (to_x, to_y) in node.children().map(|child| self.place(child)) {
                write!(f, "M{x} {}L{to_x} {}", y + BELOW, to_y - ABOVE)?;
            }
            if is_empty(node) {
                write!(f, "M{x} {}V{}", y + BELOW, y + ROW - ABOVE)?;
            }
        }
        f.write_str("\"/>\n")
    }

    /// The lines that let words hang down to their common row.
    fn stems(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, r#"<path class="stem" fill="none" stroke="{LINE}" stroke-dasharray="2 3" d=""#)?;
        for (x, y) in self.tree.nodes().filter(Node::is_word).map(|word| self.place(word)) {
            write!(f, "M{x} {}V{}", y - ABOVE, self.word_baseline() - ABOVE)?;
        }
        f.write_str("\"/>\n")
    }

    fn word(&self, f: &mut Formatter<'_>, word: Node<'_>) -> fmt::Result {
        let (x, y, text) = (self.place(word).0, self.word_baseline(), Escaped(word.label()));
        writeln!(f, r#"<text class="word" x="{x}" y="{y}" font-size="{WORD_SIZE}">{text}</text>"#)
    }

    fn category(&self, f: &mut Formatter<'_>, node: Node<'_>) -> fmt::Result {
        let ((x, y), span, slots) = (self.place(node), node.span(), slots(node));
        write!(f, r#"<text class="category" x="{x}" y="{y}" fill="{CATEGORY}" "#)?;
        write!(f, r#"data-words="{} {}">{}"#, span.start, span.end, Escaped(node.label()))?;
        if !slots.is_empty() {
            write!(f, r#"<tspan class="slots" fill="{FAINT}">{}</tspan>"#, Escaped(&slots))?;
        }
        if let Some(features) = node.features().map(|f| f.to_string()).filter(|f| f != "[]") {
            write!(f, "<title>{}</title>", Escaped(&features))?;
        }
        f.write_str("</text>\n")?;
        if is_empty(node) {
            let y = y + ROW;
            writeln!(f, r#"<text class="slots" x="{x}" y="{y}" fill="{FAINT}">{EMPTY}</text>"#)?;
        }
        Ok(())
    }

    /// A bracket from beneath the dependent's middle to the near side of the governor.
    fn arc(&self, f: &mut Formatter<'_>, arc: Dependency<'_>, level: u64) -> fmt::Result {
        let (from, governor) = (self.words[arc.dependent()], self.words[arc.governor()]);
        let turn: i64 = if from < governor { 7 } else { -7 };
        let to = governor.saturating_add_signed(-turn);
        let (top, bottom) = (self.arc_depth(0), self.arc_depth(level));
        let (corner_x, corner_y) = (to.saturating_add_signed(-turn), bottom - 7);
        writeln!(f, r#"<g data-words="{} {}">"#, arc.dependent(), arc.governor())?;
        write!(f, r#"<path class="arc" fill="none" stroke="{ARC}" stroke-width="1.3" "#)?;
        write!(f, r#"d="M{from} {top}V{corner_y}q0 7 {turn} 7H{corner_x}q{turn} 0 {turn} -7"#)?;
        writeln!(f, r#"V{top}m-3.5 6l3.5 -6l3.5 6"/>"#)?;
        if let Some(function) = arc.function() {
            arc_label(f, function, (from + to) / 2, bottom)?;
        }
        f.write_str("</g>\n")
    }
}

impl fmt::Display for Picture<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, r#"<g text-anchor="middle" font-size="{NODE_SIZE}">"#)?;
        self.branches(f)?;
        self.stems(f)?;
        for node in self.tree.nodes() {
            if node.is_word() { self.word(f, node) } else { self.category(f, node) }?;
        }
        for (arc, &level) in self.tree.arcs().zip(&self.arc_levels) {
            self.arc(f, arc, level)?;
        }
        f.write_str("</g>\n")
    }
}

/// Text on a patch of paper that hides the arc behind it.
fn arc_label(f: &mut Formatter<'_>, text: &str, x: u64, y: u64) -> fmt::Result {
    let patch = width(text, FUNCTION_SIZE) + 4;
    write!(f, r#"<rect class="paper" x="{}" y="{}" "#, x.saturating_sub(patch / 2), y - 2)?;
    writeln!(f, r#"width="{patch}" height="4" fill="{PAPER}"/>"#)?;
    write!(f, r#"<text class="function" x="{x}" y="{}" fill="{ARC}" "#, y + 4)?;
    writeln!(f, r#"font-size="{FUNCTION_SIZE}">{}</text>"#, Escaped(text))
}

fn baseline(row: u64) -> u64 {
    ABOVE + ROW * row
}

fn is_empty(category: Node<'_>) -> bool {
    category.children().next().is_none()
}
