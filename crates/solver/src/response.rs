//! Further load cases on a factored system.

use crate::Solution;
use nalgebra::Vector2;

impl Solution<'_> {
    /// Replaces forces on the nodes by the displacements that they alone cause while the supports
    /// are at rest. `cases` holds one load case after another, each with an entry for every node.
    ///
    /// Every eight cases cost one substitution, so it suits the dual problems of error estimates. On a piece
    /// that is free to move, tractions all round its rim balance the forces, and the displacements
    /// include an arbitrary rigid motion.
    #[doc(hidden)]
    pub fn respond(&self, cases: &mut [Vector2<f64>]) {
        let positions = self.model.problem.nodes.positions();
        for forces in cases.chunks_exact_mut(positions.len()) {
            let mut floating = self.pieces.floating().peekable();
            let applied = floating.peek().map(|_| forces.to_vec()).unwrap_or_default();
            floating.for_each(|piece| piece.balance(positions, &applied, forces));
        }
        self.factor.substitute(cases);
    }
}
