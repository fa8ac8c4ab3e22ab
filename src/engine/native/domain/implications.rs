//! What setting a binary column implies, found by probing when first asked for. Between binary columns this is the
//! conflict graph, whose cliques the clique separator looks for.

use std::sync::Arc;

use super::bound::{Bound, Signed};
use super::trail::{Domain, Reason};
use crate::engine::native::mip::Mip;

/// A cut can use a bound that is too slight to be worth propagating in a tree, such as a small demand on a large arc.
const FIRST_SHARE: f64 = 1e-3;
/// Beyond this many remembered bounds, all are forgotten.
const MOST_BOUNDS: usize = 2 << 20;

#[derive(Clone)]
pub struct Implications {
    domain: Domain,
    /// By literal. None until it is probed.
    known: Vec<Option<Option<Arc<[Bound]>>>>,
    bounds: usize,
}

impl Implications {
    pub fn new(mip: &Mip) -> Self {
        let mut domain = Domain::new(mip);
        // If there is no solution, whatever bounds are left will do.
        domain.propagate_all(&mut 0).unwrap_or_default();
        domain.first_share = FIRST_SHARE;
        Self { domain, known: vec![None; 2 * mip.integers], bounds: 0 }
    }

    /// The bounds that the rows imply by themselves.
    pub fn domain(&self) -> &Domain {
        &self.domain
    }

    /// The bounds on other columns, in order, that follow if a binary column or its complement is 1. None if it cannot be.
    pub fn of(&mut self, literal: Signed, work: &mut u64) -> Option<Arc<[Bound]>> {
        if let Some(known) = &self.known[literal.index()] {
            return known.clone();
        }
        let (length, domain) = (self.domain.trail().len(), &mut self.domain);
        let bound = Bound { signed: literal, least: if literal.is_negated() { 0.0 } else { 1.0 } };
        let implied = domain.tighten(bound, Reason::Branching).and_then(|()| domain.propagate(work)).ok().map(|()| {
            let mut bounds: Vec<Bound> = domain.trail()[length..].iter().rev().map(|change| change.bound).collect();
            bounds.retain(|bound| bound.signed.column() != literal.column());
            bounds.sort_by_key(|bound| bound.signed);
            bounds.dedup_by_key(|bound| bound.signed);
            *work += 100 + 150 * bounds.len() as u64;
            Arc::<[Bound]>::from(bounds)
        });
        domain.backtrack(length);
        self.bounds += implied.as_ref().map_or(0, |bounds| bounds.len());
        if self.bounds > MOST_BOUNDS {
            self.known.fill(None);
            self.bounds = 0;
        }
        self.known[literal.index()] = Some(implied.clone());
        implied
    }
}
