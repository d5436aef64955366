use crate::lights::{House, commands, setting};

#[test]
fn commands_become_settings() {
    let mut parser = commands::parser(House { dimmers: vec!["lounge"] });
    for (command, expected) in [
        ("turn on the kitchen light", ("kitchen", 100)),
        ("please turn the hallway light off", ("hall", 0)),
        ("dim the living room light to 40 percent", ("lounge", 40)),
    ] {
        assert_eq!(setting(parser.best(command).unwrap()), Some(expected));
    }
}

#[test]
fn the_house_decides_what_can_be_dimmed() {
    let command = "dim the hall light to 5 percent";
    assert!(commands::parser(House { dimmers: vec!["hall"] }).best(command).is_ok());
    assert!(commands::parser(House { dimmers: vec!["lounge"] }).best(command).is_err());
}
