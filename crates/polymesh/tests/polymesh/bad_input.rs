//! Each kind of bad input has its own error, with the place.

use nalgebra::Point2;
use polymesh::{Crack, Domain, DomainBuilder, DomainError, DualMesher, MeshError, Part};
use polymesh::{Shape, Size, VoronoiMesher};

use crate::unit_square;

fn refusal(builder: DomainBuilder) -> DomainError {
    builder.build().unwrap_err()
}

fn size_refusals(size: Size) -> [MeshError; 2] {
    let domain = unit_square().build().unwrap();
    [DualMesher::new(size.clone()).mesh(&domain), VoronoiMesher::new(size).mesh(&domain)]
        .map(Result::unwrap_err)
}

#[test]
fn a_self_crossing_outline() {
    let bow = Shape::polygon([[0.0, 0.0], [2.0, 2.0], [2.0, 0.0], [0.0, 2.0]]);
    let error = refusal(Domain::builder(bow));
    assert_eq!(error, DomainError::SelfCrossing { part: Part::Body, at: Point2::new(1.0, 1.0) });
    assert!(error.to_string().starts_with("the body crosses or touches itself at (1.0, 1.0)"));
}

#[test]
fn overlapping_cracks() {
    let along = |from: f64, to: f64| Crack::new([[from, 0.5], [to, 0.5]]);
    let (part, at) = (Part::Crack(0), Point2::new(0.5, 0.5));
    assert_eq!(
        refusal(unit_square().crack(along(0.125, 0.75)).crack(along(0.25, 0.875))),
        DomainError::OverlappingCrack { part: Part::Crack(1), other: part, at }
    );
    assert_eq!(
        refusal(unit_square().crack(Crack::new([[0.125, 0.5], [0.75, 0.5], [0.25, 0.5]]))),
        DomainError::OverlappingCrack { part, other: part, at }
    );
    assert_eq!(
        refusal(unit_square().crack(Crack::new([[0.25, 0.0], [0.75, 0.0]]))),
        DomainError::OverlappingCrack { part, other: Part::Body, at: Point2::new(0.5, 0.0) }
    );
}

#[test]
fn cracks_of_no_length() {
    let at = Point2::new(0.5, 0.5);
    for points in [vec![at], vec![at, at], vec![at, Point2::new(0.5 + 1e-14, 0.5)]] {
        let error = refusal(unit_square().crack(Crack::new(points)));
        assert_eq!(error, DomainError::ZeroLengthCrack { part: Part::Crack(0), at });
    }
    let error = refusal(unit_square().crack(Crack::new(Vec::<Point2<f64>>::new())));
    assert!(matches!(error, DomainError::ZeroLengthCrack { .. }));
}

#[test]
fn numbers_that_are_not_finite() {
    for x in [f64::NAN, f64::INFINITY, -1e300] {
        let arc = Shape::path([0.0, 0.0]).arc_to([x, 1.0], [1.0, 0.0]).close();
        for (builder, blamed) in [
            (Domain::builder(Shape::rectangle([0.0, 0.0], [x, 1.0])), Part::Body),
            (Domain::builder(arc), Part::Body),
            (unit_square().hole(Shape::circle([0.5, 0.5], x)), Part::Hole(0)),
            (unit_square().region(Shape::ellipse([0.5, 0.5], [0.1, 0.2], x)), Part::Region(0)),
            (unit_square().crack(Crack::new([[0.5, 0.5], [0.6, x]])), Part::Crack(0)),
            (unit_square().point([0.5, 0.5]).focus([x, 0.5]), Part::Point(1)),
        ] {
            assert!(
                matches!(refusal(builder), DomainError::NotFinite { part, .. } if part == blamed)
            );
        }
    }
}

#[test]
fn shapes_without_area_and_impossible_arcs() {
    for shape in [
        Shape::circle([0.5, 0.5], 0.0),
        Shape::circle([0.5, 0.5], -0.1),
        Shape::rectangle([0.5, 0.5], [0.5, 0.7]),
        Shape::polygon([[0.5, 0.5], [0.7, 0.5]]),
        Shape::polygon([[0.5, 0.5]]),
    ] {
        let at = Point2::new(0.5, 0.5);
        assert_eq!(
            refusal(Domain::builder(shape.clone())),
            DomainError::NoArea { part: Part::Body, at }
        );
        assert_eq!(
            refusal(unit_square().hole(shape)),
            DomainError::NoArea { part: Part::Hole(0), at }
        );
    }
    let folded = Shape::path([0.0, 0.0]).arc_to([2.0, 0.0], [1.0, 0.0]).line_to([0.0, 1.0]);
    let at = Point2::new(2.0, 0.0);
    assert_eq!(
        refusal(Domain::builder(folded.close())),
        DomainError::BadArc { part: Part::Body, at }
    );
}

#[test]
fn nothing_left_after_the_holes() {
    let halves = [0.0, 0.5].map(|x| Shape::rectangle([x, 0.0], [x + 0.5, 1.0]));
    let error = refusal(halves.into_iter().fold(unit_square(), DomainBuilder::hole));
    assert_eq!(error, DomainError::Empty { at: Point2::origin() });
}

#[test]
fn cracks_and_points_outside_the_body() {
    let (holed, at) = (unit_square().hole(Shape::circle([0.5, 0.5], 0.25)), Point2::new(0.5, 0.5));
    assert_eq!(refusal(holed.clone().point(at)), DomainError::Outside { part: Part::Point(0), at });
    let error = refusal(holed.crack(Crack::new([[0.5, 0.5], [0.6, 0.5]])));
    assert_eq!(error, DomainError::Outside { part: Part::Crack(0), at });
}

#[test]
fn a_hole_tangent_to_the_outline() {
    let error = refusal(unit_square().hole(Shape::circle([0.5, 0.25], 0.25)));
    let DomainError::Cusp { at, .. } = error else { panic!("{error}") };
    assert!((at - Point2::new(0.5, 0.0)).norm() < 1e-12);
}

#[test]
fn absurd_numbers_of_cells() {
    let sizes =
        [Size::cells(0), Size::cells(usize::MAX), Size::uniform(1e-9), Size::field(|_| 1e-9)];
    for error in sizes.into_iter().flat_map(size_refusals) {
        assert!(matches!(error, MeshError::BadCellCount { .. }), "{error}");
    }
}

#[test]
fn sizes_that_are_not_positive() {
    let partly = Size::field(|point| 0.5 - point.x);
    let sizes = [Size::uniform(0.0), Size::uniform(-1.0), Size::uniform(f64::NAN), partly];
    for error in sizes.into_iter().flat_map(size_refusals) {
        assert!(
            matches!(error, MeshError::BadSize { .. } | MeshError::BadCellCount { .. }),
            "{error}"
        );
    }
    for error in size_refusals(Size::field(|point| if point.x > 0.5 { f64::NAN } else { 0.1 })) {
        assert!(matches!(error, MeshError::BadSize { at, .. } if at.x > 0.5), "{error}");
    }
}

#[test]
fn a_ligament_too_thin_for_any_number_of_cells() {
    let domain = unit_square().hole(Shape::rectangle([0.1, 1e-9], [0.9, 0.5])).build().unwrap();
    let error = DualMesher::new(Size::coarsest()).mesh(&domain).unwrap_err();
    assert!(matches!(error, MeshError::TooFine { at } if at.y < 1e-3), "{error}");
}

#[test]
fn bad_seeds_and_settings() {
    let domain = unit_square().build().unwrap();
    let refusal =
        |seeds: &[[f64; 2]]| VoronoiMesher::with_seeds(seeds.to_vec()).mesh(&domain).unwrap_err();
    let (index, at) = (1, Point2::new(1.5, 0.5));
    assert_eq!(refusal(&[[0.5, 0.5], [1.5, 0.5]]), MeshError::SeedOutside { index, at });
    assert_eq!(refusal(&[[0.5; 2]; 2]), MeshError::RepeatedSeed { index, at: [0.5; 2].into() });
    assert!(matches!(refusal(&[[f64::NAN, 0.5]]), MeshError::SeedOutside { index: 0, .. }));
    assert!(matches!(refusal(&[]), MeshError::BadCellCount { .. }));
    let endless = VoronoiMesher::new(Size::cells(4)).lloyd_steps(usize::MAX).mesh(&domain);
    assert!(matches!(endless, Err(MeshError::BadSetting { .. })));
}

#[test]
fn a_line_too_large_to_place_is_refused_and_never_dropped() {
    for power in 1..=30 {
        let far = 10_f64.powi(power);
        let crack = Crack::new([[-far, 0.2], [0.3, 0.2], [0.4, 0.25]]);
        match unit_square().crack(crack).build() {
            Ok(domain) => assert_eq!(crate::dual(&domain, Size::coarsest()).tips().len(), 1),
            Err(error) => {
                assert!(power > 3, "{error}");
                let (part, at) = (Part::Crack(0), Point2::new(-far, 0.2));
                assert_eq!(error, DomainError::TooLarge { part, at });
            }
        }
        match unit_square().hole(Shape::rectangle([0.83, -far], [far, far])).build() {
            Ok(domain) => assert!((domain.area() - 0.83).abs() < 1e-12, "{far}"),
            Err(error) => assert!(matches!(error, DomainError::TooLarge { .. }), "{error}"),
        }
    }
}
