//! Models with the structures that have a separator or a reduction of their own: machines, groups of items, and parities.

use counterpoint::{Method, Model, Run};
use fastrand::Rng;

use super::{Draft, Terms, assert_exact_with};
use crate::models::INFINITY;
use crate::parts::Lines;
use crate::settings;

/// Cuts of every kind from the start, and heuristics whose sub-MIPs are problems of their own.
const EAGER: &str = "work-before-cuts=0,work-before-dense-cuts=0,long-search=0,sub-mip-nonzeros=0";

impl Draft {
    /// Jobs that do not overlap. Some pairs have a fixed order, some a set-up time, and the jobs may have a makespan.
    fn machine(&mut self) {
        let (count, horizon) = if self.is_mixed { (self.random.usize(3..5), 20.0) } else { (3, 6.0) };
        let (unit, longest) = (self.unit, if self.is_mixed { 5 } else { 2 });
        let job = |draft: &mut Self| {
            let costs = draft.costs();
            (draft.column(horizon * unit, !draft.is_mixed, costs), draft.whole(1, longest) * unit)
        };
        let jobs = Vec::from_iter((0..count).map(|_| job(self)));
        for (at, &(first, duration)) in jobs.iter().enumerate() {
            let release = self.whole(0, 2) * unit;
            self.row(release, vec![(first, 1.0)], INFINITY);
            for &(second, back) in &jobs[..at] {
                let lag = duration + self.pick(&[0.0, 0.0, 0.0, unit]);
                if self.random.u8(..8) == 0 {
                    self.row(lag, vec![(second, 1.0), (first, -1.0)], INFINITY);
                    continue;
                }
                let (order, big) = (self.binary(), self.pick(&[30.0, 100.0]) * unit);
                self.row(lag - big, vec![(second, 1.0), (first, -1.0), (order, -big)], INFINITY);
                self.row(back, vec![(first, 1.0), (second, -1.0), (order, big)], INFINITY);
            }
        }
        if self.is_mixed && self.random.bool() {
            let makespan = self.column(INFINITY, false, [5.0, 1.0]);
            for (start, duration) in jobs {
                let tail = duration + self.whole(-1, 3) * unit;
                self.row(tail, vec![(makespan, 1.0), (start, -1.0)], INFINITY);
            }
        }
    }

    /// Items need the switch of their bin, one by one or through its capacity. Their weights may differ from bin to bin.
    fn switched_bins(&mut self) {
        let (bins, items) = if self.is_mixed { (self.random.usize(3..6), 4) } else { (3, 3) };
        let weights = Vec::from_iter((0..items).map(|_| self.whole(2, 5)));
        let mut choices = vec![Terms::new(); items];
        for _ in 0..bins {
            let (costs, room) = ([self.whole(3, 9), self.whole(0, 5)], self.whole(5, 8));
            let (switch, is_aggregated) = (self.column(1.0, true, costs), self.random.bool());
            let mut load = Terms::from_iter(is_aggregated.then_some((switch, -room)));
            for (choice, weight) in choices.iter_mut().zip(&weights) {
                let costs = self.costs().map(|cost| (cost / 3.0).round());
                let share = self.column(1.0, !self.is_mixed, costs);
                choice.push((share, 1.0));
                load.push((share, weight + self.pick(&[0.0, 0.0, 0.0, 1.0, -1.0])));
                if !is_aggregated && self.random.u8(..20) > 0 {
                    self.row(-INFINITY, vec![(share, 1.0), (switch, -1.0)], 0.0);
                }
            }
            self.row(-INFINITY, load, if is_aggregated { 0.0 } else { room });
        }
        for choice in choices {
            let upper = self.pick(&[1.0, INFINITY]);
            self.model.add_row("", 1.0, upper, &choice).unwrap();
        }
    }

    fn parities(&mut self) {
        let mut columns = Vec::from_iter((0..self.random.usize(4..6)).map(|_| self.binary()));
        for _ in 0..self.random.usize(2..5) {
            self.random.shuffle(&mut columns);
            let (pairs, side) = (self.column(2.0, true, [0.0; 2]), self.whole(0, 1));
            let odd = Terms::from_iter(columns[..self.random.usize(3..5)].iter().map(|&j| (j, 1.0)));
            self.row(side, [odd, vec![(pairs, -2.0)]].concat(), side);
        }
    }
}

fn model(seed: u64) -> Model {
    let mut random = Rng::with_seed(seed);
    loop {
        let mut draft = Draft::new(seed % 2 == 1, &mut random);
        [Draft::machine, Draft::switched_bins, Draft::parities][seed as usize % 3](&mut draft);
        (0..random.usize(..2)).for_each(|_| draft.link());
        if draft.is_enumerable() {
            return draft.finish();
        }
    }
}

fn eager_settings(seed: u64) -> counterpoint::Settings {
    let mut settings = settings(Method::Triangles);
    settings.tuning.set(EAGER).unwrap();
    settings.set("disable", ["tableau", "tableau,presolve", "tableau,probing", ""][seed as usize / 6 % 4]).unwrap();
    settings
}

pub fn assert_exact(seed: u64) {
    assert_exact_with(&model(seed), eager_settings(seed), seed);
}

#[test]
fn special_cuts_and_reductions_keep_the_front() {
    (0..300).for_each(assert_exact);
}

#[test]
fn each_of_them_acts_on_many_models() {
    for (first, part) in [(0, "sequencing"), (1, "bin-counts"), (2, "parities")] {
        let acts = |&seed: &u64| {
            let (mut lines, mut settings) = (Lines::default(), eager_settings(seed));
            settings.statistics = true;
            Run::new(&model(seed), &settings).observer(&mut lines).solve().unwrap();
            lines.successes_if_run(part).is_some_and(|count| count > 0)
        };
        assert!((first..300).step_by(3).filter(acts).count() >= 10, "{part}");
    }
}
