//! A short list of boxes, each by the worst outcome inside, in the form that every node of a tree reads.

use std::sync::Arc;

use crate::front::general::{Vector, is_at_most, split};
use crate::lp::Lane;

/// Stands for no limit, and can be multiplied by zero.
const FAR: f64 = 1e150;
/// One outcome splits at most this many boxes. The others stay whole, which only leaves more to search.
const MOST_HIT: usize = 64;

#[derive(Clone, Debug)]
pub struct Corners {
    /// The corners one after the other, each filled up with zeros to whole lanes.
    lanes: Arc<[Lane]>,
    /// No corner scores more.
    pub ceiling: f64,
}

fn stride(width: usize) -> usize {
    width.div_ceil(Lane::WIDTH)
}

#[inline(always)]
fn packed<const N: usize>(numbers: &[f64]) -> [Lane; N] {
    let mut lanes = [Lane::ZERO; N];
    numbers.iter().enumerate().for_each(|(k, &number)| *Lane::at(&mut lanes, k) = number);
    lanes
}

#[inline(always)]
fn unpacked(lanes: &[Lane], width: usize) -> Vector {
    Vector::from_fn(width, |k| Some(Lane::get(lanes, k)).filter(|&side| side < FAR).unwrap_or(f64::INFINITY))
}

#[inline(always)]
fn dot<const N: usize>(a: &[Lane; N], b: &[Lane; N]) -> f64 {
    (1..N).fold(a[0] * b[0], |sum, lane| sum + a[lane] * b[lane]).sum()
}

impl Corners {
    pub fn new<'c>(corners: impl Iterator<Item = &'c Vector>, weights: &Vector) -> Self {
        let (mut lanes, mut ceiling) = (Vec::new(), f64::NEG_INFINITY);
        for corner in corners {
            lanes.extend(&packed::<3>(&corner.zip(corner, |side, _| side.min(FAR)))[..stride(weights.len())]);
            ceiling = ceiling.max(weights.score(corner));
        }
        Self { lanes: lanes.into(), ceiling }
    }

    pub fn len(&self, width: usize) -> usize {
        self.lanes.len() / stride(width)
    }

    pub fn iter(&self, width: usize) -> impl Iterator<Item = Vector> {
        self.lanes.chunks_exact(stride(width)).map(move |lanes| unpacked(lanes, width))
    }

    /// A box that has `point` inside.
    #[inline(always)]
    pub fn around(&self, point: &[f64]) -> Option<Vector> {
        let packed = packed::<3>(point);
        let is_around = |corner: &&[Lane]| corner.iter().zip(packed).all(|(&side, at)| at.greater_bits(side) == 0);
        self.lanes.chunks_exact(stride(point.len())).find(is_around).map(|corner| unpacked(corner, point.len()))
    }

    /// Keeps what beats an outcome in some objective, by being no worse there than `better`. False if that changes nothing.
    pub fn exclude(&mut self, better: &Vector, weights: &Vector) -> bool {
        let Some(_) = self.around(&better.zip(better, |side, _| side.next_up())) else { return false };
        let (mut hit, mut kept) = (Vec::new(), Vec::with_capacity(2 * self.len(better.len())));
        for corner in self.iter(better.len()) {
            let is_hit = hit.len() < MOST_HIT && corner.iter().zip(&**better).all(|(side, value)| side > value);
            if is_hit { &mut hit } else { &mut kept }.push(corner);
        }
        let touched = Vec::from_iter(kept.iter().map(|corner| &**corner).filter(|corner| is_at_most(better, corner)));
        let parts = split(&Vec::from_iter(hit.iter().map(|corner| &**corner)), &touched);
        kept.extend(parts.into_iter().map(|(index, k)| hit[index].with(k, better[k])));
        *self = Self::new(kept.iter(), weights);
        true
    }

    /// Keeps the corners at which `slopes . corner` reaches `level`, and returns the worst value that they leave each
    /// objective. None if no corner is left.
    #[inline(always)]
    pub fn keep_reaching(
        &mut self,
        slopes: &Vector,
        level: f64,
        weights: &Vector,
        scratch: &mut Vec<Lane>,
    ) -> Option<Vector> {
        match stride(weights.len()) {
            1 => self.keep_reaching_in::<1>(slopes, level, weights, scratch),
            2 => self.keep_reaching_in::<2>(slopes, level, weights, scratch),
            _ => self.keep_reaching_in::<3>(slopes, level, weights, scratch),
        }
    }

    #[inline(always)]
    fn keep_reaching_in<const N: usize>(
        &mut self,
        slopes: &Vector,
        level: f64,
        weights: &Vector,
        scratch: &mut Vec<Lane>,
    ) -> Option<Vector> {
        let (width, slopes, weights, mut count) = (weights.len(), packed::<N>(slopes), packed::<N>(weights), 0);
        if scratch.len() < self.lanes.len() {
            scratch.resize(self.lanes.len(), Lane::ZERO);
        }
        let kept = scratch.as_chunks_mut::<N>().0;
        for corner in self.lanes.as_chunks::<N>().0 {
            kept[count] = *corner;
            count += usize::from(dot(&slopes, corner) >= level);
        }
        let (mut limit, mut ceiling) = (*kept[..count].first()?, f64::NEG_INFINITY);
        for corner in &kept[..count] {
            (0..N).for_each(|lane| limit[lane] = limit[lane].max(corner[lane]));
            let score = dot(&weights, corner);
            ceiling = if score > ceiling { score } else { ceiling };
        }
        if count * N < self.lanes.len() {
            self.lanes = scratch[..count * N].into();
        }
        self.ceiling = if ceiling < FAR.sqrt() { ceiling } else { f64::INFINITY };
        Some(unpacked(&limit, width))
    }

    /// For a point in no box: those boxes that it leaves farthest behind in one and the same objective, and the others.
    /// Distances are in units of `1 / scales`. None if it is nearer than `least` to some box, or no boxes differ.
    pub fn divide(&self, point: &Vector, scales: &Vector, least: f64, scratch: &mut Vec<Lane>) -> Option<[Self; 2]> {
        let (width, corners) = (point.len(), || self.lanes.chunks_exact(stride(point.len())));
        let farthest = |corner: &[Lane]| {
            let distances = (0..width).map(|k| ((point[k] - Lane::get(corner, k)) * scales[k], k));
            distances.fold((f64::NEG_INFINITY, 0), |most, next| if next.0 > most.0 { next } else { most })
        };
        let mut counts = Vector::splat(width, 0.0);
        for (distance, k) in corners().map(farthest) {
            if distance <= least {
                return None;
            }
            counts[k] += 1.0;
        }
        let axis = (0..width).max_by(|&a, &b| counts[a].total_cmp(&counts[b]))?;
        let parts = [true, false].map(|side| {
            scratch.clear();
            scratch.extend(corners().filter(|corner| (farthest(corner).1 == axis) == side).flatten());
            Self { lanes: scratch[..].into(), ceiling: self.ceiling }
        });
        parts.iter().all(|part| !part.lanes.is_empty()).then_some(parts)
    }
}
