//! The head and argument tables, for the labels of the Penn Treebank.

use crate::penn::Node;

#[derive(Clone, Copy)]
enum Pick {
    First,
    Last,
}
use Pick::{First, Last};

const VERBS: &str = "VB VBD VBG VBN VBP VBZ MD TO";
const NOUNS: &str = "NN NNS NNP NNPS NX NML PRP EX";

/// For some parents, the searches for a head child, in the order in which they are tried. A VP
/// inside a VP is its head, which makes auxiliary verbs auxiliary trees.
const HEADS: &[(&str, &[(Pick, &str)])] = &[
    ("S", &[(First, "VP"), (First, "S SINV"), (Last, "ADJP NP PP UCP")]),
    ("SINV SQ", &[(First, "VP"), (First, VERBS), (First, "S SINV SQ")]),
    ("SBAR", &[(First, "IN WHNP WHADVP WHPP WHADJP DT"), (First, "SBAR"), (First, "S SINV SQ")]),
    ("SBARQ", &[(First, "SQ SBARQ S SINV")]),
    ("VP", &[(First, "VP"), (First, VERBS)]),
    ("NP NX NML NAC", &[(Last, "POS"), (Last, NOUNS), (First, "NP"), (Last, "$ # CD QP JJ ADJP")]),
    ("WHNP", &[(Last, NOUNS), (First, "WHNP WDT WP WP$")]),
    ("PP WHPP", &[(First, "IN TO"), (First, "VBG VBN RP"), (First, "PP")]),
    ("ADJP WHADJP", &[(Last, "JJ JJR JJS VBN VBG"), (First, "ADJP"), (Last, "NN NNS $ QP CD")]),
    ("ADVP WHADVP", &[(Last, "RB RBR RBS WRB"), (First, "ADVP"), (Last, "IN JJ JJR RP")]),
    ("QP", &[(First, "$ #"), (Last, "CD")]),
    ("PRT", &[(Last, "RP")]),
    ("CONJP", &[(First, "CC"), (Last, "IN RB")]),
];

/// For some parents, the children after the head that are its arguments.
const ARGUMENTS: &[(&str, &str)] = &[
    ("VP", "NP S SBAR SBARQ SQ SINV ADJP PRT"),
    ("PP WHPP", "NP WHNP S SBAR SBARQ PP ADJP ADVP"),
    ("SBAR", "S SINV SQ FRAG"),
    ("ADJP", "S SBAR"),
];

const ARGUMENT_FUNCTIONS: &str = "SBJ PRD DTV CLR PUT TPC";
const MODIFIER_FUNCTIONS: &str = "ADV VOC BNF DIR EXT LOC MNR PRP TMP";
const PUNCTUATION: &str = ", . : `` '' -LRB- -RRB-";

fn has(list: &str, label: &str) -> bool {
    list.split(' ').any(|listed| listed == label)
}

pub(super) fn is_conjunction(node: &Node<'_>) -> bool {
    !node.is_word() && has("CC CONJP", node.category())
}

pub(super) fn is_punctuation(node: &Node<'_>) -> bool {
    has(PUNCTUATION, node.category())
}

/// The place of the head among `children`. Where the table finds none, it is the first child with
/// the parent's category, or else the first that is not punctuation.
pub(super) fn head(parent: &str, children: &[Node<'_>]) -> usize {
    let row = HEADS.iter().find(|(parents, _)| has(parents, parent));
    let search = |&(pick, wanted): &(Pick, &str)| {
        let fits = |child: &Node<'_>| has(wanted, child.category());
        match pick {
            First => children.iter().position(fits),
            Last => children.iter().rposition(fits),
        }
    };
    row.and_then(|(_, searches)| searches.iter().find_map(search))
        .or_else(|| children.iter().position(|child| child.category() == parent))
        .or_else(|| children.iter().position(|child| !is_punctuation(child)))
        .unwrap_or(0)
}

pub(super) fn is_argument(parent: &str, head: &Node<'_>, child: &Node<'_>) -> bool {
    let has_function = |list| child.functions().any(|function| has(list, function));
    if child.is_word() || has_function(ARGUMENT_FUNCTIONS) {
        return !child.is_word();
    }
    let is_listed = |&(parents, arguments): &(&str, &str)| {
        has(parents, parent) && has(arguments, child.category())
    };
    // A head that is already such a phrase has its arguments inside it.
    head.category() != parent
        && match child.id() > head.id() {
            true => !has_function(MODIFIER_FUNCTIONS) && ARGUMENTS.iter().any(is_listed),
            false => parent == "SBARQ" && child.category().starts_with("WH"),
        }
}
