//! `dcfg lsp` as an editor meets it.

mod client;
mod protocol;

use std::process::Command;

use serde_json::{Value, json};

use crate::sandbox::{Run, Sandbox};
use client::Client;

const NONE: [&str; 0] = [];

#[test]
fn diagnostics_follow_buffers_imports_and_the_disk() {
    let lexicon = "sub/語 彙.dcfg";
    let mut client = Client::start(&[(lexicon, "N -> \"猫\" Gone;")]);
    client.open("g.dcfg", "import \"sub/語 彙.dcfg\";\r\nS -> \"😀猫\" N Nn;");
    assert_eq!(client.diagnostics("g.dcfg"), ["E012 Nn"]);
    assert_eq!(client.diagnostics(lexicon), ["E012 Gone"]);
    client.open(lexicon, "N -> \"猫\" S?;");
    client.edit("g.dcfg", " Nn", "");
    assert_eq!([client.diagnostics("g.dcfg"), client.diagnostics(lexicon)], [NONE; 2]);
    client.sandbox.write(lexicon, "N -> \"猫\" Other;");
    client.close(lexicon);
    assert_eq!(client.diagnostics(lexicon), ["E012 Other"]);
    client.close("g.dcfg");
    assert_eq!(client.diagnostics(lexicon), NONE);
}

#[test]
fn a_lexicon_is_checked_through_a_grammar_that_is_not_open() {
    let mut client = Client::start(&[("g.dcfg", "import \"sub/w.dcfg\"; S -> N V; P -> \"p\";")]);
    client.open("sub/w.dcfg", "N -> \"n\" P; V -> \"v\"; X -> \"x\";");
    assert_eq!(client.diagnostics("sub/w.dcfg"), ["W002 X"]);
}

#[test]
fn quick_fixes_mend_slips() {
    let mut client = Client::start(&[]);
    for (slip, mended) in [
        (r#"S -> Nuon; Noun -> "a";"#, r#"S -> Noun; Noun -> "a";"#),
        (r#"S -> "😀""#, r#"S -> "😀";"#),
        (r#"S → "a";"#, r#"S -> "a";"#),
        (r#"S ::= "a";"#, r#"S -> "a";"#),
        (r#"S -> 'a"b';"#, r#"S -> "a\"b";"#),
        ("S -> “a”;", r#"S -> "a";"#),
        (r#"S -> "a"；"#, r#"S -> "a";"#),
        (r#"S -> "a" [0.5];"#, r#"S -> "a" @ 0.5;"#),
        (r#"S -> "a" | "";"#, r#"S -> "a" | ();"#),
        (r#"S -> "a"; // b"#, r#"S -> "a"; # b"#),
        (r#"S -> N (?h); N -> "a";"#, r#"S -> N(?h); N -> "a";"#),
        ("S -> hello;", r#"S -> "hello";"#),
        ("N -> \"a\"; S -> N;", "start S;\nN -> \"a\"; S -> N;"),
        (r#"start N; N -> "a"; S -> N;"#, r#"start S; N -> "a"; S -> N;"#),
        (r#"S -> "a" | "a";"#, "allow next W001;\nS -> \"a\" | \"a\";"),
    ] {
        let actions = client.ask("codeAction", "g.dcfg", slip, json!({}));
        assert!(actions["result"][0].is_object(), "{slip}");
        assert_eq!(client.changed(&actions["result"][0]["edit"]), [mended]);
        client.open("g.dcfg", mended);
        assert_eq!(client.diagnostics("g.dcfg"), NONE, "{mended}");
    }
}

#[test]
fn definitions_are_found_across_imports_and_in_half_typed_files() {
    let words = "thesaurus { animal { dog } }\nV -> \"😀\"; N(dog) -> \"犬\";\nN(-_) -> N;";
    let mut client = Client::start(&[("w.dcfg", words), ("old.cfg", "A -> 'a'\n")]);
    for (rule, expected) in [
        ("S -> \"😀😀\" ‸N;", "w.dcfg: V -> \"😀\"; «N»(dog) -> \"犬\";"),
        ("S -> N‸(-?h) V(?h);", "w.dcfg: «N»(-_) -> N;"),
        ("S -> N(d‸og", "w.dcfg: thesaurus { animal { «dog» } }"),
        ("S -> ( | ‸V", "w.dcfg: «V» -> \"😀\"; N(dog) -> \"犬\";"),
        ("S -> ‸B N(\nB -> V;", "g.dcfg: «B» -> V;"),
        ("S(?‸h) -> N(?h);", "g.dcfg: S(?h) -> N(?«h»);"),
        ("import \"old.cfg\"; S -> ‸A;", "old.cfg: «A» -> 'a'"),
        ("import \"ol‸d.cfg\";", "old.cfg: «»A -> 'a'"),
    ] {
        let text = format!("import \"w.dcfg\";\n{rule}");
        let response = client.ask("definition", "g.dcfg", &text, json!({}));
        assert_eq!(client.locations(&response), [expected]);
    }
}

#[test]
fn renaming_touches_one_symbol() {
    let mut client = Client::start(&[]);
    // Each `§` is the old name `x`, and is expected to become `y`.
    for pattern in [
        r#"start §; ‸§ -> "x" `x2`(x) A/§ | §(-?x); prefer § on _ @ 2; test "x" tree "(§ x)";"#,
        "thesaurus { ‸§ } set x = { § }; x(§) -> x(?x: §) {if ?x is § or ?x == §};",
        "set § = { x }; S -> A(?a) {if ?a in ‸§};",
        "extern §(x); S -> A(?a) {if ‸§(x)};",
        "template ‸§(?x) = [x = ?x]; S[@§(x)] -> x;",
        "S -> x {send ‸§} {if has(§)};",
        "initial ‸§ = (x _); family f = §; anchors § = \"x\";",
        "S(?‸§)[F = <?§(x)>] -> A(?§) | B[G = ?§]; T(?x) -> A(?x);",
        "S -> A(?‸§) B(?§) | A(?x) B(?x);",
        "defer §; S[‸§ = x] -> A[+§];",
    ] {
        let response =
            client.ask("rename", "g.dcfg", &pattern.replace('§', "x"), json!({"newName": "y"}));
        assert_eq!(
            client.changed(&response["result"]),
            [pattern.replace('§', "y").replace('‸', "")]
        );
    }
}

#[test]
fn renaming_that_would_change_the_grammar_is_refused() {
    let mut client = Client::start(&[("old.cfg", "A -> 'a'\n")]);
    for (text, name, reason) in [
        ("S -> ‸A B;", "B", "exists already"),
        ("S(?‸a) -> A(?a) | A(?a) B(?b);", "?b", "exists already"),
        ("S -> ‸A;", "", "empty"),
        ("S -> ‸A; T -> | A;", "B", "syntax error"),
        ("import \"old.cfg\"; S -> ‸A;", "B", "NLTK"),
        ("S -> <‸pos = a>;", "tag", "attributes"),
    ] {
        let response = client.ask("rename", "g.dcfg", text, json!({"newName": name}));
        assert!(response["error"]["message"].to_string().contains(reason), "{text}: {response}");
    }
}

#[test]
fn references_and_renaming_reach_every_grammar_that_shares_a_lexicon() {
    let other = "import \"w.dcfg\"; T -> `N`;";
    let files = [("h.dcfg", other), ("w.dcfg", "N -> \"n\";"), ("apart.dcfg", "N -> \"n\";")];
    let mut client = Client::start(&files);
    let text = "import \"w.dcfg\"; S -> ‸N;";
    let found =
        client.ask("references", "g.dcfg", text, json!({"context": {"includeDeclaration": false}}));
    assert_eq!(
        client.locations(&found),
        ["g.dcfg: import \"w.dcfg\"; S -> «N»;", "h.dcfg: import \"w.dcfg\"; T -> «`N`»;"]
    );
    let renamed = client.ask("rename", "g.dcfg", text, json!({"newName": "N$"}));
    assert_eq!(
        client.changed(&renamed["result"]),
        ["import \"w.dcfg\"; S -> `N$`;", "import \"w.dcfg\"; T -> `N$`;", "`N$` -> \"n\";"]
    );
}

fn strings<'a>(list: &'a Value, key: &str) -> Vec<&'a str> {
    list.as_array().unwrap().iter().map(|item| item[key].as_str().unwrap()).collect()
}

#[test]
fn completion_offers_what_fits_the_place() {
    let words = "set pets = { dog }; template t = [F = a]; N(cat) -> \"n\" {send m};";
    let mut client = Client::start(&[("w.dcfg", words)]);
    for (rule, expected) in [
        ("S -> Nou‸", "S N"),
        ("S -> N(‸);", "dog cat"),
        ("S(?a) -> N(?b) N(?‸", "a b"),
        ("S -> N {‸", "if unless send"),
        ("S -> N {if has(‸)};", "m"),
        ("S -> N(?a) {if ?a in ‸", "pets"),
        ("S -> N[‸", "F"),
        ("S -> N[@‸];", "t"),
        ("input ‸", "words text"),
        ("S -> \"a ‸b\";", ""),
        ("# S -> ‸", ""),
    ] {
        let text = format!("import \"w.dcfg\";\n{rule}");
        let response = client.ask("completion", "g.dcfg", &text, json!({}));
        assert_eq!(strings(&response["result"]["items"], "label").join(" "), expected, "{rule}");
    }
}

#[test]
fn hover_outline_tokens_and_formatting() {
    let mut client = Client::start(&[]);
    let text = "S -> \"😀\" ‸N;\n# ``` nouns\nN->\"a\";\nN -> \"b\";\n";
    let mut ask = |method| client.ask(method, "g.dcfg", text, json!({}))["result"].take();
    assert_eq!(
        ask("hover")["contents"]["value"],
        "```text\ncategory N\n```\n````dcfg\n# ``` nouns\nN->\"a\";\nN -> \"b\";\n````\n"
    );
    assert_eq!(strings(&ask("documentSymbol"), "name"), ["S", "N"]);
    let (tokens, edits) = (ask("semanticTokens/full"), ask("formatting"));
    assert_eq!(client.edited("g.dcfg", &edits), text.replace("N->", "N -> ").replace('‸', ""));
    let types = &client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let show = |token: &[Value]| {
        let kind = types[token[3].as_u64().unwrap() as usize].as_str().unwrap();
        format!("{} {} {} {kind} {}", token[0], token[1], token[2], token[4])
    };
    let shown: Vec<_> = tokens["data"].as_array().unwrap().chunks(5).map(show).take(4).collect();
    assert_eq!(shown, ["0 0 1 type 1", "0 5 4 string 0", "0 5 1 type 0", "1 0 11 comment 0"]);
}

#[test]
fn every_request_is_answered_at_every_keystroke() {
    let text = "set s={(a,`b`)};#😀\nS(?h)[F=<?h(x)>,@t]->^\"é\"(N(-?h)|/a/)*{if ?h in s};test\"a\"tree\"(S)\";";
    let mut client = Client::start(&[]);
    for (at, _) in text.char_indices() {
        for marked in [format!("{}‸", &text[..at]), format!("‸{}", &text[at..])] {
            let methods = "codeAction completion definition documentSymbol formatting hover \
                           references prepareRename semanticTokens/full";
            for method in methods.split(' ') {
                let response = client.ask(method, "g.dcfg", &marked, json!({}));
                assert!(response.get("result").is_some(), "{method} {marked}: {response}");
            }
        }
    }
}

#[test]
fn wrong_requests_get_errors_and_the_status_tells_of_shutdown() {
    let mut client = Client::start(&[]);
    client.notify("textDocument/didOpen", json!({}));
    assert_eq!(client.request("textDocument/hover", json!({}))["error"]["code"], -32602);
    assert_eq!(client.request("unheard/of", json!({}))["error"]["code"], -32601);
    assert_eq!(client.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(client.request("textDocument/hover", json!({}))["error"]["code"], -32600);
    assert_eq!(client.exit(), Some(0));
    assert_eq!(Client::start(&[]).exit(), Some(1));
    Run::of(Sandbox::new("").command("lsp"), "hello\n").fails(2, "the editor's messages");
}

#[test]
#[ignore = "needs Neovim"]
fn neovim_gets_diagnostics_and_a_definition_in_the_right_columns() {
    let (rule, words) =
        ("S -> \"猫😀\" 名詞 \"👩‍👧\" Missing;", "名詞 -> \"犬😀\" 動詞; 動詞 -> \"走る\";");
    let sandbox = Sandbox::new(&format!("import \"w.dcfg\";\n{rule}\nS -> \"😀😀😀😀\" 動詞;\n"));
    sandbox.write("w.dcfg", words);
    sandbox.write("drive.lua", include_str!("lsp/neovim.lua"));
    let mut command = Command::new("nvim");
    command.args([
        "--headless",
        "--clean",
        "-n",
        "g.dcfg",
        "-c",
        "luafile drive.lua",
        "-c",
        "cquit",
    ]);
    command.current_dir(sandbox.path("")).env("DCFG", env!("CARGO_BIN_EXE_dcfg"));
    command.envs(["XDG_CACHE_HOME", "XDG_STATE_HOME"].map(|name| (name, sandbox.path("sub"))));
    let seen: Value = serde_json::from_str(&Run::of(command, "").ok()).unwrap();
    // Neovim reports bytes.
    let missing = rule.find("Missing").unwrap();
    assert_eq!(seen["diagnostics"], json!([["E012", 1, missing, missing + "Missing".len()]]));
    assert_eq!(seen["definition"], json!(["w.dcfg", 1, words.rfind("動詞").unwrap()]));
}
