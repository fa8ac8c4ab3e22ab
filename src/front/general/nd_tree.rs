//! An ND-tree (Jaszkiewicz and Lust, 2018): points in nested groups, each with its ideal and nadir point, so that a
//! dominance test skips most groups. A group is split at the median of one objective.

use super::vector::{Vector, is_at_most};

const LEAF_SIZE: usize = 16;

pub struct NdTree<T> {
    root: Node<T>,
    width: usize,
}

struct Node<T> {
    extent: Extent,
    len: usize,
    content: Content<T>,
}

struct Extent {
    ideal: Vector,
    nadir: Vector,
}

impl Extent {
    fn empty(width: usize) -> Self {
        Self { ideal: Vector::infinite(width), nadir: Vector::splat(width, f64::NEG_INFINITY) }
    }

    #[inline(always)]
    fn clear(&mut self) {
        self.ideal
            .iter_mut()
            .zip(self.nadir.iter_mut())
            .for_each(|sides| (*sides.0, *sides.1) = (f64::INFINITY, f64::NEG_INFINITY));
    }

    #[inline(always)]
    fn include(&mut self, ideal: &[f64], nadir: &[f64]) {
        for ((least, most), (&low, &high)) in
            self.ideal.iter_mut().zip(self.nadir.iter_mut()).zip(ideal.iter().zip(nadir))
        {
            (*least, *most) = (if low < *least { low } else { *least }, if high > *most { high } else { *most });
        }
    }
}

enum Content<T> {
    /// The points' coordinates, concatenated, and each point's item.
    Leaf(Vec<f64>, Vec<T>),
    /// Points under `at` in this objective go to the first half. It was built with `built` points.
    Halves { axis: usize, at: f64, built: usize, halves: Box<[Node<T>; 2]> },
}

impl<T> NdTree<T> {
    pub fn new(width: usize) -> Self {
        Self { root: Node::build(Vec::new(), width, 0), width }
    }

    pub fn len(&self) -> usize {
        self.root.len
    }

    /// The least and the greatest value of each objective.
    pub fn extent(&self) -> [Vector; 2] {
        [self.root.extent.ideal, self.root.extent.nadir]
    }

    pub fn insert(&mut self, point: &[f64], item: T) {
        self.root.insert(point, item, 0);
    }

    pub fn find_at_most(&self, limit: &[f64]) -> Option<Vector> {
        let mut found = None;
        self.root.visit(&|node| is_at_most(&node.extent.ideal, limit), &mut |point, _| {
            found = is_at_most(point, limit).then_some(point);
            found.is_none()
        });
        found.map(Vector::from)
    }

    /// Visits the points that are at least `limit`, until `goes_on` returns false. False if it did.
    pub fn visit_at_least(&self, limit: &[f64], mut goes_on: impl FnMut(&[f64], &T) -> bool) -> bool {
        let mut visit = |point: &[f64], item: &T| !is_at_most(limit, point) || goes_on(point, item);
        self.root.visit(&|node| is_at_most(limit, &node.extent.nadir), &mut visit)
    }

    /// Visits them in tree order, which keeps nearby points together.
    pub fn for_each<'a>(&'a self, mut visit: impl FnMut(&'a [f64], &'a T)) {
        self.root.visit(&|_| true, &mut |point, item| (visit(point, item), true).1);
    }

    /// Removes the points that are at least `limit` and for which `keeps` is false.
    pub fn retain_at_least(&mut self, limit: &[f64], mut keeps: impl FnMut(&[f64], &mut T) -> bool) {
        let mut keeps = |point: &[f64], item: &mut T| !is_at_most(limit, point) || keeps(point, item);
        self.root.retain(&|node| is_at_most(limit, &node.extent.nadir), &mut keeps);
    }

    pub fn retain_at_most(&mut self, limit: &[f64], mut keeps: impl FnMut(&[f64], &mut T) -> bool) {
        let mut keeps = |point: &[f64], item: &mut T| !is_at_most(point, limit) || keeps(point, item);
        self.root.retain(&|node| is_at_most(&node.extent.ideal, limit), &mut keeps);
    }

    /// The `count` wanted points of least measure, least first. `measure(ideal, nadir)` is a lower bound over that box, and
    /// a point's own is `measure(point, point)`. Infinity excludes a point or a box.
    pub fn least(
        &self,
        count: usize,
        measure: impl Fn(&[f64], &[f64]) -> f64,
        is_wanted: impl Fn(&[f64], &T) -> bool,
    ) -> Vec<(f64, &[f64], &T)> {
        let mut found: Vec<(f64, &[f64], &T)> = Vec::with_capacity(count.min(self.len()) + 1);
        let mut waiting = vec![(f64::NEG_INFINITY, &self.root)];
        let bar = |found: &[(f64, &[f64], &T)]| found.get(count - 1).map_or(f64::INFINITY, |last| last.0);
        while let Some((bound, node)) = waiting.pop() {
            match &node.content {
                _ if bound >= bar(&found) => {}
                Content::Leaf(points, items) => {
                    for (point, item) in points.chunks_exact(self.width).zip(items) {
                        let own = measure(point, point);
                        if own < bar(&found) && is_wanted(point, item) {
                            found.insert(found.partition_point(|other| other.0 <= own), (own, point, item));
                            found.truncate(count);
                        }
                    }
                }
                Content::Halves { halves, .. } => {
                    let [a, b] = halves.each_ref().map(|half| (measure(&half.extent.ideal, &half.extent.nadir), half));
                    waiting.extend(if a.0 <= b.0 { [b, a] } else { [a, b] });
                }
            }
        }
        found
    }
}

impl<T> Node<T> {
    fn build(mut entries: Vec<(Vector, T)>, width: usize, axis: usize) -> Self {
        let mut node =
            Self { extent: Extent::empty(width), len: entries.len(), content: Content::Leaf(Vec::new(), Vec::new()) };
        entries.iter().for_each(|entry| node.extent.include(&entry.0, &entry.0));
        node.content = if entries.len() <= LEAF_SIZE {
            // Reserve a full leaf, to avoid reallocations.
            let (mut points, mut items) =
                (Vec::with_capacity((LEAF_SIZE + 1) * width), Vec::with_capacity(LEAF_SIZE + 1));
            for (point, item) in entries {
                points.extend_from_slice(&point);
                items.push(item);
            }
            Content::Leaf(points, items)
        } else {
            let axis = (axis..width).chain(0..axis).find(|&k| node.extent.ideal[k] < node.extent.nadir[k]).unwrap_or(0);
            let middle = node.len / 2;
            let at = entries.select_nth_unstable_by(middle, |a, b| a.0[axis].total_cmp(&b.0[axis])).1.0[axis];
            let halves = [entries.split_off(middle), entries].map(|half| Self::build(half, width, (axis + 1) % width));
            let [upper, lower] = halves;
            Content::Halves { axis, at, built: node.len, halves: Box::new([lower, upper]) }
        };
        node
    }

    fn insert(&mut self, point: &[f64], item: T, next_axis: usize) {
        self.extent.include(point, point);
        self.len += 1;
        let is_lopsided = match &mut self.content {
            Content::Leaf(points, items) => {
                points.extend_from_slice(point);
                items.push(item);
                self.len > LEAF_SIZE
            }
            Content::Halves { axis, at, built, halves } => {
                let side = if point[*axis] == *at { halves[1].len < halves[0].len } else { point[*axis] > *at };
                halves[usize::from(side)].insert(point, item, (*axis + 1) % point.len());
                5 * halves[usize::from(side)].len > 4 * self.len && self.len > *built + *built / 4
            }
        };
        if is_lopsided {
            self.rebuild(next_axis);
        }
    }

    fn rebuild(&mut self, axis: usize) {
        let (width, mut entries) = (self.extent.ideal.len(), Vec::with_capacity(self.len));
        let mut waiting = vec![std::mem::replace(&mut self.content, Content::Leaf(Vec::new(), Vec::new()))];
        while let Some(content) = waiting.pop() {
            match content {
                Content::Leaf(points, items) => entries.extend(points.chunks_exact(width).map(Vector::from).zip(items)),
                Content::Halves { halves, .. } => waiting.extend(halves.map(|half| half.content)),
            }
        }
        *self = Self::build(entries, width, axis);
    }

    fn visit<'a>(
        &'a self,
        enters: &impl Fn(&Self) -> bool,
        goes_on: &mut impl FnMut(&'a [f64], &'a T) -> bool,
    ) -> bool {
        match &self.content {
            Content::Leaf(points, items) => {
                let width = self.extent.ideal.len();
                for (at, item) in items.iter().enumerate() {
                    if !goes_on(&points[at * width..][..width], item) {
                        return false;
                    }
                }
                true
            }
            Content::Halves { halves, .. } => {
                let [a, b] = &**halves;
                (!enters(a) || a.visit(enters, goes_on)) && (!enters(b) || b.visit(enters, goes_on))
            }
        }
    }

    fn retain(&mut self, enters: &impl Fn(&Self) -> bool, keeps: &mut impl FnMut(&[f64], &mut T) -> bool) {
        let width = self.extent.ideal.len();
        match &mut self.content {
            Content::Leaf(points, items) => {
                for at in (0..items.len()).rev() {
                    if !keeps(&points[at * width..][..width], &mut items[at]) {
                        items.swap_remove(at);
                        points.copy_within(items.len() * width.., at * width);
                        points.truncate(items.len() * width);
                    }
                }
                if std::mem::replace(&mut self.len, items.len()) != items.len() {
                    self.extent.clear();
                    points.chunks_exact(width).for_each(|point| self.extent.include(point, point));
                }
            }
            Content::Halves { axis, built, halves, .. } => {
                for half in halves.iter_mut() {
                    if enters(half) {
                        half.retain(enters, keeps);
                    }
                }
                let ([a, b], axis) = (&**halves, *axis);
                if std::mem::replace(&mut self.len, a.len + b.len) != a.len + b.len {
                    self.extent.clear();
                    [a, b].into_iter().for_each(|half| self.extent.include(&half.extent.ideal, &half.extent.nadir));
                    *built = self.len.min(*built);
                    if self.len <= LEAF_SIZE / 2 {
                        self.rebuild(axis);
                    }
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_answers_as_a_list_does() {
        let (random, mut tree, mut list) = (&mut fastrand::Rng::with_seed(0), NdTree::new(3), Vec::<Vector>::new());
        for turn in 0..3000 {
            let [point, limit] = [(); 2].map(|()| Vector::from_fn(3, |_| f64::from(random.u8(..12))));
            tree.insert(&point, ());
            list.push(point);
            if turn % 200 == 0 {
                tree.retain_at_least(&limit, |_, ()| false);
                list.retain(|point| !is_at_most(&limit, point));
            }
            assert_eq!(tree.find_at_most(&limit).is_some(), list.iter().any(|point| is_at_most(point, &limit)));
            let mut sums: Vec<f64> = list.iter().map(|point| limit.score(point)).collect();
            sums.sort_by(f64::total_cmp);
            let least = tree.least(3, |ideal, _| limit.score(ideal), |_, ()| true);
            assert!(tree.len() == list.len() && least.iter().map(|found| found.0).eq(sums.into_iter().take(3)));
        }
    }
}
