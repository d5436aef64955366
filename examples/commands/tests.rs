use super::{Action, Command, HOUSE, home};

fn understand(sentence: &str) -> Option<Command> {
    home::parser(HOUSE).best(sentence).ok().map(|tree| Command::of(tree).unwrap())
}

#[test]
fn sentences_become_commands() {
    for (sentence, action, device, room) in [
        ("Turn on the kitchen light", Action::Switch { on: true }, "lamp", "kitchen"),
        ("please turn every kitchen fan off", Action::Switch { on: false }, "fan", "kitchen"),
        ("open the lounge blind", Action::Open, "blind", "lounge"),
        ("shut all the living room blinds", Action::Close, "blind", "lounge"),
        ("are the lounge lamps on", Action::Check, "lamp", "lounge"),
    ] {
        let command = Command { action, device: device.into(), room: room.into() };
        assert_eq!(understand(sentence), Some(command));
    }
}

#[test]
fn numbers_must_agree() {
    assert_eq!(understand("is the lounge lamps on"), None);
    assert_eq!(understand("turn on every kitchen fans"), None);
}

#[test]
fn a_verb_takes_only_its_kind_of_device() {
    assert_eq!(understand("open the kitchen fan"), None);
}

#[test]
fn the_house_must_have_the_device() {
    assert_eq!(understand("turn on the lounge fan"), None);
}
