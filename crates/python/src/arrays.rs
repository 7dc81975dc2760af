//! NumPy arrays, by way of their bytes, which ties the build to no version of NumPy.

use pyo3::prelude::*;
use pyo3::types::PyByteArray;

/// The content of an array that is yet to be made, so that it can be filled without the GIL.
pub(crate) struct Array {
    bytes: Vec<u8>,
    dtype: &'static str,
}

impl Array {
    pub(crate) fn floats(values: impl IntoIterator<Item = f64>) -> Self {
        Self { bytes: values.into_iter().flat_map(f64::to_ne_bytes).collect(), dtype: "float64" }
    }

    pub(crate) fn indices(values: impl IntoIterator<Item = usize>) -> Self {
        Self { bytes: values.into_iter().flat_map(usize::to_ne_bytes).collect(), dtype: "intp" }
    }
}

/// It has one dimension.
impl<'py> IntoPyObject<'py> for Array {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let buffer = PyByteArray::new(py, &self.bytes);
        py.import("numpy")?.call_method1("frombuffer", (buffer, self.dtype))
    }
}

/// The points in the bytes of an array of floats.
pub(crate) fn points(bytes: &[u8]) -> Vec<[f64; 2]> {
    let pairs = bytes.as_chunks().0.as_chunks::<2>().0;
    pairs.iter().map(|pair| pair.map(f64::from_ne_bytes)).collect()
}
