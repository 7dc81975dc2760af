//! Cells handed from one solve to the next.

use crate::exact::{Vector, material};
use elements::Laplace;
use polymesh::{Domain, DualMesher, Mesh, Nodes, Shape, Size};
use solver::{Problem, Support};
use std::sync::Arc;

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
