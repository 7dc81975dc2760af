//! Cells that take their matrix from an earlier solve, or from a cell of the same shape.

use crate::exact::{Vector, material};
use elements::{Cell, CellField, CellSystem, Element, Error, Laplace, Loads, Material, Orthotropy};
use elements::{ScaledBoundary, Scratch};
use polymesh::{Domain, DualMesher, Mesh, Nodes, Shape, Size};
use solver::{Problem, Support};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

fn beam(length: f64) -> Mesh {
    let domain = Domain::builder(Shape::rectangle([0.0, 0.0], [length, 1.0])).build().unwrap();
    DualMesher::new(Size::uniform(0.4)).mesh(&domain).unwrap()
}

fn bent<'a>(mesh: &'a Mesh, nodes: &'a Nodes, nu: f64) -> Problem<'a> {
    Problem::new(mesh, nodes, material(nu))
        .support(Support::on("left").clamped())
        .traction("right", |_, _| Vector::y())
}

fn ratio(a: Problem<'_>, b: Problem<'_>) -> f64 {
    a.solve().unwrap().strain_energy() / b.solve().unwrap().strain_energy()
}

#[test]
fn only_unchanged_cells_are_reused() {
    let mesh = beam(4.0);
    let linear = Nodes::new(&mesh, 1).unwrap();
    let known = [Arc::new(bent(&mesh, &linear, 0.3).solve().unwrap().known_cells())];

    // Another element shows whether the cells were taken over.
    let laplace = || bent(&mesh, &linear, 0.3).element(Laplace);
    assert!((ratio(laplace(), bent(&mesh, &linear, 0.3)) - 1.0).abs() > 1e-4);
    assert_eq!(ratio(laplace().reusing(&known), bent(&mesh, &linear, 0.3)), 1.0);

    let mixed = Nodes::with_orders(&mesh, |edge| 1 + usize::from(edge.id().index() % 7 == 0));
    let (mixed, longer) = (mixed.unwrap(), beam(4.01));
    let stretched = Nodes::new(&longer, 1).unwrap();
    for (mesh, nodes, nu) in
        [(&mesh, &linear, 0.2), (&mesh, &mixed, 0.3), (&longer, &stretched, 0.3)]
    {
        let change = ratio(bent(mesh, nodes, nu).reusing(&known), bent(mesh, nodes, nu)) - 1.0;
        assert!(change.abs() < 1e-10, "{change:e}");
    }
}

/// The scaled boundary polygon, which counts the cells that it forms.
struct Counting {
    allows_twins: bool,
    cells: AtomicUsize,
}

impl Element for Counting {
    fn system_into(
        &self,
        cell: &Cell<'_>,
        loads: &Loads<'_>,
        scratch: &mut Scratch,
        system: &mut CellSystem,
    ) -> Result<(), Error> {
        self.cells.fetch_add(1, Ordering::Relaxed);
        ScaledBoundary.system_into(cell, loads, scratch, system)
    }

    fn field(&self, cell: &Cell<'_>, loads: &Loads<'_>, u: &[Vector]) -> Result<CellField, Error> {
        ScaledBoundary.field(cell, loads, u)
    }

    fn respects_similarity(&self) -> bool {
        self.allows_twins
    }
}

#[test]
fn a_twin_has_the_matrix_that_forming_it_gives() {
    let pierced = Domain::builder(Shape::rectangle([-1.0, -1.0], [1.0, 1.0]))
        .hole(Shape::circle([0.0, 0.0], 0.4));
    let pierced = DualMesher::new(Size::coarsest()).mesh(&pierced.build().unwrap()).unwrap();
    let fibres = Material::orthotropic(Orthotropy::new(9.0, 1.0, 0.3, 0.5)).unwrap();
    let meshes = [beam(4.0), pierced];
    for (material, raised) in [(material(0.3), 0), (material(0.45), 1), (fibres, 0)] {
        let elements = [true, false].map(|allows_twins| Counting { allows_twins, cells: 0.into() });
        for mesh in &meshes {
            let order =
                |edge: polymesh::Edge<'_>| 3 + raised * usize::from(edge.id().index() % 13 == 0);
            let nodes = Nodes::with_orders(mesh, order).unwrap();
            let [copied, formed] = elements.each_ref().map(|element| {
                Problem::new(mesh, &nodes, material).element(element).solve().unwrap()
            });
            for cell in mesh.cells() {
                let [copied, formed] = [&copied, &formed].map(|s| s.cell_stiffness(cell.id()));
                assert!((copied - &formed).amax() < 1e-12 * formed.amax());
            }
        }
        let [few, all] = elements.map(|own| own.cells.into_inner());
        assert_eq!(few < all, material.is_isotropic(), "{few} of {all}");
    }
}
