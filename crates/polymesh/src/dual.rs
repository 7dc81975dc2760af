//! Polygons round the vertices of a triangulation.

use nalgebra::Point2;

use crate::curve::{Point, Vector, angle_between};
use crate::domain::{Domain, Layout, Role};
use crate::draft::{Bank, Draft, Graph, Rules, Vertex};
use crate::error::MeshError;
use crate::mesh::{EdgeKind, Mesh};
use crate::size::{Size, Sizing};
use crate::triangulate::{Across, Plan, Triangle, Triangulation};

/// Triangulations tried in search of a number of cells.
const COUNT_TRIES: usize = 8;
/// How close to that number is close enough.
const COUNT_TOLERANCE: f64 = 0.04;

/// Meshes any domain, cracked or not, with one polygon round each vertex of a graded triangulation
/// and an open polygon round each crack tip. It uses no random numbers.
///
/// ```
/// use polymesh::{Crack, Domain, DualMesher, Shape, Size};
///
/// let plate = Shape::rectangle([0.0, 0.0], [1.0, 2.0]);
/// let domain = Domain::builder(plate).crack(Crack::new([[0.0, 1.0], [0.4, 1.0]])).build()?;
/// let mesh = DualMesher::new(Size::uniform(0.2)).mesh(&domain)?;
/// assert!(mesh.cell(mesh.tips()[0].cell).is_open());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct DualMesher {
    size: Size,
    convex: bool,
    tip_reach: f64,
}

impl DualMesher {
    /// A mesher for cells of this size.
    pub fn new(size: Size) -> Self {
        Self { size, convex: false, tip_reach: 1.0 }
    }

    /// Makes the vertices of every cell, except the open ones, a convex polygon.
    pub fn convex(self, convex: bool) -> Self {
        Self { convex, ..self }
    }

    /// Lets the cells round tips and foci reach this many cell sizes, at least 1, where there is
    /// room. They then have more sides, which a low order needs for K to converge.
    pub fn tip_reach(self, sizes: f64) -> Self {
        Self { tip_reach: sizes.max(1.0), ..self }
    }

    /// Meshes a domain.
    ///
    /// # Errors
    /// If the size is not usable, or the domain has a gap too fine to mesh.
    pub fn mesh(&self, domain: &Domain) -> Result<Mesh, MeshError> {
        let (layout, rules) = (&domain.layout, Rules { convex: self.convex, ..Rules::default() });
        let mut sizing = self.sizing(layout)?;
        if sizing.target == Some(1)
            && let Some(draft) = whole(layout, rules)
        {
            return draft.finish(domain);
        }
        Draft::first_sound(domain, |troubles| {
            sizing.shrink_at(troubles);
            Ok(dual_of(layout, triangulate(layout, &mut sizing)?, rules))
        })
    }

    /// The triangles that the cells are made from. They leave out the cells round tips and foci
    /// and in sharp corners, which are laid down first.
    ///
    /// # Errors
    /// As [`mesh`](Self::mesh).
    #[doc(hidden)]
    pub fn triangles(&self, domain: &Domain) -> Result<Vec<[Point2<f64>; 3]>, MeshError> {
        let layout = &domain.layout;
        let all = triangulate(layout, &mut self.sizing(layout)?)?;
        Ok(all.triangles.iter().map(|t| all.corners(t).map(|p| layout.frame.world(p))).collect())
    }

    fn sizing<'a>(&'a self, layout: &'a Layout) -> Result<Sizing<'a>, MeshError> {
        let mut sizing = Sizing::new(&self.size, layout)?;
        sizing.tip_reach = self.tip_reach;
        Ok(sizing)
    }
}

/// The number of dual cells, by Euler's formula for a disc: good to within the number of holes.
fn cell_count(triangulation: &Triangulation) -> f64 {
    let banks = triangulation.segments.iter().flat_map(|segment| segment.filled).flatten();
    (triangulation.triangles.len() + banks.count()) as f64 / 2.0 + 1.0
}

/// Triangulates, first tuning `sizing` to its number of cells if it has one.
fn triangulate(layout: &Layout, sizing: &mut Sizing) -> Result<Triangulation, MeshError> {
    let mut best = Triangulation::new(layout, sizing, Plan::DUAL)?;
    let Some(target) = sizing.target.take().map(|count| count as f64) else { return Ok(best) };
    let miss = |triangulation: &Triangulation| (cell_count(triangulation) / target).ln();
    let (mut trial, mut last_miss) = (sizing.clone(), miss(&best));
    let (mut too_fine, mut too_coarse) = (None, None);
    for _ in 1..COUNT_TRIES {
        if miss(&best).abs() < COUNT_TOLERANCE {
            break;
        }
        *(if last_miss > 0.0 { &mut too_fine } else { &mut too_coarse }) = Some(trial.factor);
        trial.factor = match too_fine.zip(too_coarse) {
            Some((fine, coarse)) => f64::sqrt(fine * coarse),
            None => trial.factor * (0.6 * last_miss).exp(),
        };
        let triangulation = Triangulation::new(layout, &trial, Plan::DUAL)?;
        last_miss = miss(&triangulation);
        if last_miss.abs() < miss(&best).abs() {
            (best, sizing.factor) = (triangulation, trial.factor);
        }
    }
    Ok(best)
}

/// The centroid of a triangle, moved with the bulge of any curved side.
fn middle(triangulation: &Triangulation, triangle: &Triangle) -> Point {
    let [a, b, c] = triangulation.corners(triangle);
    let bulge = |across: &Across| match *across {
        Across::Segment(segment) => triangulation.segments[segment as usize].curve.bulge(),
        Across::Triangle(_) => Vector::zeros(),
    };
    a + ((b - a) + (c - a) + 2.0 * triangle.across.iter().map(bulge).sum::<Vector>()) / 3.0
}

/// Joins the middles of neighbouring triangles to each other and to the middles of segments.
fn dual_of<'a>(layout: &'a Layout, triangulation: Triangulation, rules: Rules) -> Draft<'a> {
    let edges = 3 * triangulation.triangles.len() / 2 + 3 * triangulation.segments.len();
    let mut graph = Graph::new(layout, triangulation.vertices.clone(), edges);
    let mut segment_middles = Vec::new();
    for segment in &triangulation.segments {
        let link = segment.stretch.map(|stretch| stretch.track);
        let mut banks = segment.banks.map(Bank::of);
        banks[0].centre = segment.centre.filter(|_| link.is_none()).map(|vertex| vertex as u32);
        let middle = graph.add(segment.vertex_at(0.5));
        segment_middles.push(middle);
        let kind = link.map(|link| layout.links[link as usize].track.kind);
        // The cell round a centre spans the interfaces that meet there.
        if segment.centre.is_none() || kind != Some(EdgeKind::Interface) {
            graph.join([segment.ends[0], middle], link, banks);
            graph.join([middle, segment.ends[1]], link, banks);
        }
    }
    let first = graph.vertices.len();
    let mut round_points = vec![Vec::new(); layout.vertices.len()];
    for (index, triangle) in triangulation.triangles.iter().enumerate() {
        let own = graph.add(Vertex::free(middle(&triangulation, triangle)));
        let banks = [Bank::of(Some(triangle.region)); 2];
        for across in triangle.across {
            match across {
                Across::Segment(segment) => {
                    graph.join([own, segment_middles[segment as usize]], None, banks)
                }
                Across::Triangle(other) if (other as usize) < index => {
                    graph.join([own, first + other as usize], None, banks);
                }
                Across::Triangle(_) => {}
            }
        }
        for corner in triangle.corners {
            if layout.spokes.get(corner).is_some_and(Vec::is_empty) {
                round_points[corner].push((own, banks));
            }
        }
    }
    // A marked point is in the middle of its dual cell, which three edges then divide.
    for (point, round) in round_points.iter().enumerate().filter(|(_, round)| !round.is_empty()) {
        let towards = |vertex: usize| graph.vertices[vertex].position - layout.vertices[point];
        let angle = |vertex: usize| angle_between(towards(round[0].0), towards(vertex));
        let mut round: Vec<_> = round.iter().map(|&entry| (angle(entry.0), entry)).collect();
        round.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, (vertex, banks)) in [0, 1, 2].map(|third| round[third * round.len() / 3]) {
            graph.join([point, vertex], None, banks);
        }
    }
    drop(triangulation);
    let faces = graph.faces(true);
    graph.into_draft(faces, rules)
}

/// The whole body as one cell, if it has no centre to keep and is well enough shaped.
fn whole(layout: &Layout, rules: Rules) -> Option<Draft<'_>> {
    let mut roles = layout.roles.iter().zip(&layout.spokes);
    let is_plain = roles.all(|(role, spokes)| {
        matches!((role, spokes.len()), (Role::Unused, _) | (Role::Vertex, 2))
    });
    let mut graph = Graph::of_corners(layout, layout.links.len());
    for (index, link) in layout.links.iter().enumerate() {
        graph.join(link.ends, Some(index as u32), link.banks.map(Bank::of));
    }
    let faces = Some(graph.faces(false)).filter(|faces| is_plain && faces.len() == 1)?;
    Some(graph.into_draft(faces, rules)).filter(Draft::is_sound)
}
