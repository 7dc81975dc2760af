//! The body, regions and cracks that cells describe.

use std::collections::BTreeMap;

use super::chains::{Step, chains, end_of, start_of};
use super::facets::{Facet, Facets, facets, reaching};
use super::fit::{Piece, fit};
use super::tiles::{LOCAL, SideId};
use super::{ImportError, Tiling};
use crate::curve::{Curve, Point, angle_between};
use crate::domain::{Crack, Domain, DomainBuilder, Shape};

/// A line that leans less than this is ordered from bottom to top.
const UPRIGHT: f64 = 1e-3;

/// Where a crack runs in a [`Tiling`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum CrackLine {
    /// Along the edges in these groups, whether they are a seam or not.
    Groups(Vec<String>),
    /// Through points of its own. It takes the place of any seam that it runs along.
    Drawn(Crack),
}

/// The shapes that the cells of a [`Tiling`] fill.
///
/// Sides whose nodes lie on one line, to the precision of the coordinates, become that line, and
/// quadratic ones whose nodes lie on one circle or ellipse become that curve. Any other quadratic
/// side is the circular arc through its three nodes. Groups become the names of the sides.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outline {
    /// The body, with its holes.
    pub body: Shape,
    /// The regions asked for.
    pub regions: Vec<Shape>,
    /// For each crack asked for, its separate lines.
    pub cracks: Vec<Vec<Crack>>,
    /// The seams that are none of those cracks.
    pub seams: Vec<Crack>,
    /// The sides that seem to stand for a smooth curve, if any.
    #[doc(hidden)]
    pub facets: Option<Facets>,
}

impl Outline {
    /// All the parts, with the seams after the other cracks.
    pub fn builder(self) -> DomainBuilder {
        let regions = self.regions.into_iter();
        let cracks = self.cracks.into_iter().flatten().chain(self.seams);
        cracks.fold(regions.fold(Domain::builder(self.body), |b, r| b.region(r)), |b, c| b.crack(c))
    }
}

/// What an edge is. Edges of one kind may merge.
#[derive(Clone, Debug, PartialEq)]
struct Kind<'a> {
    /// The regions on its left and right; `None` is outside.
    banks: [Option<&'a [usize]>; 2],
    /// The index of its crack; one more than the last is a seam.
    crack: Option<usize>,
    groups: Vec<usize>,
}

impl Kind<'_> {
    fn oriented(&self, is_reversed: bool) -> Self {
        let [left, right] = self.banks;
        Self { banks: if is_reversed { [right, left] } else { self.banks }, ..self.clone() }
    }
}

/// Edges of one kind between two junctions.
struct Run<'a> {
    kind: Kind<'a>,
    ends: [usize; 2],
    curves: Vec<Curve>,
    names: Vec<String>,
}

impl Tiling {
    /// The shapes that the cells fill, with a region for each of these groups of cells.
    ///
    /// # Errors
    /// If a group is missing, or that of a crack is not a line of edges between cells.
    pub fn outline(&self, regions: &[&str], cracks: &[CrackLine]) -> Result<Outline, ImportError> {
        let members = self.members(regions)?;
        let edges = self.features(&members, cracks)?;
        let runs = self.runs(&edges);
        let shape = |is_inside: &dyn Fn(Option<&[usize]>) -> bool| {
            let mut sides = Vec::new();
            for run in &runs {
                let [left, right] = run.kind.banks.map(is_inside);
                let curves = run.curves.iter().filter(|_| left != right);
                sides.extend(
                    curves.map(|c| (if left { *c } else { c.reversed() }, run.names.clone())),
                );
            }
            Shape::traced(sides, true)
        };
        let region = |i: usize| shape(&|bank| bank.is_some_and(|own| own.contains(&i)));
        let facets_of = |is_boundary: bool| -> Vec<Facet> {
            let own = runs.iter().filter(|run| run.kind.banks.contains(&None) == is_boundary);
            own.flat_map(|run| facets(&run.curves)).collect()
        };
        let (outer, inner) = (facets_of(true), facets_of(false));
        let mut lines: BTreeMap<_, Vec<_>> = BTreeMap::new();
        runs.iter().for_each(|run| lines.entry(run.kind.crack).or_default().push(run));
        let slits = |i: usize| polylines(lines.get(&Some(i)).map_or(&[], Vec::as_slice));
        let crack = |(i, line): (usize, &CrackLine)| match line {
            CrackLine::Groups(_) => slits(i),
            CrackLine::Drawn(crack) => vec![reaching(crack, &outer)],
        };
        Ok(Outline {
            body: shape(&|bank| bank.is_some()),
            regions: (0..regions.len()).map(region).collect(),
            cracks: cracks.iter().enumerate().map(crack).collect(),
            seams: slits(cracks.len()),
            facets: Facets::of(&[&outer[..], &inner].concat()),
        })
    }

    /// The regions that each tile is in.
    fn members(&self, regions: &[&str]) -> Result<Vec<Vec<usize>>, ImportError> {
        let mut members = vec![Vec::new(); self.cell_count()];
        for (i, &name) in regions.iter().enumerate() {
            let tiles = self.find(name).map_or(&[][..], |group| &self.groups.named[group].tiles);
            if tiles.is_empty() {
                return Err(ImportError::NoGroup { name: name.into(), what: "cells" });
            }
            tiles.iter().for_each(|&tile| members[tile].push(i));
        }
        members.iter_mut().for_each(Vec::dedup);
        Ok(members)
    }

    /// The crack that each group is part of, if any.
    fn crack_groups(&self, cracks: &[CrackLine]) -> Result<Vec<Option<usize>>, ImportError> {
        let (tiles, labels) = (&self.tiles, &self.groups.labels);
        let mut crack_of = vec![None; self.groups.named.len()];
        for (i, crack) in cracks.iter().enumerate() {
            let CrackLine::Groups(names) = crack else { continue };
            for name in names.iter().cloned() {
                let found = self.find(&name).filter(|&g| !self.groups.named[g].places.is_empty());
                let Some(group) = found else {
                    return Err(ImportError::NoGroup { name, what: "lines or nodes" });
                };
                let has = |id: SideId| labels[tiles.side(id).label as usize].contains(&group);
                if let Some(id) = tiles.ids().find(|&id| has(id) && tiles.side(id).twin.is_none()) {
                    return Err(ImportError::CrackOnBoundary { name, at: tiles.middle(id) });
                }
                // Nodes all round a cell do not tell which way the crack goes.
                let named = &self.groups.named[group];
                let is_ringed = |&i: &usize| (0..tiles.tiles[i].sides.len()).all(|k| has((i, k)));
                let ringed = (0..self.cell_count()).find(is_ringed).filter(|_| !named.has_lines);
                if let Some(at) = named.stray.or(ringed.map(|tile| tiles.middle((tile, 0)))) {
                    return Err(ImportError::CrackOffEdges { name, at });
                }
                crack_of[group].get_or_insert(i);
            }
        }
        Ok(crack_of)
    }

    /// The edges on the boundary, between regions and on cracks.
    fn features<'a>(
        &self,
        members: &'a [Vec<usize>],
        cracks: &[CrackLine],
    ) -> Result<Vec<(SideId, Kind<'a>)>, ImportError> {
        let (tiles, crack_of) = (&self.tiles, self.crack_groups(cracks)?);
        let groups_of = |id: SideId| &self.groups.labels[tiles.side(id).label as usize];
        let drawn = cracks.iter().flat_map(|crack| match crack {
            CrackLine::Drawn(crack) => crack.points.windows(2),
            CrackLine::Groups(_) => [].windows(2),
        });
        let drawn: Vec<_> = drawn.map(|pair| Curve::line(pair[0], pair[1])).collect();
        let is_drawn = |edge: Curve| {
            let is_near = |p: Point| drawn.iter().any(|c| c.distance(p) <= LOCAL * edge.length());
            [0.0, 0.5, 1.0].into_iter().all(|t| is_near(edge.point(t)))
        };
        let mut edges = Vec::new();
        for id in tiles.ids().filter(|&id| tiles.side(id).twin.is_none_or(|twin| id < twin)) {
            let (twin, mut groups) = (tiles.side(id).twin, groups_of(id).clone());
            let is_seam = twin.is_some() && tiles.side(id).is_seam;
            let across = groups_of(twin.unwrap_or(id));
            let named = groups.iter().chain(across).filter_map(|&group| crack_of[group]).min();
            let crack = named.or((is_seam && !is_drawn(tiles.curve(id))).then_some(cracks.len()));
            // The name of a crack means both faces, so a group of one face cannot be given to it.
            if is_seam {
                groups.retain(|group| across.contains(group));
            } else {
                groups.extend(across);
                groups.sort_unstable();
                groups.dedup();
            }
            let banks = [Some(id), twin].map(|side| side.map(|(tile, _)| &members[tile][..]));
            if crack.is_some() || banks[0] != banks[1] {
                edges.push((id, Kind { banks, crack, groups }));
            }
        }
        Ok(edges)
    }

    fn runs<'a>(&self, edges: &[(SideId, Kind<'a>)]) -> Vec<Run<'a>> {
        let tiles = &self.tiles;
        let ends: Vec<_> = edges.iter().map(|edge| tiles.ends(edge.0)).collect();
        let mut degrees = BTreeMap::new();
        ends.iter().flatten().for_each(|&end| *degrees.entry(end).or_insert(0) += 1);
        let kind = |(edge, is_reversed): Step| edges[edge].1.oriented(is_reversed);
        let piece = |&(edge, is_reversed): &Step| {
            let (curve, via) = (tiles.curve(edges[edge].0), tiles.side(edges[edge].0).via);
            Piece { curve: if is_reversed { curve.reversed() } else { curve }, via }
        };
        let run = |mut steps: Vec<Step>| {
            let count = steps.len();
            let start = start_of(&ends, steps[0]);
            // A loop that meets nothing may start anywhere, and best at a corner.
            if start == end_of(&ends, steps[count - 1]) && degrees[&start] == 2 {
                let turn = |i: usize| {
                    let [a, b] = [(i + count - 1) % count, i].map(|i| piece(&steps[i]).curve);
                    angle_between(a.tangent(1.0), b.tangent(0.0)).abs()
                };
                let sharpest = (0..count).max_by(|&i, &j| turn(i).total_cmp(&turn(j)));
                steps.rotate_left(sharpest.unwrap_or(0));
            }
            let (kind, mut pieces) = (kind(steps[0]), steps.iter().map(piece).collect::<Vec<_>>());
            if kind.crack.is_some() {
                pieces = pieces.iter().flat_map(straightened).collect();
            }
            Run {
                ends: [start_of(&ends, steps[0]), end_of(&ends, steps[count - 1])],
                curves: fit(&pieces, tiles.noise),
                names: kind.groups.iter().map(|&g| self.groups.named[g].name.clone()).collect(),
                kind,
            }
        };
        chains(&ends, |a, b| kind(a) == kind(b)).into_iter().map(run).collect()
    }
}

/// A crack is made of straight lines, so a curved side becomes two through its middle node.
fn straightened(&Piece { curve, via }: &Piece) -> Vec<Piece> {
    let via = via.filter(|_| !curve.is_straight());
    let points: Vec<_> = [curve.start].into_iter().chain(via).chain([curve.end]).collect();
    points.windows(2).map(|p| Piece { curve: Curve::line(p[0], p[1]), via: None }).collect()
}

fn polylines(runs: &[&Run<'_>]) -> Vec<Crack> {
    let ends: Vec<_> = runs.iter().map(|run| run.ends).collect();
    let segments = |(run, is_reversed): Step| {
        let Run { curves, names, .. } = runs[run];
        let mut own: Vec<_> = curves.iter().map(|&curve| (curve, names.clone())).collect();
        if is_reversed {
            own.reverse();
            own.iter_mut().for_each(|segment| segment.0 = segment.0.reversed());
        }
        own
    };
    let lines = chains(&ends, |_, _| true).into_iter();
    cracks_along(lines.map(|steps| steps.into_iter().flat_map(segments).collect()))
}

/// A crack for each list of named segments. Each starts at its left end, or else its lower, and they
/// are sorted by that end, so that tips keep their order from mesh to mesh.
pub(super) fn cracks_along(lines: impl Iterator<Item = Vec<(Curve, Vec<String>)>>) -> Vec<Crack> {
    let crack = |segments: Vec<(Curve, Vec<String>)>| {
        let ends = segments.iter().map(|segment| segment.0.end);
        let mut crack = Crack::new([segments[0].0.start].into_iter().chain(ends));
        let span = crack.points[segments.len()] - crack.points[0];
        crack.side_names = segments.into_iter().map(|segment| segment.1).collect();
        if span.x + UPRIGHT * span.y < 0.0 {
            crack.points.reverse();
            crack.side_names.reverse();
        }
        crack
    };
    let mut cracks: Vec<_> = lines.map(crack).collect();
    let place = |crack: &Crack| crack.points[0].x + UPRIGHT * crack.points[0].y;
    cracks.sort_by(|a, b| place(a).total_cmp(&place(b)));
    cracks
}
