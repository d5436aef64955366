use std::path::{Path, PathBuf};

use crate::cases::WordNet;
use crate::{model, read};

#[test]
fn an_unseen_noun_attaches_as_its_kin_do() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("pp-attachment/tiny");
    let wordnet = WordNet::open(&folder).unwrap();
    let training = "1 eats rice with forks V\n2 eats rice with olives N\n".repeat(5);
    let source = model::train(&wordnet.cases(&training).unwrap(), &wordnet);
    let test = wordnet.cases("3 eat soup with spoons V\n4 eat soup with beans N").unwrap();
    assert_eq!(model::accuracy(&dcfg_lang::from_source(&source).unwrap(), &test), 1.0);
    assert!(wordnet.cases("\n5 eat soup").is_err_and(|cause| cause.contains("line 2")));
}

#[test]
#[ignore = "needs DCFG_DATA and Debian's wordnet-base"]
fn the_development_set_is_84_percent_right() {
    let data =
        PathBuf::from(std::env::var_os("DCFG_DATA").expect("DCFG_DATA names the data folder"));
    let wordnet = WordNet::open("/usr/share/wordnet".as_ref()).unwrap();
    let cases = |name| read(&data.join("ppattach").join(name), &wordnet).unwrap();
    let grammar = dcfg_lang::from_source(&model::train(&cases("training"), &wordnet)).unwrap();
    let accuracy = model::accuracy(&grammar, &cases("devset"));
    assert!(accuracy >= 0.84, "{accuracy}");
}
