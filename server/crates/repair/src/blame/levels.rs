//! One scale for the precedence levels of two versions, on which a level that stayed has one number.

use gramlens_grammar::source::Name;
use gramlens_grammar::{Precedence, Source};
use similar::{Algorithm, DiffOp, DiffTag};

use super::names::Names;

/// Each by its version's own level.
pub struct Levels {
    old: Vec<u32>,
    new: Vec<u32>,
}

fn level(name: &Name) -> Option<usize> {
    Some(name.precedence?.level as usize)
}

impl Levels {
    pub fn new(old: &Source, new: &Source, names: &Names) -> Self {
        let [old_count, new_count] = [old, new].map(|it| it.names.iter().filter_map(level).max().unwrap_or(0) + 1);
        // A level is the one that most of its tokens had.
        let mut origins = vec![Vec::new(); new_count];
        origins[0].push(0);
        for (name, was) in new.names.iter().zip(&names.earlier) {
            if let Some((is, was)) = level(name).zip(was.and_then(|was| level(old.name(was)))) {
                origins[is].push(was);
            }
        }
        let commonest = |mut levels: Vec<usize>| {
            levels.sort_unstable();
            levels.chunk_by(usize::eq).max_by_key(|same| same.len()).map(|same| same[0])
        };
        let (before, after) =
            (Vec::from_iter((0..old_count).map(Some)), Vec::from_iter(origins.into_iter().map(commonest)));
        let (mut levels, mut next) = (Self { old: vec![0; old_count], new: vec![0; new_count] }, 0);
        for (tag, old, new) in
            similar::capture_diff_slices(Algorithm::Myers, &before, &after).iter().map(DiffOp::as_tag_tuple)
        {
            let first_new = if tag == DiffTag::Equal { next } else { next + old.len() as u32 };
            levels.old[old].iter_mut().zip(next..).for_each(|(level, number)| *level = number);
            next = first_new + new.len() as u32;
            levels.new[new].iter_mut().zip(first_new..).for_each(|(level, number)| *level = number);
        }
        levels
    }

    pub fn of_old(&self, name: &Name) -> Option<Precedence> {
        name.precedence.map(|own| Precedence { level: self.old[own.level as usize], ..own })
    }

    pub fn of_new(&self, name: &Name) -> Option<Precedence> {
        name.precedence.map(|own| Precedence { level: self.new[own.level as usize], ..own })
    }
}
