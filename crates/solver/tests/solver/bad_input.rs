//! Problems that cannot be solved give typed errors that name the place.

use crate::exact::{Point, Vector, material, meshed, plate};
use elements::{Axis, Laplace};
use polymesh::{Crack, Shape};
use solver::{Error, Place, Problem, Support};

#[test]
fn a_cell_that_the_element_cannot_handle_is_named() {
    let (mesh, nodes) = meshed(plate().crack(Crack::new([[0.0, 1.0], [1.5, 1.0]])), 0.1, 1);
    let tip = mesh.tips()[0];
    let error = Problem::new(&mesh, &nodes, material(0.3)).element(Laplace).solve().unwrap_err();
    let cause = elements::Error::OpenCell;
    assert_eq!(error, Error::Cell { cell: tip.cell, at: tip.position, cause });
    assert!(error.to_string().starts_with(&format!("cell {} at (1.5, 1):", tip.cell)));

    let (mesh, nodes) = meshed(plate().region(Shape::circle([1.0, 1.0], 0.5)), 1.0, 1);
    let error = Problem::new(&mesh, &nodes, material(0.3)).solve().unwrap_err();
    let Error::NoMaterial { cell, region: 1 } = error else { panic!("{error}") };
    assert!(mesh.cell(cell).sides().all(|side| side.region() == 1));
}

#[test]
fn bad_places_supports_and_loads_are_refused() {
    let domain = plate().crack(Crack::new([[0.0, 1.0], [1.5, 1.0]])).focus([3.0, 0.0]);
    let (mesh, nodes) = meshed(domain, 1.0, 2);
    let start =
        || Problem::new(&mesh, &nodes, material(0.3)).support(Support::on("bottom").clamped());
    let refusal = |problem: Problem<'_>| problem.solve().unwrap_err();
    let (mouth, nowhere) = (Point::new(0.0, 1.0), Point::new(2.1234, 1.4321));

    assert!(matches!(refusal(start().traction("lid", |_, n| n)), Error::UnknownName { .. }));
    assert_eq!(refusal(start().traction([0.0, 2.0], |_, n| n)), Error::WrongPlace);
    assert_eq!(refusal(start().force("top", Vector::x())), Error::WrongPlace);
    assert_eq!(refusal(start().force(nowhere, Vector::x())), Error::NoNode { at: nowhere });
    assert_eq!(refusal(start().force(mouth, Vector::x())), Error::Ambiguous { at: mouth });
    for (side, at) in [("left", Point::origin()), ("right", Point::new(3.0, 0.0))] {
        let conflict = Error::Conflict { supports: [0, 1], axis: Axis::X, values: [0.0, 0.1], at };
        assert_eq!(refusal(start().support(Support::on(side).ux(|_| 0.1))), conflict);
    }
    for problem in [
        start().traction("top", |_, n| n * f64::NAN),
        start().traction("right", |p, n| n * (p.y - 1e-2).sqrt()),
        start().body_force(|p| Vector::x() * (p.x - 1.0).ln()),
        start().force([0.0, 2.0], [f64::INFINITY, 0.0]),
        start().support(Support::on("top").ux(|_| f64::NAN)),
    ] {
        assert!(matches!(refusal(problem), Error::NotFinite { .. }));
    }
    assert_eq!(refusal(start().traction("top", |_, n| n * 1e300)), Error::IllConditioned);
    let wide = start().support(Support::on([1.5, 1.0]).clamped()).point_radius(1e3);
    assert!(matches!(refusal(wide), Error::Cell { cause: elements::Error::SupportTooWide, .. }));

    let solution = start().solve().unwrap();
    assert_eq!(solution.strain_energy(), 0.0);
    assert_eq!(solution.at([3.1, 1.0]), Err(Error::Outside { at: Point::new(3.1, 1.0) }));
    assert!(matches!(solution.at([f64::NAN, 1.0]), Err(Error::Outside { .. })));
}

#[test]
fn nodes_and_ids_of_another_mesh_are_refused() {
    let ((mesh, nodes), (finer, finer_nodes)) = (meshed(plate(), 1.0, 2), meshed(plate(), 0.2, 2));
    let refusal = |problem: Problem<'_>| problem.solve().unwrap_err();
    assert_eq!(refusal(Problem::new(&mesh, &finer_nodes, material(0.3))), Error::OtherMesh);
    assert_eq!(refusal(Problem::new(&finer, &nodes, material(0.3))), Error::OtherMesh);

    let start = || Problem::new(&mesh, &nodes, material(0.3));
    let (edge, cell) = (finer.edges().last().unwrap(), finer.cells().last().unwrap().id());
    let vertex = finer.edges().flat_map(|edge| edge.vertices()).max().unwrap();
    let node = finer_nodes.of_edge(edge.id())[1];
    for place in [Place::from(vec![edge.id()]), vertex.into(), node.into()] {
        assert_eq!(refusal(start().support(Support::on(place).clamped())), Error::OtherMesh);
    }

    let solution = start().solve().unwrap();
    assert_eq!(solution.cell_field(cell).unwrap_err(), Error::OtherMesh);
    assert_eq!(solution.displacement_on(edge.id(), 0.5), Err(Error::OtherMesh));
    for t in [-0.1, 2.0, f64::NAN] {
        let beyond = solution.displacement_on(mesh.edges().next().unwrap().id(), t);
        assert!(matches!(beyond, Err(Error::Outside { .. })));
    }
}
