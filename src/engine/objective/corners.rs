//! A short list of boxes, each by the worst outcome inside, in the form that every node of a tree reads.

use std::sync::Arc;

use crate::front::general::{Vector, is_at_most, split};
use crate::lp::Lane;
use crate::model::Model;

/// Stands for no limit, and can be multiplied by zero.
pub const FAR: f64 = 1e150;
pub const LANES: usize = Model::MOST_OBJECTIVES.div_ceil(Lane::WIDTH);

/// One number for each objective, and then zeros.
pub type Packed = [Lane; LANES];

pub fn packed(numbers: &[f64]) -> Packed {
    let mut lanes = Packed::default();
    numbers.iter().enumerate().for_each(|(k, &number)| *Lane::at(&mut lanes, k) = number.min(FAR));
    lanes
}

pub fn unpacked(lanes: &[Lane], width: usize) -> Vector {
    Vector::from_fn(width, |k| Some(Lane::get(lanes, k)).filter(|&side| side < FAR).unwrap_or(f64::INFINITY))
}

#[inline(always)]
pub fn dot<const N: usize>(a: &[Lane], b: &[Lane]) -> f64 {
    (1..N).fold(a[0] * b[0], |sum, lane| sum + a[lane] * b[lane]).sum()
}

/// Keeps of these boxes what beats an outcome in some objective, by being no worse there than `better`. False if that changes
/// nothing.
pub fn exclude(corners: &mut Vec<Vector>, better: &Vector) -> bool {
    let hit =
        Vec::from_iter(corners.extract_if(.., |corner| corner.iter().zip(&**better).all(|(side, value)| side > value)));
    let touched = Vec::from_iter(corners.iter().map(|corner| &**corner).filter(|corner| is_at_most(better, corner)));
    let parts = split(&Vec::from_iter(hit.iter().map(|corner| &**corner)), &touched);
    corners.extend(parts.into_iter().map(|(index, k)| hit[index].with(k, better[k])));
    !hit.is_empty()
}

#[derive(Clone, Debug)]
pub struct Corners {
    /// The corners one after the other, each in as many lanes as it needs. A node shares them with its ancestors.
    lanes: Arc<[Lane]>,
    /// A bit for each that is still in the list.
    members: [u64; 2],
    /// No corner scores more.
    pub ceiling: f64,
}

impl Corners {
    pub const MOST: usize = 128;

    /// More than fit become one box around them all.
    pub fn new(corners: &[Vector], weights: &Vector) -> Self {
        if corners.len() > Self::MOST {
            return Self::new(&[corners.iter().fold(corners[0], |limit, corner| limit.zip(corner, f64::max))], weights);
        }
        let stride = weights.len().div_ceil(Lane::WIDTH);
        let members = u128::MAX.checked_shr((Self::MOST - corners.len()) as u32).unwrap_or(0);
        let mut lanes = vec![Lane::ZERO; stride * corners.len()];
        for (own, corner) in lanes.chunks_exact_mut(stride).zip(corners) {
            corner.iter().enumerate().for_each(|(k, &side)| *Lane::at(own, k) = if side < FAR { side } else { FAR });
        }
        Self {
            lanes: lanes.into(),
            members: [members as u64, (members >> 64) as u64],
            ceiling: corners.iter().fold(f64::NEG_INFINITY, |most, corner| weights.score(corner).max(most)),
        }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        (self.members[0].count_ones() + self.members[1].count_ones()) as usize
    }

    /// Those of the members, by their bits, that pass the test.
    #[inline(always)]
    fn select(&self, stride: usize, mut passes: impl FnMut(&[Lane]) -> bool) -> [u64; 2] {
        let mut selected = [0; 2];
        for (word, selected) in selected.iter_mut().enumerate() {
            let mut left = self.members[word];
            while left != 0 {
                let bit = left.trailing_zeros() as usize;
                left &= left - 1;
                *selected |= u64::from(passes(&self.lanes[(64 * word + bit) * stride..][..stride])) << bit;
            }
        }
        selected
    }

    pub fn to_vec(&self, width: usize) -> Vec<Vector> {
        let mut corners = Vec::with_capacity(self.len() + 2 * width);
        self.select(width.div_ceil(Lane::WIDTH), |corner| (corners.push(unpacked(corner, width)), true).1);
        corners
    }

    /// Those that have `point` inside.
    #[inline(always)]
    fn select_around(&self, point: &Packed, stride: usize) -> [u64; 2] {
        self.select(stride, |corner| {
            corner.iter().zip(point).fold(0, |bits, (&side, at)| bits | at.greater_bits(side)) == 0
        })
    }

    /// A box that has `point` inside.
    pub fn around(&self, point: &Packed, width: usize) -> Option<Vector> {
        let members = self.select_around(point, width.div_ceil(Lane::WIDTH));
        Self { members, ..self.clone() }.to_vec(width).pop()
    }

    /// See [`exclude`]. None, with the boxes left whole, if their parts are too many.
    #[inline(always)]
    pub fn exclude(&mut self, better: &Vector, weights: &Vector) -> Option<bool> {
        let (width, point) = (better.len(), packed(better));
        let is_hit = |corner: &[Lane]| {
            corner.iter().zip(point).map(|(side, at)| side.greater_bits(at).count_ones()).sum::<u32>() == width as u32
        };
        if self.select(width.div_ceil(Lane::WIDTH), is_hit) == [0; 2] {
            return Some(false);
        }
        let mut corners = self.to_vec(width);
        exclude(&mut corners, better);
        (corners.len() <= Self::MOST).then(|| *self = Self::new(&corners, weights)).map(|()| true)
    }

    /// Keeps the corners that `passes` says, and writes the worst value that they leave each objective. False if none is left.
    /// A corner has `N` lanes.
    #[inline(always)]
    pub fn keep<const N: usize>(
        &mut self,
        weights: &Packed,
        limit: &mut Packed,
        passes: impl FnMut(&[Lane]) -> bool,
    ) -> bool {
        self.members = self.select(N, passes);
        let (mut worst, mut ceiling) = ([Lane::splat(f64::NEG_INFINITY); N], f64::NEG_INFINITY);
        self.select(N, |corner| {
            (0..N).for_each(|lane| worst[lane] = worst[lane].max(corner[lane]));
            let score = dot::<N>(weights, corner);
            ceiling = if score > ceiling { score } else { ceiling };
            true
        });
        limit[..N].copy_from_slice(&worst);
        self.ceiling = if ceiling < FAR.sqrt() { ceiling } else { f64::INFINITY };
        self.members != [0; 2]
    }

    /// For a point in no box: those boxes that it leaves farthest behind in one and the same objective, and the others.
    /// Distances are in units of `1 / scales`.
    pub fn divide(&self, point: &Packed, scales: &Vector) -> Option<[Self; 2]> {
        let (width, stride) = (scales.len(), scales.len().div_ceil(Lane::WIDTH));
        if self.select_around(point, stride) != [0; 2] {
            return None;
        }
        let farthest = |corner: &[Lane]| {
            let distances = (0..width).map(|k| ((Lane::get(point, k) - Lane::get(corner, k)) * scales[k], k));
            distances.fold((f64::NEG_INFINITY, 0), |most, next| if next.0 > most.0 { next } else { most }).1
        };
        let mut counts = [0_u8; Model::MOST_OBJECTIVES];
        self.select(stride, |corner| (counts[farthest(corner)] += 1, true).1);
        let axis = (0..width).max_by_key(|&k| counts[k])?;
        let first = self.select(stride, |corner| farthest(corner) == axis);
        let rest = [0, 1].map(|word| self.members[word] & !first[word]);
        (first != [0; 2] && rest != [0; 2]).then(|| [first, rest].map(|members| Self { members, ..self.clone() }))
    }
}
