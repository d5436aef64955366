//! Ids for the attribute values of tokens, whether or not the grammar mentions them.

use crate::interner::Interner;
use crate::tables::{NameId, Tables};

use super::Folding;

/// Past this many bytes of values, the next sentence starts afresh.
const CACHE_BYTES: usize = 8 << 20;

/// Values that the grammar lacks get ids above its own.
#[derive(Debug, Default)]
pub(crate) struct Names {
    seen: Interner<u8>,
    /// By the number in `seen`, less one.
    ids: Vec<NameId>,
    normal: String,
}

impl Names {
    pub(super) fn begin_sentence(&mut self) {
        if self.seen.bytes() > CACHE_BYTES {
            self.seen.truncate(0);
            self.ids.clear();
        }
    }

    pub(super) fn id(&mut self, tables: &Tables<'_>, text: &str) -> NameId {
        let Some(index) = (self.seen.intern(text.as_bytes()) as usize).checked_sub(1) else {
            return NameId::NONE;
        };
        if index == self.ids.len() {
            self.ids.push(NameId((tables.names.len() + index + 1) as u32));
            let mut normal = std::mem::take(&mut self.normal);
            normal.clear();
            Folding::default().push_normalised(text, &mut normal);
            if normal != text {
                self.ids[index] = self.id(tables, &normal);
            } else if let Some(id) = look_up(tables, text) {
                self.ids[index] = id;
            }
            self.normal = normal;
        }
        self.ids[index]
    }

    pub(crate) fn text<'a>(&'a self, tables: &Tables<'a>, name: NameId) -> &'a str {
        match name.index().checked_sub(tables.names.len()) {
            Some(number) => str::from_utf8(self.seen.get(number as u32)).unwrap_or_default(),
            None => tables.name(name),
        }
    }
}

fn look_up(tables: &Tables<'_>, text: &str) -> Option<NameId> {
    let id = fst::raw::Fst::new(tables.name_index).ok()?.get(text)?.value();
    (id < tables.names.len() as u64).then_some(NameId(id as u32))
}
