//! Exported files, against a strict reading of the VIPR 1.0 specification.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use counterpoint::certify::Destinations;
use counterpoint::{Model, Status};
use dashu_ratio::RBig;

use super::{attempt, front_of, model_of_any_kind};
use crate::models;

#[derive(Clone, Debug)]
struct Constraint {
    /// 1 for at least, 0 for equal, and -1 for at most.
    sense: i8,
    side: RBig,
    terms: BTreeMap<usize, RBig>,
    assumptions: BTreeSet<usize>,
}

fn sign(number: &RBig) -> i8 {
    number.cmp(&RBig::ZERO) as i8
}

impl Constraint {
    fn is_absurd(&self) -> bool {
        self.terms.is_empty() && sign(&self.side) != 0 && self.sense != -sign(&self.side)
    }

    fn dominates(&self, other: &Self) -> bool {
        let lead = sign(&(&self.side - &other.side));
        let is_as_tight = (self.sense == other.sense || self.sense == 0) && (lead == 0 || lead == other.sense);
        self.is_absurd() || (self.terms == other.terms && is_as_tight)
    }

    fn is_integral(&self, integers: &BTreeSet<usize>) -> bool {
        self.terms.iter().all(|(variable, entry)| integers.contains(variable) && entry.is_int())
    }
}

struct Words<'a>(std::str::SplitWhitespace<'a>);

impl<'a> Words<'a> {
    fn next<T: std::str::FromStr<Err: std::fmt::Debug>>(&mut self) -> T {
        self.0.next().unwrap().parse().unwrap()
    }

    fn expect(&mut self, words: &str) -> &mut Self {
        words.split(' ').for_each(|word| assert_eq!(self.0.next(), Some(word)));
        self
    }

    fn pairs(&mut self, limit: usize) -> BTreeMap<usize, RBig> {
        let count = self.next();
        let pairs = BTreeMap::from_iter((0..count).map(|_| (self.next(), self.next::<RBig>())));
        assert!(pairs.len() == count && pairs.iter().all(|(&index, value)| index < limit && !value.is_zero()));
        pairs
    }

    fn constraint(&mut self, variables: usize, names: &mut BTreeSet<&'a str>) -> Constraint {
        assert!(names.insert(self.0.next().unwrap()));
        let sense = ["L", "E", "G"].iter().position({
            let word = self.0.next();
            move |own| Some(*own) == word
        });
        Constraint {
            sense: sense.unwrap() as i8 - 1,
            side: self.next(),
            terms: self.pairs(variables),
            assumptions: [].into(),
        }
    }
}

fn combination(multipliers: &BTreeMap<usize, RBig>, all: &[Constraint]) -> Constraint {
    let mut sum = Constraint { sense: 0, side: RBig::ZERO, terms: [].into(), assumptions: [].into() };
    for (&index, multiplier) in multipliers {
        let sense = all[index].sense * sign(multiplier);
        assert!(sense * sum.sense >= 0, "the combination is not suitable");
        (sum.sense, sum.side) = ((sum.sense + sense).signum(), sum.side + multiplier * &all[index].side);
        all[index].terms.iter().for_each(|(&j, entry)| *sum.terms.entry(j).or_default() += multiplier * entry);
        sum.assumptions.extend(&all[index].assumptions);
    }
    sum.terms.retain(|_, entry| !entry.is_zero());
    sum
}

/// Panics unless the file proves infeasibility. Returns the variables and the constraints of its problem.
fn verify(text: &str) -> (usize, Vec<Constraint>) {
    let mut words = Words(text.strip_prefix('%').unwrap().split_once('\n').unwrap().1.split_whitespace());
    let (variables, mut names) = (words.expect("VER 1.0 VAR").next(), BTreeSet::new());
    assert_eq!(BTreeSet::from_iter(words.0.by_ref().take(variables)).len(), variables);
    let integers = BTreeSet::from_iter((0..words.expect("INT").next()).map(|_: usize| words.next()));
    let (count, bounds): (usize, usize) = (words.expect("OBJ min 0 CON").next(), words.next());
    let mut all = Vec::from_iter((0..count).map(|_| words.constraint(variables, &mut names)));
    assert!(all[..bounds].iter().all(|bound| bound.terms.len() == 1));
    let derivations: usize = words.expect("RTP infeas SOL 0 DER").next();
    for index in count..count + derivations {
        let mut stated = words.constraint(variables, &mut names);
        stated.assumptions = match words.expect("{").0.next().unwrap() {
            "asm" => [index].into(),
            "uns" => {
                let cases = [(); 2].map(|()| (&all[words.next::<usize>()], words.next::<usize>()));
                let mut sides = cases.map(|case| &all[case.1]);
                sides.sort_by_key(|side| side.sense);
                assert!(sides.map(|side| side.sense) == [-1, 1] && sides[0].terms == sides[1].terms);
                assert!(
                    sides[0].is_integral(&integers)
                        && sides[0].side.is_int()
                        && &sides[0].side + RBig::ONE == sides[1].side
                );
                assert!(cases.iter().all(|case| case.0.dominates(&stated)));
                cases.iter().flat_map(|case| case.0.assumptions.iter().copied().filter(|&own| own != case.1)).collect()
            }
            reason => {
                let mut sum = combination(&words.pairs(index), &all);
                if reason != "lin" {
                    assert!(reason == "rnd" && sum.sense != 0 && sum.is_integral(&integers));
                    sum.side = if sum.sense < 0 { sum.side.floor() } else { sum.side.ceil() }.into();
                }
                assert!(sum.dominates(&stated), "{sum:?} does not give {stated:?}");
                sum.assumptions
            }
        };
        words.expect("} -1");
        all.push(stated);
    }
    assert!(derivations > 0 && words.0.next().is_none());
    assert!(all.last().is_some_and(|last| last.is_absurd() && last.assumptions.is_empty()));
    all.truncate(count);
    (variables, all)
}

/// Whether the file's problem is the model with some limits on the objectives: a solution of the front breaks only those.
fn states_model(model: &Model, solution: &[f64], text: &str) -> bool {
    let ((variables, constraints), count) = (verify(text), model.columns().len());
    let names = text.lines().skip_while(|line| !line.starts_with("CON")).skip(1);
    let mut own = constraints
        .iter()
        .zip(names)
        .filter(|item| ["lower", "upper", "row"].iter().any(|name| item.1.starts_with(name)));
    let is_met = |(constraint, _): (&Constraint, &str)| {
        let terms = constraint.terms.iter().map(|(&j, entry)| entry.to_f64().value() * solution[j]);
        let excess = terms.clone().sum::<f64>() - constraint.side.to_f64().value();
        let violation = if constraint.sense == 0 { excess.abs() } else { -f64::from(constraint.sense) * excess };
        violation <= 2e-6 * terms.map(f64::abs).sum::<f64>().max(1.0)
    };
    variables >= count && own.all(is_met)
}

#[test]
fn each_gap_has_a_valid_file() {
    let (folder, mut files, mut seen) = (tempfile::tempdir().unwrap(), 0, BTreeMap::<&str, usize>::new());
    for seed in 0..260 {
        let model = if seed < 240 { model_of_any_kind(seed) } else { models::medium(seed) };
        let front = front_of(&model);
        if front.status == Status::Unbounded || front.outcomes.len() > 25 {
            continue;
        }
        let (_, findings) =
            attempt(&model, &front, Destinations { certificate: None, vipr: Some(folder.path()) }, None, seed);
        let texts = fs::read_dir(&folder).unwrap().map(|entry| fs::read_to_string(entry.unwrap().path()).unwrap());
        let texts = Vec::from_iter(texts);
        assert!(findings.contains(&format!("; {} gap", texts.len())), "seed {seed}: {findings}");
        for text in texts {
            match front.outcomes.first().map(|outcome| outcome.solution.to_dense(model.columns().len())) {
                Some(solution) => assert!(states_model(&model, &solution, &text), "seed {seed}"),
                None => drop(verify(&text)),
            }
            let has_derived_cut = text.lines().any(|line| line.contains("{ uns") && !line.contains(" G 1 0 {"));
            let kinds =
                [("rnd", text.contains("{ rnd")), ("shares", text.contains("shares")), ("cut", has_derived_cut)];
            kinds.into_iter().for_each(|(kind, is_used)| *seen.entry(kind).or_default() += usize::from(is_used));
            files += 1;
        }
    }
    assert!(files > 800 && seen.values().all(|&count| count > 10), "{files} {seen:?}");
}
