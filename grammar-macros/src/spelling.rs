//! A grammar's names, which may be any text, as Rust identifiers and as documentation.

use std::collections::HashSet;

use proc_macro2::{Ident, Span};
use unicode_ident::{is_xid_continue, is_xid_start};
use unicode_normalization::UnicodeNormalization;

/// The strict and reserved keywords of every edition, and `_`.
const KEYWORDS: &str = "_ Self abstract as async await become box break const continue crate do \
    dyn else enum extern false final fn for gen if impl in let loop macro match mod move mut \
    override priv pub ref return self static struct super trait true try type typeof unsafe \
    unsized use virtual where while yield";

/// A distinct identifier for each name, none of them a keyword or in `reserved`.
///
/// Names that Rust accepts choose first, so that they keep their spelling. The rest choose in
/// alphabetical order, so that moving a rule never swaps two variants.
pub fn identifiers(names: &[&str], reserved: &[&str]) -> Vec<Ident> {
    let forbidden: HashSet<&str> = KEYWORDS.split(' ').chain(reserved.iter().copied()).collect();
    let mut spellings: Vec<String> = names.iter().map(|name| respell(name, &forbidden)).collect();
    let mut order: Vec<usize> = (0..names.len()).collect();
    order.sort_by_key(|&index| (spellings[index] != names[index], names[index]));
    let mut taken = HashSet::new();
    for index in order {
        let stem = spellings[index].clone();
        let mut number = 1;
        while !taken.insert(spellings[index].clone()) {
            number += 1;
            spellings[index] = format!("{stem}_{number}");
        }
    }
    spellings.iter().map(|spelling| Ident::new(spelling, Span::call_site())).collect()
}

fn respell(name: &str, forbidden: &HashSet<&str>) -> String {
    let mut spelling = String::new();
    for c in name.chars() {
        match c {
            '-' | ' ' => spelling.push('_'),
            _ if is_xid_continue(c) => spelling.push(c),
            _ => spelling += &format!("_x{:X}", u32::from(c)),
        }
    }
    // The compiler normalises identifiers, so two that differ only in form would clash.
    let mut spelling: String = spelling.nfc().collect();
    if !spelling.starts_with(|c| c == '_' || is_xid_start(c)) {
        spelling.insert(0, '_');
    }
    if forbidden.contains(spelling.as_str()) {
        spelling.push('_');
    }
    spelling
}

/// `text` as inline code in which nothing reads as Markdown or HTML.
pub fn markup(text: &str) -> String {
    let escape = |c: char| match c {
        _ if c.is_alphanumeric() => c.to_string(),
        _ => format!("&#{};", u32::from(c)),
    };
    format!("<code>{}</code>", text.chars().map(escape).collect::<String>())
}
