//! Cells kept as they are, as far as the domain allows.

use polymesh::import::{CellShape, CrackLine, Tiling};
use polymesh::{Crack, Shape, Size, VoronoiMesher};

use super::{cells_of, domain_of, laid, laid_for, nodes_where, rectangle, squares};
use crate::{assert_close, unit_square};

#[test]
fn only_cells_without_the_shape_are_divided() {
    let flat = |points: &[[f64; 2]]| points.iter().map(|&[x, y]| [x, y, 0.0]).collect::<Vec<_>>();
    let u = flat(&[[0., 0.], [3., 0.], [3., 3.], [2., 3.], [2., 1.], [1., 1.], [1., 3.], [0., 3.]]);
    // A thin L is visible from its corner, but not from its centroid.
    let l = flat(&[[3., 0.], [6., 0.], [6., 0.2], [3.2, 0.2], [3.2, 3.], [3., 3.]]);
    let tiling = Tiling::new(&cells_of([u, rectangle([1., 1.], [2., 3.]), l])).unwrap();
    let domain = domain_of(&tiling);
    for (shape, divided) in
        [(CellShape::Star, 1), (CellShape::StarFromMean, 2), (CellShape::Convex, 2)]
    {
        let fitted = laid(&tiling, &domain, shape);
        assert_eq!(
            (fitted.divided, fitted.replaced, fitted.mesh.vertices().len()),
            (divided, 0, 12)
        );
        assert!(shape != CellShape::Convex || fitted.mesh.quality().concave_cells == 0);
    }
}

#[test]
fn a_crack_along_edges_adds_no_point_whether_named_or_drawn() {
    let mut cells = cells_of(squares(12));
    cells.group_mut("cut").nodes = nodes_where(&cells, |x, y| y == 0.5 && x < 0.45);
    let tiling = Tiling::new(&cells).unwrap();
    let drawn = CrackLine::Drawn(Crack::new([[0.0, 0.5], [0.416667, 0.5]]));
    for line in [CrackLine::Groups(vec!["cut".into()]), drawn] {
        let domain = tiling.outline(&[], &[line]).unwrap().builder().build().unwrap();
        let fitted = laid(&tiling, &domain, CellShape::Convex);
        // Two layers of cells merge round the tip.
        assert_eq!((fitted.mesh.cells().len(), fitted.replaced), (144 - 15, 0));
        assert_eq!(fitted.mesh.cell(fitted.mesh.tips()[0].cell).sides().len(), 16);
    }
}

#[test]
fn at_first_order_a_finer_mesh_gives_its_tip_more_sides() {
    let tiling = Tiling::new(&cells_of(squares(100))).unwrap();
    let builder = tiling.outline(&[], &[]).unwrap().builder();
    let domain = builder.crack(Crack::new([[0.0, 0.5], [0.5, 0.5]])).build().unwrap();
    for (order, sides) in [(1, 32), (2, 16)] {
        let mesh = laid_for(&tiling, &domain, CellShape::Star, order).mesh;
        assert_eq!(mesh.cell(mesh.tips()[0].cell).sides().len(), sides);
    }
}

#[test]
fn cells_far_from_a_drawn_crack_stay() {
    let tiling = Tiling::new(&cells_of(squares(20))).unwrap();
    let builder = tiling.outline(&[], &[]).unwrap().builder();
    let domain = builder.crack(Crack::new([[0.0, 0.11], [0.23, 0.17]])).build().unwrap();
    let mesh = laid(&tiling, &domain, CellShape::Star).mesh;
    let far: Vec<_> = mesh.cells().filter(|cell| cell.centre().y > 0.35).collect();
    assert_eq!(far.len(), 13 * 20);
    far.iter().for_each(|cell| assert_close(cell.area(), 0.0025, 1e-12));
}

#[test]
fn random_cracks_holes_regions_and_points_on_random_cells() {
    // In the last two, a tip all but touches a corner of the region.
    for seed in (0..120).chain([5587, 7082]) {
        println!("seed {seed}");
        lay_at_random(seed);
    }
}

fn lay_at_random(seed: u64) {
    let mut random = fastrand::Rng::with_seed(seed);
    let n = random.u32(1..12);
    let polygons: Vec<Vec<_>> = match seed % 3 {
        0 => squares(n),
        1 => squares(n).iter().flat_map(|s| [s[..3].to_vec(), vec![s[0], s[3], s[2]]]).collect(),
        _ => {
            let mesher =
                VoronoiMesher::new(Size::cells((n * n) as usize)).lloyd_steps(1).seed(seed);
            let mesh = mesher.mesh(&unit_square().build().unwrap()).unwrap();
            let corner =
                |side: polymesh::Side<'_>| [side.curve().start().x, side.curve().start().y, 0.0];
            mesh.cells().map(|cell| cell.sides().map(corner).collect()).collect()
        }
    };
    let cells = cells_of(polygons);
    // Points are anywhere, on nodes, or all but on them.
    let mut point = || {
        let node = cells.nodes()[random.usize(..cells.nodes().len())];
        let free = [random.f64(), random.f64()];
        let near = [node.x, node.y].map(|x| x + x * (1.0 - x) * 10_f64.powi(-random.i32(2..9)));
        [free, free, [node.x, node.y], near][random.usize(..4)]
    };
    let tiling = Tiling::new(&cells).unwrap();
    let mut builder = tiling.outline(&[], &[]).unwrap().builder();
    builder = builder.crack(Crack::new([point(), point(), point()])).point(point());
    builder = match seed % 5 {
        0 => builder.hole(Shape::circle(point(), 0.21)),
        1 => builder.region(Shape::circle(point(), 0.31)),
        2 => builder.region(Shape::polygon([point(), [2.0, -0.3], [2.0, 1.7]])),
        3 => builder.focus(point()),
        _ => builder,
    };
    // Some of these describe no domain: a crack along the boundary, a point in the hole.
    let Ok(domain) = builder.build() else { return };
    let shape = if seed.is_multiple_of(2) { CellShape::Star } else { CellShape::Convex };
    laid_for(&tiling, &domain, shape, random.usize(1..=5));
}
