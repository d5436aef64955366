//! The tables of `--extern`, as spreadsheets save them.

use crate::sandbox::Sandbox;

const EATS: &str = "extern eats(who, what); S -> <form = ?a> <form = ?b> {if eats(?a, ?b)};";

#[test]
fn a_table_has_the_same_tuples_however_it_is_saved() {
    let sandbox = Sandbox::new(EATS);
    for table in [
        "cat\t1,5\nパンダ\t\"\n",
        " cat \t1,5\u{a0}\t\n\t\t\n \nハ\u{309a}ンタ\u{3099}\t\"\"\"\"",
        "cat,\"1,5\"\r\nパンダ,\"\"\"\"\r\n,\r\n",
        "sep=;\ncat;1,5\n\"パンダ\"; \"\"\"\"\n",
        "Diets;;\nWhat;Note;Who\n1,5;;cat\n\"\"\"\";x;パンダ\n",
        "Saved\ttoday\n\nwho\twhat\ncat\t1,5\nパンダ\t\"\n",
    ] {
        sandbox.write("t", table);
        let run =
            sandbox.parse("--count --extern eats=t", "cat 1,5\nパンダ \"\nwho what\n1,5 cat\n");
        assert_eq!(run.stdout, "1\n1\n0\n0\n", "{table:?}: {}", run.stderr);
    }
}

#[test]
fn a_row_that_only_looks_like_a_header_is_a_tuple() {
    let sandbox = Sandbox::new(EATS);
    sandbox.write("t", "cat\tfish\nwho\twhat\n");
    assert_eq!(sandbox.parse("--count --extern eats=t", "cat fish\nwho what\n").ok(), "1\n1\n");
    let sandbox = Sandbox::new("extern known(a); S -> <form = ?a> {if known(?a)};");
    sandbox.write("t", "a\n1,000\n");
    assert_eq!(sandbox.parse("--count --extern known=t", "a\n1,000\n").ok(), "1\n1\n");
}

#[test]
fn a_row_that_is_no_tuple_is_located() {
    let sandbox = Sandbox::new(EATS);
    for (table, message) in [
        ("Diets\ncat\tfish\n", "t:1: `eats` takes 2 values, but this line has 1"),
        ("cat,fish\n,seed\n", "t:2: `eats` takes 2 values, but this line has 1"),
        ("cat,fish,daily\n", "t:1: `eats` takes 2 values, but this line has 3"),
        ("cat\t\"raw\nfish\"\n", "t:1: a quoted value does not end"),
    ] {
        sandbox.write("t", table);
        sandbox.parse("--extern eats=t", "").fails(2, message);
    }
}
