//! What a parse gives: a tree or a failure. Their parts become Python objects only when asked for.

use std::collections::HashMap;
use std::fmt::Write;
use std::ops::Range;

use dcfg_runtime::{List, Node, ParseError, ParseErrorKind, Place, Structure, Value};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyDict;

pub fn answer<'py, T: IntoPyObject<'py>>(
    py: Python<'py>,
    outcome: Result<T, ParseError>,
) -> PyResult<Py<PyAny>> {
    match outcome {
        Ok(value) => value.into_py_any(py),
        Err(error) => Failure(error).into_py_any(py),
    }
}

#[pyclass(frozen, module = "dcfg._native")]
pub struct Failure(ParseError);

type Pair = (usize, usize);
type PlaceRow<'a> = (&'a str, Option<usize>, Pair);

fn pair(range: Range<usize>) -> Pair {
    (range.start, range.end)
}

fn place_row(place: &Place) -> PlaceRow<'_> {
    (place.text(), place.word(), pair(place.bytes()))
}

#[pymethods]
impl Failure {
    fn kind(&self) -> &'static str {
        match self.0.kind() {
            ParseErrorKind::NoParse => "no parse",
            ParseErrorKind::Limit => "limit",
            _ => "other",
        }
    }

    fn message(&self) -> String {
        self.0.to_string()
    }

    fn stopped_at(&self) -> Option<PlaceRow<'_>> {
        self.0.stopped_at().map(place_row)
    }

    fn expected(&self) -> Vec<String> {
        self.0.expected().to_vec()
    }

    fn unknown_words(&self) -> Vec<PlaceRow<'_>> {
        self.0.unknown_words().iter().map(place_row).collect()
    }
}

#[pyclass(frozen, module = "dcfg._native")]
pub struct Tree(pub dcfg_runtime::Tree);

type Slot<'a> = Option<&'a str>;
type Number = Option<usize>;
/// Label, whether it is a word, parent, span, head, function, governor, head word and rule.
type NodeRow<'a> = (&'a str, bool, Number, Pair, Slot<'a>, Slot<'a>, Slot<'a>, Number, Number);

fn node_row(node: Node<'_>) -> NodeRow<'_> {
    let (parent, span) = (node.parent().map(|parent| parent.id()), pair(node.span()));
    let (head, function, governor) = (node.head(), node.function(), node.governor());
    let (head_word, rule) = (node.head_word(), node.rule());
    (node.label(), node.is_word(), parent, span, head, function, governor, head_word, rule)
}

impl Tree {
    fn node(&self, id: usize) -> Option<Node<'_>> {
        self.0.nodes().nth(id)
    }
}

#[pymethods]
impl Tree {
    fn bracket(&self) -> String {
        const BYTES_PER_NODE: usize = 12;
        let mut text = String::with_capacity(self.0.nodes().len() * BYTES_PER_NODE);
        write!(text, "{}", self.0).expect("a string takes any text");
        text
    }

    fn equals(&self, other: PyRef<'_, Self>) -> bool {
        self.0 == other.0
    }

    fn cost(&self) -> u64 {
        self.0.cost()
    }

    fn log_weight(&self) -> f64 {
        self.0.log_weight()
    }

    fn words(&self) -> Vec<&str> {
        self.0.words().collect()
    }

    fn arcs(&self) -> Vec<(usize, usize, Slot<'_>)> {
        self.0.arcs().map(|arc| (arc.dependent(), arc.governor(), arc.function())).collect()
    }

    fn derivation(&self) -> Vec<usize> {
        self.0.derivation().collect()
    }

    fn nodes(&self) -> Vec<NodeRow<'_>> {
        self.0.nodes().map(node_row).collect()
    }

    fn text(&self, id: usize) -> Slot<'_> {
        self.node(id).map(|node| node.text())
    }

    /// The features of each node. `wrap(kind, content)` makes the values that are no builtins.
    fn features(&self, wrap: Bound<'_, PyAny>) -> PyResult<Vec<Option<Py<PyAny>>>> {
        let mut converter = Converter { wrap, structures: HashMap::new() };
        let convert = |node: Node<'_>| node.features().map(|it| converter.structure(it));
        self.0.nodes().map(convert).map(Option::transpose).collect()
    }
}

#[pyfunction]
pub fn svg(trees: Vec<PyRef<'_, Tree>>) -> String {
    dcfg_draw::svg(&trees.iter().map(|tree| tree.0.clone()).collect::<Vec<_>>())
}

/// Its recursion is bounded by the runtime's limit on nesting.
struct Converter<'py> {
    wrap: Bound<'py, PyAny>,
    /// A shared structure becomes one shared `dict`.
    structures: HashMap<usize, Bound<'py, PyDict>>,
}

impl Converter<'_> {
    fn structure(&mut self, structure: Structure<'_>) -> PyResult<Py<PyAny>> {
        if let Some(known) = self.structures.get(&structure.id()) {
            return Ok(known.clone().into_any().unbind());
        }
        let dict = PyDict::new(self.wrap.py());
        self.structures.insert(structure.id(), dict.clone());
        let name = structure.name().map(|name| ("*type*", Value::Atom(name)));
        let slash = structure.slash().map(|slash| ("*slash*", Value::Structure(slash)));
        for (feature, value) in name.into_iter().chain(slash).chain(structure.iter()) {
            dict.set_item(feature, self.value(value)?)?;
        }
        Ok(dict.into_any().unbind())
    }

    fn value(&mut self, value: Value<'_>) -> PyResult<Py<PyAny>> {
        let py = self.wrap.py();
        match value {
            Value::Atom(atom) => atom.into_py_any(py),
            Value::Bool(truth) => truth.into_py_any(py),
            Value::Structure(structure) => self.structure(structure),
            Value::Logic(term) => Ok(self.wrap.call1(("term", term.to_string()))?.unbind()),
            Value::Tuple(list) => self.list("tuple", list),
            Value::Set(list) => self.list("set", list),
            Value::OneOf(list) => self.list("one of", list),
            _ => Ok(py.None()),
        }
    }

    fn list(&mut self, kind: &str, list: List<'_>) -> PyResult<Py<PyAny>> {
        let members = list.iter().map(|member| self.value(member)).collect::<PyResult<Vec<_>>>()?;
        Ok(self.wrap.call1((kind, members))?.unbind())
    }
}
