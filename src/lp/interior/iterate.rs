//! A primal-dual point of the standard form, or a direction.

use super::standard::Standard;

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

#[inline(always)]
pub(super) fn add_multiple(sum: &mut [f64], factor: f64, terms: &[f64]) {
    sum.iter_mut().zip(terms).for_each(|(sum, term)| *sum += factor * term);
}

/// Folds the terms of each index into four lanes, so that the compiler can use vectors. `term` may also change `out`.
#[inline(always)]
pub(super) fn sweep<const N: usize, const M: usize>(
    out: &mut [f64],
    slices: [&[f64]; N],
    term: impl Fn(&mut f64, [f64; N]) -> [f64; M],
    join: impl Fn(f64, f64) -> f64,
) -> [f64; M] {
    let length = slices.iter().fold(out.len(), |least, slice| least.min(slice.len()));
    let (blocks, rest) = out[..length].as_chunks_mut::<4>();
    let parts: [_; N] = std::array::from_fn(|k| &slices[k].as_chunks::<4>().0[..blocks.len()]);
    let mut lanes = [[0.0; 4]; M];
    for (block, out) in blocks.iter_mut().enumerate() {
        let (values, mut own): ([[f64; 4]; N], _) = (std::array::from_fn(|k| parts[k][block]), *out);
        for lane in 0..4 {
            let terms = term(&mut own[lane], std::array::from_fn(|k| values[k][lane]));
            for (totals, term) in lanes.iter_mut().zip(terms) {
                totals[lane] = join(totals[lane], term);
            }
        }
        *out = own;
    }
    for (at, out) in (length / 4 * 4..).zip(rest) {
        for (totals, term) in lanes.iter_mut().zip(term(out, std::array::from_fn(|k| slices[k][at]))) {
            totals[0] = join(totals[0], term);
        }
    }
    std::array::from_fn(|k| join(join(lanes[k][0], lanes[k][1]), join(lanes[k][2], lanes[k][3])))
}

/// The same for one term that changes nothing.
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
pub fn inner(a: &[f64], b: &[f64]) -> f64 {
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
