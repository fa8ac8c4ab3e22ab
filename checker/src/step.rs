//! The lines of a proof. A step that divides a node is followed by all of its first child, and then by its second.

use dashu_int::IBig;

use crate::text::{Outcome, Words, index, integer, term, unexpected};

/// `column <= value`, or `column >= value`.
#[derive(Clone)]
pub struct Bound {
    pub column: usize,
    pub is_upper: bool,
    pub value: IBig,
}

impl Bound {
    /// What holds wherever this bound does not.
    pub fn opposite(&self, is_integer: bool) -> Self {
        let shift = IBig::from(i8::from(is_integer) * if self.is_upper { 1 } else { -1 });
        Self { column: self.column, is_upper: !self.is_upper, value: &self.value + shift }
    }

    fn read(word: &str) -> Outcome<Self> {
        let (left, value) = word.split_once('=').ok_or_else(|| unexpected(word, "a bound"))?;
        let column = left.strip_suffix(['<', '>']).ok_or_else(|| unexpected(word, "a bound"))?;
        Ok(Self { column: index(column)?, is_upper: left.ends_with('<'), value: integer(value)? })
    }
}

pub enum Step {
    /// A weighted sum of objectives and rows. It closes each gap that it rules out, and implies the bounds in those that are left.
    Sum { multipliers: Vec<(usize, IBig)>, bounds: Vec<Bound> },
    /// The first child has the bound, and the second its opposite.
    Branch(Bound),
    /// The second child has the new row `terms <= side`, and the first its opposite.
    Split { side: IBig, terms: Vec<(usize, IBig)> },
    /// In the first child, a set's members after this place are 0. In the second, those are that cannot go with any of them.
    Set { set: usize, place: usize },
    /// A semi-continuous column is 0 in the first child, and within its bounds in the second.
    Semi(usize),
    /// The first child takes these gaps, and the second the rest.
    Focus(Vec<usize>),
    /// These gaps are given up.
    Open(Vec<usize>),
    /// No gap is left in this node.
    Leaf,
}

impl Step {
    pub fn read(words: &mut Words) -> Outcome<Self> {
        Ok(match words.next()? {
            "sum" => {
                let multipliers = words.0.by_ref().take_while(|&word| word != "gives").map(|word| term(word, integer));
                Self::Sum { multipliers: multipliers.collect::<Outcome<_>>()?, bounds: words.rest(Bound::read)? }
            }
            "branch" => Self::Branch(Bound::read(words.next()?)?),
            "split" => Self::Split { side: integer(words.next()?)?, terms: words.rest(|word| term(word, integer))? },
            "set" => Self::Set { set: index(words.next()?)?, place: index(words.next()?)? },
            "semi" => Self::Semi(index(words.next()?)?),
            "focus" => Self::Focus(words.rest(index)?),
            "open" => Self::Open(words.rest(index)?),
            "leaf" => Self::Leaf,
            word => return Err(unexpected(word, "a step of a proof")),
        })
    }
}
