//! How large cells should be.

mod sizing;

use std::fmt;
use std::sync::Arc;

use nalgebra::Point2;

pub(crate) use sizing::{Sizing, check_count};

type Field = Arc<dyn Fn(Point2<f64>) -> f64 + Send + Sync>;

#[derive(Clone)]
enum Request {
    Cells(usize),
    Uniform(f64),
    Field(Field),
}

/// How large cells should be. A cell of size h has an area near h².
///
/// Whatever is asked, cells shrink gradually towards small holes, narrow ligaments and short sides.
#[derive(Clone)]
pub struct Size(Request);

impl Size {
    /// About `count` cells, or more where the shape needs them.
    pub fn cells(count: usize) -> Self {
        Self(Request::Cells(count))
    }

    /// One size everywhere.
    pub fn uniform(size: f64) -> Self {
        Self(Request::Uniform(size))
    }

    /// A size at each point. It must be positive, also just outside curved boundaries, and may be
    /// infinite.
    ///
    /// The field is sampled at the domain's corners and marked points, and elsewhere about once a
    /// cell. A dip between them is found if the size grows by no more than the distance from it.
    pub fn field(size: impl Fn(Point2<f64>) -> f64 + Send + Sync + 'static) -> Self {
        Self(Request::Field(Arc::new(size)))
    }

    /// No limit: only the shape and the grading decide.
    pub fn coarsest() -> Self {
        Self::uniform(f64::INFINITY)
    }
}

impl fmt::Debug for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Request::Cells(count) => write!(f, "Size::cells({count})"),
            Request::Uniform(size) => write!(f, "Size::uniform({size})"),
            Request::Field(_) => write!(f, "Size::field(..)"),
        }
    }
}
