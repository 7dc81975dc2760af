//! Generalised intensity factors, by Betti's theorem with the wedge's exact dual modes.
//!
//! Let the displacement jump by r^−μ across the line on which the factors are taken. The wedge's
//! response has a pole wherever μ is an exponent, and the reciprocal work of any field with the
//! residue is the traction that the field's modes of that exponent put on the line. So real,
//! complex, repeated and defective exponents are all one case, and no mode needs normalising.

use crate::roots::SAME;
use crate::stroh::{C, axes};
use crate::{Error, Wedge};
use elements::CellField;
use nalgebra::{Complex, DMatrix, Vector2};
use std::f64::consts::{PI, TAU};

/// A residue is summed over this many points of a circle.
const POINTS: usize = 32;
/// Its radius, relative to the distance of the next pole. Every second point then gives 14 digits.
const RADIUS: f64 = 0.125;
/// The imaginary step that differentiates a field by its exponent.
const STEP: f64 = 1e-6;
/// A residue with more rounding error than this, relative to its size, is of no use.
const NOISE: f64 = 1e-3;
/// A second-order pole this weak, relative to the first, is rounding.
const NO_LOGARITHM: f64 = 1e-12;
/// The share of the wedge between the lines that measure more than two equal exponents.
const NEXT_LINE: f64 = 0.2;
/// A direction within this angle of a side is along it.
const ALONG: f64 = 1e-6;
/// A cell's rays may miss the sides by this angle, being chords of curves.
const CHORD: f64 = 1e-2;

/// The real part of a field ∼ r^−`exponent` in the wedge.
#[derive(Clone, Debug)]
struct Term {
    exponent: C,
    starts: Vec<C>,
}

/// The singular modes of a wedge, ready to be measured in a field.
///
/// The factors are those of the traction (σ_θθ, τ_rθ) on one line from the apex. A mode with an
/// exponent λ of its own has K = lim √(2π) r^(1−λ) |traction|, with the sign of the larger
/// component. A repeated or conjugate pair has √(2π) ℓ^(1−Re λ) times the σ_θθ and the τ_rθ of the
/// pair at the reference length ℓ, which matters only if the pair oscillates or has a logarithm.
/// Ahead of a crack these are K_I and K_II. Where more than two exponents have one real part and
/// one size, each further two are taken on a line a fifth of the wedge further anticlockwise.
#[derive(Clone, Debug)]
pub struct Notch {
    wedge: Wedge,
    exponents: Vec<C>,
    /// For each mode, the field that measures it and that field's relative rounding error.
    duals: Vec<(Vec<Term>, f64)>,
}

/// The generalised intensity factor of one mode.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NotchFactor {
    /// K, in stress × length^(1−λ).
    pub value: f64,
    /// For each node of the cell, the derivative of K by that node's displacement.
    pub weights: Vec<Vector2<f64>>,
    /// The relative error that rounding has left in the mode.
    pub rounding: f64,
}

impl Notch {
    /// Takes the factors on the line along `direction`, in radians from +x.
    ///
    /// # Errors
    /// [`Error::NoTraction`] if that line is outside the wedge or on a free side, or
    /// [`Error::Indistinct`].
    pub fn new(wedge: Wedge, direction: f64, reference_length: f64) -> Result<Self, Error> {
        let theta = (direction - wedge.heading + ALONG).rem_euclid(TAU) - ALONG;
        let is_free = |side: usize| wedge.held.is_some_and(|held| held[side] == [false; 2]);
        // The two sides of a crack have one direction.
        let theta = if theta < ALONG && is_free(0) { theta + TAU } else { theta };
        let reach = wedge.angle() + if is_free(1) { -ALONG } else { ALONG };
        if theta.is_nan() || theta > reach {
            return Err(Error::NoTraction);
        }
        let (mut exponents, mut duals) = (Vec::new(), Vec::new());
        let all = wedge.exponents()?;
        let mut upper: Vec<_> = all.iter().copied().filter(|z| 2.0 * z.im >= -SAME).collect();
        while let Some(&first) = upper.first() {
            let is_own = |z: &C| (z - first).norm() <= SAME;
            let group: Vec<_> = upper.extract_if(.., |z| is_own(z)).collect();
            let mean = group.iter().sum::<C>() / group.len() as f64;
            let is_real = 2.0 * mean.im <= SAME;
            let centre = if is_real { C::from(mean.re) } else { mean };
            let others = all.iter().filter(|z| !is_own(z)).map(|z| (z - centre).norm());
            let gap = others.fold(centre.re.min(1.0 - centre.re), f64::min);
            let pole = Pole::new(&wedge, theta, centre, RADIUS * gap, group.len())?;
            match (is_real, &group[..]) {
                (true, [_]) => {
                    exponents.push(centre);
                    duals.push((pole.simple(), pole.rounding));
                    continue;
                }
                (true, [_, _]) => exponents.extend(group),
                (false, [_]) => exponents.extend([centre, centre.conj()]),
                _ => {
                    let lower = group.iter().filter(|_| !is_real).map(C::conj);
                    exponents.extend(group.iter().copied().chain(lower));
                    for i in 0..exponents.len() - duals.len() {
                        let line = theta + (i / 2) as f64 * NEXT_LINE * wedge.angle();
                        let line = if i < 2 { theta } else { line % wedge.angle() };
                        let pole = Pole::new(&wedge, line, centre, RADIUS * gap, group.len())?;
                        duals.push((pole.of_many(i % 2, reference_length), pole.rounding));
                    }
                    continue;
                }
            }
            duals.extend([0, 1].map(|i| (pole.of_pair(i, reference_length), pole.rounding)));
        }
        Ok(Self { wedge, exponents, duals })
    }

    /// The exponent of each mode, as [`Wedge::exponents`] gives them.
    pub fn exponents(&self) -> &[Complex<f64>] {
        &self.exponents
    }

    /// Whether a field is that of a scaled boundary cell which has the wedge's shape.
    fn fits(&self, field: &CellField) -> bool {
        let Wedge { heading, held, .. } = self.wedge;
        let sides = [heading, heading + self.wedge.angle()].map(|angle| axes(angle)[0]);
        match field.rays() {
            Some(rays) => {
                held.is_some() && (0..2).all(|i| (rays[i].normalize() - sides[i]).norm() < CHORD)
            }
            None => held.is_none() && field.sectors().next().is_some(),
        }
    }

    /// The factor of each mode in the field of a cell whose centre is the apex. The cell must have
    /// the wedge's materials and held sides, and may carry any distributed loads.
    ///
    /// # Errors
    /// [`Error::NotAWedge`] unless the cell has the wedge's shape, or [`Error::ForceAtTip`].
    pub fn factors(&self, field: &CellField) -> Result<Vec<NotchFactor>, Error> {
        let (first, _) =
            field.sectors().next().filter(|_| self.fits(field)).ok_or(Error::NotAWedge)?;
        if field.has_point_force() {
            return Err(Error::ForceAtTip);
        }
        let offset = (first.y.atan2(first.x) - self.wedge.heading + PI).rem_euclid(TAU) - PI;
        let factor = |(terms, rounding): &(Vec<Term>, f64)| {
            let mut sum = NotchFactor { value: 0.0, weights: Vec::new(), rounding: *rounding };
            for Term { exponent, starts } in terms {
                let dual = |x: Vector2<f64>, turn: f64| {
                    self.wedge.state(-exponent, starts, x.norm(), offset + turn)
                };
                let (work, weights) = field.reciprocal_work(*exponent, &dual)?;
                sum.value += work;
                sum.weights.resize(weights.len(), Vector2::zeros());
                sum.weights.iter_mut().zip(weights).for_each(|(sum, weight)| *sum += weight);
            }
            Some(sum)
        };
        self.duals.iter().map(factor).collect::<Option<_>>().ok_or(Error::NotAWedge)
    }
}

/// The wedge's response to dislocations near one exponent.
struct Pole {
    centre: C,
    /// The factors of 1 / (μ − λ) and of its square. The columns measure σ_θθ and τ_rθ.
    moments: [DMatrix<C>; 2],
    /// Round the circle, each with its μ − λ.
    responses: Vec<(C, DMatrix<C>)>,
    rounding: f64,
}

impl Pole {
    /// Fails unless the circle holds `count` exponents.
    fn new(wedge: &Wedge, theta: f64, centre: C, radius: f64, count: usize) -> Result<Self, Error> {
        let [along, across] = axes(wedge.heading + theta);
        let (mut responses, mut determinants) = (Vec::new(), Vec::new());
        for j in 0..POINTS {
            let offset = C::from_polar(radius, TAU * j as f64 / POINTS as f64);
            let lambda = -(centre + offset);
            let lu = wedge.equations(lambda).lu();
            let response = lu.solve(&wedge.dislocations(lambda, theta, [across, along]));
            responses.push((offset, response.ok_or(Error::Indistinct)?));
            determinants.push(lu.determinant());
        }
        let turns = (0..POINTS).map(|j| (determinants[(j + 1) % POINTS] / determinants[j]).arg());
        let moment = |power: i32, stride: usize| {
            let weight = TAU.sqrt() * stride as f64 / POINTS as f64;
            let terms = responses.iter().step_by(stride);
            terms.map(|(offset, x)| x * (offset.powi(power) * weight)).sum::<DMatrix<C>>()
        };
        let moments = [1, 2].map(|power| moment(power, 1));
        let rounding = (moment(1, 2) - &moments[0]).norm() / moments[0].norm();
        let is_sound = (turns.sum::<f64>() / TAU).round() == count as f64 && rounding < NOISE;
        is_sound.then_some(Self { centre, moments, responses, rounding }).ok_or(Error::Indistinct)
    }

    /// The residue of a simple pole is the dual mode times the direction of the mode's traction.
    fn simple(&self) -> Vec<Term> {
        let residue = self.moments[0].map(|entry| entry.re);
        let rows = residue.row_iter().map(|row| Vector2::new(row[0], row[1]));
        let traction = rows.max_by(|a, b| a.norm().total_cmp(&b.norm())).unwrap_or_default();
        let unit = traction.normalize() * traction[traction.iamax()].signum();
        let starts = residue.row_iter().map(|row| C::from(row[0] * unit.x + row[1] * unit.y));
        vec![Term { exponent: self.centre, starts: starts.collect() }]
    }

    /// The residue of ℓ^(μ − Re λ) times the response, with that of the conjugate pole.
    fn of_pair(&self, component: usize, length: f64) -> Vec<Term> {
        let term = |order: usize, exponent: C, factor: C| {
            let factor = factor * C::from_polar(1.0, exponent.im * length.ln());
            let own = |entry: &C| if self.centre.im == 0.0 { C::from(entry.re) } else { *entry };
            let starts = self.moments[order].column(component);
            Term { exponent, starts: starts.iter().map(|entry| own(entry) * factor).collect() }
        };
        if self.centre.im != 0.0 {
            return vec![term(0, self.centre, C::from(2.0))];
        }
        let has_logarithm = self.moments[1].norm() > NO_LOGARITHM * self.moments[0].norm();
        let slope = has_logarithm
            .then(|| term(1, self.centre + C::new(0.0, STEP), C::new(0.0, -STEP.recip())));
        [term(0, self.centre, C::from(1.0))].into_iter().chain(slope).collect()
    }

    /// The same for a pole of any order, as the sum round the circle itself.
    fn of_many(&self, component: usize, length: f64) -> Vec<Term> {
        let weight = TAU.sqrt() / POINTS as f64 * if self.centre.im == 0.0 { 1.0 } else { 2.0 };
        let term = |(offset, response): &(C, DMatrix<C>)| {
            let exponent = self.centre + offset;
            let factor = offset * weight * ((exponent - self.centre.re) * length.ln()).exp();
            let starts = response.column(component).iter().map(|entry| entry * factor).collect();
            Term { exponent, starts }
        };
        self.responses.iter().map(term).collect()
    }
}
