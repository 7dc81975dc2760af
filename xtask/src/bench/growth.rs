//! A growth run beside one solve of the geometry in which it ends.

use polyfrac::{Growth, Problem};
use serde_json::json;

use super::line::{Line, Target, time};
use super::{Args, timed};
use crate::Result;

const STEPS: i32 = 50;
/// These steps take the tip most of the way to the hole at which the path ends.
const STEP: f64 = 0.06;
const TOLERANCE: f64 = 1e-3;

pub(super) fn line(args: &Args) -> Result<Line> {
    let beam = Problem::read(crate::in_workspace("examples/three-hole-beam.toml"))?;
    let beam = beam.tolerance(TOLERANCE).growth(Growth::new(STEP, STEPS));
    let times = args.repeat(9, || {
        let (grown, growing) = timed(|| beam.grow());
        let grown = grown?;
        let history = grown.growth.map_or(Vec::new(), |growth| growth.history);
        let mut file = serde_json::to_value(&beam)?;
        let path = history.iter().map(|state| json!(state.tips[0].position));
        file["crack"][0]["points"] =
            [file["crack"][0]["points"][0].clone()].into_iter().chain(path).collect();
        let last: Problem = serde_json::from_value(file)?;
        let [solving] = args.repeat(3, || {
            let (solved, seconds) = timed(|| last.solve());
            let (own, theirs) = (&grown.tips[0], &solved?.tips[0]);
            let miss = (own.k_i - theirs.k_i).hypot(own.k_ii - theirs.k_ii) / theirs.k_i;
            if history.len() != STEPS as usize + 1 || !grown.converged || miss > TOLERANCE {
                return Err("the run on the beam is short or inaccurate".into());
            }
            Ok([seconds])
        })?;
        Ok([growing, solving])
    })?;
    Ok(Line::new(format!("{STEPS} growth steps on the three-hole beam, to 1e-3"), time(times[0]))
        .beside(format!("one solve of its last geometry: {}", time(times[1])))
        .judged(times[0] / times[1], " solves", Target::AtMost(25.0)))
}
