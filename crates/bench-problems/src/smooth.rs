//! Problems without cracks, whose exact solutions are known.

use elements::{Material, Plane};
use nalgebra::{Point2, Vector2, Vector3};
use polymesh::{Domain, Mesh, Nodes, Shape, Size, VoronoiMesher};
use solver::{Problem, Support};

use crate::error::between;
use crate::exact::{Field, traction};
use crate::{Element, Error};

/// A body with an exact solution, which also gives its supports and loads.
#[derive(Clone, Debug)]
pub struct SmoothProblem {
    domain: Domain,
    material: Material,
    field: Field,
}

/// How far one solve is from the exact solution, relative to the same norm of that solution.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ErrorNorms {
    /// Twice the number of nodes.
    pub unknowns: usize,
    /// Of the displacement, in the L² norm.
    pub l2: f64,
    /// Of the stress, in the energy norm.
    pub energy: f64,
}

impl SmoothProblem {
    fn new(domain: Domain, field: Field) -> Result<Self, Error> {
        let (e, nu) = field.constants();
        Ok(Self { domain, material: Material::isotropic(e, nu, Plane::Stress)?, field })
    }

    /// The patch test: a unit square with σ_yy = 1 and exact displacements on its bottom side.
    /// E = 1, ν = 0.3.
    ///
    /// # Errors
    /// None in practice: it has no parameter to get wrong.
    pub fn patch() -> Result<Self, Error> {
        let square = Shape::rectangle([0.0, 0.0], [1.0, 1.0]);
        Self::new(Domain::builder(square).build()?, Field::Tension)
    }

    /// A beam along x, with exact displacements at x = 0 and a parabolic shear of total 150 at
    /// x = `length`. E = 3e7, ν = 0.25.
    ///
    /// # Errors
    /// Unless both dimensions are positive and finite.
    pub fn cantilever(length: f64, depth: f64) -> Result<Self, Error> {
        between("length", length, 0.0, f64::INFINITY)?;
        between("depth", depth, 0.0, f64::INFINITY)?;
        let beam = Shape::rectangle([0.0, -depth / 2.0], [length, depth / 2.0]);
        Self::new(Domain::builder(beam).build()?, Field::Cantilever { length, depth })
    }

    /// A square of this side, cut from one quadrant of an infinite plate that has a hole of
    /// radius 1 and σ_xx = 1 far away. It slides on the axes and carries exact tractions on its
    /// other two sides. E = 1e5, ν = 0.3.
    ///
    /// # Errors
    /// Unless the side is finite and greater than 1.
    pub fn plate_with_hole(side: f64) -> Result<Self, Error> {
        between("side", side, 1.0, f64::INFINITY)?;
        let quarter = Domain::builder(Shape::rectangle([0.0, 0.0], [side, side]));
        Self::new(quarter.hole(Shape::circle([0.0, 0.0], 1.0)).build()?, Field::Kirsch)
    }

    /// The body.
    pub fn domain(&self) -> &Domain {
        &self.domain
    }

    /// Its material.
    pub fn material(&self) -> &Material {
        &self.material
    }

    /// The exact displacement at a point of the body.
    pub fn displacement(&self, point: Point2<f64>) -> Vector2<f64> {
        self.field.displacement(point)
    }

    /// The exact σ_xx, σ_yy and τ_xy at a point of the body.
    pub fn stress(&self, point: Point2<f64>) -> Vector3<f64> {
        self.field.stress(point)
    }

    /// A centroidal Voronoi mesh whose cells suit every [`Element`].
    ///
    /// # Errors
    /// If the number of cells is zero or too large.
    pub fn mesh(&self, cells: usize, seed: u64) -> Result<Mesh, Error> {
        Ok(VoronoiMesher::new(Size::cells(cells)).seed(seed).convex(true).mesh(&self.domain)?)
    }

    /// Solves on a mesh of the [domain](Self::domain) and compares with the exact solution.
    ///
    /// # Errors
    /// If the order is not usable or the element cannot handle a cell.
    pub fn errors(&self, mesh: &Mesh, element: Element) -> Result<ErrorNorms, Error> {
        let nodes = Nodes::new(mesh, element.order())?;
        let problem = Problem::new(mesh, &nodes, self.material).element(element.formulation());
        let held = |side: &str| Support::on(side).displacement(|p| self.displacement(p));
        let (problem, loaded): (_, &[&str]) = match self.field {
            Field::Tension => (problem.support(held("bottom")), &["top"]),
            Field::Cantilever { .. } => (problem.support(held("left")), &["right"]),
            Field::Kirsch => {
                let problem = problem.support(Support::on("left").ux(|_| 0.0));
                (problem.support(Support::on("bottom").uy(|_| 0.0)), &["right", "top"])
            }
        };
        let exact = |point, normal| traction(self.stress(point), normal);
        let solution = loaded.iter().fold(problem, |p, &side| p.traction(side, exact)).solve()?;
        let errors = solution.errors(|p| self.displacement(p), |p| self.stress(p))?;
        Ok(ErrorNorms { unknowns: solution.dofs(), l2: errors.l2, energy: errors.energy })
    }
}
