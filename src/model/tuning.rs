//! The numbers that choose an algorithm or a budget. No value in its range changes a front, only the time that it takes.
//!
//! Tests and benchmarks set them, by the hidden flag `--tune`; they are no part of the released interface. Work is counted in
//! memory accesses, about two a nanosecond.

use super::Error;

macro_rules! table {
    ($($(#[$doc:meta])* $name:ident: $kind:ty = $default:expr, $range:expr;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub struct Tuning {
            $($(#[$doc])* pub $name: $kind,)*
        }

        impl Default for Tuning {
            fn default() -> Self {
                Self { $($name: $default as $kind,)* }
            }
        }

        impl Tuning {
            /// Each name with its default, its least and its greatest value.
            pub const TABLE: &[(&str, [f64; 3])] = &[$((stringify!($name), [$default, *$range.start(), *$range.end()]),)*];

            fn assign(&mut self, name: &str, value: f64) {
                $(if name == stringify!($name) { self.$name = value as $kind; })*
            }
        }
    };
}

table! {
    /// Once the vertices of an LP's exact front hold this many values, the later ones are kept as bases.
    full_values: usize = 8e6, 0.0..=1e10;
    /// The work that completions may take by the simplex, beyond their due, before each gets a presolve of its own.
    completion_credit: u64 = 1e8, 0.0..=1e12;
    /// The work that a tree gets before the root is given cuts. With 0, every search starts with cuts and keeps them.
    work_before_cuts: u64 = 8e6, 0.0..=1e12;
    /// After a tree of this much work, the root also gets dense cuts, from many more sources.
    work_before_dense_cuts: u64 = 1e9, 0.0..=1e12;
    /// After this much work, a plain solve presolves again once its best solution lets reduced costs fix many columns.
    work_before_presolve: u64 = 3e8, 0.0..=1e12;
    /// Cuts may take this many times the work of the tree before them.
    cut_effort: f64 = 2.0, 0.0..=100.0;
    /// Cuts pay if they close this share of the root's gap.
    paying_cut_share: f64 = 0.3, 0.0..=1.0;
    /// From this share on, each root starts with the cuts of the last.
    keeping_cut_share: f64 = 0.5, 0.0..=1.0;
    /// A search of more work than this runs heuristics and conflict analysis.
    long_search: u64 = 3e7, 0.0..=1e12;
    /// One call of a heuristic may take this share of the work that the search is expected to.
    heuristic_share: f64 = 0.3, 0.0..=10.0;
    /// With this many nonzeros, a heuristic's sub-MIP becomes a problem of its own. A smaller one is soon a tableau anyway.
    sub_mip_nonzeros: usize = 1e4, 0.0..=1e12;
    /// After this much work, a depth-first search with expensive nodes changes to the node queue.
    work_before_queue: u64 = 3e8, 0.0..=1e12;
    /// A node is expensive if it takes more work than this.
    expensive_node: u64 = 1e5, 0.0..=1e9;
    /// A plunge goes on to a sibling whose bound is within this share of the gap from the least bound.
    plunge_share: f64 = 0.5, 0.0..=1.0;
    /// With more integer columns than this for each row, a problem gets no cuts or heuristics: reduced costs fix most of it.
    wide_problem: usize = 50.0, 1.0..=1e6;
    /// The cutoff of the first pass leaves this many nonbasic integer columns free.
    first_pass_columns: usize = 18.0, 0.0..=1e4;
    /// A node with a larger tableau stays sparse: it and its saved copies would fall out of the cache.
    tableau_cells: usize = 1e5, 0.0..=1e7;
    /// A tableau watches at most this many lazy rows, and gets rid of the points that break others by branching.
    lazy_rows_in_tableau: usize = 100.0, 0.0..=1e5;
    /// Under the node queue, a dense subtree should take the work of this many sparse nodes.
    dense_subtree_nodes: f64 = 300.0, 1.0..=1e6;
    /// The work that listing a node's points should take.
    listing_work: f64 = 8e4, 1.0..=1e8;
    /// Listing is not tried if it would be repeated more often than this, for columns with a reduced cost of zero.
    listing_repeats: f64 = 64.0, 0.0..=1e4;
    /// The clique search serves set packing if a random greedy packing has at most this many columns.
    clique_search_depth: f64 = 20.0, 0.0..=256.0;
    /// It also needs this many rows on a column, on average. With fewer, the LP relaxation is strong.
    clique_search_rows: f64 = 4.5, 0.0..=1e3;
    /// With two objectives: if a region has at most this many values of one, they are taken one by one, as limits.
    few_values: f64 = 2.0, 0.0..=1e4;
    /// The same for an objective that is a single column, whose limit propagates well. While the archive has no more outcomes,
    /// bounding presolves the model under such limits.
    few_values_of_a_column: f64 = 16.0, 0.0..=1e4;
    /// The same where searches are long and yet their trees are tiny, so that the work is all in the LP.
    few_values_in_tiny_trees: f64 = 64.0, 0.0..=1e4;
    /// Trees are tiny if they have fewer nodes than this on average.
    tiny_tree: u64 = 30.0, 0.0..=1e6;
    /// Searches are short if they take less work than this on average.
    short_search: u64 = 1e7, 0.0..=1e10;
    /// A region is swept at once if `corner - best known < sweep_depth * (best known - LP bound)`, in scores.
    sweep_depth: f64 = 0.5, 0.0..=100.0;
    /// The same where searches are short, so that starting one is expensive.
    sweep_depth_in_short_searches: f64 = 1.5, 0.0..=100.0;
    /// With three objectives or more, one tree searches at most this many boxes.
    batch_boxes: u64 = 80.0, 1.0..=128.0;
    /// Far from any limit, it first gets this much work.
    batch_work: u64 = 2.5e8, 1.0..=1e12;
    /// The depth of a box is the score of its corner minus the LP bound. A tree grows steeply with its deepest box, so a box is
    /// left for another batch if it is this many times as deep as the median of the batch's first boxes.
    batch_depth: f64 = 1.5, 1.0..=100.0;
    /// All assignments of the integer columns are enumerated if there are at most this many for each open box.
    assignments_a_box: f64 = 6.0, 0.0..=1e4;
    /// Far from any limit, interludes get this much work for each unit of the exact search's, once the ramp is over.
    interlude_ratio: f64 = 1.0, 0.0..=100.0;
    /// The same near a limit, or if a front gap is asked for.
    urgent_interlude_ratio: f64 = 12.0, 0.0..=100.0;
    /// The ratio rises by 1 with this much work of the exact search: about ten seconds.
    interlude_ramp: f64 = 2e10, 1.0..=1e14;
    /// The same if a front gap is asked for, which bounding may prove long before the exact search finds an end of the front.
    interlude_ramp_to_a_gap: f64 = 2e9, 1.0..=1e14;
    /// A limit is near once this share of it is used, so that it does not slow a run that ends well within it.
    unhurried_share: f64 = 0.2, 0.0..=1.0;
    /// A run whose estimated work left is at most this, about a minute, and half of what its limits leave, has no interludes.
    on_course_work: f64 = 1e11, 0.0..=1e14;
    /// The ratio falls once the interludes' work exceeds this, plus twice their work at the last gain.
    interlude_patience: f64 = 4e10, 1.0..=1e14;
}

impl Tuning {
    /// From text such as `long-search=0,plunge-share=0.25`.
    pub fn set(&mut self, assignments: &str) -> Result<(), Error> {
        for assignment in assignments.split_terminator(',') {
            let (name, value) = assignment.split_once('=').unwrap_or((assignment, ""));
            let name = name.trim().replace('-', "_");
            let Some((_, [_, least, most])) = Self::TABLE.iter().find(|entry| entry.0 == name) else {
                let table = Vec::from_iter(Self::TABLE.iter().map(|(name, [default, ..])| format!("{name}={default}")));
                return Err(Error::Setting(format!(
                    "there is no number '{name}' to tune; they are {}",
                    table.join(", ")
                )));
            };
            let number = value.trim().parse().ok().filter(|number| (least..=most).contains(&number));
            let refuse = || Error::Setting(format!("{name} must be from {least} to {most}, not '{value}'"));
            self.assign(&name, number.ok_or_else(refuse)?);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_set_by_name_and_only_within_their_ranges() {
        assert!(Tuning::TABLE.iter().all(|(_, [default, least, most])| least <= default && default <= most));
        let mut tuning = Tuning::default();
        tuning.set("long-search=0, plunge_share=2.5e-1").unwrap();
        assert_eq!(tuning, Tuning { long_search: 0, plunge_share: 0.25, ..Tuning::default() });
        assert!(tuning.set("plunge-share=2").unwrap_err().to_string().contains("from 0 to 1"));
        assert!(tuning.set("plunge").unwrap_err().to_string().contains("plunge_share=0.5"));
    }
}
