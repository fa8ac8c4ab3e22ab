//! Loops over dense vectors, written so that the compiler can use vector instructions.

use crate::lp::larger;

#[inline(always)]
pub fn add_multiple(sum: &mut [f64], factor: f64, terms: &[f64]) {
    sum.iter_mut().zip(terms).for_each(|(sum, term)| *sum += factor * term);
}

/// Joins each of the `M` terms of all indices, in four lanes. `term` may also change its index of `out`.
#[inline(always)]
pub fn sweep<T: Copy, const N: usize, const M: usize>(
    out: &mut [T],
    slices: [&[f64]; N],
    term: impl Fn(&mut T, [f64; N]) -> [f64; M],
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
                totals[lane] = join(term, totals[lane]);
            }
        }
        *out = own;
    }
    for (at, out) in (length / 4 * 4..).zip(rest) {
        for (totals, term) in lanes.iter_mut().zip(term(out, std::array::from_fn(|k| slices[k][at]))) {
            totals[0] = join(term, totals[0]);
        }
    }
    std::array::from_fn(|k| join(join(lanes[k][0], lanes[k][1]), join(lanes[k][2], lanes[k][3])))
}

/// The same for one term that changes nothing.
#[inline(always)]
pub fn fold<const N: usize>(
    slices: [&[f64]; N],
    term: impl Fn([f64; N]) -> f64,
    join: impl Fn(f64, f64) -> f64,
) -> f64 {
    sweep(&mut vec![(); slices[0].len()], slices, |(), values| [term(values)], join)[0]
}

#[inline(always)]
pub fn inner(a: &[f64], b: &[f64]) -> f64 {
    fold([a, b], |[a, b]| a * b, |a, b| a + b)
}

#[inline(always)]
pub fn largest(values: &[f64]) -> f64 {
    fold([values], |[value]| value.abs(), larger)
}
