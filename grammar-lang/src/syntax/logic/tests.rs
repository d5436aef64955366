//! Terms from text to normal form and back.

mod nltk;
mod random;

use dcfg_runtime::{Binder, Term, TermKind, TermLimit};

use super::parse;

fn term(text: &str) -> Term {
    parse(text).unwrap_or_else(|fault| panic!("{text}: {fault:?}")).0
}

fn fill(template: &str, arguments: &[&str]) -> String {
    let arguments: Vec<_> = arguments.iter().map(|text| term(text)).collect();
    term(template).instantiate(&arguments, 1_000).unwrap().to_string()
}

#[test]
fn operators_group_as_in_nltk() {
    for (text, printed) in [
        ("a or b and not c => d <=> p", "(((a | (b & -c)) -> d) <-> p)"),
        ("a -> b implies c", "((a -> b) -> c)"),
        ("a ^ (b & c)", "(a & b & c)"),
        ("forall x.some y z.x != y & p", "(all x.exists y z.-(x = y) & p)"),
        (r"\x.\y.P(x)(y)", r"(\x y.P(x))(y)"),
        (r"\x.P(x) | q", r"(\x.P(x) | q)"),
        ("iota x.美人(x)(母)", "iota x.美人(x,母)"),
        ("DRS([y x e],[PRO(x) p:([],[])])", "([e,x,y],[PRO(x), prop(p, ([],[]))])"),
        ("app(?f, ?a)", "?0(?1)"),
        ("app(?f, a)", "app(?0,a)"),
    ] {
        assert_eq!(term(text).to_string(), printed);
    }
}

#[test]
fn holes_are_numbered_by_first_place() {
    let (term, holes) = parse("?v(@x, ?v, ?x)").unwrap();
    assert_eq!(holes, [("?v".into(), 0..2), ("@x".into(), 3..5), ("?x".into(), 11..13)]);
    let names: Vec<_> = holes.into_iter().map(|(name, _)| name).collect();
    assert_eq!(term.display_with(&names), "?v(@x,?v,?x)");
}

#[test]
fn errors_point_at_their_cause() {
    for (text, place, cause) in [
        ("", 0..0, "expected a term"),
        ("P(x", 3..3, "`,` or `)`"),
        (r"\dog.p", 1..4, "a variable"),
        ("P(x) Q(x)", 5..6, "an operator"),
        ("([x],[p)", 7..8, "`]`"),
        ("-P(x)(y)", 5..6, "negation"),
        ("`a", 0..1, "never closed"),
    ] {
        let fault = parse(text).unwrap_err();
        assert!(fault.0 == place && fault.1.contains(cause), "{text}: {fault:?}");
    }
}

#[test]
fn a_program_can_take_a_term_apart() {
    let meaning = term("all x.give(x,bone)");
    let TermKind::Binder(Binder::All, "x", body) = meaning.kind() else { panic!("{meaning}") };
    assert_eq!(body.as_call(), Some(("give", vec![&term("x"), &term("bone")])));
    assert_eq!(meaning.as_call(), None);
}

#[test]
fn filling_holes_captures_nothing() {
    assert_eq!(fill("all x.?p(x)", &[r"\y.see(y,x)"]), "all z1.see(z1,x)");
    assert_eq!(fill(r"\P e.?a", &["P(e,F1)"]), r"\F2 e03.P(e,F1)");
    assert_eq!(fill("?a(?b)", &["walk"]), "walk(?1)");
    assert_eq!(fill(r"(\x.ok)((\P.P(P))(\P.P(P)))", &[]), "ok");
}

#[test]
fn referents_bind_across_plus_and_into_consequents() {
    let (dog, walks) = ("([x],[dog(x)])", "([],[walk(x)])");
    assert_eq!(fill("?a + ?b", &[dog, walks]), "([x],[dog(x), walk(x)])");
    assert_eq!(fill("?a + ?a", &[dog]), "([x,z1],[dog(x), dog(z1)])");
    assert_eq!(fill(r"(\y.(([x],[]) -> see(x,y)))(x)", &[]), "(([z1],[]) -> see(z1,x))");
    assert_eq!(fill(r"\x.(?a + ([],[see(x)]))", &[dog]), r"\x.([z1],[dog(z1), see(x)])");
    let same = |a: &str, b: &str| term(a).is_alpha_equivalent(&term(b));
    assert!(same("(([x],[]) + P(x)) -> Q(x)", "(([y],[]) + P(y)) -> Q(y)"));
    assert!(same("([x],[]) + ([x],[p(x)]) + Q(x)", "([x],[]) + ([y],[p(y)]) + Q(x)"));
    assert!(!same("([x],[]) | Q(x)", "([y],[]) | Q(y)"));
}

#[test]
fn runaway_terms_meet_a_limit() {
    assert_eq!(term(r"(\P.P(P))(\P.P(P))").instantiate(&[], 50), Err(TermLimit::Steps(50)));
    assert_eq!(term(r"(\P.-P(P))(\P.-P(P))").instantiate(&[], 9_999), Err(TermLimit::Depth));
    let doubling = term("?a & ?a");
    let doubled = (0..64).try_fold(term("p"), |half, _| doubling.instantiate(&[half], 0));
    assert_eq!(doubled, Err(TermLimit::Size));
}

#[test]
fn the_deepest_terms_fit_a_small_stack() {
    let walk_all = || {
        for opening in ["(", "-", "P(", r"\x.", "([],[", "p & ", "p:"] {
            assert!(parse(&opening.repeat(10_000)).unwrap_err().1.contains("nested"));
        }
        for layer in ["-?a", "P(?a)", "?a + p", "([],[?a])", "all y.?a", "p & ?a"] {
            let layer = term(layer);
            let wrap = |inner, _| layer.instantiate(&[inner], 0);
            let deep = (0..995).try_fold(term("x"), wrap).unwrap();
            assert_eq!(Term::decode(&deep.encode()).as_ref(), Some(&deep));
            assert!(deep.canonical().to_string().len() > 995);
            let function = Term::binder(Binder::Lambda, term("x"), deep.clone()).unwrap();
            let reduced = term(r"?f((\y.y)(x))").instantiate(&[function], 2).unwrap();
            assert_eq!(reduced, deep);
        }
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(walk_all).unwrap().join().unwrap();
}
