//! `--format svg` and `--format html`.

#[cfg(unix)]
mod browser;
#[cfg(unix)]
mod page;

use roxmltree::{Document, Node};

use crate::sandbox::Sandbox;

const GRAMMAR: &str = r#"
    thesaurus { animal { cat @ 0.5 } }
    S(?v)[N = one] -> PP(-?v) V(?v);
    S(?v)[N = two] -> PP(-?v) PP(-?v) V(?v);
    PP(?n, ?f)     -> NP(?n) P(_, ?f);
    PP(-_)         -> PP(animal, ga) | PP(_, no) @ 0.25 | PP(_, `"><i>`);
    NP(?n)         -> PP(-?n) N(?n) @ 0.5 | N(?n);
    N(cat)[NUM=sg] -> "猫";
    N(?w)          -> <form = ?w> "!";
    P(_, ga)       -> "が";
    P(_, no)       -> "の";
    P(_, `"><i>`)  -> "&amp;";
    V(walk)        -> "歩く" `<u>\u{1}`;
    `<u>\u{1}`     -> ();
"#;
const AMBIGUOUS: &str = "猫 の 猫 が 歩く\n";
const HOSTILE: &str = "</script><b>\u{1b}\u{ffff} ! &amp; 歩く\n";
const HOSTILE_WORD: &str = r"</script><b>\u{1b}\u{ffff}";

fn of_class<'a>(svg: &'a Document<'a>, class: &str) -> Vec<Node<'a, 'a>> {
    svg.descendants().filter(|node| node.attribute("class") == Some(class)).collect()
}

fn texts<'a>(svg: &'a Document<'a>, class: &str) -> Vec<&'a str> {
    of_class(svg, class).iter().filter_map(Node::text).collect()
}

#[test]
fn a_batch_is_one_svg_document() {
    let run = Sandbox::new(GRAMMAR).parse("--format svg -k 5", format!("{AMBIGUOUS}\n猫 猫\n"));
    run.fails(1, "<stdin>:3: no parse");
    let svg = Document::parse(&run.stdout).unwrap();
    assert_eq!(texts(&svg, "word").join(" "), "猫 の 猫 が 歩く 猫 の 猫 が 歩く");
    assert_eq!(texts(&svg, "function"), ["no", "ga", "no", "ga"]);
    assert_eq!(
        texts(&svg, "caption"),
        ["parse 1: cost 0, weight 0.125", "parse 2: cost 0, weight 0.0625"]
    );
    assert_eq!(texts(&svg, "heading"), ["猫 猫"]);
    assert!(texts(&svg, "error")[0].starts_with("no parse"));
}

#[test]
fn no_sentences_still_make_a_document() {
    let sandbox = Sandbox::new(GRAMMAR);
    assert!(Document::parse(&sandbox.parse("--format svg", "").ok()).is_ok());
    let page = sandbox.parse("--format html", "").ok();
    assert!(page.starts_with("<!DOCTYPE html>") && page.ends_with("</html>\n"));
}

#[test]
fn markup_and_control_characters_stay_text() {
    let sandbox = Sandbox::new(GRAMMAR);
    let output = sandbox.parse("--format svg", HOSTILE).ok();
    let svg = Document::parse(&output).unwrap();
    assert_eq!(texts(&svg, "word"), [HOSTILE_WORD, "!", "&amp;", "歩く"]);
    assert_eq!(texts(&svg, "function"), ["\"><i>"]);
    assert!(texts(&svg, "category").contains(&r"<u>\u{1}"));

    let page = sandbox.parse("--format html", HOSTILE).ok();
    assert_eq!(page.matches("</script>").count(), 1);
    assert!(["<b>", "<i>", "<u>", "\u{1}", "\u{1b}"].iter().all(|raw| !page.contains(raw)));
}

#[test]
fn a_label_shows_its_slash() {
    let sandbox = Sandbox::new(r#"S -> "who" VP/NP; VP(see)/NP -> "saw";"#);
    let output = sandbox.parse("--format svg", "who saw").ok();
    assert_eq!(texts(&Document::parse(&output).unwrap(), "slots"), ["(see)/NP"]);
}

#[test]
fn a_deep_tree_is_drawn() {
    let sandbox = Sandbox::new(r#"S -> S "a" | "b";"#);
    let output = sandbox.parse("--format svg", format!("b{}", " a".repeat(30_000))).ok();
    let svg = Document::parse(&output).unwrap();
    let x = |word: &Node| word.attribute("x").unwrap().parse::<u64>().unwrap();
    let places: Vec<u64> = of_class(&svg, "word").iter().map(x).collect();
    assert_eq!(places.len(), 30_001);
    assert!(places.is_sorted_by(|a, b| a < b));
}
