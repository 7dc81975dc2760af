//! Sectors of materials round a point, and the equations of their fields u ∼ r^λ.

use crate::Error;
use crate::roots;
use crate::stroh::{C, Stroh, is_same};
use elements::{Axis, Material, Ray};
use nalgebra::{Complex, DMatrix, Vector2, Vector4};
use std::f64::consts::TAU;

/// Sectors whose angles differ by less than this are equally wide.
const SAME_ANGLE: f64 = 1e-9;

#[derive(Clone, Debug)]
struct Sector {
    /// From the wedge's heading.
    start: f64,
    angle: f64,
    stroh: Stroh,
}

/// The material round a corner, a tip or a junction. Angles are in radians, anticlockwise.
#[derive(Clone, Debug)]
pub struct Wedge {
    pub(crate) heading: f64,
    sectors: Vec<Sector>,
    /// By side, then by axis. A closed wedge has no sides.
    pub(crate) held: Option<[[bool; 2]; 2]>,
}

impl Wedge {
    /// Sectors, each an angle and a material, from a side along `heading` to another side. The
    /// traction is prescribed on both, unless they are [held](Self::hold).
    ///
    /// # Errors
    /// [`Error::NotAWedge`] unless the angles are positive and add up to at most a turn.
    pub fn open(heading: f64, sectors: &[(f64, Material)]) -> Result<Self, Error> {
        Self::new(heading, sectors, Some([[false; 2]; 2]))
    }

    /// Prescribes the displacement along an axis on one side. A closed wedge, which has none, stays
    /// as it is.
    #[must_use]
    pub fn hold(mut self, side: Ray, axis: Axis) -> Self {
        if let Some(held) = &mut self.held {
            held[side as usize][axis as usize] = true;
        }
        self
    }

    /// Sectors, bonded all round, of which the first starts along `heading`.
    ///
    /// # Errors
    /// [`Error::NotAWedge`] unless the angles are positive and add up to a turn.
    pub fn closed(heading: f64, sectors: &[(f64, Material)]) -> Result<Self, Error> {
        // A sector that the heading would cut in two is kept whole.
        let is_first = |sector: &&(f64, Material)| is_same(&sector.1, &sectors[0].1);
        let (rest, tail) =
            sectors.split_at(sectors.len() - sectors.iter().rev().take_while(is_first).count());
        let back: f64 = tail.iter().map(|sector| sector.0).sum();
        Self::new(heading - back, &[tail, rest].concat(), None)
    }

    fn new(
        heading: f64,
        given: &[(f64, Material)],
        held: Option<[[bool; 2]; 2]>,
    ) -> Result<Self, Error> {
        let (mut sectors, mut start) = (Vec::new(), 0.0);
        for alike in given.chunk_by(|a, b| is_same(&a.1, &b.1)) {
            let angle = alike.iter().map(|sector| sector.0).sum();
            sectors.push(Sector { start, angle, stroh: Stroh::new(&alike[0].1, heading + start) });
            start += angle;
        }
        let least = if held.is_some() { SAME_ANGLE } else { TAU - SAME_ANGLE };
        let is_sound = heading.is_finite()
            && given.iter().all(|sector| sector.0 > 0.0)
            && (least..TAU + SAME_ANGLE).contains(&start);
        is_sound.then_some(Self { heading, sectors, held }).ok_or(Error::NotAWedge)
    }

    /// The angle that the material fills.
    pub fn angle(&self) -> f64 {
        self.sectors.iter().map(|sector| sector.angle).sum()
    }

    /// The larger of the angles that it seems to fill in the two stretched planes where the fields
    /// of an anisotropic material are analytic functions. In isotropic ones it is the true angle.
    pub fn apparent_angle(&self) -> f64 {
        let of_sector = |sector: &Sector| sector.stroh.logarithms(sector.angle).map(|z| z.im);
        self.sectors.iter().map(of_sector).map(|[a, b]| a.max(b)).sum()
    }

    /// The angles from the first side to each change of material.
    pub fn interfaces(&self) -> impl Iterator<Item = f64> {
        self.sectors[1..].iter().map(|sector| sector.start)
    }

    /// The λ of the modes u ∼ r^λ with unbounded stress: those with real parts from 10⁻⁵ to 0.9999,
    /// ascending, each as often as it repeats. Of a conjugate pair the upper one comes first.
    ///
    /// # Errors
    /// [`Error::Indistinct`] if rounding hides any of them.
    pub fn exponents(&self) -> Result<Vec<Complex<f64>>, Error> {
        let found = roots::singular(&|lambda| self.equations(lambda).lu().determinant());
        let mut found = found.ok_or(Error::Indistinct)?;
        found.sort_by(|a, b| a.re.total_cmp(&b.re));
        for alike in found.chunk_by_mut(|a, b| b.re - a.re < SAME_ANGLE) {
            alike.sort_by(|a, b| b.im.total_cmp(&a.im));
        }
        Ok(found)
    }

    /// The direction along which intensity factors are usually taken: the bisector, or the held side
    /// if just one is held and they are not a crack's. In a closed wedge it bisects the widest sector.
    pub fn usual_direction(&self) -> f64 {
        let middle = |sector: &Sector| self.heading + sector.start + 0.5 * sector.angle;
        let is_crack = self.angle() > TAU - SAME_ANGLE;
        match self.held.map(|held| held.map(|side| side.contains(&true) && !is_crack)) {
            Some([true, false]) => self.heading,
            Some([false, true]) => self.heading + self.angle(),
            Some(_) => self.heading + 0.5 * self.angle(),
            None => {
                let widest = self.sectors.iter().map(|sector| sector.angle).fold(0.0, f64::max);
                let wide = self.sectors.iter().filter(|s| s.angle > widest - SAME_ANGLE);
                let from_x = |s| (middle(s) + SAME_ANGLE).rem_euclid(TAU) - SAME_ANGLE;
                wide.map(from_x).fold(TAU, f64::min)
            }
        }
    }

    /// The sector at the angle θ from the heading. The outer ones go on beyond the sides.
    fn sector_at(&self, theta: f64) -> usize {
        self.sectors.partition_point(|sector| sector.start <= theta).saturating_sub(1)
    }

    /// The entry of a state that vanishes on a side, for an axis.
    fn vanishing(held: [bool; 2], axis: usize) -> usize {
        if held[axis] { axis } else { 2 + axis }
    }

    /// For each of sector k's four equations, the entry of its last state that takes part, and the
    /// factors of that entry and of the next sector's.
    fn joint(&self, k: usize) -> [(usize, [f64; 2]); 4] {
        let next = (k + 1) % self.sectors.len();
        let [own, other] = [k, next].map(|k| self.sectors[k].stroh.modulus);
        let forces = [own, -other].map(|modulus| modulus / own.max(other));
        std::array::from_fn(|i| match self.held.filter(|_| next == 0) {
            Some([_, last]) if i < 2 => (Self::vanishing(last, i), [1.0, 0.0]),
            Some([first, _]) => (Self::vanishing(first, i - 2), [0.0, 1.0]),
            None => (i, if i < 2 { [1.0, -1.0] } else { forces }),
        })
    }

    /// The conditions on the states with which the sectors start, four for each.
    pub(crate) fn equations(&self, lambda: C) -> DMatrix<C> {
        let size = 4 * self.sectors.len();
        let mut matrix = DMatrix::zeros(size, size);
        for (k, sector) in self.sectors.iter().enumerate() {
            let transfer = sector.stroh.transfer(sector.angle, lambda);
            for (i, (entry, [own, next])) in self.joint(k).into_iter().enumerate() {
                (0..4).for_each(|j| matrix[(4 * k + i, 4 * k + j)] = transfer[(entry, j)] * own);
                matrix[(4 * k + i, (4 * k + 4) % size + entry)] += next;
            }
        }
        matrix
    }

    /// The right-hand sides of the [equations](Self::equations) when the displacement jumps by
    /// r^λ times each of `jumps`, anticlockwise across the line at θ from the heading.
    pub(crate) fn dislocations(
        &self,
        lambda: C,
        theta: f64,
        jumps: [Vector2<f64>; 2],
    ) -> DMatrix<C> {
        let k = self.sector_at(theta);
        let Sector { start, angle, stroh } = &self.sectors[k];
        // By reciprocity, the inverse of a transfer is that of −λ transposed, with u and ψ swapped.
        let (back, on) = (stroh.transfer(theta - start, -lambda), stroh.transfer(*angle, lambda));
        let mut sides = DMatrix::zeros(4 * self.sectors.len(), 2);
        for (column, jump) in jumps.into_iter().enumerate() {
            let first =
                |i: usize| back[(2, (i + 2) % 4)] * jump.x + back[(3, (i + 2) % 4)] * jump.y;
            let last = on * Vector4::from_fn(|i, _| first(i));
            for (i, (entry, [own, _])) in self.joint(k).into_iter().enumerate() {
                sides[(4 * k + i, column)] = last[entry] * -own;
            }
        }
        sides
    }

    /// (u, ψ) at r and θ of the field ∼ r^λ whose sectors start with these states.
    pub(crate) fn state(&self, lambda: C, starts: &[C], r: f64, theta: f64) -> Vector4<C> {
        let theta = if self.held.is_some() { theta } else { theta.rem_euclid(TAU) };
        let k = self.sector_at(theta);
        let Sector { start, stroh, .. } = &self.sectors[k];
        let first = Vector4::from_column_slice(&starts[4 * k..4 * k + 4]);
        let g = stroh.transfer(theta - start, lambda) * first * (lambda * r.ln()).exp();
        Vector4::new(g.x, g.y, g.z * stroh.modulus, g.w * stroh.modulus)
    }
}
