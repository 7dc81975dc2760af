//! Each state of a run against a much tighter solve of its geometry, from nothing.

use polyfrac::{GrowthState, Problem, TipResult};
use serde_json::{Value, json};

use crate::Result;

/// The reference's tolerance over the run's.
const TIGHTER: f64 = 1e-2;

/// The true error of K at one tip of one state.
#[derive(Clone, Copy, Debug)]
pub(super) struct Miss {
    /// Over the tip's `error`.
    pub of_estimate: f64,
    /// Over what the tolerance allows.
    pub of_allowed: f64,
}

fn gap(a: [f64; 2], b: [f64; 2]) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

/// The misses of all states but those whose reference does not converge.
pub(super) fn misses(file: &Value, history: &[GrowthState], tolerance: f64) -> Result<Vec<Miss>> {
    let (mut file, mut misses) = (file.clone(), Vec::new());
    file["probe"] = json!([]);
    for states in history.windows(2) {
        for (from, to) in states[0].tips.iter().zip(&states[1].tips) {
            extend(&mut file, from.position, to.position).ok_or("a tip is on no crack")?;
        }
        let problem: Problem = serde_json::from_value(file.clone())?;
        let exact = match problem.tolerance(TIGHTER * tolerance).solve() {
            Ok(results) if results.converged => results.tips,
            _ => continue,
        };
        let k = |tip: &TipResult| [tip.k_i, tip.k_ii];
        let largest = exact.iter().map(|tip| tip.k_i.hypot(tip.k_ii)).fold(0.0, f64::max);
        for (tip, exact) in states[1].tips.iter().zip(&exact) {
            let (error, estimate) = (gap(k(tip), k(exact)), tip.error.unwrap_or(0.0));
            // A K of zero, as in an unloaded piece, has no relative error.
            let allowed =
                (tolerance * largest).max(if largest < estimate { estimate } else { 0.0 });
            misses.push(Miss { of_estimate: error / estimate, of_allowed: error / allowed });
        }
    }
    Ok(misses)
}

/// Adds a point to the crack that ends nearest to `from`.
fn extend(file: &mut Value, from: [f64; 2], to: [f64; 2]) -> Option<()> {
    let distance = |point: &Value| Some(gap([point[0].as_f64()?, point[1].as_f64()?], from));
    let nearer_end = |points: &[Value]| {
        let [first, last] = [distance(points.first()?)?, distance(points.last()?)?];
        Some(if first < last { (first, 0) } else { (last, points.len()) })
    };
    let cracks = file["crack"].as_array_mut()?.iter_mut();
    let lists = cracks.filter_map(|crack| crack["points"].as_array_mut());
    let ends = lists.filter_map(|points| Some((nearer_end(points)?, points)));
    let ((_, index), points) = ends.min_by(|a, b| a.0.0.total_cmp(&b.0.0))?;
    if from != to {
        points.insert(index, json!(to));
    }
    Some(())
}
