//! The nondominated points and segments found so far, ordered by the first objective.

use std::collections::BTreeMap;

use super::piece::{Piece, Span, WHOLE};
use crate::front::resolution::{Key, Resolutions};

type Position = (Key, Key);

fn position(span: &Span) -> Position {
    (Key::new(span.from[0]), Key::new(-span.from[1]))
}

#[derive(Clone, Debug)]
pub(crate) struct Archive {
    resolutions: Resolutions,
    pieces: BTreeMap<Position, Piece>,
}

impl Archive {
    pub fn new(resolutions: Resolutions) -> Self {
        Self { resolutions, pieces: BTreeMap::new() }
    }

    pub fn len(&self) -> usize {
        self.pieces.len()
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Piece> {
        self.pieces.values()
    }

    /// The pieces in order, from the last one that starts before `first`.
    pub fn around(&self, first: f64) -> impl Iterator<Item = &Piece> {
        let start = (Key::new(first), Key::new(f64::NEG_INFINITY));
        let before = self.pieces.range(..start).next_back();
        before.into_iter().chain(self.pieces.range(start..)).map(|entry| entry.1)
    }

    /// The pieces that start before `first`, nearest first.
    pub fn before(&self, first: f64) -> impl Iterator<Item = &Piece> {
        self.pieces.range(..(Key::new(first), Key::new(f64::NEG_INFINITY))).rev().map(|entry| entry.1)
    }

    /// The pieces that could dominate a part of `span`.
    fn neighbours(&self, span: Span) -> impl Iterator<Item = &Span> {
        let [start, end] = [self.resolutions.0[0].better(span.from[0]), self.resolutions.0[0].worse(span.to[0])];
        self.around(start).map(|piece| &piece.span).take_while(move |neighbour| neighbour.from[0] <= end)
    }

    /// Whether any part of `span` is nondominated.
    pub fn would_gain(&self, span: Span) -> bool {
        if span.is_point() {
            return self.neighbours(span).all(|neighbour| span.left_by(neighbour, self.resolutions)[0].is_some());
        }
        let mut parts = vec![span];
        for neighbour in self.neighbours(span) {
            let left = |part: Span| {
                part.left_by(neighbour, self.resolutions).into_iter().flatten().map(move |left| part.part(left))
            };
            parts = parts.into_iter().flat_map(left).collect();
        }
        !parts.is_empty()
    }

    /// True if any part of it was nondominated, and so was added.
    pub fn insert(&mut self, piece: Piece) -> bool {
        let neighbours = self.neighbours(piece.span);
        let mut parts = vec![piece];
        for neighbour in neighbours {
            parts = parts.iter().flat_map(|part| self.left_of(part, neighbour)).collect();
        }
        let gained = !parts.is_empty();
        for part in parts {
            self.remove_dominated(&part.span);
            self.pieces.insert(position(&part.span), part);
        }
        gained
    }

    fn left_of(&self, piece: &Piece, neighbour: &Span) -> impl Iterator<Item = Piece> + use<> {
        piece.span.left_by(neighbour, self.resolutions).map(|left| Some(piece.part(left?))).into_iter().flatten()
    }

    /// Removes what `span` dominates or matches.
    pub fn remove_dominated(&mut self, span: &Span) {
        let [start, lowest] = self.resolutions.better([span.from[0], span.to[1]]);
        let within_reach = self.around(start).take_while(|old| old.span.from[1] >= lowest);
        let is_hit = |old: &&Piece| old.span.left_by(span, self.resolutions) != [Some(WHOLE), None];
        let hit: Vec<Position> = within_reach.filter(is_hit).map(|old| position(&old.span)).collect();
        for old in hit.iter().filter_map(|at| self.pieces.remove(at)).collect::<Vec<_>>() {
            self.pieces.extend(self.left_of(&old, span).map(|part| (position(&part.span), part)));
        }
    }
}
