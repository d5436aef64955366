use dcfg_runtime::Parser;

const GUARDED: &str = include_str!("guarded.dcfg");
const UNGUARDED: &str = include_str!("unguarded.dcfg");
const PARTICLES: [&str; 8] = ["が", "を", "は", "も", "に", "で", "から", "だけ"];

fn parser(source: &str) -> Parser {
    Parser::new(&dcfg_lang::from_source(source).unwrap())
}

fn count(parser: &mut Parser, text: &str) -> u64 {
    parser.forest(text).map_or(0, |forest| forest.count().to_u64().unwrap())
}

/// Every string of up to `longest` of `words`.
fn strings(words: &[&str], longest: usize) -> Vec<String> {
    (0..longest).fold(vec![String::new()], |shorter, _| {
        let longer = shorter.iter().flat_map(|start| words.iter().map(move |w| start.clone() + w));
        longer.chain([String::new()]).collect()
    })
}

#[test]
fn both_grammars_accept_the_same_strings() {
    let (mut guarded, mut unguarded) = (parser(GUARDED), parser(UNGUARDED));
    let runs = strings(&PARTICLES, 5).into_iter().map(|run| format!("猫{run}はしる"));
    let any = strings(&[&PARTICLES[..], &["猫", "庭", "はしる", "もどる"]].concat(), 4);
    let mut accepted = 0;
    for text in runs.chain(any) {
        let parses = count(&mut guarded, &text);
        assert_eq!(parses, count(&mut unguarded, &text), "{text}");
        accepted += parses;
    }
    assert!(accepted > 100, "{accepted}");
    assert_eq!(count(&mut guarded, "猫だけが庭からはもどる"), 1);
    assert_eq!(count(&mut guarded, "猫がをはしる"), 0);
}

/// The は of はしる and the も of もどる look like particles, but none can follow が.
#[test]
fn a_failed_guard_removes_predictions_and_items() {
    let late_check_only = GUARDED.replace("{unless ?a in final}", "");
    for text in ["猫がはしる", "猫がもどる"] {
        let (mut early, mut late) = (parser(GUARDED), parser(&late_check_only));
        assert_eq!((count(&mut early, text), count(&mut late, text)), (1, 1));
        let (early, late) = (early.stats(), late.stats());
        assert!(early.predictions() < late.predictions(), "{early:?} {late:?}");
        assert!(early.items() < late.items(), "{early:?} {late:?}");
    }
}
