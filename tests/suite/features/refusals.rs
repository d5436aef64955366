//! Faulty features and templates.

#[test]
fn errors_name_their_cause() {
    let doubling: String =
        (0..40).map(|n| format!("template t{n} = [L = [@t{0}], R = [@t{0}]];", n + 1)).collect();
    let doubling = format!(r#"{doubling} template t40 = [+F]; S[@t0] -> "a";"#);
    for (source, cause) in [
        (r#"S[@missing] -> "a";"#, "is not defined"),
        (r#"template t(?x) = [F = ?x]; S[@t] -> "a";"#, "takes 1 argument"),
        (r#"template t = [F = [@t]]; S[@t] -> "a";"#, "uses itself"),
        (r#"template t = [+F]; template t = [-F]; S[@t] -> "a";"#, "defined twice"),
        (&doubling, "expand past the limit"),
        (r#"S[F = <f(>] -> "a";"#, "a term looks like"),
        (r#"defer F; S -> A[F = ?x] {if ?x == a}; A -> "a";"#, "only by a deferred feature"),
        (r#"S -> A(-?h) A(?h); A(-?g)[F = ?g] -> A; A(a) -> "a";"#, "is the governor"),
        (r#"S -> A(-?h) A(?h); A(-_) -> A[F = ?x] {if ?x == a}; A(a) -> "a";"#, "cannot read"),
    ] {
        let error = dcfg_lang::from_source(source).expect_err(source).to_string();
        assert!(error.contains(cause), "{error}");
    }
}
