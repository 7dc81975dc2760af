//! The errors of the mesher and the solver, in the terms of the problem file.

use nalgebra::Point2;
use polymesh::{MeshError, Tip};
use solver::Motion;

use crate::error::{Error, ErrorKind, Result};
use crate::key::Key;
use crate::limits::{MATRIX_ENTRIES, UNKNOWNS};
use crate::model::{Load, Model};
use crate::wording::{number, point, rough};

/// Refuses a solve with this many unknowns, or entries in its cells' matrices, if it is too large.
pub(crate) fn check_size(unknowns: f64, entries: f64) -> Result<()> {
    let message = if unknowns > UNKNOWNS as f64 {
        format!("this needs about {unknowns:.1e} unknowns, over the limit of {UNKNOWNS:e}")
    } else if entries > MATRIX_ENTRIES as f64 {
        format!(
            "this needs about {entries:.1e} matrix entries, over the limit of {MATRIX_ENTRIES:e}"
        )
    } else {
        return Ok(());
    };
    Err(Error::new(ErrorKind::Limit, &Key::top("analysis").name("cells"), message)
        .with_help("ask for fewer `cells` or a lower `order`"))
}

pub(crate) fn mesh_error(error: &MeshError) -> Error {
    match error {
        MeshError::TooFine { .. } => Error::new(ErrorKind::Geometry, &Key::top("body"), error)
            .with_help("widen the narrow gap there, or close it"),
        _ => Error::general(ErrorKind::Failed, format!("meshing failed: {error}")),
    }
}

pub(super) fn tip_error(model: &Model, tip: &Tip, error: &fracture::Error) -> Error {
    let message = format!("no K at {}: {error}", point(tip.position));
    match error {
        fracture::Error::Unresolved if model.settings.is_fixed() => {
            Error::new(ErrorKind::Value, &Key::top("analysis").name("order"), message)
                .with_help("give a higher `order`, or remove `order` and `cells`")
        }
        _ => Error::general(ErrorKind::Failed, message),
    }
}

pub(crate) fn solver_error(model: &Model, error: solver::Error) -> Error {
    use solver::Error::{Cell, Conflict, Hinge, IllConditioned, NotFinite, Unbalanced};
    let explained = match error {
        Conflict { supports, axis, values, at } => {
            Some(conflict(model, supports, axis as usize, values, at))
        }
        NotFinite { at } => {
            let held = model.supports.iter().flat_map(|s| s.displacement.iter().flatten());
            let mut functions = held.chain(model.loads.iter().flat_map(Load::functions));
            functions.find_map(|function| function.at(at).err())
        }
        Unbalanced { motion, resultant, piece, pieces } => Some(unbalanced(
            model,
            motion,
            resultant * model.thickness,
            (pieces > 1).then_some(piece),
        )),
        Hinge { .. } => Some(
            Error::new(ErrorKind::Geometry, &Key::top("hole"), &error)
                .with_help("leave some material there, or part the pieces"),
        ),
        Cell { cause: elements::Error::DisplacementJump { .. }, .. } => Some(
            Error::new(ErrorKind::Conflict, &Key::top("support"), &error)
                .with_help("make the supports agree where they meet"),
        ),
        IllConditioned => Some(
            Error::general(ErrorKind::Failed, &error)
                .with_help("check the moduli and the supports"),
        ),
        _ => None,
    };
    explained.unwrap_or_else(|| Error::general(ErrorKind::Failed, error))
}

fn conflict(
    model: &Model,
    supports: [usize; 2],
    axis: usize,
    values: [f64; 2],
    at: Point2<f64>,
) -> Error {
    let name = ["ux", "uy"][axis];
    let [first, second] = [0, 1].map(|i| {
        let (support, value) = (&model.supports[supports[i]], number(values[i]));
        format!("support {} (`{}`) gives {name} = {value}", support.table + 1, support.name)
    });
    let message = format!("supports conflict at {}: {first}, but {second}", point(at));
    Error::new(
        ErrorKind::Conflict,
        &Key::top("support").index(model.supports[supports[1]].table).name(name),
        message,
    )
    .with_help("make them agree where they meet, or leave a gap between their places")
}

/// `piece` is a point of the loose piece, if the body has several.
fn unbalanced(model: &Model, motion: Motion, resultant: f64, piece: Option<Point2<f64>>) -> Error {
    let (what, holder) = match motion {
        Motion::AlongX => ("force along x", "with `ux`"),
        Motion::AlongY => ("force along y", "with `uy`"),
        _ => ("moment (anticlockwise)", "that stops the rotation"),
    };
    let freedom = match motion {
        Motion::Rotation(centre) => format!("rotate about {}", rough(centre, model.geometry.size)),
        _ => motion.to_string(),
    };
    let (subject, advice) = match piece {
        Some(at) => (
            format!("the piece that contains {} is cut loose and", rough(at, model.geometry.size)),
            "check that no crack or hole cuts through by mistake; else ",
        ),
        None => ("the body is".into(), ""),
    };
    let message = format!(
        "the loads are unbalanced: {subject} free to {freedom}, and the resultant {what} is {}",
        number(resultant)
    );
    let blamed = model.loads.iter().position(|load| pushes(load, motion)).unwrap_or(0);
    Error::new(ErrorKind::Unbalanced, &Key::top("load").index(blamed), message).with_help(format!(
        "{advice}add a [[support]] {holder}, or a load that balances the others to six digits"
    ))
}

/// False if the load plainly has no share in a translation.
fn pushes(load: &Load, motion: Motion) -> bool {
    let axis = match motion {
        Motion::AlongX => 0,
        Motion::AlongY => 1,
        _ => return true,
    };
    match load {
        Load::Traction(_, parts) | Load::Body(parts) => !parts[axis].is_zero(),
        Load::Force(_, force, _) | Load::Spread(_, force, _) => force[axis] != 0.0,
        Load::Bearing(_, pin) => pin.force[axis] != 0.0,
        Load::Pressure(..) => true,
    }
}
