//! Reads commands for a house's lights with a grammar that is compiled into the program.

use dcfg_runtime::Tree;

use self::commands::Category;

dcfg_macros::grammar!(pub mod commands = "embedded/commands.dcfg");

/// What the grammar cannot know about the house.
pub struct House {
    /// The rooms whose light can be dimmed.
    pub dimmers: Vec<&'static str>,
}

impl commands::Externs for House {
    fn has_dimmer(&self, room: &str) -> bool {
        self.dimmers.contains(&room)
    }
}

/// The room that a parsed command is about, and the brightness that it asks for, in percent.
pub fn setting(tree: &Tree) -> Option<(&str, u8)> {
    let (mut room, mut brightness) = (None, None);
    for node in tree.nodes() {
        match Category::of(node) {
            Some(Category::Room) => room = node.head(),
            Some(Category::State) => brightness = Some(if node.head()? == "on" { 100 } else { 0 }),
            Some(Category::Percent) => brightness = node.text().parse().ok(),
            _ => {}
        }
    }
    room.zip(brightness)
}
