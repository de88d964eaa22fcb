use std::ops::{Index, Range};

/// Many short lists in one allocation, indexed by number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lists<T> {
    values: Vec<T>,
    bounds: Vec<u32>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { values: Vec::new(), bounds: vec![0] }
    }
}

impl<T: Copy + Default> Lists<T> {
    /// Sorts values into `count` lists by their key, keeping their order.
    pub fn grouped(count: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut bounds = vec![0u32; count + 2];
        pairs.clone().for_each(|(key, _)| bounds[key + 2] += 1);
        (2..bounds.len()).for_each(|index| bounds[index] += bounds[index - 1]);
        let mut values = vec![T::default(); bounds[count + 1] as usize];
        pairs.for_each(|(key, value)| {
            values[bounds[key + 1] as usize] = value;
            bounds[key + 1] += 1;
        });
        bounds.pop();
        Self { values, bounds }
    }
}

impl<T> Lists<T> {
    pub fn with_capacity(lists: usize, values: usize) -> Self {
        let mut bounds = Vec::with_capacity(lists + 1);
        bounds.push(0);
        Self { values: Vec::with_capacity(values), bounds }
    }

    pub fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.values.extend(list);
        self.bounds.push(self.values.len() as u32);
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Where a list lies within [`Self::values`].
    #[inline]
    pub fn range(&self, list: usize) -> Range<usize> {
        self.bounds[list] as usize..self.bounds[list + 1] as usize
    }

    #[inline]
    pub fn values(&self) -> &[T] {
        &self.values
    }

    #[inline]
    pub fn values_mut(&mut self) -> &mut [T] {
        &mut self.values
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    #[inline]
    fn index(&self, list: usize) -> &[T] {
        &self.values[self.range(list)]
    }
}
