//! The HTML page in a real browser.

use serde_json::json;

use super::browser::Browser;
use super::{AMBIGUOUS, GRAMMAR, HOSTILE, HOSTILE_WORD};
use crate::sandbox::Sandbox;

/// The labels that overlap another or leave their picture, with the browser's own fonts.
const MISPLACED_LABELS: &str = "
    [...document.querySelectorAll('.parse:not([hidden]) svg')].flatMap(svg => {
        const frame = svg.getBoundingClientRect();
        const labels = [...svg.querySelectorAll('text')];
        const boxes = labels.map(label => label.getBoundingClientRect());
        const meet = (a, b) =>
            a != b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
        const leaves = a => a.left < frame.left || a.right > frame.right || a.bottom > frame.bottom;
        return labels.filter((_, i) => leaves(boxes[i]) || boxes.some(b => meet(boxes[i], b)));
    }).map(label => label.textContent)";

#[test]
#[ignore = "needs Chromium"]
fn the_page_works_in_chromium() {
    let sandbox = Sandbox::new(GRAMMAR);
    let input = format!("{AMBIGUOUS}{AMBIGUOUS}{HOSTILE}猫 が 歩く </script><b>\n");
    sandbox.write("page.html", sandbox.parse("--format html -k 5", input).stdout);
    let mut browser = Browser::open(&sandbox.path("page.html"));
    assert_eq!(browser.texts("#summary"), ["4 sentences, 1 without a parse"]);
    assert_eq!(browser.evaluate(MISPLACED_LABELS), json!([]));
    text_stays_text(&mut browser);
    keys_step_through_parses(&mut browser);
    colours_follow_the_system_and_a_key(&mut browser);
}

fn text_stays_text(browser: &mut Browser) {
    assert_eq!(browser.texts("b, i, u, main script"), [""; 0]);
    assert!(browser.texts(".word").contains(&HOSTILE_WORD.to_owned()));
    assert_eq!(browser.texts("mark"), ["</script><b>"]);
    let cells = browser.texts("td");
    for cell in ["\"><i>", "animal → cat", "[NUM = sg]"] {
        assert!(cells.contains(&cell.to_owned()), "{cell} is not in {cells:?}");
    }
}

fn keys_step_through_parses(browser: &mut Browser) {
    let steps = [
        ("ArrowLeft", [1, 1]),
        ("ArrowRight", [2, 1]),
        ("ArrowRight", [2, 1]),
        ("j", [2, 1]),
        ("ArrowRight", [2, 2]),
        ("k", [2, 2]),
        ("ArrowLeft", [1, 2]),
    ];
    for (key, ranks) in steps {
        browser.press(key);
        let shown = browser.texts("h3");
        assert_eq!(shown.len(), 3);
        for (title, rank) in shown.iter().zip(ranks) {
            assert!(title.starts_with(&format!("Parse {rank} of 2")), "{shown:?} after {key}");
        }
    }
    assert_eq!(browser.texts(".changed .function"), ["no"]);
    assert_eq!(browser.texts("text.changed .slots"), ["(-walk)", "(cat, ga)", "(cat)", "(-cat)"]);
}

fn colours_follow_the_system_and_a_key(browser: &mut Browser) {
    let words_are_light = |browser: &mut Browser| {
        browser
            .evaluate("getComputedStyle(document.querySelector('.word')).fill.match(/\\d+/) > 127")
    };
    for (scheme, expected) in [("light", false), ("dark", true)] {
        let features = json!({ "features": [{ "name": "prefers-color-scheme", "value": scheme }] });
        browser.call("Emulation.setEmulatedMedia", features);
        assert_eq!(words_are_light(browser), expected);
    }
    browser.press("t");
    assert_eq!(words_are_light(browser), false);
}
