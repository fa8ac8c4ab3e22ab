//! What a new outcome leaves of the boxes that it lies in (Klamroth, Lacour and Vanderpooten, 2015, algorithm 3).
//!
//! A box is all that lies under its corner, a local upper bound. It leaves one part for each objective, in which the corner
//! comes down to the outcome's value. Most parts lie inside others, and are left out.

/// The parts that are needed, each as an index into `hit` and an objective. `hit` has the corners that are above `point` in
/// every objective, and `touched` those that are above it or level.
pub fn split(hit: &[&[f64]], touched: &[&[f64]]) -> Vec<(usize, usize)> {
    let width = hit.first().map_or(0, |corner| corner.len());
    // A bit for each objective in which `a` is the greater, and the same for `b`.
    let compare = |a: &[f64], b: &[f64]| {
        let bits = a.iter().zip(b).enumerate();
        bits.fold([0_u32; 2], |[more, less], (k, (a, b))| [more | u32::from(a > b) << k, less | u32::from(a < b) << k])
    };
    // The parts of a box that lie in another's, given the objectives in which it reaches further.
    let inside = |further: u32| if further == 0 { u32::MAX } else { further * u32::from(further.is_power_of_two()) };
    let mut needless = vec![0; hit.len()];
    for (index, corner) in hit.iter().enumerate() {
        for (earlier, other) in hit[..index].iter().enumerate() {
            let [more, less] = compare(corner, other);
            needless[index] |= inside(more);
            // Of two equal parts, the earlier one stays.
            needless[earlier] |= inside(less) & !inside(more);
        }
        touched.iter().for_each(|other| needless[index] |= inside(compare(corner, other)[0]));
    }
    let parts = needless.into_iter().enumerate();
    parts
        .flat_map(|(index, needless)| (0..width).filter(move |k| needless >> k & 1 == 0).map(move |k| (index, k)))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::split;

    #[test]
    fn parts_inside_others_are_left_out() {
        assert_eq!(split(&[&[9.0; 3]], &[]), [(0, 0), (0, 1), (0, 2)]);
        // After (3, 5, 7), the outcome (6, 2, 4) lies in two boxes.
        assert_eq!(split(&[&[9.0, 5.0, 9.0], &[9.0, 9.0, 7.0]], &[]), [(0, 0), (0, 1), (1, 0), (1, 2)]);
        assert_eq!(split(&[&[9.0; 3], &[9.0; 3]], &[&[6.0, 9.0, 9.0]]), [(0, 1), (0, 2)]);
    }
}
