//! A short list of boxes, each by the worst outcome inside, in the form that every node of a tree reads.

use std::sync::Arc;

use crate::front::general::{Vector, exceeds, is_at_most, split};
use crate::lp::{Lane, larger};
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
    let (sides, mut parts) = (Vec::from_iter(hit.iter().map(|corner| &**corner)), Vec::new());
    split([&sides, &touched], better.len(), exceeds, |index, k| parts.push(hit[index].with(k, better[k])));
    corners.append(&mut parts);
    !hit.is_empty()
}

/// A bit for each objective in which `a` is the greater.
#[inline(always)]
pub fn greater_bits<const N: usize>(a: &Packed, b: &Packed) -> u32 {
    (0..N).fold(0, |bits, lane| bits | a[lane].greater_bits(b[lane]) << (lane * Lane::WIDTH))
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Corner {
    pub sides: Packed,
    /// Under the search's weights.
    pub score: f64,
}

impl Corner {
    #[inline(always)]
    fn new(sides: Packed, weights: &Packed) -> Self {
        Self { sides, score: dot::<LANES>(weights, &sides) }
    }
}

/// A method with a parameter `N` reads only so many lanes, which must hold all objectives.
#[derive(Clone, Debug)]
pub struct Corners {
    /// A node shares them with its ancestors.
    all: Arc<[Corner]>,
    /// A bit for each that is still in the list.
    members: [u64; 2],
    /// No corner scores more.
    pub ceiling: f64,
}

impl Corners {
    const MOST: usize = 128;

    /// More than fit become one box around them all.
    pub fn new(corners: &[Vector], weights: &Packed) -> Self {
        if corners.len() > Self::MOST {
            return Self::new(&[corners.iter().fold(corners[0], |limit, corner| limit.zip(corner, f64::max))], weights);
        }
        Self::of(corners.iter().map(|corner| Corner::new(packed(corner), weights)).collect())
    }

    #[inline(always)]
    fn of(all: Arc<[Corner]>) -> Self {
        let members = u128::MAX.checked_shr((Self::MOST - all.len()) as u32).unwrap_or(0);
        let highest = all.iter().fold(f64::NEG_INFINITY, |most, corner| larger(corner.score, most));
        Self { all, members: [members as u64, (members >> 64) as u64], ceiling: ceiling_at(highest) }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        (self.members[0].count_ones() + self.members[1].count_ones()) as usize
    }

    /// Those of the members, by their bits, that pass the test.
    #[inline(always)]
    fn select(&self, passes: impl FnMut(&Corner) -> bool) -> [u64; 2] {
        self.select_among(self.members, passes)
    }

    #[inline(always)]
    fn select_among(&self, members: [u64; 2], mut passes: impl FnMut(&Corner) -> bool) -> [u64; 2] {
        let (all, mut selected) = (&*self.all, [0; 2]);
        for (word, selected) in selected.iter_mut().enumerate() {
            let mut left = members[word];
            while left != 0 {
                let bit = left.trailing_zeros() as usize;
                left &= left - 1;
                *selected |= u64::from(passes(&all[64 * word + bit])) << bit;
            }
        }
        selected
    }

    pub fn to_vec(&self, width: usize) -> Vec<Vector> {
        let mut corners = Vec::with_capacity(self.len());
        self.select(|corner| (corners.push(unpacked(&corner.sides, width)), true).1);
        corners
    }

    /// The last box that has `point` inside.
    #[inline(always)]
    pub fn around<const N: usize>(&self, point: &Packed) -> Option<&Packed> {
        let [low, high] = self.select(
            #[inline(always)]
            |corner| greater_bits::<N>(point, &corner.sides) == 0,
        );
        (u128::from(high) << 64 | u128::from(low)).checked_ilog2().map(|last| &self.all[last as usize].sides)
    }

    /// See [`exclude`]. None, with the boxes left whole, if their parts are too many. Where `better` is `-FAR` there is no part.
    #[inline(always)]
    pub fn exclude<const N: usize>(&mut self, better: &Packed, weights: &Packed, width: usize) -> Option<bool> {
        let is_hit = self.select(
            #[inline(always)]
            |corner| greater_bits::<N>(&corner.sides, better) == (1 << width) - 1,
        );
        if is_hit == [0; 2] {
            return Some(false);
        }
        let rest = [0, 1].map(|word| self.members[word] & !is_hit[word]);
        let is_touched = self.select_among(
            rest,
            #[inline(always)]
            |corner| greater_bits::<N>(better, &corner.sides) == 0,
        );
        let (hit, touched, rest, all) = (Indices::of(is_hit), Indices::of(is_touched), Indices::of(rest), &*self.all);
        let (mut parts, mut count) = ([(0, 0); Self::MOST], 0);
        split(
            [hit.as_slice(), touched.as_slice()],
            width,
            #[inline(always)]
            |a, b| greater_bits::<N>(&all[usize::from(a)].sides, &all[usize::from(b)].sides),
            #[inline(always)]
            |index, k| {
                parts[count % Self::MOST] = (hit.indices[index], k as u8);
                count += usize::from(Lane::get(better, k) > -FAR);
            },
        );
        if rest.len + count >= Self::MOST {
            return None;
        }
        let part = |&(index, k): &(u8, u8)| {
            let mut sides = all[usize::from(index)].sides;
            *Lane::at(&mut sides, k.into()) = Lane::get(better, k.into());
            Corner { sides, score: dot::<N>(weights, &sides) }
        };
        let kept = rest.as_slice().iter().map(|&index| all[usize::from(index)]);
        *self = Self::of(kept.chain(parts[..count].iter().map(part)).collect());
        Some(true)
    }

    /// The worst value that the boxes leave each objective.
    #[inline(always)]
    pub fn limit<const N: usize>(&self) -> Packed {
        let mut worst = [Lane::splat(f64::NEG_INFINITY); LANES];
        self.select(
            #[inline(always)]
            |corner| ((0..N).for_each(|lane| worst[lane] = corner.sides[lane].max(worst[lane])), true).1,
        );
        worst
    }

    /// Keeps the corners that `passes` says, and writes their [`Corners::limit`]. False if none is left.
    #[inline(always)]
    pub fn keep<const N: usize>(&mut self, limit: &mut Packed, mut passes: impl FnMut(&Corner) -> bool) -> bool {
        let (mut worst, mut highest) = ([Lane::splat(f64::NEG_INFINITY); N], f64::NEG_INFINITY);
        self.members = self.select(
            #[inline(always)]
            |corner| {
                let passes = passes(corner);
                // In place of a branch, which the processor could not predict.
                let sunk = [f64::NEG_INFINITY, 0.0][usize::from(passes)];
                (0..N).for_each(|lane| worst[lane] = (corner.sides[lane] + Lane::splat(sunk)).max(worst[lane]));
                highest = larger(corner.score + sunk, highest);
                passes
            },
        );
        limit[..N].copy_from_slice(&worst);
        self.ceiling = ceiling_at(highest);
        self.members != [0; 2]
    }

    /// For a point in no box: those boxes that it leaves farthest behind in one and the same objective, and the others.
    /// Distances are in units of `1 / scales`.
    pub fn divide(&self, point: &Packed, scales: &Vector) -> Option<[Self; 2]> {
        if self.around::<LANES>(point).is_some() {
            return None;
        }
        let farthest = |corner: &Corner| {
            let distances =
                (0..scales.len()).map(|k| ((Lane::get(point, k) - Lane::get(&corner.sides, k)) * scales[k], k));
            distances.fold((f64::NEG_INFINITY, 0), |most, next| if next.0 > most.0 { next } else { most }).1
        };
        let mut counts = [0_u8; Model::MOST_OBJECTIVES];
        self.select(|corner| (counts[farthest(corner)] += 1, true).1);
        let axis = (0..scales.len()).max_by_key(|&k| counts[k])?;
        let first = self.select(|corner| farthest(corner) == axis);
        let rest = [0, 1].map(|word| self.members[word] & !first[word]);
        (first != [0; 2] && rest != [0; 2]).then(|| [first, rest].map(|members| Self { members, ..self.clone() }))
    }
}

/// The bits that are set, as a list that needs no allocation.
struct Indices {
    indices: [u8; Corners::MOST],
    len: usize,
}

impl Indices {
    #[inline(always)]
    fn of(bits: [u64; 2]) -> Self {
        let (mut indices, mut len) = ([0; Corners::MOST], 0);
        for (first, mut left) in [(0, bits[0]), (64, bits[1])] {
            while left != 0 {
                (indices[len], len) = (first + left.trailing_zeros() as u8, len + 1);
                left &= left - 1;
            }
        }
        Self { indices, len }
    }

    #[inline(always)]
    fn as_slice(&self) -> &[u8] {
        &self.indices[..self.len]
    }
}

/// A score that a [`FAR`] side has entered stands for no limit.
#[inline(always)]
fn ceiling_at(score: f64) -> f64 {
    if score < FAR.sqrt() { score } else { f64::INFINITY }
}
