//! Why a picture cannot be drawn.

/// Why a picture cannot be drawn.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum PictureError {
    /// A value is not finite, or is zero or less on a logarithmic axis.
    #[error("point {index} of \"{series}\" has the value {value}, which cannot be shown")]
    #[non_exhaustive]
    BadValue {
        /// The name of the series or overlay.
        series: String,
        /// The position of the point in it, from zero.
        index: usize,
        /// The offending coordinate.
        value: f64,
    },
    /// The values on an axis are too large or too small to put ticks round.
    #[error("the axis \"{label}\" cannot span {low:e} to {high:e}")]
    #[non_exhaustive]
    BadRange {
        /// The label of the axis.
        label: String,
        /// The smallest value.
        low: f64,
        /// The largest value.
        high: f64,
    },
    /// The part of the plane to show has no area or is not finite.
    #[error("the window from {low:?} to {high:?} is empty or not finite")]
    #[non_exhaustive]
    BadWindow {
        /// Its lower left corner.
        low: [f64; 2],
        /// Its upper right corner.
        high: [f64; 2],
    },
    /// A field has not one value for each point, or names a point that it lacks.
    #[error("the values, triangles and outline do not match the field's {points} points")]
    #[non_exhaustive]
    Mismatch {
        /// The number of points.
        points: usize,
    },
    /// The picture has too many pixels for a PNG.
    #[error("a picture of {size:?} pixels is too large for a PNG")]
    #[non_exhaustive]
    TooLarge {
        /// Its width and height.
        size: [f64; 2],
    },
}

/// Refuses the first of a list's items that has a number which is not finite.
pub(crate) fn check_finite(
    list: &str,
    items: impl IntoIterator<Item = impl IntoIterator<Item = f64>>,
) -> Result<(), PictureError> {
    for (index, item) in items.into_iter().enumerate() {
        if let Some(value) = item.into_iter().find(|value| !value.is_finite()) {
            return Err(PictureError::BadValue { series: list.into(), index, value });
        }
    }
    Ok(())
}
