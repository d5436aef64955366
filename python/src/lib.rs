//! The module `dcfg._native`. It hands over plain values, and the Python package gives them shape.

mod batch;
mod compilation;
mod parser;
mod pool;
mod sentence;
mod supervise;
mod tree;
mod trees;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::compilation::Compilation;
    #[pymodule_export]
    use crate::parser::Parser;
    #[pymodule_export]
    use crate::tree::{Failure, Tree, svg};
    #[pymodule_export]
    use crate::trees::Trees;
}
