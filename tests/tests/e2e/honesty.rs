//! A few of the random cracked parts of `cargo xtask honesty`, two at each tolerance.

#[test]
fn errors_are_within_the_tolerance_and_their_estimates() {
    let trials = xtask::honesty::trials(0..14, xtask::parts::Part::new).unwrap();
    assert_eq!(xtask::honesty::faults(&trials), Vec::<String>::new());
}

#[test]
fn so_are_those_of_orthotropic_parts_interface_cracks_and_notches() {
    let trials = xtask::honesty::trials(0..7, xtask::parts::Part::singular).unwrap();
    assert_eq!(xtask::honesty::faults(&trials), Vec::<String>::new());
}

/// The arcs of this part's tip cells hold most of the error, in a mildly orthotropic material.
#[test]
fn so_is_that_of_an_orthotropic_interface_tip_at_the_tightest_tolerance() {
    let trials = xtask::honesty::trials(1070..1071, xtask::parts::Part::singular).unwrap();
    assert_eq!(xtask::honesty::faults(&trials), Vec::<String>::new());
}

/// With G = E1 / 100, this part is meshed five times.
#[test]
fn starting_again_on_a_new_mesh_is_not_taken_for_a_stall() {
    let part = xtask::parts::Part::singular(1155).unwrap();
    assert!(part.problem.tolerance(1e-2).solve().unwrap().converged);
}
