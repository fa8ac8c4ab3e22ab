//! Cut selection: by efficacy (depth) and sparsity, skipping cuts that are nearly parallel to a selected one.

use std::sync::Arc;

use super::accumulator::Accumulator;
use crate::engine::native::relaxation::Cut;

const MOST_COSINE: f64 = 0.7;
/// A cut's score is `depth / (1 + nonzeros / LONG_CUT)`.
const LONG_CUT: f64 = 20.0;
/// A cut that scores less than this share of the best is left for a later round.
const LEAST_SHARE: f64 = 0.02;

pub fn select(cuts: Vec<Arc<Cut>>, point: &[f64], column_scale: &[f64], most: usize, work: &mut u64) -> Vec<Arc<Cut>> {
    let score = |cut: &Cut| cut.depth(|j| point[j]) / (1.0 + cut.entries.len() as f64 / LONG_CUT);
    let mut scored: Vec<(f64, Arc<Cut>)> = cuts.into_iter().map(|cut| (score(&cut), cut)).collect();
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    let least = scored.first().map_or(0.0, |best| LEAST_SHARE * best.0);
    // The selected cuts by column, as linked lists of (cut, coefficient / norm, next link).
    let (mut heads, mut links) = (vec![usize::MAX; point.len()], Vec::<(usize, f64, usize)>::new());
    let (mut chosen, mut cosines) = (Vec::new(), Accumulator::default());
    for (_, cut) in scored.into_iter().take_while(|scored| scored.0 >= least) {
        let shares = cut.entries.iter().map(|&(j, entry)| (j as usize, entry * column_scale[j as usize] / cut.norm));
        for (j, share) in shares.clone() {
            let mut link = heads[j];
            while let Some(&(other, other_share, next)) = links.get(link) {
                cosines.add(other, share * other_share);
                (link, *work) = (next, *work + 6);
            }
        }
        *work += 100 + 10 * cut.entries.len() as u64;
        if cosines.entries().iter().all(|cosine| cosine.1 < MOST_COSINE) {
            for (j, share) in shares {
                links.push((chosen.len(), share, std::mem::replace(&mut heads[j], links.len())));
            }
            chosen.push(cut);
        }
        cosines.clear();
        if chosen.len() == most {
            break;
        }
    }
    chosen
}
