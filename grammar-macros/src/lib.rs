//! Embeds a dcfg grammar in a Rust program. See [`grammar!`].

mod categories;
mod expand;
mod externs;
mod invocation;
mod spelling;
#[cfg(test)]
mod tests;

use std::path::PathBuf;

/// Checks a grammar at compile time and expands to a module that holds its tables.
///
/// ```
/// dcfg_macros::grammar!(pub mod greeting = "tests/macros/greeting.dcfg");
///
/// fn main() {
///     let mut parser = greeting::parser();
///     let tree = parser.best("hello world").unwrap();
///     assert_eq!(greeting::Category::of(tree.root()), Some(greeting::Category::Greeting));
/// }
/// ```
///
/// The path starts at the folder of the calling crate's `Cargo.toml`, and that crate must depend
/// on `dcfg-runtime`. Editing the grammar, or a file that it imports, rebuilds the crate.
///
/// | item | what it is |
/// |---|---|
/// | `static GRAMMAR` | the tables, as a `dcfg_runtime::Grammar` |
/// | `enum Category` | a variant for each category, with `of(node)`, `name()` and `ALL` |
/// | `trait Externs` | a method for each `extern` predicate, if the grammar has any |
/// | `fn parser()` | a new parser; `parser(externs)` if the grammar has `extern` predicates |
///
/// A name that Rust cannot use is respelled: `-` and a space become `_`, any other unfit character
/// becomes `_x` and its hexadecimal code, a leading digit gets `_` before it, and a keyword gets `_`
/// after it. If that spelling is taken, `_2`, `_3` and so on follow it.
#[proc_macro]
pub fn grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let root = std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from).unwrap_or_default();
    expand::expand(input.into(), &root, &mut dcfg_lang::Disk)
        .unwrap_or_else(syn::Error::into_compile_error)
        .into()
}
