//! Drawings in AutoCAD's drawing exchange format.

mod curves;
mod records;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use polymesh::import::Sketch;

use crate::error::{ReadError, Result, excerpt};
use crate::text::{load, narrowed};
use curves::{Curve, Map, curves, insertion, point};
use records::{Record, records};

/// Blocks nested deeper than this contain themselves.
const DEEPEST: usize = 32;
/// The most entities and curves, with every block counted as often as it is inserted.
const MOST: usize = 1_000_000;

/// The lines, arcs, circles, ellipses and polylines of a DXF file's model space.
///
/// Blocks are put where they are inserted. Text, dimensions, hatching, centre lines and hidden layers
/// are left out.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Drawing {
    /// The curves.
    pub sketch: Sketch,
    /// For each layer, the first entity that may be part of an outline but was not read, such as a
    /// spline. That layer is incomplete.
    pub unread: BTreeMap<String, ReadError>,
    /// What was left out that the drawing's author may expect to have an effect.
    pub warnings: Vec<String>,
}

impl Drawing {
    /// Reads a DXF file, in text or binary.
    ///
    /// # Errors
    /// If it cannot be read or breaks the format.
    pub fn read(path: impl AsRef<Path>) -> std::result::Result<Self, ReadError> {
        Self::parse(&path, &load(path.as_ref())?)
    }

    /// As [`read`](Self::read), given the bytes. `path` names the file in errors.
    ///
    /// # Errors
    /// As [`read`](Self::read).
    pub fn parse(path: impl AsRef<Path>, bytes: &[u8]) -> std::result::Result<Self, ReadError> {
        let mut drawing = draw(&narrowed(bytes)).map_err(|error| error.in_file(path.as_ref()))?;
        drawing.unread.values_mut().for_each(|error| error.file = path.as_ref().into());
        Ok(drawing)
    }
}

#[derive(Clone, Default)]
struct Layer {
    name: String,
    line_type: String,
    /// Off or frozen.
    is_hidden: bool,
    /// That also hides whatever a block inserted on it has on other layers.
    is_frozen: bool,
}

#[derive(Default)]
struct Plotter<'a> {
    /// By their names in capitals, as are the blocks.
    layers: BTreeMap<String, Layer>,
    /// Each from its `BLOCK` record on.
    blocks: BTreeMap<String, &'a [Record<'a>]>,
    drawing: Drawing,
    hidden: BTreeSet<String>,
    has_centre_lines: bool,
    /// The layers with hidden edges, such as those of a blind hole.
    dashed: BTreeSet<String>,
    work: usize,
}

fn draw(bytes: &[u8]) -> Result<Drawing> {
    const FROZEN: i64 = 1;
    let records = records(bytes)?;
    let sections = |name: &'static str| {
        let all = records.split(|record| record.kind == "ENDSEC");
        all.filter(move |own| {
            own.first().is_some_and(|first| first.text(2).eq_ignore_ascii_case(name))
        })
    };
    let mut plotter = Plotter::default();
    for record in sections("TABLES").flatten().filter(|record| record.kind == "LAYER") {
        let flags = |code| record.flags(code).map_err(|error| error.at(record.position));
        let is_frozen = flags(70)? & FROZEN != 0;
        let is_hidden = is_frozen || flags(62)? < 0;
        let layer = Layer { name: record.text(2), line_type: record.text(6), is_hidden, is_frozen };
        plotter.layers.insert(layer.name.to_uppercase(), layer);
    }
    let blocks =
        sections("BLOCKS").flat_map(|own| own[1..].split(|record| record.kind == "ENDBLK"));
    plotter.blocks =
        blocks.filter_map(|own| Some((own.first()?.text(2).to_uppercase(), own))).collect();
    let entities =
        sections("ENTITIES").next().ok_or_else(|| ReadError::cut_off("its ENTITIES section"))?;
    plotter.plot(&entities[1..], Map::IDENTITY, "0", 0)?;

    let Plotter { mut drawing, hidden, has_centre_lines, dashed, .. } = plotter;
    let hidden =
        hidden.iter().map(|name| format!("the layer `{name}` is off or frozen, and is left out"));
    drawing.warnings.extend(hidden);
    drawing.warnings.extend(has_centre_lines.then(|| "its centre lines are left out".into()));
    drawing.warnings.extend(dashed.iter().map(|name| {
        format!("the layer `{name}` has the lines of hidden edges, which count as any others")
    }));
    Ok(drawing)
}

impl Plotter<'_> {
    /// Draws entities through `map`. Those on layer 0 go on the layer `outer`.
    fn plot(&mut self, entities: &[Record<'_>], map: Map, outer: &str, depth: usize) -> Result<()> {
        for (i, entity) in entities.iter().enumerate() {
            let plotted = self.plot_one(entity, &entities[i + 1..], (map, outer), depth);
            plotted.map_err(|error| error.at(entity.position))?;
        }
        Ok(())
    }

    fn plot_one(
        &mut self,
        entity: &Record<'_>,
        following: &[Record<'_>],
        (map, outer): (Map, &str),
        depth: usize,
    ) -> Result<()> {
        self.spend(1)?;
        let is_on_paper = depth == 0 && entity.flags(67)? == 1;
        let name = Some(entity.text(8)).filter(|name| !name.is_empty() && name != "0");
        let name = name.unwrap_or_else(|| outer.into());
        if is_on_paper || entity.flags(60)? == 1 || name.eq_ignore_ascii_case("Defpoints") {
            return Ok(());
        }
        let layer = self
            .layers
            .entry(name.to_uppercase())
            .or_insert(Layer { name, ..Layer::default() })
            .clone();
        if entity.kind == "INSERT" {
            if layer.is_frozen {
                self.hidden.insert(layer.name);
                return Ok(());
            }
            return self.insert(entity, (map, &layer.name), depth);
        }
        let found = curves(entity, following);
        let own_type = Some(entity.text(6))
            .filter(|own| !own.is_empty() && !own.eq_ignore_ascii_case("ByLayer"));
        let line_type = own_type.unwrap_or(layer.line_type).to_uppercase();
        match found {
            Ok(curves) if curves.is_empty() => {}
            Err(error) if error.kind == crate::ReadErrorKind::Malformed => return Err(error),
            _ if layer.is_hidden => _ = self.hidden.insert(layer.name),
            _ if line_type.starts_with("CENTER") => self.has_centre_lines = true,
            Err(error) => {
                _ = self.drawing.unread.entry(layer.name).or_insert(error.at(entity.position))
            }
            Ok(curves) => {
                self.spend(curves.len())?;
                self.dashed.extend(line_type.starts_with("HIDDEN").then(|| layer.name.clone()));
                for curve in curves {
                    let sketch = &mut self.drawing.sketch;
                    match map.apply(curve) {
                        Curve::Line([start, end]) => sketch.add_line(&layer.name, start, end),
                        Curve::Arc(centre, axes, sweep) => {
                            sketch.add_arc(&layer.name, centre, axes, sweep)
                        }
                    }
                }
            }
        }
        Ok(())
    }

    fn insert(
        &mut self,
        insert: &Record<'_>,
        (map, layer): (Map, &str),
        depth: usize,
    ) -> Result<()> {
        const EXTERNAL: i64 = 4;
        let name = insert.text(2);
        let refuse =
            |fault: &str| ReadError::malformed(format!("the block `{}` {fault}", excerpt(&name)));
        let block =
            *self.blocks.get(&name.to_uppercase()).ok_or_else(|| refuse("is not defined"))?;
        if depth >= DEEPEST {
            return Err(refuse("contains itself"));
        }
        if block[0].flags(70)? & EXTERNAL != 0 {
            let message = format!("`{}` is in another file: bind it to this one", excerpt(&name));
            let error = ReadError::unsupported(message).at(insert.position);
            self.drawing.unread.entry(layer.into()).or_insert(error);
        }
        let base = point(&block[0], 10).unwrap_or_default();
        for row in 0..insert.flags(71)?.max(1) {
            for column in 0..insert.flags(70)?.max(1) {
                self.spend(1)?;
                self.plot(
                    &block[1..],
                    map.after(insertion(insert, base, [column, row])?),
                    layer,
                    depth + 1,
                )?;
            }
        }
        Ok(())
    }

    fn spend(&mut self, work: usize) -> Result<()> {
        self.work += work;
        let too_large = || ReadError::unsupported(format!("the drawing has over {MOST} entities"));
        (self.work <= MOST).then_some(()).ok_or_else(too_large)
    }
}
