//! Stacking pictures and lines of text into one document.

use std::fmt;

use dcfg_runtime::Tree;

use crate::picture::Picture;
use crate::text::{Escaped, width};

pub const PAPER: &str = "#fff";
pub const FAINT: &str = "#59636e";
const INK: &str = "#1f2328";
const ALARM: &str = "#b42318";
const FONTS: &str = "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif";
const MARGIN: u64 = 12;

/// Trees and lines of text, from top to bottom. It displays as one SVG document.
#[derive(Clone, Debug, Default)]
pub struct Sheet {
    blocks: Vec<Block>,
}

#[derive(Clone, Debug)]
struct Block {
    width: u64,
    height: u64,
    elements: String,
}

impl Sheet {
    /// An empty sheet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a tree with its arcs. A node's features are its tooltip.
    pub fn tree(&mut self, tree: &Tree) {
        let picture = Picture::new(tree);
        let (width, height) = (picture.width(), picture.height() + MARGIN);
        self.blocks.push(Block { width, height, elements: picture.to_string() });
    }

    /// Adds a line of large text.
    pub fn heading(&mut self, text: &str) {
        self.line(text, "heading", 18, INK);
    }

    /// Adds a line of small text.
    pub fn caption(&mut self, text: &str) {
        self.line(text, "caption", 13, FAINT);
    }

    /// Adds a line of red text.
    pub fn error(&mut self, text: &str) {
        self.line(text, "error", 13, ALARM);
    }

    /// Adds all that is on another sheet.
    pub fn append(&mut self, other: Self) {
        self.blocks.extend(other.blocks);
    }

    fn line(&mut self, text: &str, class: &str, size: u64, colour: &str) {
        let elements = format!(
            "<text class=\"{class}\" y=\"{size}\" font-size=\"{size}\" fill=\"{colour}\">{}</text>\n",
            Escaped(text)
        );
        self.blocks.push(Block { width: width(text, size), height: size + MARGIN, elements });
    }
}

impl fmt::Display for Sheet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = self.blocks.iter().map(|block| block.width).max().unwrap_or(0) + 2 * MARGIN;
        let height = self.blocks.iter().map(|block| block.height).sum::<u64>() + MARGIN;
        write!(f, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" "#)?;
        writeln!(f, r#"viewBox="0 0 {width} {height}" font-family="{FONTS}" fill="{INK}">"#)?;
        writeln!(f, r#"<rect class="paper" width="{width}" height="{height}" fill="{PAPER}"/>"#)?;
        let mut top = MARGIN;
        for block in &self.blocks {
            writeln!(f, "<g transform=\"translate({MARGIN} {top})\">\n{}</g>", block.elements)?;
            top += block.height;
        }
        f.write_str("</svg>\n")
    }
}
