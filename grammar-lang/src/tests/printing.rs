//! The printer and the reader agree.

use crate::syntax::ast::{ElementKind, Item, Statement};
use crate::syntax::{self, Gaps, print};

/// Every construct, as the printer spells it.
pub(super) const EVERYTHING: &str = r#"start S;

rank weighted 0.2;

input text;

thesaurus {
  animal {
    dog @ 0.5 cost 2,
    1.5,
  },
}

set pairs = { (ni, wa), (de, 2) };

extern known(name, kind);

S -> `PRP$`? (A | () @ 2e-7 cost 1)* ^"5'11\"" "\\" /a\/\\/+ @ 3 | ();
A(?h, ?f) -> P(-?h) A(?h: dog, ?f) {send m unless has(m) or ?h != `not` and known(?h, x)};
A(_, ga) -> <pos = 名詞 | 1, case != `a b`, lemma = ?l: animal> <>;
P(-_) -> A(?a, ?b) {if not ((?a, ?b) in pairs or ?a is animal)};
`PRP$` -> "\n\u{1}";
"#;

fn parse(text: &str) -> Vec<Statement> {
    let mut problems = Vec::new();
    let statements = syntax::parse(text, 0, &mut problems, &mut Gaps::default());
    assert!(problems.is_empty(), "{text}\n{problems:?}");
    statements
}

#[test]
fn tidy_source_prints_as_itself() {
    assert_eq!(print::file(&parse(EVERYTHING)), EVERYTHING);
    assert!(!super::compile(EVERYTHING).has_errors());
}

#[test]
fn any_text_survives_as_a_name_and_as_a_word() {
    for text in ["5'11\"", "\\", "`", "cost", "_", "1", "a-b", "#;", "\t\r\n\0", "start", "猫"] {
        let statements = parse(&format!("{} -> {};", print::name(text), print::word(text)));
        let [Statement::Rules { left, alternatives }] = &statements[..] else { panic!("{text}") };
        assert_eq!(left.name.value, text);
        let kind = &alternatives[0].elements[0].kind;
        assert!(matches!(kind, ElementKind::Item { item: Item::Word(word), .. } if word == text));
    }
}

#[test]
fn tidy_trees_print_as_themselves() {
    let text = r#"filter paths 1;

initial verb = (S `NP-0`! (VP:oa (V _) (X ()) _)) @ 0.5 cost 1;
initial noun = (`NP-0`:na /[a-z]+/ <pos = n>);
auxiliary modal = (VP "can" VP*);

family verbal = verb, verb;

anchors verbal, verb = "give" "up" @ 2 | /a/ <> cost 3;
"#;
    assert_eq!(print::file(&parse(text)), text);
    super::assert_clean(text);
    super::assert_clean(
        r#"initial -> family anchors; family -> "a"; anchors -> filter; filter -> "b";"#,
    );
}
