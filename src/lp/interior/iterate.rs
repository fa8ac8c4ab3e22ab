//! A primal-dual point of the standard form, or a direction.

use super::standard::Standard;
use super::vectors::{add_multiple, fold, inner};

#[derive(Clone)]
pub struct Iterate {
    pub(super) x: Vec<f64>,
    /// `upper - x`. It is kept by itself, since the difference would lose its digits near the bound.
    pub(super) s: Vec<f64>,
    /// The multipliers of the rows, of the lower bounds, and of the upper bounds.
    pub(super) y: Vec<f64>,
    pub(super) z: Vec<f64>,
    pub(super) w: Vec<f64>,
}

/// An iterate in single precision, which is enough for a start.
pub struct KeptIterate {
    /// In the order of the iterate's fields.
    vectors: [Vec<f32>; 5],
    pub complementarity: f64,
}

impl KeptIterate {
    pub fn bytes(&self) -> usize {
        self.vectors.iter().map(|values| size_of_val(&values[..])).sum()
    }

    /// The complementarity of this primal point and the dual point of `other`.
    pub fn gap_to(&self, other: &Self) -> f64 {
        let inner = |a: &[f32], b: &[f32]| {
            let blocks = a.as_chunks::<8>().0.iter().zip(b.as_chunks::<8>().0);
            let sums = blocks.fold([0.0; 8], |sums, (a, b)| std::array::from_fn(|k| sums[k] + a[k] * b[k]));
            let rest = a.iter().zip(b).skip(b.len() / 8 * 8).map(|(a, b)| a * b);
            f64::from(sums.into_iter().chain(rest).sum::<f32>())
        };
        inner(&self.vectors[0], &other.vectors[3]) + inner(&self.vectors[1], &other.vectors[4])
    }
}

impl Iterate {
    pub(super) fn zero(standard: &Standard) -> Self {
        let lengths =
            [standard.width(), standard.upper.len(), standard.sides.len(), standard.bounded, standard.upper.len()];
        let [x, s, y, z, w] = lengths.map(|length| vec![0.0; length]);
        Self { x, s, y, z, w }
    }

    /// Becomes a mix of iterates, each with a share of the primal point and a factor on the dual one. If they are feasible
    /// and the shares add up to 1, the mix is feasible for the same combination of their costs.
    pub(super) fn become_mix(&mut self, parts: &[(&KeptIterate, [f64; 2])], upper: &[f64]) {
        let Self { x, s, y, z, w } = self;
        for (index, own) in [&mut *x, &mut *s, y, z, w].into_iter().enumerate() {
            own.fill(0.0);
            for (part, factors) in parts {
                let factor = factors[usize::from(index > 1)];
                own.iter_mut().zip(&part.vectors[index]).for_each(|(sum, &term)| *sum += factor * f64::from(term));
            }
        }
        // No later step would repair what rounding has done to `x + s = upper`.
        for ((x, s), upper) in x.iter_mut().zip(s).zip(upper) {
            (*x, *s) = if x < s { (*x, upper - *x) } else { (upper - *s, *s) };
        }
    }

    pub fn kept(&self) -> KeptIterate {
        let rounded = |values: &Vec<f64>| values.iter().map(|&value| value as f32).collect();
        let vectors = [&self.x, &self.s, &self.y, &self.z, &self.w].map(rounded);
        KeptIterate { vectors, complementarity: self.complementarity() }
    }

    /// Takes a primal and a dual step.
    #[inline(always)]
    pub(super) fn advance(&mut self, direction: &Self, [primal, dual]: [f64; 2]) {
        add_multiple(&mut self.x, primal, &direction.x);
        add_multiple(&mut self.s, primal, &direction.s);
        add_multiple(&mut self.y, dual, &direction.y);
        add_multiple(&mut self.z, dual, &direction.z);
        add_multiple(&mut self.w, dual, &direction.w);
    }

    /// The distances to the lower bounds with their multipliers, and the same for the upper bounds.
    #[inline(always)]
    pub(super) fn pairs(&self) -> [[&[f64]; 2]; 2] {
        [[&self.x[..self.z.len()], &self.z], [&self.s, &self.w]]
    }

    pub(super) fn pair_count(&self) -> f64 {
        (self.z.len() + self.w.len()).max(1) as f64
    }

    /// The duality gap, if the iterate is feasible.
    #[inline(always)]
    pub fn complementarity(&self) -> f64 {
        inner(&self.x, &self.z) + inner(&self.s, &self.w)
    }

    /// The same after these steps.
    #[inline(always)]
    pub(super) fn complementarity_after(&self, direction: &Self, [primal, dual]: [f64; 2]) -> f64 {
        let mut sum = 0.0;
        for ([x, z], [dx, dz]) in self.pairs().into_iter().zip(direction.pairs()) {
            sum += fold([x, z, dx, dz], |[x, z, dx, dz]| (x + primal * dx) * (z + dual * dz), |a, b| a + b);
        }
        sum
    }
}
