//! Meshing the part of a domain that the tiles leave empty.

use std::collections::BTreeSet;

use super::CellShape;
use super::follow::{exactness, spans, stretch};
use crate::boxes::Boxes;
use crate::curve::{Curve, Point};
use crate::domain::{Banks, Crack, Domain, Role, Shape};
use crate::dual::DualMesher;
use crate::import::ImportError;
use crate::import::tiles::{Side, Tile, Tiles};
use crate::mesh::{Cell, EdgeKind};
use crate::size::Size;

/// Round a spot, new cells have this share of the old ones' size.
const FINER: f64 = 0.6;

/// Adds tiles until they fill the domain. New points on the old tiles' sides become their corners.
/// `spots` are the centres that need many sides, each with the size of the old tiles there, and their
/// cells `reach` that many sizes.
pub(super) fn fill(
    tiles: &mut Tiles,
    domain: &Domain,
    shape: CellShape,
    spots: Vec<(Point, f64)>,
    reach: f64,
) -> Result<(), ImportError> {
    let Some((cavity, regions)) = cavity(tiles, domain)? else { return Ok(()) };
    let finer = |spots: Vec<(Point, f64)>| {
        Size::field(move |p| {
            let allowed =
                |&(at, size): &(Point, f64)| (FINER * size).max((p - at).norm() - reach * size);
            spots.iter().map(allowed).fold(f64::INFINITY, f64::min)
        })
    };
    let mesher = match spots.is_empty() {
        true => DualMesher::new(Size::coarsest()),
        false => DualMesher::new(finer(spots)).tip_reach(reach),
    };
    let mesh = mesher.convex(shape != CellShape::Star).mesh(&cavity)?;
    let first = tiles.points.len();
    tiles.points.extend(mesh.vertices());
    let tile = |cell: Cell<'_>| {
        let side = |side: crate::mesh::Side<'_>| {
            let (curve, is_on_line) = (side.curve(), side.edge().kind() != EdgeKind::Inner);
            let (ends, middle) = ([curve.start, curve.end], curve.point(0.5));
            Side {
                via: (!curve.is_straight()).then_some(middle),
                stretch: is_on_line
                    .then(|| stretch(domain, ends, middle, exactness(domain)))
                    .flatten(),
                region: regions[side.region()],
                ..Side::leaving(first + side.vertices()[0].index())
            }
        };
        let sides = cell.outline().map(side).collect();
        Tile { centre: Some(cell.centre()), open: cell.is_open(), ..Tile::new(sides) }
    };
    tiles.tiles.extend(mesh.cells().map(tile));
    tiles.join_contacts()?;
    Ok(())
}

/// The empty part as a domain of its own, and the region of `domain` for each of its regions.
fn cavity(tiles: &Tiles, domain: &Domain) -> Result<Option<(Domain, Vec<u32>)>, ImportError> {
    let layout = &domain.layout;
    // Each curve has the regions that are empty on its two banks.
    let mut curves: Vec<(Curve, Banks)> = Vec::new();
    let mut cracks = Vec::new();
    for span in spans(tiles) {
        let link = &layout.links[span.track];
        let banks = [0, 1].map(|bank| link.banks[bank].filter(|_| !span.covered[bank]));
        if matches!(link.track.kind, EdgeKind::Crack(_)) && !banks.contains(&None) {
            cracks.push(Crack::new([span.curve.start, span.curve.end]));
        }
        curves.extend((banks != [None; 2]).then_some((span.curve, banks)));
    }
    for (id, side) in tiles.ids().map(|id| (id, tiles.side(id))) {
        if side.twin.is_none() && side.stretch.is_none() {
            curves.push((tiles.curve(id), [None, Some(side.region)]));
        }
    }
    if curves.is_empty() {
        return Ok(None);
    }
    let shape = |is_inside: &dyn Fn(Option<u32>) -> bool| {
        let side = |&(curve, banks): &(Curve, Banks)| match banks.map(is_inside) {
            [true, false] => Some((curve, Vec::new())),
            [false, true] => Some((curve.reversed(), Vec::new())),
            _ => None,
        };
        Shape::traced(curves.iter().filter_map(side).collect(), true)
    };
    let regions: BTreeSet<_> = curves.iter().flat_map(|curve| curve.1).flatten().collect();
    let mut builder = Domain::builder(shape(&|bank| bank.is_some()));
    for &region in regions.iter().skip(1) {
        builder = builder.region(shape(&|bank| bank == Some(region)));
    }
    builder = cracks.into_iter().fold(builder, |builder, crack| builder.crack(crack));

    let kept = Boxes::new(tiles.ids().map(|id| [tiles.points[tiles.side(id).from]; 2]));
    for (&vertex, &role) in layout.vertices.iter().zip(&layout.roles) {
        let at = layout.frame.world(vertex);
        builder = match role {
            Role::Focus => builder.centre(at),
            Role::Vertex if kept.near([at; 2], 0.0).is_empty() => builder.point(at),
            _ => builder,
        };
    }
    Ok(Some((builder.build()?, regions.into_iter().collect())))
}
