//! The facets of the hull of some points and all that they dominate, as simplices, by the beneath-beyond method
//! (Grünbaum, 1967) in integers. The solver has another algorithm, which this must not share.

use foldhash::HashMap;
use num_bigint::{BigInt, Sign};

use super::exact::euclid;
use crate::front::general::Vector;

/// Each objective is rounded to this many bits of its largest value.
const BITS: i32 = 90;

/// `weights . y` is least at `points`.
pub struct Facet {
    pub weights: Vector,
    pub points: Vec<usize>,
}

/// Its corners are axes, which are numbered first, and points. A point y is inside if `normal . (y, 1) >= 0`.
struct Simplex {
    corners: Vec<usize>,
    normal: Vec<BigInt>,
}

impl Simplex {
    fn ridges(&self) -> impl Iterator<Item = Vec<usize>> {
        (0..self.corners.len()).map(|left_out| [&self.corners[..left_out], &self.corners[left_out + 1..]].concat())
    }
}

fn with_point(simplices: Vec<Simplex>, point: &[BigInt], index: usize) -> Vec<Simplex> {
    let height = |simplex: &Simplex| simplex.normal.iter().zip(point).map(|(a, b)| a * b).sum::<BigInt>();
    let measured = simplices.into_iter().map(|simplex| (height(&simplex), simplex));
    let (seen, hidden): (Vec<_>, Vec<_>) = measured.partition(|item| item.0.sign() == Sign::Minus);
    let ridges = HashMap::from_iter(seen.iter().flat_map(|item| item.1.ridges().map(move |ridge| (ridge, item))));
    let (mut is_seen, mut new) = (vec![false; index], Vec::new());
    seen.iter().flat_map(|item| &item.1.corners).for_each(|&corner| is_seen[corner] = true);
    for (over, kept) in hidden.iter().filter(|item| item.1.corners.iter().filter(|&&own| !is_seen[own]).count() < 2) {
        for (ridge, (under, cut)) in kept.ridges().filter_map(|ridge| ridges.get_key_value(&ridge)) {
            let normal = Vec::from_iter(cut.normal.iter().zip(&kept.normal).map(|(a, b)| a * over - b * under));
            let divisor = BigInt::from(normal.iter().cloned().fold(BigInt::ZERO, euclid).magnitude().clone());
            let normal = normal.into_iter().map(|number| number / &divisor).collect();
            new.push(Simplex { corners: [ridge, &[index][..]].concat(), normal });
        }
    }
    hidden.into_iter().map(|item| item.1).chain(new).collect()
}

/// None if `go_on` stops it. There must be a point.
pub fn facets(points: &[Vector], go_on: &dyn Fn() -> bool) -> Option<Vec<Facet>> {
    let width = points[0].len();
    let sizes = Vector::from_fn(width, |k| points.iter().map(|at| at[k].abs()).fold(1e-100, f64::max));
    let units = sizes.map(|size| size.log2().ceil().exp2() / 2_f64.powi(BITS));
    let integers =
        |at: &Vector| Vec::from_iter((0..width).map(|k| (at[k] / units[k]) as i128).chain([1]).map(BigInt::from));
    let first = |own: usize| {
        let mut normal = Vec::from_iter((0..=width).map(|k| BigInt::from(u8::from(k == own))));
        if own < width {
            normal[width] = -&integers(&points[0])[own];
        }
        Simplex { corners: (0..=width).filter(|&corner| corner != own).collect(), normal }
    };
    let mut simplices = Vec::from_iter((0..=width).map(first));
    for (index, point) in points.iter().enumerate().skip(1) {
        simplices = go_on().then(|| with_point(simplices, &integers(point), width + index))?;
    }
    let facet = |Simplex { corners, normal }: Simplex| {
        let shift = normal[..width].iter().map(BigInt::bits).max().unwrap_or(0).saturating_sub(500);
        let weights = Vector::from_fn(width, |k| (&normal[k] >> shift).to_string().parse().unwrap_or(0.0) / units[k]);
        let sum: f64 = weights.iter().sum();
        let points = Vec::from_iter(corners.iter().filter_map(|corner| corner.checked_sub(width)));
        (!points.is_empty()).then(|| Facet { weights: weights.map(|weight| weight / sum), points })
    };
    Some(simplices.into_iter().filter_map(facet).collect())
}
