//! One-dimensional bases and rules, built once for each order.

use shapefns::{LineRule, LobattoBasis, gauss_legendre};
use std::sync::OnceLock;

pub(super) const MAX_ORDER: usize = 64;
/// No rule has more points than this beyond the order.
const MAX_EXTRA_POINTS: usize = 16;

/// The shape functions of a side and their derivatives at one value of η.
#[derive(Clone, Debug)]
pub(super) struct Shapes {
    pub n: Vec<f64>,
    pub dn: Vec<f64>,
}

impl Shapes {
    pub(super) fn new(basis: &LobattoBasis, eta: f64) -> Self {
        let (mut n, mut dn) = (vec![0.0; basis.order() + 1], vec![0.0; basis.order() + 1]);
        basis.evaluate_into(eta, &mut n, &mut dn);
        Self { n, dn }
    }
}

#[derive(Debug)]
pub(super) struct Table {
    pub basis: LobattoBasis,
    /// The Gauss points and weights for the coefficient matrices. Order + 1 of them are exact on
    /// a straight side; a side that may be curved gets one more.
    pub stiffness: Vec<(Shapes, f64)>,
    /// For each node, its function and derivative at each of those points.
    pub by_node: Vec<Vec<[f64; 2]>>,
    /// More points, for loads and norms.
    pub fine: Vec<(Shapes, f64)>,
}

pub(super) fn table(order: usize) -> &'static Table {
    static TABLES: [OnceLock<Table>; MAX_ORDER + 1] = [const { OnceLock::new() }; MAX_ORDER + 1];
    TABLES[order].get_or_init(|| {
        let basis = LobattoBasis::new(order);
        let at = |n| gauss(n).iter().map(|(eta, w)| (Shapes::new(&basis, eta), w)).collect();
        let stiffness: Vec<(Shapes, f64)> = at(order + order.min(2));
        let of_node = |i: usize| stiffness.iter().map(|(s, _)| [s.n[i], s.dn[i]]).collect();
        Table { by_node: (0..=order).map(of_node).collect(), stiffness, fine: at(order + 4), basis }
    })
}

pub(super) fn gauss(points: usize) -> &'static LineRule {
    const COUNT: usize = MAX_ORDER + MAX_EXTRA_POINTS + 1;
    static RULES: [OnceLock<LineRule>; COUNT] = [const { OnceLock::new() }; COUNT];
    RULES[points].get_or_init(|| gauss_legendre(points))
}
