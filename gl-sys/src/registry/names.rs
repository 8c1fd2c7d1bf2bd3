/// A list of names in one text. A slice of strings would need a pointer for each, which a program must relocate when it
/// starts, and a page must download.
#[derive(Clone, Copy)]
pub(crate) struct Names {
    pub text: &'static str,
    /// Where each name starts, and then where the last one ends.
    pub bounds: &'static [u16],
}

impl Names {
    pub fn len(self) -> usize {
        self.bounds.len() - 1
    }

    #[inline]
    pub fn get(self, index: usize) -> &'static str {
        &self.text[self.bounds[index].into()..self.bounds[index + 1].into()]
    }

    pub fn iter(self) -> impl Iterator<Item = &'static str> {
        (0..self.len()).map(move |index| self.get(index))
    }
}
