//! What `dcfg parse` answers, option by option.

use crate::sandbox::{Run, Sandbox};

const FISH: &str = r#"N -> N N | "fish";"#;
const CHEAP_OR_HEAVY: &str = r#"S -> A @ 0.1 | B @ 0.9 cost 1; A -> "x"; B -> "x";"#;

#[test]
fn empty_rules_are_counted() {
    let sandbox = Sandbox::new(r#"S -> M M M "go"; M -> "now" | G; G -> ();"#);
    let input: String = (0..5).map(|n| "now ".repeat(n) + "go\n").collect();
    let run = sandbox.parse("--count", input);
    assert_eq!(run.stdout, "1\n3\n3\n1\n0\n");
    run.fails(1, "<stdin>:5: ");
}

#[test]
fn huge_counts_are_exact_and_the_first_trees_come_at_once() {
    let (sandbox, input) = (Sandbox::new(FISH), "fish ".repeat(40));
    assert_eq!(sandbox.parse("--count", &*input).ok(), "680425371729975800390\n");
    let (best, two) = (sandbox.parse("", &*input).ok(), sandbox.parse("-k 2", &*input).ok());
    assert_eq!(two.split_once('\t').unwrap().0, best.trim_end());
}

#[test]
fn a_cycle_counts_as_infinite_and_k_best_ends() {
    let sandbox = Sandbox::new(r#"S -> T @ 0.5 | "hi" @ 0.5; T -> S;"#);
    assert_eq!(sandbox.parse("--count --inside", "hi").ok(), "infinite\t1\n");
    let trees = "(S hi)\t(S (T (S hi)))\t(S (T (S (T (S hi)))))\n";
    assert_eq!(sandbox.parse("-k 3", "hi").ok(), trees);
}

#[test]
fn inside_weights_are_sums_and_do_not_underflow() {
    let sandbox = Sandbox::new(r#"S -> A @ 0.4 | B @ 0.6; A -> "x"; B -> "x" @ 0.5 | "y" @ 0.5;"#);
    assert_eq!(sandbox.parse("--inside", "x\n\n").ok(), "0.7\n0\n");
    let tiny = Sandbox::new(r#"S -> A A A; A -> "x" @ 2e-200;"#);
    assert_eq!(tiny.parse("--inside", "x x x").ok(), "8e-600\n");
}

#[test]
fn rank_has_several_spellings() {
    let sandbox = Sandbox::new(CHEAP_OR_HEAVY);
    sandbox.write("in", "x");
    assert_eq!(sandbox.parse("--rank cost in", "").ok(), "(S (A x))\n");
    for rank in [" weighted=0.2", " weighted:0.2", " weighted 0.2", "=weighted 0.2"] {
        assert_eq!(sandbox.parse(&format!("--rank{rank} in"), "").ok(), "(S (B x))\n");
    }
    let mut quoted = sandbox.command("parse g.dcfg --rank");
    quoted.arg("weighted 9");
    assert_eq!(Run::of(quoted, "x").ok(), "(S (A x))\n");
    for wrong in ["weighted in", "weighted -1", "weighted=nan", "heavy"] {
        sandbox.parse(&format!("--rank {wrong}"), "").fails(2, "--rank");
    }
}

#[test]
fn max_cost_drops_derivations_before_counting() {
    let sandbox = Sandbox::new(CHEAP_OR_HEAVY);
    assert_eq!(sandbox.parse("--count", "x").ok(), "2\n");
    assert_eq!(sandbox.parse("--count --max-cost 0", "x").ok(), "1\n");
}

#[test]
fn a_sentence_that_was_given_up_is_not_counted_as_zero() {
    let run = Sandbox::new(FISH).parse("--count --max-memory 1", "fish ".repeat(500) + "\nfish");
    assert_eq!(run.stdout, "\n1\n");
    run.fails(1, "<stdin>:1: ");
}

#[test]
fn text_input_is_segmented() {
    let sandbox = Sandbox::new(r#"S -> W+; W -> "ab" | "a" | "b";"#);
    assert_eq!(sandbox.parse("--input text --format words -k 5", "ab").ok(), "ab\ta b\n");
    assert_eq!(sandbox.parse("--input words --format words -k 5", "ab").ok(), "ab\n");
}

#[test]
fn brackets_in_words_do_not_corrupt_a_tree() {
    let sandbox = Sandbox::new(r#"S -> "(" /\S+/ ")";"#);
    assert_eq!(sandbox.parse("", "( f(x) )").ok(), "(S -LRB- f-LRB-x-RRB- -RRB-)\n");
}

#[test]
fn externs_come_from_constants_and_files() {
    let sandbox = Sandbox::new(
        r#"extern eats(who, what);
           S -> N(?a) N(?b) {if eats(?a, ?b)};
           N(cat) -> "cat"; N(fish) -> "fish";"#,
    );
    sandbox.write("eats.tsv", "cat\tfish\r\n\n");
    sandbox.write("short.tsv", "cat\tfish\ncat\n");
    let run = |option: &str| sandbox.parse(&format!("--count {option}"), "cat fish\nfish cat");
    assert_eq!(run("--extern eats=true").ok(), "1\n1\n");
    assert_eq!(run("--extern eats=false").stdout, "0\n0\n");
    assert_eq!(run("--extern eats=eats.tsv --jobs 2").stdout, "1\n0\n");
    run("").fails(2, "--extern eats=true");
    run("--extern eats=short.tsv").fails(2, "short.tsv:2");
    run("--extern eats=absent.tsv").fails(2, "absent.tsv");
    run("--extern eats=true --extern eats=false").fails(2, "twice");
    run("--extern eats=true --extern drinks=true").fails(2, "no extern `drinks`");
}

#[test]
fn stats_add_up() {
    let run = Sandbox::new(FISH).parse("--stats --format json", "fish fish\nfish fish fish");
    let items: Vec<_> =
        run.objects().iter().map(|o| o["stats"]["items"].as_u64().unwrap()).collect();
    assert!(items[0] < items[1]);
    assert!(run.stderr.contains(&format!("<stdin>:2: {} items", items[1])));
    assert!(
        run.stderr.ends_with(&format!("total: {} items in 2 sentences\n", items[0] + items[1]))
    );
}

#[test]
fn warnings_take_one_line_and_errors_stop_the_parse() {
    let run = Sandbox::new(r#"S -> "a"; T -> "b"; U -> "c";"#).parse("", "a");
    assert_eq!(run.stderr, "g.dcfg: 2 warnings; `dcfg check` shows them\n");
    assert_eq!(run.ok(), "(S a)\n");
    Sandbox::new("S -> Missing;").parse("", "a").fails(1, "g.dcfg:1:6");
}

#[test]
fn a_failure_under_constraints_points_to_explain_once() {
    let hints = |grammar, input: &str| {
        let run = Sandbox::new(grammar).parse("", input);
        assert_eq!(run.stdout, "\n".repeat(input.lines().count()));
        run.stderr.matches("`dcfg explain`").count()
    };
    let agreeing = r#"S -> N[NUM = ?n] N[NUM = ?n]; N[NUM = sg] -> "a"; N[NUM = pl] -> "b";"#;
    assert_eq!(hints(agreeing, "a b\nb a\n"), 1);
    assert_eq!(hints(agreeing, "a unknown\n\n"), 0);
    assert_eq!(hints(r#"S -> "a" "b";"#, "b a\n"), 0);
}

#[test]
fn zero_is_refused_in_plain_words() {
    for option in ["-k 0", "--max-memory 0"] {
        Sandbox::new(r#"S -> "a";"#).parse(option, "").fails(2, "a whole number from 1");
    }
}

#[test]
fn a_feature_that_the_root_lacks_is_noted_once() {
    let sandbox = Sandbox::new(r#"S[SEM = x] -> "a";"#);
    let run = sandbox.parse("--feature SME", "a\na\n");
    assert_eq!(run.stderr.matches("no feature `SME`").count(), 1);
    assert_eq!(run.ok(), "\n\n");
    assert_eq!(sandbox.parse("--feature SEM", "a\n").stderr, "");
}
