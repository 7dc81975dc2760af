//! The generalised intensity factors of a solve.

use fracture::NotchFactor;
use polymesh::{CellId, Mesh};
use solver::Solution;

use super::{degrees, plain, solver_error};
use crate::error::Result;
use crate::model::{Model, Notch, notch_error};
use crate::results::NotchResult;

/// Exponents are given to this many decimals, about as many as rounding leaves.
const DECIMALS: i32 = 12;

/// The cell round a notch, and what it shows of each mode.
pub(crate) struct NotchField {
    pub cell: CellId,
    pub factors: Vec<NotchFactor>,
}

pub(super) fn read(
    model: &Model,
    (mesh, solution): (&Mesh, &Solution<'_>),
    notch: &Notch,
) -> Result<(NotchResult, NotchField)> {
    let fault = |error| notch_error(notch.position, &notch.key, &error);
    for cell in mesh.cells().filter(|cell| model.geometry.coincide(cell.centre(), notch.position)) {
        let field = solution.cell_field(cell.id()).map_err(|error| solver_error(model, error))?;
        let exponents = notch.modes.exponents();
        let factors = match notch.modes.factors(field) {
            _ if exponents.is_empty() => Vec::new(),
            // It is the cell of another wedge at the same point.
            Err(fracture::Error::NotAWedge) => continue,
            factors => factors.map_err(fault)?,
        };
        let rounded = |x: f64| (x * 10_f64.powi(DECIMALS)).round() / 10_f64.powi(DECIMALS) + 0.0;
        let result = NotchResult {
            name: notch.name.clone(),
            position: plain(notch.position),
            angle: degrees(notch.direction.sin().atan2(notch.direction.cos())),
            exponents: exponents.iter().map(|lambda| rounded(lambda.re)).collect(),
            epsilon: exponents.iter().map(|lambda| rounded(lambda.im)).collect(),
            k: factors.iter().map(|factor| factor.value + 0.0).collect(),
            reference_length: notch.reference_length,
            error: None,
        };
        return Ok((result, NotchField { cell: cell.id(), factors }));
    }
    Err(fault(fracture::Error::NotAWedge))
}
