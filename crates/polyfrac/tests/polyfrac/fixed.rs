//! One solve on a fixed discretisation.

use polyfrac::{Analysis, Crack, Element, Load, Mesher, Probe, Shape};

use crate::{assert_near, body, plate, solved};

#[test]
fn every_element_passes_the_patch_test_on_every_mesher() {
    let patch = plate().load(Load::pressure(["left", "right"], -2)).probe(Probe::at([1.1, 0.7]));
    for element in [Element::Sbfem, Element::Laplace, Element::Smoothed] {
        for mesher in [Mesher::Dual, Mesher::Voronoi] {
            let analysis = Analysis::default().element(element).mesher(mesher).cells(60);
            let results = solved(&patch.clone().analysis(analysis));
            // Quadrature of its rational functions limits the Laplace element.
            let allowed = if element == Element::Laplace { 2e-2 } else { 1e-9 };
            assert_near(results.probes[0].stress, [2.0, 0.0, 0.0], allowed);
            assert!((50..=70).contains(&results.cells), "{mesher:?}: {}", results.cells);
        }
    }
}

#[test]
fn the_seed_decides_the_voronoi_mesh() {
    let bent = plate().load(Load::pressure(["left", "right"], "y - 1"));
    let analysis = Analysis::default().mesher(Mesher::Voronoi).cells(30);
    let energy = |seed| solved(&bent.clone().analysis(analysis.clone().seed(seed))).strain_energy;
    assert!(energy(1) == energy(1) && energy(1) != energy(2));
}

/// The relative error of K_I for "edge_tension 0.3" of fixtures/reference.json.
fn error_of_k(analysis: Analysis) -> f64 {
    let strip =
        body(Shape::rectangle([0, -3], [1, 3])).crack(Crack::straight([0.0, 0.0], [0.3, 0.0]));
    let results =
        strip.load(Load::pressure(["top", "bottom"], -1)).analysis(analysis).solve().unwrap();
    assert!(results.warnings.iter().all(|warning| warning.contains("order 1")), "{results:#?}");
    assert_eq!(results.tips[0].error, None);
    (results.tips[0].k_i / 1.6114195 - 1.0).abs()
}

#[test]
fn k_converges_with_the_order() {
    let errors = [1, 2, 4, 6].map(|order| error_of_k(Analysis::default().order(order)));
    assert!(
        errors.windows(2).all(|pair| pair[1] < 0.2 * pair[0]) && errors[3] < 1e-5,
        "{errors:?}"
    );
}

#[test]
fn k_converges_with_the_cells_for_every_linear_element() {
    for element in [Element::Sbfem, Element::Laplace, Element::Smoothed] {
        let error = |cells| error_of_k(Analysis::default().element(element).cells(cells));
        let errors = [300, 3000].map(error);
        assert!(errors[1] < 0.4 * errors[0] && errors[1] < 0.02, "{element:?}: {errors:?}");
    }
}
