//! From cells as listed to tiles: each once, anticlockwise, and with no side of zero length.

use std::collections::HashMap;

use super::ImportError;
use super::cells::{Cells, Corner};
use super::tiles::{Side, Tile, Tiles};
use crate::boxes::union;
use crate::curve::{Curve, Point};
use crate::domain::arc_through;
use crate::sets::Sets;

/// A side this much shorter than its cell's longest is collapsed, and its ends are one node.
const COLLAPSED: f64 = 1e-8;
/// A cell with less area than this, relative to its longest side squared, has none.
const NO_AREA: f64 = 1e-13;
/// Coordinates may have passed through single precision, whatever their digits show.
const SINGLE: f64 = 3e-7;
/// The most that rounding is ever blamed for, relative to the body.
const ROUGHEST: f64 = 1e-4;
/// Sizes beyond this, or below its inverse, overflow when multiplied.
const LARGEST: f64 = 1e100;

/// A group in terms of the tiles.
#[derive(Clone, Debug)]
pub(super) struct Named {
    pub name: String,
    pub tiles: Vec<usize>,
    /// A point on each of its lines or, if it has none, its nodes.
    pub places: Vec<Point>,
    pub has_lines: bool,
    /// The nodes that it has as well as lines.
    pub further: Vec<Point>,
    /// It has nodes only, and no side has all its nodes among them.
    pub is_scattered: bool,
    /// A line or node of it that is on no side that bears its name.
    pub stray: Option<Point>,
}

#[derive(Clone, Debug)]
pub(super) struct Groups {
    /// In the order of their names.
    pub named: Vec<Named>,
    /// The groups that each label of a side stands for, in order.
    pub labels: Vec<Vec<usize>>,
}

pub(super) fn tidy(cells: &Cells) -> Result<(Tiles, Groups), ImportError> {
    check(cells)?;
    let (points, node) = (&cells.nodes, collapse(cells));
    let (mut rings, mut tile_of, mut seen) = (Vec::new(), Vec::new(), HashMap::new());
    for cell in &cells.cells {
        let ring = anticlockwise(cell, &node, points)?;
        // A file may list a cell once for each of its groups.
        let mut key: Vec<_> = ring.iter().map(|corner| corner.0).collect();
        key.sort_unstable();
        tile_of.push(*seen.entry(key).or_insert_with(|| {
            rings.push(ring);
            rings.len() - 1
        }));
    }
    drop(seen);
    let noise = noise(rings.iter().flatten().flat_map(nodes_of).map(|node| points[node]))?;
    let mut tiles = Tiles { points: points.clone(), tiles: vec![], tracks: vec![], noise };

    let mut labels = Labels::new(cells, &node);
    let middles: HashMap<_, _> =
        rings.iter().flat_map(|ring| sides(ring)).filter_map(|(e, m)| Some((e, m?))).collect();
    for ring in &rings {
        let mut tile = Tile::default();
        for ([from, to], middle) in sides(ring) {
            let (via, label) = (middle.map(|node| points[node]), labels.of([from, to], middle));
            let side = Side { via, label, ..Side::leaving(from) };
            let Some(middle) = middle else {
                tile.sides.push(side);
                continue;
            };
            let arc = |a, via, b| arc_through(points[a], via, points[b]);
            let curve = arc(from, points[middle], to);
            let curve = curve.ok_or(ImportError::BadCell { at: points[from] })?;
            // Sides with the same ends but their own middle nodes are a seam or a hole.
            if middles.get(&[to, from]).is_some_and(|&other| other != middle) {
                let t = curve.nearest(points[middle]);
                let halves = [(from, 0.5 * t), (middle, 0.5 + 0.5 * t)];
                tile.sides.extend(halves.map(|(from, t)| Side {
                    from,
                    via: Some(curve.point(t)),
                    ..side
                }));
            } else {
                tile.sides.push(side);
            }
        }
        tiles.tiles.push(tile);
    }
    Ok((tiles, labels.finish(&tile_of)))
}

fn nodes_of(&(from, middle): &Corner) -> impl Iterator<Item = usize> + Clone + use<> {
    [from].into_iter().chain(middle)
}

/// The ends and the middle node of each side.
fn sides(ring: &[Corner]) -> impl Iterator<Item = ([usize; 2], Option<usize>)> + Clone {
    let pairs = ring.iter().zip(ring.iter().cycle().skip(1));
    pairs.map(|(&(from, middle), &(to, _))| ([from, to], middle))
}

fn check(cells: &Cells) -> Result<(), ImportError> {
    let groups = || cells.groups.values();
    let named = groups().flat_map(|g| g.nodes.iter().chain(g.lines.iter().flatten())).copied();
    for index in cells.cells.iter().flatten().flat_map(nodes_of).chain(named) {
        let &at = cells.nodes.get(index).ok_or(ImportError::BadIndex { what: "node", index })?;
        if !at.iter().all(|x| x.abs() <= LARGEST) {
            return Err(ImportError::NotFinite { at });
        }
    }
    match groups().flat_map(|group| &group.cells).find(|&&index| index >= cells.cells.len()) {
        Some(&index) => Err(ImportError::BadIndex { what: "cell", index }),
        None => Ok(()),
    }
}

/// The node that stands for each. Quadrilaterals are often collapsed onto a crack tip.
fn collapse(cells: &Cells) -> Vec<usize> {
    let mut sets = Sets::new(cells.nodes.len());
    for cell in &cells.cells {
        let length = |[a, b]: [usize; 2]| (cells.nodes[a] - cells.nodes[b]).norm();
        let longest = sides(cell).map(|side| length(side.0)).fold(0.0, f64::max);
        for ([a, b], middle) in sides(cell).filter(|side| length(side.0) <= COLLAPSED * longest) {
            middle.into_iter().chain([a]).for_each(|node| sets.join(node, b));
        }
    }
    (0..cells.nodes.len()).map(|node| sets.root(node)).collect()
}

fn anticlockwise(
    cell: &[Corner],
    node: &[usize],
    points: &[Point],
) -> Result<Vec<Corner>, ImportError> {
    let renamed = sides(cell).map(|(ends, middle)| (ends.map(|end| node[end]), middle));
    let kept: Vec<_> = renamed.filter(|([from, to], _)| from != to).collect();
    let at = cell.first().map_or(Point::origin(), |corner| points[corner.0]);
    let (mut area, mut longest) = (0.0, 0.0_f64);
    for &([from, to], middle) in &kept {
        let [a, m, b] = [from, middle.unwrap_or(from), to].map(|node| points[node]);
        area += Curve::line(a, m).swept_area(at) + Curve::line(m, b).swept_area(at);
        longest = longest.max((b - a).norm_squared());
    }
    if kept.len() < 3 || area.abs() <= NO_AREA * longest {
        Err(ImportError::BadCell { at })
    } else if area > 0.0 {
        Ok(kept.iter().map(|&([from, _], middle)| (from, middle)).collect())
    } else {
        Ok(kept.iter().rev().map(|&([_, to], middle)| (to, middle)).collect())
    }
}

/// See [`Tiles::noise`]. Numbers of five to nine digits were rounded; shorter ones are exact.
fn noise(points: impl Iterator<Item = Point> + Clone) -> Result<f64, ImportError> {
    let [low, high] = union(points.clone().map(|point| [point; 2]));
    let (size, reach) = ((high - low).max(), low.coords.amax().max(high.coords.amax()));
    if size < LARGEST.recip() {
        return Err(ImportError::Empty);
    }
    let mut numbers = points.flat_map(|point| [point.x, point.y]);
    let is_single = numbers.clone().all(|x| f64::from(x as f32) == x);
    let most = numbers.try_fold(0, |most, x| {
        let text = format!("{x:e}");
        let digits = text.bytes().take_while(|&c| c != b'e').filter(u8::is_ascii_digit).count();
        (digits <= 9).then_some(digits.max(most))
    });
    let rounding = match most {
        Some(digits @ 5..) => {
            let last_place = 10_f64.powf(reach.log10().ceil() - digits as f64);
            (2.0 * last_place).max(SINGLE * reach)
        }
        None if is_single => SINGLE * reach,
        _ => 0.0,
    };
    Ok(rounding.clamp(SINGLE * size, ROUGHEST * size))
}

/// Finds the groups of each side.
struct Labels<'a> {
    cells: &'a Cells,
    node: &'a [usize],
    /// By their sorted ends: the groups, and a point of the side once one has turned up.
    lines: HashMap<[usize; 2], (Vec<usize>, Option<Point>)>,
    /// By node: its groups, each with whether a side there bears the name.
    nodes: HashMap<usize, Vec<(usize, bool)>>,
    numbers: HashMap<Vec<usize>, u32>,
}

impl<'a> Labels<'a> {
    fn new(cells: &'a Cells, node: &'a [usize]) -> Self {
        let numbers = HashMap::from([(Vec::new(), 0)]);
        let mut labels =
            Self { cells, node, lines: HashMap::new(), nodes: HashMap::new(), numbers };
        for (i, group) in cells.groups.values().enumerate() {
            for &line in &group.lines {
                labels.lines.entry(labels.key(line)).or_default().0.push(i);
            }
            for &own in group.nodes.iter().filter(|_| group.lines.is_empty()) {
                let groups = labels.nodes.entry(node[own]).or_default();
                if groups.last() != Some(&(i, false)) {
                    groups.push((i, false));
                }
            }
        }
        labels
    }

    fn key(&self, line: [usize; 2]) -> [usize; 2] {
        let [a, b] = line.map(|end| self.node[end]);
        [a.min(b), a.max(b)]
    }

    fn of(&mut self, [from, to]: [usize; 2], middle: Option<usize>) -> u32 {
        let (points, mut groups) = (&self.cells.nodes, Vec::new());
        if let Some((own, place)) = self.lines.get_mut(&self.key([from, to])) {
            let halfway = nalgebra::center(&points[from], &points[to]);
            *place = Some(middle.map_or(halfway, |middle| points[middle]));
            groups.extend(&*own);
        }
        let nodes = [from, to, middle.unwrap_or(to)];
        for (group, _) in self.nodes.get(&from).cloned().unwrap_or_default() {
            let find = |own: &[(usize, bool)]| own.binary_search_by_key(&group, |g| g.0).ok();
            if nodes.iter().all(|node| self.nodes.get(node).is_some_and(|own| find(own).is_some()))
            {
                groups.push(group);
                for node in nodes {
                    let own = self.nodes.entry(node).or_default();
                    find(own).into_iter().for_each(|i| own[i].1 = true);
                }
            }
        }
        groups.sort_unstable();
        groups.dedup();
        let next = self.numbers.len() as u32;
        if groups.is_empty() { 0 } else { *self.numbers.entry(groups).or_insert(next) }
    }

    fn finish(self, tile_of: &[usize]) -> Groups {
        let points = &self.cells.nodes;
        let named = self.cells.groups.iter().enumerate().map(|(i, (name, group))| {
            let of_line = |&line: &[usize; 2]| match self.lines[&self.key(line)].1 {
                Some(place) => (place, true),
                None => (nalgebra::center(&points[line[0]], &points[line[1]]), false),
            };
            let of_node = |&n: &usize| (points[n], self.nodes[&self.node[n]].contains(&(i, true)));
            let has_lines = !group.lines.is_empty();
            let found: Vec<_> = if has_lines {
                // A collapsed side names nothing.
                let is_long = |line: &&[usize; 2]| self.node[line[0]] != self.node[line[1]];
                group.lines.iter().filter(is_long).map(of_line).collect()
            } else {
                group.nodes.iter().map(of_node).collect()
            };
            Named {
                name: name.clone(),
                tiles: group.cells.iter().map(|&cell| tile_of[cell]).collect(),
                places: found.iter().map(|place| place.0).collect(),
                has_lines,
                further: group.nodes.iter().filter(|_| has_lines).map(|&n| points[n]).collect(),
                is_scattered: !has_lines && found.iter().all(|place| !place.1),
                stray: found.iter().find(|place| !place.1).map(|place| place.0),
            }
        });
        let mut labels = vec![Vec::new(); self.numbers.len()];
        self.numbers.iter().for_each(|(groups, &label)| labels[label as usize].clone_from(groups));
        Groups { named: named.collect(), labels }
    }
}
