//! Rigid motions that the supports leave free.

use crate::exact::{E, Point, Stress, Vector, assert_below, material, meshed, plate};
use polymesh::{Crack, Mesh, Nodes};
use solver::{Error, Motion, Problem, Support};

fn stretched<'a>(mesh: &'a Mesh, nodes: &'a Nodes) -> Problem<'a> {
    Problem::new(mesh, nodes, material(0.0)).traction("left", |_, n| n).traction("right", |_, n| n)
}

#[test]
fn each_free_motion_is_removed_and_no_other() {
    let (mesh, nodes) = meshed(plate().focus([0.0, 0.0]).focus([3.0, 0.7]), 1.0, 3);
    let cases = [
        (Support::on("left"), 1.5, 0.0),
        (Support::on("left").ux(|_| 0.0), 0.0, 0.0),
        (Support::on("top").uy(|_| 0.2), 1.5, 0.2),
        (Support::on("bottom").ux(|p| (p.x - 1.5) / E), 1.5, 0.0),
        (Support::on([3.0, 2.0]).uy(|_| 0.0), 1.5, 0.0),
    ];
    for (support, still, lift) in cases {
        let solution = stretched(&mesh, &nodes).support(support).solve().unwrap();
        assert_below(solution.errors(|_| Vector::zeros(), |_| Stress::x()).unwrap().energy, 1e-11);
        assert_below(solution.reactions()[0].norm(), 1e-11);
        let u = solution.at([0.4, 0.0]).unwrap().displacement;
        assert_below((u - Vector::new((0.4 - still) / E, lift)).norm(), 1e-11);
    }
}

#[test]
fn pieces_cut_loose_are_each_held_on_their_own() {
    let (mesh, nodes) = meshed(plate().crack(Crack::new([[0.0, 0.8], [3.0, 0.8]])), 1.0, 2);
    let held = || stretched(&mesh, &nodes).support(Support::on("bottom").uy(|_| 0.5));
    let solution = held().solve().unwrap();
    assert_below(solution.errors(|_| Vector::zeros(), |_| Stress::x()).unwrap().energy, 1e-11);
    assert_below(solution.at([1.0, 0.4]).unwrap().displacement.y - 0.5, 1e-12);
    assert_below(solution.at([1.0, 1.4]).unwrap().displacement.y, 1e-12);

    let error = held().traction("top", |_, n| n).solve().unwrap_err();
    let Error::Unbalanced { motion: Motion::AlongY, resultant, piece, pieces: 2 } = error else {
        panic!("{error}");
    };
    assert!(piece.y > 0.8);
    assert_below(resultant - 3.0, 1e-12);
}

#[test]
fn an_unbalanced_moment_is_named_with_its_centre() {
    let (mesh, nodes) = meshed(plate(), 1.0, 2);
    let problem = Problem::new(&mesh, &nodes, material(0.3)).body_force(|_| -Vector::y());
    let error = problem.support(Support::on([0.0, 2.0]).clamped()).solve().unwrap_err();
    let Error::Unbalanced { motion, resultant, .. } = error else { panic!("{error}") };
    assert_eq!(motion, Motion::Rotation(Point::new(0.0, 2.0)));
    assert_below(resultant + 9.0, 1e-12);
}

#[test]
fn a_free_body_may_balance_its_weight_with_tractions() {
    let (mesh, nodes) = meshed(plate().focus([3.0, 2.0]), 1.0, 2);
    let problem = Problem::new(&mesh, &nodes, material(0.3)).body_force(|_| -Vector::y());
    let solution = problem.traction("top", |_, n| n * 2.0).solve().unwrap();
    let errors = solution.errors(|_| Vector::zeros(), |p| Stress::y() * p.y).unwrap();
    assert_below(errors.energy, 1e-11);
}

#[test]
fn loads_too_large_to_add_up_do_not_pass_for_balanced() {
    let (mesh, nodes) = meshed(plate(), 1.0, 2);
    let stiff = elements::Material::isotropic(1e200, 0.3, elements::Plane::Stress).unwrap();
    let pulled = Problem::new(&mesh, &nodes, stiff).traction("top", |_, n| n * 1e200);
    assert!(pulled.solve().is_err());
}
