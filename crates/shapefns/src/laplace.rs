//! Laplace (natural neighbour) interpolants on a convex polygon.

use crate::Error;
use nalgebra::{Point2, Vector2};
use std::f64::consts::PI;

/// A point this close to a side or vertex, relative to the largest coordinate, is on it.
const ON_BOUNDARY: f64 = 16.0 * f64::EPSILON;
/// Three points are in line if the sine of the turn between them is below this.
const IN_LINE: f64 = 1e-13;
/// The gradient at a vertex is taken this fraction of the way to the mean of the vertices.
const VERTEX_OFFSET: f64 = 1e-30;

/// The Laplace interpolants of a convex polygon, one for each vertex.
///
/// The weight of a vertex at a point is the length of the Voronoi edge between the two over their
/// distance, and zero if they are not natural neighbours. The interpolants are non-negative,
/// reproduce linear functions and are linear along each side. They are smooth inside a polygon
/// whose vertices lie on a circle, and piecewise smooth in any other.
#[derive(Clone, Debug, PartialEq)]
pub struct LaplaceBasis {
    vertices: Vec<Point2<f64>>,
    size: f64,
    /// The distance that rounding the coordinates may have moved a point.
    slack: f64,
}

/// The values and gradients of a polygon's interpolants at one point, in the order of its vertices.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ShapeValues {
    /// The value of each interpolant.
    pub values: Vec<f64>,
    /// The gradient of each interpolant.
    pub gradients: Vec<Vector2<f64>>,
}

impl LaplaceBasis {
    /// The interpolants of the polygon with these vertices, anticlockwise. Straight corners are fine.
    ///
    /// # Errors
    /// [`Error::TooFewVertices`] or [`Error::NotConvex`].
    pub fn new(vertices: &[Point2<f64>]) -> Result<Self, Error> {
        let n = vertices.len();
        if n < 3 {
            return Err(Error::TooFewVertices { count: n });
        }
        if let Some(vertex) = vertices.iter().position(|v| !(v.x.is_finite() && v.y.is_finite())) {
            return Err(Error::NotConvex { vertex });
        }
        let size = vertices.iter().map(|v| (v - vertices[0]).amax()).fold(0.0, f64::max);
        let slack = ON_BOUNDARY * vertices.iter().map(|v| v.coords.amax()).fold(size, f64::max);
        let mut turned = 0.0;
        for vertex in 0..n {
            let a = (vertices[vertex] - vertices[(vertex + n - 1) % n]) / size;
            let b = (vertices[(vertex + 1) % n] - vertices[vertex]) / size;
            let (cross, dot) = (a.perp(&b), a.dot(&b));
            let noise = slack / size * (a.norm() + b.norm());
            turned += cross.atan2(dot);
            let left_or_straight = cross > noise || (cross >= -noise && dot > 0.0);
            // A star polygon turns left everywhere, but by 4π or more in all.
            if !left_or_straight || a.norm() <= slack / size || turned > 3.0 * PI {
                return Err(Error::NotConvex { vertex });
            }
        }
        Ok(Self { vertices: vertices.to_vec(), size, slack })
    }

    /// The polygon's vertices.
    pub fn vertices(&self) -> &[Point2<f64>] {
        &self.vertices
    }

    /// Values and gradients at a point inside the polygon or on its boundary.
    ///
    /// On a side the gradient is the limit from inside. At a vertex, where the limit may depend on
    /// the direction, it is taken along the line from the mean of the vertices.
    ///
    /// # Errors
    /// [`Error::Outside`] if the point is further out than rounding explains.
    pub fn evaluate(&self, point: Point2<f64>) -> Result<ShapeValues, Error> {
        let n = self.vertices.len();
        let at_vertex = self.vertices.iter().position(|v| (v - point).norm() <= 4.0 * self.slack);
        let origin = at_vertex.map_or(point, |k| self.vertices[k]);
        let mut d: Vec<_> = self.vertices.iter().map(|v| (v - origin) / self.size).collect();
        let mut on_side = None;
        if let Some(k) = at_vertex {
            d[k] = d.iter().sum::<Vector2<f64>>() * (-VERTEX_OFFSET / n as f64);
        } else {
            for i in 0..n {
                let (a, b) = (d[i], d[(i + 1) % n]);
                let noise = self.slack / self.size * (a.norm() + b.norm());
                let inside = a.perp(&b) >= -noise && noise.is_finite();
                if !inside {
                    return Err(Error::Outside { at: point });
                }
                if a.perp(&b) <= noise && a.dot(&b) < 0.0 {
                    on_side = Some([i, (i + 1) % n]);
                }
            }
        }
        let mut shape = interpolate(&d, &natural_neighbours(&d, on_side));
        shape.gradients.iter_mut().for_each(|g| *g /= self.size);
        if let Some(k) = at_vertex {
            shape.values.fill(0.0);
            shape.values[k] = 1.0;
        }
        Ok(shape)
    }
}

/// The vertices whose Voronoi cells touch that of the origin: those on the convex hull after
/// inversion in the unit circle. The ends of a side through the origin always do.
fn natural_neighbours(d: &[Vector2<f64>], on_side: Option<[usize; 2]>) -> Vec<usize> {
    let inverted = |i: usize| d[i] / d[i].norm_squared();
    let mut ring: Vec<usize> = (0..d.len()).collect();
    while ring.len() > 3 {
        let m = ring.len();
        let hidden = (0..m).find(|&k| {
            let a = inverted(ring[k]) - inverted(ring[(k + m - 1) % m]);
            let b = inverted(ring[(k + 1) % m]) - inverted(ring[k]);
            a.perp(&b) < -IN_LINE * a.norm() * b.norm()
                && !on_side.is_some_and(|ends| ends.contains(&ring[k]))
        });
        let Some(k) = hidden else { break };
        ring.remove(k);
    }
    ring
}

/// The interpolants at the origin. Each triangle (origin, i, j) of the fan gives vertex i the
/// cotangent of its angle at j, and j that of its angle at i.
fn interpolate(d: &[Vector2<f64>], ring: &[usize]) -> ShapeValues {
    let fan = || (0..ring.len()).map(|k| (ring[k], ring[(k + 1) % ring.len()]));
    let area =
        |(i, j): (usize, usize)| (d[i].perp(&d[j]), Vector2::new(d[i].y - d[j].y, d[j].x - d[i].x));
    // The cotangents of the flattest triangle blow up on the boundary, so all are scaled by its area.
    let cosine = |(i, j): (usize, usize)| d[i].normalize().dot(&d[j].normalize());
    let flattest = fan().min_by(|&a, &b| cosine(a).total_cmp(&cosine(b))).unwrap_or((0, 1));
    let (scale, scale_gradient) = area(flattest);

    let (mut values, mut gradients) = (vec![0.0; d.len()], vec![Vector2::zeros(); d.len()]);
    for (i, j) in fan() {
        let (a, a_gradient) = area((i, j));
        let (ratio, ratio_gradient) = if (i, j) == flattest {
            (1.0, Vector2::zeros())
        } else {
            (scale / a, (scale_gradient - a_gradient * (scale / a)) / a)
        };
        for (to, at) in [(i, j), (j, i)] {
            let side = d[to] - d[at];
            let dot = -d[at].dot(&side);
            values[to] += dot * ratio;
            gradients[to] += side * ratio + ratio_gradient * dot;
        }
    }
    let (total, total_gradient): (f64, Vector2<f64>) =
        (values.iter().sum(), gradients.iter().sum());
    for (value, gradient) in values.iter_mut().zip(&mut gradients) {
        *value /= total;
        *gradient = (*gradient - total_gradient * *value) / total;
    }
    // Beside a vertex the quotient rule cancels for its own function, but not for the others.
    let largest = (0..d.len()).max_by(|&a, &b| values[a].total_cmp(&values[b])).unwrap_or(0);
    gradients[largest] = Vector2::zeros();
    gradients[largest] = -gradients.iter().sum::<Vector2<f64>>();
    ShapeValues { values, gradients }
}
