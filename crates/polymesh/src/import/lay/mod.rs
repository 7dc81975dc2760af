//! Laying imported cells on a domain, to make a mesh of it that changes as few as possible.

mod assemble;
mod cavity;
mod divide;
mod follow;
mod tips;

use super::tiles::{Tile, Tiles};
use super::{ImportError, Tiling};
use crate::domain::{Domain, Role};
use crate::dual::DualMesher;
use crate::mesh::Mesh;
use crate::sets::Sets;
use crate::size::Size;
use crate::validate::{Flaw, validate};
use follow::{Obstacle, spans};

/// The lower the order, the more sides a new tip cell needs. At first order this many old cells make
/// way for it.
const TIP_ROOM: f64 = 4.0;

/// What an element needs of a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CellShape {
    /// All of it is visible from some point.
    Star,
    /// All of it is visible from the mean of its vertices.
    StarFromMean,
    /// Its vertices are a convex polygon.
    Convex,
}

/// The cells of a [`Tiling`] as a mesh.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fitted {
    /// The mesh. Its cells may be thinner, and its edges shorter, than the meshers allow.
    pub mesh: Mesh,
    /// The number of its cells, with the pieces of a divided one counted as one.
    pub cell_count: usize,
    /// How many cells were divided along diagonals, because they did not have the shape asked for.
    pub divided: usize,
    /// How many cells were replaced, because a line or point of the domain is not in the tiling.
    pub replaced: usize,
}

impl Tiling {
    /// The cells as a mesh of `domain`, which is built from their [`outline`](Self::outline) and
    /// may have further cracks, holes, regions and points.
    ///
    /// Cracks are opened, and the cells round each tip merge into one open cell, unless one already
    /// wraps round it. Cells that a line crosses, or that hold a marked point which is no node, are
    /// replaced by the dual mesher's, and so are all if those do not fit in. The lower the `order` of
    /// the edges will be, the more sides a tip's cell needs.
    ///
    /// # Errors
    /// If a cell crosses itself, or the domain lacks the crack of a seam.
    pub fn mesh(
        &self,
        domain: &Domain,
        shape: CellShape,
        order: usize,
    ) -> Result<Fitted, ImportError> {
        // The space that is cleared is a domain of its own, whose lines may snap together where
        // those of `domain` only come close.
        match self.lay(domain, shape, order) {
            Ok(fitted) if is_sound(&fitted.mesh, domain) => return Ok(fitted),
            Ok(_) | Err(ImportError::Domain(_) | ImportError::Mesh(_)) => {}
            Err(error) => return Err(error),
        }
        let mesher = DualMesher::new(Size::cells(self.cell_count()));
        let mesher = mesher.convex(shape != CellShape::Star).tip_reach(tip_reach(order));
        let mesh = mesher.mesh(domain)?;
        let cell_count = mesh.cells().len();
        Ok(Fitted { mesh, cell_count, divided: 0, replaced: self.cell_count() })
    }

    fn lay(&self, domain: &Domain, shape: CellShape, order: usize) -> Result<Fitted, ImportError> {
        let mut tiles = Tiles { tracks: domain.tracks.clone(), ..self.tiles.clone() };
        let point_of = tiles.follow(domain);
        tiles.pair()?;

        let layout = &domain.layout;
        let place = |vertex: usize| layout.frame.world(layout.vertices[vertex]);
        let is_missing = |&vertex: &usize| match layout.roles[vertex] {
            Role::Unused => false,
            Role::Focus => true,
            _ => point_of[vertex].is_none(),
        };
        let gaps = spans(&tiles).into_iter().filter(|span| span.covered == [false; 2]);
        let missing = || (0..point_of.len()).filter(is_missing);
        let points = missing().map(|vertex| Obstacle::Point(place(vertex), 0.0));
        let obstacles: Vec<_> = gaps.map(|span| Obstacle::Line(span.curve)).chain(points).collect();
        let mut is_free = vec![true; tiles.tiles.len()];
        tiles.clear_round(&obstacles, &mut is_free);

        // The centres whose new cells need many sides, with the size of the old ones there.
        let (mut spots, reach) = (Vec::new(), tip_reach(order));
        let mut make_room = |centres: &[usize], is_free: &mut [bool]| {
            let mut places = Vec::new();
            for at in centres.iter().map(|&vertex| place(vertex)) {
                let size = (reach >= 1.0).then(|| tiles.size_at(at));
                places.push(Obstacle::Point(at, reach * size.unwrap_or(0.0)));
                spots.extend(size.map(|size| (at, size)));
            }
            tiles.clear_round(&places, is_free);
        };
        let foci: Vec<_> = missing().filter(|&v| layout.roles[v] == Role::Focus).collect();
        make_room(&foci, &mut is_free);
        let mut waiting: Vec<_> = layout.tips.iter().map(|tip| tip.1).collect();
        let rings = loop {
            match tips::rings(&tiles, &waiting, &point_of, &is_free, order) {
                Ok(rings) => break rings,
                Err(failed) => {
                    make_room(&failed, &mut is_free);
                    waiting.retain(|tip| !failed.contains(tip));
                }
            }
        };

        let mut replaced = is_free.iter().filter(|&&is_free| !is_free).count();
        let (mut kept, mut divided) = (Vec::new(), 0);
        for (members, tile) in rings {
            members.into_iter().for_each(|member| is_free[member] = false);
            kept.push(tile);
        }
        for (tile, is_free) in std::mem::take(&mut tiles.tiles).into_iter().zip(is_free) {
            if is_free {
                let mut pieces = divide::suit(&tiles, tile, shape)?;
                pieces.iter_mut().skip(1).for_each(|piece| piece.is_extra = true);
                divided += usize::from(pieces.len() > 1);
                replaced += usize::from(pieces.is_empty());
                kept.extend(pieces);
            }
        }
        tiles.tiles = kept;
        keep_body(&mut tiles, domain)?;
        cavity::fill(&mut tiles, domain, shape, spots, reach)?;
        let cell_count = tiles.tiles.iter().filter(|tile| !tile.is_extra).count();
        Ok(Fitted { mesh: assemble::mesh(&tiles, domain)?, cell_count, divided, replaced })
    }
}

fn tip_reach(order: usize) -> f64 {
    TIP_ROOM / order.max(1) as f64
}

/// A file's cells may be of any quality, which is checked last, but must tile the domain.
fn is_sound(mesh: &Mesh, domain: &Domain) -> bool {
    matches!(validate(mesh, domain), Ok(()) | Err(Flaw::ShortEdge { .. } | Flaw::BadTip { .. }))
}

/// Gives each tile its region, and drops those in holes.
fn keep_body(tiles: &mut Tiles, domain: &Domain) -> Result<(), ImportError> {
    tiles.pair()?;
    let mut sets = Sets::new(tiles.tiles.len());
    for id in tiles.ids().filter(|&id| tiles.side(id).stretch.is_none()) {
        tiles.side(id).twin.into_iter().for_each(|twin| sets.join(id.0, twin.0));
    }
    let (layout, mut regions) = (&domain.layout, vec![None; tiles.tiles.len()]);
    let region_of = |tile: &Tile| {
        let spoke = tiles.curve_in(tile, 1).point(0.5);
        layout.region_at(layout.frame.local(nalgebra::center(&tile.centre?, &spoke)))
    };
    let found = tiles.tiles.iter().enumerate();
    let found =
        found.map(|(i, tile)| *regions[sets.root(i)].get_or_insert_with(|| region_of(tile)));
    let mut found = found.collect::<Vec<_>>().into_iter();
    tiles.tiles.retain_mut(|tile| {
        let region = found.next().flatten();
        tile.sides.iter_mut().for_each(|side| side.region = region.unwrap_or(0));
        region.is_some()
    });
    tiles.pair()?;
    let is_closed = |&id: &_| tiles.side(id).is_seam && tiles.side(id).twin.is_some();
    tiles
        .ids()
        .find(is_closed)
        .map_or(Ok(()), |id| Err(ImportError::SeamClosed { at: tiles.middle(id) }))
}
