//! Merging the tiles round each crack tip into one open tile.

use std::collections::{BTreeSet, HashSet};

use crate::import::tiles::{Side, SideId, Tile, Tiles};
use crate::mesh::Stretch;
use crate::polygon::Polygon;

/// The least [roundness](Polygon::roundness) of an open tile.
const LEAST_ROUNDNESS: f64 = 0.15;
/// A tile with this many sides takes no further layer.
const ENOUGH_SIDES: usize = 16;
/// In a fine mesh it takes more, or its few nodes would keep the error of K as it was: this many
/// sides of first order, times the fourth root of the number of tiles.
const SIDES_IN_FINE_MESH: f64 = 3.0;
/// Fewer sides of first order than this cannot follow the field round a tip.
const FEWEST_AT_FIRST_ORDER: usize = 14;
/// No more layers merge than give enough sides at this many each.
const SIDES_PER_LAYER: usize = 6;

/// Tiles, and the open one that they make.
pub(super) type Ring = (BTreeSet<usize>, Tile);

/// Whether one cell already wraps round the tip. Whoever made the mesh meant it as the tip's.
fn is_given(ring: &Ring) -> bool {
    ring.0.len() == 1
}

/// A ring of free tiles for each of these vertices of the domain, or else those that have none.
pub(super) fn rings(
    tiles: &Tiles,
    tips: &[usize],
    point_of: &[Option<usize>],
    is_free: &[bool],
    order: usize,
) -> Result<Vec<Ring>, Vec<usize>> {
    let mut around = vec![Vec::new(); if tips.is_empty() { 0 } else { tiles.points.len() }];
    for id in tiles.ids().take_while(|_| !tips.is_empty()) {
        around[tiles.side(id).from].push(id.0);
    }
    let marked: HashSet<_> = point_of.iter().flatten().copied().collect();
    let mut owners = vec![None; tiles.tiles.len()];
    let (mut rings, mut reached) =
        (vec![None::<Ring>; tips.len()], vec![BTreeSet::new(); tips.len()]);
    let fine = SIDES_IN_FINE_MESH * (tiles.tiles.len() as f64).powf(0.25) / order.max(1) as f64;
    let enough = ENOUGH_SIDES.max(fine as usize);
    for _ in 0..enough.div_ceil(SIDES_PER_LAYER) {
        for (i, &vertex) in tips.iter().enumerate() {
            let sides = rings[i].as_ref().map_or(0, |ring| ring.1.sides.len() - 2);
            let is_done = sides >= enough || rings[i].as_ref().is_some_and(is_given);
            let Some(tip) = point_of[vertex].filter(|_| !is_done) else { continue };
            let corners = reached[i].iter().flat_map(|&tile: &usize| &tiles.tiles[tile].sides);
            let points = corners.map(|side| side.from).chain([tip]);
            reached[i] = points.flat_map(|point| &around[point]).copied().collect();
            if reached[i].iter().all(|&tile| is_free[tile] && owners[tile].is_none_or(|o| o == i))
                && let Some(open) = merged(tiles, &reached[i], tip, &marked)
                && open.sides.len() - 2 > sides
            {
                reached[i].iter().for_each(|&tile| owners[tile] = Some(i));
                rings[i] = Some((reached[i].clone(), open));
            }
        }
    }
    let fewest = if order == 1 { FEWEST_AT_FIRST_ORDER } else { 0 };
    let is_poor = |ring: &Option<Ring>| {
        ring.as_ref().is_none_or(|ring| !is_given(ring) && ring.1.sides.len() - 2 < fewest)
    };
    let failed = tips.iter().zip(&rings).filter(|(_, ring)| is_poor(ring)).map(|(&tip, _)| tip);
    let failed: Vec<_> = failed.collect();
    if failed.is_empty() { Ok(rings.into_iter().flatten().collect()) } else { Err(failed) }
}

/// The open tile that `members` make, if it is well shaped and swallows no line or marked point.
fn merged(
    tiles: &Tiles,
    members: &BTreeSet<usize>,
    tip: usize,
    marked: &HashSet<usize>,
) -> Option<Tile> {
    let of_tile = |&tile: &usize| (0..tiles.tiles[tile].sides.len()).map(move |k| (tile, k));
    let ids = || members.iter().flat_map(of_tile);
    let inner_twin = |id: SideId| tiles.side(id).twin.filter(|twin| members.contains(&twin.0));
    if ids().any(|id| inner_twin(id).is_some() && tiles.side(id).stretch.is_some()) {
        return None;
    }
    let first = ids().find(|&id| tiles.side(id).from == tip && tiles.is_wall(tiles.side(id)))?;
    let onward = |&id: &SideId| {
        let mut turning = std::iter::successors(Some(tiles.next(id)), |&next| {
            inner_twin(next).map(|twin| tiles.next(twin))
        });
        turning.find(|&next| inner_twin(next).is_none()).filter(|&next| next != first)
    };
    let count = ids().filter(|&id| inner_twin(id).is_none()).count();
    let rim: Vec<_> =
        std::iter::successors(Some(first), onward).map(|id| *tiles.side(id)).collect();

    let crack = rim[0].stretch?.track;
    let on_crack = |side: &&Side| side.stretch.is_some_and(|stretch| stretch.track == crack);
    let [out, back] =
        [rim.iter().take_while(on_crack).count(), rim.iter().rev().take_while(on_crack).count()];
    if rim.len() != count || back == 0 || out + back >= count {
        return None;
    }
    let ray = |sides: &[Side]| {
        let span = [sides[0].stretch?.span[0], sides[sides.len() - 1].stretch?.span[1]];
        Some(Side { stretch: Some(Stretch { track: crack, span }), ..Side::leaving(sides[0].from) })
    };
    let sides =
        [&[ray(&rim[..out])?], &rim[out..count - back], &[ray(&rim[count - back..])?]].concat();
    let is_kept = |point: usize| sides.iter().any(|side| side.from == point);
    let mut points = ids().map(|id| tiles.side(id).from);
    if points.any(|point| marked.contains(&point) && !is_kept(point)) {
        return None;
    }
    let centre = tiles.points[tip];
    let tile = Tile { centre: Some(centre), open: true, ..Tile::new(sides) };
    let curves = tiles.curves(&tile);
    (Polygon(&curves[1..curves.len() - 1]).roundness(centre) >= LEAST_ROUNDNESS).then_some(tile)
}
