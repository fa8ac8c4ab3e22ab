//! The convex hull of some outcomes, with all that they dominate.
//!
//! The pairs (w, b) with w >= 0 and w . y >= b for all outcomes y form a cone, whose extreme rays are the hull's facets.
//! They are kept in integers, by the double description method (Motzkin and others, 1953), so degeneracy does no harm.

use num_bigint::{BigInt, Sign};

use crate::engine::SUM_ROUNDING;
use crate::front::general::Vector;

/// Larger integers are scaled down by a power of two before they become doubles.
const MOST_BITS: u64 = 500;

/// A facet, with what the hull's user knows about it.
pub struct Facet<T> {
    /// The weights, and then the level.
    numbers: Vec<BigInt>,
    /// The inequalities that are tight at it, sorted. Those of the weights come first, and then one for each outcome.
    tight: Vec<usize>,
    /// The normal, rounded.
    pub weights: Vector,
    level: f64,
    pub known: T,
}

pub struct Hull<T> {
    /// The first is the ray (0, -1), which is no facet.
    rays: Vec<Facet<T>>,
    /// Rounded to the units.
    outcomes: Vec<Vector>,
    /// The value of one integer unit in each objective: a power of two.
    units: Vector,
}

/// Both must be sorted.
pub fn is_subset(part: &[usize], all: &[usize]) -> bool {
    part.len() <= all.len() && part.iter().all(|index| all.binary_search(index).is_ok())
}

/// Both must be sorted.
pub fn intersection(a: &[usize], b: &[usize]) -> Vec<usize> {
    let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
    short.iter().copied().filter(|index| long.binary_search(index).is_ok()).collect()
}

fn gcd(mut a: BigInt, mut b: BigInt) -> BigInt {
    while b.sign() != Sign::NoSign {
        (b, a) = (a % &b, b);
    }
    a.magnitude().clone().into()
}

/// `number / 2^shift`.
fn rounded(number: &BigInt, shift: u64) -> f64 {
    let dropped = number.bits().saturating_sub(64);
    let top = (number.magnitude() >> dropped).iter_u64_digits().next().unwrap_or(0);
    let size = top as f64 * (dropped as f64 - shift as f64).exp2();
    if number.sign() == Sign::Minus { -size } else { size }
}

/// `whole` must be an integer.
fn exact(whole: f64) -> BigInt {
    let shift = (whole.abs().log2() - 100.0).clamp(0.0, 1000.0) as i32;
    BigInt::from((whole / 2_f64.powi(shift)) as i128) << shift
}

impl<T: Default> Facet<T> {
    fn new(numbers: Vec<BigInt>, tight: Vec<usize>, units: &Vector) -> Self {
        let shift = Self::shift(&numbers);
        let weights = Vector::from_fn(units.len(), |k| rounded(&numbers[k], shift) / units[k]);
        Self { level: rounded(&numbers[units.len()], shift), numbers, tight, weights, known: T::default() }
    }

    fn shift(numbers: &[BigInt]) -> u64 {
        numbers.iter().map(BigInt::bits).max().unwrap_or(0).saturating_sub(MOST_BITS)
    }

    /// The outcomes on it, in the order in which they were added.
    pub fn outcomes(&self) -> impl ExactSizeIterator<Item = usize> + Clone + '_ {
        let width = self.weights.len();
        self.tight[self.tight.partition_point(|&index| index < width)..].iter().map(move |index| index - width)
    }

    /// `w . y - b`, for an outcome y in units.
    fn excess(&self, integers: &[BigInt]) -> BigInt {
        self.numbers.iter().zip(integers).map(|(a, b)| a * b).sum::<BigInt>() - &self.numbers[integers.len()]
    }

    /// The sign of the excess. Doubles settle it for all but the nearest facets.
    fn side(&self, at: &Vector, integers: &[BigInt]) -> Sign {
        let terms = self.weights.iter().zip(&**at).map(|(weight, value)| weight * value);
        let (excess, size) =
            terms.fold((-self.level, self.level.abs()), |sums, term| (sums.0 + term, sums.1 + term.abs()));
        match excess {
            _ if excess > SUM_ROUNDING * size => Sign::Plus,
            _ if excess < -SUM_ROUNDING * size => Sign::Minus,
            _ => self.excess(integers).sign(),
        }
    }
}

impl<T: Default> Hull<T> {
    /// Values are rounded to the largest power of two within `precision`.
    pub fn new(first: &Vector, precision: &Vector) -> Self {
        let (width, units) = (first.len(), precision.map(|size| size.log2().floor().exp2()));
        let mut hull = Self { rays: Vec::new(), outcomes: Vec::new(), units };
        let (at, integers) = hull.in_units(first);
        for own in [width].into_iter().chain(0..width) {
            let level = integers.get(own).cloned().unwrap_or(BigInt::from(-1));
            let numbers = (0..width).map(|k| BigInt::from(u8::from(k == own))).chain([level]).collect();
            hull.rays.push(Facet::new(numbers, (0..=width).filter(|&index| index != own).collect(), &units));
        }
        hull.outcomes.push(at);
        hull
    }

    fn in_units(&self, at: &Vector) -> (Vector, Vec<BigInt>) {
        let counts = at.zip(&self.units, |value, unit| (value / unit).round());
        (counts.zip(&self.units, |count, unit| count * unit), counts.iter().map(|&count| exact(count)).collect())
    }

    pub fn facets(&self) -> &[Facet<T>] {
        &self.rays[1..]
    }

    /// With the outcomes.
    pub fn facets_mut(&mut self) -> (&mut [Facet<T>], &[Vector]) {
        (&mut self.rays[1..], &self.outcomes)
    }

    /// All that were added, as rounded.
    pub fn outcomes(&self) -> &[Vector] {
        &self.outcomes
    }

    /// How far `at` lies above the facet, by its weights.
    pub fn excess(&self, facet: &Facet<T>, at: &Vector) -> f64 {
        rounded(&facet.excess(&self.in_units(at).1), Facet::<T>::shift(&facet.numbers))
    }

    /// `spend` takes the work done, and returns false to stop. So does this then, with the hull as it was.
    pub fn add(&mut self, at: &Vector, spend: &mut dyn FnMut(usize) -> bool) -> bool {
        let (width, (at, integers), mut new) = (self.units.len(), self.in_units(at), Vec::new());
        let index = width + self.outcomes.len();
        let sides = Vec::from_iter(self.rays.iter().map(|ray| ray.side(&at, &integers)));
        let rays = || self.rays.iter().zip(sides.iter().copied());
        let mut is_touched = vec![false; index];
        rays().filter(|ray| ray.1 == Sign::Minus).flat_map(|ray| &ray.0.tight).for_each(|&own| is_touched[own] = true);
        // Neighbours share at least `width - 1` inequalities.
        let is_near = |ray: &Facet<T>| ray.tight.iter().filter(|&&own| is_touched[own]).count() + 1 >= width;
        let near = Vec::from_iter(rays().filter(|ray| is_near(ray.0)));
        for &(cut, _) in near.iter().filter(|ray| ray.1 == Sign::Minus) {
            let shared = near.iter().map(|&(ray, side)| (ray, side, intersection(&cut.tight, &ray.tight)));
            let shared = Vec::from_iter(shared.filter(|other| other.2.len() + 1 >= width));
            let (under, before) = (cut.excess(&integers), new.len());
            for (kept, _, tight) in shared.iter().filter(|other| other.1 == Sign::Plus) {
                if shared.iter().filter(|other| is_subset(tight, &other.2)).count() == 2 {
                    let over = kept.excess(&integers);
                    let numbers =
                        Vec::from_iter(cut.numbers.iter().zip(&kept.numbers).map(|(a, b)| a * &over - b * &under));
                    let divisor = numbers.iter().cloned().fold(BigInt::ZERO, gcd);
                    let numbers = numbers.iter().map(|number| number / &divisor).collect();
                    new.push(Facet::new(numbers, [tight, &[index][..]].concat(), &self.units));
                }
            }
            if !spend(200 * near.len() + 10_000 * (new.len() - before)) {
                return false;
            }
        }
        let mut sides = sides.into_iter();
        self.rays.retain_mut(|ray| {
            let side = sides.next();
            ray.tight.extend((side == Some(Sign::NoSign)).then_some(index));
            side != Some(Sign::Minus)
        });
        self.rays.append(&mut new);
        self.outcomes.push(at);
        true
    }

    /// For each outcome, whether it is a vertex.
    pub fn vertices(&self) -> Vec<bool> {
        let mut common = vec![None::<Vec<usize>>; self.outcomes.len()];
        for facet in self.facets() {
            for own in facet.outcomes() {
                common[own] = Some(intersection(common[own].as_ref().unwrap_or(&facet.tight), &facet.tight));
            }
        }
        common.iter().map(|tight| tight.as_ref().is_some_and(|tight| tight.len() == 1)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn points_in_one_plane_give_one_facet_and_only_its_corners_are_vertices() {
        let points = [[1.0, 1.0, 2.0], [2.0, 2.0, 0.0], [4.0, 0.0, 0.0], [0.0, 4.0, 0.0], [0.0, 0.0, 4.0]];
        for scale in [1.0, 2_f64.powi(400)] {
            let scaled = points.map(|at| Vector::from(&at[..]).map(|value| scale * value));
            let mut hull = Hull::<()>::new(&scaled[0], &Vector::splat(3, 1.0));
            assert!(scaled[1..].iter().all(|at| hull.add(at, &mut |_| true)));
            assert_eq!(hull.vertices(), [false, false, true, true, true]);
            let slanted = Vec::from_iter(hull.facets().iter().filter(|facet| !facet.weights.contains(&0.0)));
            assert!(hull.facets().len() == 4 && slanted.len() == 1 && slanted[0].outcomes().len() == 5);
            assert_eq!(hull.excess(slanted[0], &Vector::splat(3, scale)), -scale);
        }
    }
}
