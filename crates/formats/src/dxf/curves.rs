//! The curves of DXF entities.

use std::f64::consts::TAU;

use nalgebra::{Matrix2, Point2, Rotation2, Vector2};

use super::records::Record;
use crate::error::{ReadError, ReadErrorKind, Result};

/// A slope below this is level.
const LEVEL: f64 = 1e-6;
/// An arc with a smaller bulge is its chord: its centre is too far away to compute with.
const FLAT_BULGE: f64 = 1e-7;
/// An arc within this of a full turn has its angles rounded.
const ROUNDED: f64 = 1e-5;

#[derive(Clone, Copy)]
pub(super) enum Curve {
    Line([Point2<f64>; 2]),
    /// As [`Sketch::add_arc`](polymesh::import::Sketch::add_arc) takes it.
    Arc(Point2<f64>, [Vector2<f64>; 2], f64),
}

/// An affine map of the plane.
#[derive(Clone, Copy)]
pub(super) struct Map(pub Matrix2<f64>, pub Vector2<f64>);

impl Map {
    pub(super) const IDENTITY: Self =
        Self(Matrix2::new(1.0, 0.0, 0.0, 1.0), Vector2::new(0.0, 0.0));

    /// `inner` and then this.
    pub(super) fn after(self, inner: Self) -> Self {
        Self(self.0 * inner.0, self.0 * inner.1 + self.1)
    }

    pub(super) fn apply(self, curve: Curve) -> Curve {
        match curve {
            Curve::Line(ends) => Curve::Line(ends.map(|end| self.0 * end + self.1)),
            Curve::Arc(centre, axes, sweep) => {
                Curve::Arc(self.0 * centre + self.1, axes.map(|a| self.0 * a), sweep)
            }
        }
    }
}

fn not_plane(entity: &Record<'_>) -> ReadError {
    let message = format!("this {} is not parallel to the x-y plane", entity.kind);
    ReadError::new(ReadErrorKind::NotPlane, message)
}

pub(super) fn point(record: &Record<'_>, code: i64) -> Result<Point2<f64>> {
    Ok(Point2::new(record.number(code)?, record.number(code + 10)?))
}

/// From an entity's own coordinates to the drawing's. Seen from below, its x axis is reversed.
fn own_frame(entity: &Record<'_>) -> Result<Map> {
    let (x, y) = (entity.number_or(210, 0.0)?, entity.number_or(220, 0.0)?);
    let z = entity.number_or(230, 1.0)?;
    let frame = Map(Matrix2::new(z.signum(), 0.0, 0.0, 1.0), Vector2::zeros());
    (x.hypot(y) <= LEVEL * z.abs()).then_some(frame).ok_or_else(|| not_plane(entity))
}

/// The map of the copy in a column and row of an `INSERT`, for a block with this `base` point.
pub(super) fn insertion(
    insert: &Record<'_>,
    base: Point2<f64>,
    [column, row]: [i64; 2],
) -> Result<Map> {
    let turn = Rotation2::new(insert.number_or(50, 0.0)?.to_radians()).into_inner();
    let scale = Matrix2::new(insert.number_or(41, 1.0)?, 0.0, 0.0, insert.number_or(42, 1.0)?);
    let step = Vector2::new(
        column as f64 * insert.number_or(44, 0.0)?,
        row as f64 * insert.number_or(45, 0.0)?,
    );
    let shift = point(insert, 10)?.coords + turn * (step - scale * base.coords);
    Ok(own_frame(insert)?.after(Map(turn * scale, shift)))
}

/// The curves of an entity. The `vertices` are the records that follow it.
pub(super) fn curves(entity: &Record<'_>, vertices: &[Record<'_>]) -> Result<Vec<Curve>> {
    let own = match entity.kind.as_str() {
        "LINE" => {
            let ends = [point(entity, 10)?, point(entity, 11)?];
            let rise = entity.number_or(31, 0.0)? - entity.number_or(30, 0.0)?;
            let is_level = rise.abs() <= LEVEL * (ends[1] - ends[0]).norm();
            return is_level.then(|| vec![Curve::Line(ends)]).ok_or_else(|| not_plane(entity));
        }
        "ELLIPSE" => {
            let major = point(entity, 11)?.coords;
            let minor =
                Vector2::new(-major.y, major.x) * entity.number(40)? * own_frame(entity)?.0.m11;
            let span = [entity.number_or(41, 0.0)?, entity.number_or(42, TAU)?];
            return Ok(vec![arc(point(entity, 10)?, [major, minor], span)]);
        }
        kind @ ("CIRCLE" | "ARC") => {
            let span =
                if kind == "ARC" { [entity.number(50)?, entity.number(51)?] } else { [0.0, 360.0] };
            let radius = entity.number(40)?;
            vec![arc(
                point(entity, 10)?,
                [Vector2::x() * radius, Vector2::y() * radius],
                span.map(f64::to_radians),
            )]
        }
        "LWPOLYLINE" => polyline(&light_vertices(entity)?, entity.flags(70)?),
        "POLYLINE" => return heavy_polyline(entity, vertices),
        "SPLINE" | "REGION" | "3DFACE" | "3DSOLID" | "BODY" | "MESH" | "MLINE" | "HELIX" => {
            return Err(unread(&entity.kind));
        }
        _ => return Ok(Vec::new()),
    };
    let frame = own_frame(entity)?;
    Ok(own.into_iter().map(|curve| frame.apply(curve)).collect())
}

fn unread(kind: &str) -> ReadError {
    ReadError::unsupported(format!("a {kind} is not read: convert it to lines, arcs or a polyline"))
}

/// The arc from one parameter onward to another.
fn arc(centre: Point2<f64>, [a, b]: [Vector2<f64>; 2], [from, to]: [f64; 2]) -> Curve {
    let (turns, onward) = (((to - from) / TAU).round(), (to - from).rem_euclid(TAU));
    let is_full = turns != 0.0 && (to - from - turns * TAU).abs() <= ROUNDED;
    let sweep = if is_full { TAU } else { onward };
    let (sin, cos) = from.sin_cos();
    Curve::Arc(centre, [a * cos + b * sin, b * cos - a * sin], sweep)
}

/// A point, and the bulge of the side that leaves it: the tangent of a quarter of its sweep.
type Vertex = (Point2<f64>, f64);

fn light_vertices(entity: &Record<'_>) -> Result<Vec<Vertex>> {
    let mut vertices: Vec<Vertex> = Vec::new();
    for (code, value) in &entity.pairs {
        match (code, vertices.last_mut()) {
            (10, _) => vertices.push((Point2::new(value.number()?, f64::NAN), 0.0)),
            (20, Some(last)) => last.0.y = value.number()?,
            (42, Some(last)) => last.1 = value.number()?,
            _ => {}
        }
    }
    Ok(vertices)
}

fn heavy_polyline(entity: &Record<'_>, records: &[Record<'_>]) -> Result<Vec<Curve>> {
    const SPATIAL: i64 = 8;
    const MESH: i64 = 16 | 64;
    const CONTROL_POINT: i64 = 16;
    let flags = entity.flags(70)?;
    if flags & MESH != 0 {
        return Err(unread("polygon mesh"));
    }
    let (mut vertices, mut heights) = (Vec::new(), Vec::new());
    for record in records.iter().take_while(|record| record.kind == "VERTEX") {
        if record.flags(70)? & CONTROL_POINT == 0 {
            vertices.push((point(record, 10)?, record.number_or(42, 0.0)?));
            heights.push(record.number_or(30, 0.0)?);
        }
    }
    let slopes = |i: usize| {
        (heights[i] - heights[i - 1]).abs() > LEVEL * (vertices[i].0 - vertices[i - 1].0).norm()
    };
    let frame = match flags & SPATIAL {
        0 => own_frame(entity)?,
        _ if (1..vertices.len()).any(slopes) => return Err(not_plane(entity)),
        _ => Map::IDENTITY,
    };
    Ok(polyline(&vertices, flags).into_iter().map(|curve| frame.apply(curve)).collect())
}

fn polyline(vertices: &[Vertex], flags: i64) -> Vec<Curve> {
    const CLOSED: i64 = 1;
    let next = vertices.iter().skip(1).chain(vertices.first().filter(|_| flags & CLOSED != 0));
    let side = |(&(start, bulge), &(end, _)): (&Vertex, &Vertex)| {
        if bulge.abs() < FLAT_BULGE {
            return Curve::Line([start, end]);
        }
        let left = |v: Vector2<f64>| Vector2::new(-v.y, v.x);
        let a = 0.5 * (start - end) - left(end - start) * (0.25 * (bulge.recip() - bulge));
        Curve::Arc(start - a, [a, left(a)], 4.0 * bulge.atan())
    };
    vertices.iter().zip(next).map(side).collect()
}
