//! Anticlockwise polygons on shared points: the working form of imported cells.

use std::collections::HashMap;

use super::ImportError;
use crate::curve::{Curve, Point};
use crate::domain::arc_through;
use crate::mesh::{EdgeKind, Stretch, Track};

/// However rough the coordinates, a point is never moved by more than this share of the cells there.
pub(super) const LOCAL: f64 = 1e-2;

/// A tile, and one of its sides.
pub(super) type SideId = (usize, usize);

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Side {
    pub from: usize,
    /// A point between its ends, if the file gives one or it is curved.
    pub via: Option<Point>,
    /// The side that runs the other way between the same points.
    pub twin: Option<SideId>,
    /// Which set of groups it is in; 0 is the empty set.
    pub label: u32,
    /// In the file it and its twin have separate nodes.
    pub is_seam: bool,
    /// The part of a domain's line that it follows.
    pub stretch: Option<Stretch>,
    pub region: u32,
}

impl Side {
    /// A side with nothing but its start.
    pub(super) fn leaving(from: usize) -> Self {
        Self { from, ..Self::default() }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Tile {
    pub sides: Vec<Side>,
    pub centre: Option<Point>,
    /// The first side leaves the centre and the last returns to it.
    pub open: bool,
    /// It is a piece of a divided cell, and not the first.
    pub is_extra: bool,
}

impl Tile {
    pub(super) fn new(sides: Vec<Side>) -> Self {
        Self { sides, ..Self::default() }
    }

    pub(super) fn ends(&self, k: usize) -> [usize; 2] {
        [self.sides[k].from, self.sides[(k + 1) % self.sides.len()].from]
    }
}

#[derive(Clone, Debug)]
pub(super) struct Tiles {
    pub points: Vec<Point>,
    pub tiles: Vec<Tile>,
    /// The lines that stretches refer to.
    pub tracks: Vec<Track>,
    /// How far rounding in the file may have put a point off a line through others.
    pub noise: f64,
}

impl Tiles {
    pub(super) fn ids(&self) -> impl Iterator<Item = SideId> + use<'_> {
        let of_tile = |(i, tile): (usize, &Tile)| (0..tile.sides.len()).map(move |k| (i, k));
        self.tiles.iter().enumerate().flat_map(of_tile)
    }

    pub(super) fn side(&self, (tile, k): SideId) -> &Side {
        &self.tiles[tile].sides[k]
    }

    pub(super) fn ends(&self, (tile, k): SideId) -> [usize; 2] {
        self.tiles[tile].ends(k)
    }

    /// The side after this one in its tile.
    pub(super) fn next(&self, (tile, k): SideId) -> SideId {
        (tile, (k + 1) % self.tiles[tile].sides.len())
    }

    /// The distance within which a point is meant to be on something else.
    pub(super) fn slack(&self) -> f64 {
        4.0 * self.noise
    }

    /// Whether a side follows a boundary or a crack.
    pub(super) fn is_wall(&self, side: &Side) -> bool {
        side.stretch.is_some_and(|s| self.tracks[s.track as usize].kind != EdgeKind::Interface)
    }

    /// The shape of side `k` of `tile`: that of its line, or else the circle through its points.
    pub(super) fn curve_in(&self, tile: &Tile, k: usize) -> Curve {
        let (side, [start, end]) = (&tile.sides[k], tile.ends(k).map(|end| self.points[end]));
        if let Some(Stretch { track, span: [t0, t1] }) = side.stretch {
            return self.tracks[track as usize].curve.part_between(t0, t1, start, end);
        }
        let chord = Curve::line(start, end);
        let is_off = |via: &Point| chord.distance(*via) > self.noise.min(LOCAL * chord.length());
        side.via.filter(is_off).and_then(|via| arc_through(start, via, end)).unwrap_or(chord)
    }

    pub(super) fn curve(&self, (tile, k): SideId) -> Curve {
        self.curve_in(&self.tiles[tile], k)
    }

    pub(super) fn curves(&self, tile: &Tile) -> Vec<Curve> {
        (0..tile.sides.len()).map(|k| self.curve_in(tile, k)).collect()
    }

    /// A point of a side, well away from its ends.
    pub(super) fn middle(&self, id: SideId) -> Point {
        let [start, end] = self.ends(id).map(|end| self.points[end]);
        self.side(id).via.unwrap_or_else(|| nalgebra::center(&start, &end))
    }

    /// Finds the twin of each side but the walls, which have none.
    pub(super) fn pair(&mut self) -> Result<(), ImportError> {
        let mut sides = HashMap::new();
        for id in self.ids().filter(|&id| !self.is_wall(self.side(id))) {
            if sides.insert(self.ends(id), id).is_some() {
                return Err(ImportError::Overlap { at: self.middle(id) });
            }
        }
        for (i, tile) in self.tiles.iter_mut().enumerate() {
            for k in 0..tile.sides.len() {
                let [from, to] = tile.ends(k);
                let is_inner = self.tracks.is_empty() || sides.get(&[from, to]) == Some(&(i, k));
                tile.sides[k].twin = sides.get(&[to, from]).copied().filter(|_| is_inner);
            }
        }
        Ok(())
    }
}
