//! NLTK's grammar files.

use super::{Memory, codes, compile, compile_files};
use crate::{Disk, import};

const QUIRKS: &[u8] = b"# caf\xE9\n% start S/NP\nA^<b>-c -> '\\' \"it's\" |\r\n\
    S/NP -> A^<b>-c \\\n  cost [2e-05] | '#' [0.2] | '#' [0.7]\n";

#[test]
fn what_nltk_loads_we_load() {
    let compilation = compile_files(&[("g.cfg", QUIRKS)]);
    assert_eq!(codes(&compilation), ["W008", "W001"]);
    assert_eq!(&QUIRKS[compilation.diagnostics()[0].labels()[0].bytes()], b"cost");
    let expected = [
        r#"`A^<b>-c` -> "\\" "it's""#,
        "`A^<b>-c` -> ()",
        "`S/NP` -> `A^<b>-c` `cost` @ 0.00002",
        r##"`S/NP` -> "#" @ 0.7"##,
    ];
    assert_eq!(compilation.rules().collect::<Vec<_>>(), expected);
}

#[test]
fn an_import_checks_and_keeps_the_rules() {
    let imported = import::nltk(&["g.cfg".into()], &mut Memory(&[("g.cfg", QUIRKS)])).unwrap();
    let text = imported.text().unwrap();
    assert!(text.starts_with("start `S/NP`;"), "{text}");
    let (direct, converted) = (compile_files(&[("g.cfg", QUIRKS)]), compile(text));
    assert!(!converted.has_errors());
    assert!(converted.rules().eq(direct.rules().chain(["`cost` -> `cost`".to_owned()])));
}

#[test]
#[ignore = "needs DCFG_DATA"]
fn published_grammars_load_and_convert() {
    let data = std::path::PathBuf::from(std::env::var_os("DCFG_DATA").expect("DCFG_DATA is set"));
    for (file, undefined) in
        [("nltk/atis.cfg", 0), ("nltk/commandtalk.cfg", 24), ("wsj/tags.pcfg", 0)]
    {
        let direct = crate::compile(&data.join(file), &mut Disk).unwrap();
        assert_eq!(codes(&direct).iter().filter(|&&code| code == "W008").count(), undefined);
        let converted =
            compile(import::nltk(&[data.join(file)], &mut Disk).unwrap().text().unwrap());
        assert!(!direct.has_errors() && !converted.has_errors());
        assert_eq!(converted.rules().count(), direct.rules().count() + undefined);
        assert!(direct.rules().zip(converted.rules()).all(|(a, b)| a == b));
    }
}
