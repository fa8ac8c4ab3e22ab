//! The problem as a coloured graph of columns and rows, and its automorphisms, by colour refinement and individualisation
//! (McKay and Piperno, 2014). The search never backtracks, so it may miss some; those that it returns are verified.

use super::super::hash::{Map, bits, mix};
use super::super::presolver::Presolver;
use super::super::work_limit::WorkLimit;
use crate::engine::meter::Meter;
use crate::lp::Matrix;

/// The initial work limit. Each automorphism found raises it.
const WORK_PER_NONZERO: usize = 400;

/// Each vertex that moves, with its image. Sorted.
pub type Permutation = Vec<(u32, u32)>;

/// A hash for each vertex. A vertex and its image under an automorphism have the same colour.
pub type Colours = Vec<u64>;

/// Vertices are the columns, and then the rows.
pub struct Graph {
    pub width: usize,
    /// What a vertex must share with its image, exactly. The last number is its class: see [`Graph::set_apart`].
    labels: Vec<[u64; 6]>,
    classes: u64,
    edges: Matrix,
    work_limit: WorkLimit,
}

pub fn image(permutation: &Permutation, vertex: u32) -> u32 {
    permutation.binary_search_by_key(&vertex, |pair| pair.0).map_or(vertex, |at| permutation[at].1)
}

fn colour(label: &[u64; 6]) -> u64 {
    label.iter().fold(0, |hash, &number| mix(hash, number))
}

fn count_distinct(colours: &[u64]) -> usize {
    colours.iter().map(|&colour| (colour, ())).collect::<Map<_, _>>().len()
}

impl Graph {
    /// None if costs and bounds alone tell all integer columns apart.
    pub fn new(presolver: &Presolver, meter: &mut Meter) -> Option<Self> {
        let width = presolver.width();
        // Two columns get the same number exactly if they agree in every cost after the first.
        let mut numbers = Map::<(u64, u64), u64>::default();
        let column = |j: usize| {
            let ([lower, upper], mut costs) = (presolver.bounds(j).map(bits), presolver.cost(j).map(bits));
            let (first, second) = (costs.next().unwrap_or(0), costs.next().unwrap_or(0));
            let second = costs.fold(second, |before, cost| {
                let next = numbers.len() as u64;
                *numbers.entry((before, cost)).or_insert(next)
            });
            let kind = if presolver.is_live(j) { u64::from(presolver.integer[j]) } else { 3 + j as u64 };
            [kind, lower, upper, first, second, 0]
        };
        let mut labels: Vec<_> = (0..width).map(column).collect();
        let integers: Colours = labels.iter().filter(|label| label[0] == 1).map(colour).collect();
        if count_distinct(&integers) == integers.len() {
            return None;
        }
        labels.extend(presolver.rows.iter().map(|row| [2, bits(row.lower), bits(row.upper), 0, 0, 0]));
        let mut edges = Matrix::default();
        for line in presolver.columns(meter).lines() {
            edges.push_line(line.iter().map(|&(row, coefficient)| (width as u32 + row, coefficient)));
        }
        presolver.rows.iter().for_each(|row| edges.push_line(row.entries.iter().copied()));
        let work_limit = WorkLimit::new(WORK_PER_NONZERO, edges.nonzeros() / 2 + labels.len(), meter);
        Some(Self { width, labels, classes: 0, edges, work_limit })
    }

    /// From now on, automorphisms must map these columns to each other.
    pub fn set_apart(&mut self, columns: &[u32]) {
        let mut new = Map::default();
        for &j in columns {
            let class = &mut self.labels[j as usize][5];
            *class = *new.entry(*class).or_insert_with(|| {
                self.classes += 1;
                self.classes
            });
        }
    }

    /// This and the functions below return None once the work limit is reached.
    pub fn colours(&self, meter: &mut Meter) -> Option<Colours> {
        self.refined(self.labels.iter().map(colour).collect(), meter)
    }

    /// The sets of two or more integer columns with one colour, the smallest first.
    pub fn cells(&self, colours: &Colours) -> Vec<Vec<u32>> {
        let mut columns: Vec<u32> = (0..self.width as u32).filter(|&j| self.labels[j as usize][0] == 1).collect();
        columns.sort_by_key(|&j| colours[j as usize]);
        let cells = columns.chunk_by(|&a, &b| colours[a as usize] == colours[b as usize]);
        let mut cells: Vec<Vec<u32>> = cells.filter(|cell| cell.len() > 1).map(Vec::from).collect();
        cells.sort_by_key(|cell| (cell.len(), cell[0]));
        cells
    }

    fn refined(&self, mut colours: Colours, meter: &mut Meter) -> Option<Colours> {
        let mut distinct = 0;
        while self.work_limit.spend(4 * self.edges.nonzeros() + 30 * colours.len(), meter) {
            // Rows come first. No two of them are neighbours, nor any two columns, so their order does not matter.
            for vertex in (0..colours.len()).rev() {
                let neighbours = self.edges.line(vertex).iter().map(|edge| mix(colours[edge.0 as usize], bits(edge.1)));
                colours[vertex] = mix(colours[vertex], neighbours.fold(0, u64::wrapping_add));
            }
            let before = std::mem::replace(&mut distinct, count_distinct(&colours[..self.width]));
            if distinct == before || distinct == self.width {
                return Some(colours);
            }
        }
        None
    }

    pub fn individualised(&self, colours: &Colours, vertex: u32, meter: &mut Meter) -> Option<Colours> {
        let mut colours = colours.clone();
        colours[vertex as usize] = mix(colours[vertex as usize], 1);
        self.refined(colours, meter)
    }

    /// An automorphism that maps the column individualised in `from` to `target`.
    pub fn automorphism(
        &mut self,
        colours: &Colours,
        from: &Colours,
        target: u32,
        meter: &mut Meter,
    ) -> Option<Permutation> {
        let (mut from, mut to) = (from.clone(), self.individualised(colours, target, meter)?);
        loop {
            // As in saucy (Darga and others, 2008), guess that a vertex with the same colour on both sides is fixed.
            let moved: Vec<u32> = (0..from.len() as u32).filter(|&v| from[v as usize] != to[v as usize]).collect();
            let [sources, images] = [&from, &to].map(|colours| {
                let mut sorted: Vec<(u64, u32)> = moved.iter().map(|&v| (colours[v as usize], v)).collect();
                sorted.sort_unstable();
                sorted
            });
            meter.work += 100 * moved.len() as u64;
            if sources.iter().zip(&images).any(|(source, image)| source.0 != image.0) {
                return None;
            }
            let mut permutation: Permutation = sources.iter().zip(&images).map(|(a, b)| (a.1, b.1)).collect();
            permutation.sort_unstable();
            if self.is_automorphism(&permutation) {
                self.work_limit.earn(WORK_PER_NONZERO * self.edges.nonzeros() / 4);
                return Some(permutation);
            }
            let (source, image) = match sources.windows(2).position(|pair| pair[0].0 == pair[1].0) {
                Some(at) => (sources[at].1, images[at].1),
                None => {
                    let source = self.cells(&from).first()?[0];
                    (source, image(&permutation, source))
                }
            };
            (from, to) = (self.individualised(&from, source, meter)?, self.individualised(&to, image, meter)?);
        }
    }

    fn is_automorphism(&self, permutation: &Permutation) -> bool {
        let mut mapped = Vec::new();
        permutation.iter().all(|&(from, to)| {
            mapped.clear();
            mapped.extend(self.edges.line(from as usize).iter().map(|edge| (image(permutation, edge.0), edge.1)));
            mapped.sort_unstable_by_key(|edge| edge.0);
            self.labels[from as usize] == self.labels[to as usize] && mapped == self.edges.line(to as usize)
        })
    }
}
