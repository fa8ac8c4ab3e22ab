//! A primal-dual point of the standard form, or a direction.

use super::standard::Standard;

#[derive(Clone, Debug, Default)]
pub struct Iterate {
    pub(super) x: Vec<f64>,
    /// `upper - x`. It is kept by itself, since the difference would lose its digits near the bound.
    pub(super) s: Vec<f64>,
    /// The multipliers of the rows, of the lower bounds, and of the upper bounds.
    pub(super) y: Vec<f64>,
    pub(super) z: Vec<f64>,
    pub(super) w: Vec<f64>,
}

#[inline(always)]
pub(super) fn add_multiple(sum: &mut [f64], factor: f64, terms: &[f64]) {
    sum.iter_mut().zip(terms).for_each(|(sum, term)| *sum += factor * term);
}

/// Folds `term` of each index into four lanes, so that the compiler can use vectors.
#[inline(always)]
pub(super) fn fold<const N: usize>(
    slices: [&[f64]; N],
    term: impl Fn([f64; N]) -> f64,
    join: impl Fn(f64, f64) -> f64 + Copy,
) -> f64 {
    let length = slices.iter().fold(usize::MAX, |least, slice| least.min(slice.len()));
    let parts: [_; N] = std::array::from_fn(|k| slices[k][..length].as_chunks::<4>());
    let mut lanes = [0.0; 4];
    for block in 0..length / 4 {
        let values: [[f64; 4]; N] = std::array::from_fn(|k| parts[k].0[block]);
        for (lane, total) in lanes.iter_mut().enumerate() {
            *total = join(*total, term(std::array::from_fn(|k| values[k][lane])));
        }
    }
    let mut total = join(join(lanes[0], lanes[1]), join(lanes[2], lanes[3]));
    for at in 0..length % 4 {
        total = join(total, term(std::array::from_fn(|k| parts[k].1[at])));
    }
    total
}

#[inline(always)]
pub(super) fn larger(a: f64, b: f64) -> f64 {
    if b > a { b } else { a }
}

#[inline(always)]
pub(super) fn inner(a: &[f64], b: &[f64]) -> f64 {
    fold([a, b], |[a, b]| a * b, |a, b| a + b)
}

#[inline(always)]
pub(super) fn largest(values: &[f64]) -> f64 {
    fold([values], |[value]| value.abs(), larger)
}

impl Iterate {
    pub(super) fn zero(standard: &Standard) -> Self {
        let lengths =
            [standard.width(), standard.upper.len(), standard.sides.len(), standard.bounded, standard.upper.len()];
        let [x, s, y, z, w] = lengths.map(|length| vec![0.0; length]);
        Self { x, s, y, z, w }
    }

    /// A mix of iterates, each with a share of the primal point and a factor on the dual one. If they are feasible and the
    /// shares add up to 1, the mix is feasible for the same combination of their costs.
    pub fn mix<'a>(parts: impl IntoIterator<Item = (&'a Iterate, [f64; 2])>) -> Self {
        let mut mix = Self::default();
        for (part, steps) in parts {
            let own = [&mut mix.x, &mut mix.s, &mut mix.y, &mut mix.z, &mut mix.w];
            own.into_iter()
                .zip([&part.x, &part.s, &part.y, &part.z, &part.w])
                .for_each(|(a, b)| a.resize(b.len(), 0.0));
            mix.advance(part, steps);
        }
        mix
    }

    pub fn bytes(&self) -> usize {
        [&self.x, &self.s, &self.y, &self.z, &self.w].iter().map(|values| size_of_val(&values[..])).sum()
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

    /// The primal and the dual step at which a bound is reached.
    #[inline(always)]
    pub(super) fn longest_steps(&self, direction: &Self) -> [f64; 2] {
        let mut rates = [0.0; 2];
        for (ours, theirs) in self.pairs().into_iter().zip(direction.pairs()) {
            for side in 0..2 {
                rates[side] = larger(rates[side], fold([ours[side], theirs[side]], |[at, step]| -step / at, larger));
            }
        }
        rates.map(|rate| 1.0 / rate)
    }
}
