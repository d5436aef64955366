//! The `.trees` files: a header and then a tree, again and again.

use std::collections::{BTreeMap, BTreeSet};

use super::lisp::{self, Form};
use super::{Fault, File};
use crate::syntax::print::{name, quoted, word};

/// How XTAG spells the empty word.
pub(super) const EMPTY: &str = "\u{6}";
/// The unspoken subject of an infinitive.
const PRO: &str = "PRO";

#[derive(Clone, Default)]
pub(super) struct Tree {
    pub name: String,
    pub is_auxiliary: bool,
    /// Its source, cut at the slots.
    pub pieces: Vec<String>,
    /// The label and subscript of the node above each slot, as the lexicon names it: `N1`.
    pub slots: Vec<String>,
}

#[derive(Default)]
pub(super) struct Inventory {
    pub trees: Vec<Tree>,
    /// By the name in XTAG's files.
    pub numbers: BTreeMap<String, usize>,
    pub families: BTreeMap<String, Vec<usize>>,
    names: BTreeSet<String>,
}

impl Inventory {
    pub fn add_family(&mut self, family: String, file: &File) -> Result<(), Fault> {
        let members = self.add_trees(file)?;
        self.families.insert(family, members);
        Ok(())
    }

    pub fn add_trees(&mut self, file: &File) -> Result<Vec<usize>, Fault> {
        lisp::read(file)?.chunks(2).map(|pair| self.add_tree(&pair[0], pair.get(1))).collect()
    }

    fn add_tree(&mut self, header: &Form, root: Option<&Form>) -> Result<usize, Fault> {
        let fault = |cause: &str| Fault::new(header.span, cause);
        let written = header.items().first().and_then(Form::text);
        let written = written.ok_or_else(|| fault("a tree's header begins with its name"))?;
        let root = root.ok_or_else(|| fault("no tree follows this header"))?;
        let (mut tree, mut feet) =
            (Tree { pieces: vec![String::new()], ..Tree::default() }, vec![]);
        tree.add_node(root, &mut feet)?;
        if !tree.pieces[0].starts_with('(') || tree.slots.is_empty() {
            return Err(fault("this tree has no node marked `:headp`"));
        }
        if !feet.is_empty() && feet != [Node::read(root)?.label] {
            return Err(fault("a tree has at most one foot, with the label of its root"));
        }
        // The first byte of a name tells the kind too, but not always rightly.
        tree.is_auxiliary = !feet.is_empty();
        let letter = if tree.is_auxiliary { 'β' } else { 'α' };
        tree.name = format!("{letter}{}", written.trim_start_matches(['\u{2}', '\u{3}']));
        if let Some(&number) = self.numbers.get(written)
            && self.trees[number].pieces == tree.pieces
        {
            return Ok(number);
        }
        if self.numbers.contains_key(written) || !self.names.insert(tree.name.clone()) {
            return Err(fault(&format!("another tree is named {}", quoted(&tree.name))));
        }
        self.numbers.insert(written.to_owned(), self.trees.len());
        self.trees.push(tree);
        Ok(self.trees.len() - 1)
    }
}

/// `(((("NP" . "0")) :substp T) child ...)`
struct Node<'f> {
    label: &'f str,
    subscript: &'f str,
    properties: &'f Form,
    children: &'f [Form],
}

impl<'f> Node<'f> {
    fn read(form: &'f Form) -> Result<Self, Fault> {
        let node = || {
            let (properties, children) = form.items().split_first()?;
            let pair = properties.items().first()?.items().first()?.items();
            let label = pair.first()?.text().filter(|label| !label.is_empty())?;
            let subscript = pair.get(2).and_then(Form::text).unwrap_or("");
            Some(Self { label, subscript, properties, children })
        };
        node().ok_or_else(|| Fault::new(form.span, r#"a node begins like `(((("NP" . "0"))`"#))
    }

    fn has(&self, flag: &str) -> bool {
        self.properties.property(flag).is_some_and(|value| !value.is("nil"))
    }

    fn adjunction(&self) -> Result<&'static str, Fault> {
        let Some(constraint) = self.properties.property(":constraints") else { return Ok("") };
        match constraint.text().unwrap_or("") {
            "" => Ok(""),
            "NA" => Ok(":na"),
            "OA" => Ok(":oa"),
            _ => Err(Fault::new(constraint.span, "the only constraints are `NA` and `OA`")),
        }
    }
}

impl Tree {
    fn put(&mut self, text: &str) {
        self.pieces.last_mut().expect("there is always a piece").push_str(text);
    }

    fn add_node<'f>(&mut self, form: &'f Form, feet: &mut Vec<&'f str>) -> Result<(), Fault> {
        let node = Node::read(form)?;
        let label = name(node.label);
        let marks = [":substp", ":footp", ":headp"].map(|flag| node.has(flag));
        match (marks, node.children) {
            ([true, false, false], []) => self.put(&format!("{label}!")),
            ([false, true, false], []) => {
                feet.push(node.label);
                self.put(&format!("{label}*"));
            }
            ([false, false, true], []) => {
                self.put(&format!("({label}{} ", node.adjunction()?));
                self.pieces.push(")".to_owned());
                self.slots.push(format!("{}{}", node.label, node.subscript));
            }
            ([false, false, false], []) if matches!(node.label, EMPTY | PRO) => self.put("()"),
            ([false, false, false], []) => self.put(&word(node.label)),
            ([false, false, false], children) => {
                self.put(&format!("({label}{}", node.adjunction()?));
                for child in children {
                    self.put(" ");
                    self.add_node(child, feet)?;
                }
                self.put(")");
            }
            _ => {
                let cause = "only a leaf can be marked `:substp`, `:footp` or `:headp`, and once";
                return Err(Fault::new(form.span, cause));
            }
        }
        Ok(())
    }

    /// The tree with empty leaves in place of the slots whose word is [`EMPTY`].
    pub fn with_empty_slots(&self, is_empty: &[bool]) -> Self {
        let (pieces, slots) = (vec![self.pieces[0].clone()], Vec::new());
        let mut tree = Self { pieces, slots, ..self.clone() };
        for (index, piece) in self.pieces[1..].iter().enumerate() {
            if is_empty[index] {
                tree.name += &format!("_ε{}", index + 1);
                tree.put(&format!("(){piece}"));
            } else {
                tree.slots.push(self.slots[index].clone());
                tree.pieces.push(piece.clone());
            }
        }
        tree
    }
}

/// The family that a file with this name holds: `Tnx0V_pnx1` has `Tnx0VPnx1`.
pub(super) fn family_in(stem: &str) -> String {
    stem.replace("_p", "P")
}
