//! Turns a spoken command into a typed value.

use dcfg_runtime::Tree;

dcfg_macros::grammar!(mod home = "commands/home.dcfg");

#[derive(Debug, PartialEq)]
struct Command {
    action: Action,
    device: String,
    room: String,
}

#[derive(Debug, PartialEq)]
enum Action {
    Switch { on: bool },
    Open,
    Close,
    Check,
}

impl Command {
    /// Reads the features that the grammar gives to the whole sentence.
    fn of(tree: &Tree) -> Option<Self> {
        let action = match tree.root().feature("DO")?.as_atom()? {
            "on" => Action::Switch { on: true },
            "off" => Action::Switch { on: false },
            "open" => Action::Open,
            "close" => Action::Close,
            "check" => Action::Check,
            _ => return None,
        };
        let target = tree.root().feature("TO")?.as_structure()?;
        let name = |feature| target.get(feature)?.as_atom().map(str::to_owned);
        Some(Self { action, device: name("DEVICE")?, room: name("ROOM")? })
    }
}

/// Each device, with its room.
struct House(&'static [(&'static str, &'static str)]);

const HOUSE: House =
    House(&[("lamp", "kitchen"), ("fan", "kitchen"), ("lamp", "lounge"), ("blind", "lounge")]);

impl home::Externs for House {
    fn installed(&self, device: &str, room: &str) -> bool {
        self.0.contains(&(device, room))
    }
}

fn main() {
    let sentence = std::env::args().skip(1).collect::<Vec<_>>().join(" ");
    match home::parser(HOUSE).best(&sentence) {
        Ok(tree) => println!("{:?}", Command::of(tree).expect("every parse is a command")),
        Err(error) => {
            eprintln!("{error}");
            std::process::exit(1);
        }
    }
}

#[cfg(test)]
mod tests;
