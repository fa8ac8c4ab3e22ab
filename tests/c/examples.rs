//! The programs in `examples`, against enumeration of the same instances.

use crate::program::Program;

fn front(mut outcomes: Vec<[i64; 2]>) -> Vec<[i64; 2]> {
    outcomes.sort_unstable();
    outcomes.dedup_by(|later, kept| later[1] >= kept[1]);
    outcomes
}

fn printed(path: &str, size: usize) -> Vec<[i64; 2]> {
    let output = Program::compile(path).output(&[&size.to_string()]);
    assert!(output.starts_with("complete: "), "{output}");
    let numbers = |line: &str| Vec::from_iter(line.split([' ', ',']).filter_map(|word| word.parse().ok()));
    output.lines().skip(1).map(|line| numbers(line).try_into().unwrap()).collect()
}

/// Every list of `length` numbers under `base`.
fn lists(length: usize, base: usize) -> impl Iterator<Item = Vec<usize>> {
    (0..base.pow(length as u32)).map(move |code| (0..length as u32).map(|at| code / base.pow(at) % base).collect())
}

fn distance(a: &[u64], b: &[u64]) -> f64 {
    (a[0].abs_diff(b[0]) as f64).hypot(a[1].abs_diff(b[1]) as f64)
}

#[test]
fn the_tour_has_every_pareto_outcome() {
    const CITIES: usize = 8;
    let states = std::iter::successors(Some(1_u64), |state| Some((state * 1103515245 + 12345) % (1 << 31)));
    let places = Vec::from_iter(states.skip(1).take(4 * CITIES).map(|state| state / 65536 % 1000));
    let orders = lists(CITIES - 1, CITIES - 1).filter(|order| (0..CITIES - 1).all(|city| order.contains(&city)));
    let lengths = orders.map(|order| {
        let tour = [&[CITIES - 1], &order[..], &[CITIES - 1]].concat();
        let leg = |pair: &[usize], map: usize| distance(&places[4 * pair[0] + map..], &places[4 * pair[1] + map..]);
        [0, 2].map(|map| tour.windows(2).map(|pair| leg(pair, map).round() as i64).sum())
    });
    assert_eq!(printed("examples/tour.c", CITIES), front(lengths.collect()));
}

#[test]
fn the_cable_trench_network_has_every_pareto_outcome() {
    const SITES: usize = 7;
    // This is `std::minstd_rand`.
    let states = std::iter::successors(Some(1_u64), |state| Some(state * 48271 % 2147483647));
    let places = Vec::from_iter(states.skip(1).take(2 * SITES).map(|state| state % 100));
    let trees = lists(SITES - 1, SITES).filter_map(|parents| {
        let trench = |site: usize| distance(&places[2 * site..], &places[2 * parents[site - 1]..]).ceil() as i64;
        let path = |site| std::iter::successors(Some(site), |&site| Some(parents[site - 1]).filter(|&next| next > 0));
        let is_tree = (1..SITES).all(|site| path(site).nth(SITES).is_none());
        is_tree.then(|| [(1..SITES).map(trench).sum(), (1..SITES).flat_map(path).map(trench).sum()])
    });
    assert_eq!(printed("examples/cable_trench.cpp", SITES), front(trees.collect()));
}
