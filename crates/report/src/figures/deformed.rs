//! Displacements scaled until they can be seen.

use polyfrac::Samples;

use super::{extent, length, less};
use crate::table::Scale;

/// The most that the body is seen to deform, and a close-up, as a share of its width.
const WHOLE: f64 = 0.08;
const CLOSE_UP: f64 = 0.12;
/// A rigid motion this many times the deformation would carry the body out of the picture.
const DRIFT: f64 = 4.0;
/// A deformation this small beside the displacement is round-off.
const ROUND_OFF: f64 = 1e-9;

/// Where the points of some [`Samples`] are drawn.
pub(super) struct Deformed {
    pub points: Vec<[f64; 2]>,
    /// How that differs from the truth, for the picture's last line.
    pub note: String,
}

impl Deformed {
    pub(super) fn whole(samples: &Samples) -> Self {
        let moves = || samples.values.iter().map(|value| value.displacement);
        let strained = without_rigid_motion(samples, |_| true);
        let [all, own] = [largest(moves()), largest(strained.iter().copied())];
        let room = WHOLE * extent(samples.points.iter().copied());
        if all > DRIFT * own && own > ROUND_OFF * all {
            Self::new(samples, &strained, room / own, ", less their rigid motion")
        } else {
            Self::new(samples, &moves().collect::<Vec<_>>(), room / all, "")
        }
    }

    /// The deformation within `reach` of the point number `anchor`, which stays where it is.
    pub(super) fn near(samples: &Samples, anchor: usize, reach: f64) -> Self {
        let is_near = |i: usize| length(less(samples.points[i], samples.points[anchor])) <= reach;
        let moves = without_rigid_motion(samples, is_near);
        let moves: Vec<_> = moves.iter().map(|&u| less(u, moves[anchor])).collect();
        let own = largest((0..moves.len()).filter(|&i| is_near(i)).map(|i| moves[i]));
        let least = ROUND_OFF * length(samples.values[anchor].displacement);
        Self::new(samples, &moves, CLOSE_UP * 2.0 * reach / own.max(least), "")
    }

    /// Scales `moves` by a round factor of at most `most`.
    fn new(samples: &Samples, moves: &[[f64; 2]], most: f64, remark: &str) -> Self {
        let decade = 10.0_f64.powf(most.log10().floor());
        let factor =
            [5.0, 3.0, 2.0, 1.0].map(|digit| digit * decade).into_iter().find(|f| *f <= most);
        let factor = factor.filter(|factor| factor.is_normal()).unwrap_or(1.0);
        let moved = |(&[x, y], &[u, v]): (&[f64; 2], &[f64; 2])| [x + factor * u, y + factor * v];
        Self {
            points: samples.points.iter().zip(moves).map(moved).collect(),
            note: format!("displacements × {}{remark}", Scale::of([factor]).short(factor)),
        }
    }
}

fn largest(vectors: impl Iterator<Item = [f64; 2]>) -> f64 {
    vectors.map(length).fold(0.0, f64::max)
}

/// All the displacements, less the rigid motion that best fits those of the chosen points.
fn without_rigid_motion(samples: &Samples, is_chosen: impl Fn(usize) -> bool) -> Vec<[f64; 2]> {
    let all = || samples.points.iter().zip(&samples.values).map(|(&p, v)| [p, v.displacement]);
    let chosen: Vec<_> = all().enumerate().filter(|(i, _)| is_chosen(*i)).map(|(_, v)| v).collect();
    let [centre, shift] = [0, 1].map(|which| {
        [0, 1].map(|axis| chosen.iter().map(|v| v[which][axis]).sum::<f64>() / chosen.len() as f64)
    });
    let (mut moment, mut inertia) = (0.0, f64::MIN_POSITIVE);
    for &[point, displacement] in &chosen {
        let ([x, y], [u, v]) = (less(point, centre), less(displacement, shift));
        moment += x * v - y * u;
        inertia += x * x + y * y;
    }
    let (turn, arm) = (moment / inertia, |point| less(point, centre));
    all().map(|[p, u]| less(less(u, shift), [-turn * arm(p)[1], turn * arm(p)[0]])).collect()
}
