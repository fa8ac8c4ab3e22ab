//! A face as it looks in the plane of two objectives.

use crate::Front;

/// The outcomes on the convex hull of a face's vertices in objectives `across` and `up`, in order around it, by the
/// monotone chain (Andrew, 1979).
fn outline(front: &Front, vertices: &[usize], [across, up]: [usize; 2]) -> Vec<usize> {
    let at = |own: usize| [front.outcomes[own].values[across], front.outcomes[own].values[up]];
    let turns_left = |[a, b, c]: [[f64; 2]; 3]| (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]);
    let (mut sorted, mut around) = (vertices.to_vec(), Vec::new());
    sorted.sort_by(|&a, &b| at(a)[0].total_cmp(&at(b)[0]).then(at(a)[1].total_cmp(&at(b)[1])));
    for _ in 0..2 {
        let mut chain = Vec::new();
        for &own in &sorted {
            while matches!(chain[..], [.., a, b] if !turns_left([a, b, own].map(at))) {
                chain.pop();
            }
            chain.push(own);
        }
        chain.pop();
        around.append(&mut chain);
        sorted.reverse();
    }
    around
}

/// The outline of each face in that pair of objectives.
pub fn outlines(front: &Front, pair: [usize; 2]) -> impl Iterator<Item = Vec<usize>> {
    front.faces.iter().map(move |face| outline(front, &face.vertices, pair))
}
