//! The extreme supported outcomes, by the dual form of Benson's algorithm (Ehrgott, Löhne and Shao, 2012).
//!
//! The pairs (w, b) with w >= 0 and w . y >= b for all known outcomes y form a cone. Its extreme rays are kept in
//! integers, by the double description method (Motzkin and others, 1953). Solving a ray's weighted sum confirms it or
//! cuts it off.

use num_bigint::{BigInt, Sign};

use super::worker::Worker;
use crate::engine::{End, Meter, Wanted};
use crate::front::Resolution;
use crate::front::general::{ManyPoint, Vector};

/// This many outcomes with the least floating-point scores are compared exactly.
const CANDIDATES: usize = 32;

struct Ray {
    /// The weights, and then the level.
    numbers: Vec<BigInt>,
    /// The inequalities that are tight at it, sorted. Those of the weights come first, and then one for each outcome.
    tight: Vec<usize>,
    is_confirmed: bool,
}

struct Cone {
    rays: Vec<Ray>,
    outcomes: Vec<ManyPoint>,
    /// The value of one integer unit in each objective.
    units: Vector,
}

fn is_subset(part: &[usize], all: &[usize]) -> bool {
    part.len() <= all.len() && part.iter().all(|index| all.binary_search(index).is_ok())
}

fn gcd(mut a: BigInt, mut b: BigInt) -> BigInt {
    while b.sign() != Sign::NoSign {
        (b, a) = (a % &b, b);
    }
    a.magnitude().clone().into()
}

fn rounded(number: &BigInt) -> f64 {
    let size = number.iter_u32_digits().rev().fold(0.0, |size, digit| size * 2_f64.powi(32) + f64::from(digit));
    if number.sign() == Sign::Minus { -size } else { size }
}

impl Cone {
    fn new(first: ManyPoint, resolutions: &[Resolution]) -> Self {
        let (width, units) =
            (first.at.len(), Vector::from_fn(first.at.len(), |k| resolutions[k].at(first.at[k]).log2().floor().exp2()));
        let mut cone = Self { rays: Vec::new(), outcomes: Vec::new(), units };
        for own in 0..=width {
            let level = if own < width { cone.integral(&first, own) } else { BigInt::from(-1) };
            let numbers = (0..width).map(|k| BigInt::from(u8::from(k == own))).chain([level]).collect();
            cone.rays.push(Ray {
                numbers,
                tight: (0..=width).filter(|&index| index != own).collect(),
                is_confirmed: own == width,
            });
        }
        cone.outcomes.push(first);
        cone
    }

    fn integral(&self, point: &ManyPoint, k: usize) -> BigInt {
        BigInt::from((point.at[k] / self.units[k]).round() as i128)
    }

    /// `w . point - b` for the ray (w, b).
    fn excess(&self, ray: &Ray, point: &ManyPoint) -> BigInt {
        let width = self.units.len();
        (0..width).map(|k| &ray.numbers[k] * self.integral(point, k)).sum::<BigInt>() - &ray.numbers[width]
    }

    /// False if the run must stop, which leaves the cone as it was.
    fn add(&mut self, point: ManyPoint, meter: &mut Meter) -> bool {
        let (width, mut new) = (self.units.len(), Vec::new());
        let (index, excess) =
            (width + self.outcomes.len(), Vec::from_iter(self.rays.iter().map(|ray| self.excess(ray, &point))));
        let with_sign = |sign: Sign| self.rays.iter().zip(&excess).filter(move |ray| ray.1.sign() == sign);
        for (cut, under) in with_sign(Sign::Minus) {
            for (kept, over) in with_sign(Sign::Plus) {
                let mut tight =
                    Vec::from_iter(cut.tight.iter().copied().filter(|index| kept.tight.binary_search(index).is_ok()));
                if tight.len() + 1 >= width && self.rays.iter().filter(|ray| is_subset(&tight, &ray.tight)).count() == 2
                {
                    let numbers =
                        Vec::from_iter(cut.numbers.iter().zip(&kept.numbers).map(|(a, b)| a * over - b * under));
                    let divisor = numbers.iter().cloned().fold(BigInt::ZERO, gcd);
                    tight.push(index);
                    new.push(Ray {
                        numbers: numbers.iter().map(|number| number / &divisor).collect(),
                        tight,
                        is_confirmed: false,
                    });
                }
            }
            if !meter.spend(200 * self.rays.len()) {
                return false;
            }
        }
        for (mut ray, excess) in self.rays.drain(..).zip(excess).filter(|ray| ray.1.sign() != Sign::Minus) {
            ray.tight.extend((excess.sign() == Sign::NoSign).then_some(index));
            new.push(ray);
        }
        self.rays = new;
        self.outcomes.push(point);
        true
    }

    /// The outcomes whose inequalities are not redundant.
    fn extremes(self) -> Vec<ManyPoint> {
        let mut rays = vec![Vec::new(); self.units.len() + self.outcomes.len()];
        self.rays
            .iter()
            .enumerate()
            .for_each(|(index, ray)| ray.tight.iter().for_each(|&tight| rays[tight].push(index)));
        let is_needed = |own: &Vec<usize>| rays.iter().filter(|other| is_subset(own, other)).count() == 1;
        self.outcomes
            .into_iter()
            .zip(&rays[self.units.len()..])
            .filter(|item| is_needed(item.1))
            .map(|item| item.0)
            .collect()
    }
}

/// Chooses every extreme supported outcome.
pub fn choose(worker: &mut Worker) -> Result<(), End> {
    let (state, anywhere) = (worker.state, worker.state.anywhere());
    let Some(first) = worker.minimise(&worker.even_weights(), &anywhere)? else { return Ok(()) };
    let resolutions = &state.run.problem.all_resolutions;
    let mut cone = Cone::new(first, resolutions);
    while let Some(index) = cone.rays.iter().position(|ray| !ray.is_confirmed) {
        let ray = &cone.rays[index];
        let weights = Vector::from_fn(state.width(), |k| rounded(&ray.numbers[k]) / cone.units[k]);
        worker.search(&weights, &anywhere, Wanted::Best)?;
        let candidates = state.archive().best(CANDIDATES, &weights, &anywhere);
        let is_under = |point: &ManyPoint| {
            let noise = Vector::from_fn(weights.len(), |k| {
                if resolutions[k] == Resolution::Step { 0.0 } else { 2.0 * resolutions[k].at(point.at[k]) }
            });
            rounded(&cone.excess(ray, point)) < -weights.score(&noise)
        };
        match candidates.into_iter().find(is_under) {
            Some(point) => {
                let point = if weights.contains(&0.0) { worker.undominated(point)? } else { point };
                cone.add(point, worker.meter).then_some(()).ok_or(End::Stopped)?;
            }
            None => cone.rays[index].is_confirmed = true,
        }
    }
    cone.extremes().into_iter().for_each(|point| state.choose(point));
    Ok(())
}
