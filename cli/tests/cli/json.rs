//! `dcfg parse --format json`.

use serde_json::json;

use crate::sandbox::Sandbox;

#[test]
fn a_parse_has_its_scores_arcs_and_nodes() {
    let sandbox = Sandbox::new(
        r#"S(?v) -> NP(-?v) V(?v);
           NP(-run) -> NP(cat, subject) @ 0.5;
           NP(dog, subject) -> "犬";
           V(run) -> "走る";
           thesaurus { animal { cat, dog } }"#,
    );
    let object = &sandbox.parse("--format json --count --inside", "犬 走る").objects()[0];
    assert_eq!([&object["input"], &object["count"]], ["犬 走る", "1"]);
    assert_eq!(object["inside_weight"], "0.5");
    assert_eq!(object.get("error"), Some(&json!(null)));
    let parse = &object["parses"][0];
    assert_eq!(parse["cost"], 1);
    assert!((parse["log_weight"].as_f64().unwrap() - 0.5f64.ln()).abs() < 1e-6);
    assert_eq!(parse["bracket"], "(S (NP (NP 犬)) (V 走る))");
    assert_eq!(parse["words"], json!(["犬", "走る"]));
    assert_eq!(parse["arcs"], json!([{"dependent": 0, "governor": 1, "function": "subject"}]));
    assert_eq!(parse["derivation"], json!([1, 2, 3, 4]));
    let nodes = &parse["nodes"];
    assert_eq!(nodes[0]["children"], json!([1, 4]));
    assert_eq!(nodes[1]["governor"], "run");
    assert_eq!(nodes[2]["concept_paths"][0]["concepts"], json!(["cat", "animal", "dog"]));
    assert_eq!([&nodes[4]["category"], &nodes[4]["head"], &nodes[5]["word"]], ["V", "run", "走る"]);
    assert_eq!([&nodes[4]["span"], &nodes[4]["bytes"]], [&json!([1, 2]), &json!([4, 10])]);
}

#[test]
fn a_failure_says_where_and_why() {
    let sandbox = Sandbox::new(r#"S -> "the" N "ran"; N -> "dog";"#);
    let run = sandbox.parse("--format json", b"the dog\nthe ran\nthe cat ran\n\xff\n".to_vec());
    let objects = run.objects();
    assert_eq!((run.status, objects.len()), (1, 4));
    for object in &objects {
        assert!(object["error"].is_string() && object.get("count").is_none());
        assert_eq!(object["parses"], json!([]));
    }
    assert_eq!(objects[0].get("stopped_at"), Some(&json!(null)));
    assert_eq!(objects[0]["expected"], json!(["\"ran\""]));
    assert_eq!(objects[1]["stopped_at"], json!({"text": "ran", "word": 1, "bytes": [4, 7]}));
    assert_eq!(objects[1]["expected"], json!(["\"dog\""]));
    assert_eq!(objects[2]["unknown_words"], json!([{"text": "cat", "word": 1, "bytes": [4, 7]}]));
}

#[test]
fn words_stay_text_and_offsets_refer_to_the_input_as_given() {
    let words = ["か\u{3099}", "\"}\\"];
    let run = Sandbox::new(r#"S -> "が" /\S+/;"#).parse("--format json", words.join(" "));
    let parse = &run.objects()[0]["parses"][0];
    assert_eq!(parse["words"], json!(words));
    assert_eq!(parse["nodes"][1]["bytes"], json!([0, 6]));
}
