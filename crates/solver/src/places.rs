//! From places to edges, nodes and centres.

use crate::{Error, Place, Point};
use polymesh::{CellId, EdgeId, Mesh, Nodes};

/// A point this near a node or centre, relative to the mesh, means it.
const NEAR: f64 = 1e-9;
/// Two candidates whose distances differ by less than this, relative to the mesh, are equally near.
const EQUALLY_NEAR: f64 = 1e-14;

pub(crate) enum Target {
    Edges(Vec<EdgeId>),
    Node(usize),
    Centre(CellId),
}

/// The size of the mesh, or its distance from the origin if rounding makes that matter more.
pub(crate) fn extent(mesh: &Mesh) -> f64 {
    const FAR: f64 = 1e-3;
    let points = mesh.vertices();
    points.iter().map(|p| (p - points[0]).norm().max(FAR * p.coords.amax())).fold(0.0, f64::max)
}

/// The index of an id, if the mesh has that many of its kind.
pub(crate) fn known(index: usize, count: usize) -> Result<usize, Error> {
    if index < count { Ok(index) } else { Err(Error::OtherMesh) }
}

pub(crate) fn resolve(place: &Place, mesh: &Mesh, nodes: &Nodes) -> Result<Target, Error> {
    match place {
        Place::Named(name) => {
            let edges: Vec<_> = mesh.edges_named(name).map(|edge| edge.id()).collect();
            if edges.is_empty() {
                let known = mesh.names().into_iter().map(String::from).collect();
                return Err(Error::UnknownName { name: name.clone(), known });
            }
            Ok(Target::Edges(edges))
        }
        Place::Edges(edges) => {
            let mut edges = edges.clone();
            edges.sort_unstable();
            edges.dedup();
            edges.last().map(|edge| known(edge.index(), mesh.edges().len())).transpose()?;
            Ok(Target::Edges(edges))
        }
        Place::Node(node) => known(node.index(), nodes.positions().len()).map(Target::Node),
        Place::Vertex(vertex) => {
            known(vertex.index(), mesh.vertices().len())?;
            let starts_there = |cell: &polymesh::Cell<'_>| {
                cell.is_open()
                    && cell.outline().next().is_some_and(|ray| ray.vertices()[0] == *vertex)
            };
            let node = nodes.of_vertex(*vertex).map(|node| Target::Node(node.index()));
            node.or_else(|| mesh.cells().find(starts_there).map(|cell| Target::Centre(cell.id())))
                .ok_or(Error::NoNode { at: mesh.vertex(*vertex) })
        }
        Place::Point(at) => nearest(*at, mesh, nodes),
    }
}

fn nearest(at: Point, mesh: &Mesh, nodes: &Nodes) -> Result<Target, Error> {
    let size = extent(mesh);
    let centres = mesh.cells().map(|cell| (cell.centre(), Target::Centre(cell.id())));
    let all =
        nodes.positions().iter().enumerate().map(|(i, p)| (*p, Target::Node(i))).chain(centres);
    let distances = all.map(|(p, target)| ((p - at).norm(), target));
    let mut near: Vec<_> = distances.filter(|(distance, _)| *distance <= NEAR * size).collect();
    near.sort_by(|a, b| b.0.total_cmp(&a.0));
    let (distance, target) = near.pop().ok_or(Error::NoNode { at })?;
    match near.last() {
        Some((next, _)) if next - distance <= EQUALLY_NEAR * size => Err(Error::Ambiguous { at }),
        _ => Ok(target),
    }
}
