//! Pictures of the model and of its mesh.

use pictures::{MeshPicture, Symbol};
use polyfrac::internal::{Arrow, Hold, LoadSketch, Spread};
use polyfrac::{NotchResult, Sketch, TipResult};

use super::{Figure, Result, length, less};

const ROOM: [u32; 2] = [920, 620];
/// The weakest load is drawn at least this long beside the strongest of its kind.
const WEAKEST: f64 = 0.55;
/// More probes than this go without their names.
const MOST_NAMES: usize = 30;

/// The cells of a mesh.
pub fn mesh(sketch: &Sketch) -> Result<Figure> {
    let picture = MeshPicture::new(&sketch.mesh).size(ROOM[0], ROOM[1]).draw()?;
    Ok(Figure { name: "mesh".into(), picture })
}

/// The body with its supports, loads and probes, and the numbers of these `tips` among `all`.
pub fn model(sketch: &Sketch, all: &[TipResult], tips: &[usize]) -> Result<Figure> {
    marked(sketch, all, tips, &[])
}

/// The same, with the names of `notches`.
pub(super) fn marked(
    sketch: &Sketch,
    all: &[TipResult],
    tips: &[usize],
    notches: &[NotchResult],
) -> Result<Figure> {
    let name = |notch: &NotchResult| {
        let (sin, cos) = notch.angle.to_radians().sin_cos();
        label(notch.name.clone(), notch.position, [cos, sin], 8.0)
    };
    let is_apart = |notch: &&NotchResult| all.iter().all(|tip| tip.position != notch.position);
    let mut symbols: Vec<_> = notches.iter().filter(is_apart).map(name).collect();
    for (index, holds) in sketch.supports.iter().enumerate() {
        let support = |hold: &Hold| Symbol::Support {
            at: hold.position,
            outward: hold.normal,
            held: hold.held,
        };
        symbols.extend(holds.iter().map(support));
        if let Some(hold) = middle(holds, |hold| hold.position) {
            symbols.push(label(format!("S{}", index + 1), hold.position, hold.normal, 20.0));
        }
    }
    for (index, load) in sketch.loads.iter().enumerate() {
        let kind = sketch.loads.iter().filter(|other| other.spread == load.spread);
        symbols.extend(arrows(load, kind.map(peak).fold(0.0, f64::max), format!("L{}", index + 1)));
    }
    for (name, at) in &sketch.probes {
        symbols.push(Symbol::Ring { at: *at });
        if sketch.probes.len() <= MOST_NAMES {
            symbols.push(label(name.clone(), *at, [0.0; 2], 8.0));
        }
    }
    for &index in tips {
        let (sin, cos) = all[index].angle.to_radians().sin_cos();
        symbols.push(label((index + 1).to_string(), all[index].position, [cos, sin], 6.0));
    }
    let picture = MeshPicture::new(&sketch.mesh).size(ROOM[0], ROOM[1]).cells(false);
    Ok(Figure { name: "model".into(), picture: picture.symbols(symbols).draw()? })
}

/// A label at this distance in the direction `away`, or up and to the right if that is zero.
fn label(text: String, at: [f64; 2], away: [f64; 2], distance: f64) -> Symbol {
    let away = if away == [0.0; 2] { [0.7; 2] } else { away };
    Symbol::Label { at, offset: away.map(|v| v * distance), text }
}

/// The item nearest to the mean of their positions.
fn middle<T>(items: &[T], position: impl Fn(&T) -> [f64; 2]) -> Option<&T> {
    let sum = |axis: usize| items.iter().map(|item| position(item)[axis]).sum::<f64>();
    let mean = [0, 1].map(|axis| sum(axis) / items.len() as f64);
    let distance = |item: &T| length(less(position(item), mean));
    items.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

fn peak(load: &LoadSketch) -> f64 {
    load.arrows.iter().map(|arrow| length(arrow.vector)).fold(0.0, f64::max)
}

/// The arrows of a load, and its name beside a long one. `strongest` is the peak of its kind.
fn arrows(load: &LoadSketch, strongest: f64, name: String) -> Vec<Symbol> {
    let own = peak(load);
    if own == 0.0 {
        return Vec::new();
    }
    let longest = match load.spread {
        Spread::Point => 48.0,
        Spread::Lines => 34.0,
        Spread::Body => 22.0,
    };
    let pixels =
        |vector: [f64; 2]| vector.map(|v| v / own * longest * WEAKEST.max(own / strongest));
    let arrow = |arrow: &Arrow| Symbol::Arrow {
        at: arrow.position,
        outward: arrow.normal,
        vector: pixels(arrow.vector),
    };
    let long: Vec<_> = load.arrows.iter().filter(|a| length(a.vector) >= 0.9 * own).collect();
    let Some(named) = middle(&long, |arrow| arrow.position) else { return Vec::new() };
    let ([x, y], [nx, ny]) = (pixels(named.vector), named.normal);
    let name = match named.normal {
        [0.0, 0.0] => label(name, named.position, [x, y], 1.0 + 4.0 / x.hypot(y)),
        normal => label(name, named.position, normal, (x * nx + y * ny).abs().max(10.0) + 5.0),
    };
    load.arrows.iter().map(arrow).chain([name]).collect()
}
