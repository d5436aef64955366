//! `enum Category`. Its methods index arrays, since a `match` of thousands of arms builds slowly.

use dcfg_runtime::Grammar;
use proc_macro2::TokenStream;
use quote::quote;

use crate::spelling;

/// A variant of one of these names would hide the associated item.
const ASSOCIATED_ITEMS: [&str; 3] = ["ALL", "name", "of"];

pub fn generate(grammar: &Grammar) -> TokenStream {
    let names: Vec<&str> = grammar.categories().collect();
    let variants = spelling::identifiers(&names, &ASSOCIATED_ITEMS);
    let summaries = names.iter().map(|name| format!("The category {}.", spelling::markup(name)));
    let count = names.len();
    quote! {
        /// The grammar's categories. `X` and `X(-g)` share a variant.
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[allow(non_camel_case_types, clippy::upper_case_acronyms, clippy::enum_variant_names)]
        pub enum Category {
            #(#[doc = #summaries] #variants,)*
        }

        impl Category {
            /// Every category, in the order of `GRAMMAR.categories()`.
            pub const ALL: &'static [Self] = &[#(Self::#variants),*];

            /// The category of a node in one of this grammar's trees; `None` for a word.
            pub fn of(node: ::dcfg_runtime::Node<'_>) -> ::core::option::Option<Self> {
                let category = *Self::ALL.get(node.category_index()?)?;
                (category.name() == node.label()).then_some(category)
            }

            /// The name as the grammar spells it.
            pub fn name(self) -> &'static str {
                static NAMES: [&str; #count] = [#(#names),*];
                NAMES[self as usize]
            }
        }

        impl ::core::fmt::Debug for Category {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.pad(self.name())
            }
        }

        impl ::core::fmt::Display for Category {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.pad(self.name())
            }
        }
    }
}
