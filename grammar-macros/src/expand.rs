//! From an invocation to the module that it stands for.

use std::path::{self, Path};

use dcfg_lang::{Compilation, Files, Severity};
use dcfg_runtime::Grammar;
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use syn::{Error, LitStr};

use crate::invocation::Invocation;
use crate::{categories, externs, spelling};

/// Expands one invocation, whose path starts at `root`.
pub fn expand(input: TokenStream, root: &Path, files: &mut dyn Files) -> syn::Result<TokenStream> {
    let Invocation { attributes, visibility, name, path } = syn::parse2(input)?;
    let file = root.join(path.value());
    let compilation = dcfg_lang::compile(&file, files).map_err(|cause| {
        Error::new(path.span(), format!("cannot read {}: {cause}", file.display()))
    })?;
    let grammar = compilation.grammar().ok_or_else(|| errors(&compilation, &path))?;

    let is_documented = attributes.iter().any(|attribute| attribute.path().is_ident("doc"));
    let summary = format!("The grammar in {}.", spelling::markup(&path.value()));
    let summary = (!is_documented).then(|| quote!(#[doc = #summary]));
    let tracking = track(&compilation, &path)?;
    let tables = tables(grammar);
    let categories = categories::generate(grammar);
    let externs = externs::generate(grammar);
    Ok(quote! {
        #summary
        #(#attributes)*
        #[allow(dead_code)]
        #visibility mod #name {
            #tracking
            #tables
            #categories
            #externs
        }
    })
}

/// A compile error for each of the grammar's errors, with its own file, line and underline.
fn errors(compilation: &Compilation, path: &LitStr) -> Error {
    let diagnostics = compilation.diagnostics().iter();
    let errors = diagnostics.filter(|diagnostic| matches!(diagnostic.severity(), Severity::Error));
    errors
        .map(|error| {
            let rendered = compilation.render(error, false);
            // The compiler writes the word "error" itself.
            let message = rendered.strip_prefix("error").unwrap_or(&rendered);
            Error::new(path.span(), message.trim_end())
        })
        .reduce(|mut all, next| {
            all.combine(next);
            all
        })
        .unwrap_or_else(|| Error::new(path.span(), "the grammar does not compile"))
}

/// Tells Cargo of every file read. An unnamed constant leaves nothing in the program.
fn track(compilation: &Compilation, path: &LitStr) -> syn::Result<TokenStream> {
    let track_one = |file: &Path| {
        let absolute = path::absolute(file).ok();
        let name = absolute.as_deref().and_then(Path::to_str).ok_or_else(|| {
            let message = format!("cannot watch {}: its path is not UTF-8", file.display());
            Error::new(path.span(), message)
        })?;
        Ok(quote! { const _: &[u8] = ::core::include_bytes!(#name); })
    };
    compilation.files().map(track_one).collect()
}

/// The tables as a single literal, which costs the compiler one token however large it is.
fn tables(grammar: &Grammar) -> TokenStream {
    let length = grammar.as_bytes().len();
    let bytes = Literal::byte_string(grammar.as_bytes());
    quote! {
        static TABLES: ::dcfg_runtime::Aligned<[u8; #length]> = ::dcfg_runtime::Aligned(*#bytes);

        /// The grammar's tables, compiled into the program.
        pub static GRAMMAR: ::dcfg_runtime::Grammar = ::dcfg_runtime::Grammar::from_static(&TABLES);
    }
}
