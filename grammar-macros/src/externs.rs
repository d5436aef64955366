//! `trait Externs`, and the `parser` function that connects it to the chart.

use dcfg_runtime::Grammar;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::spelling;

pub fn generate(grammar: &Grammar) -> TokenStream {
    let (names, parameters): (Vec<&str>, Vec<Vec<&str>>) = grammar.externs().unzip();
    if names.is_empty() {
        return quote! {
            /// A new parser for this grammar. Keep it: it reuses its memory between sentences.
            pub fn parser() -> ::dcfg_runtime::Parser {
                ::dcfg_runtime::Parser::new(&GRAMMAR)
            }
        };
    }
    let methods = spelling::identifiers(&names, &[]);
    let predicates = || (0..names.len()).map(|i| (names[i], &methods[i], &parameters[i][..]));
    let declarations = predicates().map(declaration);
    let definitions = predicates().map(definition);
    quote! {
        /// The grammar's `extern` predicates. Each must give equal answers to equal arguments.
        #[allow(non_snake_case, clippy::too_many_arguments, clippy::wrong_self_convention)]
        pub trait Externs {
            #(#declarations)*
        }

        /// A new parser whose guards ask `externs`. Keep it: it reuses its memory between sentences.
        pub fn parser<E>(externs: E) -> ::dcfg_runtime::Parser
        where
            E: Externs + ::core::marker::Send + ::core::marker::Sync + 'static,
        {
            let externs = ::std::sync::Arc::new(externs);
            let mut parser = ::dcfg_runtime::Parser::new(&GRAMMAR);
            #(#definitions)*
            parser
        }
    }
}

fn declaration((name, method, parameters): (&str, &Ident, &[&str])) -> TokenStream {
    let summary = format!("The predicate {}.", spelling::markup(name));
    let parameters = spelling::identifiers(parameters, &[]);
    quote! {
        #[doc = #summary]
        fn #method(&self, #(#parameters: &str),*) -> bool;
    }
}

fn definition((name, method, parameters): (&str, &Ident, &[&str])) -> TokenStream {
    let positions = 0..parameters.len();
    let values = if parameters.is_empty() { quote!(_) } else { quote!(values) };
    quote! {
        let shared = ::std::sync::Arc::clone(&externs);
        parser.define(#name, move |#values| <E as Externs>::#method(&shared, #(values[#positions]),*));
    }
}
