//! CaboCha's lattice format, `-f1`.

use std::ops::Range;

use dcfg_runtime::Tree;

use super::heads::{self, Links};
use super::is_separator;
use crate::bunsetsu::Bunsetsu;
use crate::read::Format;
use crate::sentence::{Field, Sentence, Token};

/// Appends one sentence in CaboCha's `-f1` format.
///
/// The chunks are the input's bunsetsu, or else lie between the edges of `X(-g)` nodes. Without a
/// tree, no chunk has a governor. A partial tree is marked by the line `# dcfg_partial = true`.
pub fn cabocha(out: &mut String, sentence: &Sentence, tree: Option<&Tree>) {
    let words = super::words(sentence, tree);
    let tree = super::matching(tree, &words);
    if tree.is_some_and(Tree::is_partial) {
        out.push_str("# dcfg_partial = true\n");
    }
    let chunks = chunks(sentence, tree, words.len());
    let (governors, linked_words) = link(&chunks, tree);
    out.reserve(sentence.source().len());
    for (number, chunk) in chunks.iter().enumerate() {
        let (head, last_word) = match sentence.bunsetsu().is_empty() {
            true => (linked_words[number], linked_words[number]),
            false => japanese_words(sentence, chunk.clone()),
        };
        write_header(out, number, governors[number], [head, last_word].map(|w| w - chunk.start));
        words[chunk.clone()].iter().for_each(|&word| write_word(out, word));
    }
    out.push_str("EOS\n");
}

fn chunks(sentence: &Sentence, tree: Option<&Tree>, words: usize) -> Vec<Range<usize>> {
    if sentence.has_given_bunsetsu() || (tree.is_none() && !sentence.bunsetsu().is_empty()) {
        return sentence.bunsetsu().iter().map(Bunsetsu::tokens).collect();
    }
    let mut cuts = vec![0, words];
    if let Some(tree) = tree {
        let fragments = tree.root().children().filter(|_| tree.is_partial());
        let nodes = tree.nodes().filter(|node| node.is_dependent()).chain(fragments);
        let spans = nodes.map(|node| node.span()).filter(|span| !span.is_empty());
        cuts.extend(spans.flat_map(|span| [span.start, span.end]));
    }
    cuts.sort_unstable();
    cuts.dedup();
    cuts.windows(2).map(|pair| pair[0]..pair[1]).collect()
}

/// Each chunk's governor, and the word of it that has a link.
fn link(chunks: &[Range<usize>], tree: Option<&Tree>) -> (Vec<Option<usize>>, Vec<usize>) {
    let mut links = Links::new(chunks.len());
    let mut words: Vec<_> = chunks.iter().map(|chunk| chunk.start).collect();
    let Some(tree) = tree else { return (links.governors, words) };
    let chunk_of = |word: usize| chunks.partition_point(|chunk| chunk.end <= word);
    let mut join = |(dependent, governor): (usize, usize)| {
        let (from, to) = (chunk_of(dependent), chunk_of(governor));
        let is_new = links.link(from, to);
        if is_new {
            words[from] = dependent;
            if links.governors[to].is_none() {
                words[to] = governor;
            }
        }
        usize::from(is_new)
    };
    let joined: usize = tree.arcs().map(|arc| join((arc.dependent(), arc.governor()))).sum();
    if joined + 1 < chunks.len() && !tree.is_partial() {
        for (word, (governor, _)) in heads::complete(tree).into_iter().enumerate() {
            if let Some(governor) = governor {
                join((word, governor));
            }
        }
    }
    (links.governors, words)
}

/// The head, and the last word that is no mark, which CaboCha calls the function word.
fn japanese_words(sentence: &Sentence, chunk: Range<usize>) -> (usize, usize) {
    let head = Bunsetsu::new(sentence, chunk.clone()).head();
    (head, (head..chunk.end).rfind(|&word| !sentence.tokens[word].class.is_mark()).unwrap_or(head))
}

fn write_header(out: &mut String, number: usize, governor: Option<usize>, words: [usize; 2]) {
    let mut digits = itoa::Buffer::new();
    out.extend(["* ", digits.format(number), " "]);
    out.extend([governor.map_or("-1", |governor| digits.format(governor)), "D "]);
    out.extend([digits.format(words[0]), "/"]);
    out.extend([digits.format(words[1]), " 0.000000\n"]);
}

fn write_word(out: &mut String, word: Token<'_>) {
    use Field::*;
    let line = word.sentence.get(word.data().mecab_line);
    if !line.is_empty() {
        return out.extend([line, "\n"]);
    }
    // JUMAN's layout for KNP's tags, and IPADIC's for the rest.
    let fields: &[Field] = match word.sentence.format {
        Some(Format::Knp) => &[Pos, Pos2, Ctype, Cform, Lemma, Reading],
        _ => &[Pos, Pos2, Pos3, Pos4, Ctype, Cform, Lemma, Reading],
    };
    out.extend(word.form().chars().map(|c| if is_separator(c) { '_' } else { c }));
    out.push('\t');
    for &field in fields {
        write_feature(out, word.field(field));
        out.push(',');
    }
    out.push_str("*\n");
}

fn write_feature(out: &mut String, value: &str) {
    if value.is_empty() {
        out.push('*');
    } else if value.bytes().any(|byte| byte < b' ' || byte == b',' || byte == b'"') {
        out.extend(["\"", &value.replace('"', "\"\"").replace(is_separator, "_"), "\""]);
    } else {
        out.push_str(value);
    }
}
