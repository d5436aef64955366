//! A sentence as Python gives it: a string, or tokens.

use dcfg_runtime::{Input, Lattice};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};

#[derive(Clone)]
pub enum Sentence {
    Text(String),
    Tokens(Lattice),
}

impl Sentence {
    pub fn read(value: &Bound<'_, PyAny>) -> PyResult<Self> {
        if let Ok(text) = value.cast::<PyString>() {
            return Ok(Self::Text(text.to_str()?.to_owned()));
        }
        let mut lattice = Lattice::new();
        for token in value.try_iter().map_err(|_| wrong_type(value))? {
            push(&mut lattice, &token?)?;
        }
        Ok(Self::Tokens(lattice))
    }

    pub fn input(&self) -> Input<'_> {
        match self {
            Self::Text(text) => text.into(),
            Self::Tokens(lattice) => lattice.into(),
        }
    }
}

fn push(lattice: &mut Lattice, token: &Bound<'_, PyAny>) -> PyResult<()> {
    if let Ok(word) = token.cast::<PyString>() {
        lattice.push(word.to_str()?);
        return Ok(());
    }
    let attributes = token.cast::<PyDict>().map_err(|_| wrong_type(token))?;
    let form = attributes.get_item("form")?;
    let form = form.ok_or_else(|| PyValueError::new_err("a token's dict needs the key 'form'"))?;
    let mut edge = lattice.push(&form.extract::<String>()?);
    for (name, value) in attributes.iter() {
        edge.attribute(&name.extract::<String>()?, &value.extract::<String>()?);
    }
    Ok(())
}

fn wrong_type(value: &Bound<'_, PyAny>) -> PyErr {
    let found = value.get_type();
    PyTypeError::new_err(format!(
        "a sentence is a str, or tokens that are each a str or a dict; found {found}"
    ))
}
