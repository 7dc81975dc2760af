//! Drawings of a polygon mesh.

use std::collections::BTreeMap;

use nalgebra::Point2;
use polymesh::{Cell, EdgeKind, Mesh};

use crate::canvas::{Canvas, Colour, INK, Paint, Path, Picture, Pixel};
use crate::chains::{Chains, FINEST, Key, key};
use crate::error::{PictureError, check_finite};
use crate::symbol::{self, Symbol};
use crate::view::{Framing, View};

const REGION_FILLS: [Colour; 5] = [0xe8f0f7, 0xc5e5d6, 0xecd3e2, 0xf4efb8, 0xbcd8ee];
const TIP_FILL: Colour = 0xf9c97c;
const OPEN_FILL: Colour = 0xfcebcc;
const DENSE_FILL: Colour = 0xa3b5c5;
const CELL_EDGE: Colour = 0x53708a;
const CRACK: Colour = 0xc23b00;
/// Interfaces, the boundary and cracks.
const LINES: [Paint; 3] =
    [Paint::stroke(0x7a4fa3, 1.5), Paint::stroke(INK, 1.5), Paint::stroke(CRACK, 2.2)];
const TRIANGLE: Paint = Paint::stroke(0xcc79a7, 0.7);
const POINT: Paint = Paint::fill(0x0072b2);
/// Room for the strokes on the outline, and for symbols, in pixels.
const MARGINS: [f64; 2] = [4.0, 72.0];
/// In pixels across.
const SMALL_CELL: f64 = 7.0;
/// Curves are sampled at this many chords to find the extent of the mesh.
const EXTENT_CHORDS: u32 = 16;

/// A drawing of a [`Mesh`]: cracks in red, tip cells in orange, each region in its own shade.
#[derive(Clone, Debug)]
#[must_use]
pub struct MeshPicture<'a> {
    mesh: &'a Mesh,
    framing: Framing,
    cells: bool,
    ruler: bool,
    triangles: Vec<[Point2<f64>; 3]>,
    points: Vec<Point2<f64>>,
    symbols: Vec<Symbol>,
}

impl<'a> MeshPicture<'a> {
    /// If more cells than this are in view, those too small to make out become a grey tint.
    #[doc(hidden)]
    pub const MANY_CELLS: usize = 20_000;

    /// The whole of `mesh`, at most 800 pixels each way.
    pub fn new(mesh: &'a Mesh) -> Self {
        Self {
            mesh,
            framing: Framing::default(),
            symbols: vec![],
            cells: true,
            ruler: false,
            triangles: vec![],
            points: vec![],
        }
    }

    /// Fits the picture into this many pixels, each at least 16. It keeps its proportions.
    pub fn size(self, width: u32, height: u32) -> Self {
        Self { framing: self.framing.size(width, height), ..self }
    }

    /// Shows only the rectangle with this lower left and upper right corner.
    pub fn window(self, low: impl Into<Point2<f64>>, high: impl Into<Point2<f64>>) -> Self {
        Self { framing: self.framing.window(low.into(), high.into()), ..self }
    }

    /// Whether to draw the cells. Without them the picture shows the body, regions and cracks.
    pub fn cells(self, cells: bool) -> Self {
        Self { cells, ..self }
    }

    /// Adds a scale bar.
    #[doc(hidden)]
    pub fn ruler(self) -> Self {
        Self { ruler: true, ..self }
    }

    /// Lays triangles over the mesh.
    #[doc(hidden)]
    pub fn triangles(mut self, triangles: impl IntoIterator<Item = [Point2<f64>; 3]>) -> Self {
        self.triangles.extend(triangles);
        self
    }

    /// Lays dots over the mesh, for nodes or seeds.
    pub fn points(mut self, points: impl IntoIterator<Item = impl Into<Point2<f64>>>) -> Self {
        self.points.extend(points.into_iter().map(Into::into));
        self
    }

    /// Lays symbols over the mesh. With any, the picture gets a wide margin and a scale bar.
    #[doc(hidden)]
    pub fn symbols(mut self, symbols: impl IntoIterator<Item = Symbol>) -> Self {
        self.symbols.extend(symbols);
        self
    }

    /// Draws it.
    ///
    /// # Errors
    /// If the window is empty, or a point, triangle or symbol is not finite.
    pub fn draw(&self) -> Result<Picture, PictureError> {
        check_finite("points", self.points.iter().map(|p| [p.x, p.y]))?;
        check_finite(
            "triangles",
            self.triangles.iter().map(|t| t.iter().flat_map(|p| [p.x, p.y])),
        )?;
        symbol::check(&self.symbols)?;
        let has_symbols = !self.symbols.is_empty();
        let view = self.framing.view(boundary(self.mesh), MARGINS[usize::from(has_symbols)])?;
        let description = match self.cells {
            true => format!("A mesh of {} cells", self.mesh.cells().len()),
            false => "The body".into(),
        };
        let mut canvas = Canvas::new(view.size, &description);
        let outlines = Outlines::new(self.mesh, &view);
        let mut cells: Vec<_> = self.mesh.cells().filter(|_| self.cells).collect();
        cells.retain(|&cell| view.shows(&rim(cell, &view)));
        let is_dense = cells.len() > Self::MANY_CELLS;
        for (fill, segments) in outlines.regions {
            let fill = if is_dense { DENSE_FILL } else { fill };
            canvas.path(Chains::new(segments).areas(FINEST), Paint::fill(fill));
        }
        cells.retain(|cell| !is_dense || cell.diameter() * view.scale >= SMALL_CELL);
        self.draw_cells(&mut canvas, &view, &cells);

        let mut triangles = Path::default();
        let corners = self.triangles.iter().map(|triangle| triangle.map(|p| view.pixel(p)));
        corners
            .filter(|corners| view.shows(corners))
            .for_each(|corners| triangles.polygon(corners));
        canvas.path(triangles, TRIANGLE);

        for (segments, paint) in outlines.lines.into_iter().zip(LINES) {
            canvas.path(Chains::new(segments).lines(FINEST), paint);
        }
        let tips = self.mesh.tips().iter().map(|tip| tip.position);
        canvas.path(dots(&view, tips, 2.6), Paint::fill(CRACK));
        canvas.path(dots(&view, self.points.iter().copied(), 1.8), POINT);
        if has_symbols {
            symbol::draw(&mut canvas, &view, &self.symbols);
        }
        if has_symbols || self.ruler {
            symbol::draw_ruler(&mut canvas, &view);
        }
        canvas.end_scene(view.size);
        Ok(canvas.finish())
    }

    fn draw_cells(&self, canvas: &mut Canvas, view: &View, cells: &[Cell<'_>]) {
        let mut by_fill = BTreeMap::<_, Path>::new();
        for &cell in cells {
            by_fill.entry(self.fill(cell)).or_default().polygon(rim(cell, view));
        }
        let spacing = (view.size[0] * view.size[1] / cells.len() as f64).sqrt();
        let edge = Paint::stroke(CELL_EDGE, (0.06 * spacing).clamp(0.3, 0.7));
        by_fill.into_iter().for_each(|(fill, path)| canvas.path(path, Paint { fill, ..edge }));
    }

    /// The colour of a cell, or `None` if it spans several regions.
    fn fill(&self, cell: Cell<'_>) -> Option<Colour> {
        if cell.is_open() {
            let at_tip = self.mesh.tips().iter().any(|tip| tip.cell == cell.id());
            return Some(if at_tip { TIP_FILL } else { OPEN_FILL });
        }
        let mut regions = cell.sides().map(|side| side.region());
        let first = regions.next()?;
        regions.all(|region| region == first).then_some(shade(first))
    }
}

fn rim(cell: Cell<'_>, view: &View) -> Vec<Pixel> {
    cell.outline().flat_map(|side| view.trace(side.curve()).skip(1)).collect()
}

/// The lines of the domain, as loose segments.
#[derive(Default)]
struct Outlines {
    /// Round the parts that have each fill.
    regions: BTreeMap<Colour, Vec<[Key; 2]>>,
    /// Those in view, for each of [`LINES`].
    lines: [Vec<[Key; 2]>; 3],
}

impl Outlines {
    fn new(mesh: &Mesh, view: &View) -> Self {
        let mut outlines = Self::default();
        let mut add = |region: usize, line: usize, ends: [Pixel; 2]| {
            outlines.regions.entry(shade(region)).or_default().push(ends.map(key));
            outlines.lines[line].extend(view.shows(&ends).then(|| ends.map(key)));
        };
        for cell in mesh.cells() {
            for (side, next) in cell.outline().zip(cell.outline().cycle().skip(1)) {
                // An interface through the centre of a cell has no edges there.
                if side.region() != next.region() {
                    let [rim, centre] = [side.curve().end(), cell.centre()].map(|p| view.pixel(p));
                    add(side.region(), 0, [rim, centre]);
                    add(next.region(), 0, [centre, rim]);
                }
                let line = match side.edge().kind() {
                    EdgeKind::Interface => 0,
                    EdgeKind::Boundary => 1,
                    EdgeKind::Crack(_) => 2,
                    _ => continue,
                };
                let pixels: Vec<_> = view.trace(side.curve()).collect();
                pixels.windows(2).for_each(|pair| add(side.region(), line, [pair[0], pair[1]]));
            }
        }
        outlines
    }
}

/// A region's fill. No region shares the body's.
fn shade(region: usize) -> Colour {
    REGION_FILLS[region.checked_sub(1).map_or(0, |inner| 1 + inner % (REGION_FILLS.len() - 1))]
}

fn dots(view: &View, points: impl Iterator<Item = Point2<f64>>, radius: f64) -> Path {
    let mut path = Path::default();
    points
        .map(|p| view.pixel(p))
        .filter(|&p| view.shows(&[p]))
        .for_each(|p| path.circle(p, radius));
    path
}

fn boundary(mesh: &Mesh) -> impl Iterator<Item = Point2<f64>> {
    let outline = mesh.edges().filter(|edge| edge.kind() == EdgeKind::Boundary).map(|e| e.curve());
    outline.flat_map(|curve| {
        (0..EXTENT_CHORDS).map(move |i| curve.point(f64::from(i) / f64::from(EXTENT_CHORDS)))
    })
}
