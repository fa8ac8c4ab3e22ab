//! The exact front of a linear program whose numbers are multiples of a quarter.

use std::collections::BTreeSet;

use counterpoint::{Model, Sense, Status};
use num_bigint::{BigInt, Sign};

use super::simplex::{Dictionary, Row};

/// With every objective minimised.
pub struct Exact {
    pub vertices: Vec<Vec<f64>>,
    /// The maximal nondominated ones. A front of one point has that as its face.
    pub faces: Vec<Vec<usize>>,
}

pub fn signs(model: &Model) -> Vec<f64> {
    model.objectives().iter().map(|objective| if objective.sense == Sense::Minimise { 1.0 } else { -1.0 }).collect()
}

fn quarters(value: f64) -> BigInt {
    assert_eq!((4.0 * value).fract(), 0.0);
    BigInt::from((4.0 * value) as i128)
}

fn dictionary(model: &Model) -> Option<Dictionary> {
    let columns = model.columns();
    // A column that may be negative is the difference of two.
    let negative = Vec::from_iter((0..columns.len()).filter(|&j| columns[j].lower < 0.0));
    let row = |numbers: &[f64], constant: f64, sign: f64| -> Row {
        let all = numbers.iter().copied().chain(negative.iter().map(|&j| -numbers[j])).chain([constant]);
        all.map(|number| quarters(sign * number)).collect()
    };
    let mut matrix = vec![vec![0.0; columns.len()]; model.rows().len()];
    let mut sides = Vec::from_iter(model.rows().iter().map(|row| [row.lower, row.upper]));
    for (j, column) in columns.iter().enumerate() {
        column.entries.iter().for_each(|&(i, coefficient)| matrix[i][j] += coefficient);
        matrix.push((0..columns.len()).map(|other| f64::from(other == j)).collect());
        sides.push([if column.lower == 0.0 { f64::NEG_INFINITY } else { column.lower }, column.upper]);
    }
    let mut constraints = Vec::new();
    for (numbers, sides) in matrix.iter().zip(sides) {
        let finite = sides.into_iter().zip([1.0, -1.0]).filter(|side| side.0.is_finite());
        constraints.extend(finite.map(|(side, sign)| row(numbers, -side, sign)));
    }
    let objectives = model.objectives().iter().zip(signs(model)).map(|(own, sign)| row(&own.costs, own.constant, sign));
    Dictionary::feasible(constraints, objectives.collect())
}

/// `normal . generator >= 0` for every generator, which is an axis (e, 0) or a point (y, 1) times a positive number.
struct Facet {
    normal: Row,
    tight: BTreeSet<usize>,
    is_confirmed: bool,
}

fn dot(a: &Row, b: &Row) -> BigInt {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn reduced(row: Row) -> Row {
    let gcd = |mut a: BigInt, mut b: BigInt| {
        while b != BigInt::ZERO {
            (b, a) = (a % &b, b);
        }
        BigInt::from(a.magnitude().clone())
    };
    let divisor = row.iter().cloned().fold(BigInt::ZERO, gcd);
    row.into_iter().map(|number| number / &divisor).collect()
}

fn with_generator(facets: Vec<Facet>, generator: &Row, index: usize) -> Vec<Facet> {
    let (heights, mut new) = (Vec::from_iter(facets.iter().map(|facet| dot(&facet.normal, generator))), Vec::new());
    let with_sign = |sign| facets.iter().zip(&heights).filter(move |item| item.1.sign() == sign);
    for ((cut, under), (kept, over)) in
        with_sign(Sign::Minus).flat_map(|cut| with_sign(Sign::Plus).map(move |kept| (cut, kept)))
    {
        let mut tight = &cut.tight & &kept.tight;
        if tight.len() + 2 >= generator.len()
            && facets.iter().filter(|facet| tight.is_subset(&facet.tight)).count() == 2
        {
            tight.insert(index);
            let normal = reduced(cut.normal.iter().zip(&kept.normal).map(|(a, b)| a * over - b * under).collect());
            new.push(Facet { normal, tight, is_confirmed: false });
        }
    }
    for (mut facet, height) in facets.into_iter().zip(heights).filter(|item| item.1.sign() != Sign::Minus) {
        facet.tight.extend((height == BigInt::ZERO).then_some(index));
        new.push(facet);
    }
    new
}

/// The front, or the status of a model that has none.
pub fn exact(model: &Model) -> Result<Exact, Status> {
    let (width, mut lp) = (model.objectives().len(), dictionary(model).ok_or(Status::Infeasible)?);
    let unit = |k: usize| Row::from_iter((0..=width).map(|other| u8::from(other == k).into()));
    let ends = (0..width).map(|k| lp.minimise(&unit(k)).ok_or(Status::Unbounded)).collect::<Result<Vec<_>, _>>()?;
    let mut generators = Vec::from_iter((0..width).map(unit).chain([ends[0].clone()]));
    let first_facet = |k: usize| {
        let mut normal = unit(k);
        if k < width {
            (normal[k], normal[width]) = (ends[0][width].clone(), -&ends[0][k]);
        }
        Facet { normal, tight: (0..=width).filter(|&other| other != k).collect(), is_confirmed: k == width }
    };
    let mut facets = Vec::from_iter((0..=width).map(first_facet));
    while let Some(facet) = facets.iter_mut().find(|facet| !facet.is_confirmed) {
        let point = lp.minimise(&facet.normal).unwrap();
        facet.is_confirmed = dot(&facet.normal, &point).sign() != Sign::Minus;
        if !facet.is_confirmed {
            facets = with_generator(facets, &point, generators.len());
            generators.push(point);
        }
    }
    let mut all = BTreeSet::from_iter(facets.iter().map(|facet| facet.tight.clone()));
    let mut left = Vec::from_iter(all.iter().cloned());
    while let Some(face) = left.pop() {
        left.extend(facets.iter().map(|facet| &face & &facet.tight).filter(|part| all.insert(part.clone())));
    }
    let bounded = Vec::from_iter(all.iter().filter(|face| face.first() >= Some(&width)));
    let vertices = Vec::from_iter(bounded.iter().filter(|face| face.len() == 1).flat_map(|face| face.first().copied()));
    let maximal = bounded.iter().filter(|face| bounded.iter().filter(|other| face.is_subset(other)).count() == 1);
    let double = |number: &BigInt| number.to_string().parse::<f64>().unwrap();
    let values = |point: &Row| point[..width].iter().map(|own| double(own) / double(&point[width]) / 4.0).collect();
    Ok(Exact {
        faces: maximal.map(|face| (0..vertices.len()).filter(|&at| face.contains(&vertices[at])).collect()).collect(),
        vertices: vertices.iter().map(|&at| values(&generators[at])).collect(),
    })
}
