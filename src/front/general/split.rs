//! Updates the local upper bounds for a new outcome (Klamroth, Lacour and Vanderpooten, 2015, algorithm 3).
//!
//! A box is `{z : z < u}` for its corner u, a local upper bound. An outcome y inside splits it into one part for each
//! objective k, with `u[k]` lowered to `y[k]`. Most parts lie inside others, and are left out.

/// Calls `part(index into hit, objective)` for each part that is needed. `hit` has the corners that are above the outcome
/// in all `width` objectives, and `touched` those that tie with it in some and are above it in the rest. `exceeds(a, b)`
/// has a bit for each objective in which `a > b`.
#[inline(always)]
pub fn split<C: Copy>(
    [hit, touched]: [&[C]; 2],
    width: usize,
    exceeds: impl Fn(C, C) -> u32,
    mut part: impl FnMut(usize, usize),
) {
    // The parts of a box that lie in another's, given the objectives in which it reaches further.
    let inside = |further: u32| if further == 0 { u32::MAX } else { further * u32::from(further & (further - 1) == 0) };
    for (index, &corner) in hit.iter().enumerate() {
        let mut needed = (1 << width) - 1;
        for others in [&hit[..index], touched] {
            for &other in others {
                needed &= !inside(exceeds(corner, other));
            }
        }
        for &later in &hit[index + 1..] {
            let covered = inside(exceeds(corner, later)) & needed;
            if covered != 0 {
                // Of two equal parts, the earlier one stays.
                needed &= !covered | inside(exceeds(later, corner));
            }
        }
        while needed != 0 {
            part(index, needed.trailing_zeros() as usize);
            needed &= needed - 1;
        }
    }
}

/// For [`split`] on plain numbers.
#[inline(always)]
pub fn exceeds(a: &[f64], b: &[f64]) -> u32 {
    a.iter().zip(b).rev().fold(0, |bits, (a, b)| bits << 1 | u32::from(a > b))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parts(hit: &[&[f64]], touched: &[&[f64]]) -> Vec<(usize, usize)> {
        let mut parts = Vec::new();
        split([hit, touched], 3, exceeds, |index, k| parts.push((index, k)));
        parts
    }

    #[test]
    fn parts_inside_others_are_left_out() {
        assert_eq!(parts(&[&[9.0; 3]], &[]), [(0, 0), (0, 1), (0, 2)]);
        // After (3, 5, 7), the outcome (6, 2, 4) lies in two boxes.
        assert_eq!(parts(&[&[9.0, 5.0, 9.0], &[9.0, 9.0, 7.0]], &[]), [(0, 0), (0, 1), (1, 0), (1, 2)]);
        assert_eq!(parts(&[&[9.0; 3], &[9.0; 3]], &[&[6.0, 9.0, 9.0]]), [(0, 1), (0, 2)]);
    }
}
