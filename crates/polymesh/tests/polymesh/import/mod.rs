//! Domains and meshes from the cells and curves of other programs.

mod laying;
mod outlines;
mod sketches;

use polymesh::import::{CellShape, Cells, Fitted, Tiling};
use polymesh::{Domain, Flaw};

use crate::assert_close;

/// Cells from their corners. Points that are equal are one node, and so those of a seam differ in z.
fn cells_of(polygons: impl IntoIterator<Item = Vec<[f64; 3]>>) -> Cells {
    let (mut cells, mut known) = (Cells::new(), std::collections::HashMap::new());
    for polygon in polygons {
        let node = |&[x, y, z]: &[f64; 3]| {
            *known.entry([x, y, z].map(f64::to_bits)).or_insert_with(|| cells.add_node([x, y]))
        };
        let corners: Vec<_> = polygon.iter().map(node).collect();
        cells.add_polygon(corners);
    }
    cells
}

fn rectangle([x0, y0]: [f64; 2], [x1, y1]: [f64; 2]) -> Vec<[f64; 3]> {
    vec![[x0, y0, 0.0], [x1, y0, 0.0], [x1, y1, 0.0], [x0, y1, 0.0]]
}

/// The unit square in n by n squares, row by row.
fn squares(n: u32) -> Vec<Vec<[f64; 3]>> {
    let at = |i: u32, j: u32| [i, j].map(|i| f64::from(i) / f64::from(n));
    (0..n * n).map(|k| rectangle(at(k % n, k / n), at(k % n + 1, k / n + 1))).collect()
}

/// The nodes that pass a test.
fn nodes_where(cells: &Cells, is_wanted: impl Fn(f64, f64) -> bool) -> Vec<usize> {
    (0..cells.nodes().len())
        .filter(|&i| is_wanted(cells.nodes()[i].x, cells.nodes()[i].y))
        .collect()
}

fn domain_of(tiling: &Tiling) -> Domain {
    tiling.outline(&[], &[]).unwrap().builder().build().unwrap()
}

/// The cells as a mesh that keeps every guarantee but those of quality, which are checked last.
#[track_caller]
fn laid(tiling: &Tiling, domain: &Domain, shape: CellShape) -> Fitted {
    laid_for(tiling, domain, shape, 2)
}

#[track_caller]
fn laid_for(tiling: &Tiling, domain: &Domain, shape: CellShape, order: usize) -> Fitted {
    let fitted = tiling.mesh(domain, shape, order).unwrap();
    let verdict = polymesh::validate(&fitted.mesh, domain);
    assert!(
        matches!(verdict, Ok(()) | Err(Flaw::ShortEdge { .. } | Flaw::BadTip { .. })),
        "{verdict:?}"
    );
    assert_close(fitted.mesh.area(), domain.area(), 1e-11);
    assert!(fitted.mesh.quality().roundness.least > 0.0);
    assert!(fitted.mesh.tips().iter().all(|tip| fitted.mesh.cell(tip.cell).is_open()));
    fitted
}
