//! The sample grammars that lie beside the outside data.

use std::path::Path;

fn check(file: &str, cases: &str) {
    let data = std::env::var("DCFG_DATA").expect("DCFG_DATA names the data directory");
    let grammar = dcfg_lang::load(Path::new(&data).join("../examples").join(file));
    crate::corpus::check(cases, &grammar.unwrap_or_else(|error| panic!("{error}")), &[]);
}

#[test]
#[ignore = "reads DCFG_DATA"]
fn kitten() {
    let cases = "#> parse 子猫 が 歩く ; count 3 ; costs 0 1 2 ; weights 0.1 0.6 0.3 ; arcs 0>2:ga\n\
                 #> parse 猫 が 歩く ; count 3 ; costs 1 ; weights 0.6";
    check("kitten.dcfg", cases);
}

#[test]
#[ignore = "reads DCFG_DATA"]
fn particles() {
    let cases = "#> parse にわには ; count 1 ; words にわ/に/は\n\
                 #> parse にわはに ; count 0\n\
                 #> parse にには ; count 1 ; words に/に/は";
    check("particles.dcfg", cases);
}
