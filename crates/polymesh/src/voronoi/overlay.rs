//! Cutting a Voronoi diagram along the lines of a domain.

use super::diagram::{Bisector, Diagram};
use crate::arrangement::Arrangement;
use crate::boxes::Boxes;
use crate::curve::{Curve, Point, Vector, left_of};
use crate::domain::{Layout, Role};
use crate::draft::{Bank, Draft, Face, Graph, Rules, Vertex};
use crate::parallel;

/// The most that a curved edge may turn.
const MAX_TURN: f64 = 60_f64.to_radians();
/// Edges this many tolerances from a line may touch it.
const REACH: f64 = 16.0;

/// The cells of a diagram, as far as they lie in the body.
pub(super) fn overlay<'a>(layout: &'a Layout, diagram: &Diagram, rules: Rules) -> Draft<'a> {
    let bisectors = diagram.bisectors(REACH * layout.frame.tolerance);
    // A marked point, or a hole that no edge meets, gets an edge across the cell that it is in.
    let is_lone = |&v: &usize| layout.roles[v] != Role::Unused && layout.spokes[v].is_empty();
    let lone = (0..layout.vertices.len()).filter(is_lone).map(|v| layout.vertices[v]);
    let mut cuts: Vec<_> = lone.filter_map(|point| chord(diagram, point, None)).collect();
    let mut graph = join(layout, diagram, &bisectors, &cuts);
    let mut faces = graph.faces(false);
    // The area is negative round a hole that no edge joins to the rest.
    let mut areas = parallel::map(&faces, |face| graph.area(&face.cell));
    let islands =
        faces.iter().zip(&areas).filter(|(_, area)| **area < 0.0).filter_map(|(face, _)| {
            let corner = |k: usize| graph.vertices[face.cell.ring[k].from].position;
            chord(diagram, corner(0), Some(corner(face.cell.ring.len() / 2)))
        });
    let first_cuts = cuts.len();
    cuts.extend(islands);
    if cuts.len() > first_cuts {
        graph = join(layout, diagram, &bisectors, &cuts);
        faces = graph.faces(false);
        areas = parallel::map(&faces, |face| graph.area(&face.cell));
    }
    mark_offcuts(&mut faces, &areas, diagram.seeds().len());
    graph.into_draft(faces, rules)
}

/// The line across the cell at `point`, through it and `other` or else the seed.
fn chord(diagram: &Diagram, point: Point, other: Option<Point>) -> Option<Curve> {
    let (seed, position) = diagram.nearest(point)?;
    let onward = (other.unwrap_or(position) - point).try_normalize(0.0).unwrap_or(Vector::x());
    let corners: Vec<_> = diagram.cell(seed).collect();
    let (mut back, mut forth) = (f64::NEG_INFINITY, f64::INFINITY);
    for (from, to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        // The sides of no length in a grid of seeds have no direction either.
        if (to - from).norm() > 1e-7 * (to - position).norm() {
            let inward = left_of(to - from);
            let reach = inward.dot(&(from - point)) / inward.dot(&onward);
            if inward.dot(&onward) > 0.0 {
                back = back.max(reach);
            } else if inward.dot(&onward) < 0.0 {
                forth = forth.min(reach);
            }
        }
    }
    let is_chord = back < forth && (forth - back).is_finite();
    is_chord.then(|| Curve::line(point + back * onward, point + forth * onward))
}

/// Marks all but the largest part of each seed's cell.
fn mark_offcuts(faces: &mut [Face], areas: &[f64], seeds: usize) {
    let mut largest = vec![0.0_f64; seeds];
    for (seed, &area) in faces.iter().zip(areas).filter_map(|(face, area)| Some((face.seed?, area)))
    {
        largest[seed as usize] = largest[seed as usize].max(area);
    }
    for (face, &area) in faces.iter_mut().zip(areas) {
        face.cell.is_offcut = face.seed.is_some_and(|seed| area < largest[seed as usize]);
    }
}

/// The links, cuts and bisectors as one graph.
fn join<'a>(
    layout: &'a Layout,
    diagram: &Diagram,
    bisectors: &[Bisector],
    cuts: &[Curve],
) -> Graph<'a> {
    let tolerance = layout.frame.tolerance;
    let line = |b: &Bisector| Curve::line(diagram.corners[b.ends[0]], diagram.corners[b.ends[1]]);
    let mut curves: Vec<_> = layout.links.iter().map(|link| link.track.curve).collect();
    curves.extend(cuts);
    // Only the few bisectors near a line need to be cut.
    let boxes = Boxes::new(curves.iter().map(Curve::bounds));
    let is_near = |bisector: &Bisector| {
        let own = line(bisector);
        let reach = 0.5 * own.chord().norm() + REACH * tolerance;
        let mut near = boxes.near(own.bounds(), REACH * tolerance).into_iter();
        near.any(|other| curves[other].may_reach(own.point(0.5), reach))
    };
    let are_near = parallel::map(bisectors, is_near);
    let near: Vec<_> = bisectors.iter().zip(&are_near).filter(|b| *b.1).map(|b| b.0).collect();
    let first_bisector = curves.len();
    curves.extend(near.iter().map(|&bisector| line(bisector)));
    let used: Vec<_> =
        (0..layout.roles.len()).filter(|&v| layout.roles[v] != Role::Unused).collect();
    let corners = near.iter().flat_map(|bisector| bisector.ends);
    let points = used.iter().map(|&vertex| layout.vertices[vertex]);
    let points: Vec<_> = points.chain(corners.clone().map(|c| diagram.corners[c])).collect();
    let arrangement = Arrangement::new(&curves, &points, tolerance);

    let mut graph = Graph::of_corners(layout, bisectors.len() + arrangement.pieces.len());
    let mut numbers = vec![None; arrangement.vertices.len()];
    for (&vertex, &found) in used.iter().zip(&arrangement.of_point) {
        numbers[found] = Some(vertex);
    }
    let banks_of = |bisector: &Bisector| {
        bisector.seeds.map(|seed| Bank { seed: Some(seed as u32), ..Bank::default() })
    };
    // The links' pieces come first, so each vertex on a link is anchored to it.
    for piece in &arrangement.pieces {
        let source = piece.sources[0];
        let link = (source.curve < layout.links.len()).then_some(source.curve as u32);
        let ends = [0, 1].map(|end| {
            *numbers[piece.ends[end]].get_or_insert_with(|| {
                let free = Vertex::free(arrangement.vertices[piece.ends[end]]);
                graph.add(link.map_or(free, |link| Vertex::on(layout, link, source.span[end])))
            })
        });
        match (link, source.curve.checked_sub(first_bisector)) {
            (Some(link), _) => follow(&mut graph, layout, link, ends, source.span),
            (None, Some(index)) => graph.join(ends, None, banks_of(near[index])),
            (None, None) => graph.join(ends, None, Default::default()),
        }
    }
    let mut of_corner = vec![None; diagram.corners.len()];
    for (corner, &found) in corners.zip(&arrangement.of_point[used.len()..]) {
        of_corner[corner] = numbers[found];
    }
    let far = parallel::select(bisectors.len(), |index| !are_near[index]);
    for corner in far.iter().flat_map(|&index| bisectors[index].ends) {
        of_corner[corner].get_or_insert_with(|| graph.add(Vertex::free(diagram.corners[corner])));
    }
    graph.join_many(far.len(), |index| {
        let bisector = &bisectors[far[index]];
        (bisector.ends.map(|corner| of_corner[corner].unwrap_or_default()), banks_of(bisector))
    });
    graph
}

/// Adds the edges along a link between two of its parameters.
fn follow(graph: &mut Graph, layout: &Layout, link: u32, ends: [usize; 2], [t0, t1]: [f64; 2]) {
    let own = &layout.links[link as usize];
    let part = own.track.curve.part(t0, t1);
    if part.turn().abs() > MAX_TURN * 1.001 && part.length() > REACH * layout.frame.tolerance {
        let t = 0.5 * (t0 + t1);
        let middle = graph.add(Vertex::on(layout, link, t));
        follow(graph, layout, link, [ends[0], middle], [t0, t]);
        follow(graph, layout, link, [middle, ends[1]], [t, t1]);
    } else {
        graph.join(ends, Some(link), own.banks.map(Bank::of));
    }
}
