//! Filled contours of a field.

use std::collections::BTreeMap;

use nalgebra::Point2;

use crate::canvas::{Anchor, Canvas, INK, Paint, Path, Picture, Pixel, text_width};
use crate::chains::{Chains, FINEST, key};
use crate::colours::{Bands, Spread};
use crate::contours::Contours;
use crate::error::{PictureError, check_finite};
use crate::symbol::{self, Symbol};
use crate::view::{Framing, View};

const OUTLINE: Paint = Paint::stroke(INK, 1.1);
const BEFORE: Paint = Paint { dashes: Some([4.0, 4.0]), ..Paint::stroke(0x8593a0, 0.9) };
/// The points of all contours together, by default: about 300 kB of SVG.
const BUDGET: usize = 40_000;
/// Contours are thinned by at most this many pixels to keep to the budget.
const COARSEST: f64 = 3.0;
// Lengths in pixels.
const NEAR_SINGULAR: f64 = 14.0;
const MARGIN: f64 = 30.0;
const BAR_HEIGHTS: [f64; 2] = [290.0, 380.0];
const GAP: f64 = 12.0;
const NOTE_HEIGHT: f64 = 26.0;

/// Filled contours of a field that is linear on triangles, with a colour bar.
///
/// The scale holds the values away from [singular](Self::singular) points, unless they exceed three
/// times those that cover nearly all the area. Values beyond it get a dark colour of their own, so a
/// sharp peak leaves the rest readable.
///
/// ```
/// use pictures::FieldPicture;
///
/// let points = [[0.0, 0.0], [2.0, 0.0], [2.0, 1.0], [0.0, 1.0]];
/// let values = points.map(|[x, y]| x * y);
/// let picture = FieldPicture::new(&points, &[[0, 1, 2], [0, 2, 3]], &values).label("xy").draw()?;
/// assert!(picture.svg().contains(">xy</text>"));
/// # Ok::<(), pictures::PictureError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct FieldPicture<'a> {
    points: &'a [[f64; 2]],
    triangles: &'a [[usize; 3]],
    values: &'a [f64],
    outline: &'a [[usize; 2]],
    before: Option<&'a [[f64; 2]]>,
    framing: Framing,
    label: String,
    note: String,
    symbols: Vec<Symbol>,
    singular: &'a [usize],
    least_span: f64,
    budget: usize,
}

impl<'a> FieldPicture<'a> {
    /// A field with a value at each point, at most 800 pixels each way. The triangles all turn the
    /// same way. It may jump where they share no points.
    pub fn new(points: &'a [[f64; 2]], triangles: &'a [[usize; 3]], values: &'a [f64]) -> Self {
        Self {
            points,
            triangles,
            values,
            outline: &[],
            before: None,
            framing: Framing::default(),
            label: String::new(),
            note: String::new(),
            symbols: Vec::new(),
            singular: &[],
            least_span: 0.0,
            budget: BUDGET,
        }
    }

    /// Fits the drawing into this many pixels, keeping its proportions. The bar lies outside it.
    pub fn size(self, width: u32, height: u32) -> Self {
        Self { framing: self.framing.size(width, height), ..self }
    }

    /// Shows, and fits the scale to, only the rectangle with this lower left and upper right corner.
    pub fn window(self, low: impl Into<Point2<f64>>, high: impl Into<Point2<f64>>) -> Self {
        Self { framing: self.framing.window(low.into(), high.into()), ..self }
    }

    /// Draws lines between these pairs of points.
    pub fn outline(self, outline: &'a [[usize; 2]]) -> Self {
        Self { outline, ..self }
    }

    /// Draws the outline again, dashed, at the places that the points had before they moved.
    pub fn before(self, points: &'a [[f64; 2]]) -> Self {
        Self { before: Some(points), ..self }
    }

    /// Names the quantity, beside the bar.
    pub fn label(self, label: impl Into<String>) -> Self {
        Self { label: label.into(), ..self }
    }

    /// Writes a line under the picture.
    pub fn note(self, note: impl Into<String>) -> Self {
        Self { note: note.into(), ..self }
    }

    /// Lays symbols over the field.
    #[doc(hidden)]
    pub fn symbols(mut self, symbols: impl IntoIterator<Item = Symbol>) -> Self {
        self.symbols.extend(symbols);
        self
    }

    /// Names points at which the field may be unbounded. The scale ignores what is close to them.
    pub fn singular(self, points: &'a [usize]) -> Self {
        Self { singular: points, ..self }
    }

    /// Makes the scale at least this wide, so that round-off in a uniform field stays unseen.
    #[doc(hidden)]
    pub fn least_span(self, least_span: f64) -> Self {
        Self { least_span, ..self }
    }

    /// Thins the contours to about this many points, in place of 40,000. One takes 7 bytes of SVG.
    #[doc(hidden)]
    pub fn budget(self, points: usize) -> Self {
        Self { budget: points, ..self }
    }

    /// Draws it.
    ///
    /// # Errors
    /// If the lists do not match, a number is not finite, or there is no area to show.
    pub fn draw(&self) -> Result<Picture, PictureError> {
        self.check()?;
        let all = self.points.iter().chain(self.before.into_iter().flatten());
        let view = self.framing.view(all.map(|&point| point.into()), MARGIN)?;
        let pixels = |points: &[[f64; 2]]| -> Vec<_> {
            points.iter().map(|&point| view.pixel(point.into())).collect()
        };
        let now = pixels(self.points);
        let mut shown = self.triangles.to_vec();
        shown.retain(|corners| view.shows(&corners.map(|i| now[i])));
        let bands = Bands::new(self.spread(&view, &now, &shown));

        let [width, height] = view.size;
        let bar = height.clamp(BAR_HEIGHTS[0], BAR_HEIGHTS[1]);
        let note = if self.note.is_empty() { 0.0 } else { NOTE_HEIGHT };
        let size =
            [(width + GAP + bands.width()).max(text_width(&self.note)), height.max(bar) + note];
        let mut canvas = Canvas::new(size, &format!("Contours of {}", self.label));
        if let Some(before) = self.before {
            canvas.path(self.lines(&view, &pixels(before)), BEFORE);
        }
        self.draw_bands(&mut canvas, &Contours::new(&now, self.values, &shown), &bands);
        canvas.path(self.lines(&view, &now), OUTLINE);
        symbol::draw(&mut canvas, &view, &self.symbols);
        symbol::draw_ruler(&mut canvas, &view);
        canvas.end_scene(view.size);
        bands.draw(&mut canvas, [width + GAP, 0.5 * (height - bar).max(0.0)], bar, &self.label);
        if note > 0.0 {
            canvas.text([2.0, size[1] - 0.5 * note], Anchor::Start, &self.note);
        }
        Ok(canvas.finish())
    }

    fn check(&self) -> Result<(), PictureError> {
        let count = self.points.len();
        let mut indices = self
            .triangles
            .iter()
            .flatten()
            .chain(self.outline.iter().flatten())
            .chain(self.singular);
        let before = self.before.unwrap_or(self.points);
        if self.values.len() != count || before.len() != count || indices.any(|&i| i >= count) {
            return Err(PictureError::Mismatch { points: count });
        }
        check_finite("points", self.points.iter().copied())?;
        check_finite("points before", before.iter().copied())?;
        check_finite("values", self.values.iter().map(|&value| [value]))?;
        check_finite("least span", [[self.least_span]])?;
        symbol::check(&self.symbols)
    }

    fn spread(&self, view: &View, pixels: &[Pixel], shown: &[[usize; 3]]) -> Spread {
        let part = |corners: &[usize; 3]| {
            let [a, b, c] = corners.map(|i| Point2::from(pixels[i]));
            [corners.iter().map(|&i| self.values[i] / 3.0).sum(), (b - a).perp(&(c - a)).abs()]
        };
        let square = |pixel: Pixel| pixel.map(|v| (v / NEAR_SINGULAR).floor() as i64);
        let mut singular = BTreeMap::<_, Vec<Point2<f64>>>::new();
        for pixel in self.singular.iter().map(|&i| pixels[i]).filter(|&p| view.shows(&[p])) {
            let [x, y] = square(pixel);
            (0..9).for_each(|i| {
                singular.entry([x + i % 3 - 1, y + i / 3 - 1]).or_default().push(pixel.into())
            });
        }
        let is_regular = |&&i: &&usize| {
            let mut near = singular.get(&square(pixels[i])).into_iter().flatten();
            near.all(|point| (point - Point2::from(pixels[i])).norm() > NEAR_SINGULAR)
        };
        let range = |points: &mut dyn Iterator<Item = &usize>| {
            points.map(|&i| [self.values[i]; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
        };
        let extremes = range(&mut shown.iter().flatten()).unwrap_or_default();
        Spread {
            parts: shown.iter().map(part).collect(),
            extremes,
            peaks: range(&mut shown.iter().flatten().filter(is_regular)).unwrap_or(extremes),
            least_span: self.least_span,
        }
    }

    fn draw_bands(&self, canvas: &mut Canvas, contours: &Contours<'_>, bands: &Bands) {
        let layers: Vec<_> =
            bands.layers().map(|(level, fill)| (contours.above(level), fill)).collect();
        let mut tolerance = FINEST;
        loop {
            let paths: Vec<_> = layers.iter().map(|(chains, _)| chains.areas(tolerance)).collect();
            let points: usize = paths.iter().map(|path| path.0.len()).sum();
            if points <= self.budget || tolerance >= COARSEST {
                let fills = layers.iter().map(|(_, fill)| Paint::fill(*fill));
                return paths
                    .into_iter()
                    .zip(fills)
                    .for_each(|(path, fill)| canvas.path(path, fill));
            }
            tolerance *= 2.0;
        }
    }

    fn lines(&self, view: &View, pixels: &[Pixel]) -> Path {
        let segments = self.outline.iter().map(|pair| pair.map(|i| pixels[i]));
        let shown = segments.filter(|ends| view.shows(ends)).map(|ends| ends.map(key));
        Chains::new(shown.collect()).lines(FINEST)
    }
}
